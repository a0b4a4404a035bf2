"""Return a long list one page at a time.

A page comes with a cursor, which the caller sends back to get the next one:

    page = libraries.listing(uow, Window(limit=20))
    page = libraries.listing(uow, Window(limit=20, cursor=page.next))

The cursor holds the sort key of the page's last item, and the next page starts after that key.
Unlike a page number, it misses and repeats nothing when items are added or deleted in between.
"""

import base64
import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Final, Generic, TypeVar

from sqlalchemy import Select, SQLColumnExpression, literal, tuple_
from sqlalchemy.orm import Session

from serials.cataloguing.text import clean
from serials.errors import InvalidError

DEFAULT_LIMIT: Final = 100
MAX_LIMIT: Final = 1000
MAX_ID: Final = 2**31 - 1
"""The largest number that PostgreSQL's integer columns hold."""

Item = TypeVar("Item")
SortKey = tuple[int | str, ...]


@dataclass(frozen=True)
class Window:
    """Which page is wanted: up to `limit` items after the `cursor`, or else from the start."""

    limit: int = DEFAULT_LIMIT
    cursor: str | None = None


@dataclass(frozen=True)
class Page(Generic[Item]):
    """Some consecutive items of a list."""

    items: list[Item]
    next: str | None
    """The cursor for the following page, or None if this is the last."""


def fetch(
    session: Session,
    query: Select[Any],
    order: Sequence[SQLColumnExpression[Any]],
    window: Window,
    *,
    descending: bool = False,
) -> Page[Any]:
    """Return one page of a query for one entity, such as `select(Serial)`.

    `order` must tell every two rows apart, so it usually ends with the id.
    """
    query = query.add_columns(*order)  # each row is then the entity, followed by its sort key
    if window.cursor:
        # The columns that were just added. Their types say what a valid cursor looks like.
        sort_columns = list(query.selected_columns)[-len(order) :]
        values = decode(window.cursor, [column.type.python_type for column in sort_columns])
        row_key = tuple_(*order)
        cursor_key = tuple_(*map(literal, values))
        query = query.where(row_key < cursor_key if descending else row_key > cursor_key)
    sorting = [column.desc() for column in order] if descending else order
    # One row more than is wanted tells whether another page follows.
    rows = session.execute(query.order_by(*sorting).limit(window.limit + 1)).all()
    items = [item for item, *_ in rows[: window.limit]]
    if len(rows) <= window.limit:
        return Page(items, None)
    last_key = rows[window.limit - 1][1:]  # the columns of `order`, which follow the entity
    return Page(items, encode(last_key))


def slice_of(
    items: Iterable[Item], sort_key: Callable[[Item], SortKey], window: Window
) -> Page[Item]:
    """Return one page of items that are in memory. `sort_key` must tell every two apart."""
    remaining = sorted(items, key=sort_key)
    if window.cursor and remaining:
        types = [type(part) for part in sort_key(remaining[0])]
        cursor_key = tuple(decode(window.cursor, types))
        remaining = [item for item in remaining if sort_key(item) > cursor_key]
    if len(remaining) <= window.limit:
        return Page(remaining, None)
    on_page = remaining[: window.limit]
    return Page(on_page, encode(sort_key(on_page[-1])))


def encode(key: Sequence[object]) -> str:
    """Return the cursor for a sort key: its JSON, in a form that is safe in a URL.

    The key `[7]` gives `Wzdd`.
    """
    return base64.urlsafe_b64encode(json.dumps(list(key)).encode()).decode().rstrip("=")


def decode(cursor: str, types: Sequence[type]) -> list[Any]:
    """Return the sort key in a cursor, or refuse a cursor whose parts are not of these types."""
    try:
        key = json.loads(base64.urlsafe_b64decode(cursor + "=="))  # `encode` drops the padding
    except (ValueError, RecursionError):  # the second is for JSON that is nested very deep
        key = None
    has_right_types = isinstance(key, list) and [type(part) for part in key] == list(types)
    if not has_right_types or not all(map(_is_storable, key)):
        raise InvalidError("invalid-cursor")
    return list(key)


def _is_storable(part: int | str) -> bool:
    """Whether a column could hold the value. A huge number or a NUL would fail in the database."""
    if isinstance(part, int):
        return abs(part) <= MAX_ID
    return clean(part) == part.strip()  # `clean` also strips, so blanks at the ends do not count
