"""What the ends of the runs say about the years in which they fall."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from serials.holdings.algebra.pace import number_of, year_of
from serials.holdings.algebra.sequences import sequences
from serials.holdings.model import VOLUME, YEAR, Axis, Run, Statement, Unit, single
from serials.holdings.positions import cell, known_ranges, possible_range, whole
from serials.holdings.ranges import Ranges, includes, union

if TYPE_CHECKING:
    from serials.holdings.algebra.coverage import Coverage


def broken_years(runs: Sequence[Run]) -> Ranges:
    """Return the years with a break inside, as 1951 is in `1(1950)-3(1951);5(1951)-`."""
    years = []
    for run, following in zip(runs, runs[1:], strict=False):
        axis, year = run.end.numbering, run.end.year
        if axis is not None and year and year == following.start.year:
            before, after = run.end.on(axis), following.start.on(axis)
            if before and after and after.first > before.last + 1:
                years.append(whole(year, YEAR))
    return union(years)


def shared_years(coverage: "Coverage") -> dict[str | None, Ranges]:
    """Return, for each carrier, the years that a run may share with numbers that are not held.

    In `1(1950)-11(1955)` that is 1955, of which volume 12 may be too.
    """
    groups: dict[tuple[str | None, Axis, object], list[Run]] = defaultdict(list)
    sequence_of = sequences(part.run for part in coverage.parts)
    for part in coverage.parts:
        if part.several_a_year:
            sequence = sequence_of.get(part.run)
            groups[part.carrier, part.run.numbering or VOLUME, sequence].append(part.run)
    years: dict[str | None, Ranges] = defaultdict(list)
    for (carrier, axis, _), runs in groups.items():
        # An undated hole is placed only in its own run, so the next run cannot vouch for a year.
        dated = (run for run in runs if run.states(YEAR))
        held = known_ranges(dated, axis) if coverage.holes_are_dated else []
        for run in runs:
            edges = _loose_edges(run, axis, held, coverage)
            years[carrier] += [whole(year_of(unit), YEAR) for unit in edges]
    return {carrier: union(found) for carrier, found in years.items()}


def _loose_edges(run: Run, axis: Axis, held: Ranges, coverage: "Coverage") -> Iterator[Unit]:
    """Yield the ends of a run whose neighbour is not held, and may be of the same year."""
    start, end, pace = run.start, run.end, coverage.pace
    if _lists_issues(run):
        return
    if start.year and start.on(axis):
        before = cell(number_of(start).first - 1, axis)
        if not (pace.begins_year(start) or includes(held, before)):
            yield start
    if end.year and end.on(axis) and not (run.open or end.issue):
        after = cell(number_of(end).last + 1, axis)
        if not (
            pace.ends_year(end) or includes(held, after) or _ends_title(run, coverage.statement)
        ):
            yield end


def _lists_issues(run: Run) -> bool:
    return bool(run.end.issue) and run.start.whole == run.end.whole and not run.open


def _ends_title(run: Run, statement: Statement) -> bool:
    return statement.ceased and (run,) == statement.runs[-1:]


def unpublished(statement: Statement, runs: list[Run], axis: Axis) -> Ranges:
    """Return what lies before volume 1, between two consecutive volumes, or after a title's end."""
    found = []
    for run in runs:
        low, high = possible_range(run, axis)
        start, end = run.start.on(axis), run.end.on(axis)
        if axis == YEAR and start and run.start.volume == single(1) and not run.start.issue:
            found.append((cell(start.first, axis)[0], low))
        if end and not run.open and _ends_title(run, statement) and not _lists_issues(run):
            found.append((high, cell(end.last, axis)[1]))
    if axis == YEAR:
        found += _between_consecutive_volumes(runs)
    return union(found)


def _between_consecutive_volumes(runs: list[Run]) -> Ranges:
    found = []
    for run, following in zip(runs, runs[1:], strict=False):
        if run.open or not run.end.year or not following.states(YEAR):
            continue
        if possible_range(run, VOLUME)[1] + 1 == possible_range(following, VOLUME)[0]:
            stopped, resumed = possible_range(run, YEAR)[1], possible_range(following, YEAR)[0]
            if stopped < resumed:
                found.append((stopped, resumed))
    return found
