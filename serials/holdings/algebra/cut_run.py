"""Cut one run in two at a boundary. `split.py` does this to every run of a statement.

Cut before 1961, `1(1950)-` becomes `1(1950)-1960` and `1961-`. If the boundary also says that 1961
starts with volume 12, the new ends are named in full: `1(1950)-11(1960)` and `12(1961)-`.

A statement is a library's list of what it has of a periodical. The boundary is where a periodical
changed its title. `4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years,
volumes or issues), and is open if it still goes on: `1950-`. A `Part` is one run with what is known
of it. An axis is a way to count (by year, by volume, or by issue number running on across the
years), and positions are integers along it, fine enough to tell single issues apart. A split year,
`1958/59`, is the second half of one year and the first half of the next.
"""

from serials.errors import InvalidError
from serials.holdings.algebra.boundary import Boundary, Cut, Sides
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import VOLUME, YEAR, Axis, Run, Unit, single
from serials.holdings.positions import CELL, cell, is_split_year, possible_range
from serials.holdings.ranges import ENDLESS, high_of, low_of, overlap

Halves = Sides[Run | None]
"""The pieces of a run on the two sides. A run that does not cross the boundary has only one."""


def divide_held(part: Part, boundary: Boundary) -> Halves:
    """Divide a run that the library holds. Raises `InvalidError` if it contradicts the boundary."""
    run = part.run
    halves = _cut(part.year_map, boundary)
    before, after = halves.before, halves.after
    if cutting_axis(run, boundary) == VOLUME:
        boundary.check_years(halves)
    elif before and after:
        _, stops = possible_range(before, YEAR)
        resumes, _ = possible_range(after, YEAR)
        if stops + 1 < resumes:  # the years between the two titles were cut out
            boundary.check_interval(part.year_map, part.coverage.statement.gaps)
        boundary.check_cut(run, before, after)
    return _with_new_ends_named(halves, run, boundary)


def divide(run: Run, boundary: Boundary, pace: Pace) -> Halves:
    """Divide a run that lists incomplete units, indexes or supplements, with no such checks."""
    halves = _cut(VolumeYearMap(run, crowded=pace.is_crowded(run)), boundary)
    return _with_new_ends_named(halves, run, boundary)


def cutting_axis(run: Run, boundary: Boundary) -> Axis | None:
    """Return the axis on which a run can be cut at a boundary, if they share one."""
    # The numbering must run on across the boundary, and the run give a volume at both ends.
    can_cut_by_volume = boundary.volumes is not None and run.states(VOLUME)
    if boundary.year is None or not run.states(YEAR):
        return VOLUME if can_cut_by_volume else None
    # Only the volumes can tell where in its year the change fell.
    has_year_of_change = overlap(possible_range(run, YEAR), cell(boundary.year, YEAR))
    if can_cut_by_volume and boundary.mid_year and has_year_of_change:
        return VOLUME
    return YEAR


def _cut(year_map: VolumeYearMap, boundary: Boundary) -> Halves:
    run = year_map.run
    axis = cutting_axis(run, boundary)
    if axis is None:
        return _placed_by_one_end(run, boundary)
    cut = _volume_positions(boundary) if axis == VOLUME else _year_positions(run, boundary)
    if halves := _on_one_side(run, axis, cut):
        return halves
    return Sides(
        before=year_map.clip(axis, (0, cut.last_before)),
        after=year_map.clip(axis, (cut.first_after, ENDLESS)),
    )


def _volume_positions(boundary: Boundary) -> Cut:
    """Return the last position before the boundary and the first after it, among volumes."""
    volumes = boundary.volumes
    assert volumes
    return Cut(
        high_of(cell(volumes.last_before, VOLUME)), low_of(cell(volumes.first_after, VOLUME))
    )


def _year_positions(run: Run, boundary: Boundary) -> Cut:
    """Return the last position before the boundary and the first after it, among years."""
    assert boundary.year is not None
    new_year, _ = cell(boundary.year, YEAR)
    if is_split_year(run.start.year) and is_split_year(run.end.year):
        # A cell is half a year. Cut at 1961, 1960/61 goes before and 1961/62 goes after.
        mid_year = new_year + CELL
        return Cut(mid_year - 1, mid_year)
    if boundary.last_year is None:  # the old title goes on until the new one starts
        return Cut(new_year - 1, new_year)
    _, old_title_ends = cell(boundary.last_year, YEAR)
    if low_of(possible_range(run, YEAR)) <= old_title_ends:
        # With the old title ending in 1955 and the new one starting in 1961, `1950-1970` gives
        # `1950-1955` and `1961-1970`. If both are 1961, both pieces have that year.
        return Cut(old_title_ends, new_year)
    # The run starts after the old title ended. Any years before the new one go to the old title.
    return Cut(max(old_title_ends, new_year - 1), new_year)


def _placed_by_one_end(run: Run, boundary: Boundary) -> Halves:
    """Place a whole run by the one end that has a year: `11(1982)-33` is all after 1961."""
    if boundary.year is not None:
        halves = _on_one_side(run, YEAR, _year_positions(run, boundary))
        if halves:
            return halves
    raise InvalidError("cannot-divide")


def _on_one_side(run: Run, axis: Axis, cut: Cut) -> Halves | None:
    """Return a run on its side of a cut, or None if it may lie across it."""
    low, high = possible_range(run, axis)
    if high < cut.first_after:
        return Sides(before=run, after=None)
    if low > cut.last_before:
        return Sides(before=None, after=run)
    return None


def _with_new_ends_named(halves: Halves, run: Run, boundary: Boundary) -> Halves:
    """Complete the two new ends of a dated run of volumes with what the boundary says."""
    is_dated = run.start.year or run.end.year
    if not (halves.before and halves.after and is_dated) or run.numbering != VOLUME:
        return halves
    return Sides(
        before=_with_end_named(halves.before, boundary),
        after=_with_start_named(halves.after, boundary.year, _first_volume_after(boundary, run)),
    )


def _with_end_named(before: Run, boundary: Boundary) -> Run:
    """Name the earlier piece's end in full: `1(1950)-1960` becomes `1(1950)-11(1960)`."""
    last_year = boundary.last_year or None
    if last_year is None and boundary.year:
        last_year = boundary.year - 1
    end = _with_year_and_volume(before.end, last_year, boundary.last_volume)
    if _are_in_order(before.start, end):  # not `6(1952)-5(1954)`, if the boundary says volume 5
        return before._replace(end=end)
    return before


def _with_start_named(after: Run, year: int | None, volume: int | None) -> Run:
    """Name the later piece's start in full: `1961-` becomes `12(1961)-`."""
    start = _with_year_and_volume(after.start, year, volume)
    if after.open and after.start == after.end:  # an open run with no end named repeats its start
        return after._replace(start=start, end=start)
    if _are_in_order(start, after.end):
        return after._replace(start=start)
    return after


def _first_volume_after(boundary: Boundary, run: Run) -> int | None:
    """Return the volume that a run has just after a boundary, if that is known."""
    if boundary.volume is None and boundary.year is not None:
        return None  # the new title may count its volumes anew
    if boundary.volumes:  # the numbering runs on across the boundary
        return boundary.volumes.first_after
    if run.open:
        return boundary.volume  # it names no later volume that a new numbering could contradict
    return None


def _with_year_and_volume(unit: Unit, year: int | None, volume: int | None) -> Unit:
    """Give a unit a year and a volume, where it has none."""
    if unit.year is None and year is not None:
        unit = unit._replace(year=single(year))
    if unit.volume is None and volume is not None:
        unit = unit._replace(volume=single(volume))
    return unit


def _are_in_order(start: Unit, end: Unit) -> bool:
    if start.year and end.year and start.year > end.year:
        return False
    return not (start.volume and end.volume and start.volume > end.volume)
