"""Sets of integers, kept as sorted, disjoint, inclusive ranges and never expanded."""

from bisect import bisect_left
from collections.abc import Iterable
from operator import itemgetter
from typing import Final

Range = tuple[int, int]
Ranges = list[Range]

ENDLESS: Final = (1 << 62) - 1
"""The upper bound of a range that has none."""

_high = itemgetter(1)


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


def meets(ranges: Ranges, bounds: Range) -> bool:
    index = bisect_left(ranges, bounds[0], key=_high)
    return index < len(ranges) and ranges[index][0] <= bounds[1]


def includes(ranges: Ranges, bounds: Range) -> bool:
    index = bisect_left(ranges, bounds[1], key=_high)
    return index < len(ranges) and ranges[index][0] <= bounds[0]


def overlap(one: Range, other: Range) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]
