"""Move a part of one copy to the title that it belongs to."""

from collections.abc import Mapping

from sqlalchemy import select

from serials.holdings import merge, reworded
from serials.services import holdings
from serials.services.core.derived import years_of_units
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.arrivals import Arrival
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Serial


def place(uow: UnitOfWork, holding: Holding, target: Serial, moved: str, kept: str | None) -> None:
    """Put `moved` on the target, and leave the copy with `kept`. With None, the whole copy goes."""
    uow.actor.require_holdings_editor(holding.library_id)
    if kept is None:
        moved = holding.statement  # a stored fix may have it as an earlier version read it
    there = (
        select(Holding)
        .where(Holding.serial_id == target.id, Holding.library_id == holding.library_id)
        .order_by(Holding.id)
    )
    receiving_holding = next(
        (
            each
            for each in uow.session.scalars(there)
            if each.canonical and each.shelfmark == holding.shelfmark
        ),
        None,
    )
    if receiving_holding:
        typed = read(receiving_holding.statement, uow.today)
        merged = merge([typed.statement, read(moved, uow.today).statement], as_of=uow.today)
        fields = holdings.inherited_details(
            [receiving_holding, holding],
            whole=[receiving_holding] if kept else [receiving_holding, holding],
        )
        uow.update(receiving_holding, statement=reworded(typed, merged), **fields)
    elif kept is None:
        uow.update(holding, serial=target, serial_id=target.id)
        return
    else:
        receiving_holding = holdings.add(
            uow,
            target,
            holding.library,
            holdings.inherited_details([holding]) | {"statement": moved},
        )
    if kept is None:
        uow.delete(holding)
    else:
        uow.update(holding, statement=kept)
    years = years_of_units(read(moved, uow.today).statement) or [(0, 0)]
    hand_over(uow, {holding: receiving_holding}, years[0][0], years[-1][1])


def hand_over(
    uow: UnitOfWork,
    receiving_holdings: Mapping[Holding, Holding],
    first_year: int,
    last_year: int = 9999,
) -> None:
    """Send the arrivals of some years after the holdings that they belong to."""
    by_id = {
        holding.id: receiving_holding
        for holding, receiving_holding in receiving_holdings.items()
        if holding is not receiving_holding
    }
    gone = {holding.id for holding in receiving_holdings if holding in uow.session.deleted}
    for ids in batches(by_id):
        for arrival in uow.session.scalars(select(Arrival).where(Arrival.holding_id.in_(ids))):
            if first_year <= arrival.year <= last_year or arrival.holding_id in gone:
                receiving_holding = by_id[arrival.holding_id]
                uow.update(arrival, holding=receiving_holding, holding_id=receiving_holding.id)
