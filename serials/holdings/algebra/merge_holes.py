"""Work out which gaps, and which missing units, are left when copies are merged."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from operator import attrgetter

from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.holes import HoleGroup, Holes
from serials.holdings.algebra.join_runs import join_runs
from serials.holdings.algebra.pace import Pace
from serials.holdings.algebra.part import Levels, Part
from serials.holdings.algebra.pooled_coverage import Level, PooledCoverage
from serials.holdings.algebra.sequences import Sequence, recurring, sequences
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import YEAR, Run, Unit
from serials.holdings.positions import known_ranges, own_axis, possible_range
from serials.holdings.ranges import Ranges, difference, meets, union, within


class Pools:
    """The parts of some copies that can make up for a hole."""

    def __init__(self, copies: list[Coverage], pace: Pace) -> None:
        self._pace = pace
        self._sequence_of = sequences(part.run for copy in copies for part in copy.parts)
        self.parts = [part for copy in copies for part in copy.originals]
        if reproductions := [part for copy in copies for part in copy.reproductions]:
            # A microfilm of an incomplete year is shown beside the gap, not instead of it.
            in_original = known_ranges(
                (run for copy in copies for run in copy.statement.runs), YEAR
            )
            self.parts += [
                part for part in reproductions if not meets(in_original, part.reach(YEAR))
            ]

    @cached_property
    def complete(self) -> PooledCoverage:
        """What fills a gap."""
        return self.pooled(attrgetter("sure"))

    @cached_property
    def present(self) -> PooledCoverage:
        """What makes up for something missing, even if it is incomplete."""
        return self.pooled(_wholly_present)

    def pooled(self, level: Level) -> PooledCoverage:
        return PooledCoverage(self.parts, self._sequence_of, self._pace, level)


def _wholly_present(levels: Levels) -> Ranges:
    return difference(levels.present, levels.shared)


def remaining_holes(
    copies: list[Coverage], runs: tuple[Run, ...], pools: Pools, pace: Pace, spell_out: bool
) -> tuple[tuple[Run, ...], tuple[Run, ...]]:
    """Return the gaps that no copy has complete, and what is missing from every copy.

    With `spell_out`, a copy that has gaps throughout gets a gap for each of its runs.
    """
    gaps: list[tuple[Run, Coverage]] = []
    missing: list[tuple[Run, Coverage]] = []
    for copy in copies:
        statement = copy.statement
        if statement.throughout and spell_out:
            gaps += _not_made_up(copy.grouped(_everything(copy)), copy, pools.complete)
        elif statement.gaps:
            gaps += _not_made_up(copy.gaps, copy, pools.complete)
        if statement.missing:
            missing += _not_made_up(copy.missing, copy, pools.present)
    if not (gaps or missing):
        return (), ()
    recurs = recurring(runs)

    def joined(holes: list[tuple[Run, Coverage]]) -> tuple[Run, ...]:
        items = (_dated(item, copy) if recurs(item) else item for item, copy in holes)
        return join_runs(items, as_list=True, pace=pace)

    return joined(gaps), joined(missing)


def _dated(item: Run, copy: Coverage) -> Run:
    """Give a gap its years, if its own run tells them, so that it stays out of another series."""
    axis = own_axis(item)
    hosts = list(islice((part for part in copy.hosts(item) if part.run.states(axis)), 2))
    if len(hosts) != 1:
        return item
    dated = hosts[0].year_map.clip(axis, possible_range(item, axis))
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


def _not_made_up(
    holes: Holes, copy: Coverage, pool: PooledCoverage
) -> Iterator[tuple[Run, Coverage]]:
    """Yield the pieces of a copy's holes that the pool does not make up for."""
    hosts: dict[HoleGroup, list[Part]] = defaultdict(list)
    for part in copy.parts:
        for group in holes.of_series(part.run.series):
            hosts[group].append(part)
    for group in holes.groups:
        lacking = _lacking_one_by_one if group.has_two_axes else _lacking_together
        for item, left in lacking(group, hosts[group], pool):
            for piece in VolumeYearMap(item, crowded=group.crowded).pieces(group.axis, left):
                yield piece, copy


def _lacking_together(
    group: HoleGroup, hosts: list[Part], pool: PooledCoverage
) -> Iterator[tuple[Run, Ranges]]:
    """Yield each hole with the positions that still lack, where one axis tells its runs."""
    axis = group.axis
    holes = group.ranges(axis)
    reached: Ranges = []
    unconverted: dict[Sequence | None, Ranges] = defaultdict(list)
    for host in hosts:
        window = host.window(group)
        if window and meets(holes, window):
            reached.append(window)
            left = difference([window], pool.converted(host, axis))
            unconverted[pool.sequence(host, axis)] += left
    lacking = difference(difference(holes, union(reached)), pool.anywhere(axis))
    for sequence, ranges in unconverted.items():
        lacking += difference(union(ranges), pool.stated(sequence, axis))
    lacking = union(lacking)
    for item in group.items:
        if left := within(lacking, possible_range(item, axis)):
            yield item, left


def _lacking_one_by_one(
    group: HoleGroup, hosts: list[Part], pool: PooledCoverage
) -> Iterator[tuple[Run, Ranges]]:
    """The same for holes such as `3(1952)`, whose year says which volume 3 is meant."""
    axis = group.axis
    reached: dict[Run, Ranges] = defaultdict(list)
    lacking: dict[Run, Ranges] = defaultdict(list)
    unnumbered: Ranges = []
    for host in hosts:
        if pool.sequence(host, axis) is None:
            unnumbered += filter(None, [host.window(group)])
            continue
        for item in host.holes_in(group):
            reached[item].append(host.reach(axis))
            inside = within([possible_range(item, axis)], host.reach(axis))
            lacking[item] += pool.lacking(host, axis, inside)
    unnumbered = union(unnumbered)
    for item in group.items:
        outside = difference([possible_range(item, axis)], union(reached[item]))
        if meets(unnumbered, possible_range(item, YEAR)):
            outside = pool.lacking_by_date(item, axis)
        else:
            outside = difference(outside, pool.anywhere(axis))
        yield item, difference(union(lacking[item] + outside), pool.in_part_of_year(item, axis))
