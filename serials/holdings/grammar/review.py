"""Check the runs of a statement against one another, and its gaps against its runs."""

from serials.holdings.algebra.sequences import recurring
from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.lists import Item
from serials.holdings.model import AXES, YEAR, Axis, Run, Statement
from serials.holdings.positions import possible_range, stated_values, values_in
from serials.holdings.ranges import Ranges, includes, overlap


def review_order(cursor: Cursor, held: list[Item]) -> None:
    for previous, item in zip(held, held[1:], strict=False):
        before, run = previous.run, item.run
        if before.open:
            if not (run.open and _in_parallel(before, run)):
                cursor.report("error", "open-run-not-last", previous.first, previous.stop)
        elif fault := _order_fault(before, run):
            cursor.report("warning", fault, item.first, item.stop)


def _in_parallel(one: Run, other: Run) -> bool:
    """Whether two open runs may be the same issues told in different terms, as in `5-;1950-`."""
    if one.start.year and other.start.year:
        return False
    alike = bool(one.start.year) == bool(other.start.year)
    return not alike or (one.numbering, one.series) != (other.numbering, other.series)


def _order_fault(before: Run, run: Run) -> str | None:
    end, start = before.end, run.start
    axis = start.numbering
    last, first = (end[axis], start[axis]) if axis is not None else (None, None)
    years_rise = end.year and start.year and end.year[1] < start.year[0]
    if axis is None or last is None or first is None:
        if end.year and start.year:
            return None if years_rise else _clash(before, run, YEAR)
        return None if end.year is None or end.numbering or start.year else "number-among-years"
    if end.year and start.year and start.year < end.year and not (first == last and start.issue):
        return _clash(before, run, YEAR)
    if first[0] > last[1] or run.series != before.series:
        return None
    if first == last and not years_rise and (end.year or end.issue or start.issue or first[0] > 1):
        return _clash(before, run, axis)
    if first == last and start.issue and end.issue and start.issue > end.issue:
        return None
    if first[0] == 1:
        return None
    undated = not (end.year and start.year)
    return "overlap" if undated and _clash(before, run, axis) == "overlap" else "volume-order"


def _clash(before: Run, run: Run, axis: Axis) -> str | None:
    earlier, later = possible_range(before, axis), possible_range(run, axis)
    if later[0] > earlier[1]:
        return None
    return "overlap" if overlap(earlier, later) else "order"


def review_holes(cursor: Cursor, statement: Statement, items: list[Item], year: int) -> None:
    """Warn of gaps that lie outside the runs, or that the runs give no terms to place."""
    runs = [*statement.held_runs, *([statement.wall_run(year)] if statement.wall else [])]
    stated = [stated_values(runs, axis) for axis in AXES]
    possible = [values_in((possible_range(run, axis) for run in runs), axis) for axis in AXES]
    recurs = recurring(runs)
    for run, first, stop in items:
        axes = [axis for axis in AXES if run.states(axis) and stated[axis]]
        if run.open and not any(held.open for held in runs):
            cursor.report("error", "open-gap", first, stop)
        elif not axes:
            cursor.report("warning", "gap-unplaced", first, stop, _as_years(run, stated[YEAR]))
        elif not all(includes(possible[axis], stated_values([run], axis)[0]) for axis in axes):
            cursor.report("warning", "gap-outside", first, stop)
        elif recurs(run):
            cursor.report("warning", "gap-ambiguous", first, stop)


def _as_years(run: Run, years: Ranges) -> str | None:
    """Return the one held year that a lone two-digit number could be short for."""
    volume = run.start.volume
    if (
        run.start != run.end
        or run.start.issue
        or not volume
        or not 9 < volume[0] == volume[1] < 100
    ):
        return None
    found = [year for year in range(1400 + volume[0], 2100, 100) if includes(years, (year, year))]
    return str(found[0]) if len(found) == 1 else None
