"""Operations: list what has been done, and take it back.

    outcome = operations.undo(context, actor, operation_id=12)

Every write belongs to an operation, which `core.operation_recording` keeps. Undoing one puts back
what its entries in the change log say was there before. No service has undo code of its own.

    history        list operations, and say who may see and undo them
    reversals      what must become of each record that an operation wrote
    conflicts      which of those records cannot be put back, since they have changed
    planning       goes through a whole operation without writing, to preview or refuse an undo
    restoring      puts records back
    side_effects   puts findings, redirects and what sources said back
    undoing        runs it all, in one transaction or in batches

docs/undo.md has the rules as users see them.
"""

from serials.services.operations.conflicts import Conflict, UndoConflictError
from serials.services.operations.history import (
    Criteria,
    changes_of,
    file_name_of,
    get,
    listing,
    may_undo,
    totals,
)
from serials.services.operations.undoing import UndoOutcome, undo, undo_at_once

__all__ = [
    "Conflict",
    "Criteria",
    "UndoConflictError",
    "UndoOutcome",
    "changes_of",
    "file_name_of",
    "get",
    "listing",
    "may_undo",
    "totals",
    "undo",
    "undo_at_once",
]
