"""Links between serials."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, Final

from sqlalchemy import Select, and_, case, or_, select
from sqlalchemy.orm import selectinload

from serials.cataloguing import links as rules
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, Identifier
from serials.cataloguing.links import Citation, LinkCode
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import one_line
from serials.cataloguing.validation import salvage_record
from serials.errors import InvalidError
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork, check_version
from serials.services.titles.links.link_graph import LinkGraph
from serials.services.titles.links.unresolved import Candidates
from serials.storage.bulk import batches
from serials.storage.catalogue import Link, Serial

MAX_TEXT: Final = {"note": 1000, "sequence": 40}


def _with_ends() -> Select[Any]:
    return select(Link).options(selectinload(Link.source), selectinload(Link.target))


def listing(uow: UnitOfWork, serial_id: int, window: Window) -> Page[Link]:
    """List the links of a serial in both directions: by code, its own first, then by sequence."""
    serial = uow.get(Serial, serial_id)
    query = _with_ends().where(or_(Link.source_id == serial.id, Link.target_id == serial.id))
    incoming = case((Link.source_id == serial.id, 0), else_=1)
    return paging.fetch(
        uow.session, query, [Link.code, incoming, Link.sequence_key, Link.id], window
    )


def create(uow: UnitOfWork, serial_id: int, fields: Mapping[str, Any]) -> Link:
    """Link a serial to `target_id`, or to a title that is only named. `reverse` swaps the ends."""
    uow.actor.require_cataloguer()
    serial, code = uow.get(Serial, serial_id), rules.validate_link_code(fields["code"])
    other = _other_end(uow, serial, fields)
    source, target = (other, serial) if fields.get("reverse") else (serial, other)
    known = [end.id for end in (source, target) if isinstance(end, Serial)]
    return LinkGraph(uow, known).add(code, source, target, **validate_texts(code, fields))


def update(uow: UnitOfWork, link_id: int, version: int | None, fields: Mapping[str, Any]) -> Link:
    uow.actor.require_cataloguer()
    link = uow.get(Link, link_id)
    check_version(link, version)
    if any(
        fields.get(name, getattr(link, name)) != getattr(link, name)
        for name in ("code", "source_id", "target_id")
    ):
        raise InvalidError("link-ends-fixed")
    uow.update(link, **validate_texts(link.code, fields))
    return link


def delete(uow: UnitOfWork, link_id: int, version: int | None) -> None:
    uow.actor.require_cataloguer()
    link = uow.get(Link, link_id)
    check_version(link, version)
    uow.delete(link)


def validate_texts(code: LinkCode, fields: Mapping[str, Any]) -> dict[str, str | None]:
    texts = {name: one_line(fields[name] or "") or None for name in MAX_TEXT if name in fields}
    for name, text in texts.items():
        if len(text or "") > MAX_TEXT[name]:
            raise InvalidError("invalid-length", field=name, limit=MAX_TEXT[name])
    if texts.get("sequence") and not rules.KINDS[code].sequenced:
        raise InvalidError("link-sequence", link=code)
    return texts


def _other_end(uow: UnitOfWork, serial: Serial, fields: Mapping[str, Any]) -> Serial | SerialRecord:
    if (target_id := fields.get("target_id")) is not None:
        if (target := uow.session.get(Serial, target_id)) is None:
            raise InvalidError("unknown-serial", key=target_id)
        return target
    numbers = tuple(
        Identifier(kind, value)
        for kind in (ISSN, BID, ACNP)
        if (value := fields.get(f"target_{kind}"))
    )
    named, faults = salvage_record(
        SerialRecord(title=fields.get("target_title") or "", identifiers=numbers), uow.today.year
    )
    if faults:
        raise faults[0]
    if not named.stated():
        raise InvalidError("link-without-target")
    return Candidates(uow, [named]).find(named, other_than=serial) or named


def citations(uow: UnitOfWork, serial_ids: Collection[int]) -> dict[int, list[Citation]]:
    """Return the links of many serials, but for the members of a series that have their own record."""
    found: dict[int, list[Citation]] = defaultdict(list)
    for batch in batches(serial_ids, 5000):
        incoming = and_(
            Link.target_id.in_(batch), or_(Link.code != LinkCode.PART_OF, Link.source_id.is_(None))
        )
        query = _with_ends().where(or_(Link.source_id.in_(batch), incoming))
        wanted = set(batch)
        for link in uow.session.scalars(query.order_by(Link.code, Link.sequence_key, Link.id)):
            if link.source_id in wanted:
                found[link.source_id].append(cite(link, forward=True))
            if link.target_id in wanted and (
                link.code != LinkCode.PART_OF or link.source_id is None
            ):
                found[link.target_id].append(cite(link, forward=False))
    return found


def cite(link: Link, *, forward: bool) -> Citation:
    """Return a link as its source sees it, or as its target does."""
    other = link.target if forward else link.source
    record = other.record if other else SerialRecord.from_json(link.named or {})
    return Citation(
        link.code,
        forward,
        record.citation,
        (*record.identifiers, Identifier(ORIGIN, other.origin)) if other else record.identifiers,
        link.note,
        link.sequence,
        other.id if other else None,
        other.nature if other else None,
    )
