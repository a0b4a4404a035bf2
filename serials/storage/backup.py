"""Back up a database of either kind, and restore it into either.

A backup is gzipped JSON, a value on each line: a header; for each table its name and columns, then
its rows; and a last line that says it is whole. It holds the tables as they were at its own
revision. A restore builds that revision, loads the rows, and migrates from there, so every later
version can open it.
"""

import gzip
import zlib
from collections.abc import Callable, Iterator
from datetime import date, datetime
from typing import Any, BinaryIO, Final

import orjson
from sqlalchemy import JSON, Column, Connection, Date, DateTime, MetaData, Table, inspect, select
from sqlalchemy.exc import IntegrityError

from serials.errors import ConflictError, InvalidError, UnavailableError
from serials.storage import migration
from serials.storage.bulk import insert_into
from serials.storage.database import Database
from serials.storage.installation import SECRET_KEY
from serials.storage.schema import is_modelled, metadata

FORMAT: Final = "serials-backup"
VERSION: Final = 1
_PASSING: Final = ("alembic_version", "attempt", "upload", "upload_part", "visit")
_SIGNS_OF_USE: Final = ("serial", "library", "change", "token", "account")
_BATCH: Final = 2000
_LONGEST_LINE: Final = 1 << 28


def _tables(connection: Connection) -> list[Table]:
    """Return our tables as the database has them, each after those that it refers to.

    A table that a later migration drops must be named here, for the backups that still have it.
    """
    stored = MetaData()
    stored.reflect(connection, only=lambda name, _: is_modelled(name))
    for column in (column for table in stored.tables.values() for column in table.columns):
        if isinstance(column.type, JSON):
            column.type = JSON(none_as_null=True)
    return [table for table in stored.sorted_tables if table.name in (*metadata.tables, *_PASSING)]


def write(database: Database, file: BinaryIO, now: datetime) -> int:
    """Write the database as it is at one moment, without keeping anyone waiting. Return its rows."""
    count = 0
    with database.read(snapshot=True) as session, gzip.GzipFile("", "wb", 3, file) as packed:
        connection = session.connection()
        revision = migration.revision_of(connection)
        if not migration.is_known(revision):
            raise UnavailableError("newer-database", database=database.name, revision=revision)
        packed.write(
            _line({"format": FORMAT, "version": VERSION, "revision": revision, "made": now})
        )
        for table in (each for each in _tables(connection) if each.name not in _PASSING):
            packed.write(_line({"table": table.name, "columns": table.columns.keys()}))
            query = select(table).order_by(*table.primary_key)
            if table.name == "installation":
                query = query.where(table.c.name != SECRET_KEY)
            for rows in connection.execute(query.execution_options(yield_per=_BATCH)).partitions():
                packed.write(b"".join(_line(tuple(row)) for row in rows))
                count += len(rows)
        packed.write(_line({"end": True, "rows": count}))
    return count


def _line(value: object) -> bytes:
    return orjson.dumps(value, default=str, option=orjson.OPT_APPEND_NEWLINE)


def restore(database: Database, file: BinaryIO) -> int:
    """Fill a database that is not in use, wholly or not at all. Return the number of rows."""
    lines = _lines(file)
    header = next(lines, None)
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise InvalidError("not-a-backup")
    if header.get("version") != VERSION or not migration.is_known(header.get("revision")):
        raise InvalidError("newer-backup")
    with database.connect() as connection:
        migration.lock(database, connection)
        _clear(database, connection)
        migration.migrate(connection, header["revision"])
        try:
            count = _load(connection, lines)
        except (KeyError, TypeError, ValueError, IntegrityError):
            raise InvalidError("damaged-backup") from None
        migration.migrate(connection, migration.HEAD)
        if not database.is_sqlite:
            connection.exec_driver_sql("ANALYZE")
        connection.commit()
    return count


def _lines(file: BinaryIO) -> Iterator[Any]:
    started = False
    try:
        with gzip.GzipFile(fileobj=file) as packed:
            while line := packed.readline(_LONGEST_LINE):
                yield orjson.loads(line)
                started = True
    except (gzip.BadGzipFile, EOFError, zlib.error, orjson.JSONDecodeError):
        raise InvalidError("damaged-backup" if started else "not-a-backup") from None


def has_data(connection: Connection) -> bool:
    tables = (each for each in _tables(connection) if each.name in _SIGNS_OF_USE)
    return any(connection.execute(select(table).limit(1)).first() for table in tables)


def _clear(database: Database, connection: Connection) -> None:
    """Drop the empty tables that any earlier command has made."""
    tables = _tables(connection)
    if tables and not migration.is_known(migration.revision_of(connection)):
        raise UnavailableError("foreign-database", database=database.name)
    if has_data(connection):
        raise ConflictError("database-in-use", database=database.name)
    if inspect(connection).has_table("serial_search") and database.is_sqlite:
        connection.exec_driver_sql("DROP TABLE serial_search")
    for table in reversed(tables):
        table.drop(connection)


def _load(connection: Connection, lines: Iterator[Any]) -> int:
    tables = {table.name: table for table in _tables(connection)}
    line: Any = next(lines, {})
    count = 0
    while "table" in line:
        table = tables[line["table"]]
        readers = {name: _reader(table.c[name]) for name in line["columns"]}
        connection.execute(table.delete())  # a migration may have put first values there
        rows = []
        while isinstance(line := next(lines, {}), list):
            pairs = zip(readers.items(), line, strict=True)
            rows.append(
                {name: read(value) if read and value else value for (name, read), value in pairs}
            )
            count += 1
            if len(rows) == _BATCH:
                insert_into(connection, table, rows)
                rows = []
        insert_into(connection, table, rows)
    if line["rows"] != count or next(lines, None) is not None:
        raise InvalidError("damaged-backup")
    return count


def _reader(column: Column[Any]) -> Callable[[str], date] | None:
    if isinstance(column.type, DateTime):
        return datetime.fromisoformat
    return date.fromisoformat if isinstance(column.type, Date) else None
