"""Make a holdings statement follow the issues that arrive.

Starting from `1(2020)-6(2025)` of a quarterly (`manca` means "is missing"):

    n. 1 of volume 7 arrives    1(2020)-7(2026),n.1
    n. 3 arrives                1(2020)-7(2026),n.3 manca 7(2026),n.2
    n. 2 arrives late           1(2020)-7(2026),n.3
    n. 4 arrives                1(2020)-7(2026)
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
    """Return a valid statement's text as it stands after the last of some aligned receipts.

    The parts that do not change keep the wording that a person gave them.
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

    if receipt.received_on is None:
        if is_inside:
            return _add_holes(statement, missing=[issue_run])
        return statement

    previous = _issue_followed_by(receipt, period)
    if is_inside:
        statement = _strike_from_holes(statement, issue_run, today)
    else:
        statement = _extend(statement, _run_since(previous, receipt.issue, pattern), today)
        final = _newest_of_volume(unit.whole, [*period, receipt], pattern)
        if pattern.ends_its_volume(final):
            statement = _complete_volume(statement, pattern.unit(final), today)
    if previous is None:
        return statement
    skipped = list(pattern.skipped(previous, receipt.issue))
    return _add_holes(
        statement,
        missing=[each.run for each in skipped if each.certain],
        gaps=[each.run for each in skipped if not each.certain],
    )


def _issue_followed_by(receipt: Receipt, period: Sequence[Receipt]) -> Issue | None:
    """Return the issue that was the newest of a period until this receipt.

    There is none if the receipt starts the period, or is of a late or back issue.
    """
    others = [each.issue for each in period if each.received_on and each is not receipt]
    if not others or receipt not in period:
        return None
    newest = max(others, key=lambda issue: issue.order)
    return newest if newest.order < receipt.issue.order else None


def _run_since(previous: Issue | None, issue: Issue, pattern: NumberingPattern) -> Run:
    """Return the run from the previous issue to this one, or this one alone if they make none."""
    end = pattern.unit(issue)
    start = pattern.unit(previous or issue)
    for axis in AXES:
        old, new = start.on(axis), end.on(axis)
        if old and new and new < old:  # the numbering has started again
            return Run(end, end)
    return run_between(start, end)


def _newest_of_volume(
    volume: Unit, receipts: Sequence[Receipt], pattern: NumberingPattern
) -> Issue:
    received = [each.issue for each in receipts if each.received_on]
    of_volume = [issue for issue in received if pattern.unit(issue).whole == volume]
    return max(of_volume, key=lambda issue: issue.order)


def _is_inside_runs(statement: Statement, run: Run, today: date) -> bool:
    """Whether a statement's runs span something, even if it is then named as missing."""
    runs = statement.runs
    if statement.wall:
        runs = (*runs, statement.wall_run(today.year + 1))
    axis = own_axis(run)
    # An open run goes on through the years, whatever becomes of its numbering.
    open_by_year = any(held.open and held.states(YEAR) for held in runs)
    if not known_ranges(runs, axis) or (open_by_year and run.states(YEAR)):
        axis = YEAR
    return includes(known_ranges(runs, axis), possible_range(run, axis))


def _extend(statement: Statement, run: Run, today: date) -> Statement:
    """Add a run, but leave the holes and doubts as they are: it passes over them."""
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


def _strike_from_holes(statement: Statement, issue_run: Run, today: date) -> Statement:
    """Take an issue out of what a statement names as missing or incomplete.

    A whole year that is marked incomplete (`lac 2026`) may lack other issues too, and stays so.
    """
    fillable = statement.gaps
    if _names_issues(issue_run):
        fillable = tuple(gap for gap in statement.gaps if _names_issues(gap))
    if not (fillable or statement.missing):
        return statement
    holed = Statement(statement.runs, gaps=fillable, missing=statement.missing)
    # A merge also rewrites holes in its own form, so the result is compared with another merge.
    filled = merge([holed, Statement((issue_run,))], as_of=today)
    unfilled = merge([holed], as_of=today)
    if filled.gaps == unfilled.gaps and filled.missing == unfilled.missing:
        return statement
    other_gaps = tuple(gap for gap in statement.gaps if gap not in fillable)
    return normalise(statement._replace(gaps=other_gaps + filled.gaps, missing=filled.missing))


def _names_issues(run: Run) -> bool:
    return bool(run.start.issue or run.start.number)


def _add_holes(
    statement: Statement, missing: Sequence[Run] = (), gaps: Sequence[Run] = ()
) -> Statement:
    if not (missing or gaps):
        return statement
    return normalise(
        statement._replace(missing=(*statement.missing, *missing), gaps=(*statement.gaps, *gaps))
    )
