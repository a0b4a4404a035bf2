"""Divide a statement at a year or a volume, as when a title changes."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property

from serials.errors import InvalidError
from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.boundary import Boundary
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.cut_run import Halves, axis_for, divide, divide_held
from serials.holdings.algebra.evidence import with_evidence
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import FIRST_YEAR, VOLUME, YEAR, Axis, Run, Statement
from serials.holdings.positions import cell, known_ranges, own_axis, possible_range, stated_values
from serials.holdings.ranges import ENDLESS, Ranges, difference, intersection, union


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
    if year is None and last_year is not None:
        year = last_year + 1
    _check_year(year, as_of)
    if last_volume is None and volume and runs_on:
        last_volume = volume - 1
    boundary = Boundary(year, volume, last_year, last_volume or None)
    if year is not None or boundary.volumes is not None:
        return _split_at(Coverage(statement, as_of.year), boundary)
    if volume is None:
        raise InvalidError("no-boundary")
    if last_volume or not runs_on:
        raise InvalidError("cannot-divide")
    return Statement(), statement


def _check_year(year: int | None, as_of: date) -> None:
    if year is not None and not FIRST_YEAR <= year <= as_of.year + 2:
        raise InvalidError(
            "invalid-year",
            field="year",
            value=year,
            first_year=FIRST_YEAR,
            last_year=as_of.year + 1,
        )


def _split_at(coverage: Coverage, boundary: Boundary) -> tuple[Statement, Statement]:
    statement = coverage.statement
    before, after = _held_sides(coverage, boundary)
    lists = _Lists(before, after, boundary, coverage.pace)
    gaps, missing = lists.holes(statement.gaps), lists.holes(statement.missing)
    boundary.check_later((*after.held_runs, *gaps[1], *missing[1]))
    supplements = lists.extras(statement.supplements)
    indexes = lists.extras(statement.indexes, whole=True)
    held_bis = bis.divided(statement.bis, coverage, boundary)
    before, after = before._replace(bis=held_bis[0]), after._replace(bis=held_bis[1])
    missing_bis = _missing_bis(coverage, boundary, before, after)
    doubts = doubt.divided(statement.doubts, before, after, boundary)
    sides = []
    for side, held in enumerate((before, after)):
        part = held._replace(
            supplements=supplements[side],
            indexes=indexes[side],
            missing_bis=missing_bis[side],
            doubts=doubts[side],
        )
        if held.held_runs or held.wall:
            part = part._replace(
                gaps=gaps[side], missing=missing[side], throughout=statement.throughout
            )
        if part:
            is_last = side == 1 or not after
            part = part._replace(ceased=statement.ceased and is_last, notes=statement.notes)
            part = normalise(with_evidence(part, coverage.pace))
        sides.append(part)
    return sides[0], sides[1]


def _held_sides(coverage: Coverage, boundary: Boundary) -> tuple[Statement, Statement]:
    """Return the runs, the reproductions and the moving wall of each side."""
    statement = coverage.statement
    runs = [divide_held(part, boundary) for part in coverage.originals[: len(statement.runs)]]
    _check_order(statement.runs, runs, boundary)
    copies = [divide_held(part, boundary) for part in coverage.reproductions]
    before, after = (_side(statement, runs, copies, side) for side in (0, 1))
    if statement.wall and (
        boundary.year is None or boundary.year > coverage.year - statement.wall + 1
    ):
        raise InvalidError("cannot-divide/wall")
    return before, after._replace(wall=statement.wall)


def _side(statement: Statement, runs: list[Halves], copies: list[Halves], side: int) -> Statement:
    reproductions = (
        copy._replace(run=run)
        for copy, halves in zip(statement.reproductions, copies, strict=True)
        if (run := halves[side])
    )
    return Statement(
        runs=tuple(run for halves in runs if (run := halves[side])),
        reproductions=tuple(reproductions),
    )


def _missing_bis(
    coverage: Coverage, boundary: Boundary, before: Statement, after: Statement
) -> tuple[bis.Units, bis.Units]:
    """Like a gap, a missing `bis` stays where there is something for it to be missing from."""
    units = coverage.statement.missing_bis
    if before and after:
        return bis.divided(units, coverage, boundary)
    return ((), units) if after else (units, ())


def _check_order(runs: Sequence[Run], halves: Sequence[Halves], boundary: Boundary) -> None:
    """Refuse low volumes that come after the boundary has been passed: they are a later series."""
    passed = False
    for run, (before, after) in zip(runs, halves, strict=True):
        by_volume_alone = boundary.year is None or not run.states(YEAR)
        if passed and before and by_volume_alone and axis_for(run, boundary) == VOLUME:
            raise InvalidError("cannot-divide/numbering")
        passed = passed or after is not None


class _Lists:
    """Sends the entries of a list after the runs that they refer to."""

    def __init__(self, before: Statement, after: Statement, boundary: Boundary, pace: Pace) -> None:
        self._parts = before, after
        self._boundary = boundary
        self._pace = pace
        self._known: dict[Axis, list[Ranges]] = {}
        self._possible: dict[Axis, list[Ranges]] = {}

    def holes(self, items: Iterable[Run]) -> list[tuple[Run, ...]]:
        """Share out gaps or missing units. Refuse one that could be on either side."""
        sides: list[list[Run]] = [[], []]
        for item in items:
            for side, pieces in enumerate(self._share(item)):
                # A gap outside every run has nothing to follow, and stays where there are runs.
                sides[side if self._parts[side] else 1 - side] += pieces
        return [tuple(dict.fromkeys(side)) for side in sides]

    def extras(self, items: Iterable[Run], *, whole: bool = False) -> list[tuple[Run, ...]]:
        """Share out indexes or supplements. One that cannot be placed stays with the first part.

        With `whole`, one that covers both sides is not cut, since it may be a single book.
        """
        sides: list[list[Run]] = [[], []]
        for item in items:
            try:
                shares = self._share(item)
            except InvalidError:
                shares = [[item], []]
            if whole and all(shares) and not item.open:
                shares = [[item] if part or not any(self._parts) else [] for part in self._parts]
            for side, pieces in enumerate(shares):
                sides[side] += pieces
        return [tuple(side) for side in sides]

    def _share(self, item: Run) -> list[list[Run]]:
        if axis_for(item, self._boundary) is not None:
            return [[half] if half else [] for half in divide(item, self._boundary, self._pace)]
        if not all(self._parts):
            return [[], [item]] if self._parts[1] else [[item], []]
        return self._share_by_runs(item)

    @cached_property
    def _years_at_the_cut(self) -> Ranges:
        """The years nearest to a cut by volume that both sides may have volumes of.

        Cut before volume 11, `10(1953)-15(1954)` may have some of 1953 on either side.
        """
        before, after = (stated_values(part.held_runs, YEAR) for part in self._parts)
        nearest = [last for _, last in before[-1:]] + [first for first, _ in after[:1]]
        years = union(cell(year, YEAR) for year in nearest if year != ENDLESS)
        for part in self._parts:
            years = intersection(years, union(possible_range(run, YEAR) for run in part.held_runs))
        return years

    def _share_by_runs(self, item: Run) -> list[list[Run]]:
        """Share an item that is not in the boundary's terms by the runs that have it."""
        axis = YEAR if item.states(YEAR) else own_axis(item)
        if axis not in self._known:
            held = [part.held_runs for part in self._parts]
            self._known[axis] = [known_ranges(runs, axis) for runs in held]
            self._possible[axis] = [
                union(possible_range(run, axis) for run in runs) for runs in held
            ]
        span = [possible_range(item, axis)]
        before, after = (intersection(span, known) for known in self._known[axis])
        rest = difference(span, union(before + after))
        maybe_before, maybe_after = (intersection(rest, each) for each in self._possible[axis])
        twice = intersection(before, after) and axis != YEAR and not self._boundary.mid_year
        if twice or intersection(maybe_before, maybe_after):
            raise InvalidError("cannot-divide/gap")
        later = union(after + maybe_after)
        earlier = union(before + difference(span, later))
        if axis == YEAR and self._pace.any_crowded:
            shared = intersection(span, self._years_at_the_cut)
            earlier, later = union(earlier + shared), union(later + shared)
        scale = VolumeYearMap(item, crowded=self._pace.is_crowded(item))
        return [scale.pieces(axis, earlier), scale.pieces(axis, later)]
