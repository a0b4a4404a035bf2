"""Find the stored serial (periodical) that an incoming record describes.

`cataloguing.identity` says whether two records are one serial. This module fetches the candidates
for it, and chooses if it accepts several:

1. The serial with the entry's origin: a random name that this service writes into its own exports.
2. Of the serials that share a number with the entry, the one with the surest reason.
3. The only serial that is the same by its title, or that may be and has the entry's very copy.

Importing a file twice must create nothing. So an entry that says only `Bollettino`, which is too
generic to match anything, does match the serial that an earlier import of that entry made.

An entry is one row or record of the file. It is `from_other_catalogue` if the file is in one of the
libraries' exchange formats, MARC or KBART, and not a spreadsheet.
"""

from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Final, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from serials.cataloguing import filing, identity
from serials.cataloguing.identifiers import ACNP, BID, ISSN, ORIGIN, SOURCE, Identifier
from serials.cataloguing.identity import Reason
from serials.formats.records import FileEntry
from serials.messages import Message
from serials.services.exchange.importing.run_state import IdSet
from serials.services.titles.links.candidates import ids_with_numbers, numbers_of
from serials.storage.bulk import batches
from serials.storage.catalogue import Serial

_RECORD_NUMBERS: Final = (BID, ACNP, SOURCE)
"""The kinds of identifier that name one record in one catalogue."""

MatchScore = Callable[[Serial], int]
"""Counts the signs that a stored serial came from an earlier import of the entry, or gives 0.

One sign is that its record says all that the entry does, and another that it has the entry's copy.
The score chooses among several candidates. It also lets a generic title match.

A spreadsheet's row with a copy scores 1 if the library has a copy at that shelfmark, or both lack
one, and 2 if the statement is the same too.
"""


class Match(NamedTuple):
    """The result of looking for an entry's serial."""

    serial: Serial | None
    by_number: bool = False
    """Whether a record number backs the match. Only then may the entry correct the title."""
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
            same_number = self._index.sharing_number(entry, *_RECORD_NUMBERS)
            # A number alone settles nothing, since it may fit by chance.
            if not any(serial.title_key == title_key for serial in same_number):
                title_keys.add(title_key)
        return title_keys


def _numbers_to_look_up(entries: list[FileEntry]) -> set[str]:
    numbers: set[str] = set()
    for entry in entries:
        assert entry.serial
        numbers.update(number.value for number in identity.numbers_to_look_up(entry.serial))
        if entry.origin:
            numbers.add(entry.origin)
    return numbers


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

    def with_title(self, entry: FileEntry, title_key: str) -> list[Serial]:
        """Return the serials that have a title, and that the entry may match."""
        return self._available_to(entry, self._by_title.get(title_key, {}))

    def sharing_number(self, entry: FileEntry, *kinds: str) -> list[Serial]:
        """Return the serials that have one of the entry's numbers of some kinds."""
        assert entry.serial
        serials: dict[int, Serial] = {}
        for identifier in identity.numbers_to_look_up(entry.serial):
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
    """The search for one entry's serial. Each step returns None to leave it to the next."""

    def __init__(self, index: _SerialIndex, entry: FileEntry, score: MatchScore) -> None:
        assert entry.serial
        self._index = index
        self._entry = entry
        self._record = entry.serial
        self._title_key = filing.title_key(entry.serial.title_proper)
        self._score = score

    def run(self) -> Match:
        """Take the steps in the order that the module's docstring gives."""
        return (
            self._by_origin()
            or self._by_number()
            or self._by_title()
            or Match(None, caution=self._issn_caution())
        )

    def _compare(self, serial: Serial) -> identity.Comparison:
        return identity.compare(
            self._record,
            serial.record,
            same_file=self._in_this_file(serial),
            may_correct=not self._entry.from_other_catalogue,
        )

    def _by_origin(self) -> Match | None:
        serial = self._index.with_origin(self._entry.origin)
        if serial is None:
            return None
        return Match(serial, by_number=True)

    def _by_number(self) -> Match | None:
        by_reason: dict[Reason, list[Serial]] = defaultdict(list)
        for serial in self._index.sharing_number(self._entry, *_RECORD_NUMBERS, ISSN):
            comparison = self._compare(serial)
            if comparison.is_same and comparison.number:
                by_reason[comparison.reason].append(serial)
        if not by_reason:
            return None
        reason = min(by_reason)  # the surest
        candidates = by_reason[reason]
        if len(candidates) == 1:
            [best] = candidates
        elif self._record.title:
            best = max(candidates, key=self._closeness)  # in a tie, the oldest serial wins
        else:
            return self._choose_without_title(candidates, reason)
        return Match(best, by_number=self._may_rename(best, reason))

    def _may_rename(self, serial: Serial, reason: Reason) -> bool:
        """Whether a match for this reason lets the entry correct the serial's title."""
        if reason is not Reason.LOCAL_NUMBER_AND_VARIANT:
            return reason in (Reason.BID, Reason.ACNP, Reason.LOCAL_NUMBER)
        # Two files that write one title in two ways must not rename it by turns, so only the record
        # that gave the serial its first number may. Nor may a duplicate that was merged into it.
        stored = serial.record
        further_keys = {filing.title_key(further.title) for further in stored.other_titles}
        is_first_record = stored.first(SOURCE) in self._record.values_of(SOURCE)
        return is_first_record and self._title_key not in further_keys

    def _closeness(self, serial: Serial) -> tuple[bool, int, bool, int]:
        """Rank a candidate: by its title, its numbers, the rest of its record, and its score."""
        return (
            identity.same_title(self._record, serial.record),
            len(set(self._record.identifiers) & set(serial.record.identifiers)),
            identity.includes(serial.record, self._record),
            self._score(serial),
        )

    def _choose_without_title(self, candidates: list[Serial], reason: Reason) -> Match | None:
        """Choose for an entry that has a number and no title, such as MARC's record of one copy.

        If several serials have that number, keep those that this file has brought or, if there are
        none, those that already have the copy. If several are still left, do not guess.
        """
        if reason is Reason.ISSN_AND_TITLE:
            return None  # an earlier and a later title may share the ISSN, and nothing says which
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

    def _by_title(self) -> Match | None:
        if not self._record.title:
            return None
        by_reason: dict[Reason, list[Serial]] = defaultdict(list)
        for serial in self._index.with_title(self._entry, self._title_key):
            by_reason[self._compare(serial).reason].append(serial)
        same = by_reason[Reason.TITLE]
        # A second import of a file must find the serial that the first made, however common the
        # title. A score above 0 is the sign of that.
        best = max(same + by_reason[Reason.GENERIC_TITLE], key=self._score, default=None)
        if best is not None and self._score(best) > 0:
            return Match(best)
        # The file itself keeps apart two of its entries that differ in a detail.
        doubtful = [
            each for each in by_reason[Reason.OTHER_DETAILS] if not self._in_this_file(each)
        ]
        with_copy = [serial for serial in doubtful if self._has_the_very_copy(serial)]
        if len(with_copy) == 1:
            return Match(with_copy[0])  # the library has corrected the publisher, say
        if len(same) > 1:
            return self._choose_among_namesakes(same)
        if same:
            return Match(same[0])
        if doubtful:
            namesake = Message("namesake-differs", title=doubtful[0].heading, number=doubtful[0].id)
            return Match(None, caution=self._issn_caution() or namesake)
        return None

    def _has_the_very_copy(self, serial: Serial) -> bool:
        """Whether a serial has the copy of a spreadsheet's row, by its shelfmark or its statement."""
        if self._entry.from_other_catalogue or not self._entry.holdings:
            return False
        has_shelfmark = bool(self._entry.holdings[0].holding.shelfmark)
        return self._score(serial) >= (1 if has_shelfmark else 2)

    def _choose_among_namesakes(self, namesakes: list[Serial]) -> Match:
        """Do not guess among several serials of one title: the entry gets a new one, and a warning.

        But an entry without copies belongs to the only one that the file has named so far. That is
        where it went when the file was first imported, and a later row had not yet added the other.
        """
        in_this_file = [serial for serial in namesakes if self._in_this_file(serial)]
        if len(in_this_file) == 1 and not self._entry.holdings:
            return Match(in_this_file[0])
        ambiguous = Message("ambiguous-title", count=len(namesakes))
        return Match(None, caution=self._issn_caution() or ambiguous)

    def _issn_caution(self) -> Message | None:
        """Return a warning if a serial with another title has the entry's ISSN."""
        if not self._record.title:
            return None
        for serial in self._index.sharing_number(self._entry, ISSN):
            if not identity.same_title(self._record, serial.record):
                return Message("issn-of-another-title", title=serial.heading)
        return None

    def _in_this_file(self, serial: Serial) -> bool:
        return serial.id in self._index.seen
