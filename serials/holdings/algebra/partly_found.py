"""What one copy names as missing, and another may have some of.

`1(1950)-20(1959) manca 1955` with `11(1955)` can neither keep `manca 1955`, since volume 11 is
held, nor drop it, since volume 12 may not be. So the first copy is read as
`1(1950)-1954;1956-20(1959)`, which claims nothing about 1955, and is then merged.

`1(1950)-20(1959) manca 12` with `1955` keeps both runs, since volume 12 may be of 1955.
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
from serials.holdings.positions import cell, known_ranges, possible_range
from serials.holdings.ranges import Ranges, difference, intersection, meets, union, within


def with_breaks(copies: list[Coverage], pools: Pools) -> list[Statement]:
    """Return the statements of the copies, with a break for each missing year that is partly found."""
    stated = [copy.statement for copy in copies]
    if len(copies) < 2 or not any(
        _is_whole_years(item) for each in stated for item in each.missing
    ):
        return stated
    if not any(part.has_loose_numbers for copy in copies for part in copy.parts):
        return stated
    finder = _Finder(pools)
    return [finder.with_breaks(copy) for copy in copies]


class _Finder:
    """Finds the years of which some copy may hold something."""

    def __init__(self, pools: Pools) -> None:
        self._present = pools.present
        self._held_years = held_years(pools.parts)
        self._undated = _undated_numbers(pools.parts)

    def with_breaks(self, copy: Coverage) -> Statement:
        statement = copy.statement
        years = known_ranges(filter(_is_whole_years, statement.missing), YEAR)
        if not years:
            return statement
        own_undated = _undated_numbers(copy.originals)
        runs: list[Run] = []
        breaks: Ranges = []
        for part in copy.originals[: len(statement.runs)]:
            if found := self._partly_found(part, years, own_undated):
                runs += part.year_map.pieces(YEAR, difference([part.reach(YEAR)], found))
                breaks += found
            else:
                runs.append(part.run)
        if not breaks:
            return statement
        missing = _outside(statement.missing, union(breaks))
        return statement._replace(runs=tuple(runs), missing=missing)

    def _partly_found(self, part: Part, years: Ranges, own_undated: dict[Axis, Ranges]) -> Ranges:
        """Return the missing years of a run that the others may have some of, but not surely all."""
        if not (part.run.states(YEAR) and meets(years, part.reach(YEAR))):
            return []
        lacking = self._present.lacking(part, YEAR, within(years, part.reach(YEAR)))
        found = intersection(lacking, self._held_years)
        if lacking and part.has_loose_numbers:
            axis = part.year_map.numbering
            numbers = difference(within(self._undated[axis], part.reach(axis)), own_undated[axis])
            certain, possible = part.year_map.convert(numbers, axis, YEAR)
            found += intersection(lacking, union(certain + possible))
        return union(found)


def _undated_numbers(parts: list[Part]) -> dict[Axis, Ranges]:
    """Return the volumes and numbers that are held in runs without years."""
    undated = [part for part in parts if not part.run.states(YEAR)]
    return {
        axis: union(found for part in undated for found in part.levels(axis).held)
        for axis in NUMBERINGS
    }


def _is_whole_years(item: Run) -> bool:
    return item.numbering is None and not (item.start.issue or item.end.issue or item.series)


def _outside(missing: tuple[Run, ...], breaks: Ranges) -> tuple[Run, ...]:
    left: list[Run] = []
    for item in missing:
        if _is_whole_years(item):
            left += VolumeYearMap(item).pieces(
                YEAR, difference([possible_range(item, YEAR)], breaks)
            )
        else:
            left.append(item)
    return tuple(left)


def with_years_beside(merged: Statement, parts: list[Part], pace: Pace, year: int) -> Statement:
    """Keep the years that a copy holds without numbers, where a missing number may be of them."""
    unnumbered = [part for part in parts if _gives_only_years(part.run)]
    if not unnumbered or all(item.states(YEAR) for item in merged.missing):
        return merged
    present = union(found for part in unnumbered for found in part.levels(YEAR).present)
    in_question = intersection(_years_of_missing_numbers(merged, pace, year), present)
    if not in_question:
        return merged
    beside: list[Run] = []
    for part in unnumbered:
        start, end = Unit(part.run.start.year), Unit(part.run.end.year)
        beside += VolumeYearMap(Run(start, end, part.run.open)).pieces(YEAR, in_question)
    return merged._replace(runs=_with_years(merged.runs, beside))


def _gives_only_years(run: Run) -> bool:
    return run.states(YEAR) and not any(run.states(axis) for axis in NUMBERINGS)


def _with_years(runs: tuple[Run, ...], added: list[Run]) -> tuple[Run, ...]:
    """Add runs of years, which join one another and leave the numbered runs as they are."""
    years = [run for run in runs if run.numbering is None]
    numbered = [run for run in runs if run.numbering is not None]
    return in_order([*numbered, *join_runs(years + added)])


def _years_of_missing_numbers(merged: Statement, pace: Pace, year: int) -> Ranges:
    """Return the whole years, up to today's, in which a missing number without a date may lie."""
    undated = tuple(item for item in merged.missing if not item.states(YEAR))
    found: Ranges = []
    for part in Coverage(Statement(merged.runs, missing=undated), year, pace).parts:
        if part.has_loose_numbers and part.run.states(YEAR):
            levels = part.levels(YEAR)
            found += difference(difference(levels.held, levels.present), levels.shared)
    return within(union(found), (0, cell(year, YEAR)[1]))
