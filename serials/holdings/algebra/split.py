"""Divide a statement at a year or a volume, as when a serial changes its title.

A new title gets a new record, and each record has the holdings of its own years. Split at 1961,
`1(1950)-20(1969). lac 3;15` becomes `1(1950)-11(1960) lac 3` and `12(1961)-20(1969). lac 15`.

The held runs are cut first (`cut_run.py`), and the other lists then follow them (`split_lists.py`).

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). "Gaps throughout" is a bare `lac`,
which does not say where they are. A reproduction is a run held on microfilm or the like, rather
than in the printed original. A moving wall keeps only the latest few years. A `bis` is an extra
unit, such as `4 bis` between 4 and 5. A doubt is a passage that the parser did not understand. A
`Part` is one run with what is known of it, and a `Coverage` has all the parts of a statement.
"""

from collections.abc import Sequence
from datetime import date

from serials.errors import InvalidError
from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.boundary import Boundary, Sides
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.cut_run import Halves, cutting_axis, divide_held
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.show_pace import with_pace_shown
from serials.holdings.algebra.split_lists import ListDivider
from serials.holdings.model import FIRST_YEAR, VOLUME, YEAR, Reproduction, Run, Statement


def split(
    statement: Statement,
    *,
    year: int | None = None,
    volume: int | None = None,
    last_year: int | None = None,
    last_volume: int | None = None,
    runs_on: bool = True,
    as_of: date,
) -> tuple[Statement, Statement]:
    """Return what lies before a boundary, and what lies from it on.

    `year` and `volume` are the first after the boundary. `last_year` and `last_volume` are the
    last before it: give them when a year or volume belongs to both parts, or when the numbering
    starts again. Without `last_volume` it is taken to be the one before `volume`, unless `runs_on`
    is false. Raises `InvalidError` if some unit cannot be put on its side with certainty.
    """
    boundary = _boundary(year, volume, last_year, last_volume, runs_on)
    _check_year(boundary.year, as_of)
    if boundary.year is not None or boundary.volumes is not None:
        sides = _split_at(Coverage(statement, as_of.year), boundary)
        return sides.before, sides.after
    # There is no year, and no pair of consecutive volumes, to cut at.
    if volume is None:
        raise InvalidError("no-boundary")
    if boundary.last_volume or not runs_on:
        raise InvalidError("cannot-divide")  # the numbering starts again, in an unknown year
    return Statement(), statement  # nothing comes before volume 1


def _boundary(
    year: int | None,
    volume: int | None,
    last_year: int | None,
    last_volume: int | None,
    runs_on: bool,
) -> Boundary:
    """Fill in what the arguments of `split` leave to be understood."""
    if year is None and last_year is not None:
        year = last_year + 1
    if last_volume is None and volume and runs_on:
        last_volume = volume - 1
    return Boundary(year, volume, last_year, last_volume or None)


def _check_year(year: int | None, as_of: date) -> None:
    # A statement may end with next year, so the first year after a boundary may be the one after.
    if year is not None and not FIRST_YEAR <= year <= as_of.year + 2:
        raise InvalidError(
            "invalid-year",
            field="year",
            value=year,
            first_year=FIRST_YEAR,
            last_year=as_of.year + 1,
        )


def _split_at(coverage: Coverage, boundary: Boundary) -> Sides[Statement]:
    statement = coverage.statement
    held = _divide_held_runs(coverage, boundary)
    lists = ListDivider(held, boundary, coverage.pace)
    gaps = lists.holes(statement.gaps)
    missing = lists.holes(statement.missing)
    boundary.check_later((*held.after.held_runs, *gaps.after, *missing.after))
    supplements = lists.extras(statement.supplements)
    indexes = lists.extras(statement.indexes, keep_whole=True)
    held_bis = bis.divided(statement.bis, coverage, boundary)
    held = Sides(held.before._replace(bis=held_bis.before), held.after._replace(bis=held_bis.after))
    missing_bis = _divide_missing_bis(coverage, boundary, held)
    doubts = doubt.divided(statement.doubts, held, boundary)
    before = held.before._replace(
        gaps=gaps.before,
        missing=missing.before,
        supplements=supplements.before,
        indexes=indexes.before,
        missing_bis=missing_bis.before,
        doubts=doubts.before,
    )
    after = held.after._replace(
        gaps=gaps.after,
        missing=missing.after,
        supplements=supplements.after,
        indexes=indexes.after,
        missing_bis=missing_bis.after,
        doubts=doubts.after,
    )
    return Sides(
        before=_finished(before, coverage, has_the_end=not held.after),
        after=_finished(after, coverage, has_the_end=True),
    )


def _finished(side: Statement, coverage: Coverage, has_the_end: bool) -> Statement:
    """Give one side what applies to the whole statement: gaps throughout, notes and `ceased`.

    `ceased` (the periodical ended, written as a full stop) goes only to the side that
    `has_the_end`.
    """
    statement = coverage.statement
    if side.held_runs or side.wall:
        side = side._replace(throughout=statement.throughout)
    else:
        # With no run there is nothing for a hole to lie in.
        side = side._replace(gaps=(), missing=())
    if not side:  # it holds and says nothing
        return side
    side = side._replace(ceased=statement.ceased and has_the_end, notes=statement.notes)
    return normalise(with_pace_shown(side, coverage.pace))


def _divide_held_runs(coverage: Coverage, boundary: Boundary) -> Sides[Statement]:
    """Return the runs, the reproductions and the moving wall of each side."""
    statement = coverage.statement
    halves = [divide_held(part, boundary) for part in coverage.permanent_originals]
    _check_order(statement.runs, halves, boundary)
    reproductions = _divide_reproductions(coverage, boundary)
    if statement.wall:
        first_year_kept = coverage.year - statement.wall + 1
        # The wall goes whole to the later side, so all the years that it keeps must be there.
        if boundary.year is None or boundary.year > first_year_kept:
            raise InvalidError("cannot-divide/wall")
    earlier = tuple(half.before for half in halves if half.before)
    later = tuple(half.after for half in halves if half.after)
    return Sides(
        before=Statement(earlier, reproductions=reproductions.before),
        after=Statement(later, reproductions=reproductions.after, wall=statement.wall),
    )


def _divide_reproductions(
    coverage: Coverage, boundary: Boundary
) -> Sides[tuple[Reproduction, ...]]:
    before, after = [], []
    reproductions = coverage.statement.reproductions
    for reproduction, part in zip(reproductions, coverage.reproductions, strict=True):
        halves = divide_held(part, boundary)
        if halves.before:
            before.append(reproduction._replace(run=halves.before))
        if halves.after:
            after.append(reproduction._replace(run=halves.after))
    return Sides(tuple(before), tuple(after))


def _divide_missing_bis(
    coverage: Coverage, boundary: Boundary, held: Sides[Statement]
) -> Sides[bis.Units]:
    """Divide the missing `bis` units. If one side holds nothing, they all go to the other."""
    units = coverage.statement.missing_bis
    if not held.after:
        return Sides(before=units, after=())
    if not held.before:
        return Sides(before=(), after=units)
    return bis.divided(units, coverage, boundary)


def _check_order(runs: Sequence[Run], halves: Sequence[Halves], boundary: Boundary) -> None:
    """Refuse low volumes that come after the boundary has been passed: they are a later series.

    Split at volume 12, the second run of `1-27;n.s. 1-5` (`n.s.` is "new series") would otherwise
    go to the earlier title.
    """
    has_passed_boundary = False
    for run, half in zip(runs, halves, strict=True):
        if has_passed_boundary and half.before and _is_cut_by_volume_alone(run, boundary):
            raise InvalidError("cannot-divide/numbering")
        if half.after:
            has_passed_boundary = True


def _is_cut_by_volume_alone(run: Run, boundary: Boundary) -> bool:
    has_years_to_check = boundary.year is not None and run.states(YEAR)
    return not has_years_to_check and cutting_axis(run, boundary) == VOLUME
