"""The cursors of the change log, which tell whether a restore has lost what their holder saw.

A backup ends with entry 85. A program reads on to entry 90, and then the backup is restored. That
program has five changes that the catalogue no longer has, so its cursor must be refused, however
long the log grows. One that stopped at entry 80 may go on.

Restores divide the log into stretches, and each has a random mark (see `storage.restores`). A
cursor names an entry by its id and by the mark of its stretch, as in `[24000086, "9f2c…"]`. Before
the first restore there is no mark, and a cursor is just `[80]`. A cursor is good only if the log has
that id in that stretch.
"""

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from serials.errors import InvalidError
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.storage import restores
from serials.storage.log import Change


def fetch(
    session: Session, query: Select[Change], window: Window, *, descending: bool = False
) -> Page[Change]:
    """Return one page of a query for log entries, as `paging.fetch` does, but with these cursors."""
    if window.cursor:
        change_id = _entry_named_by(session, window.cursor)
        window = Window(window.limit, paging.encode([change_id]))
    page = paging.fetch(session, query, [Change.id], window, descending=descending)
    if not page.items:
        return page
    cursor = cursor_at(session, page.items[-1].id)
    return Page(page.items, cursor if page.next else None)


def cursor_at(session: Session, change_id: int) -> str:
    """Return the cursor of someone who has read up to an entry. 0 is the start of the log."""
    mark = _mark_of(session, change_id)
    if mark is None:
        return paging.encode([change_id])
    return paging.encode([change_id, mark])


def _entry_named_by(session: Session, cursor: str) -> int:
    """Return the id in a cursor, or refuse a cursor whose entry this log does not have."""
    change_id, mark = _decode(cursor)
    latest_id = session.scalar(select(func.max(Change.id))) or 0
    if change_id > latest_id or mark != _mark_of(session, change_id):
        raise InvalidError("invalid-cursor/ahead")
    return change_id


def _decode(cursor: str) -> tuple[int, str | None]:
    try:
        change_id, mark = paging.decode(cursor, [int, str])
    except InvalidError:
        [change_id] = paging.decode(cursor, [int])
        return change_id, None
    return change_id, mark


def _mark_of(session: Session, change_id: int) -> str | None:
    """Return the mark of the last restore before an entry, or None if there was none."""
    for restore in reversed(restores.listing(session.connection())):
        if restore.last_change_id < change_id:
            return restore.mark
    return None
