"""Find the stored holding that matches an incoming one, once its serial and library are known.

A holding is one library's copy of a serial (a periodical). Its statement says which years it has,
such as `1950-1960`, and its shelfmark where it stands, such as `PER 1`.

A library may own several copies of one serial, and few files give a copy a number of its own. So a
copy is recognised by the first of these that applies:

1. Its number in the system that the file came from (`source_id`).
2. The same statement, unless both sides have shelfmarks and these differ.
3. The same shelfmark, or none on either side. If several copies fit, the years must overlap too.
4. For a row without a shelfmark: the only copy left, if the years overlap.

    Stored                  Incoming              Result
    1950-1960 on PER 1      1950-1965 on PER 1    that copy, by rule 3
    1950-1960 on PER 1      1950-1960 on PER 2    a new copy
    1950-1960 on PER 1      1955-1970             that copy, by rule 4
    1950-1960 on PER 1      1990-2000             a new copy
    1950-1960, 1970-1980    1970-1985             the second of the two copies, by rule 3

No stored copy is matched twice in one file: two rows for a title and a library are two copies.
These rules are our own heuristics, and come from no standard.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import undefer

from serials.formats.records import FileEntry, HoldingRecord, IncomingHolding
from serials.holdings import AXES, intersection, known_ranges
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing.run_state import IdSet
from serials.storage.base import Scope
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Library, Serial


class _Shelf(NamedTuple):
    """A place on a library's shelves, as the file writes it."""

    library_code: str
    shelfmark: str | None


class HoldingMatcher:
    """Matches the holdings of one batch, against candidates that it loads all at once."""

    def __init__(
        self,
        uow: UnitOfWork,
        entries: list[FileEntry],
        *,
        serial_ids: Collection[int],
        library_ids: Collection[int],
        seen: IdSet,
    ) -> None:
        """`seen` has the ids of the holdings that earlier rows of the same file were saved to."""
        self._today = uow.today
        self._seen = seen
        self._shelves_in_batch = _shelves_named_by(entries)
        self._stored: dict[Scope, list[Holding]] = defaultdict(list)
        if not library_ids:
            return
        query = select(Holding).options(undefer(Holding.unmapped_marc)).order_by(Holding.id)
        for ids in batches(serial_ids):
            wanted = query.where(Holding.serial_id.in_(ids), Holding.library_id.in_(library_ids))
            for holding in uow.session.scalars(wanted):
                self._stored[holding.scope].append(holding)

    def stored_holdings(self, serial: Serial, library: Library) -> list[Holding]:
        """Return a library's copies of a serial, oldest first, with those that the batch has added."""
        return self._stored.get(Scope(serial_id=serial.id, library_id=library.id), [])

    def add(self, holding: Holding) -> None:
        """Take note of a holding that a row has created."""
        self._stored[holding.scope].append(holding)
        self.mark_seen(holding)

    def mark_seen(self, holding: Holding) -> None:
        """Keep later rows of the file from matching a holding."""
        self._seen.add(holding.id)

    def match(
        self, entry: FileEntry, incoming: IncomingHolding, stored: list[Holding]
    ) -> Holding | None:
        """Return the one of `stored` that matches an incoming holding, or None for a new copy."""
        candidates = [holding for holding in stored if self._may_match(entry, incoming, holding)]
        if not candidates:
            return None
        record = incoming.holding
        if record.source_id:  # rule 1
            same_number = [
                holding for holding in candidates if holding.source_id == record.source_id
            ]
            if same_number:
                return _with_same_statement(record, same_number) or same_number[0]
            # A copy with another number is another copy. Only those with none are left.
            candidates = [holding for holding in candidates if not holding.source_id]
        return _match_without_number(record, candidates, self._today)

    def match_score(self, incoming: HoldingRecord, serial: Serial, library: Library) -> int:
        """Rate the evidence that a serial already has a holding, to choose among equal titles.

        It is 1 for a copy with that library and shelfmark, 2 if its statement is the same too,
        and otherwise 0.
        """
        stored = self.stored_holdings(serial, library)
        same_shelf = [holding for holding in stored if holding.shelfmark == incoming.shelfmark]
        if not same_shelf:
            return 0
        return 2 if _with_same_statement(incoming, same_shelf) else 1

    def _may_match(self, entry: FileEntry, incoming: IncomingHolding, stored: Holding) -> bool:
        """Whether a stored holding is a candidate at all, before the numbered rules are applied."""
        if stored.id in self._seen:
            return False  # an earlier row of this file has taken it
        if incoming.is_online and not stored.source_id:
            # Online access is always imported with a number. So this copy is taken to be on the
            # shelves, and must not be replaced.
            return False
        if self._is_left_for_another_row(incoming.holding, stored):
            return False
        if entry.from_other_catalogue:  # trusted less than the library's own spreadsheet
            return _fits_other_catalogues_copy(stored, incoming.holding, self._today)
        return True

    def _is_left_for_another_row(self, incoming: HoldingRecord, stored: Holding) -> bool:
        """A row with no shelfmark must not take the copy on PER 1 if another row names PER 1."""
        if incoming.shelfmark or incoming.source_id:
            return False  # the row says itself which copy it is
        if incoming.statement == stored.statement:
            return False  # the very same years are evidence enough
        assert incoming.library
        return _Shelf(incoming.library.code, stored.shelfmark) in self._shelves_in_batch


def _shelves_named_by(entries: list[FileEntry]) -> set[_Shelf]:
    shelves = set()
    for entry in entries:
        for incoming in entry.holdings:
            holding = incoming.holding
            if holding.library and holding.shelfmark:
                shelves.add(_Shelf(holding.library.code, holding.shelfmark))
    return shelves


def _fits_other_catalogues_copy(stored: Holding, incoming: HoldingRecord, today: date) -> bool:
    """Whether a stored copy could be the one that another catalogue's record describes."""
    if incoming.source_id and incoming.source_id == stored.source_id:
        return True
    if incoming.shelfmark and incoming.shelfmark == stored.shelfmark:
        return True
    if incoming.location and stored.location and incoming.location != stored.location:
        return False  # they are kept in different rooms or branches
    if not incoming.statement or incoming.statement == stored.statement:
        return True  # the record has no years that could tell against it
    return _overlaps(stored, incoming, today)


def _match_without_number(
    incoming: HoldingRecord, candidates: list[Holding], today: date
) -> Holding | None:
    """Apply rules 2 to 4 of the module's docstring."""
    same_shelf = [stored for stored in candidates if stored.shelfmark == incoming.shelfmark]
    shelf_unknown = [
        stored for stored in candidates if not (stored.shelfmark and incoming.shelfmark)
    ]
    # Rule 2. A copy on the same shelf is preferred to one whose shelf cannot be compared.
    identical = _with_same_statement(incoming, same_shelf + shelf_unknown)
    if identical:
        return identical
    if same_shelf:
        return _choose_on_shelf(incoming, same_shelf, today)
    return _match_only_copy(incoming, candidates, today)


def _choose_on_shelf(
    incoming: HoldingRecord, same_shelf: list[Holding], today: date
) -> Holding | None:
    """Apply rule 3 to the copies that have the incoming shelfmark."""
    if len(same_shelf) == 1:
        return same_shelf[0]
    # Only their years tell these apart. A row that shares none with any of them is another copy.
    return next((stored for stored in same_shelf if _overlaps(stored, incoming, today)), None)


def _match_only_copy(
    incoming: HoldingRecord, candidates: list[Holding], today: date
) -> Holding | None:
    """Apply rule 4. A row without a statement needs no overlap."""
    if incoming.shelfmark or len(candidates) != 1:
        return None
    [stored] = candidates
    if not incoming.statement or _overlaps(stored, incoming, today):
        return stored
    return None


def _with_same_statement(incoming: HoldingRecord, holdings: list[Holding]) -> Holding | None:
    return next((stored for stored in holdings if stored.statement == incoming.statement), None)


def _overlaps(stored: Holding, incoming: HoldingRecord, today: date) -> bool:
    """Whether two statements have a year, volume or issue in common, or the stored one is unclear."""
    stored_reading = read(stored.statement, today)
    if not stored_reading.valid:
        return True  # it cannot be read, so the incoming one is most likely its correction
    incoming_reading = read(incoming.statement, today)
    if not incoming_reading.valid:
        return False  # an unreadable text shows no years in common
    # A run is an unbroken stretch that is held. `held_with_bis` includes extra volumes (`4 bis`).
    stored_runs = stored_reading.statement.held_with_bis
    incoming_runs = incoming_reading.statement.held_with_bis
    if stored_reading.doubtful and not stored_runs:
        return True  # it has only words that were not understood, so it is as good as unreadable
    # The axes are the three ways of counting: by year, by volume and by continuous issue number.
    return any(
        intersection(known_ranges(stored_runs, axis), known_ranges(incoming_runs, axis))
        for axis in AXES
    )
