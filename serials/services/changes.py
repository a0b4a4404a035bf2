"""Read the change log."""

from typing import Any

from sqlalchemy import select

from serials.services import paging
from serials.services.actor import Actor
from serials.services.paging import Page, Window
from serials.services.work import Work
from serials.storage.base import Json
from serials.storage.catalogue import Holding
from serials.storage.log import Change


def listing(
    work: Work, window: Window, serial_id: int | None = None, *, latest_first: bool = False
) -> Page[Change]:
    work.actor.require_known()
    query = select(Change)
    if serial_id is not None:
        query = query.where(Change.serial_id == serial_id)
    return paging.fetch(work.session, query, [Change.id], window, descending=latest_first)


def versions(work: Work, holding: Holding, limit: int = 30) -> list[Change]:
    """Return the latest entries about a copy under its present title."""
    work.actor.require_keeper(holding.library_id)
    own = select(Change).where(
        Change.serial_id == holding.serial_id,
        Change.entity == "holding",
        Change.entity_id == holding.id,
    )
    return list(work.session.scalars(own.order_by(Change.id.desc()).limit(limit)))


def resume_cursor(page: Page[Change], window: Window) -> str:
    """Return the cursor with which to ask, at any later time, for what follows this page."""
    return paging.encode([page.items[-1].id]) if page.items else window.cursor or paging.encode([0])


def visible(actor: Actor, library_id: int | None, snapshot: Json | None) -> dict[str, Any] | None:
    """Return a logged state without the staff note of a library that is not the actor's."""
    if snapshot is None or library_id is None or actor.sees_staff_data(library_id):
        return snapshot
    return {name: value for name, value in snapshot.items() if name != "staff_note"}
