"""Move a holding (one library's copy of a title), or some of its years, to another title.

A library has `1950-1999` under a title that ended in 1990. Moving `1991-1999` leaves it with
`1950-1990.` there, where the full stop says that the title ended. If it already has `2000-` under
the new title, with the same shelfmark (the code of its place on the shelves), that holding becomes
`1991-`. Otherwise it gets a new one. The arrivals, which record each issue that was received, move
with their years.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import select

from serials.holdings import hull, merge, reworded
from serials.services import holdings
from serials.services.core.derived import LAST_POSSIBLE_YEAR, years_of_units
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.arrivals import Arrival
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Serial


def move_whole_holding(uow: UnitOfWork, holding: Holding, target: Serial) -> None:
    """Put a holding under another title, joined to any that has the same shelfmark there."""
    uow.actor.require_holdings_editor(holding.library_id)
    receiving_holding = _holding_at_same_shelfmark(uow, holding, target)
    if receiving_holding is None:
        uow.update(holding, serial=target, serial_id=target.id)
        return
    both = [receiving_holding, holding]
    _extend(uow, receiving_holding, holding.statement, holdings.inherited_details(both, whole=both))
    uow.delete(holding)
    _hand_over_arrivals(uow, holding.statement, holding, receiving_holding)


def move_part(
    uow: UnitOfWork, holding: Holding, target: Serial, *, moved: str, remainder: str
) -> None:
    """Put the statement `moved` under another title, and leave the holding with `remainder`."""
    uow.actor.require_holdings_editor(holding.library_id)
    receiving_holding = _holding_at_same_shelfmark(uow, holding, target)
    if receiving_holding is None:
        fields = holdings.inherited_details([holding]) | {"statement": moved}
        receiving_holding = holdings.add(uow, target, holding.library, fields)
    else:
        # Details such as inventory numbers come only from a holding that is passed on `whole`.
        details = holdings.inherited_details(
            [receiving_holding, holding], whole=[receiving_holding]
        )
        _extend(uow, receiving_holding, moved, details)
    uow.update(holding, statement=remainder)
    _hand_over_arrivals(uow, moved, holding, receiving_holding)


def hand_over(
    uow: UnitOfWork,
    receiving_holdings: Mapping[Holding, Holding],
    first_year: int,
    last_year: int = LAST_POSSIBLE_YEAR,
) -> None:
    """Move the arrivals of some years from each holding to the one that received those years.

    A holding that is being deleted gives up all its arrivals, so that none is lost with it.
    """
    receiving_by_id = {
        holding.id: receiving_holding
        for holding, receiving_holding in receiving_holdings.items()
        if holding is not receiving_holding
    }
    deleted_ids = {holding.id for holding in receiving_holdings if holding in uow.session.deleted}
    for ids in batches(receiving_by_id):
        for arrival in uow.session.scalars(select(Arrival).where(Arrival.holding_id.in_(ids))):
            if first_year <= arrival.year <= last_year or arrival.holding_id in deleted_ids:
                receiving_holding = receiving_by_id[arrival.holding_id]
                uow.update(arrival, holding=receiving_holding, holding_id=receiving_holding.id)


def holding_to_join(candidates: Iterable[Holding], shelfmark: str | None) -> Holding | None:
    """Return the first holding that has this shelfmark, and whose statement can be read."""
    for candidate in candidates:
        is_readable = bool(candidate.canonical)  # an unreadable text has no standard form
        if is_readable and candidate.shelfmark == shelfmark:
            return candidate
    return None


def _holding_at_same_shelfmark(uow: UnitOfWork, holding: Holding, target: Serial) -> Holding | None:
    """Return the library's holding of `target` that stands on the same shelf, if it can be read."""
    query = select(Holding).where(
        Holding.serial_id == target.id, Holding.library_id == holding.library_id
    )
    return holding_to_join(uow.session.scalars(query.order_by(Holding.id)), holding.shelfmark)


def _extend(uow: UnitOfWork, holding: Holding, added: str, details: Mapping[str, Any]) -> None:
    """Add to a holding's statement, keeping as much of its wording as possible."""
    typed = read(holding.statement, uow.today)
    merged = merge([typed.statement, read(added, uow.today).statement], as_of=uow.today)
    uow.update(holding, statement=reworded(typed, merged), **details)


def _hand_over_arrivals(
    uow: UnitOfWork, moved: str, holding: Holding, receiving_holding: Holding
) -> None:
    """Move the arrivals from the first to the last year that the statement `moved` may cover."""
    first_year = last_year = 0  # if the statement holds nothing: no arrival is of year 0
    year_ranges = years_of_units(read(moved, uow.today).statement)
    if year_ranges:
        first_year, last_year = hull(year_ranges)
    hand_over(uow, {holding: receiving_holding}, first_year, last_year)
