"""Routes for the links between serials, and for the history of a title that they add up to.

A link reads "source, code, target". The codes are those of SBN, Italy's national library network.
Code 4 is "continues", so when title A is renamed B, the link is "B 4 A". 1 is "is part of", 2 is
"supplement to", and `cataloguing.links.LinkCode` has the others.

A title's *family* is all the titles that it came from or turned into, by a change of name (a
continuation), by merging with another, by absorbing another, or by splitting.
"""

from functools import partial

from flask import url_for
from marshmallow import Schema, fields

from serials.api.field_types import Text, id_field, optional_text
from serials.api.headers import etag, expected_version
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.routing import Reply, Routes
from serials.api.schemas import Resource
from serials.cataloguing.identifiers import ACNP, BID, ISSN
from serials.cataloguing.links import label_key
from serials.cataloguing.record import SerialRecord
from serials.http.context import current_unit_of_work, language
from serials.messages import say
from serials.services.titles import links, title_family
from serials.storage.base import Json
from serials.storage.catalogue import Link, Serial

route = Routes("links", "Links between serials: source, code, target")


class LinkSchema(Resource):
    """A link between two titles. It is `resolved` if both have a record in this catalogue.

    A title with no record is named instead, by its title or an identifier: its ISSN, its BID (its
    number in SBN), or its number in ACNP, the national catalogue of periodicals.

    `label` is the code in words, with the serial in the URL as the subject. For "B 4 A" it is
    "continues" among the links of B, and "continued by" among those of A, where `reverse` is true.
    `sequence` is the source's number within the target, such as book 139 of a series.
    """

    id = fields.Integer(dump_only=True)
    code = Text(
        required=True, metadata={"description": "1, 2, 4, 41, 42, 43, 5 or 7", "example": "4"}
    )
    source_id = fields.Integer(dump_only=True, allow_none=True)
    source_title = fields.String(dump_only=True, allow_none=True)
    target_id = id_field(allow_none=True)
    target_title = optional_text("Instead of `target_id`, for a title that has no record yet")
    target_issn = optional_text()
    target_bid = optional_text()
    target_acnp = optional_text()
    reverse = fields.Boolean(
        metadata={"description": "Whether the serial in the address is the link's target"}
    )
    label = fields.String(dump_only=True)
    resolved = fields.Boolean(dump_only=True)
    note = optional_text()
    sequence = optional_text("For codes 1 and 2: 8.2, 116/117, 1 bis")
    version = fields.Integer(dump_only=True)


class RelativeSchema(Schema):
    """One title of a family, in brief."""

    id = fields.Integer()
    title = fields.String(attribute="heading")
    status = fields.String()
    first_year = fields.Integer(allow_none=True)
    last_year = fields.Integer(allow_none=True)


class FamilySchema(Schema):
    """All the titles that a serial came from or turned into, and the links between them."""

    serials = fields.List(
        fields.Nested(RelativeSchema), metadata={"description": "Earlier titles first"}
    )
    links = fields.List(fields.Nested(LinkSchema))


@route("GET", "/serials/<id:serial_id>/links", query=PageQuery, reply=page_of(LinkSchema))
def listing(query: Json, serial_id: int) -> Json:
    """List the links of a serial, in both directions."""
    page = links.listing(current_unit_of_work(), serial_id, pop_window(query))
    return page_json(page, partial(_link_json, seen_from=serial_id))


@route("POST", "/serials/<id:serial_id>/links", body=LinkSchema, reply=LinkSchema, status=201)
def create(body: Json, serial_id: int) -> Reply:
    """Link a serial to another, or to a title that has no record yet."""
    link = links.create(current_unit_of_work(), serial_id, links.LinkRequest(**body))
    location = url_for(".get", link_id=link.id)
    return _link_json(link, seen_from=serial_id), etag(link) | {"Location": location}


@route("GET", "/links/<id:link_id>", reply=LinkSchema)
def get(link_id: int) -> Reply:
    """Read a link."""
    link = current_unit_of_work().get(Link, link_id)
    return _link_json(link), etag(link)


@route("PATCH", "/links/<id:link_id>", body=LinkSchema(partial=True), reply=LinkSchema)
def update(body: Json, link_id: int) -> Reply:
    """Change the note or the sequence number of a link."""
    link = links.update(current_unit_of_work(), link_id, expected_version(), body)
    return _link_json(link), etag(link)


@route("DELETE", "/links/<id:link_id>", status=204)
def delete(link_id: int) -> None:
    """Delete a link."""
    links.delete(current_unit_of_work(), link_id, expected_version())


@route("GET", "/serials/<id:serial_id>/history", reply=FamilySchema)
def family(serial_id: int) -> Json:
    """Give the whole family of a title: continuations, mergers, absorptions and splits."""
    serial = current_unit_of_work().get(Serial, serial_id)
    relatives = title_family.family_of(current_unit_of_work(), [serial.id])
    return {
        "serials": relatives.in_order(),
        "links": [_link_json(link) for link in relatives.links],
    }


def _link_json(link: Link, seen_from: int | None = None) -> Json:
    """Return a link for `LinkSchema`.

    `seen_from` is the id of the serial in the URL, which decides `reverse` and `label`. Without it,
    the link is read from its source to its target.
    """
    source = _record_of_end(link.source, link)
    target = _record_of_end(link.target, link)
    # For "B continues A", it is reversed when it is seen from A.
    reverse = seen_from is not None and link.source_id != seen_from
    return link.snapshot() | {
        "id": link.id,
        "source_title": source.heading or None,
        "target_title": target.heading or None,
        "target_issn": target.first(ISSN),
        "target_bid": target.first(BID),
        "target_acnp": target.first(ACNP),
        "reverse": reverse,
        "label": say(label_key(link.code, forward=not reverse), language()),
        "resolved": link.named is None,  # `named` describes a title that has no record
        "version": link.version,
    }


def _record_of_end(end: Serial | None, link: Link) -> SerialRecord:
    """Return the record at one end of a link, or what the link says of a title that has none yet."""
    if end is not None:
        return end.record
    return SerialRecord.from_json(link.named or {})
