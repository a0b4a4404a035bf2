"""Work on many rows with few statements."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any, Final, TypeVar, cast

from sqlalchemy import Connection, Dialect, Table
from sqlalchemy.orm import Session

from serials.storage.base import Base, Json

Item = TypeVar("Item")

MOST_PARAMETERS: Final = 10_000
"""A safe length for an `IN` list on both databases."""


def table_of(model: type[Base]) -> Table:
    return cast(Table, model.__table__)


def insert_rows(session: Session, model: type[Base], rows: Sequence[Json]) -> None:
    insert_into(session.connection(), table_of(model), rows)


def insert_into(connection: Connection, table: Table, rows: Sequence[Json]) -> None:
    """Insert rows, in which a column that is left out is null.

    Values are converted a column at a time, which takes half as long as SQLAlchemy's own way.
    """
    if not rows:
        return
    statement, converters = _insertion(table, connection.dialect)
    columns = []
    for name, convert in converters.items():
        values = [row.get(name) for row in rows]
        if convert and all(value is values[0] for value in values):
            values = [convert(values[0])] * len(values)
        elif convert:
            values = list(map(convert, values))
        columns.append(values)
    connection.exec_driver_sql(statement, list(zip(*columns, strict=True)))


@lru_cache(maxsize=64)
def _insertion(
    table: Table, dialect: Dialect
) -> tuple[str, dict[str, Callable[[Any], Any] | None]]:
    quote = dialect.identifier_preparer.quote
    marks = ", ".join(["?" if dialect.paramstyle == "qmark" else "%s"] * len(table.columns))
    names = ", ".join(quote(column.name) for column in table.columns)
    statement = f"INSERT INTO {quote(table.name)} ({names}) VALUES ({marks})"
    return statement, {
        column.key: column.type.dialect_impl(dialect).bind_processor(dialect)
        for column in table.columns
    }


def batches(items: Iterable[Item], size: int = MOST_PARAMETERS) -> Iterator[list[Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch
