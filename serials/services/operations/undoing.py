"""Undo an operation. The undo is an operation too, so it can be undone in its turn.

Most undos are one transaction. That of a large import is many, so that other writers get their
turn. If it is killed, the catalogue is sound and the import is marked as `undoing`. Asking again
finishes the work, since records that are already back are passed over.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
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
from serials.services.operations.reversals import Batch, Step, read_batch, steps_of
from serials.storage.base import Json
from serials.storage.log import Entity, LoggedChange, TitleChange
from serials.storage.operations import Operation, OperationKind, OperationState

MOST_AT_ONCE: Final = 2000
"""An import with more log entries and side effects than this is undone in batches."""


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
    finding_count: int = 0
    """In a preview, how many decisions on findings it would take back."""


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
        if dry_run or is_large(uow, operation):
            plan = make_plan(uow, operation, keep_batches=False)
            _refuse_unless_sound(operation, plan, skip_conflicts=skip_conflicts)
            if dry_run:
                return _foreseen(uow, operation, plan)

    if plan is None:
        with context.writing(actor) as uow:
            return undo_at_once(uow, operation_id, skip_conflicts=skip_conflicts)
    return _BatchedUndo(context, actor, operation_id, plan.conflicts, skip_conflicts).run()


def preview(uow: UnitOfWork, operation: Operation) -> UndoOutcome:
    """Show what an undo with `skip_conflicts` would do, even if nothing is left for it."""
    history.require_undoable(uow.actor, operation)
    return _foreseen(uow, operation, make_plan(uow, operation, keep_batches=False))


def _foreseen(uow: UnitOfWork, operation: Operation, plan: Plan) -> UndoOutcome:
    return UndoOutcome(
        undoes_id=operation.id,
        operation=None,
        counts=plan.counts,
        changes=plan.changes,
        conflicts=in_order(plan.conflicts),
        finding_count=side_effects.count_decisions_to_undo(uow, operation.id, plan.conflicts),
    )


def undo_at_once(
    uow: UnitOfWork, operation_id: int, *, skip_conflicts: bool = False
) -> UndoOutcome:
    """Do as `undo` does, all within the caller's transaction."""
    operation = _get_for_undoing(uow, operation_id)
    plan = make_plan(uow, operation, keep_batches=True)
    _refuse_unless_sound(operation, plan, skip_conflicts=skip_conflicts)

    with uow.across_libraries():  # it needs the rights that `_begin` gives it, and no others
        _begin(uow, operation)
        for batch in plan.batches:
            if not _takes_findings_along(batch.step):
                restoring.carry_out(uow, batch)
    before_id = side_effects.undo_batch(uow, operation_id, None, plan.conflicts)
    while before_id is not None:
        before_id = side_effects.undo_batch(uow, operation_id, before_id, plan.conflicts)
    # A merge that is done again first moves the duplicate's findings, and only then removes it.
    with uow.across_libraries():
        for batch in plan.batches:
            if _takes_findings_along(batch.step):
                restoring.carry_out(uow, batch)
    restored = [batch for batch in plan.batches if _may_have_findings(batch.step)]
    side_effects.renew_bases(uow, restored, plan.conflicts)
    return _finish(uow, operation, uow.changes, plan.conflicts)


def _get_for_undoing(uow: UnitOfWork, operation_id: int) -> Operation:
    uow.actor.require_writer()
    operation = history.get(uow, operation_id)
    history.require_undoable(uow.actor, operation)
    return operation


def is_large(uow: UnitOfWork, operation: Operation) -> bool:
    """Whether undoing an operation takes several transactions."""
    if not operation.in_batches:
        return False
    entry_count = sum(history.totals(operation.counts).values())
    return entry_count + side_effects.count(uow, operation.id) > MOST_AT_ONCE


def _refuse_unless_sound(operation: Operation, plan: Plan, *, skip_conflicts: bool) -> None:
    if plan.conflicts and not skip_conflicts:
        raise UndoConflictError(plan.conflicts)
    if operation.state == OperationState.PARTLY_UNDONE and plan.conflicts and not plan.changes:
        raise ConflictError("already-undone/operation", key=operation.id)


def _may_have_findings(step: Step) -> bool:
    return step.entity in (Entity.SERIAL, Entity.HOLDING) and not step.removes


def _takes_findings_along(step: Step) -> bool:
    return step.entity in (Entity.SERIAL, Entity.LIBRARY) and step.removes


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


def _finish(
    uow: UnitOfWork, operation: Operation, changes: list[LoggedChange], conflicts: Conflicts
) -> UndoOutcome:
    own = uow.operation.begin()
    state = OperationState.PARTLY_UNDONE if conflicts else OperationState.UNDONE
    _set_state(uow, operation, state, own)
    uow.flush()
    return UndoOutcome(
        undoes_id=operation.id,
        operation=own,
        counts=own.counts,
        changes=changes[:MOST_CHANGES_LISTED],
        conflicts=in_order(conflicts),
    )


class _BatchedUndo:
    """The steps of `undo_at_once`, with a transaction for each batch."""

    def __init__(
        self,
        context: AppContext,
        actor: Actor,
        operation_id: int,
        conflicts: Conflicts,
        skip_conflicts: bool,
    ) -> None:
        self._context = context
        self._actor = actor
        self._operation_id = operation_id
        self._conflicts = conflicts
        self._skip_conflicts = skip_conflicts
        self._undo_id: int | None = None
        self._changes: list[LoggedChange] = []

    def run(self) -> UndoOutcome:
        """Put back the records, then the rows that follow them, and mark the operation."""
        with self._transaction() as uow:
            operation = _get_for_undoing(uow, self._operation_id)
            steps = steps_of(operation)
            self._undo_id = _begin(uow, operation)

        for step in steps:
            self._in_batches(step, self._put_back)
        self._undo_side_effects()
        for step in filter(_may_have_findings, steps):
            self._in_batches(step, self._renew_bases)

        with self._transaction() as uow:
            operation = uow.get(Operation, self._operation_id)
            return _finish(uow, operation, self._changes, self._conflicts)

    @contextmanager
    def _transaction(self) -> Iterator[UnitOfWork]:
        with self._context.writing(self._actor, operation_id=self._undo_id) as uow:
            yield uow
        self._context.database.yield_write_lock()

    def _in_batches(self, step: Step, work: Callable[[UnitOfWork, Batch], None]) -> None:
        after_id: int | None = 0
        while after_id is not None:
            with self._transaction() as uow:
                batch = read_batch(uow.session, self._operation_id, step, after_id)
                work(uow, batch)
            after_id = batch.next_after

    def _put_back(self, uow: UnitOfWork, batch: Batch) -> None:
        # It is checked again, since others may have written after the plan was made.
        finder = ConflictFinder(uow, self._operation_id, self._conflicts, is_planning=False)
        batch = finder.check(batch, may_be_done=True)
        if self._conflicts and not self._skip_conflicts:
            raise UndoConflictError(self._conflicts)
        with uow.across_libraries():
            restoring.carry_out(uow, batch)
        if len(self._changes) < MOST_CHANGES_LISTED:
            self._changes += uow.changes

    def _undo_side_effects(self) -> None:
        before_id = None
        while True:
            with self._transaction() as uow:
                before_id = side_effects.undo_batch(
                    uow, self._operation_id, before_id, self._conflicts
                )
            if before_id is None:
                return

    def _renew_bases(self, uow: UnitOfWork, batch: Batch) -> None:
        side_effects.renew_bases(uow, [batch], self._conflicts)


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
