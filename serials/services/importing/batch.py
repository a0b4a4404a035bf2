"""Apply a batch of entries in one transaction."""

from functools import partial
from typing import Final

from serials.cataloguing.identifiers import BID, SOURCE
from serials.formats.records import Entry
from serials.messages import Message
from serials.services import titles
from serials.services.importing.linking import Linked, books_of_serials
from serials.services.importing.matching import Match, Matcher, has_all
from serials.services.importing.memory import Memory
from serials.services.importing.report import OUTCOMES, Outcome
from serials.services.importing.shelving import Shelves
from serials.services.importing.updating import merged_fields, updated
from serials.services.work import Work
from serials.storage.catalogue import Serial

_MADE_FROM: Final = "made-from"


class Batch:
    def __init__(self, work: Work, memory: Memory, *, last_chance: bool) -> None:
        self._work, self._memory, self._last_chance = work, memory, last_chance

    def apply(self, entries: list[Entry]) -> list[Outcome | None]:
        """Return each entry's outcome, or None for one that is put off until the rest has been
        read.
        """
        books = [entry for entry in entries if _is_book(entry)]
        wanted = books_of_serials(self._work, books) if self._last_chance else []
        for book in (book for book in books if book not in wanted):
            assert book.serial
            if self._last_chance:
                self._memory.note_skipped(book.serial.identifiers)
                book.verdict, book.problems = "skipped", []
            else:
                self._memory.postpone("books", book)
            book.serial = None
        live = [entry for entry in entries if entry.serial]
        matcher = Matcher(self._work.session, live, self._memory.serials)
        shelves = Shelves(self._work, live, matcher.serials, self._memory.holdings)
        return [
            self._apply(entry, matcher, shelves) if entry.serial else entry.verdict
            for entry in entries
        ]

    def _apply(self, entry: Entry, matcher: Matcher, shelves: Shelves) -> Outcome | None:
        assert entry.serial
        memory = self._memory
        match = matcher.match(entry, partial(_familiarity, entry, shelves))
        if (
            entry.second_hand
            and not entry.serial.title
            and not (match.serial and match.serial.id in memory.serials)
        ):
            if not self._last_chance:
                memory.postpone("holdings", entry)
                return None
            if memory.was_skipped(entry.serial.identifiers):
                entry.problems = []
                return "skipped"
        if refusal := self._refusal(entry, match, shelves):
            return entry.reject(refusal).verdict
        serial, outcome = self._save(entry, match)
        matcher.add(serial)
        memory.has_new_names |= outcome != "unchanged"
        if entry.serial.title or not entry.second_hand:
            memory.serials.add(serial.id)
        outcomes = [outcome, *(shelves.put(entry, serial, each) for each in entry.copies)]
        outcome = min(outcomes, key=OUTCOMES.index)
        if entry.links:
            memory.postpone(
                "links",
                Linked(serial.id, entry.where, entry.links, entry.rows * (outcome == "unchanged")),
            )
        return outcome

    def _refusal(self, entry: Entry, match: Match, shelves: Shelves) -> Message | None:
        assert entry.serial
        if match.serial is None and not entry.serial.title:
            number = entry.serial.citation or entry.origin
            return match.caution or Message(
                "no-title/unknown-number" if number else "no-title", number=number
            )
        if match.serial is None and not self._work.actor.catalogues:
            return Message("forbidden/cataloguer")
        return None if shelves.may_keep(entry) else Message("forbidden/library")

    def _save(self, entry: Entry, match: Match) -> tuple[Serial, Outcome]:
        assert entry.serial
        work, serial = self._work, match.serial
        if serial is None:
            if match.caution:
                entry.warn(match.caution)
            maker = (
                {_MADE_FROM: entry.serial.values_of(SOURCE)[:1]}
                if entry.second_hand and not entry.origin
                else {}
            )
            return titles.add(
                work, entry.serial, entry.origin, (entry.kept or {}) | maker or None
            ), "created"
        repeated = serial.id in self._memory.serials or not _has_the_say(entry, serial)
        record = updated(
            entry,
            serial.record,
            serial.origin,
            by_number=match.by_number,
            repeated=repeated,
            year=work.today.year,
        )
        kept = entry.kept and merged_fields(
            serial.kept, entry.kept, repeated=repeated, own=entry.origin == serial.origin
        )
        if not work.actor.catalogues:
            if record != serial.record:
                entry.warn(Message("record-left-alone"))
            return serial, "unchanged"
        changed = titles.save(work, serial, record) | bool(kept and work.update(serial, kept=kept))
        return serial, "updated" if changed else "unchanged"


def _has_the_say(entry: Entry, serial: Serial) -> bool:
    """Whether an entry may correct a record, and not only add to it.

    Of other catalogues only SBN may, and the one that the record came from. Otherwise two files
    would overwrite each other at every import.
    """
    assert entry.serial
    if bid := entry.serial.first(BID):
        return serial.record.first(BID) in (None, bid)
    if not entry.second_hand or entry.origin:
        return True
    return not set((serial.kept or {}).get(_MADE_FROM, ())).isdisjoint(
        entry.serial.values_of(SOURCE)
    )


def _is_book(entry: Entry) -> bool:
    """Our own exports have only the monographs that belong in the catalogue."""
    return bool(
        entry.second_hand and entry.serial and entry.serial.nature == "M" and not entry.origin
    )


def _familiarity(entry: Entry, shelves: Shelves, serial: Serial) -> int:
    assert entry.serial
    described = (entry.second_hand or not entry.copies) and has_all(serial.record, entry.serial)
    return described + (shelves.familiarity(entry, serial) if entry.copies else 0)
