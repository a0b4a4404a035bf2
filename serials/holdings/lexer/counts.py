"""Lexer rules for numbers that count things, and name no volume or issue.

In `1960-1975, 16 volumes` the 16 is not volume 16. These rules make one COUNTED token of
`16 volumes`, so that the grammar takes it for a remark on the *run* (the stretch of years or
volumes) before it. A *caption* is a word for volumes, years or issues. The examples are in English,
which is read like any other language.

The rules run in the pass of `phrases`. Each rule looks around the current token through a `Window`,
and returns whether it replaced tokens (see `rewriting`).
"""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Count, Token
from serials.holdings.vocabulary import kinds as k

_MOST_EXTRAS: Final = 20
"""The highest number that is taken for a count of supplements or indexes: `+ 2 suppl.`."""
_THINGS: Final = (k.THING, k.PART)
_AFTER_A_COUNT: Final = (k.END, k.FILLER, k.AT, ")", ",")


def read_percentage(window: Window) -> bool:
    """Read `10%` or `2,5%` as "in part", whether it is what is held or what is lacking."""
    if window.peek(1).kind == "%":
        return window.join(2, k.SOME)
    has_decimals = window.peek(1).kind in (",", ".")
    if has_decimals and window.peek(3).kind == "%":
        return window.join(4, k.SOME)
    return False


def read_count(window: Window) -> bool:
    """count := number ["only"] (caption | thing)

    As in `16 volumes`, `3 boxes`, and the Italian `3 soli fascicoli` (3 issues only).
    """
    number = window.current
    after_number = _past_decimals(window)
    ahead = window.peek_past((k.ONLY,), after_number)
    noun = window.peek(ahead)
    if noun.kind not in (*k.CAPTIONS, *_THINGS):
        return False
    if not _is_counted_noun(window, noun, window.peek(ahead + 1)) or _is_part_of_a_run(window):
        return False
    counted = k.THING if noun.kind in _THINGS else noun.value.counts
    token = window.spanning_token(ahead + 1, k.COUNTED, Count(number.value, counted))
    if window.behind().kind in (k.ISSUE_CAPTION, k.ROUGHLY):
        # The word before is a part of the count: `no. 5 boxes`, `circa 2000 issues`.
        token.start = window.output.pop().start
    says_only = ahead > after_number
    if says_only:
        return window.replace(ahead + 1, number.read_as(k.ONLY), token)
    return window.replace(ahead + 1, token)


def _past_decimals(window: Window) -> int:
    """Return how many tokens the current number has: 3 in `1,80 metri` (1.80 metres), else 1."""
    has_decimals = window.peek(1).kind in (",", ".") and window.peek(3).kind == k.THING
    if has_decimals and window.is_attached(2) and not window.is_year(window.current):
        return 3
    return 1


def _is_part_of_a_run(window: Window) -> bool:
    """Whether the number before a noun belongs to a run, as in `1950-60 volumes bound`."""
    before = window.behind()
    if window.is_year(window.current):
        return not _is_count_like_a_year(window)
    if before.kind in ("-", "/"):
        return window.is_attached(0) and window.behind(2).kind == k.NUMERAL
    if before.kind == k.ISSUE_CAPTION:
        return bool(before.value.plural)  # `nos. 5 …` lists issues, but `no. 5 boxes` counts
    return before.kind == k.VOLUME_CAPTION


def _is_count_like_a_year(window: Window) -> bool:
    """Whether a number that could be a year is a count all the same.

    1950 issues, from 1961     yes: it opens the text, and the years follow
    1960-1975, 1500 issues     yes: it is lower than the year before it
    circa 2000 issues          yes
    1950 issues missing        no: these are the issues of 1950
    """
    before, after_noun = window.behind().kind, window.peek(2).kind
    opens_text = before == k.END and after_noun in (",", ";", ":", k.FROM)
    goes_back = window.current.value < window.previous_year and after_noun in _AFTER_A_COUNT
    return opens_text or goes_back or before == k.ROUGHLY


def _is_counted_noun(window: Window, noun: Token, following: Token) -> bool:
    """Whether the current number says how many there are of `noun`, which `following` comes after.

    3 boxes   16 volumes   two vol.    yes
    16 vol.   1 volume                 yes, though the noun is singular
    28 no.9                            no: the caption has its own number, and 28 is a volume
    """
    if noun.kind in _THINGS:
        return True
    if window.is_number(following):
        return False
    if noun.value.plural or window.current.kind == k.SPELLED_NUMBER:
        return True
    is_abbreviated = noun.spelling.endswith(".") and noun.value.counts != k.ANNO
    return following.kind != k.NUMERAL and (is_abbreviated or window.current.value == 1)


def read_out_of(window: Window) -> bool:
    """Read the end of `4 fascicoli su 6` (Italian: 4 issues out of 6) as "in part"."""
    before, total = window.behind(), window.peek(1)
    if before.kind != k.COUNTED or not window.is_number(total):
        return False
    ends_here = window.peek(2).kind in (k.END, ")", ";", ",")
    if ends_here and total.value > before.value.number:
        return window.join(2, k.SOME)
    return False


def read_count_after_noun(window: Window) -> bool:
    """Read the `vols. 24` of `1950-1960, vols. 24` as 24 volumes, which is how archivists count.

    In `vols. 1, 3` the numbers are a list of volumes, and are left.
    """
    noun, number = window.current, window.peek(1)
    if not (noun.value.plural and window.previous_year and window.is_number(number)):
        return False
    after = window.peek(2)
    if after.kind == ",":
        after = window.peek(3)
    ends_here = after.kind in (k.END, k.THING, k.PLACE, k.EVENT, k.AT, ";", ")")
    if not ends_here or window.behind().kind not in (",", "(", "-", ";", k.AT, k.FILLER, k.NUMERAL):
        return False
    return window.join(2, k.COUNTED, Count(number.value, noun.value.counts))


def read_counted_extras(window: Window) -> bool:
    """Read the number of `+ 2 suppl.` (plus 2 supplements) or `with 3 indexes` as a count."""
    if window.peek(1).kind not in (k.SUPPLEMENTS, k.INDEXES) or window.current.value > _MOST_EXTRAS:
        return False
    is_added = window.behind().kind in (k.WITH, k.AND, "+", "(")
    if is_added:
        return window.join(1, k.COUNTED, Count(window.current.value, k.SUPPLEMENTS))
    return False
