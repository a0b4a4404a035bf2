"""The edits that a librarian makes to a statement: add, withdraw, mark or fill a gap, close, reopen.

The units to act on are given as another statement: withdrawing `1955` from `1950-1960` leaves
`1950-1954;1956-1960`. Most edits are a merge, a subtraction or a split, with checks that raise
`InvalidError` for a request that makes no sense. Notes, indexes and supplements survive them all.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues), and is open if it still goes on:
`1950-`. A hole is a gap (`lac`: held, but incomplete) or something missing (`manca`: not held at
all). "Gaps throughout" is a bare `lac`, which does not say where they are. A `bis` is an extra
unit, such as `4 bis` between 4 and 5. A moving wall keeps only the latest few years. A doubt is a
passage that the parser did not understand. A carrier is the medium: the printed original, or a
reproduction such as microfilm.
"""

from datetime import date

from serials.errors import InvalidError
from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.merge import merge
from serials.holdings.algebra.mixed_runs import is_mixed
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.show_pace import with_pace_shown
from serials.holdings.algebra.split import split
from serials.holdings.algebra.subtract import subtract
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.codes import Ending
from serials.holdings.model import YEAR, Run, Statement, Unit, run_between
from serials.holdings.positions import cell, own_axis, possible_range
from serials.holdings.ranges import meets


def add(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Add units as complete. Any gap that the statement had among them is filled."""
    # Gaps throughout stay as they are worded, rather than turning into a list of every other year.
    merged = merge([statement._replace(throughout=None), units], as_of=as_of)
    return merged._replace(throughout=statement.throughout or merged.throughout)


def withdraw(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Take units away, on every carrier.

    Withdrawing 1953 also takes `4 bis(1953)` away. Withdrawing volume 4 does not.
    """
    taken = Statement(
        units.runs, gaps=units.gaps, missing=units.missing, bis=units.bis, doubts=units.doubts
    )
    # The moving wall is a policy rather than a run, and a subtraction would freeze its years.
    remainder = subtract(statement._replace(wall=0), taken, as_of=as_of)
    remainder = remainder._replace(wall=statement.wall)
    if not (remainder.holds_anything or remainder.doubts):
        raise InvalidError("nothing-left")
    # A withdrawn `bis` that was held only as part of a run must be named as missing.
    missing_bis = remainder.missing_bis
    if unlisted := bis.without(units.bis, statement.bis):
        locator = bis.Locator(Coverage(remainder, as_of.year))
        missing_bis += tuple(filter(locator.is_in_a_run, unlisted))
    remainder = remainder._replace(
        # The full stop says that the title ended there: `1950-1960.` less 1960 loses it.
        ceased=statement.ceased and _last_unit(remainder) == _last_unit(statement),
        supplements=statement.supplements,
        indexes=statement.indexes,
        notes=tuple(dict.fromkeys(statement.notes + remainder.notes)),
        missing_bis=missing_bis,
    )
    return normalise(doubt.keeping_words(remainder, statement.doubts))


def _last_unit(statement: Statement) -> Unit | None:
    return statement.runs[-1].end if statement.runs else None


def mark_gap(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Mark held units as incomplete, or single issues and `bis` units as missing."""
    coverage = Coverage(statement, as_of.year)
    _check_held(coverage, units)
    issues = tuple(run for run in units.runs if run.start.issue)
    wholes = tuple(run for run in units.runs if not run.start.issue)
    marked = statement._replace(
        gaps=statement.gaps + wholes,
        missing=statement.missing + issues,
        bis=bis.without(statement.bis, units.bis),
        missing_bis=statement.missing_bis + units.bis,
        doubts=statement.doubts + doubt.bearing_on(coverage, units.doubts),
    )
    if statement.holds_anything and not marked.holds_anything:
        raise InvalidError("nothing-left")
    return normalise(marked)


def _check_held(coverage: Coverage, units: Statement) -> None:
    """Raise `InvalidError` unless the statement may hold something of each of the units."""
    is_open = any(run.open for run in coverage.statement.held_runs)
    for run in units.runs:
        # `1955-` cannot be marked in `1950-1960`, which does not go on.
        if not _may_hold(coverage, run) or (run.open and not is_open):
            raise InvalidError("not-held")
    unlisted = bis.without(units.bis, coverage.statement.bis)
    if not all(map(bis.Locator(coverage).is_in_a_run, unlisted)):
        raise InvalidError("not-held")


def _may_hold(coverage: Coverage, run: Run) -> bool:
    """Whether some of a run may be held.

    The year is not enough: `5(1954)-8(1956)` has some of 1956, but does not hold `9(1956)`.
    """
    axis = own_axis(run)
    if not meets(coverage.possible_ranges(axis), possible_range(run, axis)):
        return False
    return next(coverage.parts_with(run), None) is not None


def fill_gap(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Mark incomplete units as complete. Unlike `add`, it refuses what would fill no gap."""
    filled = merge([statement, units], as_of=as_of)
    holes = _holes(filled)
    # A merge may reword the holes without filling any, so they are compared in that form too.
    if holes == _holes(statement) or holes == _holes(merge([statement], as_of=as_of)):
        raise InvalidError("no-such-gap")
    return filled


def _holes(statement: Statement) -> tuple[object, ...]:
    return statement.gaps, statement.missing, statement.throughout, statement.missing_bis


def close(
    statement: Statement,
    *,
    year: int | None = None,
    volume: int | None = None,
    ceased: bool = False,
    as_of: date,
) -> Statement:
    """End the open run with a year or volume; `ceased` says that the title itself ended.

    With neither, the run ends at the last unit that it names: `1950-1960-` becomes `1950-1960`.
    """
    if statement.wall:
        statement = _with_wall_as_run(statement, year or as_of.year, as_of)
        if not statement.holds_anything:  # all the years that the wall keeps are after `year`
            raise InvalidError("holds-later-units")
    if not (statement.holds_anything or statement.doubts):
        raise InvalidError("not-held")
    if statement.ending != Ending.OPEN:  # already closed, so only `ceased` can change
        return normalise(statement._replace(ceased=ceased))
    if year is None and volume is None:
        return _closed_at_last_named_unit(statement, ceased)
    # What the dash only implies may be cut off, but not what is named: `1950-1960-` cannot be
    # closed at 1955.
    _, later = split(_without_open_ends(statement), last_year=year, last_volume=volume, as_of=as_of)
    if later.holds_anything:
        raise InvalidError("holds-later-units")
    closed, _ = split(statement, last_year=year, last_volume=volume, as_of=as_of)
    return closed._replace(
        ceased=ceased,
        supplements=statement.supplements,
        indexes=statement.indexes,
        doubts=statement.doubts,
    )


def _closed_at_last_named_unit(statement: Statement, ceased: bool) -> Statement:
    """Drop the final dash. Refuse if an open run names only its start, as `1950-` does."""
    if any(run.open and run.start == run.end for run in statement.held_runs + statement.gaps):
        raise InvalidError("no-boundary")
    return normalise(_without_open_ends(statement)._replace(ceased=ceased))


def _with_wall_as_run(statement: Statement, last_year: int, as_of: date) -> Statement:
    """Turn a moving wall into a run of the years that it keeps today, up to a last one."""
    _, end = cell(last_year, YEAR)
    years = VolumeYearMap(statement.wall_run(as_of.year)).clip(YEAR, (0, end))
    runs = join_runs([*statement.runs, years]) if years else statement.runs
    return statement._replace(runs=runs, wall=0)


def _without_open_ends(statement: Statement) -> Statement:
    """Return only the units that a statement names, without those implied by its dash."""
    return statement._replace(
        runs=tuple(run._replace(open=False) for run in statement.runs),
        reproductions=tuple(
            reproduction._replace(run=reproduction.run._replace(open=False))
            for reproduction in statement.reproductions
        ),
    )


def reopen(statement: Statement) -> Statement:
    """Let the last run go on: `1950-1960` becomes `1950-`."""
    if statement.ending == Ending.OPEN:
        return statement
    if not statement.runs:
        raise InvalidError("not-held")
    last = statement.runs[-1]
    # The old end is still named if it is in other terms than the start: `1985-57(2004)-`.
    end = last.end if is_mixed(last) else last.start
    runs = (*statement.runs[:-1], run_between(last.start, end, True, last.series))
    return normalise(with_pace_shown(statement._replace(runs=runs), Pace.of([statement])))
