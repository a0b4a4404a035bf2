"""Load and save what the sources have said of the records of one batch.

A `Memory` is one row of the table `source_memory`. After the row `Il Ponte;BIB1;1950-1960;PER 1`
there are two: what the spreadsheet said of the serial, and what it said of the copy. Each belongs
to one source and one library, and is found by the record's id or by what the source calls it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Final

from sqlalchemy import ColumnElement, or_, select

from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import words
from serials.services.core.hidden_state import digest
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing import sources
from serials.storage.base import Json
from serials.storage.bulk import batches, table_of
from serials.storage.catalogue import Redirect
from serials.storage.log import Entity
from serials.storage.sources import SourceMemory

_LONGEST_KEY: Final = 200


@dataclass(eq=False, kw_only=True)
class Memory:
    """What one source last said of one record. `SourceMemory` explains the first fields."""

    id: int = 0
    source: str
    entity: Entity
    entity_id: int
    serial_id: int
    library_id: int | None
    key: str | None
    said: Json = field(default_factory=dict)

    disputed: Json = field(default_factory=dict)
    """The fields whose value in `said` was not taken, each with what the source had said before."""
    variants: list[str] = field(default_factory=list)
    """Digests of what further rows of the file said of the same serial."""
    version: str | None = None
    """For an edited export, the version of the record that had been exported."""
    is_online: bool = False
    """Whether the copy is online access, and not on a shelf."""

    @classmethod
    def from_columns(cls, columns: Any) -> "Memory":
        """Read a row of the table."""
        values = dict(columns)
        remarks = values.pop("remarks") or {}
        return cls(**values, **remarks)

    def to_columns(self) -> Json:
        """Return it as a row of the table."""
        columns = dict(vars(self))
        remarks = {name: value for name in _REMARKS if (value := columns.pop(name))}
        return columns | {"remarks": remarks or None}

    def includes(self, values: Json) -> bool:
        """Whether the source has said all this before."""
        return all(self.said.get(name) == value for name, value in values.items())


_REMARKS: Final = ("disputed", "variants", "version", "is_online")


def title_key(record: SerialRecord) -> str:
    """Return the `key` of a serial's memory. Unlike a derived key, it is the same in every release."""
    return " ".join(words(record.title_proper))[:_LONGEST_KEY]


def copy_key(fields: Mapping[str, Any]) -> str | None:
    """Return the `key` of a holding's memory: its number, or else a digest of its shelf and years."""
    if number := fields.get("source_id"):
        return str(number)[:_LONGEST_KEY]
    if fields.get("shelfmark"):
        return digest([fields["shelfmark"], fields.get("statement") or ""])
    return None


class Memories:
    """The memories that concern one batch. Changes to them wait for `save`."""

    def __init__(self, uow: UnitOfWork, library_ids: Collection[int]) -> None:
        """Only what was said for these libraries, or for none in particular, is loaded."""
        self._uow = uow
        self._in_libraries = or_(
            SourceMemory.library_id.in_(library_ids), SourceMemory.library_id.is_(None)
        )
        self._by_id: dict[int, Memory] = {}
        self._by_key: dict[tuple[Entity, str | None], list[Memory]] = defaultdict(list)
        self._by_serial: dict[tuple[Entity, int, int | None], list[Memory]] = defaultdict(list)
        self._by_holding: dict[int, list[Memory]] = defaultdict(list)
        self._serials_by_number: dict[str, list[Memory]] = defaultdict(list)
        self._survivor_ids: dict[int, int] = {}
        self._new: list[Memory] = []
        self._changed: set[Memory] = set()

    def load_by_keys(self, keys: Iterable[str | None]) -> None:
        """Load the memories of the serials and holdings that a source calls by these keys."""
        for batch in batches(set(keys) - {None}):
            self._load(SourceMemory.key.in_(batch), self._in_libraries)

    def load_by_serials(self, serial_ids: Collection[int]) -> None:
        """Load what was said of some serials and their copies, also before they were merged."""
        for batch in batches(serial_ids):
            merged = select(Redirect.old_id).where(Redirect.serial_id.in_(batch))
            ids = [*batch, *self._uow.session.scalars(merged)]
            self._load(SourceMemory.serial_id.in_(ids), self._in_libraries)

    def load_by_holdings(self, holding_ids: Collection[int]) -> None:
        """Load what was said of some holdings, wherever they were then."""
        for batch in batches(holding_ids):
            self._load(SourceMemory.entity_id.in_(batch), SourceMemory.entity == Entity.HOLDING)

    def record_ids(self, entity: Entity) -> set[int]:
        """Return the ids of all the holdings, or serials, that the loaded memories are of."""
        if entity == Entity.HOLDING:
            return set(self._by_holding)
        return {serial_id for _, serial_id, _ in self._by_serial}

    def survivor(self, serial_id: int) -> int:
        """Return the id of the serial that one was merged into, or else its own."""
        return self._survivor_ids.get(serial_id, serial_id)

    def with_key(self, entity: Entity, key: str | None, library_id: int | None) -> list[Memory]:
        """Return the memories with a key, of one library or of none."""
        memories = self._by_key.get((entity, key), ())
        return [
            memory
            for memory in memories
            if memory.key == key and memory.library_id in (library_id, None)
        ]

    def under_serial(self, entity: Entity, serial_id: int, library_id: int | None) -> list[Memory]:
        """Return what was said, for one library, of a serial or of the copies that it had."""
        return self._by_serial.get((entity, serial_id, library_id), [])

    def of_holding(self, holding_id: int) -> list[Memory]:
        """Return what every source has said of a holding."""
        return self._by_holding.get(holding_id, [])

    def add(self, memory: Memory) -> Memory:
        """Remember a record that a source speaks of for the first time."""
        memory.id = self._uow.next_id(SourceMemory)
        self._new.append(memory)
        self._index(memory)
        return memory

    def change(self, memory: Memory, **values: Any) -> None:
        """Set some fields of a memory."""
        if any(getattr(memory, name) != value for name, value in values.items()):
            vars(memory).update(values)
            self._changed.add(memory)

    def keep_as_earlier(self, memory: Memory) -> None:
        """Keep a copy of a memory that is about to change, so that an old file still finds its record.

        A librarian moved a copy from `PER 1` to `MAG 9`, and the spreadsheet has caught up. Last
        year's spreadsheet, with `PER 1`, must not make a second copy.
        """
        self.add(replace(memory, source=sources.EARLIER, disputed={}, variants=[]))

    def with_number(self, number: str) -> list[Memory]:
        """Return the loaded memories of the serials to which a source gave a record number."""
        return self._serials_by_number.get(number, [])

    def save(self) -> None:
        """Write what is new or changed, as side effects of the import."""
        changed = self._changed.difference(self._new)
        self._uow.side_rows.add(SourceMemory, [memory.to_columns() for memory in self._new])
        self._uow.side_rows.update(
            SourceMemory, {memory.id: memory.to_columns() for memory in changed}
        )
        library_ids = {memory.library_id for memory in (*self._new, *changed) if memory.library_id}
        if library_ids and self._uow.side_rows.are_recorded:
            self._uow.operation.need_libraries(library_ids)

    def _load(self, *conditions: ColumnElement[bool]) -> None:
        query = (
            select(table_of(SourceMemory), Redirect.serial_id.label("survivor_id"))
            .outerjoin(Redirect, Redirect.old_id == SourceMemory.serial_id)
            .where(*conditions)
            .order_by(SourceMemory.id)
        )
        for row in self._uow.session.connection().execute(query):
            if row.id not in self._by_id:
                columns = row._asdict()
                if survivor_id := columns.pop("survivor_id"):
                    self._survivor_ids[row.serial_id] = survivor_id
                self._index(Memory.from_columns(columns))

    def _index(self, memory: Memory) -> None:
        self._by_id[memory.id] = memory
        self._by_key[memory.entity, memory.key].append(memory)
        serial_id = self.survivor(memory.serial_id)
        self._by_serial[memory.entity, serial_id, memory.library_id].append(memory)
        if memory.entity == Entity.HOLDING:
            self._by_holding[memory.entity_id].append(memory)
        for number in memory.said.get("identifiers", ()):
            self._serials_by_number[number["value"]].append(memory)
