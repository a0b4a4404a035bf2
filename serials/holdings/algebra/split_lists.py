"""When a statement is split in two, give each side its own gaps, indexes and supplements.

The boundary is the year or volume at which the periodical changed its title. An entry that is named
in the same terms is simply cut there. Any other goes with the held runs: when
`1(1950)-20(1969) lac 15` is split at 1961, the later side has volume 15, and so gets the gap.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). An axis is a way to count (by year, by
volume, or by issue number running on across the years), and positions are integers along it, fine
enough to tell single issues apart. A numbering is crowded if some year has several volumes, and
`Pace` knows which ones are.
"""

from collections.abc import Iterable
from functools import cached_property

from serials.errors import InvalidError
from serials.holdings.algebra.boundary import Boundary, Sides
from serials.holdings.algebra.cut_run import cutting_axis, divide
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import YEAR, Axis, Run, Statement
from serials.holdings.positions import cell, dated_axis, known_ranges, possible_range, stated_values
from serials.holdings.ranges import ENDLESS, Ranges, difference, hull, intersection, union


class ListDivider:
    """Divides the lists of a statement, given what each side of the boundary holds."""

    def __init__(self, held: Sides[Statement], boundary: Boundary, pace: Pace) -> None:
        self._held = held
        self._boundary = boundary
        self._pace = pace
        self._known: dict[Axis, Sides[Ranges]] = {}
        self._possible: dict[Axis, Sides[Ranges]] = {}

    def holes(self, holes: Iterable[Run]) -> Sides[tuple[Run, ...]]:
        """Share out gaps or missing units. Refuse one that could be on either side."""
        before: list[Run] = []
        after: list[Run] = []
        # A hole on a side that holds nothing has no run to follow, and goes to the other.
        for_earlier_pieces = before if self._held.before else after
        for_later_pieces = after if self._held.after else before
        for hole in holes:
            pieces = self._pieces(hole)
            for_earlier_pieces.extend(pieces.before)
            for_later_pieces.extend(pieces.after)
        return Sides(tuple(dict.fromkeys(before)), tuple(dict.fromkeys(after)))

    def extras(self, runs: Iterable[Run], *, keep_whole: bool = False) -> Sides[tuple[Run, ...]]:
        """Share out indexes or supplements. One that cannot be placed stays on the earlier side.

        With `keep_whole`, one that covers both sides is not cut, since it may be a single book.
        """
        before: list[Run] = []
        after: list[Run] = []
        for run in runs:
            try:
                pieces = self._pieces(run)
            except InvalidError:
                pieces = Sides([run], [])
            if keep_whole and pieces.before and pieces.after and not run.open:
                pieces = self._uncut(run)
            before += pieces.before
            after += pieces.after
        return Sides(tuple(before), tuple(after))

    def _uncut(self, run: Run) -> Sides[list[Run]]:
        """Name a run on both sides, unless only one of them holds anything."""
        if self._held.before and not self._held.after:
            return Sides([run], [])
        if self._held.after and not self._held.before:
            return Sides([], [run])
        return Sides([run], [run])

    def _pieces(self, run: Run) -> Sides[list[Run]]:
        """Return the pieces of one entry on each side. Raises `InvalidError` if that is unclear."""
        if cutting_axis(run, self._boundary) is not None:  # it is in the boundary's terms
            halves = divide(run, self._boundary, self._pace)
            return Sides(_as_list(halves.before), _as_list(halves.after))
        if not self._held.after:  # that side holds nothing
            return Sides([run], [])
        if not self._held.before:
            return Sides([], [run])
        return self._pieces_by_held_runs(run)

    def _pieces_by_held_runs(self, run: Run) -> Sides[list[Run]]:
        """Share out a run that is not in the boundary's terms, by the held runs that have it."""
        axis = dated_axis(run)  # years if both ends give them, or else its numbers
        positions = [possible_range(run, axis)]
        known = _on_each_side(positions, self._known_ranges(axis))
        is_on_both_sides = intersection(known.before, known.after)
        # Both sides have the number. If the title changed during a year, it is the volume that they
        # share, and both get the gap. Otherwise the numbering starts again, and either may be meant.
        if is_on_both_sides and axis != YEAR and not self._boundary.mid_year:
            raise InvalidError("cannot-divide/gap")
        # What neither side is known to hold goes to the side that may hold it, else the earlier.
        unplaced = difference(positions, union(known.before + known.after))
        possible = _on_each_side(unplaced, self._possible_ranges(axis))
        if intersection(possible.before, possible.after):  # `1950- lac v.5`, split at 1956
            raise InvalidError("cannot-divide/gap")
        later = union(known.after + possible.after)
        earlier = union(known.before + difference(positions, later))
        if axis == YEAR and self._pace.any_crowded:
            shared = intersection(positions, self._years_at_the_cut)
            earlier, later = union(earlier + shared), union(later + shared)
        year_map = VolumeYearMap(run, crowded=self._pace.is_crowded(run))
        return Sides(year_map.pieces(axis, earlier), year_map.pieces(axis, later))

    def _known_ranges(self, axis: Axis) -> Sides[Ranges]:
        if axis not in self._known:
            self._known[axis] = Sides(
                known_ranges(self._held.before.held_runs, axis),
                known_ranges(self._held.after.held_runs, axis),
            )
        return self._known[axis]

    def _possible_ranges(self, axis: Axis) -> Sides[Ranges]:
        if axis not in self._possible:
            self._possible[axis] = Sides(
                union(possible_range(run, axis) for run in self._held.before.held_runs),
                union(possible_range(run, axis) for run in self._held.after.held_runs),
            )
        return self._possible[axis]

    @cached_property
    def _years_at_the_cut(self) -> Ranges:
        """The years nearest to a cut by volume that both sides may have volumes of.

        Cut before volume 11, `10(1953)-15(1954)` may have some of 1953 on either side.
        """
        nearest = []
        if earlier := stated_values(self._held.before.held_runs, YEAR):
            _, last_year = hull(earlier)
            nearest.append(last_year)
        if later := stated_values(self._held.after.held_runs, YEAR):
            first_year, _ = hull(later)
            nearest.append(first_year)
        years = union(cell(year, YEAR) for year in nearest if year != ENDLESS)
        possible = self._possible_ranges(YEAR)
        return intersection(intersection(years, possible.before), possible.after)


def _on_each_side(positions: Ranges, sides: Sides[Ranges]) -> Sides[Ranges]:
    return Sides(intersection(positions, sides.before), intersection(positions, sides.after))


def _as_list(run: Run | None) -> list[Run]:
    return [run] if run else []
