"""Recognise the rows of this catalogue's own `csv` export, when someone imports it again.

Such a row ends with the id and the version of its title and of its copy: `7;v1f3a9c20`. The id says
which record it is, whatever has been edited in the other cells. The version says what the cells
were when they were exported, so the change log gives the base for a three-way merge.

Every catalogue has a holding 7. So an id is believed only if our record has had that version.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import partial

from sqlalchemy import select

from serials.cataloguing import identity
from serials.cataloguing.record import SerialRecord
from serials.formats.records import ExportedRecord, FileEntry, IncomingHolding, LibraryRecord
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange import content_versions
from serials.services.exchange.importing.edit_history import EditHistory
from serials.storage.base import Json
from serials.storage.catalogue import Redirect
from serials.storage.log import Entity


def keep_own_keys(history: EditHistory, entries: Collection[FileEntry]) -> bool:
    """Drop the ids that another catalogue gave out, and return whether any of ours are left."""
    serials = [entry.exported_serial for entry in entries if entry.exported_serial]
    holdings = [entry.exported_holding for entry in entries if entry.exported_holding]
    history.expect(Entity.SERIAL, (exported.id for exported in serials))
    history.expect(Entity.HOLDING, (exported.id for exported in holdings))
    for entry in entries:
        _drop_keys_of_other_catalogues(history, entry)
    _leave_each_key_to_its_original(history, entries)
    for entry in entries:
        if entry.exported_holding:
            entry.holdings = [_without_library_details(incoming) for incoming in entry.holdings]
    return any(entry.exported_serial or entry.exported_holding for entry in entries)


def state_when_exported(
    history: EditHistory, entity: Entity, exported: ExportedRecord
) -> Json | None:
    """Return the state that a row was exported from, or None if its version is not known."""
    for state in history.states(entity, exported.id):
        if entity == Entity.SERIAL and content_versions.of_serial(state) == exported.version:
            return state
        if entity == Entity.HOLDING and content_versions.of_holding(state) == exported.version:
            return {name: state.get(name) for name in content_versions.HOLDING_FIELDS}
    return None


def survivor_ids(uow: UnitOfWork, entries: Iterable[FileEntry]) -> dict[int, int]:
    """Return, for the id of each exported serial, its own or that of the one it was merged into."""
    ids = {entry.exported_serial.id for entry in entries if entry.exported_serial}
    if not ids:
        return {}
    merged = select(Redirect.old_id, Redirect.serial_id).where(Redirect.old_id.in_(ids))
    return {serial_id: serial_id for serial_id in ids} | dict(uow.session.execute(merged).all())


def _drop_keys_of_other_catalogues(history: EditHistory, entry: FileEntry) -> None:
    """If the title's id is another catalogue's, so is the copy's."""
    serial, holding = entry.exported_serial, entry.exported_holding
    if serial and not _is_own(history, entry, Entity.SERIAL, serial):
        entry.exported_serial = entry.exported_holding = None
    elif holding and not _is_own(history, entry, Entity.HOLDING, holding):
        entry.exported_holding = None


def _leave_each_key_to_its_original(history: EditHistory, entries: Collection[FileEntry]) -> None:
    """Someone has copied a row to add a copy. The one that is least changed keeps the key."""
    by_key = defaultdict(list)
    for entry in entries:
        if entry.exported_holding and entry.holdings:
            by_key[entry.exported_holding].append(entry)
    for key, rows in by_key.items():
        if len(rows) > 1:
            state = state_when_exported(history, Entity.HOLDING, key) or {}
            original = max(rows, key=partial(_count_unchanged_cells, state))
            for row in rows:
                if row is not original:
                    row.exported_holding = None


def _count_unchanged_cells(state: Json, entry: FileEntry) -> int:
    fields = entry.holdings[0].holding.text_fields()
    return len([name for name, value in fields.items() if value == state.get(name)])


def _without_library_details(incoming: IncomingHolding) -> IncomingHolding:
    """If a row's library has been changed, the name beside it is still that of the old one."""
    library = incoming.holding.library
    if library is None:
        return incoming
    return incoming._replace(holding=incoming.holding._replace(library=LibraryRecord(library.code)))


def _is_own(
    history: EditHistory, entry: FileEntry, entity: Entity, exported: ExportedRecord
) -> bool:
    """If someone has removed the versions, the row must have a title that our record has had."""
    assert entry.serial
    if exported.version:
        return state_when_exported(history, entity, exported) is not None
    serial_ids = {exported.id}
    if entity == Entity.HOLDING:
        serial_ids = {state["serial_id"] for state in history.states(entity, exported.id)}
    return any(
        identity.same_title(entry.serial, SerialRecord.from_json(description))
        for serial_id in serial_ids
        for description in history.states(Entity.SERIAL, serial_id)
    )
