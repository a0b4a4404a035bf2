"""Put records back as they were before an operation, through the unit of work.

So an undo is logged like any other change, and derived data follows it. A record that comes back
has its old id, and a version higher than any that it has had.
"""

from datetime import date

from sqlalchemy import func, select

from serials.cataloguing.links import LinkCode
from serials.checkin import IssueKind
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations.reversals import TABLES, Batch, Reversal
from serials.storage.base import Json
from serials.storage.catalogue import Library
from serials.storage.log import Change, Entity


def carry_out(uow: UnitOfWork, batch: Batch) -> None:
    """Remove, recreate or reset the records of a batch that has been checked."""
    step = batch.step
    deleted_ids = [reversal.key.id for reversal in batch.reversals if reversal.after is None]
    versions = last_versions(uow, step.entity, deleted_ids)
    for reversal in batch.reversals:
        record = batch.records.get(reversal.key.id)
        if record is None:
            version = versions[reversal.key.id] + 1
            fields = _fields_before(uow, reversal)
            record = uow.add(TABLES[step.entity](id=reversal.key.id, version=version, **fields))
            batch.records[record.id] = record
        elif step.removes:
            uow.delete(record)
        else:
            uow.update(record, **_fields_before(uow, reversal))
        uow.tie(record, reversal.tied_ids)
    if step.entity == Entity.LIBRARY:
        uow.flush()  # so that `_fields_before` finds a library that has come back


def last_versions(uow: UnitOfWork, entity: Entity, ids: list[int]) -> dict[int, int]:
    """Return the highest version that each of some deleted records has had, by id."""
    if not ids:
        return {}
    query = select(Change.entity_id, func.max(Change.version)).where(
        Change.entity == entity, Change.entity_id.in_(ids)
    )
    return dict(uow.session.execute(query.group_by(Change.entity_id)).all())


def _fields_before(uow: UnitOfWork, reversal: Reversal) -> Json:
    """Return the values of a record's fields: the reverse of its `snapshot`, and the hidden ones."""
    assert reversal.before is not None
    fields = dict(reversal.before)
    match reversal.key.entity:
        case Entity.SERIAL:
            fields = {"description": reversal.before}
        case Entity.LINK:
            fields["code"] = LinkCode(fields["code"])
        case Entity.ARRIVAL:
            fields["kind"] = IssueKind(fields["kind"])
            if fields["received_on"]:
                fields["received_on"] = date.fromisoformat(fields["received_on"])
        case Entity.HOLDING:
            fields["library"] = uow.session.get_one(Library, reversal.library_id_before)
            fields["library_id"] = reversal.library_id_before
    return fields | reversal.hidden_before
