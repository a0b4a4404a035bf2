"""Lexer rules for short years, which are typed with two digits: `'68`, `March 68`, `anni '70`.

In the Italian examples, `dal` is "from", `al` is "to", and `anni` is "years": `anni '70` is the
seventies. A year that is only a guess is marked `uncertain`, so that a person will check it. Bare
digits after a full year, as in `1950-60`, are left to the grammar, which knows whether the text
counts volumes.

The rules run in the pass of `numerals`. Each is tried at a NUMERAL, which is then `window.current`,
and returns whether it replaced tokens (see `rewriting`).
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token
from serials.holdings.model import LAST_DAY
from serials.holdings.vocabulary import DECADE_WORDS, fold, kinds as k

_LONGEST_STEP_BACK: Final = 20
"""By how many years a short year may lie before the previous year, and not be a guess."""
_MOST_OPENING_TOKENS: Final = 3
"""How many tokens may come before a number that still counts as opening the text."""
_FIRST_AMBIGUOUS_YEAR: Final = 2014
"""From `'14` on, a year of this century could as well be one of the last."""


def read_short_year(window: Window) -> bool:
    """Give its century to the year in `'68`, `dell'85` (of '85) or `March 68`."""
    if not _is_marked_as_a_year(window):
        return False
    year = full_year(window, window.current)
    if year.value % 10 == 0 and fold(window.behind().spelling) in DECADE_WORDS:
        return _read_decade(window, year)
    return window.replace(1, year)


def _is_marked_as_a_year(window: Window) -> bool:
    """Whether an apostrophe or a month before the current digits shows that they are a year."""
    token, before = window.current, window.behind()
    if not token.has_two_digits:
        return token.spelling.startswith("'")  # `'68` is one token, of three characters
    # The apostrophe may have been scanned with the word before: `dell'85`. But Italian puts one
    # before 11 in any case, since "undici" starts with a vowel: `dall'11 maggio` (from 11 May).
    if before.spelling.endswith("'") and token.value != 11:
        return True
    return before.kind == k.MONTH and token.value > LAST_DAY


def _read_decade(window: Window, year: Token) -> bool:
    """Turn the year of `anni '70` into three tokens, `1970-1979`, unless a second year follows."""
    mark, following = window.peek(1), window.peek(2)
    if following.kind == k.NUMERAL and mark.kind in ("-", "/", ",", k.AND):
        # `anni '50-'55` names two years, but `anni '50-'70` may name decades.
        may_be_decades = following.value % 10 == 0
        return window.replace(1, year.read_as(k.NUMERAL, year.value, uncertain=may_be_decades))
    last = Token(k.NUMERAL, year.value + 9, str(year.value + 9), year.start, year.end)
    # The decade is a guess, unless "missing" or the like is among the four tokens before `anni`.
    is_lacking = any(window.behind(back).kind in k.NAMES_HOLES for back in range(2, 6))
    return window.replace(1, year, year.read_as("-", uncertain=not is_lacking), last)


def read_opening_short_year(window: Window) -> bool:
    """Guess that a statement which starts `dal 76` or `anni 68-77` is about years, not volumes."""
    token = window.current
    is_at_start = len(window.output) <= _MOST_OPENING_TOKENS
    if not is_at_start or not token.has_two_digits or token.value <= LAST_DAY:
        return False  # low numbers, as in `dal 12 al 20`, are not guessed to be years
    if not (_opens_with_since(window) or _opens_with_years(window)):
        return False
    year = full_year(window, token)
    return window.replace(1, year.read_as(k.NUMERAL, year.value, uncertain=True))


def _opens_with_since(window: Window) -> bool:
    """Whether the text starts as `dal 76` or `dal 76 al 80` do, with no `vol.`, `n.` or date."""
    if any(token.kind in (*k.CAPTIONS, k.NUMERAL) for token in window.output):
        return False  # `vol. dal 76`: `output` is the tokens before the current one
    goes_on = window.peek(1).kind in (k.TO, k.UNTIL, k.ONWARD, k.END)
    end_has_date = window.peek(3).kind == "("  # `dal 76 al 80(1990)` is about volumes
    return window.behind().kind == k.FROM and goes_on and not end_has_date


def _opens_with_years(window: Window) -> bool:
    """Whether `anni` is followed by numbers alone, with no date that would make them volumes."""
    word = window.behind()
    if not (word.is_year_word and word.is_plural_caption):
        return False
    if window.has_seen_year:
        return False  # in `1950, anni 68-77` the text writes its years in full
    end_offset = window.peek_past((k.NUMERAL, k.AND, *"-/,;."), 0)
    has_date = any(window.is_year(window.peek(ahead)) for ahead in range(end_offset))
    return window.peek(end_offset).kind == k.END and not has_date


def full_year(window: Window, token: Token) -> Token:
    """Return the year that two digits stand for, judging by the year before them, if any."""
    # `window.last_year` is the latest plausible year. If it is 2027, `'68` is at the latest 1968.
    latest = window.last_year - (window.last_year - token.value) % 100
    candidates = range(latest, latest - 600, -100)  # the same digits in six centuries
    previous = window.previous_year
    is_guess = False
    if not previous and _would_end_in_the_future(window, latest):
        year = latest - 100  # the start of `dal '22 al '43`
    elif not previous:
        year = latest  # `'68` alone
        is_guess = latest >= _FIRST_AMBIGUOUS_YEAR
    elif window.behind().kind in ("-", "/", k.TO, k.UNTIL):
        # The end of a range is the next such year: `1895-'05` ends in 1905.
        year = min((year for year in candidates if year >= previous), default=latest)
    else:
        # Elsewhere it is the nearest such year: `1950; '48` is 1948.
        year = min(candidates, key=lambda year: abs(year - previous))
        # In `1922; dal '96` the nearest year is 1896, but years usually rise.
        is_far_back = year < previous - _LONGEST_STEP_BACK
        could_be_later = year < latest  # not in `2020; '99`
        is_guess = is_far_back and could_be_later
    return Token(k.NUMERAL, year, str(year), token.start, token.end, is_guess or token.uncertain)


def _would_end_in_the_future(window: Window, year: int) -> bool:
    """Whether reading the start of a range as `year` would put its end in the future.

    In `dal '22 al '43`, 2022 would make the end 2043, so the start must be 1922.
    """
    end = window.peek(2)
    if window.peek(1).kind not in ("-", k.TO, k.UNTIL) or end.kind != k.NUMERAL:
        return False
    century = year - year % 100
    is_short = end.value < 100  # not the end of `dal '95 al 2008`
    return bool(is_short and century + end.value > window.last_year)
