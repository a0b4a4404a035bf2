"""Resolve the links that name a title, once its record is there."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from sqlalchemy import or_, select

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE, Identifier
from serials.cataloguing.record import SerialRecord
from serials.errors import ConflictError, InvalidError
from serials.services.links.network import Network
from serials.services.work import Work
from serials.storage.bulk import batches
from serials.storage.catalogue import Link, Serial, SerialIdentifier


class Candidates:
    """The serials that some named titles could be."""

    def __init__(self, work: Work, named: Iterable[SerialRecord]) -> None:
        named = list(named)
        numbers = {value for record in named for _, value in record.identifiers}
        keys = {
            filing.title_key(record.title)
            for record in named
            if record.title and not filing.is_generic(record.title)
        }
        numbered = select(SerialIdentifier.serial_id).where(SerialIdentifier.value.in_(numbers))
        self._by_key: dict[Identifier | str, set[Serial]] = defaultdict(set)
        for condition in (Serial.id.in_(numbered), Serial.title_key.in_(keys)):
            for serial in work.session.scalars(select(Serial).where(condition)):
                self._by_key[serial.title_key].add(serial)
                for found in serial.record.identifiers:
                    self._by_key[found].add(serial)

    def find(self, named: SerialRecord, other_than: Serial) -> Serial | None:
        """Return the one serial that a name fits. If several do, the link is left to a person."""
        key = filing.title_key(named.title)
        for kind in (BID, ACNP, SOURCE, ISSN):
            found = {
                serial
                for value in named.values_of(kind)
                for serial in self._by_key[Identifier(kind, value)]
            }
            found = {
                serial
                for serial in found - {other_than}
                if not _has_other_number(named, serial, (BID,))
            }
            if len(found) > 1:
                found = {serial for serial in found if serial.title_key == key}
            if len(found) == 1:
                return found.pop()
        namesakes = [
            serial
            for serial in self._by_key[key] - {other_than}
            if _answers_to_title(named, serial)
        ]
        return namesakes[0] if len(namesakes) == 1 else None


def is_named(serial: Serial, named: SerialRecord) -> bool:
    """Whether a name could stand for a serial, whatever other serials there are."""
    if not set(named.identifiers).isdisjoint(serial.record.identifiers):
        return True
    return serial.title_key == filing.title_key(named.title) and not _has_other_number(
        named, serial, (BID, ACNP, ISSN)
    )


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


def resolve(work: Work, links: Sequence[Link]) -> None:
    """Resolve what can be. A link that would then break a rule stays as it is."""
    names = {link: SerialRecord.from_json(link.named) for link in links if link.named}
    if not names:
        return
    candidates = Candidates(work, names.values())
    owners = work.serials(link.source_id or link.target_id for link in names)
    found = {}
    for link, named in names.items():
        owner = owners[link.source_id or link.target_id or 0]
        if other := candidates.find(named, other_than=owner):
            found[link] = (owner, other) if link.source_id else (other, owner)
    network = Network(work, {end.id for ends in found.values() for end in ends})
    for link, ends in found.items():
        try:
            network.repoint(link, *ends)
        except (InvalidError, ConflictError):
            continue


def resolve_for(work: Work, serial: Serial) -> None:
    """Resolve the links that were waiting for a serial that has just been saved."""
    work.flush()
    numbers = [value for _, value in serial.record.identifiers]
    waiting = or_(
        Link.named_title == serial.title_key,
        Link.named_issn.in_(numbers),
        Link.named_number.in_(numbers),
    )
    for batch in batches(
        work.session.scalars(select(Link).where(waiting).order_by(Link.id)).all(), 1000
    ):
        resolve(work, batch)
