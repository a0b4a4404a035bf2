"""`serials check` and `serials scheduler`."""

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
    words,
)
from serials.http import logs
from serials.services.core.actor import OPERATOR
from serials.services.findings import runner
from serials.services.findings.scheduling import Scheduler
from serials.storage.findings import RunState


@click.command()
@as_of_option
@json_option
def check(as_of: datetime | None, as_json: bool) -> None:
    """Run the checks now."""
    run = runner.run_now(open_context(), OPERATOR, today(as_of))
    shown = runner.as_json(run, settings().now())
    if as_json:
        echo_json(shown)
    else:
        click.echo(words("checked", duration=shown["duration"], **run.counts))
        for rule, count in run.counts["rules"].items():
            click.echo(f"{count:>8}  {rule}: {words(f'rule/{rule}')}")
        for error in run.errors:
            click.echo(f"{error['where']} ({error['count']}×): {error['message']}", err=True)
    sys.exit(
        COULD_NOT_RUN if run.state != RunState.FINISHED else INVALID_INPUT if run.errors else 0
    )


@click.command()
def scheduler() -> None:
    """Run the checks on their schedule, without serving requests."""
    logs.configure(settings())
    with closing(Scheduler(open_context())) as running, suppress(KeyboardInterrupt):
        stop_on_signal()
        running.start()
        click.echo(
            words("scheduling", schedule=settings().check_schedule, zone=settings().time_zone)
        )
        Event().wait()
