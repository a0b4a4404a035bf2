"""Merge copies into one statement (Guida SBN S8: one statement for each library)."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Final

from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.evidence import with_evidence
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.merge_holes import Pools, remaining_holes
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.pace import Pace, anchors_of
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.partly_found import with_breaks, with_years_beside
from serials.holdings.model import AXES, YEAR, Axis, Doubt, Reproduction, Run, Statement, Throughout
from serials.holdings.positions import known_ranges
from serials.holdings.ranges import Ranges, difference, intersection

_MOST_DATES_SHARED: Final = 1000
"""Every copy reads the dates of all the others, which without a limit would be quadratic."""


def merge(statements: Iterable[Statement], *, as_of: date) -> Statement:
    """Return what the statements hold between them. `as_of` places a moving wall.

    `1950-1960 lac 1955` and `1955-1970` make `1950-1970`.
    """
    stated = [statement for statement in dict.fromkeys(statements) if statement]
    pace = Pace.of(stated)
    copies = _coverages(stated, as_of.year, pace)
    doubts = doubt.merged(copies)
    held = _runs_and_holes(copies, pace, as_of.year)
    held_bis, missing_bis = bis.merged(copies)
    merged = held._replace(
        reproductions=_reproductions(copies, held.runs, pace),
        supplements=join_runs((run for each in stated for run in each.supplements), as_list=True),
        indexes=join_runs((run for each in stated for run in each.indexes), as_list=True),
        wall=_wall(stated, held.runs, as_of.year),
        notes=_notes(stated, doubts),
        bis=held_bis,
        missing_bis=missing_bis,
        doubts=doubts,
    )
    merged = merged._replace(ceased=_has_ceased(stated, merged))
    return normalise(with_evidence(merged, pace))


def _coverages(statements: list[Statement], year: int, pace: Pace) -> list[Coverage]:
    """Let each copy place its holes by the dates that the others give: `manca 11(1955)` is one."""
    hints = anchors_of(item for statement in statements for item in statement.missing)
    if len(hints) * len(statements) > _MOST_DATES_SHARED:
        hints = []
    return [Coverage(statement, year, pace, hints) for statement in statements]


def _runs_and_holes(copies: list[Coverage], pace: Pace, year: int) -> Statement:
    stated = [copy.statement for copy in copies]
    throughout = _throughout(stated)
    if not any(each.gaps or each.missing or each.throughout for each in stated):
        return Statement(join_runs((run for each in stated for run in each.runs), pace=pace))
    pools = Pools(copies, pace)
    broken = with_breaks(copies, pools)
    if broken != stated:
        copies = _coverages(broken, year, pace)
        pools = Pools(copies, pace)
    runs = join_runs((run for each in broken for run in each.runs), pace=pace)
    gaps, missing = remaining_holes(copies, runs, pools, pace, spell_out=not throughout)
    merged = Statement(runs, gaps=gaps, throughout=throughout, missing=missing)
    return with_years_beside(merged, pools.parts, pace, year) if missing else merged


def _throughout(statements: list[Statement]) -> Throughout | None:
    """Gaps throughout stay so worded only if every copy with a run has them."""
    holders = [each for each in statements if each.held_runs or each.wall] or statements
    worded = [each.throughout for each in holders if each.holds_anything]
    if not worded or not all(worded):
        return None
    return Throughout.SOME if Throughout.SOME in worded else Throughout.MOST


def _reproductions(
    copies: list[Coverage], runs: tuple[Run, ...], pace: Pace
) -> tuple[Reproduction, ...]:
    if not any(copy.reproductions for copy in copies):
        return ()
    kinds: dict[tuple[str, bool], list[Run]] = defaultdict(list)
    in_original = known_ranges(runs, YEAR)
    for copy in copies:
        for part, stated in zip(copy.reproductions, copy.statement.reproductions, strict=True):
            kinds[stated.carrier, stated.also] += _without_flaws(part, in_original)
    return tuple(
        Reproduction(run, carrier, also)
        for carrier, also in sorted(kinds)
        for run in join_runs(kinds[carrier, also], pace=pace)
    )


def _without_flaws(part: Part, in_original: Ranges) -> list[Run]:
    """Beside the original a reproduction counts as complete, so its own gaps must go."""
    if part.is_few_issues or not part.run.states(YEAR):
        return [part.run]
    levels = part.levels(YEAR)
    flawed = intersection(difference(levels.stated, levels.complete), in_original)
    if not flawed:
        return [part.run]
    return part.year_map.pieces(YEAR, difference(levels.stated, flawed))


def _wall(statements: list[Statement], runs: tuple[Run, ...], year: int) -> int:
    """Return the longest moving wall, unless an open run keeps all those years for good."""
    wall = max((statement.wall for statement in statements), default=0)
    for run in runs:
        if run.open and run.start.year:
            first_whole_year = run.start.year.last + 1 if run.start.issue else run.start.year.last
            if first_whole_year <= year - wall + 1:
                return 0
    return wall


def _notes(statements: list[Statement], doubts: tuple[Doubt, ...]) -> tuple[str, ...]:
    """Return the notes, with the words of the doubts that were settled. One list keeps its order."""
    written = {statement.notes for statement in statements if statement.notes}
    settled = {found.words for statement in statements for found in statement.doubts}
    settled -= {found.words for found in doubts}
    if len(written) == 1 and not settled:
        return written.pop()
    return tuple(sorted(settled.union(*written)))


def _has_ceased(statements: list[Statement], merged: Statement) -> bool:
    """Whether some copy gives the title an end, and no other goes on after it."""
    ended = [statement for statement in statements if statement.ceased]
    if not ended or not merged.held_runs:
        return bool(ended)
    ends = {axis: _end(merged.held_runs, axis) for axis in AXES}
    for statement in ended:
        for axis in AXES:
            end = _end(statement.held_runs, axis)
            if end is None:
                continue
            if end >= (ends[axis] or 0):
                return True
            break
    return False


def _end(runs: tuple[Run, ...], axis: Axis) -> int | None:
    return max((high for _, high in known_ranges(runs, axis)), default=None)
