"""Let the two ends of a run inform each other, since people give a date or a caption only once."""

from typing import Final

from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.runs.typed_unit import IssueRange, TypedUnit

_MOST_ISSUES_A_YEAR: Final = 53
_MOST_ISSUES_OF_A_MAGAZINE: Final = 24


def settle_numbering(
    reader: Reader, extent: Extent, start: TypedUnit, end: TypedUnit | None
) -> None:
    """Decide whether the 12 of `1969 (12)` or `12/1969` is a volume, or an issue of that year."""
    drafts = (start, end) if end else (start,)
    if end and start.uncaptioned and _are_in_step(start, end):
        for unit in drafts:
            assert unit.issues
            unit.volume, unit.issues, unit.continuous = unit.issues[0].first, None, False
    elif start.of_year:
        is_whole_text = end is None and extent == (0, reader.length)
        if start.uncaptioned and is_whole_text:
            reader.report_doubt("assumed-issue/number-slash-year", extent)
        if not start.until:
            _count_within_years(drafts)


def _count_within_years(drafts: tuple[TypedUnit, ...]) -> None:
    """Read `n. 3 del 1962` as the third of that year, and `n. 140 del 1962` as a running number."""
    numbers = [issues.last.last for unit in drafts for issues in unit.issues or ()]
    if max(numbers) <= _MOST_ISSUES_OF_A_MAGAZINE:
        for unit in drafts:
            unit.continuous = unit.continuous and not unit.year


def _are_in_step(start: TypedUnit, end: TypedUnit) -> bool:
    """Whether the numbers of two ends rise by one a year."""
    first, last = _lone_number(start), _lone_number(end)
    if first is None or last is None or start.year is None or end.year is None:
        return False
    years = end.year.first - start.year.first
    return years > 0 and last - first == years


def _lone_number(unit: TypedUnit) -> int | None:
    if unit.volume or not unit.issues or len(unit.issues) > 1 or not unit.issues[0].is_single:
        return None
    return unit.issues[0].first.first


def share_parts(start: TypedUnit, end: TypedUnit) -> TypedUnit | None:
    """Hand the start its part of what is given once, at the end: `v.1-5(2010-2014)`.

    Return the end, or None if it was only the date of the start.
    """
    if start.year is None and end.year is not None:
        return _share_date(start, end)
    if start.volume or start.issues:
        return end
    if end.last_volume:  # `1950-1960 (voll. 1-11)`
        start.volume, end.volume, end.last_volume = end.volume, end.last_volume, None
    elif end.issues and _numbers_the_whole_run(start, end):
        first, last = end.issues[0]
        start.issues, end.issues = [IssueRange(first, first)], [IssueRange(last, last)]
        start.continuous = end.continuous = True
    return end


def _numbers_the_whole_run(start: TypedUnit, end: TypedUnit) -> bool:
    """Whether issues are too many for the last year, as in `1950-1960 (nn. 1-120)`."""
    assert end.issues
    if end.volume or len(end.issues) > 1 or start.year == end.year:
        return False
    issues = end.issues[0]
    return not issues.is_single and issues.last.last > _MOST_ISSUES_A_YEAR


def _share_date(start: TypedUnit, end: TypedUnit) -> TypedUnit | None:
    if end.open and not (end.volume or end.issues):
        start.year = end.year  # `v.1- (1990- )`
        return None
    if end.until:
        start.year, end.year, end.until = end.year, end.until, None
    elif _shares_caption(start, end) or (end.of_year and start.continuous):
        start.year = end.year  # `v.1-2(1950)`, `dal n. 1 al n. 6 del 1950`
    return end


def _shares_caption(start: TypedUnit, end: TypedUnit) -> bool:
    are_volumes = start.volume is not None and end.volume is not None and not end.issues
    return are_volumes and start.caption is not None and end.caption is None
