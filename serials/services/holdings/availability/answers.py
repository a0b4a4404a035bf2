"""Work out what a holding answers to a question, and what a library's holdings answer together.

The two can differ. One copy has issues 1 to 6 of 1951, and another has the rest. Each alone holds
1951 in part, but the library holds all of it. Nothing here touches the database.
"""

from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Final, NamedTuple

from serials.holdings import (
    ENDLESS,
    Answer,
    AnswerStatus,
    ParseResult,
    Reason,
    Statement,
    covers,
    difference,
    doubtful_years,
    merge,
)
from serials.services.core.statements import read

UNREADABLE: Final = Answer(AnswerStatus.UNKNOWN, Reason.UNREADABLE, exact=False)
DOUBTFUL: Final = Answer(AnswerStatus.UNKNOWN, Reason.DOUBTFUL, exact=False)


class Question(NamedTuple):
    """The unit that a reader wants: a year, a volume, an issue, or a combination of these."""

    year: int | None = None
    volume: int | None = None
    issue: int | None = None


_ANY_UNIT: Final = Question()
"""The question "who holds anything of this title?"."""


@dataclass(frozen=True)
class HoldingAnswer:
    """What one holding answers, with what a reader needs in order to ask for it."""

    holding_id: int
    shelfmark: str | None
    statement: str
    answer: Answer
    doubtful: bool
    """Whether some words of the statement were not understood. They may not affect this answer."""

    @property
    def is_in_doubt(self) -> bool:
        """Whether this very answer depends on words that were not understood."""
        if self.answer.status == AnswerStatus.UNKNOWN and self.doubtful:
            return True
        return self.answer.reason in (Reason.DOUBTFUL, Reason.UNREADABLE)


@lru_cache(maxsize=4096)
def answer_and_doubt(text: str, question: Question, today: date) -> tuple[Answer, bool]:
    """Return a statement's answer, and whether the statement is doubtful anywhere.

    It is cached, since many libraries have the same statement for a title.
    """
    result = read(text, today)
    return _answer_of_statement(result, question), result.doubtful


def answer_of_library(holdings: list[HoldingAnswer], question: Question, today: date) -> Answer:
    """Return what a library's holdings, sorted best first, answer between them."""
    best = holdings[0].answer
    if len(holdings) == 1 or question == _ANY_UNIT:
        return best
    if best.status not in (AnswerStatus.HELD, AnswerStatus.PARTIAL):
        return best
    sure_holdings = [holding for holding in holdings if not holding.is_in_doubt]
    together = _answer_of_merge(sure_holdings, question, today)
    if best.status == AnswerStatus.HELD:
        # Another copy may show that the volume which this one has is not the whole of its year.
        if together.status == AnswerStatus.HELD and together.exact:
            return best
        return replace(best, exact=False)
    best = _better(best, together)  # incomplete copies may add up
    if best.status == AnswerStatus.HELD or len(sure_holdings) == len(holdings):
        return best
    # What is still lacking may be in a copy that is in doubt.
    best = _better(best, _answer_of_merge(holdings, question, today))
    return replace(best, exact=False, reason=Reason.DOUBTFUL)


def _better(one: Answer, other: Answer) -> Answer:
    return other if other.rank < one.rank else one


def _answer_of_merge(holdings: list[HoldingAnswer], question: Question, today: date) -> Answer:
    results = (read(holding.statement, today) for holding in holdings)
    merged = merge((result.statement for result in results if result.valid), as_of=today)
    return _covers(merged, question, today)


def _answer_of_statement(result: ParseResult, question: Question) -> Answer:
    if question.year is not None and question.year > result.as_of.year:
        return Answer(AnswerStatus.MISSING, Reason.FUTURE)
    if not result.valid:
        return UNREADABLE
    if question == _ANY_UNIT:
        return _holds_any_unit(result)
    return _covers(result.statement, question, result.as_of)


def _covers(statement: Statement, question: Question, today: date) -> Answer:
    return covers(
        statement, year=question.year, volume=question.volume, issue=question.issue, as_of=today
    )


def _holds_any_unit(result: ParseResult) -> Answer:
    """One held year that no doubt touches is enough to hold a title for certain."""
    statement = result.statement
    if not statement.holds_anything:
        return DOUBTFUL if result.doubtful else Answer(AnswerStatus.MISSING, Reason.OUTSIDE)
    if result.doubtful:
        held_years = [(first, last or ENDLESS) for first, last in result.years]
        sure_years = difference(held_years, doubtful_years(statement))
        if not sure_years:
            return Answer(AnswerStatus.HELD, Reason.DOUBTFUL, exact=False)
    return Answer(AnswerStatus.HELD, Reason.TITLE)
