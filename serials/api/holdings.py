"""Routes for holdings, and for what can be worked out from all the holdings of a serial.

A *holding*, or copy, is one library's set of a serial. Its *statement* says which *units* (years,
volumes or issues) the library has. `1(1950)-2(1951);4(1953)- lac 1961` is volumes 1 and 2, then
volume 4 onwards, with 1961 incomplete: `lac` is short for the Italian "lacune", gaps.

A statement is *doubtful* if some of its words were not understood. Those words, its *doubts*, are
quoted after `da verificare` ("to be verified"). It is *unreadable* if it is not valid at all. Such
a statement is refused here, but an imported file may have brought it in.
"""

from flask import url_for
from marshmallow import Schema, fields, validate

from serials.api.field_types import Text, WholeNumber, optional_text
from serials.api.headers import etag, expected_version
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.routing import Reply, Routes
from serials.api.schemas import DiagnosticSchema, Resource
from serials.holding_fields import DETAILS, without_staff_details
from serials.holdings import Statement, write
from serials.http.context import current_unit_of_work, language
from serials.services import holdings
from serials.services.core.statements import read
from serials.services.holdings import missing_units, summaries
from serials.storage.base import Json
from serials.storage.catalogue import Holding

route = Routes("holdings", "Each library's copies of a serial")

# Not a class statement, because the optional fields, such as the notes, come from `DETAILS`.
HoldingSchema = Resource.from_dict(
    {
        "id": fields.Integer(dump_only=True),
        "serial_id": fields.Integer(dump_only=True),
        "library": Text(
            required=True, metadata={"description": "The library's code", "example": "BIB1"}
        ),
        "statement": Text(required=True, metadata={"example": "1(1950)-2(1951);4(1953)- lac 1961"}),
        **{detail.name: optional_text(detail.api_description) for detail in DETAILS},
        "canonical": fields.String(
            dump_only=True, allow_none=True, metadata={"description": "Null if imported unreadable"}
        ),
        "diagnostics": fields.List(fields.Nested(DiagnosticSchema), dump_only=True),
        "version": fields.Integer(dump_only=True),
        "updated_at": fields.DateTime(dump_only=True),
        "doubtful": fields.Boolean(
            dump_only=True,
            metadata={"description": "Not wholly understood. False if unreadable: see `canonical`"},
        ),
    },
    name="HoldingSchema",
)
"""A holding. `statement` is as it was typed, and `canonical` is the same in standard notation.

An unreadable statement has a null `canonical`, and does not count as `doubtful`.
"""


class HoldingsQuery(PageQuery):
    """A page of holdings, of every library or of the one with this code."""

    library = Text()


class LibrarySummarySchema(Schema):
    """What one library holds of a serial, with all its copies merged into one statement.

    `unreadable` counts the copies that could not be merged. The statement quotes them as doubts.
    """

    library = fields.String(required=True)
    statement = fields.String(
        required=True, metadata={"description": "Any doubt follows as `[da verificare …]`"}
    )
    unreadable = fields.Integer(
        metadata={"description": "Copies that could not be read, and are quoted as doubts"}
    )


class SummarySchema(Schema):
    """Each library's summary, and in `union` what they hold between them."""

    libraries = fields.List(fields.Nested(LibrarySummarySchema), required=True)
    union = fields.String(allow_none=True, required=True)


class LacksQuery(HoldingsQuery):
    """A page of what libraries lack. It is small, since each library is compared with the others."""

    limit = WholeNumber(load_default=25, validate=validate.Range(1, 100))


class LackSchema(Schema):
    """What one library lacks of a serial, and the parts of that which other libraries have.

    `comparable` is false, and `lacks` null, if the library's statement is unreadable or cannot be
    compared with what was published, as when one gives only volumes and the other only years.
    """

    library = fields.String()
    lacks = fields.String(
        allow_none=True, metadata={"description": "Units held in part are given after `lac`"}
    )
    comparable = fields.Boolean(
        metadata={"description": "False if the statement is unreadable, or in other terms"}
    )
    could_fill = fields.List(fields.Nested(LibrarySummarySchema))


LackPage = page_of(
    LackSchema, published=fields.String(allow_none=True), from_record=fields.Boolean()
)
"""`published` is the complete set that each library is compared with. If the serial's record does
not say what was published, `from_record` is false, and all the holdings together stand in for it."""


@route("GET", "/serials/<id:serial_id>/holdings", query=HoldingsQuery, reply=page_of(HoldingSchema))
def listing(query: Json, serial_id: int) -> Json:
    """List the copies of a serial."""
    page = holdings.listing(
        current_unit_of_work(), serial_id, pop_window(query), query.get("library")
    )
    return page_json(page, _holding_json)


@route(
    "POST", "/serials/<id:serial_id>/holdings", body=HoldingSchema, reply=HoldingSchema, status=201
)
def create(body: Json, serial_id: int) -> Reply:
    """Add a copy. An invalid statement is refused, with its diagnostics."""
    library_code = body.pop("library")
    holding = holdings.create(current_unit_of_work(), serial_id, library_code, body)
    location = url_for(".get", holding_id=holding.id)
    return _holding_json(holding), etag(holding) | {"Location": location}


@route("GET", "/holdings/<id:holding_id>", reply=HoldingSchema)
def get(holding_id: int) -> Reply:
    """Read a copy."""
    holding = current_unit_of_work().get(Holding, holding_id)
    return _holding_json(holding), etag(holding)


@route("PATCH", "/holdings/<id:holding_id>", body=HoldingSchema(partial=True), reply=HoldingSchema)
def update(body: Json, holding_id: int) -> Reply:
    """Change some fields of a copy."""
    holding = holdings.update(current_unit_of_work(), holding_id, expected_version(), body)
    return _holding_json(holding), etag(holding)


@route("DELETE", "/holdings/<id:holding_id>", status=204)
def delete(holding_id: int) -> None:
    """Delete a copy."""
    holdings.delete(current_unit_of_work(), holding_id, expected_version())


@route("GET", "/serials/<id:serial_id>/summary", reply=SummarySchema)
def summary(serial_id: int) -> Json:
    """Give one statement for each library, and one for them all."""
    by_library = summaries.of_serial(current_unit_of_work(), serial_id)
    union = summaries.union(current_unit_of_work(), by_library)
    return {
        "libraries": [
            {"library": held.library.code, "statement": held.text, "unreadable": held.unreadable}
            for held in by_library
        ],
        "union": _statement_text(union),
    }


@route("GET", "/serials/<id:serial_id>/lacks", query=LacksQuery, reply=LackPage)
def lacking(query: Json, serial_id: int) -> Json:
    """Say what each library lacks of the published run, and which libraries could fill that."""
    # The "published run" is everything that came out, from the first issue to the last.
    window = pop_window(query)
    lacks = missing_units.of_serial(current_unit_of_work(), serial_id, window, query.get("library"))
    return page_json(lacks.page, _lack_json) | {
        "published": _statement_text(lacks.published),
        "from_record": lacks.from_record,
    }


def _holding_json(holding: Holding) -> Json:
    """Return a holding as the caller may see it: staff notes are not for everyone."""
    uow = current_unit_of_work()
    stored = holding.snapshot()
    if not uow.actor.sees_staff_data(holding.library_id):
        stored = without_staff_details(stored)
    diagnostics = holdings.diagnostics(uow, holding)
    return stored | {
        "id": holding.id,
        "canonical": holding.canonical,
        "diagnostics": [diagnostic.to_json(language()) for diagnostic in diagnostics],
        "version": holding.version,
        "updated_at": holding.updated_at,
        "doubtful": read(holding.statement, uow.today).doubtful,
    }


def _lack_json(lack: missing_units.Lack) -> Json:
    return {
        "library": lack.library.code,
        "lacks": _statement_text(lack.lacking),
        "comparable": lack.lacking is not None,
        "could_fill": [
            {"library": offer.library.code, "statement": _statement_text(offer.statement)}
            for offer in lack.offers
        ],
    }


def _statement_text(statement: Statement | None) -> str | None:
    """Return a statement in canonical form, or None if it is empty or there is none."""
    if not statement:
        return None
    return write(statement, as_of=current_unit_of_work().today)
