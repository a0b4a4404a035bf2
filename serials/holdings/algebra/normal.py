"""Give a statement the one form that its meaning has, however it was typed or computed."""

from collections.abc import Iterable

from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.pace import Pace, anchors_of
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.codes import Ending
from serials.holdings.model import YEAR, Axis, Run, Statement
from serials.holdings.positions import known_ranges, own_axis, possible_range
from serials.holdings.ranges import difference, includes, meets, overlaps, union


def normalise(statement: Statement) -> Statement:
    """Return the normal form, in which equal meanings compare equal. The runs keep their order."""
    if len(statement.gaps) > 1 or len(statement.missing) > 1:
        statement = _with_holes_joined(statement)
    if statement.missing:
        statement = _stated_positively(statement)
    if statement.ceased and (statement.ending == Ending.OPEN or not statement.holds_anything):
        statement = statement._replace(ceased=False)
    if statement.doubts:
        statement = statement._replace(doubts=doubt.in_order(statement.doubts))
    if statement.bis or statement.missing_bis:
        statement = statement._replace(
            bis=bis.in_order(statement.bis), missing_bis=bis.in_order(statement.missing_bis)
        )
    lists = statement.gaps + statement.missing + statement.supplements + statement.indexes
    for run in statement.held_runs + lists:
        if run.series:
            return _with_needed_labels(statement)
    return statement


def _with_holes_joined(statement: Statement) -> Statement:
    has_anchors = anchors_of(statement.gaps + statement.missing)
    pace = Pace.of([statement] if has_anchors else [])
    return statement._replace(
        gaps=join_runs(statement.gaps, as_list=True, pace=pace),
        missing=join_runs(statement.missing, as_list=True, pace=pace),
    )


def _stated_positively(statement: Statement) -> Statement:
    """Turn missing years and volumes into breaks, where that loses nothing (Guida SBN S8.1)."""
    wholes = [
        item
        for item in statement.missing
        if not (item.start.issue or item.end.issue or item.series)
    ]
    if not wholes:
        return statement
    pace = Pace.of([statement])
    runs = list(statement.runs)
    gone: set[Run] = set()
    for axis in sorted({own_axis(item) for item in wholes}):
        runs, cut_out = _cut_out(
            runs, [item for item in wholes if own_axis(item) == axis], axis, pace
        )
        gone.update(cut_out)
    missing = tuple(item for item in statement.missing if item not in gone)
    return statement._replace(runs=tuple(runs), missing=missing)


def _cut_out(
    runs: list[Run], items: list[Run], axis: Axis, pace: Pace
) -> tuple[list[Run], list[Run]]:
    """Return the runs without the items that can be cut out of them exactly, and those items."""
    spans = [possible_range(run, axis) for run in runs]
    if overlaps(spans):
        return runs, []  # a number that comes twice, or runs in other terms: it could be anywhere
    named = known_ranges(items, axis)
    touched = (run for run, span in zip(runs, spans, strict=True) if meets(named, span))
    cuttable = known_ranges((run for run in touched if _can_be_cut(run, axis, pace)), axis)
    items = [item for item in items if includes(cuttable, possible_range(item, axis))]
    if not items:
        return runs, []
    holes = known_ranges(items, axis)
    cut: list[Run] = []
    for run, span in zip(runs, spans, strict=True):
        if meets(holes, span):
            cut += VolumeYearMap(run).pieces(axis, difference([span], holes))
        else:
            cut.append(run)
    if cut and union(possible_range(run, axis) for run in cut) == difference(union(spans), holes):
        return cut, items
    return runs, []


def _can_be_cut(run: Run, axis: Axis, pace: Pace) -> bool:
    """Whether the units on either side of any cut are known."""
    if not run.states(axis):
        return False
    if run.numbering is None or not (run.start.year or run.end.year):
        return True
    return VolumeYearMap(run, crowded=pace.is_crowded(run)).regular


def _with_needed_labels(statement: Statement) -> Statement:
    """Keep `n.s.` only where the runs would be ambiguous without it (Guida SBN S8.1)."""
    gaps, missing = _labelled(statement.gaps), _labelled(statement.missing)
    return statement._replace(
        runs=_labelled(statement.runs, cited=any(run.series for run in gaps + missing)),
        gaps=gaps,
        missing=missing,
        supplements=_labelled(statement.supplements),
        indexes=_labelled(statement.indexes),
        reproductions=tuple(
            copy._replace(run=copy.run._replace(series="")) for copy in statement.reproductions
        ),
    )


def _labelled(runs: Iterable[Run], cited: bool = False) -> tuple[Run, ...]:
    """Return runs with all their labels or with none. A label holds until the next, as when read."""
    labelled: list[Run] = []
    needed = cited
    for run in runs:
        previous = labelled[-1] if labelled else None
        needed = needed or _needs_label(run, previous)
        labelled.append(
            run._replace(series=previous.series) if previous and not run.series else run
        )
    if needed:
        return tuple(labelled)
    return tuple(run._replace(series="") for run in labelled)


def _needs_label(run: Run, previous: Run | None) -> bool:
    """Whether a run is undated, or goes back to a number other than 1."""
    if not run.series:
        return False
    if not run.states(YEAR):
        return True
    axis = run.numbering
    if previous is None or run.series == previous.series or axis is None:
        return False
    start, end = run.start.on(axis), previous.end.on(axis)
    return bool(start and end and 1 < start.first <= end.last)
