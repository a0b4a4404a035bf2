"""Routes for runs of the checks."""

from flask import Response, current_app, url_for
from marshmallow import Schema, fields

from serials.api.routing import PATIENCE, Reply, Routes, after_commit
from serials.api.schemas import PageQuery, choice, page_of, window
from serials.http.context import current_context, current_uow
from serials.services.findings import runner
from serials.storage.base import Json
from serials.storage.findings import CheckRun, RunState

route = Routes("checks", "Runs of the checks")


class CheckRunSchema(Schema):
    id = fields.Integer(dump_only=True)
    as_of = fields.Date(allow_none=True, metadata={"description": "Today, unless given"})
    state = choice(RunState.choices(), dump_only=True)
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
    page = runner.listing(current_uow(), window(query))
    return {
        "items": [runner.as_json(run, current_uow().now) for run in page.items],
        "next": page.next,
    }


@route("POST", "/checks/runs", body=CheckRunSchema, reply=CheckRunSchema, status=201)
def start(body: Json) -> Reply:
    """Run the checks. If that takes more than ten seconds, the run is returned still `running`."""
    opened, actor = current_context(), current_uow().actor
    run = runner.begin(current_uow(), opened.settings.check_lease_seconds, body.get("as_of"))

    def finish(response: Response) -> Response:
        runner.carry_out_in_background(opened, run).join(PATIENCE)
        with opened.reading(actor) as later:
            shown = CheckRunSchema().dump(runner.as_json(later.get(CheckRun, run.id), later.now))
        response.set_data(current_app.json.dumps(shown))
        return response

    after_commit(finish)
    return runner.as_json(run, current_uow().now), {"Location": url_for(".get", run_id=run.id)}


@route("GET", "/checks/runs/<id:run_id>", reply=CheckRunSchema)
def get(run_id: int) -> Json:
    """Read a run."""
    current_uow().actor.require_known()
    return runner.as_json(current_uow().get(CheckRun, run_id), current_uow().now)
