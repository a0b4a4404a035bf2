"""Pages of a list.

A cursor holds the sort key of the last item, so no item is missed or repeated.
"""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Final, Generic, TypeVar

from sqlalchemy import Select, SQLColumnExpression, literal, tuple_
from sqlalchemy.orm import Session

from serials.cataloguing.text import clean
from serials.errors import InvalidError

DEFAULT_LIMIT: Final = 100
MAX_LIMIT: Final = 1000
MAX_ID: Final = 2**31 - 1

Item = TypeVar("Item")


@dataclass(frozen=True)
class Window:
    """Which page is wanted."""

    limit: int = DEFAULT_LIMIT
    cursor: str | None = None


@dataclass(frozen=True)
class Page(Generic[Item]):
    items: list[Item]
    next: str | None


def encode(key: Sequence[object]) -> str:
    return base64.urlsafe_b64encode(json.dumps(list(key)).encode()).decode().rstrip("=")


def decode(cursor: str, types: Sequence[type]) -> list[Any]:
    try:
        key = json.loads(base64.urlsafe_b64decode(cursor + "=="))
    except (ValueError, RecursionError):
        key = None
    if (
        not isinstance(key, list)
        or [type(part) for part in key] != list(types)
        or not all(map(_is_storable, key))
    ):
        raise InvalidError("invalid-cursor")
    return key


def _is_storable(part: int | str) -> bool:
    return abs(part) <= MAX_ID if isinstance(part, int) else clean(part) == part.strip()


def fetch(
    session: Session,
    query: Select[Any],
    order: Sequence[SQLColumnExpression[Any]],
    window: Window,
    *,
    descending: bool = False,
) -> Page[Any]:
    """Return one page of a query for one entity. `order` must tell every two rows apart."""
    query = query.add_columns(*order)
    if window.cursor:
        types = [column.type.python_type for column in list(query.selected_columns)[-len(order) :]]
        key, last = tuple_(*order), tuple_(*map(literal, decode(window.cursor, types)))
        query = query.where(key < last if descending else key > last)
    sorting = [column.desc() for column in order] if descending else order
    rows = session.execute(query.order_by(*sorting).limit(window.limit + 1)).all()
    following = encode(rows[window.limit - 1][1:]) if len(rows) > window.limit else None
    return Page([row[0] for row in rows[: window.limit]], following)


def slice_of(keyed: list[tuple[tuple[int | str, ...], Item]], window: Window) -> Page[Item]:
    """Return one page of items that were ranked in memory, each given with its sort key."""
    keyed.sort(key=lambda entry: entry[0])
    if window.cursor and keyed:
        last = tuple(decode(window.cursor, [type(part) for part in keyed[0][0]]))
        keyed = [entry for entry in keyed if entry[0] > last]
    following = encode(keyed[window.limit - 1][0]) if len(keyed) > window.limit else None
    return Page([item for _, item in keyed[: window.limit]], following)
