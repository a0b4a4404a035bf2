"""Work out, axis by axis, what one run of a statement holds and how surely."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Final, NamedTuple

from serials.holdings.algebra.holes import HoleGroup
from serials.holdings.algebra.volume_year_map import Converted, VolumeYearMap
from serials.holdings.model import NUMBER, YEAR, Axis, Run
from serials.holdings.positions import (
    cell,
    is_split_year,
    known_range,
    known_ranges,
    own_axis,
    possible_range,
)
from serials.holdings.ranges import (
    Range,
    Ranges,
    difference,
    intersection,
    meets,
    overlap,
    union,
    within,
)

if TYPE_CHECKING:
    from serials.holdings.algebra.coverage import Coverage

_NOWHERE: Final = Converted([], [])


class Levels(NamedTuple):
    """The positions of one run on one axis, by how well they are held."""

    stated: Ranges
    held: Ranges
    """Stated, and not named as missing."""
    present: Ranges
    """Held, and clear of anything missing that could not be placed."""
    complete: Ranges
    """Held, and not known to be incomplete."""
    sure: Ranges
    """Complete, not shared, and clear of any gap that could not be placed."""
    shared: Ranges
    """The years of which the run may have only some volumes or issues."""
    unsettled: Ranges
    """Held and not complete, though it may turn out to be complete, or not held at all."""

    @property
    def gaps_are_placed(self) -> bool:
        return self.sure == difference(self.complete, self.shared)


@dataclass(slots=True)
class _Flaws:
    """What is wrong with one run on one axis, gathered in no order."""

    absent: Ranges = field(default_factory=list)
    incomplete: Ranges = field(default_factory=list)
    thinned: Ranges = field(default_factory=list)
    """The years that lack some numbers and certainly have others."""
    likely_incomplete: Ranges = field(default_factory=list)
    maybe_absent: Ranges = field(default_factory=list)
    maybe_incomplete: Ranges = field(default_factory=list)
    shared: Ranges = field(default_factory=list)

    def levels(self, known: Range) -> Levels:
        shared = self.shared
        held = difference([known], union(self.absent))
        unflawed = difference(held, union(self.incomplete + self.thinned))
        complete = difference(unflawed, union(self.likely_incomplete))
        maybe_absent = union(self.maybe_absent)
        maybe_gone = difference(intersection(held, maybe_absent), union(self.thinned))
        return Levels(
            stated=[known],
            held=held,
            present=difference(held, maybe_absent),
            complete=complete,
            sure=difference(complete, union(self.maybe_incomplete + self.maybe_absent + shared)),
            shared=shared,
            unsettled=difference(union(unflawed + maybe_gone), complete),
        )


class Part:
    """One run of a statement, on one carrier, with the gaps that fall in it."""

    def __init__(self, coverage: "Coverage", run: Run, carrier: str | None = None) -> None:
        self.coverage = coverage
        self.run = run
        self.carrier = carrier
        self._year_map: VolumeYearMap | None = None
        self._levels: dict[Axis, Levels] = {}
        self._reaches: dict[Axis, Range] = {}
        self._known: dict[Axis, Range | None] = {}

    @property
    def year_map(self) -> VolumeYearMap:
        if self._year_map is None:
            self._year_map = self.coverage.map_of(self.run)
        return self._year_map

    def reach(self, axis: Axis) -> Range:
        """Return what the run may cover."""
        if axis not in self._reaches:
            self._reaches[axis] = possible_range(self.run, axis)
        return self._reaches[axis]

    def known(self, axis: Axis) -> Range | None:
        """Return what the run is known to cover."""
        if axis not in self._known:
            self._known[axis] = known_range(self.run, axis)
        return self._known[axis]

    def may_hold(self, axis: Axis, value: int) -> bool:
        """Whether a value could lie in this run, for all that its ends say."""
        return overlap(self.reach(axis), cell(value, axis))

    @property
    def several_a_year(self) -> bool:
        """Whether one of the run's numbers may be less than its year."""
        if self.run.numbering == NUMBER:
            return self.is_few_issues or self.year_map.several_a_year
        return self.coverage.pace.is_crowded(self.run)

    @property
    def has_loose_numbers(self) -> bool:
        """Whether the run is numbered, and does not tell the year of each number."""
        return self.run.numbering is not None and not self.year_map.regular

    @property
    def is_few_issues(self) -> bool:
        """Whether the run is of continuous numbers inside one year, as `n.3(1962)` is."""
        start, end = self.run.start, self.run.end
        in_one_year = start.year is not None and start.year == end.year
        return in_one_year and bool(start.number and end.number) and not self.run.open

    def compared_on(self, item: Run) -> Axis:
        """Return the axis that best tells whether a hole lies in this run."""
        if item.states(YEAR) and self.run.states(YEAR):
            return YEAR
        return self._source(item)

    def _source(self, item: Run) -> Axis:
        """Return the axis from which a hole is converted into this run's terms."""
        axis = own_axis(item)
        return YEAR if axis != self.run.numbering and item.states(YEAR) else axis

    def window(self, group: HoleGroup) -> Range | None:
        """Return where a group's holes must reach, on the axis of `compared_on`, to be in this run."""
        axis = self.compared_on(group.sample)
        return self.reach(axis) if group.stray else self.known(axis)

    def holes_in(self, group: HoleGroup) -> list[Run]:
        """Return the holes of a group that may lie in this run."""
        compared, window = self.compared_on(group.sample), self.window(group)
        if window is None:
            return []
        if compared == group.axis or not self.run.states(group.axis):
            return list(group.overlapping(compared, window))
        return group.overlapping_both(self.reach(group.axis), window)

    def levels(self, axis: Axis) -> Levels:
        if axis not in self._levels:
            self._levels[axis] = self._work_out(axis)
        return self._levels[axis]

    def _work_out(self, axis: Axis) -> Levels:
        known = self.known(axis)
        if known is None:
            return Levels([], [], [], [], [], [], [])
        statement = self.coverage.statement
        by_year = axis == YEAR and self.several_a_year
        if not (by_year or statement.gaps or statement.missing or statement.throughout):
            return Levels([known], [known], [known], [known], [known], [], [])
        flaws = _Flaws()
        self._add_holes(flaws, axis, known)
        if by_year:
            self._add_edge_years(flaws, known)
        elif axis == YEAR and self.run.numbering is None and not self.carrier:
            flaws.maybe_incomplete += within(self.coverage.years_of_undated_holes, known)
        return flaws.levels(known)

    def _add_holes(self, flaws: _Flaws, axis: Axis, known: Range) -> None:
        coverage, statement = self.coverage, self.coverage.statement
        if statement.throughout:
            flaws.incomplete += self._applicable([known], axis)
        if statement.gaps:
            for group in coverage.gaps.of_series(self.run.series):
                self._add_gaps(flaws, group, axis)
        if statement.missing:
            for group in coverage.missing.of_series(self.run.series):
                self._add_missing(flaws, group, axis)

    def _add_edge_years(self, flaws: _Flaws, known: Range) -> None:
        """Note the years that the run may share with numbers that are not held."""
        coverage = self.coverage
        if not self.carrier:
            flaws.incomplete += within(coverage.broken_years, known)
        if not self.is_few_issues:
            flaws.shared += within(coverage.shared_years.get(self.carrier, []), known)
            return
        flaws.shared.append(known)
        flaws.likely_incomplete.append(known)
        # A lone issue is less than its year, unless the statement shows a title with one a year.
        if self.run.start == self.run.end and not coverage.has_yearly_issues:
            flaws.incomplete.append(known)

    def years_of_undated_holes(self) -> Ranges:
        """Return the years in which the holes that are given only by number may lie."""
        series = self.run.series
        groups = self.coverage.gaps.of_series(series) + self.coverage.missing.of_series(series)
        places = (self._place(group, YEAR) for group in groups if not group.sample.states(YEAR))
        return [found for certain, possible in places for found in certain + possible]

    def _add_gaps(self, flaws: _Flaws, group: HoleGroup, axis: Axis) -> None:
        certain, possible = self._place(group, axis)
        flaws.maybe_incomplete += possible
        if axis != YEAR and not group.sample.states(axis) and self.several_a_year:
            flaws.likely_incomplete += certain  # `lac 1955` does not say which of its volumes
        else:
            flaws.incomplete += certain

    def _add_missing(self, flaws: _Flaws, group: HoleGroup, axis: Axis) -> None:
        certain, possible = self._place(group, axis)
        flaws.maybe_absent += possible
        if not certain:
            return
        if self._takes_as_much(group, axis):
            flaws.absent += certain
            return
        flaws.maybe_absent += certain
        if axis == YEAR:
            self._thin_years(flaws, group, certain)
        else:
            flaws.incomplete += certain

    def _takes_as_much(self, group: HoleGroup, axis: Axis) -> bool:
        """Whether what is missing takes away just as much on this axis.

        A missing volume may leave other volumes of its year, and a missing issue always may.
        """
        item = group.sample
        if axis != YEAR:
            same_years = is_split_year(item.start.year) == is_split_year(self.run.start.year)
            return item.states(axis) or same_years
        if item.numbering is None or item.start.issue:
            return True
        if not item.states(YEAR):
            return self.year_map.regular
        return item.numbering != NUMBER and not (group.crowded or self.several_a_year)

    def _thin_years(self, flaws: _Flaws, group: HoleGroup, years: Ranges) -> None:
        """Take missing volumes or issues out of their years, which may have others or not."""
        item, run = group.sample, self.run
        kept: Ranges = []
        if item.numbering == NUMBER and item.start.year == item.end.year:
            ends = known_ranges(
                (Run(unit, unit) for unit in (run.start, run.end) if unit.number), YEAR
            )
            kept = difference(years, ends)
        if group.axis == run.numbering:
            numbers = self._ranges(group, group.axis)
            flaws.absent += self.year_map.covered(numbers, group.axis, YEAR)
            left = difference([self.reach(group.axis)], numbers)
            kept += intersection(years, self.year_map.convert(left, group.axis, YEAR).certain)
        flaws.thinned += kept
        flaws.likely_incomplete += years

    def _place(self, group: HoleGroup, axis: Axis) -> Converted:
        """Return where a group's holes certainly lie in this run, and where else they may."""
        source = axis if group.sample.states(axis) else self._source(group.sample)
        ranges = self._ranges(group, source)
        if not ranges:
            return _NOWHERE
        if source == axis:
            certain, possible = within(ranges, self.reach(axis)), _NOWHERE.possible
        else:
            certain, possible = self.year_map.convert(ranges, source, axis)
        if group.ambiguous:
            return Converted([], certain + possible)
        return Converted(self._applicable(certain, axis), possible)

    def _ranges(self, group: HoleGroup, axis: Axis) -> Ranges:
        """Return the positions of the holes that may be in this run, perhaps with some beyond it."""
        window = self.window(group)
        if window is None:
            return []
        if axis != self.compared_on(group.sample):
            ranges = union(possible_range(item, axis) for item in self.holes_in(group))
            return self._applicable(ranges, axis)
        ranges = group.ranges(axis)
        if self.carrier and not group.ambiguous:
            ranges = group.outside_original(axis, self.coverage.in_original(axis))
        if window != self.reach(axis):
            return within(ranges, window)
        return ranges if meets(ranges, window) else []

    def _applicable(self, holes: Ranges, axis: Axis) -> Ranges:
        """A reproduction fills the gaps of the original (Guida SBN S8.3), and shares none."""
        return difference(holes, self.coverage.in_original(axis)) if self.carrier else holes
