"""Routes for copies, and for their summaries."""

from typing import Any

from flask import url_for
from marshmallow import Schema, fields, validate

from serials.api.headers import etag, expected_version
from serials.api.routing import Reply, Routes
from serials.api.schemas import (
    DiagnosticSchema,
    PageQuery,
    Resource,
    Text,
    Whole,
    optional_text,
    page_of,
    window,
)
from serials.holding_fields import DETAILS, without_staff_details
from serials.holdings import Statement, write
from serials.http.context import current_uow, language
from serials.services import holdings
from serials.services.core.statements import read
from serials.services.holdings import missing_units, summaries
from serials.storage.base import Json
from serials.storage.catalogue import Holding

route = Routes("holdings", "Each library's copies of a serial")


class _HoldingHead(Resource):
    id = fields.Integer(dump_only=True)
    serial_id = fields.Integer(dump_only=True)
    library = Text(required=True, metadata={"description": "The library's code", "example": "BIB1"})
    statement = Text(required=True, metadata={"example": "1(1950)-2(1951);4(1953)- lac 1961"})


_HoldingWithDetails: Any = _HoldingHead.from_dict(
    {detail.name: optional_text(detail.api_description) for detail in DETAILS}
)


class HoldingSchema(_HoldingWithDetails):  # type: ignore[misc]
    canonical = fields.String(
        dump_only=True, allow_none=True, metadata={"description": "Null if imported unreadable"}
    )
    diagnostics = fields.List(fields.Nested(DiagnosticSchema), dump_only=True)
    version = fields.Integer(dump_only=True)
    updated_at = fields.DateTime(dump_only=True)
    doubtful = fields.Boolean(
        dump_only=True,
        metadata={"description": "Not wholly understood. False if unreadable: see `canonical`"},
    )


class HoldingsQuery(PageQuery):
    library = Text()


class LibrarySummarySchema(Schema):
    library = fields.String(required=True)
    statement = fields.String(
        required=True, metadata={"description": "Any doubt follows as `[da verificare …]`"}
    )
    unreadable = fields.Integer(
        metadata={"description": "Copies that could not be read, and are quoted as doubts"}
    )


class SummarySchema(Schema):
    libraries = fields.List(fields.Nested(LibrarySummarySchema), required=True)
    union = fields.String(allow_none=True, required=True)


class LacksQuery(HoldingsQuery):
    limit = Whole(load_default=25, validate=validate.Range(1, 100))


class LackSchema(Schema):
    library = fields.String()
    lacks = fields.String(
        allow_none=True, metadata={"description": "Units held in part are given after `lac`"}
    )
    comparable = fields.Boolean(
        metadata={"description": "False if the statement is unreadable, or in other terms"}
    )
    could_fill = fields.List(fields.Nested(LibrarySummarySchema))


def present(holding: Holding) -> Json:
    shown = holding.snapshot() | {
        name: getattr(holding, name) for name in ("id", "canonical", "version", "updated_at")
    }
    if not current_uow().actor.sees_staff_data(holding.library_id):
        shown = without_staff_details(shown)
    return shown | {
        "diagnostics": [
            found.to_json(language()) for found in holdings.diagnostics(current_uow(), holding)
        ],
        "doubtful": read(holding.statement, current_uow().today).doubtful,
    }


@route("GET", "/serials/<id:serial_id>/holdings", query=HoldingsQuery, reply=page_of(HoldingSchema))
def listing(query: Json, serial_id: int) -> Json:
    """List the copies of a serial."""
    page = holdings.listing(current_uow(), serial_id, window(query), query.get("library"))
    return {"items": list(map(present, page.items)), "next": page.next}


@route(
    "POST", "/serials/<id:serial_id>/holdings", body=HoldingSchema, reply=HoldingSchema, status=201
)
def create(body: Json, serial_id: int) -> Reply:
    """Add a copy. An invalid statement is refused, with its diagnostics."""
    holding = holdings.create(current_uow(), serial_id, body.pop("library"), body)
    return present(holding), etag(holding) | {"Location": url_for(".get", holding_id=holding.id)}


@route("GET", "/holdings/<id:holding_id>", reply=HoldingSchema)
def get(holding_id: int) -> Reply:
    """Read a copy."""
    holding = current_uow().get(Holding, holding_id)
    return present(holding), etag(holding)


@route("PATCH", "/holdings/<id:holding_id>", body=HoldingSchema(partial=True), reply=HoldingSchema)
def update(body: Json, holding_id: int) -> Reply:
    """Change some fields of a copy."""
    holding = holdings.update(current_uow(), holding_id, expected_version(), body)
    return present(holding), etag(holding)


@route("DELETE", "/holdings/<id:holding_id>", status=204)
def delete(holding_id: int) -> None:
    """Delete a copy."""
    holdings.delete(current_uow(), holding_id, expected_version())


@route("GET", "/serials/<id:serial_id>/summary", reply=SummarySchema)
def summary(serial_id: int) -> Json:
    """Give one statement for each library, and one for them all."""
    found = summaries.of_serial(current_uow(), serial_id)
    return {
        "libraries": [
            {"library": each.library.code, "statement": each.text, "unreadable": each.unreadable}
            for each in found
        ],
        "union": _text(summaries.union(current_uow(), found)),
    }


_LACKS = page_of(LackSchema, published=fields.String(allow_none=True), from_record=fields.Boolean())


@route("GET", "/serials/<id:serial_id>/lacks", query=LacksQuery, reply=_LACKS)
def lacking(query: Json, serial_id: int) -> Json:
    """Say what each library lacks of the published run, and which libraries could fill that."""
    found = missing_units.of_serial(current_uow(), serial_id, window(query), query.get("library"))
    items = [
        {
            "library": lack.library.code,
            "lacks": _text(lack.lacking),
            "comparable": lack.lacking is not None,
            "could_fill": [
                {"library": offer.library.code, "statement": _text(offer.statement)}
                for offer in lack.offers
            ],
        }
        for lack in found.page.items
    ]
    return {
        "items": items,
        "next": found.page.next,
        "published": _text(found.published),
        "from_record": found.from_record,
    }


def _text(statement: Statement | None) -> str | None:
    return write(statement, as_of=current_uow().today) if statement else None
