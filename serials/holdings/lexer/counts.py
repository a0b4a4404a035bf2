"""Numbers that count things, and name no volume or issue: `16 volumi`, `voll. 24`, `10%`."""

from typing import Final

from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Count, Token
from serials.holdings.vocabulary import kinds as k

_MOST_EXTRAS: Final = 20
_THINGS: Final = (k.THING, k.PART)
_AFTER_A_COUNT: Final = (k.END, k.FILLER, k.AT, ")", ",")


def percentage(window: Window) -> bool:
    """Read `10%` as "in part", whether it is what is held or what is lacking."""
    ahead = 3 if window.peek(1).kind in (",", ".") and window.peek(3).kind == "%" else 1
    return window.peek(ahead).kind == "%" and window.join(ahead + 1, k.SOME)


def count(window: Window) -> bool:
    """count := number ["soli"] (caption | thing)"""
    number, before = window.current, window.behind()
    after_number = _past_decimals(window)
    ahead = window.skip(after_number, (k.ONLY,))
    noun = window.peek(ahead)
    if noun.kind not in (*k.CAPTIONS, *_THINGS) or not _counts(
        window, noun, window.peek(ahead + 1)
    ):
        return False
    if _is_part_of_a_run(window):
        return False
    counted = k.THING if noun.kind in _THINGS else noun.value.counts
    token = window.joined(ahead + 1, k.COUNTED, Count(number.value, counted))
    if before.kind in (k.ISSUE_CAPTION, k.ROUGHLY):
        token.start = window.done.pop().start  # `n. 5 faldoni`, `circa 2000 numeri`
    if ahead > after_number:
        return window.replace(ahead + 1, number.read_as(k.ONLY), token)
    return window.replace(ahead + 1, token)


def _past_decimals(window: Window) -> int:
    """Return how far ahead the number of `1,80 metri` ends."""
    has_decimals = window.peek(1).kind in (",", ".") and window.peek(3).kind == k.THING
    if has_decimals and window.is_attached(2) and not window.is_year(window.current):
        return 3
    return 1


def _is_part_of_a_run(window: Window) -> bool:
    before = window.behind()
    if window.is_year(window.current):
        # `1950 numeri, dal 1961` counts them, and `1950 numeri sparsi` does not.
        after = window.peek(2).kind
        opens_text = before.kind == k.END and after in (",", ";", ":", k.FROM)
        goes_back = window.current.value < window.year_seen and after in _AFTER_A_COUNT
        return not (opens_text or goes_back or before.kind == k.ROUGHLY)
    if before.kind in ("-", "/"):  # `1950-60 volumi rilegati`
        return window.is_attached(0) and window.behind(2).kind == k.NUMERAL
    return before.kind == k.VOLUME_CAPTION or (
        before.kind == k.ISSUE_CAPTION and before.value.plural
    )


def _counts(window: Window, noun: Token, following: Token) -> bool:
    """Tell `16 volumi` from the `28 no.9` of a unit, where the caption has its own number."""
    if noun.kind in _THINGS:
        return True
    if window.is_number(following):
        return False
    if noun.value.plural or window.current.kind == k.SPELLED_NUMBER:
        return True
    is_abbreviated = noun.spelling.endswith(".") and noun.value.counts != k.ANNO
    return following.kind != k.NUMERAL and (is_abbreviated or window.current.value == 1)


def out_of(window: Window) -> bool:
    """Read the end of `4 fascicoli su 6` as "in part"."""
    before, total = window.behind(), window.peek(1)
    if (
        before.kind != k.COUNTED
        or not window.is_number(total)
        or window.peek(2).kind not in (k.END, ")", ";", ",")
    ):
        return False
    return total.value > before.value.number and window.join(2, k.SOME)


def count_after_noun(window: Window) -> bool:
    """Read an archivist's `voll. 24` after the years, but not the `voll. 1, 3` of a list."""
    noun, number = window.current, window.peek(1)
    if not (noun.value.plural and window.year_seen and window.is_number(number)):
        return False
    after = window.peek(3 if window.peek(2).kind == "," else 2)
    ends_here = after.kind in (k.END, k.THING, k.PLACE, k.EVENT, k.AT, ";", ")")
    if not ends_here or window.behind().kind not in (",", "(", "-", ";", k.AT, k.FILLER, k.NUMERAL):
        return False
    return window.join(2, k.COUNTED, Count(number.value, noun.value.counts))


def counted_extras(window: Window) -> bool:
    """Read the number of `+ 2 suppl.` as a count."""
    if window.peek(1).kind not in (k.SUPPLEMENTS, k.INDEXES) or window.current.value > _MOST_EXTRAS:
        return False
    is_added = window.behind().kind in (k.WITH, k.AND, "+", "(")
    return is_added and window.join(1, k.COUNTED, Count(window.current.value, k.SUPPLEMENTS))
