"""Undo a title change, by putting back what the change log says was there before.

A title change cut a holding (one library's copy of the title) from `1950-1970` to `1950-1960.`, and
created one of `1961-1970` under the new title. Undoing it restores the first and deletes the
second. If a librarian has edited either since, that work would be lost, so the whole undo is
refused.

Below, `title_change` is the whole operation, and a `change` is one of its entries in the log.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Final

from sqlalchemy import delete, select

from serials.errors import ConflictError
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.arrivals import Arrival
from serials.storage.base import Json, Versioned
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Library, Link, Serial
from serials.storage.findings import Finding, FindingState
from serials.storage.log import Change, Entity, LoggedChange, TitleChange

_TABLES: Final[dict[Entity, type[Versioned]]] = {
    Entity.SERIAL: Serial,
    Entity.LINK: Link,
    Entity.HOLDING: Holding,
    Entity.ARRIVAL: Arrival,
}
"""The kinds of record that a title change may alter."""


def undo(uow: UnitOfWork, title_change_id: int) -> list[LoggedChange]:
    """Undo a title change, and return the log entries that this writes.

    Raise `ConflictError` if anything that the change touched has been altered since.
    """
    uow.actor.require_cataloguer()
    title_change = uow.get(TitleChange, title_change_id)
    if title_change.undone_at:
        raise ConflictError("already-undone")
    changes = uow.session.scalars(
        select(Change)
        .where(Change.id.between(title_change.first_change, title_change.last_change))
        .order_by(Change.id)
    ).all()
    records = _current_records(uow, changes)

    _refuse_if_edited(changes, records)
    _refuse_if_issues_arrived(uow, changes)
    _refuse_if_finding_accepted(uow, title_change)

    uow.session.execute(delete(Finding).where(Finding.title_change_id == title_change.id))
    restorer = _Restorer(uow, changes)
    for change in changes:
        restorer.restore(change, records[change])
    title_change.undone_at = uow.now
    uow.flush()
    return uow.changes


def _current_records(uow: UnitOfWork, changes: Sequence[Change]) -> dict[Change, Versioned | None]:
    """Return the record that each change is about, or None where it does not exist any more."""
    by_entity_and_id = {}
    for entity, table in _TABLES.items():
        for ids in batches(change.entity_id for change in changes if change.entity == entity):
            for record in uow.session.scalars(select(table).where(table.id.in_(ids))):
                by_entity_and_id[entity, record.id] = record
    return {change: by_entity_and_id.get((change.entity, change.entity_id)) for change in changes}


def _refuse_if_edited(
    changes: Sequence[Change], records: Mapping[Change, Versioned | None]
) -> None:
    for change in changes:
        if not _is_as_logged(records[change], change.after):
            raise ConflictError("changed-since", entity=change.entity, key=change.entity_id)


def _is_as_logged(record: Versioned | None, logged: Json | None) -> bool:
    """Whether a record is still as the change log left it. None stands for a deleted record.

    An old entry lacks any field that a later release added. Such a field must still be None.
    """
    if record is None or logged is None:
        return record is None and logged is None
    current = record.snapshot()
    all_fields_empty = dict.fromkeys(current)
    logged_with_new_fields = all_fields_empty | logged
    return current == logged_with_new_fields


def _refuse_if_issues_arrived(uow: UnitOfWork, changes: Sequence[Change]) -> None:
    """Refuse if an issue has since been recorded as received for a holding that the change created.

    The undo deletes that holding. The arrivals that the change itself moved there are moved back,
    but a newer one would have no holding.
    """
    created_holding_ids = [
        change.entity_id
        for change in changes
        if change.entity == Entity.HOLDING and change.before is None
    ]
    moved_arrival_ids = {change.entity_id for change in changes if change.entity == Entity.ARRIVAL}
    for ids in batches(created_holding_ids):
        arrival_ids = uow.session.scalars(select(Arrival.id).where(Arrival.holding_id.in_(ids)))
        new_arrival_ids = set(arrival_ids) - moved_arrival_ids
        if new_arrival_ids:
            raise ConflictError("changed-since", entity="arrival", key=new_arrival_ids.pop())


def _refuse_if_finding_accepted(uow: UnitOfWork, title_change: TitleChange) -> None:
    """Refuse if a library has acted on a finding (an item in its inbox) that the change raised.

    It has then put some years under a new title. The undo would also give them back to the old
    title, so they would be held twice.
    """
    finding_id = uow.session.scalar(
        select(Finding.id).where(
            Finding.title_change_id == title_change.id, Finding.state == FindingState.ACCEPTED
        )
    )
    if finding_id:
        raise ConflictError("changed-since", entity="finding", key=finding_id)


class _Restorer:
    """Reverses log entries, after loading the serials and libraries that holdings return to."""

    def __init__(self, uow: UnitOfWork, changes: Sequence[Change]) -> None:
        self._uow = uow
        self._serials = uow.serials(
            change.before["serial_id"]
            for change in changes
            if change.entity == Entity.HOLDING and change.before
        )
        library_ids = {change.library_id for change in changes}
        libraries = uow.session.scalars(select(Library).where(Library.id.in_(library_ids)))
        self._libraries: dict[int | None, Library] = {library.id: library for library in libraries}

    def restore(self, change: Change, record: Versioned | None) -> None:
        """Delete what the change created, recreate what it deleted, and reset what it updated."""
        if change.before is None:  # the title change created it
            assert record is not None
            self._uow.delete(record)
            return
        fields = self._fields_from_snapshot(change, change.before)
        if record is None:  # the title change deleted it, so it comes back under its old id
            table = _TABLES[change.entity]
            self._uow.add(table(id=change.entity_id, version=change.version + 1, **fields))
        else:
            self._uow.update(record, **fields)

    def _fields_from_snapshot(self, change: Change, snapshot: Json) -> dict[str, Any]:
        """Return the values for a record's fields: the reverse of its `snapshot` method."""
        if change.entity == Entity.SERIAL:
            return {"description": snapshot}
        if change.entity == Entity.ARRIVAL:
            return {"holding_id": snapshot["holding_id"]}  # all that a title change alters
        if change.entity == Entity.LINK:
            return snapshot
        # It is a holding, whose library or old title may have been deleted since.
        library = self._libraries.get(change.library_id)
        serial = self._serials.get(snapshot["serial_id"])
        if library is None or serial is None:
            raise ConflictError("changed-since", entity="holding", key=change.entity_id)
        return snapshot | {"serial": serial, "library": library, "library_id": library.id}
