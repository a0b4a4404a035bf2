"""Units as ranges on a line of integers, so that set arithmetic reaches down to one issue.

Each axis (years, volumes, continuous numbers) is a line cut into cells, and a cell has a position
for every possible issue number. Volume 4 is the whole of cell 4, and its issue 3 is one position:

    >>> from serials.holdings.model import VOLUME
    >>> cell(4, VOLUME) == (4 * CELL, 5 * CELL - 1)
    True
    >>> unit_range(Unit(volume=single(4), issue=single(3)), VOLUME) == (4 * CELL + 3, 4 * CELL + 3)
    True

A year is two cells, so that `1958/59` is the second half of 1958 and the first half of 1959. The
issues of a unit are counted in its first cell. Throughout the package a "position" is an integer
on such a line, and a "value" is a plain year, volume or number.

A unit is a year, volume or issue of a periodical, and a run is a range of units. `11(1982)-33` goes
from volume 11, of 1982, to volume 33, whose year is not given. A continuous number is an issue
counted on across the years, and not within its volume.
"""

from collections.abc import Iterable
from typing import Final

from serials.holdings.model import YEAR, Axis, Run, Span, Unit, single
from serials.holdings.ranges import ENDLESS, Range, Ranges, union

CELL: Final = 1 << 20
"""The positions in a cell: more than any issue number, which has at most six digits."""


def is_split_year(year: Span | None) -> bool:
    """Whether a date straddles two calendar years, as the academic year `1958/59` does."""
    return year is not None and year.last == year.first + 1


def whole(span: Span, axis: Axis) -> Range:
    """Return all the positions of a year, volume or number, which may be combined: `57/58`."""
    first, last = span
    if axis != YEAR:
        return first * CELL, (last + 1) * CELL - 1
    if last == first + 1:  # a split year has only the two inner halves
        return (2 * first + 1) * CELL, (2 * last + 1) * CELL - 1
    return 2 * first * CELL, (2 * last + 2) * CELL - 1


def cell(value: int, axis: Axis) -> Range:
    """Return the positions of one calendar year, volume or number."""
    return whole(single(value), axis)


def positions_of(values: Range, axis: Axis) -> Range:
    """Return the positions of consecutive calendar years, volumes or numbers."""
    first, last = values
    low, _ = cell(first, axis)
    _, high = cell(last, axis)
    return low, high


def unit_range(unit: Unit, axis: Axis) -> Range | None:
    """Return the positions of a unit, or None if it is not given on the axis."""
    span = unit.on(axis)
    if span is None:
        return None
    issue = unit.issue
    if issue is None:
        return whole(span, axis)
    origin, _ = whole(span, axis)
    if issue.first <= 1:  # nothing comes before issue 1, so it starts where its unit does
        return origin, origin + issue.last
    return origin + issue.first, origin + issue.last


def known_range(run: Run, axis: Axis) -> Range | None:
    """Return the positions that a run is known to cover, or None if neither end is on the axis.

    By year, `11(1982)-33` is known to cover only 1982.
    """
    # An end that is not given on the axis is replaced by the whole year or volume of the other.
    start = unit_range(run.start, axis) or unit_range(run.end.whole, axis)
    if start is None:
        return None
    low, _ = start
    if run.open and run.end.on(axis):  # by year, `11(1982)-33-` is still known only for 1982
        return low, ENDLESS
    _, high = unit_range(run.end, axis) or unit_range(run.start.whole, axis) or start
    return low, max(low, high)


def known_ranges(runs: Iterable[Run], axis: Axis) -> Ranges:
    """Return the positions that some runs are known to cover between them."""
    return union(known for run in runs if (known := known_range(run, axis)))


def possible_range(run: Run, axis: Axis) -> Range:
    """Return the positions that a run may cover.

    An end that is not given on the axis could be anywhere. So, by year, `11(1982)-33` may cover
    everything from 1982 on.
    """
    low, high = 0, ENDLESS
    if start := unit_range(run.start, axis):
        low, _ = start
    if not run.open and (end := unit_range(run.end, axis)):
        _, high = end
    return low, high


def value_at(position: int, axis: Axis) -> int:
    """Return the calendar year, volume or number that a position falls in."""
    if position == ENDLESS:
        return ENDLESS
    if axis == YEAR:
        return position // (2 * CELL)
    return position // CELL


def values_in(ranges: Iterable[Range], axis: Axis) -> Ranges:
    """Return the calendar years, volumes or numbers that the positions touch."""
    return union((value_at(low, axis), value_at(high, axis)) for low, high in ranges)


def whole_years(ranges: Ranges) -> Ranges:
    """Return the calendar years whose positions are all in a set."""
    years = []
    for low, high in ranges:
        # Round inwards: the year after that of the position just outside, and likewise at the end.
        first = value_at(low - 1, YEAR) + 1
        last = ENDLESS if high == ENDLESS else value_at(high + 1, YEAR) - 1
        if first <= last:
            years.append((first, last))
    return years


def stated_values(runs: Iterable[Run], axis: Axis) -> Ranges:
    """Return the years, volumes or numbers that runs are known to touch."""
    values = []
    for run in runs:
        start, end = run.start.on(axis), run.end.on(axis)
        if end:
            last = ENDLESS if run.open else end.last
            values.append(((start or end).first, last))
        elif start:  # `11(1982)-33`, by year
            values.append(start)
    if len(values) < 2:  # for speed: most statements have one run
        return values
    return union(values)


def years_at_ends(runs: Iterable[Run]) -> list[int]:
    """Return the years written at the ends of some runs, with repeats and in no order.

    `1950-1958/59` gives 1950, 1958 and 1959. An end that has no year gives none.
    """
    years: list[int] = []
    for run in runs:
        for end in (run.start, run.end):
            if end.year:
                years += (end.year.first, end.year.last)
    return years


def own_axis(run: Run) -> Axis:
    """Return the finest axis that a run gives at both ends: its volumes or numbers, else years."""
    numbering = run.numbering
    if numbering is not None and run.states(numbering):
        return numbering
    return YEAR


def dated_axis(run: Run) -> Axis:
    """Return the axis of years if a run gives them at both ends, else that of its numbers."""
    if run.states(YEAR):
        return YEAR
    return own_axis(run)
