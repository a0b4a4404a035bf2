"""Undo an operation. The undo is an operation too, so it can be undone in its turn.

Most undos are one transaction. That of a large import is many, so that other writers get their
turn. If it is killed, the catalogue is sound and the import is marked as `undoing`. Asking again
finishes the work, since records that are already back are passed over.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from typing import Final

from sqlalchemy import update

from serials.errors import ConflictError
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations import history, restoring, side_effects
from serials.services.operations.conflicts import (
    Conflict,
    ConflictFinder,
    Conflicts,
    UndoConflictError,
    in_order,
)
from serials.services.operations.planning import MOST_CHANGES_LISTED, Plan, make_plan
from serials.services.operations.reversals import STEPS, Step, read_batch
from serials.storage.base import Json
from serials.storage.log import Entity, LoggedChange, TitleChange
from serials.storage.operations import Operation, OperationKind, OperationState

MOST_AT_ONCE: Final = 2000
"""An import with more log entries and side effects than this is undone in batches."""

_Transactions = Callable[[], AbstractContextManager[UnitOfWork]]
"""Gives the unit of work for the next batch: a new one each time, or always the same."""


@dataclass(frozen=True, kw_only=True)
class UndoOutcome:
    """What an undo did, or what a preview shows that it would do."""

    undoes_id: int
    operation: Operation | None
    """The undo's own operation, or None for a preview."""
    counts: Json
    """As in `Operation.counts`."""
    changes: list[LoggedChange]
    """The first 1,000 of its log entries."""
    conflicts: list[Conflict]
    """The records that it left as they are."""


def undo(
    context: AppContext,
    actor: Actor,
    operation_id: int,
    *,
    skip_conflicts: bool = False,
    dry_run: bool = False,
) -> UndoOutcome:
    """Put back all that an operation changed, in as many transactions as that takes.

    If a record has changed since, raise `UndoConflictError` and change nothing. With
    `skip_conflicts`, leave such records as they are and undo the rest.
    """
    with context.reading(actor, snapshot=True) as uow:
        operation = _get_for_undoing(uow, operation_id)
        plan = None
        if dry_run or _needs_batches(uow, operation):
            plan = _plan_or_refuse(uow, operation, skip_conflicts=skip_conflicts)

    if plan is None:
        with context.writing(actor) as uow:
            return undo_at_once(uow, operation_id, skip_conflicts=skip_conflicts)
    if dry_run:
        return UndoOutcome(
            undoes_id=operation_id,
            operation=None,
            counts=plan.counts,
            changes=plan.changes,
            conflicts=in_order(plan.conflicts),
        )

    with context.writing(actor) as uow:
        undo_id = _begin(uow, _get_for_undoing(uow, operation_id))

    @contextmanager
    def next_transaction() -> Iterator[UnitOfWork]:
        with context.writing(actor, operation_id=undo_id) as batch_uow:
            yield batch_uow
        context.database.yield_write_lock()

    return _Undo(next_transaction, operation_id, plan.conflicts, skip_conflicts).run()


def undo_at_once(
    uow: UnitOfWork, operation_id: int, *, skip_conflicts: bool = False
) -> UndoOutcome:
    """Do as `undo` does, all within the caller's transaction."""
    operation = _get_for_undoing(uow, operation_id)
    plan = _plan_or_refuse(uow, operation, skip_conflicts=skip_conflicts)
    _begin(uow, operation)
    return _Undo(lambda: nullcontext(uow), operation_id, plan.conflicts, skip_conflicts).run()


def _get_for_undoing(uow: UnitOfWork, operation_id: int) -> Operation:
    uow.actor.require_writer()
    operation = history.get(uow, operation_id)
    history.require_undoable(uow.actor, operation)
    return operation


def _needs_batches(uow: UnitOfWork, operation: Operation) -> bool:
    if not operation.in_batches:
        return False
    entry_count = sum(history.totals(operation.counts).values())
    return entry_count + side_effects.count(uow, operation.id) > MOST_AT_ONCE


def _plan_or_refuse(uow: UnitOfWork, operation: Operation, *, skip_conflicts: bool) -> Plan:
    plan = make_plan(uow, operation)
    if plan.conflicts and not skip_conflicts:
        raise UndoConflictError(plan.conflicts)
    if operation.state == OperationState.PARTLY_UNDONE and plan.conflicts and not plan.changes:
        raise ConflictError("already-undone/operation", key=operation.id)
    return plan


def _begin(uow: UnitOfWork, operation: Operation) -> int:
    """Start the undo's own operation, or take up one that was interrupted. Return its id."""
    if operation.state == OperationState.UNDOING and operation.undone_by_id:
        uow.operation.resume(operation.undone_by_id)
        return operation.undone_by_id

    own = uow.operation.begin(OperationKind.UNDO)
    own.undoes_id = operation.id
    own.in_batches = operation.in_batches
    own.needed_role = operation.needed_role
    own.needed_library_ids = operation.needed_library_ids
    own.serial_id = operation.serial_id
    operation.state = OperationState.UNDOING  # this also stops an import that is still running
    operation.undone_by_id = own.id
    return own.id


class _Undo:
    """The writing part of one undo."""

    def __init__(
        self,
        transactions: _Transactions,
        operation_id: int,
        conflicts: Conflicts,
        skip_conflicts: bool,
    ) -> None:
        self._transactions = transactions
        self._operation_id = operation_id
        self._conflicts = conflicts
        self._skip_conflicts = skip_conflicts
        self._changes: list[LoggedChange] = []

    def run(self) -> UndoOutcome:
        """Put back the records, then the rows that follow them, and mark the operation."""
        for step in STEPS:
            self._run_step(step)
        self._undo_side_effects()
        for entity in (Entity.SERIAL, Entity.HOLDING):
            self._renew_bases(Step(entity, removes=False))

        with self._transactions() as uow:
            own = uow.operation.begin()
            state = OperationState.PARTLY_UNDONE if self._conflicts else OperationState.UNDONE
            _set_state(uow, uow.get(Operation, self._operation_id), state, own)
            uow.flush()
            return UndoOutcome(
                undoes_id=self._operation_id,
                operation=own,
                counts=own.counts,
                changes=self._changes,
                conflicts=in_order(self._conflicts),
            )

    def _run_step(self, step: Step) -> None:
        last_id = 0
        while True:
            with self._transactions() as uow, uow.across_libraries():
                batch = read_batch(uow.session, self._operation_id, step, last_id)
                if batch is None:
                    return
                # Checked again, since others may have written after the plan was made.
                finder = ConflictFinder(uow, self._operation_id, self._conflicts, is_planning=False)
                reversals = finder.check(step, batch, may_be_done=True)
                if self._conflicts and not self._skip_conflicts:
                    raise UndoConflictError(self._conflicts)

                log_start = len(uow.changes)
                restoring.carry_out(uow, step, batch, reversals)
                room = MOST_CHANGES_LISTED - len(self._changes)
                self._changes += uow.changes[log_start : log_start + room]
            last_id = batch.last_id

    def _undo_side_effects(self) -> None:
        before_id = None
        while True:
            with self._transactions() as uow:
                before_id = side_effects.undo_batch(
                    uow, self._operation_id, before_id, self._conflicts
                )
            if before_id is None:
                return

    def _renew_bases(self, step: Step) -> None:
        last_id = 0
        while True:
            with self._transactions() as uow:
                batch = read_batch(uow.session, self._operation_id, step, last_id)
                if batch is None:
                    return
                side_effects.renew_bases(uow, batch, self._conflicts)
                uow.flush()
            last_id = batch.last_id


def _set_state(
    uow: UnitOfWork, operation: Operation, state: OperationState, undone_by: Operation | None
) -> None:
    """Say how much of an operation stands, and so of the one that it undid, if it is an undo.

    Operation 2 undid 1, and 3 now undoes 2. So 1 stands again, and can be undone again.
    """
    operation.state = state
    operation.undone_by_id = undone_by.id if undone_by else None
    uow.session.execute(
        update(TitleChange)
        .where(TitleChange.operation_id == operation.id)
        .values(undone_at=uow.now if undone_by else None)
    )
    if operation.undoes_id is None:
        return
    earlier = uow.get(Operation, operation.undoes_id)
    if state == OperationState.UNDONE:
        _set_state(uow, earlier, OperationState.DONE, None)
    elif state == OperationState.DONE:
        _set_state(uow, earlier, OperationState.UNDONE, operation)
    else:
        _set_state(uow, earlier, OperationState.PARTLY_UNDONE, operation)
