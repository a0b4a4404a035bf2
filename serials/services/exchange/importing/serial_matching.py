"""Find the stored serial that an incoming record is. Nothing is ever matched on similarity."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Final, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from serials.cataloguing import filing
from serials.cataloguing.identifiers import (
    ACNP,
    BID,
    ISSN,
    ORIGIN,
    SOURCE,
    UNNAMED_SYSTEMS,
    Identifier,
    as_source,
)
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import words
from serials.formats.records import FileEntry
from serials.messages import Message
from serials.services.exchange.importing.run_state import IdSet
from serials.services.titles.links.unresolved import ids_with_numbers, numbers_of
from serials.storage.bulk import batches
from serials.storage.catalogue import Serial

_MATCHED_KINDS: Final = (BID, ACNP, SOURCE, ISSN)
_QUALIFIERS: Final = ("responsibility", "other_title_information", "edition", "carrier")

MatchScore = Callable[[Serial], int]
"""How much of the entry's holdings a serial has already: 0 for none."""


class Match(NamedTuple):
    serial: Serial | None
    by_number: bool = False
    """Whether a number that only this record has made the match, so that its title may change."""
    caution: Message | None = None


class SerialMatcher:
    """The serials that a batch of records could be, fetched together and kept up to date."""

    def __init__(self, session: Session, entries: list[FileEntry], met: IdSet) -> None:
        self._by_identifier: dict[Identifier, dict[int, Serial]] = defaultdict(dict)
        self._by_title: dict[str, dict[int, Serial]] = defaultdict(dict)
        self._met = met
        self.serials: dict[int, Serial] = {}
        query = select(Serial)
        if any(entry.from_other_catalogue for entry in entries):
            query = query.options(undefer(Serial.unmapped_marc))
        records = {entry: entry.serial for entry in entries if entry.serial}
        numbers = {
            value for record in records.values() for value in record.values_of(*_MATCHED_KINDS)
        }
        numbers |= {each.value for record in records.values() for each in _if_merged(record)}
        for batch in batches(numbers | {entry.origin for entry in entries if entry.origin}):
            self.add(*session.scalars(query.where(Serial.id.in_(ids_with_numbers(batch)))))
        # A common title has many records, so they are fetched only for those who need them.
        keys = {
            filing.title_key(record.title_proper)
            for entry, record in records.items()
            if not (
                self._by_origin(entry)
                or any(
                    each.title_key == filing.title_key(record.title_proper)
                    for each in self._having(entry, BID, ACNP, SOURCE)
                )
            )
        }
        for batch in batches(keys):
            self.add(*session.scalars(query.where(Serial.title_key.in_(batch))))

    def add(self, *serials: Serial) -> None:
        for serial in serials:
            self.serials[serial.id] = self._by_title[serial.title_key][serial.id] = serial
            for found in numbers_of(serial):
                self._by_identifier[found][serial.id] = serial

    def match(self, entry: FileEntry, match_score: MatchScore) -> Match:
        record = entry.serial
        assert record
        if serial := self._by_origin(entry):
            return Match(serial, by_number=True)
        key = filing.title_key(record.title_proper)
        for kind in (BID, ACNP, SOURCE):
            if found := [
                each for each in self._having(entry, kind) if self._may_be(entry, each, kind, key)
            ]:
                return self._best(record, found, key, match_score)
        for number in _if_merged(record):
            for serial in self._open_to(entry, self._by_identifier.get(number, {})):
                return Match(serial)
        same_issn = self._having(entry, ISSN)
        agreeing = [
            serial
            for serial in same_issn
            if (not record.title or serial.title_key == key)
            and not self._numbers_differ(record, serial)
        ]
        if agreeing and (record.title or len(agreeing) == 1):
            return Match(
                max(
                    agreeing,
                    key=lambda serial: (has_all(serial.record, record), match_score(serial)),
                )
            )
        if not record.title:
            return Match(None)
        match = self._by_title_alone(entry, record.separated(), key, match_score)
        others = [serial for serial in same_issn if serial.title_key != key]
        if match.serial is None and others:
            return Match(None, caution=Message("issn-of-another-title", title=others[0].heading))
        return match

    def _by_origin(self, entry: FileEntry) -> Serial | None:
        found = self._by_identifier.get(Identifier(ORIGIN, entry.origin or ""), {})
        return max(found.values(), key=lambda serial: serial.origin == entry.origin, default=None)

    def _open_to(self, entry: FileEntry, found: dict[int, Serial]) -> list[Serial]:
        """Two records of one export of ours are two serials, however alike."""
        return [found[key] for key in sorted(found) if not (entry.origin and key in self._met)]

    def _having(self, entry: FileEntry, *kinds: str) -> list[Serial]:
        assert entry.serial
        found: dict[int, Serial] = {}
        for number in (each for each in entry.serial.identifiers if each.kind in kinds):
            found |= self._by_identifier.get(number, {})
        return self._open_to(entry, found)

    def _best(
        self, record: SerialRecord, found: list[Serial], key: str, match_score: MatchScore
    ) -> Match:
        if not record.title:
            found = (
                [serial for serial in found if serial.id in self._met]
                or list(filter(match_score, found))
                or found
            )
            if len(found) > 1:
                return Match(
                    None,
                    caution=Message(
                        "no-title/ambiguous-number", number=record.citation, count=len(found)
                    ),
                )
        return Match(
            max(found, key=lambda serial: (serial.title_key == key, match_score(serial))),
            by_number=True,
        )

    def _may_be(self, entry: FileEntry, serial: Serial, kind: str, key: str) -> bool:
        """Whether a shared number is to be believed.

        Local numbers get reused, and files repeat them.
        """
        record, stored = entry.serial, serial.record
        assert record
        if _differ(record.values_of(BID), stored.values_of(BID)):
            return False
        same_title = serial.title_key == key
        if kind != SOURCE or not record.title or (same_title and not entry.from_other_catalogue):
            return True
        if entry.from_other_catalogue and serial.id in self._met and not same_title:
            return False
        issns = record.values_of(ISSN), stored.values_of(ISSN)
        if all(issns):
            return not _differ(*issns)
        if entry.from_other_catalogue and _from_elsewhere(record.separated(), stored.separated()):
            return False
        if same_title:
            return True
        ours, theirs = (
            set(text.split()) - filing.CONNECTIVES - filing.GENERIC
            for text in (key, serial.title_key)
        )
        # Every catalogue has a record 20, so the titles must have most of their words in common.
        return 2 * len(ours & theirs) > max(len(ours), len(theirs))

    def _numbers_differ(self, record: SerialRecord, serial: Serial) -> bool:
        """Whether SBN, ACNP or some source system has the two as different records."""
        if any(
            _differ(record.values_of(kind), serial.record.values_of(kind)) for kind in (BID, ACNP)
        ):
            return True
        systems: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for side, each in enumerate((record, serial.record)):
            for value in each.values_of(SOURCE):
                systems[value.partition(":")[0]][side].append(value)
        # Numbers of an unnamed system can be compared only within one file.
        return any(
            _differ(*numbers)
            for system, numbers in systems.items()
            if system not in UNNAMED_SYSTEMS or serial.id in self._met
        )

    def _by_title_alone(
        self, entry: FileEntry, record: SerialRecord, key: str, match_score: MatchScore
    ) -> Match:
        namesakes = [
            serial
            for serial in self._open_to(entry, self._by_title.get(key, {}))
            if not (
                _disagree(record, serial.record.separated()) or self._numbers_differ(record, serial)
            )
        ]
        # A rerun finds the serial that it made before, however common the title.
        familiar = max(namesakes, key=match_score, default=None)
        if familiar and match_score(familiar):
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


def _if_merged(record: SerialRecord) -> list[Identifier]:
    """Return the numbers by which a record would be known if it had been merged into another."""
    return [as_source(each) for each in record.identifiers if each.kind in (BID, ACNP)]


def _differ(one: Iterable[str], other: Iterable[str]) -> bool:
    ones, others = set(one), set(other)
    return bool(ones and others and ones.isdisjoint(others))


def _from_elsewhere(one: SerialRecord, other: SerialRecord) -> bool:
    """Whether two records name different bodies or places, as namesakes do."""
    bodies = ([_spelt(each.responsibility)] if each.responsibility else [] for each in (one, other))
    return _differ(*bodies) or _differ(map(_spelt, one.places), map(_spelt, other.places))


def _disagree(one: SerialRecord, other: SerialRecord) -> bool:
    if one.nature not in ("S", other.nature):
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
