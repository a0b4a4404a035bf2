"""Routes for title changes: a serial is renamed, merges with another, absorbs one, or splits.

Each title has a record of its own. If A becomes B in 1961, recording that marks A as ended, links
the two, and divides every library's *holding* (its copy of the serial). A holding whose *statement*
was `1950-1970` of A becomes `1950-1960` of A and `1961-1970` of B.

Whatever cannot be decided automatically becomes a *finding*: a question that waits for a person.
"""

from marshmallow import Schema, fields

from serials.api.changes import ChangeSchema, change_json
from serials.api.field_types import choice_field, id_field, number_field, year_field
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.routing import Routes
from serials.api.schemas import DryRunQuery
from serials.http.context import current_unit_of_work, language
from serials.services import title_changes
from serials.services.findings.observations import Observation
from serials.services.title_changes import TitleChangeKind, TitleChangeRequest
from serials.services.title_changes.dividing import Division
from serials.storage.base import Json
from serials.storage.log import TitleChange

route = Routes("title-changes", "Continuations, mergers, absorptions and splits")


class TitleChangeRequestSchema(Schema):
    """What happened, to which serials, and when.

    `predecessors` are the ids of the old titles, and `successors` those of the new. `year` and
    `first_volume` are the first under the new title, and `last_year` and `last_volume` the last
    under the old. `renamed` is for a serial that absorbs another and changes its own name as it
    does so: it is the id of the title that the absorbing serial had before.
    """

    kind = choice_field(TitleChangeKind.choices(), required=True)
    predecessors = fields.List(id_field(), required=True)
    successors = fields.List(id_field(), required=True)
    year = year_field(allow_none=True, metadata={"description": "The first under the new title"})
    last_year = year_field(
        allow_none=True, metadata={"description": "Equal to `year` for a change in mid-year"}
    )
    last_volume = number_field(allow_none=True)
    first_volume = number_field(allow_none=True)
    continues = fields.Boolean(metadata={"description": "In a split: the old title lives on"})
    renamed = id_field(
        allow_none=True,
        metadata={"description": "In an absorption: the absorber's own former title"},
    )


class DivisionSchema(Schema):
    """What became of one holding, whose statement was `before`.

    After a split, the later years could belong to more than one new title. They are `to_place`:
    they stay on the old holding, and so are part of `kept`, until the library says which.
    `undivided` is true if the statement could not be divided with certainty, and was left as it
    was. `shelfmark` says where the copy stands.
    """

    holding_id = fields.Integer()
    serial_id = fields.Integer()
    library = fields.String()
    shelfmark = fields.String(allow_none=True)
    before = fields.String()
    kept = fields.String(allow_none=True, metadata={"description": "What stays on the old title"})
    moved = fields.String(allow_none=True, metadata={"description": "What goes to the new title"})
    to_place = fields.String(
        allow_none=True, metadata={"description": "What a finding offers to move"}
    )
    undivided = fields.Boolean()
    dropped = fields.List(
        fields.List(fields.Integer()),
        metadata={"description": "Ranges of years between the two titles, which neither part has"},
    )


class RaisedSchema(Schema):
    """A finding that the title change raised: something that a person still has to decide."""

    rule = fields.String()  # the kind of finding, such as `undivided-holdings`
    serial_id = fields.Integer()
    evidence = fields.String()


class TitleChangeSchema(TitleChangeRequestSchema):
    """A recorded title change.

    Its effects (`changes`, `holdings` and `findings`) are in the answer to the POST that makes it,
    and not in the list of past changes. The answer to an undo has only `changes`.
    """

    id = fields.Integer(allow_none=True, metadata={"description": "Null for a preview"})
    at = fields.DateTime()
    actor = fields.String()
    undone_at = fields.DateTime(allow_none=True)
    changes = fields.List(fields.Nested(ChangeSchema))
    holdings = fields.List(fields.Nested(DivisionSchema))
    findings = fields.List(fields.Nested(RaisedSchema))


@route("GET", "/title-changes", query=PageQuery, reply=page_of(TitleChangeSchema))
def listing(query: Json) -> Json:
    """List title changes, latest first."""
    page = title_changes.listing(current_unit_of_work(), pop_window(query))
    return page_json(page, _title_change_json)


@route(
    "POST",
    "/title-changes",
    query=DryRunQuery,
    body=TitleChangeRequestSchema,
    reply=TitleChangeSchema,
    status=201,
    other_status=200,
)
def create(query: Json, body: Json) -> tuple[Json, int]:
    """Record a title change, and divide every library's holdings.

    It is all or nothing. With `dry_run=true` the answer is 200, and nothing is saved.
    """
    request = TitleChangeRequest.from_json(body)
    outcome = title_changes.carry_out(current_unit_of_work(), request, dry_run=query["dry_run"])
    reply = outcome.request.to_json() | {
        "id": outcome.id,
        "changes": [change_json(change) for change in outcome.changes],
        "holdings": [_division_json(division) for division in outcome.divisions],
        "findings": [_raised_json(observation) for observation in outcome.findings],
    }
    if query["dry_run"]:
        return reply, 200
    return reply, 201


@route("POST", "/title-changes/<id:change_id>/undo", reply=TitleChangeSchema)
def undo(change_id: int) -> Json:
    """Undo a title change, if nothing that it touched has changed since."""
    reversals = title_changes.undo(current_unit_of_work(), change_id)
    title_change = current_unit_of_work().get(TitleChange, change_id)
    changes = [change_json(change) for change in reversals]
    return _title_change_json(title_change) | {"changes": changes}


def _title_change_json(title_change: TitleChange) -> Json:
    return title_change.request | {
        "id": title_change.id,
        "at": title_change.at,
        "actor": title_change.actor,
        "undone_at": title_change.undone_at,
    }


def _division_json(division: Division) -> Json:
    return {
        "holding_id": division.holding_id,
        "serial_id": division.serial_id,
        "library": division.library,
        "shelfmark": division.shelfmark,
        "before": division.before,
        "kept": division.remainder,
        "moved": division.moved,
        "to_place": division.to_place,
        "undivided": division.undivided,
        "dropped": division.dropped,
    }


def _raised_json(observation: Observation) -> Json:
    return {
        "rule": observation.rule,
        "serial_id": observation.serial_id,
        "evidence": " ".join(message.text(language()) for message in observation.evidence),
    }
