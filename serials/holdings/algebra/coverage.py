"""Work out, run by run and axis by axis, what a statement holds and how surely."""

from functools import cached_property
from typing import NamedTuple

from serials.holdings.algebra.sequences import recurring
from serials.holdings.algebra.volume_year_map import VolumeYearMap, anchors_of
from serials.holdings.model import AXES, NUMBER, VOLUME, YEAR, Axis, Run, Statement, Unit
from serials.holdings.positions import (
    cell,
    is_split_year,
    known_range,
    known_ranges,
    own_axis,
    possible_range,
)
from serials.holdings.ranges import (
    ENDLESS,
    Ranges,
    difference,
    includes,
    meets,
    overlap,
    union,
)


class Levels(NamedTuple):
    """The positions of one run on one axis, by how well they are held."""

    stated: Ranges
    held: Ranges
    """Stated, and not named as missing."""
    present: Ranges
    """Held, and clear of anything missing that could not be placed."""
    complete: Ranges
    """Held, and not named as incomplete."""
    sure: Ranges
    """Complete, and clear of any gap that could not be placed."""


class Coverage:
    """The parts of a statement in a given year, which decides what a moving wall keeps."""

    def __init__(self, statement: Statement, year: int) -> None:
        self.statement = statement
        self.year = year
        originals = (
            (*statement.runs, statement.wall_run(year)) if statement.wall else statement.runs
        )
        self.originals = [Part(self, run) for run in originals]
        self.parts = self.originals + [
            Part(self, copy.run, copy.carrier) for copy in statement.reproductions
        ]

    @cached_property
    def hints(self) -> list[Unit]:
        return anchors_of((*self.statement.gaps, *self.statement.missing))

    @cached_property
    def in_original(self) -> list[Ranges]:
        return [known_ranges((part.run for part in self.originals), axis) for axis in AXES]

    @cached_property
    def stray(self) -> set[Run]:
        """The gaps that no run accounts for in their own terms. They could be in any run."""
        stated = [known_ranges((part.run for part in self.parts), axis) for axis in AXES]
        return {
            item
            for item in (*self.statement.gaps, *self.statement.missing)
            if not includes(stated[own_axis(item)], possible_range(item, own_axis(item)))
        }

    @cached_property
    def ambiguous(self) -> set[Run]:
        """The gaps whose numbers come in more than one sequence. They are certain in none."""
        items = [
            item
            for item in (*self.statement.gaps, *self.statement.missing)
            if not item.states(YEAR)
        ]
        return set(filter(recurring([part.run for part in self.parts]), items)) if items else set()

    @cached_property
    def broken_years(self) -> Ranges:
        """The years with a break inside, as 1951 is in `1(1950)-3(1951);5(1951)-`."""
        years = []
        for run, following in zip(self.statement.runs, self.statement.runs[1:], strict=False):
            axis, year = run.end.numbering, run.end.year
            if axis is not None and year and year == following.start.year:
                last, first = run.end[axis], following.start[axis]
                if last and first and first[0] > last[1] + 1:
                    years.append(possible_range(Run(run.end.whole, run.end.whole), YEAR))
        return union(years)

    def unpublished(self, axis: Axis) -> Ranges:
        """Return the parts of a unit or year that nobody can lack, as far as the statement shows.

        Nothing comes before volume 1, between two consecutive volumes, or after a title's end.
        """
        runs, found = [part.run for part in self.parts], []
        for run, following in zip(runs, [*runs[1:], None], strict=True):
            low, high = possible_range(run, axis)
            start, end = run.start[axis], run.end[axis]
            if axis == YEAR and start and run.start.volume == (1, 1) and not run.start.issue:
                found.append((cell(start[0], axis)[0], low))
            if end is None or run.open:
                continue
            listed = run.end.issue and run.start.whole == run.end.whole
            if self.statement.ceased and (run,) == self.statement.runs[-1:] and not listed:
                found.append((high, cell(end[1], axis)[1]))
            elif axis == YEAR and following and following.states(YEAR):
                consecutive = (
                    possible_range(run, VOLUME)[1] + 1 == possible_range(following, VOLUME)[0]
                )
                if consecutive and high < possible_range(following, YEAR)[0]:
                    found.append((high, possible_range(following, YEAR)[0]))
        return found


class Part:
    """One run of a statement, on one carrier, with the gaps that fall in it."""

    def __init__(self, coverage: Coverage, run: Run, carrier: str | None = None) -> None:
        self.coverage = coverage
        self.run = run
        self.carrier = carrier
        self._levels: dict[Axis, Levels] = {}
        self._reaches = [possible_range(run, axis) for axis in AXES]

    @cached_property
    def scale(self) -> VolumeYearMap:
        return VolumeYearMap(self.run, self.coverage.hints)

    def levels(self, axis: Axis) -> Levels:
        if axis not in self._levels:
            self._levels[axis] = self._work_out(axis)
        return self._levels[axis]

    def concerns(self, item: Run) -> bool:
        """Whether a gap, or something missing, may lie in this run."""
        if item.series and item.series != self.run.series:
            return False
        axis = YEAR if item.states(YEAR) and self.run.states(YEAR) else self._source(item)
        place = possible_range(item, axis)
        if not overlap(place, self._reaches[axis]):
            return False
        known = known_range(self.run, axis)
        return (known is not None and overlap(known, place)) or item in self.coverage.stray

    def _source(self, item: Run) -> Axis:
        """Return the axis on which an item is best compared with this run."""
        axis = own_axis(item)
        return YEAR if axis != self.run.numbering and item.states(YEAR) else axis

    def _work_out(self, axis: Axis) -> Levels:
        known = known_range(self.run, axis)
        if known is None:
            return Levels([], [], [], [], [])
        statement = self.coverage.statement
        gaps, doubts = self._place(statement.gaps, axis)
        absent, lacking = self._place(
            [item for item in statement.missing if self._is_exact(item, axis)], axis
        )
        thinned, maybe = self._place(
            [item for item in statement.missing if not self._is_exact(item, axis)], axis
        )
        lacking = union([*lacking, *thinned, *maybe])
        if statement.throughout:
            gaps = self._applicable([(0, ENDLESS)], axis)
        if axis == YEAR:
            gaps = union([*gaps, *(() if self.carrier else self.coverage.broken_years)])
            doubts = union([*doubts, *self._edge_years()])
        held = difference([known], absent)
        complete = difference(held, union([*gaps, *thinned]))
        present = difference(held, lacking)
        return Levels(
            [known], held, present, complete, difference(complete, union([*doubts, *lacking]))
        )

    def _is_exact(self, item: Run, axis: Axis) -> bool:
        """Whether what is missing takes away just as much on this axis.

        A missing volume may leave other volumes of its year, and a missing issue always may.
        """
        if item.states(axis):
            return not (axis == YEAR and item.numbering == NUMBER)
        if axis == YEAR:
            return bool(item.start.issue) or self.scale.regular
        return is_split_year(item.start.year) == is_split_year(self.run.start.year)

    def _place(self, items: list[Run] | tuple[Run, ...], axis: Axis) -> tuple[Ranges, Ranges]:
        """Return where items certainly lie on an axis of this run, and where else they may."""
        certain: Ranges = []
        possible: Ranges = []
        elsewhere: dict[Axis, Ranges] = {}
        for item in filter(self.concerns, items):
            if item in self.coverage.ambiguous:
                place = [possible_range(item, own_axis(item))]
                for found in (
                    [place]
                    if item.states(axis)
                    else self.scale.convert(place, own_axis(item), axis)
                ):
                    possible += found
                continue
            source = axis if item.states(axis) else self._source(item)
            (certain if source == axis else elsewhere.setdefault(source, [])).append(
                possible_range(item, source)
            )
        for source, ranges in elsewhere.items():
            converted = self.scale.convert(self._applicable(union(ranges), source), source, axis)
            certain += converted.certain
            possible += converted.possible
        return self._applicable(union(certain), axis), union(possible)

    def _applicable(self, gaps: Ranges, axis: Axis) -> Ranges:
        """A reproduction fills the gaps of the original (Guida SBN S8.3), and shares none."""
        return difference(gaps, self.coverage.in_original[axis]) if self.carrier else gaps

    def _edge_years(self) -> Ranges:
        """Return the first and last year of a run of issues: it may hold only some of each."""
        run, edges = self.run, []
        if not (run.start.number or run.end.number) or self.scale.regular:
            return []
        if run.start.number and run.start.number[0] > 1:
            edges.append(run.start)
        if run.end.number and not run.open and not self.coverage.statement.ceased:
            edges.append(run.end)
        return known_ranges((Run(unit, unit) for unit in edges), YEAR)

    def may_hold(self, axis: Axis, value: int) -> bool:
        """Whether a value could lie in this run, for all that its ends say."""
        return meets([self._reaches[axis]], cell(value, axis))
