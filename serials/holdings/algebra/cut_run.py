"""Cut one run in two at a boundary."""

from serials.errors import InvalidError
from serials.holdings.algebra.boundary import Boundary
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import VOLUME, YEAR, Axis, Run, Unit, single
from serials.holdings.positions import CELL, cell, is_split_year, possible_range
from serials.holdings.ranges import ENDLESS, meets

Halves = tuple[Run | None, Run | None]
"""What lies before a boundary, and what lies from it on."""


def divide_held(part: Part, boundary: Boundary) -> Halves:
    """Divide a run that is held, which unlike a gap or an index must agree with the boundary."""
    run = part.run
    before, after = _cut(run, boundary, part.year_map)
    if axis_for(run, boundary) == VOLUME:
        boundary.check_years(before, after)
    elif before and after:
        if possible_range(before, YEAR)[1] + 1 < possible_range(after, YEAR)[0]:
            boundary.check_interval(part.year_map, part.coverage.statement.gaps)
        boundary.check_cut(run, before, after)
    return _named(before, after, run, boundary) if before and after else (before, after)


def divide(run: Run, boundary: Boundary, pace: Pace) -> Halves:
    """Divide a gap, an index or a supplement."""
    before, after = _cut(run, boundary, VolumeYearMap(run, crowded=pace.is_crowded(run)))
    return _named(before, after, run, boundary) if before and after else (before, after)


def _cut(run: Run, boundary: Boundary, scale: VolumeYearMap) -> Halves:
    axis = axis_for(run, boundary)
    if axis is None:
        return _side_of(run, boundary)
    if axis == VOLUME:
        assert boundary.volumes
        last_before, first_after = boundary.volumes
        (_, last), (first, _) = cell(last_before, axis), cell(first_after, axis)
    else:
        last, first = _year_positions(run, boundary)
    if halves := _undivided(run, axis, last, first):
        return halves
    return scale.clip(axis, (0, last)), scale.clip(axis, (first, ENDLESS))


def axis_for(run: Run, boundary: Boundary) -> Axis | None:
    """Return the axis on which a run can be cut at a boundary, if they share one."""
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
    if high < first:
        return run, None
    return (None, run) if low > last else None


def _named(before: Run, after: Run, run: Run, boundary: Boundary) -> Halves:
    """Complete the two new ends with what the boundary says, where the run itself does not."""
    if run.numbering != VOLUME or not (run.start.year or run.end.year):
        return before, after
    last_volume, volume = _volumes_at(boundary, run)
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


def _volumes_at(boundary: Boundary, run: Run) -> tuple[int | None, int | None]:
    """Return the volumes that a run has on either side of a boundary, as far as they are known."""
    last_volume, volume = boundary.last_volume, boundary.volume if run.open else None
    if boundary.volumes:
        last_volume, volume = boundary.volumes
    if boundary.volume is None and boundary.year is not None:
        volume = None  # the new title may count its volumes anew
    return last_volume, volume


def _filled(unit: Unit, year: int | None, volume: int | None) -> Unit:
    return unit._replace(
        year=unit.year or (None if year is None else single(year)),
        volume=unit.volume or (None if volume is None else single(volume)),
    )


def _in_order(start: Unit, end: Unit) -> bool:
    pairs = (start.year, end.year), (start.volume, end.volume)
    return all(earlier <= later for earlier, later in pairs if earlier and later)
