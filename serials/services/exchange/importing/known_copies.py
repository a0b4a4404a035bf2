"""The copies that the rows of a batch may be about: as they are now, and as sources knew them.

A spreadsheet listed a copy on `PER 1`, and a librarian has moved it to `PER 9`. There are then two
`KnownCopy`s of that holding, and a row may match either. A copy that a person has deleted is still
known, so that its row does not bring it back.
"""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import undefer

from serials.formats.records import FileEntry
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing.edit_history import EditHistory
from serials.services.exchange.importing.source_memory import Memories, Memory, copy_key
from serials.storage.base import Scope
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding
from serials.storage.log import Entity


class KnownCopy(NamedTuple):
    """One way of knowing a copy."""

    id: int
    holding: Holding | None
    """None if a person has deleted it."""
    memory: Memory | None
    """The memory that the following values come from, or None if they are the holding's own."""
    statement: str
    shelfmark: str | None
    location: str | None
    source_id: str | None


class KnownCopies:
    """Loads the holdings of one batch, and their memories, in a few queries."""

    def __init__(
        self,
        uow: UnitOfWork,
        entries: list[FileEntry],
        memories: Memories,
        history: EditHistory,
        *,
        serial_ids: Collection[int],
        library_ids: Collection[int],
    ) -> None:
        """`memories` must already have those of the serials, and those with the entries' keys."""
        self._uow = uow
        self._memories = memories
        self._history = history
        self._by_id: dict[int, Holding] = {}
        self._by_scope: dict[Scope, list[Holding]] = defaultdict(list)
        self._by_number: dict[tuple[int, str | None], list[Holding]] = defaultdict(list)

        if library_ids:
            in_libraries = Holding.library_id.in_(library_ids)
            for ids in batches(serial_ids):
                self._load(Holding.serial_id.in_(ids), in_libraries)
            for numbers in batches(_copy_numbers(entries)):
                self._load(Holding.source_id.in_(numbers), in_libraries)
        exported_ids = {entry.exported_holding.id for entry in entries if entry.exported_holding}
        wanted_ids = exported_ids | memories.record_ids(Entity.HOLDING)
        for ids in batches(wanted_ids - self._by_id.keys()):
            self._load(Holding.id.in_(ids))
        memories.load_by_holdings(wanted_ids | self._by_id.keys())
        history.expect(Entity.HOLDING, wanted_ids | self._by_id.keys())

    def add(self, holding: Holding) -> None:
        """Take note of a holding that a row has created, or moved to another serial."""
        self._by_id[holding.id] = holding
        self._by_scope[holding.scope].append(holding)

    def holding(self, holding_id: int) -> Holding | None:
        """Return a loaded holding, or None if it does not exist."""
        return self._by_id.get(holding_id)

    def stored(self, serial_id: int, library_id: int) -> list[Holding]:
        """Return a library's copies of a serial, oldest first, with those that the batch has added."""
        scope = Scope(serial_id, library_id)
        return [holding for holding in self._by_scope.get(scope, ()) if holding.scope == scope]

    def present(self, serial_id: int, library_id: int) -> list[KnownCopy]:
        """Return a library's copies of a serial as they are now."""
        return [as_it_is(holding) for holding in self.stored(serial_id, library_id)]

    def remembered(self, serial_id: int, library_id: int) -> list[KnownCopy]:
        """Return the copies of a serial that any source has given a library, as it gave them."""
        return self._as_said(self._memories.under_serial(Entity.HOLDING, serial_id, library_id))

    def as_remembered(self, holding_id: int) -> list[KnownCopy]:
        """Return one copy as each of its sources gave it."""
        return self._as_said(self._memories.of_holding(holding_id))

    def with_number(self, source_id: str, library_id: int) -> list[KnownCopy]:
        """Return the copies that have, or had, a number anywhere in a library."""
        holdings = self._by_number.get((library_id, source_id), ())
        return [
            *self.with_key(copy_key({"source_id": source_id}), library_id),
            *map(as_it_is, holdings),
        ]

    def with_key(self, key: str | None, library_id: int) -> list[KnownCopy]:
        """Return the copies that sources have given a library under a `copy_key`."""
        return (
            self._as_said(self._memories.with_key(Entity.HOLDING, key, library_id)) if key else []
        )

    def _as_said(self, memories: list[Memory]) -> list[KnownCopy]:
        copies = []
        for memory in memories:
            holding = self._by_id.get(memory.entity_id)
            if holding or self._history.was_deleted_by_hand(Entity.HOLDING, memory.entity_id):
                said = memory.said
                copy = KnownCopy(
                    id=memory.entity_id,
                    holding=holding,
                    memory=memory,
                    statement=said.get("statement", ""),
                    shelfmark=said.get("shelfmark"),
                    location=said.get("location"),
                    source_id=said.get("source_id"),
                )
                copies.append(copy)
        return copies

    def _load(self, *conditions: ColumnElement[bool]) -> None:
        query = select(Holding).options(undefer(Holding.unmapped_marc)).where(*conditions)
        for holding in self._uow.session.scalars(query.order_by(Holding.id)):
            if holding.id not in self._by_id:
                self.add(holding)
                self._by_number[holding.library_id, holding.source_id].append(holding)


def as_it_is(holding: Holding) -> KnownCopy:
    """Return a stored holding as a known copy."""
    return KnownCopy(
        id=holding.id,
        holding=holding,
        memory=None,
        statement=holding.statement,
        shelfmark=holding.shelfmark,
        location=holding.location,
        source_id=holding.source_id,
    )


def _copy_numbers(entries: list[FileEntry]) -> set[str]:
    """Return the numbers that some entries give their copies, other than online ones."""
    return {
        incoming.holding.source_id
        for entry in entries
        for incoming in entry.holdings
        if incoming.holding.source_id and not entry.is_online
    }
