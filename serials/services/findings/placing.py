"""Carry out a finding's move of holdings, or give its years back if it is dismissed.

A fix says "move `1995-`, and leave `1972-1994.`", and a person has chosen the titles. That goes to
`holdings.transfer` as it is.

The first release cut `1995-` from the holding at once, and kept it only in the finding. Those
findings may still be open. Their years must not be lost, even if the holding has been deleted.
"""

from collections.abc import Sequence

from sqlalchemy import select

from serials.errors import InvalidError
from serials.holding_fields import DETAILS, OnMove
from serials.services import holdings
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.fixes import MoveHoldings, fix_of
from serials.services.holdings.transfer import Move, joined_text, move_years
from serials.storage.catalogue import Holding, Serial
from serials.storage.findings import Finding
from serials.storage.log import Change, Entity


def chosen_target_ids(fix: MoveHoldings, chosen_ids: Sequence[int]) -> list[int]:
    """Return the serials that a move goes to, or refuse if the person has yet to pick some."""
    if not chosen_ids and not fix.needs_choice:
        return list(fix.target_ids)
    if not chosen_ids or not set(chosen_ids) <= set(fix.target_ids):
        raise InvalidError("choice-needed", choices=", ".join(map(str, fix.target_ids)))
    return list(dict.fromkeys(chosen_ids))


def place(uow: UnitOfWork, finding: Finding, fix: MoveHoldings, target_ids: Sequence[int]) -> None:
    """Move the years of a fix that is up to date."""
    targets = [uow.get(Serial, target_id) for target_id in target_ids]
    move_years(uow, [_move_of(uow, finding, fix)], targets)


def _move_of(uow: UnitOfWork, finding: Finding, fix: MoveHoldings) -> Move:
    if not fix.is_cut_off:
        holding = holdings.get_for_editing(uow, fix.holding_id, None)
        remainder = fix.remainder if isinstance(fix.remainder, str) else None
        return Move(holding, fix.moved, remainder)
    old_holding = _holding_still_there(uow, finding, fix)
    if old_holding is None:
        return Move(_add_holding_again(uow, finding, fix), fix.moved, remainder=None)
    return Move(old_holding, fix.moved, remainder=old_holding.statement)


def give_back_cut_off_years(uow: UnitOfWork, finding: Finding) -> None:
    """If some years exist only in a finding, put them under its title again."""
    fix = fix_of(finding)
    if not isinstance(fix, MoveHoldings) or not fix.is_cut_off:
        return
    holding = _holding_still_there(uow, finding, fix)
    if holding is None or not holding.canonical:  # nothing can be joined to an unreadable text
        _add_holding_again(uow, finding, fix)
    else:
        uow.update(holding, statement=joined_text([holding.statement, fix.moved], uow.today))


def _holding_still_there(uow: UnitOfWork, finding: Finding, fix: MoveHoldings) -> Holding | None:
    """Return the fix's holding, unless it has been deleted or has gone to another title."""
    holding = uow.session.get(Holding, fix.holding_id)
    if holding is None or holding.serial_id != finding.serial_id:
        return None
    uow.actor.require_holdings_editor(holding.library_id)  # it may have gone to another library
    return holding


def _add_holding_again(uow: UnitOfWork, finding: Finding, fix: MoveHoldings) -> Holding:
    """Give the cut-off years a holding of their own, on the shelf where the old one last stood."""
    assert finding.library is not None
    last_change = uow.session.scalar(
        select(Change)
        .where(
            Change.serial_id == finding.serial_id,
            Change.entity == Entity.HOLDING,
            Change.entity_id == fix.holding_id,
        )
        .order_by(Change.id.desc())
        .limit(1)
    )
    values = {"statement": fix.moved}
    if last_change is not None:
        last_state = last_change.after or last_change.before or {}
        for detail in DETAILS:
            if detail.on_move is OnMove.COPY and last_state.get(detail.name):
                values[detail.name] = last_state[detail.name]
    holding = holdings.add(uow, finding.serial, finding.library, values)
    uow.flush()  # a holding must be stored before it can be moved
    return holding
