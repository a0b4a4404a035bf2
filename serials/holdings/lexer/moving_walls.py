"""Lexer rules for moving walls.

A library has a *moving wall* if it keeps only the latest years of a periodical, and discards the
older ones as new ones arrive. Each of these Italian phrases becomes one WALL token, whose value is
the number of years:

    ultimi 5 anni                       the last 5 years
    conservato per 3 anni               kept for 3 years
    anno corrente e i due precedenti    the current year and the two before it

The rules run in the pass of `phrases`. Each rule looks around the current token through a `Window`,
and returns whether it replaced tokens (see `rewriting`).
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import kinds as k

_NUMBERS: Final = (k.NUMERAL, k.SPELLED_NUMBER)
_LONGEST_WALL: Final = 200
"""A higher number is not taken for the length of a wall."""
_FARTHEST_VERB: Final = 6
"""How many tokens back the word for "kept" may lie."""


def _join_as_wall(window: Window, count: int, length: int, noun: Token) -> bool:
    """Make a wall of the next `count` tokens, if `noun` is a word for years or months.

    `length` is how many years or months. Months are rounded up to whole years, and the token is
    then marked as uncertain.
    """
    if not (noun.is_year_word or noun.kind == k.MONTHS) or not 0 < length <= _LONGEST_WALL:
        return False
    if noun.kind != k.MONTHS:
        return window.join(count, k.WALL, length)
    wall = window.spanning_token(count, k.WALL)
    return window.replace(count, wall.read_as(k.WALL, (length + 11) // 12, uncertain=True))


def read_last_years(window: Window) -> bool:
    """wall := "ultimi" number "anni" | "ultimo anno"

    That is "the last 5 years" or "the last year". If a year follows, as in `ultimo anno 1980`, the
    words say instead where the collection ends, and become an ENDED token.
    """
    noun = window.peek(1)
    if noun.kind in _NUMBERS:
        return _join_as_wall(window, 3, noun.value, window.peek(2))
    if window.previous_year and noun.kind == k.OF and window.is_year(window.peek(2)):
        return window.join(1, k.ENDED)  # `e l'ultima del 1994` (and the last, of 1994)
    if noun.is_year_word and not noun.value.plural:
        return _read_last_year(window)
    return False


def _read_last_year(window: Window) -> bool:
    """Read `ultimo anno` as a wall of one year, or in `ultimo anno 1980` as an end."""
    following = window.peek(window.peek_past((":", k.HELD, k.FILLER, k.ARTICLE, k.OF), 2))
    if window.is_year(following):
        return window.join(2, k.ENDED)
    # After `1950-1960` the words mean 1960, and are no wall, unless a place follows:
    # `ultimo anno in sala` (the latest year is in the reading room).
    has_a_place = window.peek(2).kind in (k.AT, k.TO) and window.peek(3).kind == k.PLACE
    if window.previous_year and not has_a_place:
        return False
    return window.join(2, k.WALL, 1)


def read_years_kept(window: Window) -> bool:
    """wall := number "dernières" "années" | "conservato" ["per"] number "anni"

    As in the French `5 dernières années` (last 5 years) and `conservato per 3 anni`. But
    `si conservano 3 annate: 1950, 1951, 1954` (3 years are kept: …) only counts the years that the
    library has, and is no wall.
    """
    length = window.current.value
    if window.peek(1).kind == k.LAST:
        return _join_as_wall(window, 3, length, window.peek(2))
    if not _follows_keeping(window):
        return False
    after_noun = window.peek(2).kind
    is_duration = window.behind().kind == k.FOR or after_noun in (k.END, ";", ".", ")", ",")
    names_years = after_noun == "," and window.is_year(window.peek(3))
    if names_years or not is_duration:
        return False
    return _join_as_wall(window, 2, length, window.peek(1))


def read_years_kept_after_noun(window: Window) -> bool:
    """wall := "conservazione" [":"] "anni" number

    As people fill in a form: `conservazione: anni 5` (retention: years 5).
    """
    noun, length = window.current, window.peek(1)
    if not (noun.value.plural and window.is_number(length) and window.peek(2).kind in (k.END, ".")):
        return False
    if _follows_keeping(window):
        return _join_as_wall(window, 2, length.value, noun)
    return False


def _follows_keeping(window: Window) -> bool:
    """Whether a word for "kept" comes shortly before, as in "kept in store only for"."""
    back = 1
    while back < _FARTHEST_VERB and window.behind(back).kind in (k.FOR, k.ONLY, k.AT, k.PLACE, ":"):
        back += 1
    return bool(window.behind(back).value == k.KEPT)


def read_current_and_previous(window: Window) -> bool:
    """wall := "anno corrente" ("e" | "+") ["i"] [number] ["anni"] ["precedenti"]

    That is "the current year and the two years before". The vocabulary has already made
    `anno corrente` a wall of one year, and this rule lengthens it.
    """
    if window.current.value != 1 or window.peek(1).kind not in (k.AND, k.WITH, "+"):
        return False
    first = window.peek_past((k.ARTICLE, k.FILLER), 2)
    stop = window.peek_past((*_NUMBERS, k.PREVIOUS, k.VOLUME_CAPTION), first)
    earlier = _years_counted([window.peek(ahead) for ahead in range(first, stop)])
    if 0 < earlier <= _LONGEST_WALL:
        return window.join(stop, k.WALL, 1 + earlier)
    return False


def _years_counted(tokens: list[Token]) -> int:
    """Return 2 for "two previous years", 1 for "previous year", and 0 if it is not clear."""
    match [token.value for token in tokens if token.kind in _NUMBERS]:
        case [number] if len(tokens) > 1:
            return int(number)
        case [] if any(token.kind == k.PREVIOUS and token.value == 1 for token in tokens):
            return 1
        case _:
            return 0
