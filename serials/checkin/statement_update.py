"""Let a statement follow the issues that arrive."""

from collections.abc import Sequence
from datetime import date

from serials.cataloguing.record import SerialRecord
from serials.checkin.pattern import Pattern
from serials.checkin.periods import RecordedIssue, spells
from serials.holdings import (
    YEAR,
    Run,
    Statement,
    Unit,
    add,
    includes,
    known_ranges,
    merge,
    normalise,
    own_axis,
    possible_range,
    run_between,
)


def following(
    statement: Statement, record: SerialRecord, entries: Sequence[RecordedIssue], today: date
) -> Statement:
    """Return the statement after the last of some aligned entries.

    Nothing is inferred about the time outside a spell of check-in.
    """
    receipt, spell = entries[-1].receipt, spells(entries, record)[-1]
    pattern = Pattern(statement, record, spell)
    unit = pattern.unit(receipt)
    issue = Run(unit, unit)
    if receipt.received_on is None:
        return (
            _with_holes(statement, missing=[issue])
            if _inside(statement, issue, today)
            else statement
        )
    received = [each for each in spell if each.received_on and each is not receipt]
    last = max(received, key=lambda each: each.order, default=None)
    if last and last.order < receipt.order and receipt in spell:
        skipped = list(pattern.skipped(last, receipt))
        start = pattern.unit(last)
    else:
        skipped, start = [], unit
    if not _inside(statement, issue, today):
        statement = _grown(
            statement, run_between(start, unit) if _comparable(start, unit) else issue, today
        )
        finals = (each for each in (*spell, receipt) if pattern.unit(each).whole == unit.whole)
        final = max((each for each in finals if each.received_on), key=lambda each: each.order)
        if pattern.ends_its_volume(final):
            statement = _completed(statement, pattern.unit(final), today)
    else:
        statement = _filled(statement, issue, today)
    return _with_holes(
        statement,
        missing=[found.run for found in skipped if found.certain],
        gaps=[found.run for found in skipped if not found.certain],
    )


def _comparable(start: Unit, end: Unit) -> bool:
    return all(a <= b for a, b in zip(start[:3], end[:3], strict=True) if a and b)


def _inside(statement: Statement, run: Run, today: date) -> bool:
    """Whether the runs take something in, be it named as missing or not."""
    runs = (
        (*statement.runs, statement.wall_run(today.year + 1)) if statement.wall else statement.runs
    )
    axis = own_axis(run)
    if not known_ranges(runs, axis) or (
        run.states(YEAR) and any(held.open and held.states(YEAR) for held in runs)
    ):
        axis = YEAR
    return includes(known_ranges(runs, axis), possible_range(run, axis))


def _grown(statement: Statement, run: Run, today: date) -> Statement:
    """Extend the runs, and leave gaps and doubts as they are: the new run passes over them."""
    plain = statement._replace(gaps=(), missing=(), missing_bis=(), doubts=())
    grown = add(plain, Statement((run,)), as_of=today)
    return normalise(
        grown._replace(
            gaps=statement.gaps,
            missing=statement.missing,
            missing_bis=statement.missing_bis,
            doubts=statement.doubts,
        )
    )


def _completed(statement: Statement, last_issue: Unit, today: date) -> Statement:
    """Name a volume rather than its last issue, in a run that has it from its first."""
    volume = last_issue.whole
    for run in statement.runs:
        from_the_first = run.start.whole != volume or (run.start.issue or (1, 1))[0] <= 1
        if run.end == last_issue and from_the_first:
            return _grown(statement, Run(volume, volume), today)
    return statement


def _filled(statement: Statement, issue: Run, today: date) -> Statement:
    """Strike an issue from what is missing. A year marked `lac` may lack others, and stays so."""
    doubted = tuple(
        gap
        for gap in statement.gaps
        if gap.start.issue or gap.start.number or not (issue.start.issue or issue.start.number)
    )
    if not (doubted or statement.missing):
        return statement
    merged = merge(
        [Statement(statement.runs, gaps=doubted, missing=statement.missing), Statement((issue,))],
        as_of=today,
    )
    same = merge([Statement(statement.runs, gaps=doubted, missing=statement.missing)], as_of=today)
    if (merged.gaps, merged.missing) == (same.gaps, same.missing):
        return statement
    others = tuple(gap for gap in statement.gaps if gap not in doubted)
    return normalise(statement._replace(gaps=others + merged.gaps, missing=merged.missing))


def _with_holes(
    statement: Statement, missing: Sequence[Run] = (), gaps: Sequence[Run] = ()
) -> Statement:
    if not (missing or gaps):
        return statement
    return normalise(
        statement._replace(missing=(*statement.missing, *missing), gaps=(*statement.gaps, *gaps))
    )
