"""`Database`: transactions that behave the same on SQLite and on PostgreSQL.

    with database.write() as session:    # commits at the end, unless the block raises
        session.add(row)

There is one writer at a time: a write starts with `BEGIN IMMEDIATE` in SQLite, and takes an
advisory lock in PostgreSQL. A write lasts milliseconds, and in exchange every check that it makes
(that nobody else has edited a record, say) still holds when it commits, on any number of servers.
Readers never wait. The services reach this class through `AppContext`.
"""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from copy import copy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

from sqlalchemy import Connection
from sqlalchemy.exc import (
    DatabaseError,
    DBAPIError,
    InterfaceError,
    OperationalError,
    TimeoutError as PoolTimeoutError,
)
from sqlalchemy.orm import Session

from serials.errors import UnavailableError
from serials.storage.engines import postgresql_engine, sqlite_engine, validate_url

_MESSAGE_KEYS: Final = {
    "is locked": "database-busy",
    "lock timeout": "database-busy",
    "disk is full": "disk-full",
    "No space left": "disk-full",
}
"""Words in a driver's error, and the message that explains that error to a person."""

_IMPORTED_TABLES: Final = (
    "library, serial, serial_identifier, link, holding, holding_years, summary"
)
_ANALYZE: Final = f"ANALYZE (SKIP_LOCKED) {_IMPORTED_TABLES}"
"""Has PostgreSQL measure the tables that an import fills, except any that it would wait for."""
_POLL_SECONDS: Final = 0.002
"""How long a writer that waits for SQLite's lock sleeps between two tries."""
_WRITE_LOCK_ID: Final = 0x5E71A15
"""An arbitrary number, on which all the processes that share a PostgreSQL database agree."""
_DRY_RUN_ID_OFFSET: Final = 1_000_000_000
"""How far above the real ids a preview's ids start, so that real writers never reach them."""


class Database:
    """A pool of connections to one database. Any number of threads may share it."""

    def __init__(self, url: str, lock_timeout: int = 15) -> None:
        """`lock_timeout` is how many seconds a writer waits for the one before it."""
        self.url = validate_url(url)
        self.lock_timeout = lock_timeout
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self._dry_run_connection: Connection | None = None
        """Set only in the PostgreSQL stand-in that `dry_run_database` lends. It never commits."""
        make_engine = sqlite_engine if self.is_sqlite else postgresql_engine
        try:
            self.engine = make_engine(self.url, lock_timeout)
        except ImportError:
            raise UnavailableError("no-driver") from None
        except OSError as error:
            raise UnavailableError(
                "database-unavailable", database=self.name, cause=error
            ) from None

    @property
    def name(self) -> str:
        """The path of the SQLite file, or the server's URL without its password."""
        if self.is_sqlite:
            return str(self.url.database)
        return self.url.difference_update_query(["password"]).render_as_string(hide_password=True)

    @contextmanager
    def read(self, *, snapshot: bool = False) -> Iterator[Session]:
        """Open a session for reading. With `snapshot`, all its queries see the same moment."""
        with self.connect() as connection, _session(connection) as session:
            if snapshot and self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            elif snapshot:
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield session
            connection.commit()  # a rollback would make the driver forget its prepared statements

    @contextmanager
    def write(self) -> Iterator[Session]:
        """Open a transaction that commits if its block ends normally, and otherwise leaves nothing."""
        if self._dry_run_connection is not None:  # a preview: it takes no lock, and never commits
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
    def connect(self) -> Iterator[Connection]:
        """Lend a plain connection. An outage, a timeout or a full disk raises `UnavailableError`."""
        try:
            with self.engine.connect() as connection:
                yield connection
        except (DBAPIError, PoolTimeoutError) as error:
            if not _is_outage(error):
                raise
            cause = _first_line(error)
            raise UnavailableError(_message_key(cause), database=self.name, cause=cause) from error

    def check(self) -> None:
        """Raise `UnavailableError` unless the database answers."""
        with self.connect() as connection:
            connection.exec_driver_sql("SELECT version_num FROM alembic_version")

    def acquire_write_lock(self, connection: Connection) -> None:
        """Start a transaction as the only writer, waiting for at most `lock_timeout`."""
        if self.is_sqlite:
            self._begin_immediate(connection)
            return
        timeout_ms = max(1, self.lock_timeout * 1000)  # to PostgreSQL, 0 would mean "wait for ever"
        # A process that freezes for 60 seconds with the lock loses it, rather than stop all others.
        connection.exec_driver_sql(
            f"SET LOCAL lock_timeout = {timeout_ms};"
            " SET LOCAL idle_in_transaction_session_timeout = '60s'"
        )
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK_ID})")

    def _begin_immediate(self, connection: Connection) -> None:
        """Poll for SQLite's write lock.

        SQLite's own wait tries only ten times a second, and so would miss the short pauses that
        `yield_write_lock` leaves between the batches of a long import.
        """
        deadline = time.monotonic() + self.lock_timeout
        connection.exec_driver_sql("PRAGMA busy_timeout = 0")  # turns SQLite's own wait off
        try:
            while True:
                try:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                    return
                except OperationalError as error:
                    another_is_writing = "locked" in str(error.orig)
                    if not another_is_writing or time.monotonic() > deadline:
                        raise
                time.sleep(_POLL_SECONDS)
        finally:
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {self.lock_timeout * 1000}")

    def yield_write_lock(self) -> None:
        """Let a waiting writer in, between two transactions of a long job.

        PostgreSQL needs no pause, since it serves writers in the order in which they came.
        """
        if self.is_sqlite:
            time.sleep(2 * _POLL_SECONDS)  # long enough for a waiting writer's next try

    def update_statistics(self) -> None:
        """Tell PostgreSQL's planner that the tables have grown, or it goes on reading them whole."""
        if self._dry_run_connection is not None:
            self._dry_run_connection.exec_driver_sql(_ANALYZE)
        elif not self.is_sqlite:
            with self.connect() as connection:
                connection.exec_driver_sql(_ANALYZE)
                connection.commit()

    @contextmanager
    def dry_run_database(self) -> Iterator["Database"]:
        """Lend a stand-in whose writes are all forgotten, for previewing a whole import.

        It never takes the write lock, so a long preview keeps nobody waiting. In SQLite it is a
        temporary copy of the file. In PostgreSQL it is one transaction that is never committed.
        """
        if self.is_sqlite:
            with TemporaryDirectory() as folder:
                self.copy_to(Path(folder) / "dry-run")
                with closing(Database(f"sqlite:///{folder}/dry-run")) as stand_in:
                    yield stand_in
            return
        with self.connect() as connection:
            # A temporary table hides the real `counter`, so the ids used here clash with nobody's.
            connection.exec_driver_sql(
                "CREATE TEMPORARY TABLE counter ON COMMIT DROP AS"
                f" SELECT name, last + {_DRY_RUN_ID_OFFSET} AS last FROM counter"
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
        """Close the pool's connections."""
        self.engine.dispose()


def _session(connection: Connection) -> Session:
    """Return a session that writes only when flushed, and leaves the commit to its connection."""
    return Session(
        connection, autoflush=False, expire_on_commit=False, join_transaction_mode="rollback_only"
    )


def _is_outage(error: DBAPIError | PoolTimeoutError) -> bool:
    """Whether the database is at fault, rather than a query, as with a violated constraint."""
    if isinstance(error, OperationalError | InterfaceError | PoolTimeoutError):
        return True
    # SQLite reports a damaged file as a bare `DatabaseError`. Its subclasses are about queries.
    return type(error) is DatabaseError or error.connection_invalidated


def _first_line(error: DBAPIError | PoolTimeoutError) -> str:
    """Return the driver's own words, without the SQL that SQLAlchemy adds."""
    original = error.orig if isinstance(error, DBAPIError) else error
    first_line, _, _ = str(original).strip().partition("\n")
    return first_line


def _message_key(cause: str) -> str:
    for words, key in _MESSAGE_KEYS.items():
        if words in cause:
            return key
    return "database-unavailable"
