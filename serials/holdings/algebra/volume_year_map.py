"""Line up the numbers of a run with its years, and cut the run at any place.

`1(1950)-10(1959)` goes from volume 1, of 1950, to volume 10, of 1959. It has as many volumes as
years, so volume 3 is certainly of 1952. In `1(1950)-20(1959)` it may be of any year of the ten.

The map rests on anchors, which are units given with both number and year. It divides the run into
segments: each anchor, and the stretches between them. Everything is in positions (`positions.py`).

A run is an unbroken range of units (years, volumes or issues), and is open if it still goes on:
`1950-`. An axis is a way to count (by year, by volume, or by issue number running on across the
years), and positions are integers along it, fine enough to tell single issues apart. A split year,
`1958/59`, is the second half of one year and the first half of the next. A cell is the block of
positions of one volume, or of half a year. "Number" here means a volume or a running issue number,
whichever the run has.
"""

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from operator import attrgetter
from typing import Final, NamedTuple

from serials.holdings.algebra.pace import shows_crowding
from serials.holdings.model import NUMBER, VOLUME, YEAR, Axis, Run, Span, Unit, run_between, single
from serials.holdings.positions import CELL, is_split_year, possible_range, whole
from serials.holdings.ranges import (
    ENDLESS,
    Range,
    RangeIndex,
    Ranges,
    difference,
    high_of,
    hull,
    includes,
    low_of,
    meets,
    overlap,
    union,
    within,
)

_FEW_SEGMENTS: Final = 8
"""Up to this many, going through the segments is quicker than building an index of them."""


class Segment(NamedTuple):
    """An anchor, or the stretch between two: in `1(1950)-20(1959)`, volumes 2 to 19."""

    years: Range
    """All the years that it may touch: 1950 to 1959."""
    numbers: Range
    own_years: Range
    """The years that it shares with no other segment: 1951 to 1958. There may be none."""
    regular: bool = False
    """Whether it is a stretch with exactly one number for each year."""
    anchor: Unit | None = None

    def on(self, axis: Axis) -> Range:
        """Return its years or its numbers."""
        if axis == YEAR:
            return self.years
        return self.numbers

    def own(self, axis: Axis) -> Ranges:
        """Return the positions that it shares with no other segment."""
        if axis != YEAR:
            return [self.numbers]
        low, high = self.own_years
        return [(low, high)] if low <= high else []

    def unit_size(self, axis: Axis) -> int:
        """Return how many positions one of its units has. An anchor is a single unit."""
        if self.anchor:
            low, high = self.on(axis)
            return high - low + 1
        if axis == YEAR:
            return 2 * CELL
        return CELL


class Converted(NamedTuple):
    """Where something certainly lies on another axis, and where else it may."""

    certain: Ranges
    possible: Ranges

    @property
    def anywhere(self) -> Ranges:
        """Every position that it has or may have."""
        return union(self.certain + self.possible)


class VolumeYearMap:
    """The years of one run's numbers, and the numbers of its years."""

    def __init__(self, run: Run, hints: Iterable[Unit] = (), crowded: bool = False) -> None:
        """Build the map of a run.

        Hints are further anchors; those that do not fit are ignored. `crowded` says that other
        runs have shown this numbering to have several numbers in some year.
        """
        self.run = run
        self.numbering: Axis = run.numbering or VOLUME
        self._hints = hints
        self._known_crowded = crowded
        self._indexes: dict[Axis, RangeIndex[int]] = {}

    @cached_property
    def crowded(self) -> bool:
        """Whether some year is known to have several numbers."""
        if self._known_crowded:
            return True
        return shows_crowding([segment.anchor for segment in self._anchors if segment.anchor])

    @cached_property
    def regular(self) -> bool:
        """Whether the run is closed and has one number for each of its years."""
        segments = self.segments
        # It takes more than one unit, a dated last one, and no year known to have several.
        if len(segments) < 2 or segments[-1].anchor is None or self.crowded:
            return False
        return all(
            _years_follow_on(segment, following) for segment, following in pairwise(segments)
        )

    @property
    def has_anchors(self) -> bool:
        """Whether the year of at least one number is known."""
        return bool(self._anchors)

    @property
    def several_a_year(self) -> bool:
        """Whether a year may have several numbers, so that one of them is not all of it.

        A volume is taken for its whole year until something shows otherwise. An issue (`n.25`) is
        not, until three in a row show that there is one a year.
        """
        if self.numbering == NUMBER:
            has_three_in_a_row = len(self.segments) >= 3  # two anchors, and something between
            return not (has_three_in_a_row and self.regular)
        return self.crowded

    @cached_property
    def segments(self) -> list[Segment]:
        """The anchors and the stretches between them, in order."""
        years = possible_range(self.run, YEAR)
        years_low, years_high = years
        numbers_low, numbers_high = possible_range(self.run, self.numbering)
        # Two segments of no length, just outside the run, bound its first and last stretch.
        before = Segment((years_low, years_low - 1), (numbers_low, numbers_low - 1), years)
        after = Segment((years_high + 1, years_high), (numbers_high + 1, numbers_high), years)
        segments = []
        for left, right in pairwise([before, *self._anchors, after]):
            if stretch := self._stretch_between(left, right):
                segments.append(stretch)
            if right.anchor:
                segments.append(right)
        return segments

    def _stretch_between(self, left: Segment, right: Segment) -> Segment | None:
        """Return the segment for the numbers between two anchors, or None if there are none."""
        numbers = high_of(left.numbers) + 1, low_of(right.numbers) - 1
        if _size(numbers) <= 0:
            return None
        own_years = high_of(left.years) + 1, low_of(right.years) - 1
        is_in_step = _size(own_years) == 2 * _size(numbers)  # a year has two cells, a number one
        if is_in_step and left.anchor and right.anchor and not self.crowded:
            return Segment(own_years, numbers, own_years, regular=True)
        return Segment((low_of(left.years), high_of(right.years)), numbers, own_years)

    @cached_property
    def _anchors(self) -> list[Segment]:
        """The dated ends of the run, and the hints that fit between them and with one another."""
        if self.run.numbering is None:
            return []
        ends = self._as_segments((self.run.start, self.run.end))
        anchors: list[Segment] = []
        for anchor in sorted({*ends, *self._hints_among(ends)}, key=attrgetter("numbers", "years")):
            # The run's own ends are kept in any case, and a hint if it follows the anchor before.
            if not anchors or anchor in ends or _precedes(anchors[-1], anchor):
                anchors.append(anchor)
        return anchors

    def _hints_among(self, ends: list[Segment]) -> list[Segment]:
        """Return the hints that lie inside the run, and contradict neither of its ends."""
        hints = self._as_segments(self._hints)
        if not hints:
            return []
        years = possible_range(self.run, YEAR)
        numbers = possible_range(self.run, self.numbering)
        fitting = []
        for hint in hints:
            if not (overlap(hint.years, years) and overlap(hint.numbers, numbers)):
                continue
            if all(_precedes(end, hint) or _precedes(hint, end) for end in ends):
                fitting.append(hint)
        return fitting

    def _as_segments(self, units: Iterable[Unit]) -> list[Segment]:
        """Return a segment for each unit that has both a year and a number of this numbering."""
        segments = []
        for unit in units:
            number = unit.on(self.numbering)
            if number and unit.year:
                years, numbers = whole(unit.year, YEAR), whole(number, self.numbering)
                segments.append(Segment(years, numbers, years, anchor=unit.whole))
        return segments

    def _segments_in(self, axis: Axis, bounds: Range) -> list[Segment]:
        segments = self.segments
        if len(segments) <= _FEW_SEGMENTS:
            return [segment for segment in segments if overlap(segment.on(axis), bounds)]
        if axis not in self._indexes:
            self._indexes[axis] = RangeIndex(
                (segment.on(axis), place) for place, segment in enumerate(segments)
            )
        return [segments[place] for place in sorted(self._indexes[axis].overlapping(bounds))]

    def _can_convert(self, source: Axis, target: Axis) -> bool:
        """Whether one axis is the years and the other is this run's numbering."""
        return {source, target} == {YEAR, self.numbering}

    def convert(self, ranges: Ranges, source: Axis, target: Axis) -> Converted:
        """Return where in the run some positions of the `source` axis lie on the `target` axis."""
        if not ranges:
            return Converted([], [])
        if not self._can_convert(source, target):
            # Nothing lines the two axes up, so what is in the run at all may be anywhere in it.
            if meets(ranges, possible_range(self.run, source)):
                return Converted(certain=[], possible=[possible_range(self.run, target)])
            return Converted([], [])
        certain: Ranges = []
        possible: Ranges = []
        for segment in self._segments_in(source, hull(ranges)):
            bounds = segment.on(source)
            if segment.anchor or segment.regular:
                certain += _convert_exactly(within(ranges, bounds), segment, source, target)
            elif meets(ranges, bounds):
                # Volume 3 of `1(1950)-20(1959)` may be of any year of its stretch. Only all of
                # volumes 2 to 19 together certainly have 1951 to 1958.
                possible.append(segment.on(target))
                if includes(ranges, bounds):
                    certain += segment.own(target)
        return Converted(union(certain), union(possible))

    def covered(self, ranges: Ranges, source: Axis, target: Axis) -> Ranges:
        """Return the `target` positions that some `source` positions cover completely.

        In `1(1950)-10(1959)`, volume 1 covers 1950. In `1(1950)-20(1959)` it does not, since volume
        2 may be of 1950 too.
        """
        run_range = possible_range(self.run, source)
        if not (self._can_convert(source, target) and meets(ranges, run_range)):
            return []
        # `inside` is where the given positions lie, and `outside` where the rest of the run may.
        inside: Ranges = []
        outside: Ranges = []
        for segment in self._segments_in(source, run_range):
            (bounds,) = within([segment.on(source)], run_range)
            if segment.anchor or segment.regular:
                inside += _convert_exactly(within(ranges, bounds), segment, source, target)
                outside += _convert_exactly(difference([bounds], ranges), segment, source, target)
            elif includes(ranges, bounds):
                inside += segment.own(target)
            else:
                outside.append(segment.on(target))
        return difference(union(inside), union(outside))

    def anchor_at(self, position: int) -> Unit | None:
        """Return the dated unit that has a position of the numbering, if one is known."""
        segments = self._segments_in(self.numbering, (position, position))
        if not segments:
            return None
        return segments[0].anchor

    def clip(self, axis: Axis, bounds: Range) -> Run | None:
        """Return the part of the run within bounds, on an axis that it states.

        The new ends are named as fully as is certain: `1(1950)-10(1959)` up to 1952 is
        `1(1950)-3(1952)`, but `1(1950)-20(1959)` gives `1(1950)-1952`. A unit is never cut, except
        at an issue: one that straddles a bound is kept.
        """
        run = self.run
        low, high = possible_range(run, axis)
        if not overlap((low, high), bounds):
            return None
        since, until = bounds
        start, end = run.start, run.end
        if since > low:
            start = self._unit_at(axis, since, is_start=True)
        if until < high:
            return run_between(start, self._unit_at(axis, until, is_start=False), False, run.series)
        if run.open and since > low and since >= low_of(possible_range(Run(end, end), axis)):
            end = start  # the last unit that the open run names is not after the cut
        return run_between(start, end, run.open, run.series)

    def pieces(self, axis: Axis, ranges: Ranges) -> list[Run]:
        """Return the parts of the run that lie in a set of positions."""
        inside = within(ranges, possible_range(self.run, axis))
        return [piece for bounds in inside if (piece := self.clip(axis, bounds))]

    def pieces_outside(self, axis: Axis, ranges: Ranges) -> list[Run]:
        """Return what is left of the run without a set of positions."""
        return self.pieces(axis, difference([possible_range(self.run, axis)], ranges))

    def _unit_at(self, axis: Axis, position: int, is_start: bool) -> Unit:
        """Return the unit that starts or ends a piece at a position: an issue, if it must be."""
        unit = self._whole_unit_at(axis, position, is_start)
        span = unit.on(axis)
        assert span is not None
        offset = position - low_of(whole(span, axis))
        # A unit's first `CELL` positions are its issues, so an offset of 3 is issue 3. The last of
        # them means "to the end". A piece from issue 1, or to the end, needs no issue named.
        is_after_first_issue = 1 < offset < CELL
        is_before_unit_ends = offset < CELL - 1
        is_inside_unit = is_after_first_issue if is_start else is_before_unit_ends
        if is_inside_unit and not unit.number:  # a running `number` is itself a single issue
            return unit._replace(issue=single(offset))
        return unit

    def _whole_unit_at(self, axis: Axis, position: int, is_start: bool) -> Unit:
        """Return the year, volume or number at a position, named as fully as is certain."""
        if unit := self._unit_told_by_segments(axis, position, is_start):
            return unit
        # An end keeps the name that the run gives it.
        for end in (self.run.start.whole, self.run.end.whole):
            span = end.on(axis)
            if span and overlap(whole(span, axis), (position, position)):
                return end
        if axis == YEAR:
            return self._bare_year(position)
        return _numbered_unit(axis, position // CELL)

    def _unit_told_by_segments(self, axis: Axis, position: int, is_start: bool) -> Unit | None:
        """Return the unit at a position if the segments tell it, or else None.

        A year may lie in several segments. The start of a piece takes the first of them, and the
        end of a piece the last.
        """
        if axis not in (YEAR, self.numbering):
            return None
        segments = self._segments_in(axis, (position, position))
        if not is_start:
            segments.reverse()
        for segment in segments:
            if segment.anchor:
                return segment.anchor
            if segment.regular:
                return self._counted_unit(segment, axis, position)
            if axis == YEAR and self.several_a_year:
                return self._bare_year(position)  # an anchor in this year may not be all of it
        return None

    def _counted_unit(self, segment: Segment, axis: Axis, position: int) -> Unit:
        """Return the number and year at a position of a regular stretch, by counting along it."""
        units_before = (position - low_of(segment.on(axis))) // segment.unit_size(axis)
        number = low_of(segment.numbers) // CELL + units_before
        first_half_year = low_of(segment.years) // CELL + 2 * units_before
        # An even half starts a calendar year, and an odd one a split year.
        year = Span(first_half_year // 2, (first_half_year + 1) // 2)
        return _numbered_unit(self.numbering, number)._replace(year=year)

    def _bare_year(self, position: int) -> Unit:
        """Return the year at a position, with no number. It is a split year if the run's are."""
        half_year = position // CELL
        if is_split_year(self.run.end.year) and is_split_year(self.run.start.year):
            # The second half of 1958 and the first half of 1959 both give 1958/59.
            return Unit(Span((half_year - 1) // 2, (half_year + 1) // 2))
        return Unit(single(half_year // 2))


def runs_outside(runs: Iterable[Run], axis: Axis, positions: Ranges) -> list[Run]:
    """Return what is left of some runs without a set of positions."""
    remaining = []
    for run in runs:
        if meets(positions, possible_range(run, axis)):
            remaining += VolumeYearMap(run).pieces_outside(axis, positions)
        else:
            remaining.append(run)
    return remaining


def _size(bounds: Range) -> int:
    low, high = bounds
    return high - low + 1


def _numbered_unit(axis: Axis, value: int) -> Unit:
    if axis == NUMBER:
        return Unit(number=single(value))
    return Unit(volume=single(value))


def _precedes(one: Segment, other: Segment) -> bool:
    """Whether one anchor has a lower number than another, and no later year."""
    has_lower_number = high_of(one.numbers) < low_of(other.numbers)
    return has_lower_number and low_of(one.years) <= low_of(other.years)


def _years_follow_on(segment: Segment, following: Segment) -> bool:
    """Whether the years go on from one segment to the next, with none skipped or shared."""
    if segment.regular:
        return True
    return segment.anchor is not None and low_of(following.years) == high_of(segment.years) + 1


def _convert_exactly(ranges: Ranges, segment: Segment, source: Axis, target: Axis) -> Ranges:
    """Move positions to the other axis of an anchor or a regular stretch.

    They go unit for unit and issue for issue: `3,n.2` becomes `1952,n.2`.
    """
    converted = []
    for low, high in ranges:
        source_origin, source_size = low_of(segment.on(source)), segment.unit_size(source)
        target_origin, target_size = low_of(segment.on(target)), segment.unit_size(target)
        # How many units into the segment each end lies, and at which issue of that unit.
        first_unit, first_issue = divmod(low - source_origin, source_size)
        last_unit, last_issue = divmod(high - source_origin, source_size)
        # Issues are counted in a unit's first cell. Any position past them stands for the unit.
        if first_issue >= CELL:
            first_issue = 0
        if last_issue >= CELL - 1:
            last_issue = target_size - 1
        start = target_origin + first_unit * target_size + first_issue
        end = target_origin + last_unit * target_size + last_issue
        converted.append((start, min(ENDLESS, end)))
    return converted
