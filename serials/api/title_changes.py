"""Routes for title changes."""

from marshmallow import Schema, fields

from serials.api import changes, schemas
from serials.api.routing import Routes
from serials.api.schemas import DryRunQuery, PageQuery, choice, page_of, record_id, window
from serials.http.context import current_uow, language
from serials.services import title_changes
from serials.services.title_changes import TitleChangeKind, TitleChangeRequest
from serials.storage.base import Json
from serials.storage.log import TitleChange

route = Routes("title-changes", "Continuations, mergers, absorptions and splits")


class TitleChangeRequestSchema(Schema):
    kind = choice(TitleChangeKind.choices(), required=True)
    predecessors = fields.List(record_id(), required=True)
    successors = fields.List(record_id(), required=True)
    year = schemas.year(allow_none=True, metadata={"description": "The first under the new title"})
    last_year = schemas.year(
        allow_none=True, metadata={"description": "Equal to `year` for a change in mid-year"}
    )
    last_volume = schemas.number(allow_none=True)
    first_volume = schemas.number(allow_none=True)
    continues = fields.Boolean(metadata={"description": "In a split: the old title lives on"})
    renamed = record_id(
        allow_none=True,
        metadata={"description": "In an absorption: the absorber's own former title"},
    )


class DivisionSchema(Schema):
    holding_id = fields.Integer()
    serial_id = fields.Integer()
    library = fields.String()
    shelfmark = fields.String(allow_none=True)
    before = fields.String()
    kept = fields.String(
        attribute="remainder",
        allow_none=True,
        metadata={"description": "What stays on the old title"},
    )
    moved = fields.String(allow_none=True, metadata={"description": "What goes to the new title"})
    to_place = fields.String(allow_none=True, metadata={"description": "What is kept in a finding"})
    undivided = fields.Boolean()


class RaisedSchema(Schema):
    rule = fields.String()
    serial_id = fields.Integer()
    evidence = fields.String()


class TitleChangeSchema(TitleChangeRequestSchema):
    id = fields.Integer(allow_none=True, metadata={"description": "Null for a preview"})
    at = fields.DateTime()
    actor = fields.String()
    undone_at = fields.DateTime(allow_none=True)
    changes = fields.List(fields.Nested(changes.ChangeSchema))
    holdings = fields.List(fields.Nested(DivisionSchema))
    findings = fields.List(fields.Nested(RaisedSchema))


def _stored(change: TitleChange) -> Json:
    return change.request | {
        name: getattr(change, name) for name in ("id", "at", "actor", "undone_at")
    }


@route("GET", "/title-changes", query=PageQuery, reply=page_of(TitleChangeSchema))
def listing(query: Json) -> Json:
    """List title changes, latest first."""
    page = title_changes.listing(current_uow(), window(query))
    return {"items": list(map(_stored, page.items)), "next": page.next}


@route(
    "POST",
    "/title-changes",
    query=DryRunQuery,
    body=TitleChangeRequestSchema,
    reply=TitleChangeSchema,
    status=201,
    also=200,
)
def create(query: Json, body: Json) -> tuple[Json, int]:
    """Record a title change, and divide every library's holdings.

    It is all or nothing. With `dry_run=true` the answer is 200, and nothing is saved.
    """
    outcome = title_changes.carry_out(
        current_uow(), TitleChangeRequest.from_json(body), dry_run=query["dry_run"]
    )
    findings = [
        {
            "rule": found.rule,
            "serial_id": found.serial_id,
            "evidence": " ".join(each.text(language()) for each in found.evidence),
        }
        for found in outcome.findings
    ]
    made = {
        "id": outcome.id,
        "changes": list(map(changes.present, outcome.changes)),
        "holdings": outcome.divisions,
        "findings": findings,
    }
    return outcome.request.to_json() | made, 200 if query["dry_run"] else 201


@route("POST", "/title-changes/<id:change_id>/undo", reply=TitleChangeSchema)
def undo(change_id: int) -> Json:
    """Undo a title change, if nothing that it touched has changed since."""
    made = title_changes.undo(current_uow(), change_id)
    return _stored(current_uow().get(TitleChange, change_id)) | {
        "changes": list(map(changes.present, made))
    }
