"""Read the change log."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import func, select

from serials.errors import InvalidError
from serials.holding_fields import without_staff_details
from serials.services.core import paging
from serials.services.core.actor import Actor
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.base import Json
from serials.storage.catalogue import Holding
from serials.storage.log import Change


def listing(
    uow: UnitOfWork, window: Window, serial_id: int | None = None, *, latest_first: bool = False
) -> Page[Change]:
    uow.actor.require_known()
    if window.cursor and paging.decode(window.cursor, [int])[0] > (
        uow.session.scalar(select(func.max(Change.id))) or 0
    ):
        raise InvalidError("invalid-cursor/ahead")
    query = select(Change)
    if serial_id is not None:
        query = query.where(Change.serial_id == serial_id)
    return paging.fetch(uow.session, query, [Change.id], window, descending=latest_first)


def versions(uow: UnitOfWork, holding: Holding, limit: int = 30) -> list[Change]:
    """Return the latest entries about a copy under its present title and library."""
    uow.actor.require_holdings_editor(holding.library_id)
    own = select(Change).where(
        Change.serial_id == holding.serial_id,
        Change.entity == "holding",
        Change.entity_id == holding.id,
        Change.library_id == holding.library_id,
    )
    return list(uow.session.scalars(own.order_by(Change.id.desc()).limit(limit)))


def resume_cursor(page: Page[Change], window: Window) -> str:
    """Return the cursor with which to ask, at any later time, for what follows this page."""
    return paging.encode([page.items[-1].id]) if page.items else window.cursor or paging.encode([0])


def states(actor: Actor, entry: Mapping[str, Any]) -> tuple[Json | None, Json | None]:
    """Return a change's two states, without the staff note of a library that is not the actor's."""
    before, after, library_id = entry["before"], entry["after"], entry["library_id"]
    is_theirs = library_id is None or actor.sees_staff_data(library_id)
    moved = before and after and before.get("library") != after.get("library")
    was_theirs = is_theirs and not (moved and actor.sees_only_own_libraries)
    return before if was_theirs else _public(before), after if is_theirs else _public(after)


def _public(state: Json | None) -> Json | None:
    return state and without_staff_details(state)
