"""Where a statement is divided when a title changes, and what in a statement can contradict that.

Say the old title ends with volume 11 of 1960, and the new one starts with volume 1 of 1961. A run
`1(1950)-20(1969)` counts straight through that, so either it or the boundary is wrong. The checks
here raise `InvalidError` in such a case, so that nothing is moved to the wrong title.
"""

from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

from serials.errors import InvalidError
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import VOLUME, YEAR, Run, Unit
from serials.holdings.positions import positions_of
from serials.holdings.ranges import Range, overlap

T = TypeVar("T")


class Sides(NamedTuple, Generic[T]):
    """What lies before a boundary, and what lies from it on."""

    before: T
    after: T


class Cut(NamedTuple):
    """A boundary on one axis. The two values are equal if a unit belongs to both sides."""

    last_before: int
    first_after: int


class Boundary(NamedTuple):
    """The first `year` and `volume` after a division, and the last before it, as far as known."""

    year: int | None
    volume: int | None
    last_year: int | None
    last_volume: int | None

    @property
    def volumes(self) -> Cut | None:
        """The volumes on either side, if the numbering runs on across the boundary."""
        if not self.last_volume:
            return None
        if self.volume is None:
            return Cut(self.last_volume, self.last_volume + 1)
        if self.volume in (self.last_volume, self.last_volume + 1):
            return Cut(self.last_volume, self.volume)
        return None

    @property
    def mid_year(self) -> bool:
        """Whether the title changed during a year, which so belongs to both sides."""
        return self.year is not None and self.last_year is not None and self.last_year >= self.year

    def check_years(self, halves: Sides[Run | None]) -> None:
        """Refuse a division by volume that leaves some year on the wrong side."""
        if self.year is None:
            return
        last_year = max(self.last_year or 0, self.year - 1)
        too_late = any(unit.year and unit.year.first > last_year for unit in _ends(halves.before))
        too_early = any(unit.year and unit.year.last < self.year for unit in _ends(halves.after))
        if too_late or too_early:
            raise InvalidError("cannot-divide/numbering")

    def check_interval(self, year_map: VolumeYearMap, gaps: Iterable[Run]) -> None:
        """Refuse to cut out the years between two titles, if a run has something in them.

        A run may well pass over years in which nothing came out (Guida SBN S8.1). One that names
        such a year, or counts a volume for it, says that something did.
        """
        if self.year is None or self.last_year is None:
            return
        first, last = self.last_year + 1, self.year - 1
        if first > last:
            return
        is_named = any(_names_a_year_in(run, (first, last)) for run in (year_map.run, *gaps))
        if is_named or _counts_a_number_for(year_map, (first, last)):
            raise InvalidError("cannot-divide/interval", first=first, last=last)

    def check_cut(self, run: Run, before: Run, after: Run) -> None:
        """Refuse a cut by year, if the run counts its volumes otherwise than the boundary does."""
        if run.numbering != VOLUME or (self.volume is None and self.last_volume is None):
            return
        if not (self._agrees_with_end(before) and self._agrees_with_start(run, after)):
            raise InvalidError("cannot-divide/numbering")

    def _agrees_with_end(self, before: Run) -> bool:
        end = before.end.volume
        if not (end and self.last_volume):
            return True
        return end.first <= self.last_volume <= end.last

    def _agrees_with_start(self, run: Run, after: Run) -> bool:
        if self.volumes is not None:
            return self._counts_on(run, after, self.volumes)
        # One run cannot count on through two numberings, unless it shows that they are one.
        if after.start.volume:
            return after.start.volume.first == self.volume
        return after.end.volume is None

    def _counts_on(self, run: Run, after: Run, volumes: Cut) -> bool:
        """Whether a run passes from the last volume before the boundary to the first after it."""
        start = after.start.volume
        if start and not start.first <= volumes.first_after <= start.last:
            return False
        starts_later = run.start.volume and run.start.volume.first > volumes.last_before
        if starts_later and self.volume is not None:
            return False
        return after.end.volume is None or after.end.volume.last >= volumes.first_after

    def check_later(self, runs: Iterable[Run]) -> None:
        """Refuse runs after the boundary that cannot be in the numbering that starts there."""
        for run in runs:
            if not (self._may_follow(run.start) and self._may_follow(run.end)):
                raise InvalidError("cannot-divide/numbering")

    def _may_follow(self, unit: Unit) -> bool:
        if self.volume is None or self.year is None or not (unit.volume and unit.year):
            return True
        years_since = unit.year.last - self.year
        if unit.volume.last < self.volume:
            return unit.volume.first <= years_since  # a series that began later still
        if self.volumes or unit.volume.first <= self.volume + years_since:
            return True
        # More than one volume a year, unless it is the old numbering that has been counted on.
        return unit.volume.first <= (self.last_volume or 0)


def _ends(run: Run | None) -> tuple[Unit, ...]:
    if run is None:
        return ()
    return run.start, run.end


def _names_a_year_in(run: Run, years: Range) -> bool:
    first, last = years
    named = (unit.year for unit in _ends(run) if unit.year)
    return any(first <= year.first and year.last <= last for year in named)


def _counts_a_number_for(year_map: VolumeYearMap, years: Range) -> bool:
    """Whether a run has one number a year through any of some years."""
    if year_map.run.numbering is None:
        return False
    positions = positions_of(years, YEAR)
    regular = (segment for segment in year_map.segments if segment.regular)
    return any(overlap(segment.years, positions) for segment in regular)
