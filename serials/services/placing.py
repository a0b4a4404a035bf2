"""Move a part of one copy to the title that it belongs to."""

from sqlalchemy import select

from serials.holdings import merge, reworded
from serials.services import copies
from serials.services.arrivals import hand_over
from serials.services.derived import years_of_units
from serials.services.statements import read
from serials.services.work import Work
from serials.storage.catalogue import Holding, Serial


def place(work: Work, holding: Holding, target: Serial, moved: str, kept: str | None) -> None:
    """Put `moved` on the target, and leave the copy with `kept`. With None, the whole copy goes."""
    work.actor.require_keeper(holding.library_id)
    if kept is None:
        moved = holding.statement  # a stored fix may have it as an earlier version read it
    there = (
        select(Holding)
        .where(Holding.serial_id == target.id, Holding.library_id == holding.library_id)
        .order_by(Holding.id)
    )
    heir = next(
        (
            each
            for each in work.session.scalars(there)
            if each.canonical and each.shelfmark == holding.shelfmark
        ),
        None,
    )
    if heir:
        typed = read(heir.statement, work.today)
        merged = merge([typed.statement, read(moved, work.today).statement], as_of=work.today)
        fields = copies.inherited([heir, holding], whole=[heir] if kept else [heir, holding])
        work.update(heir, statement=reworded(typed, merged), **fields)
    elif kept is None:
        work.update(holding, serial=target, serial_id=target.id)
        return
    else:
        heir = copies.add(
            work, target, holding.library, copies.inherited([holding]) | {"statement": moved}
        )
    if kept is None:
        work.delete(holding)
    else:
        work.update(holding, statement=kept)
    years = years_of_units(read(moved, work.today).statement) or [(0, 0)]
    hand_over(work, {holding: heir}, years[0][0], years[-1][1])
