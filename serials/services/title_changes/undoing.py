"""Undo a title change by its own id. The work is that of undoing its operation."""

from serials.errors import ConflictError
from serials.services import operations
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.log import LoggedChange, TitleChange


def undo(uow: UnitOfWork, title_change_id: int) -> list[LoggedChange]:
    """Undo a title change, and return the log entries that this writes.

    Raise `ConflictError` if anything that the change touched has been altered since.
    """
    uow.actor.require_cataloguer()
    title_change = uow.get(TitleChange, title_change_id)
    if title_change.undone_at:
        raise ConflictError("already-undone")
    assert title_change.operation_id
    try:
        operations.undo_at_once(uow, title_change.operation_id)
    except operations.UndoConflictError as error:
        record = error.conflicts[0].key
        raise ConflictError("changed-since", entity=record.entity, key=record.id) from error
    return uow.changes
