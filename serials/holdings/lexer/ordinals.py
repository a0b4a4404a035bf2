"""Lexer rules that join an ordinal to what it counts.

    II semestre   the second half of a year: a MONTH token, for July to December
    2. ser.       the second series, in which the volumes start again from 1: a SERIES token
    5e année      French for the fifth year, or volume: turned round, to read as `année 5`

A *caption* is a word such as `année`, `vol.` or `n.` that says what a number counts. A *period* is
a part of a year, such as a `semestre` (half) or a `trimestre` (quarter). The value of its token is
its length in months.

The rules run in the pass of `calendar`. Each rule looks around the current token through a
`Window`, and returns whether it replaced tokens (see `rewriting`).
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token, join_tokens
from serials.holdings.vocabulary import kinds as k

_NUMBERS: Final = (k.NUMERAL, k.ORDINAL)
_HIGHEST_SERIES: Final = 99


def read_first_year(window: Window) -> bool:
    """Read the start of `first year: 1966, last year: 1970` as "from 1966"."""
    if window.current.value != 1 or window.peek(1).kind != k.VOLUME_CAPTION:
        return False
    year = window.peek_past((k.HELD, k.FILLER, k.OF, k.ARTICLE, ":"), 2)
    last = window.peek_past((k.AND, k.ARTICLE, ",", ";", ".", "-"), year + 1)
    if not window.is_year(window.peek(year)) or window.peek(last).kind != k.LAST:
        return False
    return window.join(year, k.FROM)


def _month_range(first: int, last: int, length: int) -> k.MonthRange:
    """Return the months of the periods `first` to `last`, each of which has `length` months."""
    return k.MonthRange((first - 1) * length + 1, last * length)


def _join_as_months(window: Window, count: int, first: int, last: int, length: int) -> bool:
    """Make one MONTH token of the next `count`, if a year has the periods that they name."""
    is_in_a_year = 1 <= first <= last <= 12 // length
    if is_in_a_year:
        return window.join(count, k.MONTH, _month_range(first, last, length))
    return False


def read_period(window: Window) -> bool:
    """period := ordinal [("e" | "-") ordinal] "semestre"

    As in `II semestre` and `1° e 2° trimestre` (1st and 2nd quarter).
    """
    first = last = window.current.value
    ahead = window.peek_past((".",), 1)
    mark, following = window.peek(ahead), window.peek(ahead + 1)
    if mark.kind in (k.AND, "-", "/") and following.kind in _NUMBERS and following.value > first:
        last = following.value
        ahead += 2
    noun = window.peek(ahead)
    if noun.kind != k.PERIOD or window.behind().kind == k.ISSUE_CAPTION:
        return False
    skips_a_period = mark.kind == k.AND and last > first + 1
    if skips_a_period and last <= 12 // noun.value:
        # `2° e 4° trimestre` leaves out the third quarter, so it needs two MONTH tokens.
        earlier = window.current.read_as(k.MONTH, _month_range(first, first, noun.value))
        later = join_tokens(k.MONTH, _month_range(last, last, noun.value), [following, noun])
        return window.replace(ahead + 1, earlier, mark, later)
    return _join_as_months(window, ahead + 1, first, last, noun.value)


def read_last_period(window: Window) -> bool:
    """Read the `ultimo trimestre` (last quarter) of `1965, ultimo trimestre` as its months."""
    noun = window.peek(1)
    if noun.kind != k.PERIOD or not window.previous_year:
        return False
    last = 12 // noun.value
    return _join_as_months(window, 2, last, last, noun.value)


def read_period_first(window: Window) -> bool:
    """Read `semestre 2`, which has the noun first, as its months."""
    number = window.peek(1)
    if number.kind not in _NUMBERS:
        return False
    return _join_as_months(window, 2, number.value, number.value, window.current.value)


def read_numbered_series(window: Window) -> bool:
    """series := ordinal ["."] "serie"

    As in `II serie` and `2. ser.`.
    """
    ordinal, before = window.current, window.behind().kind
    ahead = window.peek_past((".",), 1)
    if window.peek(ahead).kind != k.SERIES_WORD or ordinal.value > _HIGHEST_SERIES:
        return False
    # In `1-10 ser. 2` the 10 is the last of a range of volumes, and not the tenth series.
    ends_a_range = ordinal.kind == k.NUMERAL and before == "-" and ahead == 1
    if ends_a_range or before in (*k.CAPTIONS, "/"):
        return False
    return window.join(ahead + 1, k.SERIES, f"{ordinal.value}. ser.")


def read_caption_after(window: Window) -> bool:
    """Turn an ordinal and its noun round, so that the caption comes first.

    As in `5e année`, and the German `2. Bd.` (2nd volume) and `11. Aufl.` (11th edition, which is
    read as a volume).
    """
    ordinal = window.current
    ahead = window.peek_past((".",), 1)
    noun = window.peek(ahead)
    if noun.kind not in (*k.CAPTIONS, k.EDITION) or window.behind().kind in k.CAPTIONS:
        return False
    has_full_stop = ahead > 1  # `2.` is German for "2nd"
    is_ordinal = ordinal.kind == k.ORDINAL or (has_full_stop and not window.is_year(ordinal))
    if not is_ordinal or not _is_numbered_by(window, noun, window.peek(ahead + 1)):
        return False
    meaning = k.VOLUME_WORD if noun.kind == k.EDITION else (noun.kind, noun.value)
    numeral = Token(k.NUMERAL, ordinal.value, ordinal.spelling, ordinal.start, noun.end)
    return window.replace(ahead + 1, ordinal.read_as(*meaning), numeral)


def _is_numbered_by(window: Window, noun: Token, after: Token) -> bool:
    """Whether the current ordinal is the number of `noun`, which the token `after` follows.

    `the first year (1950)` is volume 1. `the first year incomplete` speaks of the first that the
    library has, which may be any volume.
    """
    if window.is_number(after):
        return False
    if noun.kind == k.EDITION:
        return True
    is_dated = window.is_year(after) or after.kind in ("(", k.ISSUE_CAPTION, k.OF)
    return not noun.value.plural and (is_dated or window.current.spelling.isdigit())


def read_series_number(window: Window) -> bool:
    """series := "ser." (number | capital letter)

    As in `ser. 2` and `serie A`.
    """
    label = window.peek(1)
    if label.kind in _NUMBERS and label.value <= _HIGHEST_SERIES:
        return window.join(2, k.SERIES, f"{label.value}. ser.")
    # `serie A` does not restart the numbering: it is published alongside `serie B`. So it is only
    # a description, for which the kind is CONDITION.
    is_letter = len(label.spelling) == 1 and label.spelling.isupper()
    if is_letter:
        return window.join(2, k.CONDITION)
    return False


def read_edition(window: Window) -> bool:
    """Read `Aufl. 11` (11th edition) as a volume, and `ed. italiana` (Italian edition) as a note."""
    if window.is_number(window.peek(1)):
        return window.join(1, *k.VOLUME_WORD)
    if window.behind().kind == "(" and window.is_year(window.peek(1)):
        return window.join(1, k.EVENT)  # `(ed. 1975)` dates a reprint
    return window.join(1, k.CONDITION, k.EDITION)
