"""The lexer's pass for dashes that only part the facts of one issue.

A front page (the masthead) reads `Anno XII - n. 4 - aprile 1965`, and people copy it as it stands.
Those dashes make no run, so they become commas: volume 12, issue 4, April 1965.
"""

from typing import Final

from serials.holdings.lexer.rewriting import LONGEST_REACH, Rules, Window
from serials.holdings.vocabulary import kinds as k

_IN_A_NUMBERING: Final = frozenset((k.NUMERAL, *k.CAPTIONS, ","))
_HIGHEST_NUMBER: Final = 999
"""From a higher one, such as that of `n. 1200 - 1965`, a run of issues may well start."""


def _read_dash(window: Window) -> bool:
    """Read a dash with spaces around it as a comma, if one unit goes on after it."""
    if window.is_attached(0) or window.is_attached(1):
        return False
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
    caption = 4 if is_range else 2
    if window.behind(caption).kind not in k.CAPTIONS:
        return False
    for back in range(caption + 1, LONGEST_REACH):
        token = window.behind(back)
        if window.is_year(token) or token.kind in (")", k.MONTH):
            return False
        if token.kind not in _IN_A_NUMBERING:
            break
    return True


def _leads_to_date(window: Window) -> bool:
    """Whether a date follows the dash: `1965`, `aprile 1965`, but not the number `1705(1933)`."""
    ahead = 2 if window.peek(2).kind == k.MONTH and window.is_number(window.peek(1)) else 1
    if window.peek(ahead).kind == k.MONTH:
        ahead = window.peek_past((k.MONTH, "-", "/"), ahead)
    is_dated = window.peek(ahead + 1).kind == "(" and window.is_year(window.peek(ahead + 2))
    return window.is_year(window.peek(ahead)) and not is_dated


def _leads_to_issue(window: Window) -> bool:
    """Whether it is the dash of `vol. 12 - n. 4`."""
    return window.behind(2).kind == k.VOLUME_CAPTION and window.peek(1).kind == k.ISSUE_CAPTION


def _lists_issues_of_year(window: Window) -> bool:
    """Whether it is the dash of `1965 - nn. 1, 2, 5`."""
    caption = window.peek(1)
    if caption.kind != k.ISSUE_CAPTION or not caption.value.plural:
        return False
    starts_a_run = window.behind(2).kind in (k.END, ";")
    if not (starts_a_run and window.is_year(window.behind()) and window.is_number(window.peek(2))):
        return False
    stop = window.peek_past((k.NUMERAL, k.AND, ",", "-"), 2)
    return window.peek(stop).kind in (k.END, ";", ".")


RULES: Final[Rules] = {"-": (_read_dash,)}
