"""Follow links, however far they lead, in one query."""

from collections.abc import Collection

from sqlalchemy import case, or_, select
from sqlalchemy.orm import Session

from serials.cataloguing.links import HISTORY
from serials.storage.catalogue import Link, Serial


def links_onward(session: Session, serial_ids: Collection[int]) -> list[Link]:
    """Return the links that start from some serials, from their targets, and so on."""
    reached = select(Serial.id).where(Serial.id.in_(serial_ids)).cte(recursive=True)
    reached = reached.union(select(Link.target_id).join(reached, Link.source_id == reached.c.id))
    return list(session.scalars(select(Link).where(Link.source_id.in_(select(reached.c.id)))))


def family_links(session: Session, serial_ids: Collection[int]) -> list[Link]:
    """Return every continuation, merger, absorption and split that touches some serials' families."""
    reached = select(Serial.id).where(Serial.id.in_(serial_ids)).cte(recursive=True)
    touches = or_(Link.source_id == reached.c.id, Link.target_id == reached.c.id)
    other_end = case((Link.source_id == reached.c.id, Link.target_id), else_=Link.source_id)
    reached = reached.union(select(other_end).join(reached, touches).where(Link.code.in_(HISTORY)))
    found = select(Link.id).join(reached, touches).where(Link.code.in_(HISTORY))
    return list(session.scalars(select(Link).where(Link.id.in_(found)).order_by(Link.id)))
