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
    if run.open or (run.series and not other.series):
        return False
    start, other_start = run.start.year, other.start.year
    return start is not None and other_start is not None and start < other_start


def _may_be_the_same_issues(one: Run, other: Run) -> bool:
    """Whether two open runs may be the same issues, counted in two ways.

    `5-;1950-` may be, since volume 5 may be of 1950. `5-;7-` and `1950-;1960-` cannot be.
    """
    if one.start.year and other.start.year:
        return False
    both_or_neither_dated = bool(one.start.year) == bool(other.start.year)
    return not both_or_neither_dated or (one.numbering, one.series) != (
        other.numbering,
        other.series,
    )


def _order_fault(before: Run, run: Run) -> str | None:
    """Return what is wrong with a run that follows another.

    Their numbers are compared if both have them, and otherwise their years. Bare volumes after bare
    years, as in `1950-1960; v.5-9`, cannot be compared and get a warning.
    """
    end, start = before.end, run.start
    axis = start.numbering
    if axis is not None and end.on(axis):
        return _numbering_fault(before, run, axis)
    if end.year and start.year:
        return (
            None if end.year.last < start.year.first else _overlap_or_order_fault(before, run, YEAR)
        )
    return "number-among-years" if end.year and not (end.numbering or start.year) else None


def _numbering_fault(before: Run, run: Run, axis: Axis) -> str | None:
    """Return what is wrong with two runs that both count volumes, or both count issues.

    5(1960)-9(1964); 10(1950)    order: the years go back
    1-5;7-9                      nothing: the numbers rise
    1-5;5-9                      overlap: volume 5 is named twice
    1-5;1-3                      nothing: a new series starts
    5-9;3                        volume-order: the numbers go back, but not to 1
    """
    end, start = before.end, run.start
    # Each has a `first` and a `last`, since one volume may have a double number: `57/58`.
    end_number, start_number = end.on(axis), start.on(axis)
    assert start_number and end_number
    goes_on_in_same_unit = start_number == end_number and start.issue
    if _years_go_back(end, start) and not goes_on_in_same_unit:
        return _overlap_or_order_fault(before, run, YEAR)
    if start_number.first > end_number.last or run.series != before.series:
        return None
    if start_number == end_number:
        return _repeated_number_fault(before, run, axis, start_number.first)
    if start_number.first == 1:
        return None  # a new series
    return _backward_numbers_fault(before, run, axis)


def _repeated_number_fault(before: Run, run: Run, axis: Axis, number: int) -> str | None:
    """Return what is wrong with a run whose first number is the last of the run before."""
    if _is_same_volume(before.end, run.start, number):
        return _overlap_or_order_fault(before, run, axis)
    if number == 1 or _issues_rise(before.end, run.start):
        return None  # a new series, or a volume that spans two years
    return _backward_numbers_fault(before, run, axis)


def _years_go_back(end: Unit, start: Unit) -> bool:
    return end.year is not None and start.year is not None and start.year < end.year


def _is_same_volume(end: Unit, start: Unit, number: int) -> bool:
    """Whether the number that ends one run and starts the next names the same volume.

    It does in `1-5;5-9`. It does not if its year is later, nor in `1;1-5`, where a new series
    starts.
    """
    if end.year and start.year and end.year.last < start.year.first:
        return False
    return bool(end.year or end.issue or start.issue or number > 1)


def _issues_rise(end: Unit, start: Unit) -> bool:
    return start.issue is not None and end.issue is not None and start.issue > end.issue


def _backward_numbers_fault(before: Run, run: Run, axis: Axis) -> str:
    """Return the fault of numbers that go back, though not to 1.

    It is `overlap` for `5-9;7`, and `volume-order` for `5-9;3` or `5(1950)-9(1954); 3(1960)`.
    """
    is_dated = before.end.year and run.start.year
    if not is_dated and _overlap_or_order_fault(before, run, axis) == "overlap":
        return "overlap"
    return "volume-order"


def _overlap_or_order_fault(before: Run, run: Run, axis: Axis) -> str | None:
    """Return `overlap`, or `order` if a run lies before the previous one, or None if after it."""
    earlier, later = possible_range(before, axis), possible_range(run, axis)
    (_, earlier_end), (later_start, _) = earlier, later
    if later_start > earlier_end:
        return None
    return "overlap" if overlap(earlier, later) else "order"
