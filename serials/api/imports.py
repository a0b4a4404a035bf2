"""Routes for imports."""

import hashlib
from contextlib import ExitStack
from typing import Final

from flask import Response, current_app, g, jsonify, url_for
from marshmallow import Schema, fields

from serials.api.routing import IDEMPOTENCY_KEY, PATIENCE, Routes, after_commit, write_once
from serials.api.schemas import DryRunQuery, PageQuery, Text, choice, page_of, window
from serials.formats.columns import parse_mapping
from serials.formats.records import ReadOptions
from serials.http.access import Access
from serials.http.context import current_context, current_uow, language
from serials.http.downloads import file_response
from serials.http.uploads import receive_upload
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing import jobs
from serials.services.exchange.importing.import_run import check_file
from serials.storage.base import Json
from serials.storage.log import ImportJob, ImportState

route = Routes("imports", "Load files of titles and holdings")

MOST_PROBLEMS: Final = 1000
_FILE: Final = {"type": "string", "format": "binary"}
_UPLOAD: Final = {
    "required": True,
    "content": {
        "application/octet-stream": {"schema": _FILE},
        "multipart/form-data": {"schema": {"type": "object", "properties": {"file": _FILE}}},
    },
}


class ImportProblemSchema(Schema):
    where = fields.String()
    code = fields.String()
    message = fields.String()
    severity = choice(("error", "warning"))


class ReportSchema(Schema):
    read = fields.Integer()
    created = fields.Integer()
    updated = fields.Integer()
    unchanged = fields.Integer()
    skipped = fields.Integer()
    rejected = fields.Integer()
    dry_run = fields.Boolean()
    problems = fields.List(fields.Nested(ImportProblemSchema))


class ImportSchema(ReportSchema):
    id = fields.Integer()
    state = choice(ImportState.choices())
    progress = fields.Float(metadata={"description": "From 0 to 1"})
    file_name = fields.String(allow_none=True)
    started_by = fields.String()
    started_at = fields.DateTime()


class ImportQuery(DryRunQuery):
    library = Text(
        metadata={"description": "The library of holdings for which the file names none"}
    )
    encoding = Text()
    map = fields.List(Text(), metadata={"description": "HEADER=FIELD, for a column of a table"})


def _outline(current: UnitOfWork, job: ImportJob) -> Json:
    plain = {
        name: getattr(job, name)
        for name in ("id", "progress", "file_name", "started_by", "started_at")
    }
    return plain | job.report | {"state": jobs.state_of(job, current.now)}


def _present(current: UnitOfWork, job: ImportJob) -> Json:
    shown: Json = ImportSchema().dump(
        _outline(current, job) | {"problems": jobs.problems(job, language(), MOST_PROBLEMS)}
    )
    return shown


@route(
    "POST",
    "/imports",
    query=ImportQuery,
    reply=ImportSchema,
    status=201,
    access=Access.MANUAL,
    requestBody=_UPLOAD,
    parameters=[IDEMPOTENCY_KEY],
)
def create(query: Json) -> Response:
    """Import the body of the request, or the file of a form. The format is detected.

    If that takes more than ten seconds, the import is returned still `running`.
    """
    opened, actor = current_context(), g.actor
    actor.require_writer()
    options = ReadOptions(
        library=query.get("library"),
        encoding=query.get("encoding"),
        columns=parse_mapping(query.get("map", ())),
    )
    file, name = receive_upload()

    def begin() -> Response:
        job = jobs.begin(current_uow(), name, dry_run=query["dry_run"])

        def finish(response: Response) -> Response:
            unused.pop_all()
            jobs.start(opened, actor, job, file, options).join(PATIENCE)
            with opened.reading(actor) as later:
                response.set_data(current_app.json.dumps(_present(later, jobs.get(later, job.id))))
            return response

        after_commit(finish)
        response = jsonify(_present(current_uow(), job))
        response.status_code, response.location = 201, url_for(".get", import_id=job.id)
        return response

    with ExitStack() as unused:
        unused.enter_context(file)
        check_file(actor, file, options)
        file.seek(0)
        return write_once(hashlib.file_digest(file, "sha256").digest(), begin)  # type: ignore[call-overload]


@route("GET", "/imports", query=PageQuery, reply=page_of(ImportSchema))
def listing(query: Json) -> Json:
    """List the caller's imports, latest first. An administrator sees everyone's."""
    page = jobs.listing(current_uow(), window(query))
    return {"items": [_outline(current_uow(), job) for job in page.items], "next": page.next}


@route("GET", "/imports/<id:import_id>", reply=ImportSchema)
def get(import_id: int) -> Response:
    """Follow an import. When it has ended, it lists its first 1,000 problems."""
    return jsonify(_present(current_uow(), jobs.get(current_uow(), import_id)))


@route("GET", "/imports/<id:import_id>/report", reply=ReportSchema)
def report(import_id: int) -> Json:
    """Give the whole report of an import."""
    job = jobs.get(current_uow(), import_id)
    return job.report | {"problems": jobs.problems(job, language())}


@route(
    "GET",
    "/imports/<id:import_id>/report.csv",
    responses={
        200: {
            "description": "A row for each problem",
            "content": {"text/csv": {"schema": {"type": "string"}}},
        }
    },
)
def report_csv(import_id: int) -> Response:
    """Download the problems of an import, for a spreadsheet."""
    rows = jobs.problems_csv(jobs.get(current_uow(), import_id), language())
    return file_response(rows, "text/csv; charset=utf-8", f"import-{import_id}.csv")
