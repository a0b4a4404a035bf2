"""Bound the years of a volume, or the volumes of a year, by the dated ends of the runs around it."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection
from itertools import accumulate
from typing import Final

from serials.holdings.algebra.pace import anchors_of
from serials.holdings.algebra.sequences import sequences
from serials.holdings.model import YEAR, Axis, Run, Unit
from serials.holdings.positions import own_axis, possible_range, whole
from serials.holdings.ranges import ENDLESS, Range, RangeIndex, overlap

EVERYWHERE: Final = (0, ENDLESS)


class Windows:
    """In `1(1950)-5(1954);9(1958)-`, volume 7 is of some year from 1954 to 1958.

    Nothing is known where the numbering starts again.
    """

    def __init__(self, runs: Collection[Run]) -> None:
        self._runs = runs
        self._bounds: dict[tuple[Axis, Axis], _Bounds] = {}
        self._silent: dict[Axis, dict[Axis, RangeIndex[Range]]] = {}
        self._numberings: Counter[Axis] | None = None

    def around(self, axis: Axis, value: int, other: Axis) -> Range:
        """Return the positions on another axis that the anchors on either side leave to a value."""
        return self._bounds_for(axis, other).around(value)

    def place(self, axis: Axis, value: int, other: Axis) -> Range:
        """Like `around`, but a value that is itself an anchor lies where the anchor says."""
        bounds = self._bounds_for(axis, other)
        low, high = bounds.named.get(value) or bounds.around(value)
        return (low, high) if low <= high else EVERYWHERE

    def could_hold(self, axis: Axis, target: Range, value: int) -> bool:
        """Whether a run that is silent on an axis could hold a value, whose positions are `target`."""
        for other, index in self._silent_on(axis).items():
            reaches = index.overlapping(self.around(axis, value, other))
            if any(overlap(reach, target) for reach in reaches):
                return True
        return False

    def _silent_on(self, axis: Axis) -> dict[Axis, RangeIndex[Range]]:
        if axis not in self._silent:
            entries: dict[Axis, list[tuple[Range, Range]]] = {}
            for run in self._runs:
                if not run.states(axis):
                    other = own_axis(run) if axis == YEAR else YEAR
                    entry = possible_range(run, other), possible_range(run, axis)
                    entries.setdefault(other, []).append(entry)
            self._silent[axis] = {other: RangeIndex(found) for other, found in entries.items()}
        return self._silent[axis]

    def _bounds_for(self, axis: Axis, other: Axis) -> "_Bounds":
        if (axis, other) not in self._bounds:
            anchors = anchors_of(self._runs)
            if anchors and self._restarts(other if axis == YEAR else axis):
                anchors = []
            self._bounds[axis, other] = _Bounds(anchors, axis, other)
        return self._bounds[axis, other]

    def _restarts(self, numbering: Axis) -> bool:
        if self._numberings is None:
            self._numberings = Counter(axis for axis, _ in set(sequences(self._runs).values()))
        return self._numberings[numbering] > 1


class _Bounds:
    """The anchors in the order of one axis, with the bounds that they set on another."""

    def __init__(self, anchors: list[Unit], axis: Axis, other: Axis) -> None:
        self.named: dict[int, Range] = {}
        floors, ceilings = [], []
        for anchor in anchors:
            known, span = anchor.on(axis), anchor.on(other)
            if not (known and span):
                continue
            low, high = whole(span, other)
            # Two volumes may share a year, but two years do not share a volume.
            floors.append((known.last, low if other == YEAR else high + 1))
            ceilings.append((known.first, high if other == YEAR else low - 1))
            for value in known:
                lowest, highest = self.named.get(value, (low, high))
                self.named[value] = min(lowest, low), max(highest, high)
        floors.sort()
        ceilings.sort()
        self._lasts = [value for value, _ in floors]
        self._firsts = [value for value, _ in ceilings]
        self._floors = list(accumulate((low for _, low in floors), max, initial=0))
        from_the_end = accumulate((high for _, high in reversed(ceilings)), min, initial=ENDLESS)
        self._ceilings = list(from_the_end)[::-1]

    def around(self, value: int) -> Range:
        return (
            self._floors[bisect_left(self._lasts, value)],
            self._ceilings[bisect_right(self._firsts, value)],
        )
