"""Read from the change log what an undo must do to each record.

An import created holding 7 and, further down its file, changed it. Those two entries make one
`Reversal`: holding 7 did not exist before, so it must be removed.

An undo goes through `_STEPS` in order. Whatever comes back does so before the records that refer
to it, and whatever goes away does so after them. So the catalogue is sound between any two batches.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any, Final, NamedTuple

from sqlalchemy import Row, select
from sqlalchemy.orm import Session, undefer

from serials.services.core import hidden_state
from serials.storage.arrivals import Arrival
from serials.storage.base import Json, Versioned
from serials.storage.bulk import table_of
from serials.storage.catalogue import Holding, Library, Link, Serial
from serials.storage.log import Change, ChangeAction, Entity
from serials.storage.operations import Operation

BATCH: Final = 2000
"""How many records are read, checked and put back together."""

TABLES: Final[dict[Entity, type[Versioned]]] = {
    Entity.LIBRARY: Library,
    Entity.SERIAL: Serial,
    Entity.HOLDING: Holding,
    Entity.ARRIVAL: Arrival,
    Entity.LINK: Link,
}


class RecordKey(NamedTuple):
    """Names a record of any kind. `entity` is an `Entity`, or `finding`."""

    entity: str
    id: int


class Step(NamedTuple):
    """One pass of an undo, over one kind of record."""

    entity: Entity
    removes: bool
    """Whether it removes the records that the operation created, or else restores the others."""


_STEPS: Final = (
    Step(Entity.LIBRARY, removes=False),
    Step(Entity.SERIAL, removes=False),
    Step(Entity.HOLDING, removes=False),
    Step(Entity.ARRIVAL, removes=True),
    Step(Entity.ARRIVAL, removes=False),
    Step(Entity.LINK, removes=True),
    Step(Entity.LINK, removes=False),
    Step(Entity.HOLDING, removes=True),
    Step(Entity.SERIAL, removes=True),
    Step(Entity.LIBRARY, removes=True),
)


def steps_of(operation: Operation) -> list[Step]:
    """Return the steps that have anything to do in undoing an operation, in order."""
    steps = []
    for step in _STEPS:
        actions = operation.counts.get(step.entity, {})
        if any((action == ChangeAction.CREATED) == step.removes for action in actions):
            steps.append(step)
    return steps


@dataclass(frozen=True, kw_only=True)
class Reversal:
    """All that one operation did to one record."""

    key: RecordKey
    before: Json | None
    """The snapshot to go back to, or None if the operation created the record."""
    after: Json | None
    """The snapshot that the operation left, or None if it deleted the record."""
    hidden_before: Json
    """The earlier values of those `HIDDEN_FIELDS` that the operation changed."""
    marc_after: str | None
    """The digest of the unmapped MARC that it left, or None if an undo would not touch that."""
    serial_id: int | None
    library_id: int | None
    """The serial and the library that the record belonged to afterwards."""
    tied_ids: frozenset[int]
    """For a holding, the others that it exchanged years with."""
    was_edited_in_between: bool
    """Whether someone else changed it between two of the operation's transactions."""

    @property
    def library_id_before(self) -> int | None:
        """The library that the record belonged to before. A holding may have changed library."""
        library_id: int | None = self.hidden_before.get("library_id", self.library_id)
        return library_id


class Batch(NamedTuple):
    """Some reversals of one step, with the records as they are now."""

    step: Step
    reversals: list[Reversal]
    records: dict[int, Versioned]
    """By id. A record that does not exist is left out."""
    next_after: int | None
    """The id after which the step's next batch starts, or None if this is its last."""


def read_batch(session: Session, operation_id: int, step: Step, after_id: int) -> Batch:
    """Return the next reversals of a step, in order of id. Start with an `after_id` of 0."""
    of_step = (Change.operation_id == operation_id, Change.entity == step.entity)
    is_creation = Change.action == ChangeAction.CREATED
    next_ids = (
        select(Change.entity_id)
        .where(*of_step, Change.entity_id > after_id, is_creation if step.removes else ~is_creation)
        .distinct()
        .order_by(Change.entity_id)
        .limit(BATCH)
        .correlate(None)
    )
    query = select(table_of(Change)).where(*of_step, Change.entity_id.in_(next_ids))
    entries = session.connection().execute(query.order_by(Change.entity_id, Change.id))

    ids = []
    reversals = []
    for record_id, entries_of_record in groupby(entries, key=lambda entry: entry.entity_id):
        ids.append(record_id)
        reversal = _fold(list(entries_of_record))
        was_created = reversal.before is None
        came_and_went = was_created and reversal.after is None
        if was_created == step.removes and not came_and_went:
            reversals.append(reversal)
    next_after = ids[-1] if len(ids) == BATCH else None
    return Batch(step, reversals, _load_records(session, step.entity, ids), next_after)


def _fold(entries: list[Row[Any]]) -> Reversal:
    """Make one reversal of a record's entries, which are in the order in which they were written."""
    first, last = entries[0], entries[-1]
    hidden_before: Json = {}
    marc_after = "" if first.before is None else None
    tied_ids: set[int] = set()
    for entry in entries:
        hidden = entry.hidden or {}
        hidden_before = hidden.get(hidden_state.BEFORE, {}) | hidden_before  # the earliest wins
        marc_after = hidden.get(hidden_state.MARC, marc_after)
        tied_ids.update(hidden.get(hidden_state.TIED, ()))
    return Reversal(
        key=RecordKey(first.entity, first.entity_id),
        before=first.before,
        after=last.after,
        hidden_before=hidden_before,
        marc_after=marc_after,
        serial_id=last.serial_id,
        library_id=last.library_id,
        tied_ids=frozenset(tied_ids),
        was_edited_in_between=any(one.after != later.before for one, later in pairwise(entries)),
    )


def _load_records(session: Session, entity: Entity, ids: Sequence[int]) -> dict[int, Versioned]:
    table = TABLES[entity]
    query = select(table).where(table.id.in_(ids)).options(undefer("*"))
    return {record.id: record for record in session.scalars(query)}
