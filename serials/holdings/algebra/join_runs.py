"""The union of runs, in a normal form that does not depend on how they were grouped or ordered.

Runs with both numbers and years say the most, so they are joined first. Runs with only years, or
only numbers, keep what those leave uncovered, and fill the breaks between them.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator

from serials.holdings.algebra.sequences import Sequence, sequences, sort_key
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import NUMBER, YEAR, Axis, Run, Unit, run_between
from serials.holdings.positions import (
    cell,
    known_ranges,
    own_axis,
    possible_range,
    stated_values,
    unit_range,
)
from serials.holdings.ranges import ENDLESS, Range, Ranges, difference, union


def join_runs(runs: Iterable[Run], *, as_list: bool = False) -> tuple[Run, ...]:
    """Join the runs that overlap or touch, and sort them.

    `as_list` is for lists of gaps and the like, where nothing between two entries is implied.
    """
    plain = {part for run in runs for part in _plain_parts(run)}
    sequence_of = sequences(plain)
    dated: dict[Sequence, list[Run]] = defaultdict(list)
    undated: dict[Sequence, list[Run]] = defaultdict(list)
    for run, sequence in sequence_of.items():
        (dated if run.start.year else undated)[sequence].append(run)
    dated = {sequence: _join(found, sequence[0]) for sequence, found in dated.items()}
    rest: list[Run] = []
    for sequence, found in undated.items():
        axis, known = sequence[0], dated.get(sequence, [])
        fillers = _outside(_join(found, axis), axis, known_ranges(known, axis))
        if known and not as_list:
            known, fillers = _bridge(dict.fromkeys(known, sequence), fillers, axis)
            dated[sequence] = [run for run in known if run.states(YEAR)]
            fillers += [run for run in known if not run.states(YEAR)]
        rest += fillers
    numbered = {run: sequence for sequence, found in dated.items() for run in found}
    years = _join([run for run in plain if run.numbering is None], YEAR)
    years = _outside(years, YEAR, union(_whole_years(numbered)))
    if as_list:
        return _in_order([*numbered, *years, *rest])
    known, years = _bridge(numbered, years, YEAR)
    return _in_order(_one_open_end([*known, *years]) + rest)


def _plain_parts(run: Run) -> Iterator[Run]:
    """Take apart a run whose ends speak in different terms, such as `1985-57(2004)`."""
    start, end = run.start, run.end
    if all((a is None) == (b is None) for a, b in zip(start[:3], end[:3], strict=True)):
        yield run
        return
    axis = YEAR if run.states(YEAR) else own_axis(run)
    anchors = []
    if start.year and start.numbering:
        anchors.append(run_between(start, start.whole, False, run.series))
    if end.year and end.numbering:
        anchors.append(run_between(end.whole, end, run.open, run.series))
    yield from anchors
    filler = run_between(_only(start, axis), _only(end, axis), run.open, run.series)
    yield from _outside([filler], axis, known_ranges(anchors, axis))


def _only(unit: Unit, axis: Axis) -> Unit:
    year, volume, number = (unit[other] if other == axis else None for other in range(3))
    return Unit(year, volume, number, unit.issue)


def _join(runs: list[Run], axis: Axis) -> list[Run]:
    joined: list[Run] = []
    for run in sorted(runs, key=lambda run: (possible_range(run, axis), sort_key(run))):
        if joined and (both := _joined(joined[-1], run, axis)):
            joined[-1] = both
        else:
            joined.append(run)
    return joined


def _joined(one: Run, other: Run, axis: Axis) -> Run | None:
    """Return one run for two, if they touch on every axis. `one` does not start later."""
    if possible_range(other, axis)[0] > possible_range(one, axis)[1] + 1:
        return None
    is_open = one.open or other.open
    # An open run keeps the last unit that was named for it, as in `1(1950)-9(1958)-`.
    ends = [run.end for run in (one, other) if not is_open or (run.open and run.end != run.start)]
    end = max(ends, key=lambda unit: _end_key(unit, axis), default=one.start)
    both = run_between(one.start, end, is_open, max(one.series, other.series))
    if axis != YEAR and stated_values([both], YEAR) != stated_values([one, other], YEAR):
        return None
    return both


def _end_key(unit: Unit, axis: Axis) -> tuple[object, ...]:
    low, high = unit_range(unit, axis) or (0, 0)
    return high, (unit.year or ())[::-1], low


def _whole_years(runs: Iterable[Run]) -> Iterator[Range]:
    """Yield the years that dated runs hold. Of `n.12(1952)-` the year 1952 is not all there."""
    for run in runs:
        low, high = possible_range(run, YEAR)
        if run.numbering == NUMBER:
            if run.start.number != (1, 1):
                low = possible_range(Run(run.start, run.start), YEAR)[1] + 1
            if not run.open:
                high = possible_range(Run(run.end, run.end), YEAR)[0] - 1
        if low <= high:
            yield low, high


def _outside(runs: list[Run], axis: Axis, taken: Ranges) -> list[Run]:
    if not taken:
        return runs
    return [
        piece
        for run in runs
        for piece in VolumeYearMap(run).pieces(axis, difference([possible_range(run, axis)], taken))
    ]


def _bridge(
    known: dict[Run, Sequence], fillers: list[Run], axis: Axis
) -> tuple[list[Run], list[Run]]:
    """Let runs given on one axis extend the fuller runs that they touch. Return both kinds."""
    known = dict(sorted(known.items(), key=lambda entry: sort_key(entry[0])))
    ending = {possible_range(run, axis)[1] + 1: run for run in known}
    starting = {possible_range(run, axis)[0] - 1: run for run in known}
    left_over = []
    for filler in fillers:
        low, high = possible_range(filler, axis)
        left, right = ending.get(low), starting.get(high)
        left, right = (run if run in known else None for run in (left, right))
        if not (left and right and _follows(left, right, known)):
            left = left if left and (filler.open or _is_one_unit(left)) else None
            right = right if right and _is_one_unit(right) else None
            if left and right and left.numbering == right.numbering:
                right = None
        if not (left or right):
            left_over.append(filler)
            continue
        start, last = (left or filler).start, right or filler
        end = last.end
        if last.open and (last is filler or last.start == last.end):
            end = start if left is None or (start.year and start.numbering) else left.end
        run = run_between(start, end, last.open, (left or last).series)
        sequences_met = [known.pop(part) for part in (left, right) if part]
        known[run] = sequences_met[-1]
        ending[possible_range(run, axis)[1] + 1] = run
    return list(known), left_over


def _follows(left: Run, right: Run, sequence_of: dict[Run, Sequence]) -> bool:
    axis = sequence_of[left][0]
    return (
        sequence_of[left] == sequence_of[right]
        and left.start[axis] is not None
        and possible_range(left, axis)[1] < possible_range(right, axis)[0]
    )


def _is_one_unit(run: Run) -> bool:
    return not run.open and run.start.whole == run.end.whole


def _one_open_end(runs: list[Run]) -> list[Run]:
    """Close each open run where a later numbering takes over, since only the last may be open."""
    still_open = sorted((run for run in runs if run.open), key=sort_key)
    closed = [run for run in runs if not run.open]
    for run, later in zip(still_open, still_open[1:], strict=False):
        assert run.end.year and later.start.year
        last_year = max(later.start.year[0] - 1, run.end.year[1])
        if part := VolumeYearMap(run).clip(YEAR, (0, cell(last_year, YEAR)[1])):
            closed.append(part)
    return closed + still_open[-1:]


def _in_order(runs: list[Run]) -> tuple[Run, ...]:
    """Sort by year, set an undated run among the dated ones by its number, and open runs last."""
    if len(runs) < 2:
        return tuple(runs)
    landmarks = sorted(
        (run.numbering, possible_range(run, run.numbering)[0], possible_range(run, YEAR)[0])
        for run in runs
        if run.start.year and run.numbering is not None and run.start[run.numbering]
    )

    def place(run: Run) -> tuple[object, ...]:
        axis = own_axis(run)
        low = possible_range(run, axis)[0]
        year = possible_range(run, YEAR)[0] if run.start.year else ENDLESS
        if not run.start.year and not run.series:
            index = bisect_right(landmarks, (axis, low, ENDLESS))
            if index and landmarks[index - 1][0] == axis:
                year = landmarks[index - 1][2]
            elif index < len(landmarks) and landmarks[index][0] == axis:
                year = landmarks[index][2] - 1
        return run.open, year, _series_rank(run.series), axis, low, sort_key(run)

    return tuple(sorted(set(runs), key=place))


def _series_rank(label: str) -> int:
    """Put the unlabelled series first, then `n.s.`, then `2. ser.`, `3. ser.`…"""
    number = label.partition(".")[0]
    return 2 * int(number) if number.isdigit() else 3 if label else 0
