"""After a title change, put the years that were cut from a library's holdings under the new title.

A holding is one library's copy of a title. Titles A and B merge into C, their successor, in 1961. A
library had `1950-1965` of A and `1955-1970` of B. Their later parts, `1961-1965` and `1961-1970`,
become one holding of C. If the library already has a holding of C with the same shelfmark (the code
of its place on the shelves), they are added to that one.
"""

from collections.abc import Iterable
from datetime import date
from itertools import zip_longest
from typing import NamedTuple

from serials.holdings import Statement, canonical, merge
from serials.services import holdings
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.holdings.transfer import holding_to_join
from serials.storage.catalogue import Holding, Serial


class LaterPart(NamedTuple):
    """What a holding of an old title has from the change onwards."""

    holding: Holding
    statement: Statement
    is_whole_holding: bool
    """Whether the holding has nothing from before the change, so that none of it stays."""


def move_parts(
    uow: UnitOfWork,
    successor: Serial,
    parts_of_each_title: Iterable[list[LaterPart]],
    holdings_of_successor: list[Holding],
) -> dict[Holding, Holding]:
    """Move one library's later parts. Return, for each holding, the one that received its part.

    A library may have several copies of each old title. The first copy of A and the first copy of B
    become one holding, the second copies become another, and so on.
    """
    unused_holdings = list(holdings_of_successor)
    receiving_holdings = {}
    for nth_parts in zip_longest(*parts_of_each_title):
        parts = [part for part in nth_parts if part is not None]
        # Parts from different shelves have their shelfmarks joined: `PER 1 | PER 2`.
        shelfmark = holdings.inherited_details([part.holding for part in parts])["shelfmark"]
        existing = holding_to_join(unused_holdings, shelfmark)
        if existing is not None:
            unused_holdings.remove(existing)
        receiving_holding = _join(uow, successor, parts, existing)
        for part in parts:
            receiving_holdings[part.holding] = receiving_holding
            if part.is_whole_holding and part.holding is not receiving_holding:
                uow.delete(part.holding)  # all its years have gone to another holding
    return receiving_holdings


def _join(
    uow: UnitOfWork, successor: Serial, parts: list[LaterPart], existing: Holding | None
) -> Holding:
    """Return one holding of the successor that has all the parts, and all that `existing` had."""
    sources = [part.holding for part in parts]
    # The holdings that pass all their years to the result, and keep none under an old title.
    whole = [part.holding for part in parts if part.is_whole_holding]
    statements = [part.statement for part in parts]
    if existing is not None:
        sources.insert(0, existing)
        whole.insert(0, existing)
        statements.append(read(existing.statement, uow.today).statement)
    # The shelfmark, notes and so on. Some, such as inventory numbers, come only from `whole`.
    details = holdings.inherited_details(sources, whole=whole)
    text = _merged_text(statements, uow.today)
    if not whole:
        return holdings.add(uow, successor, sources[0].library, details | {"statement": text})
    # No new row is needed: reuse the existing holding, or else the first one that moves whole.
    reused = whole[0]
    if text == reused.canonical:
        text = reused.statement  # it means the same, so a person's wording stays
    uow.update(reused, serial=successor, serial_id=successor.id, statement=text, **details)
    return reused


def _merged_text(statements: list[Statement], today: date) -> str:
    """Return the statements as one text, in the standard (canonical) form."""
    if len(statements) == 1:
        return canonical(statements[0])
    return canonical(merge(statements, as_of=today))
