"""Subtract a statement from one run. `subtract.py` does this to every run of another statement.

The work is done on one axis, which must be one on which the other statement is fully known.
`1(1950)-10(1959)` less `1955-` can be worked out, since each volume has its year. `1-10` less
`1955-` cannot, and is refused.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). A `Part` is one run with what is known
of it, and a `Coverage` has all the parts of a statement. An axis is a way to count (by year, by
volume, or by issue number running on across the years), and positions are integers along it, fine
enough to tell single issues apart. A sequence is a stretch of numbering that does not start again
from 1. A run is crowded if some year has several of its volumes.
"""

from collections import defaultdict
from operator import attrgetter
from typing import NamedTuple

from serials.errors import InvalidError
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.pace import number_of
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.pooled_coverage import PooledCoverage, held_years
from serials.holdings.algebra.sequences import NumberingSequence, sequences_of
from serials.holdings.model import AXES, VOLUME, YEAR, Axis, Run, Unit
from serials.holdings.positions import whole
from serials.holdings.ranges import (
    Range,
    RangeIndex,
    Ranges,
    difference,
    intersection,
    union,
    within,
)


class Remainder(NamedTuple):
    """What is left of one run, with the holes that the subtraction makes in it."""

    runs: list[Run]
    gaps: list[Run]
    missing: list[Run]


class _Terms(NamedTuple):
    """The terms in which a run of the other statement is given."""

    sequence: NumberingSequence | None
    stated: tuple[Axis, ...]
    """The axes that it gives at both ends."""
    placed: tuple[Axis, ...]
    """The stated axes on which all its holes are known."""


class RunSubtractor:
    """Takes what `theirs` holds away from the runs of `mine`, a run at a time."""

    def __init__(self, mine: Coverage, theirs: Coverage) -> None:
        sequence_of = sequences_of(part.run for part in mine.parts + theirs.parts)
        self._sequence_of = sequence_of
        # What they certainly have complete is taken away. What they only have some of becomes a
        # gap.
        self._complete = PooledCoverage(theirs.parts, sequence_of, theirs.pace, attrgetter("sure"))
        self._present = PooledCoverage(
            theirs.parts, sequence_of, theirs.pace, attrgetter("present")
        )
        self._held_years = held_years(theirs.parts)
        self._their_terms = self._terms_by_year(theirs)

    def _terms_by_year(self, theirs: Coverage) -> RangeIndex[_Terms]:
        """Index the terms of the other statement's runs by the years that they may cover.

        Many runs share the same terms, so this saves comparing every run with every other.
        """
        holes = theirs.statement.holes
        of_every_hole = [axis for axis in AXES if all(hole.states(axis) for hole in holes)]
        years_in: dict[_Terms, Ranges] = defaultdict(list)
        for part in theirs.parts:
            years_in[self._terms_of(part, of_every_hole)].append(part.possible_range(YEAR))
        return RangeIndex((years, terms) for terms in years_in for years in union(years_in[terms]))

    def _terms_of(self, part: Part, axes_of_every_hole: list[Axis]) -> _Terms:
        stated = [axis for axis in AXES if part.run.states(axis)]
        placed = [
            axis
            for axis in stated
            if axis in axes_of_every_hole or part.levels(axis).gaps_are_placed
        ]
        return _Terms(self._sequence_of.get(part.run), tuple(stated), tuple(placed))

    def remainder_of(self, part: Part) -> Remainder:
        """Return what is left of one run.

        It is worked out by volume or number if possible. If the pieces would then lose their years,
        it is worked out by year instead.
        """
        axes = self._comparable_axes(part)
        if not axes:
            raise InvalidError("incomparable")
        for axis in axes:
            remaining = self._complete.lacking(part, axis, [part.possible_range(axis)])
            if axis != YEAR and part.several_a_year:
                return self._remainder_of_crowded(part, axis, remaining)
            runs = part.year_map.pieces(axis, remaining)
            loses_dates = part.run.states(YEAR) and not all(run.states(YEAR) for run in runs)
            if not loses_dates:
                break
        # This is the first axis that keeps the dates, or else the last one tried.
        return Remainder(runs, gaps=self._held_in_part(part, axis, remaining), missing=[])

    def _remainder_of_crowded(self, part: Part, axis: Axis, remaining: Ranges) -> Remainder:
        """Return what is left of a run with several volumes a year.

        `1(1950)-20(1959)` less `11(1955)` is `1(1950)-20(1959) manca 11(1955)`. Cut in two at that
        volume, the run would lose what is known of its years.
        """
        # A reproduction (microfilm or the like) is just cut: `subtract.py` keeps no missing units
        # for it.
        stated = remaining if part.carrier else _with_dated_ends(part, axis, remaining)
        return Remainder(
            runs=part.year_map.pieces(axis, stated),
            gaps=self._held_in_part(part, axis, remaining),
            missing=part.year_map.pieces(axis, difference(stated, remaining)),
        )

    def _held_in_part(self, part: Part, axis: Axis, remaining: Ranges) -> list[Run]:
        """Return, as gaps, the remaining units that the other statement has some of."""
        in_part = difference(remaining, self._present.lacking(part, axis, remaining))
        if axis == YEAR:
            # Also the years that they may hold only some numbers of, or in which they may lack one.
            in_part = union(in_part + intersection(remaining, self._held_years))
        if not in_part:
            return []
        pieces = part.year_map.pieces(axis, in_part)
        if axis == YEAR or (part.year_map.regular and not part.several_a_year):
            # A gap is named by year where that is exact: `lac 1952` rather than `lac 3(1952)`.
            return [Run(Unit(run.start.year), Unit(run.end.year), run.open) for run in pieces]
        return pieces

    def _comparable_axes(self, part: Part) -> list[Axis]:
        """Return the axes of a run on which the other statement is fully known, the finer first."""
        sequence = self._sequence_of.get(part.run)
        comparable = []
        axes = [sequence.axis, YEAR] if sequence else [YEAR]
        for axis in filter(part.run.states, axes):
            theirs = self._their_terms.overlapping(part.possible_range(YEAR))
            if all(_is_known_on(axis, terms, part, terms.sequence == sequence) for terms in theirs):
                comparable.append(axis)
        return comparable


def _is_known_on(axis: Axis, theirs: _Terms, part: Part, same_sequence: bool) -> bool:
    """Whether runs given in the terms `theirs` can be subtracted from `part` on an axis."""
    if axis in theirs.stated and (same_sequence or axis == YEAR):
        # They are in the same terms, but their holes must be too: `1950-1959 lac v.3` does not say
        # which years it has complete.
        return axis in theirs.placed
    if not part.year_map.regular:
        return False  # the other run would have to be converted, and that takes one number a year
    return YEAR in theirs.placed or (same_sequence and bool(theirs.placed))


def _with_dated_ends(part: Part, axis: Axis, remaining: Ranges) -> Ranges:
    """Return what remains, plus any removed unit beside it that is needed for its date.

    Such a unit stays in the run, and the caller names it as missing.
    """
    bounds = part.possible_range(axis)
    run_low, run_high = bounds
    widened = list(remaining)
    for low, high in difference([bounds], remaining):
        first = last = None  # the first and the last unit of this removed stretch, if needed
        if low > run_low:
            first = _dating_unit(part, axis, taken_at=low, remains_at=low - 1)
        if high < run_high:
            last = _dating_unit(part, axis, taken_at=high, remains_at=high + 1)
        if first and last:
            # The run stays in one piece: `1(1950)-20(1959) manca 11(1955)-14(1956)`.
            widened.append((low, high))
        else:
            # It ends or starts at the removed unit: `1(1950)-11(1955) manca 11(1955)`.
            widened += [unit for unit in (first, last) if unit]
    return within(union(widened), bounds)


def _dating_unit(part: Part, axis: Axis, taken_at: int, remains_at: int) -> Range | None:
    """Return the positions of a removed unit, if its remaining neighbour needs it for a date.

    `taken_at` is a position in the removed unit, and `remains_at` is the one next to it.
    """
    taken, neighbour = part.year_map.anchor_at(taken_at), part.year_map.anchor_at(remains_at)
    if taken is None or taken == neighbour:  # it has no date, or only some issues of it are removed
        return None
    # Without another volume of its year beside it, the neighbour would pass for that year.
    if neighbour is None or (axis == VOLUME and neighbour.year == taken.year):
        return whole(number_of(taken), axis)
    return None
