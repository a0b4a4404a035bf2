"""Routes for check-in: recording each issue of a serial as a library receives it.

An arrival belongs to a *holding*, one library's copy of the serial. It updates the holding's
*statement*, the text that says what the copy includes. `41(1950)-42(1951)` means volume 41, of
1950, to volume 42, of 1951. When issue 1 of volume 43 arrives, it becomes `41(1950)-43(1952),n.1`.

If an issue is skipped, the statement gains a *gap*: a mark that its year or volume is incomplete.
"""

from collections.abc import Mapping
from typing import Any, Final

from flask import url_for
from marshmallow import Schema, fields, pre_load

from serials.api.field_types import choice_field, number_field, year_field
from serials.api.headers import etag, expected_version
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.routing import Reply, Routes
from serials.api.schemas import Resource
from serials.checkin import ArrivalRequest, IssueKind
from serials.errors import InvalidError
from serials.http.context import current_unit_of_work
from serials.services.checkin import arrivals
from serials.storage.arrivals import Arrival
from serials.storage.base import Json
from serials.storage.catalogue import Holding

route = Routes("arrivals", "Issues received")

_ARRIVALS: Final = "/holdings/<id:holding_id>/arrivals"
_MAX_QUOTED_LENGTH: Final = 40
"""How much of a refused value is repeated in the error message."""


class IssueSchema(Schema):
    """The numbers on an issue's cover. An issue dated 2025/26 has the `year` 2025."""

    year = year_field(
        allow_none=True, metadata={"description": "The issue's own year; of 2025/26, the first"}
    )
    volume = number_field(allow_none=True)
    issue = number_field(allow_none=True)


class ArrivalSchema(IssueSchema, Resource):
    """An issue that was received or, with `never`, one that the library has stopped waiting for.

    A double issue has two numbers under one cover. For "3/4", `issue` is 3 and `last_issue` is 4.
    """

    id = fields.Integer(dump_only=True)
    holding_id = fields.Integer(dump_only=True)
    last_issue = number_field(allow_none=True, metadata={"description": "The 4 of n. 3/4"})
    kind = choice_field(IssueKind.choices())
    received_on = fields.Date(allow_none=True, metadata={"description": "Today, unless given"})
    never = fields.Boolean(metadata={"description": "The issue will never come"})
    statement = fields.String(
        dump_only=True, metadata={"description": "The copy's statement after this arrival"}
    )

    @pre_load
    def split_combined_issue(self, data: Any, **_: Any) -> Any:
        """Accept a double issue as it is printed: `"3/4"` or `"3-4"` is issue 3, last issue 4."""
        if not isinstance(data, Mapping):  # such as a JSON list, which marshmallow will refuse
            return data
        issue = data.get("issue")
        if not isinstance(issue, str):  # a plain number, or no issue at all
            return data
        if any(char.isalpha() for char in issue):  # "3 bis": refused with a message of its own
            raise InvalidError("invalid-issue-number", value=issue[:_MAX_QUOTED_LENGTH])
        first, slash, last = issue.replace("-", "/").partition("/")
        if not (first and slash):  # "3" or "-3": the field itself accepts or refuses it
            return data
        return {**data, "issue": first, "last_issue": last}


class ExpectedSchema(IssueSchema):
    """The issue that should come next: when it is due, and when it will count as late."""

    due_on = fields.Date(allow_none=True)
    late_after = fields.Date(allow_none=True)


@route("GET", _ARRIVALS, query=PageQuery, reply=page_of(ArrivalSchema))
def listing(query: Json, holding_id: int) -> Json:
    """List the arrivals of a copy, in the order in which they were recorded."""
    page = arrivals.listing(current_unit_of_work(), holding_id, pop_window(query))
    return page_json(page, _arrival_json)


@route("POST", _ARRIVALS, body=ArrivalSchema, reply=ArrivalSchema, status=201)
def create(body: Json, holding_id: int) -> Reply:
    """Record an issue. The statement grows, gains a gap or loses one, as need be."""
    arrival = arrivals.record(current_unit_of_work(), holding_id, ArrivalRequest(**body))
    location = url_for(".get", holding_id=holding_id, arrival_id=arrival.id)
    return _arrival_json(arrival), etag(arrival) | {"Location": location}


@route("GET", f"{_ARRIVALS}/next", reply=ExpectedSchema)
def following(holding_id: int) -> Json:
    """Suggest the next issue, from the frequency and the last arrivals."""
    # The frequency is how often the serial's record says that it comes out, such as monthly.
    holding = current_unit_of_work().get(Holding, holding_id)
    expected = arrivals.expected(current_unit_of_work(), holding)
    return {
        "year": expected.issue.year,
        "volume": expected.issue.volume,
        "issue": expected.issue.number,
        "due_on": expected.due_on,
        "late_after": expected.late_after,
    }


@route("GET", f"{_ARRIVALS}/<id:arrival_id>", reply=ArrivalSchema)
def get(holding_id: int, arrival_id: int) -> Reply:
    """Read an arrival."""
    arrival = arrivals.get(current_unit_of_work(), holding_id, arrival_id)
    return _arrival_json(arrival), etag(arrival)


@route("DELETE", f"{_ARRIVALS}/<id:arrival_id>", status=204)
def withdraw(holding_id: int, arrival_id: int) -> None:
    """Withdraw a mistaken arrival, and what it did to the statement."""
    arrivals.withdraw(current_unit_of_work(), holding_id, arrival_id, expected_version())


def _arrival_json(arrival: Arrival) -> Json:
    return {
        "id": arrival.id,
        "holding_id": arrival.holding_id,
        "year": arrival.year,
        "volume": arrival.volume,
        "issue": arrival.issue,
        "last_issue": arrival.last_issue,
        "kind": arrival.kind,
        "received_on": arrival.received_on,
        "never": arrival.received_on is None,
        "statement": arrival.statement_after,
    }
