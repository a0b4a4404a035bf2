"""What one statement holds and another lacks."""

from datetime import date
from operator import attrgetter

from serials.errors import InvalidError
from serials.holdings.algebra.coverage import Coverage, Part
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.pooled_coverage import PooledCoverage
from serials.holdings.algebra.sequences import Sequence, sequences
from serials.holdings.algebra.volume_year_map import VolumeYearMap, anchors_of
from serials.holdings.model import YEAR, Axis, Reproduction, Run, Statement, Unit
from serials.holdings.positions import own_axis, possible_range
from serials.holdings.ranges import Ranges, difference, intersection, union


def subtract(one: Statement, other: Statement, *, as_of: date) -> Statement:
    """Return what `one` holds and `other` does not have complete.

    A unit that `other` has in part is in the result, as a gap. Raises `InvalidError` when the two
    speak in terms that cannot be compared, such as only years and only volumes.
    """
    mine, theirs = Coverage(one, as_of.year), Coverage(other, as_of.year)
    difference_of = _Difference(mine, theirs)
    runs: list[Run] = []
    reproductions: list[Reproduction] = []
    gaps: list[Run] = []
    alsos = [False] * len(mine.originals) + [copy.also for copy in one.reproductions]
    for part, also in zip(mine.parts, alsos, strict=True):
        pieces, incomplete = difference_of.part(part)
        gaps += incomplete
        if part.carrier:
            reproductions += [Reproduction(piece, part.carrier, also) for piece in pieces]
        else:
            runs += pieces
    left = Statement(
        tuple(sorted(runs, key=attrgetter("open"))), reproductions=tuple(reproductions)
    )
    if not left:
        return left
    return normalise(
        left._replace(
            gaps=join_runs([*gaps, *_still_inside(one.gaps, left)], as_list=True),
            missing=tuple(_still_inside(one.missing, left)),
            throughout=one.throughout,
        )
    )


class _Difference:
    def __init__(self, mine: Coverage, theirs: Coverage) -> None:
        self._theirs = theirs
        self._sequence_of = sequences(part.run for part in (*mine.parts, *theirs.parts))
        self._complete = PooledCoverage(theirs.parts, self._sequence_of, attrgetter("sure"))
        self._held = PooledCoverage(theirs.parts, self._sequence_of, attrgetter("present"))
        self._hints = anchors_of(part.run for part in theirs.parts) + theirs.hints + mine.hints

    def part(self, part: Part) -> tuple[list[Run], list[Run]]:
        """Return the pieces of a run that are left, and those of them held in part."""
        part.scale = VolumeYearMap(part.run, self._hints)
        axes = self._comparable_axes(part, self._sequence_of.get(part.run))
        if not axes:
            raise InvalidError("incomparable")
        for axis in axes:
            left = difference([possible_range(part.run, axis)], self._complete.of(part, axis))
            pieces = part.scale.pieces(axis, left)
            if not part.run.states(YEAR) or all(piece.states(YEAR) for piece in pieces):
                break
        in_part = part.scale.pieces(axis, intersection(left, self._held.of(part, axis)))
        if axis == YEAR or part.scale.regular:
            in_part = [Run(Unit(p.start.year), Unit(p.end.year), p.open) for p in in_part]
        return pieces, in_part

    def _comparable_axes(self, part: Part, sequence: Sequence | None) -> list[Axis]:
        """Return the axes on which the other statement is fully known, the finer first."""
        axes: list[Axis] = [sequence[0], YEAR] if sequence else [YEAR]
        others = self._theirs.parts
        return [
            axis
            for axis in axes
            if part.run.states(axis) and all(self._known_on(other, part, axis) for other in others)
        ]

    def _known_on(self, other: Part, part: Part, axis: Axis) -> bool:
        """Whether all that another run holds of this one can be told on an axis."""
        if not intersection([possible_range(other.run, YEAR)], [possible_range(part.run, YEAR)]):
            return True
        same = self._sequence_of.get(other.run) == self._sequence_of.get(part.run)
        if other.run.states(axis) and (same or axis == YEAR):
            levels = other.levels(axis)
            holes = (*self._theirs.statement.gaps, *self._theirs.statement.missing)
            return levels.sure == levels.complete or all(item.states(axis) for item in holes)
        return part.scale.regular and (other.run.states(YEAR) or same)


def _still_inside(items: tuple[Run, ...], statement: Statement) -> list[Run]:
    """Return the parts of gaps that may still lie in what a statement holds."""
    found = []
    reaches: dict[Axis, Ranges] = {}
    for item in items:
        axis = YEAR if item.states(YEAR) else own_axis(item)
        if axis not in reaches:
            reaches[axis] = union(possible_range(run, axis) for run in statement.held_runs)
        found += VolumeYearMap(item).pieces(axis, reaches[axis])
    return found
