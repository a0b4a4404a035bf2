"""List the libraries that may hold a year, volume or issue of a serial, the surest first.

For 1951, a library with `1950-1960` comes before one with `1950-1960 lac 1951`, where `lac`
(Italian for "gaps") says that 1951 lacks some issues. One with `1955-` is left out.

Each such text is the statement of a holding, which is one library's copy of the serial. The year,
volume or issue that is asked for is called the *unit*.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Final

from sqlalchemy import Row, bindparam, exists, select

from serials.holdings import VOLUME, Answer, AnswerStatus, Reason, includes, stated_values
from serials.services.core import paging
from serials.services.core.paging import Page, SortKey, Window
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.holdings.availability.answers import (
    DOUBTFUL,
    HoldingAnswer,
    Question,
    answer_and_doubt,
    answer_of_library,
    as_unplaced,
)
from serials.services.holdings.availability.identifying import AskedTitle
from serials.services.holdings.availability.search_scope import SearchScope, search_scope
from serials.storage.catalogue import Holding, HoldingYears, Library

# This is the busiest request, so the queries are built once, and return rows and not ORM objects.
_HOLDINGS: Final = (
    select(
        Holding.id,
        Holding.serial_id,
        Holding.statement,
        Holding.shelfmark,
        Holding.first_year,
        Holding.last_year,
        Library.code,
        Library.key,
    )
    .join(Library)
    .where(Holding.serial_id.in_(bindparam("serial_ids", expanding=True)))
)
# `HoldingYears` has the ranges of years that each holding may have, so the others need no parsing.
_HOLDINGS_THAT_MAY_HAVE_YEAR: Final = _HOLDINGS.where(
    exists().where(
        HoldingYears.holding_id == Holding.id,
        HoldingYears.first_year <= bindparam("year"),
        HoldingYears.last_year >= bindparam("year"),
    )
)
_HoldingRow = Row[*tuple[Any, ...]]
"""A row of those queries."""


@dataclass(frozen=True)
class Holder:
    """A library that may hold the unit under one title."""

    serial_id: int
    title: str
    """The title that it is held under, which may be earlier or later than the one asked for."""
    library: str
    """The library's code."""
    library_key: str
    """That code in the form by which libraries are sorted."""
    answer: Answer
    """The answer of all the library's holdings together."""
    holdings: list[HoldingAnswer]
    """The holdings that may have the unit, best first."""
    unplaced: bool = False
    """Whether the answer rests on years that the library has yet to put under a later title."""


def holders(
    uow: UnitOfWork, titles: Sequence[AskedTitle], question: Question, window: Window
) -> Page[Holder]:
    """Return a page of the libraries that may hold a unit. With no unit, all that hold the title."""
    # The scope adds any earlier or later title that published the unit. Its `outside_life` has the
    # titles that were asked for but did not, such as one that ended in 1960 when 1965 is wanted.
    scope = search_scope(uow, titles, question)
    headings = scope.all_headings
    all_holders = []
    for (serial_id, code, key), holdings in _answers_by_library(uow, scope, question).items():
        holdings.sort(key=lambda holding: (holding.answer.rank, holding.holding_id))
        answer = answer_of_library(holdings, _question_for(serial_id, scope, question), uow.today)
        if answer.status == AnswerStatus.MISSING:
            continue
        useful = [holding for holding in holdings if holding.answer.status != AnswerStatus.MISSING]
        unplaced = _rests_on_unplaced_years(answer, useful)
        if unplaced:
            answer = as_unplaced(answer)
        elif question.year and serial_id in scope.outside_life and answer.reason != Reason.DOUBTFUL:
            # The library names a year that the title's record excludes. One of the two is wrong.
            answer = replace(answer, exact=False, reason=Reason.OUTSIDE_TITLE_LIFE)
        holder = Holder(serial_id, headings[serial_id], code, key, answer, useful, unplaced)
        all_holders.append(holder)
    return paging.slice_of(_without_needless(all_holders), _best_first, window)


def _question_for(serial_id: int, scope: SearchScope, question: Question) -> Question:
    """Leave out the volume for a mere forerunner, which may count otherwise, if the year will do."""
    if question.year and serial_id not in scope.headings:
        return question._replace(volume=None)
    return question


def _rests_on_unplaced_years(answer: Answer, holdings: Sequence[HoldingAnswer]) -> bool:
    if not any(holding.unplaced for holding in holdings):
        return False
    return all(holding.unplaced for holding in holdings if holding.answer.status == answer.status)


def _without_needless(holders: list[Holder]) -> list[Holder]:
    """Drop unplaced years where the library is listed anyway, with as good a status."""
    unplaced = [holder for holder in holders if holder.unplaced]
    if not unplaced:
        return holders
    needed = [holder for holder in holders if not holder.unplaced]
    status_ranks = defaultdict(list)
    for holder in needed:
        status_ranks[holder.library].append(holder.answer.rank[0])
    for holder in sorted(unplaced, key=_best_first):
        status_rank, _ = holder.answer.rank
        if all(status_rank < listed for listed in status_ranks[holder.library]):
            needed.append(holder)
            status_ranks[holder.library].append(status_rank)
    return needed


def _best_first(holder: Holder) -> SortKey:
    status_rank, is_inexact = holder.answer.rank
    return status_rank, int(is_inexact), holder.library_key, holder.serial_id


def _answers_by_library(
    uow: UnitOfWork, scope: SearchScope, question: Question
) -> dict[tuple[int, str, str], list[HoldingAnswer]]:
    """Put the question to each holding. Group them by serial id, library code and library key."""
    query = _HOLDINGS if question.year is None else _HOLDINGS_THAT_MAY_HAVE_YEAR
    parameters = {"serial_ids": list(scope.all_headings), "year": question.year}
    today = uow.today
    by_library = defaultdict(list)
    for row in uow.session.connection().execute(query, parameters).all():
        holding = _answer_of_holding(row, scope, question, today)
        if holding is not None:
            by_library[row.serial_id, row.code, row.key].append(holding)
    return by_library


def _answer_of_holding(
    row: _HoldingRow, scope: SearchScope, question: Question, today: date
) -> HoldingAnswer | None:
    """Return what one holding answers, or None if it has no bearing on the question."""
    unplaced = _is_unplaced(row, scope, question, today)
    if not unplaced and row.serial_id not in scope.headings:
        return None
    own_question = _question_for(row.serial_id, scope, question)
    answer, doubtful = answer_and_doubt(row.statement, own_question, today)
    if unplaced and answer.status != AnswerStatus.MISSING:
        answer = as_unplaced(answer)
    holding = HoldingAnswer(row.id, row.shelfmark, row.statement, answer, doubtful, unplaced)
    title_lacks_unit = row.serial_id in scope.outside_life
    if unplaced or not title_lacks_unit or _explicitly_includes(row, question, today):
        return holding
    # `doubtful`: some words were not understood. `is_in_doubt`: they affect this answer.
    if holding.doubtful and holding.is_in_doubt:
        return replace(holding, answer=DOUBTFUL)
    return None  # `1950-` ("1950 onwards") does not hold what no title ever published


def _is_unplaced(row: _HoldingRow, scope: SearchScope, question: Question, today: date) -> bool:
    if scope.ended is None or not scope.ended.has_unplaced(row.serial_id, row.statement, question):
        return False
    is_volume_of_later_title = question.year is None and row.serial_id in scope.outside_life
    if is_volume_of_later_title and scope.ended.is_continued(row.serial_id):
        # Asked for under the old name, a volume of the continuation counts only if it is named.
        return _explicitly_includes(row, question, today)
    return True


def _explicitly_includes(row: _HoldingRow, question: Question, today: date) -> bool:
    """Whether a holding reaches the year, or else the volume, without counting an open end.

    `1950-1970` explicitly includes 1965, and `1950-` does not.
    """
    if question.year is not None:
        return row.first_year is not None and row.first_year <= question.year <= row.last_year
    result = read(row.statement, today)
    if not result.valid or question.volume is None:
        return False
    # Take every range (`run`) that is held, even an extra volume (`4 bis`), without its open end.
    closed_runs = (run._replace(open=False) for run in result.statement.held_with_bis)
    stated_volumes = stated_values(closed_runs, VOLUME)
    return includes(stated_volumes, (question.volume, question.volume))
