"""`serials check` and `serials scheduler`.

The checks go through the catalogue for what looks wrong, such as a title that seems to be no longer
published, and record each case as a *finding* for a person to decide. A *run* is one pass of all
the checks. `serials serve` starts runs on a schedule, unless the setting `scheduler` is off.
"""

import sys
from contextlib import closing, suppress
from datetime import datetime
from threading import Event

import click

from serials.cli.context import (
    COULD_NOT_RUN,
    INVALID_INPUT,
    as_of_option,
    echo_json,
    json_option,
    open_context,
    settings,
    stop_on_signal,
    today,
    translate,
)
from serials.http import logs
from serials.services.core.actor import OPERATOR  # whoever runs a command: an administrator
from serials.services.findings import runner
from serials.services.findings.scheduling import Scheduler
from serials.storage.findings import CheckRun, RunState


@click.command()
@as_of_option
@json_option
def check(as_of: datetime | None, as_json: bool) -> None:
    """Run the checks now."""
    run = runner.run_now(open_context(), OPERATOR, today(as_of))
    summary = runner.as_json(run, settings().now())
    if as_json:
        echo_json(summary)
    else:
        _print_run(run, summary["duration"])
    if run.state != RunState.FINISHED:
        sys.exit(COULD_NOT_RUN)
    # `errors` are failures of the checks themselves. Findings do not affect the exit status.
    sys.exit(INVALID_INPUT if run.errors else 0)


def _print_run(run: CheckRun, seconds: float | None) -> None:
    """Print the run's totals, then how many cases each check found, then its errors."""
    click.echo(translate("checked", duration=seconds, **run.counts))
    for rule, count in run.counts["rules"].items():
        click.echo(f"{count:>8}  {rule}: {translate(f'rule/{rule}')}")
    for error in run.errors:
        click.echo(f"{error['where']} ({error['count']}×): {error['message']}", err=True)


@click.command()
def scheduler() -> None:
    """Run the checks on their schedule, without serving requests."""
    logs.configure(settings())
    with closing(Scheduler(open_context())) as running, suppress(KeyboardInterrupt):
        stop_on_signal()
        running.start()
        click.echo(
            translate("scheduling", schedule=settings().check_schedule, zone=settings().time_zone)
        )
        Event().wait()  # nothing sets it, so this sleeps until the process is told to stop
