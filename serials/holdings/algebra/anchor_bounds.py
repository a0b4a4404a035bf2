"""Bound the years of a volume, or the volumes of a year, by the dated ends of the runs around it.

In `1(1950)-5(1954);9(1958)-` no run has volume 7, yet it must be of some year from 1954 to 1958.
Such bounds decide whether a run that gives only years, or only volumes, could hold what is asked.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues). An
anchor is a unit given with both number and year. An axis is a way to count (by year, by volume, or
by issue number running on across the years), and positions are integers along it, fine enough to
tell single issues apart.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from serials.holdings.algebra.pace import anchors_of
from serials.holdings.algebra.sequences import sequences_of
from serials.holdings.model import YEAR, Axis, Run, Unit
from serials.holdings.positions import own_axis, possible_range, whole
from serials.holdings.ranges import ENDLESS, EVERYWHERE, Range, RangeIndex, overlap


class AnchorBounds:
    """The bounds that the anchors of some runs set: their ends that have both number and year.

    They set none where the numbering starts again.
    """

    def __init__(self, runs: Collection[Run]) -> None:
        self._runs = runs
        self._tables: dict[tuple[Axis, Axis], _BoundsTable] = {}
        self._not_stating: dict[Axis, dict[Axis, RangeIndex[Range]]] = {}
        self._sequence_counts: Counter[Axis] | None = None

    def locate(self, axis: Axis, value: int, other: Axis) -> Range:
        """Return the positions on an `other` axis where a value may lie.

        A value that is itself an anchor lies where the anchor says. If the anchors contradict one
        another, it may be anywhere.
        """
        table = self._table(axis, other)
        low, high = table.of_anchors.get(value) or table.between_neighbours(value)
        if low > high:
            return EVERYWHERE
        return low, high

    def could_hold(self, axis: Axis, positions: Range, value: int) -> bool:
        """Whether a run that does not give both its ends on an axis could hold a year or number.

        `positions` are those of `value`. In `1(1950)-5(1954);7`, the undated volume 7 could be of
        1956, but not of 1940.
        """
        for other, index in self._runs_not_stating(axis).items():
            bounds = self._table(axis, other).between_neighbours(value)
            if any(overlap(run_range, positions) for run_range in index.overlapping(bounds)):
                return True
        return False

    def _runs_not_stating(self, axis: Axis) -> dict[Axis, RangeIndex[Range]]:
        """Index the runs that do not give both their ends on `axis`.

        Each is looked up by its range on another axis, and yields the range that it may cover on
        `axis`.
        """
        if axis not in self._not_stating:
            entries: dict[Axis, list[tuple[Range, Range]]] = defaultdict(list)
            for run in self._runs:
                if not run.states(axis):
                    # A run that lacks years is found by its numbers, and the other way round.
                    other = own_axis(run) if axis == YEAR else YEAR
                    entries[other].append((possible_range(run, other), possible_range(run, axis)))
            self._not_stating[axis] = {other: RangeIndex(entries[other]) for other in entries}
        return self._not_stating[axis]

    def _table(self, axis: Axis, other: Axis) -> "_BoundsTable":
        if (axis, other) not in self._tables:
            anchors = anchors_of(self._runs)
            numbering = other if axis == YEAR else axis
            if anchors and self._restarts(numbering):
                anchors = []  # volume 2 may come twice, so its neighbours bound nothing
            self._tables[axis, other] = _BoundsTable(anchors, axis, other)
        return self._tables[axis, other]

    def _restarts(self, numbering: Axis) -> bool:
        """Whether the volumes, or the issue numbers, start again somewhere in the runs."""
        if self._sequence_counts is None:
            sequences = set(sequences_of(self._runs).values())
            self._sequence_counts = Counter(sequence.axis for sequence in sequences)
        return self._sequence_counts[numbering] > 1


class _Limit(NamedTuple):
    """A position on the other axis that bounds the values above `value`, or those below it."""

    value: int
    position: int


class _BoundsTable:
    """The anchors in the order of one axis, with the bounds that they set on another.

    By volume, the anchor `5(1954)` sets a floor and a ceiling: no later volume is from before 1954,
    and no earlier volume is from after it.
    """

    def __init__(self, anchors: list[Unit], axis: Axis, other: Axis) -> None:
        # For a value that an anchor names, its positions on the other axis.
        self.of_anchors: dict[int, Range] = {}
        floors: list[_Limit] = []
        ceilings: list[_Limit] = []
        for anchor in anchors:
            span, other_span = anchor.on(axis), anchor.on(other)
            if not (span and other_span):  # `n.25(1953)` says nothing of volumes
                continue
            low, high = whole(other_span, other)
            self._widen(span.first, low, high)
            self._widen(span.last, low, high)
            if other == YEAR:  # two volumes may share a year
                floors.append(_Limit(span.last, low))
                ceilings.append(_Limit(span.first, high))
            else:  # but two years do not share a volume
                floors.append(_Limit(span.last, high + 1))
                ceilings.append(_Limit(span.first, low - 1))
        floors.sort(key=attrgetter("value"))
        ceilings.sort(key=attrgetter("value"))
        self._floor_values = [floor.value for floor in floors]
        self._ceiling_values = [ceiling.value for ceiling in ceilings]
        # Item i is the highest of the floors before i, and the lowest of the ceilings from i on.
        self._floors = list(accumulate((floor.position for floor in floors), max, initial=0))
        backwards = (ceiling.position for ceiling in reversed(ceilings))
        self._ceilings = list(accumulate(backwards, min, initial=ENDLESS))
        self._ceilings.reverse()

    def _widen(self, value: int, low: int, high: int) -> None:
        """Record that an anchor puts `value` at these positions, as well as any known before."""
        lowest, highest = self.of_anchors.get(value, (low, high))
        self.of_anchors[value] = min(lowest, low), max(highest, high)

    def between_neighbours(self, value: int) -> Range:
        """Return the positions that the lower and the higher anchors leave to a value."""
        low = self._floors[bisect_left(self._floor_values, value)]
        high = self._ceilings[bisect_right(self._ceiling_values, value)]
        return low, high
