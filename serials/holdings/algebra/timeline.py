"""The answer for every year at once, as a timeline needs it."""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

from serials.holdings.algebra.answer import OUTSIDE, UNKNOWN, Answer, best
from serials.holdings.algebra.bis import Locator
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.covers import with_bis
from serials.holdings.algebra.doubt import doubtful_years
from serials.holdings.algebra.on_axis import for_target, levels_within
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.windows import EVERYWHERE, Windows
from serials.holdings.codes import AnswerStatus
from serials.holdings.model import YEAR, Statement
from serials.holdings.positions import cell, value_at
from serials.holdings.ranges import Ranges, meets, within


class StretchStatus(StrEnum):
    """What a timeline shows for some years: an answer, or "held, unless a doubt says otherwise"."""

    HELD = "held"
    PARTIAL = "partial"
    UNKNOWN = "unknown"
    MISSING = "missing"
    DOUBTFUL = "doubtful"


class Stretch(NamedTuple):
    """Consecutive years with one status. `doubtful` is held or partial, but in doubt."""

    first: int
    last: int
    status: StretchStatus


def by_year(statement: Statement, first: int, last: int, *, as_of: date) -> list[Stretch]:
    """Return what `covers` answers for each of some years, up to today's.

    It is asked only where the answer can change: at the ends of the runs and of their gaps.
    """
    years = _Years(Coverage(statement, as_of.year))
    starts = sorted({first, *(year for year in years.changes() if first < year <= last)})
    stretches: list[Stretch] = []
    for start, following in zip(starts, [*starts[1:], last + 1], strict=True):
        status = years.status(start)
        if stretches and stretches[-1].status == status:
            stretches[-1] = stretches[-1]._replace(last=following - 1)
        else:
            stretches.append(Stretch(start, following - 1, status))
    return stretches


class _Carrier:
    """The parts on one carrier, pooled once so that a year costs one look-up."""

    def __init__(self, coverage: Coverage, parts: list[Part]) -> None:
        self._coverage = coverage
        self._windows = Windows([part.run for part in parts])
        self.levels = levels_within([part.levels(YEAR) for part in parts], EVERYWHERE)

    def answer(self, year: int) -> Answer:
        """Return an answer with the right status. Its reason may be less precise than in `covers`."""
        asked = cell(year, YEAR)
        if meets(self.levels.stated, asked):
            return for_target(self._coverage, [], levels_within([self.levels], asked), YEAR, asked)
        return UNKNOWN if self._windows.could_hold(YEAR, asked, year) else OUTSIDE


class _Years:
    """The status of any year of one statement."""

    def __init__(self, coverage: Coverage) -> None:
        statement = coverage.statement
        self._coverage = coverage
        self._carriers = [_Carrier(coverage, parts) for parts in coverage.by_carrier().values()]
        locator = Locator(coverage)
        self._bis = locator.places(statement.bis, YEAR)
        self._missing_bis = locator.places(statement.missing_bis, YEAR)
        self._doubtful = within(doubtful_years(statement), (0, coverage.year))

    def changes(self) -> set[int]:
        """Return the years whose status may differ from that of the year before."""
        positions: Ranges = [*self._coverage.unpublished(YEAR)]
        for part in self._coverage.parts:
            positions += [part.reach(YEAR), *part.levels(YEAR).stated]
        for carrier in self._carriers:
            positions += carrier.levels.held + carrier.levels.complete
        edges = {value_at(position, YEAR) for found in positions for position in found}
        for years in (*self._bis, *self._missing_bis, self._doubtful):
            edges.update(year for found in years for year in found)
        return edges | {year + 1 for year in edges}

    def status(self, year: int) -> StretchStatus:
        answer = best([carrier.answer(year) for carrier in self._carriers])
        status = with_bis(answer, year, self._bis, self._missing_bis).status
        if not meets(self._doubtful, (year, year)):
            return StretchStatus(status)
        if status in (AnswerStatus.HELD, AnswerStatus.PARTIAL):
            return StretchStatus.DOUBTFUL
        return StretchStatus.UNKNOWN
