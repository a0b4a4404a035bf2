"""Work out which gaps, and which missing units, are left when statements are merged.

A gap goes when another statement has the unit complete: `1950-1960 lac 1955-1956` and `1956` leave
`lac 1955`. A missing unit goes when another has it at all. What may or may not be filled stays.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). "Gaps throughout" is a bare `lac`,
which does not say where they are. A `Part` is one run with what is known of it, and a `Coverage`
has all the parts of a statement. A reproduction is a run held on microfilm or the like, rather than
in the printed original. An axis is a way to count (by year, by volume, or by issue number running
on across the years), and positions are integers along it, fine enough to tell single issues apart.
A sequence is a stretch of numbering that does not start again from 1. The pool is what all the
statements hold between them.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from serials.holdings.algebra.coverage import Coverage, only_part
from serials.holdings.algebra.holes import HoleGroup, HoleGroups
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.levels import Levels
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.pooled_coverage import PooledCoverage
from serials.holdings.algebra.sequences import NumberingSequence, recurring, sequences_of
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import YEAR, Run, Unit
from serials.holdings.positions import known_ranges, own_axis, possible_range
from serials.holdings.ranges import Ranges, difference, meets, union, within


class Pools:
    """What the statements hold between them that can make up for a hole: complete, or at all."""

    def __init__(self, coverages: list[Coverage], pace: Pace) -> None:
        self._pace = pace
        self._sequence_of = sequences_of(
            part.run for coverage in coverages for part in coverage.parts
        )
        self.parts = [part for coverage in coverages for part in coverage.originals]
        self.parts += _reproductions_without_original(coverages)

    @cached_property
    def complete(self) -> PooledCoverage:
        """What fills a gap."""
        return PooledCoverage(self.parts, self._sequence_of, self._pace, attrgetter("sure"))

    @cached_property
    def present(self) -> PooledCoverage:
        """What makes up for something missing, even if it is incomplete."""
        return PooledCoverage(self.parts, self._sequence_of, self._pace, _wholly_present)


def _reproductions_without_original(coverages: list[Coverage]) -> list[Part]:
    """Return the reproductions of years that no statement has in print.

    Only those make up for holes. A microfilm of printed years is listed beside their gaps.
    """
    reproductions = [part for coverage in coverages for part in coverage.reproductions]
    if not reproductions:
        return []
    originals = chain.from_iterable(coverage.statement.runs for coverage in coverages)
    in_original = known_ranges(originals, YEAR)
    return [part for part in reproductions if not meets(in_original, part.possible_range(YEAR))]


def _wholly_present(levels: Levels) -> Ranges:
    """Return what is certainly held, less the years of which a run may have only some volumes."""
    return difference(levels.present, levels.shared)


class RemainingHoles(NamedTuple):
    """The gaps that no statement has complete, and the units that are missing from them all."""

    gaps: tuple[Run, ...]
    missing: tuple[Run, ...]


class _OwnedHole(NamedTuple):
    """A piece of a hole, and the statement that named it."""

    hole: Run
    coverage: Coverage


def remaining_holes(
    coverages: list[Coverage], runs: tuple[Run, ...], pools: Pools, pace: Pace, spell_out: bool
) -> RemainingHoles:
    """Return the holes of the merged statement, whose `runs` are already joined.

    With `spell_out`, a statement that has gaps throughout gets a gap for each of its runs.
    """
    gaps: list[_OwnedHole] = []
    missing: list[_OwnedHole] = []
    for coverage in coverages:
        statement = coverage.statement
        if statement.throughout and spell_out:
            everything = coverage.grouped(_a_gap_for_each_run(coverage))
            gaps += _pieces_still_lacking(everything, coverage, pools.complete)
        elif statement.gaps:
            gaps += _pieces_still_lacking(coverage.gaps, coverage, pools.complete)
        if statement.missing:
            missing += _pieces_still_lacking(coverage.missing, coverage, pools.present)
    if not (gaps or missing):
        return RemainingHoles((), ())
    is_ambiguous = recurring(runs)

    def joined(owned: list[_OwnedHole]) -> tuple[Run, ...]:
        holes = (
            _with_its_years(hole, coverage) if is_ambiguous(hole) else hole
            for hole, coverage in owned
        )
        return join_runs(holes, as_list=True, pace=pace)

    return RemainingHoles(joined(gaps), joined(missing))


def _with_its_years(hole: Run, coverage: Coverage) -> Run:
    """Give a hole its years, if its own run tells them, to show which volume is meant.

    Merged with `1(1930)-`, the gap of `1(1912)-4(1915) lac 2` becomes `lac 2(1913)`.
    """
    axis = own_axis(hole)
    part = only_part(part for part in coverage.parts_with(hole) if part.run.states(axis))
    if part is None:
        return hole
    dated = part.year_map.clip(axis, possible_range(hole, axis))
    if dated and dated.states(YEAR):
        return dated
    return hole


def _a_gap_for_each_run(coverage: Coverage) -> Iterator[Run]:
    """Spell out gaps throughout: in years, where a run has them."""
    for part in coverage.originals or coverage.parts:
        run = part.run
        end = run.start if run.open else run.end
        if run.states(YEAR):
            yield Run(Unit(run.start.year), Unit(end.year), run.open)
        else:
            yield run._replace(start=run.start.whole, end=end.whole)


def _pieces_still_lacking(
    holes: HoleGroups, coverage: Coverage, pool: PooledCoverage
) -> Iterator[_OwnedHole]:
    """Yield the pieces of one statement's holes that the pool does not make up for."""
    parts_of: dict[HoleGroup, list[Part]] = defaultdict(list)
    for part in coverage.parts:
        for group in holes.of_series(part.run.series):
            parts_of[group].append(part)
    for group in holes.groups:
        if group.has_two_axes:
            lacking = _lacking_one_by_one(group, parts_of[group], pool)
        else:
            lacking = _lacking_together(group, parts_of[group], pool)
        for hole, positions in lacking:
            for piece in VolumeYearMap(hole, crowded=group.crowded).pieces(group.axis, positions):
                yield _OwnedHole(piece, coverage)


def _lacking_together(
    group: HoleGroup, parts: list[Part], pool: PooledCoverage
) -> Iterator[tuple[Run, Ranges]]:
    """Yield each hole with its positions that still lack, for holes that are named on one axis.

    Inside a run, the pool counts in that run's terms. Outside every run, any sequence will do.
    """
    axis = group.axis
    holes = group.ranges(axis)
    in_runs: Ranges = []
    # By sequence, the positions of the runs that the pool does not hold in other terms.
    unconverted: dict[NumberingSequence | None, Ranges] = defaultdict(list)
    for part in parts:
        bounds = part.bounds_for(group)
        if bounds and meets(holes, bounds):  # `bounds` is where a hole must lie to be in this run
            in_runs.append(bounds)
            sequence = pool.sequence_on(part, axis)
            unconverted[sequence] += difference([bounds], pool.converted(part, axis))
    # First the holes outside every run, and then those inside one.
    lacking = difference(difference(holes, union(in_runs)), pool.anywhere(axis))
    # Once for each sequence rather than for each run, which would be quadratic.
    for sequence, positions in unconverted.items():
        lacking += difference(union(positions), pool.stated(sequence, axis))
    lacking = union(lacking)
    for hole in group.holes:
        if positions := within(lacking, possible_range(hole, axis)):
            yield hole, positions


def _lacking_one_by_one(
    group: HoleGroup, parts: list[Part], pool: PooledCoverage
) -> Iterator[tuple[Run, Ranges]]:
    """Yield each hole with its positions that still lack, for holes with both number and year.

    They go one by one, since the year of `3(1952)` says which volume 3 is meant.
    """
    axis = group.axis
    in_runs: dict[Run, Ranges] = defaultdict(list)
    lacking_in_runs: dict[Run, Ranges] = defaultdict(list)
    unnumbered_years: Ranges = []
    for part in parts:
        if pool.sequence_on(part, axis) is not None:  # the run counts such numbers itself
            numbers = part.possible_range(axis)
            for hole in part.holes_in(group):
                in_runs[hole].append(numbers)
                inside = within([possible_range(hole, axis)], numbers)
                lacking_in_runs[hole] += pool.lacking(part, axis, inside)
        elif bounds := part.bounds_for(group):
            unnumbered_years.append(bounds)
    unnumbered_years = union(unnumbered_years)
    for hole in group.holes:
        if meets(unnumbered_years, possible_range(hole, YEAR)):
            # The hole lies in a run without such numbers, and is matched by its year: `1955` fills
            # the gap of `1950-1959 lac 11(1955)`.
            lacking_elsewhere = pool.lacking_by_date(hole, axis)
        else:
            # Any of it that is in no run is made up for by the same number in any sequence.
            outside_runs = difference([possible_range(hole, axis)], union(in_runs[hole]))
            lacking_elsewhere = difference(outside_runs, pool.anywhere(axis))
        lacking = union(lacking_in_runs[hole] + lacking_elsewhere)
        yield hole, difference(lacking, pool.in_part_of_year(hole, axis))
