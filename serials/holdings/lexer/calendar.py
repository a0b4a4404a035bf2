"""The lexer's pass for dates: it turns `31.12.1970` into the tokens of `31 December 1970`.

The grammar then has one form of date to read. The pass also runs the rules of `ordinals` and
`fascist_era`. Each rule is tried at the token that its docstring names, which is then
`window.current`, at offset 0. It returns whether it replaced tokens (see `rewriting`).

A *caption* is a word such as `vol.` or `n.` (issue), which shows that the number after it is no
date. A *run* is a stretch of a periodical from one date or volume to another.
"""

from dataclasses import replace
from typing import Final, NamedTuple

from serials.holdings.lexer import fascist_era, ordinals
from serials.holdings.lexer.rewriting import Rules, Window
from serials.holdings.lexer.short_years import full_year
from serials.holdings.lexer.token import Token
from serials.holdings.model import LAST_DAY
from serials.holdings.vocabulary import kinds as k

_DATE_LENGTH: Final = 5
"""The tokens of `1.7.1952`: three numerals and two marks."""


class _NumericDate(NamedTuple):
    """The three numerals of a date in figures, whatever order they were typed in."""

    day: Token
    month: Token
    year: Token


def _read_numeric_date(window: Window) -> bool:
    """At a NUMERAL: turn the five tokens of a date in figures into three: day, MONTH, year.

    Any of `/`, `.` and `-` may separate the numbers: `1.7.1952`, `1946-01-01`, `12/31/1970`.
    """
    mark = window.peek(1).kind
    if mark not in ("/", ".", "-") or not _is_three_numbers(window, mark):
        return False
    date = _date_in_figures(window, mark)
    is_day_of_a_month = 1 <= date.month.value <= 12 and 1 <= date.day.value <= LAST_DAY
    if not (is_day_of_a_month and window.is_year(date.year)):
        return False
    if _follows_date_and_slash(window):
        # `1946-01-01/1960-12-31` is a run, so the slash before this date becomes a dash.
        slash = window.output.pop()
        window.output.append(slash.read_as("-"))
    # The parts may change their order, so each is given the place of the whole date.
    start, end = window.current.start, window.peek(_DATE_LENGTH - 1).end
    parts = (date.day, date.month.read_as_month(), date.year)
    return window.replace(_DATE_LENGTH, *(replace(part, start=start, end=end) for part in parts))


def _follows_date_and_slash(window: Window) -> bool:
    """Whether a slash comes before, and before that the tokens made of one date in figures."""
    month, year = window.behind(3), window.behind(2)
    # Only the parts of a date in figures start at the same place in the text.
    return window.behind().kind == "/" and month.kind == k.MONTH and month.start == year.start


def _is_three_numbers(window: Window, mark: str) -> bool:
    """Whether three numerals are joined by one mark, with no spaces and no caption before them."""
    kinds = [window.peek(ahead).kind for ahead in range(1, _DATE_LENGTH)]
    if kinds != [mark, k.NUMERAL, mark, k.NUMERAL]:
        return False
    if window.behind().kind in k.CAPTIONS:
        return False  # `n. 11-12-2014` starts with issue 11
    return all(window.is_attached(ahead) for ahead in range(1, _DATE_LENGTH))


def _date_in_figures(window: Window, mark: str) -> _NumericDate:
    """Decide which of three numerals is the day, which the month, and which the year."""
    first, second, third = window.current, window.peek(2), window.peek(4)
    if window.is_year(first) and second.has_two_digits and third.has_two_digits:
        return _NumericDate(year=first, month=second, day=third)  # `1946-01-31`
    may_be_triple_issue = third.value == second.value + 1  # `10/11/12`: three issues in one
    # With dashes, as in `10-12-52`, two digits are not taken for a year.
    if third.has_two_digits and mark != "-" and not may_be_triple_issue:
        return _NumericDate(day=first, month=second, year=full_year(window, third))  # `1/7/52`
    if first.value <= 12 and second.value > 12 and mark == "/":
        return _NumericDate(month=first, day=second, year=third)  # American: `12/31/1970`
    return _NumericDate(day=first, month=second, year=third)  # `1.7.1952`


def _read_month_and_year(window: Window) -> bool:
    """At a NUMERAL: turn the three tokens of `03/2015` into two, March and 2015."""
    mark = window.peek(1).kind
    if mark not in ("/", ".") or not _is_month_in_figures(window, mark):
        return False
    year = window.peek(2)
    if mark == "/" and year.has_two_digits and year.value > LAST_DAY:
        year = full_year(window, year)  # `03/97`, but not `03/12`, which may be a day and month
    if window.is_year(year):
        return window.replace(3, window.current.read_as_month(), year)
    return False


def _is_month_in_figures(window: Window, mark: str) -> bool:
    """Whether the current numeral has a leading zero, or stands where a date is expected."""
    month, before = window.current, window.behind().kind
    if not 1 <= month.value <= 12:
        return False
    if before in (*k.CAPTIONS, "/"):
        return False  # the number belongs to what is before it: `n. 03/2015` is issue 3
    if month.spelling.startswith("0"):
        return True  # `03/2015`
    if before == "-":
        # The 10 of `04/1972-10/1985`, whose start is by this time MONTH, year, dash.
        return window.behind(3).kind == k.MONTH
    # `from 3/2015` is March. A plain `3/2015` may be issue 3, and `from 3.2015` volume 3.
    return mark == "/" and before in (k.FROM, k.TO, k.UNTIL, k.EVENT)


def _read_year_of_printing(window: Window) -> bool:
    """At a NUMERAL: shorten `(1974, published 1976)` to `(1974)`, the year that the volume is for."""
    if window.behind().kind != "(" or not window.is_year(window.current):
        return False
    verb_offset = window.peek_past((",", k.FILLER), 1)
    if window.peek(verb_offset).kind != k.PUBLISHED:
        return False
    year_offset = window.peek_past((k.AT,), verb_offset + 1)  # past the "in" of "published in"
    if window.is_year(window.peek(year_offset)) and window.peek(year_offset + 1).kind == ")":
        return window.join_as(year_offset + 1, window.current)  # up to the `)`, which stays
    return False


def _read_day_of_issue(window: Window) -> bool:
    """At `(`: drop the `(2.1.)` of `1951,1(2.1.)`, a German way to date issue 1 to 2 January."""
    pattern = ["(", k.NUMERAL, ".", k.NUMERAL, ".", ")"]
    if [window.peek(ahead).kind for ahead in range(len(pattern))] != pattern:
        return False
    month = window.peek(3)
    if month.value <= 12:
        return window.drop(len(pattern))
    return False


def _read_semicolon_between_months(window: Window) -> bool:
    """At `;`: read that of `(Jan.-Mar.; May-Dec.)` as a comma, so that it does not end the run."""
    closing_offset = window.peek_past((k.MONTH, "-", ",", ";"), 1)
    is_between = window.behind().kind == window.peek(1).kind == k.MONTH
    if is_between and window.peek(closing_offset).kind == ")":
        return window.join(1, ",")
    return False


_ORDINALS: Final = (
    ordinals.read_period,
    ordinals.read_numbered_series,
    ordinals.read_caption_after,
)

RULES: Final[Rules] = {
    k.NUMERAL: (
        _read_numeric_date,
        _read_month_and_year,
        fascist_era.drop_after_year,
        _read_year_of_printing,
        *_ORDINALS,
    ),
    k.ORDINAL: (ordinals.read_first_year, *_ORDINALS),
    k.VOLUME_CAPTION: (fascist_era.drop_before_year,),
    k.LAST: (ordinals.read_last_period,),
    k.PERIOD: (ordinals.read_period_first,),
    k.SERIES_WORD: (ordinals.read_series_number,),
    k.EDITION: (ordinals.read_edition,),
    ";": (_read_semicolon_between_months,),
    "(": (fascist_era.drop_in_brackets, _read_day_of_issue),
}
