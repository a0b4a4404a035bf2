"""List, create, change and delete the links of a serial, as a cataloguer asks.

    links.create(uow, abitare.id, LinkRequest(code="4", target_id=casa_novita.id))

Code 4 means "continues", so that records "*Abitare* continues *Casa novità*", and nothing more. To
also mark the old title as ended, and divide the libraries' copies between the two titles, use
`services.title_changes`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Final

from sqlalchemy import case, or_

from serials.cataloguing.identifiers import ACNP, BID, ISSN, Identifier
from serials.cataloguing.links import KINDS, LinkCode, validate_link_code
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import one_line
from serials.cataloguing.validation import salvage_record
from serials.errors import InvalidError
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork, check_version
from serials.services.titles.links.candidates import Candidates
from serials.services.titles.links.link_graph import End, LinkGraph
from serials.storage.catalogue import Link, Serial
from serials.storage.graph import select_links_with_ends

MAX_LENGTH_BY_FIELD: Final = {"note": 1000, "sequence": 40}
"""The fields of a link that can be edited, with the greatest length of each."""
_FIXED_FIELDS: Final = ("code", "source_id", "target_id")


@dataclass(frozen=True, kw_only=True)
class LinkRequest:
    """A new link from some serial, as it was typed.

    The other end is `target_id`. If that title has no record, the other `target_…` fields give its
    title or its numbers instead.
    """

    code: str
    """The kind of link, as the value of a `LinkCode`."""
    target_id: int | None = None
    target_title: str | None = None
    target_issn: str | None = None
    target_bid: str | None = None
    """Its number in Italy's national library network."""
    target_acnp: str | None = None
    """Its number in ACNP, Italy's shared catalogue of periodicals."""
    reverse: bool = False
    """Whether the ends are swapped, so that the serial is the link's target."""
    note: str | None = None
    sequence: str | None = None
    """The source's number within the target, as for book 139 of a series."""


def listing(uow: UnitOfWork, serial_id: int, window: Window) -> Page[Link]:
    """Return a page of a serial's links: by code, outgoing before incoming, then by sequence."""
    serial = uow.get(Serial, serial_id)
    query = select_links_with_ends().where(
        or_(Link.source_id == serial.id, Link.target_id == serial.id)
    )
    outgoing_first = case((Link.source_id == serial.id, 0), else_=1)
    order = [Link.code, outgoing_first, Link.sequence_key, Link.id]
    return paging.fetch(uow.session, query, order, window)


def create(uow: UnitOfWork, serial_id: int, request: LinkRequest) -> Link:
    """Link a serial to another, or to a title that is only named."""
    uow.actor.require_cataloguer()
    serial = uow.get(Serial, serial_id)
    code = validate_link_code(request.code)
    other = _other_end(uow, serial, request)
    source, target = (other, serial) if request.reverse else (serial, other)
    graph = LinkGraph(uow, [end.id for end in (source, target) if isinstance(end, Serial)])
    texts = _validate_texts(code, {"note": request.note, "sequence": request.sequence})
    return graph.add(code, source, target, **texts)


def update(uow: UnitOfWork, link_id: int, version: int | None, fields: Mapping[str, Any]) -> Link:
    """Change a link's note or sequence. Its code and ends may be sent too, but only unchanged."""
    uow.actor.require_cataloguer()
    link = uow.get(Link, link_id)
    check_version(link, version)
    for name in _FIXED_FIELDS:
        if name in fields and fields[name] != getattr(link, name):
            raise InvalidError("link-ends-fixed")
    uow.update(link, **_validate_texts(link.code, fields))
    return link


def delete(uow: UnitOfWork, link_id: int, version: int | None) -> None:
    """Delete a link, provided that it is still at `version`."""
    uow.actor.require_cataloguer()
    link = uow.get(Link, link_id)
    check_version(link, version)
    uow.delete(link)


def _validate_texts(code: LinkCode, fields: Mapping[str, Any]) -> dict[str, str | None]:
    """Return whichever of the note and the sequence are among the fields, as they are stored."""
    texts = {}
    for name, limit in MAX_LENGTH_BY_FIELD.items():
        if name not in fields:
            continue
        text = one_line(fields[name] or "")
        if len(text) > limit:
            raise InvalidError("invalid-length", field=name, limit=limit)
        texts[name] = text or None
    if texts.get("sequence") and not KINDS[code].sequenced:
        raise InvalidError("link-sequence", link=code)
    return texts


def _other_end(uow: UnitOfWork, serial: Serial, request: LinkRequest) -> End:
    """Return the serial that the request means or, if none fits, the title and numbers it gives."""
    if request.target_id is not None:
        other = uow.session.get(Serial, request.target_id)
        if other is None:
            raise InvalidError("unknown-serial", key=request.target_id)
        return other
    named = _validate_named_title(request, uow.today.year)
    return Candidates(uow, [named]).find(named, other_than=serial) or named


def _validate_named_title(request: LinkRequest, this_year: int) -> SerialRecord:
    """Return the title and numbers that a request gives for the other end, or refuse them.

    Unlike a real record, this one needs no title if it has a number.
    """
    numbers = {ISSN: request.target_issn, BID: request.target_bid, ACNP: request.target_acnp}
    typed = SerialRecord(
        title=request.target_title or "",
        identifiers=tuple(Identifier(kind, value) for kind, value in numbers.items() if value),
    )
    named, faults = salvage_record(typed, this_year)  # its valid parts, and an error for the rest
    if faults:
        raise faults[0]
    if not named.stated():  # every field is empty
        raise InvalidError("link-without-target")
    return named
