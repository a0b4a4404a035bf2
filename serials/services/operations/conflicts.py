"""Find the records that an undo cannot put back without destroying later work.

An import created a serial and a holding, and a librarian has since edited the holding. The holding
has `changed`, and the serial is `needed` by it, so neither can be removed.

What counts is a record's content, and not its version. So after a later edit has itself been
undone, the earlier operation can be undone too.
"""

from collections.abc import Collection, Iterator
from typing import Any, Final, NamedTuple

from sqlalchemy import select

from serials.codes import Code
from serials.errors import ConflictError
from serials.messages import Language, Message
from serials.services.core import hidden_state
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations.clashes import clashing
from serials.services.operations.reversals import TABLES, Batch, RecordKey, Reversal
from serials.storage.arrivals import Arrival
from serials.storage.base import Json, Versioned
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Link, Redirect
from serials.storage.log import Change, Entity
from serials.storage.operations import SideEffect

_REFERRING_COLUMNS: Final[dict[Entity, list[tuple[Entity, Any]]]] = {
    Entity.LIBRARY: [(Entity.HOLDING, Holding.library_id)],
    Entity.SERIAL: [
        (Entity.HOLDING, Holding.serial_id),
        (Entity.LINK, Link.source_id),
        (Entity.LINK, Link.target_id),
    ],
    Entity.HOLDING: [(Entity.ARRIVAL, Arrival.holding_id)],
}
"""For each kind of record, the kinds that may refer to it, and the column in which they do."""


class Cause(Code):
    """Why a record is in the way of an undo. Each has the message `undo-conflict/NAME`."""

    CHANGED = "changed"
    DELETED = "deleted"
    ADDED = "added"
    """It is newer than the operation, and belongs to a record that the undo would remove."""
    CLASHES = "clashes"
    """What it was is no longer allowed: another library has its code, or a link contradicts it."""
    ORPHANED = "orphaned"
    """The serial, library or holding that it would go back to no longer exists."""
    NEEDED = "needed"
    """A record that stays belongs to it."""
    TIED = "tied"
    """It exchanged years or issues with a record that stays."""


class Conflict(NamedTuple):
    """A record that an undo leaves as it is."""

    key: RecordKey
    cause: Cause

    @property
    def message(self) -> Message:
        """The conflict in words, such as "Holding 7 has changed since"."""
        record = Message(f"record/{self.key.entity}", key=self.key.id)
        return Message(f"undo-conflict/{self.cause}", record=record)

    def to_json(self, language: Language) -> Json:
        """Return the conflict as the API and `--json` show it."""
        return {
            "entity": self.key.entity,
            "entity_id": self.key.id,
            "cause": self.cause,
            "message": self.message.text(language),
        }


Conflicts = dict[RecordKey, Cause]


def in_order(conflicts: Conflicts) -> list[Conflict]:
    """List conflicts with the causes first, and then the records that only follow from them."""
    listed = [Conflict(key, cause) for key, cause in conflicts.items()]
    return sorted(listed, key=lambda conflict: list(Cause).index(conflict.cause))


class UndoConflictError(ConflictError):
    """An undo was refused because of later work. It names the first record, and lists them all."""

    def __init__(self, conflicts: Conflicts) -> None:
        self.conflicts = in_order(conflicts)
        super().__init__(
            "changed-since/records", first=self.conflicts[0].message, count=len(self.conflicts)
        )


class ConflictFinder:
    """Checks the batches of one operation, which it must be given in the order of the steps."""

    def __init__(
        self, uow: UnitOfWork, operation_id: int, conflicts: Conflicts, *, is_planning: bool
    ) -> None:
        """`conflicts` has those that are known so far, and new ones are added to it.

        While planning, the earlier steps have not really been carried out, so the finder allows
        for what they would have brought back or removed.
        """
        self._uow = uow
        self._operation_id = operation_id
        self._conflicts = conflicts
        self._is_planning = is_planning

    def check(self, batch: Batch, *, may_be_done: bool) -> Batch:
        """Note the conflicts in a batch, and return it with only what can be carried out.

        With `may_be_done`, an earlier undo may have got this far. A record that is already as it
        was before the operation is then no conflict, and needs no reversal.
        """
        step = batch.step
        reversals = []
        for reversal in batch.reversals:
            record = batch.records.get(reversal.key.id)
            if _is_as_left(record, reversal):
                reversals.append(reversal)
            elif not (may_be_done and _is_as_before(record, reversal)):
                self._conflicts[reversal.key] = Cause.CHANGED if record else Cause.DELETED

        if step.removes:
            self._check_nothing_refers_to(step.entity, self._without_conflicts(reversals))
            if step.entity == Entity.SERIAL:
                self._check_no_later_merge_leads_to(self._without_conflicts(reversals))
        else:
            self._check_owners_exist(reversals)
            sound = self._without_conflicts(reversals)
            for key in clashing(self._uow, step.entity, sound, self._written_by_operation):
                self._conflicts[key] = Cause.CLASHES
        return batch._replace(reversals=self._without_conflicts(reversals))

    def _without_conflicts(self, reversals: list[Reversal]) -> list[Reversal]:
        return [reversal for reversal in reversals if reversal.key not in self._conflicts]

    def _check_nothing_refers_to(self, entity: Entity, reversals: list[Reversal]) -> None:
        ids = [reversal.key.id for reversal in reversals]
        for child_entity, column in _REFERRING_COLUMNS.get(entity, ()):
            query = select(TABLES[child_entity].id, column).where(column.in_(ids))
            parent_ids: dict[int, int] = dict(self._uow.session.execute(query).all())
            leaving = self._handled_by_earlier_steps(child_entity, parent_ids)
            for child_id in parent_ids.keys() - leaving:
                self._conflicts.setdefault(RecordKey(child_entity, child_id), Cause.ADDED)
                self._conflicts.setdefault(RecordKey(entity, parent_ids[child_id]), Cause.NEEDED)

    def _check_owners_exist(self, reversals: list[Reversal]) -> None:
        owners = {owner for reversal in reversals for owner in _owners_before(reversal)}
        missing = set()
        for entity, table in TABLES.items():
            ids = {owner.id for owner in owners if owner.entity == entity}
            if ids:
                ids -= set(self._uow.session.scalars(select(table.id).where(table.id.in_(ids))))
                ids -= self._handled_by_earlier_steps(entity, ids)
                missing |= {RecordKey(entity, owner_id) for owner_id in ids}
        for reversal in reversals:
            if not missing.isdisjoint(_owners_before(reversal)):
                self._conflicts.setdefault(reversal.key, Cause.ORPHANED)

    def _check_no_later_merge_leads_to(self, reversals: list[Reversal]) -> None:
        """Keep a serial that a duplicate has since been merged into: it is that record too."""
        own_redirects = select(SideEffect.row_id).where(
            SideEffect.operation_id == self._operation_id,
            SideEffect.table_name == Redirect.__tablename__,
        )
        query = select(Redirect.serial_id).where(
            Redirect.serial_id.in_([reversal.key.id for reversal in reversals]),
            Redirect.old_id.not_in(own_redirects),
        )
        for serial_id in self._uow.session.scalars(query):
            self._conflicts.setdefault(RecordKey(Entity.SERIAL, serial_id), Cause.NEEDED)

    def _handled_by_earlier_steps(self, entity: Entity, ids: Collection[int]) -> set[int]:
        """Return those of some records that a plan would have put back or removed by now."""
        if not self._is_planning:
            return set()
        return self._written_by_operation(entity, ids)

    def _written_by_operation(self, entity: Entity, ids: Collection[int]) -> set[int]:
        """Return those of some records that the operation wrote, and that have no conflict."""
        query = select(Change.entity_id).where(
            Change.operation_id == self._operation_id, Change.entity == entity
        )
        written: set[int] = set()
        for batch in batches(ids):
            written.update(self._uow.session.scalars(query.where(Change.entity_id.in_(batch))))
        return {key for key in written if RecordKey(entity, key) not in self._conflicts}


def _owners_before(reversal: Reversal) -> Iterator[RecordKey]:
    """Yield the records that a record referred to before the operation."""
    before = reversal.before or {}
    if reversal.key.entity == Entity.HOLDING:
        assert reversal.library_id_before
        yield RecordKey(Entity.SERIAL, before["serial_id"])
        yield RecordKey(Entity.LIBRARY, reversal.library_id_before)
    elif reversal.key.entity == Entity.ARRIVAL:
        yield RecordKey(Entity.HOLDING, before["holding_id"])
    elif reversal.key.entity == Entity.LINK:
        for end_id in (before["source_id"], before["target_id"]):
            if end_id is not None:
                yield RecordKey(Entity.SERIAL, end_id)


def _is_as_left(record: Versioned | None, reversal: Reversal) -> bool:
    """Whether a record is still as the operation left it."""
    if reversal.was_edited_in_between:
        return False
    if not has_state(record, reversal.after, reversal.library_id):
        return False
    if record is None or reversal.marc_after is None:
        return True
    return hidden_state.marc_digest(record) == reversal.marc_after


def _is_as_before(record: Versioned | None, reversal: Reversal) -> bool:
    if not has_state(record, reversal.before, reversal.library_id_before):
        return False
    if record is None:
        return True
    return all(getattr(record, name) == value for name, value in reversal.hidden_before.items())


def has_state(record: Versioned | None, snapshot: Json | None, library_id: int | None) -> bool:
    """Whether a record is as a snapshot says. None stands for one that does not exist."""
    if record is None or snapshot is None:
        return record is None and snapshot is None
    return record.scope.library_id == library_id and _content(record.snapshot()) == _content(
        snapshot
    )


def _content(snapshot: Json) -> Json:
    """Drop a holding's library code, which may be renamed, and empty fields, which may be new."""
    return {
        name: value for name, value in snapshot.items() if name != "library" and value is not None
    }
