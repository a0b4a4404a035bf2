"""What the arrivals of a copy imply: which issues were skipped, and which comes next."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Final, NamedTuple

from serials.cataloguing.frequency import FREQUENCIES
from serials.cataloguing.life import suspended_years
from serials.cataloguing.record import PublicationStatus, SerialRecord
from serials.holdings import (
    YEAR,
    Ending,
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

MAIN_KINDS: Final = ("ordinary", "combined")
KINDS: Final = (*MAIN_KINDS, "supplement", "index", "media")
_YEAR: Final = 365


class Receipt(NamedTuple):
    """An issue of the main run. Without a date, it is one that will never come."""

    year: int
    volume: int | None = None
    issue: int | None = None
    last_issue: int | None = None
    received_on: date | None = None

    @property
    def through(self) -> int | None:
        return self.last_issue or self.issue

    @property
    def order(self) -> tuple[int, int, int]:
        return self.year, self.volume or 0, self.through or 0


class Expected(NamedTuple):
    receipt: Receipt
    due_on: date | None
    late_after: date | None


class Skipped(NamedTuple):
    run: Run
    certain: bool
    """False for the last issues of a volume, which the frequency suggests and nothing proves."""


def unit_in(statement: Statement, receipt: Receipt) -> Unit:
    """Return an issue in the terms of a statement."""
    start, end = statement.runs[-1][:2] if statement.runs else (Unit(), Unit())
    year = Span(receipt.year, receipt.year + is_split_year(end.year))
    issues = (
        None if receipt.issue is None else Span(receipt.issue, receipt.through or receipt.issue)
    )
    if end.number:
        return Unit(year, number=issues)
    if receipt.volume is None or not (start.volume or end.volume):
        return Unit(year, issue=issues)
    return Unit(year, single(receipt.volume), issue=issues)


class Pattern:
    """How a copy's issues are numbered, from its statement, its serial and a spell of arrivals."""

    def __init__(
        self, statement: Statement, record: SerialRecord, receipts: Sequence[Receipt]
    ) -> None:
        self._record = record
        self._frequency = FREQUENCIES[record.frequency or "U"]
        self._receipts = sorted(receipts, key=lambda receipt: receipt.order)
        self._end = end = statement.runs[-1].end if statement.runs else Unit()
        self._open = statement.ending == Ending.OPEN
        self._by_number = end.number is not None
        self._statement = statement

    def unit(self, receipt: Receipt) -> Unit:
        return unit_in(self._statement, receipt)

    def ends_its_volume(self, receipt: Receipt) -> bool:
        return (
            not self._by_number
            and receipt.through is not None
            and receipt.through == self._issues_in_a_volume(receipt)
        )

    def _issues_in_a_volume(self, receipt: Receipt) -> int | None:
        """Go by the volume before, if its arrivals were recorded, or else by the frequency."""
        earlier = [
            each
            for each in self._receipts
            if not _same_volume(each, receipt) and each.order < receipt.order
        ]
        if earlier and self._runs_on(earlier[-1], receipt):
            return None
        count = (earlier[-1].through if earlier else None) or self._frequency.per_year
        if count and (receipt.through or 0) > count:
            count = self._frequency.per_year
        return count if count and (receipt.through or 0) <= count else None

    def _runs_on(self, before: Receipt, after: Receipt) -> bool:
        """Whether issue numbers go on rising from one volume into the next."""
        if before.through is None or after.issue is None or after.issue <= before.through:
            return self._by_number
        per_year = self._frequency.per_year
        return self._by_number or (
            after.issue > (per_year or before.through) >= 1
            and (per_year is not None or after.issue - before.through < 3)
        )

    def skipped(self, before: Receipt, after: Receipt) -> Iterator[Skipped]:
        """Yield what lies between two arrivals."""
        first, last = self.unit(before), self.unit(after)
        if _same_volume(before, after) or self._runs_on(before, after):
            if (
                before.through is not None
                and after.issue is not None
                and after.issue > before.through + 1
            ):
                yield Skipped(self._issues(first, last, before.through + 1, after.issue - 1), True)
            return
        count = self._issues_in_a_volume(before)
        if count and before.through and before.through < count:
            yield Skipped(self._issues(first, first, before.through + 1, count), False)
        yield from (Skipped(run, True) for run in self._whole_volumes(before, after))
        if after.issue and after.issue > 1:
            yield Skipped(self._issues(last, last, 1, after.issue - 1), True)

    def _issues(self, first: Unit, last: Unit, low: int, high: int) -> Run:
        if self._by_number:
            year = first.year if first.year == last.year else None
            return Run(Unit(year, number=single(low)), Unit(year, number=single(high)))
        return run_between(last._replace(issue=single(low)), last._replace(issue=single(high)))

    def _whole_volumes(self, before: Receipt, after: Receipt) -> list[Run]:
        first, last = self.unit(before).whole, self.unit(after).whole
        between = VolumeYearMap(Run(first, last))
        if before.volume is not None and after.volume is not None:
            if after.volume <= before.volume + 1:
                return []
            if (axis := first.numbering) is not None:
                return between.pieces(
                    axis,
                    difference(
                        [possible_range(between.run, axis)],
                        known_ranges([Run(first, first), Run(last, last)], axis),
                    ),
                )
        elif (self._frequency.days or _YEAR + 1) > _YEAR:
            return []  # an irregular or biennial title need not come out every year
        taken = [Run(first, first), Run(last, last), *suspended_years(self._record).runs]
        years = VolumeYearMap(Run(Unit(first.year), Unit(last.year)))
        return years.pieces(
            YEAR, difference([possible_range(years.run, YEAR)], known_ranges(taken, YEAR))
        )

    def next(self, today: date) -> Expected:
        """Suggest the issue after the last recorded, or after the statement's end if none is."""
        if not self._receipts:
            return Expected(self._first(today), None, None)
        last = self._receipts[-1]
        due_on = late_after = None
        dated = [index for index, receipt in enumerate(self._receipts) if receipt.received_on]
        if dated and (days := self._frequency.days):
            latest = self._receipts[dated[-1]]
            assert latest.received_on
            # A combined issue, and each that will never come, take up an interval of their own.
            intervals = (
                len(self._receipts)
                - dated[-1]
                + min(11, (latest.through or 0) - (latest.issue or 0))
            )
            due_on = latest.received_on + timedelta(days * intervals)
            late_after = due_on + timedelta(self._frequency.grace or 0)
        step = max(1, (self._frequency.days or _YEAR) // _YEAR)
        volume = last.volume and last.volume + 1
        if last.through is None:
            return Expected(Receipt(last.year + step, volume), due_on, late_after)
        if self.ends_its_volume(last):
            return Expected(Receipt(last.year + step, volume, 1), due_on, late_after)
        uncounted = self._by_number or self._issues_in_a_volume(last) is None
        if (
            uncounted
            and due_on
            and last.received_on
            and last.year == last.received_on.year < due_on.year
        ):
            runs_on = self._by_number or any(
                self._runs_on(each, last) for each in self._receipts if not _same_volume(each, last)
            )
            return Expected(
                Receipt(due_on.year, volume, last.through + 1 if runs_on else 1), due_on, late_after
            )
        return Expected(Receipt(last.year, last.volume, last.through + 1), due_on, late_after)

    def _first(self, today: date) -> Receipt:
        end, yearly = self._end, (self._frequency.days or 0) >= _YEAR
        if self._open or end.year is None:
            return Receipt(today.year, None, None if yearly or self._by_number else 1)
        volume = end.volume[1] if end.volume else None
        if issue := end.issue or end.number:
            return Receipt(end.year[0], volume, issue[1] + 1)
        return Receipt(
            end.year[1] + (not is_split_year(end.year)),
            volume and volume + 1,
            None if yearly else 1,
        )


def _same_volume(one: Receipt, other: Receipt) -> bool:
    if one.volume is not None and other.volume is not None:
        return one.volume == other.volume
    return one.year == other.year


def is_suspended(record: SerialRecord, first_year: int, last_year: int) -> bool:
    """Whether a suspension is declared in any of these years."""
    return any(
        first <= last_year and first_year <= (last or first_year)
        for first, last in record.suspensions
    )


def is_overdue(expected: Expected, record: SerialRecord, today: date) -> bool:
    if (
        expected.late_after is None
        or today <= expected.late_after
        or record.status == PublicationStatus.CEASED
    ):
        return False
    return not is_suspended(record, today.year, today.year)
