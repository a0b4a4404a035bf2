"""Keep a series label, such as `n.s.` ("new series"), only where it is needed (Guida SBN S8.1).

`1(1912)-4(1915);n.s. 1(1930)-` shows by its years that the numbering starts again, and so loses
its label. `1-27;n.s. 1-5` does not, and keeps it.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). The Guida SBN is the cataloguing guide
of Italy's national library network. Holes are the units named as incomplete (`gaps`) or not held
(`missing`), and reproductions are microfilms and the like.
"""

from collections.abc import Iterable

from serials.holdings.model import YEAR, Run, Statement


def with_needed_labels(statement: Statement) -> Statement:
    """Return a statement in which each list has all its labels, or none if it can do without."""
    if not _has_a_label(statement):
        return statement
    gaps, missing = _relabelled(statement.gaps), _relabelled(statement.missing)
    holes_cite_a_series = any(hole.series for hole in gaps + missing)
    return statement._replace(
        runs=_relabelled(statement.runs, is_needed=holes_cite_a_series),
        gaps=gaps,
        missing=missing,
        supplements=_relabelled(statement.supplements),
        indexes=_relabelled(statement.indexes),
        reproductions=tuple(
            reproduction._replace(run=reproduction.run._replace(series=""))
            for reproduction in statement.reproductions
        ),
    )


def _has_a_label(statement: Statement) -> bool:
    runs = statement.held_runs + statement.holes + statement.supplements + statement.indexes
    return any(run.series for run in runs)


def _relabelled(runs: Iterable[Run], is_needed: bool = False) -> tuple[Run, ...]:
    """Return runs with all their labels if any needs one, or `is_needed`; else with none.

    A run without a label takes that of the run before, as it does when a statement is parsed.
    """
    labelled: list[Run] = []
    previous = None
    for run in runs:
        is_needed = is_needed or _needs_label(run, previous)
        if previous and not run.series:
            labelled.append(run._replace(series=previous.series))
        else:
            labelled.append(run)
        previous = labelled[-1]
    if is_needed:
        return tuple(labelled)
    return tuple(run._replace(series="") for run in labelled)


def _needs_label(run: Run, previous: Run | None) -> bool:
    """Whether a labelled run is undated, or goes back to a number other than 1.

    After `1(1912)-4(1915)`, `n.s. 3(1930)-` needs its label and `n.s. 1(1930)-` does not.
    """
    if not run.series:
        return False
    if not run.states(YEAR):  # `n.s. 1-5`: no years show that it is another numbering
        return True
    axis = run.numbering
    # No numbering changes here.
    if previous is None or run.series == previous.series or axis is None:
        return False
    start, end = run.start.on(axis), previous.end.on(axis)
    if not (start and end):
        return False
    goes_back = start.first <= end.last
    return goes_back and start.first > 1
