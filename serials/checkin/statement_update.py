"""Update a holdings statement, the text that says what a library owns, as issues arrive.

Starting from `1(2020)-6(2025)`, volumes 1 to 6 of a quarterly (`manca` means "is missing"):

    n. 1 of volume 7 arrives    1(2020)-7(2026),n.1
    n. 3 arrives                1(2020)-7(2026),n.3 manca 7(2026),n.2
    n. 2 arrives late           1(2020)-7(2026),n.3
    n. 4 arrives                1(2020)-7(2026)

A statement is made of runs (unbroken stretches) of units (years, volumes or issues). A run may have
holes of two kinds: `missing` units are not held at all, and `gaps` are held but incomplete. An axis
is a scale on which units are compared: years, volumes, or continuous issue numbers. A receipt is
the record of one issue's arrival, and a period is a group of receipts during which the library was
recording every issue.
"""

from collections.abc import Sequence
from datetime import date

from serials.cataloguing.record import SerialRecord
from serials.checkin.issue import Issue, Receipt
from serials.checkin.pattern import NumberingPattern
from serials.checkin.periods import latest_period
from serials.errors import InvalidError
from serials.holdings import (
    AXES,
    YEAR,
    ParseResult,
    Run,
    Statement,
    Unit,
    add,
    includes,
    known_ranges,
    merge,
    normalise,
    own_axis,
    parse,
    possible_range,
    reworded,
    run_between,
)


def text_after_receipt(
    typed: ParseResult, record: SerialRecord, receipts: Sequence[Receipt], today: date
) -> str:
    """Return the text of a statement once the last of the `receipts` is taken into account.

    `typed` must be a valid statement, and the receipts must have been through `alignment.align`.
    The first runs keep the wording that a person gave them, if they do not change.
    """
    text = reworded(typed, _statement_after(typed.statement, record, receipts, today))
    if not parse(text, today).valid:
        raise InvalidError("arrival-does-not-fit")
    return text


def _statement_after(
    statement: Statement, record: SerialRecord, receipts: Sequence[Receipt], today: date
) -> Statement:
    receipt = receipts[-1]
    period = latest_period(receipts, record)
    pattern = NumberingPattern(statement, record, period)
    unit = pattern.unit(receipt.issue)
    issue_run = Run(unit, unit)
    is_inside = _is_inside_runs(statement, issue_run, today)

    if receipt.received_on is None:  # the library has recorded that the issue will never come
        if is_inside:
            return _add_holes(statement, missing=[issue_run])
        return statement  # beyond the statement's runs, it makes no hole yet

    previous = _previous_newest_issue(receipt, period)
    if is_inside:  # a late issue, or any issue that an open run such as `1(2020)-` covers
        statement = _remove_from_holes(statement, issue_run, today)
    else:
        statement = _extend(statement, _run_since(previous, receipt.issue, pattern), today)
        # `whole` is the issue's volume: `7(2026)` for `7(2026),n.4`.
        newest = _newest_of_volume(unit.whole, [*period, receipt], pattern)
        if pattern.ends_its_volume(newest):
            statement = _complete_volume(statement, pattern.unit(newest), today)
    if previous is None:
        return statement  # with no earlier issue to count from, nothing was skipped
    # Issues that were certainly skipped are missing. Those that only probably were become gaps.
    skipped = list(pattern.skipped(previous, receipt.issue))
    return _add_holes(
        statement,
        missing=[skip.run for skip in skipped if skip.certain],
        gaps=[skip.run for skip in skipped if not skip.certain],
    )


def _previous_newest_issue(receipt: Receipt, period: Sequence[Receipt]) -> Issue | None:
    """Return the issue that was the newest of a period until this receipt.

    There is none if the receipt starts the period, or is of a late or back issue.
    """
    others = [other.issue for other in period if other.received_on and other is not receipt]
    if not others or receipt not in period:
        return None
    newest = max(others, key=lambda issue: issue.order)
    return newest if newest.order < receipt.issue.order else None


def _run_since(previous: Issue | None, issue: Issue, pattern: NumberingPattern) -> Run:
    """Return the run from the previous issue to this one.

    It is this issue alone if there is no previous one, or if the numbering has restarted.
    """
    end = pattern.unit(issue)
    start = pattern.unit(previous or issue)
    for axis in AXES:
        old, new = start.on(axis), end.on(axis)  # their two years, volumes or continuous numbers
        if old and new and new < old:  # the numbering has started again
            return Run(end, end)
    return run_between(start, end)


def _newest_of_volume(
    volume: Unit, receipts: Sequence[Receipt], pattern: NumberingPattern
) -> Issue:
    received = [receipt.issue for receipt in receipts if receipt.received_on]
    of_volume = [issue for issue in received if pattern.unit(issue).whole == volume]
    return max(of_volume, key=lambda issue: issue.order)


def _is_inside_runs(statement: Statement, run: Run, today: date) -> bool:
    """Whether a run lies within a statement's runs. The statement's holes are ignored."""
    runs = statement.runs
    if statement.wall:  # a moving wall: the library keeps only "the last 5 years", say
        # Count it from next year, whose first issue may come in December.
        runs = (*runs, statement.wall_run(today.year + 1))
    axis = own_axis(run)  # its volumes or continuous numbers if it gives them, else its years
    is_comparable = bool(known_ranges(runs, axis))  # `2020-2026` has no volumes to compare
    # An open run, such as `1(2020)-`, covers every later year even if the volumes restart at 1.
    open_by_year = any(held.open and held.states(YEAR) for held in runs)
    if not is_comparable or (open_by_year and run.states(YEAR)):
        axis = YEAR
    return includes(known_ranges(runs, axis), possible_range(run, axis))


def _extend(statement: Statement, run: Run, today: date) -> Statement:
    """Add a run to a statement, without filling any hole that the run spans.

    `add` would take the run as proof that all of it is held. So the holes are set aside and put
    back, as are `missing_bis` (missing extra units, such as `4 bis`) and `doubts` (words of the
    statement that were not understood).
    """
    without_holes = statement._replace(gaps=(), missing=(), missing_bis=(), doubts=())
    extended = add(without_holes, Statement((run,)), as_of=today)
    return normalise(
        extended._replace(
            gaps=statement.gaps,
            missing=statement.missing,
            missing_bis=statement.missing_bis,
            doubts=statement.doubts,
        )
    )


def _complete_volume(statement: Statement, last_issue: Unit, today: date) -> Statement:
    """End a run at `7(2026)` instead of `7(2026),n.4`, if it has that volume from its first issue."""
    volume = last_issue.whole
    for run in statement.runs:
        starts_midway = run.start.whole == volume and run.start.issue and run.start.issue.first > 1
        if run.end == last_issue and not starts_midway:
            return _extend(statement, Run(volume, volume), today)
    return statement


def _remove_from_holes(statement: Statement, issue_run: Run, today: date) -> Statement:
    """Remove a newly arrived issue from what a statement names as missing or incomplete.

    A whole year that is marked incomplete (`lac 2026`, for the Italian "lacunoso") may lack other
    issues too, and so keeps its mark.
    """
    fillable = statement.gaps
    if _names_issues(issue_run):
        fillable = tuple(gap for gap in statement.gaps if _names_issues(gap))
    if not (fillable or statement.missing):
        return statement
    with_holes = Statement(statement.runs, gaps=fillable, missing=statement.missing)
    # Merging with the issue fills its hole, but a merge may also reword the other holes. So to see
    # whether anything was filled, compare with a merge that does not have the issue.
    filled = merge([with_holes, Statement((issue_run,))], as_of=today)
    unfilled = merge([with_holes], as_of=today)
    if filled.gaps == unfilled.gaps and filled.missing == unfilled.missing:
        return statement
    other_gaps = tuple(gap for gap in statement.gaps if gap not in fillable)
    return normalise(statement._replace(gaps=other_gaps + filled.gaps, missing=filled.missing))


def _names_issues(run: Run) -> bool:
    """Whether a run starts at an issue, and not at a whole volume or year."""
    return bool(run.start.issue or run.start.number)


def _add_holes(
    statement: Statement, missing: Sequence[Run] = (), gaps: Sequence[Run] = ()
) -> Statement:
    if not (missing or gaps):
        return statement
    return normalise(
        statement._replace(missing=(*statement.missing, *missing), gaps=(*statement.gaps, *gaps))
    )
