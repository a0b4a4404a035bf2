"""The answer to "is it held?" for every year at once, as the bars on a periodical's page need.

From 1950 to 1965, `1950-1960 lac 1955` gives four stretches: 1950-1954 held, 1955 partial,
1956-1960 held, and 1961-1965 missing. Each year has the status that `covers` would give it, but only
the years where the status can change are looked up.

A statement is a library's list of what it has of a periodical. A run is an unbroken range of units
(years, volumes or issues). A `Part` is one run with what is known of it, and a `Coverage` has all
the parts of a statement. A carrier is the medium: the printed original, or a reproduction such as
microfilm. A `bis` is an extra unit, such as `4 bis` between 4 and 5. A doubt is a passage that the
parser did not understand. Positions are integers that stand for years or numbers, fine enough to
tell single issues apart. `lac 1955` says that 1955 is incomplete.
"""

from datetime import date
from itertools import pairwise
from typing import NamedTuple

from serials.codes import Code
from serials.holdings.algebra.anchor_bounds import AnchorBounds
from serials.holdings.algebra.answer import OUTSIDE, UNKNOWN, Answer, best
from serials.holdings.algebra.bis import Locator
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.covers import with_bis
from serials.holdings.algebra.doubt import doubtful_years
from serials.holdings.algebra.levels import levels_within
from serials.holdings.algebra.on_axis import answer_from_levels
from serials.holdings.algebra.part import Part
from serials.holdings.codes import AnswerStatus
from serials.holdings.model import YEAR, Statement
from serials.holdings.positions import cell, value_at
from serials.holdings.ranges import EVERYWHERE, Ranges, meets, within


class StretchStatus(Code):
    """What a timeline shows for some years: the status of an answer, or that it is in doubt."""

    HELD = "held"
    PARTIAL = "partial"
    UNKNOWN = "unknown"
    MISSING = "missing"
    DOUBTFUL = "doubtful"
    """Held or partial, unless words that were not understood say otherwise."""


class Stretch(NamedTuple):
    """Consecutive years with one status."""

    first: int
    last: int
    status: StretchStatus


def by_year(statement: Statement, first: int, last: int, *, as_of: date) -> list[Stretch]:
    """Divide the years from `first` to `last` into stretches. `last` must not be in the future."""
    timeline = _Timeline(Coverage(statement, as_of.year))
    changes = sorted(year for year in timeline.possible_changes() if first < year <= last)
    stretches: list[Stretch] = []
    for start, next_start in pairwise([first, *changes, last + 1]):
        status = timeline.status(start)
        if stretches and stretches[-1].status == status:
            stretches[-1] = stretches[-1]._replace(last=next_start - 1)
        else:
            stretches.append(Stretch(start, next_start - 1, status))
    return stretches


class _CarrierYears:
    """The parts on one carrier, pooled once so that a year costs one look-up."""

    def __init__(self, coverage: Coverage, parts: list[Part]) -> None:
        self._coverage = coverage
        self._bounds = AnchorBounds([part.run for part in parts])
        self.levels = levels_within([part.levels(YEAR) for part in parts], EVERYWHERE)

    def answer(self, year: int) -> Answer:
        """Return an answer with the right status. Its reason may be less precise than in `covers`."""
        asked = cell(year, YEAR)
        if meets(self.levels.stated, asked):
            # The parts only choose between reasons, so none are passed.
            return answer_from_levels(self._coverage, [], self.levels.within(asked), YEAR, asked)
        if self._bounds.could_hold(YEAR, asked, year):
            return UNKNOWN
        return OUTSIDE


class _Timeline:
    """The status of any year of one statement."""

    def __init__(self, coverage: Coverage) -> None:
        statement = coverage.statement
        self._coverage = coverage
        self._carriers = [
            _CarrierYears(coverage, parts) for parts in coverage.by_carrier().values()
        ]
        locator = Locator(coverage)
        self._bis = locator.places(statement.bis, YEAR)
        self._missing_bis = locator.places(statement.missing_bis, YEAR)
        self._doubtful = within(doubtful_years(statement), (0, coverage.year))

    def possible_changes(self) -> set[int]:
        """Return the years whose status may differ from that of the year before.

        They are the years in which any range that bears on the status starts or ends, and the next.
        """
        years = [(value_at(low, YEAR), value_at(high, YEAR)) for low, high in self._run_ranges()]
        years += self._bis.certain + self._bis.possible
        years += self._missing_bis.certain + self._missing_bis.possible
        years += self._doubtful
        changes: set[int] = set()
        for first, last in years:
            changes.update((first, first + 1, last, last + 1))
        return changes

    def _run_ranges(self) -> Ranges:
        """Return every range of positions at whose ends the runs may change their answer."""
        positions = list(self._coverage.unpublished(YEAR))
        for part in self._coverage.parts:
            positions += [part.possible_range(YEAR), *part.levels(YEAR).stated]
        for carrier in self._carriers:
            positions += carrier.levels.held + carrier.levels.complete
        return positions

    def status(self, year: int) -> StretchStatus:
        """Return the best status of a year on any carrier, counting `bis` units and doubts."""
        answer = best([carrier.answer(year) for carrier in self._carriers])
        status = with_bis(answer, year, self._bis, self._missing_bis).status
        if not meets(self._doubtful, (year, year)):
            return StretchStatus(status)
        if status in (AnswerStatus.HELD, AnswerStatus.PARTIAL):
            return StretchStatus.DOUBTFUL
        return StretchStatus.UNKNOWN
