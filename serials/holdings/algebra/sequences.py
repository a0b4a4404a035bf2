"""Tell which runs belong to the same numbering, since a serial may start again from 1."""

from collections.abc import Callable, Collection, Iterable
from typing import Final

from serials.holdings.model import YEAR, Axis, Run, Unit
from serials.holdings.positions import known_ranges, own_axis, possible_range
from serials.holdings.ranges import Ranges, meets, overlaps

Sequence = tuple[Axis, int | str]
"""A numbering axis, and either the place of a dated sequence on it or a series label."""

_CANDIDATES: Final = 8


def sequences(runs: Iterable[Run]) -> dict[Run, Sequence]:
    """Assign each numbered run to a sequence, within which numbers and years rise together."""
    found: dict[Run, Sequence] = {}
    frontiers: dict[Axis, list[tuple[Unit, Unit]]] = {}
    labels: dict[tuple[Axis, str], set[int]] = {}
    dated, undated = [], []
    for run in set(runs):
        if (axis := run.numbering) is not None:
            anchors = [unit for unit in (run.start, run.end) if unit.year and unit.on(axis)]
            if anchors:
                dated.append(
                    (anchors[0].year, anchors[0].on(axis), sort_key(run), run, axis, anchors)
                )
            else:
                undated.append((run, axis))
    for *_, run, axis, anchors in sorted(dated, key=lambda entry: entry[:3]):
        place = _place(frontiers.setdefault(axis, []), anchors, axis)
        found[run] = axis, place
        labels.setdefault((axis, run.series), set()).add(place)
    for run, axis in undated:
        places = labels.get((axis, run.series), set())
        found[run] = axis, next(iter(places)) if len(places) == 1 else run.series
    return found


def recurring(runs: Collection[Run]) -> Callable[[Run], bool]:
    """Return a test of whether a gap names, without year or series, numbers that come twice."""
    groups: dict[Sequence, list[Run]] = {}
    if len(runs) > 1:
        for run, sequence in sequences(runs).items():
            groups.setdefault(sequence, []).append(run)
    numbers: dict[Axis, Ranges] = {}
    for (axis, _), members in groups.items():
        numbers.setdefault(axis, []).extend(known_ranges(members, axis))
    twice = {axis: overlaps(ranges) for axis, ranges in numbers.items()}

    def recurs(item: Run) -> bool:
        axis = own_axis(item)
        return not (item.series or item.states(YEAR)) and meets(
            twice.get(axis, []), possible_range(item, axis)
        )

    return recurs


def sort_key(run: Run) -> tuple[object, ...]:
    """Order runs of any shape, so that no result depends on the order of its input."""
    return (*[span or () for span in run.start + run.end], run.open, run.series)


def _place(frontiers: list[tuple[Unit, Unit]], anchors: list[Unit], axis: Axis) -> int:
    """Fit anchors into the latest sequence that agrees with them, or start another.

    A sequence is remembered by its latest start and by its farthest end.
    """
    for place in range(len(frontiers) - 1, max(-1, len(frontiers) - 1 - _CANDIDATES), -1):
        if all(_agree(known, new, axis) for known in frontiers[place] for new in anchors):
            farthest = max(frontiers[place][1], anchors[-1], key=lambda unit: unit.on(axis) or ())
            frontiers[place] = anchors[0], farthest
            return place
    frontiers.append((anchors[0], anchors[-1]))
    return len(frontiers) - 1


def _agree(one: Unit, other: Unit, axis: Axis) -> bool:
    """Whether two dated units can be of one numbering: `3(1952)` and `1(1960)` cannot."""
    number, other_number, year, other_year = one.on(axis), other.on(axis), one.year, other.year
    assert number and other_number and year and other_year
    if number.last < other_number.first:
        return year.first <= other_year.last
    if other_number.last < number.first:
        return other_year.first <= year.last
    slack = 1 if one.issue or other.issue else 0  # the issues of a volume may run into next year
    return year.first <= other_year.last + slack and other_year.first <= year.last + slack
