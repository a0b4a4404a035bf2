"""Lexer rules that drop the years of the Fascist era: `1934-XII` is just 1934.

Italian periodicals of 1922 to 1945 give that year, in Roman numerals and perhaps marked `E.F.` (era
fascista), beside the ordinary one. `anno`, `anni` and `a.` mean "year" or "years". The era's years
began in late October, so each calendar year overlaps two of them: 1934 is XII, and then XIII. A
numeral that does not agree with the year is left for the grammar, which may read it as a volume
number.

The rules run in the pass of `calendar`, when Roman numerals are already NUMERAL tokens. Each is
tried at the token that its docstring names, which is then `window.current`, at offset 0. It returns
whether it replaced tokens (see `rewriting`).
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import kinds as k

_FIRST_YEAR: Final = 1922
_LAST_YEAR: Final = 1945


def _agrees(era: Token, year: int) -> bool:
    """Whether a token is one of the two years of the era that overlap a calendar year."""
    until_october = year - _FIRST_YEAR  # 12, for 1934
    return era.kind == k.NUMERAL and era.value in (until_october, until_october + 1)


def drop_after_year(window: Window) -> bool:
    """At a NUMERAL: keep only the 1934 of `1934-XII`, `1934 (XII)` or `1934, a. XIII E.F.`."""
    year = window.current
    if not _FIRST_YEAR <= year.value <= _LAST_YEAR:
        return False
    mark = window.peek(1).kind
    after_mark = 2 if mark in ("-", "/", ",", "(", ".") else 1  # `1934 XII` has no mark
    era_offset = window.peek_past((k.VOLUME_CAPTION,), after_mark)  # past any `a.`
    end_offset = _offset_past_era(window, era_offset, year.value)
    if end_offset is None:
        return False
    if mark != "(":
        return window.join_as(end_offset, year)
    if window.peek(end_offset).kind == ")":
        return window.join_as(end_offset + 1, year)  # the `)` goes with its `(`
    return False  # the brackets hold more: `1938 (XVI-XVII)` is left to `drop_in_brackets`


def _offset_past_era(window: Window, era_offset: int, year: int) -> int | None:
    """Return the offset after `XII` or `XII E.F.`, or None if that is not the era's `year`."""
    era = window.peek(era_offset)
    if not _agrees(era, year):
        return None
    says_era = window.peek(era_offset + 1).kind == k.ERA
    if era.spelling.isdigit() and not says_era:
        return None  # Arabic figures need their `E.F.`: `1936 (vol. 14)` agrees by chance
    end_offset = era_offset + 2 if says_era else era_offset + 1
    if window.peek(end_offset).kind == "(" and window.is_year(window.peek(end_offset + 1)):
        return None  # in `1930-IX (1931)`, IX is volume 9, with its own date
    return end_offset


def drop_before_year(window: Window) -> bool:
    """At a VOLUME_CAPTION such as `anno`: keep only the `(1938)` of `anno XVI E.F. (1938)`.

    Likewise for a range, of which the start must agree: `anni XIV-XX E.F. (1936-1942)`.
    """
    ef_offset = window.peek_past((k.NUMERAL, "-"), 1)
    if window.peek(ef_offset).kind != k.ERA:
        return False
    era, year = window.peek(1), window.peek(window.peek_past(("(", ","), ef_offset + 1))
    if window.is_year(year) and _agrees(era, year.value):
        return window.drop(ef_offset + 1)  # from `anno` to `E.F.`
    return False


def drop_in_brackets(window: Window) -> bool:
    """At `(`: drop the brackets, and all in them, of `1937-38 (XVI E.F.)` or `1930-1937 (VIII-XV)`."""
    year = window.previous_year
    follows_date = window.behind().kind == k.NUMERAL  # the year itself, or the 38 of `1937-38`
    if not (follows_date and _FIRST_YEAR <= year <= _LAST_YEAR):
        return False
    closing_offset = window.peek_past((k.VOLUME_CAPTION, k.NUMERAL, "-", "/"), 1)
    last_era = window.peek(closing_offset - 1)  # the XV of `VIII-XV`
    if window.peek(closing_offset).kind == k.ERA:
        closing_offset += 1
    elif last_era.spelling.isdigit():
        return False  # Arabic figures need their `E.F.`: `1936 (vol. 14)` agrees by chance
    # In `1936-37 (XVI)` the last full year is 1936, but the numeral goes with 1937.
    agrees = _agrees(last_era, year) or _agrees(last_era, year + 1)
    if agrees and window.peek(closing_offset).kind == ")":
        return window.drop(closing_offset + 1)
    return False
