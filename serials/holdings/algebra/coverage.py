"""A statement made ready for arithmetic: a `Part` for each run, and what the parts share.

`1930-1970 lac 1943; 1940-1950 in microfilm` has two parts, the original and the microfilm. Each
works out what it holds. For that it needs facts about the whole statement, such as which years the
original has. `Coverage` computes each of those once, when it is first asked for, so that a statement
with thousands of runs and holes still takes linear time.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). A carrier is the medium: the printed
original, or a reproduction such as microfilm. A moving wall keeps only the latest few years. An
axis is a way to count (by year, by volume, or by issue number running on across the years), and
positions are integers along it, fine enough to tell single issues apart. A sequence is a stretch of
numbering that does not start again from 1.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Final

from serials.holdings.algebra.holes import HoleGroups
from serials.holdings.algebra.pace import Pace, anchors_of, number_of, year_positions
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.sequences import recurring
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.algebra.year_edges import broken_years, shared_years, unpublished
from serials.holdings.model import NUMBER, YEAR, Axis, Run, Statement, Unit
from serials.holdings.positions import known_ranges, own_axis, possible_range, whole
from serials.holdings.ranges import (
    Range,
    RangeIndex,
    Ranges,
    difference,
    includes,
    intersection,
    union,
)

# A hint is a unit with both number and year, which helps to date the other numbers of a run.
# Hundreds of runs that all overlap would each go through every hint. They share a budget instead.
_HINTS_FOR_ALL_RUNS: Final = 20_000
_FEWEST_HINTS_FOR_A_RUN: Final = 16


class Coverage:
    """The parts of a statement in a given year, which decides what a moving wall keeps.

    When statements are compared, `pace` is what all of them show of the numbering, and `hints` are
    units of the others that have both number and year.
    """

    def __init__(
        self, statement: Statement, year: int, pace: Pace | None = None, hints: Iterable[Unit] = ()
    ) -> None:
        self.statement = statement
        self.year = year
        self._pace = pace
        self._hints = [*hints, *anchors_of(statement.holes)]
        # The printed runs, without the moving wall and then with it.
        self.permanent_originals = [Part(self, run) for run in statement.runs]
        self.originals = list(self.permanent_originals)
        if statement.wall:
            self.originals.append(Part(self, statement.wall_run(year)))
        self.reproductions = [
            Part(self, reproduction.run, reproduction.carrier)
            for reproduction in statement.reproductions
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
        """What is known of how many volumes come out in a year."""
        if self._pace is None:
            self._pace = Pace.of([self.statement])
        return self._pace

    # What the runs cover

    def known_ranges(self, axis: Axis) -> Ranges:
        """Return the positions that the runs are known to cover, on any carrier."""
        if axis not in self._known:
            self._known[axis] = known_ranges((part.run for part in self.parts), axis)
        return self._known[axis]

    def possible_ranges(self, axis: Axis) -> Ranges:
        """Return the positions that the runs may cover, on any carrier."""
        if axis not in self._possible:
            self._possible[axis] = union(part.possible_range(axis) for part in self.parts)
        return self._possible[axis]

    def in_original(self, axis: Axis) -> Ranges:
        """Return the positions that the runs are known to cover in the printed original."""
        if axis not in self._in_original:
            self._in_original[axis] = known_ranges((part.run for part in self.originals), axis)
        return self._in_original[axis]

    def may_be_unstated(self, positions: Ranges, axis: Axis) -> bool:
        """Whether a run that does not give both its ends on an axis could have some positions."""
        if axis not in self._unstated:
            vague = (part for part in self.parts if not part.run.states(axis))
            self._unstated[axis] = union(part.possible_range(axis) for part in vague)
        return bool(intersection(positions, self._unstated[axis]))

    def unpublished(self, axis: Axis) -> Ranges:
        """Return the positions in which nothing came out, so that nobody can lack them."""
        if axis not in self._unpublished:
            runs = [part.run for part in self.parts]
            self._unpublished[axis] = unpublished(self.statement, runs, axis)
        return self._unpublished[axis]

    @cached_property
    def broken_years(self) -> Ranges:
        """The years in which one run ends and the next starts, with a number lacking between."""
        return broken_years(self.statement.runs)

    @cached_property
    def shared_years(self) -> dict[str | None, Ranges]:
        """For each carrier, the years that may have more numbers than its runs hold."""
        return shared_years(self)

    @cached_property
    def has_yearly_issues(self) -> bool:
        """Whether some run shows one continuous number a year, as `n.1(1950)-10(1959)` does."""
        return any(part.run.numbering == NUMBER and not part.several_a_year for part in self.parts)

    # Finding parts

    def by_carrier(self) -> dict[str | None, list[Part]]:
        """Return the parts on each carrier. The original, which is `None`, comes first."""
        carriers: dict[str | None, list[Part]] = {}
        for part in self.parts:
            carriers.setdefault(part.carrier, []).append(part)
        return carriers

    def parts_with(self, units: Run) -> Iterator[Part]:
        """Yield the parts that are known to have some of a unit or run."""
        axis = own_axis(units)  # volumes or issue numbers if both ends give them, or else years
        # The units give only years, or only numbers, so there is one way to look them up.
        if axis == YEAR or not units.states(YEAR):
            yield from self._parts_overlapping(units, axis)
            return
        # Dated units are compared with a dated run by year, however often their number recurs.
        by_number = self._parts_overlapping(units, axis, only_undated=True)
        yield from (part for part in by_number if part.compared_on(units) == axis)
        by_year = self._parts_overlapping(units, YEAR)
        yield from (part for part in by_year if part.compared_on(units) == YEAR)

    def _parts_overlapping(
        self, units: Run, axis: Axis, only_undated: bool = False
    ) -> Iterator[Part]:
        """Yield the parts known to overlap some units on an axis, in their series if they name one."""
        key = units.series, axis, only_undated
        if key not in self._part_indexes:
            parts = self.parts
            if units.series:
                parts = self._parts_by_series.get(units.series, [])
            if only_undated:
                parts = [part for part in parts if not part.run.states(YEAR)]
            self._part_indexes[key] = RangeIndex(
                (known, part) for part in parts if (known := part.known_range(axis))
            )
        return self._part_indexes[key].overlapping(possible_range(units, axis))

    @cached_property
    def _parts_by_series(self) -> dict[str, list[Part]]:
        parts: dict[str, list[Part]] = defaultdict(list)
        for part in self.parts:
            parts[part.run.series].append(part)
        return parts

    # The holes

    @cached_property
    def gaps(self) -> HoleGroups:
        """The incomplete units, grouped by the terms in which they are named."""
        return self.grouped(self.statement.gaps)

    @cached_property
    def missing(self) -> HoleGroups:
        """The missing units, grouped by the terms in which they are named."""
        return self.grouped(self.statement.missing)

    def grouped(self, holes: Iterable[Run]) -> HoleGroups:
        """Sort some holes of this statement into groups that are placed alike."""
        groups = HoleGroups()
        for hole in holes:
            groups.add(
                hole,
                stray=self._is_stray(hole),
                ambiguous=hole in self.ambiguous_holes,
                crowded=self.pace.is_crowded(hole),
            )
        return groups

    def _is_stray(self, hole: Run) -> bool:
        """Whether no run is known to include a hole: in `1950-1960 lac v.3`, none gives volumes."""
        axis = own_axis(hole)
        return not includes(self.known_ranges(axis), possible_range(hole, axis))

    @cached_property
    def ambiguous_holes(self) -> set[Run]:
        """The holes whose numbers come in more than one sequence, so that either may be meant."""
        undated = [hole for hole in self.statement.holes if not hole.states(YEAR)]
        if not undated:
            return set()
        is_ambiguous = recurring([part.run for part in self.parts])
        return {hole for hole in undated if is_ambiguous(hole)}

    @cached_property
    def holes_are_dated(self) -> bool:
        """Whether every hole gives its years."""
        return all(hole.states(YEAR) for hole in self.statement.holes)

    @cached_property
    def years_of_undated_holes(self) -> Ranges:
        """The years in which a hole without a date may lie, in the runs with several numbers a year.

        A run that has the same years without numbers cannot be sure of them.
        """
        if self.holes_are_dated:
            return []
        crowded = (part for part in self.originals if part.several_a_year)
        return union(years for part in crowded for years in part.years_of_undated_holes())

    def knows_years_of(self, hole: Run) -> bool:
        """Whether the years of a hole are known: in `1(1950)-10(1959)`, those of volume 3 are."""
        if hole.states(YEAR):
            return True
        if hole in self.ambiguous_holes:  # `1(1912)-4(1915);1(1930)- lac 2`
            return False
        axis = own_axis(hole)
        positions = [possible_range(hole, axis)]
        if self._is_stray(hole) and self.may_be_unstated(positions, axis):  # `1950-1960 lac v.3`
            return False
        for part in self.parts_with(hole):
            years = part.year_map.convert(positions, axis, YEAR)
            if difference(years.possible, years.certain):  # `1(1950)-20(1959) lac 3`
                return False
        return True

    # Lining up numbers and years

    def year_map_of(self, run: Run) -> VolumeYearMap:
        """Return which numbers of a run go with which years, helped by the hints inside it."""
        return VolumeYearMap(run, self._hints_in(run), self.pace.is_crowded(run))

    def _hints_in(self, run: Run) -> Iterator[Unit]:
        """Yield the hints that may lie in a run, up to its share of the budget."""
        if run.numbering is None or not self._hints:
            return
        axis = _narrower_axis(run, run.numbering)
        if axis not in self._hint_indexes:
            units = {hint.whole for hint in self._hints}
            self._hint_indexes[axis] = RangeIndex((_hint_range(unit, axis), unit) for unit in units)
        hints = self._hint_indexes[axis].overlapping(possible_range(run, axis))
        share = _HINTS_FOR_ALL_RUNS // max(len(self.parts), 1)
        yield from islice(hints, max(_FEWEST_HINTS_FOR_A_RUN, share))


def only_part(parts: Iterator[Part]) -> Part | None:
    """Return the part if there is exactly one, or else None."""
    first = next(parts, None)
    if next(parts, None) is not None:
        return None
    return first


def _narrower_axis(run: Run, numbering: Axis) -> Axis:
    """Return the axis on which fewer hints are likely to overlap a run."""
    in_one_year = run.start.year == run.end.year
    if run.states(numbering) and (in_one_year or not run.states(YEAR)):
        return numbering
    return YEAR


def _hint_range(anchor: Unit, axis: Axis) -> Range:
    if axis == YEAR:
        return year_positions(anchor)
    return whole(number_of(anchor), axis)
