"""The lexer's pass for numbers that are not plain digits: `XII`, `2nd`, `1st May`, `'68`.

It also settles the marks and small words whose meaning hangs on a number beside them, such as the
dots of `1980...1992`. Each rule is tried at the token that its docstring names, which is then
`window.current`, and returns whether it replaced tokens (see `rewriting`). `window.is_number` is
true of a numeral that cannot be a year, and `window.is_attached(n)` of a token with no space before
it.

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
"""Thousands, hundreds, tens and units, up to 2999: `MCMXXV` is M, CM, XX, V."""
_ROMAN_DIGITS: Final = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_BEFORE_ROMAN: Final = frozenset(
    (k.END, k.NUMERAL, k.SERIES, k.GAPS, k.MISSING, k.AND, k.FROM, k.TO, k.ARTICLE, *"(-;,/:.")
)
_AFTER_ROMAN: Final = frozenset((k.END, k.GAPS, k.AND, k.TO, k.ERA, k.INCOMPLETE, *")-;,/:"))
_ORDINAL_VOWELS: Final = frozenset("aeo")
"""The endings of the Italian `2a` and `2o`, and of the French `2e`."""
_HIGHEST_ORDINAL: Final = 999
"""A higher number may be a year, and is not taken for an ordinal."""


def roman_value(spelling: str) -> int:
    """Return the value of a Roman numeral, or 0 for any other word."""
    letters = spelling.rstrip(" .").upper()
    if not _ROMAN.fullmatch(letters):
        return 0
    digits = [_ROMAN_DIGITS[letter] for letter in letters]
    total = 0
    for digit, following in zip(digits, [*digits[1:], 0], strict=False):
        total += -digit if digit < following else digit  # the I of `IX` is subtracted
    return total


def _read_roman(window: Window) -> bool:
    """At a word that may be a Roman numeral: read `XII` as 12.

    That is an unknown WORD, an ARTICLE (`I` is Italian for "the") or a VOLUME_CAPTION (`V`).
    """
    token = window.current
    value = roman_value(token.spelling)
    if not value or not _stands_as_numeral(window):
        return False
    if not token.spelling.endswith("."):
        return window.join(1, k.NUMERAL, value)
    # `XII.` was scanned as one word, like an abbreviation. It becomes two tokens: 12 and `.`.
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
    if before.kind in (*k.CAPTIONS, k.SERIES_WORD, k.PERIOD):
        # `vol. IV`, `vol. iv`. A small `i` is also "the", and so needs a date: `vol. i (1950)`.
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
    if not token.spelling.isupper():
        return False
    if token.spelling.removesuffix(".") in ("C", "D", "L", "M"):
        return False  # likelier a shelf or an initial than 100, 500, 50 or 1000
    if after.kind == k.ISSUE_CAPTION:
        return token.kind != k.ARTICLE  # `XII n. 4`, but not `I numeri` (the issues)
    if window.is_attached(0) and _is_part_of_a_date(window):
        return True
    return window.behind().kind in _BEFORE_ROMAN and after.kind in _AFTER_ROMAN


def _is_part_of_a_date(window: Window) -> bool:
    """Whether a Roman numeral is a part of a date."""
    mark, before_mark = window.behind().kind, window.behind(2)
    if mark == "-":
        return window.is_year(before_mark)  # `1942-XX`, a year of the Fascist era
    # The month of `31.XII.1941`. Its second stop was scanned as a part of `XII.`.
    return mark == "." and window.is_number(before_mark) and window.is_year(window.peek(1))


def _read_ordinal(window: Window) -> bool:
    """At a NUMERAL: join it to the suffix that makes it an ordinal: `2°`, `2a`, `2ème`, `4th`."""
    numeral, suffix, after = window.current, window.peek(1), window.peek(2)
    has_sign = suffix.kind in (k.ORDINAL_SUFFIX, "°", "^")
    has_vowel = suffix.spelling in _ORDINAL_VOWELS and window.is_attached(1)
    # Before a number the vowel is a word: `1a 5` is Italian for "1 to 5", with a space left out.
    is_ordinal = has_sign or (has_vowel and after.kind != k.NUMERAL)
    if not is_ordinal or numeral.value > _HIGHEST_ORDINAL:
        return False
    # Where it can only number a volume or a day, it stays a NUMERAL: `vol. 2°`, `1st May`.
    is_plain = window.behind().kind in k.CAPTIONS or after.kind in ("(", "/", k.MONTH)
    kind = k.NUMERAL if is_plain else k.ORDINAL
    ordinal = Token(kind, numeral.value, numeral.spelling, numeral.start, suffix.end)
    return window.replace(2, ordinal)


def _drop_ordinal_sign(window: Window) -> bool:
    """At `°`: drop the sign of `n°`, `n°s` and `II°`."""
    if window.behind().kind not in (k.ISSUE_CAPTION, k.NUMERAL):
        return False
    return window.drop(2 if window.peek(1).spelling == "s" else 1)


def _read_spelled_day(window: Window) -> bool:
    """At a number in words: make a NUMERAL of the day in `primo maggio` (first of May)."""
    if window.peek(1).kind == k.MONTH:
        return window.join(1, k.NUMERAL, window.current.value)
    return False


def _read_ordinal_as_number(window: Window) -> bool:
    """At an ORDINAL: read that of `alla dodicesima (1917)`, "to the twelfth", as volume 12."""
    if window.peek(1).kind == "(" and window.is_year(window.peek(2)):
        return window.join(1, k.NUMERAL, window.current.value)
    return False


def _read_caption_without_stop(window: Window) -> bool:
    """At TO: read the Italian `a` (to) as short for `anno` (volume) in `a 1 (1950)-a 10 (1959)`."""
    may_be_caption = window.current.value == k.OR_CAPTION  # of the words for "to", only `a`
    if not may_be_caption or window.peek(1).kind != k.NUMERAL:
        return False
    # "To" needs a start before it, as in `1950 a 1960`. After these tokens there is none.
    if window.behind().kind in (k.END, k.SERIES, k.FROM, k.TO, "-", ";"):
        return window.join(1, *k.YEAR_WORD)
    return False


def _read_german_bis(window: Window) -> bool:
    """At BIS: read `bis` as German for "to" in `1950 bis 1960`.

    In `n. 4 bis 1962` it is the suffix of an extra issue, which came out after issue 4.
    """
    if not _is_suffix(window):
        return window.join(1, k.UNTIL)
    if window.behind().kind != k.NUMERAL:
        window.output.pop()  # drop the mark before it, so that `5-bis` reads as `5 bis`
    return False  # the BIS token itself stays


def _is_suffix(window: Window) -> bool:
    """Whether `bis` is the suffix of the volume or issue before it."""
    before, after = window.behind(), window.peek(1)
    leads_to_volume = after.kind == k.VOLUME_CAPTION and not window.is_year(window.peek(2))
    if leads_to_volume or window.is_number(after):
        return False  # another volume follows: `8 bis 32`, `Jg. 8 bis Jg. 32` (vol. 8 to vol. 32)
    if before.kind in ("-", "/"):
        return window.is_attached(0)  # `5-bis`, but not `1950 - bis 1960`
    # `4 bis`. What could be a year has a suffix only if it is called an issue: `n. 1962 bis`.
    is_issue = before.kind == k.NUMERAL and window.behind(2).kind == k.ISSUE_CAPTION
    return is_issue or window.is_number(before)


def _read_arrow(window: Window) -> bool:
    """At `>`: read it, or `->`, as one dash."""
    if window.behind().kind == "-":
        return window.drop(1)
    return window.join(1, "-")


def _read_long_dash(window: Window) -> bool:
    """At a dash: read `--`, or a longer row, as one dash."""
    if window.peek(1).kind == "-" and window.is_attached(1):
        return window.join(window.peek_past(("-",), 1), "-")
    return False


def _read_dots(window: Window) -> bool:
    """At a full stop: read the dots of `1980...1992` as a dash. One dot is left: `1980.1992`."""
    dot_count = window.peek_past((".",), 0)
    is_between_years = window.is_year(window.behind()) and window.is_year(window.peek(dot_count))
    if dot_count > 1 and is_between_years:
        return window.join(dot_count, "-")
    return False


def _read_weekday(window: Window) -> bool:
    """At a WEEKDAY: drop it before its date, as in `domenica 2 giugno` (Sunday 2 June)."""
    if window.peek(1).kind == k.NUMERAL:
        return window.drop(1)
    return window.join(1, k.FILLER)  # "the Friday supplement": the word says nothing


def _read_underscore(window: Window) -> bool:
    """At `_`: read that of `1963_1977` as a dash."""
    if window.is_year(window.behind()) and window.is_year(window.peek(1)):
        return window.join(1, "-")
    return False


def _drop_roughly(window: Window) -> bool:
    """At ROUGHLY: drop the `ca.` (about) of `1950 ca.`."""
    if window.is_year(window.peek(1)) and window.peek(2).kind in (*k.CAPTIONS, k.THING):
        return False  # in `ca. 2000 issues` it stays, to show `counts` that 2000 is no year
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
