"""Let a statement follow the issues that arrive."""

from collections.abc import Sequence
from datetime import date

from serials.cataloguing.receipts import Pattern, Receipt
from serials.cataloguing.record import SerialRecord
from serials.holdings import Statement, add, merge
from serials.holdings.algebra.normal import normalise
from serials.holdings.model import YEAR, Run, Unit, run_between
from serials.holdings.positions import extents, own_axis, reach
from serials.holdings.ranges import includes


def following(
    statement: Statement,
    record: SerialRecord,
    earlier: Sequence[Receipt],
    receipt: Receipt,
    today: date,
) -> Statement:
    """Return the statement after one more arrival.

    Nothing is inferred about the time before the first.
    """
    pattern = Pattern(statement, record, [*earlier, receipt])
    unit = pattern.unit(receipt)
    issue = Run(unit, unit)
    if receipt.received_on is None:
        return (
            _with_holes(statement, missing=[issue])
            if _inside(statement, issue, today)
            else statement
        )
    received = [each for each in earlier if each.received_on]
    last = max(received, key=lambda each: each.order, default=None)
    if last and last.order < receipt.order:
        skipped = list(pattern.skipped(last, receipt))
        start = pattern.unit(last)
    else:
        skipped, start = [], unit
    if not _inside(statement, issue, today):
        end = unit.whole if pattern.ends_its_volume(receipt) else unit
        grown = run_between(start, end) if _comparable(start, end) else issue
        statement = _grown(statement, grown, today)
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
    if not extents(runs, axis) or (
        run.states(YEAR) and any(held.open and held.states(YEAR) for held in runs)
    ):
        axis = YEAR
    return includes(extents(runs, axis), reach(run, axis))


def _grown(statement: Statement, run: Run, today: date) -> Statement:
    """Extend the runs, and leave the gaps as they are: the new run passes over them."""
    plain = add(statement._replace(gaps=(), missing=()), Statement((run,)), as_of=today)
    return normalise(plain._replace(gaps=statement.gaps, missing=statement.missing))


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
