"""Write runs as Z39.71, the American standard for library holdings, does.

A run is an unbroken range of units (years, volumes or issues) that a library has.
`v.1(1950)-v.2(1951),v.4:no.5(1953)-` is two runs: volume 1, of 1950, to volume 2, of 1951, and
everything from issue 5 of volume 4 on. The rest of a holdings statement is written by
`notation.py`, with English keywords.
"""

from collections.abc import Iterable

from serials.holdings.model import Run, Unit
from serials.holdings.styles.runs import needs_brackets, span_text, starts_a_series


def z3971_runs_text(runs: Iterable[Run], _among_years: bool) -> str:
    """Write a list of runs.

    `_among_years` tells other notations that a bare volume could be taken for a year. It is unused
    here, since every volume is written with `v.`.
    """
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
    """Return `;` if the volumes go back to a lower number or the series changes, or else `,`.

    A series is a named numbering, such as `n.s.` ("new series").
    """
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
    """Write `v.4:no.5(1953)`, or `1953:no.5` where the year stands in for the volume.

    `suffix` marks an extra volume or issue: the `bis` of `v.4 bis`. A `number` is an issue counted
    on across the years, and is written like any other.
    """
    levels = [("v.", unit.volume), ("no.", unit.number or unit.issue)]
    numbers = ":".join(prefix + span_text(span) for prefix, span in levels if span)
    if suffix:
        numbers += f" {suffix}"
    if not unit.year:
        return numbers
    if unit.numbering is None:  # no volume or running number: `1953`, `1953:no.5`
        return ":".join(filter(None, (span_text(unit.year), numbers)))
    return f"{numbers}({span_text(unit.year)})"
