"""Let a run that gives only years, or only numbers, join the fuller runs that it touches.

A fuller run gives both. The other is called a filler: `1955-1957` fills the break between
`1(1950)-5(1954)` and `9(1958)-12(1961)`, and the three become `1(1950)-12(1961)`.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues), and
is open if it still goes on: `1950-`. An axis is a way to count: by year, by volume, or by issue
number running on across the years. A sequence is a stretch of numbering that does not start again
from 1.
"""

from typing import NamedTuple

from serials.holdings.algebra.run_order import sort_key
from serials.holdings.algebra.sequences import NumberingSequence
from serials.holdings.model import Axis, Run, run_between
from serials.holdings.positions import possible_range
from serials.holdings.ranges import high_of, low_of


class Bridged(NamedTuple):
    """The fuller runs, once extended, and the fillers that extend none of them."""

    runs: list[Run]
    unused_fillers: list[Run]


def bridge(sequence_of: dict[Run, NumberingSequence], fillers: list[Run], axis: Axis) -> Bridged:
    """Extend the fuller runs (the keys of `sequence_of`) by sorted fillers that overlap none."""
    fuller = _FullerRuns(sequence_of, axis)
    unused = []
    for filler in fillers:
        was_taken = fuller.extend_by(filler)
        if not was_taken:
            unused.append(filler)
    return Bridged(list(fuller.sequence_of), unused)


class _FullerRuns:
    """The runs that fillers may extend, looked up by where they start and end on one axis."""

    def __init__(self, sequence_of: dict[Run, NumberingSequence], axis: Axis) -> None:
        self._axis = axis
        runs = sorted(sequence_of, key=sort_key)
        self.sequence_of = {run: sequence_of[run] for run in runs}
        self._starting_at = {low_of(possible_range(run, axis)): run for run in runs}
        self._ending_at = {high_of(possible_range(run, axis)): run for run in runs}

    def extend_by(self, filler: Run) -> bool:
        """Make one run of a filler and its neighbours. Return whether any neighbour took it."""
        low, high = possible_range(filler, self._axis)
        # The fuller runs that end just before the filler, and start just after it.
        left = self._unless_replaced(self._ending_at.get(low - 1))
        right = self._unless_replaced(self._starting_at.get(high + 1))
        if not (left and right and self._numbering_continues(left, right)):
            left, right = _neighbours_that_lose_nothing(left, filler, right)
        neighbours = [run for run in (left, right) if run]
        if not neighbours:
            return False
        sequences = [self.sequence_of.pop(neighbour) for neighbour in neighbours]
        joined = _spanning(left, filler, right)
        # The fillers come in order, so a later one can only touch the end of the joined run.
        self.sequence_of[joined] = sequences[-1]
        self._ending_at[high_of(possible_range(joined, self._axis))] = joined
        return True

    def _unless_replaced(self, run: Run | None) -> Run | None:
        """Return a run that was looked up, or None if it has since been joined into a longer one."""
        return run if run in self.sequence_of else None

    def _numbering_continues(self, left: Run, right: Run) -> bool:
        """Whether the right run has later numbers than the left one, of the same sequence."""
        sequence = self.sequence_of[left]
        axis = sequence.axis
        # A left run that has taken a filler at its start, as `1950-2(1951)` has, is not joined
        # further: `1950-10(1959)` would no longer say that volume 2 is held.
        if sequence != self.sequence_of[right] or left.start.on(axis) is None:
            return False
        return high_of(possible_range(left, axis)) < low_of(possible_range(right, axis))


def _neighbours_that_lose_nothing(
    left: Run | None, filler: Run, right: Run | None
) -> tuple[Run | None, Run | None]:
    """Return the neighbours that can be joined to the filler without losing a volume number.

    `5(1954)` and `1955-1957` make `5(1954)-1957`. But `1(1950)-5(1954)` is not joined to
    `1955-1957`, since `1(1950)-1957` would no longer say that volume 5 is held.
    """
    if left and not (filler.open or left.is_one_unit):  # an open filler loses nothing: `1(1950)-`
        left = None
    if right and not right.is_one_unit:
        right = None
    if left and right and left.numbering == right.numbering:
        right = None  # one run would claim that the numbers count on from one to the other
    return left, right


def _spanning(left: Run | None, filler: Run, right: Run | None) -> Run:
    """Return one run for a filler and the neighbours that it has."""
    start = (left or filler).start
    last = right or filler
    end = last.end
    if last.open and (last is filler or last.start == last.end):
        # An open run names no end (`end == start`), unless the left neighbour's end is the only
        # one to give both number and year.
        # So `1(1950)-5(1954)` and `1955-` make `1(1950)-`, but `1-5(1954)` and `6-` make
        # `1-5(1954)-`.
        start_has_number_and_year = start.year and start.numbering
        end = start if left is None or start_has_number_and_year else left.end
    return run_between(start, end, last.open, (left or last).series)
