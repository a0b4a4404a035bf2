"""The lexer's pass for numbers that are not plain digits: `XII`, `2nd`, `1st May`, `'68`.

It also settles the marks and small words whose meaning hangs on a number beside them, such as the
dots of `1980...1992`. Each rule looks around the current token through a `Window`, and returns
whether it replaced tokens (see `rewriting`).

A *caption* is a word that says what a number counts: `vol.`, `n.` (issue), or the Italian `anno`
(year of publication). A *run* is a stretch of years or volumes, which the grammar expects to be
written with a dash: `1980-1992`. A *series* is a numbering that started again from 1.
"""

import re
from typing import Final

from serials.holdings.lexer import short_years
from serials.holdings.lexer.rewriting import Rules, Window
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import kinds as k

_ROMAN = re.compile(r"M{0,2}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_DIGITS: Final = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_BEFORE_ROMAN: Final = frozenset(
    (k.END, k.NUMERAL, k.SERIES, k.GAPS, k.MISSING, k.AND, k.FROM, k.TO, k.ARTICLE, *"(-;,/:.")
)
_AFTER_ROMAN: Final = frozenset((k.END, k.GAPS, k.AND, k.TO, k.ERA, k.INCOMPLETE, *")-;,/:"))
_ORDINAL_VOWELS: Final = frozenset("aeo")
_HIGHEST_ORDINAL: Final = 999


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


def _read_roman(window: Window) -> bool:
    """Read `XII` as 12.

    Leave the Italian article in `I volumi` (the volumes), the caption in `V. 5`, and a lone `D`,
    which may be a shelf.
    """
    token = window.current
    value = roman_value(token.spelling)
    if not value or not _stands_as_numeral(window):
        return False
    if not token.spelling.endswith("."):
        return window.join(1, k.NUMERAL, value)
    numeral = Token(k.NUMERAL, value, token.spelling[:-1], token.start, token.end - 1)
    return window.replace(1, numeral, Token(".", None, ".", numeral.end, token.end))


def _stands_as_numeral(window: Window) -> bool:
    """Whether a word that could be a Roman numeral lies where a number would."""
    token, before, after = window.current, window.behind(), window.peek(1)
    if token.kind == k.VOLUME_CAPTION and (after.kind == k.NUMERAL or roman_value(after.spelling)):
        # A `V` before a number means "volume", unless a caption or "series" comes before it:
        # `s. V 1(1891)` is volume 1 of the fifth series.
        is_fifth_series = before.kind == k.SERIES_WORD and token.spelling == "V"
        return is_fifth_series or before.kind in k.CAPTIONS
    if before.kind in (*k.CAPTIONS, k.SERIES_WORD, k.PERIOD):  # `vol. IV`
        return token.spelling.isupper() or token.kind == k.WORD or after.kind == "("
    return _is_followed_as_a_number(window) or _stands_alone(window)


def _is_followed_as_a_number(window: Window) -> bool:
    """Whether what comes after the word shows it to be a number: `IV series`, `IV (1953)`."""
    after = window.peek(1).kind
    if after == "(":
        return window.peek(2).kind == k.NUMERAL
    return after in (k.SERIES_WORD, k.PERIOD, "°")


def _stands_alone(window: Window) -> bool:
    """Whether capitals with no caption or date lie where a number would: `I-X; XII`."""
    token, after = window.current, window.peek(1)
    if not token.spelling.isupper() or token.spelling.removesuffix(".") in ("C", "D", "L", "M"):
        return False
    if after.kind == k.ISSUE_CAPTION:
        return token.kind != k.ARTICLE  # `XII n. 4`, but not `I numeri` (the issues)
    if window.is_attached(0) and _is_part_of_a_date(window):
        return True
    return window.behind().kind in _BEFORE_ROMAN and after.kind in _AFTER_ROMAN


def _is_part_of_a_date(window: Window) -> bool:
    """Whether a Roman numeral is a part of a date.

    It is the month in `31.XII.1941`, and in `1942-XX` the year of the Fascist era (see
    `fascist_era`).
    """
    mark, before_mark = window.behind().kind, window.behind(2)
    if mark == "-":
        return window.is_year(before_mark)
    return mark == "." and window.is_number(before_mark) and window.is_year(window.peek(1))


def _read_ordinal(window: Window) -> bool:
    """ordinal := number ("°" | "a" | "ème" | "th")

    As in the Italian `2°` and `2a`, the French `2ème`, and `4th`. Where it can only number a volume
    or a day, as in `vol. 2°` or `1st May`, it stays a plain numeral.
    """
    numeral, suffix, after = window.current, window.peek(1), window.peek(2)
    has_sign = suffix.kind in (k.ORDINAL_SUFFIX, "°", "^")
    has_vowel = suffix.spelling in _ORDINAL_VOWELS and window.is_attached(1)
    is_ordinal = has_sign or (has_vowel and after.kind != k.NUMERAL)
    if not is_ordinal or numeral.value > _HIGHEST_ORDINAL:
        return False
    is_plain = window.behind().kind in k.CAPTIONS or after.kind in ("(", "/", k.MONTH)
    kind = k.NUMERAL if is_plain else k.ORDINAL
    ordinal = Token(kind, numeral.value, numeral.spelling, numeral.start, suffix.end)
    return window.replace(2, ordinal)


def _drop_ordinal_sign(window: Window) -> bool:
    """Drop the sign of `n°`, `n°s` and `II°`."""
    if window.behind().kind not in (k.ISSUE_CAPTION, k.NUMERAL):
        return False
    return window.drop(2 if window.peek(1).spelling == "s" else 1)


def _read_spelled_day(window: Window) -> bool:
    """Read the day of `primo maggio` (first of May) or `ten October` as a numeral."""
    if window.peek(1).kind == k.MONTH:
        return window.join(1, k.NUMERAL, window.current.value)
    return False


def _read_ordinal_as_number(window: Window) -> bool:
    """Read the ordinal of `alla dodicesima (1917)`, "to the twelfth", as the number of a volume."""
    if window.peek(1).kind == "(" and window.is_year(window.peek(2)):
        return window.join(1, k.NUMERAL, window.current.value)
    return False


def _read_caption_without_stop(window: Window) -> bool:
    """Read the Italian `a` as `anno` (volume) where it cannot be "to": `a 1 (1950)-a 10 (1959)`."""
    if window.current.value != k.OR_CAPTION or window.peek(1).kind != k.NUMERAL:
        return False
    starts_a_unit = window.behind().kind in (k.END, k.SERIES, k.FROM, k.TO, "-", ";")
    if starts_a_unit:
        return window.join(1, *k.YEAR_WORD)
    return False


def _read_german_bis(window: Window) -> bool:
    """Read `bis` as German for "to" in `1950 bis 1960`.

    In `n. 4 bis 1962` it is the suffix of an extra issue, which came out after issue 4. That token
    is left as it is, but the dash of `5-bis` is dropped.
    """
    if not _is_suffix(window):
        return window.join(1, k.UNTIL)
    if window.behind().kind != k.NUMERAL:
        window.output.pop()  # the dash of `5-bis`
    return False


def _is_suffix(window: Window) -> bool:
    """Whether `bis` is the suffix of the volume or issue before it.

    It is not if another volume or issue follows, as in the German `Jg. 8 bis Jg. 32` (vol. 8 to
    32).
    """
    before, after = window.behind(), window.peek(1)
    leads_to_volume = after.kind == k.VOLUME_CAPTION and not window.is_year(window.peek(2))
    if leads_to_volume or window.is_number(after):
        return False
    if before.kind in ("-", "/"):
        return window.is_attached(0)
    is_issue = before.kind == k.NUMERAL and window.behind(2).kind == k.ISSUE_CAPTION
    return is_issue or window.is_number(before)


def _read_arrow(window: Window) -> bool:
    """Read `>` and `->` as a dash."""
    if window.behind().kind == "-":
        return window.drop(1)
    return window.join(1, "-")


def _read_long_dash(window: Window) -> bool:
    """Read `--` as one dash."""
    if window.peek(1).kind == "-" and window.is_attached(1):
        return window.join(window.peek_past(("-",), 1), "-")
    return False


def _read_dots(window: Window) -> bool:
    """Read `1980...1992` as a run."""
    stop = window.peek_past((".",), 0)
    is_between_years = window.is_year(window.behind()) and window.is_year(window.peek(stop))
    if stop > 1 and is_between_years:
        return window.join(stop, "-")
    return False


def _read_weekday(window: Window) -> bool:
    """Drop the name of a day before its date: `domenica 2 giugno` (Sunday 2 June)."""
    if window.peek(1).kind == k.NUMERAL:
        return window.drop(1)
    return window.join(1, k.FILLER)


def _read_underscore(window: Window) -> bool:
    """Read `1963_1977` as a run."""
    if window.is_year(window.behind()) and window.is_year(window.peek(1)):
        return window.join(1, "-")
    return False


def _drop_roughly(window: Window) -> bool:
    """Drop the `ca.` (about) of `1950 ca.`. In `ca. 2000 issues` it stays, to show that 2000 counts."""
    if window.is_year(window.peek(1)) and window.peek(2).kind in (*k.CAPTIONS, k.THING):
        return False
    return window.drop(1)


RULES: Final[Rules] = {
    k.WORD: (_read_roman,),
    k.ARTICLE: (_read_roman,),
    k.VOLUME_CAPTION: (_read_roman,),
    k.NUMERAL: (_read_ordinal, short_years.read_short_year, short_years.read_opening_short_year),
    k.ORDINAL: (_read_spelled_day, _read_ordinal_as_number),
    k.SPELLED_NUMBER: (_read_spelled_day,),
    k.TO: (_read_caption_without_stop,),
    k.BIS: (_read_german_bis,),
    k.ROUGHLY: (_drop_roughly,),
    "°": (_drop_ordinal_sign,),
    ">": (_read_arrow,),
    "-": (_read_long_dash,),
    "_": (_read_underscore,),
    ".": (_read_dots,),
    k.WEEKDAY: (_read_weekday,),
}
