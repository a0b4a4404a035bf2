"""Check the runs that a library holds of a periodical against one another.

A *run* is a stretch from one unit (a year, a volume or an issue) to another. It is *open* if it has
no end, because issues still arrive.

    1950-1960;1955-1970     a warning: they overlap
    1970-1980; 1950-1960    a warning: they are out of order
    1950-; 1970-1980        an error: an open run must be the last

In the examples `5(1950)` is volume 5, of 1950. A *series* is a numbering that starts again from 1.
An *axis* is one way to count: by year, by volume or by issue number.

Each `…_fault` function returns the key of a message, or None if nothing is wrong.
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
        elif not (run.open and _may_be_the_same_issues(before, run)):
            reader.report(Severity.ERROR, "open-run-not-last", previous.extent)
    return held


def _with_open_run_last(held: list[LocatedRun]) -> list[LocatedRun]:
    """Move the first open run to the end, if all the runs typed after it start earlier.

    `dal 1980; anche 1950-1960` ("from 1980; also 1950-1960") becomes `1950-1960;1980-`.
    """
    for index, item in enumerate(held[:-1]):
        if item.run.open:
            later = held[index + 1 :]
            if all(_starts_earlier(other.run, item.run) for other in later):
                return [*held[:index], *later, item]
            break
    return held


def _starts_earlier(run: Run, other: Run) -> bool:
    """Whether `run` has an end, starts in an earlier year than `other`, and may go before it."""
    if run.open:
        return False
    if run.series and not other.series:
        return False  # a named series, such as "new series", comes after the unnamed one
    start, other_start = run.start.year, other.start.year
    return start is not None and other_start is not None and start < other_start


def _may_be_the_same_issues(one: Run, other: Run) -> bool:
    """Whether two open runs may be the same issues, counted in two ways."""
    if one.start.year and other.start.year:
        return False  # `1950-;1960-`
    if one.start.year or other.start.year:
        return True  # `5-;1950-`: volume 5 may be of 1950
    # `5-;n.7-` may be, since one counts volumes and the other issues. `5-;7-` cannot be.
    return one.numbering != other.numbering or one.series != other.series


def _order_fault(before: Run, run: Run) -> str | None:
    """Return what is wrong with a run that follows another.

    Their numbers are compared if both have them, and otherwise their years.
    """
    end, start = before.end, run.start
    axis = start.numbering  # by volume or by issue number, or None if it has only a year
    if axis is not None and end.on(axis):
        return _numbering_fault(before, run, axis)
    if end.year and start.year:
        if end.year.last < start.year.first:
            return None
        return _overlap_or_order_fault(before, run, YEAR)
    if end.year and not end.numbering:
        return "number-among-years"  # bare volumes after bare years: `1950-1960; v.5-9`
    return None


def _numbering_fault(before: Run, run: Run, axis: Axis) -> str | None:
    """Return what is wrong with two runs that both count volumes, or both count issues."""
    end, start = before.end, run.start
    # Each has a `first` and a `last`, since one volume may have a double number: `57/58`.
    end_number, start_number = end.on(axis), start.on(axis)
    assert start_number and end_number
    # The issues of one volume need not be dated in order: `5(1960),n.1; 5(1959),n.2`.
    goes_on_in_same_unit = start_number == end_number and start.issue
    if _years_go_back(end, start) and not goes_on_in_same_unit:
        return _overlap_or_order_fault(before, run, YEAR)  # `5(1960)-9(1964); 10(1950)`
    if start_number.first > end_number.last:
        return None  # the numbers rise: `1-5;7-9`
    if run.series != before.series:
        return None  # they cannot be compared: `1-5; n.s. 3` (new series)
    if start_number == end_number:
        return _repeated_number_fault(before, run, axis, start_number.first)  # `1-5;5-9`
    if start_number.first == 1:
        return None  # a new series, though it is not named: `1-5;1-3`
    return _backward_numbers_fault(before, run, axis)  # `5-9;3`


def _repeated_number_fault(before: Run, run: Run, axis: Axis, number: int) -> str | None:
    """Return what is wrong with a run whose first number is the last of the run before."""
    if _is_same_volume(before.end, run.start, number):
        return _overlap_or_order_fault(before, run, axis)
    if number == 1 or _issues_rise(before.end, run.start):
        return None  # a new series, or a volume in two years: `5(1960),n.1; 5(1961),n.2`
    return _backward_numbers_fault(before, run, axis)


def _years_go_back(end: Unit, start: Unit) -> bool:
    return end.year is not None and start.year is not None and start.year < end.year


def _is_same_volume(end: Unit, start: Unit, number: int) -> bool:
    """Whether the number that ends one run and starts the next names the same volume."""
    if end.year and start.year and end.year.last < start.year.first:
        return False  # its year is later: `5(1960); 5(1961)`
    # It does in `1-5;5-9`. But a bare 1 that comes again, as in `1;1-5`, starts a new series.
    return bool(end.year or end.issue or start.issue or number > 1)


def _issues_rise(end: Unit, start: Unit) -> bool:
    return start.issue is not None and end.issue is not None and start.issue > end.issue


def _backward_numbers_fault(before: Run, run: Run, axis: Axis) -> str:
    """Return the fault of numbers that go back, though not to 1."""
    is_dated = before.end.year and run.start.year
    if not is_dated and _overlap_or_order_fault(before, run, axis) == "overlap":
        return "overlap"  # `5-9;7`
    return "volume-order"  # `5-9;3`, `5(1950)-9(1954); 7(1960)`


def _overlap_or_order_fault(before: Run, run: Run, axis: Axis) -> str | None:
    """Return `overlap`, or `order` if a run lies before the previous one, or None if after it."""
    earlier, later = possible_range(before, axis), possible_range(run, axis)
    (_, earlier_end), (later_start, _) = earlier, later
    if later_start > earlier_end:
        return None
    return "overlap" if overlap(earlier, later) else "order"
