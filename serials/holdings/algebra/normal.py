"""Give a statement the one form that its meaning has, however it was typed or computed."""

from collections.abc import Iterable

from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import YEAR, Run, Statement
from serials.holdings.positions import known_ranges, own_axis, possible_range
from serials.holdings.ranges import difference, includes, meets, union


def normalise(statement: Statement) -> Statement:
    if len(statement.gaps) > 1 or len(statement.missing) > 1:
        statement = statement._replace(
            gaps=join_runs(statement.gaps, as_list=True),
            missing=join_runs(statement.missing, as_list=True),
        )
    if statement.missing:
        statement = _stated_positively(statement)
    if statement.ceased and (statement.ending == "open" or not statement.holds_anything):
        statement = statement._replace(ceased=False)
    lists = (statement.gaps, statement.missing, statement.supplements, statement.indexes)
    if any(run.series for runs in (statement.held_runs, *lists) for run in runs):
        gaps, missing, supplements, indexes = map(_with_needed_labels, lists)
        cited = any(run.series for run in (*gaps, *missing))
        statement = statement._replace(
            runs=_with_needed_labels(statement.runs, cited),
            gaps=gaps,
            missing=missing,
            supplements=supplements,
            indexes=indexes,
            reproductions=tuple(
                copy._replace(run=copy.run._replace(series="")) for copy in statement.reproductions
            ),
        )
    return statement


def _stated_positively(statement: Statement) -> Statement:
    """Turn missing years and volumes into breaks, where that loses nothing (Guida SBN S8.1)."""
    runs, missing = list(statement.runs), set(statement.missing)
    for axis in sorted({own_axis(item) for item in missing}):
        spans = sorted(possible_range(run, axis) for run in runs)
        if any(one[1] >= other[0] for one, other in zip(spans, spans[1:], strict=False)):
            continue  # a number that comes twice, or runs in other terms: it could be anywhere
        scales = [VolumeYearMap(run) for run in runs]
        exact = [scale.run for scale in scales if scale.regular or _has_one_axis(scale.run)]
        cuttable = known_ranges((run for run in exact if run.states(axis)), axis)
        items = {
            item
            for item in missing
            if own_axis(item) == axis
            and not (item.start.issue or item.end.issue or item.series)
            and includes(cuttable, possible_range(item, axis))
        }
        holes = known_ranges(items, axis)
        cut = [
            piece
            for scale, span in zip(scales, (possible_range(run, axis) for run in runs), strict=True)
            for piece in (
                scale.pieces(axis, difference([span], holes)) if meets(holes, span) else [scale.run]
            )
        ]
        if cut and union(possible_range(run, axis) for run in cut) == difference(
            union(spans), holes
        ):
            runs, missing = cut, missing - items
    return statement._replace(
        runs=tuple(runs), missing=tuple(item for item in statement.missing if item in missing)
    )


def _has_one_axis(run: Run) -> bool:
    return run.numbering is None or not (run.start.year or run.end.year)


def _with_needed_labels(runs: Iterable[Run], cited: bool = False) -> tuple[Run, ...]:
    """Keep `n.s.` only where the runs would be ambiguous without it (Guida SBN S8.1).

    A label holds until the next one, as it does when read.
    """
    labelled: list[Run] = []
    needed = cited
    for run in runs:
        previous = labelled[-1] if labelled else None
        labelled.append(run._replace(series=run.series or (previous.series if previous else "")))
        if run.series and not run.states(YEAR):
            needed = True
        elif previous and run.series != previous.series and (axis := run.numbering) is not None:
            first, last = run.start[axis], previous.end[axis]
            needed = needed or bool(run.series and first and last and 1 < first[0] <= last[1])
    return tuple(labelled if needed else (run._replace(series="") for run in labelled))
