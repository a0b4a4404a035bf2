"""The answer for every year at once, as a timeline needs it."""

from datetime import date
from typing import NamedTuple

from serials.holdings.algebra.answer import Status, answer_from
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.model import YEAR, Statement
from serials.holdings.positions import possible_range, value_at


class Stretch(NamedTuple):
    first: int
    last: int
    status: Status


def by_year(statement: Statement, first: int, last: int, *, as_of: date) -> list[Stretch]:
    """Return what `covers` answers for each of some years, up to today's.

    It is asked only where the answer can change: at the ends of the runs and of their gaps.
    """
    coverage = Coverage(statement, as_of.year)
    ranges = [*coverage.unpublished(YEAR)]
    for part in coverage.parts:
        ranges += [
            possible_range(part.run, YEAR),
            *(found for level in part.levels(YEAR) for found in level),
        ]
    edges = {
        value_at(position, YEAR) + step
        for found in set(ranges)
        for position in found
        for step in (0, 1)
    }
    starts = sorted({first, *(year for year in edges if first < year <= last)})
    stretches: list[Stretch] = []
    for start, following in zip(starts, [*starts[1:], last + 1], strict=True):
        status = answer_from(coverage, start, None, None).status
        begun = stretches.pop().first if stretches and stretches[-1].status == status else start
        stretches.append(Stretch(begun, following - 1, status))
    return stretches
