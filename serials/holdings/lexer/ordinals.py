"""Lexer rules for ordinals, and for the words that an ordinal may number.

    II semestre   the second half of a year: a MONTH token, for July to December
    2. ser.       the second series, in which the volumes start again from 1: a SERIES token
    5e année      French for the fifth year, or volume: turned round, to read as `année 5`
    Aufl. 11      German for the 11th edition, which is read as volume 11

An ordinal is an ORDINAL token (`2°`, `second`) or a NUMERAL that serves as one (`II`, `2.`). A
*caption* is a word such as `année`, `vol.` or `n.` (issue) that says what a number counts. A
*period* is a part of a year, such as a `semestre` (half) or a `trimestre` (quarter). The value of
its token is its length in months.

The rules run in the pass of `calendar`. Each is tried at the token that its docstring names, which
is then `window.current`, at offset 0. It returns whether it replaced tokens (see `rewriting`).
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token, join_tokens
from serials.holdings.vocabulary import kinds as k

_NUMBERS: Final = (k.NUMERAL, k.ORDINAL)
_HIGHEST_SERIES: Final = 99
"""A higher number beside "series" is something else, such as the year in `serie 1950-1960`."""


def read_first_year(window: Window) -> bool:
    """At an ORDINAL: make a FROM token of `first year:` in `first year: 1966, last year: 1970`."""
    says_first_year = window.current.value == 1 and window.peek(1).kind == k.VOLUME_CAPTION
    if not says_first_year:
        return False
    year_offset = window.peek_past((k.HELD, k.FILLER, k.OF, k.ARTICLE, ":"), 2)
    if not window.is_year(window.peek(year_offset)):
        return False
    next_word_offset = window.peek_past((k.AND, k.ARTICLE, ",", ";", ".", "-"), year_offset + 1)
    if window.peek(next_word_offset).kind != k.LAST:
        return False  # with no "last" to match it, `first year 1966` is volume 1, of 1966
    return window.join(year_offset, k.FROM)  # every token before the year


def read_period(window: Window) -> bool:
    """At an ordinal: make a MONTH token of `II semestre` or `1° e 2° trimestre` (quarters 1 and 2).

    period := ordinal ["."] [("e" | "-" | "/") ordinal] PERIOD
    """
    if window.behind().kind == k.ISSUE_CAPTION:
        return False  # in `n. 2 semestre 1990` the 2 is the number of an issue
    first_period = last_period = window.current.value
    noun_offset = window.peek_past((".",), 1)
    mark, second = window.peek(noun_offset), window.peek(noun_offset + 1)
    # The numbers must rise: in `1950 e 2° semestre` only the 2 numbers a period.
    if mark.kind in (k.AND, "-", "/") and second.kind in _NUMBERS and second.value > first_period:
        last_period = second.value
        noun_offset += 2  # past the mark and the second ordinal
    noun = window.peek(noun_offset)
    if noun.kind != k.PERIOD:
        return False
    token_count, months_each = noun_offset + 1, noun.value
    skips_a_period = mark.kind == k.AND and last_period > first_period + 1
    if skips_a_period and last_period <= _periods_in_a_year(months_each):
        # `2° e 4° trimestre` leaves out the third quarter. Its four tokens become three:
        # April-June, "and", October-December.
        earlier_months = _month_range(first_period, first_period, months_each)
        later_months = _month_range(last_period, last_period, months_each)
        earlier = window.current.read_as(k.MONTH, earlier_months)
        later = join_tokens(k.MONTH, later_months, [second, noun])
        return window.replace(token_count, earlier, mark, later)
    return _join_as_months(window, token_count, first_period, last_period, months_each)


def read_last_period(window: Window) -> bool:
    """At LAST: make a MONTH token of the words in `1965, ultimo trimestre` (last quarter)."""
    noun = window.peek(1)
    if noun.kind != k.PERIOD:
        return False
    if not window.has_seen_year:
        return False  # there is no year for it to be the last quarter of
    last_period = _periods_in_a_year(noun.value)
    return _join_as_months(window, 2, last_period, last_period, months_each=noun.value)


def read_period_first(window: Window) -> bool:
    """At a PERIOD: make a MONTH token of `semestre 2`, which has the noun before its number."""
    noun, number = window.current, window.peek(1)
    if number.kind not in _NUMBERS:
        return False
    return _join_as_months(window, 2, number.value, number.value, months_each=noun.value)


def _join_as_months(
    window: Window, token_count: int, first_period: int, last_period: int, months_each: int
) -> bool:
    """Make one MONTH token of the next few tokens, which name a range of periods."""
    if not 1 <= first_period <= last_period <= _periods_in_a_year(months_each):
        return False  # a year has no such period: the 1950 of `1950 semestre 2`
    return window.join(token_count, k.MONTH, _month_range(first_period, last_period, months_each))


def _periods_in_a_year(months_each: int) -> int:
    return 12 // months_each


def _month_range(first_period: int, last_period: int, months_each: int) -> k.MonthRange:
    """Return the months of a range of periods: quarters 2 to 3 are months 4 to 9."""
    return k.MonthRange((first_period - 1) * months_each + 1, last_period * months_each)


def read_numbered_series(window: Window) -> bool:
    """At an ordinal: make a SERIES token of `II serie` or `2. ser.`.

    series := ordinal ["."] SERIES_WORD
    """
    ordinal, before = window.current, window.behind().kind
    noun_offset = window.peek_past((".",), 1)
    if window.peek(noun_offset).kind != k.SERIES_WORD or ordinal.value > _HIGHEST_SERIES:
        return False
    if before in (*k.CAPTIONS, "/"):
        return False  # the number belongs to what is before it: `vol. 10 ser. 2`, `1950/51 ser. 2`
    has_full_stop = noun_offset > 1
    if before == "-" and ordinal.kind == k.NUMERAL and not has_full_stop:
        return False  # in `1-10 ser. 2` the 10 ends a range of volumes
    return window.join(noun_offset + 1, k.SERIES, f"{ordinal.value}. ser.")


def read_series_number(window: Window) -> bool:
    """At a SERIES_WORD: join it to the number or letter after it, as in `ser. 2` and `serie A`."""
    label = window.peek(1)
    if label.kind in _NUMBERS and label.value <= _HIGHEST_SERIES:
        return window.join(2, k.SERIES, f"{label.value}. ser.")
    # `serie A` does not restart the numbering: it is published alongside `serie B`. So it is only
    # a description, for which the kind is CONDITION.
    is_letter = len(label.spelling) == 1 and label.spelling.isupper()
    if is_letter:
        return window.join(2, k.CONDITION)
    return False


def read_caption_after(window: Window) -> bool:
    """At an ordinal: put the noun after it first, since the grammar expects `vol. 5`.

    5e année     becomes `année 5`
    2. Bd.       (German: 2nd volume) becomes `Bd. 2`
    11. Aufl.    (German: 11th edition) becomes `vol. 11`
    """
    ordinal = window.current
    noun_offset = window.peek_past((".",), 1)
    noun = window.peek(noun_offset)
    if noun.kind not in (*k.CAPTIONS, k.EDITION):
        return False
    if window.behind().kind in k.CAPTIONS:
        return False  # the number has its caption already: `Bd. 2. Heft` (vol. 2. Issue…)
    # `2.` is German for "2nd", but the stop after a year ends a sentence: `1944. Ed. legale`.
    has_ordinal_stop = noun_offset > 1 and not window.is_year(ordinal)
    is_ordinal = ordinal.kind == k.ORDINAL or has_ordinal_stop
    if not is_ordinal or not _is_numbered_by(window, noun, window.peek(noun_offset + 1)):
        return False
    # The caption takes the ordinal's place in the text, and the numeral spans both words.
    caption_meaning = k.VOLUME_WORD if noun.kind == k.EDITION else (noun.kind, noun.value)
    caption = ordinal.read_as(*caption_meaning)
    numeral = Token(k.NUMERAL, ordinal.value, ordinal.spelling, ordinal.start, noun.end)
    return window.replace(noun_offset + 1, caption, numeral)


def _is_numbered_by(window: Window, noun: Token, after_noun: Token) -> bool:
    """Whether the current ordinal is the number of `noun`, a caption or a word for "edition"."""
    if window.is_number(after_noun):
        return False  # the noun has a number of its own: `3. Bd. 5`
    if noun.kind == k.EDITION:
        return True  # `11. Aufl.`
    if noun.value.plural:
        return False  # `prime annate` (the first years) is not volume 1
    if window.current.spelling.isdigit():
        return True  # `5e année`
    # An ordinal in words needs a date or an issue after it. `the first year (1950)` is volume 1,
    # but `the first year incomplete` is the first that the library has, which may be any volume.
    return window.is_year(after_noun) or after_noun.kind in ("(", k.ISSUE_CAPTION, k.OF)


def read_edition(window: Window) -> bool:
    """At an EDITION that no ordinal before it has taken: decide what the word is there for."""
    following = window.peek(1)
    if window.is_number(following):
        return window.join(1, *k.VOLUME_WORD)  # `Aufl. 11` becomes `vol. 11`
    if window.behind().kind == "(" and window.is_year(following):
        return window.join(1, k.EVENT)  # `(ed. 1975)`: the year dates a reprint, and is not held
    return window.join(1, k.CONDITION, k.EDITION)  # `ed. italiana` only describes the copy
