"""Sets of integers, kept as sorted, disjoint, inclusive ranges and never expanded."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import Final, Generic, TypeVar

Range = tuple[int, int]
Ranges = list[Range]

ENDLESS: Final = (1 << 62) - 1
"""The upper bound of a range that has none."""

T = TypeVar("T")

_high = itemgetter(1)
_LEAF_SIZE: Final = 8


def union(ranges: Iterable[Range]) -> Ranges:
    """Sort ranges, and join those that overlap or touch."""
    joined: Ranges = []
    for low, high in sorted(ranges):
        if not joined or low > joined[-1][1] + 1:
            joined.append((low, high))
        elif high > joined[-1][1]:
            joined[-1] = (joined[-1][0], high)
    return joined


def within(ranges: Ranges, bounds: Range) -> Ranges:
    """Return the part of a set that lies within the bounds."""
    low, high = bounds
    found = []
    for index in range(bisect_left(ranges, low, key=_high), len(ranges)):
        first, last = ranges[index]
        if first > high:
            break
        found.append((max(first, low), min(last, high)))
    return found


def intersection(one: Ranges, other: Ranges) -> Ranges:
    return [part for bounds in one for part in within(other, bounds)]


def difference(one: Ranges, other: Ranges) -> Ranges:
    if not other:
        return list(one)
    left = []
    for low, high in one:
        start = low
        for first, last in within(other, (low, high)):
            if first > start:
                left.append((start, first - 1))
            start = last + 1
        if start <= high:
            left.append((start, high))
    return left


def overlaps(ranges: Ranges) -> Ranges:
    """Return what lies in more than one of the ranges."""
    found = []
    reached = -1
    for low, high in sorted(ranges):
        if low <= reached:
            found.append((low, min(high, reached)))
        reached = max(reached, high)
    return union(found)


def meets(ranges: Ranges, bounds: Range) -> bool:
    index = bisect_left(ranges, bounds[0], key=_high)
    return index < len(ranges) and ranges[index][0] <= bounds[1]


def includes(ranges: Ranges, bounds: Range) -> bool:
    index = bisect_left(ranges, bounds[1], key=_high)
    return index < len(ranges) and ranges[index][0] <= bounds[0]


def overlap(one: Range, other: Range) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


class RangeIndex(Generic[T]):
    """Things that each have a range, kept so as to find those that overlap another range.

    >>> list(RangeIndex([((1, 9), "long"), ((2, 3), "short")]).overlapping((5, 6)))
    ['long']
    """

    def __init__(self, entries: Iterable[tuple[Range, T]]) -> None:
        ordered = sorted(entries, key=itemgetter(0))
        self._entries: list[tuple[Range, T]] = []
        self._halves: list[RangeIndex[T]] = []
        self._low = ordered[0][0][0] if ordered else 0
        if len(ordered) <= _LEAF_SIZE:
            self._entries = ordered
            self._high: int = max((high for (_, high), _ in ordered), default=-1)
        else:
            middle = len(ordered) // 2
            self._halves = [RangeIndex(ordered[middle:]), RangeIndex(ordered[:middle])]
            self._high = max(half._high for half in self._halves)

    def overlapping(self, bounds: Range) -> Iterator[T]:
        """Yield the things whose range overlaps the bounds, lowest range first."""
        low, high = bounds
        pending = [self]
        while pending:
            node = pending.pop()
            if node._low > high or node._high < low:
                continue
            pending += node._halves
            for (first, last), thing in node._entries:
                if first <= high and low <= last:
                    yield thing
