"""Routes that start a run of the checks, and report on past runs.

The *checks* are rules that look for likely mistakes, such as a library that is listed as still
receiving a title that is no longer published. A *run* applies them all to the whole catalogue. The
mistakes that it finds are listed under `/findings`.
"""

from functools import partial

from flask import Response, current_app, g, url_for
from marshmallow import Schema, fields

from serials.api.field_types import choice_field
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.routing import Reply, Routes
from serials.api.transactions import BACKGROUND_WAIT_SECONDS, after_commit
from serials.http.context import current_context, current_unit_of_work
from serials.services.findings import runner
from serials.storage.base import Json
from serials.storage.findings import CheckRun, RunState

route = Routes("checks", "Runs of the checks")


class CheckRunSchema(Schema):
    """One run of the checks.

    `as_of` is the date that the checks take as today. `due_at` is the run's time in the schedule,
    or null if a person started it. `counts` says how many records it read and how many findings it
    raised and closed. `errors` lists the checks that themselves failed.
    """

    id = fields.Integer(dump_only=True)
    as_of = fields.Date(allow_none=True, metadata={"description": "Today, unless given"})
    state = choice_field(RunState.choices(), dump_only=True)
    started_by = fields.String(dump_only=True)
    due_at = fields.DateTime(dump_only=True, allow_none=True)
    started_at = fields.DateTime(dump_only=True)
    finished_at = fields.DateTime(dump_only=True, allow_none=True)
    duration = fields.Float(dump_only=True, allow_none=True, metadata={"description": "In seconds"})
    counts = fields.Dict(dump_only=True)
    errors = fields.List(fields.Dict(), dump_only=True)


@route("GET", "/checks/runs", query=PageQuery, reply=page_of(CheckRunSchema))
def listing(query: Json) -> Json:
    """List runs, latest first."""
    page = runner.listing(current_unit_of_work(), pop_window(query))
    return page_json(page, _run_json)


@route("POST", "/checks/runs", body=CheckRunSchema, reply=CheckRunSchema, status=201)
def start(body: Json) -> Reply:
    """Run the checks. If that takes more than ten seconds, the run is returned still `running`."""
    # A run that gives no sign of life for this long is taken to have died.
    lease_seconds = current_context().settings.check_lease_seconds
    run = runner.begin(current_unit_of_work(), lease_seconds, body.get("as_of"))
    after_commit(partial(_run_and_wait, run))
    return _run_json(run), {"Location": url_for(".get", run_id=run.id)}


@route("GET", "/checks/runs/<id:run_id>", reply=CheckRunSchema)
def get(run_id: int) -> Json:
    """Read a run."""
    current_unit_of_work().actor.require_known()  # refuses a caller who sent no token
    return _run_json(current_unit_of_work().get(CheckRun, run_id))


def _run_and_wait(run: CheckRun, response: Response) -> Response:
    """Start the checks in a thread, wait a while, and update the response with their progress."""
    context = current_context()
    runner.carry_out_in_background(context, run).join(BACKGROUND_WAIT_SECONDS)
    with context.reading(g.actor) as uow:
        latest = CheckRunSchema().dump(runner.as_json(uow.get(CheckRun, run.id), uow.now))
    response.set_data(current_app.json.dumps(latest))
    return response


def _run_json(run: CheckRun) -> Json:
    return runner.as_json(run, current_unit_of_work().now)
