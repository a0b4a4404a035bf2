"""Keep two copies of one title apart when their years move to another title.

A library has `1950-1970` twice, with no shelfmarks to tell the two apart. After a title change in
1961 it must have `1961-1970` twice, although years at one shelfmark are usually joined. Two copies
are *twins* if they were under the same title and have years in common, or have different numbers
in their sources, as a copy on paper and an online one do.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from serials.holdings import intersection
from serials.services.core import hidden_state
from serials.services.core.derived import possible_years
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.bulk import batches
from serials.storage.log import Change, Entity


class Giver(NamedTuple):
    """A holding that gives some years to a holding of another title, or has done so."""

    holding_id: int
    serial_id: int
    source_id: str | None


def are_twins(one: Giver, one_text: str, other: Giver, other_text: str, today: date) -> bool:
    """Whether the statements that come from two holdings must stay in different holdings."""
    if one.serial_id != other.serial_id or one.holding_id == other.holding_id:
        return False
    if one.source_id != other.source_id and (one.source_id or other.source_id):
        return True
    return bool(intersection(possible_years(one_text, today), possible_years(other_text, today)))


def earlier_givers(uow: UnitOfWork, holding_ids: Collection[int]) -> dict[int, set[Giver]]:
    """Return, from the change log, whose years each of some holdings has received.

    Findings are accepted one at a time, so a copy's twin may have moved long before it. A holding
    that has moved whole is its own giver.
    """
    partner_ids = {holding_id: {holding_id} for holding_id in holding_ids}
    for entry in _entries(uow, holding_ids):
        partner_ids[entry.entity_id].update((entry.hidden or {}).get(hidden_state.TIED, ()))

    states: dict[int, set[Giver]] = defaultdict(set)
    for entry in _entries(uow, set().union(*partner_ids.values())):
        if entry.before:
            giver = Giver(entry.entity_id, entry.before["serial_id"], entry.before["source_id"])
            states[entry.entity_id].add(giver)
    return {
        holding_id: {giver for partner_id in partners for giver in states[partner_id]}
        for holding_id, partners in partner_ids.items()
    }


def _entries(uow: UnitOfWork, holding_ids: Collection[int]) -> list[Change]:
    entries: list[Change] = []
    for ids in batches(holding_ids):
        query = select(Change).where(Change.entity == Entity.HOLDING, Change.entity_id.in_(ids))
        entries += uow.session.scalars(query)
    return entries
