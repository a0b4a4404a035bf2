"""Numbers that are not plain digits, and the small words whose meaning hangs on a number."""

import re
from typing import Final

from serials.holdings.lexer.rewriting import Rules, Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import DECADE_WORDS, fold, kinds as k

_ROMAN = re.compile(r"M{0,2}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_DIGITS: Final = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_BEFORE_ROMAN: Final = frozenset(
    (k.END, k.NUMERAL, k.SERIES, k.GAPS, k.MISSING, k.AND, k.FROM, k.TO, k.ARTICLE, *"(-;,/:.")
)
_AFTER_ROMAN: Final = frozenset((k.END, k.GAPS, k.AND, k.TO, k.ERA, k.INCOMPLETE, *")-;,/:"))
_ORDINAL_VOWELS: Final = frozenset("aeo")
_HIGHEST_ORDINAL: Final = 999
_LONGEST_STEP_BACK: Final = 20
_RECENT_YEARS: Final = 14
"""From `'14` on, a year of this century could as well be one of the last."""


def roman_value(spelling: str) -> int:
    """Return the value of a Roman numeral, or 0 for any other word."""
    letters = spelling.rstrip(" .").upper()
    if not _ROMAN.fullmatch(letters):
        return 0
    digits = [_ROMAN_DIGITS[letter] for letter in letters]
    total = 0
    for digit, following in zip(digits, [*digits[1:], 0], strict=False):
        total += -digit if digit < following else digit
    return total


def _roman(window: Window) -> bool:
    """Read `XII`, but not the article in `I volumi`, the caption in `V. 5` or a shelf `D`."""
    token = window.current
    value = roman_value(token.spelling)
    if not value or not _stands_as_numeral(window):
        return False
    if not token.spelling.endswith("."):
        return window.join(1, k.NUMERAL, value)
    numeral = Token(k.NUMERAL, value, token.spelling[:-1], token.start, token.end - 1)
    return window.replace(1, numeral, Token(".", None, ".", numeral.end, token.end))


def _stands_as_numeral(window: Window) -> bool:
    token, before, after = window.current, window.behind(), window.peek(1)
    if token.kind == k.VOLUME_CAPTION and (after.kind == k.NUMERAL or roman_value(after.spelling)):
        # A `V` before a number is its caption, unless it is itself numbered: `s. V 1(1891)`.
        return before.kind in k.CAPTIONS or (before.kind, token.spelling) == (k.SERIES_WORD, "V")
    if before.kind in (*k.CAPTIONS, k.SERIES_WORD, k.PERIOD):
        return token.spelling.isupper() or token.kind == k.WORD or after.kind == "("
    if after.kind in (k.SERIES_WORD, k.PERIOD, "°"):
        return True
    return (after.kind, window.peek(2).kind) == ("(", k.NUMERAL) or _stands_alone(window)


def _stands_alone(window: Window) -> bool:
    """Whether capitals with no caption or date lie where a number would."""
    token, before, after = window.current, window.behind(), window.peek(1)
    if not token.spelling.isupper() or token.spelling.removesuffix(".") in ("C", "D", "L", "M"):
        return False
    if after.kind == k.ISSUE_CAPTION:
        return token.kind != k.ARTICLE
    if before.kind == "-" and window.is_attached(0) and window.is_year(window.behind(2)):
        return True  # `1942-XX`
    if before.kind == "." and window.is_number(window.behind(2)) and window.is_year(after):
        return window.is_attached(0)  # the month of `31.XII.1941`
    return before.kind in _BEFORE_ROMAN and after.kind in _AFTER_ROMAN


def _ordinal(window: Window) -> bool:
    """ordinal := number ("°" | "a" | "ème" | "th")"""
    numeral, suffix, after = window.current, window.peek(1), window.peek(2)
    is_vowel = suffix.spelling in _ORDINAL_VOWELS and window.is_attached(1)
    is_suffix = suffix.kind in (k.ORDINAL_SUFFIX, "°", "^")
    if numeral.value > _HIGHEST_ORDINAL or not (
        is_suffix or (is_vowel and after.kind != k.NUMERAL)
    ):
        return False
    is_plain = window.behind().kind in k.CAPTIONS or after.kind in ("(", "/", k.MONTH)
    kind = k.NUMERAL if is_plain else k.ORDINAL
    return window.replace(
        2, Token(kind, numeral.value, numeral.spelling, numeral.start, suffix.end)
    )


def _ordinal_sign(window: Window) -> bool:
    """Drop the sign of `n°`, `n°s` and `II°`."""
    if window.behind().kind not in (k.ISSUE_CAPTION, k.NUMERAL):
        return False
    return window.drop(2 if window.peek(1).spelling == "s" else 1)


def _short_year(window: Window) -> bool:
    """short year := ("'" | month) two digits"""
    token = window.current
    # In `dall'11 maggio` the apostrophe belongs to the word.
    elided = window.behind().spelling.endswith("'") and token.has_two_digits and token.value != 11
    is_no_day = window.behind().kind == k.MONTH and token.has_two_digits and token.value > 31
    if not (elided or is_no_day or token.spelling.startswith("'")):
        return False
    year = full_year(window, token)
    if token.value % 10 or fold(window.behind().spelling) not in DECADE_WORDS:
        return window.replace(1, year)
    return _decade(window, year)


def _decade(window: Window, year: Token) -> bool:
    """Read `anni '70` as ten years. In `anni '50-'70` the end is a guess, and in a list it is one."""
    mark, following = window.peek(1), window.peek(2)
    if following.kind == k.NUMERAL and mark.kind in ("-", "/", ",", k.AND):
        return window.replace(
            1, year.read_as(k.NUMERAL, year.value, uncertain=following.value % 10 == 0)
        )
    last = Token(k.NUMERAL, year.value + 9, str(year.value + 9), year.start, year.end)
    is_vague = not any(window.behind(back).kind in k.NAMES_HOLES for back in range(2, 6))
    return window.replace(1, year, year.read_as("-", uncertain=is_vague), last)


def _opening_short_year(window: Window) -> bool:
    """Guess that a statement which starts `dal 76` or `anni 68-77` is about years, not volumes."""
    token = window.current
    if len(window.done) > 3 or not token.has_two_digits or token.value <= 31:
        return False
    if not (_opens_with_since(window) or _opens_with_years(window)):
        return False
    year = full_year(window, token)
    return window.replace(1, year.read_as(k.NUMERAL, year.value, uncertain=True))


def _opens_with_since(window: Window) -> bool:
    if any(each.kind in (*k.CAPTIONS, k.NUMERAL) for each in window.done):
        return False
    goes_on = window.peek(1).kind in (k.TO, k.UNTIL, k.ONWARD, k.END)
    return window.behind().kind == k.FROM and goes_on and window.peek(3).kind != "("


def _opens_with_years(window: Window) -> bool:
    """Whether `anni` is followed by numbers alone, with no date that would make them volumes."""
    word = window.behind()
    if not (word.is_year_word and word.is_plural_caption) or window.year_seen:
        return False
    stop = window.skip(0, (k.NUMERAL, k.AND, *"-/,;."))
    has_date = any(window.is_year(window.peek(ahead)) for ahead in range(stop))
    return window.peek(stop).kind == k.END and not has_date


def full_year(window: Window, token: Token) -> Token:
    """Return the year that two digits stand for.

    It is the next such year after a dash, else the nearest to the year before it, else the latest.
    """
    latest = window.last_year - (window.last_year - token.value) % 100
    candidates = range(latest, latest - 600, -100)
    seen, uncertain = window.year_seen, False
    if not seen and _would_end_in_the_future(window, latest):
        year = latest - 100
    elif not seen:
        year = latest
        uncertain = latest >= 2000 + _RECENT_YEARS
    elif window.behind().kind in ("-", "/", k.TO, k.UNTIL):
        year = min((year for year in candidates if year >= seen), default=latest)
    else:
        year = min(candidates, key=lambda year: abs(year - seen))
        # In `1922; dal '96` the nearest year is 1896, but years usually rise.
        uncertain = year < min(seen - _LONGEST_STEP_BACK, latest)
    return Token(k.NUMERAL, year, str(year), token.start, token.end, uncertain or token.uncertain)


def _would_end_in_the_future(window: Window, year: int) -> bool:
    """Whether the `'22` of `dal '22 al '43` cannot be this year, for the end that follows it."""
    end = window.peek(2)
    if window.peek(1).kind not in ("-", k.TO, k.UNTIL) or end.kind != k.NUMERAL:
        return False
    return bool(end.value < 100 and year - year % 100 + end.value > window.last_year)


def _spelled_day(window: Window) -> bool:
    """Read the day of `primo maggio` and `quindici ottobre`."""
    return window.peek(1).kind == k.MONTH and window.join(1, k.NUMERAL, window.current.value)


def _ordinal_as_number(window: Window) -> bool:
    """Read the volume of `alla dodicesima (1917)`."""
    if window.peek(1).kind == "(" and window.is_year(window.peek(2)):
        return window.join(1, k.NUMERAL, window.current.value)
    return False


def _caption_without_stop(window: Window) -> bool:
    """Read `a` as "anno" where it cannot be "to": `a 1 (1950)-a 10 (1959)`."""
    if window.current.value != k.OR_CAPTION or window.peek(1).kind != k.NUMERAL:
        return False
    starts_a_unit = window.behind().kind in (k.END, k.SERIES, k.FROM, k.TO, "-", ";")
    return starts_a_unit and window.join(1, *k.YEAR_WORD)


def _german_bis(window: Window) -> bool:
    """Read `bis` as "to" in `1950 bis 1960` and `Jg. 8 bis Jg. 32`, but not in `n. 4 bis 1962`."""
    before, after = window.behind(), window.peek(1)
    is_captioned = before.kind == k.NUMERAL and window.behind(2).kind == k.ISSUE_CAPTION
    is_dashed = before.kind in ("-", "/") and window.is_attached(0)
    follows_number = window.is_number(before) or is_captioned or is_dashed
    leads_to_unit = window.is_number(after) or (
        after.kind == k.VOLUME_CAPTION and not window.is_year(window.peek(2))
    )
    if follows_number and not leads_to_unit:
        if before.kind != k.NUMERAL:
            window.done.pop()  # the dash of `5-bis`
        return False
    return window.join(1, k.UNTIL)


def _arrow(window: Window) -> bool:
    """Read `>` and `->` as a dash."""
    return window.drop(1) if window.behind().kind == "-" else window.join(1, "-")


def _long_dash(window: Window) -> bool:
    """Read `--` as one dash."""
    return (
        window.peek(1).kind == "-"
        and window.is_attached(1)
        and window.join(window.skip(1, ("-",)), "-")
    )


def _dots(window: Window) -> bool:
    """Read `1980...1992` as a run."""
    stop = window.skip(0, (".",))
    is_between_years = window.is_year(window.behind()) and window.is_year(window.peek(stop))
    return stop > 1 and is_between_years and window.join(stop, "-")


def _weekday(window: Window) -> bool:
    """Drop the name of a day before its date: `domenica 2 giugno 1946`."""
    return window.drop(1) if window.peek(1).kind == k.NUMERAL else window.join(1, k.FILLER)


def _underscore(window: Window) -> bool:
    """Read `1963_1977` as a run."""
    return (
        window.is_year(window.behind()) and window.is_year(window.peek(1)) and window.join(1, "-")
    )


def _roughly(window: Window) -> bool:
    """Drop the `ca.` of `1950 ca.`. That of `circa 2000 numeri` is left, to show a count."""
    if window.is_year(window.peek(1)) and window.peek(2).kind in (*k.CAPTIONS, k.THING):
        return False
    return window.drop(1)


RULES: Final[Rules] = {
    k.WORD: (_roman,),
    k.ARTICLE: (_roman,),
    k.VOLUME_CAPTION: (_roman,),
    k.NUMERAL: (_ordinal, _short_year, _opening_short_year),
    k.ORDINAL: (_spelled_day, _ordinal_as_number),
    k.SPELLED_NUMBER: (_spelled_day,),
    k.TO: (_caption_without_stop,),
    k.BIS: (_german_bis,),
    k.ROUGHLY: (_roughly,),
    "°": (_ordinal_sign,),
    ">": (_arrow,),
    "-": (_long_dash,),
    "_": (_underscore,),
    ".": (_dots,),
    k.WEEKDAY: (_weekday,),
}
