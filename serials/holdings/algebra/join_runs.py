"""The union of runs, in a normal form that does not depend on how they were grouped or ordered.

Runs with both numbers and years say the most, so they are joined first. Runs with only years, or
only numbers, keep what those leave uncovered, and fill the breaks between them.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from serials.holdings.algebra.bridges import bridge
from serials.holdings.algebra.crowded_runs import CrowdedRuns, inner_years
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.run_order import in_order
from serials.holdings.algebra.sequences import Sequence, sequences, sort_key
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import AXES, NUMBER, YEAR, Axis, Run, Unit, run_between
from serials.holdings.positions import (
    cell,
    known_ranges,
    own_axis,
    possible_range,
    stated_values,
    unit_range,
)
from serials.holdings.ranges import Ranges, difference, meets, union

BySequence = dict[Sequence, list[Run]]


def join_runs(
    runs: Iterable[Run], *, as_list: bool = False, pace: Pace | None = None
) -> tuple[Run, ...]:
    """Join the runs that overlap or touch, and sort them.

    `as_list` is for lists of gaps and the like, where nothing between two entries is implied.
    `pace` is what is known of the numbering, if that is more than these runs show.
    """
    distinct = set(runs)
    if not distinct:
        return ()
    pace = pace or Pace(distinct)
    if as_list:
        return in_order(_joined_list(distinct, pace))
    mixed = set(filter(_is_mixed, distinct))
    plain = _taken_apart(distinct)
    sequence_of = sequences(plain)
    dated, undated = _join_numbered(sequence_of, as_list=False)
    years = _join_years(plain)
    if years or mixed:
        joined = _with_years(dated, years, CrowdedRuns(years, mixed, sequence_of, pace), pace)
    else:
        joined = list(chain.from_iterable(dated.values()))
    return in_order(_one_open_end(joined, pace) + undated)


def _joined_list(runs: set[Run], pace: Pace) -> list[Run]:
    # Taken apart, `11(1955)-1957` would lose the rest of 1955, and a list is never rejoined.
    mixed = filter(_is_mixed, runs)
    intact = {run for run in mixed if run.states(YEAR) and _several_a_year(run, pace)}
    plain = _taken_apart(runs - intact)
    dated, undated = _join_numbered(sequences(plain), as_list=True)
    numbered = list(chain.from_iterable(dated.values()))
    taken = union(found for run in numbered for found in _whole_years(run, pace))
    return [*numbered, *_outside(_join_years(plain), YEAR, taken), *undated, *intact]


def _taken_apart(runs: set[Run]) -> set[Run]:
    """Replace each mixed run by its plain parts."""
    plain: set[Run] = set()
    for run in runs:
        plain.update(_plain_parts(run) if _is_mixed(run) else [run])
    return plain


def _join_years(runs: set[Run]) -> list[Run]:
    return _join([run for run in runs if run.numbering is None], YEAR)


def _join_numbered(sequence_of: dict[Run, Sequence], as_list: bool) -> tuple[BySequence, list[Run]]:
    """Join the runs of each numbering. Return those with years, and the rest."""
    dated: BySequence = defaultdict(list)
    undated: BySequence = defaultdict(list)
    for run, sequence in sequence_of.items():
        (dated if run.start.year else undated)[sequence].append(run)
    dated = {sequence: _join(found, sequence[0]) for sequence, found in dated.items()}
    rest: list[Run] = []
    for sequence, found in undated.items():
        axis, _ = sequence
        known = dated.get(sequence, [])
        fillers = _outside(_join(found, axis), axis, known_ranges(known, axis))
        if known and not as_list:
            known, fillers = bridge(dict.fromkeys(known, sequence), fillers, axis)
            dated[sequence] = [run for run in known if run.states(YEAR)]
            fillers += [run for run in known if not run.states(YEAR)]
        rest += fillers
    return dated, rest


def _with_years(dated: BySequence, years: list[Run], crowded: CrowdedRuns, pace: Pace) -> list[Run]:
    """Let the runs that have only years join and extend the numbered ones."""
    yearly: dict[Run, Sequence] = {}
    taken: Ranges = []
    for sequence, runs in dated.items():
        if any(_several_a_year(run, pace) for run in runs):
            taken += crowded.add(sequence, runs)
        else:
            yearly.update(dict.fromkeys(runs, sequence))
            taken += [possible_range(run, YEAR) for run in runs]
    extended, years = crowded.extended(_outside(years, YEAR, union(taken)))
    known, years = bridge(yearly, years, YEAR)
    return [*extended, *known, *years]


def _several_a_year(run: Run, pace: Pace) -> bool:
    return pace.is_crowded(run) or (run.numbering == NUMBER and VolumeYearMap(run).several_a_year)


def _whole_years(run: Run, pace: Pace) -> Ranges:
    """Return the years that a dated run has whole. Of `n.12(1952)-`, 1952 is not one."""
    return inner_years(run, pace) if _several_a_year(run, pace) else [possible_range(run, YEAR)]


def _is_mixed(run: Run) -> bool:
    """Whether the ends of a run speak in different terms, as in `1985-57(2004)`."""
    return any((run.start.on(axis) is None) != (run.end.on(axis) is None) for axis in AXES)


def _plain_parts(run: Run) -> list[Run]:
    """Take a mixed run apart: `1985-57(2004)` is `1985-2003` and `57(2004)`."""
    start, end = run.start, run.end
    axis = YEAR if run.states(YEAR) else own_axis(run)
    anchors = []
    if start.year and start.numbering:
        anchors.append(run_between(start, start.whole, False, run.series))
    if end.year and end.numbering:
        anchors.append(run_between(end.whole, end, run.open, run.series))
    filler = run_between(_only(start, axis), _only(end, axis), run.open, run.series)
    return anchors + _outside([filler], axis, known_ranges(anchors, axis))


def _only(unit: Unit, axis: Axis) -> Unit:
    year, volume, number = (unit.on(other) if other == axis else None for other in AXES)
    return Unit(year, volume, number, unit.issue)


def _join(runs: list[Run], axis: Axis) -> list[Run]:
    if len(runs) < 2:
        return runs
    joined: list[Run] = []
    for run in sorted(runs, key=lambda run: (possible_range(run, axis), sort_key(run))):
        if joined and (both := _joined(joined[-1], run, axis)):
            joined[-1] = both
        else:
            joined.append(run)
    return joined


def _joined(one: Run, other: Run, axis: Axis) -> Run | None:
    """Return one run for two, if they touch on every axis. `one` does not start later."""
    if possible_range(other, axis)[0] > possible_range(one, axis)[1] + 1:
        return None
    is_open = one.open or other.open
    # An open run keeps the last unit that was named for it, as in `1(1950)-9(1958)-`.
    ends = [run.end for run in (one, other) if not is_open or (run.open and run.end != run.start)]
    end = max(ends, key=lambda unit: _end_key(unit, axis), default=one.start)
    both = run_between(one.start, end, is_open, max(one.series, other.series))
    if axis != YEAR and stated_values([both], YEAR) != stated_values([one, other], YEAR):
        return None
    return both


def _end_key(unit: Unit, axis: Axis) -> tuple[object, ...]:
    low, high = unit_range(unit, axis) or (0, 0)
    years = (unit.year.last, unit.year.first) if unit.year else ()
    return high, years, low


def _outside(runs: list[Run], axis: Axis, taken: Ranges) -> list[Run]:
    """Return the pieces of runs that lie outside a set of positions."""
    pieces = []
    for run in runs:
        reach = possible_range(run, axis)
        if meets(taken, reach):
            pieces += VolumeYearMap(run).pieces(axis, difference([reach], taken))
        else:
            pieces.append(run)
    return pieces


def _one_open_end(runs: list[Run], pace: Pace) -> list[Run]:
    """Close each open run where a later numbering takes over, since only the last may be open."""
    still_open = sorted((run for run in runs if run.open), key=sort_key)
    closed = [run for run in runs if not run.open]
    for run, later in zip(still_open, still_open[1:], strict=False):
        assert run.end.year and later.start.year
        last_year = max(later.start.year.first - 1, run.end.year.last)
        scale = VolumeYearMap(run, crowded=pace.is_crowded(run))
        if part := scale.clip(YEAR, (0, cell(last_year, YEAR)[1])):
            closed.append(part)
    return closed + still_open[-1:]
