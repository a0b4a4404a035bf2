"""Sort the gaps of a statement, or what it names as missing, into groups that are placed alike.

A run then deals with a few groups rather than with every gap, however many there are.
"""

from collections.abc import Iterator
from itertools import zip_longest

from serials.holdings.model import YEAR, Axis, Run
from serials.holdings.positions import own_axis, possible_range
from serials.holdings.ranges import Range, RangeIndex, Ranges, difference, overlap, union


class HoleGroup:
    """Holes that are given in the same terms, as `lac 1955;1957` are. `sample` stands for all.

    They are `stray` if no run accounts for them in their own terms, so that they could be in any
    run; and `ambiguous` if their numbers come in several sequences, so that they are certain in none.
    """

    def __init__(self, sample: Run, stray: bool, ambiguous: bool, crowded: bool) -> None:
        self.sample = sample
        self.stray = stray
        self.ambiguous = ambiguous
        self.crowded = crowded
        self.axis = own_axis(sample)
        self.items: list[Run] = []
        self._ranges: dict[Axis, Ranges] = {}
        self._outside_original: dict[Axis, Ranges] = {}
        self._indexes: dict[Axis, RangeIndex[Run]] = {}

    @property
    def has_two_axes(self) -> bool:
        """Whether the holes have both numbers and years, as `3(1952)` has."""
        return self.axis != YEAR and self.sample.states(YEAR)

    def ranges(self, axis: Axis) -> Ranges:
        """Return the positions of all the holes."""
        if axis not in self._ranges:
            self._ranges[axis] = union(possible_range(item, axis) for item in self.items)
        return self._ranges[axis]

    def outside_original(self, axis: Axis, original: Ranges) -> Ranges:
        """Return the positions that are not in the original, and so may be in a reproduction."""
        if axis not in self._outside_original:
            self._outside_original[axis] = difference(self.ranges(axis), original)
        return self._outside_original[axis]

    def overlapping(self, axis: Axis, bounds: Range) -> Iterator[Run]:
        """Yield the holes that reach into some bounds."""
        if axis not in self._indexes:
            self._indexes[axis] = RangeIndex(
                (possible_range(item, axis), item) for item in self.items
            )
        return self._indexes[axis].overlapping(bounds)

    def overlapping_both(self, numbers: Range, years: Range) -> list[Run]:
        """Return the holes that reach into some numbers and also into some years.

        Either look-up may find far too many, so they go in step until one of them ends.
        """
        by_number: list[Run] = []
        by_year: list[Run] = []
        found = zip_longest(self.overlapping(self.axis, numbers), self.overlapping(YEAR, years))
        for numbered, dated in found:
            if dated is None:
                return [run for run in by_year if overlap(possible_range(run, self.axis), numbers)]
            if numbered is None:
                break
            by_number.append(numbered)
            by_year.append(dated)
        return [run for run in by_number if overlap(possible_range(run, YEAR), years)]


class Holes:
    """The groups of one list of holes, by the series that they name."""

    def __init__(self) -> None:
        self.groups: list[HoleGroup] = []
        self._by_terms: dict[tuple[object, ...], HoleGroup] = {}
        self._by_series: dict[str, list[HoleGroup]] = {}

    def add(self, item: Run, stray: bool, ambiguous: bool, crowded: bool) -> None:
        terms = (*_terms(item), stray, ambiguous, crowded)
        if terms not in self._by_terms:
            group = self._by_terms[terms] = HoleGroup(item, stray, ambiguous, crowded)
            self.groups.append(group)
            self._by_series.setdefault(item.series, []).append(group)
        self._by_terms[terms].items.append(item)

    def of_series(self, series: str) -> list[HoleGroup]:
        """Return the groups that may lie in a series: those that name it, or name none."""
        unlabelled = self._by_series.get("", [])
        return unlabelled + self._by_series.get(series, []) if series else unlabelled


def _terms(item: Run) -> tuple[object, ...]:
    """Return all that decides how a hole is placed, apart from its values."""
    year = item.start.year
    years_in_a_unit = min(year.last - year.first, 2) if year else None
    given = [span is not None for span in item.start + item.end]
    return item.series, years_in_a_unit, year == item.end.year, *given
