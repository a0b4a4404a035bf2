"""Change a statement one step at a time. Notes, indexes and supplements survive every step."""

from datetime import date

from serials.errors import InvalidError
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.merge import merge
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.split import split
from serials.holdings.algebra.subtract import subtract
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import AXES, YEAR, Statement, run_between
from serials.holdings.positions import cell, known_ranges


def add(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Add units, complete: a gap among them is filled."""
    # Gaps throughout stay as they are worded, rather than turning into a list of every other year.
    merged = merge([statement._replace(throughout=None), units], as_of=as_of)
    return merged._replace(throughout=statement.throughout or merged.throughout)


def withdraw(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Take units away, on every carrier."""
    kept = subtract(statement._replace(wall=0), Statement(units.runs), as_of=as_of)
    if not kept and not statement.wall:
        raise InvalidError("nothing-left")
    same_end = kept.runs[-1:] and kept.runs[-1].end == statement.runs[-1].end
    return normalise(
        kept._replace(
            ceased=statement.ceased and bool(same_end),
            supplements=statement.supplements,
            indexes=statement.indexes,
            wall=statement.wall,
            notes=statement.notes,
        )
    )


def mark_gap(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Mark held units as incomplete, or single issues as missing."""
    parts = Coverage(statement, as_of.year).parts
    for run in units.runs:
        shared = [
            axis for axis in AXES if run.states(axis) and known_ranges(statement.held_runs, axis)
        ]
        inside = (shared or statement.wall) and any(part.concerns(run) for part in parts)
        if not inside or (run.open and not any(held.open for held in statement.held_runs)):
            raise InvalidError("not-held")
    issues = tuple(run for run in units.runs if run.start.issue)
    wholes = tuple(run for run in units.runs if not run.start.issue)
    return normalise(
        statement._replace(gaps=statement.gaps + wholes, missing=statement.missing + issues)
    )


def fill_gap(statement: Statement, units: Statement, *, as_of: date) -> Statement:
    """Mark incomplete units as complete. Unlike `add`, it refuses what would fill no gap."""
    filled = merge([statement, units], as_of=as_of)
    same = merge([statement], as_of=as_of)
    if (filled.gaps, filled.missing, filled.throughout) == (
        same.gaps,
        same.missing,
        same.throughout,
    ):
        raise InvalidError("no-such-gap")
    return filled


def close(
    statement: Statement,
    *,
    year: int | None = None,
    volume: int | None = None,
    ceased: bool = False,
    as_of: date,
) -> Statement:
    """End the open run with a year or volume; `ceased` says that the title itself ended."""
    if statement.wall:
        kept = VolumeYearMap(statement.wall_run(as_of.year)).clip(
            YEAR, (0, cell(year or as_of.year, YEAR)[1])
        )
        runs = join_runs([*statement.runs, kept]) if kept else statement.runs
        statement = statement._replace(runs=runs, wall=0)
    if not statement.holds_anything:
        raise InvalidError("holds-later-units")
    if statement.ending != "open":
        return normalise(statement._replace(ceased=ceased))
    named = _without_open_ends(statement)
    if year is None and volume is None:
        if any(
            run.open and run.start == run.end for run in (*statement.held_runs, *statement.gaps)
        ):
            raise InvalidError("no-boundary")
        return normalise(named._replace(ceased=ceased))
    if split(named, last_year=year, last_volume=volume, as_of=as_of)[1].holds_anything:
        raise InvalidError("holds-later-units")
    closed, _ = split(statement, last_year=year, last_volume=volume, as_of=as_of)
    return closed._replace(
        ceased=ceased, supplements=statement.supplements, indexes=statement.indexes
    )


def _without_open_ends(statement: Statement) -> Statement:
    """Return only the units that a statement names, without those implied by its dash."""
    return statement._replace(
        runs=tuple(run._replace(open=False) for run in statement.runs),
        reproductions=tuple(
            copy._replace(run=copy.run._replace(open=False)) for copy in statement.reproductions
        ),
    )


def reopen(statement: Statement) -> Statement:
    """Let the last run go on."""
    if statement.ending == "open":
        return statement
    if not statement.runs:
        raise InvalidError("not-held")
    last = statement.runs[-1]
    start = last.start
    end = (
        start
        if all(bool(a) == bool(b) for a, b in zip(start[:3], last.end[:3], strict=True))
        else last.end
    )
    return normalise(
        statement._replace(runs=(*statement.runs[:-1], run_between(start, end, True, last.series)))
    )
