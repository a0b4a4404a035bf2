"""Find the periods in which a library was recording every issue that came.

If issues 1 and 3 of this year are recorded, issue 2 was skipped. But if a back issue of 2010 is
recorded and then issue 1 of 2026, the years between were not skipped: nobody was waiting for them.
The same goes for a subscription that was cancelled and later taken up again. So the receipts are
grouped into periods of check-in, and gaps are inferred only within one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

from serials.cataloguing.frequency import frequency_of
from serials.cataloguing.record import SerialRecord
from serials.checkin.issue import Issue, Receipt
from serials.checkin.pattern import issue_as_unit
from serials.holdings import (
    NUMBER,
    VOLUME,
    YEAR,
    Axis,
    Ending,
    Run,
    Statement,
    Unit,
    known_ranges,
    meets,
    own_axis,
    possible_range,
    unit_range,
)

_LONGEST_PAUSE: Final = 2
"""In volumes. After a longer one, a closed statement's subscription is taken to have lapsed."""


@dataclass
class _Period:
    """The two ends of a period of check-in."""

    first: Receipt
    newest: Receipt

    def includes(self, issue: Issue) -> bool:
        return self.first.issue.order <= issue.order <= self.newest.issue.order


def checkin_periods(receipts: Sequence[Receipt], record: SerialRecord) -> list[list[Receipt]]:
    """Group aligned receipts, given in the order of recording, by period of check-in.

    There is always at least one period, though it may be empty. A back issue from outside them
    is in none. Later issues that will never come belong to the last.
    """
    periods = _find_periods(receipts, record)
    never_coming = [each for each in receipts if not each.received_on]
    if not periods:
        return [never_coming]
    groups = [[each for each in receipts if period.includes(each.issue)] for period in periods]
    newest = periods[-1].newest.issue
    groups[-1] += [each for each in never_coming if each.issue.order > newest.order]
    return groups


def latest_period(receipts: Sequence[Receipt], record: SerialRecord) -> list[Receipt]:
    """Return the receipts of the period of check-in that the next issue would extend."""
    return checkin_periods(receipts, record)[-1]


def _find_periods(receipts: Sequence[Receipt], record: SerialRecord) -> list[_Period]:
    periods: list[_Period] = []
    current: _Period | None = None
    for receipt in receipts:
        if not receipt.received_on:
            continue
        if current and receipt.issue.order <= current.newest.issue.order:
            continue  # a late issue moves neither end
        if current and _extends(current, receipt, record):
            current.newest = receipt
        elif not _is_back_issue(receipt):
            current = _Period(first=receipt, newest=receipt)
            periods.append(current)
    return periods


def _is_back_issue(receipt: Receipt) -> bool:
    """Whether the statement had already accounted for an issue, as held or as lacking."""
    assert receipt.received_on
    statement = receipt.statement_before
    unit = issue_as_unit(receipt.issue, statement)
    is_of_past_year = receipt.issue.year < receipt.received_on.year
    if _is_in_any(unit, statement.missing):
        return True
    # The present year may be marked incomplete only because it is still coming out.
    if is_of_past_year and _is_in_any(unit, statement.gaps):
        return True
    return _is_before_end(unit, statement, is_of_past_year)


def _is_in_any(unit: Unit, runs: Sequence[Run]) -> bool:
    for run in runs:
        axis = own_axis(run)
        place = unit_range(unit, axis)
        if place and meets(known_ranges([run], axis), place):
            return True
    return False


def _is_before_end(unit: Unit, statement: Statement, is_of_past_year: bool) -> bool:
    """Whether an issue precedes the last volume that a statement names.

    An issue within that volume counts too, if its year is over and the statement is closed.
    """
    if not statement.runs:
        return False
    last_run = statement.runs[-1]
    axis = _common_axis(unit, last_run.end)
    place = unit_range(unit, axis)
    end = unit_range(last_run.end, axis)
    if not (place and end):
        return False
    _, issue_high = place
    end_low, end_high = end
    if is_of_past_year and not last_run.open:
        return issue_high < end_high
    return issue_high < end_low


def _common_axis(unit: Unit, end: Unit) -> Axis:
    if unit.number:
        return NUMBER
    if end.year:
        return YEAR
    return VOLUME


def _extends(period: _Period, receipt: Receipt, record: SerialRecord) -> bool:
    """Whether the library was waiting for all that lies between a period's end and a new issue."""
    assert period.first.received_on
    statement, newest = receipt.statement_before, period.newest
    years_later = receipt.issue.year - newest.issue.year
    if years_later > 1 and newest.issue.year + 1 < period.first.received_on.year:
        return False  # the years between were over before anything was recorded
    if _breaks_after(statement, newest.issue):
        return False
    if statement.ending == Ending.OPEN:
        return True
    if years_later > 0 and newest.statement_before.ending == Ending.OPEN:
        return False  # a person has closed the statement since: the subscription was cancelled
    return years_later <= _LONGEST_PAUSE * frequency_of(record.frequency).years_per_volume


def _breaks_after(statement: Statement, issue: Issue) -> bool:
    """Whether a person has written a break after an issue, as in `1(2020)-3(2022);7(2026)-`."""
    if not statement.runs:
        return False
    year = unit_range(issue_as_unit(issue, statement).whole, YEAR)
    if year is None:
        return False
    _, end_of_year = year
    start_of_last_run, _ = possible_range(statement.runs[-1], YEAR)
    return start_of_last_run > end_of_year
