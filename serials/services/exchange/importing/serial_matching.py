"""Find the stored serial (periodical) that an incoming record describes.

A wrong match mixes up the libraries' copies of two serials, which is worse than a duplicate that a
person can merge later. So a similar title is never enough. The rules are our own, and the first that
applies decides:

1. Origin: a random name that this service gives each serial, and writes into its own exports.
2. Record number: the BID (its number in SBN, the national library network), its number in ACNP
   (the national catalogue of periodicals), or its "source" number in some other system.
3. The BID or ACNP number of a record that was since merged into another.
4. ISSN (the international number of a serial), if the titles agree too. Files often have the ISSN
   of a title's earlier name.
5. Title, if nothing else disagrees. Case, accents and a leading article do not count.

    Stored                   Incoming                  Result
    Abitare, BID CFI0388383  Casa, BID CFI0388383      match, by rule 2
    Il Mulino, 0027-3120     MULINO, 0027-3120         match, by rule 4
    Il Mulino, 0027-3120     Il ponte, 0027-3120       new serial, with a warning
    Il Mulino, 0027-3120     il mulino                 match, by rule 5
    Il Ponte, Firenze        Il Ponte, Rimini          new serial
    Bollettino               Bollettino                new serial: "Bulletin" is too generic

Different BIDs keep two records apart under rules 2, 4 and 5, and different ACNP numbers under rules
4 and 5. A generic title does match a serial that an earlier import of the same entry made, so that
importing a file twice creates nothing.

An entry is one row or record of the file. It is `from_other_catalogue` if the file is in one of the
libraries' exchange formats, MARC or KBART, and not a spreadsheet.
"""

from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Final, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, SOURCE, Identifier, as_source
from serials.cataloguing.record import SerialRecord
from serials.formats.records import FileEntry
from serials.messages import Message
from serials.services.exchange.importing.record_comparison import (
    bodies_or_places_differ,
    descriptions_differ,
    identifiers_differ,
    includes,
    record_numbers_differ,
    share_most_words,
)
from serials.services.exchange.importing.run_state import IdSet
from serials.services.titles.links.candidates import ids_with_numbers, numbers_of
from serials.storage.bulk import batches
from serials.storage.catalogue import Serial

_RECORD_NUMBERS: Final = (BID, ACNP, SOURCE)
"""The kinds of identifier that name one record in one catalogue, the most trusted first."""

MatchScore = Callable[[Serial], int]
"""Counts the signs that a stored serial came from an earlier import of the entry, or gives 0.

One sign is that its record says all that the entry does, and another that it has the entry's copy.
The score chooses among several candidates. Under rule 5 it also lets a generic title match.
"""


class Match(NamedTuple):
    """The result of looking for an entry's serial."""

    serial: Serial | None
    by_number: bool = False
    """Whether rule 1 or 2 made the match. Only then may the entry correct the serial's title."""
    caution: Message | None = None
    """Why there is no match although a serial came close, for the report."""


class SerialMatcher:
    """Matches the entries of one batch, against candidates that it loads for all of them at once."""

    def __init__(self, session: Session, entries: list[FileEntry], seen: IdSet) -> None:
        """`seen` has the ids of the serials that earlier entries of the same file were saved to."""
        self._index = _SerialIndex(seen)
        query = select(Serial)
        if any(entry.from_other_catalogue for entry in entries):
            # These entries will be compared with the stored MARC fields that have no column of
            # their own. Load those now, rather than with one query for each serial.
            query = query.options(undefer(Serial.unmapped_marc))
        for numbers in batches(_numbers_to_look_up(entries)):
            for serial in session.scalars(query.where(Serial.id.in_(ids_with_numbers(numbers)))):
                self.add(serial)
        for title_keys in batches(self._titles_to_look_up(entries)):
            for serial in session.scalars(query.where(Serial.title_key.in_(title_keys))):
                self.add(serial)

    @property
    def loaded_ids(self) -> Collection[int]:
        """The ids of all the serials that an entry of this batch could match."""
        return self._index.ids

    def add(self, serial: Serial) -> None:
        """Let later entries find a serial, by the title and the numbers that it has now."""
        self._index.add(serial)

    def match(self, entry: FileEntry, score: MatchScore) -> Match:
        """Apply the rules of this module to one entry."""
        return _Search(self._index, entry, score).run()

    def _titles_to_look_up(self, entries: list[FileEntry]) -> set[str]:
        """Return the title keys of the entries that their numbers have not already settled.

        A title key is a title without case, accents or leading article. One such as "bollettino"
        has thousands of records, so these are loaded only if they are needed.
        """
        title_keys = set()
        for entry in entries:
            assert entry.serial
            if self._index.with_origin(entry.origin):
                continue
            title_key = filing.title_key(entry.serial.title_proper)
            same_number = self._index.sharing_identifier(entry, *_RECORD_NUMBERS)
            # A number alone settles nothing, since rule 2 may yet distrust it.
            if not any(serial.title_key == title_key for serial in same_number):
                title_keys.add(title_key)
        return title_keys


def _numbers_to_look_up(entries: list[FileEntry]) -> set[str]:
    numbers = set()
    for entry in entries:
        assert entry.serial
        numbers.update(entry.serial.values_of(*_RECORD_NUMBERS, ISSN))
        numbers.update(number.value for number in _numbers_after_merge(entry.serial))
        if entry.origin:
            numbers.add(entry.origin)
    return numbers


def _numbers_after_merge(record: SerialRecord) -> list[Identifier]:
    """Return a record's BID and ACNP numbers as they would be stored after a merge.

    A serial that absorbs its duplicate keeps the duplicate's BID `CFI0388383` as the source number
    `bid:CFI0388383`.
    """
    return [as_source(number) for number in record.identifiers if number.kind in (BID, ACNP)]


class _SerialIndex:
    """The loaded serials, by identifier and by title. Look-ups return the oldest serial first."""

    def __init__(self, seen: IdSet) -> None:
        self.seen = seen
        self.ids: set[int] = set()
        self._by_identifier: dict[Identifier, dict[int, Serial]] = defaultdict(dict)
        self._by_title: dict[str, dict[int, Serial]] = defaultdict(dict)

    def add(self, serial: Serial) -> None:
        """Index a serial. One that was changed is added again, under its new keys too."""
        self.ids.add(serial.id)
        self._by_title[serial.title_key][serial.id] = serial
        for identifier in numbers_of(serial):
            self._by_identifier[identifier][serial.id] = serial

    def with_origin(self, origin: str | None) -> Serial | None:
        """Return the serial that has an origin, or else one that took it over in a merge."""
        if not origin:
            return None
        serials = self._by_identifier.get(Identifier(ORIGIN, origin), {}).values()
        # True sorts above False, so the serial whose own origin it is wins.
        return max(serials, key=lambda serial: serial.origin == origin, default=None)

    def with_identifier(self, entry: FileEntry, identifier: Identifier) -> list[Serial]:
        """Return the serials that have an identifier, and that the entry may match."""
        return self._available_to(entry, self._by_identifier.get(identifier, {}))

    def with_title(self, entry: FileEntry, title_key: str) -> list[Serial]:
        """Return the serials that have a title, and that the entry may match."""
        return self._available_to(entry, self._by_title.get(title_key, {}))

    def sharing_identifier(self, entry: FileEntry, *kinds: str) -> list[Serial]:
        """Return the serials that have one of the entry's identifiers of some kinds."""
        assert entry.serial
        serials: dict[int, Serial] = {}
        for identifier in entry.serial.identifiers:
            if identifier.kind in kinds:
                serials |= self._by_identifier.get(identifier, {})
        return self._available_to(entry, serials)

    def _available_to(self, entry: FileEntry, serials: dict[int, Serial]) -> list[Serial]:
        ids = sorted(serials)
        if entry.origin:
            # Two records of one export of ours are two serials, however alike they are.
            ids = [serial_id for serial_id in ids if serial_id not in self.seen]
        return [serials[serial_id] for serial_id in ids]


class _Search:
    """The search for one entry's serial. Each rule returns None to leave it to the next."""

    def __init__(self, index: _SerialIndex, entry: FileEntry, score: MatchScore) -> None:
        assert entry.serial
        self._index = index
        self._entry = entry
        self._record = entry.serial
        self._title_key = filing.title_key(entry.serial.title_proper)
        self._score = score

    def run(self) -> Match:
        """Try the rules in the order that the module's docstring gives."""
        return (
            self._by_origin()
            or self._by_record_number()
            or self._by_merged_number()
            or self._by_issn()
            or self._by_title()
            or self._no_match()
        )

    def _by_origin(self) -> Match | None:
        """Apply rule 1."""
        serial = self._index.with_origin(self._entry.origin)
        if serial is None:
            return None
        return Match(serial, by_number=True)

    def _by_record_number(self) -> Match | None:
        """Apply rule 2, with the most trusted kind of number that finds anything."""
        for kind in _RECORD_NUMBERS:
            same_number = self._index.sharing_identifier(self._entry, kind)
            candidates = [serial for serial in same_number if self._trusts_number(serial, kind)]
            if not candidates:
                continue
            if not self._record.title:
                return self._choose_without_title(candidates)
            # Prefer the same title, and then the higher score. In a tie, the oldest serial wins.
            best = max(
                candidates, key=lambda serial: (self._same_title(serial), self._score(serial))
            )
            return Match(best, by_number=True)
        return None

    def _trusts_number(self, serial: Serial, kind: str) -> bool:
        """Whether sharing a record number of this kind is enough to match a serial."""
        if identifiers_differ(self._record, serial.record, BID):
            return False  # SBN has them as two records, whatever other number they share
        if kind == SOURCE and self._record.title:
            return self._confirms_source_number(serial)
        return True  # a national number, or an entry with no title to check its number against

    def _confirms_source_number(self, serial: Serial) -> bool:
        """Whether something besides a shared source number shows that a serial is the entry's.

        The number alone is too weak, since two unrelated catalogues may both have a record 20.
        """
        same_title = self._same_title(serial)
        from_other_catalogue = self._entry.from_other_catalogue
        if same_title and not from_other_catalogue:
            return True  # a spreadsheet row is believed on its title, and may correct the rest
        if from_other_catalogue and not same_title and self._in_this_file(serial):
            return False  # the file gives one number to two titles
        if self._record.values_of(ISSN) and serial.record.values_of(ISSN):
            # Both have ISSNs, which tell more than titles do.
            return not identifiers_differ(self._record, serial.record, ISSN)
        if from_other_catalogue and bodies_or_places_differ(self._record, serial.record):
            return False  # such as "Il Ponte" of Firenze and "Il Ponte" of Rimini
        # A title may have been corrected: `Diritto civile` to `Rivista di diritto civile`.
        return same_title or share_most_words(self._title_key, serial.title_key)

    def _choose_without_title(self, candidates: list[Serial]) -> Match:
        """Choose for an entry that has a number and no title, such as MARC's record of one copy.

        If several serials have that number, keep those that this file has brought or, if there are
        none, those that already have the copy. If several are still left, do not guess.
        """
        in_this_file = [serial for serial in candidates if self._in_this_file(serial)]
        if in_this_file:
            candidates = in_this_file
        elif with_signs_of_entry := [serial for serial in candidates if self._score(serial)]:
            candidates = with_signs_of_entry
        if len(candidates) == 1:
            return Match(candidates[0], by_number=True)
        caution = Message(
            "no-title/ambiguous-number", number=self._record.citation, count=len(candidates)
        )
        return Match(None, caution=caution)

    def _by_merged_number(self) -> Match | None:
        """Apply rule 3. It is not `by_number`: a duplicate must not rename the serial that stayed."""
        for number in _numbers_after_merge(self._record):
            candidates = self._index.with_identifier(self._entry, number)
            if candidates:
                return Match(candidates[0])
        return None

    def _by_issn(self) -> Match | None:
        """Apply rule 4. An entry without a title is matched by its ISSN alone."""
        candidates = self._index.sharing_identifier(self._entry, ISSN)
        if self._record.title:
            candidates = [serial for serial in candidates if self._same_title(serial)]
        candidates = [serial for serial in candidates if not self._record_numbers_differ(serial)]
        if not candidates:
            return None
        if len(candidates) > 1 and not self._record.title:
            return None  # an earlier and a later title may share the ISSN, and nothing says which
        # Prefer a serial whose record already says everything that the entry does.
        best = max(
            candidates,
            key=lambda serial: (includes(serial.record, self._record), self._score(serial)),
        )
        return Match(best)

    def _by_title(self) -> Match | None:
        """Apply rule 5."""
        if not self._record.title:
            return None
        # `separated` moves a subtitle or an issuing body that was typed in the title to its own field.
        record = self._record.separated()
        candidates = self._same_title_without_conflict(record)
        if not candidates:
            return None
        # A second import of a file must find the serial that the first made, however common the
        # title. A score above 0 is the sign of that.
        best = max(candidates, key=self._score)
        if self._score(best) > 0:
            return Match(best)
        if filing.is_generic(record.title_proper):
            # A title such as "Annali" (annals) is identified only by its `responsibility`, the body
            # that issues it: "Annali / Istituto Cervi".
            if not record.responsibility:
                return None
            # Other bodies were ruled out above, so a candidate that names a body names this one.
            candidates = [
                serial for serial in candidates if serial.record.separated().responsibility
            ]
        if len(candidates) > 1:  # do not guess: the entry gets a new serial, and a warning
            ambiguous = Message("ambiguous-title", count=len(candidates))
            return Match(None, caution=self._issn_caution() or ambiguous)
        return Match(candidates[0]) if candidates else None

    def _same_title_without_conflict(self, record: SerialRecord) -> list[Serial]:
        return [
            serial
            for serial in self._index.with_title(self._entry, self._title_key)
            if not descriptions_differ(record, serial.record)
            and not self._record_numbers_differ(serial)
        ]

    def _no_match(self) -> Match:
        return Match(None, caution=self._issn_caution())

    def _issn_caution(self) -> Message | None:
        """Return a warning if a serial with another title has the entry's ISSN."""
        if not self._record.title:
            return None
        for serial in self._index.sharing_identifier(self._entry, ISSN):
            if not self._same_title(serial):
                return Message("issn-of-another-title", title=serial.heading)
        return None

    def _same_title(self, serial: Serial) -> bool:
        return serial.title_key == self._title_key

    def _in_this_file(self, serial: Serial) -> bool:
        return serial.id in self._index.seen

    def _record_numbers_differ(self, serial: Serial) -> bool:
        # Numbers from an unnamed system can be compared only if both came in one file.
        same_file = self._in_this_file(serial)
        return record_numbers_differ(self._record, serial.record, same_file=same_file)
