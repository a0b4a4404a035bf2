"""All that the steps of one batch share: its transaction, and what has been loaded for its rows."""

from serials.formats.records import FileEntry
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing import exported_rows, sources
from serials.services.exchange.importing.conflicts import Conflicts
from serials.services.exchange.importing.edit_history import EditHistory
from serials.services.exchange.importing.holding_matching import HoldingMatcher, Row
from serials.services.exchange.importing.known_copies import KnownCopies
from serials.services.exchange.importing.library_matching import LibraryMatcher
from serials.services.exchange.importing.run_state import RunState
from serials.services.exchange.importing.serial_matching import SerialMatcher
from serials.services.exchange.importing.source_memory import Memories, copy_key, title_key
from serials.services.exchange.importing.stale_exports import DeletedCopies, deleted_serial_ids
from serials.storage.catalogue import Serial
from serials.storage.log import Entity


class BatchContext:
    """Loads all that some entries could need in a few queries, so the rest is done in memory."""

    def __init__(self, uow: UnitOfWork, entries: list[FileEntry], run_state: RunState) -> None:
        """Every entry must have a `serial`. Each is given the name of its `source`."""
        self.uow = uow
        self.run_state = run_state
        self.options = run_state.options
        self.history = EditHistory(uow.session)
        self.conflicts = Conflicts(uow)
        self.serials = SerialMatcher(uow.session, entries, run_state.seen_serials)
        self.libraries = LibraryMatcher(uow, entries)
        self._name_sources(entries)

        library_ids = set(self.libraries.loaded_ids)
        self.memories = Memories(uow, library_ids)
        self.title_keys = {title_key(entry.serial) for entry in entries if entry.serial}
        copy_keys = [
            copy_key(incoming.holding.text_fields())
            for entry in entries
            for incoming in entry.holdings
            if not entry.is_online
        ]
        self.memories.load_by_keys([*self.title_keys, *copy_keys])

        self._exported_survivors = exported_rows.survivor_ids(uow, entries)
        recalled_ids = self.memories.record_ids(Entity.SERIAL)
        recalled_ids.update(self._exported_survivors.values())
        serial_ids = recalled_ids.union(self.serials.loaded_ids)
        self.memories.load_by_serials(serial_ids)
        self._serials_by_id = uow.serials(recalled_ids | self.memories.record_ids(Entity.SERIAL))
        self.history.expect(Entity.SERIAL, serial_ids)

        self.copies = KnownCopies(
            uow,
            entries,
            self.memories,
            self.history,
            serial_ids=serial_ids,
            library_ids=library_ids,
        )
        self.holdings = HoldingMatcher(entries, self.copies, self.memories, run_state)
        deleted_ids = {self.deleted_serial_id(entry) for entry in entries}
        self.deleted_copies = DeletedCopies(
            self.history, serial_ids.union(filter(None, deleted_ids)), uow.today
        )

    def _name_sources(self, entries: list[FileEntry]) -> None:
        if exported_rows.keep_own_keys(self.history, entries):
            self.uow.operation.begin().by_hand = True  # what differs is what a person typed
            self.run_state.has_exported_rows = True
        for entry in entries:
            is_exported = entry.exported_serial or entry.exported_holding
            entry.source = sources.EXPORT if is_exported else sources.source_of(entry, self.options)

    def survivor(self, serial_id: int) -> int:
        """Return the id of the serial that a remembered or exported one was merged into, or its own."""
        return self._exported_survivors.get(serial_id) or self.memories.survivor(serial_id)

    def serial(self, serial_id: int) -> Serial | None:
        """Return a serial that a memory or an exported row names, or None if it is deleted."""
        return self._serials_by_id.get(self.survivor(serial_id))

    def deleted_serial_id(self, entry: FileEntry) -> int | None:
        """Return the id of the serial with an entry's origin, if a person has deleted that."""
        if entry.origin is None:
            return None
        if self.run_state.deleted_serial_ids is None:
            self.run_state.deleted_serial_ids = deleted_serial_ids(self.history)
        return self.run_state.deleted_serial_ids.get(entry.origin)

    def add_serial(self, serial: Serial) -> None:
        """Let later entries find a serial, as it is now."""
        self._serials_by_id[serial.id] = serial
        self.serials.add(serial)

    def rows_of(self, entry: FileEntry) -> list[Row]:
        """Return those holdings of an entry whose library exists."""
        holdings = [incoming.holding for incoming in entry.holdings]
        libraries = [self.libraries.find(entry, holding) for holding in holdings]
        pairs = zip(holdings, libraries, strict=True)
        return [Row(entry, holding, library.id) for holding, library in pairs if library]

    def library_id_of(self, entry: FileEntry) -> int | None:
        """Return the library for which an entry describes its serial: that of its first holding."""
        if not entry.holdings:
            return None
        library = self.libraries.find(entry, entry.holdings[0].holding)
        return library.id if library else None

    def finish(self) -> None:
        """Write the batch's records, and then the memories and findings that refer to them."""
        self.uow.flush()
        self.memories.save()
        self.conflicts.save()
