"""Routes for links, and for the family of a title."""

from flask import url_for
from marshmallow import Schema, fields

from serials.api.headers import etag, expected_version
from serials.api.routing import Reply, Routes
from serials.api.schemas import PageQuery, Resource, Text, optional_text, page_of, record_id, window
from serials.cataloguing.identifiers import ACNP, BID, ISSN
from serials.cataloguing.links import label_key
from serials.cataloguing.record import SerialRecord
from serials.http.context import current_uow, language
from serials.messages import say
from serials.services.titles import links, title_family
from serials.storage.base import Json
from serials.storage.catalogue import Link, Serial

route = Routes("links", "Links between serials: source, code, target")


class LinkSchema(Resource):
    id = fields.Integer(dump_only=True)
    code = Text(
        required=True, metadata={"description": "1, 2, 4, 41, 42, 43, 5 or 7", "example": "4"}
    )
    source_id = fields.Integer(dump_only=True, allow_none=True)
    source_title = fields.String(dump_only=True, allow_none=True)
    target_id = record_id(allow_none=True)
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
    id = fields.Integer()
    title = fields.String(attribute="heading")
    status = fields.String()
    first_year = fields.Integer(allow_none=True)
    last_year = fields.Integer(allow_none=True)


class FamilySchema(Schema):
    serials = fields.List(
        fields.Nested(RelativeSchema), metadata={"description": "Earlier titles first"}
    )
    links = fields.List(fields.Nested(LinkSchema))


def present(link: Link, seen_from: int | None = None) -> Json:
    named = SerialRecord.from_json(link.named or {})
    source, target = (end.record if end else named for end in (link.source, link.target))
    reverse = seen_from is not None and link.source_id != seen_from
    return (
        link.snapshot()
        | {f"target_{kind}": target.first(kind) for kind in (ISSN, BID, ACNP)}
        | {
            "id": link.id,
            "version": link.version,
            "source_title": source.heading or None,
            "target_title": target.heading or None,
            "reverse": reverse,
            "label": say(label_key(link.code, not reverse), language()),
            "resolved": link.named is None,
        }
    )


@route("GET", "/serials/<id:serial_id>/links", query=PageQuery, reply=page_of(LinkSchema))
def listing(query: Json, serial_id: int) -> Json:
    """List the links of a serial, in both directions."""
    page = links.listing(current_uow(), serial_id, window(query))
    return {"items": [present(link, serial_id) for link in page.items], "next": page.next}


@route("POST", "/serials/<id:serial_id>/links", body=LinkSchema, reply=LinkSchema, status=201)
def create(body: Json, serial_id: int) -> Reply:
    """Link a serial to another, or to a title that has no record yet."""
    link = links.create(current_uow(), serial_id, body)
    return present(link, serial_id), etag(link) | {"Location": url_for(".get", link_id=link.id)}


@route("GET", "/links/<id:link_id>", reply=LinkSchema)
def get(link_id: int) -> Reply:
    """Read a link."""
    link = current_uow().get(Link, link_id)
    return present(link), etag(link)


@route("PATCH", "/links/<id:link_id>", body=LinkSchema(partial=True), reply=LinkSchema)
def update(body: Json, link_id: int) -> Reply:
    """Change the note or the sequence number of a link."""
    link = links.update(current_uow(), link_id, expected_version(), body)
    return present(link), etag(link)


@route("DELETE", "/links/<id:link_id>", status=204)
def delete(link_id: int) -> None:
    """Delete a link."""
    links.delete(current_uow(), link_id, expected_version())


@route("GET", "/serials/<id:serial_id>/history", reply=FamilySchema)
def family(serial_id: int) -> Json:
    """Give the whole family of a title: continuations, mergers, absorptions and splits."""
    found = title_family.family_of(current_uow(), [current_uow().get(Serial, serial_id).id])
    return {"serials": found.in_order(), "links": list(map(present, found.links))}
