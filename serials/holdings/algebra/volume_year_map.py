"""Line up the numbers of a run with its years, and cut the run at any place.

The map rests on anchors, which are units given with both number and year. Between two anchors it
converts only if there are as many numbers as years, and the numbering is nowhere crowded.
"""

from collections.abc import Iterable
from functools import cached_property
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
    includes,
    meets,
    overlap,
    union,
    within,
)

_FEW_SEGMENTS: Final = 8


class Segment(NamedTuple):
    """An anchor, or the stretch between two. Its `years` include any that it may share."""

    years: Range
    numbers: Range
    own_years: Range
    regular: bool = False
    anchor: Unit | None = None

    def on(self, axis: Axis) -> Range:
        return self.years if axis == YEAR else self.numbers

    def own(self, axis: Axis) -> Ranges:
        """Return the positions that it shares with no other segment."""
        low, high = self.own_years if axis == YEAR else self.numbers
        return [(low, high)] if low <= high else []

    def step(self, axis: Axis) -> int:
        """Return the size of one of its units."""
        low, high = self.on(axis)
        return high - low + 1 if self.anchor else 2 * CELL if axis == YEAR else CELL


class Converted(NamedTuple):
    """Where something certainly lies on another axis, and where else it may."""

    certain: Ranges
    possible: Ranges


class VolumeYearMap:
    """The years of a run's numbers: in `1(1950)-10(1959)`, volume 3 is of 1952."""

    def __init__(self, run: Run, hints: Iterable[Unit] = (), crowded: bool = False) -> None:
        """Build the map of a run.

        Hints are further anchors; those that do not fit are ignored. `crowded` says that other
        runs have shown this numbering to have several numbers in some year.
        """
        self.run = run
        self.numbering: Axis = VOLUME if run.numbering is None else run.numbering
        self._hints = hints
        self._known_crowded = crowded
        self._indexes: dict[Axis, RangeIndex[int]] = {}

    @cached_property
    def crowded(self) -> bool:
        """Whether some year is known to have several numbers."""
        return self._known_crowded or shows_crowding(
            [segment.anchor for segment in self._anchors if segment.anchor]
        )

    @cached_property
    def regular(self) -> bool:
        """Whether the run is closed and has one number for each of its years."""
        segments = self.segments
        if len(segments) < 2 or segments[-1].anchor is None or self.crowded:
            return False
        return all(
            segment.regular or (segment.anchor and after.years[0] == segment.years[1] + 1)
            for segment, after in zip(segments, segments[1:], strict=False)
        )

    @property
    def has_anchors(self) -> bool:
        return bool(self._anchors)

    @property
    def several_a_year(self) -> bool:
        """Whether a number may be less than its year.

        A volume is taken for its year until something shows otherwise. An issue (`n.25`) is
        not, until three in a row show that there is one a year.
        """
        if self.numbering == NUMBER:
            return len(self.segments) < 3 or not self.regular
        return self.crowded

    def _as_anchor(self, unit: Unit) -> Segment | None:
        number = unit.on(self.numbering)
        if not (number and unit.year):
            return None
        years = whole(unit.year, YEAR)
        return Segment(years, whole(number, self.numbering), years, anchor=unit.whole)

    @cached_property
    def _anchors(self) -> list[Segment]:
        run = self.run
        if run.numbering is None:
            return []
        ends = [anchor for unit in (run.start, run.end) if (anchor := self._as_anchor(unit))]
        years, numbers = possible_range(run, YEAR), possible_range(run, self.numbering)
        inner = {
            anchor
            for unit in self._hints
            if (anchor := self._as_anchor(unit))
            and overlap(anchor.years, years)
            and overlap(anchor.numbers, numbers)
            and all(_precedes(end, anchor) or _precedes(anchor, end) for end in ends)
        }
        anchors: list[Segment] = []
        for anchor in sorted({*ends, *inner}, key=lambda anchor: (anchor.numbers, anchor.years)):
            if not anchors or anchor in ends or _precedes(anchors[-1], anchor):
                anchors.append(anchor)
        return anchors

    @cached_property
    def segments(self) -> list[Segment]:
        """The anchors and the stretches between them, in order."""
        anchors = self._anchors
        years, numbers = possible_range(self.run, YEAR), possible_range(self.run, self.numbering)
        before = Segment((years[0], years[0] - 1), (0, numbers[0] - 1), years)
        after = Segment((years[1] + 1, years[1]), (numbers[1] + 1, 0), years)
        segments = []
        for left, right in zip([before, *anchors], [*anchors, after], strict=True):
            between = left.numbers[1] + 1, right.numbers[0] - 1
            own_years = left.years[1] + 1, right.years[0] - 1
            count, duration = between[1] - between[0] + 1, own_years[1] - own_years[0] + 1
            if count > 0:
                in_step = duration == 2 * count and not self.crowded
                regular = bool(left.anchor and right.anchor) and in_step
                shared = own_years if regular else (left.years[0], right.years[1])
                segments.append(Segment(shared, between, own_years, regular))
            if right.anchor:
                segments.append(right)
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

    def convert(self, ranges: Ranges, source: Axis, target: Axis) -> Converted:
        """Return what corresponds to a set of positions on another axis."""
        if not ranges:
            return Converted([], [])
        if {source, target} != {YEAR, self.numbering}:
            is_met = meets(ranges, possible_range(self.run, source))
            return Converted([], [possible_range(self.run, target)] if is_met else [])
        certain: Ranges = []
        possible: Ranges = []
        for segment in self._segments_in(source, (ranges[0][0], ranges[-1][1])):
            bounds = segment.on(source)
            if segment.anchor or segment.regular:
                certain += _carry_all(within(ranges, bounds), segment, source, target)
            elif meets(ranges, bounds):
                possible.append(segment.on(target))
                if includes(ranges, bounds):
                    certain += segment.own(target)
        return Converted(union(certain), union(possible))

    def covered(self, ranges: Ranges, source: Axis, target: Axis) -> Ranges:
        """Return the positions that answer to nothing in the run outside a set.

        In `1(1950)-20(1959)` volume 1 does not cover 1950, since volume 2 may be of 1950 too.
        """
        reach = possible_range(self.run, source)
        if {source, target} != {YEAR, self.numbering} or not meets(ranges, reach):
            return []
        inside: Ranges = []
        outside: Ranges = []
        for segment in self._segments_in(source, reach):
            (bounds,) = within([segment.on(source)], reach)
            if segment.anchor or segment.regular:
                inside += _carry_all(within(ranges, bounds), segment, source, target)
                outside += _carry_all(difference([bounds], ranges), segment, source, target)
            elif includes(ranges, bounds):
                inside += segment.own(target)
            else:
                outside.append(segment.on(target))
        return difference(union(inside), union(outside))

    def anchor_at(self, position: int) -> Unit | None:
        """Return the dated unit that has a position of the numbering, if one is known."""
        for segment in self._segments_in(self.numbering, (position, position)):
            return segment.anchor
        return None

    def clip(self, axis: Axis, bounds: Range) -> Run | None:
        """Return the part of the run within bounds, on an axis that it states.

        A unit is never cut, except at an issue: one that straddles a bound is kept.
        """
        run = self.run
        low, high = possible_range(run, axis)
        if not overlap((low, high), bounds):
            return None
        since, until = bounds
        start = run.start if since <= low else self._unit_at(axis, since, first=True)
        if until < high:
            return run_between(start, self._unit_at(axis, until, first=False), False, run.series)
        last_named, _ = possible_range(Run(run.end, run.end), axis)
        is_end_passed = run.open and since > low and since >= last_named
        return run_between(start, start if is_end_passed else run.end, run.open, run.series)

    def pieces(self, axis: Axis, ranges: Ranges) -> list[Run]:
        """Return the parts of the run that lie in a set of positions."""
        clipped = (
            self.clip(axis, bounds) for bounds in within(ranges, possible_range(self.run, axis))
        )
        return [piece for piece in clipped if piece]

    def _unit_at(self, axis: Axis, position: int, first: bool) -> Unit:
        unit = self._whole_unit_at(axis, position, first)
        span = unit.on(axis)
        assert span is not None
        issue = position - whole(span, axis)[0]
        at_an_issue = 1 < issue < CELL if first else issue < CELL - 1
        return unit._replace(issue=single(issue)) if at_an_issue and not unit.number else unit

    def _whole_unit_at(self, axis: Axis, position: int, first: bool) -> Unit:
        place = position, position
        segments = self._segments_in(axis, place) if axis in (YEAR, self.numbering) else []
        for segment in segments if first else reversed(segments):
            if segment.anchor:
                return segment.anchor
            if segment.regular:
                return self._counted_unit(segment, axis, position)
            if axis == YEAR and self.several_a_year:
                return self._bare_year(position)  # an anchor in this year may not be all of it
        for end in (self.run.start.whole, self.run.end.whole):
            if (span := end.on(axis)) and overlap(whole(span, axis), place):
                return end
        if axis == YEAR:
            return self._bare_year(position)
        return _unit(axis, position // CELL)

    def _counted_unit(self, segment: Segment, axis: Axis, position: int) -> Unit:
        steps = (position - segment.on(axis)[0]) // segment.step(axis)
        number = segment.numbers[0] // CELL + steps
        half = segment.years[0] // CELL + 2 * steps
        return _unit(self.numbering, number)._replace(year=Span(half // 2, (half + 1) // 2))

    def _bare_year(self, position: int) -> Unit:
        half = position // CELL
        if is_split_year(self.run.end.year) and is_split_year(self.run.start.year):
            return Unit(Span((half - 1) // 2, (half + 1) // 2))
        return Unit(single(half // 2))


def _unit(axis: Axis, value: int) -> Unit:
    return Unit(number=single(value)) if axis == NUMBER else Unit(volume=single(value))


def _precedes(one: Segment, other: Segment) -> bool:
    return one.numbers[1] < other.numbers[0] and one.years[0] <= other.years[0]


def _carry_all(parts: Ranges, segment: Segment, source: Axis, target: Axis) -> Ranges:
    return [_carry(part, segment, source, target) for part in parts]


def _carry(part: Range, segment: Segment, source: Axis, target: Axis) -> Range:
    """Move positions to the other axis of a segment, unit for unit and issue for issue."""
    origin, size = segment.on(source)[0], segment.step(source)
    base, step = segment.on(target)[0], segment.step(target)
    first, low = divmod(part[0] - origin, size)
    last, high = divmod(part[1] - origin, size)
    return (
        base + first * step + (low if low < CELL else 0),
        min(ENDLESS, base + last * step + (high if high < CELL - 1 else step - 1)),
    )
