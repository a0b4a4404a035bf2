"""Take back what an operation did to findings, redirects and the memory of sources.

These rows follow their records. Undoing an accepted fix restores the holding and opens its finding
again. If the holding has to stay as it is, because it was edited since, so does the finding.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Final

from sqlalchemy import Row, and_, func, or_, select

from serials.services.core.side_rows import column_values
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.observations import holding_id_in, serial_subject
from serials.services.findings.rules.registry import RULES
from serials.services.operations.conflicts import Conflicts, has_state
from serials.services.operations.reversals import BATCH, TABLES, Batch, RecordKey
from serials.storage.arrivals import Arrival
from serials.storage.base import Base, Json, Versioned
from serials.storage.bulk import table_of
from serials.storage.catalogue import Redirect
from serials.storage.findings import Finding, FindingState
from serials.storage.log import Change, ChangeAction, Entity
from serials.storage.operations import SideEffect
from serials.storage.sources import SourceMemory

_FINDING: Final = Finding.__tablename__
_MODELS: Final[dict[str, type[Base]]] = {
    model.__tablename__: model for model in (Finding, Redirect, SourceMemory, Arrival)
}
_DECIDED: Final = (FindingState.ACCEPTED, FindingState.DISMISSED)


def count(uow: UnitOfWork, operation_id: int) -> int:
    """Return how many side effects an operation had."""
    query = select(func.count()).where(SideEffect.operation_id == operation_id)
    return uow.session.execute(query).scalar_one()


def findings_decided(uow: UnitOfWork, operation_id: int) -> list[int]:
    """Return the ids of the findings that an operation accepted or dismissed, or took back."""
    query = select(SideEffect.row_id, SideEffect.before, SideEffect.after).where(
        SideEffect.operation_id == operation_id,
        SideEffect.table_name == _FINDING,
        SideEffect.before.is_not(None),
        SideEffect.after.is_not(None),
    )
    ids = set()
    for effect in uow.session.execute(query):
        if effect.before.get("state") in _DECIDED or effect.after.get("state") in _DECIDED:
            ids.add(effect.row_id)
    return sorted(ids)


def count_decisions_to_undo(uow: UnitOfWork, operation_id: int, conflicts: Conflicts) -> int:
    """Return how many of the findings that an operation decided would follow its undo."""
    findings = uow.side_rows.read(Finding, findings_decided(uow, operation_id))
    return sum(conflicts.keys().isdisjoint(_owners(Finding, row)) for row in findings.values())


def findings_settled_since(
    uow: UnitOfWork, operation_id: int
) -> Iterator[tuple[RecordKey, RecordKey | None]]:
    """Yield each finding that is in the way of an undo, with the holding that it is about, if any.

    Either the operation raised it, and someone has since accepted it. Or the operation decided it,
    and someone has since decided otherwise. A finding that a check has closed is in nobody's way.
    """
    query = select(SideEffect.row_id, SideEffect.before, SideEffect.after).where(
        SideEffect.operation_id == operation_id, SideEffect.table_name == _FINDING
    )
    last_effects = {
        effect.row_id: effect
        for effect in uow.session.execute(query.order_by(SideEffect.id))
        if effect.after and "state" in effect.after
    }
    for finding_id, finding in uow.side_rows.read(Finding, last_effects).items():
        effect = last_effects[finding_id]
        state_before = (effect.before or {}).get("state")
        if finding["state"] in (effect.after["state"], state_before, FindingState.CLOSED):
            continue
        was_decided = effect.before is not None and effect.after["state"] in _DECIDED
        if was_decided or finding["state"] == FindingState.ACCEPTED:
            holding_id = holding_id_in(finding["subject"])
            holding = RecordKey(Entity.HOLDING, holding_id) if holding_id else None
            yield RecordKey(_FINDING, finding_id), holding


def undo_batch(
    uow: UnitOfWork, operation_id: int, before_id: int | None, conflicts: Conflicts
) -> int | None:
    """Take back the latest side effects before an id. Return where to go on, or None at the end."""
    query = select(table_of(SideEffect)).where(SideEffect.operation_id == operation_id)
    if before_id is not None:
        query = query.where(SideEffect.id < before_id)
    effects = uow.session.execute(query.order_by(SideEffect.id.desc()).limit(BATCH)).all()
    if not effects:
        return None

    by_table = defaultdict(list)
    for effect in effects:
        by_table[effect.table_name].append(effect)
    for table_name, effects_on_table in by_table.items():
        _undo_effects(uow, _MODELS[table_name], effects_on_table, conflicts)
    earliest_id: int = effects[-1].id
    return earliest_id if len(effects) == BATCH else None


def _undo_effects(
    uow: UnitOfWork, model: type[Base], effects: Sequence[Row[Any]], conflicts: Conflicts
) -> None:
    """Work the effects on one table backwards in memory, and then write the difference."""
    stored = uow.side_rows.read(model, {effect.row_id for effect in effects})
    wanted = dict(stored)
    for effect in effects:
        row = wanted.get(effect.row_id)
        earlier = _row_before(model, row, effect)
        either = row or earlier
        if either is None or any(key in conflicts for key in _owners(model, either)):
            continue
        if earlier is None:
            del wanted[effect.row_id]
        else:
            wanted[effect.row_id] = earlier

    uow.side_rows.delete(model, stored.keys() - wanted.keys())
    wanted = _with_existing_parents(uow, model, wanted)
    uow.side_rows.add(model, [row for row_id, row in wanted.items() if row_id not in stored])
    changed = {key: row for key, row in wanted.items() if key in stored and row != stored[key]}
    uow.side_rows.update(model, changed)


def _row_before(model: type[Base], row: Json | None, effect: Row[Any]) -> Json | None:
    """Return a row as it was before an effect. One that has been changed again stays as it is."""
    if effect.before is None:  # the operation added it
        return None
    before = column_values(model, effect.before)
    if effect.after is None:  # the operation deleted it
        return row or before
    after = column_values(model, effect.after)
    if row is None or any(row[name] != value for name, value in after.items()):
        return row
    return row | before


def _owners(model: type[Base], row: Json) -> list[RecordKey]:
    """Return the records that a row follows: if one of them stays as it is, so does the row."""
    if model is Finding:
        itself = RecordKey(_FINDING, row["id"])
        if holding_id := holding_id_in(row["subject"]):
            return [itself, RecordKey(Entity.HOLDING, holding_id)]
        return [itself, RecordKey(Entity.SERIAL, row["serial_id"])]
    if model is Arrival:
        return [RecordKey(Entity.HOLDING, row["holding_id"])]
    if model is SourceMemory and row["entity"] != Entity.LINK:
        return [RecordKey(row["entity"], row["entity_id"])]
    if model is Redirect:
        return [RecordKey(Entity.SERIAL, row["old_id"])]
    return []


def _with_existing_parents(
    uow: UnitOfWork, model: type[Base], rows: dict[int, Json]
) -> dict[int, Json]:
    """Leave out the rows that refer to a record that has been deleted since."""
    for foreign_key in table_of(model).foreign_keys:
        name = foreign_key.parent.name
        parent = TABLES[Entity(foreign_key.column.table.name)]
        parent_ids = {row[name] for row in rows.values()}
        existing = {None, *uow.session.scalars(select(parent.id).where(parent.id.in_(parent_ids)))}
        rows = {row_id: row for row_id, row in rows.items() if row[name] in existing}
    return rows


def renew_bases(uow: UnitOfWork, batches: Iterable[Batch], conflicts: Conflicts) -> None:
    """Let the findings on restored records be accepted again.

    A finding's `basis` says that its fix was worked out from version 3 of a holding. An operation
    made version 4, and the undo has made version 5, which is the same as 3. So the basis becomes 5.

    The checks may have closed it meanwhile, because of version 4. If an event raised it, such as a
    title change, no rule would raise it again, so it is opened here.
    """
    restored = {}
    for batch in batches:
        for reversal in batch.reversals:
            record = batch.records.get(reversal.key.id)
            if record is not None and reversal.key not in conflicts:
                restored[f"{reversal.key.entity}:{reversal.key.id}"] = record
    serial_ids = {record.scope.serial_id for record in restored.values()}

    # A possible duplicate is filed under one serial, and names the other as its subject.
    subjects = [serial_subject(serial_id) for serial_id in serial_ids if serial_id]
    is_closed_for_good = and_(Finding.state == FindingState.CLOSED, Finding.rule.not_in(RULES))
    query = select(Finding).where(
        or_(Finding.serial_id.in_(serial_ids), Finding.subject.in_(subjects)),
        or_(Finding.state.in_((FindingState.OPEN, FindingState.DISMISSED)), is_closed_for_good),
    )
    ids_to_reopen = []
    for finding in uow.session.scalars(query).all():
        basis = dict(finding.basis)
        for subject in basis.keys() & restored.keys():
            if _is_as_at_version(uow, restored[subject], basis[subject]):
                basis[subject] = restored[subject].version
        if finding.state == FindingState.CLOSED and basis != finding.basis:
            ids_to_reopen.append(finding.id)
        finding.basis = basis
    uow.session.flush()
    reopening = {"state": FindingState.OPEN, "settled_at": None}
    uow.side_rows.update(Finding, dict.fromkeys(ids_to_reopen, reopening))


def _is_as_at_version(uow: UnitOfWork, record: Versioned, version: int) -> bool:
    query = select(Change.after, Change.library_id).where(
        Change.entity == Entity(record.__tablename__),
        Change.entity_id == record.id,
        Change.version == version,
        Change.action != ChangeAction.DELETED,
    )
    entry = uow.session.execute(query.order_by(Change.id.desc())).first()
    return entry is not None and has_state(record, entry.after, entry.library_id)
