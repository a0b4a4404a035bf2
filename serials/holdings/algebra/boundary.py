"""Where a statement is divided when a periodical changes title, and what can contradict that.

Say the old title ends with volume 11 of 1960, and the new one starts with volume 1 of 1961.
`1(1950)-20(1969)` counts straight through that, so either it or the boundary is wrong. The `check_`
methods raise `InvalidError` in such a case, so that nothing is moved to the wrong title.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues), and is open if it still goes on:
`1950-`. The Guida SBN is the cataloguing guide of Italy's national library network.
"""

from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

from serials.errors import InvalidError
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import VOLUME, YEAR, Run, Span, Unit
from serials.holdings.positions import positions_of
from serials.holdings.ranges import Range, overlap

T = TypeVar("T")


class Sides(NamedTuple, Generic[T]):
    """What lies before a boundary, and what lies from it on."""

    before: T
    after: T


class Cut(NamedTuple):
    """A boundary as two years, volumes or positions. They are equal if one belongs to both sides."""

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
        if self.volume is None:  # only the old title's last volume is known
            return Cut(self.last_volume, self.last_volume + 1)
        # Volume 11 is followed by 12, or the title changed in the middle of volume 11.
        if self.volume in (self.last_volume, self.last_volume + 1):
            return Cut(self.last_volume, self.volume)
        return None

    @property
    def mid_year(self) -> bool:
        """Whether the title changed during a year, so that the year belongs to both sides."""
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

        Say the old title ends in 1955 and the new one starts in 1961. `1950-1970` is accepted,
        since a run may pass over years in which nothing came out (Guida SBN S8.1).
        `1(1950)-21(1970)` is refused, since it counts a volume for each of those years. So is a
        run, or one of the `gaps` (incomplete units), that starts or ends in one of them.
        """
        if self.year is None or self.last_year is None:
            return
        first, last = self.last_year + 1, self.year - 1
        if first > last:  # no year lies between the two titles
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
        """Whether the earlier piece ends with the old title's last volume, where both are known."""
        end = before.end.volume
        if not (end and self.last_volume):
            return True
        return _has_volume(end, self.last_volume)

    def _agrees_with_start(self, run: Run, after: Run) -> bool:
        """Whether the later piece of a run can start with the new title's first volume."""
        if self.volumes is not None:
            return self._numbering_continues(run, after, self.volumes)
        # The numbering is not known to go on across the boundary. So the later piece must start
        # with the new title's first volume, or else name no volume at all.
        if after.start.volume:
            return after.start.volume.first == self.volume
        return after.end.volume is None

    def _numbering_continues(self, run: Run, after: Run, volumes: Cut) -> bool:
        """Whether a run passes from the last volume before the boundary to the first after it."""
        start = after.start.volume
        # The new title starts with `7(1955)`, but `1950-6(1955)` has volume 6 in that year.
        if start and not _has_volume(start, volumes.first_after):
            return False
        starts_later = run.start.volume and run.start.volume.first > volumes.last_before
        # The new title starts with `7(1956)`, but `9(1954)-18(1958)` is past volume 7 before that.
        if starts_later and self.volume is not None:
            return False
        # The new title starts with `12(1955)`, which `1(1950)-6(1959)` does not reach.
        return after.end.volume is None or after.end.volume.last >= volumes.first_after

    def check_later(self, runs: Iterable[Run]) -> None:
        """Refuse runs after the boundary that cannot be in the numbering that starts there."""
        for run in runs:
            if not (self._is_plausible_after(run.start) and self._is_plausible_after(run.end)):
                raise InvalidError("cannot-divide/numbering")

    def _is_plausible_after(self, unit: Unit) -> bool:
        """Whether a volume and its year are plausible after the boundary. This is a heuristic."""
        if self.volume is None or self.year is None or not (unit.volume and unit.year):
            return True
        years_since = unit.year.last - self.year
        if unit.volume.last < self.volume:
            # After `12(1961)`, `3(1975)` may be of a numbering that started again. `3(1962)` is
            # too soon for that.
            return unit.volume.first <= years_since
        if self.volumes or unit.volume.first <= self.volume + years_since:
            return True  # the old numbering goes on, or the new one has at most a volume a year
        # The old title ended at 11 and the new one starts with `1(1961)`. `5(1962)` is accepted as
        # several volumes a year, but `13(1962)` looks like the old numbering counted on.
        return unit.volume.first <= (self.last_volume or 0)


def _has_volume(span: Span, volume: int) -> bool:
    """Whether a volume number, which may be a combined one such as `57/58`, includes another."""
    return span.first <= volume <= span.last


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
    one_a_year = (segment for segment in year_map.segments if segment.regular)
    return any(overlap(segment.years, positions) for segment in one_a_year)
