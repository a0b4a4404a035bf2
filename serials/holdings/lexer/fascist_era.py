"""Years of the Fascist era, which say nothing more than the year beside them, and are dropped.

The era's years began in late October, so two of them meet each of ours: 1934 is XII, and then XIII.
A numeral that does not agree with the year is left, to be read as something else or to cast doubt.
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import kinds as k

_FIRST_YEAR: Final = 1922
_LAST_YEAR: Final = 1945


def _agrees(era: Token, year: int) -> bool:
    return era.kind == k.NUMERAL and era.value - (year - _FIRST_YEAR) in (0, 1)


def after_year(window: Window) -> bool:
    """year := 1934 ["-" | "," | "("] ["a."] XII ["E.F."] [")"]"""
    year = window.current
    if not _FIRST_YEAR <= year.value <= _LAST_YEAR:
        return False
    opening = window.peek(1).kind
    ahead = window.skip(2 if opening in ("-", "/", ",", "(", ".") else 1, (k.VOLUME_CAPTION,))
    stop = _past_era(window, ahead, year.value)
    if not stop or (opening == "(" and window.peek(stop).kind != ")"):
        return False
    return window.join_as(stop + 1 if opening == "(" else stop, year)


def _past_era(window: Window, ahead: int, year: int) -> int:
    """Return how far ahead a year of the era ends, or 0 if something else lies there."""
    era, is_named = window.peek(ahead), window.peek(ahead + 1).kind == k.ERA
    if not _agrees(era, year) or (era.spelling.isdigit() and not is_named):
        return 0
    stop = ahead + 2 if is_named else ahead + 1
    if window.peek(stop).kind == "(" and window.is_year(window.peek(stop + 1)):
        return 0  # `1930-IX (1931)` ends at a volume
    return stop


def before_year(window: Window) -> bool:
    """Drop all but the years of `anno XVI E.F. (1938)` and `anni XIV-XX E.F. (1936-1942)`."""
    word = window.skip(1, (k.NUMERAL, "-"))
    year = window.peek(window.skip(word + 1, ("(", ",")))
    is_era = window.peek(word).kind == k.ERA and window.is_year(year)
    return is_era and _agrees(window.peek(1), year.value) and window.drop(word + 1)


def in_brackets(window: Window) -> bool:
    """Drop the brackets of `1937-38 (XVI E.F.)` and `1930-1937 (VIII-XV dell'era fascista)`."""
    word = window.skip(1, (k.VOLUME_CAPTION, k.NUMERAL, "-", "/"))
    era, year = window.peek(word - 1), window.year_seen
    closing = word + 1 if window.peek(word).kind == k.ERA else word
    if window.peek(closing).kind != ")" or (closing == word and era.spelling.isdigit()):
        return False
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        return False
    agrees = _agrees(era, year) or _agrees(era, year + 1)
    return window.behind().kind == k.NUMERAL and agrees and window.drop(closing + 1)
