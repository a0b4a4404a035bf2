"""Recognise the rows of this catalogue's own `csv` export, when someone imports it again.

Such a row ends with the key and the version of its title and of its copy: `k1f3a9c20-7;3`. The key
says which record it is, whatever has been edited in the other cells. The version says what the
cells were when they were exported, so the change log gives the base for a three-way merge.

Every catalogue has a holding 7. So a key is believed only if its first part is the mark of a serial
that our holding 7 has been under.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from sqlalchemy import select

from serials.formats.records import FileEntry, mark_of
from serials.services.core import hidden_state
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Redirect, Serial
from serials.storage.log import Change, ChangeAction, Entity


def keep_own_keys(uow: UnitOfWork, entries: Collection[FileEntry]) -> bool:
    """Drop the keys that another catalogue gave out, and return whether any of ours are left."""
    serial_ids = {entry.exported_serial.id for entry in entries if entry.exported_serial}
    holding_ids = {entry.exported_holding.id for entry in entries if entry.exported_holding}
    if not serial_ids and not holding_ids:
        return False

    serials_of_holding = _serials_ever_under(uow, holding_ids)
    marks = _marks(uow, serial_ids.union(*serials_of_holding.values()))
    for entry in entries:
        if (key := entry.exported_serial) and marks.get(key.id) != key.mark:
            entry.exported_serial = None
        if (key := entry.exported_holding) and key.mark not in map(
            marks.get, serials_of_holding[key.id]
        ):
            entry.exported_holding = None
    return any(entry.exported_serial or entry.exported_holding for entry in entries)


def survivor_ids(uow: UnitOfWork, entries: Iterable[FileEntry]) -> dict[int, int]:
    """Return, for the id of each exported serial, its own or that of the one it was merged into."""
    ids = {entry.exported_serial.id for entry in entries if entry.exported_serial}
    if not ids:
        return {}
    merged = select(Redirect.old_id, Redirect.serial_id).where(Redirect.old_id.in_(ids))
    return {serial_id: serial_id for serial_id in ids} | dict(uow.session.execute(merged).all())


def _serials_ever_under(uow: UnitOfWork, holding_ids: Collection[int]) -> dict[int, set[int]]:
    query = select(Change.entity_id, Change.serial_id).where(
        Change.entity == Entity.HOLDING, Change.entity_id.in_(holding_ids)
    )
    serial_ids: dict[int, set[int]] = defaultdict(set)
    for holding_id, serial_id in uow.session.execute(query):
        assert serial_id
        serial_ids[holding_id].add(serial_id)
    return serial_ids


def _marks(uow: UnitOfWork, serial_ids: Collection[int]) -> dict[int, str]:
    """Return the mark of each serial. That of a deleted one is in the log."""
    living = select(Serial.id, Serial.origin).where(Serial.id.in_(serial_ids))
    origins: dict[int, str] = dict(uow.session.execute(living).all())
    deleted = select(Change.entity_id, Change.hidden).where(
        Change.entity == Entity.SERIAL,
        Change.entity_id.in_(set(serial_ids) - origins.keys()),
        Change.action == ChangeAction.DELETED,
    )
    for serial_id, hidden in uow.session.execute(deleted):
        if hidden:
            origins[serial_id] = hidden[hidden_state.BEFORE]["origin"]
    return {serial_id: mark_of(origin) for serial_id, origin in origins.items()}
