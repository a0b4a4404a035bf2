"""Predict which issue comes next, when it is due, and whether it is late.

Issue 3 of a monthly came on 5 March. Issue 4 is then due 31 days later, on 5 April, and is late
after the 25 days of grace that a monthly is given.
"""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Final, NamedTuple

from serials.cataloguing.record import PublicationStatus, SerialRecord
from serials.checkin.issue import Issue, Receipt
from serials.checkin.pattern import NumberingPattern
from serials.checkin.periods import latest_period
from serials.holdings import Ending, Statement, Unit, is_split_year

_MOST_EXTRA_INTERVALS: Final = 11
"""However many numbers an issue combines, it stands for no more than twelve intervals."""


class ExpectedIssue(NamedTuple):
    """The next issue. It has no dates until one has arrived, or if the serial is irregular."""

    issue: Issue
    due_on: date | None = None
    late_after: date | None = None


def predict_next(
    statement: Statement, record: SerialRecord, receipts: Sequence[Receipt], today: date
) -> ExpectedIssue:
    """Suggest the issue after the last of some aligned receipts, or else after the statement."""
    pattern = NumberingPattern(statement, record, latest_period(receipts, record))
    if not pattern.receipts:
        return ExpectedIssue(_issue_after_statement(statement, pattern, today))
    due_on = _due_date(pattern)
    issue = _issue_after_receipt(pattern.receipts[-1], pattern, due_on)
    if due_on is None:
        return ExpectedIssue(issue)
    return ExpectedIssue(issue, due_on, due_on + timedelta(pattern.frequency.grace or 0))


def _due_date(pattern: NumberingPattern) -> date | None:
    """Count on from the newest issue that came.

    Each further number that it combines, and each later issue that will never come, takes up an
    interval of its own.
    """
    days = pattern.frequency.days
    if not days:
        return None
    for never_coming, receipt in enumerate(reversed(pattern.receipts)):
        if receipt.received_on:
            further_numbers = (receipt.issue.highest_number or 0) - (receipt.issue.number or 0)
            intervals = 1 + never_coming + min(further_numbers, _MOST_EXTRA_INTERVALS)
            return receipt.received_on + timedelta(days * intervals)
    return None


def _issue_after_receipt(last: Receipt, pattern: NumberingPattern, due_on: date | None) -> Issue:
    issue = last.issue
    next_year = issue.year + pattern.frequency.years_per_volume
    next_volume = _volume_after(issue.volume)
    if issue.highest_number is None:
        return Issue(next_year, next_volume)
    if pattern.ends_its_volume(issue):
        return Issue(next_year, next_volume, 1)

    next_number = issue.highest_number + 1
    if due_on is None or not _calendar_ends_volume(last, pattern, due_on):
        return Issue(issue.year, issue.volume, next_number)
    if _has_run_on(issue, pattern):
        return Issue(due_on.year, next_volume, next_number)
    return Issue(due_on.year, next_volume, 1)


def _volume_after(volume: int | None) -> int | None:
    """Count on by one. A volume 0, like none at all, is not the start of a count."""
    if not volume:
        return volume
    return volume + 1


def _calendar_ends_volume(last: Receipt, pattern: NumberingPattern, due_on: date) -> bool:
    """Whether a volume of unknown length, whose issues come on time, is next due in a new year."""
    if not pattern.is_continuous and pattern.issues_in_volume(last.issue) is not None:
        return False
    if last.received_on is None:
        return False
    return last.issue.year == last.received_on.year < due_on.year


def _has_run_on(issue: Issue, pattern: NumberingPattern) -> bool:
    """Whether the numbers of an issue's volume went on from those of another."""
    return pattern.is_continuous or any(
        pattern.numbers_run_on(other.issue, issue)
        for other in pattern.receipts
        if not other.issue.shares_volume_with(issue)
    )


def _issue_after_statement(statement: Statement, pattern: NumberingPattern, today: date) -> Issue:
    """Suggest `7 (2026), n. 1` after `1(2020)-6(2025)`, and this year's first after `1985-`."""
    end = statement.runs[-1].end if statement.runs else Unit()
    first_number = None if pattern.frequency.is_yearly_or_rarer else 1
    if statement.ending == Ending.OPEN or end.year is None:
        if pattern.is_continuous:
            return Issue(today.year)  # there is no telling what number it has reached
        return Issue(today.year, number=first_number)

    volume = end.volume.last if end.volume else None
    if numbers := end.issue or end.number:
        return Issue(end.year.first, volume, numbers.last + 1)
    if is_split_year(end.year):  # 2024/25 is followed by 2025/26
        return Issue(end.year.last, _volume_after(volume), first_number)
    return Issue(end.year.last + 1, _volume_after(volume), first_number)


def is_overdue(expected: ExpectedIssue, record: SerialRecord, today: date) -> bool:
    """Whether an issue's days of grace are over, for a title that is neither ceased nor suspended."""
    if expected.late_after is None or today <= expected.late_after:
        return False
    if record.status == PublicationStatus.CEASED:
        return False
    return not is_suspended(record, today.year, today.year)


def is_suspended(record: SerialRecord, first_year: int, last_year: int) -> bool:
    """Whether the record declares a suspension in any of these years."""
    for suspension in record.suspensions:
        had_ended = suspension.last_year and suspension.last_year < first_year
        if suspension.first_year <= last_year and not had_ended:
            return True
    return False
