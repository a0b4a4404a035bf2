"""Write runs the way ANSI/NISO Z39.71 does: `v.1(1950)-v.2(1951),v.4:no.5(1953)-`.

The rest of a statement is written by `notation.py`, with English keywords.
"""

from collections.abc import Iterable

from serials.holdings.model import Run, Unit
from serials.holdings.styles.runs import needs_brackets, span_text, starts_a_series


def z3971_runs_text(runs: Iterable[Run], _among_years: bool) -> str:
    """Write a list of runs. Every volume has its caption, so none can be taken for a year."""
    text = ""
    previous = None
    for run in runs:
        if previous:
            text += _separator(previous, run)
        if starts_a_series(run, previous):
            text += run.series + " "
        text += _run_text(run)
        previous = run
    return text


def _separator(previous: Run, run: Run) -> str:
    """A comma says that something lacks between two runs. A new numbering takes a semicolon."""
    last_volume, next_volume = previous.end.volume, run.start.volume
    restarts = last_volume and next_volume and next_volume < last_volume
    if restarts or run.series != previous.series:
        return ";"
    return ","


def _run_text(run: Run) -> str:
    text = _unit_text(run.start, run.suffix)
    if run.end != run.start:
        end = _unit_text(run.end, run.suffix)
        if not run.end.issue and needs_brackets(run.start, run.end):
            end = f"({end})"
        text += f"-{end}"
    if run.open:
        text += "-"
    return text


def _unit_text(unit: Unit, suffix: str) -> str:
    """Write `v.4:no.5(1953)`, or `1953:no.5` where the year stands in for the volume."""
    levels = [("v.", unit.volume), ("no.", unit.number or unit.issue)]
    enumeration = ":".join(caption + span_text(span) for caption, span in levels if span)
    if suffix:
        enumeration += f" {suffix}"
    if not unit.year:
        return enumeration
    if unit.numbering is None:
        return ":".join(filter(None, (span_text(unit.year), enumeration)))
    return f"{enumeration}({span_text(unit.year)})"
