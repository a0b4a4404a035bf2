"""Work out, axis by axis, what one run of a statement holds and how surely.

A statement lists its holes apart from its runs, and often in other terms. In
`1(1950)-10(1959) lac 3` the gap is a volume. To answer for 1952, the run must find that the gap is
its own, and convert it to years. A `Part` does that for one run, and gives the result as `Levels`.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). "Gaps throughout" is a bare `lac`,
which does not say where they are. A carrier is the medium: the printed original, or a reproduction
such as microfilm. An axis is a way to count (by year, by volume, or by issue number running on
across the years), and positions are integers along it, fine enough to tell single issues apart. A
split year, `1958/59`, is the second half of one year and the first half of the next. A numbering is
crowded if some year has several volumes, and `Pace` knows which ones are. The Guida SBN is the
cataloguing guide of Italy's national library network. `Levels` say which positions are held,
complete and so on, and `Flaws` are what they are computed from.
"""

from typing import TYPE_CHECKING, Final

from serials.holdings.algebra.holes import HoleGroup
from serials.holdings.algebra.levels import Flaws, Levels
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


class Part:
    """One run of a statement, on one carrier, with the holes that fall in it.

    `carrier` is None for the printed original. Everything is worked out on first use, and cached.
    """

    def __init__(self, coverage: "Coverage", run: Run, carrier: str | None = None) -> None:
        self.coverage = coverage
        self.run = run
        self.carrier = carrier
        self._year_map: VolumeYearMap | None = None
        self._levels: dict[Axis, Levels] = {}
        self._possible_ranges: dict[Axis, Range] = {}
        self._known_ranges: dict[Axis, Range | None] = {}

    @property
    def year_map(self) -> VolumeYearMap:
        """The years of the run's numbers, helped by the dated units that the holes name."""
        if self._year_map is None:
            self._year_map = self.coverage.year_map_of(self.run)
        return self._year_map

    def possible_range(self, axis: Axis) -> Range:
        """Return the positions that the run may cover."""
        if axis not in self._possible_ranges:
            self._possible_ranges[axis] = possible_range(self.run, axis)
        return self._possible_ranges[axis]

    def known_range(self, axis: Axis) -> Range | None:
        """Return the positions that the run is known to cover, if it gives any on the axis."""
        if axis not in self._known_ranges:
            self._known_ranges[axis] = known_range(self.run, axis)
        return self._known_ranges[axis]

    def levels(self, axis: Axis) -> Levels:
        """Return how well the run holds each of its positions on an axis."""
        if axis not in self._levels:
            self._levels[axis] = self._work_out_levels(axis)
        return self._levels[axis]

    def may_hold(self, axis: Axis, value: int) -> bool:
        """Whether a year or number could lie in this run, going only by its two ends."""
        return overlap(self.possible_range(axis), cell(value, axis))

    @property
    def several_a_year(self) -> bool:
        """Whether a year may have several of the run's numbers, so that one is not all of it."""
        if self.run.numbering == NUMBER:  # issues that are numbered on across the years
            return self.is_few_issues or self.year_map.several_a_year
        return self.coverage.pace.is_crowded(self.run)

    @property
    def has_numbers_of_unknown_year(self) -> bool:
        """Whether the run is numbered, and does not tell the year of each number."""
        return self.run.numbering is not None and not self.year_map.regular

    @property
    def is_few_issues(self) -> bool:
        """Whether the run is of continuous numbers inside one year, as `n.3(1962)` is."""
        start, end = self.run.start, self.run.end
        in_one_year = start.year is not None and start.year == end.year
        return in_one_year and bool(start.number and end.number) and not self.run.open

    # Which holes lie in this run

    def compared_on(self, hole: Run) -> Axis:
        """Return the axis that best tells whether a hole lies in this run: years, if both have them."""
        if hole.states(YEAR) and self.run.states(YEAR):
            return YEAR
        return self._converted_from(hole)

    def _converted_from(self, hole: Run) -> Axis:
        """Return the axis from which a hole is converted into this run's terms."""
        axis = own_axis(hole)  # volumes or issue numbers if both ends give them, or else years
        # The volume of `11(1955)` means nothing to the run `1950-1959`, but its year does.
        if axis != self.run.numbering and hole.states(YEAR):
            return YEAR
        return axis

    def bounds_for(self, group: HoleGroup) -> Range | None:
        """Return where a group's holes must lie, on the axis of `compared_on`, to be in this run."""
        axis = self.compared_on(group.sample)
        if group.stray:  # no run is known to include these holes, so any run may
            return self.possible_range(axis)
        return self.known_range(axis)

    def holes_in(self, group: HoleGroup) -> list[Run]:
        """Return the holes of a group that may lie in this run."""
        bounds = self.bounds_for(group)
        if bounds is None:
            return []
        axis = self.compared_on(group.sample)
        if axis == group.axis or not self.run.states(group.axis):
            return list(group.overlapping(axis, bounds))
        # The holes and the run both give numbers and years, and both must match.
        return group.overlapping_both(self.possible_range(group.axis), bounds)

    def years_of_undated_holes(self) -> Ranges:
        """Return the positions, in no order, of the years in which holes without a date may lie."""
        series = self.run.series
        years: Ranges = []
        for group in self.coverage.gaps.of_series(series) + self.coverage.missing.of_series(series):
            if not group.sample.states(YEAR):
                years += self._locate(group, YEAR).anywhere
        return years

    def _locate(self, group: HoleGroup, axis: Axis) -> Converted:
        """Return where a group's holes certainly lie in this run, and where else they may."""
        # `group.sample` is one of the holes, which are all given in the same terms.
        source = axis if group.sample.states(axis) else self._converted_from(group.sample)
        holes = self._hole_positions(group, source)
        if not holes:
            return _NOWHERE
        if source == axis:
            place = Converted(certain=within(holes, self.possible_range(axis)), possible=[])
        else:
            place = self.year_map.convert(holes, source, axis)
        if group.ambiguous:  # the numbering starts again, so another run may be meant
            return Converted(certain=[], possible=place.anywhere)
        return Converted(self._on_this_carrier(place.certain, axis), place.possible)

    def _hole_positions(self, group: HoleGroup, axis: Axis) -> Ranges:
        """Return the positions of the holes that may be in this run, perhaps with some beyond it."""
        bounds = self.bounds_for(group)
        if bounds is None:
            return []
        if axis != self.compared_on(group.sample):
            # `lac 13(1956)` is matched to the run by its year, though its volume is what is wanted.
            holes = union(possible_range(hole, axis) for hole in self.holes_in(group))
            return self._on_this_carrier(holes, axis)
        holes = group.ranges(axis)
        # As `_on_this_carrier`, but cached. A number that comes twice is not given to the original,
        # since the reproduction's may be meant.
        if self.carrier and not group.ambiguous:
            holes = group.outside_original(axis, self.coverage.in_original(axis))
        # For speed, the holes are trimmed only if the bounds are narrower than the run may be.
        # Otherwise the callers, which keep to the run, do it.
        if bounds != self.possible_range(axis):
            return within(holes, bounds)
        return holes if meets(holes, bounds) else []

    def _on_this_carrier(self, holes: Ranges, axis: Axis) -> Ranges:
        """Return the holes that apply to this run's carrier.

        Where the original has the same units, a hole is the original's and not the reproduction's
        (Guida SBN S8.3).
        """
        if self.carrier:
            return difference(holes, self.coverage.in_original(axis))
        return holes

    # What the holes do to the levels

    def _work_out_levels(self, axis: Axis) -> Levels:
        stated = self.known_range(axis)
        if stated is None:
            return Levels.flawless([])
        statement = self.coverage.statement
        may_share_years = axis == YEAR and self.several_a_year
        has_holes = statement.gaps or statement.missing or statement.throughout
        if not (may_share_years or has_holes):
            return Levels.flawless([stated])
        flaws = self._flaws_from_holes(axis, stated)
        if may_share_years:
            self._add_shared_years(flaws, stated)
        elif axis == YEAR and self._is_printed_and_unnumbered:
            # In `1(1950)-20(1959);1955 lac 12`, the gap may be in the second run's 1955 too.
            flaws.maybe_incomplete += within(self.coverage.years_of_undated_holes, stated)
        return flaws.levels(stated)

    @property
    def _is_printed_and_unnumbered(self) -> bool:
        """Whether the run is in print and gives only years, as `1950-1960` does."""
        return self.run.numbering is None and not self.carrier

    def _flaws_from_holes(self, axis: Axis, stated: Range) -> Flaws:
        coverage = self.coverage
        flaws = Flaws()
        if coverage.statement.throughout:
            flaws.incomplete += self._on_this_carrier([stated], axis)
        if coverage.statement.gaps:
            for group in coverage.gaps.of_series(self.run.series):
                self._add_gaps(flaws, group, axis)
        if coverage.statement.missing:
            for group in coverage.missing.of_series(self.run.series):
                self._add_missing(flaws, group, axis)
        return flaws

    def _add_shared_years(self, flaws: Flaws, stated: Range) -> None:
        """Note the years that the run may share with numbers that are not held."""
        coverage = self.coverage
        if not self.carrier:
            # A number is skipped: 1951 in `1(1950)-3(1951);5(1951)-`.
            flaws.incomplete += within(coverage.broken_years, stated)
        if not self.is_few_issues:
            # The next or the previous number may be of the year too: 1955 in `1(1950)-11(1955)`.
            flaws.shared += within(coverage.shared_years.get(self.carrier, []), stated)
            return
        # `n.3(1962)-5(1962)` is probably not all of 1962.
        flaws.shared.append(stated)
        flaws.likely_incomplete.append(stated)
        # A lone issue is less than its year, unless the statement shows a title with one a year.
        if self.run.start == self.run.end and not coverage.has_yearly_issues:
            flaws.incomplete.append(stated)

    def _add_gaps(self, flaws: Flaws, group: HoleGroup, axis: Axis) -> None:
        """Record where a group of gaps makes this run incomplete, or may do so."""
        place = self._locate(group, axis)
        flaws.maybe_incomplete += place.possible
        if axis != YEAR and not group.sample.states(axis) and self.several_a_year:
            flaws.likely_incomplete += place.certain  # `lac 1955` does not say which of its volumes
        else:
            flaws.incomplete += place.certain

    def _add_missing(self, flaws: Flaws, group: HoleGroup, axis: Axis) -> None:
        """Record where a group of missing units leaves this run with nothing, or with only some."""
        place = self._locate(group, axis)
        flaws.maybe_absent += place.possible
        if not place.certain:
            return
        if self._leaves_nothing_held(group, axis):
            flaws.absent += place.certain
            return
        flaws.maybe_absent += place.certain
        if axis == YEAR:
            self._add_numbers_missing_from_years(flaws, group, place.certain)
        else:
            flaws.incomplete += place.certain

    def _leaves_nothing_held(self, group: HoleGroup, axis: Axis) -> bool:
        """Whether missing units leave nothing of the years or numbers that they fall in."""
        hole = group.sample
        if axis != YEAR:
            # A missing year takes its volume along, but a missing 1959 leaves half of that of
            # 1958/59.
            same_kind_of_year = is_split_year(hole.start.year) == is_split_year(self.run.start.year)
            return hole.states(axis) or same_kind_of_year
        if hole.numbering is None or hole.start.issue:  # `1955`, or `3(1952),n.2`: exact positions
            return True
        if not hole.states(YEAR):  # `manca 3`
            return self.year_map.regular  # exactly one number for each year
        # `manca 11(1955)` takes all of 1955 unless a year has several volumes. A missing issue,
        # `n.6(1955)`, may always leave others.
        return hole.numbering != NUMBER and not (group.crowded or self.several_a_year)

    def _add_numbers_missing_from_years(
        self, flaws: Flaws, group: HoleGroup, years: Ranges
    ) -> None:
        """Take missing volumes or issues out of their years, which may have others or not."""
        hole, run = group.sample, self.run
        if hole.numbering == NUMBER and hole.start.year == hole.end.year:
            # Other issues of the year are held, unless the run starts or ends among them.
            ends = (Run(unit, unit) for unit in (run.start, run.end) if unit.number)
            flaws.partly_absent += difference(years, known_ranges(ends, YEAR))
        if group.axis == run.numbering:
            # The run counts the same numbers. A year is absent if all its numbers are missing, and
            # partly so if it certainly has one of the others.
            missing = self._hole_positions(group, group.axis)
            flaws.absent += self.year_map.covered(missing, group.axis, YEAR)
            others = difference([self.possible_range(group.axis)], missing)
            years_of_others = self.year_map.convert(others, group.axis, YEAR).certain
            flaws.partly_absent += intersection(years, years_of_others)
        flaws.likely_incomplete += years
