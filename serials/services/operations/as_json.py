"""Give operations and undos the keys that both the API and `--json` show."""

from typing import Final

from serials.messages import Language
from serials.services.core import change_log
from serials.services.core.actor import Actor
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations import history
from serials.services.operations.conflicts import Conflict
from serials.services.operations.planning import MOST_CHANGES_LISTED
from serials.services.operations.undoing import UndoOutcome
from serials.storage.base import Json
from serials.storage.operations import Operation, OperationKind

MOST_CONFLICTS_LISTED: Final = 1000


def operation_json(actor: Actor, operation: Operation) -> Json:
    """Return an operation as a list has it."""
    return {
        "id": operation.id,
        "kind": operation.kind,
        "actor": operation.actor,
        "at": operation.at,
        "counts": history.totals(operation.counts),
        "records": operation.counts,
        "state": operation.state,
        "serial_id": operation.serial_id,
        "file_name": history.file_name_of(actor, operation),
        "undoes": operation.undoes_id,
        "undone_by": operation.undone_by_id,
    }


def detail_json(uow: UnitOfWork, operation: Operation) -> Json:
    """Return an operation with the first of its changes."""
    changes = history.changes_of(uow, operation, MOST_CHANGES_LISTED)
    listed = [change_log.change_json(uow.actor, change) for change in changes]
    return operation_json(uow.actor, operation) | {"changes": listed}


def undo_json(uow: UnitOfWork, outcome: UndoOutcome, language: Language) -> Json:
    """Return what an undo did. A preview has no id, and no state."""
    if outcome.operation is None:
        operation = {
            "id": None,
            "kind": OperationKind.UNDO,
            "actor": uow.actor.name,
            "at": uow.now,
            "counts": history.totals(outcome.counts),
            "records": outcome.counts,
            "undoes": outcome.undoes_id,
        }
    else:
        operation = operation_json(uow.actor, outcome.operation)
    return operation | {
        "dry_run": outcome.operation is None,
        "changes": [change_log.change_json(uow.actor, change) for change in outcome.changes],
        "conflicts": conflicts_json(outcome.conflicts, language),
    }


def conflicts_json(conflicts: list[Conflict], language: Language) -> list[Json]:
    """Return the first of the records that are in the way of an undo."""
    return [conflict.to_json(language) for conflict in conflicts[:MOST_CONFLICTS_LISTED]]
