"""Join runs that have several numbers a year with runs that give only years.

`1955` does not make one run of `1(1950)-10(1954)` and `13(1956)-20(1959)`, since volume 11 may be
of 1954 and volume 12 of 1956. `1954-1956` does. For the same reason a year in which a numbered run
starts or ends is not absorbed by it, and stays beside it: `1(1950)-10(1954);1954-1955`.
"""

from collections.abc import Iterable

from serials.holdings.algebra.pace import Pace, number_of, year_of
from serials.holdings.algebra.sequences import Sequence, sort_key
from serials.holdings.model import YEAR, Run, Span, Unit, run_between
from serials.holdings.positions import known_ranges, possible_range, whole
from serials.holdings.ranges import ENDLESS, Range, Ranges, includes


def inner_years(run: Run, pace: Pace) -> Ranges:
    """Return the years that have no number outside a run."""
    low, high = possible_range(run, YEAR)
    if not _begins_year(run.start, pace):
        low = _year(run.start)[1] + 1
    if not (run.open or _ends_year(run.end, pace)):
        high = _year(run.end)[0] - 1
    return [(low, high)] if low <= high else []


def _begins_year(unit: Unit, pace: Pace) -> bool:
    from_first_issue = unit.issue is None or unit.issue.first <= 1
    return from_first_issue and unit.numbering is not None and pace.begins_year(unit)


def _ends_year(unit: Unit, pace: Pace) -> bool:
    return unit.issue is None and unit.numbering is not None and pace.ends_year(unit)


def _year(unit: Unit) -> Range:
    return whole(year_of(unit), YEAR)


class CrowdedRuns:
    """The numbered runs, and what the other runs hold of the years at their ends.

    A mixed run holds part of a year: `11(1955)-1958` has all of 1955 from volume 11 on.
    """

    def __init__(
        self, years: list[Run], mixed: Iterable[Run], sequence_of: dict[Run, Sequence], pace: Pace
    ) -> None:
        self._years = known_ranges(years, YEAR)
        self._pace = pace
        self._runs: list[tuple[Sequence, Run]] = []
        self._held_from: dict[tuple[Sequence, Span | None], int] = {}
        self._held_up_to: dict[tuple[Sequence, Span | None], int] = {}
        for run in mixed:
            if run.states(YEAR):
                self._note_ends(run, sequence_of)

    def _note_ends(self, run: Run, sequence_of: dict[Run, Sequence]) -> None:
        start, end = run.start, run.end
        in_one_year = start.year == end.year
        if start.numbering and not (in_one_year and end.issue):
            key = sequence_of[run_between(start, start.whole, False, run.series)], start.year
            self._held_from[key] = min(self._held_from.get(key, ENDLESS), number_of(start).first)
        if end.numbering and not (in_one_year and start.issue):
            key = sequence_of[run_between(end.whole, end, run.open, run.series)], end.year
            self._held_up_to[key] = max(self._held_up_to.get(key, 0), number_of(end).last)

    def add(self, sequence: Sequence, runs: list[Run]) -> Ranges:
        """Take the runs of one numbering, in order. Return the years that they have whole."""
        joined: list[Run] = []
        for run in runs:
            if joined and self._nothing_lacks_between(sequence, joined[-1], run):
                earlier = joined.pop()
                end = earlier.start if run.open and run.start == run.end else run.end
                joined.append(run_between(earlier.start, end, run.open, earlier.series))
            else:
                joined.append(run)
        self._runs += [(sequence, run) for run in joined]
        return [years for run in joined for years in inner_years(run, self._pace)]

    def _nothing_lacks_between(self, sequence: Sequence, earlier: Run, later: Run) -> bool:
        axis, _ = sequence
        end, start = earlier.end, later.start
        if possible_range(earlier, axis)[1] >= possible_range(later, axis)[0]:
            return False
        goes_on, leads_up = self._goes_on(sequence, end), self._leads_up(sequence, start)
        if end.year == start.year:
            return goes_on or leads_up
        low, high = _year(end)[1] + 1, _year(start)[0] - 1
        if low <= high and not includes(self._years, (low, high)):
            return False
        pace = self._pace
        return (goes_on or _ends_year(end, pace)) and (leads_up or _begins_year(start, pace))

    def _goes_on(self, sequence: Sequence, unit: Unit) -> bool:
        """Whether another run holds all that follows a unit in its year."""
        if self._held_from.get((sequence, unit.year), ENDLESS) <= number_of(unit).last:
            return True
        return includes(self._years, _year(unit))

    def _leads_up(self, sequence: Sequence, unit: Unit) -> bool:
        """Whether another run holds all that precedes a unit in its year."""
        if self._held_up_to.get((sequence, unit.year), -1) >= number_of(unit).first:
            return True
        return includes(self._years, _year(unit))

    def extended(self, years: list[Run]) -> tuple[list[Run], list[Run]]:
        """Return the numbered runs, extended by the years beside them, and the other years."""
        left = _YearRuns(years)
        runs: list[Run] = []
        for sequence, run in sorted(self._runs, key=lambda entry: sort_key(entry[1])):
            before, after = self._before(sequence, run, left), self._after(sequence, run, left)
            if after and after.open and not (before and run.is_one_unit):
                run, after = run_between(run.start, run.start, True, run.series), None
            outer = [found for found in (before, after) if found]
            runs += outer if outer and run.is_one_unit else [run, *outer]
        return runs, left.remaining()

    def _before(self, sequence: Sequence, run: Run, left: "_YearRuns") -> Run | None:
        """Return a mixed run for the part of a year that only a mixed run can tell: `1950-11(1955)`."""
        start = run.start
        if includes(self._years, _year(start)) or not self._leads_up(sequence, start):
            return None
        earlier = left.take_ending(_year(start)[0] - 1)
        if earlier is None and _begins_year(start, self._pace):
            return None
        end = run.end if run.is_one_unit else start.whole
        return run_between(earlier.start if earlier else Unit(start.year), end, False, run.series)

    def _after(self, sequence: Sequence, run: Run, left: "_YearRuns") -> Run | None:
        """Return a mixed run for what follows a run, unless years say it better: `11(1955)-1958`."""
        end = run.end
        if run.open or not self._goes_on(sequence, end):
            return None
        low, high = _year(end)
        start = run.start if run.is_one_unit else end.whole
        if includes(self._years, (low, high)) and not _ends_year(end, self._pace):
            has_its_start = run.start.year != end.year or _begins_year(run.start, self._pace)
            if not has_its_start:
                return None
            later = left.take_starting(low, only_open=not run.is_one_unit)
        else:
            later = left.take_starting(high + 1)
            if later is None and not _ends_year(end, self._pace):
                later = Run(Unit(end.year), Unit(end.year))
        if later is None:
            return None
        return run_between(start, start if later.open else later.end, later.open, run.series)


class _YearRuns:
    """The runs that give only years, from which a numbered run may take its neighbours."""

    def __init__(self, runs: list[Run]) -> None:
        self._left = dict.fromkeys(runs)
        self._starting = {possible_range(run, YEAR)[0]: run for run in runs}
        self._ending = {possible_range(run, YEAR)[1]: run for run in runs}

    def take_starting(self, position: int, only_open: bool = False) -> Run | None:
        run = self._starting.get(position)
        return self._take(run) if run and (run.open or not only_open) else None

    def take_ending(self, position: int) -> Run | None:
        run = self._ending.get(position)
        return self._take(run) if run else None

    def _take(self, run: Run) -> Run | None:
        if run not in self._left:
            return None
        del self._left[run]
        return run

    def remaining(self) -> list[Run]:
        return list(self._left)
