"""Save one batch of a file's entries, in one transaction.

This is where the steps for one entry meet: match its serial, check that the actor may save it,
create or update the serial, and then save its holdings. The matchers load all that the batch
could need in a few queries, so the work on each entry is done in memory.

An entry is one row or record of the file. It describes a serial (a periodical), and may have
holdings (libraries' copies of it). It is `from_other_catalogue` if the file is in one of the
libraries' exchange formats, MARC or KBART, and it has an `origin` if this service exported it.
`unmapped_marc` holds the MARC fields that are stored only to be exported again.
"""

from functools import partial
from typing import Final, NamedTuple

from serials.cataloguing.identifiers import BID, SOURCE
from serials.cataloguing.identity import includes
from serials.formats.records import FileEntry, Verdict
from serials.messages import Message
from serials.services import titles
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing import monographs
from serials.services.exchange.importing.holding_matching import HoldingMatcher
from serials.services.exchange.importing.holding_saving import HoldingSaver
from serials.services.exchange.importing.library_matching import LibraryMatcher
from serials.services.exchange.importing.linking import PendingLinks
from serials.services.exchange.importing.marc_merging import merge_unmapped_marc
from serials.services.exchange.importing.record_merging import merge_record
from serials.services.exchange.importing.report import Outcome, overall_outcome
from serials.services.exchange.importing.run_state import Queue, RunState
from serials.services.exchange.importing.serial_matching import Match, SerialMatcher
from serials.storage.catalogue import Serial

_MADE_FROM: Final = "made-from"
"""The key in `Serial.unmapped_marc` for the number of the record that the serial was made from."""


class EntryResult(NamedTuple):
    """An entry that has been dealt with, to be counted once its batch is committed."""

    entry: FileEntry
    outcome: Outcome


def save_batch(
    uow: UnitOfWork, entries: list[FileEntry], run_state: RunState, *, may_postpone: bool
) -> list[EntryResult]:
    """Save some entries, and return what became of each, in order.

    With `may_postpone`, an entry that depends on the rest of the file goes into one of the queues
    of `run_state` instead, and is left out of the result.
    """
    # A book is wanted only if it is linked to a serial, which is known at the end of the file.
    books = [entry for entry in entries if monographs.is_outside_book(entry)]
    if may_postpone:
        for book in books:
            run_state.postpone(Queue.MONOGRAPHS, book)
        postponed = set(books)
        entries = [entry for entry in entries if entry not in postponed]
    else:
        _skip_unrelated_books(uow, books, run_state)

    saver = _EntrySaver(uow, [entry for entry in entries if entry.serial], run_state, may_postpone)
    results = []
    for entry in entries:
        if entry.serial:
            outcome = saver.save(entry)
            if outcome is not None:
                results.append(EntryResult(entry, outcome))
        elif entry.verdict:  # it was skipped or rejected earlier, and is only counted
            results.append(EntryResult(entry, Outcome(entry.verdict)))
    return results


def _skip_unrelated_books(uow: UnitOfWork, books: list[FileEntry], run_state: RunState) -> None:
    """Mark as skipped the books that have nothing to do with any serial."""
    wanted = monographs.related_to_serials(uow, books)
    for book in books:
        if book in wanted:
            continue
        assert book.serial
        run_state.note_skipped(book.serial.identifiers)
        book.serial = None
        book.verdict = Verdict.SKIPPED
        book.problems = []


class _EntrySaver:
    """Saves the entries of one batch one by one. Each sees what the earlier ones have saved."""

    def __init__(
        self, uow: UnitOfWork, entries: list[FileEntry], run_state: RunState, may_postpone: bool
    ) -> None:
        self._uow = uow
        self._run_state = run_state
        self._may_postpone = may_postpone
        self._serials = SerialMatcher(uow.session, entries, run_state.seen_serials)
        self._libraries = LibraryMatcher(uow, entries)
        self._holdings = HoldingMatcher(
            uow,
            entries,
            serial_ids=self._serials.loaded_ids,
            library_ids=self._libraries.loaded_ids,
            seen=run_state.seen_holdings,
        )
        self._holding_saver = HoldingSaver(uow, self._libraries, self._holdings)

    def save(self, entry: FileEntry) -> Outcome | None:
        """Save one entry and return its outcome, or None if it was postponed."""
        assert entry.serial
        match = self._serials.match(entry, partial(self._match_score, entry))
        if self._is_holding_without_its_serial(entry, match):
            if self._may_postpone:
                self._run_state.postpone(Queue.HOLDINGS, entry)
                return None
            if self._run_state.was_skipped(entry.serial.identifiers):
                entry.problems = []  # it is the holding of a book that was skipped
                return Outcome.SKIPPED
        refusal = self._reason_to_reject(entry, match)
        if refusal:
            entry.reject(refusal)
            return Outcome.REJECTED
        return self._save_accepted(entry, match)

    def _match_score(self, entry: FileEntry, serial: Serial) -> int:
        """Count the signs that a stored serial came from an earlier import of this same entry.

        One sign is that its record has all that the entry says, and another that it has the entry's
        first holding. A spreadsheet row with a holding is judged by that holding alone: the row
        often gives only a title, and every serial of that title would have the first sign.
        """
        assert entry.serial
        score = 0
        judge_by_record = entry.from_other_catalogue or not entry.holdings
        if judge_by_record and includes(serial.record, entry.serial):
            score += 1
        if entry.holdings:
            incoming = entry.holdings[0].holding
            library = self._libraries.find(entry, incoming)
            if library is not None:
                score += self._holdings.match_score(incoming, serial, library)
        return score

    def _is_holding_without_its_serial(self, entry: FileEntry, match: Match) -> bool:
        """Whether an entry is a MARC holdings record whose title this file has not brought yet."""
        if not _is_holdings_record(entry):
            return False
        return match.serial is None or match.serial.id not in self._run_state.seen_serials

    def _reason_to_reject(self, entry: FileEntry, match: Match) -> Message | None:
        assert entry.serial
        if match.serial is None:  # so a serial would have to be created
            if not entry.serial.title:
                # A caution says more than "no title" does: several serials have the entry's number.
                return match.caution or _no_title_message(entry)
            if not self._uow.actor.may_catalogue:
                return Message("forbidden/cataloguer")
        if not self._libraries.actor_may_save_holdings(entry):
            return Message("forbidden/library")
        return None

    def _save_accepted(self, entry: FileEntry, match: Match) -> Outcome:
        if match.serial is None:
            if match.caution:
                entry.warn(match.caution)
            serial = self._create_serial(entry)
            serial_outcome = Outcome.CREATED
        else:
            serial = match.serial
            serial_outcome = self._update_serial(entry, serial, by_number=match.by_number)
        self._serials.add(serial)
        if serial_outcome != Outcome.UNCHANGED:
            self._run_state.serials_changed = True
        # A holdings record only cites its serial. The serial's own record may be still to come.
        if not _is_holdings_record(entry):
            self._run_state.seen_serials.add(serial.id)

        holding_outcomes = [
            self._holding_saver.save(entry, serial, incoming) for incoming in entry.holdings
        ]
        outcome = overall_outcome([serial_outcome, *holding_outcomes])
        if entry.links:
            self._postpone_links(entry, serial, outcome)
        return outcome

    def _create_serial(self, entry: FileEntry) -> Serial:
        assert entry.serial
        unmapped_marc = dict(entry.unmapped_marc or {})
        if entry.from_other_catalogue and not entry.origin:
            # Remember the record's number there, such as `["ZDB:1"]`, for `_may_overwrite`.
            unmapped_marc[_MADE_FROM] = entry.serial.values_of(SOURCE)[:1]
        return titles.add(self._uow, entry.serial, entry.origin, unmapped_marc or None)

    def _update_serial(self, entry: FileEntry, serial: Serial, *, by_number: bool) -> Outcome:
        # If two rows of a file disagree, the first wins. Otherwise every import of that file would
        # change the value and change it back.
        is_first_mention = serial.id not in self._run_state.seen_serials
        overwrite = is_first_mention and _may_overwrite(entry, serial)
        record = merge_record(
            entry, serial, by_number=by_number, overwrite=overwrite, year=self._uow.today.year
        )
        if not self._uow.actor.may_catalogue:  # a librarian may import holdings, but edit no title
            if record != serial.record:
                entry.warn(Message("record-left-alone"))
            return Outcome.UNCHANGED
        record_changed = titles.save(self._uow, serial, record)
        marc_changed = self._update_unmapped_marc(entry, serial, overwrite=overwrite)
        return Outcome.UPDATED if record_changed or marc_changed else Outcome.UNCHANGED

    def _update_unmapped_marc(self, entry: FileEntry, serial: Serial, *, overwrite: bool) -> bool:
        if not entry.unmapped_marc:
            return False
        merged = merge_unmapped_marc(
            serial.unmapped_marc,
            entry.unmapped_marc,
            overwrite=overwrite,
            from_own_export=entry.origin == serial.origin,
        )
        if not merged:
            return False
        return self._uow.update(serial, unmapped_marc=merged)

    def _postpone_links(self, entry: FileEntry, serial: Serial, outcome: Outcome) -> None:
        pending = PendingLinks(
            serial_id=serial.id,
            where=entry.where,
            links=entry.links,
            unchanged_rows=entry.rows if outcome == Outcome.UNCHANGED else 0,
        )
        self._run_state.postpone(Queue.LINKS, pending)


def _is_holdings_record(entry: FileEntry) -> bool:
    """Whether an entry is a MARC record of a holding alone: a serial's number, but no title."""
    assert entry.serial
    return entry.from_other_catalogue and not entry.serial.title


def _no_title_message(entry: FileEntry) -> Message:
    assert entry.serial
    number = entry.serial.citation or entry.origin
    return Message("no-title/unknown-number" if number else "no-title", number=number)


def _may_overwrite(entry: FileEntry, serial: Serial) -> bool:
    """Whether an entry may correct a stored serial, and not only add to it."""
    assert entry.serial
    bid = entry.serial.first(BID)
    if bid:
        # A record of SBN, the Italian library network, is trusted. The BID is its number there, so
        # a serial with another BID is described by another record.
        return serial.record.first(BID) in (None, bid)
    if not entry.from_other_catalogue or entry.origin:
        return True  # a library's own spreadsheet, or an export of this service
    # Any other catalogue may correct only a serial that was made from this same record. Otherwise
    # the files of two catalogues would overwrite each other at every import.
    made_from = (serial.unmapped_marc or {}).get(_MADE_FROM, ())
    return any(number in made_from for number in entry.serial.values_of(SOURCE))
