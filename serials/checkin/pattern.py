"""Work out how a serial numbers its issues, and so which were skipped between two arrivals.

Between `2025, n. 3` and `2026, n. 2` of a quarterly, `2026, n. 1` was certainly skipped, and
`2025, n. 4` probably was. Between `2025, n. 103` and `2026, n. 104` nothing was: that serial's
numbers run on from year to year. No record states the pattern, so it is inferred from the
statement, the frequency and the issues that have come.

The statement is the text that says what a library owns, such as `1(2020)-6(2025)` for volumes 1 to
6. It is made of runs (unbroken stretches), each from one `Unit` (a year, a volume or an issue) to
another. A `Unit` has two fields for an issue's number: `issue` if the count restarts in each
volume, and `number` if it is continuous across the years. `Issue.number` may become either.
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

_LARGEST_RISE_THAT_RUNS_ON: Final = 2
"""Our guess, in issue numbers, for a serial whose count of issues in a year is unknown.

If the number rises by more than this from one volume to the next, the count is taken to restart.
"""


class Skipped(NamedTuple):
    """Issues or volumes that should have come between two arrivals."""

    run: Run
    certain: bool
    """False for the last issues of a volume, which the frequency suggests and nothing proves."""


def issue_as_unit(issue: Issue, statement: Statement) -> Unit:
    """Return an issue written in the same way as the end of a statement.

    Issue 3 of volume 7, dated 2026, becomes:

        7(2026),n.3    if the statement is 1(2020)-      (volumes and years)
        2026,n.3       if it is 2020-                    (years only)
        2026/27,n.3    if it is 2020/21-                 (volumes that span two years)
        n.3(2026)      if it is n.1(2000)-               (continuous numbers)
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

    if last_run.end.number:  # continuous numbers, as in `n.1(2000)-`
        return Unit(year, number=numbers)
    if issue.volume is not None and (last_run.start.volume or last_run.end.volume):
        return Unit(year, single(issue.volume), issue=numbers)
    return Unit(year, issue=numbers)


class NumberingPattern:
    """How the issues of one library's copy of a serial are numbered.

    It is judged from the receipts of one `period` during which the library recorded every issue.
    """

    def __init__(
        self, statement: Statement, record: SerialRecord, period: Sequence[Receipt]
    ) -> None:
        self._statement = statement
        self._record = record
        self.frequency = frequency_of(record.frequency)
        self.receipts = sorted(period, key=lambda receipt: receipt.issue.order)
        """The records of the issues that came or will never come, in the order of publication."""
        self.is_continuous = bool(statement.runs) and statement.runs[-1].end.number is not None
        """Whether the statement counts issues across the years, as in `n.1(2000)-`."""

    def unit(self, issue: Issue) -> Unit:
        """Return an issue in the terms of the holding's statement."""
        return issue_as_unit(issue, self._statement)

    def issues_in_volume(self, issue: Issue) -> int | None:
        """Return how many issues an issue's volume should have, or None if nothing tells.

        That is the last number recorded in an earlier volume or, failing that, the issues in a year
        at the serial's frequency. Either is passed over if this issue's number is already higher.
        """
        counts = [self.frequency.per_year]
        if previous := self._end_of_previous_volume(issue):
            if self.numbers_run_on(previous, issue):
                return None  # n. 104 does not tell how far into its volume it is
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
        """Whether numbers go on rising from one volume into the next, instead of restarting at 1.

        The two issues are of different volumes.
        """
        if self.is_continuous:
            return True
        old_number, new_number = before.highest_number, after.number
        if old_number is None or new_number is None or new_number <= old_number:
            return False  # the number does not rise: n. 4 and then n. 1
        if self.frequency.per_year is not None:
            # In a quarterly, n. 4 and then n. 5 run on. But n. 2 and then n. 3 do not, since each
            # volume has an n. 3 of its own.
            return new_number > self.frequency.per_year
        if old_number < 1:
            return False  # n. 0 is outside the count, which only starts with the n. 1 after it
        # n. 7 and then n. 8 run on, but n. 2 and then n. 6 do not.
        return new_number - old_number <= _LARGEST_RISE_THAT_RUNS_ON

    def skipped(self, before: Issue, after: Issue) -> Iterator[Skipped]:
        """Yield what should have come between two issues."""
        if before.shares_volume_with(after) or self.numbers_run_on(before, after):
            return self._skipped_in_one_count(before, after)
        return self._skipped_across_volumes(before, after)

    def _skipped_in_one_count(self, before: Issue, after: Issue) -> Iterator[Skipped]:
        """Yield the numbers between two issues that are counted together: 2-3 between 1 and 4."""
        if before.highest_number is None or after.number is None:
            return
        numbers = Span(before.highest_number + 1, after.number - 1)
        if numbers.first <= numbers.last:
            yield Skipped(self._run_of_numbers(numbers, before, after), certain=True)

    def _skipped_across_volumes(self, before: Issue, after: Issue) -> Iterator[Skipped]:
        """Yield the rest of the old volume, any whole volumes, and the start of the new one.

        Between `5(2024),n.3` and `7(2026),n.2` of a quarterly, these are `5(2024),n.4` (which is
        not certain), `6(2025)` and `7(2026),n.1`.
        """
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
        # `whole` drops the issue: `5(2024),n.3` becomes `5(2024)`.
        first, last = self.unit(before).whole, self.unit(after).whole
        ends = [Run(first, first), Run(last, last)]
        if before.volume is not None and after.volume is not None:
            if after.volume <= before.volume + 1:
                return []  # no volume lies between them
            if first.numbering is not None:  # the statement has more than years to count by
                return _run_without(Run(first, last), ends, first.numbering)
        elif not self.frequency.comes_every_year:
            return []  # an irregular or biennial serial may have had nothing in those years
        # There are no volumes to count by. Years in which publication was suspended are left out.
        years = Run(Unit(first.year), Unit(last.year))
        return _run_without(years, [*ends, *suspended_years(self._record).runs], YEAR)


def _run_without(run: Run, excluded: Sequence[Run], axis: Axis) -> list[Run]:
    """Return the pieces of a run that are left when others are taken out of it."""
    # The axis is the scale on which they are compared: years, volumes or continuous numbers.
    left = difference([possible_range(run, axis)], known_ranges(excluded, axis))
    return VolumeYearMap(run).pieces(axis, left)
