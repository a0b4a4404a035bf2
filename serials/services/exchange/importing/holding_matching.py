"""Find, create and update the copies that a batch of entries brings, and their libraries."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Final

from sqlalchemy import or_, select
from sqlalchemy.orm import undefer

from serials.cataloguing.record import PublicationStatus
from serials.cataloguing.text import words
from serials.formats.records import FileEntry, HoldingRecord, IncomingHolding, LibraryRecord
from serials.holdings import AXES, Ending, intersection, known_ranges
from serials.messages import Message
from serials.services import holdings
from serials.services.core import doubts
from serials.services.core.derived import library_key
from serials.services.core.statements import merge_statements, read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing.report import Outcome
from serials.services.exchange.importing.run_state import IdSet
from serials.services.exchange.importing.updating import merge_unmapped_marc
from serials.services.libraries import MAX_CODE
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Library, Serial

_POLE_CODE: Final = 3


class HoldingMatcher:
    """The libraries that a batch names, and their copies of the serials that it could be about."""

    def __init__(
        self, uow: UnitOfWork, entries: list[FileEntry], serial_ids: Collection[int], claimed: IdSet
    ) -> None:
        self._uow, self._claimed = uow, claimed
        self._libraries: dict[tuple[str, str | None], Library] = {}
        self._copies: dict[tuple[int, int], list[Holding]] = defaultdict(list)
        named = {
            each.holding.library
            for entry in entries
            for each in entry.holdings
            if each.holding.library
        }
        self._shelfmarks = {
            (copy.library.code, copy.shelfmark)
            for entry in entries
            for copy, *_ in entry.holdings
            if copy.library and copy.shelfmark
        }
        named |= {_with_longer_code(each) for each in named if len(each.code) <= _POLE_CODE}
        for codes in batches({code for library in named for _, code in _names(library)}, 3000):
            columns = Library.key, Library.isil, Library.sbn_code
            query = select(Library).where(or_(*(column.in_(codes) for column in columns)))
            for library in uow.session.scalars(query.order_by(Library.id)):
                self._index(library)
        library_ids = {library.id for library in self._libraries.values()}
        for ids in batches(serial_ids if library_ids else ()):
            held = select(Holding).where(
                Holding.serial_id.in_(ids), Holding.library_id.in_(library_ids)
            )
            for holding in uow.session.scalars(
                held.options(undefer(Holding.unmapped_marc)).order_by(Holding.id)
            ):
                self._copies[holding.serial_id, holding.library_id].append(holding)

    def _index(self, library: Library) -> None:
        for column in ("key", "isil", "sbn_code"):
            self._libraries.setdefault((column, getattr(library, column)), library)

    def _known(self, entry: FileEntry, copy: HoldingRecord) -> Library | None:
        """A file may know a library by its ISIL or SBN code; our own exports know its code."""
        names = _names(self._told_apart(entry, copy))[: 1 if entry.origin else None]
        return next((self._libraries[name] for name in names if name in self._libraries), None)

    def _told_apart(self, entry: FileEntry, copy: HoldingRecord) -> LibraryRecord:
        """Each pole of SBN gives out the same short codes, so there the names must agree too."""
        library = copy.library
        assert library
        if (
            len(library.code) > _POLE_CODE
            or not library.name
            or entry.origin
            or not entry.from_other_catalogue
        ):
            return library
        stored = self._libraries.get(("key", library_key(library.code)))
        clash = stored and stored.name != stored.code and words(stored.name) != words(library.name)
        return _with_longer_code(library) if clash else library

    def may_keep(self, entry: FileEntry) -> bool:
        actor = self._uow.actor
        found = (self._known(entry, each.holding) for each in entry.holdings)
        return all(
            actor.may_edit_holdings(library.id) if library else actor.is_admin for library in found
        )

    def match_score(self, entry: FileEntry, serial: Serial) -> int:
        """Return 1 if a serial has a copy where the entry's first is, and 2 if it holds the same."""
        copy = entry.holdings[0].holding
        library = self._known(entry, copy)
        held = self._copies.get((serial.id, library.id), []) if library else []
        alike = [holding for holding in held if holding.shelfmark == copy.shelfmark]
        return max((1 + (holding.statement == copy.statement) for holding in alike), default=0)

    def _library(self, entry: FileEntry, copy: HoldingRecord) -> Library:
        """Return the library of a copy. A file creates it, and supplies the codes that it lacks."""
        record = self._told_apart(entry, copy)
        values = {name: value for name, value in record._asdict().items() if value}
        library = self._known(entry, copy)
        if library is None:
            library = self._uow.add(Library(**{"name": record.code} | values))
            self._index(library)
        elif len(values) > 1 and self._uow.actor.is_admin:
            lacking = {
                name: value
                for name, value in values.items()
                if getattr(library, name) in (None, library.code) and name != "code"
            }
            self._uow.update(library, **lacking)
        return library

    def put(self, entry: FileEntry, serial: Serial, incoming: IncomingHolding) -> Outcome:
        uow, copy = self._uow, incoming.holding
        library = self._library(entry, copy)
        held = self._copies[serial.id, library.id]
        if incoming.summary and held and not self._overwrites(entry, incoming, held):
            return Outcome.UNCHANGED
        given = {**copy.text_fields(), **incoming.staff_details}
        values: dict[str, object] = {name: value for name, value in given.items() if value}
        holding = _same_copy(copy, self._open_to(entry, incoming, held), uow.today)
        outcome: Outcome
        if holding is None:
            holding = holdings.add(
                uow,
                serial,
                library,
                {"statement": "", "unmapped_marc": incoming.unmapped_marc} | values,
            )
            held.append(holding)
            outcome = Outcome.CREATED
        else:
            if copy.statement and not self._is_restated(entry, serial, holding, copy.statement):
                del values["statement"]
            unmapped_marc = merge_unmapped_marc(
                holding.unmapped_marc, incoming.unmapped_marc, repeated=False
            )
            outcome = (
                Outcome.UPDATED
                if uow.update(holding, **values, unmapped_marc=unmapped_marc)
                else Outcome.UNCHANGED
            )
        if not holding.statement:
            (entry.warn if entry.from_other_catalogue else entry.flag)(Message("empty"))
        self._claimed.add(holding.id)
        return outcome

    def _open_to(
        self, entry: FileEntry, incoming: IncomingHolding, held: list[Holding]
    ) -> list[Holding]:
        """Return the copies that a row may be: not one that another row is, or is about to be."""
        copy = incoming.holding
        assert copy.library
        return [
            each
            for each in held
            if each.id not in self._claimed
            and (each.source_id or not incoming.is_online)
            and (
                copy.shelfmark
                or copy.source_id
                or each.statement == copy.statement
                or (copy.library.code, each.shelfmark) not in self._shelfmarks
            )
            and (not entry.from_other_catalogue or _could_be(each, copy, self._uow.today))
        ]

    def _is_restated(self, entry: FileEntry, serial: Serial, holding: Holding, text: str) -> bool:
        """Whether a text replaces a copy's statement.

        If that may be a step back, the report says so.
        """
        result = read(text, self._uow.today)
        if text == holding.statement or not holding.canonical:
            return True
        if entry.from_other_catalogue and result.canonical == holding.canonical:
            return False  # an exchange format has reworded it on the way
        if doubts.confirmation(result) == holding.statement:
            return False  # a person has confirmed this very text since it was first imported
        if not result.valid:
            entry.warn(Message("statement-replaced/readable", statement=holding.statement[:200]))
        elif (
            serial.status == PublicationStatus.CEASED
            and holding.ending == Ending.CEASED != result.ending
        ):
            entry.warn(Message("statement-replaced/ceased", statement=holding.statement[:200]))
        return True

    def _overwrites(self, entry: FileEntry, incoming: IncomingHolding, held: list[Holding]) -> bool:
        """Whether a library's summary says something new, and it is clear about which copy."""
        today, text = self._uow.today, incoming.holding.statement
        summary = merge_statements([each.statement for each in held], today).text
        if summary in (text, read(text, today).canonical):
            return False
        if incoming.is_online:
            return any(each.source_id == incoming.holding.source_id for each in held)
        if len(held) > 1:
            entry.flag(Message("summary-differs", count=len(held), summary=summary))
        return len(held) == 1


def _with_longer_code(library: LibraryRecord) -> LibraryRecord:
    return library._replace(
        code=" ".join([library.code, *words(library.name or "")])[:MAX_CODE].strip()
    )


def _names(library: LibraryRecord) -> list[tuple[str, str]]:
    key = library_key(library.code)
    names = (
        ("key", key),
        ("isil", library.isil),
        ("sbn_code", library.sbn_code),
        ("isil", key),
        ("isil", f"IT-{key}"),
    )
    return [(column, code) for column, code in names if code]


def _could_be(holding: Holding, copy: HoldingRecord, today: date) -> bool:
    """Without a number or a shelfmark in common, another catalogue's copy must fit in all else."""
    if any(
        getattr(copy, name) and getattr(copy, name) == getattr(holding, name)
        for name in ("source_id", "shelfmark")
    ):
        return True
    elsewhere = copy.location and holding.location and copy.location != holding.location
    alike = (
        holding.statement == copy.statement
        or not copy.statement
        or _overlap(holding.statement, copy.statement, today)
    )
    return alike and not elsewhere


def _same_copy(copy: HoldingRecord, unclaimed: list[Holding], today: date) -> Holding | None:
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
    lone = unclaimed[0] if len(unclaimed) == 1 and not copy.shelfmark else None
    return (
        lone
        if lone and (not copy.statement or _overlap(lone.statement, copy.statement, today))
        else None
    )


def _overlap(one: str, other: str, today: date) -> bool:
    results = read(one, today), read(other, today)
    if not all(result.valid for result in results):
        return not results[0].valid  # a correction, most likely
    ones, others = (each.statement.held_with_bis for each in results)
    if results[0].doubtful and not ones:
        return True  # nothing of it was understood, so this too is most likely a correction
    return any(intersection(known_ranges(ones, axis), known_ranges(others, axis)) for axis in AXES)
