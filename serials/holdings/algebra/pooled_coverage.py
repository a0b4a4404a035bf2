"""What several copies hold between them, in the terms of any one run."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from serials.holdings.algebra.pace import Pace, year_of
from serials.holdings.algebra.part import Levels, Part
from serials.holdings.algebra.sequences import Sequence
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import YEAR, Axis, Run, Span
from serials.holdings.positions import possible_range, whole
from serials.holdings.ranges import (
    Range,
    Ranges,
    difference,
    includes,
    intersection,
    overlaps,
    union,
    within,
)

Level = Callable[[Levels], Ranges]


def held_years(parts: Iterable[Part]) -> Ranges:
    """Return the positions of the years that some part has, and does not name as missing."""
    return union(found for part in parts for found in part.levels(YEAR).held)


def _parts_of_years(parts: list[Part], level: Level) -> dict[tuple[Axis, Span | None], Ranges]:
    """Return the numbers that runs with only one numbered end have, in the year of that end."""
    numbers: dict[tuple[Axis, Span | None], Ranges] = defaultdict(list)
    for part in parts:
        run, axis = part.run, part.run.numbering
        if axis is None or run.states(axis) or not run.states(YEAR):
            continue
        numbered, other = (run.start, run.end) if run.start.on(axis) else (run.end, run.start)
        if other.issue and other.year == numbered.year:
            continue
        if includes(level(_if_unshared(part)), whole(year_of(numbered), YEAR)):
            numbers[axis, numbered.year].append(part.reach(axis))
    return {key: union(found) for key, found in numbers.items()}


def _if_unshared(part: Part) -> Levels:
    """Return the levels by year of a run, as if its first and last year had no other numbers."""
    levels = part.levels(YEAR)
    sure = intersection(levels.complete, levels.present) if part.coverage.holes_are_dated else []
    return levels._replace(sure=sure, shared=[])


class PooledCoverage:
    """One level of some parts, pooled. Numbers count only within their own sequence."""

    def __init__(
        self, parts: list[Part], sequence_of: dict[Run, Sequence], pace: Pace, level: Level
    ) -> None:
        self._sequence_of = sequence_of
        self._parts_of_years = _parts_of_years(parts, level)
        numbers: dict[Sequence, Ranges] = defaultdict(list)
        crowded: dict[Sequence, Ranges] = defaultdict(list)
        years: dict[Sequence | None, Ranges] = defaultdict(list)
        for part in parts:
            sequence = sequence_of.get(part.run)
            if sequence is not None:
                axis, _ = sequence
                levels = part.levels(axis)
                numbers[sequence] += level(levels)
                if numbering := pace.crowded_sequence(part.run):
                    crowded[numbering] += level(levels)
                if not part.run.states(axis) or not levels.gaps_are_placed:
                    sequence = None  # its numbers do not tell all that its years do
            if part.run.start.year or part.run.end.year:
                years[sequence] += level(part.levels(YEAR))
        self._numbers = {sequence: union(found) for sequence, found in numbers.items()}
        self._years = {sequence: union(found) for sequence, found in years.items()}
        every_year = [found for ranges in self._years.values() for found in ranges]
        self._told_years = union(every_year)
        self._told_twice = overlaps(every_year)
        self._numberings = Counter(axis for axis, _ in set(sequence_of.values()))
        self._pace = pace
        self._crowded = {numbering: union(found) for numbering, found in crowded.items()}
        for numbering, found in self._crowded.items():
            every_year += pace.years_inside(numbering, found)
        self.years = union(every_year)
        self._anywhere: dict[Axis, Ranges] = {YEAR: self.years}
        self._converted: dict[tuple[Part, Axis], Ranges] = {}
        self._told_only_by: dict[Sequence | None, Ranges] = {}

    def anywhere(self, axis: Axis) -> Ranges:
        """Return what the copies hold on an axis, in whatever sequence."""
        if axis not in self._anywhere:
            pooled = (
                ranges for (numbering, _), ranges in self._numbers.items() if numbering == axis
            )
            self._anywhere[axis] = union(found for ranges in pooled for found in ranges)
        return self._anywhere[axis]

    def lacking(self, host: Part, axis: Axis, ranges: Ranges) -> Ranges:
        """Return the positions of a run, out of some, that the copies do not make up for."""
        left = difference(ranges, self.stated(self.sequence(host, axis), axis))
        return difference(left, self.converted(host, axis)) if left else left

    def lacking_by_date(self, item: Run, axis: Axis) -> Ranges:
        """Return the numbers that still lack of a dated hole, such as `3(1952)`, by its own date."""
        numbering = self._pace.crowded_sequence(item)
        left = [possible_range(item, axis)]
        if numbering:
            left = difference(left, self._crowded.get(numbering, []))
        scale = VolumeYearMap(item, crowded=numbering is not None)
        return difference(left, scale.covered(self.years, YEAR, axis))

    def in_part_of_year(self, item: Run, axis: Axis) -> Ranges:
        """Return the numbers held in the year of a hole: `1954-17(1959)` has `16(1959)`."""
        if item.start.year != item.end.year:
            return []
        return self._parts_of_years.get((axis, item.start.year), [])

    def sequence(self, host: Part, axis: Axis) -> Sequence | None:
        """Return the sequence in which a run counts on an axis. Years are in none."""
        sequence = self._sequence_of.get(host.run)
        return sequence if sequence and sequence[0] == axis else None

    def stated(self, sequence: Sequence | None, axis: Axis) -> Ranges:
        """Return what the copies hold in the very terms of a sequence, or in years.

        The numbers of a run that gives none are taken to be of the only sequence, if there is one.
        """
        if axis == YEAR:
            return self.years
        if sequence is None:
            return self.anywhere(axis) if self._numberings[axis] == 1 else []
        return self._numbers.get(sequence, [])

    def converted(self, host: Part, axis: Axis) -> Ranges:
        """Return the positions of a run that the copies hold in other terms."""
        if (host, axis) not in self._converted:
            self._converted[host, axis] = self._convert(host, axis)
        return self._converted[host, axis]

    def _convert(self, host: Part, axis: Axis) -> Ranges:
        sequence = self._sequence_of.get(host.run)
        if axis == YEAR:
            if sequence is None or sequence not in self._numbers:
                return []
            return host.year_map.covered(self._numbers[sequence], sequence[0], YEAR)
        if self.sequence(host, axis) is None:
            return host.year_map.covered(self.years, YEAR, axis)
        if not (host.year_map.has_anchors or includes(self.years, host.reach(YEAR))):
            return []
        return host.year_map.covered(self._years_outside(sequence, host.reach(YEAR)), YEAR, axis)

    def _years_outside(self, sequence: Sequence | None, bounds: Range) -> Ranges:
        """Return the years that are not already told, more finely, by a sequence's numbers."""
        if sequence not in self._told_only_by:
            self._told_only_by[sequence] = difference(
                self._years.get(sequence, []), self._told_twice
            )
        return difference(within(self._told_years, bounds), self._told_only_by[sequence])
