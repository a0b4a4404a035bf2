"""Routes for findings."""

from contextlib import nullcontext

from marshmallow import Schema, fields

from serials.api import changes
from serials.api.routing import Routes
from serials.api.schemas import (
    DryRunQuery,
    PageQuery,
    Text,
    choice,
    page_of,
    record_id,
    window,
    year,
)
from serials.http.context import current_context, current_uow, language
from serials.services import findings
from serials.services.findings import accepting
from serials.storage.base import Json
from serials.storage.findings import Finding, FindingState

route = Routes("findings", "What needs a person's attention")


class FindingSchema(Schema):
    id = fields.Integer()
    rule = fields.String()
    serial_id = fields.Integer()
    title = fields.String()
    library = fields.String(allow_none=True)
    confidence = fields.Float(
        metadata={"description": "From 0 to 1: a weight of evidence, not a measured probability"}
    )
    evidence = fields.String()
    fix = fields.Dict(allow_none=True)
    state = choice(FindingState.choices())
    raised_at = fields.DateTime()
    settled_at = fields.DateTime(allow_none=True)
    settled_by = fields.String(allow_none=True)


class FindingsQuery(PageQuery):
    rule = Text()
    serial_id = record_id()
    library = Text()
    state = choice((*FindingState.choices(), "all"), load_default=FindingState.OPEN.value)


def present(finding: Finding) -> Json:
    plain = (
        "id",
        "rule",
        "serial_id",
        "confidence",
        "fix",
        "state",
        "raised_at",
        "settled_at",
        "settled_by",
    )
    return {name: getattr(finding, name) for name in plain} | {
        "title": finding.serial.heading,
        "library": finding.library and finding.library.code,
        "evidence": " ".join(findings.evidence(finding, language())),
    }


@route("GET", "/findings", query=FindingsQuery, reply=page_of(FindingSchema))
def listing(query: Json) -> Json:
    """List findings: the open ones, unless another state is asked for."""
    wanted = window(query)
    page = findings.listing(current_uow(), findings.Criteria(**query), wanted)
    return {"items": list(map(present, page.items)), "next": page.next}


@route("GET", "/findings/<id:finding_id>", reply=FindingSchema)
def get(finding_id: int) -> Json:
    """Read a finding."""
    return present(findings.get(current_uow(), finding_id))


class ChoiceSchema(Schema):
    serial_id = record_id(
        allow_none=True, metadata={"description": "One of the fix's `choices`, if it has several"}
    )
    last_year = year(
        allow_none=True,
        metadata={"description": "For `probably-ceased`: instead of the likely year"},
    )


class AcceptanceSchema(FindingSchema):
    changes = fields.List(fields.Nested(changes.ChangeSchema))
    follow_ups = fields.List(
        fields.Nested(FindingSchema), metadata={"description": "What the fix brings up in turn"}
    )


@route(
    "POST",
    "/findings/<id:finding_id>/accept",
    query=DryRunQuery,
    body=ChoiceSchema,
    reply=AcceptanceSchema,
)
def accept(query: Json, body: Json, finding_id: int) -> Json:
    """Apply a finding's fix, or with `dry_run=true` show what it would change.

    It is refused if the records have changed since the finding was raised.
    """
    with current_uow().rolled_back() if query["dry_run"] else nullcontext():
        shown = present(findings.get(current_uow(), finding_id))
        done = accepting.accept(
            current_uow(), current_context().settings, finding_id, accepting.Choice(**body)
        )
        settled = (
            {}
            if query["dry_run"]
            else {
                "state": FindingState.ACCEPTED,
                "settled_at": current_uow().now,
                "settled_by": current_uow().actor.name,
            }
        )
        return (
            shown
            | settled
            | {
                "changes": list(map(changes.present, done.changes)),
                "follow_ups": list(map(present, done.follow_ups)),
            }
        )


@route("POST", "/findings/<id:finding_id>/dismiss", reply=FindingSchema)
def dismiss(finding_id: int) -> Json:
    """Dismiss a finding. It stays dismissed until its evidence changes."""
    return present(findings.dismiss(current_uow(), finding_id))
