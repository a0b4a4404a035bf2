"""Line up the numbers of a run with its years, and cut the run at any place.

Nothing here assumes one volume a year. The scale rests on anchors, which are units given with
both number and year. Between two anchors it converts only if there are as many numbers as years.
"""

from collections.abc import Iterable
from typing import NamedTuple

from serials.holdings.model import NUMBER, VOLUME, YEAR, Axis, Run, Span, Unit, run_between, single
from serials.holdings.positions import CELL, is_split_year, possible_range, whole
from serials.holdings.ranges import ENDLESS, Range, Ranges, overlap, union, within


class Segment(NamedTuple):
    """An anchor, or the stretch between two. Its `years` include any that it may share."""

    years: Range
    numbers: Range
    own_years: Range
    regular: bool = False
    anchor: Unit | None = None

    def on(self, axis: Axis) -> Range:
        return self.years if axis == YEAR else self.numbers

    def step(self, axis: Axis) -> int:
        """Return the size of one of its units."""
        low, high = self.on(axis)
        return high - low + 1 if self.anchor else 2 * CELL if axis == YEAR else CELL


class Converted(NamedTuple):
    certain: Ranges
    possible: Ranges


class VolumeYearMap:
    def __init__(self, run: Run, hints: Iterable[Unit] = ()) -> None:
        """Build the scale of a run.

        Hints are further anchors; those that do not fit are ignored.
        """
        self.run = run
        self.numbering: Axis = VOLUME if run.numbering is None else run.numbering
        self.segments = self._segments(self._anchors(hints))

    @property
    def regular(self) -> bool:
        """Whether the run is closed and has one number for each of its years."""
        return len(self.segments) > 1 and all(
            segment.regular or (segment.anchor and after.years[0] == segment.years[1] + 1)
            for segment, after in zip(self.segments, self.segments[1:], strict=False)
        ) and self.segments[-1].anchor is not None  # fmt: skip

    def _as_anchor(self, unit: Unit) -> Segment | None:
        number = unit[self.numbering]
        if not (number and unit.year):
            return None
        years = whole(unit.year, YEAR)
        return Segment(years, whole(number, self.numbering), years, anchor=unit.whole)

    def _anchors(self, hints: Iterable[Unit]) -> list[Segment]:
        run = self.run
        ends = [anchor for unit in (run.start, run.end) if (anchor := self._as_anchor(unit))]
        years, numbers = possible_range(run, YEAR), possible_range(run, self.numbering)
        inner = {
            anchor
            for unit in hints
            if (anchor := self._as_anchor(unit))
            and run.numbering is not None
            and overlap(anchor.years, years)
            and overlap(anchor.numbers, numbers)
            and all(_precedes(end, anchor) or _precedes(anchor, end) for end in ends)
        }
        anchors: list[Segment] = []
        for anchor in sorted({*ends, *inner}, key=lambda anchor: (anchor.numbers, anchor.years)):
            if not anchors or anchor in ends or _precedes(anchors[-1], anchor):
                anchors.append(anchor)
        return anchors

    def _segments(self, anchors: list[Segment]) -> list[Segment]:
        years, numbers = possible_range(self.run, YEAR), possible_range(self.run, self.numbering)
        before = Segment((years[0], years[0] - 1), (0, numbers[0] - 1), years)
        after = Segment((years[1] + 1, years[1]), (numbers[1] + 1, 0), years)
        segments = []
        for left, right in zip([before, *anchors], [*anchors, after], strict=True):
            between = left.numbers[1] + 1, right.numbers[0] - 1
            own_years = left.years[1] + 1, right.years[0] - 1
            count, duration = between[1] - between[0] + 1, own_years[1] - own_years[0] + 1
            if count > 0:
                regular = bool(left.anchor and right.anchor) and duration == 2 * count
                shared = own_years if regular else (left.years[0], right.years[1])
                segments.append(Segment(shared, between, own_years, regular))
            if right.anchor:
                segments.append(right)
        return segments

    def convert(self, ranges: Ranges, source: Axis, target: Axis) -> Converted:
        """Return what corresponds to a set of positions on another axis."""
        if {source, target} != {YEAR, self.numbering}:
            known = within(ranges, possible_range(self.run, source))
            return Converted([], [possible_range(self.run, target)] if known else [])
        certain, possible = [], []
        for segment in self.segments:
            for part in within(ranges, segment.on(source)):
                if segment.anchor or segment.regular:
                    certain.append(_carry(part, segment, source, target))
                    continue
                possible.append(segment.on(target))
                own = segment.own_years if target == YEAR else segment.numbers
                if part == segment.on(source) and own[0] <= own[1]:
                    certain.append(own)
        return Converted(union(certain), union(possible))

    def clip(self, axis: Axis, bounds: Range) -> Run | None:
        """Return the part of the run within bounds, on an axis that it states.

        A unit is never cut, except at an issue: one that straddles a bound is kept.
        """
        run = self.run
        low, high = possible_range(run, axis)
        if not overlap((low, high), bounds):
            return None
        start = run.start if bounds[0] <= low else self._unit_at(axis, bounds[0], first=True)
        if bounds[1] < high:
            return run_between(
                start, self._unit_at(axis, bounds[1], first=False), False, run.series
            )
        passed = run.open and possible_range(Run(run.end, run.end), axis)[0] <= bounds[0] > low
        return run_between(start, start if passed else run.end, run.open, run.series)

    def pieces(self, axis: Axis, ranges: Ranges) -> list[Run]:
        """Return the parts of the run that lie in a set of positions."""
        clipped = (
            self.clip(axis, bounds) for bounds in within(ranges, possible_range(self.run, axis))
        )
        return [piece for piece in clipped if piece]

    def _unit_at(self, axis: Axis, position: int, first: bool) -> Unit:
        unit = self._whole_unit_at(axis, position, first)
        span = unit[axis]
        assert span is not None
        issue = position - whole(span, axis)[0]
        at_an_issue = 1 < issue < CELL if first else issue < CELL - 1
        return unit._replace(issue=single(issue)) if at_an_issue and not unit.number else unit

    def _whole_unit_at(self, axis: Axis, position: int, first: bool) -> Unit:
        place = position, position
        if axis in (YEAR, self.numbering):
            for segment in self.segments if first else reversed(self.segments):
                if not overlap(segment.on(axis), place):
                    continue
                if segment.anchor:
                    return segment.anchor
                if segment.regular:
                    steps = (position - segment.on(axis)[0]) // segment.step(axis)
                    number = segment.numbers[0] // CELL + steps
                    half = segment.years[0] // CELL + 2 * steps
                    return _unit(self.numbering, number)._replace(
                        year=Span(half // 2, (half + 1) // 2)
                    )
        for end in (self.run.start.whole, self.run.end.whole):
            if (span := end[axis]) and overlap(whole(span, axis), place):
                return end
        if axis != YEAR:
            return _unit(axis, position // CELL)
        half = position // CELL
        if is_split_year(self.run.end.year) and is_split_year(self.run.start.year):
            return Unit(Span((half - 1) // 2, (half + 1) // 2))
        return Unit(single(half // 2))


def _unit(axis: Axis, value: int) -> Unit:
    return Unit(number=single(value)) if axis == NUMBER else Unit(volume=single(value))


def _precedes(one: Segment, other: Segment) -> bool:
    return one.numbers[1] < other.numbers[0] and one.years[0] <= other.years[0]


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


def anchors_of(runs: Iterable[Run]) -> list[Unit]:
    return [unit for run in runs for unit in (run.start, run.end) if unit.year and unit.numbering]
