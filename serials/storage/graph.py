"""Follow links, however far they lead, in one query."""

from collections.abc import Collection
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, case, literal_column, or_, select
from sqlalchemy.orm import Session, joinedload, selectinload

from serials.cataloguing.links import HISTORY
from serials.storage.catalogue import Link, Serial


def select_links_with_ends() -> Select[Any]:
    """Start a query for links that also loads the serials at their ends."""
    return select(Link).options(selectinload(Link.source), selectinload(Link.target))


def links_onward(session: Session, serial_ids: Collection[int]) -> list[Link]:
    """Return the links that start from some serials, from their targets, and so on."""
    reached = select(Serial.id).where(Serial.id.in_(serial_ids)).cte(recursive=True)
    reached = reached.union(select(Link.target_id).join(reached, Link.source_id == reached.c.id))
    return list(session.scalars(select(Link).where(Link.source_id.in_(select(reached.c.id)))))


def family_links(session: Session, serial_ids: Collection[int]) -> list[Link]:
    """Return every change of title in some serials' families, each with the records at its ends."""
    return list(session.scalars(_family_query(), {"ids": list(serial_ids)}))


@cache
def _family_query() -> Select[Any]:
    reached = (
        select(Serial.id).where(Serial.id.in_(bindparam("ids", expanding=True))).cte(recursive=True)
    )
    touches = or_(Link.source_id == reached.c.id, Link.target_id == reached.c.id)
    other_end = case((Link.source_id == reached.c.id, Link.target_id), else_=Link.source_id)
    in_history = has_code(HISTORY)
    reached = reached.union(select(other_end).join(reached, touches).where(in_history))
    found = select(Link.id).join(reached, touches).where(in_history)
    return (
        select(Link)
        .where(Link.id.in_(found))
        .options(joinedload(Link.source), joinedload(Link.target))
        .order_by(Link.id)
    )


def has_code(codes: Collection[str]) -> ColumnElement[bool]:
    """The codes are constants, and are written into the statement so that it compiles only once."""
    return Link.code.in_([literal_column(f"'{code}'") for code in codes])
