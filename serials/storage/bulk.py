"""Work on many rows with few statements."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Final, TypeVar, cast

from sqlalchemy import Table
from sqlalchemy.orm import Session

from serials.storage.base import Base, Json

Item = TypeVar("Item")

MOST_PARAMETERS: Final = 10_000
"""A safe length for an `IN` list on both databases."""


def table_of(model: type[Base]) -> Table:
    return cast(Table, model.__table__)


def insert_rows(session: Session, model: type[Base], rows: Sequence[Json]) -> None:
    if rows:
        session.connection().execute(table_of(model).insert(), rows)


def batches(items: Iterable[Item], size: int = MOST_PARAMETERS) -> Iterator[list[Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch
