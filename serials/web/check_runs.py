"""The page that lists the runs of the checks, and starts one.

The checks go through the whole catalogue for what looks wrong, such as a title that seems to be no
longer published. A *run* is one pass of all of them. What they find is shown by `findings.py`.
"""

from typing import Final

from flask import Response, g

from serials.http.context import current_context, current_unit_of_work
from serials.http.transaction import Transaction
from serials.services.findings import runner
from serials.services.findings.cron import cron_trigger
from serials.web import form_input
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, page

_RUNS_PER_PAGE: Final = 30
_SECONDS_TO_WAIT: Final = 2
"""Long enough for a small catalogue, so that the next page already shows the outcome."""


@page("/admin/checks", Needs.CATALOGUER)
def check_runs() -> Response:
    """List the latest runs, and say when the next is due."""
    uow = current_unit_of_work()
    runs = runner.listing(uow, form_input.page_of_list(_RUNS_PER_PAGE))
    return render(
        "check_runs",
        due=cron_trigger(current_context().settings).get_next_fire_time(None, uow.now),
        listing=runs,
        runs=[runner.as_json(run, uow.now) for run in runs.items],
    )


@form("/admin/checks", Needs.CATALOGUER, shown_on=check_runs, transaction=Transaction.LEFT_TO_VIEW)
def start_checks() -> Done:
    """Start a run, which goes on in the background, and return to the list."""
    context = current_context()
    # The transaction is opened here, since it must be committed before the run's thread starts.
    with context.writing(g.actor) as uow:
        # The lease is how long a run may show no sign of life before it counts as killed.
        run = runner.begin(uow, context.settings.check_lease_seconds)
    runner.carry_out_in_background(context, run).join(_SECONDS_TO_WAIT)
    return done(say="done/checks", go_to="check_runs")
