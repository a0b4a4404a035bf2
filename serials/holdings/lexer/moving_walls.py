"""Moving walls: `ultimi 5 anni`, `conservato per 3 anni`, `anno corrente e i due precedenti`."""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import kinds as k

_NUMBERS: Final = (k.NUMERAL, k.SPELLED_NUMBER)
_LONGEST_WALL: Final = 200


def _wall(window: Window, count: int, length: int, unit: Token) -> bool:
    """Make a moving wall of the next few tokens. One in months is a guess: it cuts a year."""
    if not (unit.is_year_word or unit.kind == k.MONTHS) or not 0 < length <= _LONGEST_WALL:
        return False
    if unit.kind != k.MONTHS:
        return window.join(count, k.WALL, length)
    wall = window.joined(count, k.WALL)
    return window.replace(count, wall.read_as(k.WALL, (length + 11) // 12, uncertain=True))


def last_years(window: Window) -> bool:
    """wall := "ultimi" number "anni" | "ultimo anno" """
    noun = window.peek(1)
    if noun.kind in _NUMBERS:
        return _wall(window, 3, noun.value, window.peek(2))
    if window.year_seen and noun.kind == k.OF and window.is_year(window.peek(2)):
        return window.join(1, k.ENDED)  # `e l'ultima del 1994`
    if not noun.is_year_word or noun.value.plural:
        return False
    following = window.peek(window.skip(2, (":", k.HELD, k.FILLER, k.ARTICLE, k.OF)))
    if window.is_year(following):
        return window.join(2, k.ENDED)  # `ultimo anno 1980`
    # After a run, `ultimo anno` is that of the run.
    is_placed = window.peek(2).kind in (k.AT, k.TO) and window.peek(3).kind == k.PLACE
    return (is_placed or not window.year_seen) and window.join(2, k.WALL, 1)


def years_kept(window: Window) -> bool:
    """wall := number "dernières" "années" | "conservato" ["per"] number "anni" """
    length = window.current.value
    if window.peek(1).kind == k.LAST:
        return _wall(window, 3, length, window.peek(2))
    if not _follows_keeping(window):
        return False
    # `si conservano 3 annate: 1950, 1951, 1954` is a count.
    is_duration = window.behind().kind == k.FOR or window.peek(2).kind in (
        k.END,
        ";",
        ".",
        ")",
        ",",
    )
    names_years = window.peek(2).kind == "," and window.is_year(window.peek(3))
    return is_duration and not names_years and _wall(window, 2, length, window.peek(1))


def years_kept_after_noun(window: Window) -> bool:
    """wall := "conservazione" [":"] "anni" number"""
    noun, length = window.current, window.peek(1)
    if not (noun.value.plural and window.is_number(length) and window.peek(2).kind in (k.END, ".")):
        return False
    return _follows_keeping(window) and _wall(window, 2, length.value, noun)


def _follows_keeping(window: Window) -> bool:
    back = 1
    while back < 6 and window.behind(back).kind in (k.FOR, k.ONLY, k.AT, k.PLACE, ":"):
        back += 1
    return bool(window.behind(back).value == k.KEPT)


def current_and_previous(window: Window) -> bool:
    """wall := "anno corrente" ("e" | "+") ["i"] [number] ["anni"] ["precedenti"]"""
    if window.current.value != 1 or window.peek(1).kind not in (k.AND, k.WITH, "+"):
        return False
    first = window.skip(2, (k.ARTICLE, k.FILLER))
    stop = window.skip(first, (*_NUMBERS, k.PREVIOUS, k.VOLUME_CAPTION))
    earlier = _years_counted([window.peek(ahead) for ahead in range(first, stop)])
    return 0 < earlier <= _LONGEST_WALL and window.join(stop, k.WALL, 1 + earlier)


def _years_counted(tokens: list[Token]) -> int:
    """Return 2 for `due anni precedenti`, 1 for `precedente`, and 0 if it is not clear."""
    numbers: list[int] = [token.value for token in tokens if token.kind in _NUMBERS]
    if numbers:
        return numbers[0] if len(numbers) == 1 and len(tokens) > 1 else 0
    names_one_year = any(token.kind == k.PREVIOUS and token.value == 1 for token in tokens)
    return 1 if names_one_year else 0
