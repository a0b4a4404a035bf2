"""Units with a suffix, such as `4 bis`: an extra volume or issue, published between 4 and 5.

`4 bis` is not 4, and no run of numbers has it. So a statement keeps such units in two lists of
their own, `bis` and `missing_bis`, and this module carries those through every operation.

To hold one is to hold a little of its year, and to lack one is to lack a little of it. The same
goes for the volume of an issue such as `4,n.2 bis`.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A `Coverage` is a statement prepared
for set arithmetic. An axis is a way to count (by year, by volume, or by issue number running on
across the years), and positions are integers along it, fine enough to tell single issues apart.
`manca` means "lacks". The boundary is where a periodical changed its title.
"""

from collections.abc import Iterable
from typing import NamedTuple

from serials.errors import InvalidError
from serials.holdings.algebra.anchor_bounds import AnchorBounds
from serials.holdings.algebra.boundary import Boundary, Sides
from serials.holdings.algebra.coverage import Coverage, only_part
from serials.holdings.algebra.part import Part
from serials.holdings.algebra.run_order import sort_key
from serials.holdings.model import VOLUME, YEAR, Axis, Run, Unit
from serials.holdings.positions import (
    is_split_year,
    own_axis,
    positions_of,
    possible_range,
    value_at,
    values_in,
)
from serials.holdings.ranges import (
    EVERYWHERE,
    Range,
    Ranges,
    difference,
    hull,
    includes,
    meets,
    union,
)

Units = tuple[Run, ...]
"""Units with a suffix. Each is a run that starts and ends at itself."""


class Location(NamedTuple):
    """The years or volumes that one unit may be of, and whether it certainly is."""

    values: Range
    is_certain: bool


class Places(NamedTuple):
    """The years or volumes that some units are certainly in, and all those that they may be in."""

    certain: Ranges
    possible: Ranges


class Locator:
    """Finds the year or volume of a unit that does not give it, from the runs of a statement.

    Beside `1(1950)-10(1959)`, `4 bis` is of 1953, as volume 4 is.
    """

    def __init__(self, coverage: Coverage) -> None:
        self._coverage = coverage
        self._bounds = AnchorBounds([part.run for part in coverage.parts])

    def places(self, units: Iterable[Run], axis: Axis) -> Places:
        """Return the years or volumes that units are part of. `4 bis` is part of no volume."""
        certain, possible = [], []
        for unit in units:
            is_extra_volume = unit.start.volume and not unit.start.issue  # not `4,n.2 bis`
            if axis == VOLUME and is_extra_volume:
                continue
            location = self.locate(unit, axis)
            possible.append(location.values)
            if location.is_certain:
                certain.append(location.values)
        return Places(union(certain), union(possible))

    def locate(self, unit: Run, axis: Axis) -> Location:
        """Return a unit's year or volume: as given, or from its run, or from the runs around it."""
        if span := unit.start.on(axis):
            return Location(span, is_certain=True)
        # Its year is found from its number, and its volume from its year.
        source = own_axis(unit) if axis == YEAR else YEAR
        source_span = unit.start.on(source)
        if source_span is None:
            return Location(EVERYWHERE, is_certain=False)
        if location := self._locate_in_its_run(_without_suffix(unit), source, axis):
            return location
        low, high = self._bounds.locate(source, source_span.first, axis)
        return Location((value_at(low, axis), value_at(high, axis)), is_certain=False)

    def _locate_in_its_run(self, unit: Run, source: Axis, target: Axis) -> Location | None:
        """Convert a unit from one axis to another, if exactly one run has it and gives both axes."""
        part = only_part(self._coverage.parts_with(unit))
        if part is None or not part.run.states(target):
            return None
        place = part.year_map.convert([possible_range(unit, source)], source, target)
        values = values_in(place.anywhere, target)
        if not values:
            return None
        # `place.possible` is empty if the run tells exactly where the unit lies.
        return Location(hull(values), is_certain=not place.possible)

    def is_in_a_run(self, unit: Run) -> bool:
        """Whether some run has the plain number of a unit, or its year."""
        return next(self._coverage.parts_with(_without_suffix(unit)), None) is not None


def _without_suffix(unit: Run) -> Run:
    """Return the whole volume or year that a unit is named after: 4, for `4 bis` or `4,n.2 bis`."""
    return Run(unit.start.whole, unit.start.whole, series=unit.series)


def in_order(units: Iterable[Run]) -> Units:
    """Sort units and drop the repeats, of which `4 bis` beside `4 bis(1953)` is one."""
    distinct = set(units)
    repeats = {form for unit in distinct for form in _shorter_forms(unit)}
    return tuple(sorted(distinct - repeats, key=lambda unit: (sort_key(unit), unit.suffix)))


def without(units: Iterable[Run], others: Iterable[Run]) -> Units:
    """Return the units that are not among some others, however fully either is named."""
    excluded = set(others)
    shorter_forms_of_excluded = {form for other in excluded for form in _shorter_forms(other)}
    remaining = []
    for unit in units:
        # `4 bis` goes, given `4 bis(1953)`.
        if unit in excluded or unit in shorter_forms_of_excluded:
            continue
        if excluded.isdisjoint(_shorter_forms(unit)):  # and `4 bis(1953)` goes, given `4 bis`
            remaining.append(unit)
    return tuple(remaining)


def _shorter_forms(unit: Run) -> list[Run]:
    """Return the other ways to name a unit: without its year, or an issue without its volume."""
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

    def __init__(self, coverages: list[Coverage]) -> None:
        years: Ranges = []
        unnumbered_years: Ranges = []
        volumes: Ranges = []
        years_of_volumes: Ranges = []
        for coverage in coverages:
            parts = coverage.parts
            unnumbered = [part for part in parts if part.run.numbering is None]
            with_volumes = [part for part in parts if part.run.states(VOLUME)]
            years_lacking_one = _positions_lacking_a_bis(coverage, YEAR)
            years += difference(_surely_complete(parts, YEAR), years_lacking_one)
            unnumbered_years += difference(_surely_complete(unnumbered, YEAR), years_lacking_one)
            volumes += difference(
                _surely_complete(parts, VOLUME), _positions_lacking_a_bis(coverage, VOLUME)
            )
            years_of_volumes += [part.possible_range(YEAR) for part in with_volumes]
        self._years = union(years)
        self._unnumbered_years = union(unnumbered_years)
        self._volumes = union(volumes)
        self._years_of_volumes = union(years_of_volumes)

    def do_not_include(self, unit: Run) -> bool:
        """Whether a `bis` lies in none of the complete years and volumes."""
        plain = _without_suffix(unit)
        year = possible_range(plain, YEAR)
        if not unit.start.issue:  # `4 bis(1953)`, which only a run of plain years includes
            return not includes(self._unnumbered_years, year)
        volume = possible_range(plain, VOLUME)
        # The year is checked too, since a numbering that starts again has another volume 4.
        has_volume = includes(self._volumes, volume) and meets(self._years_of_volumes, year)
        # An issue, `4(1953),n.2 bis`, is included in its volume and also in its year.
        return not (has_volume or includes(self._years, year))


def _surely_complete(parts: Iterable[Part], axis: Axis) -> Ranges:
    """Return the positions that some runs certainly have complete."""
    return union(sure for part in parts for sure in part.levels(axis).sure)


def _positions_lacking_a_bis(coverage: Coverage, axis: Axis) -> Ranges:
    """Return the positions of the years or volumes in which a statement may lack a `bis`."""
    places = Locator(coverage).places(coverage.statement.missing_bis, axis)
    return [positions_of(values, axis) for values in places.possible]


def held_by_any(coverages: list[Coverage]) -> Units:
    """Return the units that at least one of some statements holds."""
    return in_order(unit for coverage in coverages for unit in coverage.statement.bis)


def missing_from_all(coverages: list[Coverage], held: Units) -> Units:
    """Return the units named as missing that are not `held`, nor in a year or volume held complete."""
    missing = in_order(unit for coverage in coverages for unit in coverage.statement.missing_bis)
    if not missing:
        return ()
    return tuple(filter(_CompleteUnits(coverages).do_not_include, without(missing, held)))


def subtracted(one: Coverage, other: Coverage) -> Units:
    """Return the `bis` units that `one` has and `other` has not.

    Those that `other` names as missing count too, if they lie in a run of `one`: `1-10` less
    `1-10 manca 4 bis` is `4 bis`.
    """
    missing_only_there = without(other.statement.missing_bis, one.statement.missing_bis)
    implied = filter(Locator(one).is_in_a_run, missing_only_there)
    listed = filter(_CompleteUnits([other]).do_not_include, one.statement.bis)
    return without((*listed, *implied), other.statement.bis)


def still_missing(original: Coverage, remainder: Coverage) -> Units:
    """Return the missing units of a statement that may lie in what a subtraction left of it."""
    if not original.statement.missing_bis:
        return ()
    in_original, in_remainder = Locator(original), Locator(remainder)
    years_left = values_in(remainder.possible_ranges(YEAR), YEAR)

    def may_remain(unit: Run) -> bool:
        if in_remainder.is_in_a_run(unit):
            return True
        return meets(years_left, in_original.locate(unit, YEAR).values)

    return tuple(filter(may_remain, original.statement.missing_bis))


def divided(units: Units, coverage: Coverage, boundary: Boundary) -> Sides[Units]:
    """Return the units before a boundary and those after it. Refuse one that could be on either."""
    if not units:
        return Sides((), ())
    locator = Locator(coverage)
    before: list[Run] = []
    after: list[Run] = []
    for unit in units:
        if _comes_after(unit, locator, boundary):
            after.append(unit)
        else:
            before.append(unit)
    return Sides(tuple(before), tuple(after))


def _comes_after(unit: Run, locator: Locator, boundary: Boundary) -> bool:
    """Whether a unit is after the boundary: by its year if that is enough, else by its volume."""
    if boundary.year is not None:
        first, last = locator.locate(unit, YEAR).values
        if is_split_year(unit.start.year):
            last = first  # 1960/61 is before 1961
        if last < boundary.year:
            return False
        # If the title changed during a year, that year is on both sides and decides nothing.
        if first >= boundary.year and first > (boundary.last_year or 0):
            return True
    if volumes := boundary.volumes:  # only if the numbering runs on across the boundary
        first, last = locator.locate(unit, VOLUME).values
        if last < volumes.first_after:
            return False
        if first > volumes.last_before:
            return True
    raise InvalidError("cannot-divide")
