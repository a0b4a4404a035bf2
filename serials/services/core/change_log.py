"""Read the change log, which `UnitOfWork` writes.

It serves a title's history page, the editor's list of earlier versions of a holding (one library's
copy of a title), and the programs that poll `/changes` to keep their own copy of the catalogue up
to date.
"""

from typing import Final, NamedTuple

from sqlalchemy import select

from serials.holding_fields import without_staff_details
from serials.services.core import change_cursors
from serials.services.core.actor import Actor
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.base import Json
from serials.storage.catalogue import Holding
from serials.storage.log import ACCESS_ENTITIES, Change, Entity, LoggedChange

_SHOWN_COLUMNS: Final = (
    "id",
    "at",
    "actor",
    "entity",
    "entity_id",
    "action",
    "version",
    "serial_id",
    "operation_id",
)


class States(NamedTuple):
    """A record's fields before and after a change. None means that it did not exist."""

    before: Json | None
    after: Json | None


def listing(
    uow: UnitOfWork,
    window: Window,
    serial_id: int | None = None,
    *,
    operation_id: int | None = None,
    latest_first: bool = False,
) -> Page[Change]:
    """Return a page of the log, or of the part of it that is about one serial or one operation."""
    uow.actor.require_known()
    query = select(Change)
    if not uow.actor.is_admin:
        query = query.where(Change.entity.not_in(ACCESS_ENTITIES))
    if operation_id is not None:
        query = query.where(Change.operation_id == operation_id)
    if serial_id is not None:
        query = query.where(Change.serial_id == serial_id)
    return change_cursors.fetch(uow.session, query, window, descending=latest_first)


def versions(uow: UnitOfWork, holding: Holding, limit: int = 30) -> list[Change]:
    """Return the latest changes to a holding under its present title and library, latest first."""
    uow.actor.require_holdings_editor(holding.library_id)
    query = select(Change).where(
        Change.serial_id == holding.serial_id,
        Change.entity == Entity.HOLDING,
        Change.entity_id == holding.id,
        Change.library_id == holding.library_id,
    )
    return list(uow.session.scalars(query.order_by(Change.id.desc()).limit(limit)))


def resume_cursor(uow: UnitOfWork, page: Page[Change], window: Window) -> str:
    """Return the cursor with which to ask, at any later time, for what follows this page.

    Unlike `page.next` there always is one, since the log goes on growing after its last page.
    """
    if page.items:
        return change_cursors.cursor_at(uow.session, page.items[-1].id)
    # Nothing is new: the same place, or the very start.
    return window.cursor or change_cursors.cursor_at(uow.session, 0)


def states(actor: Actor, change: Change | LoggedChange) -> States:
    """Return the two sides of a change, without the staff notes that the actor may not see.

    When a holding moved from library A to library B, the change is filed under B. Someone who
    sees only B's staff notes gets the later state whole, and the earlier one without A's note.
    """
    if change.library_id is not None and not actor.sees_staff_data(change.library_id):
        return States(_public(change.before), _public(change.after))
    if actor.sees_only_own_libraries and _moved_between_libraries(change):
        return States(_public(change.before), change.after)
    return States(change.before, change.after)


def change_json(actor: Actor, change: Change | LoggedChange) -> Json:
    """Return a change as the API and `--json` show it."""
    shown = {name: getattr(change, name) for name in _SHOWN_COLUMNS}
    return shown | states(actor, change)._asdict()


def _moved_between_libraries(change: Change | LoggedChange) -> bool:
    if not change.before or not change.after:
        return False
    return change.before.get("library") != change.after.get("library")


def _public(state: Json | None) -> Json | None:
    if state is None:
        return None
    return without_staff_details(state)
