"""Apply a batch of entries in one transaction."""

from functools import partial
from typing import Final

from serials.cataloguing.identifiers import BID, SOURCE
from serials.cataloguing.record import Nature
from serials.formats.records import FileEntry, Verdict
from serials.messages import Message
from serials.services import titles
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing.holding_matching import HoldingMatcher
from serials.services.exchange.importing.linking import Linked, books_of_serials
from serials.services.exchange.importing.report import Outcome
from serials.services.exchange.importing.run_state import RunState
from serials.services.exchange.importing.serial_matching import Match, SerialMatcher, has_all
from serials.services.exchange.importing.updating import merge_record, merge_unmapped_marc
from serials.storage.catalogue import Serial

_MADE_FROM: Final = "made-from"


class Batch:
    def __init__(self, uow: UnitOfWork, memory: RunState, *, last_chance: bool) -> None:
        self._uow, self._memory, self._last_chance = uow, memory, last_chance

    def apply(self, entries: list[FileEntry]) -> list[Outcome | None]:
        """Return each entry's outcome, or None for one that is put off until the rest has been
        read.
        """
        books = [entry for entry in entries if _is_book(entry)]
        wanted = books_of_serials(self._uow, books) if self._last_chance else []
        for book in (book for book in books if book not in wanted):
            assert book.serial
            if self._last_chance:
                self._memory.note_skipped(book.serial.identifiers)
                book.verdict, book.problems = Verdict.SKIPPED, []
            else:
                self._memory.postpone("books", book)
            book.serial = None
        live = [entry for entry in entries if entry.serial]
        matcher = SerialMatcher(self._uow.session, live, self._memory.serials)
        holding_matcher = HoldingMatcher(self._uow, live, matcher.serials, self._memory.holdings)
        return [
            self._apply(entry, matcher, holding_matcher)
            if entry.serial
            else _outcome_of_verdict(entry)
            for entry in entries
        ]

    def _apply(
        self, entry: FileEntry, matcher: SerialMatcher, holding_matcher: HoldingMatcher
    ) -> Outcome | None:
        assert entry.serial
        memory = self._memory
        match = matcher.match(entry, partial(_match_score, entry, holding_matcher))
        if (
            entry.from_other_catalogue
            and not entry.serial.title
            and not (match.serial and match.serial.id in memory.serials)
        ):
            if not self._last_chance:
                memory.postpone("holdings", entry)
                return None
            if memory.was_skipped(entry.serial.identifiers):
                entry.problems = []
                return Outcome.SKIPPED
        if refusal := self._refusal(entry, match, holding_matcher):
            entry.reject(refusal)
            return Outcome.REJECTED
        serial, outcome = self._save(entry, match)
        matcher.add(serial)
        memory.has_new_names |= outcome != Outcome.UNCHANGED
        if entry.serial.title or not entry.from_other_catalogue:
            memory.serials.add(serial.id)
        outcomes = [outcome, *(holding_matcher.put(entry, serial, each) for each in entry.holdings)]
        outcome = min(outcomes, key=list(Outcome).index)
        if entry.links:
            memory.postpone(
                "links",
                Linked(
                    serial.id, entry.where, entry.links, entry.rows * (outcome == Outcome.UNCHANGED)
                ),
            )
        return outcome

    def _refusal(
        self, entry: FileEntry, match: Match, holding_matcher: HoldingMatcher
    ) -> Message | None:
        assert entry.serial
        if match.serial is None and not entry.serial.title:
            number = entry.serial.citation or entry.origin
            return match.caution or Message(
                "no-title/unknown-number" if number else "no-title", number=number
            )
        if match.serial is None and not self._uow.actor.may_catalogue:
            return Message("forbidden/cataloguer")
        return None if holding_matcher.may_keep(entry) else Message("forbidden/library")

    def _save(self, entry: FileEntry, match: Match) -> tuple[Serial, Outcome]:
        assert entry.serial
        uow, serial = self._uow, match.serial
        if serial is None:
            if match.caution:
                entry.warn(match.caution)
            maker = (
                {_MADE_FROM: entry.serial.values_of(SOURCE)[:1]}
                if entry.from_other_catalogue and not entry.origin
                else {}
            )
            return titles.add(
                uow, entry.serial, entry.origin, (entry.unmapped_marc or {}) | maker or None
            ), Outcome.CREATED
        repeated = serial.id in self._memory.serials or not _may_overwrite(entry, serial)
        record = merge_record(
            entry,
            serial.record,
            serial.origin,
            by_number=match.by_number,
            repeated=repeated,
            year=uow.today.year,
        )
        unmapped_marc = entry.unmapped_marc and merge_unmapped_marc(
            serial.unmapped_marc,
            entry.unmapped_marc,
            repeated=repeated,
            own=entry.origin == serial.origin,
        )
        if not uow.actor.may_catalogue:
            if record != serial.record:
                entry.warn(Message("record-left-alone"))
            return serial, Outcome.UNCHANGED
        changed = titles.save(uow, serial, record) | bool(
            unmapped_marc and uow.update(serial, unmapped_marc=unmapped_marc)
        )
        return serial, Outcome.UPDATED if changed else Outcome.UNCHANGED


def _outcome_of_verdict(entry: FileEntry) -> Outcome | None:
    return None if entry.verdict is None else Outcome(entry.verdict)


def _may_overwrite(entry: FileEntry, serial: Serial) -> bool:
    """Whether an entry may correct a record, and not only add to it.

    Of other catalogues only SBN may, and the one that the record came from. Otherwise two files
    would overwrite each other at every import.
    """
    assert entry.serial
    if bid := entry.serial.first(BID):
        return serial.record.first(BID) in (None, bid)
    if not entry.from_other_catalogue or entry.origin:
        return True
    return not set((serial.unmapped_marc or {}).get(_MADE_FROM, ())).isdisjoint(
        entry.serial.values_of(SOURCE)
    )


def _is_book(entry: FileEntry) -> bool:
    """Our own exports have only the monographs that belong in the catalogue."""
    return bool(
        entry.from_other_catalogue
        and entry.serial
        and entry.serial.nature == Nature.MONOGRAPH
        and not entry.origin
    )


def _match_score(entry: FileEntry, holding_matcher: HoldingMatcher, serial: Serial) -> int:
    assert entry.serial
    described = (entry.from_other_catalogue or not entry.holdings) and has_all(
        serial.record, entry.serial
    )
    return described + (holding_matcher.match_score(entry, serial) if entry.holdings else 0)
