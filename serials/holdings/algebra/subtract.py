"""What one statement holds and another lacks."""

from collections import defaultdict
from datetime import date
from functools import partial
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from serials.errors import InvalidError
from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.evidence import with_evidence
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.pace import Pace, anchors_of, number_of
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.pooled_coverage import PooledCoverage, held_years
from serials.holdings.algebra.sequences import Sequence, sequences
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import AXES, VOLUME, YEAR, Axis, Reproduction, Run, Statement, Unit
from serials.holdings.positions import known_ranges, own_axis, possible_range, whole
from serials.holdings.ranges import (
    Range,
    RangeIndex,
    Ranges,
    difference,
    includes,
    intersection,
    meets,
    union,
    within,
)


def subtract(one: Statement, other: Statement, *, as_of: date) -> Statement:
    """Return what `one` holds and `other` does not have complete.

    A unit that `other` has in part is in the result, as a gap. Raises `InvalidError` when the two
    speak in terms that cannot be compared, such as only years and only volumes.
    """
    pace = Pace.of([one, other])
    hints = anchors_of((*other.held_runs, *other.gaps, *other.missing))
    mine, theirs = Coverage(one, as_of.year, pace, hints), Coverage(other, as_of.year, pace)
    left = with_evidence(_runs_left(mine, theirs), pace)
    if one.bis or one.missing_bis or other.missing_bis:
        left = left._replace(
            bis=bis.subtracted(mine, theirs),
            missing_bis=bis.still_missing(mine, Coverage(left, as_of.year, pace)),
        )
    return normalise(left._replace(doubts=doubt.subtracted(mine, theirs)))


def _runs_left(mine: Coverage, theirs: Coverage) -> Statement:
    one, pace = mine.statement, mine.pace
    difference_of = _Difference(mine, theirs)
    originals = [difference_of.part(part) for part in mine.originals]
    copies = [difference_of.part(part) for part in mine.reproductions]
    runs = sorted((run for left in originals for run in left.runs), key=attrgetter("open"))
    reproductions = [
        Reproduction(run, copy.carrier, copy.also)
        for copy, left in zip(one.reproductions, copies, strict=True)
        for run in left.runs
    ]
    held = Statement(tuple(runs), reproductions=tuple(reproductions))
    if not held:
        return held
    gaps, missing = _naming_numbers([gap for left in originals for gap in left.gaps], mine, theirs)
    gaps += chain.from_iterable(left.gaps for left in copies)
    missing += chain.from_iterable(left.missing for left in originals)
    return held._replace(
        gaps=join_runs(gaps + _still_inside(one.gaps, held, pace), as_list=True, pace=pace),
        missing=tuple(dict.fromkeys(missing + _still_inside(one.missing, held, pace))),
        throughout=one.throughout,
    )


class _Left(NamedTuple):
    """What is left of one run, with the holes that the subtraction makes in it."""

    runs: list[Run]
    gaps: list[Run]
    missing: list[Run]


class _Terms(NamedTuple):
    """How a run of the other statement speaks."""

    sequence: Sequence | None
    stated: tuple[Axis, ...]
    placed: tuple[Axis, ...]
    """The stated axes on which all its holes are known."""


def _naming_numbers(
    gaps: list[Run], mine: Coverage, theirs: Coverage
) -> tuple[list[Run], list[Run]]:
    """Return the gaps that a subtraction makes, and the numbers that it takes out of their years.

    `1950-1959` less `n.6(1955)` lacks that number. Its year stays a gap as well, unless the numbers
    named are all that is taken out of it.
    """
    years = known_ranges((gap for gap in gaps if gap.numbering is None), YEAR)
    missing: list[Run] = []
    untold: Ranges = []
    for part in theirs.parts:
        if not meets(years, part.reach(YEAR)):
            continue
        named = _sure_dated_ends(part)
        missing += [run for run in named if _may_be_in(run, years, mine)]
        if named != [part.run]:
            untold += part.levels(YEAR).held
    told = difference(known_ranges(missing, YEAR), union(untold))
    return _less_years(gaps, told), missing


def _may_be_in(run: Run, years: Ranges, coverage: Coverage) -> bool:
    axis = own_axis(run)
    has_number = meets(coverage.possible(axis), possible_range(run, axis))
    return has_number and meets(years, possible_range(run, YEAR))


def _less_years(gaps: list[Run], years: Ranges) -> list[Run]:
    """Take some years out of the gaps that are named by year."""
    left = [gap for gap in gaps if gap.numbering is not None]
    for gap in gaps:
        if gap.numbering is None:
            left += VolumeYearMap(gap).pieces(YEAR, difference([possible_range(gap, YEAR)], years))
    return left


def _sure_dated_ends(part: Part) -> list[Run]:
    """Return the dated ends of a crowded run, or all of it if it lies in one year."""
    run, axis = part.run, part.year_map.numbering
    if not part.several_a_year:
        return []
    if run.states(axis) and run.states(YEAR) and run.start.year == run.end.year and not run.open:
        ends = [run]
    else:
        ends = [Run(unit, unit, series=run.series) for unit in dict.fromkeys(anchors_of([run]))]
    sure = part.levels(axis).sure
    return [end for end in ends if includes(sure, possible_range(end, axis))]


class _Difference:
    """Subtracts one statement from the runs of another, a run at a time."""

    def __init__(self, mine: Coverage, theirs: Coverage) -> None:
        self._sequence_of = sequences(part.run for part in (*mine.parts, *theirs.parts))
        pool = partial(PooledCoverage, theirs.parts, self._sequence_of, theirs.pace)
        self._complete = pool(attrgetter("sure"))
        self._present = pool(attrgetter("present"))
        self._held_years = held_years(theirs.parts)
        self._their_terms = self._terms_by_year(theirs)

    def _terms_by_year(self, theirs: Coverage) -> RangeIndex[_Terms]:
        holes = theirs.statement.gaps + theirs.statement.missing
        of_every_hole = [axis for axis in AXES if all(item.states(axis) for item in holes)]
        years: dict[_Terms, Ranges] = defaultdict(list)
        for part in theirs.parts:
            stated = tuple(axis for axis in AXES if part.run.states(axis))
            placed = tuple(
                axis
                for axis in stated
                if axis in of_every_hole or part.levels(axis).gaps_are_placed
            )
            years[_Terms(self._sequence_of.get(part.run), stated, placed)].append(part.reach(YEAR))
        return RangeIndex((span, terms) for terms, spans in years.items() for span in union(spans))

    def part(self, part: Part) -> _Left:
        """Subtract the other statement from one run, on the axis that loses least."""
        axes = self._comparable_axes(part)
        if not axes:
            raise InvalidError("incomparable")
        for axis in axes:
            left = self._complete.lacking(part, axis, [part.reach(axis)])
            runs = part.year_map.pieces(axis, left)
            if axis != YEAR and part.several_a_year:
                return self._by_numbers(part, axis, left)
            if not part.run.states(YEAR) or all(run.states(YEAR) for run in runs):
                break
        return _Left(runs, self._held_in_part(part, axis, left), [])

    def _by_numbers(self, part: Part, axis: Axis, left: Ranges) -> _Left:
        """Years would take too much: `1(1950)-20(1959)` less `11(1955)` has a volume missing."""
        kept = left if part.carrier else _with_dated_ends(part, axis, left)
        missing = part.year_map.pieces(axis, difference(kept, left))
        return _Left(
            part.year_map.pieces(axis, kept), self._held_in_part(part, axis, left), missing
        )

    def _held_in_part(self, part: Part, axis: Axis, left: Ranges) -> list[Run]:
        in_part = difference(left, self._present.lacking(part, axis, left))
        if axis == YEAR:
            in_part = union(in_part + intersection(left, self._held_years))
        if not in_part:
            return []
        pieces = part.year_map.pieces(axis, in_part)
        if axis == YEAR or (part.year_map.regular and not part.several_a_year):
            return [Run(Unit(run.start.year), Unit(run.end.year), run.open) for run in pieces]
        return pieces

    def _comparable_axes(self, part: Part) -> list[Axis]:
        """Return the axes on which the other statement is fully known, the finer first."""
        sequence = self._sequence_of.get(part.run)
        axes: list[Axis] = [sequence[0], YEAR] if sequence else [YEAR]
        return [
            axis
            for axis in axes
            if part.run.states(axis)
            and all(
                _is_known_on(axis, terms, part, terms.sequence == sequence)
                for terms in self._their_terms.overlapping(part.reach(YEAR))
            )
        ]


def _is_known_on(axis: Axis, theirs: _Terms, part: Part, same_sequence: bool) -> bool:
    """Whether all that another run holds of this one can be told on an axis."""
    if axis in theirs.stated and (same_sequence or axis == YEAR):
        return axis in theirs.placed
    return part.year_map.regular and (
        YEAR in theirs.placed or (same_sequence and bool(theirs.placed))
    )


def _with_dated_ends(part: Part, axis: Axis, left: Ranges) -> Ranges:
    """Widen what is left by the unit taken away beside it, where only that unit gives the year."""
    reach = part.reach(axis)
    kept = list(left)
    for low, high in difference([reach], left):
        first = _dating_unit(part, axis, low, low - 1) if low > reach[0] else None
        last = _dating_unit(part, axis, high, high + 1) if high < reach[1] else None
        if first and last:
            kept.append((low, high))
        else:
            kept += [unit for unit in (first, last) if unit]
    return within(union(kept), reach)


def _dating_unit(part: Part, axis: Axis, taken_at: int, left_at: int) -> Range | None:
    """Return the positions of a unit that is taken away, if its neighbour needs it for a date."""
    taken, neighbour = part.year_map.anchor_at(taken_at), part.year_map.anchor_at(left_at)
    if taken is None or taken == neighbour:
        return None
    # Without another volume of its year beside it, the neighbour would pass for that year.
    if neighbour is None or (axis == VOLUME and neighbour.year == taken.year):
        return whole(number_of(taken), axis)
    return None


def _still_inside(items: tuple[Run, ...], statement: Statement, pace: Pace) -> list[Run]:
    """Return the parts of gaps that may still lie in what a statement holds."""
    found = []
    reaches: dict[Axis, Ranges] = {}
    for item in items:
        axis = YEAR if item.states(YEAR) else own_axis(item)
        if axis not in reaches:
            reaches[axis] = union(possible_range(run, axis) for run in statement.held_runs)
        found += VolumeYearMap(item, crowded=pace.is_crowded(item)).pieces(axis, reaches[axis])
    return found
