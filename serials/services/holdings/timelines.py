"""Work out the stretches of years that a page draws as a bar for each library.

A title came out from 1950 to 1970, and a library has `1950-1960`. Its bar is held from 1950 to
1960, and missing from 1961 to 1970. All the bars of a page share one `Timeline`, so they line up.

A `Statement` is the parsed form of a text such as `1950-1960;1965-`. Each range in it is a *run*,
and a run with no end, such as `1965-`, is *open*. A title's *life* is the years from its first
issue to its last.
"""

from collections.abc import Iterable
from datetime import date
from typing import Final

from serials.cataloguing.life import Life, life_of, published_run, suspended_years
from serials.cataloguing.record import PublicationStatus, SerialRecord
from serials.holdings import (
    YEAR,
    Ending,
    Ranges,
    Statement,
    Stretch,
    StretchStatus,
    by_year,
    difference,
    stated_values,
    union,
    within,
    years_at_ends,
)

_FEWEST_YEARS: Final = 10
"""The least width of a bar, in years."""


class Timeline:
    """One scale of years, wide enough for a title's life and for all that is held of it."""

    def __init__(
        self, record: SerialRecord, statements: Iterable[Statement | None], today: date
    ) -> None:
        """`statements` are all those that will be drawn, with None for an unreadable one."""
        self._today = today
        life = life_of(record, today.year)
        readable = [statement for statement in statements if statement]
        years = [year for statement in readable for year in _end_years(statement, today.year)]
        years += [year for year in (life.first_year, life.last_year) if year]
        self.has_years = bool(years)
        """False if nothing is dated, so that there is nothing worth drawing."""
        if not years or _is_still_running(record, life, readable):
            years.append(today.year)
        # A statement or a record may name a future year, but the scale stops at this one.
        self._earliest_year = min(*years, today.year)
        self.last = min(max(years), today.year)
        """The year at the right end of the scale."""
        self.first = min(self._earliest_year, self.last - _FEWEST_YEARS + 1)
        """The year at the left end. A short life gets blank years before it."""
        self.published = self._published_years(record, life)
        """The years in which the title came out."""

    def stretches(self, statement: Statement | None) -> list[Stretch]:
        """Return the parts of a statement's bar, in order. None stands for an unreadable one.

        A year in which nothing came out is left blank, unless the statement itself names it.
        """
        if statement is None:
            return [Stretch(first, last, StretchStatus.UNKNOWN) for first, last in self.published]
        # An open run names only the years that are written in it: `1965-` names 1965.
        closed_runs = (run._replace(open=False) for run in statement.held_with_bis)
        published_or_named = union([*self.published, *stated_values(closed_runs, YEAR)])
        stretches = []
        for stretch in by_year(statement, self._earliest_year, self.last, as_of=self._today):
            if stretch.status in (StretchStatus.MISSING, StretchStatus.UNKNOWN):
                drawn_years = self.published  # a year that never came out cannot be missing
            else:
                drawn_years = published_or_named
            # Cut the stretch down to those years, which may break it into several.
            for first, last in within(drawn_years, (stretch.first, stretch.last)):
                stretches.append(Stretch(first, last, stretch.status))
        return stretches

    def _published_years(self, record: SerialRecord, life: Life) -> Ranges:
        """Return the years in which the title came out, without those in which it was suspended.

        A first or last year that the record does not give is taken from the ends of the statements,
        or is this year if the title goes on.
        """
        published = published_run(record, self._today.year)
        if published and all(run.states(YEAR) for run in published.runs):
            years = stated_values(published.runs, YEAR)  # every run is dated at both ends
        else:
            years = [(life.first_year or self._earliest_year, life.last_year or self.last)]
        suspended = union(stated_values(suspended_years(record).runs, YEAR))
        years_on_scale = within(union(years), (self._earliest_year, self.last))
        return difference(years_on_scale, suspended)


def _end_years(statement: Statement, this_year: int) -> list[int]:
    """Return the years at the ends of a statement's runs: 1950 and 1960 for `1950-1960`."""
    runs = list(statement.held_with_bis)  # all that is held, even an extra volume such as `4 bis`
    if statement.wall:  # the library keeps only its latest years, such as "the last five years"
        runs.append(statement.wall_run(this_year))
    return years_at_ends(runs)


def _is_still_running(record: SerialRecord, life: Life, statements: list[Statement]) -> bool:
    """Whether the title seems to go on: its record says so, or some library still receives it."""
    if life.last_year:
        return False
    if record.status == PublicationStatus.CURRENT:
        return True
    return any(statement.ending == Ending.OPEN for statement in statements)
