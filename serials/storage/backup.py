"""Back up a SQLite or PostgreSQL database to a file, and restore that into either kind.

A backup is gzipped JSON, with one value on each line:

    {"format": "serials-backup", "version": 1, "revision": "0001", "made": …}
    {"table": "counter", "columns": ["name", "last"]}
    ["account", 3]
    …more rows, and then more tables…
    {"end": true, "rows": 1234}

The last line shows that the file is whole. The tables are as they were at the backup's own
revision of the schema. A restore builds that revision, loads the rows, and migrates from there,
so every later version can open it.
"""

import gzip
import zlib
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, date, datetime
from typing import Any, BinaryIO, Final

import orjson
from sqlalchemy import JSON, Column, Connection, Date, DateTime, MetaData, Table, inspect, select
from sqlalchemy.exc import IntegrityError

from serials.errors import ConflictError, InvalidError, UnavailableError
from serials.storage import id_gap, migration, restores
from serials.storage.bulk import insert_into
from serials.storage.database import Database
from serials.storage.installation import SECRET_KEY
from serials.storage.schema import is_modelled, metadata

FORMAT: Final = "serials-backup"
VERSION: Final = 1

_NOT_BACKED_UP: Final = ("alembic_version", "attempt", "upload", "upload_part", "visit")
"""Alembic's revision is in the backup's header instead.

The others are short-lived: attempts to sign in, files waiting to be imported, and browser sessions.
"""
_SIGNS_OF_USE: Final = ("serial", "library", "change", "token", "account")
"""If these tables are empty, nobody has used the database, and a restore may replace it."""
_ROWS_PER_BATCH: Final = 2000
_MAX_LINE_BYTES: Final = 256 * 1024 * 1024
"""It keeps a file that has no line breaks from being read into memory whole."""
_COMPRESSION_LEVEL: Final = 3  # gzip's scale: 1 is the fastest, and 9 the smallest

_DateParser = Callable[[str], date]


def write(database: Database, file: BinaryIO, now: datetime) -> int:
    """Back up the database as it is at one moment, blocking nobody. Return the number of rows."""
    with (
        database.read(snapshot=True) as session,
        gzip.GzipFile(
            filename="", mode="wb", compresslevel=_COMPRESSION_LEVEL, fileobj=file
        ) as packed,
    ):
        connection = session.connection()
        revision = migration.revision_of(connection)
        if not migration.is_known(revision):
            raise UnavailableError("newer-database", database=database.name, revision=revision)
        header = {"format": FORMAT, "version": VERSION, "revision": revision, "made": now}
        packed.write(_json_line(header))
        row_count = 0
        for table in _stored_tables(connection):
            if table.name not in _NOT_BACKED_UP:
                row_count += _write_table(connection, table, packed)
        packed.write(_json_line({"end": True, "rows": row_count}))
    return row_count


def restore(database: Database, file: BinaryIO, now: datetime | None = None) -> int:
    """Fill a database that is not in use, wholly or not at all. Return the number of rows.

    Other programs may still hold ids and cursors from after the backup. `id_gap` and `restores`
    keep those from naming anything in this database.
    """
    lines = _read_lines(file)
    header = next(lines, None)
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise InvalidError("not-a-backup")
    if header.get("version") != VERSION or not migration.is_known(header.get("revision")):
        raise InvalidError("newer-backup")
    with database.connect() as connection:
        migration.lock(database, connection)
        _drop_unused_tables(database, connection)
        migration.migrate(connection, header["revision"])
        try:
            age = (now or datetime.now(UTC)) - datetime.fromisoformat(header["made"])
            row_count = _load_tables(connection, lines)
        except (KeyError, TypeError, ValueError, IntegrityError):
            raise InvalidError("damaged-backup") from None
        migration.migrate(connection, migration.HEAD)  # from the backup's revision to the latest
        id_gap.leave_gap(connection, age)
        restores.record(connection)
        if not database.is_sqlite:
            connection.exec_driver_sql("ANALYZE")  # tells the query planner the tables' new sizes
        connection.commit()
    return row_count


def has_data(connection: Connection) -> bool:
    """Whether anyone has put anything into the database."""
    tables = [table for table in _stored_tables(connection) if table.name in _SIGNS_OF_USE]
    return any(connection.execute(select(table).limit(1)).first() for table in tables)


def _stored_tables(connection: Connection) -> list[Table]:
    """Return our tables as the database has them, each after those that it refers to.

    They are read from the database, since at an older revision they differ from the models.
    """
    stored = MetaData()
    stored.reflect(connection, only=lambda name, _: is_modelled(name))
    for table in stored.tables.values():
        for column in table.columns:
            if isinstance(column.type, JSON):
                column.type = JSON(none_as_null=True)  # None is SQL's NULL, as in the models
    # If a migration ever drops a table, add its name to these, for the backups that still have it.
    our_names = {*metadata.tables, *_NOT_BACKED_UP}
    return [table for table in stored.sorted_tables if table.name in our_names]


def _write_table(connection: Connection, table: Table, packed: gzip.GzipFile) -> int:
    packed.write(_json_line({"table": table.name, "columns": table.columns.keys()}))
    query = select(table).order_by(*table.primary_key)
    if table.name == "installation":
        query = query.where(table.c.name != SECRET_KEY)  # or a backup could be used to sign cookies
    row_count = 0
    for rows in connection.execute(query.execution_options(yield_per=_ROWS_PER_BATCH)).partitions():
        packed.write(b"".join(_json_line(tuple(row)) for row in rows))
        row_count += len(rows)
    return row_count


def _json_line(value: object) -> bytes:
    return orjson.dumps(value, default=str, option=orjson.OPT_APPEND_NEWLINE)


def _read_lines(file: BinaryIO) -> Iterator[Any]:
    """Yield each line's value. A file whose very first line is bad is taken to be no backup."""
    message_key = "not-a-backup"
    try:
        with gzip.GzipFile(fileobj=file) as packed:
            while line := packed.readline(_MAX_LINE_BYTES):
                yield orjson.loads(line)
                message_key = "damaged-backup"
    except (gzip.BadGzipFile, EOFError, zlib.error, orjson.JSONDecodeError):
        raise InvalidError(message_key) from None


def _drop_unused_tables(database: Database, connection: Connection) -> None:
    """Drop the empty tables that opening a new database creates, or refuse a database in use."""
    tables = _stored_tables(connection)
    if tables and not migration.is_known(migration.revision_of(connection)):
        # The tables have our names, but another program or a later release made them.
        raise UnavailableError("foreign-database", database=database.name)
    if has_data(connection):
        raise ConflictError("database-in-use", database=database.name)
    if inspect(connection).has_table("serial_search") and database.is_sqlite:
        connection.exec_driver_sql("DROP TABLE serial_search")  # the full-text index
    for table in reversed(tables):  # each before those that it refers to
        table.drop(connection)


def _load_tables(connection: Connection, lines: Iterator[Any]) -> int:
    """Insert all that follows the header, and check the count of rows against the last line.

    A line of the wrong shape raises `KeyError`, `TypeError` or `ValueError`.
    """
    tables = {table.name: table for table in _stored_tables(connection)}
    row_count = 0
    line: Any = next(lines, {})  # a file that is cut short gives `{}`, and so a `KeyError` below
    while "table" in line:
        table = tables[line["table"]]
        parsers = {name: _date_parser(table.c[name]) for name in line["columns"]}
        connection.execute(table.delete())  # a migration may have put first values there
        rows = []
        # A list is a row. Anything else starts the next table, or ends the file.
        while isinstance(line := next(lines, {}), list):
            rows.append(_parse_row(parsers, line))
            row_count += 1
            if len(rows) == _ROWS_PER_BATCH:
                insert_into(connection, table, rows)
                rows = []
        insert_into(connection, table, rows)
    # This must be the last line, such as `{"end": true, "rows": 1234}`, with nothing after it.
    if line["rows"] != row_count or next(lines, None) is not None:
        raise InvalidError("damaged-backup")
    return row_count


def _parse_row(parsers: dict[str, _DateParser | None], values: Sequence[Any]) -> dict[str, Any]:
    """Return a row's values by column name. `parsers` has every column, in the file's order."""
    return {
        name: parse(value) if parse and value else value  # a null date stays None
        for (name, parse), value in zip(parsers.items(), values, strict=True)
    }


def _date_parser(column: Column[Any]) -> _DateParser | None:
    """Return the parser for a date or time column. JSON gives other values back as they were."""
    if isinstance(column.type, DateTime):
        return datetime.fromisoformat
    if isinstance(column.type, Date):
        return date.fromisoformat
    return None
