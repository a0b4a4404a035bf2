"""Routes that search, read and change the records of serials.

A record describes a title, and all libraries share it. What each library has of that title is a
holding (see `holdings`). The record's many fields are in `serial_schemas`.
"""

from flask import url_for

from serials.api.field_types import Text, choice_field
from serials.api.headers import etag, expected_version
from serials.api.paging import PageQuery, page_of, pop_window
from serials.api.routing import Reply, Routes
from serials.api.serial_schemas import SerialSchema, record_json
from serials.cataloguing.record import Nature, PublicationStatus
from serials.http.context import current_unit_of_work
from serials.services import titles
from serials.services.titles import links, search
from serials.storage.base import Json
from serials.storage.catalogue import Serial

route = Routes("serials", "The bibliographic records")


class SearchQuery(PageQuery):
    """What to search for. A serial must meet every criterion that is given.

    `issn` is a serial's international standard number. `bid` is its number in SBN, Italy's national
    library network, and `acnp` its number in the national catalogue of periodicals.
    """

    q = Text(metadata={"description": "Beginnings of title words, or an ISSN, BID or ACNP number"})
    issn = Text()
    bid = Text()
    acnp = Text()
    library = Text()  # the code of a library that holds it
    status = choice_field(PublicationStatus.choices())  # whether it is still published
    nature = choice_field(Nature.choices())  # S a periodical, C a series of books, M a single book


@route("GET", "/serials", query=SearchQuery, reply=page_of(SerialSchema))
def listing(query: Json) -> Json:
    """Search serials.

    Case, accents and a leading article do not count.
    """
    window = pop_window(query)
    page = search.search(current_unit_of_work(), search.Criteria(**query), window)
    return {"items": _serials_json(page.items), "next": page.next}


@route("POST", "/serials", body=SerialSchema, reply=SerialSchema, status=201)
def create(body: Json) -> Reply:
    """Create a serial. A title is enough."""
    serial = titles.create(current_unit_of_work(), body)
    return _serial_json(serial), etag(serial) | {"Location": url_for(".get", serial_id=serial.id)}


@route("GET", "/serials/<id:serial_id>", reply=SerialSchema)
def get(serial_id: int) -> Reply:
    """Read a serial."""
    serial = current_unit_of_work().get(Serial, serial_id)
    return _serial_json(serial), etag(serial)


# `partial` lets a PATCH leave out the title, which is the only required field.
@route(
    "PATCH", "/serials/<id:serial_id>", body=SerialSchema(partial=("title",)), reply=SerialSchema
)
def update(body: Json, serial_id: int) -> Reply:
    """Change some fields of a serial. Null clears one."""
    serial = titles.update(current_unit_of_work(), serial_id, expected_version(), body)
    return _serial_json(serial), etag(serial)


@route("DELETE", "/serials/<id:serial_id>", status=204)
def delete(serial_id: int) -> None:
    """Delete a serial that nothing depends on."""
    titles.delete(current_unit_of_work(), serial_id, expected_version())


def _serial_json(serial: Serial) -> Json:
    current_unit_of_work().flush()  # so that the query for its links sees what this request has changed
    (serial_json,) = _serials_json([serial])
    return serial_json


def _serials_json(serials: list[Serial]) -> list[Json]:
    """Return serials for `SerialSchema`, fetching the links of them all together."""
    # A record's description mentions the titles that it is linked to, as in "continues …".
    citations = links.citations(current_unit_of_work(), [serial.id for serial in serials])
    return [
        record_json(serial.record, citations[serial.id])
        | {"id": serial.id, "version": serial.version, "updated_at": serial.updated_at}
        for serial in serials
    ]
