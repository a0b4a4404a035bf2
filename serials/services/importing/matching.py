"""Find the stored serial that an incoming record is. Nothing is ever matched on similarity."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Final, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE, Identifier
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import words
from serials.messages import Message
from serials.storage.bulk import batches
from serials.storage.catalogue import Serial, SerialIdentifier

_MATCHED_KINDS: Final = (BID, ACNP, SOURCE, ISSN)
_QUALIFIERS: Final = ("responsibility", "other_title_information", "edition", "carrier")

Familiarity = Callable[[Serial], int]
"""How much of the entry's holdings a serial has already: 0 for none."""


class Match(NamedTuple):
    serial: Serial | None
    by_number: bool = False
    """Whether a number that only this record has made the match, so that its title may change."""
    caution: Message | None = None


class Matcher:
    """The serials that a batch of records could be, fetched together and kept up to date."""

    def __init__(self, session: Session, records: Iterable[SerialRecord]) -> None:
        self._by_identifier: dict[Identifier, dict[int, Serial]] = defaultdict(dict)
        self._by_title: dict[str, dict[int, Serial]] = defaultdict(dict)
        self.serials: dict[int, Serial] = {}
        records = list(records)
        numbers = {
            value
            for record in records
            for kind, value in record.identifiers
            if kind in _MATCHED_KINDS
        }
        for batch in batches(numbers):
            known = select(SerialIdentifier.serial_id).where(SerialIdentifier.value.in_(batch))
            self.add(*session.scalars(select(Serial).where(Serial.id.in_(known))))
        # A common title has many records, so they are fetched only for those who need them.
        unnumbered = (record for record in records if not self._by_own_number(record, lambda _: 0))
        for batch in batches({filing.title_key(record.title_proper) for record in unnumbered}):
            self.add(*session.scalars(select(Serial).where(Serial.title_key.in_(batch))))

    def add(self, *serials: Serial) -> None:
        for serial in serials:
            self.serials[serial.id] = self._by_title[serial.title_key][serial.id] = serial
            for found in serial.record.identifiers:
                self._by_identifier[found][serial.id] = serial

    def match(self, record: SerialRecord, familiarity: Familiarity) -> Match:
        if serial := self._by_own_number(record, familiarity):
            return Match(serial, by_number=True)
        key = filing.title_key(record.title_proper)
        same_issn = self._having(record, ISSN)
        agreeing = [
            serial
            for serial in same_issn
            if (not record.title or serial.title_key == key)
            and not _numbers_differ(record, serial.record)
        ]
        if agreeing and (record.title or len(agreeing) == 1):
            return Match(
                max(
                    agreeing,
                    key=lambda serial: (has_all(serial.record, record), familiarity(serial)),
                )
            )
        if not record.title:
            return Match(None)
        found = self._by_title_alone(record, key, familiarity)
        if found.serial is None and same_issn:
            return Match(None, caution=Message("issn-of-another-title", title=same_issn[0].heading))
        return found

    def _having(self, record: SerialRecord, kind: str) -> list[Serial]:
        found: dict[int, Serial] = {}
        for value in record.values_of(kind):
            found |= self._by_identifier.get(Identifier(kind, value), {})
        return [found[key] for key in sorted(found)]

    def _by_own_number(self, record: SerialRecord, familiarity: Familiarity) -> Serial | None:
        key = filing.title_key(record.title_proper)
        for kind in (BID, ACNP, SOURCE):
            found = [
                serial
                for serial in self._having(record, kind)
                if _may_be(record, serial, kind, key)
            ]
            if found:
                return max(found, key=lambda serial: (serial.title_key == key, familiarity(serial)))
        return None

    def _by_title_alone(self, record: SerialRecord, key: str, familiarity: Familiarity) -> Match:
        record = record.separated()
        namesakes = [
            serial
            for _, serial in sorted(self._by_title.get(key, {}).items())
            if not _disagree(record, serial.record.separated())
        ]
        # A rerun finds the serial that it made before, however common the title.
        familiar = max(namesakes, key=familiarity, default=None)
        if familiar and familiarity(familiar):
            return Match(familiar)
        if filing.is_generic(record.title_proper):
            namesakes = [
                serial
                for serial in namesakes
                if record.responsibility and serial.record.separated().responsibility
            ]
        if len(namesakes) > 1:
            return Match(None, caution=Message("ambiguous-title", count=len(namesakes)))
        return Match(namesakes[0] if namesakes else None)


def _may_be(record: SerialRecord, serial: Serial, kind: str, key: str) -> bool:
    """Whether a shared number is to be believed.

    Local numbers get reused, and files repeat them.
    """
    stored = serial.record
    if _differ(record.values_of(BID), stored.values_of(BID)):
        return False
    if kind != SOURCE or not record.title or serial.title_key == key:
        return True
    issns = record.values_of(ISSN), stored.values_of(ISSN)
    if all(issns):
        return not _differ(*issns)
    shared = set(key.split()) & set(serial.title_key.split())
    return bool(shared - filing.CONNECTIVES - filing.GENERIC)


def _differ(one: Iterable[str], other: Iterable[str]) -> bool:
    ones, others = set(one), set(other)
    return bool(ones and others and ones.isdisjoint(others))


def _numbers_differ(one: SerialRecord, other: SerialRecord) -> bool:
    """Whether SBN, ACNP or some source system has the two as different records."""
    if any(_differ(one.values_of(kind), other.values_of(kind)) for kind in (BID, ACNP)):
        return True
    systems: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, record in enumerate((one, other)):
        for value in record.values_of(SOURCE):
            systems[value.partition(":")[0]][side].append(value)
    return any(_differ(*numbers) for numbers in systems.values())


def _disagree(one: SerialRecord, other: SerialRecord) -> bool:
    if one.nature not in ("S", other.nature) or _numbers_differ(one, other):
        return True
    if _differ(one.values_of(ISSN), other.values_of(ISSN)) or _differ(
        map(_spelt, one.places), map(_spelt, other.places)
    ):
        return True
    if one.first_year and other.first_year and one.first_year != other.first_year:
        return True
    texts = ((getattr(one, name), getattr(other, name)) for name in _QUALIFIERS)
    return any(a and b and _spelt(a) != _spelt(b) for a, b in texts)


def _spelt(text: str) -> str:
    return " ".join(words(text))


def has_all(stored: SerialRecord, incoming: SerialRecord) -> bool:
    """Whether a stored record already says everything that an incoming one does."""
    return all(
        set(value) <= set(getattr(stored, name))
        if isinstance(value, tuple)
        else getattr(stored, name) == value
        for name, value in incoming.stated().items()
    )
