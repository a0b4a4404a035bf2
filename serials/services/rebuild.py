"""Derive everything again from what was typed, as is needed after the parser improves."""

from typing import Final

from sqlalchemy import select

from serials.services import derived
from serials.services.actor import Actor
from serials.services.work import Catalogue
from serials.storage.catalogue import Holding, Library, Link, Serial

_BATCH: Final = 1000


def rebuild(catalogue: Catalogue, actor: Actor) -> dict[str, int]:
    """Rebuild in short transactions, so that it can run while the service does. Return counts."""
    actor.require_admin()
    counts = {}
    for table in (Library, Serial, Link, Holding):
        last = count = 0
        while True:
            with catalogue.writing(actor) as work:
                query = select(table).where(table.id > last).order_by(table.id).limit(_BATCH)
                rows = work.session.scalars(query).all()
                if not rows:
                    break
                for row in rows:
                    derived.fill(row, work.today)
                work.session.flush()
                derived.refresh(work.session, dict.fromkeys(rows, False), (), work.now)
                last, count = rows[-1].id, count + len(rows)
            catalogue.database.give_way()
        counts[table.__tablename__] = count
    return counts
