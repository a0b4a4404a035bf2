"""Turn the `database_url` setting into a SQLAlchemy engine, set up for SQLite or for PostgreSQL.

The setting is `sqlite:///catalogue.db`, or `postgresql://user:password@host/name`.
"""

import sqlite3
from contextlib import suppress
from pathlib import Path
from selectors import EVENT_READ, DefaultSelector
from typing import Any, Final

import orjson
from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DisconnectionError

from serials.messages import Message
from serials.settings import bad_setting

_OWNER_ONLY: Final = 0o600
_POSTGRESQL_TIMEOUTS: Final = {
    "connect_timeout": 5,  # seconds
    "keepalives_idle": 10,  # seconds of silence before the server is probed
    "keepalives_interval": 5,  # seconds between probes
    "keepalives_count": 3,  # unanswered probes before giving up
    "tcp_user_timeout": 30_000,  # milliseconds for which sent data may go unacknowledged
}
"""With these, a server that vanishes is noticed within half a minute, and not after hours."""


def validate_url(text: str) -> URL:
    """Return the URL with its driver named and its file's path made absolute, or refuse it."""
    expected = Message("expected/database-url")
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        # The text is not quoted, since it may have a password in it.
        raise bad_setting("database_url", "…", expected) from None
    backend = url.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    # SQLite must have a file: in memory, each connection would have an empty database of its own.
    if backend != "sqlite" or not url.database or url.database == ":memory:":
        raise bad_setting("database_url", url.render_as_string(hide_password=True), expected)
    path = Path(url.database).expanduser().absolute()
    return url.set(drivername="sqlite", database=str(path))


def sqlite_engine(url: URL, lock_timeout: int) -> Engine:
    """Return an engine for a SQLite file, which is created if it is not there."""
    path = Path(str(url.database))
    path.parent.mkdir(parents=True, exist_ok=True)
    with suppress(FileExistsError):
        path.touch(_OWNER_ONLY, exist_ok=False)  # it will hold staff notes and password hashes
    # Without an isolation level the driver begins no transactions, and leaves that to `Database`.
    engine = _engine(url, lock_timeout, {"timeout": lock_timeout, "isolation_level": None})
    event.listen(engine, "connect", _configure_sqlite)
    return engine


def postgresql_engine(url: URL, lock_timeout: int) -> Engine:
    """Return an engine for a PostgreSQL server. Options in the URL override the timeouts here."""
    engine = _engine(url, lock_timeout, _POSTGRESQL_TIMEOUTS | dict(url.query))
    event.listen(engine, "checkout", _discard_if_closed)
    return engine


def _engine(url: URL, lock_timeout: int, connect_args: dict[str, Any]) -> Engine:
    return create_engine(
        url,
        connect_args=connect_args,
        json_serializer=_to_json,
        json_deserializer=orjson.loads,
        hide_parameters=True,  # or an error would put staff notes and hashes into the log
        pool_timeout=max(1, lock_timeout),  # seconds to wait for a free connection
        pool_size=10,  # connections that are kept open
        max_overflow=15,  # further ones, opened only while those are all in use
    )


def _to_json(value: object) -> str:
    """Return the text of a JSON column. `default` makes lists of named tuples, for orjson."""
    return orjson.dumps(value, default=list).decode()


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    """Enforce foreign keys, and make each commit reach the disk.

    SQLAlchemy calls this for each new connection. Its pool's `_record` is not needed.
    """
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")


def _discard_if_closed(connection: Any, *_: object) -> None:
    """Make the pool replace a connection that the server has closed, as by restarting.

    SQLAlchemy calls this whenever it lends a connection, with further arguments that are not
    needed. Its own test, `pool_pre_ping`, would cost a round trip to the server on every request.
    """
    with DefaultSelector() as selector:
        selector.register(connection.fileno(), EVENT_READ)
        # An idle connection expects nothing, so anything to read is taken as the server's goodbye.
        if selector.select(timeout=0):
            raise DisconnectionError
