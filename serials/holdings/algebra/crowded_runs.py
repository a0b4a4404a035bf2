"""Join runs that have several numbers a year with runs that give only years.

`1955` does not make one run of `1(1950)-10(1954)` and `13(1956)-20(1959)`, since volume 11 may be
of 1954 and volume 12 of 1956. `1954-1956` does. For the same reason a year in which a numbered run
starts or ends is not absorbed by it, and stays beside it: `1(1950)-10(1954);1954-1955`.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues), and
is open if it still goes on: `1950-`. A sequence is a stretch of numbering that does not start again
from 1. A mixed run has its ends in different terms: `1985-57(2004)`. Positions are integers that
stand for years or numbers, fine enough to tell single issues apart. `Pace` tells which volumes are
known to begin or end their year.
"""

from collections.abc import Iterable

from serials.holdings.algebra.mixed_runs import first_unit_alone, last_unit_alone
from serials.holdings.algebra.pace import Pace, number_of, year_positions
from serials.holdings.algebra.run_order import sort_key
from serials.holdings.algebra.sequences import NumberingSequence
from serials.holdings.model import YEAR, Run, Span, Unit, run_between
from serials.holdings.positions import known_ranges, possible_range
from serials.holdings.ranges import ENDLESS, Ranges, high_of, includes, low_of

_YearInSequence = tuple[NumberingSequence, Span | None]


def inner_years(run: Run, pace: Pace) -> Ranges:
    """Return the years that have no number outside a run: 1952-1954 for `3(1951)-11(1955)`."""
    low, high = possible_range(run, YEAR)
    if not _begins_year(run.start, pace):
        low = high_of(year_positions(run.start)) + 1
    if not (run.open or _ends_year(run.end, pace)):
        high = low_of(year_positions(run.end)) - 1
    return [(low, high)] if low <= high else []


def _begins_year(unit: Unit, pace: Pace) -> bool:
    """Whether a unit is known to be the first of its year: `1(1950)` is, but not its issue 2."""
    from_first_issue = unit.issue is None or unit.issue.first <= 1
    return from_first_issue and unit.numbering is not None and pace.begins_year(unit)


def _ends_year(unit: Unit, pace: Pace) -> bool:
    """Whether a whole volume or number is known to be the last of its year."""
    return unit.issue is None and unit.numbering is not None and pace.ends_year(unit)


class YearRuns:
    """The runs that give only years. Each can be taken once, to extend a numbered run beside it."""

    def __init__(self, runs: list[Run]) -> None:
        self._untaken = dict.fromkeys(runs)
        self._starting_at = {low_of(possible_range(run, YEAR)): run for run in runs}
        self._ending_at = {high_of(possible_range(run, YEAR)): run for run in runs}

    def take_starting_at(self, position: int, only_open: bool = False) -> Run | None:
        """Remove and return the run that starts at a position, if there is one."""
        run = self._starting_at.get(position)
        if run and only_open and not run.open:
            return None
        return self._take(run)

    def take_ending_at(self, position: int) -> Run | None:
        """Remove and return the run that ends at a position, if there is one."""
        return self._take(self._ending_at.get(position))

    def _take(self, run: Run | None) -> Run | None:
        if run is None or run not in self._untaken:
            return None
        del self._untaken[run]
        return run

    def untaken(self) -> list[Run]:
        """Return the runs that no numbered run has taken."""
        return list(self._untaken)


class CrowdedRuns:
    """The numbered runs, and what the other runs hold of the years at their ends.

    A run of years holds each of them whole. A mixed run holds part of one: `11(1955)-1958` has all
    of 1955 from volume 11 on. `add` the runs of each sequence, and then ask for them `extended`.
    """

    def __init__(
        self,
        years: list[Run],
        mixed: Iterable[Run],
        sequence_of: dict[Run, NumberingSequence],
        pace: Pace,
    ) -> None:
        self._whole_years = known_ranges(years, YEAR)
        self._pace = pace
        self._runs: list[tuple[Run, NumberingSequence]] = []
        # For a year of a sequence, the number from which, or up to which, a mixed run holds it.
        self._held_from: dict[_YearInSequence, int] = {}
        self._held_up_to: dict[_YearInSequence, int] = {}
        for run in mixed:
            if run.states(YEAR):  # it gives a year at both ends
                self._note_parts_of_years(run, sequence_of)

    def _note_parts_of_years(self, mixed: Run, sequence_of: dict[Run, NumberingSequence]) -> None:
        """Record from which number a mixed run has its first year, or up to which its last."""
        start, end = mixed.start, mixed.end
        in_one_year = start.year == end.year
        stops_short = in_one_year and end.issue  # `11(1955)-1955,n.2` lacks the rest of 1955
        starts_late = in_one_year and start.issue  # `1955,n.2-11(1955)` lacks the start of it
        if start.numbering and not stops_short:  # `11(1955)-1958`
            key = sequence_of[first_unit_alone(mixed)], start.year
            self._held_from[key] = min(self._held_from.get(key, ENDLESS), number_of(start).first)
        if end.numbering and not starts_late:  # `1950-11(1955)`
            key = sequence_of[last_unit_alone(mixed)], end.year
            self._held_up_to[key] = max(self._held_up_to.get(key, 0), number_of(end).last)

    def add(self, sequence: NumberingSequence, runs: list[Run]) -> Ranges:
        """Take the runs of one sequence, in order. Return the years that they have whole."""
        joined: list[Run] = []
        for run in runs:
            if joined and self._nothing_lacks_between(sequence, joined[-1], run):
                joined[-1] = _spanning(joined[-1], run)
            else:
                joined.append(run)
        self._runs += [(run, sequence) for run in joined]
        return [years for run in joined for years in inner_years(run, self._pace)]

    def _nothing_lacks_between(self, sequence: NumberingSequence, earlier: Run, later: Run) -> bool:
        """Whether the other runs hold all that came out between two runs of one sequence.

        That is the rest of the earlier run's last year, any whole years between, and the start of
        the later run's first year.
        """
        axis = sequence.axis
        # If their numbers overlap, no number lies between them for the other runs to fill.
        if high_of(possible_range(earlier, axis)) >= low_of(possible_range(later, axis)):
            return False
        end, start = earlier.end, later.start
        has_rest = self._holds_rest_of_year(sequence, end)
        has_start = self._holds_start_of_year(sequence, start)
        # Between `3(1951)` and `6(1951)`, either the rest of 1951 or its start has 4 and 5.
        if end.year == start.year:
            return has_rest or has_start
        low, high = high_of(year_positions(end)) + 1, low_of(year_positions(start)) - 1
        has_years_between = low <= high
        if has_years_between and not includes(self._whole_years, (low, high)):
            return False
        if not (has_rest or _ends_year(end, self._pace)):
            return False
        return has_start or _begins_year(start, self._pace)

    def _holds_whole_year(self, unit: Unit) -> bool:
        return includes(self._whole_years, year_positions(unit))

    def _holds_rest_of_year(self, sequence: NumberingSequence, unit: Unit) -> bool:
        """Whether another run holds all that follows a unit in its year."""
        if self._held_from.get((sequence, unit.year), ENDLESS) <= number_of(unit).last:
            return True
        return self._holds_whole_year(unit)

    def _holds_start_of_year(self, sequence: NumberingSequence, unit: Unit) -> bool:
        """Whether another run holds all that precedes a unit in its year."""
        if self._held_up_to.get((sequence, unit.year), -1) >= number_of(unit).first:
            return True
        return self._holds_whole_year(unit)

    def extended(self, years: YearRuns) -> list[Run]:
        """Return the numbered runs, extended by the runs beside them that they take from `years`."""
        runs: list[Run] = []
        for run, sequence in sorted(self._runs, key=_run_sort_key):
            before = self._mixed_run_before(sequence, run, years)
            after = self._mixed_run_after(sequence, run, years)
            runs += _with_extensions(before, run, after)
        return runs

    def _mixed_run_before(
        self, sequence: NumberingSequence, run: Run, years: YearRuns
    ) -> Run | None:
        """Return a mixed run that leads up to a run's first unit, if one is needed: `1950-11(1955)`.

        It is needed when the start of that unit's year is held, but no run of years says so.
        """
        start = run.start
        # A run of years already says so, or the start of the year is not held.
        if self._holds_whole_year(start) or not self._holds_start_of_year(sequence, start):
            return None
        earlier = years.take_ending_at(low_of(year_positions(start)) - 1)
        # `1950-1(1950)` would say no more than `1(1950)` does.
        if earlier is None and _begins_year(start, self._pace):
            return None
        first = earlier.start if earlier else Unit(start.year)
        # A run of one unit is replaced by this one, which must keep its end: `1958-20(1959),n.3`.
        last = run.end if run.is_one_unit else start.whole
        return run_between(first, last, False, run.series)

    def _mixed_run_after(
        self, sequence: NumberingSequence, run: Run, years: YearRuns
    ) -> Run | None:
        """Return a mixed run that goes on from a run's last unit, if one is needed: `11(1955)-1958`."""
        if run.open or not self._holds_rest_of_year(sequence, run.end):
            return None
        later = self._take_years_after(run, years)
        if later is None:
            return None
        first = run.start if run.is_one_unit else run.end.whole
        # An open run is given its start as its end: `11(1955)-`.
        last = first if later.open else later.end
        return run_between(first, last, later.open, run.series)

    def _take_years_after(self, run: Run, years: YearRuns) -> Run | None:
        """Return the years that carry a run on, given that the rest of its last year is held."""
        end = run.end
        year_starts, year_ends = year_positions(end)
        next_year_starts = year_ends + 1
        if _ends_year(end, self._pace):  # nothing of this year is left to add
            return years.take_starting_at(next_year_starts)
        # The rest of the year came from a mixed run, such as `16(1957)-1958`, which is put together
        # again. If no later year is held it ends with its own: `16(1957)-1957`.
        if not self._holds_whole_year(end):
            return years.take_starting_at(next_year_starts) or Run(Unit(end.year), Unit(end.year))
        if run.start.year == end.year and not _begins_year(run.start, self._pace):
            # `n.8(1953)` and `1953-1958` stay apart: `n.8(1953)-1958` would lose the start of 1953.
            return None
        # A run of years starts with this year. It extends a single unit: `1(1950)-1955`. It extends
        # a longer run only if it is open, so `1(1950)-10(1954);1954-1956` stays as it is.
        return years.take_starting_at(year_starts, only_open=not run.is_one_unit)


def _run_sort_key(run_in_sequence: tuple[Run, NumberingSequence]) -> tuple[object, ...]:
    run, _ = run_in_sequence
    return sort_key(run)


def _spanning(earlier: Run, later: Run) -> Run:
    """Return one run from the start of `earlier` to the end of `later`."""
    names_no_end = later.open and later.start == later.end
    end = earlier.start if names_no_end else later.end
    return run_between(earlier.start, end, later.open, earlier.series)


def _with_extensions(before: Run | None, run: Run, after: Run | None) -> list[Run]:
    """Return a run and the mixed runs at its ends, without those that would be redundant."""
    # `1(1950)-10(1954)` and `10(1954)-` are just `1(1950)-`.
    if after and after.open and not (before and run.is_one_unit):
        run = run_between(run.start, run.start, True, run.series)
        after = None
    extensions = [extension for extension in (before, after) if extension]
    if extensions and run.is_one_unit:
        return extensions  # `11(1955)-1958` already names the run `11(1955)`
    return [run, *extensions]
