"""Dates in figures, and the pass that also settles eras and ordinals."""

from dataclasses import replace
from typing import Final

from serials.holdings.lexer import fascist_era, ordinals
from serials.holdings.lexer.numerals import full_year
from serials.holdings.lexer.rewriting import Rules, Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import kinds as k

_LAST_DAY: Final = 31


def _month(token: Token) -> Token:
    return token.read_as(k.MONTH, (token.value, token.value))


def _numeric_date(window: Window) -> bool:
    """date := day "/" month "/" year | year "-" month "-" day

    Any of `/`, `.` and `-` may part them. They become the tokens of `31 dicembre 1970`.
    """
    mark = window.peek(1).kind
    if mark not in ("/", ".", "-") or not _is_three_numbers(window, mark):
        return False
    day, month, year = _day_month_year(window, mark)
    if not (window.is_year(year) and 1 <= month.value <= 12 and 1 <= day.value <= _LAST_DAY):
        return False
    if window.behind().kind == "/" and _is_numeric_date(window.behind(3), window.behind(2)):
        window.done[-1] = window.behind().read_as("-")  # `1946-01-01/1960-12-31`
    start, end = window.current.start, window.peek(4).end
    parts = (day, _month(month), year)
    return window.replace(5, *(replace(part, start=start, end=end) for part in parts))


def _is_numeric_date(month: Token, year: Token) -> bool:
    """Whether two tokens were made of one date in figures."""
    return month.kind == k.MONTH and month.start == year.start


def _is_three_numbers(window: Window, mark: str) -> bool:
    kinds = [window.peek(ahead).kind for ahead in range(1, 5)]
    if kinds != [mark, k.NUMERAL, mark, k.NUMERAL] or window.behind().kind in k.CAPTIONS:
        return False
    return all(window.is_attached(ahead) for ahead in range(1, 5))


def _day_month_year(window: Window, mark: str) -> tuple[Token, Token, Token]:
    first, second, third = window.current, window.peek(2), window.peek(4)
    if window.is_year(first) and second.has_two_digits and third.has_two_digits:
        return third, second, first
    if third.has_two_digits and mark != "-" and third.value != second.value + 1:
        return first, second, full_year(window, third)  # but `10/11/12` is a triple issue
    if second.value > 12 >= first.value and mark == "/":
        return second, first, third  # as Americans write it
    return first, second, third


def _month_and_year(window: Window) -> bool:
    """Read `03/2015`. Without the zero or a `dal`, `3/2015` may be an issue, and is left."""
    month, mark, year = window.current, window.peek(1).kind, window.peek(2)
    if mark not in ("/", ".") or not 1 <= month.value <= 12:
        return False
    if window.behind().kind in (*k.CAPTIONS, "/"):
        return False
    if not (month.spelling.startswith("0") or _is_where_a_date_is(window, mark)):
        return False
    if mark == "/" and year.has_two_digits and year.value > _LAST_DAY:
        year = full_year(window, year)  # `03/97`
    return window.is_year(year) and window.replace(3, _month(month), year)


def _is_where_a_date_is(window: Window, mark: str) -> bool:
    """Whether the tokens before are such as `dal`, or the start of `04/1972-10/1985`."""
    before = window.behind().kind
    if before == "-":
        return window.behind(3).kind == k.MONTH
    return mark == "/" and before in (k.FROM, k.TO, k.UNTIL, k.EVENT)


def _year_of_printing(window: Window) -> bool:
    """Read `(1974, pubbl. 1976)` as the year that the volume is for."""
    if window.behind().kind != "(" or not window.is_year(window.current):
        return False
    word = window.skip(1, (",", k.FILLER))
    printed = window.skip(word + 1, (k.AT,))
    if window.peek(word).kind != k.PUBLISHED or window.peek(printed + 1).kind != ")":
        return False
    return window.is_year(window.peek(printed)) and window.join_as(printed + 1, window.current)


def _day_of_issue(window: Window) -> bool:
    """Drop the day and month of `1951,1(2.1.)`, as Germans write them."""
    kinds = [window.peek(ahead).kind for ahead in range(1, 6)]
    return (
        kinds == [k.NUMERAL, ".", k.NUMERAL, ".", ")"]
        and window.peek(3).value <= 12
        and window.drop(6)
    )


def _between_months(window: Window) -> bool:
    """Read the `;` of `(gen.-mar.; mag.-dic.)` as a comma."""
    closing = window.skip(1, (k.MONTH, "-", ",", ";"))
    is_between = window.behind().kind == window.peek(1).kind == k.MONTH
    return is_between and window.peek(closing).kind == ")" and window.join(1, ",")


_ORDINALS: Final = (ordinals.period, ordinals.numbered_series, ordinals.caption_after)

RULES: Final[Rules] = {
    k.NUMERAL: (
        _numeric_date,
        _month_and_year,
        fascist_era.after_year,
        _year_of_printing,
        *_ORDINALS,
    ),
    k.ORDINAL: (ordinals.first_year, *_ORDINALS),
    k.VOLUME_CAPTION: (fascist_era.before_year,),
    k.LAST: (ordinals.last_period,),
    k.PERIOD: (ordinals.period_first,),
    k.SERIES_WORD: (ordinals.series_number,),
    k.EDITION: (ordinals.edition,),
    ";": (_between_months,),
    "(": (fascist_era.in_brackets, _day_of_issue),
}
