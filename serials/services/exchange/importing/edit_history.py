"""Learn from the change log what people have done to a record, as opposed to imports.

An import gave a holding the shelfmark `PER 1`, and a librarian changed it to `PER 9`. Then
`edited_fields` is `{"shelfmark": "PER 1"}`. That stands in for the memory of a source where there
is none: for a new source, or for data that was stored before sources were remembered.

What has been undone counts as never done, and so an undo itself counts for nothing.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import Any, TypeAlias

from sqlalchemy import ColumnElement, Row, select
from sqlalchemy.orm import Session

from serials.services.core.actor import OPERATOR
from serials.storage.base import Json
from serials.storage.bulk import batches, table_of
from serials.storage.log import Change, ChangeAction, Entity, ImportJob
from serials.storage.operations import Operation, OperationKind, OperationState

Entry: TypeAlias = Row[*tuple[Any, ...]]
"""An entry of the log, with the `kind`, `state` and `by_hand` of its operation if it has one."""

_ENTRIES = (
    select(table_of(Change), Operation.kind, Operation.state, Operation.by_hand)
    .outerjoin(Operation, Operation.id == Change.operation_id)
    .order_by(Change.id)
)


class EditHistory:
    """The log entries of the records of one batch, each loaded when it is first needed."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._entries: dict[tuple[Entity, int], list[Entry]] = {}
        self._expected: dict[Entity, set[int]] = defaultdict(set)

    def expect(self, entity: Entity, ids: Iterable[int]) -> None:
        """Name records that may be asked about. The first question then loads them all at once."""
        self._expected[entity].update(key for key in ids if (entity, key) not in self._entries)

    def edited_fields(self, entity: Entity, record_id: int) -> Json:
        """Return the fields that a person set last, each with what an import gave it before.

        That value is None if no import has ever set the field.
        """
        imported: Json = {}
        edited = set()
        previous: Json = {}
        for entry in self._entries_of(entity, record_id):
            state = state_after(entry)
            if state is None:
                continue
            changed = {
                name for name in {*state, *previous} if state.get(name) != previous.get(name)
            }
            previous = state
            if self.is_by_hand(entry):
                edited |= changed
            elif _stands(entry):
                edited -= changed
                imported |= {name: state.get(name) for name in changed}
        return {name: imported.get(name) for name in edited}

    def last_imported_state(self, entity: Entity, record_id: int) -> Json | None:
        """Return a record as imports alone would have left it, or None if none has written it."""
        entries = [entry for entry in self._entries_of(entity, record_id) if _stands(entry)]
        if all(self.is_by_hand(entry) for entry in entries):
            return None
        last_state = next(filter(None, map(state_after, reversed(entries))))
        return last_state | self.edited_fields(entity, record_id)

    def states(self, entity: Entity, record_id: int) -> list[Json]:
        """Return every state that a record has had, also for a while before an undo, latest first."""
        return list(filter(None, map(state_after, reversed(self._entries_of(entity, record_id)))))

    def was_created_by_hand(self, entity: Entity, record_id: int) -> bool:
        """Whether a person made a record, rather than an import."""
        entries = self._entries_of(entity, record_id)
        return bool(entries) and self.is_by_hand(entries[0])

    def was_deleted_by_hand(self, entity: Entity, record_id: int) -> bool:
        """Whether a person deleted a record, rather than an import or the undo of its creation."""
        entries = [entry for entry in self._entries_of(entity, record_id) if _stands(entry)]
        return bool(entries) and entries[-1].after is None and self.is_by_hand(entries[-1])

    def entries_by_hand(self, *conditions: ColumnElement[bool]) -> list[Entry]:
        """Return the entries that meet some conditions, and that are a person's work."""
        entries = self._session.connection().execute(_ENTRIES.where(*conditions))
        return [entry for entry in entries if self.is_by_hand(entry)]

    def is_by_hand(self, entry: Entry) -> bool:
        """Whether an entry is a person's own work, and still stands."""
        if entry.operation_id is not None:
            return _stands(entry) and bool(entry.by_hand)
        return not self._is_of_earlier_import(entry)

    def _is_of_earlier_import(self, entry: Entry) -> bool:
        """Whether an import wrote an entry from before there were operations.

        The only command that wrote records was `serials import`. Any other import was a job, so
        its entries are those of whoever started it, from its start to its last sign of life.
        """
        if entry.actor == OPERATOR.name:
            return True
        if entry.action == ChangeAction.DELETED:
            return False
        for started_at, heard_at in self._job_times.get(entry.actor, ()):
            is_creation_at_start = entry.at == started_at and entry.action == ChangeAction.CREATED
            if started_at < entry.at <= heard_at or is_creation_at_start:
                return True
        return False

    @cached_property
    def _job_times(self) -> dict[str, list[tuple[Any, Any]]]:
        query = select(
            ImportJob.started_by, ImportJob.started_at, ImportJob.heard_at, ImportJob.report
        )
        times = defaultdict(list)
        for actor, started_at, heard_at, report in self._session.execute(query):
            if not report["dry_run"] and "operation_id" not in report:
                times[actor].append((started_at, heard_at))
        return times

    def _entries_of(self, entity: Entity, record_id: int) -> list[Entry]:
        if (entity, record_id) not in self._entries:
            self._load(entity, self._expected.pop(entity, set()) | {record_id})
        return self._entries[entity, record_id]

    def _load(self, entity: Entity, ids: Collection[int]) -> None:
        self._entries |= {(entity, record_id): [] for record_id in ids}
        for batch in batches(ids):
            query = _ENTRIES.where(Change.entity == entity, Change.entity_id.in_(batch))
            for entry in self._session.connection().execute(query):
                self._entries[entity, entry.entity_id].append(entry)


def state_after(entry: Entry) -> Json | None:
    """Return the snapshot that an entry left. A holding's gets the id of its library."""
    state: Json | None = entry.after
    if state is not None and entry.entity == Entity.HOLDING:
        return state | {"library_id": entry.library_id}
    return state


def _stands(entry: Entry) -> bool:
    return bool(entry.kind != OperationKind.UNDO and entry.state != OperationState.UNDONE)
