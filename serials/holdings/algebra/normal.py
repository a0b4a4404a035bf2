"""Give a statement the one form that its meaning has, however it was typed or computed.

`1950-1960 manca 1955` and `1950-1954;1956-1960` say the same, and the second is the normal form.
The parser and every operation end here, so two statements can be compared with `==`.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). A `bis` is an extra unit, such as
`4 bis` between 4 and 5. A doubt is a passage that the parser did not understand. An axis is a way
to count: by year, by volume, or by issue number running on across the years. A numbering is crowded
if some year has several volumes, and `Pace` knows which ones are. The Guida SBN is the cataloguing
guide of Italy's national library network. A break is the space between two runs.
"""

from serials.holdings.algebra import bis, doubt
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.pace import Pace, anchors_of
from serials.holdings.algebra.series_labels import with_needed_labels
from serials.holdings.algebra.volume_year_map import VolumeYearMap, runs_outside
from serials.holdings.codes import Ending
from serials.holdings.model import Axis, Run, Statement
from serials.holdings.positions import known_ranges, own_axis, possible_range
from serials.holdings.ranges import difference, includes, meets, overlaps, union


def normalise(statement: Statement) -> Statement:
    """Return the normal form, in which equal meanings compare equal. The runs keep their order."""
    # Every parse comes through here, so each step is skipped when it has nothing to do.
    if len(statement.gaps) > 1 or len(statement.missing) > 1:
        statement = _with_holes_joined(statement)
    if statement.missing:
        statement = _with_missing_as_breaks(statement)
    # The mark that the title ended means nothing after an open run, or with nothing held.
    if statement.ceased and (statement.ending == Ending.OPEN or not statement.holds_anything):
        statement = statement._replace(ceased=False)
    if statement.doubts:
        statement = statement._replace(doubts=doubt.in_order(statement.doubts))
    if statement.bis or statement.missing_bis:
        statement = statement._replace(
            bis=bis.in_order(statement.bis), missing_bis=bis.in_order(statement.missing_bis)
        )
    return with_needed_labels(statement)


def _with_holes_joined(statement: Statement) -> Statement:
    # The pace matters only to holes that have both number and year.
    pace = Pace.of([statement] if anchors_of(statement.holes) else [])
    return statement._replace(
        gaps=join_runs(statement.gaps, as_list=True, pace=pace),
        missing=join_runs(statement.missing, as_list=True, pace=pace),
    )


def _with_missing_as_breaks(statement: Statement) -> Statement:
    """Turn missing years and volumes into breaks, where that loses nothing (Guida SBN S8.1).

    `1(1950)-20(1959) manca 1955` is left as it is, since nothing tells which volumes would end and
    start the two pieces.
    """
    whole_units: dict[Axis, list[Run]] = {}
    for hole in statement.missing:
        # A missing issue, or a hole that names a series, stays in the list.
        if not (hole.names_an_issue or hole.series):
            whole_units.setdefault(own_axis(hole), []).append(hole)
    if not whole_units:
        return statement
    pace = Pace.of([statement])
    runs = list(statement.runs)
    made_breaks: set[Run] = set()
    for axis in sorted(whole_units):
        holes = _holes_in_cuttable_runs(whole_units[axis], runs, axis, pace)
        if holes and (cut := _cut_exactly(runs, holes, axis)):
            runs = cut
            made_breaks.update(holes)
    missing = tuple(hole for hole in statement.missing if hole not in made_breaks)
    return statement._replace(runs=tuple(runs), missing=missing)


def _holes_in_cuttable_runs(holes: list[Run], runs: list[Run], axis: Axis, pace: Pace) -> list[Run]:
    """Return the holes that lie wholly in runs which can be cut around them."""
    ranges = [possible_range(run, axis) for run in runs]
    if overlaps(ranges):
        return []  # a number that comes twice, or runs in other terms: a hole could be anywhere
    named = known_ranges(holes, axis)
    touched = (run for run, bounds in zip(runs, ranges, strict=True) if meets(named, bounds))
    cuttable = known_ranges((run for run in touched if _can_be_cut(run, axis, pace)), axis)
    return [hole for hole in holes if includes(cuttable, possible_range(hole, axis))]


def _can_be_cut(run: Run, axis: Axis, pace: Pace) -> bool:
    """Whether the units on either side of any cut are known."""
    if not run.states(axis):  # it does not give both its ends in the holes' terms
        return False
    if run.numbering is None or not (run.start.year or run.end.year):  # only years, or only numbers
        return True
    # It has both, so it needs exactly one number for each year, as `1(1950)-10(1959)` has.
    return VolumeYearMap(run, crowded=pace.is_crowded(run)).regular


def _cut_exactly(runs: list[Run], holes: list[Run], axis: Axis) -> list[Run] | None:
    """Return the runs without the holes, or None if a hole is only part of a unit such as `57/58`."""
    removed = known_ranges(holes, axis)
    cut = runs_outside(runs, axis, removed)
    before = union(possible_range(run, axis) for run in runs)
    after = union(possible_range(run, axis) for run in cut)
    if after != difference(before, removed):
        return None
    return cut
