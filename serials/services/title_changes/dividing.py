"""Cut every holding of the old titles at the year in which a serial changed its title.

A holding is one library's copy of a title, and its statement is the text that says which years it
has. With a change in 1961, a holding of `1950-1970` keeps `1950-1960.`, where the full stop says
that the title ended there. Its later part, `1961-1970`, goes one of two ways:

- After a continuation (A becomes B) or a merger (A and B become C), it can belong to only one
  title, and `moving` puts it there.
- After an absorption (A becomes part of B) or a split (A becomes B and C), it waits in a *finding*,
  an item in the library's inbox, which asks where it belongs.

A statement that cannot be cut with certainty, such as volumes `1-27` with no years, is left as it
is. A finding asks the library to divide it.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Final

from sqlalchemy import select

from serials.errors import InvalidError
from serials.holdings import Statement, canonical, split
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.fixes import MoveHoldings, Remainder
from serials.services.findings.observations import Observation, about_holding
from serials.services.title_changes.moving import LaterPart, move_parts
from serials.services.title_changes.plan import Closing, Plan
from serials.services.title_changes.request import TitleChangeKind
from serials.storage.catalogue import Holding

_CERTAIN: Final = 1.0
"""The confidence of the findings that are raised here, on a scale from 0 to 1."""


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
    """What stays under the old title."""
    moved: str | None = None
    """What went to the new title."""
    to_place: str | None = None
    """What waits in a finding."""
    undivided: bool = False
    """Whether the statement could not be cut, and was left as it was."""


@dataclass
class DividedHoldings:
    """What dividing all the holdings did, and what it left for people to do."""

    divisions: list[Division] = field(default_factory=list)
    observations: list[Observation] = field(default_factory=list)
    """The findings to raise."""
    receiving_holdings: dict[Holding, Holding] = field(default_factory=dict)
    """For each holding whose later part moved, the holding that has that part."""


def divide_holdings(uow: UnitOfWork, plan: Plan) -> DividedHoldings:
    """Divide the holdings of every title that the plan closes, in every library."""
    # A `Closing` is an old title, with its last year and volume. A successor is a new title.
    closings = {closing.serial.id: closing for closing in plan.closings}
    successor = plan.successors[0]  # holdings move only in a change that has one successor
    query = select(Holding).where(Holding.serial_id.in_([*closings, successor.id]))

    divided = DividedHoldings()
    # Both are keyed by library id. Within a library, the parts are keyed by their old title's id.
    holdings_of_successor: dict[int, list[Holding]] = defaultdict(list)
    parts_to_move: dict[int, dict[int, list[LaterPart]]] = defaultdict(lambda: defaultdict(list))
    for holding in uow.session.scalars(query.order_by(Holding.id)).all():
        if holding.serial_id == successor.id:
            holdings_of_successor[holding.library_id].append(holding)
            continue
        part = _cut(uow, plan, closings[holding.serial_id], holding, divided)
        if part is not None:
            parts_to_move[holding.library_id][holding.serial_id].append(part)

    for library_id, parts_by_title in parts_to_move.items():
        divided.receiving_holdings |= move_parts(
            uow, successor, parts_by_title.values(), holdings_of_successor[library_id]
        )
    return divided


def _cut(
    uow: UnitOfWork, plan: Plan, closing: Closing, holding: Holding, divided: DividedHoldings
) -> LaterPart | None:
    """Cut one holding, and report it in `divided`. Return its later part, if that is to move."""
    division = Division(
        holding_id=holding.id,
        serial_id=holding.serial_id,
        library=holding.library.code,
        shelfmark=holding.shelfmark,
        before=holding.statement,
        remainder=holding.statement,
    )
    try:
        earlier, later = _split(holding, plan, closing, uow.today)
    except InvalidError as refusal:
        divided.observations.append(_ask_to_divide(holding, plan, refusal.message))
        divided.divisions.append(replace(division, undivided=True))
        return None
    if earlier:  # a statement is false if it is empty, as the earlier part of `1965-1970` is
        _keep_earlier_part(uow, holding, closing, earlier, later)

    later_text = canonical(later) or None  # in standard wording, or None if nothing is later
    is_whole_holding = not earlier
    if not closing.holdings_move:  # an absorbed or split title: the library must choose
        if later_text:
            divided.observations.append(_ask_to_place(holding, plan, later_text, is_whole_holding))
        divided.divisions.append(
            replace(division, remainder=holding.statement, to_place=later_text)
        )
        return None
    remainder = None if is_whole_holding else holding.statement
    divided.divisions.append(replace(division, remainder=remainder, moved=later_text))
    return LaterPart(holding, later, is_whole_holding) if later else None


def _split(
    holding: Holding, plan: Plan, closing: Closing, today: date
) -> tuple[Statement, Statement]:
    """Return the earlier and the later part, or raise `InvalidError` if the cut is uncertain."""
    return split(
        read(holding.statement, today).statement,
        year=plan.year,
        # Years that wait in a finding have no title yet, so the new title's volumes do not apply.
        volume=plan.first_volume if closing.holdings_move else None,
        last_year=closing.last_year,
        last_volume=closing.last_volume,
        # `runs_on` assumes that if the new title starts with volume 12, the old ended with 11. In
        # a merger, it is not known whose volume numbers the new title carries on.
        runs_on=plan.kind != TitleChangeKind.MERGER,
        as_of=today,
    )


def _keep_earlier_part(
    uow: UnitOfWork, holding: Holding, closing: Closing, earlier: Statement, later: Statement
) -> None:
    """Leave a holding with its earlier part, and a full stop if that reaches the title's end."""
    has_own_wording = holding.statement != holding.canonical  # not typed in the standard form
    if has_own_wording and not later:
        return  # a person's wording is not replaced just to add a full stop
    # If the title ends in 1960, `1950-1970` and `1950-1960` reach its end, and `1950-1955` does not.
    reaches_end = later.holds_anything or (holding.last_year or 0) >= closing.last_year
    # `ceased` is the full stop. One that was typed stays. A part that holds no years or volumes,
    # but only a note or words that were not understood, gets none.
    ceased = earlier.holds_anything and (earlier.ceased or reaches_end)
    uow.update(holding, statement=canonical(earlier._replace(ceased=ceased)))


def _ask_to_divide(holding: Holding, plan: Plan, reason: Message) -> Observation:
    """Return the finding that asks a library to cut a statement by hand."""
    evidence = Message(
        "evidence/undivided", statement=holding.statement, year=plan.year, reason=reason
    )
    return about_holding("undivided-holdings", holding, _CERTAIN, [evidence])


def _ask_to_place(
    holding: Holding, plan: Plan, later_text: str, is_whole_holding: bool
) -> Observation:
    """Return the finding that asks a library which new title the later years belong under."""
    headings = "; ".join(serial.heading for serial in plan.successors)
    evidence = Message("evidence/to-place", statement=later_text, year=plan.year, titles=headings)
    fix = MoveHoldings(
        holding_id=holding.id,
        moved=later_text,
        # Any earlier part has already been saved, so accepting the fix leaves that as it is.
        remainder=Remainder.NOTHING if is_whole_holding else Remainder.UNCHANGED,
        target_ids=tuple(serial.id for serial in plan.successors),
    )
    # If the later years have already been cut from the holding, the finding is what remembers them.
    # So it stays valid even if someone edits the holding.
    return about_holding(
        "holdings-to-place", holding, _CERTAIN, [evidence], fix, survives_edits=not is_whole_holding
    )
