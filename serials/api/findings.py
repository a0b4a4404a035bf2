"""Routes for findings: likely mistakes in the catalogue, which wait for a person's decision.

The *checks*, a set of rules that is run over the catalogue, raise them. A finding says, for
instance, that a title has probably ceased publication, and offers a *fix* that marks its record as
ceased. A person *settles* it, either by accepting it, which applies the fix, or by dismissing it.
"""

from marshmallow import Schema, fields

from serials.api.changes import ChangeSchema, change_json
from serials.api.field_types import Text, choice_field, id_field, year_field
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.routing import Routes
from serials.api.schemas import DryRunQuery
from serials.http.context import current_context, current_unit_of_work, language
from serials.services import findings
from serials.services.findings import accepting
from serials.storage.base import Json
from serials.storage.findings import Finding, FindingState

route = Routes("findings", "What needs a person's attention")


class FindingSchema(Schema):
    """A finding. `rule` names the check that raised it, and `evidence` says why in words.

    `library` is null if it is about the title's record, and `fix` is null if there is none to offer.
    """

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
    state = choice_field(FindingState.choices())
    raised_at = fields.DateTime()
    settled_at = fields.DateTime(allow_none=True)
    settled_by = fields.String(allow_none=True)


class FindingsQuery(PageQuery):
    """The filters of the list of findings."""

    rule = Text()
    serial_id = id_field()
    library = Text()
    state = choice_field((*FindingState.choices(), "all"), load_default=FindingState.OPEN.value)


class ChoiceSchema(Schema):
    """What the person decides, where a fix leaves something open.

    `serial_id` picks a title, when the fix could move a library's volumes to one of several.
    `serial_ids` picks more than one, for a library that went on with several of them.
    `last_year` is the year in which a title ceased, when the year that the fix proposes is wrong.
    """

    serial_id = id_field(
        allow_none=True, metadata={"description": "One of the fix's `choices`, if it has several"}
    )
    serial_ids = fields.List(
        id_field(),
        allow_none=True,
        metadata={"description": "Several of the fix's `choices`. Arrivals go to the first"},
    )
    last_year = year_field(
        allow_none=True,
        metadata={"description": "For `probably-ceased`: instead of the likely year"},
    )


class AcceptanceSchema(FindingSchema):
    """A finding with the changes that its fix made, or in a dry run would make.

    `follow_ups` are the new findings that those changes raise.
    """

    changes = fields.List(fields.Nested(ChangeSchema))
    follow_ups = fields.List(
        fields.Nested(FindingSchema), metadata={"description": "What the fix brings up in turn"}
    )


@route("GET", "/findings", query=FindingsQuery, reply=page_of(FindingSchema))
def listing(query: Json) -> Json:
    """List findings: the open ones, unless another state is asked for."""
    window = pop_window(query)
    page = findings.listing(current_unit_of_work(), findings.Criteria(**query), window)
    return page_json(page, _finding_json)


@route("GET", "/findings/<id:finding_id>", reply=FindingSchema)
def get(finding_id: int) -> Json:
    """Read a finding."""
    return _finding_json(findings.get(current_unit_of_work(), finding_id))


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
    uow = current_unit_of_work()
    choice = accepting.Choice(**body)
    if query["dry_run"]:
        with uow.rolled_back():
            return _apply_fix(finding_id, choice)
    acceptance = _apply_fix(finding_id, choice)
    # `_apply_fix` gives the finding as it was while still open, so its new state is filled in here.
    return acceptance | {
        "state": FindingState.ACCEPTED,
        "settled_at": uow.now,
        "settled_by": uow.actor.name,
    }


@route("POST", "/findings/<id:finding_id>/dismiss", reply=FindingSchema)
def dismiss(finding_id: int) -> Json:
    """Dismiss a finding. It stays dismissed until its evidence changes."""
    return _finding_json(findings.dismiss(current_unit_of_work(), finding_id))


def _apply_fix(finding_id: int, choice: accepting.Choice) -> Json:
    """Accept a finding, and return it as it was before, with what the fix did."""
    uow = current_unit_of_work()
    # Read first: a fix that merges two records may delete the finding along with its serial.
    finding_before = _finding_json(findings.get(uow, finding_id))
    acceptance = accepting.accept(uow, current_context().settings, finding_id, choice)
    return finding_before | {
        "changes": [change_json(change) for change in acceptance.changes],
        "follow_ups": [_finding_json(finding) for finding in acceptance.follow_ups],
    }


def _finding_json(finding: Finding) -> Json:
    return {
        "id": finding.id,
        "rule": finding.rule,
        "serial_id": finding.serial_id,
        "title": finding.serial.heading,
        "library": finding.library.code if finding.library else None,
        "confidence": finding.confidence,
        "evidence": " ".join(findings.evidence(finding, language())),
        "fix": finding.fix,
        "state": finding.state,
        "raised_at": finding.raised_at,
        "settled_at": finding.settled_at,
        "settled_by": finding.settled_by,
    }
