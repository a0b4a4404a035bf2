"""Complete each end of a run from the other, since people give a date or a number only once.

A *run* is a stretch of a periodical from one *unit* (a year, volume or issue) to another.

    v.1-5(2010-2014)          the start takes the year 2010 from the end
    1950-1960 (voll. 1-11)    the start takes volume 1 (`voll.` is "volumes")
    1969 (12) - 1977 (20)     the numbers rise with the years, so both are volumes

The functions change the `TypedUnit`s that they are given. A unit is `continuous` if its issue
numbers run on from year to year, and do not start again at 1.
"""

from typing import Final

from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.runs.typed_unit import IssueRange, TypedUnit
from serials.holdings.model import Span

_MOST_ISSUES_A_YEAR: Final = 53
"""Those of a weekly."""
_MOST_ISSUES_OF_A_MAGAZINE: Final = 24
"""Two a month. A higher issue number is taken to run on from year to year."""


def settle_numbering(
    reader: Reader, extent: Extent, start: TypedUnit, end: TypedUnit | None
) -> None:
    """Decide whether the 12 of `1969 (12)` or `12/1969` is a volume, or an issue of that year.

    `extent` is where the run was typed. If the whole text is `12/1969`, nothing can tell which it
    is, and the statement is marked as doubtful.
    """
    # `uncaptioned` says that no word such as `n.` made the number an issue.
    if end and start.uncaptioned and _are_in_step(start, end):  # `1969 (12) - 1977 (20)`
        _take_issue_as_volume(start)
        _take_issue_as_volume(end)
        return
    if not start.of_year:
        return  # the issue of `1969 (12)` stays. What follows is for `12/1969` and `n. 12 del 1969`
    if start.uncaptioned and end is None and extent == reader.whole_extent:
        reader.report_doubt("assumed-issue/number-slash-year", extent)
    if not start.until:  # the issues of `n. 1-6 del 1950-1954` run on across those years
        _count_within_years([start, end] if end else [start])


def _are_in_step(start: TypedUnit, end: TypedUnit) -> bool:
    """Whether the numbers of two ends rise by one a year."""
    first, last = _lone_number(start), _lone_number(end)
    if first is None or last is None or start.year is None or end.year is None:
        return False
    years = end.year.first - start.year.first
    return years > 0 and last.first - first.first == years


def _lone_number(unit: TypedUnit) -> Span | None:
    """Return a unit's one issue, if it has no other issue and no volume."""
    issues = unit.only_issue_range
    if unit.volume or issues is None or not issues.is_single:
        return None
    return issues.first


def _take_issue_as_volume(unit: TypedUnit) -> None:
    unit.volume = _lone_number(unit)
    unit.issues = None
    unit.continuous = False


def _count_within_years(units: list[TypedUnit]) -> None:
    """Take low issue numbers to start again each year.

    `n. 3 del 1962` (no. 3 of 1962) is the third issue of that year. `n. 140 del 1962` is too high
    for that, and stays `continuous`.
    """
    if max(map(_highest_issue, units)) > _MOST_ISSUES_OF_A_MAGAZINE:
        return
    for unit in units:
        if unit.year:
            unit.continuous = False


def _highest_issue(unit: TypedUnit) -> int:
    if not unit.issues:
        return 0
    last_issues = [issue_range.last for issue_range in unit.issues]
    return max(issue.last for issue in last_issues)  # an issue may be double: `3/4`


def complete_start(start: TypedUnit, end: TypedUnit) -> TypedUnit | None:
    """Move to the start its part of what is given once, at the end: `v.1-5(2010-2014)`.

    Return the end, or None if it was only the date of the start.
    """
    if start.year is None and end.year is not None:
        if end.open and not (end.volume or end.issues):  # `v.1- (1990- )`
            start.year = end.year
            return None
        _complete_date(start, end)
    elif not (start.volume or start.issues):  # the start is a bare year
        _complete_numbering(start, end)
    return end


def _complete_date(start: TypedUnit, end: TypedUnit) -> None:
    """Give a start that has no year the one that was typed at the end, if it is meant for both."""
    if end.until:  # `v.1-5(2010-2014)`
        start.year = end.year
        end.year = end.until
        end.until = None
    elif _has_one_caption(start, end) or (end.of_year and start.continuous):
        start.year = end.year  # `v.1-2(1950)`, or "from no. 1 to no. 6 of 1950"


def _has_one_caption(start: TypedUnit, end: TypedUnit) -> bool:
    """Whether two volumes share one caption (a word such as `v.`), as in `v.1-2`."""
    are_volumes = start.volume is not None and end.volume is not None and not end.issues
    return are_volumes and start.caption is not None and end.caption is None


def _complete_numbering(start: TypedUnit, end: TypedUnit) -> None:
    """Give the start the first volume of `1950-1960 (voll. 1-11)`, or issue of `(nn. 1-120)`."""
    if end.last_volume:  # 1950 and 1960 (1-11) become 1950 (1) and 1960 (11)
        start.volume = end.volume
        end.volume = end.last_volume
        end.last_volume = None
        return
    issues = end.only_issue_range
    if issues is None or issues.is_single or end.volume or start.year == end.year:
        return  # only one range of issues, over several years, can be shared between the ends
    if issues.last.last > _MOST_ISSUES_A_YEAR:  # too many to be those of the last year alone
        start.issues = [IssueRange(issues.first, issues.first)]
        end.issues = [IssueRange(issues.last, issues.last)]
        start.continuous = end.continuous = True
