"""Lexer rules for numbers that count things, and name no volume or issue.

In `1960-1975, 16 volumes` the 16 is not volume 16. These rules make one COUNTED token of
`16 volumes`, so that the grammar takes it for a remark on the *run* (the stretch of years or
volumes) before it. A *caption* is a word for volumes, years or issues. The examples are in English,
which is read like any other language.

The rules run in the pass of `phrases`. Each is tried at the token that its docstring names, which
is then `window.current`, at offset 0. It returns whether it replaced tokens (see `rewriting`).
`window.is_number` is true of a numeral that cannot be a year.
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Count, Token
from serials.holdings.vocabulary import kinds as k

_MOST_EXTRAS: Final = 20
"""The highest number that is taken for a count of supplements or indexes: `+ 2 suppl.`."""
_THINGS: Final = (k.THING, k.PART)
"""Nouns that are counted but are no captions: boxes and copies, or pages and covers."""
_AFTER_A_COUNT: Final = (k.END, k.FILLER, k.AT, ")", ",")


def read_percentage(window: Window) -> bool:
    """At a NUMERAL: read `10%` or `2,5%` as "in part", whether of what is held or lacking."""
    if window.peek(1).kind == "%":
        return window.join(2, k.SOME)
    has_decimals = window.peek(1).kind in (",", ".")
    if has_decimals and window.peek(3).kind == "%":
        return window.join(4, k.SOME)
    return False


def read_count(window: Window) -> bool:
    """At a number, in figures or words: make a COUNTED token of `16 volumes` or `three boxes`.

    count := number ["only"] (caption | thing)
    """
    number = window.current
    after_number = _offset_past_number(window)
    noun_offset = window.peek_past((k.ONLY,), after_number)
    noun = window.peek(noun_offset)
    if noun.kind not in (*k.CAPTIONS, *_THINGS):
        return False
    if not _is_counted_noun(window, noun, window.peek(noun_offset + 1)) or _is_part_of_a_run(
        window
    ):
        return False
    counted = k.THING if noun.kind in _THINGS else noun.value.counts
    token = window.spanning_token(noun_offset + 1, k.COUNTED, Count(number.value, counted))
    if window.behind().kind in (k.ISSUE_CAPTION, k.ROUGHLY):
        # The word before is a part of the count: `no. 5 boxes`, `circa 2000 issues`.
        token.start = window.output.pop().start
    says_only = noun_offset > after_number
    if says_only:
        # `3 soli fascicoli` (3 only issues) becomes two tokens: ONLY, and then the count.
        return window.replace(noun_offset + 1, number.read_as(k.ONLY), token)
    return window.replace(noun_offset + 1, token)


def _offset_past_number(window: Window) -> int:
    """Return how many tokens the current number has: 3 in `1,80 metri` (1.80 metres), else 1."""
    has_decimals = window.peek(1).kind in (",", ".") and window.peek(3).kind == k.THING
    # The comma only separates in `1-4, 5 boxes`, which has a space, and in `1950,5 boxes`.
    if has_decimals and window.is_attached(2) and not window.is_year(window.current):
        return 3
    return 1


def _is_part_of_a_run(window: Window) -> bool:
    """Whether the number before a noun belongs to a run, as in `1950-60 volumes bound`."""
    before = window.behind()
    if window.is_year(window.current):
        return not _is_count_like_a_year(window)
    if before.kind in ("-", "/"):
        # It ends a range, unless a space comes before it: `1966-1971 - 1 box`.
        return window.is_attached(0) and window.behind(2).kind == k.NUMERAL
    if before.kind == k.ISSUE_CAPTION:
        return bool(before.value.plural)  # `nos. 5 …` lists issues, but `no. 5 boxes` counts
    return before.kind == k.VOLUME_CAPTION  # in `vol. 5 issues missing` the 5 is the volume


def _is_count_like_a_year(window: Window) -> bool:
    """Whether a number that could be a year is a count all the same."""
    before, after_noun = window.behind().kind, window.peek(2).kind
    if before == k.ROUGHLY:
        return True  # `circa 2000 issues`
    if before == k.END and after_noun in (",", ";", ":", k.FROM):
        return True  # it opens the text, and the years follow: `1950 issues, from 1961`
    # In `1960-1975, 1500 issues` it is lower than the year before it. But whatever comes before,
    # `1950 issues missing` speaks of the issues of 1950.
    return window.current.value < window.previous_year and after_noun in _AFTER_A_COUNT


def _is_counted_noun(window: Window, noun: Token, after_noun: Token) -> bool:
    """Whether the current number says how many there are of `noun`."""
    if noun.kind in _THINGS:
        return True  # `3 boxes`
    if window.is_number(after_noun):
        return False  # in `28 no.9` the caption has its own number, and 28 is a volume
    if noun.value.plural or window.current.kind == k.SPELLED_NUMBER:
        return True  # `16 volumes`, `two vol.`
    if after_noun.kind == k.NUMERAL:
        return False  # a year follows: `16 vol. 1950` may be volume 16, of 1950
    # An abbreviation may stand for a plural, as in `16 vol.`, but `5 a.` (year) is not taken so.
    may_be_plural = noun.spelling.endswith(".") and noun.value.counts != k.ANNO
    return bool(may_be_plural or window.current.value == 1)  # `1 volume`


def read_out_of(window: Window) -> bool:
    """At AT ("in", "on"): read the `su 6` of `4 fascicoli su 6` (4 issues of 6) as "in part"."""
    before, total = window.behind(), window.peek(1)
    if before.kind != k.COUNTED or not window.is_number(total):
        return False
    ends_here = window.peek(2).kind in (k.END, ")", ";", ",")  # not `30 years in 45 volumes`
    is_fraction = total.value > before.value.number  # not `18 vols. in 9`, which are bound as 9
    if ends_here and is_fraction:
        return window.join(2, k.SOME)
    return False


def read_count_after_noun(window: Window) -> bool:
    """At a VOLUME_CAPTION: read the end of `1950-1960, vols. 24` as 24 volumes, as archivists do."""
    noun, number = window.current, window.peek(1)
    if not (noun.value.plural and window.is_number(number)):
        return False
    if not window.has_seen_year:
        return False  # there is no dated run for it to be a remark on
    if window.behind().kind not in (",", "(", "-", ";", k.AT, k.FILLER, k.NUMERAL):
        return False  # `missing vols. 24` names a volume
    after = window.peek(2)
    if after.kind == ",":
        after = window.peek(3)
    if after.kind not in (k.END, k.THING, k.PLACE, k.EVENT, k.AT, ";", ")"):
        return False  # `vols. 1, 3` is a list of volumes
    return window.join(2, k.COUNTED, Count(number.value, noun.value.counts))


def read_counted_extras(window: Window) -> bool:
    """At a number: read that of `+ 2 suppl.` (plus 2 supplements) or `with 3 indexes` as a count."""
    if window.peek(1).kind not in (k.SUPPLEMENTS, k.INDEXES) or window.current.value > _MOST_EXTRAS:
        return False
    is_added = window.behind().kind in (k.WITH, k.AND, "+", "(")  # not `vol. 2 suppl.`
    if is_added:
        return window.join(1, k.COUNTED, Count(window.current.value, k.SUPPLEMENTS))
    return False
