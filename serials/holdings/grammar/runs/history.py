"""What the runs that have been read so far say about a bare number that comes next.

A *statement* says which parts of a periodical a library has. It is made of *runs*, each a stretch
of years, volumes or issues: `1(1950)-5(1954)` is volumes 1 to 5, of 1950 to 1954. A number is
*bare* if no word such as `vol.` or `n.` says what it counts.

The `57` of `1950; 57` is a *short year*, 1957. In `1(1950)-5(1954); 57` it is a volume, and in
`n.25-28; 57` an issue. Only the runs before it can tell.

Here a *list* is the runs that follow a keyword such as `manca` (missing) or `suppl.` (supplements).
As in the model, a unit's `number` is an issue that is numbered across the years.
"""

from typing import Final

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.dates import complete_year
from serials.holdings.lexer import Token
from serials.holdings.model import Run, Unit
from serials.holdings.vocabulary import kinds as k

LONGEST_JUMP: Final = 25
"""How many years may plausibly lie between a year and a short one that follows it."""

_NUMBERING_SLACK: Final = 5
"""By how many volumes a periodical may plausibly get ahead of one volume a year."""
_OPEN_END: Final = 9999
"""Stands for the last year of a run that has no end: `1990-`."""
_MAKES_A_NUMBER_NO_YEAR: Final = frozenset((k.MONTH, k.ISSUE_CAPTION, k.BIS))


class RunHistory:
    """The memory of one statement's runs. The defaults are on the class, for speed."""

    previous: Run | None = None
    """The run before, in the same list."""
    in_list = False
    """Whether a keyword such as `manca` (missing) has come, after which years may go back."""

    # These three come from the runs that give only years, and are 0 until there is one: where the
    # first such run starts, the highest year that any reaches, and where the most recent ends.
    first_year = 0
    latest_year = 0
    previous_year = 0
    follows_years = False
    """Whether the most recent run, in whichever list, gave only years."""

    last_volume: Unit | None = None
    """The end of the last run that has volumes."""
    has_numbers = False
    """Whether any run has counted issues across the years."""
    last_numbered: Unit | None = None
    """The end of the last run that has volumes, or issues numbered across the years."""
    highest_number = 0
    """The highest of those volume or issue numbers."""

    def remember(self, run: Run) -> None:
        """Take note of a run that has just been read."""
        self.previous = run
        start, end = run.start, run.end
        volume = end.volume or start.volume
        number = volume or end.number or start.number
        self.follows_years = number is None
        # An undated number in a list, as in `manca v. 3`, does not show how far the numbers go.
        if number and (end.year or not self.in_list):
            self.last_numbered = end
            self.highest_number = max(self.highest_number, number.last)
        if volume:
            self.last_volume = end
        elif start.number:
            self.has_numbers = True
        else:
            self._remember_years(run)

    def _remember_years(self, run: Run) -> None:
        if run.start.year is None or run.end.year is None:
            return
        self.first_year = self.first_year or run.start.year.first
        self.previous_year = run.end.year.last
        self.latest_year = max(self.latest_year, _OPEN_END if run.open else self.previous_year)

    def start_list(self) -> None:
        """Take note of a keyword, such as `manca`, that starts a list of its own."""
        self.previous = None
        self.in_list = True

    @property
    def has_only_years(self) -> bool:
        """Whether there has been a run of plain years, and no run with volumes."""
        return bool(self.previous_year) and self.last_volume is None

    @property
    def _is_among_numbers(self) -> bool:
        """Whether volumes or issues have been counted, and no run of plain years has come since."""
        return (self.last_volume is not None or self.has_numbers) and not self.follows_years

    def counts_issues(self, reader: Reader) -> bool:
        """Whether the bare number that comes here is an issue, as the 30 of `n.25-28;30` is."""
        number = reader.current.value
        if self.is_next_volume(reader, 0):
            return False
        is_too_large_for_a_year: bool = number > reader.last_year  # the 2651 of `n. 2748; 2651`
        return continues_issues(self.previous, number) or is_too_large_for_a_year

    def is_next_volume(self, reader: Reader, ahead: int) -> bool:
        """Whether a dated number is in step with the volumes that came before a list.

        In `10(1959) + suppl. al n. 5, 12(1961)` (with a supplement to no. 5), 12 is two volumes and
        two years after 10. So it is a volume, and not one more issue after no. 5.
        """
        last = self.last_volume
        if last is None or last.volume is None or last.year is None or not self.in_list:
            return False
        if not reader.is_dated(ahead, "("):
            return False
        volumes: int = reader.peek(ahead).value - last.volume.first
        year_in_brackets: int = reader.peek(ahead + 2).value
        years = year_in_brackets - last.year.first
        return volumes > 0 and volumes == years

    def short_year(self, reader: Reader, ahead: int, same_run_year: int = 0) -> int | None:
        """Return the year that two digits stand for, if they plausibly do: `1950; 52`.

        `same_run_year` is the year just before them, if that is of the same run. Digits that could
        as well be a volume are not taken for a year, and the statement is marked as doubtful: the
        85 of `1(1900)-80(1979); 1982; 85` may be 1985 or volume 85.
        """
        if not same_run_year and self._is_among_numbers:
            return None  # `1(1950)-5(1954); 57` goes on counting volumes
        year_before = same_run_year or self.previous_year
        year = self._as_year(reader, ahead, year_before)
        if year is None or not self._could_be_a_volume(reader.peek(ahead), year_before):
            return year
        # It is either a year or a volume, so a person must check. But if it is written like an
        # issue it passes for one, unless it is also the very next year: `1981,82`.
        is_like_an_issue = same_run_year and not reader.is_spaced(ahead)  # `2006,17`
        if not is_like_an_issue or year == year_before + 1:
            reader.report_doubt("number-among-years", reader.extent_at(ahead))
        return None

    def _as_year(self, reader: Reader, ahead: int, year_before: int) -> int | None:
        """Return the year for two digits, or None if no year is plausible.

        It must come soon after `year_before` or, in a list, lie among the years named so far.
        """
        token = reader.peek(ahead)
        if not (year_before and token.has_two_digits) or _cannot_be_a_year(reader, ahead):
            return None
        year = complete_year(token, year_before, reader.last_year)
        # In `1981/82, 82/83` the second pair of years starts where the first ends.
        repeats_year = reader.peek(ahead + 1).kind == "/" and year == year_before
        latest_plausible = min(year_before + LONGEST_JUMP, reader.last_year)
        if repeats_year or year_before < year <= latest_plausible:
            return year
        if self.in_list:
            return self._year_in_holdings(token, year_before, reader.last_year)
        return None

    def _year_in_holdings(self, token: Token, near: int, last_year: int) -> int | None:
        """Return the year that two digits stand for among those named so far, or None.

        The 63 of `1950-1970 lac 63` (`lac` is "with gaps in") is 1963. If the digits fit several
        centuries, take the year that is closest to `near`.
        """
        earliest = complete_year(token, self.first_year, last_year)
        one_in_each_century = range(earliest, min(self.latest_year, last_year) + 1, 100)
        held = [year for year in one_in_each_century if year >= self.first_year]
        return min(held, key=lambda year: abs(year - near), default=None)

    def _could_be_a_volume(self, token: Token, year: int) -> bool:
        """Whether the volumes or issues named so far may have reached this number by `year`."""
        last = self.last_numbered
        if last is None or token.spelling.startswith("0"):
            return False  # no numbers so far, or a leading zero, as in `05`, which marks a year
        if last.year is None:
            return True  # nothing says how far they had got by then: `1-20; 1982; 85`
        years_since = max(0, year - last.year.last)
        return bool(token.value <= self.highest_number + years_since + _NUMBERING_SLACK)


def _cannot_be_a_year(reader: Reader, ahead: int) -> bool:
    """Whether what follows two digits shows that they are no year: `12(1961)`, `12 May`."""
    following = reader.peek(ahead + 1).kind
    if following == "." and reader.is_spaced(ahead + 2):
        return False  # the full stop ends a sentence
    if following in ("(", ".", "/"):
        return reader.is_year(ahead + 2)  # `12(1961)`, `12.1961`, `12/1961`
    if reader.check(ahead + 1, "-", k.NUMERAL, k.MONTH):
        return True  # `14-16 July`
    return following in _MAKES_A_NUMBER_NO_YEAR  # `12 May`, `12 n. 3`, `12 bis` (an extra volume)


def continues_issues(previous: Run | None, number: int) -> bool:
    """Whether a bare number goes on counting the issues of the run before it: `n.25-28;30`."""
    if previous is None or previous.end.number is None:
        return False
    return number > previous.end.number.last
