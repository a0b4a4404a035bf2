"""`UnitOfWork`: one database transaction, through which every change to the catalogue goes.

A service receives one from `AppContext.reading` or `AppContext.writing`:

    with context.writing(actor) as uow:
        holding = uow.get(Holding, 7)
        uow.update(holding, statement="1950-1970")

That block sets which years a library's copy of a serial (a holding) has. It also raises the
holding's version, updates the data that is worked out from it (see `derived`), and adds an entry to
the change log. All of it is committed together or not at all. The API, the pages, the commands and
imports behave alike because none of them changes a `Versioned` record in any other way.

The entries belong to one operation (`uow.operation`), which can be undone. Rows that have no
versions but that an undo must put back, such as findings, are written through `uow.side_rows`.
Queries, and the other tables (tokens, jobs), use `uow.session` directly.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from datetime import date, datetime
from typing import Any, Final, TypeVar

from sqlalchemy import func, inspect, select
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import flag_modified

from serials.errors import MovedError, NotFoundError, StaleError
from serials.services.core import derived, hidden_state
from serials.services.core.actor import Actor
from serials.services.core.ids import IdAllocator
from serials.services.core.operation_recording import OperationRecorder
from serials.services.core.side_rows import SideRows
from serials.storage.arrivals import Arrival
from serials.storage.base import Base, Json, Scope, Versioned
from serials.storage.bulk import batches, insert_rows
from serials.storage.catalogue import Holding, Library, Link, Redirect, Serial
from serials.storage.findings import Finding
from serials.storage.log import Change, ChangeAction, Entity, LoggedChange
from serials.storage.operations import OperationKind

Row = TypeVar("Row", bound=Base)
Record = TypeVar("Record", bound=Versioned)

# Each table comes after those that its foreign keys point to.
_BULK_TABLES: Final = (Library, Serial, Holding, Link, Arrival)


class UnitOfWork:
    """One transaction, with who is acting, what time it is, and what has been changed so far.

    `add`, `update` and `delete` change records in memory only. Queries see the changes after
    `flush`, which `AppContext.writing` calls before it commits.
    """

    def __init__(
        self, session: Session, actor: Actor, now: datetime, *, bulk: bool = False
    ) -> None:
        """Wrap an open session.

        `bulk` is for imports. New records are then inserted many at a time and never join the
        session, so a change made to one after the flush would not be saved.
        """
        self.session = session
        self.actor = actor
        self.now = now
        """The one moment at which everything in this transaction is said to happen."""
        self.changes: list[LoggedChange] = []
        """The entries that this transaction has added to the change log, up to the last flush."""
        self._bulk = bulk
        self._ids = IdAllocator(session)
        self.operation = OperationRecorder(session, actor, now, self.next_id)
        self.side_rows = SideRows(session, self.next_id)
        self._is_across_libraries = False
        # What has happened since the last flush.
        self._snapshots_before: dict[Versioned, Json | None] = {}
        """The earlier state of every record that was updated or deleted, and None for a new one."""
        self._hidden_before: dict[Versioned, Json] = {}
        """The earlier values of the `HIDDEN_FIELDS` that were changed or deleted."""
        self._tied_ids: dict[Versioned, set[int]] = defaultdict(set)
        self._deleted: set[Versioned] = set()
        self._former_scopes: set[Scope] = set()
        """The serial and library that each updated or deleted record belonged to before."""

    @property
    def today(self) -> date:
        """The date of `now`. Statements such as "the last five years" are read as of this day."""
        return self.now.date()

    @property
    def change_count(self) -> int:
        """How long `changes` will be after the next flush."""
        return len(self.changes) + len(self._snapshots_before)

    def get(self, table: type[Row], key: int) -> Row:
        """Return the row with an id, or raise `NotFoundError`.

        For a serial that was merged into another, raise `MovedError` with the other's id.
        """
        row = self.session.get(table, key)
        if row is not None:
            return row
        if table is Serial:
            redirect = self.session.get(Redirect, key)
            if redirect is not None:
                raise MovedError(key, redirect.serial_id)
        raise NotFoundError("not-found", entity=table.__tablename__, key=key)

    def serials(self, ids: Iterable[int | None]) -> dict[int, Serial]:
        """Fetch many serials at once, by id. None, and an id that no serial has, are left out."""
        serials = {}
        for batch in batches(set(ids) - {None}):
            for serial in self.session.scalars(select(Serial).where(Serial.id.in_(batch))):
                serials[serial.id] = serial
        return serials

    def next_id(self, table: type[Base]) -> int:
        """Reserve the id of a new row. `add` does this for the records that it creates."""
        return self._ids.next_id(table)

    def add(self, record: Record) -> Record:
        """Create a record, and return it. Its id and derived columns can be used at once."""
        # Writing to `vars(record)` sets its columns without SQLAlchemy's setters. Those would slow
        # an import down, and a new row has no changes for them to track.
        columns = vars(record)
        columns.update(derived.columns_of(record, self.today), updated_at=self.now)
        # Undoing a deletion brings a record back with an id and a version of its own.
        columns.setdefault("version", 1)
        if not columns.get("id"):
            columns["id"] = self.next_id(type(record))
        if not self._bulk:
            self.session.add(record)
        self._snapshots_before[record] = None
        return record

    def update(self, record: Versioned, **values: Any) -> bool:
        """Set some fields of a record, and return whether any value was different.

        Saving the same values again is no change: the version stays and nothing is logged.
        Several updates between two flushes make one new version and one entry in the log.
        """
        record.refuse_unknown_fields(values)
        if all(getattr(record, name) == value for name, value in values.items()):
            return False
        if record not in self._snapshots_before:  # its first change since the last flush
            self._remember_before_change(record)
            record.version += 1
            record.updated_at = self.now
            _mark_all_columns_modified(record)
        for name, value in values.items():
            if name in record.HIDDEN_FIELDS and getattr(record, name) != value:
                self._remember_hidden_field(record, name)
            setattr(record, name, value)
        derived.fill(record, self.today)
        return True

    def delete(self, record: Versioned) -> None:
        """Delete a record. The change log keeps its last state."""
        if record not in self._snapshots_before:
            self._remember_before_change(record)
        for name in record.HIDDEN_FIELDS:
            self._remember_hidden_field(record, name)
        self._deleted.add(record)
        self.session.delete(record)

    def tie(self, holding: Versioned, other_ids: Collection[int]) -> None:
        """Note that a holding has just exchanged years with others. An undo restores all or none.

        A title change cuts `1950-1970` into two holdings. An undo that deleted the new one, but
        left the old one alone because it has been edited since, would lose ten years.
        """
        self._tied_ids[holding].update(set(other_ids) - {holding.id})

    def log_access(self, entity: Entity, key: int, before: Json | None, after: Json) -> None:
        """Log a change to a user or a token, which have no versions. Pass it no secrets."""
        self.flush()
        change = LoggedChange(
            id=self.next_id(Change),
            at=self.now,
            actor=self.actor.name,
            entity=entity,
            entity_id=key,
            action=ChangeAction.CREATED if before is None else ChangeAction.UPDATED,
            version=1 + self._count_entries(entity, key),
            serial_id=None,
            library_id=None,
            before=before,
            after=after,
            operation_id=self.operation.begin(OperationKind.ACCESS).id,
        )
        self._log([change])

    def flush(self) -> None:
        """Write the pending changes, their derived data and their log entries, without committing."""
        if self._snapshots_before:
            self._write_changes()
        if self.side_rows.effects:
            self.side_rows.save(self.operation.begin().id)
        self.session.flush()
        self._ids.save()

    def end_operation(self) -> None:
        """Put the writes that follow in an operation of their own, so that they are undone apart."""
        self.flush()
        self.operation = OperationRecorder(self.session, self.actor, self.now, self.next_id)

    @contextmanager
    def across_libraries(self) -> Iterator[None]:
        """Mark a cataloguer's work on titles, in which every library's holdings follow their title.

        It takes no right over those libraries, and so neither does undoing it.
        """
        self.flush()
        self._is_across_libraries = True
        try:
            yield
            self.flush()
        finally:
            self._is_across_libraries = False

    @contextmanager
    def rolled_back(self) -> Iterator[None]:
        """Take back whatever is done in the block.

        A preview runs the real operation in here and shows the `changes` that it made, so it
        cannot differ from what confirming would do. Read `changes` before the block ends.
        """
        self.flush()
        changes_before = len(self.changes)
        operation_before = copy(self.operation)
        savepoint = self.session.begin_nested()
        try:
            yield
        finally:
            savepoint.rollback()
            self.session.expire_all()
            self.changes = self.changes[:changes_before]
            self._forget_pending_changes()
            self.operation = operation_before
            self.side_rows.effects = []
            self._ids = IdAllocator(self.session)  # the stored counters were rolled back too

    def _write_changes(self) -> None:
        kind = OperationKind.DELETION if self._deleted else OperationKind.EDIT
        operation_id = self.operation.begin(kind).id
        changes = [self._describe_change(record, operation_id) for record in self._snapshots_before]
        if not self._is_across_libraries:
            self.operation.need_libraries(self._libraries_written_to())
            first = next(iter(self._snapshots_before))
            if isinstance(first, Arrival):  # its log entry names no serial
                self.operation.concern(first.holding.serial_id)

        created = self._records_that_were(ChangeAction.CREATED)
        updated = self._records_that_were(ChangeAction.UPDATED)
        if self._bulk:  # new records never joined the session, so its flush will not write them
            for table in _BULK_TABLES:
                rows = [vars(record) for record in created if type(record) is table]
                insert_rows(self.session, table, rows)
        self._delete_dependent_side_rows()
        self.session.flush()

        derived.refresh(self.session, created, updated, self._former_scopes, self.now)
        self._log(changes)
        self._forget_pending_changes()

    def _log(self, changes: list[LoggedChange]) -> None:
        insert_rows(self.session, Change, [vars(change) for change in changes])
        self.operation.count(changes)
        self.changes += changes

    def _count_entries(self, entity: Entity, key: int) -> int:
        query = select(func.count()).where(Change.entity == entity, Change.entity_id == key)
        return self.session.execute(query).scalar_one()

    def _libraries_written_to(self) -> set[int]:
        """Return the libraries whose holdings or arrivals are changing, or that a holding left."""
        library_ids = {scope.library_id for scope in self._former_scopes if scope.serial_id}
        for record in self._snapshots_before:
            if isinstance(record, Holding):
                library_ids.add(record.library_id)
            elif isinstance(record, Arrival):
                library_ids.add(record.holding.library_id)
        return {library_id for library_id in library_ids if library_id is not None}

    def _delete_dependent_side_rows(self) -> None:
        """Delete what the database would delete with a serial or a library, but leave a record."""
        serial_ids = [record.id for record in self._deleted if isinstance(record, Serial)]
        library_ids = [record.id for record in self._deleted if isinstance(record, Library)]
        self.side_rows.delete_where(Finding.serial_id, serial_ids)
        self.side_rows.delete_where(Redirect.serial_id, serial_ids)
        self.side_rows.delete_where(Finding.library_id, library_ids)

    def _remember_hidden_field(self, record: Versioned, name: str) -> None:
        if self._snapshots_before[record] is not None:  # a new record had no earlier values
            self._hidden_before.setdefault(record, {}).setdefault(name, getattr(record, name))

    def _remember_before_change(self, record: Versioned) -> None:
        self._snapshots_before[record] = record.snapshot()
        self._former_scopes.add(record.scope)

    def _forget_pending_changes(self) -> None:
        self._snapshots_before = {}
        self._hidden_before = {}
        self._tied_ids = defaultdict(set)
        self._deleted = set()
        self._former_scopes = set()

    def _action_on(self, record: Versioned) -> ChangeAction:
        if record in self._deleted:
            return ChangeAction.DELETED
        if self._snapshots_before[record] is None:
            return ChangeAction.CREATED
        return ChangeAction.UPDATED

    def _records_that_were(self, action: ChangeAction) -> list[Versioned]:
        return [record for record in self._snapshots_before if self._action_on(record) == action]

    def _describe_change(self, record: Versioned, operation_id: int) -> LoggedChange:
        action = self._action_on(record)
        hidden = hidden_state.describe(
            record, action, self._hidden_before.get(record, {}), self._tied_ids.get(record, ())
        )
        scope = record.scope
        return LoggedChange(
            id=self.next_id(Change),
            at=self.now,
            actor=self.actor.name,
            entity=Entity(record.__tablename__),
            entity_id=record.id,
            action=action,
            version=record.version,
            serial_id=scope.serial_id,
            library_id=scope.library_id,
            before=self._snapshots_before[record],
            after=None if action == ChangeAction.DELETED else record.snapshot(),
            operation_id=operation_id,
            hidden=hidden,
        )


def check_version(record: Versioned, version: int | None) -> None:
    """Raise `StaleError` if a record has changed since its editor read it at `version`.

    Two people open version 3 of a holding. The first saves, making it version 4, and the second
    is stopped here instead of overwriting that. None skips the check.
    """
    if version is not None and version != record.version:
        raise StaleError("stale", version=record.version)


def _mark_all_columns_modified(record: Versioned) -> None:
    """Make the record's UPDATE name every loaded column, whether or not it has changed.

    SQLAlchemy sends many updates as one statement only if they all set the same columns.
    """
    for name in set(record.__table__.columns.keys()) - {"id"} - inspect(record).unloaded:
        flag_modified(record, name)
