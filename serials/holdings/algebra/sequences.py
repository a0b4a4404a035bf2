"""Tell which runs belong to the same numbering, since a serial may start again from 1.

`1(1912)-4(1915);1(1930)-` has two sequences, and so two volumes numbered 2. Numbers can be compared
only within a sequence. Dated runs are of one sequence as long as numbers and years rise together.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues). An
axis is a way to count: by year, by volume, or by issue number running on across the years. A series
label is a name for a numbering, such as `n.s.` ("new series"). A hole is a unit named as incomplete
(`lac`) or missing.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import Final, NamedTuple

from serials.holdings.algebra.run_order import sort_key
from serials.holdings.model import YEAR, Axis, Run, Span, Unit
from serials.holdings.positions import known_ranges, own_axis, possible_range
from serials.holdings.ranges import Ranges, meets, overlaps

_MAX_SEQUENCES_TRIED: Final = 8
"""A run is tried only against the latest sequences, or a thousand restarts would be quadratic."""


class NumberingSequence(NamedTuple):
    """Identifies one stretch of numbering, among the runs that were sorted together."""

    axis: Axis
    key: int | str
    """The sequence's place in time, from 0. For one that no run dates, its series label."""


class _DatedRun(NamedTuple):
    """A numbered run, and the one or two of its ends that have both number and year."""

    run: Run
    axis: Axis
    anchors: list[Unit]


class _Frontier(NamedTuple):
    """All that is remembered of a sequence while runs are added to it in order of time."""

    latest_start: Unit
    """The first dated end of the run that was added last."""
    farthest_end: Unit
    """The dated end with the highest number so far."""


def sequences_of(runs: Iterable[Run]) -> dict[Run, NumberingSequence]:
    """Return the sequence of each numbered run. Runs that give only years are left out.

    A run without years goes with the dated runs that have its series label, if those are all of
    one sequence.
    """
    dated: list[_DatedRun] = []
    undated: dict[Run, Axis] = {}
    for run in set(runs):
        axis = run.numbering  # volumes or issue numbers, or None for a run of years
        if axis is None:
            continue
        if anchors := [unit for unit in (run.start, run.end) if unit.year and unit.on(axis)]:
            dated.append(_DatedRun(run, axis, anchors))
        else:
            undated[run] = axis

    sequence_of: dict[Run, NumberingSequence] = {}
    frontiers: dict[Axis, list[_Frontier]] = defaultdict(list)
    with_label: dict[tuple[Axis, str], set[NumberingSequence]] = defaultdict(set)
    for dated_run in sorted(dated, key=_chronological_key):
        run, axis = dated_run.run, dated_run.axis
        sequence = NumberingSequence(axis, _add_to_a_sequence(dated_run, frontiers[axis]))
        sequence_of[run] = sequence
        with_label[axis, run.series].add(sequence)
    for run, axis in undated.items():
        candidates = with_label[axis, run.series]
        if len(candidates) == 1:
            (sequence_of[run],) = candidates
        else:
            sequence_of[run] = NumberingSequence(axis, run.series)
    return sequence_of


def recurring(runs: Collection[Run]) -> Callable[[Run], bool]:
    """Return a test of whether a hole names, without year or series, numbers that come twice.

    Among the runs `1(1912)-4(1915);1(1930)-`, it is true of `lac 2` and false of `lac 2(1913)`.
    """
    runs_in: dict[NumberingSequence, list[Run]] = defaultdict(list)
    if len(runs) > 1:
        for run, sequence in sequences_of(runs).items():
            runs_in[sequence].append(run)
    numbers: dict[Axis, Ranges] = defaultdict(list)
    for sequence, members in runs_in.items():
        numbers[sequence.axis] += known_ranges(members, sequence.axis)
    repeated = {axis: overlaps(ranges) for axis, ranges in numbers.items()}

    def is_ambiguous(hole: Run) -> bool:
        if hole.series or hole.states(YEAR):
            return False
        axis = own_axis(hole)
        return meets(repeated.get(axis, []), possible_range(hole, axis))

    return is_ambiguous


def _chronological_key(dated: _DatedRun) -> tuple[object, ...]:
    first = dated.anchors[0]
    return first.year, first.on(dated.axis), sort_key(dated.run)


def _add_to_a_sequence(dated: _DatedRun, frontiers: list[_Frontier]) -> int:
    """Add a run to the latest sequence that agrees with it, or start another. Return its index."""
    axis = dated.axis
    first, last = dated.anchors[0], dated.anchors[-1]
    earliest_tried = max(0, len(frontiers) - _MAX_SEQUENCES_TRIED)
    for place in reversed(range(earliest_tried, len(frontiers))):
        frontier = frontiers[place]
        if all(_fits(frontier, anchor, axis) for anchor in dated.anchors):
            farthest = max(frontier.farthest_end, last, key=lambda unit: _number_on(unit, axis))
            frontiers[place] = _Frontier(first, farthest)
            return place
    frontiers.append(_Frontier(first, last))
    return len(frontiers) - 1


def _number_on(anchor: Unit, axis: Axis) -> Span:
    """Return the volume or issue number of a unit that is known to have one on the axis."""
    number = anchor.on(axis)
    assert number
    return number


def _fits(frontier: _Frontier, anchor: Unit, axis: Axis) -> bool:
    """Whether a dated unit agrees with both of the units remembered of a sequence."""
    if not _agree(frontier.latest_start, anchor, axis):
        return False
    return _agree(frontier.farthest_end, anchor, axis)


def _agree(one: Unit, other: Unit, axis: Axis) -> bool:
    """Whether two dated units can be of one numbering: `3(1952)` and `1(1960)` cannot."""
    number, other_number = _number_on(one, axis), _number_on(other, axis)
    year, other_year = one.year, other.year
    assert year and other_year
    if number.last < other_number.first:  # the lower number must not be of a later year
        return year.first <= other_year.last
    if other_number.last < number.first:
        return other_year.first <= year.last
    # The two have the same number, so they must have the same year.
    slack = 1 if one.issue or other.issue else 0  # the issues of a volume may run into next year
    return year.first <= other_year.last + slack and other_year.first <= year.last + slack
