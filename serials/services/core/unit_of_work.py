"""`UnitOfWork`: one database transaction, through which every change to the catalogue goes.

A service receives one from `AppContext.reading` or `AppContext.writing`:

    with context.writing(actor) as uow:
        holding = uow.get(Holding, 7)
        uow.update(holding, statement="1950-1970")

That block sets which years a library's copy of a serial (a holding) has. It also raises the
holding's version, updates the data that is worked out from it (see `derived`), and adds an entry to
the change log. All of it is committed together or not at all. The API, the pages, the commands and
imports behave alike because none of them changes a `Versioned` record in any other way.

Queries, and tables that have no versions (tokens, findings, jobs), use `uow.session` directly.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any, Final, TypeVar

from sqlalchemy import bindparam, inspect, select, update
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import flag_modified

from serials.errors import MovedError, NotFoundError, StaleError
from serials.services.core import derived
from serials.services.core.actor import Actor
from serials.storage.base import Base, Counter, Json, Scope, Versioned
from serials.storage.bulk import batches, insert_rows, table_of
from serials.storage.catalogue import Holding, Library, Link, Redirect, Serial
from serials.storage.log import Change, ChangeAction, Entity, LoggedChange

Row = TypeVar("Row", bound=Base)
Record = TypeVar("Record", bound=Versioned)

# Each table comes after those that its foreign keys point to.
_BULK_TABLES: Final = (Library, Serial, Holding, Link)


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
        self._ids = _IdAllocator(session)
        # What has happened since the last flush.
        self._snapshots_before: dict[Versioned, Json | None] = {}
        """The earlier state of every record that was updated or deleted, and None for a new one."""
        self._deleted: set[Versioned] = set()
        self._former_scopes: set[Scope] = set()
        """The serial and library that each updated or deleted record belonged to before."""

    @property
    def today(self) -> date:
        """The date of `now`. Statements such as "the last five years" are read as of this day."""
        return self.now.date()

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
            setattr(record, name, value)
        derived.fill(record, self.today)
        return True

    def delete(self, record: Versioned) -> None:
        """Delete a record. The change log keeps its last state."""
        if record not in self._snapshots_before:
            self._remember_before_change(record)
        self._deleted.add(record)
        self.session.delete(record)

    def flush(self) -> None:
        """Write the pending changes, their derived data and their log entries, without committing."""
        changes = [self._describe_change(record) for record in self._snapshots_before]
        self.session.flush()
        self._ids.save()  # after `_describe_change`, which takes an id for each log entry
        if not changes:
            return
        created = self._records_that_were(ChangeAction.CREATED)
        updated = self._records_that_were(ChangeAction.UPDATED)
        if self._bulk:  # new records never joined the session, so its flush has not written them
            for table in _BULK_TABLES:
                rows = [vars(record) for record in created if type(record) is table]
                insert_rows(self.session, table, rows)
        derived.refresh(self.session, created, updated, self._former_scopes, self.now)
        insert_rows(self.session, Change, [vars(change) for change in changes])
        self.changes += changes
        self._forget_pending_changes()

    @contextmanager
    def rolled_back(self) -> Iterator[None]:
        """Take back whatever is done in the block.

        A preview runs the real operation in here and shows the `changes` that it made, so it
        cannot differ from what confirming would do. Read `changes` before the block ends.
        """
        self.flush()
        changes_before = len(self.changes)
        savepoint = self.session.begin_nested()
        try:
            yield
        finally:
            savepoint.rollback()
            self.session.expire_all()
            self.changes = self.changes[:changes_before]
            self._forget_pending_changes()
            self._ids = _IdAllocator(self.session)  # the stored counters were rolled back too

    def _remember_before_change(self, record: Versioned) -> None:
        self._snapshots_before[record] = record.snapshot()
        self._former_scopes.add(record.scope)

    def _forget_pending_changes(self) -> None:
        self._snapshots_before = {}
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

    def _describe_change(self, record: Versioned) -> LoggedChange:
        action = self._action_on(record)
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


class _IdAllocator:
    """Hands out ids from the `Counter` table, which it reads once and writes at each flush."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._last_ids: dict[str, int] = {}
        self._unsaved: dict[str, int] = {}

    def next_id(self, table: type[Base]) -> int:
        if not self._last_ids:
            counters = self._session.connection().execute(select(Counter.name, Counter.last))
            self._last_ids = dict(counters.all())
        name = table.__tablename__
        new_id = self._last_ids[name] + 1
        self._last_ids[name] = new_id
        self._unsaved[name] = new_id
        return new_id

    def save(self) -> None:
        if not self._unsaved:
            return
        self._session.connection().execute(
            update(table_of(Counter)).where(Counter.name == bindparam("table")),
            [{"table": name, "last": last} for name, last in self._unsaved.items()],
        )
        self._unsaved = {}
