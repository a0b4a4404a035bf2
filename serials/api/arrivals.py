"""Routes for the issues that a copy receives."""

from collections.abc import Mapping
from typing import Any

from flask import url_for
from marshmallow import Schema, fields, pre_load

from serials.api import schemas
from serials.api.headers import etag, expected_version
from serials.api.routing import Reply, Routes
from serials.api.schemas import PageQuery, Resource, choice, page_of, window
from serials.checkin import ArrivalRequest, IssueKind
from serials.errors import InvalidError
from serials.http.context import current_uow
from serials.services.checkin import arrivals
from serials.storage.arrivals import Arrival
from serials.storage.base import Json
from serials.storage.catalogue import Holding

route = Routes("arrivals", "Issues received")
_ALL = "/holdings/<id:holding_id>/arrivals"
_LONGEST_QUOTE = 40


class IssueSchema(Schema):
    year = schemas.year(
        allow_none=True, metadata={"description": "The issue's own year; of 2025/26, the first"}
    )
    volume = schemas.number(allow_none=True)
    issue = schemas.number(allow_none=True)


class ArrivalSchema(IssueSchema, Resource):
    id = fields.Integer(dump_only=True)
    holding_id = fields.Integer(dump_only=True)
    last_issue = schemas.number(allow_none=True, metadata={"description": "The 4 of n. 3/4"})
    kind = choice(IssueKind.choices())
    received_on = fields.Date(allow_none=True, metadata={"description": "Today, unless given"})
    never = fields.Boolean(metadata={"description": "The issue will never come"})
    statement = fields.String(
        dump_only=True, metadata={"description": "The copy's statement after this arrival"}
    )

    @pre_load
    def part_combined_issue(self, data: Any, **_: Any) -> Any:
        if isinstance(data, Mapping) and isinstance(issue := data.get("issue"), str):
            if any(char.isalpha() for char in issue):
                raise InvalidError("invalid-issue-number", value=issue[:_LONGEST_QUOTE])
            first, slash, last = issue.replace("-", "/").partition("/")
            return {**data, "issue": first, "last_issue": last} if slash and first else data
        return data


class ExpectedSchema(IssueSchema):
    due_on = fields.Date(allow_none=True)
    late_after = fields.Date(allow_none=True)


def _present(arrival: Arrival) -> Json:
    plain = {name: getattr(arrival, name) for name in ("id", "received_on", *Arrival.FIELDS)}
    return plain | {"never": arrival.received_on is None, "statement": arrival.statement_after}


@route("GET", _ALL, query=PageQuery, reply=page_of(ArrivalSchema))
def listing(query: Json, holding_id: int) -> Json:
    """List the arrivals of a copy, in the order in which they were recorded."""
    page = arrivals.listing(current_uow(), holding_id, window(query))
    return {"items": list(map(_present, page.items)), "next": page.next}


@route("POST", _ALL, body=ArrivalSchema, reply=ArrivalSchema, status=201)
def create(body: Json, holding_id: int) -> Reply:
    """Record an issue. The statement grows, gains a gap or loses one, as need be."""
    arrival = arrivals.record(current_uow(), holding_id, ArrivalRequest(**body))
    location = url_for(".get", holding_id=holding_id, arrival_id=arrival.id)
    return _present(arrival), etag(arrival) | {"Location": location}


@route("GET", f"{_ALL}/next", reply=ExpectedSchema)
def following(holding_id: int) -> Json:
    """Suggest the next issue, from the frequency and the last arrivals."""
    expected = arrivals.expected(current_uow(), current_uow().get(Holding, holding_id))
    return {
        "year": expected.issue.year,
        "volume": expected.issue.volume,
        "issue": expected.issue.number,
        "due_on": expected.due_on,
        "late_after": expected.late_after,
    }


@route("GET", f"{_ALL}/<id:arrival_id>", reply=ArrivalSchema)
def get(holding_id: int, arrival_id: int) -> Reply:
    """Read an arrival."""
    arrival = arrivals.get(current_uow(), holding_id, arrival_id)
    return _present(arrival), etag(arrival)


@route("DELETE", f"{_ALL}/<id:arrival_id>", status=204)
def withdraw(holding_id: int, arrival_id: int) -> None:
    """Withdraw a mistaken arrival, and what it did to the statement."""
    arrivals.withdraw(current_uow(), holding_id, arrival_id, expected_version())
