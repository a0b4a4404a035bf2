"""The order in which the runs of a statement are written."""

from bisect import bisect_right

from serials.holdings.algebra.sequences import sort_key
from serials.holdings.model import YEAR, Axis, Run
from serials.holdings.positions import own_axis, possible_range
from serials.holdings.ranges import ENDLESS

Landmark = tuple[Axis, int, int]
"""The numbering of a dated run, and the positions of its first number and first year."""


def in_order(runs: list[Run]) -> tuple[Run, ...]:
    """Sort by year, set an undated run among the dated ones by its number, and open runs last."""
    if len(runs) < 2:
        return tuple(runs)
    landmarks = sorted(
        (axis, possible_range(run, axis)[0], possible_range(run, YEAR)[0])
        for run in runs
        if run.start.year and (axis := run.numbering) is not None and run.start.on(axis)
    )

    def place(run: Run) -> tuple[object, ...]:
        axis = own_axis(run)
        low, _ = possible_range(run, axis)
        if run.start.year:
            year, _ = possible_range(run, YEAR)
        else:
            year = ENDLESS if run.series else _year_near(landmarks, axis, low)
        return run.open, year, _series_rank(run.series), axis, low, sort_key(run)

    return tuple(sorted(set(runs), key=place))


def _year_near(landmarks: list[Landmark], axis: Axis, number: int) -> int:
    """Return a year position that puts a number after the dated run before it, or before the next."""
    index = bisect_right(landmarks, (axis, number, ENDLESS))
    if index:
        numbering, _, year = landmarks[index - 1]
        if numbering == axis:
            return year
    if index < len(landmarks):
        numbering, _, year = landmarks[index]
        if numbering == axis:
            return year - 1
    return ENDLESS


def _series_rank(label: str) -> int:
    """Put the unlabelled series first, then `n.s.`, then `2. ser.`, `3. ser.`…"""
    number, _, _ = label.partition(".")
    if number.isdigit():
        return 2 * int(number)
    return 3 if label else 0
