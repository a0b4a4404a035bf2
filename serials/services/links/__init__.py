"""Links between serials."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, Final

from sqlalchemy import Select, and_, case, or_, select
from sqlalchemy.orm import selectinload

from serials.cataloguing import links as rules
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, Identifier
from serials.cataloguing.links import Citation
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import one_line
from serials.cataloguing.validation import salvaged
from serials.errors import InvalidError
from serials.services import paging
from serials.services.links.awaited import Candidates
from serials.services.links.network import Network
from serials.services.paging import Page, Window
from serials.services.work import Work, check_version
from serials.storage.bulk import batches
from serials.storage.catalogue import Link, Serial

MAX_TEXT: Final = {"note": 1000, "sequence": 40}


def _with_ends() -> Select[Any]:
    return select(Link).options(selectinload(Link.source), selectinload(Link.target))


def listing(work: Work, serial_id: int, window: Window) -> Page[Link]:
    """List the links of a serial in both directions: by code, its own first, then by sequence."""
    serial = work.get(Serial, serial_id)
    query = _with_ends().where(or_(Link.source_id == serial.id, Link.target_id == serial.id))
    incoming = case((Link.source_id == serial.id, 0), else_=1)
    return paging.fetch(
        work.session, query, [Link.code, incoming, Link.sequence_key, Link.id], window
    )


def create(work: Work, serial_id: int, fields: Mapping[str, Any]) -> Link:
    """Link a serial to `target_id`, or to a title that is only named. `reverse` swaps the ends."""
    work.actor.require_cataloguer()
    serial, code = work.get(Serial, serial_id), rules.checked_code(fields["code"])
    other = _other_end(work, serial, fields)
    source, target = (other, serial) if fields.get("reverse") else (serial, other)
    known = [end.id for end in (source, target) if isinstance(end, Serial)]
    return Network(work, known).add(code, source, target, **checked_texts(code, fields))


def update(work: Work, link_id: int, version: int | None, fields: Mapping[str, Any]) -> Link:
    work.actor.require_cataloguer()
    link = work.get(Link, link_id)
    check_version(link, version)
    if any(
        fields.get(name, getattr(link, name)) != getattr(link, name)
        for name in ("code", "source_id", "target_id")
    ):
        raise InvalidError("link-ends-fixed")
    work.update(link, **checked_texts(link.code, fields))
    return link


def delete(work: Work, link_id: int, version: int | None) -> None:
    work.actor.require_cataloguer()
    link = work.get(Link, link_id)
    check_version(link, version)
    work.delete(link)


def checked_texts(code: str, fields: Mapping[str, Any]) -> dict[str, str | None]:
    texts = {name: one_line(fields[name] or "") or None for name in MAX_TEXT if name in fields}
    for name, text in texts.items():
        if len(text or "") > MAX_TEXT[name]:
            raise InvalidError("invalid-length", field=name, limit=MAX_TEXT[name])
    if texts.get("sequence") and not rules.KINDS[code].sequenced:
        raise InvalidError("link-sequence", link=code)
    return texts


def _other_end(work: Work, serial: Serial, fields: Mapping[str, Any]) -> Serial | SerialRecord:
    if (target_id := fields.get("target_id")) is not None:
        if (target := work.session.get(Serial, target_id)) is None:
            raise InvalidError("unknown-serial", key=target_id)
        return target
    numbers = tuple(
        Identifier(kind, value)
        for kind in (ISSN, BID, ACNP)
        if (value := fields.get(f"target_{kind}"))
    )
    named, faults = salvaged(
        SerialRecord(title=fields.get("target_title") or "", identifiers=numbers), work.today.year
    )
    if faults:
        raise faults[0]
    if not named.stated():
        raise InvalidError("link-without-target")
    return Candidates(work, [named]).find(named, other_than=serial) or named


def citations(work: Work, serial_ids: Collection[int]) -> dict[int, list[Citation]]:
    """Return the links of many serials, but for the members of a series that have their own record."""
    found: dict[int, list[Citation]] = defaultdict(list)
    for batch in batches(serial_ids, 5000):
        incoming = and_(Link.target_id.in_(batch), or_(Link.code != "1", Link.source_id.is_(None)))
        query = _with_ends().where(or_(Link.source_id.in_(batch), incoming))
        wanted = set(batch)
        for link in work.session.scalars(query.order_by(Link.code, Link.sequence_key, Link.id)):
            if link.source_id in wanted:
                found[link.source_id].append(cite(link, forward=True))
            if link.target_id in wanted and (link.code != "1" or link.source_id is None):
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
