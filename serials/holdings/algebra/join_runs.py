"""The union of runs, in a normal form that does not depend on how they were grouped or ordered.

`1(1950)-5(1954)`, `1953-1957` and `9(1958)-` join into `1(1950)-`.

Runs with both numbers and years say the most, so they are joined first. Runs with only years, or
only numbers, keep what those leave uncovered, and fill the breaks between them (`bridges.py`, or
`crowded_runs.py` where a year has several numbers).

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues), and
is open if it still goes on: `1950-`. A sequence is a stretch of numbering that does not start again
from 1. A mixed run has its ends in different terms: `1985-57(2004)`. A numbering is crowded if some
year has several volumes, and `Pace` knows which ones are. An axis is a way to count (by year, by
volume, or by issue number running on across the years), and positions are integers along it, fine
enough to tell single issues apart. A numbered run is dated if it also gives years.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, pairwise
from typing import NamedTuple

from serials.holdings.algebra.bridges import bridge
from serials.holdings.algebra.crowded_runs import CrowdedRuns, YearRuns, inner_years
from serials.holdings.algebra.mixed_runs import is_mixed, taken_apart
from serials.holdings.algebra.pace import Pace, year_of
from serials.holdings.algebra.run_order import in_order, sort_key
from serials.holdings.algebra.sequences import NumberingSequence, sequences_of
from serials.holdings.algebra.volume_year_map import VolumeYearMap, runs_outside
from serials.holdings.model import NUMBER, YEAR, Axis, Run, Unit, run_between
from serials.holdings.positions import cell, known_ranges, possible_range, stated_values, unit_range
from serials.holdings.ranges import Ranges, high_of, low_of, union

_BySequence = dict[NumberingSequence, list[Run]]


class _Numbered(NamedTuple):
    """The numbered runs, once joined: those with years, by sequence, and those without."""

    dated: _BySequence
    undated: list[Run]


def join_runs(
    runs: Iterable[Run], *, as_list: bool = False, pace: Pace | None = None
) -> tuple[Run, ...]:
    """Join the runs that overlap or touch, and sort them.

    `as_list` is for lists of incomplete units, indexes and the like. In those, a run of years or of
    bare numbers never bridges two other runs. `pace` is what is known of the numbering, if that is
    more than these runs show.
    """
    distinct = set(runs)
    if not distinct:
        return ()
    pace = pace or Pace(distinct)
    if as_list:
        return in_order(_joined_list(distinct, pace))
    mixed = set(filter(is_mixed, distinct))
    plain = taken_apart(distinct)  # `1985-57(2004)` becomes `1985-2003` and `57(2004)`
    sequence_of = sequences_of(plain)
    numbered = _join_numbered(sequence_of, as_list=False)
    years = _join_years(plain)
    if years or mixed:
        crowded = CrowdedRuns(years, mixed, sequence_of, pace)
        joined = _with_years(numbered.dated, years, crowded, pace)
    else:
        joined = list(chain.from_iterable(numbered.dated.values()))
    return in_order(_with_one_open_run(joined, pace) + numbered.undated)


def _joined_list(runs: set[Run], pace: Pace) -> list[Run]:
    """Join the runs of a list, without bridging the breaks between them."""
    # With several volumes a year, `11(1955)-1957` is kept intact. Taken apart into `11(1955)` and
    # `1956-1957` it would lose the rest of 1955, which nothing here would put back.
    mixed = filter(is_mixed, runs)
    intact = {run for run in mixed if run.states(YEAR) and _has_several_a_year(run, pace)}
    plain = taken_apart(runs - intact)
    numbered = _join_numbered(sequences_of(plain), as_list=True)
    dated = list(chain.from_iterable(numbered.dated.values()))
    covered = union(years for run in dated for years in _years_held_whole(run, pace))
    other_years = runs_outside(_join_years(plain), YEAR, covered)
    return [*dated, *other_years, *numbered.undated, *intact]


def _join_years(runs: set[Run]) -> list[Run]:
    """Join the runs that give only years, and leave out the others."""
    return _join_on([run for run in runs if run.numbering is None], YEAR)


def _join_numbered(sequence_of: dict[Run, NumberingSequence], as_list: bool) -> _Numbered:
    """Join the runs of each sequence, and let those without years extend those with them."""
    with_years: _BySequence = defaultdict(list)
    without_years: _BySequence = defaultdict(list)
    for run, sequence in sequence_of.items():
        if run.start.year:
            with_years[sequence].append(run)
        else:
            without_years[sequence].append(run)
    dated = {sequence: _join_on(runs, sequence.axis) for sequence, runs in with_years.items()}
    undated: list[Run] = []
    for sequence, runs in without_years.items():
        axis = sequence.axis
        # A filler is what the runs without years add to the fuller ones, which have years too.
        fuller = dated.get(sequence, [])
        fillers = runs_outside(_join_on(runs, axis), axis, known_ranges(fuller, axis))
        if as_list or not fuller:
            undated += fillers
            continue
        bridged = bridge(dict.fromkeys(fuller, sequence), fillers, axis)
        dated[sequence] = []
        undated += bridged.unused_fillers
        for run in bridged.runs:
            if run.states(YEAR):  # not `7-8(1953)`, which a filler has left without a first year
                dated[sequence].append(run)
            else:
                undated.append(run)
    return _Numbered(dated, undated)


def _with_years(
    dated: _BySequence, years: list[Run], crowded: CrowdedRuns, pace: Pace
) -> list[Run]:
    """Let the runs that have only years join and extend the numbered ones."""
    one_a_year: dict[Run, NumberingSequence] = {}
    covered: Ranges = []  # the years that the numbered runs have whole
    for sequence, runs in dated.items():
        if any(_has_several_a_year(run, pace) for run in runs):
            covered += crowded.add(sequence, runs)
        else:
            one_a_year.update(dict.fromkeys(runs, sequence))
            covered += [possible_range(run, YEAR) for run in runs]
    other_years = YearRuns(runs_outside(years, YEAR, union(covered)))
    extended = crowded.extended(other_years)
    bridged = bridge(one_a_year, other_years.untaken(), YEAR)
    return [*extended, *bridged.runs, *bridged.unused_fillers]


def _has_several_a_year(run: Run, pace: Pace) -> bool:
    """Whether a year may have several of a run's numbers. Of issues, that is presumed."""
    return pace.is_crowded(run) or (run.numbering == NUMBER and VolumeYearMap(run).several_a_year)


def _years_held_whole(run: Run, pace: Pace) -> Ranges:
    """Return the years that a dated run has whole. Of `n.12(1952)-`, 1952 is not one."""
    if _has_several_a_year(run, pace):
        return inner_years(run, pace)
    return [possible_range(run, YEAR)]


def _join_on(runs: list[Run], axis: Axis) -> list[Run]:
    """Join runs that all state one axis, and return them in its order."""
    if len(runs) < 2:
        return runs
    joined: list[Run] = []
    for run in sorted(runs, key=lambda run: (possible_range(run, axis), sort_key(run))):
        if joined and (both := _as_one_run(joined[-1], run, axis)):
            joined[-1] = both
        else:
            joined.append(run)
    return joined


def _as_one_run(earlier: Run, later: Run, axis: Axis) -> Run | None:
    """Return one run for two, if they touch on the axis and skip no year between them."""
    if low_of(possible_range(later, axis)) > high_of(possible_range(earlier, axis)) + 1:
        return None
    is_open = earlier.open or later.open
    if is_open:
        # An open run keeps the last unit that was named for it, as in `1(1950)-9(1958)-`.
        ends = [run.end for run in (earlier, later) if run.open and run.end != run.start]
    else:
        ends = [earlier.end, later.end]
    end = max(ends, key=lambda unit: _end_sort_key(unit, axis), default=earlier.start)
    # `max` picks a series label rather than the empty one.
    both = run_between(earlier.start, end, is_open, max(earlier.series, later.series))
    if axis != YEAR and stated_values([both], YEAR) != stated_values([earlier, later], YEAR):
        # `1(1950)-5(1954)` and `6(1960)-9(1963)` stay apart, or 1955-1959 would seem to be held.
        return None
    return both


def _end_sort_key(unit: Unit, axis: Axis) -> tuple[object, ...]:
    """Return a key that is greatest for the unit that ends last."""
    low, high = unit_range(unit, axis) or (0, 0)
    # Of two that end together, the later year wins. `()` sorts before any year.
    years = (unit.year.last, unit.year.first) if unit.year else ()
    return high, years, low


def _with_one_open_run(runs: list[Run], pace: Pace) -> list[Run]:
    """Close each open run where a later numbering takes over, since only the last may be open.

    `1(1950)-` and `1(1970)-` become `1(1950)-1969;1(1970)-`.
    """
    still_open = sorted((run for run in runs if run.open), key=sort_key)
    closed = [run for run in runs if not run.open]
    for run, later in pairwise(still_open):
        # The year before the later run starts, but no earlier than the last year that this one
        # names.
        last_year = max(year_of(later.start).first - 1, year_of(run.end).last)
        year_map = VolumeYearMap(run, crowded=pace.is_crowded(run))
        if piece := year_map.clip(YEAR, (0, high_of(cell(last_year, YEAR)))):
            closed.append(piece)
    return closed + still_open[-1:]
