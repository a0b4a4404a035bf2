"""Work out how a serial numbers its issues, and so which were skipped between two arrivals.

Between `2025, n. 3` and `2026, n. 2` of a quarterly, `2026, n. 1` was certainly skipped, and
`2025, n. 4` probably was. Between `2025, n. 103` and `2026, n. 104` nothing was: that serial's
numbers run on from year to year. No record states the pattern, so it is inferred from the
statement, the frequency and the issues that have come.
"""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from serials.cataloguing.frequency import frequency_of
from serials.cataloguing.life import suspended_years
from serials.cataloguing.record import SerialRecord
from serials.checkin.issue import Issue, Receipt
from serials.holdings import (
    YEAR,
    Axis,
    Run,
    Span,
    Statement,
    Unit,
    VolumeYearMap,
    difference,
    is_split_year,
    known_ranges,
    possible_range,
    run_between,
    single,
)

_LARGEST_STEP: Final = 2
"""With no frequency to go by, numbers that rise by more across a new year did not run on."""


class Skipped(NamedTuple):
    """Issues or volumes that should have come between two arrivals."""

    run: Run
    certain: bool
    """False for the last issues of a volume, which the frequency suggests and nothing proves."""


def issue_as_unit(issue: Issue, statement: Statement) -> Unit:
    """Return an issue in the terms that a statement's last run uses.

    Issue 3 of volume 7 is `7(2026),n.3` beside `1(2020)-`, but `2026,n.3` beside `2020-`, and
    `2026/27,n.3` beside `2020/21-`.
    """
    last_run = Run(Unit(), Unit())
    if statement.runs:
        last_run = statement.runs[-1]
    year = single(issue.year)
    if is_split_year(last_run.end.year):
        year = Span(issue.year, issue.year + 1)
    numbers = None
    if issue.number is not None:
        numbers = Span(issue.number, issue.last_number or issue.number)

    if last_run.end.number:
        return Unit(year, number=numbers)
    if issue.volume is not None and (last_run.start.volume or last_run.end.volume):
        return Unit(year, single(issue.volume), issue=numbers)
    return Unit(year, issue=numbers)


class NumberingPattern:
    """How a holding's issues are numbered, judged within one period of check-in."""

    def __init__(
        self, statement: Statement, record: SerialRecord, period: Sequence[Receipt]
    ) -> None:
        self._statement = statement
        self._record = record
        self.frequency = frequency_of(record.frequency)
        self.receipts = sorted(period, key=lambda receipt: receipt.issue.order)
        """In the order of publication."""
        self.is_continuous = bool(statement.runs) and statement.runs[-1].end.number is not None
        """Whether the statement counts issues across the years, as in `n.1(2000)-`."""

    def unit(self, issue: Issue) -> Unit:
        """Return an issue in the terms of the holding's statement."""
        return issue_as_unit(issue, self._statement)

    def issues_in_volume(self, issue: Issue) -> int | None:
        """Return how many issues an issue's volume should have, or None if nothing tells.

        Go by the volume before, if it was recorded, or else by the frequency. A count that this
        issue already exceeds is no guide.
        """
        counts = [self.frequency.per_year]
        if previous := self._end_of_previous_volume(issue):
            if self.numbers_run_on(previous, issue):
                return None
            counts = [previous.highest_number, self.frequency.per_year]
        for count in counts:
            if count and (issue.highest_number or 0) <= count:
                return count
        return None

    def _end_of_previous_volume(self, issue: Issue) -> Issue | None:
        for receipt in reversed(self.receipts):
            other = receipt.issue
            if other.order < issue.order and not other.shares_volume_with(issue):
                return other
        return None

    def ends_its_volume(self, issue: Issue) -> bool:
        """Whether an issue is the last that its volume should have."""
        if self.is_continuous or issue.highest_number is None:
            return False
        return issue.highest_number == self.issues_in_volume(issue)

    def numbers_run_on(self, before: Issue, after: Issue) -> bool:
        """Whether numbers go on rising from one volume into the next, instead of restarting at 1."""
        if self.is_continuous:
            return True
        old, new = before.highest_number, after.number
        if old is None or new is None or new <= old:
            return False
        if self.frequency.per_year is not None:
            return new > self.frequency.per_year
        return old >= 1 and new - old <= _LARGEST_STEP

    def skipped(self, before: Issue, after: Issue) -> Iterator[Skipped]:
        """Yield what should have come between two issues."""
        if before.shares_volume_with(after) or self.numbers_run_on(before, after):
            return self._skipped_in_one_count(before, after)
        return self._skipped_across_volumes(before, after)

    def _skipped_in_one_count(self, before: Issue, after: Issue) -> Iterator[Skipped]:
        if before.highest_number is None or after.number is None:
            return
        numbers = Span(before.highest_number + 1, after.number - 1)
        if numbers.first <= numbers.last:
            yield Skipped(self._run_of_numbers(numbers, before, after), certain=True)

    def _skipped_across_volumes(self, before: Issue, after: Issue) -> Iterator[Skipped]:
        """Yield the rest of the old volume, any whole volumes, and the start of the new one."""
        count = self.issues_in_volume(before)
        if count and before.highest_number and before.highest_number < count:
            rest = Span(before.highest_number + 1, count)
            yield Skipped(self._run_of_numbers(rest, before, before), certain=False)
        for run in self._volumes_between(before, after):
            yield Skipped(run, certain=True)
        if after.number and after.number > 1:
            start = Span(1, after.number - 1)
            yield Skipped(self._run_of_numbers(start, after, after), certain=True)

    def _run_of_numbers(self, numbers: Span, before: Issue, after: Issue) -> Run:
        """Return some numbers as a run, in the volume of the issue that comes after them.

        Continuous numbers have a year only if the issues on both sides agree on it.
        """
        first, last = single(numbers.first), single(numbers.last)
        unit = self.unit(after)
        if not self.is_continuous:
            return run_between(unit._replace(issue=first), unit._replace(issue=last))
        year = unit.year if before.year == after.year else None
        return Run(Unit(year, number=first), Unit(year, number=last))

    def _volumes_between(self, before: Issue, after: Issue) -> list[Run]:
        """Return the whole volumes, or else the whole years, that lie between two issues."""
        first, last = self.unit(before).whole, self.unit(after).whole
        ends = [Run(first, first), Run(last, last)]
        if before.volume is not None and after.volume is not None:
            if after.volume <= before.volume + 1:
                return []
            if first.numbering is not None:
                return _without(Run(first, last), ends, first.numbering)
        elif not self.frequency.comes_every_year:
            return []
        years = Run(Unit(first.year), Unit(last.year))
        return _without(years, [*ends, *suspended_years(self._record).runs], YEAR)


def _without(run: Run, excluded: Sequence[Run], axis: Axis) -> list[Run]:
    """Return the pieces of a run that are left when others are taken out of it."""
    left = difference([possible_range(run, axis)], known_ranges(excluded, axis))
    return VolumeYearMap(run).pieces(axis, left)
