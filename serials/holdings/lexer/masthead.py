"""The lexer's pass for dashes that only separate the facts of one issue of a periodical.

A front page (the masthead) reads `Vol. XII - no. 4 - April 1965`, and people copy it as it stands.
Elsewhere a dash means "from … to …". These do not, so they become commas: volume 12, issue 4, April
1965. A *caption* is a word such as `vol.` or `no.` that says what a number counts.

The one rule, `_read_dash`, is tried at each dash, and returns whether it replaced it (see
`rewriting`). `window.peek(n)` is the nth token after the dash, and `window.behind(n)` the nth
before it. `window.is_number` is true of a numeral that cannot be a year.
"""

from typing import Final

from serials.holdings.lexer.rewriting import LONGEST_REACH, Rules, Window
from serials.holdings.vocabulary import kinds as k

_IN_A_NUMBERING: Final = frozenset((k.NUMERAL, *k.CAPTIONS, ","))
_HIGHEST_NUMBER: Final = 999
"""Above this, the dash is left: `no. 1200 - 1965` may well mean issues 1200 to 1965."""


def _read_dash(window: Window) -> bool:
    """Read a dash with spaces around it as a comma, if both sides describe the same volume or issue."""
    if window.is_attached(0) or window.is_attached(1):
        return False  # it touches a neighbour, as the dash of a range does: `vol. 12-1965`
    goes_on = _leads_to_date(window) or _leads_to_issue(window)
    if (goes_on and _follows_undated_number(window)) or _lists_issues_of_year(window):
        return window.join(1, ",")
    return False


def _follows_undated_number(window: Window) -> bool:
    """Whether `vol. 12` or `n. 1-6` comes before, and is not the end of `1950, vol. 12`."""
    number = window.behind()
    if number.kind != k.NUMERAL or number.value > _HIGHEST_NUMBER:
        return False
    is_range = window.behind(2).kind == "-" and window.is_number(window.behind(3))
    caption_distance = 4 if is_range else 2  # it lies before `1-6`, or before `12`
    if window.behind(caption_distance).kind not in k.CAPTIONS:
        return False
    # Look back over any more numbers, such as the `vol. 12,` of `vol. 12, n. 4`, for a date.
    for back in range(caption_distance + 1, LONGEST_REACH):
        token = window.behind(back)
        if window.is_year(token) or token.kind in (")", k.MONTH):
            return False  # `1950 n. 3 - 1955` has its date, so the dash means "to"
        if token.kind not in _IN_A_NUMBERING:
            break
    return True


def _leads_to_date(window: Window) -> bool:
    """Whether a date follows the dash: `1965`, `15 April 1965`."""
    starts_with_day = window.is_number(window.peek(1)) and window.peek(2).kind == k.MONTH
    year_offset = 2 if starts_with_day else 1
    if window.peek(year_offset).kind == k.MONTH:
        year_offset = window.peek_past((k.MONTH, "-", "/"), year_offset)
    # In `1705(1933)` the 1705 is no year, but an issue number with its own date.
    is_dated = window.peek(year_offset + 1).kind == "(" and window.is_year(
        window.peek(year_offset + 2)
    )
    return window.is_year(window.peek(year_offset)) and not is_dated


def _leads_to_issue(window: Window) -> bool:
    """Whether it is the dash of `vol. 12 - n. 4`."""
    return window.behind(2).kind == k.VOLUME_CAPTION and window.peek(1).kind == k.ISSUE_CAPTION


def _lists_issues_of_year(window: Window) -> bool:
    """Whether the dash lies between a year and a list of its issues: `1965 - nos. 1, 2, 5`."""
    caption = window.peek(1)
    if caption.kind != k.ISSUE_CAPTION or not caption.value.plural:
        return False  # `1965 - no. 5` may run from 1965 to issue 5
    # The year must not be the end of a range, as in `1960-1965 - nos. 1, 2`.
    year_stands_first = window.behind(2).kind in (k.END, ";") and window.is_year(window.behind())
    if not (year_stands_first and window.is_number(window.peek(2))):
        return False
    # Nothing may follow the list: in `1965 - nos. 1, 2 (1970)` the issues are of another year.
    after_list = window.peek(window.peek_past((k.NUMERAL, k.AND, ",", "-"), 2))
    return after_list.kind in (k.END, ";", ".")


RULES: Final[Rules] = {"-": (_read_dash,)}
