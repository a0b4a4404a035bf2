"""Routes for findings."""

from marshmallow import Schema, fields

from serials.api.context import language, work
from serials.api.routing import Routes
from serials.api.schemas import PageQuery, Text, choice, page_of, record_id, window
from serials.services import findings
from serials.storage.base import Json
from serials.storage.findings import Finding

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
    state = choice(findings.STATES)
    raised_at = fields.DateTime()
    settled_at = fields.DateTime(allow_none=True)
    settled_by = fields.String(allow_none=True)


class FindingsQuery(PageQuery):
    rule = Text()
    serial_id = record_id()
    library = Text()
    state = choice((*findings.STATES, "all"), load_default="open")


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
    page = findings.listing(work(), findings.Criteria(**query), wanted)
    return {"items": list(map(present, page.items)), "next": page.next}


@route("GET", "/findings/<id:finding_id>", reply=FindingSchema)
def get(finding_id: int) -> Json:
    """Read a finding."""
    return present(findings.get(work(), finding_id))


@route("POST", "/findings/<id:finding_id>/dismiss", reply=FindingSchema)
def dismiss(finding_id: int) -> Json:
    """Dismiss a finding. It stays dismissed until its evidence changes."""
    return present(findings.dismiss(work(), finding_id))
