"""Lexer rules that drop the years of the Fascist era: `1934-XII` is just 1934.

Italian periodicals of 1922 to 1945 give that year, in Roman numerals and perhaps marked `E.F.` (era
fascista), beside the ordinary one. `anno`, `anni` and `a.` mean "year" or "years". The era's years
began in late October, so each calendar year overlaps two of them: 1934 is XII, and then XIII. A
numeral that does not agree with the year is left for the grammar, which may read it as a volume
number.

The rules run in the pass of `calendar`. Each returns whether it replaced tokens (see `rewriting`).
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import kinds as k

_FIRST_YEAR: Final = 1922
_LAST_YEAR: Final = 1945


def _agrees(era: Token, year: int) -> bool:
    """Whether a token is one of the two years of the era that overlap a calendar year."""
    return era.kind == k.NUMERAL and era.value - (year - _FIRST_YEAR) in (0, 1)


def drop_after_year(window: Window) -> bool:
    """Keep only the 1934 of `1934-XII`, `1934 (XII)`, `1934, a. XIII E.F.` and the like."""
    year = window.current
    if not _FIRST_YEAR <= year.value <= _LAST_YEAR:
        return False
    mark = window.peek(1).kind
    after_mark = 2 if mark in ("-", "/", ",", "(", ".") else 1
    stop = _past_era(window, window.peek_past((k.VOLUME_CAPTION,), after_mark), year.value)
    if not stop:
        return False
    if mark != "(":
        return window.join_as(stop, year)
    if window.peek(stop).kind == ")":
        return window.join_as(stop + 1, year)
    return False


def _past_era(window: Window, ahead: int, year: int) -> int:
    """Return how far ahead a year of the era ends, or 0 if something else lies there.

    It must agree with the calendar `year`. In Arabic figures it also needs its `E.F.`, since
    `1934-12` may mean something else.
    """
    era, is_named = window.peek(ahead), window.peek(ahead + 1).kind == k.ERA
    if not _agrees(era, year) or (era.spelling.isdigit() and not is_named):
        return 0
    stop = ahead + 2 if is_named else ahead + 1
    if window.peek(stop).kind == "(" and window.is_year(window.peek(stop + 1)):
        return 0  # in `1930-IX (1931)`, IX is volume 9, with its own date
    return stop


def drop_before_year(window: Window) -> bool:
    """Drop all but the years of `anno XVI E.F. (1938)` and `anni XIV-XX E.F. (1936-1942)`."""
    word = window.peek_past((k.NUMERAL, "-"), 1)
    year = window.peek(window.peek_past(("(", ","), word + 1))
    is_era = window.peek(word).kind == k.ERA and window.is_year(year)
    if is_era and _agrees(window.peek(1), year.value):
        return window.drop(word + 1)
    return False


def drop_in_brackets(window: Window) -> bool:
    """Drop the brackets of `1937-38 (XVI E.F.)` and `1930-1937 (VIII-XV dell'era fascista)`."""
    year = window.previous_year
    if not _FIRST_YEAR <= year <= _LAST_YEAR or window.behind().kind != k.NUMERAL:
        return False
    closing = window.peek_past((k.VOLUME_CAPTION, k.NUMERAL, "-", "/"), 1)
    era = window.peek(closing - 1)
    if window.peek(closing).kind == k.ERA:
        closing += 1
    elif era.spelling.isdigit():
        return False
    agrees = _agrees(era, year) or _agrees(era, year + 1)
    if agrees and window.peek(closing).kind == ")":
        return window.drop(closing + 1)
    return False
