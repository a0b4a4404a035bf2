"""What several statements hold between them, put into the terms of any one run.

To merge `1(1950)-10(1959) lac 3` with `1952`, the first run must learn that volume 3 is held
elsewhere, though the other statement names no volume. It asks a `PooledCoverage` which of its own
positions are still `lacking`. Subtraction asks the same question.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). A `Part` is one run with what is known
of it. An axis is a way to count (by year, by volume, or by issue number running on across the
years), and positions are integers along it, fine enough to tell single issues apart. A sequence is
a stretch of numbering that does not start again from 1. A numbering is crowded if some year has
several volumes, and `Pace` knows which ones are. A level picks the positions that are held well
enough to count (see `levels.py`).
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain
from typing import TypeVar

from serials.holdings.algebra.levels import Level, Levels
from serials.holdings.algebra.pace import Pace, year_positions
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.sequences import NumberingSequence
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import YEAR, Axis, Run, Span
from serials.holdings.positions import possible_range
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

Key = TypeVar("Key")


def held_years(parts: Iterable[Part]) -> Ranges:
    """Return the positions of the years that some part has, and does not name as missing."""
    return union(years for part in parts for years in part.levels(YEAR).held)


class PooledCoverage:
    """The pool: all that some runs hold at one level, such as `sure` (certainly complete).

    Numbers are pooled only within their sequence. `sequence_of` must have the runs of `parts`, and
    also those of any part that is later passed to a method.
    """

    def __init__(
        self, parts: list[Part], sequence_of: dict[Run, NumberingSequence], pace: Pace, level: Level
    ) -> None:
        self._sequence_of = sequence_of
        self._pace = pace
        self._sequence_counts = Counter(sequence.axis for sequence in set(sequence_of.values()))
        self._numbers: dict[NumberingSequence, Ranges] = {}
        self._crowded_numbers: dict[NumberingSequence, Ranges] = {}
        self._pool_numbers(parts, level)
        self._parts_of_years = _parts_of_years(parts, level)

        self._years_by_sequence = self._pool_years(parts, level)
        years_of_runs = list(chain.from_iterable(self._years_by_sequence.values()))
        self._years_of_runs = union(years_of_runs)
        self._years_in_several_sequences = overlaps(years_of_runs)
        # A year may be whole in no single run, and yet have all its volumes in the pool.
        years_of_numbers: Ranges = []
        for sequence, numbers in self._crowded_numbers.items():
            years_of_numbers += pace.years_inside(sequence, numbers)
        self._years = union(years_of_runs + years_of_numbers)

        # Caches, without which a statement of thousands of runs would take quadratic time.
        self._anywhere: dict[Axis, Ranges] = {YEAR: self._years}
        self._converted: dict[tuple[Part, Axis], Ranges] = {}
        self._years_only_in: dict[NumberingSequence | None, Ranges] = {}

    def _pool_numbers(self, parts: list[Part], level: Level) -> None:
        """Gather the volumes and issue numbers held, by sequence.

        `Pace` works out its own sequences, so the crowded numbers are also gathered by those.
        """
        numbers: dict[NumberingSequence, Ranges] = defaultdict(list)
        crowded_numbers: dict[NumberingSequence, Ranges] = defaultdict(list)
        for part in parts:
            if sequence := self._sequence_of.get(part.run):
                positions = level(part.levels(sequence.axis))
                numbers[sequence] += positions
                if crowded := self._pace.crowded_sequence(part.run):
                    crowded_numbers[crowded] += positions
        self._numbers = _as_sets(numbers)
        self._crowded_numbers = _as_sets(crowded_numbers)

    def _pool_years(
        self, parts: list[Part], level: Level
    ) -> dict[NumberingSequence | None, Ranges]:
        """Gather the years held, by the sequence of their run.

        They go under None if the run has no numbers, or its numbers say less than its years do.
        """
        years: dict[NumberingSequence | None, Ranges] = defaultdict(list)
        for part in parts:
            if not (part.run.start.year or part.run.end.year):
                continue
            sequence = self._sequence_of.get(part.run)
            if sequence and not _numbers_tell_all(part, sequence.axis):
                sequence = None
            years[sequence] += level(part.levels(YEAR))
        return _as_sets(years)

    def lacking(self, part: Part, axis: Axis, positions: Ranges) -> Ranges:
        """Return the positions of a run, out of some, that the pool does not make up for."""
        remaining = difference(positions, self.stated(self.sequence_on(part, axis), axis))
        if not remaining:  # which saves a conversion
            return remaining
        return difference(remaining, self.converted(part, axis))

    def lacking_by_date(self, hole: Run, axis: Axis) -> Ranges:
        """Return the numbers of a dated hole, such as `3(1952)`, that the pool does not make up for.

        The pool's years are converted to numbers by the hole's own dates, rather than by a run's.
        """
        crowded = self._pace.crowded_sequence(hole)
        remaining = [possible_range(hole, axis)]
        if crowded:
            remaining = difference(remaining, self._crowded_numbers.get(crowded, []))
        year_map = VolumeYearMap(hole, crowded=crowded is not None)
        return difference(remaining, year_map.covered(self._years, YEAR, axis))

    def in_part_of_year(self, hole: Run, axis: Axis) -> Ranges:
        """Return the numbers that runs with one numbered end hold in the year of a hole.

        `1954-17(1959)` has all of 1959 up to volume 17, and so makes up for `16(1959)`.
        """
        if hole.start.year != hole.end.year:
            return []
        return self._parts_of_years.get((axis, hole.start.year), [])

    def anywhere(self, axis: Axis) -> Ranges:
        """Return what the pool has on an axis, in whatever sequence."""
        if axis not in self._anywhere:
            positions: Ranges = []
            for sequence, numbers in self._numbers.items():
                if sequence.axis == axis:
                    positions += numbers
            self._anywhere[axis] = union(positions)
        return self._anywhere[axis]

    def sequence_on(self, part: Part, axis: Axis) -> NumberingSequence | None:
        """Return the sequence in which a run counts on an axis. Years are in none."""
        sequence = self._sequence_of.get(part.run)
        if sequence and sequence.axis == axis:
            return sequence
        return None

    def stated(self, sequence: NumberingSequence | None, axis: Axis) -> Ranges:
        """Return what the pool has on an axis without converting: years, or a sequence's numbers.

        For a run with no numbers of its own, `sequence` is None. The pool's numbers then count only
        if they are all of one sequence.
        """
        if axis == YEAR:
            return self._years
        if sequence is not None:
            return self._numbers.get(sequence, [])
        if self._sequence_counts[axis] == 1:
            return self.anywhere(axis)
        return []

    def converted(self, part: Part, axis: Axis) -> Ranges:
        """Return the positions of a run that the pool holds on another axis.

        For `1(1950)-10(1959)` and the axis of volumes, a pool that has 1952 gives volume 3.
        """
        if (part, axis) not in self._converted:
            self._converted[part, axis] = self._convert(part, axis)
        return self._converted[part, axis]

    def _convert(self, part: Part, axis: Axis) -> Ranges:
        sequence = self._sequence_of.get(part.run)
        if axis == YEAR:  # from the pool's numbers to this run's years
            if sequence is None or sequence not in self._numbers:
                return []
            return part.year_map.covered(self._numbers[sequence], sequence.axis, YEAR)
        if self.sequence_on(part, axis) is None:  # from its years, for a run without such numbers
            return part.year_map.covered(self._years, YEAR, axis)
        own_years = part.possible_range(YEAR)
        # From the pool's years to this run's numbers. If none of those is dated, nothing can be
        # told unless the pool has every year that the run may be of.
        if not (part.year_map.has_anchors or includes(self._years, own_years)):
            return []
        return part.year_map.covered(self._years_outside(sequence, own_years), YEAR, axis)

    def _years_outside(self, sequence: NumberingSequence | None, bounds: Range) -> Ranges:
        """Return the pool's years within some bounds, less those that only `sequence` provides.

        That sequence's numbers are compared directly, which is more exact than going by year.
        """
        if sequence not in self._years_only_in:
            self._years_only_in[sequence] = difference(
                self._years_by_sequence.get(sequence, []), self._years_in_several_sequences
            )
        return difference(within(self._years_of_runs, bounds), self._years_only_in[sequence])


def _as_sets(gathered: dict[Key, Ranges]) -> dict[Key, Ranges]:
    return {key: union(ranges) for key, ranges in gathered.items()}


def _numbers_tell_all(part: Part, axis: Axis) -> bool:
    """Whether a run's numbers say all that its years do. Those of `1954-17(1959)` do not."""
    return part.run.states(axis) and part.levels(axis).gaps_are_placed


def _parts_of_years(parts: list[Part], level: Level) -> dict[tuple[Axis, Span | None], Ranges]:
    """Return the numbers that runs with only one numbered end have, in the year of that end."""
    numbers: dict[tuple[Axis, Span | None], Ranges] = defaultdict(list)
    for part in parts:
        run, axis = part.run, part.run.numbering
        # Keep only runs such as `1954-17(1959)`.
        if axis is None or run.states(axis) or not run.states(YEAR):
            continue
        numbered, unnumbered = run.start, run.end
        if not numbered.on(axis):
            numbered, unnumbered = run.end, run.start
        # `1959,n.3-17(1959)` starts inside that year.
        if unnumbered.issue and unnumbered.year == numbered.year:
            continue
        if includes(level(_levels_if_unshared(part)), year_positions(numbered)):
            numbers[axis, numbered.year].append(part.possible_range(axis))
    return _as_sets(numbers)


def _levels_if_unshared(part: Part) -> Levels:
    """Return the levels by year of a run, as if its first and last year had no other numbers."""
    levels = part.levels(YEAR)
    sure: Ranges = []
    if part.coverage.holes_are_dated:  # an undated hole could be in any year
        sure = intersection(levels.complete, levels.present)
    return levels._replace(sure=sure, shared=[])
