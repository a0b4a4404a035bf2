"""Give the issues of one volume the same year and volume, however each was typed.

Staff copy what is on the cover. Volume 6 may be entered as `6 (2025), n. 3`, then `2025, n. 4`,
then `6 (2026), n. 5`. Taken literally these are parts of different volumes, with gaps between
them. Aligned, all three are issues of `6 (2025)`.

`6 (2025), n. 3` is issue 3 of volume 6, dated 2025. A receipt is the record of one issue's arrival,
and a statement is the text that says what the library owns of the periodical.
"""

from collections import defaultdict
from collections.abc import Sequence

from serials.checkin.issue import Issue, Receipt
from serials.holdings import Statement, is_split_year


def align(receipts: Sequence[Receipt]) -> list[Receipt]:
    """Return a holding's receipts, which are in the order of recording, with their issues aligned.

    The other rules of check-in all expect receipts that have been through this.
    """
    issues = [_date_by_split_year(receipt.issue, receipt.statement_before) for receipt in receipts]
    issues = _date_by_start_of_volume(_fill_in_volumes(issues))
    return [receipt._replace(issue=issue) for receipt, issue in zip(receipts, issues, strict=True)]


def _date_by_split_year(issue: Issue, statement: Statement) -> Issue:
    """Date `6 (2026), n. 3` to 2025 if the statement ends at `5(2024/25)`: volume 6 is 2025/26."""
    if not statement.runs or not issue.volume:
        return issue
    end = statement.runs[-1].end  # the last volume or issue that the statement names
    if not (end.volume and end.year and is_split_year(end.year)):
        return issue  # its volumes are not known to span two years
    volumes_later = issue.volume - end.volume.last
    opens_later_volume = volumes_later > 0 and (issue.number or 1) <= 1
    if opens_later_volume:
        return issue  # a volume's first issue keeps its typed year: publication may have paused
    second_year_of_volume = end.year.last + volumes_later  # 2026, for volume 6 after `5(2024/25)`
    if issue.year == second_year_of_volume:
        return issue._replace(year=issue.year - 1)
    return issue


def _fill_in_volumes(issues: list[Issue]) -> list[Issue]:
    """Give an issue that was typed without a volume the volume of another issue of its year.

    That is the nearest one recorded before it or, if there is none, the first recorded after it.
    """
    # Start with the first volume recorded for each year. The second loop keeps that up to date.
    volume_of_year: dict[int, int] = {}
    for issue in issues:
        if issue.volume is not None:
            volume_of_year.setdefault(issue.year, issue.volume)
    filled = []
    for issue in issues:
        if issue.volume is None:
            filled.append(issue._replace(volume=volume_of_year.get(issue.year)))
        else:
            volume_of_year[issue.year] = issue.volume
            filled.append(issue)
    return filled


def _date_by_start_of_volume(issues: list[Issue]) -> list[Issue]:
    """Date the issues of a volume that goes on into the next year by the year in which it began.

    After `6 (2025), n. 3`, the issue `6 (2026), n. 4` is dated 2025. But after `1 (2025), n. 1`,
    the issue `1 (2026), n. 1` keeps its year: a repeated number shows that the count has restarted.
    """
    # The issue numbers that were recorded for each volume and year.
    numbers: dict[tuple[int | None, int], set[int | None]] = defaultdict(set)
    for issue in issues:
        numbers[issue.volume, issue.year].add(issue.number)

    def continues_year_before(volume: int | None, year: int) -> bool:
        if volume is None or (volume, year - 1) not in numbers:
            return False
        return numbers[volume, year].isdisjoint(numbers[volume, year - 1])

    dated = []
    for issue in issues:
        year = issue.year
        while continues_year_before(issue.volume, year):
            year -= 1
        dated.append(issue._replace(year=year))
    return dated
