"""Merge copies into one statement (Guida SBN S8: one statement for each library)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from operator import attrgetter

from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.normal import normalise
from serials.holdings.algebra.pooled_coverage import PooledCoverage
from serials.holdings.algebra.sequences import recurring, sequences
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import AXES, YEAR, Reproduction, Run, Statement, Throughout, Unit
from serials.holdings.positions import known_ranges, own_axis, possible_range
from serials.holdings.ranges import Ranges, difference, intersection, union, within


def merge(statements: Iterable[Statement], *, as_of: date) -> Statement:
    """Return what the statements hold between them. `as_of` places a moving wall."""
    copies = [
        Coverage(statement, as_of.year) for statement in dict.fromkeys(statements) if statement
    ]
    stated = [copy.statement for copy in copies]
    runs = join_runs(run for statement in stated for run in statement.runs)
    holders = [statement.throughout for statement in stated if statement.holds_anything]
    throughout: Throughout | None = None
    if holders and all(holders):
        throughout = "some" if "some" in holders else "most"
    gaps, missing = _remaining_holes(copies, runs, spell_out=not throughout)
    merged = Statement(
        runs=runs,
        gaps=gaps,
        throughout=throughout,
        missing=missing,
        reproductions=_reproductions(copies, runs),
        supplements=join_runs((run for each in stated for run in each.supplements), as_list=True),
        indexes=join_runs((run for each in stated for run in each.indexes), as_list=True),
        wall=_wall(stated, runs, as_of.year),
        notes=_notes(stated),
    )
    ceased = any(each.ceased and _reaches_the_end(each, merged) for each in stated)
    return normalise(merged._replace(ceased=ceased))


def _remaining_holes(
    copies: list[Coverage], runs: tuple[Run, ...], spell_out: bool
) -> tuple[tuple[Run, ...], tuple[Run, ...]]:
    """Return the gaps that no copy has complete, and what is missing from every copy."""
    if not any(
        each.gaps or each.missing or each.throughout
        for each in map(attrgetter("statement"), copies)
    ):
        return (), ()
    originals = [part for copy in copies for part in copy.originals]
    in_original = known_ranges(runs, YEAR)
    # A microfilm of an incomplete year is shown beside the gap, not instead of it.
    parts = originals + [
        part
        for copy in copies
        for part in copy.parts[len(copy.originals) :]
        if not within(in_original, possible_range(part.run, YEAR))
    ]
    sequence_of = sequences(part.run for copy in copies for part in copy.parts)
    complete = PooledCoverage(parts, sequence_of, attrgetter("sure"))
    present = PooledCoverage(parts, sequence_of, attrgetter("present"))
    recurs = recurring(runs)
    gaps: set[Run] = set()
    missing: set[Run] = set()
    for copy in copies:
        statement = copy.statement
        named = _everything(copy) if statement.throughout and spell_out else statement.gaps
        for items, stock, found in ((named, complete, gaps), (statement.missing, present, missing)):
            found.update(
                _dated(item, copy) if recurs(item) else item
                for item in _not_made_up(items, copy, stock)
            )
    return join_runs(gaps, as_list=True), join_runs(missing, as_list=True)


def _dated(item: Run, copy: Coverage) -> Run:
    """Give a gap its years, if its own run tells them, so that it stays out of another series."""
    axis = own_axis(item)
    hosts = [part for part in copy.parts if part.concerns(item) and part.run.states(axis)]
    dated = hosts[0].scale.clip(axis, possible_range(item, axis)) if len(hosts) == 1 else None
    return dated if dated and dated.states(YEAR) else item


def _everything(copy: Coverage) -> Iterator[Run]:
    """Spell out gaps throughout as a gap for each run: in years, where it has them."""
    for part in copy.originals or copy.parts:
        run = part.run
        end = run.start if run.open else run.end
        if run.states(YEAR):
            yield Run(Unit(run.start.year), Unit(end.year), run.open)
        else:
            yield run._replace(start=run.start.whole, end=end.whole)


def _not_made_up(items: Iterable[Run], copy: Coverage, stock: PooledCoverage) -> Iterator[Run]:
    for item in items:
        axis = own_axis(item)
        span = possible_range(item, axis)
        hosts = [part for part in copy.parts if part.concerns(item)]
        left: Ranges = []
        for host in hosts:
            left += difference(within([span], possible_range(host.run, axis)), stock.of(host, axis))
        if outside := difference([span], union(possible_range(host.run, axis) for host in hosts)):
            left += difference(outside, stock.anywhere(axis))
        yield from VolumeYearMap(item).pieces(axis, union(left))


def _reproductions(copies: list[Coverage], runs: tuple[Run, ...]) -> tuple[Reproduction, ...]:
    kinds: dict[tuple[str, bool], list[Run]] = defaultdict(list)
    in_original = known_ranges(runs, YEAR)
    for copy in copies:
        for part, (run, carrier, also) in zip(
            copy.parts[len(copy.originals) :], copy.statement.reproductions, strict=True
        ):
            # Beside the original a reproduction counts as complete, so its own gaps must go.
            levels = part.levels(YEAR)
            flawed = intersection(difference(levels.stated, levels.complete), in_original)
            pieces = (
                part.scale.pieces(YEAR, difference(levels.stated, flawed))
                if flawed and run.states(YEAR)
                else [run]
            )
            kinds[carrier, also] += pieces
    return tuple(
        Reproduction(run, *kind) for kind in sorted(kinds) for run in join_runs(kinds[kind])
    )


def _wall(statements: list[Statement], runs: tuple[Run, ...], year: int) -> int:
    """Return the longest moving wall, unless an open run keeps all those years for good."""
    wall = max((statement.wall for statement in statements), default=0)
    kept = any(
        run.open and run.start.year and run.start.year[1] <= year - wall + (not run.start.issue)
        for run in runs
    )
    return 0 if kept else wall


def _notes(statements: list[Statement]) -> tuple[str, ...]:
    written = {statement.notes for statement in statements if statement.notes}
    return written.pop() if len(written) == 1 else tuple(sorted(set().union(*written)))


def _reaches_the_end(copy: Statement, merged: Statement) -> bool:
    """Whether no other copy goes on after the end that this one gives to the title."""
    for axis in AXES:
        if own := known_ranges(copy.held_runs, axis):
            return own[-1][1] >= known_ranges(merged.held_runs, axis)[-1][1]
    return False
