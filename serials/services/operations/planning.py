"""Go through an operation without writing anything, to see what undoing it would do.

The plan is the preview of an undo. It also lets a large undo be refused before its first batch.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final

from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations import restoring, side_effects
from serials.services.operations.conflicts import Cause, ConflictFinder, Conflicts
from serials.services.operations.reversals import Batch, RecordKey, Reversal, read_batch, steps_of
from serials.storage.base import Json
from serials.storage.catalogue import Library
from serials.storage.log import ChangeAction, Entity, LoggedChange
from serials.storage.operations import Operation, OperationState

MOST_CHANGES_LISTED: Final = 1000

_Ties = dict[RecordKey, set[RecordKey]]
"""For each record, those that must stay as they are if it does."""


@dataclass
class Plan:
    """What an undo would change, and what it would have to leave."""

    conflicts: Conflicts
    counts: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    """As in `Operation.counts`."""
    changes: list[LoggedChange] = field(default_factory=list)
    """The first of the log entries that it would write. They have no ids."""
    batches: list[Batch] = field(default_factory=list)
    """All that is to be put back, in order, if the plan was asked to keep that in memory."""


def make_plan(uow: UnitOfWork, operation: Operation, *, keep_batches: bool) -> Plan:
    """Return the plan for undoing all of an operation that can be undone."""
    conflicts: Conflicts = {}
    ties: _Ties = defaultdict(set)
    for finding, holding in side_effects.findings_settled_since(uow, operation.id):
        conflicts[finding] = Cause.CHANGED
        if holding is not None:
            ties[finding].add(holding)

    # A record that stays only because it is tied to another may keep its serial from being
    # removed. So the steps are gone through again until no more such records turn up.
    while True:
        plan = Plan(conflicts)
        reversible = _go_through_steps(uow, operation, plan, ties, keep_batches=keep_batches)
        newly_tied = _tied_to(conflicts, ties) & reversible
        if not newly_tied:
            return plan
        conflicts.update(dict.fromkeys(sorted(newly_tied), Cause.TIED))


def _go_through_steps(
    uow: UnitOfWork, operation: Operation, plan: Plan, ties: _Ties, *, keep_batches: bool
) -> set[RecordKey]:
    """Fill in a plan and the ties. Return the holdings and arrivals that would be put back."""
    finder = ConflictFinder(uow, operation.id, plan.conflicts, is_planning=True)
    may_be_done = operation.state != OperationState.DONE
    reversible: set[RecordKey] = set()
    for step in steps_of(operation):
        after_id: int | None = 0
        while after_id is not None:
            batch = read_batch(uow.session, operation.id, step, after_id)
            after_id = batch.next_after
            for reversal in batch.reversals:
                for other in _partners(reversal):
                    ties[reversal.key].add(other)
                    ties[other].add(reversal.key)
            batch = finder.check(batch, may_be_done=may_be_done)
            if keep_batches:
                plan.batches.append(batch)
            _add_to_plan(uow, plan, batch)
            if step.entity in (Entity.HOLDING, Entity.ARRIVAL):
                reversible.update(reversal.key for reversal in batch.reversals)
    return reversible


def _partners(reversal: Reversal) -> Iterator[RecordKey]:
    """Yield the holdings that a holding exchanged years with, or that an arrival belongs to."""
    for holding_id in reversal.tied_ids:
        yield RecordKey(Entity.HOLDING, holding_id)
    if reversal.key.entity == Entity.ARRIVAL:
        for snapshot in (reversal.before, reversal.after):
            if snapshot:
                yield RecordKey(Entity.HOLDING, snapshot["holding_id"])


def _tied_to(conflicts: Conflicts, ties: _Ties) -> set[RecordKey]:
    """Return all the records that ties lead to from those in conflict, however far."""
    reached: set[RecordKey] = set()
    to_visit = list(conflicts)
    while to_visit:
        further = ties.get(to_visit.pop(), set()) - reached
        reached |= further
        to_visit += further
    return reached


def _add_to_plan(uow: UnitOfWork, plan: Plan, batch: Batch) -> None:
    """Count a batch's reversals and, while there is room, list the entries that they would write."""
    entity = batch.step.entity
    for reversal in batch.reversals:
        plan.counts[entity.value][_action_of(reversal).value] += 1

    listed = batch.reversals[: MOST_CHANGES_LISTED - len(plan.changes)]
    deleted_ids = [reversal.key.id for reversal in listed if reversal.after is None]
    versions = restoring.last_versions(uow, entity, deleted_ids)
    for reversal in listed:
        record = batch.records.get(reversal.key.id)
        action = _action_of(reversal)
        version = record.version if record else versions[reversal.key.id]
        change = LoggedChange(
            id=None,
            at=uow.now,
            actor=uow.actor.name,
            entity=entity,
            entity_id=reversal.key.id,
            action=action,
            version=version if action == ChangeAction.DELETED else version + 1,
            serial_id=_serial_id_before(reversal),
            library_id=reversal.library_id_before,
            before=record.snapshot() if record else None,
            after=_restored_snapshot(uow, reversal),
            operation_id=None,
        )
        plan.changes.append(change)


def _action_of(reversal: Reversal) -> ChangeAction:
    if reversal.before is None:
        return ChangeAction.DELETED
    if reversal.after is None:
        return ChangeAction.CREATED
    return ChangeAction.UPDATED


def _serial_id_before(reversal: Reversal) -> int | None:
    """Return the serial that a record would go back to, as its `scope` would give it."""
    serial_id = reversal.serial_id
    if reversal.before and reversal.key.entity == Entity.HOLDING:
        serial_id = reversal.before["serial_id"]
    elif reversal.before and reversal.key.entity == Entity.LINK:
        serial_id = reversal.before["source_id"] or reversal.before["target_id"]
    return serial_id


def _restored_snapshot(uow: UnitOfWork, reversal: Reversal) -> Json | None:
    """Return the earlier snapshot, with the code that a holding's library has now."""
    if reversal.before and reversal.key.entity == Entity.HOLDING:
        library = uow.session.get(Library, reversal.library_id_before)
        if library is not None:
            return reversal.before | {"library": library.code}
    return reversal.before
