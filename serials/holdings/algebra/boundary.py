"""Where a statement is divided, and what in a statement can contradict that."""

from collections.abc import Iterable
from typing import NamedTuple

from serials.errors import InvalidError
from serials.holdings.algebra.volume_year_map import VolumeYearMap
from serials.holdings.model import VOLUME, YEAR, Run, Unit
from serials.holdings.positions import cell
from serials.holdings.ranges import overlap


class Boundary(NamedTuple):
    """The first year and volume after a division, and the last before it."""

    year: int | None
    volume: int | None
    last_year: int | None
    last_volume: int | None

    @property
    def volumes(self) -> tuple[int, int] | None:
        """The last volume before and the first after, if the numbering runs on across it."""
        last = self.last_volume or 0
        first = self.volume if self.volume is not None else last + 1
        return (last, first) if last and first - last in (0, 1) else None

    @property
    def mid_year(self) -> bool:
        return self.year is not None and self.last_year is not None and self.last_year >= self.year

    def check_years(self, before: Run | None, after: Run | None) -> None:
        """Refuse a division by volume that leaves some year on the wrong side."""
        if self.year is None:
            return
        last_year = max(self.last_year or 0, self.year - 1)
        if any(unit.year and unit.year.first > last_year for unit in _ends(before)) or any(
            unit.year and unit.year.last < self.year for unit in _ends(after)
        ):
            raise InvalidError("cannot-divide/numbering")

    def check_interval(self, scale: VolumeYearMap, gaps: Iterable[Run]) -> None:
        """Refuse to cut out the years between two titles, if a run has something in them.

        A run may well pass over years in which nothing came out (Guida SBN S8.1). One that names
        such a year, or counts a volume for it, says that something did.
        """
        if self.year is None or self.last_year is None or self.last_year + 1 >= self.year:
            return
        first, last = self.last_year + 1, self.year - 1
        named = (unit.year for run in (scale.run, *gaps) for unit in _ends(run) if unit.year)
        interval = cell(first, YEAR)[0], cell(last, YEAR)[1]
        counted = scale.run.numbering is not None and any(
            segment.regular and overlap(segment.years, interval) for segment in scale.segments
        )
        if counted or any(first <= year.first and year.last <= last for year in named):
            raise InvalidError("cannot-divide/interval", first=first, last=last)

    def check_cut(self, run: Run, before: Run, after: Run) -> None:
        """Refuse a cut by year, if the run counts its volumes otherwise than the boundary does."""
        if run.numbering != VOLUME or (self.volume is None and self.last_volume is None):
            return
        end = before.end.volume
        ends_elsewhere = end and self.last_volume and not end.first <= self.last_volume <= end.last
        if ends_elsewhere or not self._starts_as_told(run, after):
            raise InvalidError("cannot-divide/numbering")

    def _starts_as_told(self, run: Run, after: Run) -> bool:
        start = after.start.volume
        named = [unit.volume for unit in _ends(after) if unit.volume]
        if self.volumes is None:
            # One run cannot count on through two numberings, unless it shows that they are one.
            return not named or (start is not None and start.first == self.volume)
        last, first = self.volumes
        if start and not start.first <= first <= start.last:
            return False
        if self.volume is not None and run.start.volume and run.start.volume.first > last:
            return False
        return all(volume.last >= first for volume in named)

    def check_later(self, runs: Iterable[Run]) -> None:
        """Refuse runs after the boundary that cannot be in the numbering that starts there."""
        if not all(self._may_follow(unit) for run in runs for unit in _ends(run)):
            raise InvalidError("cannot-divide/numbering")

    def _may_follow(self, unit: Unit) -> bool:
        if self.volume is None or self.year is None or not (unit.volume and unit.year):
            return True
        years = unit.year.last - self.year
        if unit.volume.last < self.volume:
            return unit.volume.first <= years  # a series that began later still
        if self.volumes or unit.volume.first <= self.volume + years:
            return True
        # More than one volume a year, unless it is the old numbering that has been counted on.
        return unit.volume.first <= (self.last_volume or 0)


def _ends(run: Run | None) -> tuple[Unit, ...]:
    return (run.start, run.end) if run else ()
