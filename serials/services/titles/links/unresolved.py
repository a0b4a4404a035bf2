"""Resolve the links that name a title, once its record is there."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from sqlalchemy import CompoundSelect, or_, select

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, SOURCE, Identifier, is_origin
from serials.cataloguing.record import SerialRecord
from serials.errors import ConflictError, InvalidError
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles.links.link_graph import LinkGraph
from serials.storage.bulk import batches
from serials.storage.catalogue import Link, Serial, SerialIdentifier


class Candidates:
    """The serials that some named titles could be."""

    def __init__(self, uow: UnitOfWork, named: Iterable[SerialRecord]) -> None:
        named = list(named)
        numbers = {value for record in named for _, value in record.identifiers}
        keys = {
            filing.title_key(record.title)
            for record in named
            if record.title and not filing.is_generic(record.title)
        }
        self._by_key: dict[Identifier | str, set[Serial]] = defaultdict(set)
        conditions = [Serial.id.in_(ids_with_numbers(batch)) for batch in batches(numbers)]
        for condition in (*conditions, *map(Serial.title_key.in_, batches(keys))):
            for serial in uow.session.scalars(select(Serial).where(condition)):
                self._by_key[serial.title_key].add(serial)
                for found in numbers_of(serial):
                    self._by_key[found].add(serial)

    def find(self, named: SerialRecord, other_than: Serial | None = None) -> Serial | None:
        """Return the one serial that a name fits. If several do, the link is left to a person."""
        key = filing.title_key(named.title)
        kinds = {kind for kind, _ in named.identifiers}
        for kind in (ORIGIN, BID, ACNP, SOURCE, ISSN):
            if kind not in kinds:
                continue
            found = {
                serial
                for value in named.values_of(kind)
                for serial in self._by_key[Identifier(kind, value)]
            }
            if not found:
                continue
            found = {
                serial
                for serial in found - {other_than}
                if not _has_other_number(named, serial, (BID,))
            }
            if len(found) > 1 or (
                kind == SOURCE
                and named.title
                and not any(_resembles(key, serial) for serial in found)
            ):
                found = {serial for serial in found if serial.title_key == key}
            if len(found) == 1:
                return found.pop()
        if named.first(ORIGIN):  # one of ours, which a namesake is not
            return None
        namesakes = [
            serial
            for serial in self._by_key[key] - {other_than}
            if _answers_to_title(named, serial)
        ]
        return namesakes[0] if len(namesakes) == 1 else None


def ids_with_numbers(values: Collection[str]) -> CompoundSelect[Any]:
    """Select the ids of the serials that have any of these numbers or origins."""
    known = select(SerialIdentifier.serial_id).where(SerialIdentifier.value.in_(values))
    return known.union_all(select(Serial.id).where(Serial.origin.in_(values)))


def numbers_of(serial: Serial) -> tuple[Identifier, ...]:
    """Return a serial's identifiers, its origin, and the origins of the records merged into it."""
    origins = (serial.origin, *filter(is_origin, serial.record.values_of(SOURCE)))
    return *serial.record.identifiers, *(Identifier(ORIGIN, origin) for origin in origins)


def awaited_records(uow: UnitOfWork, records: Sequence[SerialRecord]) -> set[SerialRecord]:
    """Return the records that some link is waiting for, by a number or by title."""
    keys = {filing.title_key(record.title_proper) for record in records}
    numbers = {value for record in records for _, value in record.identifiers}
    query = select(Link.named_title, Link.named).where(
        Link.named_title.in_(keys) | Link.named_number.in_(numbers)
    )
    awaited: set[object] = set()
    for key, stored in uow.session.execute(query):
        named = SerialRecord.from_json(stored or {})
        awaited.update(named.identifiers or ([] if filing.is_generic(named.title) else [key]))
    return {
        record
        for record in records
        if not awaited.isdisjoint((*record.identifiers, filing.title_key(record.title_proper)))
    }


def is_named(serial: Serial, named: SerialRecord) -> bool:
    """Whether a name could stand for a serial, whatever other serials there are."""
    if not set(named.identifiers).isdisjoint(numbers_of(serial)):
        return True
    return (
        not named.first(ORIGIN)
        and serial.title_key == filing.title_key(named.title)
        and not _has_other_number(named, serial, (BID, ACNP, ISSN))
    )


def _resembles(key: str, serial: Serial) -> bool:
    """Whether a local number is to be believed: every catalogue has a record 20."""
    return not (set(key.split()) - filing.CONNECTIVES).isdisjoint(serial.title_key.split())


def _answers_to_title(named: SerialRecord, serial: Serial) -> bool:
    if (
        not named.title
        or filing.is_generic(named.title)
        or _has_other_number(named, serial, (BID, ACNP, ISSN))
    ):
        return False
    bodies = [record.separated().responsibility for record in (named, serial.record)]
    if all(bodies):
        return filing.title_key(bodies[0] or "") == filing.title_key(bodies[1] or "")
    return not filing.is_generic(named.separated().title)


def _has_other_number(named: SerialRecord, serial: Serial, kinds: Sequence[str]) -> bool:
    pairs = ((set(named.values_of(kind)), set(serial.record.values_of(kind))) for kind in kinds)
    return any(ones and others and ones.isdisjoint(others) for ones, others in pairs)


def resolve(uow: UnitOfWork, links: Sequence[Link]) -> None:
    """Resolve what can be. A link that would then break a rule stays as it is."""
    names = {link: SerialRecord.from_json(link.named) for link in links if link.named}
    if not names:
        return
    candidates = Candidates(uow, names.values())
    owners = uow.serials(link.source_id or link.target_id for link in names)
    found = {}
    for link, named in names.items():
        owner = owners[link.source_id or link.target_id or 0]
        if other := candidates.find(named, other_than=owner):
            found[link] = (owner, other) if link.source_id else (other, owner)
    graph = LinkGraph(uow, {end.id for ends in found.values() for end in ends})
    for link, ends in found.items():
        try:
            graph.repoint(link, *ends)
        except (InvalidError, ConflictError):
            continue


def resolve_after(uow: UnitOfWork, link_id: int, limit: int) -> int | None:
    """Resolve the next waiting links, and return the id of the last, or None if there are no more."""
    links = uow.session.scalars(
        select(Link)
        .where(Link.named_title.is_not(None), Link.id > link_id)
        .order_by(Link.id)
        .limit(limit)
    ).all()
    last_id = links[-1].id if links else None
    resolve(uow, links)
    return last_id


def resolve_for(uow: UnitOfWork, serial: Serial) -> None:
    """Resolve the links that were waiting for a serial that has just been saved."""
    uow.flush()
    numbers = [value for _, value in serial.record.identifiers]
    waiting = or_(
        Link.named_title == serial.title_key,
        Link.named_issn.in_(numbers),
        Link.named_number.in_(numbers),
    )
    for batch in batches(
        uow.session.scalars(select(Link).where(waiting).order_by(Link.id)).all(), 1000
    ):
        resolve(uow, batch)
