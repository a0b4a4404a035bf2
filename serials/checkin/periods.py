"""When a library was checking issues in. Only in such a spell can an issue have been skipped."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from serials.cataloguing.frequency import FREQUENCIES
from serials.cataloguing.record import SerialRecord
from serials.checkin.pattern import Receipt, unit_in
from serials.holdings import (
    NUMBER,
    VOLUME,
    YEAR,
    Ending,
    Run,
    Statement,
    Unit,
    is_split_year,
    known_ranges,
    meets,
    own_axis,
    possible_range,
    unit_range,
)


class RecordedIssue(NamedTuple):
    """An arrival of the main run, with the statement as it found it."""

    receipt: Receipt
    statement: Statement


def aligned(entries: Sequence[RecordedIssue]) -> list[RecordedIssue]:
    """Give the issues of one volume the same year and volume, however each was typed."""
    receipts = [_in_split_year(*entry) for entry in entries]
    receipts = list(_with_first_years(list(_with_volumes(receipts))))
    return [RecordedIssue(new, old.statement) for new, old in zip(receipts, entries, strict=True)]


def _in_split_year(receipt: Receipt, statement: Statement) -> Receipt:
    """Date an issue of 6(2025/26) to 2025, where the statement shows that its 2026 means so."""
    end = statement.runs[-1].end if statement.runs else Unit()
    if not (end.volume and end.year and receipt.volume and is_split_year(end.year)):
        return receipt
    later = receipt.volume - end.volume[1]
    # The first issue of a later volume may come after a year's pause.
    fits = later <= 0 or (receipt.issue or 1) > 1
    if fits and receipt.year == end.year[1] + later:
        return receipt._replace(year=receipt.year - 1)
    return receipt


def _with_volumes(receipts: list[Receipt]) -> Iterator[Receipt]:
    volumes = {each.year: each.volume for each in reversed(receipts) if each.volume is not None}
    for receipt in receipts:
        if receipt.volume is not None:
            volumes[receipt.year] = receipt.volume
        yield receipt._replace(volume=volumes.get(receipt.year))


def _with_first_years(receipts: list[Receipt]) -> Iterator[Receipt]:
    """A volume may run into the next year. If its issues come again, it is a new series."""
    issues: dict[tuple[int | None, int], set[int | None]] = defaultdict(set)
    for receipt in receipts:
        issues[receipt.volume, receipt.year].add(receipt.issue)
    running_over = {
        (volume, year)
        for (volume, year), own in issues.items()
        if volume is not None and own.isdisjoint(issues.get((volume, year - 1), own))
    }
    for receipt in receipts:
        year = receipt.year
        while (receipt.volume, year) in running_over:
            year -= 1
        yield receipt._replace(year=year)


def spells(entries: Sequence[RecordedIssue], record: SerialRecord) -> list[list[Receipt]]:
    """Group aligned entries, given as they were recorded, by spell of check-in.

    There is always one spell, be it empty. A back issue from outside them is in none.
    """
    ends: list[tuple[RecordedIssue, RecordedIssue]] = []
    for entry in entries:
        if not entry.receipt.received_on:
            continue
        if ends and entry.receipt.order <= ends[-1][1].receipt.order:
            continue
        if ends and _carries_on(*ends[-1], entry, record):
            ends[-1] = ends[-1][0], entry
        elif not _is_back_issue(entry):
            ends.append((entry, entry))
    receipts = [entry.receipt for entry in entries]
    found = [
        [each for each in receipts if first.receipt.order <= each.order <= last.receipt.order]
        for first, last in ends
    ] or [[]]
    newest = ends[-1][1].receipt.order if ends else (0, 0, 0)
    found[-1] += [each for each in receipts if not each.received_on and each.order > newest]
    return found


def _is_back_issue(entry: RecordedIssue) -> bool:
    """Whether the statement had already accounted for an issue, as held or as lacking."""
    receipt, statement = entry
    assert receipt.received_on
    unit, is_past = unit_in(statement, receipt), receipt.year < receipt.received_on.year
    for hole in (*statement.missing, *(statement.gaps if is_past else ())):
        axis = own_axis(hole)
        if (place := unit_range(unit, axis)) and meets(known_ranges([hole], axis), place):
            return True
    if not statement.runs:
        return False
    last = statement.runs[-1]
    axis = NUMBER if unit.number else YEAR if last.end.year else VOLUME
    place, end = unit_range(unit, axis), unit_range(last.end, axis)
    if not (place and end):
        return False
    return place[1] < (end[1] if is_past and not last.open else end[0])


def _carries_on(
    first: RecordedIssue, last: RecordedIssue, entry: RecordedIssue, record: SerialRecord
) -> bool:
    """Whether the library was waiting for all that lies between its newest issue and this one."""
    receipt, statement = entry
    years = receipt.year - last.receipt.year
    assert first.receipt.received_on
    if years > 1 and last.receipt.year + 1 < first.receipt.received_on.year:
        return False  # those years were over before anything was recorded
    newest = unit_in(statement, last.receipt)
    if statement.runs and _starts_after(statement.runs[-1], newest):
        return False  # a person has written the break
    if statement.ending == Ending.OPEN:
        return True
    interval = max(1, (FREQUENCIES[record.frequency or "U"].days or 0) // 365)
    cancelled = last.statement.ending == Ending.OPEN and years > 0
    return not cancelled and years <= 2 * interval


def _starts_after(run: Run, unit: Unit) -> bool:
    year = unit_range(unit.whole, YEAR)
    return year is not None and possible_range(run, YEAR)[0] > year[1]
