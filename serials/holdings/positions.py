"""Units as stretches of a line of integers, so that set arithmetic reaches down to one issue.

Each axis is cut into cells, with room in a cell for every possible issue number. A volume is one
cell. A year is two, so that `1958/59` is the second half of 1958 and the first half of 1959.
The issues of a unit are counted in its first cell.
"""

from collections.abc import Iterable
from typing import Final

from serials.holdings.model import YEAR, Axis, Run, Span, Unit, single
from serials.holdings.ranges import ENDLESS, Range, Ranges, union

CELL: Final = 1 << 20


def is_split_year(year: Span | None) -> bool:
    return year is not None and year.last == year.first + 1


def whole(span: Span, axis: Axis) -> Range:
    """Return the positions of a whole designation."""
    first, last = span
    if axis == YEAR:
        first, last = (2 * first + 1, 2 * last) if last == first + 1 else (2 * first, 2 * last + 1)
    return first * CELL, (last + 1) * CELL - 1


def cell(value: int, axis: Axis) -> Range:
    """Return the positions of one calendar year, volume or number."""
    return whole(single(value), axis)


def unit_range(unit: Unit, axis: Axis) -> Range | None:
    """Return the positions of a unit, or None if it is not given on the axis."""
    span = unit.on(axis)
    if span is None:
        return None
    if unit.issue is None:
        return whole(span, axis)
    low, _ = whole(span, axis)
    first, last = unit.issue
    return low + (first if first > 1 else 0), low + last


def known_range(run: Run, axis: Axis) -> Range | None:
    """Return what a run is known to cover: of `11(1982)-33`, by year, only 1982."""
    start = unit_range(run.start, axis) or unit_range(run.end.whole, axis)
    if start is None:
        return None
    if run.open and run.end.on(axis):
        return start[0], ENDLESS
    end = unit_range(run.end, axis) or unit_range(run.start.whole, axis) or start
    return start[0], max(start[0], end[1])


def known_ranges(runs: Iterable[Run], axis: Axis) -> Ranges:
    return union(found for run in runs if (found := known_range(run, axis)))


def value_at(position: int, axis: Axis) -> int:
    """Return the calendar year, volume or number that a position falls in."""
    if position == ENDLESS:
        return ENDLESS
    return position // (2 * CELL if axis == YEAR else CELL)


def values_in(ranges: Iterable[Range], axis: Axis) -> Ranges:
    """Return the calendar years, volumes or numbers that the positions touch."""
    return union((value_at(low, axis), value_at(high, axis)) for low, high in ranges)


def whole_years(ranges: Ranges) -> Ranges:
    """Return the calendar years of which a set of positions has all."""
    found = []
    for low, high in ranges:
        first = value_at(low - 1, YEAR) + 1
        last = ENDLESS if high == ENDLESS else value_at(high + 1, YEAR) - 1
        if first <= last:
            found.append((first, last))
    return found


def stated_values(runs: Iterable[Run], axis: Axis) -> Ranges:
    """Return the years, volumes or numbers that runs are known to touch."""
    found = []
    for run in runs:
        first, last = run.start.on(axis), run.end.on(axis)
        if last:
            found.append(((first or last).first, ENDLESS if run.open else last.last))
        elif first:
            found.append(first)
    return found if len(found) < 2 else union(found)


def possible_range(run: Run, axis: Axis) -> Range:
    """Return what a run may cover: an end that is not given on the axis could be anywhere."""
    start, end = unit_range(run.start, axis), unit_range(run.end, axis)
    return start[0] if start else 0, end[1] if end and not run.open else ENDLESS


def own_axis(run: Run) -> Axis:
    """Return the finest axis that a run gives at both ends."""
    numbering = run.numbering
    return numbering if numbering is not None and run.states(numbering) else YEAR
