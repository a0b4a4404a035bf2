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
    LIST_MARKS,
    Months,
    months_in,
    starts_with_month,
    year_after_months,
)
from serials.holdings.lexer import Token
from serials.holdings.model import FIRST_YEAR, LAST_DAY, LONGEST_COMBINED_VOLUME, Span, single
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
        return 0  # it starts with a mark, or has other words: `(/1905)`, `(1975, reprinted)`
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
            return False  # the list skips a year. `(1996, 1997)` skips none, and so is a range
        if mark.kind != "/" or not previous_year:  # `1958/1959` is one date
            date_count += 1
        previous_year = token.value
    if date_count == 0:
        return any(token.kind == k.MONTH for token in tokens)  # `(Jan.-June)`, but not `(1-3)`
    return date_count <= 2  # one date, or the two ends of a range


def years_in_brackets(reader: Reader, ahead: int) -> list[int]:
    """Return the years of the date in brackets that starts there, if one does."""
    if reader.peek(ahead).kind != "(":
        return []
    inside = map(reader.peek, range(ahead + 1, past_enclosed_date(reader, ahead)))
    return [token.value for token in inside if _is_year_like(token)]


def _is_year_like(token: Token) -> bool:
    return token.kind == k.NUMERAL and token.value >= LOOKS_LIKE_A_YEAR


def read_enclosed_date(reader: Reader, length: int, dates_one_volume: bool) -> Date:
    """date := "(" calendar ")"

    As in `(1950)` and `(1994:Dec.)`: `calendar` is any mix of years, months and days. `length` is
    the number of tokens, with the brackets. `dates_one_volume` makes the 08 of `21(2000-08)` a
    month, and not 2008.
    """
    if length == 3 and reader.is_year(1):  # just `(1950)`
        date = Date(single(reader.peek(1).value))
    else:
        date = _interpret(reader, 1, length - 1, dates_one_volume)
    reader.read(length)
    return date


def read_bare_date(reader: Reader, year_ahead: int = 0) -> Date:
    """date := [months] year ("/" [months] year)*

    As in `1958/59` and `Dec. 1992/Jan. 1993`. `year_ahead` is how far ahead the first year lies.
    """
    length = year_ahead + 1
    while reader.peek(length).kind == "/":
        past_slash = length + 1
        next_year_ahead = year_after_months(reader, past_slash) or past_slash
        if reader.peek(next_year_ahead).kind != k.NUMERAL:
            break
        if _is_dated_number(reader, next_year_ahead):
            break  # the slash separates two units: `1990/2(1991)`
        if not year_ahead and reader.peek(next_year_ahead - 1).kind == "-":
            break  # `1975/June-1989` is a range from one date to another
        length = next_year_ahead + 1
    if length == 1 and reader.is_year(0):  # just `1950`
        return Date(single(reader.read().value))
    date = _interpret(reader, 0, length, dates_one_volume=False)
    reader.read(length)
    return date


def _is_dated_number(reader: Reader, ahead: int) -> bool:
    """Whether the number after a year's slash is a volume or issue, with a date of its own."""
    token = reader.peek(ahead)
    if reader.peek(ahead + 1).kind != "(" or reader.is_year(ahead):
        return False
    if not token.has_two_digits:
        return True  # `1990/2(1991)`
    # Two digits end a split year, as in `1961/64(1961)`, unless they are low: `1990/12(1991)`.
    return token.value <= 12 and reader.is_year(ahead + 2)


def complete_year(token: Token, after: int, last_year: int) -> int:
    """Return the year that a short one stands for: `59` after 1958, `00` after 1899.

    `after` is the full year before it, and `last_year` the latest year that is plausible.
    """
    period: int = 10 ** len(token.spelling)  # a century for two digits, a decade for one
    year: int = after - after % period + token.value  # the digits replace the last ones of `after`
    # `1899/00` has crossed into the next century. `1950-49` has not, since 2049 is yet to come.
    if year < after and year + period <= last_year + 1:
        year += period
    return year


def check_year(reader: Reader, extent: Extent, year: int, slack: int = 0) -> None:
    """Report a year that is not plausible. `slack` is 1 for a split year's end, a year later."""
    if not FIRST_YEAR <= year <= reader.last_year + slack:
        reader.report(
            Severity.ERROR,
            "implausible-year",
            extent,
            first_year=FIRST_YEAR,
            last_year=reader.last_year,
        )


def _interpret(reader: Reader, first: int, stop: int, dates_one_volume: bool) -> Date:
    """Pick the years and months out of the tokens that lie from `first` to `stop` ahead.

    `dates_one_volume` is as in `read_enclosed_date`.
    """
    extent = reader.extent_at(first, stop - first)
    years = _Years()
    other_tokens: list[Token] = []
    for ahead in range(first, stop):
        year = _year_at(reader, ahead, years.latest, dates_one_volume)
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
        is_between_months = before == k.MONTH and reader.peek(ahead + 1).kind == k.MONTH
        return not is_between_months
    return mark in LIST_MARKS and before != k.MONTH  # `(1996, 1997)`, but not `(1950 Nov., Dec.)`


def _as_month(reader: Reader, ahead: int) -> Token:
    """Return the `03` of `1950/03` as a month, and any other token as it is."""
    token = reader.peek(ahead)
    if token.kind == k.NUMERAL and reader.peek(ahead - 1).kind == "/" and reader.is_year(ahead - 2):
        return token.read_as_month()
    return token


def _year_at(
    reader: Reader, ahead: int, previous: int | None, dates_one_volume: bool
) -> int | None:
    """Return the year that a token of a date stands for, or None if it is anything else.

    `previous` is the year before it in the same date, if there is one. An implausible year is
    reported, and returned all the same.
    """
    token, mark = reader.peek(ahead), reader.peek(ahead - 1).kind
    if token.kind != k.NUMERAL:
        return None
    slack = 0
    if previous is not None and mark in ("/", "-") and reader.peek(ahead - 2).kind == k.NUMERAL:
        # The 59 of `1958-59` is a short year, but the 15 of `(1950-15 May 1951)` is a day.
        if _is_short_year(token, mark) and not starts_with_month(reader, ahead):
            return _short_year_at(reader, ahead, previous, dates_one_volume)
        if mark == "/":
            slack = 1  # a split year may end one year past the last that is plausible
    if token.value <= LAST_DAY:
        return None  # a day or a month
    check_year(reader, reader.extent_at(ahead), token.value, slack)
    return int(token.value)


def _is_short_year(token: Token, mark: str) -> bool:
    """Whether a numeral is too short for a full year: `1958-9`, `1958-59`, `1958/959`."""
    digits = len(token.spelling)
    return digits <= 2 or (digits == 3 and mark == "/")


def _short_year_at(reader: Reader, ahead: int, previous: int, dates_one_volume: bool) -> int | None:
    """Return the year that `59` stands for in `1958/59`, or None for the month in `1950/03`."""
    token, mark = reader.peek(ahead), reader.peek(ahead - 1).kind
    year = complete_year(token, previous, reader.last_year)
    full_year_ahead = ahead - 2  # back over the mark
    whole_date = reader.extent_at(full_year_ahead, 3)  # the year, the mark and these digits
    could_be_a_month = 1 <= token.value <= 12
    is_next_year = year == previous + 1  # then `2005/06` is a split year, and not June
    if could_be_a_month and not is_next_year:
        if _is_month_rather_than_year(token, mark, year, previous, dates_one_volume):
            return None
        is_too_long_for_one_volume = year - previous > LONGEST_COMBINED_VOLUME
        if mark == "/" and is_too_long_for_one_volume:
            reader.report_doubt("uncertain", whole_date)  # `2005/09`: to 2009, or September?
    elif len(token.spelling) == 1 and mark == "/" and _may_be_an_issue(reader, full_year_ahead):
        reader.report_doubt("uncertain", whole_date)  # `1980/1`: 1980/81, or issue 1?
    check_year(reader, reader.extent_at(ahead), year, slack=1)
    return year


def _is_month_rather_than_year(
    token: Token, mark: str, year: int, previous: int, dates_one_volume: bool
) -> bool:
    """Whether a number up to 12, after the year `previous` and a `mark`, is a month.

    `year` is what it would stand for as a short year.
    """
    if not token.has_two_digits:
        return True  # `1950/3`
    if mark == "-":
        # `(2000-08)` ends in 2008. `21(2000-08)` is August: one volume hardly lasts nine years.
        return dates_one_volume
    if 0 <= year - previous <= LONGEST_COMBINED_VOLUME:
        return False  # `1998/01`: 2001 is near enough for one volume to cover both
    # `1950/03` is March, since 2003 is in another century. `2005/09` is left as a year.
    return year < previous or year // 100 != previous // 100


def _may_be_an_issue(reader: Reader, year_ahead: int) -> bool:
    """Whether the 1 of `1980/1` may be an issue, and not the end of the split year 1980/81."""
    length = len(("1980", "/", "1"))  # in tokens
    before, after = reader.peek(year_ahead - 1).kind, reader.peek(year_ahead + length).kind
    if before in ("(", k.VOLUME_CAPTION):
        return False  # a date is expected here: `(1980/1)`, `anno 1980/1` (year 1980/81)
    # In `1958/9-1962/3`, two issue numbers would hardly both look like the next year by chance.
    starts_split_years = after == "-" and _is_split_year(reader, year_ahead + length + 1)
    ends_split_years = before == "-" and _is_split_year(reader, year_ahead - 1 - length)
    return not (starts_split_years or ends_split_years)


def _is_split_year(reader: Reader, ahead: int) -> bool:
    """Whether a year, a slash and the next year start there: `1958/9`, `1958/59`."""
    if not (reader.is_year(ahead) and reader.check(ahead + 1, "/", k.NUMERAL)):
        return False
    first: int = reader.peek(ahead).value
    return complete_year(reader.peek(ahead + 2), first, reader.last_year) == first + 1
