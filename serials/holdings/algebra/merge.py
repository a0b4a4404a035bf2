"""Merge holdings statements (lists of what a library has of a periodical) into one.

A library may have a periodical in two places, yet the national catalogue takes one statement for
each library (Guida SBN S8). `1950-1960 lac 1955` and `1955-1970` make `1950-1970`.

Each field of a `Statement` has its own rule here. The runs are joined by `join_runs.py`, and
`merge_holes.py` finds the holes that are left.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues), and
is open if it still goes on: `1950-`. A hole is a gap (`lac`: held, but incomplete) or something
missing (`manca`: not held at all). "Gaps throughout" is a bare `lac`, which does not say where they
are. A reproduction is a run held on microfilm or the like, rather than in the printed original. A
moving wall keeps only the latest few years. A `bis` is an extra unit, such as `4 bis` between 4 and
5. A doubt is a passage that the parser did not understand. A `Part` is one run with what is known
of it, and a `Coverage` has all the parts of a statement. A numbering is crowded if some year has
several volumes, and `Pace` knows which ones are. The Guida SBN is the cataloguing guide of Italy's
national library network.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Final

from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.merge_holes import Pools, remaining_holes
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.pace import Pace, anchors_of
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.partly_held import with_breaks, with_years_beside
from serials.holdings.algebra.show_pace import with_pace_shown
from serials.holdings.model import AXES, YEAR, Doubt, Reproduction, Run, Statement, Throughout
from serials.holdings.positions import known_ranges
from serials.holdings.ranges import Ranges, difference, high_of, intersection

_MAX_SHARED_DATES: Final = 1000
"""Every statement reads the dates of all the others, which without a limit would be quadratic."""


def merge(statements: Iterable[Statement], *, as_of: date) -> Statement:
    """Return what the statements hold between them. `as_of` is today, for a moving wall.

    Their order makes no difference, and nor does giving one twice.
    """
    distinct = [statement for statement in dict.fromkeys(statements) if statement]
    pace = Pace.of(distinct)
    coverages = _coverages(distinct, as_of.year, pace)
    doubts = doubt.merged(coverages)
    held = _runs_and_holes(coverages, pace, as_of.year)
    held_bis = bis.held_by_any(coverages)
    supplements = (run for statement in distinct for run in statement.supplements)
    indexes = (run for statement in distinct for run in statement.indexes)
    merged = held._replace(
        reproductions=_reproductions(coverages, held.runs, pace),
        supplements=join_runs(supplements, as_list=True),
        indexes=join_runs(indexes, as_list=True),
        wall=_wall(distinct, held.runs, as_of.year),
        notes=_notes(distinct, doubts),
        bis=held_bis,
        missing_bis=bis.missing_from_all(coverages, held_bis),
        doubts=doubts,
    )
    merged = merged._replace(ceased=_has_ceased(distinct, merged))
    return normalise(with_pace_shown(merged, pace))


def _coverages(statements: list[Statement], year: int, pace: Pace) -> list[Coverage]:
    """Let each statement place its holes by the dates that the others give: `manca 11(1955)`."""
    hints = anchors_of(hole for statement in statements for hole in statement.missing)
    if len(hints) * len(statements) > _MAX_SHARED_DATES:
        hints = []
    return [Coverage(statement, year, pace, hints) for statement in statements]


def _runs_and_holes(coverages: list[Coverage], pace: Pace, year: int) -> Statement:
    """Return the merged runs of the printed original, with their gaps and missing units."""
    statements = [coverage.statement for coverage in coverages]
    if not any(statement.holes or statement.throughout for statement in statements):
        return Statement(_joined_runs(statements, pace))
    throughout = _throughout(statements)
    pools = Pools(coverages, pace)
    broken = with_breaks(coverages, pools)  # with missing years cut out, where partly held
    if broken != statements:
        coverages = _coverages(broken, year, pace)
        pools = Pools(coverages, pace)
    runs = _joined_runs(broken, pace)
    holes = remaining_holes(coverages, runs, pools, pace, spell_out=not throughout)
    merged = Statement(runs, gaps=holes.gaps, throughout=throughout, missing=holes.missing)
    if holes.missing:
        return with_years_beside(merged, pools.parts, pace, year)
    return merged


def _joined_runs(statements: list[Statement], pace: Pace) -> tuple[Run, ...]:
    return join_runs((run for statement in statements for run in statement.runs), pace=pace)


def _throughout(statements: list[Statement]) -> Throughout | None:
    """Return the merged statement's gaps throughout, which it has only if every holder has them.

    Otherwise they become ordinary gaps: `1950-1960 lac` and `1955-1970` make
    `1950-1970 lac 1950-1954`.
    """
    wordings = {statement.throughout for statement in _holders(statements)}
    if not wordings or None in wordings:
        return None
    if Throughout.SOME in wordings:
        return Throughout.SOME
    return Throughout.MOST


def _holders(statements: list[Statement]) -> list[Statement]:
    """Return the statements that have runs or, failing those, the ones with only `bis` units."""
    with_runs = [statement for statement in statements if statement.held_runs or statement.wall]
    return with_runs or [statement for statement in statements if statement.bis]


def _reproductions(
    coverages: list[Coverage], runs: tuple[Run, ...], pace: Pace
) -> tuple[Reproduction, ...]:
    """Join the reproductions of each carrier. `runs` are the merged ones of the original."""
    if not any(coverage.reproductions for coverage in coverages):
        return ()
    runs_on: dict[tuple[str, bool], list[Run]] = defaultdict(list)
    in_original = known_ranges(runs, YEAR)
    for coverage in coverages:
        reproductions = coverage.statement.reproductions
        for part, reproduction in zip(coverage.reproductions, reproductions, strict=True):
            runs_on[reproduction.carrier, reproduction.also] += _without_flaws(part, in_original)
    return tuple(
        Reproduction(run, carrier, also)
        for carrier, also in sorted(runs_on)
        for run in join_runs(runs_on[carrier, also], pace=pace)
    )


def _without_flaws(part: Part, in_original: Ranges) -> list[Run]:
    """Return a reproduction's run without its incomplete years that the original also has.

    In the merged statement a hole in such a year is read as the original's, so the reproduction
    would wrongly seem complete.
    """
    # `n.3(1955)` is less than its year by its nature, and would be dropped altogether. A run
    # without years cannot be cut by them.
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
    first_year_kept = year - wall + 1
    for run in runs:
        if run.open and run.start.year:
            first_whole_year = run.start.year.last
            if run.start.issue:  # `2022,n.3-` has only some of 2022
                first_whole_year += 1
            if first_whole_year <= first_year_kept:
                return 0  # `2020-` has all that "the last 5 years" keep in 2026
    return wall


def _notes(statements: list[Statement], doubts: tuple[Doubt, ...]) -> tuple[str, ...]:
    """Return the notes, and the words of any doubts that the merge has settled.

    They are sorted, unless there is only one list of notes and nothing to add to it.
    """
    note_lists = {statement.notes for statement in statements if statement.notes}
    settled = {earlier.words for statement in statements for earlier in statement.doubts}
    settled -= {remaining.words for remaining in doubts}
    if len(note_lists) == 1 and not settled:
        return note_lists.pop()
    return tuple(sorted(settled.union(*note_lists)))


def _has_ceased(statements: list[Statement], merged: Statement) -> bool:
    """Whether some statement says that the periodical ended, and no other goes on after that.

    The ends are compared by year or, if that statement has none, by volume or else by issue number.
    """
    ceased = [statement for statement in statements if statement.ceased]
    if not ceased or not merged.held_runs:
        return bool(ceased)
    in_merged = {axis: known_ranges(merged.held_runs, axis) for axis in AXES}
    for statement in ceased:
        for axis in AXES:  # years, volumes, issue numbers
            if own := known_ranges(statement.held_runs, axis):
                if _last_position(own) >= _last_position(in_merged[axis]):
                    return True  # `1950-1960.` with `1950-1955`, but not with `1950-1970`
                break  # the first axis that the statement gives decides
    return False


def _last_position(positions: Ranges) -> int:
    return high_of(positions[-1]) if positions else 0
