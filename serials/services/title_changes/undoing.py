"""Undo a title change, by putting back what the change log says was there before."""

from collections.abc import Sequence
from typing import Any, Final

from sqlalchemy import delete, select

from serials.errors import ConflictError
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.arrivals import Arrival
from serials.storage.base import Json, Versioned
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Library, Link, Serial
from serials.storage.findings import Finding
from serials.storage.log import Change, LoggedChange, TitleChange

_TABLES: Final[dict[str, type[Versioned]]] = {
    table.__tablename__: table for table in (Serial, Link, Holding, Arrival)
}


def undo(uow: UnitOfWork, title_change_id: int) -> list[LoggedChange]:
    """Return the changes made.

    It is refused if anything that the change touched is different now.
    """
    uow.actor.require_cataloguer()
    title_change = uow.get(TitleChange, title_change_id)
    if title_change.undone_at:
        raise ConflictError("already-undone")
    logged = select(Change).where(
        Change.id.between(title_change.first_change, title_change.last_change)
    )
    entries = uow.session.scalars(logged.order_by(Change.id)).all()
    rows = _current_rows(uow, entries)
    for entry in entries:
        row = rows.get((entry.entity, entry.entity_id))
        if not _is_as_logged(row, entry.after):
            raise ConflictError("changed-since", entity=entry.entity, key=entry.entity_id)
    created = [
        entry.entity_id for entry in entries if entry.entity == "holding" and not entry.before
    ]
    moved = {entry.entity_id for entry in entries if entry.entity == "arrival"}
    for ids in batches(created):
        for received in (
            set(uow.session.scalars(select(Arrival.id).where(Arrival.holding_id.in_(ids)))) - moved
        ):
            raise ConflictError("changed-since", entity="arrival", key=received)
    raised = Finding.title_change_id == title_change.id
    if accepted := uow.session.scalar(
        select(Finding.id).where(raised, Finding.state == "accepted")
    ):
        raise ConflictError("changed-since", entity="finding", key=accepted)
    uow.session.execute(delete(Finding).where(raised))
    restorer = _Restorer(uow, entries)
    for entry in entries:
        restorer.restore(entry, rows.get((entry.entity, entry.entity_id)))
    title_change.undone_at = uow.now
    uow.flush()
    return uow.changes


def _is_as_logged(row: Versioned | None, logged: Json | None) -> bool:
    """Whether a record is still as the change log left it. None stands for a deleted record.

    A field that was added to the product after the entry was written counts as logged empty.
    """
    if row is None or logged is None:
        return row is None and logged is None
    current = row.snapshot()
    return current == dict.fromkeys(current) | logged


def _current_rows(uow: UnitOfWork, entries: Sequence[Change]) -> dict[tuple[str, int], Versioned]:
    rows: dict[tuple[str, int], Versioned] = {}
    for entity, table in _TABLES.items():
        for ids in batches(entry.entity_id for entry in entries if entry.entity == entity):
            rows |= {
                (entity, row.id): row
                for row in uow.session.scalars(select(table).where(table.id.in_(ids)))
            }
    return rows


class _Restorer:
    def __init__(self, uow: UnitOfWork, entries: Sequence[Change]) -> None:
        self._uow = uow
        holdings = [entry.before for entry in entries if entry.entity == "holding" and entry.before]
        self._serials = uow.serials(before["serial_id"] for before in holdings)
        library_ids = {entry.library_id for entry in entries}
        self._libraries = {
            library.id: library
            for library in uow.session.scalars(select(Library).where(Library.id.in_(library_ids)))
        }

    def restore(self, entry: Change, row: Versioned | None) -> None:
        if entry.before is None:
            assert row
            self._uow.delete(row)
        elif row is None:
            self._uow.add(
                _TABLES[entry.entity](
                    id=entry.entity_id, version=entry.version + 1, **self._values(entry)
                )
            )
        else:
            self._uow.update(row, **self._values(entry))

    def _values(self, entry: Change) -> dict[str, Any]:
        before = entry.before or {}
        if entry.entity == "serial":
            return {"description": before}
        if entry.entity == "arrival":
            return {"holding_id": before["holding_id"]}  # all that a title change alters
        if entry.entity != "holding":
            return before
        library, serial = (
            self._libraries.get(entry.library_id or 0),
            self._serials.get(before["serial_id"]),
        )
        if library is None or serial is None:
            raise ConflictError("changed-since", entity="holding", key=entry.entity_id)
        return before | {"serial": serial, "library": library, "library_id": library.id}
