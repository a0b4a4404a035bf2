"""Routes for the records of serials."""

from collections.abc import Iterable, Sequence

from flask import url_for
from marshmallow import Schema, fields

from serials.api import schemas
from serials.api.headers import etag, expected_version
from serials.api.routing import Reply, Routes
from serials.api.schemas import (
    PageQuery,
    Resource,
    Text,
    Whole,
    choice,
    optional_text,
    page_of,
    window,
)
from serials.cataloguing import filing, isbd
from serials.cataloguing.identifiers import KINDS
from serials.cataloguing.levels import lacking
from serials.cataloguing.life import complete_holdings, life_of, record_warnings
from serials.cataloguing.links import Citation
from serials.cataloguing.record import (
    Level,
    NameType,
    Nature,
    OtherTitleKind,
    PublicationStatus,
    SerialRecord,
)
from serials.http.context import current_uow, language
from serials.messages import Message
from serials.services import titles
from serials.services.titles import links, search
from serials.storage.base import Json
from serials.storage.catalogue import Serial

route = Routes("serials", "The bibliographic records")


def _texts(description: str | None = None) -> fields.Field[list[str | None]]:
    return fields.List(
        Text(), allow_none=True, metadata={"description": description} if description else {}
    )


class IdentifierSchema(Schema):
    kind = choice(KINDS, required=True)
    value = Text(required=True)


class OtherTitleSchema(Schema):
    kind = choice(OtherTitleKind.choices(), required=True)
    title = Text(required=True)
    note = optional_text()
    sequence = optional_text("The place of an article or column, such as 8.2")


class NameSchema(Schema):
    name = Text(required=True)
    type = choice(
        NameType.choices(), metadata={"description": "SBN name type; E, a body, unless given"}
    )
    responsibility = Whole(
        metadata={"description": "1 main, 2 alternative, or 3 secondary, unless given"}
    )


class SuspensionSchema(Schema):
    first_year = schemas.year(required=True)
    last_year = schemas.year(allow_none=True)


class EarlierFrequencySchema(Schema):
    frequency = Text(required=True)
    last_year = schemas.year(allow_none=True)


class RemarkSchema(Schema):
    code = fields.String()
    message = fields.String()


class SerialSchema(Resource):
    id = fields.Integer(dump_only=True)
    title = Text(
        required=True,
        metadata={"description": "As typed; `*` marks where it files", "example": "Il *Mulino"},
    )
    filing_title = fields.String(dump_only=True, metadata={"description": "Always with the mark"})
    nature = optional_text("S periodical, C series or M monograph")
    dependent_title = optional_text()
    other_title_information = optional_text()
    responsibility = optional_text()
    edition = optional_text()
    numbering = optional_text("The numbering area: what was published, never what is held")
    places = _texts()
    publishers = _texts()
    dates = optional_text("Dates of publication, as transcribed")
    physical_description = optional_text()
    notes = _texts()
    carrier = optional_text("print, microform, online, electronic or other")
    country = optional_text("Two letters (ISO 3166)")
    languages = _texts("Up to three codes of three letters")
    genres = _texts("Up to four SBN genre codes")
    url = optional_text()
    issn = optional_text("The first ISSN among `identifiers`")
    bid = optional_text()
    acnp = optional_text()
    identifiers = fields.List(fields.Nested(IdentifierSchema), allow_none=True)
    other_titles = fields.List(fields.Nested(OtherTitleSchema), allow_none=True)
    names = fields.List(fields.Nested(NameSchema), allow_none=True)
    status = optional_text("current, ceased or unknown")
    first_year = schemas.year(allow_none=True)
    last_year = schemas.year(allow_none=True)
    date_type = optional_text("SBN date type: A current, B ceased, E reproduction, F uncertain")
    original_year = schemas.year(allow_none=True, metadata={"description": "Second date of type E"})
    latest_first_year = schemas.year(
        allow_none=True, metadata={"description": "Second date of type F"}
    )
    suspensions = fields.List(fields.Nested(SuspensionSchema), allow_none=True)
    frequency = optional_text("SBN letter. A word such as Trimestrale is turned into it")
    earlier_frequencies = fields.List(fields.Nested(EarlierFrequencySchema), allow_none=True)
    level = optional_text("Cataloguing level: REC, MIN, MED or MAX")
    reported_ceased = fields.Boolean(
        metadata={"description": "An imported record says that it ceased"}
    )
    reported_last_year = schemas.year(allow_none=True)
    confirmed_year = schemas.year(allow_none=True)
    lacking = fields.Dict(
        keys=fields.String(),
        values=fields.List(fields.String()),
        dump_only=True,
        metadata={"description": "For each level, the fields that the record lacks"},
    )
    isbd = fields.String(
        dump_only=True, metadata={"description": "In SBN's form, with `*` and `((`"}
    )
    isbd_display = fields.String(dump_only=True)
    complete_holdings = fields.String(dump_only=True, allow_none=True)
    warnings = fields.List(fields.Nested(RemarkSchema), dump_only=True)
    version = fields.Integer(dump_only=True)
    updated_at = fields.DateTime(dump_only=True)


class SearchQuery(PageQuery):
    q = Text(metadata={"description": "Beginnings of title words, or an ISSN, BID or ACNP number"})
    issn = Text()
    bid = Text()
    acnp = Text()
    library = Text()
    status = choice(PublicationStatus.choices())
    nature = choice(Nature.choices())


def present(serials: list[Serial]) -> list[Json]:
    cited = links.citations(current_uow(), [serial.id for serial in serials])
    return [
        present_record(serial.record, cited[serial.id])
        | {name: getattr(serial, name) for name in ("id", "version", "updated_at")}
        for serial in serials
    ]


def present_record(record: SerialRecord, citations: Sequence[Citation] = ()) -> Json:
    year = current_uow().today.year
    life = life_of(record, year)
    return (
        vars(record)
        | record.to_json()
        | {kind: record.first(kind) for kind in titles.SHORTCUTS}
        | {
            "first_year": record.first_year or life.first_year,
            "last_year": record.last_year or life.last_year,
            "date_type": life.date_type,
            "filing_title": filing.marked(record.title, record.languages),
            "isbd": isbd.describe(record, citations, sbn=True),
            "isbd_display": isbd.describe(record, citations),
            "complete_holdings": complete_holdings(record, year),
            "lacking": {level.value: lacking(record, level) for level in Level},
            "warnings": remarks(record_warnings(record, year)),
        }
    )


def remarks(messages: Iterable[Message]) -> list[Json]:
    return [{"code": message.code, "message": message.text(language())} for message in messages]


def _one(serial: Serial) -> tuple[Json, dict[str, str]]:
    current_uow().flush()
    return present([serial])[0], etag(serial)


@route("GET", "/serials", query=SearchQuery, reply=page_of(SerialSchema))
def listing(query: Json) -> Json:
    """Search serials.

    Case, accents and a leading article do not count.
    """
    wanted = window(query)
    page = search.search(current_uow(), search.Criteria(**query), wanted)
    return {"items": present(page.items), "next": page.next}


@route("POST", "/serials", body=SerialSchema, reply=SerialSchema, status=201)
def create(body: Json) -> Reply:
    """Create a serial. A title is enough."""
    shown, headers = _one(titles.create(current_uow(), body))
    return shown, headers | {"Location": url_for(".get", serial_id=shown["id"])}


@route("GET", "/serials/<id:serial_id>", reply=SerialSchema)
def get(serial_id: int) -> Reply:
    """Read a serial."""
    return _one(current_uow().get(Serial, serial_id))


@route(
    "PATCH", "/serials/<id:serial_id>", body=SerialSchema(partial=("title",)), reply=SerialSchema
)
def update(body: Json, serial_id: int) -> Reply:
    """Change some fields of a serial. Null clears one."""
    return _one(titles.update(current_uow(), serial_id, expected_version(), body))


@route("DELETE", "/serials/<id:serial_id>", status=204)
def delete(serial_id: int) -> None:
    """Delete a serial that nothing depends on."""
    titles.delete(current_uow(), serial_id, expected_version())
