"""A statement as a list of parts, with what they need to know of one another."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Final

from serials.holdings.algebra.holes import Holes
from serials.holdings.algebra.pace import Pace, anchors_of, number_of, year_of
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.sequences import recurring
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.algebra.year_edges import broken_years, shared_years, unpublished
from serials.holdings.model import NUMBER, YEAR, Axis, Run, Statement, Unit
from serials.holdings.positions import known_ranges, own_axis, possible_range, whole
from serials.holdings.ranges import RangeIndex, Ranges, difference, includes, intersection, union

_HINTS_IN_ALL: Final = 20_000
_FEWEST_HINTS: Final = 16


class Coverage:
    """The parts of a statement in a given year, which decides what a moving wall keeps.

    When statements are compared, `pace` is what all of them show of the numbering, and `hints` are
    the dated units of the others.
    """

    def __init__(
        self, statement: Statement, year: int, pace: Pace | None = None, hints: Iterable[Unit] = ()
    ) -> None:
        self.statement = statement
        self.year = year
        self._pace = pace
        self._hints = [*hints, *anchors_of(statement.gaps + statement.missing)]
        self.originals = [Part(self, run) for run in statement.runs]
        if statement.wall:
            self.originals.append(Part(self, statement.wall_run(year)))
        self.reproductions = [
            Part(self, copy.run, copy.carrier) for copy in statement.reproductions
        ]
        self.parts = self.originals + self.reproductions
        self._known: dict[Axis, Ranges] = {}
        self._possible: dict[Axis, Ranges] = {}
        self._in_original: dict[Axis, Ranges] = {}
        self._unpublished: dict[Axis, Ranges] = {}
        self._unstated: dict[Axis, Ranges] = {}
        self._part_indexes: dict[tuple[str, Axis, bool], RangeIndex[Part]] = {}
        self._hint_indexes: dict[Axis, RangeIndex[Unit]] = {}

    @property
    def pace(self) -> Pace:
        if self._pace is None:
            self._pace = Pace.of([self.statement])
        return self._pace

    @cached_property
    def gaps(self) -> Holes:
        return self.grouped(self.statement.gaps)

    @cached_property
    def missing(self) -> Holes:
        return self.grouped(self.statement.missing)

    def grouped(self, items: Iterable[Run]) -> Holes:
        """Sort some holes of this statement into groups."""
        holes = Holes()
        for item in items:
            holes.add(item, self.is_stray(item), item in self.ambiguous, self.pace.is_crowded(item))
        return holes

    def is_stray(self, item: Run) -> bool:
        """Whether no run accounts for a hole in its own terms, so that it could be in any."""
        axis = own_axis(item)
        return not includes(self.known(axis), possible_range(item, axis))

    @cached_property
    def ambiguous(self) -> set[Run]:
        """The holes whose numbers come in more than one sequence. They are certain in none."""
        holes = self.statement.gaps + self.statement.missing
        undated = [item for item in holes if not item.states(YEAR)]
        if not undated:
            return set()
        return set(filter(recurring([part.run for part in self.parts]), undated))

    @cached_property
    def holes_are_dated(self) -> bool:
        return all(item.states(YEAR) for item in self.statement.gaps + self.statement.missing)

    @cached_property
    def broken_years(self) -> Ranges:
        return broken_years(self.statement.runs)

    @cached_property
    def shared_years(self) -> dict[str | None, Ranges]:
        return shared_years(self)

    @cached_property
    def years_of_undated_holes(self) -> Ranges:
        """The years in which a hole of a crowded run may lie, though a run of years has them too."""
        if self.holes_are_dated:
            return []
        crowded = (part for part in self.originals if part.several_a_year)
        return union(found for part in crowded for found in part.years_of_undated_holes())

    @cached_property
    def has_yearly_issues(self) -> bool:
        """Whether some run shows one continuous number a year, as `n.1(1950)-10(1959)` does."""
        return any(part.run.numbering == NUMBER and not part.several_a_year for part in self.parts)

    def unpublished(self, axis: Axis) -> Ranges:
        """Return the parts of a unit or year that nobody can lack, as far as the statement shows."""
        if axis not in self._unpublished:
            runs = [part.run for part in self.parts]
            self._unpublished[axis] = unpublished(self.statement, runs, axis)
        return self._unpublished[axis]

    def known(self, axis: Axis) -> Ranges:
        """Return what the runs are known to cover, on any carrier."""
        if axis not in self._known:
            self._known[axis] = known_ranges((part.run for part in self.parts), axis)
        return self._known[axis]

    def possible(self, axis: Axis) -> Ranges:
        """Return what the runs may cover, on any carrier."""
        if axis not in self._possible:
            self._possible[axis] = union(part.reach(axis) for part in self.parts)
        return self._possible[axis]

    def in_original(self, axis: Axis) -> Ranges:
        if axis not in self._in_original:
            self._in_original[axis] = known_ranges((part.run for part in self.originals), axis)
        return self._in_original[axis]

    def by_carrier(self) -> dict[str | None, list[Part]]:
        """Return the parts on each carrier. The original, which is `None`, comes first."""
        carriers: dict[str | None, list[Part]] = {}
        for part in self.parts:
            carriers.setdefault(part.carrier, []).append(part)
        return carriers

    def hosts(self, item: Run) -> Iterator[Part]:
        """Yield the parts that are known to have some of a unit or run."""
        axis = own_axis(item)
        if axis == YEAR or not item.states(YEAR):
            yield from self._overlapping(item, axis)
            return
        # A dated item is compared with a dated run by year, however often its number recurs.
        by_number = self._overlapping(item, axis, only_undated=True)
        yield from (part for part in by_number if part.compared_on(item) == axis)
        by_year = self._overlapping(item, YEAR)
        yield from (part for part in by_year if part.compared_on(item) == YEAR)

    def _overlapping(self, item: Run, axis: Axis, only_undated: bool = False) -> Iterator[Part]:
        key = item.series, axis, only_undated
        if key not in self._part_indexes:
            parts = self._by_series.get(item.series, []) if item.series else self.parts
            if only_undated:
                parts = [part for part in parts if not part.run.states(YEAR)]
            self._part_indexes[key] = RangeIndex(
                (known, part) for part in parts if (known := part.known(axis))
            )
        return self._part_indexes[key].overlapping(possible_range(item, axis))

    @cached_property
    def _by_series(self) -> dict[str, list[Part]]:
        series: dict[str, list[Part]] = {}
        for part in self.parts:
            series.setdefault(part.run.series, []).append(part)
        return series

    def has_years(self, item: Run) -> bool:
        """Whether the years of a hole are known: in `1(1950)-10(1959)`, those of volume 3 are."""
        if item.states(YEAR):
            return True
        if item in self.ambiguous:
            return False
        axis = own_axis(item)
        place = [possible_range(item, axis)]
        if self.is_stray(item) and self.may_be_unstated(place, axis):
            return False
        for part in self.hosts(item):
            certain, possible = part.year_map.convert(place, axis, YEAR)
            if difference(possible, certain):
                return False
        return True

    def may_be_unstated(self, place: Ranges, axis: Axis) -> bool:
        """Whether a run that does not give both its ends on an axis could have some positions."""
        if axis not in self._unstated:
            self._unstated[axis] = union(
                part.reach(axis) for part in self.parts if not part.run.states(axis)
            )
        return bool(intersection(place, self._unstated[axis]))

    def map_of(self, run: Run) -> VolumeYearMap:
        """Return the map of a run, with the dated units that may lie in it as hints."""
        return VolumeYearMap(run, self._hints_in(run), self.pace.is_crowded(run))

    def _hints_in(self, run: Run) -> Iterator[Unit]:
        numbering = run.numbering
        if numbering is None or not self._hints:
            return
        # A run is looked up by the axis on which it is likely to be the shorter.
        in_one_year = run.start.year == run.end.year
        by_number = run.states(numbering) and (in_one_year or not run.states(YEAR))
        axis = numbering if by_number else YEAR
        if axis not in self._hint_indexes:
            self._hint_indexes[axis] = RangeIndex(
                (whole(year_of(unit) if axis == YEAR else number_of(unit), axis), unit)
                for unit in {hint.whole for hint in self._hints}
            )
        hints = self._hint_indexes[axis].overlapping(possible_range(run, axis))
        # Hundreds of runs that all overlap would otherwise each go through every hint.
        yield from islice(hints, max(_FEWEST_HINTS, _HINTS_IN_ALL // max(len(self.parts), 1)))
