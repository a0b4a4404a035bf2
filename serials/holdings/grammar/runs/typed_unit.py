"""A unit (a year, a volume or an issue) as it was typed, before it becomes a `Unit` of the model.

`5(1990), n. 2, 4-6` has the volume 5, the year 1990 and two ranges of issues. How it was written is
recorded too, because that tells what the next number is: the 3 is an issue in `1950, 3`, but a
volume in `(1950), 3`.

A *run* is a stretch from one unit to another: `1(1950)-10(1959)`. A `Span` is a number or a year
that may be double: `57/58`.
"""

from typing import NamedTuple

from serials.holdings.grammar.runs.dates import Date
from serials.holdings.grammar.runs.months import Months
from serials.holdings.model import Span
from serials.holdings.vocabulary import kinds as k


class IssueRange(NamedTuple):
    """One entry of a list of issues: `4-6`, or `2`. Each end may be a double issue, as `1/2` is."""

    first: Span
    last: Span

    @property
    def is_single(self) -> bool:
        """Whether it is one issue, and not a range."""
        return self.first == self.last


class TypedUnit:
    """One end of a run, filled in by a `UnitReader` as its parts are read.

    It is no dataclass, for speed: with the defaults on the class, a new one costs almost nothing.
    """

    volume: Span | None = None
    last_volume: Span | None = None
    """The 11 of `1950-1960 (voll. 1-11)`, where `voll.` is "volumes"."""
    year: Span | None = None
    until: Span | None = None
    """The 2014 of `v.1-5(2010-2014)`."""
    months: Months | None = None
    issues: list[IssueRange] | None = None
    caption: k.Caption | None = None
    """The word that it starts with, such as `vol.` or `n.`."""
    continuous = False
    """Whether the issues came before any volume or year, as they do when numbered across years."""
    enclosed = False
    """Whether its date is in brackets."""
    open = False
    """Whether its date is written `(1990- )`."""
    of_year = False
    """Whether it is written `n. 3 del 1962` (no. 3 of 1962) or `3/1962`."""
    uncaptioned = False
    """Whether its issues are written `1975 (3)` or `3/1975`, and so could be a volume."""
    from_issue = False
    """Whether it goes on from its issue to the end of the year: `1978 (dal n. 4)`, from no. 4."""
    restricted = False
    """Whether the library has only the months named, which are then not just a cover date."""

    @property
    def is_numbered(self) -> bool:
        """Whether it has a volume, or an issue numbered across the years."""
        return self.volume is not None or self.continuous

    @property
    def is_complete(self) -> bool:
        """Whether it has both a year and a number, and so needs nothing from the run's other end."""
        return self.year is not None and (self.volume is not None or self.issues is not None)

    @property
    def last_number(self) -> Span | None:
        """Its last issue, if issues are numbered across the years, and otherwise its volume."""
        if self.continuous and self.issues:
            return self.issues[-1].last
        return self.volume

    @property
    def only_issue_range(self) -> IssueRange | None:
        """Its issues, if they are one number or one range, and not a list of several."""
        if self.issues and len(self.issues) == 1:
            return self.issues[0]
        return None

    @property
    def has_two_ends(self) -> bool:
        """Whether it is already a range by itself, as `dal n. 1 al 5` (from no. 1 to 5) is."""
        if self.months and self.months.is_range:
            return True
        return self.issues is not None and not self.issues[-1].is_single

    def set_date(self, date: Date) -> None:
        """Take the years of a date, and its months if it has any."""
        self.year = date.year
        self.until = date.until
        self.open = date.open
        self.months = date.months or self.months
