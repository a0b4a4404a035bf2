"""Recognise the rows of this catalogue's own `csv` export, when someone imports it again.

Such a row ends with the key and the version of its copy and of its title: `k1f3a9c20-7;3`. The key
says which record it is, whatever has been edited in the other cells. The version says what the
cells were when they were exported, so the change log gives the base for a three-way merge.
"""

from collections.abc import Iterable

from sqlalchemy import select

from serials.formats.records import ExportedRecord, FileEntry
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Redirect
from serials.storage.installation import CATALOGUE_MARK, Installation


def keep_own_keys(uow: UnitOfWork, entries: Iterable[FileEntry]) -> bool:
    """Drop the keys that another catalogue gave out, and return whether any of ours are left."""
    keyed = [entry for entry in entries if entry.exported_serial or entry.exported_holding]
    if not keyed:
        return False
    mark = uow.session.get_one(Installation, CATALOGUE_MARK).value
    for entry in keyed:
        entry.exported_serial = _if_own(entry.exported_serial, mark)
        entry.exported_holding = _if_own(entry.exported_holding, mark)
    return any(entry.exported_serial or entry.exported_holding for entry in keyed)


def survivor_ids(uow: UnitOfWork, entries: Iterable[FileEntry]) -> dict[int, int]:
    """Return, for the id of each exported serial, its own or that of the one it was merged into."""
    ids = {entry.exported_serial.id for entry in entries if entry.exported_serial}
    if not ids:
        return {}
    merged = select(Redirect.old_id, Redirect.serial_id).where(Redirect.old_id.in_(ids))
    return {serial_id: serial_id for serial_id in ids} | dict(uow.session.execute(merged).all())


def _if_own(record: ExportedRecord | None, mark: str) -> ExportedRecord | None:
    return record if record and record.catalogue == mark else None
