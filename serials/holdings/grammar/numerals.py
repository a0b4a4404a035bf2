"""Read a volume or issue number, and lists of issues: `57/58`, `n. 2, 4-6`."""

from typing import Final

from serials.holdings.grammar.cursor import Cursor
from serials.holdings.grammar.dates import bare_date_year, enclosed_date_end
from serials.holdings.grammar.lexer import MAX_DIGITS, TOO_LARGE
from serials.holdings.model import Span
from serials.holdings.vocabulary import kinds as k

IssueRange = tuple[Span, Span]

LOOKS_LIKE_A_YEAR: Final = 1000
_GOES_ON: Final = frozenset(("-", k.TO, ",", k.AND))


def read_span(cursor: Cursor) -> Span:
    """Read a number, or several joined by slashes. In `n. 5/1990` the year is left unread."""
    kinds, values, index = cursor.kinds, cursor.values, cursor.at
    first = last = values[index]
    while kinds[index + 1] == "/" and kinds[index + 2] == k.NUMERAL:
        if last < LOOKS_LIKE_A_YEAR and cursor.is_year(index + 2):
            break
        index += 2
        if values[index] < last:
            cursor.report("error", "reversed-range", cursor.at, index + 1)
        last = max(last, values[index])
    if last >= TOO_LARGE:
        cursor.report("error", "implausible-number", cursor.at, index + 1, digits=MAX_DIGITS)
    if kinds[index + 1] == k.BIS:
        index += 1
        cursor.report("warning", "ignored-text", index)
    cursor.at = index + 1
    return first, last


def read_issues(cursor: Cursor, dated: bool, continuous: bool) -> list[IssueRange]:
    """Read issues for as long as the numbers cannot be the start of another unit."""
    kinds, begin = cursor.kinds, cursor.at
    span = read_span(cursor)
    issues, ranged = [(span, span)], False
    while kinds[cursor.at] in _GOES_ON:
        extends = kinds[cursor.at] in ("-", k.TO)
        index = cursor.at + 1
        if kinds[index] == k.ISSUE_CAPTION and not continuous:
            index += 1
            if kinds[index] != k.NUMERAL or _has_own_date(cursor, index):
                break
        elif kinds[index] != k.NUMERAL or _starts_a_unit(
            cursor, index, span, dated, continuous and extends
        ):
            break
        if extends and ranged:
            break
        previous, begin_of_item, cursor.at = span, index, index
        span = read_span(cursor)
        if extends:
            if span[1] < previous[0]:
                cursor.report("error", "reversed-range", begin, cursor.at)
            issues[-1] = (previous, span)
        else:
            issues.append((span, span))
        begin, ranged = begin_of_item, extends
    return issues


def issues_have_own_date(cursor: Cursor, index: int, ranges_too: bool) -> int:
    """Return the index of the `(` that dates the issue, or range of issues, at this index."""
    index = _after_span(cursor, index)
    if ranges_too and cursor.kinds[index] == "-" and cursor.kinds[index + 1] == k.NUMERAL:
        index = _after_span(cursor, index + 1)
    return index if cursor.kinds[index] == "(" and enclosed_date_end(cursor, index) else 0


def _has_own_date(cursor: Cursor, index: int) -> bool:
    return bool(issues_have_own_date(cursor, index, ranges_too=False))


def _after_span(cursor: Cursor, index: int) -> int:
    while cursor.kinds[index + 1] == "/" and cursor.kinds[index + 2] == k.NUMERAL:
        index += 2
    return index + 1


def _starts_a_unit(cursor: Cursor, index: int, last: Span, dated: bool, any_size: bool) -> bool:
    """Tell the 9 of `5(1990), n.3-9(1994)`, a volume, from that of `5(1990), n.3-9`, an issue."""
    kinds, values = cursor.kinds, cursor.values
    if values[index] >= LOOKS_LIKE_A_YEAR > last[1] + 100 and not any_size:
        return True
    after = _after_span(cursor, index)
    if dated and kinds[after : after + 3] == ("-", k.NUMERAL, "(") and kinds[after + 4] == "-":
        return True  # `, 7-9(1992-1994)`
    if kinds[after] == "(":
        return dated and bool(enclosed_date_end(cursor, after))
    if kinds[after] in (":", k.ISSUE_CAPTION) or (
        kinds[after] == "." and cursor.is_year(after + 1)
    ):
        return not any_size
    if kinds[after : after + 3] == (",", k.ISSUE_CAPTION, k.NUMERAL) and not any_size:
        return bool(values[after + 2] <= values[index]) or _has_own_date(cursor, after + 2)
    if kinds[after] == k.WORD:
        return kinds[index - 1] == ","
    return kinds[index - 1] == "," and bool(bare_date_year(cursor, index))
