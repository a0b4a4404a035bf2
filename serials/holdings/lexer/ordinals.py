"""What an ordinal counts: `II semestre`, `2. ser.`, `5e année`, `11. Aufl.`."""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token, joined
from serials.holdings.vocabulary import kinds as k

_NUMBERS: Final = (k.NUMERAL, k.ORDINAL)
_HIGHEST_SERIES: Final = 99


def first_year(window: Window) -> bool:
    """Read `primo anno: 1966` as `dal 1966`, if the last year is given after it."""
    if window.current.value != 1 or window.peek(1).kind != k.VOLUME_CAPTION:
        return False
    year = window.skip(2, (k.HELD, k.FILLER, k.OF, k.ARTICLE, ":"))
    last = window.skip(year + 1, (k.AND, k.ARTICLE, ",", ";", ".", "-"))
    if not window.is_year(window.peek(year)) or window.peek(last).kind != k.LAST:
        return False
    return window.join(year, k.FROM)


def _months(first: int, last: int, length: int) -> tuple[int, int]:
    """Return the first and last month of some periods, each of `length` months."""
    return (first - 1) * length + 1, last * length


def _part_of_year(window: Window, count: int, first: int, last: int, length: int) -> bool:
    is_in_a_year = 1 <= first <= last <= 12 // length
    return is_in_a_year and window.join(count, k.MONTH, _months(first, last, length))


def period(window: Window) -> bool:
    """period := ordinal [("e" | "-") ordinal] "semestre" """
    first = last = window.current.value
    ahead = window.skip(1, (".",))
    mark, following = window.peek(ahead), window.peek(ahead + 1)
    if mark.kind in (k.AND, "-", "/") and following.kind in _NUMBERS and following.value > first:
        last, ahead = following.value, ahead + 2
    noun = window.peek(ahead)
    if noun.kind != k.PERIOD or window.behind().kind == k.ISSUE_CAPTION:
        return False
    if mark.kind == k.AND and first + 1 < last <= 12 // noun.value:
        # `2° e 4° trimestre` has a break in it.
        earlier = window.current.read_as(k.MONTH, _months(first, first, noun.value))
        later = joined(k.MONTH, _months(last, last, noun.value), [following, noun])
        return window.replace(ahead + 1, earlier, mark, later)
    return _part_of_year(window, ahead + 1, first, last, noun.value)


def last_period(window: Window) -> bool:
    """period := "ultimo" "trimestre", after its year"""
    noun = window.peek(1)
    if noun.kind != k.PERIOD or not window.year_seen:
        return False
    last = 12 // noun.value
    return _part_of_year(window, 2, last, last, noun.value)


def period_first(window: Window) -> bool:
    """period := "semestre" number"""
    number = window.peek(1)
    if number.kind not in _NUMBERS:
        return False
    return _part_of_year(window, 2, number.value, number.value, window.current.value)


def numbered_series(window: Window) -> bool:
    """series := ordinal ["."] "serie" """
    ordinal, before = window.current, window.behind().kind
    ahead = window.skip(1, (".",))
    if window.peek(ahead).kind != k.SERIES_WORD or ordinal.value > _HIGHEST_SERIES:
        return False
    ends_a_run = ordinal.kind == k.NUMERAL and before == "-" and ahead == 1  # `1-10 ser. 2`
    if ends_a_run or before in (*k.CAPTIONS, "/"):
        return False
    return window.join(ahead + 1, k.SERIES, f"{ordinal.value}. ser.")


def caption_after(window: Window) -> bool:
    """Turn `5e année`, `2. Bd.` and `11. Aufl.` round, so that the caption comes first."""
    ordinal = window.current
    ahead = window.skip(1, (".",))
    noun = window.peek(ahead)
    if noun.kind not in (*k.CAPTIONS, k.EDITION) or window.behind().kind in k.CAPTIONS:
        return False
    is_ordinal = ordinal.kind == k.ORDINAL or (ahead > 1 and not window.is_year(ordinal))
    if not is_ordinal or not _is_numbered_by(window, noun, window.peek(ahead + 1)):
        return False
    meaning = k.VOLUME_WORD if noun.kind == k.EDITION else (noun.kind, noun.value)
    numeral = Token(k.NUMERAL, ordinal.value, ordinal.spelling, ordinal.start, noun.end)
    return window.replace(ahead + 1, ordinal.read_as(*meaning), numeral)


def _is_numbered_by(window: Window, noun: Token, after: Token) -> bool:
    """Tell `il primo anno (1950)` from `il primo anno incompleto`, which may be any volume."""
    if window.is_number(after):
        return False
    if noun.kind == k.EDITION:
        return True
    is_dated = window.is_year(after) or after.kind in ("(", k.ISSUE_CAPTION, k.OF)
    return not noun.value.plural and (is_dated or window.current.spelling.isdigit())


def series_number(window: Window) -> bool:
    """series := "ser." (number | capital letter)"""
    label = window.peek(1)
    if label.kind in _NUMBERS and label.value <= _HIGHEST_SERIES:
        return window.join(2, k.SERIES, f"{label.value}. ser.")
    # A lettered series is a part of the title, which runs beside the others.
    is_letter = len(label.spelling) == 1 and label.spelling.isupper()
    return is_letter and window.join(2, k.CONDITION)


def edition(window: Window) -> bool:
    """Read `Aufl. 11` as a volume. In `ed. italiana` the word only describes the copy."""
    if window.is_number(window.peek(1)):
        return window.join(1, *k.VOLUME_WORD)
    if window.behind().kind == "(" and window.is_year(window.peek(1)):
        return window.join(1, k.EVENT)  # `(ed. 1975)` dates a reprint
    return window.join(1, k.CONDITION, k.EDITION)
