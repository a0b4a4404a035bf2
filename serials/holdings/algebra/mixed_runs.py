"""Mixed runs, whose two ends are in different terms: `1985-57(2004)` has no first volume.

Such a run cannot be compared with others on its numbers. So before runs are joined it is taken
apart into plain ones, here `1985-2003` and `57(2004)`, which may be put together again afterwards.

`4(1953)` is volume 4, of 1953. A run is an unbroken range of units (years, volumes or issues), and
is open if it still goes on: `1950-`. An axis is a way to count: by year, by volume, or by issue
number running on across the years.
"""

from serials.holdings.algebra.volume_year_map import runs_outside
from serials.holdings.model import AXES, NUMBER, VOLUME, YEAR, Axis, Run, Unit, run_between
from serials.holdings.positions import dated_axis, known_ranges


def is_mixed(run: Run) -> bool:
    """Whether one end of a run gives a year, volume or number, and the other does not."""
    return any((run.start.on(axis) is None) != (run.end.on(axis) is None) for axis in AXES)


def taken_apart(runs: set[Run]) -> set[Run]:
    """Return the runs, with each mixed one replaced by plain runs that hold the same."""
    plain: set[Run] = set()
    for run in runs:
        if is_mixed(run):
            plain.update(_plain_runs(run))
        else:
            plain.add(run)
    return plain


def first_unit_alone(run: Run) -> Run:
    """Return a run of only the first unit of another: `11(1955)` for `11(1955)-1958`."""
    return run_between(run.start, run.start.whole, False, run.series)


def last_unit_alone(run: Run) -> Run:
    """Return a run of only the last unit of another. It is open if the other is."""
    return run_between(run.end.whole, run.end, run.open, run.series)


def _plain_runs(run: Run) -> list[Run]:
    """Take one mixed run apart: each end that has both number and year, and then the rest.

    The rest is named only in the terms that both ends give.
    """
    dated_ends = []
    if run.start.year and run.start.numbering:
        dated_ends.append(first_unit_alone(run))
    if run.end.year and run.end.numbering:
        dated_ends.append(last_unit_alone(run))
    axis = dated_axis(run)
    filler = run_between(_only_on(run.start, axis), _only_on(run.end, axis), run.open, run.series)
    return dated_ends + runs_outside([filler], axis, known_ranges(dated_ends, axis))


def _only_on(unit: Unit, axis: Axis) -> Unit:
    """Name a unit on one axis alone: by year, `4(1953),n.2` is `1953,n.2`."""
    return Unit(
        year=unit.year if axis == YEAR else None,
        volume=unit.volume if axis == VOLUME else None,
        number=unit.number if axis == NUMBER else None,
        issue=unit.issue,
    )
