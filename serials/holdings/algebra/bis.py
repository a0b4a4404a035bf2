"""Units with a suffix, such as `4 bis`. They lie between the numbers: `4 bis` is not 4.

To hold one is to hold a little of its year, and to lack one is to lack a little of it. The same
goes for the volume of an issue.
"""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from serials.errors import InvalidError
from serials.holdings.algebra.boundary import Boundary
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.sequences import sort_key
from serials.holdings.algebra.windows import EVERYWHERE, Windows
from serials.holdings.model import VOLUME, YEAR, Axis, Run, Unit
from serials.holdings.positions import (
    cell,
    is_split_year,
    own_axis,
    possible_range,
    value_at,
    values_in,
)
from serials.holdings.ranges import Range, Ranges, difference, includes, meets, union

Units = tuple[Run, ...]


class Places(NamedTuple):
    """The years or volumes that some units are certainly in, and those that they may be in."""

    certain: Ranges
    possible: Ranges


class Locator:
    """Finds the year or volume of a unit that does not give it, from the runs of a statement."""

    def __init__(self, coverage: Coverage) -> None:
        self._coverage = coverage
        self._windows = Windows([part.run for part in coverage.parts])

    def places(self, units: Iterable[Run], axis: Axis) -> Places:
        """Return the years or volumes that units are part of. `4 bis` is part of no volume."""
        certain, possible = [], []
        for unit in units:
            if axis == VOLUME and unit.start.volume and not unit.start.issue:
                continue
            values, is_certain = self.locate(unit, axis)
            possible.append(values)
            if is_certain:
                certain.append(values)
        return Places(union(certain), union(possible))

    def locate(self, unit: Run, axis: Axis) -> tuple[Range, bool]:
        """Return the first and last value that a unit may have on an axis, and whether it does."""
        if span := unit.start.on(axis):
            return span, True
        source = own_axis(unit) if axis == YEAR else YEAR
        span = unit.start[source]
        if span is None:
            return EVERYWHERE, False
        plain = _plain(unit)
        hosts = list(islice(self._coverage.hosts(plain), 2))
        if len(hosts) == 1 and hosts[0].run.states(axis):
            certain, possible = hosts[0].year_map.convert(
                [possible_range(plain, source)], source, axis
            )
            if values := values_in(certain + possible, axis):
                return (values[0][0], values[-1][1]), not possible
        low, high = self._windows.place(source, span.first, axis)
        return (value_at(low, axis), value_at(high, axis)), False

    def is_in_a_run(self, unit: Run) -> bool:
        """Whether some run has the plain number of a unit, or its year."""
        return any(True for _ in self._coverage.hosts(_plain(unit)))


def _plain(unit: Run) -> Run:
    return Run(unit.start.whole, unit.start.whole, series=unit.series)


def in_order(units: Iterable[Run]) -> Units:
    """Sort units and drop the repeats, of which `4 bis` beside `4 bis(1953)` is one."""
    distinct = set(units)
    vaguer = {form for unit in distinct for form in _vaguer_forms(unit)}
    return tuple(sorted(distinct - vaguer, key=lambda unit: (sort_key(unit), unit.suffix)))


def without(units: Iterable[Run], others: Iterable[Run]) -> Units:
    """Return the units that are not among some others, however fully either is named."""
    named = set(others)
    vaguer = {form for other in named for form in _vaguer_forms(other)}
    return tuple(
        unit
        for unit in units
        if unit not in vaguer and named.isdisjoint((unit, *_vaguer_forms(unit)))
    )


def _vaguer_forms(unit: Run) -> list[Run]:
    """Return the shorter ways to name a unit: without its year, or an issue without its volume."""
    start = unit.start
    forms: list[Unit] = []
    if start.year and start.numbering is not None:
        forms.append(start._replace(year=None))
    if start.year and start.volume and start.issue:
        forms.append(start._replace(volume=None))
    return [unit._replace(start=form, end=form) for form in forms]


class _CompleteUnits:
    """The years and volumes that some statements have complete, and so with any `bis` in them.

    `1953` has `4 bis(1953)`, and volume 4 has `4,n.2 bis`. No run of numbers has `4 bis`.
    """

    def __init__(self, copies: list[Coverage]) -> None:
        years: Ranges = []
        unnumbered_years: Ranges = []
        volumes: Ranges = []
        for copy in copies:
            lacking = _lacking_a_bis(copy, YEAR)
            unnumbered = (part for part in copy.parts if part.run.numbering is None)
            years += difference(_sure(copy.parts, YEAR), lacking)
            unnumbered_years += difference(_sure(unnumbered, YEAR), lacking)
            volumes += difference(_sure(copy.parts, VOLUME), _lacking_a_bis(copy, VOLUME))
        self._years = union(years)
        self._unnumbered_years = union(unnumbered_years)
        self._volumes = union(volumes)
        self._years_of_volumes = union(
            part.reach(YEAR) for copy in copies for part in copy.parts if part.run.states(VOLUME)
        )

    def lack(self, unit: Run) -> bool:
        """Whether a `bis` lies in none of them."""
        year, volume = (possible_range(_plain(unit), axis) for axis in (YEAR, VOLUME))
        if not unit.start.issue:
            return not includes(self._unnumbered_years, year)
        has_volume = includes(self._volumes, volume) and meets(self._years_of_volumes, year)
        return not (has_volume or includes(self._years, year))


def _sure(parts: Iterable[Part], axis: Axis) -> Ranges:
    return union(found for part in parts for found in part.levels(axis).sure)


def _lacking_a_bis(copy: Coverage, axis: Axis) -> Ranges:
    """Return the positions of the years or volumes in which a copy may lack a `bis`."""
    values = Locator(copy).places(copy.statement.missing_bis, axis).possible
    return [(cell(first, axis)[0], cell(last, axis)[1]) for first, last in values]


def merged(copies: list[Coverage]) -> tuple[Units, Units]:
    """Return the units that some copy holds, and those named as missing that none does."""
    held = in_order(unit for copy in copies for unit in copy.statement.bis)
    missing = in_order(unit for copy in copies for unit in copy.statement.missing_bis)
    if missing:
        missing = tuple(filter(_CompleteUnits(copies).lack, without(missing, held)))
    return held, missing


def subtracted(one: Coverage, other: Coverage) -> Units:
    """Return the units of one statement that another does not have, or names as missing."""
    lacked = without(other.statement.missing_bis, one.statement.missing_bis)
    in_a_run = filter(Locator(one).is_in_a_run, lacked)
    listed = filter(_CompleteUnits([other]).lack, one.statement.bis)
    return without((*listed, *in_a_run), other.statement.bis)


def still_missing(one: Coverage, left: Coverage) -> Units:
    """Return the missing units of a statement that may lie in what is left of it."""
    if not one.statement.missing_bis:
        return ()
    before, after = Locator(one), Locator(left)
    years = values_in((part.reach(YEAR) for part in left.parts), YEAR)
    return tuple(
        unit
        for unit in one.statement.missing_bis
        if after.is_in_a_run(unit) or meets(years, before.locate(unit, YEAR)[0])
    )


def divided(units: Units, coverage: Coverage, boundary: Boundary) -> tuple[Units, Units]:
    """Return the units before a boundary and those after it. Refuse one that could be on either."""
    if not units:
        return (), ()
    locator = Locator(coverage)
    before: list[Run] = []
    after: list[Run] = []
    for unit in units:
        (after if _comes_after(unit, locator, boundary) else before).append(unit)
    return tuple(before), tuple(after)


def _comes_after(unit: Run, locator: Locator, boundary: Boundary) -> bool:
    year = unit.start.year
    if boundary.year is not None:
        (first, last), _ = locator.locate(unit, YEAR)
        if is_split_year(year):
            last = first  # 1960/61 is before 1961
        if last < boundary.year:
            return False
        if first >= boundary.year and first > (boundary.last_year or 0):
            return True
    if boundary.volumes:
        last_before, first_after = boundary.volumes
        (first, last), _ = locator.locate(unit, VOLUME)
        if last < first_after:
            return False
        if first > last_before:
            return True
    raise InvalidError("cannot-divide")
