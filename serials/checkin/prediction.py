"""Predict which issue comes next, when it is due, and whether it is late.

Issue 3 of a monthly came on 5 March. Issue 4 is then due 31 days later, on 5 April, and is late
after the 25 days of grace that a monthly is given.

A receipt is the record of one issue's arrival. The statement says what the library owns:
`1(2020)-6(2025)` is volume 1 of 2020 to volume 6 of 2025, and `1985-` is 1985 onwards.
`7 (2026), n. 3` is issue 3 of volume 7. Numbers usually restart in each volume; they are
"continuous", or "run on", if they do not.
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
    """Suggest the issue after the newest that was recorded, or else after the statement's end.

    The receipts must have been through `alignment.align`.
    """
    pattern = NumberingPattern(statement, record, latest_period(receipts, record))
    if not pattern.receipts:
        return ExpectedIssue(_issue_after_statement(statement, pattern, today))
    due_on = _due_date(pattern)
    issue = _issue_after_receipt(pattern.receipts[-1], pattern, due_on)
    if due_on is None:
        return ExpectedIssue(issue)
    return ExpectedIssue(issue, due_on, due_on + timedelta(pattern.frequency.grace or 0))


def _due_date(pattern: NumberingPattern) -> date | None:
    """Return the day that the newest issue came, plus the usual interval between two issues.

    There is no date if the frequency has no fixed interval, or if nothing came.
    """
    days = pattern.frequency.days
    if not days:
        return None
    intervals = 1
    for receipt in reversed(pattern.receipts):
        if not receipt.received_on:
            intervals += 1  # an issue that will never come still takes up its interval
            continue
        # A combined `n. 3/4` has one further number, and so takes up one more interval.
        further_numbers = (receipt.issue.highest_number or 0) - (receipt.issue.number or 0)
        intervals += min(further_numbers, _MOST_EXTRA_INTERVALS)
        return receipt.received_on + timedelta(days * intervals)
    return None


def _issue_after_receipt(last: Receipt, pattern: NumberingPattern, due_on: date | None) -> Issue:
    """Return the issue that should follow the last one recorded."""
    issue = last.issue
    next_year = issue.year + pattern.frequency.years_per_volume
    next_volume = _volume_after(issue.volume)
    if issue.highest_number is None:
        return Issue(next_year, next_volume)  # a yearbook: `7 (2026)`, then `8 (2027)`
    if pattern.ends_its_volume(issue):
        return Issue(next_year, next_volume, 1)  # a quarterly: `7 (2026), n. 4`, `8 (2027), n. 1`

    next_number = issue.highest_number + 1
    if due_on is None or not _new_year_starts_volume(last, pattern, due_on):
        return Issue(issue.year, issue.volume, next_number)  # `7 (2026), n. 2`, then its n. 3
    if _numbers_ran_on_before(issue, pattern):
        return Issue(due_on.year, next_volume, next_number)  # `2026, n. 103`, `2027, n. 104`
    # A weekly whose `7 (2026), n. 51` came on 28 December goes on with `8 (2027), n. 1`.
    return Issue(due_on.year, next_volume, 1)


def _volume_after(volume: int | None) -> int | None:
    """Return the next volume. None (no volumes) and 0 (outside the count) stay as they are."""
    if not volume:
        return volume
    return volume + 1


def _new_year_starts_volume(last: Receipt, pattern: NumberingPattern, due_on: date) -> bool:
    """Whether the next issue opens a new volume merely because it is due in a new year."""
    if not pattern.is_continuous and pattern.issues_in_volume(last.issue) is not None:
        return False  # the count of issues ends the volume, and the calendar does not
    if last.received_on is None:
        return False  # it never came
    # If an issue of 2025 came in 2026, the serial is behind, and the calendar tells nothing.
    came_in_its_own_year = last.issue.year == last.received_on.year
    return came_in_its_own_year and due_on.year > last.received_on.year


def _numbers_ran_on_before(issue: Issue, pattern: NumberingPattern) -> bool:
    """Whether the numbers of an issue's volume went on from those of another."""
    return pattern.is_continuous or any(
        pattern.numbers_run_on(other.issue, issue)
        for other in pattern.receipts
        if not other.issue.shares_volume_with(issue)
    )


def _issue_after_statement(statement: Statement, pattern: NumberingPattern, today: date) -> Issue:
    """Suggest an issue from the statement alone, when no receipt can tell.

    The examples below are of a quarterly, in 2026.
    """
    end = statement.runs[-1].end if statement.runs else Unit()
    first_number = None if pattern.frequency.is_yearly_or_rarer else 1
    if statement.ending == Ending.OPEN or end.year is None:
        if pattern.is_continuous:
            return Issue(today.year)  # `n.1(2000)-` does not tell what number it has reached
        return Issue(today.year, number=first_number)  # `1985-` gives `2026, n. 1`

    volume = end.volume.last if end.volume else None
    if numbers := end.issue or end.number:  # counted within its volume, or continuously
        # `1(2020)-7(2026),n.2` gives `7 (2026), n. 3`.
        return Issue(end.year.first, volume, numbers.last + 1)
    if is_split_year(end.year):
        # `1(2020/21)-5(2024/25)` gives `6 (2025), n. 1`, the start of 2025/26.
        return Issue(end.year.last, _volume_after(volume), first_number)
    # `1(2020)-6(2025)` gives `7 (2026), n. 1`.
    return Issue(end.year.last + 1, _volume_after(volume), first_number)


def is_overdue(expected: ExpectedIssue, record: SerialRecord, today: date) -> bool:
    """Whether an issue's days of grace are over, for a title that is neither ceased nor suspended."""
    if expected.late_after is None or today <= expected.late_after:
        return False
    if record.status == PublicationStatus.CEASED:
        return False
    return not is_suspended(record, today.year, today.year)


def is_suspended(record: SerialRecord, first_year: int, last_year: int) -> bool:
    """Whether the record declares a pause in publication in any year of a range, ends included."""
    for suspension in record.suspensions:
        had_ended = suspension.last_year and suspension.last_year < first_year
        if suspension.first_year <= last_year and not had_ended:
            return True
    return False
