"""Divide a statement at a year or a volume, as when a title changes."""

from collections.abc import Iterable, Sequence
from datetime import date

from serials.errors import InvalidError
from serials.holdings.algebra.boundary import Boundary
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.volume_year_map import VolumeYearMap, anchors_of
from serials.holdings.model import (
    FIRST_YEAR,
    VOLUME,
    YEAR,
    Axis,
    Run,
    Statement,
    Unit,
    single,
)
from serials.holdings.positions import (
    CELL,
    cell,
    is_split_year,
    known_ranges,
    own_axis,
    possible_range,
)
from serials.holdings.ranges import ENDLESS, Ranges, difference, intersection, meets, union

Halves = tuple[Run | None, Run | None]


def split(
    statement: Statement,
    *,
    year: int | None = None,
    volume: int | None = None,
    last_year: int | None = None,
    last_volume: int | None = None,
    runs_on: bool = True,
    as_of: date,
) -> tuple[Statement, Statement]:
    """Return what lies before a boundary, and what lies from it on.

    `year` and `volume` are the first after the boundary. `last_year` and `last_volume` are the
    last before it: give them when a year or volume belongs to both parts, or when the numbering
    starts again. Without `last_volume` it is taken to be the one before `volume`, unless `runs_on`
    is false. Raises `InvalidError` if some unit cannot be put on its side with certainty.
    """
    if year is None and last_year is not None:
        year = last_year + 1
    if year is not None and not FIRST_YEAR <= year <= as_of.year + 2:
        raise InvalidError(
            "invalid-year",
            field="year",
            value=year,
            first_year=FIRST_YEAR,
            last_year=as_of.year + 1,
        )
    if last_volume is None and volume and runs_on:
        last_volume = volume - 1
    boundary = Boundary(year, volume, last_year, last_volume or None)
    if year is None and boundary.volumes is None:
        if volume is None:
            raise InvalidError("no-boundary")
        if last_volume or not runs_on:
            raise InvalidError("cannot-divide")
        return Statement(), statement
    runs = [_divide_held(run, boundary, statement) for run in statement.runs]
    _check_order(statement.runs, runs, boundary)
    copies = [
        (copy, _divide_held(copy.run, boundary, statement)) for copy in statement.reproductions
    ]
    before, after = (
        Statement(
            runs=tuple(run for halves in runs if (run := halves[side])),
            reproductions=tuple(
                copy._replace(run=run) for copy, halves in copies if (run := halves[side])
            ),
        )
        for side in (0, 1)
    )
    if statement.wall:
        if year is None or year > as_of.year - statement.wall + 1:
            raise InvalidError("cannot-divide/wall")
        after = after._replace(wall=statement.wall)
    lists = _Lists(before, after, boundary)
    gaps, missing = lists.holes(statement.gaps), lists.holes(statement.missing)
    boundary.check_later((*after.held_runs, *gaps[1], *missing[1]))
    supplements = lists.extras(statement.supplements)
    indexes = lists.extras(statement.indexes, whole=True)
    parts = []
    for side, part in enumerate((before, after)):
        filled = part._replace(supplements=supplements[side], indexes=indexes[side])
        if part:
            filled = filled._replace(
                gaps=gaps[side], missing=missing[side], throughout=statement.throughout
            )
        ceased = statement.ceased and (side == 1 or not after)
        parts.append(
            normalise(filled._replace(ceased=ceased, notes=statement.notes)) if filled else filled
        )
    return parts[0], parts[1]


def _divide_held(run: Run, boundary: Boundary, statement: Statement) -> Halves:
    """Divide a run that is held, which unlike a gap or an index must agree with the boundary."""
    axis = _axis_for(run, boundary)
    hints = anchors_of((*statement.gaps, *statement.missing)) if axis is not None else []
    before, after = _cut(run, boundary, hints)
    if axis == VOLUME:
        boundary.check_years(before, after)
    elif before and after:
        if possible_range(before, YEAR)[1] + 1 < possible_range(after, YEAR)[0]:
            boundary.check_interval(VolumeYearMap(run, hints), statement.gaps)
        boundary.check_cut(run, before, after)
    return _named(before, after, run, boundary) if before and after else (before, after)


def _check_order(runs: Sequence[Run], halves: Sequence[Halves], boundary: Boundary) -> None:
    """Refuse low volumes that come after the boundary has been passed: they are a later series."""
    passed = False
    for run, (before, after) in zip(runs, halves, strict=True):
        by_volume_alone = boundary.year is None or not run.states(YEAR)
        if passed and before and by_volume_alone and _axis_for(run, boundary) == VOLUME:
            raise InvalidError("cannot-divide/numbering")
        passed = passed or after is not None


def _divide(run: Run, boundary: Boundary) -> Halves:
    before, after = _cut(run, boundary)
    return _named(before, after, run, boundary) if before and after else (before, after)


def _cut(run: Run, boundary: Boundary, hints: Iterable[Unit] = ()) -> Halves:
    axis = _axis_for(run, boundary)
    if axis is None:
        return _side_of(run, boundary)
    if axis == VOLUME:
        assert boundary.volumes
        last, first = cell(boundary.volumes[0], axis)[1], cell(boundary.volumes[1], axis)[0]
    else:
        last, first = _year_positions(run, boundary)
    if halves := _undivided(run, axis, last, first):
        return halves
    scale = VolumeYearMap(run, hints)
    return scale.clip(axis, (0, last)), scale.clip(axis, (first, ENDLESS))


def _axis_for(run: Run, boundary: Boundary) -> Axis | None:
    by_volume = boundary.volumes is not None and run.states(VOLUME)
    if boundary.year is None or not run.states(YEAR):
        return VOLUME if by_volume else None
    # Only the volumes can tell where in its year the change fell.
    shares_year = meets([possible_range(run, YEAR)], cell(boundary.year, YEAR))
    return VOLUME if by_volume and boundary.mid_year and shares_year else YEAR


def _year_positions(run: Run, boundary: Boundary) -> tuple[int, int]:
    assert boundary.year is not None
    first = cell(boundary.year, YEAR)[0]
    if is_split_year(run.start.year) and is_split_year(run.end.year):
        return first + CELL - 1, first + CELL  # 1960/61 is before 1961, and 1961/62 from it on
    last = first - 1 if boundary.last_year is None else cell(boundary.last_year, YEAR)[1]
    # Years between the two titles stay with the first, unless the run only passes over them.
    return (last if possible_range(run, YEAR)[0] <= last else max(last, first - 1)), first


def _side_of(run: Run, boundary: Boundary) -> Halves:
    """Place a whole run by the one end that speaks in the boundary's terms."""
    if boundary.year is not None and (
        halves := _undivided(run, YEAR, *_year_positions(run, boundary))
    ):
        return halves
    raise InvalidError("cannot-divide")


def _undivided(run: Run, axis: Axis, last: int, first: int) -> Halves | None:
    """Return a run on its side of the boundary, or None if it may lie across it."""
    low, high = possible_range(run, axis)
    return (run, None) if high < first else (None, run) if low > last else None


def _named(before: Run, after: Run, run: Run, boundary: Boundary) -> Halves:
    """Complete the two new ends with what the boundary says, where the run itself does not."""
    if run.numbering != VOLUME or not (run.start.year or run.end.year):
        return before, after
    last_volume, volume = boundary.volumes or (
        boundary.last_volume,
        boundary.volume if run.open else None,
    )
    if boundary.volume is None and boundary.year is not None:
        volume = None  # the new title may count its volumes anew
    last_year = boundary.last_year or (boundary.year - 1 if boundary.year else None)
    end, start = (
        _filled(before.end, last_year, last_volume),
        _filled(after.start, boundary.year, volume),
    )
    if _in_order(before.start, end):
        before = before._replace(end=end)
    if after.start == after.end and after.open:
        after = after._replace(start=start, end=start)
    elif _in_order(start, after.end):
        after = after._replace(start=start)
    return before, after


def _filled(unit: Unit, year: int | None, volume: int | None) -> Unit:
    return unit._replace(
        year=unit.year or (None if year is None else single(year)),
        volume=unit.volume or (None if volume is None else single(volume)),
    )


def _in_order(start: Unit, end: Unit) -> bool:
    return all(a <= b for a, b in zip(start[:2], end[:2], strict=True) if a and b)


class _Lists:
    """Sends the entries of a list after the runs that they refer to."""

    def __init__(self, before: Statement, after: Statement, boundary: Boundary) -> None:
        self._parts = before, after
        self._boundary = boundary

    def holes(self, items: Iterable[Run]) -> list[tuple[Run, ...]]:
        sides: list[list[Run]] = [[], []]
        for item in items:
            for side, pieces in enumerate(self._share(item)):
                # A gap outside every run has nothing to follow, and stays where there are runs.
                sides[side if self._parts[side] else 1 - side] += pieces
        return [tuple(dict.fromkeys(side)) for side in sides]

    def extras(self, items: Iterable[Run], *, whole: bool = False) -> list[tuple[Run, ...]]:
        """Share out indexes or supplements. One that cannot be placed stays with the first part.

        With `whole`, one that covers both sides is not cut, since it may be a single book.
        """
        sides: list[list[Run]] = [[], []]
        for item in items:
            try:
                shares = self._share(item)
            except InvalidError:
                shares = [[item], []]
            if whole and all(shares) and not item.open:
                shares = [[item] if part or not any(self._parts) else [] for part in self._parts]
            for side, pieces in enumerate(shares):
                sides[side] += pieces
        return [tuple(side) for side in sides]

    def _share(self, item: Run) -> list[list[Run]]:
        if _axis_for(item, self._boundary) is not None:
            return [[half] if half else [] for half in _divide(item, self._boundary)]
        if not all(self._parts):
            return [[], [item]] if self._parts[1] else [[item], []]
        axis = YEAR if item.states(YEAR) else own_axis(item)
        span = [possible_range(item, axis)]
        known = [intersection(span, known_ranges(part.held_runs, axis)) for part in self._parts]
        rest = difference(span, union([*known[0], *known[1]]))
        possible: list[Ranges] = [
            intersection(rest, union(possible_range(run, axis) for run in part.held_runs))
            for part in self._parts
        ]
        twice = intersection(*known) and axis != YEAR and not self._boundary.mid_year
        if twice or intersection(*possible):
            raise InvalidError("cannot-divide/gap")
        later = union([*known[1], *possible[1]])
        earlier = union([*known[0], *difference(span, later)])
        return [VolumeYearMap(item).pieces(axis, ranges) for ranges in (earlier, later)]
