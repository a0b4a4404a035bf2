"""Tell whether a periodical's numbering is crowded: whether some year has several volumes.

`11(1955)`, volume 11 of 1955, is by itself taken for the whole of that year. Beside `1(1950)` it is
not, since ten volumes came out in five years. Once that shows anywhere, no volume of the numbering
is taken for its whole year.

The evidence is in the anchors: the units that are given with both a number and a year.

A run is an unbroken range of units (years, volumes or issues). A sequence is a stretch of numbering
that does not start again from 1. Positions are integers that stand for years or numbers, fine
enough to tell single issues apart. A split year, `1958/59`, is the second half of one year and the
first half of the next. A statement is a library's list of the runs that it has, and its holes are
the units that it names as incomplete or missing.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from serials.holdings.algebra.sequences import NumberingSequence, sequences_of
from serials.holdings.model import YEAR, Run, Span, Statement, Unit
from serials.holdings.positions import CELL, is_split_year, whole
from serials.holdings.ranges import ENDLESS, Range, Ranges, high_of, low_of
from serials.holdings.vocabulary.italian import CROWDED_NOTE


def anchors_of(runs: Iterable[Run]) -> list[Unit]:
    """Return the ends of some runs that are given with both a number and a year."""
    ends: list[Unit] = []
    for run in runs:
        ends += (run.start, run.end)
    return [unit for unit in ends if unit.year and (unit.volume or unit.number)]


def number_of(anchor: Unit) -> Span:
    """Return the volume, or the continuous number, of a unit that is known to have one."""
    number = anchor.volume or anchor.number
    assert number
    return number


def year_of(anchor: Unit) -> Span:
    """Return the year of a unit that is known to have one."""
    assert anchor.year
    return anchor.year


def year_positions(anchor: Unit) -> Range:
    """Return the positions of the whole year of a unit that is known to have one."""
    return whole(year_of(anchor), YEAR)


def shows_crowding(anchors: list[Unit]) -> bool:
    """Whether, from one anchor to the next, the numbers ever rise by more than the years."""
    for earlier, later in pairwise(anchors):
        rise = number_of(later).first - number_of(earlier).last
        if rise > _years_between(year_of(earlier), year_of(later)):
            return True
    return False


def _years_between(before: Span, after: Span) -> int:
    """Return by how much the number may rise from one date to another, at one a year."""
    if is_split_year(before) or is_split_year(after):
        # 1958/59 to 1959/60 is one step, though they have a year in common.
        return max(after.first - before.first, after.last - before.last, 0)
    return max(after.first - before.last, 0)


class Pace:
    """What some runs show, between them, of how fast their numberings go.

    It remembers the anchors of the crowded sequences only. Most statements have none.
    """

    def __init__(self, runs: Iterable[Run], noted: bool = False) -> None:
        """`noted` says that a note in the statement declares every numbering to be crowded."""
        self._noted = noted
        self._sequence_of: dict[Unit, NumberingSequence] = {}
        self._anchors: dict[NumberingSequence, list[Unit]] = {}
        runs = list(runs)
        if not (noted or _may_be_crowded(anchors_of(runs))):
            return
        for sequence, anchors in _anchors_by_sequence(runs).items():
            if noted or shows_crowding(anchors):
                self._anchors[sequence] = anchors
                self._sequence_of.update(dict.fromkeys(anchors, sequence))

    @classmethod
    def of(cls, statements: Iterable[Statement]) -> "Pace":
        """Return what the runs, the holes and the notes of some statements show."""
        runs: list[Run] = []
        noted = False
        for statement in statements:
            runs += statement.held_runs + statement.holes
            noted = noted or CROWDED_NOTE in statement.notes
        return cls(runs, noted)

    @property
    def any_crowded(self) -> bool:
        """Whether some numbering has several numbers in a year."""
        return self._noted or bool(self._anchors)

    def crowded_sequence(self, run: Run) -> NumberingSequence | None:
        """Return the sequence of a run, if it is crowded."""
        if not self._sequence_of:
            return None
        return self._sequence_of.get(run.start.whole) or self._sequence_of.get(run.end.whole)

    def is_crowded(self, run: Run) -> bool:
        """Whether an end of a run is an anchor of a crowded sequence."""
        return self.crowded_sequence(run) is not None

    def begins_year(self, anchor: Unit) -> bool:
        """Whether an anchor is number 1, or the number before it is known to be of an earlier year."""
        number = number_of(anchor).first
        if number <= 1:
            return True
        anchors = self._anchors_of_same_sequence(anchor)
        index = bisect_left(anchors, number, key=_first_number)
        return index > 0 and _year_turns_between(anchors[index - 1], anchor)

    def ends_year(self, anchor: Unit) -> bool:
        """Whether the number after an anchor is known to be of a later year."""
        anchors = self._anchors_of_same_sequence(anchor)
        index = bisect_right(anchors, number_of(anchor).last, key=_first_number)
        return index < len(anchors) and _year_turns_between(anchor, anchors[index])

    def crowding_anchor_after(self, anchor: Unit) -> Unit | None:
        """Return the first later anchor that, with this one, shows the numbering to be crowded."""
        for later in self._anchors_of_same_sequence(anchor):
            if shows_crowding([anchor, later]) and year_of(later) >= year_of(anchor):
                return later
        return None

    def years_inside(self, sequence: NumberingSequence, numbers: Ranges) -> Iterator[Range]:
        """Yield the positions of the years whose numbers are all in a set of positions.

        The volumes from `9(1954)` to `14(1956)` have all of 1955. They have all of 1954 only if
        volume 9 is known to begin it.
        """
        anchors = self._anchors.get(sequence, [])
        for low, high in numbers:
            # Each number has `CELL` positions. Round inwards, to the numbers that are whole.
            first_whole_number = (low + CELL - 1) // CELL
            number_after_last = (high + 1) // CELL
            # `anchors[start:stop]` are those that lie among these numbers.
            start = bisect_left(anchors, first_whole_number, key=_first_number)
            stop = bisect_left(anchors, number_after_last, key=_last_number)
            if start >= stop:
                continue
            since = self._start_of_whole_years(anchors[start])
            until = ENDLESS if high == ENDLESS else self._end_of_whole_years(anchors[stop - 1])
            if since <= until:
                yield since, until

    def _start_of_whole_years(self, first: Unit) -> int:
        """Return where an anchor's year starts if the anchor begins it, or else the next year."""
        low, high = year_positions(first)
        if self.begins_year(first):
            return low
        return high + 1

    def _end_of_whole_years(self, last: Unit) -> int:
        """Return where an anchor's year ends if the anchor ends it, or else the year before."""
        low, high = year_positions(last)
        if self.ends_year(last):
            return high
        return low - 1

    def _anchors_of_same_sequence(self, anchor: Unit) -> list[Unit]:
        """Return all the anchors of an anchor's sequence, by number, if it is a crowded one."""
        sequence = self._sequence_of.get(anchor.whole)
        if sequence is None:
            return []
        return self._anchors[sequence]


def _anchors_by_sequence(runs: list[Run]) -> dict[NumberingSequence, list[Unit]]:
    """Return the anchors of each sequence, by number. The order of the runs makes no difference."""
    anchors: dict[NumberingSequence, set[Unit]] = defaultdict(set)
    for run, sequence in sequences_of(runs).items():
        anchors[sequence].update(unit.whole for unit in anchors_of([run]) if unit.on(sequence.axis))
    return {
        sequence: sorted(anchors[sequence], key=lambda unit: (number_of(unit), unit.year))
        for sequence in sorted(anchors, key=str)
    }


def _may_be_crowded(anchors: list[Unit]) -> bool:
    """A quick test that spares most statements the sorting of their runs into sequences."""
    volumes = sorted((unit for unit in anchors if unit.volume), key=_year_and_number)
    if shows_crowding(volumes):
        return True
    if len(volumes) == len(anchors):  # there are no running issue numbers to test
        return False
    return shows_crowding(sorted((unit for unit in anchors if unit.number), key=_year_and_number))


def _year_and_number(anchor: Unit) -> tuple[Span | None, Span | None]:
    return anchor.year, anchor.volume or anchor.number


def _first_number(anchor: Unit) -> int:
    return number_of(anchor).first


def _last_number(anchor: Unit) -> int:
    return number_of(anchor).last


def _year_turns_between(earlier: Unit, later: Unit) -> bool:
    """Whether two anchors have consecutive numbers and no year in common."""
    if number_of(earlier).last + 1 != number_of(later).first:
        return False
    return high_of(year_positions(earlier)) < low_of(year_positions(later))
