"""One transaction: its session, its actor, its clock, and the records that it changes."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any, TypeVar

from sqlalchemy import bindparam, inspect, select, update
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import flag_modified

from serials.errors import MovedError, NotFoundError, StaleError
from serials.services.core import derived
from serials.services.core.actor import Actor
from serials.storage.base import Base, Counter, Json, Versioned
from serials.storage.bulk import batches, insert_rows, table_of
from serials.storage.catalogue import Holding, Library, Link, Redirect, Serial
from serials.storage.log import Change

Row = TypeVar("Row", bound=Base)
Record = TypeVar("Record", bound=Versioned)


class UnitOfWork:
    def __init__(
        self, session: Session, actor: Actor, now: datetime, *, bulk: bool = False
    ) -> None:
        """With `bulk`, new records bypass the session, and are of no use after the flush."""
        self._bulk = bulk
        self.session = session
        self.actor = actor
        self.now = now
        self.changes: list[Json] = []
        """The entries that this transaction has added to the change log."""
        self._before: dict[Versioned, Json | None] = {}
        self._deleted: set[Versioned] = set()
        self._pairs: set[tuple[int | None, int | None]] = set()
        self._counters: dict[str, int] = {}
        self._used: dict[str, int] = {}

    @property
    def today(self) -> date:
        return self.now.date()

    def get(self, table: type[Row], key: int) -> Row:
        row = self.session.get(table, key)
        if row is None:
            if table is Serial and (moved := self.session.get(Redirect, key)):
                raise MovedError(key, moved.serial_id)
            raise NotFoundError("not-found", entity=table.__tablename__, key=key)
        return row

    def serials(self, ids: Iterable[int | None]) -> dict[int, Serial]:
        """Fetch many serials at once. An id that names none is left out."""
        queries = (
            select(Serial).where(Serial.id.in_(batch)) for batch in batches(set(ids) - {None})
        )
        return {serial.id: serial for query in queries for serial in self.session.scalars(query)}

    @contextmanager
    def rolled_back(self) -> Iterator[None]:
        """Take back whatever is done in the block, as a preview needs."""
        self.flush()
        logged = len(self.changes)
        savepoint = self.session.begin_nested()
        try:
            yield
        finally:
            savepoint.rollback()
            self.session.expire_all()
            self.changes = self.changes[:logged]
            self._before, self._deleted, self._pairs = {}, set(), set()
            self._counters, self._used = {}, {}

    def next_id(self, table: type[Base]) -> int:
        if not self._counters:
            self._counters = dict(
                self.session.connection().execute(select(Counter.name, Counter.last)).all()
            )
        name = table.__tablename__
        self._counters[name] = self._used[name] = self._counters[name] + 1
        return self._used[name]

    def add(self, record: Record) -> Record:
        """Create a record. Its id can be used at once."""
        values = vars(record)
        values.update(derived.columns_of(record, self.today), updated_at=self.now)
        values.setdefault("version", 1)
        values["id"] = values.get("id") or self.next_id(type(record))
        if not self._bulk:
            self.session.add(record)
        self._before[record] = None
        return record

    def update(self, record: Versioned, **values: Any) -> bool:
        """Change a record, and return whether any value was different."""
        record.refuse_unknown_fields(values)
        if all(getattr(record, name) == value for name, value in values.items()):
            return False
        if self._touch(record):
            record.version += 1
            record.updated_at = self.now
            # With the same columns in each, any number of updates go in one statement.
            for name in set(record.__table__.columns.keys()) - {"id"} - inspect(record).unloaded:
                flag_modified(record, name)
        for name, value in values.items():
            setattr(record, name, value)
        derived.fill(record, self.today)
        return True

    def delete(self, record: Versioned) -> None:
        self._touch(record)
        self._deleted.add(record)
        self.session.delete(record)

    def _touch(self, record: Versioned) -> bool:
        """Note a record's state before its first change."""
        if record in self._before:
            return False
        self._before[record] = record.snapshot()
        self._pairs.add(record.scope)
        return True

    def flush(self) -> None:
        """Write what has changed, with its derived data and its entries in the change log."""
        entries = [self._entry(record, before) for record, before in self._before.items()]
        self.session.flush()
        if self._used:
            counters = update(table_of(Counter)).where(Counter.name == bindparam("table"))
            self.session.connection().execute(
                counters, [{"table": name, "last": last} for name, last in self._used.items()]
            )
            self._used = {}
        if not entries:
            return
        kept = {
            record: before is None
            for record, before in self._before.items()
            if record not in self._deleted
        }
        for table in (Library, Serial, Holding, Link) if self._bulk else ():
            insert_rows(
                self.session,
                table,
                [vars(each) for each, new in kept.items() if new and type(each) is table],
            )
        derived.refresh(self.session, kept, self._pairs, self.now)
        insert_rows(self.session, Change, entries)
        self.changes += entries
        self._before, self._deleted, self._pairs = {}, set(), set()

    def _entry(self, record: Versioned, before: Json | None) -> Json:
        deleted = record in self._deleted
        serial_id, library_id = record.scope
        return {
            "id": self.next_id(Change),
            "at": self.now,
            "actor": self.actor.name,
            "entity": record.__tablename__,
            "entity_id": record.id,
            "action": "deleted" if deleted else "created" if before is None else "updated",
            "version": record.version,
            "serial_id": serial_id,
            "library_id": library_id,
            "before": before,
            "after": None if deleted else record.snapshot(),
        }


def check_version(record: Versioned, version: int | None) -> None:
    """Refuse to change a record that its editor saw at another version. None means any."""
    if version is not None and version != record.version:
        raise StaleError("stale", version=record.version)
