"""Divide every holding of the old titles at the year in which a serial changed its title.

A holding is one library's copy of a title, and its statement is the text that says which years it
has. With a change in 1961, a holding of `1950-1970` has the later part `1961-1970`.

- After a continuation (A becomes B) or a merger (A and B become C), that can belong to only one
  title, and moves there. The holding keeps `1950-1960.`, with a full stop for the title's end.
- After an absorption (A becomes part of B) or a split (A becomes B and C), the holding stays whole.
  A *finding*, an item in the library's inbox, asks where the later part belongs.

A statement that cannot be cut with certainty, such as volumes `1-27` with no years, is left as it
is. A finding asks the library to divide it.
"""

from dataclasses import dataclass, field, replace
from typing import Final

from sqlalchemy import select

from serials.cataloguing.life import life_of
from serials.errors import InvalidError
from serials.holdings import Ranges
from serials.messages import Message
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.fixes import MoveHoldings, Remainder
from serials.services.findings.observations import Observation, about_holding
from serials.services.findings.rules.holdings_to_place import ask_to_place
from serials.services.holdings.cutting import (
    Boundary,
    LaterTitle,
    boundary_after,
    cut,
    years_between,
)
from serials.services.holdings.transfer import Move, move_years
from serials.services.title_changes.plan import Closing, Plan
from serials.services.title_changes.request import TitleChangeKind
from serials.storage.catalogue import Holding

_CERTAIN: Final = 1.0
"""The confidence of a finding, on a scale from 0 to 1."""


@dataclass(frozen=True)
class Division:
    """What became of one holding, for a person to look over."""

    holding_id: int
    serial_id: int
    library: str
    shelfmark: str | None
    """The code of its place on the shelves."""
    before: str
    """Its statement before the change."""
    remainder: str | None
    """What is under the old title after the change, including any years that are `to_place`."""
    moved: str | None = None
    """What went to the new title."""
    to_place: str | None = None
    """What a finding offers to move."""
    undivided: bool = False
    """Whether the statement could not be cut, and was left as it was."""
    dropped: Ranges = field(default_factory=list)
    """The years between the two titles that it passed over, and that neither part has."""


@dataclass
class DividedHoldings:
    """What dividing all the holdings did, and what it left for people to do."""

    divisions: list[Division] = field(default_factory=list)
    observations: list[Observation] = field(default_factory=list)
    """The findings to raise."""


def divide_holdings(uow: UnitOfWork, plan: Plan) -> DividedHoldings:
    """Divide the holdings of every title that the plan closes, whose records have their new years."""
    # A `Closing` is an old title, with its last year. A successor is a new title.
    closings = {closing.serial.id: closing for closing in plan.closings}
    boundaries = {closing.serial.id: _boundary(uow, plan, closing) for closing in plan.closings}
    query = select(Holding).where(Holding.serial_id.in_(closings)).order_by(Holding.id)

    divided = DividedHoldings()
    moves = []
    for holding in uow.session.scalars(query).all():
        division = _left_whole(holding)
        boundary = boundaries[holding.serial_id]
        try:
            earlier, later = cut(holding.statement, boundary, uow.today)
        except InvalidError as refusal:
            divided.observations.append(_ask_to_divide(holding, plan, refusal.message))
            divided.divisions.append(replace(division, undivided=True))
            continue
        if not years_between(earlier or "", boundary, uow.today):
            division = replace(
                division, dropped=years_between(holding.statement, boundary, uow.today)
            )
        if later is None:  # it may still gain a full stop
            uow.update(holding, statement=earlier or holding.statement)
            divided.divisions.append(replace(division, remainder=holding.statement))
        elif closings[holding.serial_id].holdings_move:
            moves.append(Move(holding, moved=later, remainder=earlier))
            divided.divisions.append(replace(division, remainder=earlier, moved=later))
        else:  # an absorbed or split title: the library must choose
            fix = MoveHoldings(
                holding_id=holding.id,
                moved=later,
                remainder=earlier or Remainder.NOTHING,
                target_ids=tuple(serial.id for serial in plan.successors),
            )
            headings = [serial.heading for serial in plan.successors]
            divided.observations.append(ask_to_place(holding, fix, boundary.year, headings))
            divided.divisions.append(replace(division, to_place=later))
    move_years(uow, moves, plan.successors)
    return divided


def _boundary(uow: UnitOfWork, plan: Plan, closing: Closing) -> Boundary:
    old = closing.serial
    this_year = uow.today.year
    later = []
    for new in plan.successors:
        life = life_of(new.record, this_year)
        later.append(LaterTitle(new.id, closing.code, life, plan.stated[old.id, new.id]))
    is_merger = plan.kind == TitleChangeKind.MERGER
    boundary = boundary_after(life_of(old.record, this_year), later, is_merger=is_merger)
    return boundary or Boundary(plan.year, last_year=closing.last_year)


def _left_whole(holding: Holding) -> Division:
    return Division(
        holding_id=holding.id,
        serial_id=holding.serial_id,
        library=holding.library.code,
        shelfmark=holding.shelfmark,
        before=holding.statement,
        remainder=holding.statement,
    )


def _ask_to_divide(holding: Holding, plan: Plan, reason: Message) -> Observation:
    """Return the finding that asks a library to cut a statement by hand."""
    evidence = Message(
        "evidence/undivided", statement=holding.statement, year=plan.year, reason=reason
    )
    return about_holding("undivided-holdings", holding, _CERTAIN, [evidence])
