"""Group the holes of a holdings statement, so that they can be handled a group at a time.

A hole is a gap (`lac`: held, but incomplete) or something missing (`manca`: not held at all).
`lac 1955;1957;3(1952);12(1961)` makes two groups: the holes named by year, and those named by both
volume and year. Each run of the statement then deals with a few groups rather than with each of
thousands of holes.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues). An
axis is a way to count (by year, by volume, or by issue number running on across the years), and
positions are integers along it, fine enough to tell single issues apart. A sequence is a stretch of
numbering that does not start again from 1. A series is a named numbering, such as `n.s.` ("new
series"). A split year, `1958/59`, is the second half of one year and the first half of the next. A
reproduction is a run held on microfilm or the like, rather than in the printed original.
"""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Final

from serials.holdings.model import YEAR, Axis, Run, Unit
from serials.holdings.positions import own_axis, possible_range
from serials.holdings.ranges import Range, RangeIndex, Ranges, difference, overlap, union

_LONGER_THAN_A_SPLIT_YEAR: Final = 2


class HoleGroup:
    """Holes that are given in the same terms. The first, `sample`, stands for them all.

    stray       no run is known to include them: `1950-1960 lac v.3` has no run of volumes
    ambiguous   their numbers come in several sequences, and any of those may be meant
    crowded     their numbering has several numbers in some year
    """

    def __init__(self, sample: Run, stray: bool, ambiguous: bool, crowded: bool) -> None:
        self.sample = sample
        self.stray = stray
        self.ambiguous = ambiguous
        self.crowded = crowded
        # Volumes or issue numbers if both ends give them, or else years.
        self.axis = own_axis(sample)
        self.holes: list[Run] = []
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
            self._ranges[axis] = union(possible_range(hole, axis) for hole in self.holes)
        return self._ranges[axis]

    def outside_original(self, axis: Axis, original: Ranges) -> Ranges:
        """Return the positions that are not in the original, and so may be in a reproduction.

        The result is cached, so `original` must be the same for every call with one axis.
        """
        if axis not in self._outside_original:
            self._outside_original[axis] = difference(self.ranges(axis), original)
        return self._outside_original[axis]

    def overlapping(self, axis: Axis, bounds: Range) -> Iterator[Run]:
        """Yield the holes that reach into some bounds."""
        if axis not in self._indexes:
            self._indexes[axis] = RangeIndex(
                (possible_range(hole, axis), hole) for hole in self.holes
            )
        return self._indexes[axis].overlapping(bounds)

    def overlapping_both(self, numbers: Range, years: Range) -> list[Run]:
        """Return the holes that reach into some numbers and also into some years.

        Either look-up may find far too many. So they go in step until one of them ends, and that
        shorter list is filtered by the other condition.
        """
        by_number: list[Run] = []
        by_year: list[Run] = []
        in_step = zip_longest(self.overlapping(self.axis, numbers), self.overlapping(YEAR, years))
        for numbered, dated in in_step:
            if dated is None:  # the look-up by year ended first
                return [run for run in by_year if overlap(possible_range(run, self.axis), numbers)]
            if numbered is None:  # the look-up by number did
                break
            by_number.append(numbered)
            by_year.append(dated)
        return [run for run in by_number if overlap(possible_range(run, YEAR), years)]


class HoleGroups:
    """The groups of one list of holes, by the series that they name."""

    def __init__(self) -> None:
        self.groups: list[HoleGroup] = []
        self._by_terms: dict[tuple[object, ...], HoleGroup] = {}
        self._by_series: dict[str, list[HoleGroup]] = {}

    def add(self, hole: Run, *, stray: bool, ambiguous: bool, crowded: bool) -> None:
        """Put a hole in the group of its kind, which is started if there is none."""
        key = _terms(hole), stray, ambiguous, crowded
        group = self._by_terms.get(key)
        if group is None:
            group = HoleGroup(hole, stray, ambiguous, crowded)
            self._by_terms[key] = group
            self.groups.append(group)
            self._by_series.setdefault(hole.series, []).append(group)
        group.holes.append(hole)

    def of_series(self, series: str) -> list[HoleGroup]:
        """Return the groups that may lie in a series: those that name it, or name none."""
        unlabelled = self._by_series.get("", [])
        if not series:
            return unlabelled
        return unlabelled + self._by_series.get(series, [])


def _terms(hole: Run) -> tuple[object, ...]:
    """Return a key of all that decides how a hole is placed, apart from its values."""
    year = hole.start.year
    kind_of_year = None  # `1958` is 0, `1958/59` is 1, and `1958/60` or longer is 2
    if year:
        kind_of_year = min(year.last - year.first, _LONGER_THAN_A_SPLIT_YEAR)
    is_in_one_year = year == hole.end.year
    return hole.series, kind_of_year, is_in_one_year, _left_out(hole.start), _left_out(hole.end)


def _left_out(unit: Unit) -> tuple[bool, ...]:
    """Return, for each field of a unit, whether it is not given."""
    return unit.year is None, unit.volume is None, unit.number is None, unit.issue is None
