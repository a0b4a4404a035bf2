"""Tell whether a numbering is crowded: whether it has several volumes in some year.

`11(1955)` alone is taken for the whole of 1955. Beside `1(1950)` it is not, since ten volumes came
out in five years. Once that shows anywhere, no volume of the numbering is taken for its year.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator

from serials.holdings.algebra.sequences import Sequence, sequences
from serials.holdings.model import YEAR, Run, Span, Statement, Unit
from serials.holdings.positions import CELL, is_split_year, whole
from serials.holdings.ranges import ENDLESS, Range, Ranges
from serials.holdings.vocabulary.italian import CROWDED_NOTE


def anchors_of(runs: Iterable[Run]) -> list[Unit]:
    """Return the ends that are given with both a number and a year."""
    return [
        unit
        for run in runs
        for unit in (run.start, run.end)
        if unit.year and (unit.volume or unit.number)
    ]


def number_of(anchor: Unit) -> Span:
    """Return the volume, or the continuous number, of an anchor."""
    number = anchor.volume or anchor.number
    assert number
    return number


def year_of(anchor: Unit) -> Span:
    assert anchor.year
    return anchor.year


def shows_crowding(anchors: list[Unit]) -> bool:
    """Whether, from one anchor to the next, the numbers ever rise by more than the years."""
    for earlier, later in zip(anchors, anchors[1:], strict=False):
        numbers = number_of(later).first - number_of(earlier).last
        if numbers > _years_between(year_of(earlier), year_of(later)):
            return True
    return False


def _years_between(before: Span, after: Span) -> int:
    """Return by how much the number may rise from one date to another, at one a year."""
    if is_split_year(before) or is_split_year(after):
        return max(after.first - before.first, after.last - before.last, 0)
    return max(after.first - before.last, 0)


class Pace:
    """What some runs show, between them, of how fast their numberings go."""

    def __init__(self, runs: Iterable[Run], noted: bool = False) -> None:
        """`noted` says that every numbering is crowded, whatever the runs show."""
        self._noted = noted
        self._sequence_of: dict[Unit, Sequence] = {}
        self._anchors: dict[Sequence, list[Unit]] = {}
        runs = list(runs)
        if not (noted or _may_be_crowded(anchors_of(runs))):
            return
        found: dict[Sequence, set[Unit]] = defaultdict(set)
        for run, sequence in sequences(runs).items():
            axis, _ = sequence
            found[sequence].update(unit.whole for unit in anchors_of([run]) if unit.on(axis))
        for sequence in sorted(found, key=str):
            anchors = sorted(found[sequence], key=lambda unit: (number_of(unit), unit.year))
            if noted or shows_crowding(anchors):
                self._anchors[sequence] = anchors
                self._sequence_of.update(dict.fromkeys(anchors, sequence))

    @classmethod
    def of(cls, statements: Iterable[Statement]) -> "Pace":
        """Return what the runs, the gaps and the notes of some statements show."""
        runs: list[Run] = []
        noted = False
        for statement in statements:
            runs += statement.held_runs + statement.gaps + statement.missing
            noted = noted or CROWDED_NOTE in statement.notes
        return cls(runs, noted)

    @property
    def any_crowded(self) -> bool:
        return self._noted or bool(self._anchors)

    def crowded_sequence(self, run: Run) -> Sequence | None:
        """Return the numbering of a run, if it is crowded."""
        if not self._sequence_of:
            return None
        return self._sequence_of.get(run.start.whole) or self._sequence_of.get(run.end.whole)

    def is_crowded(self, run: Run) -> bool:
        return self.crowded_sequence(run) is not None

    def begins_year(self, anchor: Unit) -> bool:
        """Whether an anchor is number 1, or the number before it is known to be of an earlier year."""
        first = number_of(anchor).first
        if first <= 1:
            return True
        anchors = self._anchors_beside(anchor)
        place = bisect_left(anchors, first, key=_first_number)
        return place > 0 and _turns_the_year(anchors[place - 1], anchor)

    def ends_year(self, anchor: Unit) -> bool:
        """Whether the number after an anchor is known to be of a later year."""
        anchors = self._anchors_beside(anchor)
        place = bisect_right(anchors, number_of(anchor).last, key=_first_number)
        return place < len(anchors) and _turns_the_year(anchor, anchors[place])

    def witness_after(self, anchor: Unit) -> Unit | None:
        """Return the first later anchor that, with this one, shows the numbering to be crowded."""
        later = (unit for unit in self._anchors_beside(anchor) if shows_crowding([anchor, unit]))
        return next((unit for unit in later if year_of(unit) >= year_of(anchor)), None)

    def years_inside(self, sequence: Sequence, numbers: Ranges) -> Iterator[Range]:
        """Yield the years that have no number outside a set: 1955, for `9(1954)` to `14(1956)`."""
        anchors = self._anchors.get(sequence, [])
        for low, high in numbers:
            start = bisect_left(anchors, -(-low // CELL), key=_first_number)
            stop = bisect_left(anchors, (high + 1) // CELL, key=lambda unit: number_of(unit).last)
            if start >= stop:
                continue
            first, last = anchors[start], anchors[stop - 1]
            first_year, last_year = whole(year_of(first), YEAR), whole(year_of(last), YEAR)
            since = first_year[0] if self.begins_year(first) else first_year[1] + 1
            until = last_year[1] if self.ends_year(last) else last_year[0] - 1
            if high == ENDLESS:
                until = ENDLESS
            if since <= until:
                yield since, until

    def _anchors_beside(self, anchor: Unit) -> list[Unit]:
        sequence = self._sequence_of.get(anchor.whole)
        return self._anchors[sequence] if sequence else []


def _may_be_crowded(anchors: list[Unit]) -> bool:
    """A quick test that spares most statements the sorting of their runs into sequences."""
    volumes = sorted((unit for unit in anchors if unit.volume), key=_year_and_number)
    if shows_crowding(volumes):
        return True
    if len(volumes) == len(anchors):
        return False
    return shows_crowding(sorted((unit for unit in anchors if unit.number), key=_year_and_number))


def _year_and_number(anchor: Unit) -> tuple[Span | None, Span | None]:
    return anchor.year, anchor.volume or anchor.number


def _first_number(anchor: Unit) -> int:
    return number_of(anchor).first


def _turns_the_year(earlier: Unit, later: Unit) -> bool:
    """Whether two anchors have consecutive numbers and no year in common."""
    if number_of(earlier).last + 1 != number_of(later).first:
        return False
    return whole(year_of(earlier), YEAR)[1] < whole(year_of(later), YEAR)[0]
