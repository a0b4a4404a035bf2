"""A unit as it was typed, and what the units before it lead one to expect."""

from typing import Final, NamedTuple

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.dates import Date, Months, complete_year
from serials.holdings.lexer import Token
from serials.holdings.model import Run, Span, Unit
from serials.holdings.vocabulary import kinds as k

LONGEST_JUMP: Final = 25
"""How many years may plausibly lie between a year and a short one that follows it."""

_NUMBERING_SLACK: Final = 5
_MAKES_A_NUMBER_NO_YEAR: Final = frozenset((k.MONTH, k.ISSUE_CAPTION, k.BIS))


class IssueRange(NamedTuple):
    """One entry of a list of issues: `4-6`, or `2`."""

    first: Span
    last: Span

    @property
    def is_single(self) -> bool:
        return self.first == self.last


class TypedUnit:
    """One end of a run. The defaults are on the class, so that a new draft costs little."""

    volume: Span | None = None
    last_volume: Span | None = None
    """The 11 of `1950-1960 (voll. 1-11)`."""
    year: Span | None = None
    until: Span | None = None
    """The 2014 of `v.1-5(2010-2014)`."""
    months: Months | None = None
    issues: list[IssueRange] | None = None
    continuous = False
    """Whether the issues came before any volume or year, as they do when numbered across years."""
    caption: k.Caption | None = None
    enclosed = False
    """Whether its date is in brackets."""
    open = False
    """Whether its date is written `(1990- )`."""
    of_year = False
    """Whether it is written `n. 3 del 1962` or `3/1962`."""
    uncaptioned = False
    """Whether its issues are written `1975 (3)` or `3/1975`, and so could be a volume."""
    from_issue = False
    """Whether it goes on from its issue to the end of the year: `1978 (dal n. 4)`."""
    restricted = False
    """Whether its months say how much of it is held, and are not only the date on a cover."""

    @property
    def is_numbered(self) -> bool:
        """Whether it has a volume, or an issue numbered across the years."""
        return self.volume is not None or self.continuous

    @property
    def is_complete(self) -> bool:
        """Whether it has both a year and a number, and so needs nothing from the other end."""
        return self.year is not None and (self.volume is not None or self.issues is not None)

    def set_date(self, date: Date) -> None:
        self.year, self.until, self.open = date.year, date.until, date.open
        self.months = date.months or self.months


class RunHistory:
    """What has been read so far, as far as it tells what a bare number is."""

    previous: Run | None = None
    """The run before, in the same list."""
    first_year = 0
    latest_year = 0
    previous_year = 0
    last_volume: Unit | None = None
    """The end of the last run that has volumes."""
    has_numbers = False
    last_numbered: Unit | None = None
    """The end of the last run that has volumes or numbers."""
    highest_number = 0
    follows_years = False
    """Whether the last run, in whichever list, gave years alone."""
    in_list = False
    """Whether a keyword such as `manca` has come, after which years may go back."""

    def remember(self, run: Run) -> None:
        self.previous = run
        start, end = run.start, run.end
        number = end.volume or start.volume or end.number or start.number
        self.follows_years = number is None
        if number and (end.year or not self.in_list):
            self.last_numbered = end
            self.highest_number = max(self.highest_number, number.last)
        if start.volume or end.volume:
            self.last_volume = end
        elif start.number:
            self.has_numbers = True
        elif start.year and end.year:
            self.first_year = self.first_year or start.year.first
            self.previous_year = end.year.last
            self.latest_year = max(self.latest_year, 9999 if run.open else end.year.last)

    @property
    def has_only_years(self) -> bool:
        """Whether there have been runs, and none with volumes."""
        return bool(self.previous_year) and self.last_volume is None

    def start_list(self) -> None:
        self.previous, self.in_list = None, True

    def counts_issues(self, reader: Reader) -> bool:
        """Whether the bare number that comes here is an issue, as the 30 of `n.25-28;30` is."""
        number = reader.current.value
        if self.is_next_volume(reader, 0):
            return False
        return continues_issues(self.previous, number) or bool(number > reader.last_year)

    def is_next_volume(self, reader: Reader, ahead: int) -> bool:
        """Whether a dated number is in step with the volumes: `10(1959) + suppl. al n. 5, 12(1961)`."""
        last = self.last_volume
        if last is None or last.volume is None or last.year is None or not self.in_list:
            return False
        if reader.peek(ahead + 1).kind != "(" or not reader.is_year(ahead + 2):
            return False
        volumes = reader.peek(ahead).value - last.volume.first
        return bool(volumes > 0 and volumes == reader.peek(ahead + 2).value - last.year.first)

    def short_year(self, reader: Reader, ahead: int, after: int = 0) -> int | None:
        """Return the year that two digits stand for, if they plausibly do: `1950; 52`.

        A short year rises a little, or lies in what is held. `after` is the year just before it,
        if that is of the same run. Digits that could as well be a volume are taken for one, in doubt.
        """
        if (self.last_volume or self.has_numbers) and not (after or self.follows_years):
            return None
        is_like_an_issue = bool(after) and not reader.is_spaced(ahead)  # `2006,17`
        after = after or self.previous_year
        year = self._as_year(reader, ahead, after)
        if year is None or not self._fits_numbering(reader.peek(ahead), after):
            return year
        if not is_like_an_issue or year == after + 1:  # `1(1900)-80(1979); 1982; 85`
            reader.report_doubt("number-among-years", reader.extent_at(ahead))
        return None

    def _as_year(self, reader: Reader, ahead: int, after: int) -> int | None:
        token = reader.peek(ahead)
        if not (after and token.has_two_digits) or _is_a_number(reader, ahead):
            return None
        following = reader.peek(ahead + 1).kind
        year = complete_year(token, after, reader.last_year)
        follows_on = following == "/" and year == after  # `1981/82, 82/83`
        if follows_on or after < year <= min(after + LONGEST_JUMP, reader.last_year):
            return year
        if not self.in_list:
            return None
        earliest = complete_year(token, self.first_year, reader.last_year)
        centuries = range(earliest, min(self.latest_year, reader.last_year) + 1, 100)
        inside = [year for year in centuries if year >= self.first_year]
        return min(inside, key=lambda year: abs(year - after), default=None)

    def _fits_numbering(self, token: Token, year: int) -> bool:
        """Whether the volumes named so far may have reached a number by a year."""
        last = self.last_numbered
        if last is None or token.spelling.startswith("0"):
            return False
        if last.year is None:
            return True
        years_since = max(0, year - last.year.last)
        return bool(token.value <= self.highest_number + years_since + _NUMBERING_SLACK)


def _is_a_number(reader: Reader, ahead: int) -> bool:
    """Whether what follows two digits shows that they are no year: `12(1961)`, `12 maggio`."""
    following = reader.peek(ahead + 1).kind
    if following == "." and reader.is_spaced(ahead + 2):
        return False
    if following in ("(", ".", "/"):
        return reader.is_year(ahead + 2)
    if reader.check(ahead + 1, "-", k.NUMERAL, k.MONTH):
        return True  # `14-16 luglio`
    return following in _MAKES_A_NUMBER_NO_YEAR


def continues_issues(previous: Run | None, number: int) -> bool:
    """Whether a bare number goes on counting the issues of the run before it."""
    last = previous.end.number if previous else None
    return last is not None and number > last.last
