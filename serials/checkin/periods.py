"""Find the periods in which a library was recording every issue that came.

If issues 1 and 3 of this year are recorded, issue 2 was skipped. But if a back issue (an old one)
of 2010 is recorded and then issue 1 of 2026, the years between were not skipped: nobody was waiting
for them. The same goes for a subscription that was cancelled and later taken up again. So the
receipts (the records of arrivals) are grouped into periods of check-in, and skipped issues are
looked for only within one.

A statement says what the library owns, as runs (unbroken stretches) of units (years, volumes or
issues). It is open if issues still arrive (`2000-`), and otherwise closed (`2000-2020`). An axis is
a scale on which units are compared: years, volumes, or continuous issue numbers.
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

_LONGEST_PAUSE_IN_VOLUMES: Final = 2
"""If the statement is closed, an issue more volumes than this after the last starts a new period."""


@dataclass
class _Period:
    """The two ends of a period of check-in."""

    first: Receipt
    newest: Receipt

    def includes(self, issue: Issue) -> bool:
        """Whether an issue was published between the two ends, or is one of them."""
        return self.first.issue.order <= issue.order <= self.newest.issue.order


def checkin_periods(receipts: Sequence[Receipt], record: SerialRecord) -> list[list[Receipt]]:
    """Group receipts by period of check-in.

    The receipts must be in the order of recording, and have been through `alignment.align`.

    There is always at least one group, though it may be empty. A back issue that lies outside every
    period is left out. An issue that is recorded as never coming, and is later than all that came,
    goes into the last group.
    """
    periods = _find_periods(receipts, record)
    never_coming = [receipt for receipt in receipts if not receipt.received_on]
    if not periods:
        return [never_coming]
    groups = [
        [receipt for receipt in receipts if period.includes(receipt.issue)] for period in periods
    ]
    newest = periods[-1].newest.issue
    groups[-1] += [receipt for receipt in never_coming if receipt.issue.order > newest.order]
    return groups


def latest_period(receipts: Sequence[Receipt], record: SerialRecord) -> list[Receipt]:
    """Return the receipts of the period of check-in that the next issue would extend."""
    return checkin_periods(receipts, record)[-1]


def _find_periods(receipts: Sequence[Receipt], record: SerialRecord) -> list[_Period]:
    """Go through the issues that came. A new one extends the current period, or starts another."""
    periods: list[_Period] = []
    current: _Period | None = None
    for receipt in receipts:
        if not receipt.received_on:
            continue
        if current and receipt.issue.order <= current.newest.issue.order:
            continue  # an issue that comes out of order does not change the period's ends
        if current and _continues_period(current, receipt, record):
            current.newest = receipt
        elif not _is_back_issue(receipt):
            current = _Period(first=receipt, newest=receipt)
            periods.append(current)
    return periods


def _is_back_issue(receipt: Receipt) -> bool:
    """Whether the statement had already accounted for an issue, as held or as lacking.

    The examples below are of an issue of 2010 that comes in 2026.
    """
    assert receipt.received_on
    statement = receipt.statement_before
    unit = issue_as_unit(receipt.issue, statement)
    is_of_past_year = receipt.issue.year < receipt.received_on.year
    if _touches_any_run(unit, statement.missing):
        return True  # `2000-2020 manca 2010`: 2010 is missing altogether
    # The present year may be marked incomplete only because it is still coming out.
    if is_of_past_year and _touches_any_run(unit, statement.gaps):
        return True  # `2000-2020 lac 2010`: 2010 is incomplete
    return _is_before_end_of_statement(unit, statement, is_of_past_year)  # `2000-2020`


def _touches_any_run(unit: Unit, runs: Sequence[Run]) -> bool:
    """Whether a unit overlaps any of the runs. Both are compared as ranges of integer positions."""
    for run in runs:
        axis = own_axis(run)  # its volumes or continuous numbers if it gives them, else its years
        positions = unit_range(unit, axis)
        if positions and meets(known_ranges([run], axis), positions):
            return True
    return False


def _is_before_end_of_statement(unit: Unit, statement: Statement, is_of_past_year: bool) -> bool:
    """Whether an issue comes before the point that a statement has reached."""
    if not statement.runs:
        return False
    last_run = statement.runs[-1]
    axis = _common_axis(unit, last_run.end)
    positions = unit_range(unit, axis)
    end = unit_range(last_run.end, axis)
    if not (positions and end):
        return False  # they cannot be compared, as when one has only a year and the other a volume
    _, end_of_issue = positions
    start_of_last_unit, end_of_last_unit = end
    if is_of_past_year and not last_run.open:
        # `2000-2020` is done with 2020, so an issue within that year is a back issue too.
        return end_of_issue < end_of_last_unit
    # The last year may still be arriving, as in `2020-`. Only an issue before it is a back issue.
    return end_of_issue < start_of_last_unit


def _common_axis(unit: Unit, end: Unit) -> Axis:
    """Return the axis on which to compare an issue's unit with the end of a statement."""
    if unit.number:  # a continuous issue number
        return NUMBER
    if end.year:
        return YEAR
    return VOLUME


def _continues_period(period: _Period, receipt: Receipt, record: SerialRecord) -> bool:
    """Whether the library was waiting for all that lies between a period's end and a new issue."""
    assert period.first.received_on
    statement, newest = receipt.statement_before, period.newest
    years_later = receipt.issue.year - newest.issue.year
    first_year_between = newest.issue.year + 1
    if years_later > 1 and first_year_between < period.first.received_on.year:
        return False  # that year was over before the library began to record, so nobody awaited it
    if _has_break_after(statement, newest.issue):
        return False  # the statement shows that the subscription stopped, and began again later
    if statement.ending == Ending.OPEN:
        return True  # `2000-` awaits every issue, however long the pause
    if years_later > 0 and newest.statement_before.ending == Ending.OPEN:
        return False  # a person has closed the statement since: the subscription was cancelled
    # The statement is closed, so we guess from the length of the pause.
    years_per_volume = frequency_of(record.frequency).years_per_volume  # usually 1; 2 if biennial
    return years_later <= _LONGEST_PAUSE_IN_VOLUMES * years_per_volume


def _has_break_after(statement: Statement, issue: Issue) -> bool:
    """Whether the statement's last run starts in a later year than an issue.

    In `1(2020)-3(2022);7(2026)-`, the semicolon is such a break after any issue of 2022.
    """
    if not statement.runs:
        return False
    # `whole` drops the issue's number, so these are the positions of its entire year.
    year_positions = unit_range(issue_as_unit(issue, statement).whole, YEAR)
    if year_positions is None:
        return False
    _, end_of_year = year_positions
    start_of_last_run, _ = possible_range(statement.runs[-1], YEAR)
    return start_of_last_run > end_of_year
