"""Apply a batch of entries in one transaction."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from sqlalchemy import select

from serials.formats.records import CopyRecord, Entry, LibraryRecord
from serials.holdings.model import AXES
from serials.holdings.positions import extents
from serials.holdings.ranges import intersection
from serials.messages import Message
from serials.services import copies, titles
from serials.services.derived import library_key
from serials.services.importing.matching import Matcher, has_all
from serials.services.importing.report import Outcome
from serials.services.importing.updating import updated
from serials.services.statements import merge_copies, read
from serials.services.work import Work
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Library, Serial


class IdSet:
    """A set of ids at one bit each, so that a file of any size can remember those it has met."""

    def __init__(self) -> None:
        self._blocks: dict[int, int] = defaultdict(int)

    def add(self, number: int) -> None:
        self._blocks[number >> 10] |= 1 << (number & 1023)

    def __contains__(self, number: int) -> bool:
        return bool(self._blocks.get(number >> 10, 0) >> (number & 1023) & 1)


@dataclass
class Memory:
    """What earlier rows of the same file have used."""

    serials: IdSet = field(default_factory=IdSet)
    holdings: IdSet = field(default_factory=IdSet)


class Batch:
    def __init__(self, work: Work, memory: Memory) -> None:
        self.work = work
        self.memory = memory
        self._libraries: dict[str, Library] = {}
        self._copies: dict[tuple[int, int], list[Holding]] = defaultdict(list)

    def apply(self, entries: list[Entry]) -> list[Outcome]:
        live = [entry for entry in entries if entry.serial]
        matcher = Matcher(self.work.session, (entry.serial for entry in live if entry.serial))
        self._load(live, list(matcher.serials))
        return [entry.verdict or self._apply(entry, matcher) for entry in entries]

    def _load(self, entries: list[Entry], serial_ids: list[int]) -> None:
        session = self.work.session
        keys = {
            library_key(copy.library.code)
            for entry in entries
            for copy in entry.copies
            if copy.library
        }
        for batch in batches(keys):
            found = session.scalars(select(Library).where(Library.key.in_(batch)))
            self._libraries |= {library.key: library for library in found}
        library_ids = [library.id for library in self._libraries.values()]
        for ids in batches(serial_ids if library_ids else ()):
            query = select(Holding).where(
                Holding.serial_id.in_(ids), Holding.library_id.in_(library_ids)
            )
            for holding in session.scalars(query.order_by(Holding.id)):
                self._copies[holding.serial_id, holding.library_id].append(holding)

    def _apply(self, entry: Entry, matcher: Matcher) -> Outcome:
        record, work = entry.serial, self.work
        assert record
        serial, by_number, caution = matcher.match(record, partial(self._familiarity, entry))
        if refusal := self._refusal(entry, serial):
            entry.reject(refusal)
            return "rejected"
        outcomes: set[Outcome] = set()
        if serial is None:
            serial = titles.add(work, record)
            outcomes.add("created")
            if caution:
                entry.warn(caution)
        else:
            repeated = serial.id in self.memory.serials
            merged = updated(
                entry, serial.record, by_number=by_number, repeated=repeated, year=work.today.year
            )
            if merged != serial.record and not work.actor.catalogues:
                entry.warn(Message("record-left-alone"))
            elif titles.save(work, serial, merged):
                outcomes.add("updated")
        matcher.add(serial)
        self.memory.serials.add(serial.id)
        outcomes.update(self._apply_copy(entry, serial, copy) for copy in entry.copies)
        return (
            "created"
            if "created" in outcomes
            else "updated"
            if "updated" in outcomes
            else "unchanged"
        )

    def _refusal(self, entry: Entry, serial: Serial | None) -> Message | None:
        actor = self.work.actor
        if serial is None and not (entry.serial and entry.serial.title):
            return Message("no-title")
        if serial is None and not actor.catalogues:
            return Message("forbidden/cataloguer")
        for copy in entry.copies:
            library = self._known(copy)
            if not (actor.keeps(library.id) if library else actor.is_admin):
                return Message("forbidden/library")
        return None

    def _known(self, copy: CopyRecord) -> Library | None:
        return self._libraries.get(library_key(copy.library.code)) if copy.library else None

    def _familiarity(self, entry: Entry, serial: Serial) -> int:
        if not entry.copies:
            return int(entry.serial is not None and has_all(serial.record, entry.serial))
        copy = entry.copies[0]
        library = self._known(copy)
        held = self._copies.get((serial.id, library.id), []) if library else []
        alike = [holding for holding in held if holding.shelfmark == copy.shelfmark]
        return max((1 + (holding.statement == copy.statement) for holding in alike), default=0)

    def _library(self, record: LibraryRecord) -> Library:
        """Return the library of a copy. A file creates it, and supplies the codes that it lacks."""
        values = {name: value for name, value in record._asdict().items() if value}
        library = self._libraries.get(library_key(record.code))
        if library is None:
            library = self.work.add(Library(**{"name": record.code} | values))
            self._libraries[library.key] = library
        elif len(values) > 1 and self.work.actor.is_admin:
            lacking = {
                name: value
                for name, value in values.items()
                if getattr(library, name) in (None, library.code) and name != "code"
            }
            self.work.update(library, **lacking)
        return library

    def _apply_copy(self, entry: Entry, serial: Serial, copy: CopyRecord) -> Outcome:
        assert copy.library
        library = self._library(copy.library)
        held = self._copies[serial.id, library.id]
        if entry.summarised and held:
            summary = merge_copies([found.statement for found in held], self.work.today).text
            if summary in (copy.statement, read(copy.statement, self.work.today).canonical):
                return "unchanged"
            if len(held) > 1:
                entry.flag(Message("summary-differs", count=len(held), summary=summary))
                return "unchanged"
        given = zip((*copy._fields[1:], "staff_note"), (*copy[1:], entry.staff_note), strict=True)
        values = {name: value for name, value in given if value}
        holding = _same_copy(
            copy, [found for found in held if found.id not in self.memory.holdings], self.work.today
        )
        outcome: Outcome
        if holding is None:
            holding = copies.add(self.work, serial, library, {"statement": ""} | values)
            held.append(holding)
            outcome = "created"
        else:
            outcome = "updated" if self.work.update(holding, **values) else "unchanged"
        if not holding.statement:
            entry.flag(Message("empty"))
        self.memory.holdings.add(holding.id)
        return outcome


def _same_copy(copy: CopyRecord, unclaimed: list[Holding], today: date) -> Holding | None:
    """Return the stored copy that a row is: by source id, or else by shelfmark."""
    if copy.source_id:
        if same := [holding for holding in unclaimed if holding.source_id == copy.source_id]:
            return next(
                (holding for holding in same if holding.statement == copy.statement), same[0]
            )
        unclaimed = [holding for holding in unclaimed if not holding.source_id]
    shelved = [holding for holding in unclaimed if holding.shelfmark == copy.shelfmark]
    # An empty shelfmark, on either side, says nothing against a copy that is otherwise the same.
    unshelved = [holding for holding in unclaimed if not (holding.shelfmark and copy.shelfmark)]
    for holding in (*shelved, *unshelved):
        if holding.statement == copy.statement:
            return holding
    if len(shelved) > 1:
        # Nothing tells them apart but what they hold. A row that shares nothing is another copy.
        return next(
            (holding for holding in shelved if _overlap(holding.statement, copy.statement, today)),
            None,
        )
    if shelved:
        return shelved[0]
    return unclaimed[0] if len(unclaimed) == 1 and not copy.shelfmark else None


def _overlap(one: str, other: str, today: date) -> bool:
    results = read(one, today), read(other, today)
    if not all(result.valid for result in results):
        return not results[0].valid  # a correction, most likely
    ones, others = (result.statement.held_runs for result in results)
    return any(intersection(extents(ones, axis), extents(others, axis)) for axis in AXES)
