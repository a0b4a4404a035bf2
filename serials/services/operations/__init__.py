"""Operations: list what has been done, and take it back.

    outcome = operations.undo(context, actor, operation_id=12)

Every write belongs to an operation, which `core.operation_recording` keeps. Undoing one puts back
what its entries in the change log say was there before. No service has undo code of its own.

    history        list operations, and say who may see and undo them
    summaries      say in plain words what each did
    naming         find the title and the library of a record, even of a deleted one
    as_json        the keys that the API and `--json` show
    reversals      what must become of each record that an operation wrote
    conflicts      which of those records cannot be put back, since they have changed
    clashes        which would break a rule, such as that of one library to a code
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
    findings_of,
    get,
    listing,
    may_undo,
    require_undoable,
    totals,
)
from serials.services.operations.naming import RecordName, names_of
from serials.services.operations.summaries import Summary, counts_in_words, summarise
from serials.services.operations.undoing import UndoOutcome, is_large, preview, undo, undo_at_once

__all__ = [
    "Conflict",
    "Criteria",
    "RecordName",
    "Summary",
    "UndoConflictError",
    "UndoOutcome",
    "changes_of",
    "counts_in_words",
    "file_name_of",
    "findings_of",
    "get",
    "is_large",
    "listing",
    "may_undo",
    "names_of",
    "preview",
    "require_undoable",
    "summarise",
    "totals",
    "undo",
    "undo_at_once",
]
