"""Turn the two ends of a run, as they were typed, into runs of the model.

A *run* goes without a break from one *unit* of a periodical (a year, volume or issue) to another.
What was typed as one range may be several runs: `1990, n. 2, 5 - 1995` is issue 2 of 1990, and then
everything from issue 5 to 1995. Here each of them is a *stretch* until it is made a `Run`.

In a `Unit`, an `issue` is counted within its year or volume, while a `number` is an issue counted
across the years (`continuous`). An *axis* is one way to count: by year, by volume or by `number`.

This is also where a run that goes backwards, or whose ends share no axis, is reported.
"""

from typing import NamedTuple

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Extent, Reader, UnreadableError
from serials.holdings.grammar.runs.complete_ends import complete_start, settle_numbering
from serials.holdings.grammar.runs.dates import check_year
from serials.holdings.grammar.runs.suffixes import runs_with_suffixes
from serials.holdings.grammar.runs.typed_unit import IssueRange, TypedUnit
from serials.holdings.model import AXES, Run, Span, Unit
from serials.holdings.vocabulary import kinds as k

_EMPTY_UNIT = Unit()


class _Ends(NamedTuple):
    """The first and last unit of a run that is still being put together."""

    start: Unit
    end: Unit


def runs_between(
    reader: Reader,
    extent: Extent,
    start: TypedUnit,
    end: TypedUnit | None,
    is_open: bool,
    series: str,
) -> list[Run]:
    """Return the runs from one typed end to the other. `extent` is where they were typed.

    `end` is None if only one unit was typed. `is_open` says that the run goes on to this day, and
    `series` is a label such as `n.s.` (new series), or "".
    """
    if start.of_year or start.uncaptioned:
        # The 3 of `3/1962` or `1962 (3)` may be a volume or an issue. Decide which, in place.
        settle_numbering(reader, extent, start, end)
    if end is not None and not start.is_complete:
        # In `v.1-5(2010-2014)` the start's year was typed with the end. Move it to the start. That
        # may leave no end at all, as in `v.1- (1990- )`.
        end = complete_start(start, end)
    if end is None:
        *earlier, last = _stretches(start, run_goes_on=is_open)
    else:
        *earlier, last = _stretches_between(reader, extent, start, end)
    if _EMPTY_UNIT in (last.start, last.end):  # an end with neither a year nor a number
        raise reader.refuse("syntax/no-year", extent)
    # Only the last stretch can be open. An extra issue such as `4 bis` gets a run of its own.
    runs = []
    for ends in earlier:
        runs += runs_with_suffixes(ends.start, ends.end, False, series)
    return runs + runs_with_suffixes(last.start, last.end, is_open, series)


def _stretches_between(
    reader: Reader, extent: Extent, start: TypedUnit, end: TypedUnit
) -> list[_Ends]:
    """Return the stretches of both ends, joining the start's last to the end's first.

    `1990, n. 2, 5 - 1995, n. 3, 7` has three: no. 2, from no. 5 to no. 3 of 1995, and no. 7.
    """
    *before, opening = _stretches(start, run_goes_on=True)
    closing, *after = _stretches(end, run_goes_on=False)
    ends = _Ends(opening.start, closing.end)
    if ends.end.number:
        ends = _settle_last_issue(reader, extent, ends, end)
    _check_order(reader, extent, ends)
    return [*before, ends, *after]


def _stretches(typed: TypedUnit, run_goes_on: bool) -> list[_Ends]:
    """Return each unbroken stretch that one typed end names: two for `1990, n. 2, 4-6`.

    `run_goes_on` says that the run continues after this unit, to another end or to this day.
    """
    if typed.issues and typed.continuous:
        return _continuous_stretches(typed, typed.issues, run_goes_on)  # `n. 25-28`
    if typed.issues:
        return _yearly_stretches(typed, typed.issues, run_goes_on)  # `1990, n. 2`
    # `until` is the second year of `(1950-1960)`. With one volume, as in `5(1950-1951)`, the two
    # years are that volume's date, and not a range.
    is_range_of_years = typed.until and not typed.volume
    if typed.last_volume or is_range_of_years:  # `last_volume` is the 11 of `1950 vol. 1-11`
        last = Unit(typed.until or typed.year, typed.last_volume)
        return [_Ends(Unit(typed.year, typed.volume), last)]
    unit = Unit(_all_years(typed), typed.volume)
    return [_Ends(unit, unit)]


def _all_years(typed: TypedUnit) -> Span | None:
    """Return the years of a unit as one span, even if they were typed as a range: `5(1950-1951)`."""
    if typed.year and typed.until:
        return Span(typed.year.first, typed.until.last)
    return typed.year


def _yearly_stretches(typed: TypedUnit, issues: list[IssueRange], run_goes_on: bool) -> list[_Ends]:
    """Return the stretches of issues that are counted within a volume or year."""
    year, volume = _all_years(typed), typed.volume
    stretches = [
        _Ends(Unit(year, volume, issue=first), Unit(year, volume, issue=last))
        for first, last in issues
    ]
    if typed.from_issue and not run_goes_on:  # "1978, from no. 4" goes to the end of 1978
        stretches.append(_Ends(stretches.pop().start, Unit(year, volume)))
    return stretches


def _continuous_stretches(
    typed: TypedUnit, issues: list[IssueRange], run_goes_on: bool
) -> list[_Ends]:
    """Return the stretches of issues that are counted across the years."""
    *earlier, last = issues
    if not earlier and not last.is_single:  # `n.1-50(1950-1955)`
        return [_numbered_ends(last, typed.year, typed.until or typed.year)]
    year = _all_years(typed)
    # In `n.1-5, 7(1990)-9(1992)` the year is that of n.7 only.
    earlier_year = None if run_goes_on else year
    stretches = [_numbered_ends(entry, earlier_year, earlier_year) for entry in earlier]
    return [*stretches, _numbered_ends(last, year, year)]


def _numbered_ends(issues: IssueRange, first_year: Span | None, last_year: Span | None) -> _Ends:
    return _Ends(Unit(first_year, number=issues.first), Unit(last_year, number=issues.last))


def _settle_last_issue(reader: Reader, extent: Extent, ends: _Ends, typed_end: TypedUnit) -> _Ends:
    """Decide whether the issue that ends a run is numbered across the years, or within one."""
    start, end = ends.start, ends.end
    if start.issue and end.year in (start.year, None):
        # In `v.3:no.1(1950)-no.4(1950)` the end does not repeat the volume, but is still within it.
        return _Ends(start, start._replace(issue=end.number))
    # A bare number that falls, as in `n.3(1946)-2(1960)`, is left to be reported as an error.
    # A caption is a word such as the `no.` of `no. 2 (1960)`. `of_year` is the form `2/1960`.
    is_marked_as_issue = typed_end.caption or typed_end.of_year
    if is_marked_as_issue and _restarts_yearly(start, end):
        reader.report(Severity.WARNING, "assumed-yearly-issues", extent)
        return _Ends(Unit(start.year, issue=start.number), Unit(end.year, issue=end.number))
    return ends


def _restarts_yearly(start: Unit, end: Unit) -> bool:
    """Whether issue numbers fall while the years rise: `no. 3 (1946)-no. 2 (1960)`."""
    if not (start.year and end.year and start.number and end.number):
        return False
    return end.number < start.number and end.year > start.year


def _check_order(reader: Reader, extent: Extent, ends: _Ends) -> None:
    """Report a run that ends before it starts. Refuse one whose ends have no axis in common."""
    has_common_axis = is_backwards = False
    for axis in AXES:
        start, end = ends.start.on(axis), ends.end.on(axis)
        if start and end:
            has_common_axis = True
            # Each may be double, as `1958/59` is, and neither half may go back.
            if end.first < start.first or end.last < start.last:
                is_backwards = True
    if not has_common_axis:
        raise _refuse_mixed(reader, extent)
    if is_backwards or _issues_fall(ends.start, ends.end):
        _report_reversed(reader, extent, ends)


def _issues_fall(start: Unit, end: Unit) -> bool:
    """Whether a run goes backwards inside one volume or year: `5(1950),n.6-5(1950),n.2`."""
    if not (start.issue and end.issue):
        return False
    is_one_volume = start.volume is not None and start.volume == end.volume
    differ_only_in_issue = start.whole == end.whole
    return (is_one_volume or differ_only_in_issue) and end.issue.last < start.issue.first


def _refuse_mixed(reader: Reader, extent: Extent) -> UnreadableError:
    """Report a run whose ends share no axis, and return the exception to raise.

    In `1950-196` or `195-1960` the error points at the mistyped year, and in `5-1960` at the
    whole run.
    """
    tokens = reader.tokens(extent)
    if [token.kind for token in tokens] == [k.NUMERAL, "-", k.NUMERAL]:
        errors_before = reader.error_count
        for position, token in enumerate(tokens, extent.first):
            if token.kind == k.NUMERAL and len(token.spelling) > 2:  # likely meant as a year
                check_year(reader, Extent(position, position + 1), token.value)
        if reader.error_count > errors_before:
            return UnreadableError()
    return reader.refuse("mixed-range", extent)


def _report_reversed(reader: Reader, extent: Extent, ends: _Ends) -> None:
    # If an end was just reported as an implausible year, a second error would add nothing.
    latest = reader.diagnostics[-2:]  # the two ends were read last, and each may have added one
    if not any(diagnostic.code == "implausible-year" for diagnostic in latest):
        reader.report(Severity.ERROR, "reversed-range", extent, _swapped(reader, extent, ends))


def _swapped(reader: Reader, extent: Extent, ends: _Ends) -> str | None:
    """Return `1960-1970` as the fix for `1970-1960`, or None if exchanging the ends is not safe."""
    kinds = [token.kind for token in reader.tokens(extent)]
    middle = len(kinds) // 2  # where the dash is, if both ends have the same kinds of token
    are_written_alike = kinds.count("-") == 1 and kinds[:middle] == kinds[middle + 1 :]
    if not are_written_alike or _rises_on_some_axis(ends):
        return None
    left = reader.source(Extent(extent.first, extent.first + middle))
    right = reader.source(Extent(extent.first + middle + 1, extent.stop))
    # Ends of unlike length, as in `120-15`, may have a mistyped digit instead. Dated volumes may
    # well differ in length: `10(1959)-1(1950)`.
    if len(left) != len(right) and not (ends.start.volume and ends.start.year):
        return None
    return f"{right}-{left}"


def _rises_on_some_axis(ends: _Ends) -> bool:
    """Whether the run goes forward in one way at least, as the volumes of `1(1960)-5(1950)` do."""
    for axis in AXES:
        first, last = ends.start.on(axis), ends.end.on(axis)
        if first and last and first < last:
            return True
    return False
