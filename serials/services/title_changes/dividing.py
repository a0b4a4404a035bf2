"""Divide every library's holdings between the old titles and the new."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from sqlalchemy import select

from serials.errors import InvalidError
from serials.holdings import Statement, canonical, merge, split
from serials.messages import Message
from serials.services import holdings
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.fixes import MoveHoldings, Remainder
from serials.services.findings.observations import Observation, about_holding
from serials.services.title_changes.plan import Closing, Plan
from serials.storage.catalogue import Holding


@dataclass(frozen=True)
class Division:
    """What became of one copy, for a person to look over."""

    holding_id: int
    serial_id: int
    library: str
    shelfmark: str | None
    before: str
    remainder: str | None
    moved: str | None = None
    to_place: str | None = None
    undivided: bool = False


class _Part(NamedTuple):
    """What a copy has after the boundary."""

    holding: Holding
    statement: Statement
    is_all: bool


class Divider:
    def __init__(self, uow: UnitOfWork, plan: Plan) -> None:
        self._uow, self._plan = uow, plan
        self.divisions: list[Division] = []
        self.observations: list[Observation] = []
        self.receiving_holdings: dict[Holding, Holding] = {}
        """For each copy that gave up its later part, the copy that now has it."""

    def divide(self) -> None:
        uow, plan = self._uow, self._plan
        closings = {closing.serial.id: closing for closing in plan.closings}
        query = select(Holding).where(Holding.serial_id.in_([*closings, plan.successors[0].id]))
        present: dict[int, list[Holding]] = defaultdict(list)
        moving: dict[int, dict[int, list[_Part]]] = defaultdict(lambda: defaultdict(list))
        for holding in uow.session.scalars(query.order_by(Holding.id)).all():
            if holding.serial_id not in closings:
                present[holding.library_id].append(holding)
            elif part := self._cut(holding, closings[holding.serial_id]):
                moving[holding.library_id][holding.serial_id].append(part)
        for library_id, by_title in moving.items():
            # A library's first copies of the old titles become one copy, its second copies another.
            for parts in zip_longest(*by_title.values()):
                self._move([part for part in parts if part], present[library_id])

    def _cut(self, holding: Holding, closing: Closing) -> _Part | None:
        """Leave a copy with what precedes the boundary, and return the rest if it is to move."""
        typed = holding.statement
        division = Division(
            holding.id, holding.serial_id, holding.library.code, holding.shelfmark, typed, typed
        )
        try:
            statement = read(typed, self._uow.today).statement
            before, after = self._split(statement, closing)
        except InvalidError as reason:
            evidence = Message(
                "evidence/undivided", statement=typed, year=self._plan.year, reason=reason.message
            )
            self.observations.append(about_holding("undivided-holdings", holding, 1.0, [evidence]))
            self.divisions.append(replace(division, undivided=True))
            return None
        reaches_end = after.holds_anything or (holding.last_year or 0) >= closing.last_year
        kept = canonical(
            before._replace(ceased=before.holds_anything and (before.ceased or reaches_end))
        )
        if before and (
            after or typed == holding.canonical
        ):  # a person's wording is not touched for a full stop
            self._uow.update(holding, statement=kept)
        later = canonical(after) or None
        if closing.moves:
            self.divisions.append(
                replace(division, remainder=holding.statement if before else None, moved=later)
            )
            return _Part(holding, after, is_all=not before) if after else None
        self.divisions.append(replace(division, remainder=holding.statement, to_place=later))
        if later:
            self._ask_to_place(holding, later, is_all=not before)
        return None

    def _split(self, statement: Statement, closing: Closing) -> tuple[Statement, Statement]:
        plan = self._plan
        return split(
            statement,
            year=plan.year,
            volume=plan.first_volume if closing.moves else None,
            last_year=closing.last_year,
            last_volume=closing.last_volume,
            runs_on=plan.kind != "merger",  # which of several numberings goes on is not known
            as_of=self._uow.today,
        )

    def _ask_to_place(self, holding: Holding, later: str, *, is_all: bool) -> None:
        successors = self._plan.successors
        titles = "; ".join(serial.heading for serial in successors)
        evidence = Message(
            "evidence/to-place", statement=later, year=self._plan.year, titles=titles
        )
        fix = MoveHoldings(
            holding_id=holding.id,
            moved=later,
            remainder=Remainder.NOTHING if is_all else Remainder.UNCHANGED,
            target_ids=tuple(serial.id for serial in successors),
        )
        # Years that were already cut off can be placed whatever becomes of the rest.
        self.observations.append(
            about_holding(
                "holdings-to-place", holding, 1.0, [evidence], fix, survives_edits=not is_all
            )
        )

    def _move(self, parts: list[_Part], present: list[Holding]) -> None:
        uow, successor = self._uow, self._plan.successors[0]
        fields = holdings.inherited_details(
            [part.holding for part in parts], whole=[part.holding for part in parts if part.is_all]
        )
        statements = [part.statement for part in parts]
        receiving_holding = next(
            (
                found
                for found in present
                if found.shelfmark == fields["shelfmark"] and found.canonical
            ),
            None,
        )
        if receiving_holding:
            present.remove(receiving_holding)
            statements.append(read(receiving_holding.statement, uow.today).statement)
            fields = holdings.inherited_details(
                [receiving_holding, *(part.holding for part in parts)],
                whole=[receiving_holding, *(part.holding for part in parts if part.is_all)],
            )
        text = canonical(
            statements[0] if len(statements) == 1 else merge(statements, as_of=uow.today)
        )
        receiving_holding = receiving_holding or next(
            (part.holding for part in parts if part.is_all), None
        )
        if receiving_holding is None:
            receiving_holding = holdings.add(
                uow, successor, parts[0].holding.library, fields | {"statement": text}
            )
        else:
            untouched = text == receiving_holding.canonical
            uow.update(
                receiving_holding,
                serial=successor,
                serial_id=successor.id,
                statement=receiving_holding.statement if untouched else text,
                **fields,
            )
        for part in parts:
            self.receiving_holdings[part.holding] = receiving_holding
            if part.is_all and part.holding is not receiving_holding:
                uow.delete(part.holding)
