"""Let runs given on one axis extend the fuller runs that they touch.

`1955-1957` is a filler that makes one run of `1(1950)-5(1954)` and `9(1958)-12(1961)`.
"""

from serials.holdings.algebra.sequences import Sequence, sort_key
from serials.holdings.model import Axis, Run, run_between
from serials.holdings.positions import possible_range


def bridge(
    sequence_of: dict[Run, Sequence], fillers: list[Run], axis: Axis
) -> tuple[list[Run], list[Run]]:
    """Return the fuller runs, extended, and the fillers that extend none."""
    known = {run: sequence_of[run] for run in sorted(sequence_of, key=sort_key)}
    ending = {possible_range(run, axis)[1] + 1: run for run in known}
    starting = {possible_range(run, axis)[0] - 1: run for run in known}
    left_over = []
    for filler in fillers:
        low, high = possible_range(filler, axis)
        left, right = (
            run if run in known else None for run in (ending.get(low), starting.get(high))
        )
        if not (left and right and _follows(left, right, known)):
            left, right = _absorbed(left, filler, right)
        neighbours = [run for run in (left, right) if run]
        if not neighbours:
            left_over.append(filler)
            continue
        run = _spanning(left, filler, right)
        sequences = [known.pop(neighbour) for neighbour in neighbours]
        known[run] = sequences[-1]
        ending[possible_range(run, axis)[1] + 1] = run
    return list(known), left_over


def _follows(left: Run, right: Run, sequence_of: dict[Run, Sequence]) -> bool:
    axis, _ = sequence_of[left]
    return (
        sequence_of[left] == sequence_of[right]
        and left.start.on(axis) is not None
        and possible_range(left, axis)[1] < possible_range(right, axis)[0]
    )


def _absorbed(left: Run | None, filler: Run, right: Run | None) -> tuple[Run | None, Run | None]:
    """Return the neighbours that lose nothing by becoming an end of the filler: `5(1954)-1957`."""
    if left and not (filler.open or left.is_one_unit):
        left = None
    if right and not right.is_one_unit:
        right = None
    if left and right and left.numbering == right.numbering:
        right = None
    return left, right


def _spanning(left: Run | None, filler: Run, right: Run | None) -> Run:
    start, last = (left or filler).start, right or filler
    end = last.end
    if last.open and (last is filler or last.start == last.end):
        end = start if left is None or (start.year and start.numbering) else left.end
    return run_between(start, end, last.open, (left or last).series)
