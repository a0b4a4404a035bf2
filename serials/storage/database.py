"""Connections and transactions.

Writers take turns on both databases: `BEGIN IMMEDIATE` in SQLite, an advisory lock in PostgreSQL.
A write lasts milliseconds, and in exchange every check that it makes (a version, a cycle of links,
a summary) still holds when it commits, on any number of replicas. Readers never wait.
"""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from copy import copy
from pathlib import Path
from selectors import EVENT_READ, DefaultSelector
from tempfile import TemporaryDirectory
from typing import Any, Final

import orjson
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import (
    ArgumentError,
    DatabaseError,
    DBAPIError,
    DisconnectionError,
    InterfaceError,
    OperationalError,
    TimeoutError as PoolTimeoutError,
)
from sqlalchemy.orm import Session

from serials.errors import UnavailableError
from serials.messages import Message
from serials.settings import bad_setting

_CAUSES: Final = {
    "is locked": "database-busy",
    "lock timeout": "database-busy",
    "disk is full": "disk-full",
    "No space left": "disk-full",
}
_IMPORTED: Final = "library, serial, serial_identifier, link, holding, holding_years, summary"
_ANALYZE: Final = f"ANALYZE (SKIP_LOCKED) {_IMPORTED}"
_POLL: Final = 0.002
_WRITE_LOCK: Final = 0x5E71A15
_DRY_RUN_IDS: Final = 1_000_000_000


class Database:
    def __init__(self, url: str, lock_timeout: int = 15) -> None:
        self.url = _checked_url(url)
        self.lock_timeout = lock_timeout
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self._dry_run_connection: Connection | None = None
        try:
            self.engine = self._sqlite_engine() if self.is_sqlite else self._postgresql_engine()
        except ImportError:
            raise UnavailableError("no-driver") from None
        except OSError as error:
            raise UnavailableError(
                "database-unavailable", database=self.name, cause=error
            ) from None

    @property
    def name(self) -> str:
        """The database's address, fit to be shown."""
        if self.is_sqlite:
            return str(self.url.database)
        return self.url.difference_update_query(["password"]).render_as_string(hide_password=True)

    def _engine(self, **options: Any) -> Engine:
        return create_engine(
            self.url,
            json_serializer=lambda value: orjson.dumps(value, default=list).decode(),
            json_deserializer=orjson.loads,
            hide_parameters=True,
            pool_timeout=max(1, self.lock_timeout),
            pool_size=10,
            max_overflow=15,
            **options,
        )

    def _sqlite_engine(self) -> Engine:
        Path(self.name).parent.mkdir(parents=True, exist_ok=True)
        with suppress(FileExistsError):
            Path(self.name).touch(0o600, exist_ok=False)  # it will hold staff notes and hashes
        engine = self._engine(connect_args={"timeout": self.lock_timeout, "isolation_level": None})

        @event.listens_for(engine, "connect")
        def configure(connection: sqlite3.Connection, _record: object) -> None:
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA synchronous = FULL")

        return engine

    def _postgresql_engine(self) -> Engine:
        # A peer that vanishes without a word is noticed within half a minute, not after hours.
        patience = {
            "connect_timeout": 5,
            "keepalives_idle": 10,
            "keepalives_interval": 5,
            "keepalives_count": 3,
            "tcp_user_timeout": 30_000,
        }
        engine = self._engine(connect_args=patience | dict(self.url.query))

        @event.listens_for(engine, "checkout")
        def check_alive(connection: Any, *_: object) -> None:
            """An idle connection has something to read only if it was closed.

            This costs no round trip.
            """
            with DefaultSelector() as selector:
                selector.register(connection.fileno(), EVENT_READ)
                if selector.select(0):
                    raise DisconnectionError

        return engine

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        """Lend a connection, and turn the database's own failures into `UnavailableError`."""
        try:
            with self.engine.connect() as connection:
                yield connection
        except (DBAPIError, PoolTimeoutError) as error:
            is_fault = isinstance(error, OperationalError | InterfaceError | PoolTimeoutError)
            if not (
                is_fault
                or type(error) is DatabaseError
                or getattr(error, "connection_invalidated", False)
            ):
                raise
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            key = next(
                (key for sign, key in _CAUSES.items() if sign in cause), "database-unavailable"
            )
            raise UnavailableError(key, database=self.name, cause=cause) from error

    def check(self) -> None:
        """Raise `UnavailableError` unless the database answers."""
        with self.connect() as connection:
            connection.exec_driver_sql("SELECT version_num FROM alembic_version")

    def acquire_write_lock(self, connection: Connection) -> None:
        """Start a transaction as the only writer."""
        if self.is_sqlite:
            self._begin_immediate(connection)
        else:
            # A replica that freezes in its turn loses it, rather than stopping all the others.
            connection.exec_driver_sql(
                f"SET LOCAL lock_timeout = {max(1, self.lock_timeout * 1000)};"
                " SET LOCAL idle_in_transaction_session_timeout = '60s'"
            )
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")

    def _begin_immediate(self, connection: Connection) -> None:
        """SQLite's own wait looks ten times a second, and would miss the pauses of a long import."""
        deadline = time.monotonic() + self.lock_timeout
        connection.exec_driver_sql("PRAGMA busy_timeout = 0")
        try:
            while True:
                try:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                    return
                except OperationalError as error:
                    if "locked" not in str(error.orig) or time.monotonic() > deadline:
                        raise
                time.sleep(_POLL)
        finally:
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {self.lock_timeout * 1000}")

    def yield_write_lock(self) -> None:
        """Let any waiting writer in, between two transactions of a long job. PostgreSQL queues them."""
        if self.is_sqlite:
            time.sleep(2 * _POLL)

    def update_statistics(self) -> None:
        """Tell PostgreSQL's planner that the tables have grown, or it goes on reading them whole."""
        if self._dry_run_connection is not None:
            self._dry_run_connection.exec_driver_sql(_ANALYZE)
        elif not self.is_sqlite:
            with self.connect() as connection:
                connection.exec_driver_sql(_ANALYZE)
                connection.commit()

    @contextmanager
    def read(self, *, snapshot: bool = False) -> Iterator[Session]:
        """Open a session for reading. With `snapshot`, all its queries see the same moment."""
        with self.connect() as connection, _session(connection) as session:
            if snapshot:
                connection.exec_driver_sql(
                    "BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
                )
            yield session
            connection.commit()  # a rollback would make the driver forget its prepared statements

    @contextmanager
    def write(self) -> Iterator[Session]:
        """Open a transaction that commits if its block ends normally, and otherwise leaves nothing."""
        if self._dry_run_connection is not None:
            with _session(self._dry_run_connection) as session:
                yield session
                session.flush()
            return
        with self.connect() as connection, _session(connection) as session:
            self.acquire_write_lock(connection)
            yield session
            session.flush()
            connection.commit()

    @contextmanager
    def dry_run_database(self) -> Iterator["Database"]:
        """Lend a database whose writes are all forgotten. It does not take the writers' turn."""
        if self.is_sqlite:
            with TemporaryDirectory() as folder:
                self.copy_to(Path(folder) / "dry-run")
                with closing(Database(f"sqlite:///{folder}/dry-run")) as stand_in:
                    yield stand_in
            return
        with self.connect() as connection:
            # A temporary table hides the real one, so the ids used here clash with nobody's.
            connection.exec_driver_sql(
                "CREATE TEMPORARY TABLE counter ON COMMIT DROP AS"
                f" SELECT name, last + {_DRY_RUN_IDS} AS last FROM counter"
            )
            stand_in = copy(self)
            stand_in._dry_run_connection = connection
            yield stand_in

    def copy_to(self, path: Path) -> None:
        """Copy a SQLite database, whole, while it is in use."""
        with self.connect() as connection, closing(sqlite3.connect(path)) as target:
            source = connection.connection.driver_connection
            assert source is not None
            source.backup(target)

    def close(self) -> None:
        self.engine.dispose()


def _session(connection: Connection) -> Session:
    return Session(
        connection, autoflush=False, expire_on_commit=False, join_transaction_mode="rollback_only"
    )


def _checked_url(text: str) -> URL:
    expected = Message("expected/database-url")
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise bad_setting("database_url", "…", expected) from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise bad_setting("database_url", url.render_as_string(hide_password=True), expected)
    return url.set(
        drivername="sqlite", database=str(Path(url.database or "").expanduser().absolute())
    )
