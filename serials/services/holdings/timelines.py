"""Holdings drawn against the published run, year by year."""

from collections.abc import Iterable
from datetime import date
from typing import Final

from serials.cataloguing.life import life_of, published_run, suspended_years
from serials.cataloguing.record import PublicationStatus, SerialRecord
from serials.holdings import (
    YEAR,
    Ending,
    Statement,
    Stretch,
    StretchStatus,
    by_year,
    difference,
    stated_values,
    union,
    within,
)

_FEWEST_YEARS: Final = 10


class Timeline:
    """One scale of years, wide enough for a title's life and for all that is held of it."""

    def __init__(
        self, record: SerialRecord, statements: Iterable[Statement | None], today: date
    ) -> None:
        self._today = today
        life = life_of(record, today.year)
        known = [each for each in statements if each]
        runs = [run for each in known for run in each.held_with_bis]
        runs += [each.wall_run(today.year) for each in known if each.wall]
        named = [year for run in runs for unit in (run.start, run.end) for year in unit.year or ()]
        goes_on = record.status == PublicationStatus.CURRENT or any(
            each.ending == Ending.OPEN for each in known
        )
        years = [*named, *filter(None, (life.first_year, life.last_year))]
        self.has_years = bool(years)
        years += [today.year] if (goes_on and not life.last_year) or not years else []
        self._first, self._last = min(*years, today.year), min(max(years), today.year)
        margin = max(0, _FEWEST_YEARS - (self._last - self._first + 1))
        self.first, self.last = self._first - margin, self._last
        published = published_run(record, today.year)
        dated = published and all(run.states(YEAR) for run in published.runs)
        years_out = (
            stated_values(published.runs, YEAR)
            if published and dated
            else [(life.first_year or self._first, life.last_year or self._last)]
        )
        self.published = difference(
            within(union(years_out), (self._first, self._last)),
            union(stated_values(suspended_years(record).runs, YEAR)),
        )

    def stretches(self, statement: Statement | None) -> list[Stretch]:
        """A year in which nothing came out is not missing. None stands for unreadable holdings."""
        if statement is None:
            return [Stretch(first, last, StretchStatus.UNKNOWN) for first, last in self.published]
        runs = statement.held_with_bis
        named = stated_values((run._replace(open=False) for run in runs), YEAR)
        claimed = union([*self.published, *named])
        return [
            Stretch(first, last, stretch.status)
            for stretch in by_year(statement, self._first, self._last, as_of=self._today)
            for first, last in within(
                self.published
                if stretch.status in (StretchStatus.MISSING, StretchStatus.UNKNOWN)
                else claimed,
                (stretch.first, stretch.last),
            )
        ]
