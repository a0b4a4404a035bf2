"""Check the held runs of a statement against one another.

    1950-1960; 1955-1970          a warning: they overlap
    1970-1980; 1950-1960          a warning: they are out of order
    1950-; 1970-1980              an error: a run that still goes on must be the last

A fault is given as the key of its message, and None means that there is none.
"""

from itertools import pairwise

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.state import LocatedRun
from serials.holdings.model import YEAR, Axis, Run, Unit
from serials.holdings.positions import possible_range
from serials.holdings.ranges import overlap


def runs_in_order(reader: Reader, held: list[LocatedRun]) -> list[LocatedRun]:
    """Report runs that overlap or go back. Return them with an open one last, if it can be."""
    held = _with_open_run_last(held)
    for previous, item in pairwise(held):
        before, run = previous.run, item.run
        if not before.open:
            if fault := _order_fault(before, run):
                reader.report(Severity.WARNING, fault, item.extent)
        elif not (run.open and _in_parallel(before, run)):
            reader.report(Severity.ERROR, "open-run-not-last", previous.extent)
    return held


def _with_open_run_last(held: list[LocatedRun]) -> list[LocatedRun]:
    """Put `dal 1980; anche 1950-1960` in order."""
    for index, item in enumerate(held[:-1]):
        if item.run.open:
            later = held[index + 1 :]
            if all(_starts_earlier(other.run, item.run) for other in later):
                return [*held[:index], *later, item]
            break
    return held


def _starts_earlier(run: Run, other: Run) -> bool:
    if run.open or (run.series and not other.series):
        return False
    start, other_start = run.start.year, other.start.year
    return start is not None and other_start is not None and start < other_start


def _in_parallel(one: Run, other: Run) -> bool:
    """Whether two open runs may be the same issues told in different terms, as in `5-;1950-`."""
    if one.start.year and other.start.year:
        return False
    alike = bool(one.start.year) == bool(other.start.year)
    return not alike or (one.numbering, one.series) != (other.numbering, other.series)


def _order_fault(before: Run, run: Run) -> str | None:
    """Return the code of what is odd about a run that follows another, if anything is."""
    end, start = before.end, run.start
    axis = start.numbering
    if axis is not None and end.on(axis):
        return _numbering_fault(before, run, axis)
    if end.year and start.year:
        return None if end.year.last < start.year.first else _clash(before, run, YEAR)
    return "number-among-years" if end.year and not (end.numbering or start.year) else None


def _numbering_fault(before: Run, run: Run, axis: Axis) -> str | None:
    """Return what is odd about two runs that both count volumes, or both count issues."""
    end, start = before.end, run.start
    last, first = end.on(axis), start.on(axis)
    assert first and last
    goes_on_in_same_unit = first == last and start.issue
    if _years_fall(end, start) and not goes_on_in_same_unit:
        return _clash(before, run, YEAR)
    if first.first > last.last or run.series != before.series:
        return None
    if first == last:
        return _repeated_number_fault(before, run, axis, first.first)
    if first.first == 1:
        return None  # a new series
    return _falling_numbers(before, run, axis)


def _repeated_number_fault(before: Run, run: Run, axis: Axis, number: int) -> str | None:
    """Return what is odd about a run that starts with the number that the one before ends with."""
    if _is_same_volume(before.end, run.start, number):
        return _clash(before, run, axis)
    if number == 1 or _issues_rise(before.end, run.start):
        return None  # a new series, or a volume that spans two years
    return _falling_numbers(before, run, axis)


def _years_fall(end: Unit, start: Unit) -> bool:
    return end.year is not None and start.year is not None and start.year < end.year


def _is_same_volume(end: Unit, start: Unit, number: int) -> bool:
    """Whether one number twice is one volume. The second `1` of `1;1-5` is a new series."""
    if end.year and start.year and end.year.last < start.year.first:
        return False
    return bool(end.year or end.issue or start.issue or number > 1)


def _issues_rise(end: Unit, start: Unit) -> bool:
    return start.issue is not None and end.issue is not None and start.issue > end.issue


def _falling_numbers(before: Run, run: Run, axis: Axis) -> str:
    """Return the fault of numbers that go back, though not to 1: `5(1950)-9(1954); 3(1960)`."""
    is_dated = before.end.year and run.start.year
    if not is_dated and _clash(before, run, axis) == "overlap":
        return "overlap"
    return "volume-order"


def _clash(before: Run, run: Run, axis: Axis) -> str | None:
    """Return whether a run overlaps the one before or lies before it. None if it lies after."""
    earlier, later = possible_range(before, axis), possible_range(run, axis)
    (_, earlier_end), (later_start, _) = earlier, later
    if later_start > earlier_end:
        return None
    return "overlap" if overlap(earlier, later) else "order"
