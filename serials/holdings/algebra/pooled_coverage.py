"""What several copies hold between them, in the terms of any one run."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from serials.holdings.algebra.coverage import Levels, Part
from serials.holdings.algebra.sequences import Sequence
from serials.holdings.model import YEAR, Axis, Run
from serials.holdings.positions import possible_range
from serials.holdings.ranges import Ranges, difference, union, within


class PooledCoverage:
    def __init__(
        self,
        parts: Iterable[Part],
        sequence_of: dict[Run, Sequence],
        level: Callable[[Levels], Ranges],
    ) -> None:
        """Pool one level of each part. Numbers count only within their own sequence."""
        self._sequence_of = sequence_of
        numbers: dict[Sequence, Ranges] = defaultdict(list)
        years: dict[Sequence | None, Ranges] = defaultdict(list)
        for part in parts:
            sequence = sequence_of.get(part.run)
            if sequence is not None:
                levels = part.levels(sequence[0])
                numbers[sequence] += level(levels)
                if not part.run.states(sequence[0]) or levels.sure != levels.complete:
                    sequence = None  # its numbers do not tell all that its years do
            years[sequence] += level(part.levels(YEAR))
        self._numbers = {sequence: union(found) for sequence, found in numbers.items()}
        self._years = {sequence: union(found) for sequence, found in years.items()}
        self._other_years: dict[Sequence, Ranges] = {}
        self.years = union(found for ranges in self._years.values() for found in ranges)

    def anywhere(self, axis: Axis) -> Ranges:
        if axis == YEAR:
            return self.years
        pooled = (ranges for sequence, ranges in self._numbers.items() if sequence[0] == axis)
        return union(found for ranges in pooled for found in ranges)

    def of(self, host: Part, axis: Axis) -> Ranges:
        """Return the positions of a run, on one axis, that the copies make up for."""
        sequence = self._sequence_of.get(host.run)
        if sequence is None or axis not in (YEAR, sequence[0]):
            return self.years if axis == YEAR else self._carried(host, self.years, YEAR, axis)
        numbers = self._numbers.get(sequence, [])
        if axis == YEAR:
            direct, carried = self.years, self._carried(host, numbers, sequence[0], YEAR)
        else:
            direct, carried = numbers, self._carried(host, self.years_outside(sequence), YEAR, axis)
        return union([*within(direct, possible_range(host.run, axis)), *carried])

    def years_outside(self, sequence: Sequence) -> Ranges:
        """Return the years that are not already told, more finely, by a sequence's numbers."""
        if sequence not in self._other_years:
            self._other_years[sequence] = union(
                found for key, ranges in self._years.items() if key != sequence for found in ranges
            )
        return self._other_years[sequence]

    @staticmethod
    def _carried(host: Part, ranges: Ranges, source: Axis, target: Axis) -> Ranges:
        """Convert what is held, leaving out whatever may answer to something that is not."""
        span = possible_range(host.run, source)
        if not (held := within(ranges, span)):
            return []
        certain, possible = host.scale.convert(difference([span], held), source, target)
        return difference(
            host.scale.convert(held, source, target).certain, union([*certain, *possible])
        )
