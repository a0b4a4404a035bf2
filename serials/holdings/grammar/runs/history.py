"""What the runs that have been read so far say about a bare number that comes next.

The `57` of `1950; 57` is a year. In `1(1950)-5(1954); 57` it is a volume, and in `n.25-28; 57` an
issue. Only the runs before it can tell.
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
"""By how many volumes a numbering may run ahead of the years."""
_OPEN_END: Final = 9999
_MAKES_A_NUMBER_NO_YEAR: Final = frozenset((k.MONTH, k.ISSUE_CAPTION, k.BIS))


class RunHistory:
    """The memory of one statement's runs. The defaults are on the class, for speed."""

    previous: Run | None = None
    """The run before, in the same list."""
    in_list = False
    """Whether a keyword such as `manca` (missing) has come, after which years may go back."""

    # Of the runs that give years alone. 0 until there is one.
    first_year = 0
    latest_year = 0
    previous_year = 0
    follows_years = False
    """Whether the last run, in whichever list, was such a run."""

    last_volume: Unit | None = None
    """The end of the last run that has volumes."""
    has_numbers = False
    """Whether any run has counted issues across the years."""
    last_numbered: Unit | None = None
    """The end of the last run that has volumes or such issues."""
    highest_number = 0

    def remember(self, run: Run) -> None:
        """Take note of a run that has just been read."""
        self.previous = run
        start, end = run.start, run.end
        volume = end.volume or start.volume
        number = volume or end.number or start.number
        self.follows_years = number is None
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
        """Whether there have been runs, and none with volumes."""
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
        return continues_issues(self.previous, number) or bool(number > reader.last_year)

    def is_next_volume(self, reader: Reader, ahead: int) -> bool:
        """Whether a dated number is in step with the volumes that came before a list.

        In `10(1959) + suppl. al n. 5, 12(1961)`, 12 is two volumes and two years after 10.
        """
        last = self.last_volume
        if last is None or last.volume is None or last.year is None or not self.in_list:
            return False
        if not reader.is_dated(ahead, "("):
            return False
        volumes: int = reader.peek(ahead).value - last.volume.first
        years: int = reader.peek(ahead + 2).value - last.year.first
        return volumes > 0 and volumes == years

    def short_year(self, reader: Reader, ahead: int, same_run_year: int = 0) -> int | None:
        """Return the year that two digits stand for, if they plausibly do: `1950; 52`.

        `same_run_year` is the year just before them, if that is of the same run. Digits that could
        as well be a volume are taken for one, and cast doubt: `1(1900)-80(1979); 1982; 85`.
        """
        if not same_run_year and self._is_among_numbers:
            return None
        year_before = same_run_year or self.previous_year
        year = self._as_year(reader, ahead, year_before)
        if year is None or not self._fits_numbering(reader.peek(ahead), year_before):
            return year
        is_like_an_issue = same_run_year and not reader.is_spaced(ahead)  # `2006,17`
        if not is_like_an_issue or year == year_before + 1:
            reader.report_doubt("number-among-years", reader.extent_at(ahead))
        return None

    def _as_year(self, reader: Reader, ahead: int, year_before: int) -> int | None:
        """Return the year for two digits, if it rises a little or, in a list, is one that is held."""
        token = reader.peek(ahead)
        if not (year_before and token.has_two_digits) or _cannot_be_a_year(reader, ahead):
            return None
        year = complete_year(token, year_before, reader.last_year)
        follows_on = reader.peek(ahead + 1).kind == "/" and year == year_before  # `1981/82, 82/83`
        if follows_on or year_before < year <= min(year_before + LONGEST_JUMP, reader.last_year):
            return year
        if self.in_list:
            return self._year_in_holdings(token, year_before, reader.last_year)
        return None

    def _year_in_holdings(self, token: Token, near: int, last_year: int) -> int | None:
        """Return 1963 for the digits of `1950-1970 lac 63`. Of several centuries, the nearest."""
        earliest = complete_year(token, self.first_year, last_year)
        centuries = range(earliest, min(self.latest_year, last_year) + 1, 100)
        held = [year for year in centuries if year >= self.first_year]
        return min(held, key=lambda year: abs(year - near), default=None)

    def _fits_numbering(self, token: Token, year: int) -> bool:
        """Whether the volumes named so far may have reached a number by a year."""
        last = self.last_numbered
        if last is None or token.spelling.startswith("0"):
            return False
        if last.year is None:
            return True
        years_since = max(0, year - last.year.last)
        return bool(token.value <= self.highest_number + years_since + _NUMBERING_SLACK)


def _cannot_be_a_year(reader: Reader, ahead: int) -> bool:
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
    """Whether a bare number goes on counting the issues of the run before it: `n.25-28;30`."""
    if previous is None or previous.end.number is None:
        return False
    return number > previous.end.number.last
