"""Insert or look up many rows with few statements, as an import needs.

    insert_rows(session, HoldingYears, [{"holding_id": 7, "first_year": 1950, "last_year": 1960}])

    for ids in batches(serial_ids):
        session.scalars(select(Serial).where(Serial.id.in_(ids)))

The inserts bypass the ORM, so the session knows nothing of their rows.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any, Final, NamedTuple, TypeVar, cast

from sqlalchemy import Connection, Dialect, Table
from sqlalchemy.orm import Session

from serials.storage.base import Base

Item = TypeVar("Item")

MOST_PARAMETERS: Final = 10_000
"""A safe length for an `IN` list on both databases."""

_Converter = Callable[[Any], Any]


def batches(items: Iterable[Item], size: int = MOST_PARAMETERS) -> Iterator[list[Item]]:
    """Yield the items in lists of at most `size`. If there are no items, there is no list."""
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def table_of(model: type[Base]) -> Table:
    """Return a model's table. A statement on that, unlike one on the model, skips the ORM."""
    return cast(Table, model.__table__)


def insert_rows(session: Session, model: type[Base], rows: Sequence[Mapping[str, Any]]) -> None:
    """Insert rows into a model's table, within a session's transaction. See `insert_into`."""
    insert_into(session.connection(), table_of(model), rows)


def insert_into(connection: Connection, table: Table, rows: Sequence[Mapping[str, Any]]) -> None:
    """Insert rows. A column that a row leaves out is null, and a key that is no column is ignored.

    Values are converted a column at a time, which takes half as long as SQLAlchemy's own insert.
    """
    if not rows:
        return
    insertion = _prepare_insertion(table, connection.dialect)
    columns = []
    for name, convert in insertion.converters.items():
        values = [row.get(name) for row in rows]
        columns.append(_convert_column(values, convert) if convert else values)
    converted_rows = list(zip(*columns, strict=True))
    connection.exec_driver_sql(insertion.sql, converted_rows)


def _convert_column(values: list[Any], convert: _Converter) -> list[Any]:
    """A value that every row shares, such as the time of an import, is converted only once."""
    first = values[0]
    if all(value is first for value in values):
        return [convert(first)] * len(values)
    return list(map(convert, values))


class _Insertion(NamedTuple):
    """How to insert into one table."""

    sql: str
    converters: Mapping[str, _Converter | None]
    """For each column in order, what turns a Python value into the driver's, if anything."""


@lru_cache(maxsize=64)
def _prepare_insertion(table: Table, dialect: Dialect) -> _Insertion:
    quote = dialect.identifier_preparer.quote
    placeholder = "?" if dialect.paramstyle == "qmark" else "%s"  # SQLite's, or PostgreSQL's
    names = ", ".join(quote(column.name) for column in table.columns)
    placeholders = ", ".join(placeholder for _ in table.columns)
    converters = {
        column.key: column.type.dialect_impl(dialect).bind_processor(dialect)
        for column in table.columns
    }
    sql = f"INSERT INTO {quote(table.name)} ({names}) VALUES ({placeholders})"
    return _Insertion(sql, converters)
