"""Recover from the change log what was imported before sources were remembered.

An earlier release imported a copy on `PER 1`, and a librarian has moved it to `PER 9`, or deleted
it. When the same row comes again, only the log can tell that it is that copy. So before each
import, every record that people have touched since the last look gets a `Memory` of what imports
had made it, unless it has one. A database that began with this schema has nothing to recover.
"""

from typing import Final

from sqlalchemy import func, select

from serials.cataloguing.record import SerialRecord
from serials.services.core.actor import Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing import sources
from serials.services.exchange.importing.edit_history import EditHistory
from serials.services.exchange.importing.source_memory import (
    Memories,
    Memory,
    copy_key,
    title_key,
)
from serials.storage.base import Json
from serials.storage.catalogue import Holding
from serials.storage.installation import EARLIER_IMPORTS_POSITION, Installation
from serials.storage.log import Change, ChangeAction, Entity
from serials.storage.sources import SourceMemory

_ENTRIES_IN_A_BATCH: Final = 5000


def recover(context: AppContext, actor: Actor) -> None:
    """Go through the log from where the last import left off. This belongs to no operation."""
    with context.reading(actor) as uow:
        has_more = uow.session.get(Installation, EARLIER_IMPORTS_POSITION) is not None
    while has_more:
        with context.writing(actor) as uow:
            uow.side_rows.are_recorded = False
            has_more = _recover_batch(uow)
        context.database.yield_write_lock()


def _recover_batch(uow: UnitOfWork) -> bool:
    """Deal with the next entries, and return whether there were any."""
    position = uow.session.get_one(Installation, EARLIER_IMPORTS_POSITION)
    after_id = int(position.value)
    next_ids = select(Change.id).where(Change.id > after_id).order_by(Change.id)
    last_id = uow.session.scalar(
        select(func.max(next_ids.limit(_ENTRIES_IN_A_BATCH).subquery().c.id))
    )
    if last_id is None:
        return False

    history = EditHistory(uow.session)
    edits = history.entries_by_hand(
        Change.id.between(after_id + 1, last_id), Change.action != ChangeAction.CREATED
    )
    memories = Memories(uow, library_ids=())
    for entity in (Entity.SERIAL, Entity.HOLDING):
        ids = {entry.entity_id for entry in edits if entry.entity == entity}
        remembered = select(SourceMemory.entity_id).where(
            SourceMemory.entity_id.in_(ids), SourceMemory.entity == entity
        )
        ids -= set(uow.session.scalars(remembered))
        history.expect(entity, ids)
        for record_id in sorted(ids):
            if state := history.last_imported_state(entity, record_id):
                _remember(memories, entity, record_id, state)
    memories.save()
    position.value = str(last_id)
    return True


def _remember(memories: Memories, entity: Entity, record_id: int, state: Json) -> None:
    said = {name: value for name, value in state.items() if value is not None}
    if entity == Entity.SERIAL:
        serial_id, library_id = record_id, None
        key: str | None = title_key(SerialRecord.from_json(said))
    elif "serial_id" in said and "library_id" in said:
        serial_id, library_id = said["serial_id"], said["library_id"]
        said = {name: said[name] for name in Holding.FIELDS if name in said}
        key = copy_key(said)
    else:
        return  # a person made the copy, so no import knew it anywhere else
    memories.add(
        Memory(
            source=sources.EARLIER,
            entity=entity,
            entity_id=record_id,
            serial_id=serial_id,
            library_id=library_id,
            key=key,
            said=said,
        )
    )
