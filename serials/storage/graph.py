"""Queries that follow the links between serials, however far they lead.

A serial gets a new record, linked to the old one, whenever its title changes. If C continues B and
B continues A, all three are one *family*. Fetching that link by link would take a query for each
step, so these use recursive SQL (`WITH RECURSIVE`), which takes one.
"""

from collections.abc import Collection
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, case, literal_column, or_, select
from sqlalchemy.orm import Session, joinedload, selectinload

from serials.cataloguing.links import HISTORY, LinkCode
from serials.storage.catalogue import Link, Serial


def select_links_with_ends() -> Select[Any]:
    """Start a query for links that also loads the serials at their ends."""
    return select(Link).options(selectinload(Link.source), selectinload(Link.target))


def links_onward(session: Session, serial_ids: Collection[int]) -> list[Link]:
    """Return the links that start from some serials, those from their targets, and so on."""
    # The ids that are given, and then the target of any link whose source has been reached.
    reached = select(Serial.id).where(Serial.id.in_(serial_ids)).cte(recursive=True)
    reached = reached.union(select(Link.target_id).join(reached, Link.source_id == reached.c.id))
    return list(session.scalars(select(Link).where(Link.source_id.in_(select(reached.c.id)))))


def family_links(session: Session, serial_ids: Collection[int]) -> list[Link]:
    """Return every change of title that can be reached from some serials, forwards or backwards.

    Each link comes with the serials at its ends already loaded.
    """
    return list(session.scalars(_family_query(), {"ids": list(serial_ids)}))


@cache
def _family_query() -> Select[Any]:
    """Return the query of `family_links`. Readers' searches often run it, so it is built only once."""
    is_title_change = has_code(HISTORY)  # such as "continues", but not "supplement to"
    # The ids of the family: those that are given, and the other end of any link that touches one.
    reached = (
        select(Serial.id).where(Serial.id.in_(bindparam("ids", expanding=True))).cte(recursive=True)
    )
    touches = or_(Link.source_id == reached.c.id, Link.target_id == reached.c.id)
    other_end = case((Link.source_id == reached.c.id, Link.target_id), else_=Link.source_id)
    reached = reached.union(select(other_end).join(reached, touches).where(is_title_change))
    link_ids = select(Link.id).join(reached, touches).where(is_title_change)
    return (
        select(Link)
        .where(Link.id.in_(link_ids))
        .options(joinedload(Link.source), joinedload(Link.target))
        .order_by(Link.id)
    )


def has_code(codes: Collection[LinkCode]) -> ColumnElement[bool]:
    """Return the condition that a link has one of some codes.

    For speed the codes are written into the SQL: a list of parameters is expanded anew at each use.
    That is safe, since they are members of an enum and never typed text.
    """
    return Link.code.in_([literal_column(f"'{code}'") for code in codes])
