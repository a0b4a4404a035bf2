"""What the ends of the runs say about the years in which they fall.

A run that starts or ends in a year need not have all of it. The rest of that year may be certainly
lacking (`broken_years`), perhaps lacking (`shared_years`), or never published (`unpublished`).
All three are returned as positions.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues), and is open if it still goes on:
`1950-`. A carrier is the medium: the printed original, or a reproduction such as microfilm. A
`Part` is one run with what is known of it, and a `Coverage` has all the parts of a statement. A
sequence is a stretch of numbering that does not start again from 1. An axis is a way to count (by
year, by volume, or by issue number running on across the years), and positions are integers along
it, fine enough to tell single issues apart. A hole is a unit named as incomplete or missing. A
title has ceased if it is no longer published.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from serials.holdings.algebra.pace import number_of, year_positions
from serials.holdings.algebra.sequences import NumberingSequence, sequences_of
from serials.holdings.model import VOLUME, YEAR, Axis, Run, Statement, Unit, single
from serials.holdings.positions import cell, known_ranges, possible_range, whole
from serials.holdings.ranges import Ranges, high_of, includes, low_of, union

if TYPE_CHECKING:
    from serials.holdings.algebra.coverage import Coverage


def broken_years(runs: Sequence[Run]) -> Ranges:
    """Return the years in which a number is skipped: 1951 in `1(1950)-3(1951);5(1951)-`."""
    years = []
    for run, following in pairwise(runs):
        axis, year = run.end.numbering, run.end.year
        if axis is None or year is None or year != following.start.year:
            continue
        before, after = run.end.on(axis), following.start.on(axis)
        if before and after and after.first > before.last + 1:
            years.append(whole(year, YEAR))
    return union(years)


def shared_years(coverage: "Coverage") -> dict[str | None, Ranges]:
    """Return, for each carrier, the years that a run may share with numbers that are not held.

    In `1(1950)-11(1955)` that is 1955, since volume 12 may also be of that year.
    """
    sequence_of = sequences_of(part.run for part in coverage.parts)
    runs_in: dict[tuple[str | None, NumberingSequence], list[Run]] = defaultdict(list)
    for part in coverage.parts:
        if part.several_a_year:
            runs_in[part.carrier, sequence_of[part.run]].append(part.run)
    years: dict[str | None, Ranges] = defaultdict(list)
    for (carrier, sequence), runs in runs_in.items():
        years[carrier] += map(year_positions, _ends_that_share(runs, sequence.axis, coverage))
    return {carrier: union(shared) for carrier, shared in years.items()}


def _ends_that_share(runs: list[Run], axis: Axis, coverage: "Coverage") -> Iterator[Unit]:
    """Yield the ends of one sequence's runs whose neighbour is not held, and may be of their year."""
    held: Ranges = []
    # An undated hole is placed only in its own run, so the next run cannot vouch for a year.
    if coverage.holes_are_dated:
        held = known_ranges((run for run in runs if run.states(YEAR)), axis)
    for run in runs:
        if _lists_issues(run):  # its positions already say which part of the year it has
            continue
        if _may_start_mid_year(run, axis, held, coverage):
            yield run.start
        if _may_end_mid_year(run, axis, held, coverage):
            yield run.end


def _may_start_mid_year(run: Run, axis: Axis, held: Ranges, coverage: "Coverage") -> bool:
    """Whether the number before a run may be of the run's first year, and is not `held`."""
    start = run.start
    if not (start.year and start.on(axis)) or coverage.pace.begins_year(start):
        return False
    return not includes(held, cell(number_of(start).first - 1, axis))


def _may_end_mid_year(run: Run, axis: Axis, held: Ranges, coverage: "Coverage") -> bool:
    """Whether the number after a run may be of the run's last year, and is not `held`."""
    end = run.end
    # An open run has no last year, and one that ends at an issue already stops short of it.
    if run.open or end.issue or not (end.year and end.on(axis)):
        return False
    if coverage.pace.ends_year(end) or _ends_title(run, coverage.statement):
        return False
    return not includes(held, cell(number_of(end).last + 1, axis))


def _lists_issues(run: Run) -> bool:
    """Whether a run is only some issues of one volume or year: `5(1990),n.1-4`."""
    return bool(run.end.issue) and run.is_one_unit


def _ends_title(run: Run, statement: Statement) -> bool:
    """Whether a run is the last of a title that has ceased."""
    return statement.ceased and bool(statement.runs) and run == statement.runs[-1]


def unpublished(statement: Statement, runs: list[Run], axis: Axis) -> Ranges:
    """Return what lies before volume 1, between two consecutive volumes, or after a title's end.

    `1(1958/59)-` has all that came out in 1958, since nothing did in the first half of it.
    """
    positions = _after_the_title_ended(statement, runs, axis)
    if axis == YEAR:
        positions += _before_first_volumes(runs) + _between_consecutive_volumes(runs)
    return union(positions)


def _after_the_title_ended(statement: Statement, runs: list[Run], axis: Axis) -> Ranges:
    """Return the rest of the last year or volume of a ceased title."""
    positions = []
    for run in runs:
        end = run.end.on(axis)
        # `1950-1955,n.3.` has all of 1955, since the full stop says that issue 3 was the last. A
        # list of issues, such as `1955,n.1.`, is not taken to say so.
        if end and not run.open and _ends_title(run, statement) and not _lists_issues(run):
            positions.append((high_of(possible_range(run, axis)), high_of(cell(end.last, axis))))
    return positions


def _before_first_volumes(runs: list[Run]) -> Ranges:
    """Return the part of its first year that precedes each volume 1."""
    positions = []
    for run in runs:
        start = run.start
        if start.year and start.volume == single(1) and not start.issue:
            new_year, _ = cell(start.year.first, YEAR)
            positions.append((new_year, low_of(possible_range(run, YEAR))))
    return positions


def _between_consecutive_volumes(runs: list[Run]) -> Ranges:
    """Return the years between runs whose volumes follow on, as in `5(1954);6(1960)`."""
    positions = []
    for run, following in pairwise(runs):
        if run.open or not run.end.year or not following.states(YEAR):
            continue
        # Skip unless the following run starts with the very next volume.
        if high_of(possible_range(run, VOLUME)) + 1 != low_of(possible_range(following, VOLUME)):
            continue
        _, stopped = possible_range(run, YEAR)
        resumed, _ = possible_range(following, YEAR)
        if stopped < resumed:
            positions.append((stopped, resumed))
    return positions
