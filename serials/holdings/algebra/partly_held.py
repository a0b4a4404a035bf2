"""In a merge, handle what one statement names as missing and another may hold in part.

`1(1950)-20(1959) manca 1955` with `11(1955)` can neither keep `manca 1955`, since volume 11 is
held, nor drop it, since volume 12 may not be. So the first statement is read as
`1(1950)-1954;1956-20(1959)`, which claims nothing about 1955, and is then merged (`with_breaks`).

`1(1950)-20(1959) manca 12` with `1955` keeps both runs, since volume 12 may be of 1955
(`with_years_beside`).

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A `Part` is one run with what is known
of it, and a `Coverage` has all the parts of a statement. An axis is a way to count (by year, by
volume, or by issue number running on across the years), and positions are integers along it, fine
enough to tell single issues apart. `manca` means "lacks", and a hole is here a unit so named. A
break is the space between two runs. `Pools` has what all the statements hold between them.
"""

from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.merge_holes import Pools
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.pooled_coverage import held_years
from serials.holdings.algebra.run_order import in_order
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import NUMBERINGS, YEAR, Axis, Run, Statement, Unit
from serials.holdings.positions import cell, known_ranges
from serials.holdings.ranges import Ranges, difference, high_of, intersection, meets, union, within


def with_breaks(coverages: list[Coverage], pools: Pools) -> list[Statement]:
    """Return the statements, with a break in the runs for each missing year that is partly held."""
    statements = [coverage.statement for coverage in coverages]
    if not _may_need_breaks(coverages):
        return statements
    partly_held = _PartlyHeldYears(pools)
    return [partly_held.as_breaks_in(coverage) for coverage in coverages]


def _may_need_breaks(coverages: list[Coverage]) -> bool:
    """A quick test that spares most merges the pooling of their statements."""
    missing = (hole for coverage in coverages for hole in coverage.statement.missing)
    if len(coverages) < 2 or not any(map(_is_whole_years, missing)):
        return False
    parts = (part for coverage in coverages for part in coverage.parts)
    return any(part.has_numbers_of_unknown_year for part in parts)


class _PartlyHeldYears:
    """Finds the missing years of which some statement may hold something, but not surely all."""

    def __init__(self, pools: Pools) -> None:
        self._present = pools.present
        self._held_years = held_years(pools.parts)
        self._undated = _undated_numbers(pools.parts)

    def as_breaks_in(self, coverage: Coverage) -> Statement:
        """Return a statement with those years cut out of its runs, and no longer named as missing."""
        statement = coverage.statement
        missing_years = known_ranges(filter(_is_whole_years, statement.missing), YEAR)
        if not missing_years:
            return statement
        own_undated = _undated_numbers(coverage.originals)
        runs: list[Run] = []
        breaks: Ranges = []
        for part in coverage.permanent_originals:
            if years := self._partly_held_years_of(part, missing_years, own_undated):
                runs += part.year_map.pieces_outside(YEAR, years)
                breaks += years
            else:
                runs.append(part.run)
        if not breaks:
            return statement
        missing = _without_years(statement.missing, union(breaks))
        return statement._replace(runs=tuple(runs), missing=missing)

    def _partly_held_years_of(
        self, part: Part, missing_years: Ranges, own_undated: dict[Axis, Ranges]
    ) -> Ranges:
        """Return the missing years of one run of which some statement may hold a part.

        `own_undated` are the numbers that the run's own statement holds without years.
        """
        years_of_run = part.possible_range(YEAR)
        if not (part.run.states(YEAR) and meets(missing_years, years_of_run)):
            return []
        # Not surely held whole by any statement.
        lacking = self._present.lacking(part, YEAR, within(missing_years, years_of_run))
        partly_held = intersection(lacking, self._held_years)
        if lacking and part.has_numbers_of_unknown_year:
            # Another statement's undated volumes may be of the missing years too.
            axis = part.year_map.numbering
            undated = within(self._undated[axis], part.possible_range(axis))
            of_others = difference(undated, own_undated[axis])
            their_years = part.year_map.convert(of_others, axis, YEAR).anywhere
            partly_held += intersection(lacking, their_years)
        return union(partly_held)


def _undated_numbers(parts: list[Part]) -> dict[Axis, Ranges]:
    """Return the volumes and numbers that are held in runs without years."""
    undated = [part for part in parts if not part.run.states(YEAR)]
    return {
        axis: union(numbers for part in undated for numbers in part.levels(axis).held)
        for axis in NUMBERINGS
    }


def _is_whole_years(hole: Run) -> bool:
    return hole.numbering is None and not (hole.names_an_issue or hole.series)


def _without_years(missing: tuple[Run, ...], years: Ranges) -> tuple[Run, ...]:
    remaining: list[Run] = []
    for hole in missing:
        if _is_whole_years(hole):
            remaining += VolumeYearMap(hole).pieces_outside(YEAR, years)
        else:
            remaining.append(hole)
    return tuple(remaining)


def with_years_beside(merged: Statement, parts: list[Part], pace: Pace, year: int) -> Statement:
    """Keep the years that some parts hold without numbers, where a missing number may be of them."""
    unnumbered = [part for part in parts if _gives_only_years(part.run)]
    if not unnumbered or all(hole.states(YEAR) for hole in merged.missing):
        return merged
    present = union(years for part in unnumbered for years in part.levels(YEAR).present)
    in_question = intersection(_years_of_missing_numbers(merged, pace, year), present)
    if not in_question:
        return merged
    beside: list[Run] = []
    for part in unnumbered:
        start, end = Unit(part.run.start.year), Unit(part.run.end.year)
        beside += VolumeYearMap(Run(start, end, part.run.open)).pieces(YEAR, in_question)
    return merged._replace(runs=_with_runs_of_years(merged.runs, beside))


def _gives_only_years(run: Run) -> bool:
    return run.states(YEAR) and not any(run.states(axis) for axis in NUMBERINGS)


def _with_runs_of_years(runs: tuple[Run, ...], added: list[Run]) -> tuple[Run, ...]:
    """Add runs of years, which join one another and leave the numbered runs as they are."""
    years = [run for run in runs if run.numbering is None]
    numbered = [run for run in runs if run.numbering is not None]
    return in_order([*numbered, *join_runs(years + added)])


def _years_of_missing_numbers(merged: Statement, pace: Pace, year: int) -> Ranges:
    """Return the whole years, up to today's, in which a missing number without a date may lie."""
    undated = tuple(hole for hole in merged.missing if not hole.states(YEAR))
    years: Ranges = []
    for part in Coverage(Statement(merged.runs, missing=undated), year, pace).parts:
        if part.has_numbers_of_unknown_year and part.run.states(YEAR):
            levels = part.levels(YEAR)
            # `held` but not `present` is where a missing number may lie. A `shared` year, of which
            # the run may have only some volumes, is left out.
            years += difference(difference(levels.held, levels.present), levels.shared)
    return within(union(years), (0, high_of(cell(year, YEAR))))
