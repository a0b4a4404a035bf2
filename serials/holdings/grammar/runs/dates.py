"""Read the date of a volume or issue: `1950`, `1958/59`, `(27 July 1933)`, `(2010-2014)`.

`1958/59` is a *split year*: one volume that runs over two years. The hard part is a short number
after a year, which may be the second half of a split year, a month (`1950/03`) or an issue
(`1980/1`). Where the choice is a guess, `report_doubt` marks the statement for a person to check.

The examples have English months, which are read like those of any other language. `ahead` is a
distance in tokens from the reader's current token.
"""

from itertools import pairwise
from typing import Final, NamedTuple

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.runs.months import (
    LAST_DAY,
    LIST_MARKS,
    Months,
    months_in,
    starts_with_month,
    year_after_months,
)
from serials.holdings.lexer import Token
from serials.holdings.model import FIRST_YEAR, LONGEST_COMBINED_VOLUME, Span, single
from serials.holdings.vocabulary import kinds as k

LOOKS_LIKE_A_YEAR: Final = 1000
"""The least number with four digits. If it is no plausible year, it may be a mistyped one."""

_IN_BRACKETS: Final = frozenset((k.NUMERAL, k.MONTH, k.OF, k.AND, *"-/:,."))


class Date(NamedTuple):
    """A date as it was typed. `(Jan.-June)` has no year."""

    year: Span | None
    until: Span | None = None
    """The second part of `(2010-2014)`."""
    months: Months | None = None
    open: bool = False
    """Whether it is written `(1990- )`, which means from 1990 to this day."""


def past_enclosed_date(reader: Reader, ahead: int) -> int:
    """Return how far ahead a date in brackets ends, or 0 if the `(` there opens something else."""
    inside = reader.peek(ahead + 1)
    if reader.peek(ahead + 2).kind == ")":  # one token in brackets: `(1950)`, `(May)`
        is_date = inside.kind == k.MONTH or _is_year_like(inside)
        return ahead + 3 if is_date else 0
    closing = reader.peek_past(_IN_BRACKETS, ahead + 1)
    if inside.kind not in (k.NUMERAL, k.MONTH) or reader.peek(closing).kind != ")":
        return 0
    if not _is_one_date(reader.tokens(reader.extent_at(ahead, closing - ahead))):
        return 0
    return closing + 1


def _is_one_date(tokens: list[Token]) -> bool:
    """Whether the tokens from a `(` on are a date or a range, and not a list: `(1950, 1955)`."""
    date_count = previous_year = 0
    for mark, token in pairwise(tokens):
        if not _is_year_like(token):
            continue
        if previous_year and mark.kind in LIST_MARKS and token.value > previous_year + 1:
            return False
        if mark.kind != "/" or not previous_year:  # `1958/1959` is one date
            date_count += 1
        previous_year = token.value
    if date_count == 0:
        return any(token.kind == k.MONTH for token in tokens)
    return date_count <= 2


def years_in_brackets(reader: Reader, ahead: int) -> list[int]:
    """Return the years of the date in brackets that starts there, if one does."""
    if reader.peek(ahead).kind != "(":
        return []
    inside = map(reader.peek, range(ahead + 1, past_enclosed_date(reader, ahead)))
    return [token.value for token in inside if _is_year_like(token)]


def _is_year_like(token: Token) -> bool:
    return token.kind == k.NUMERAL and token.value >= LOOKS_LIKE_A_YEAR


def read_enclosed_date(reader: Reader, length: int, numbered: bool) -> Date:
    """date := "(" calendar ")"

    As in `(1950)` and `(1994:Dec.)`: `calendar` is any mix of years, months and days. `length` is
    the number of tokens, with the brackets. `numbered` says that it is the date of one volume,
    which makes the 08 of `21(2000-08)` a month, and not 2008.
    """
    if length == 3 and reader.is_year(1):  # just `(1950)`
        date = Date(single(reader.peek(1).value))
    else:
        date = _interpret(reader, 1, length - 1, numbered)
    reader.read(length)
    return date


def read_bare_date(reader: Reader, year_ahead: int = 0) -> Date:
    """date := [months] year ("/" [months] year)*

    As in `1958/59` and `Dec. 1992/Jan. 1993`. `year_ahead` is how far ahead the first year lies.
    """
    length = year_ahead + 1
    while reader.peek(length).kind == "/":
        next_year = year_after_months(reader, length + 1) or length + 1
        if reader.peek(next_year).kind != k.NUMERAL or _is_dated_number(reader, next_year):
            break
        if not year_ahead and reader.peek(next_year - 1).kind == "-":
            break  # `1975/June-1989` is a range from one date to another
        length = next_year + 1
    if length == 1 and reader.is_year(0):
        return Date(single(reader.read().value))
    date = _interpret(reader, 0, length, numbered=False)
    reader.read(length)
    return date


def _is_dated_number(reader: Reader, ahead: int) -> bool:
    """Tell the issue in `1990/2(1991)` from the year in `1961/64(1961)`."""
    token = reader.peek(ahead)
    if reader.peek(ahead + 1).kind != "(" or reader.is_year(ahead):
        return False
    return not token.has_two_digits or (token.value <= 12 and reader.is_year(ahead + 2))


def complete_year(token: Token, after: int, last_year: int) -> int:
    """Return the year that a short one stands for: `59` after 1958, `00` after 1899.

    `after` is the full year before it, and `last_year` the latest year that is plausible.
    """
    size: int = 10 ** len(token.spelling)
    year: int = after - after % size + token.value
    if year < after and year + size <= last_year + 1:
        year += size
    return year


def check_year(reader: Reader, extent: Extent, year: int, slack: int = 0) -> None:
    """Report a year that is not plausible. `slack` allows for the second half of a split year."""
    if not FIRST_YEAR <= year <= reader.last_year + slack:
        reader.report(
            Severity.ERROR,
            "implausible-year",
            extent,
            first_year=FIRST_YEAR,
            last_year=reader.last_year,
        )


def _interpret(reader: Reader, first: int, stop: int, numbered: bool) -> Date:
    """Pick the years and months out of the tokens that lie from `first` to `stop` ahead.

    `numbered` is as in `read_enclosed_date`.
    """
    extent = reader.extent_at(first, stop - first)
    years = _Years()
    other_tokens: list[Token] = []
    for ahead in range(first, stop):
        year = _year_at(reader, ahead, years.latest, numbered)
        if year is None:
            other_tokens.append(_as_month(reader, ahead))
            if years.latest is not None and _separates_two_dates(reader, ahead):
                years.is_at_second_date = True
            continue
        if years.latest is not None and year < years.latest:
            reader.report(Severity.ERROR, "reversed-range", extent)
        years.add(year)
    kinds = [token.kind for token in reader.tokens(extent) if token.kind != "."]
    ends_in_dash = kinds[-1] == "-"
    return Date(years.first_date, years.second_date, months_in(other_tokens), open=ends_in_dash)


class _Years:
    """The years of a date as they are met: `1958/59-1962/63` has four, in two dates."""

    first_date: Span | None = None
    second_date: Span | None = None
    latest: int | None = None
    is_at_second_date = False

    def add(self, year: int) -> None:
        """Start the current date with a year, or extend it to that year."""
        self.latest = year
        if self.is_at_second_date:
            self.second_date = _extended(self.second_date, year)
        else:
            self.first_date = _extended(self.first_date, year)


def _extended(years: Span | None, year: int) -> Span:
    return Span(years.first, year) if years else single(year)


def _separates_two_dates(reader: Reader, ahead: int) -> bool:
    """Whether a mark lies between two dates, as in `(1950-1960)` but not `(1950 Nov.-Dec.)`."""
    mark, before = reader.peek(ahead).kind, reader.peek(ahead - 1).kind
    if mark == "-":
        return before != k.MONTH or reader.peek(ahead + 1).kind != k.MONTH
    return mark in LIST_MARKS and before != k.MONTH


def _as_month(reader: Reader, ahead: int) -> Token:
    """Return the `03` of `1950/03` as a month, and any other token as it is."""
    token = reader.peek(ahead)
    if token.kind == k.NUMERAL and reader.peek(ahead - 1).kind == "/" and reader.is_year(ahead - 2):
        return token.read_as_month()
    return token


def _year_at(reader: Reader, ahead: int, previous: int | None, numbered: bool) -> int | None:
    """Return the year that a token of a date stands for, or None if it is anything else.

    `previous` is the year before it in the same date, if there is one.
    """
    token, mark = reader.peek(ahead), reader.peek(ahead - 1).kind
    if token.kind != k.NUMERAL:
        return None
    slack = 0
    if previous is not None and mark in ("/", "-") and reader.peek(ahead - 2).kind == k.NUMERAL:
        if _is_short_year(token, mark) and not starts_with_month(reader, ahead):
            return _short_year_at(reader, ahead, previous, numbered)
        if mark == "/":
            slack = 1
    if token.value <= LAST_DAY:
        return None
    check_year(reader, reader.extent_at(ahead), token.value, slack)
    return int(token.value)


def _is_short_year(token: Token, mark: str) -> bool:
    """Whether a numeral is too short for a full year: `1958-9`, `1958-59`, `1958/959`."""
    digits = len(token.spelling)
    return digits <= 2 or (digits == 3 and mark == "/")


def _short_year_at(reader: Reader, ahead: int, previous: int, numbered: bool) -> int | None:
    """Return the year that `59` stands for in `1958/59`, or None for the month in `1950/03`."""
    token, mark = reader.peek(ahead), reader.peek(ahead - 1).kind
    year = complete_year(token, previous, reader.last_year)
    full_year_ahead = ahead - 2  # back over the mark
    whole_date = reader.extent_at(full_year_ahead, 3)
    could_be_a_month = 1 <= token.value <= 12
    if could_be_a_month and year != previous + 1:
        if _is_month_rather_than_year(token, mark, year, previous, numbered):
            return None
        if mark == "/" and year - previous > LONGEST_COMBINED_VOLUME:
            reader.report_doubt("uncertain", whole_date)  # `2005/09`: to 2009, or September?
    elif len(token.spelling) == 1 and mark == "/" and _may_be_an_issue(reader, full_year_ahead):
        reader.report_doubt("uncertain", whole_date)  # `1980/1`: 1980/81, or issue 1?
    check_year(reader, reader.extent_at(ahead), year, slack=1)
    return year


def _is_month_rather_than_year(
    token: Token, mark: str, year: int, previous: int, numbered: bool
) -> bool:
    """Whether a number up to 12, after the year `previous` and a `mark`, is a month.

    `year` is what it would stand for as a short year.

        1950/3         a month: it has one digit
        21(2000-08)    a month: one volume (`numbered`) hardly lasts nine years
        (2000-08)      a year
        1998/01        a year: 2001 is near enough for one volume to cover both
        1950/03        a month: 2003 is far off, in another century
        2005/09        a year, though the caller reports a doubt
    """
    if not token.has_two_digits:
        return True
    if mark == "-":
        return numbered
    if 0 <= year - previous <= LONGEST_COMBINED_VOLUME:
        return False
    return year < previous or year // 100 != previous // 100


def _may_be_an_issue(reader: Reader, year_ahead: int) -> bool:
    """Whether the 1 of `1980/1` may be an issue, and not the end of the split year 1980/81.

    It is no issue in `(1980/1)`, nor in `1958/9-1962/3`: two issue numbers would hardly both look
    like the next year by chance.
    """
    length = len(("1980", "/", "1"))  # in tokens
    before, after = reader.peek(year_ahead - 1).kind, reader.peek(year_ahead + length).kind
    if before in ("(", k.VOLUME_CAPTION):
        return False
    starts_split_years = after == "-" and _is_split_year(reader, year_ahead + length + 1)
    ends_split_years = before == "-" and _is_split_year(reader, year_ahead - 1 - length)
    return not (starts_split_years or ends_split_years)


def _is_split_year(reader: Reader, ahead: int) -> bool:
    """Whether a year, a slash and the next year start there: `1958/9`, `1958/59`."""
    if not (reader.is_year(ahead) and reader.check(ahead + 1, "/", k.NUMERAL)):
        return False
    first: int = reader.peek(ahead).value
    return complete_year(reader.peek(ahead + 2), first, reader.last_year) == first + 1
