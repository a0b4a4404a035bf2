"""Read a volume or issue number, and lists of issues: `57/58`, `4 bis`, `n. 2, 4-6`.

`57/58` is a double issue, and `4 bis` an extra one that came out after 4. The hard part of a list
is where it ends: in `5(1990), n.3-9` the 9 is an issue, but in `5(1990), n.3-9(1994)` a volume.
"""

from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.dates import (
    LOOKS_LIKE_A_YEAR,
    past_enclosed_date,
    years_in_brackets,
)
from serials.holdings.grammar.runs.history import RunHistory
from serials.holdings.grammar.runs.months import year_after_months
from serials.holdings.grammar.runs.typed_unit import IssueRange
from serials.holdings.lexer import MAX_DIGITS, TOO_LARGE, Token
from serials.holdings.model import Span, single
from serials.holdings.vocabulary import kinds as k

_RANGE_MARKS: Final = frozenset(("-", k.TO))
_GOES_ON: Final = _RANGE_MARKS | {",", k.AND}
_MAY_EXTEND_A_NUMBER: Final = frozenset(("/", k.BIS))


class SuffixedSpan(Span):
    """A number such as `4 bis`, until `suffixes` gives it a run of its own."""

    suffix: str


def read_span(reader: Reader) -> Span:
    """span := number ("/" number)* ["bis"]

    As in `4`, `57/58` and `4 bis`. In `n. 5/1990` the year is left unread.
    """
    first = reader.read().value
    if reader.current.kind not in _MAY_EXTEND_A_NUMBER and first < TOO_LARGE:
        return single(first)
    start = reader.position - 1
    last = first
    while reader.check(0, "/", k.NUMERAL) and not _is_its_year(reader, last):
        reader.read()
        following = _complete_number(reader.read(), last)
        if following < last:
            reader.report(Severity.ERROR, "reversed-range", reader.extent_since(start))
        last = max(last, following)
    if last >= TOO_LARGE:
        extent = reader.extent_since(start)
        reader.report(Severity.ERROR, "implausible-number", extent, digits=MAX_DIGITS)
    if reader.current.kind != k.BIS:
        return Span(first, last)
    span = SuffixedSpan(first, last)
    span.suffix = reader.read().value
    return span


def _is_its_year(reader: Reader, number: int) -> bool:
    """Tell the `3040/2012` of an issue and its year from the double issue `1990/1991`."""
    return reader.is_year(1) and not 0 < reader.peek(1).value - number < 10


def _complete_number(token: Token, previous: int) -> int:
    """Return 122 for the `22` of `121/22`."""
    typed: int = token.value
    size: int = 10 ** len(token.spelling)
    completed = previous - previous % size + typed
    if typed < previous < completed < previous + 10:
        return completed
    return typed


def _past_span(reader: Reader, ahead: int) -> int:
    """Return how far ahead a span ends: `3`, or the double issue `3/4`."""
    while reader.check(ahead + 1, "/", k.NUMERAL) and not reader.is_year(ahead + 2):
        ahead += 2
    if reader.peek(ahead + 1).kind == k.BIS:
        ahead += 1
    return ahead + 1


def past_own_date(reader: Reader, ahead: int) -> int:
    """Return how far ahead the date after a number ends, as in `17(1994)`, or 0 if it has none."""
    after = _past_span(reader, ahead)
    if reader.peek(after).kind != "(":
        return 0
    return past_enclosed_date(reader, after)


def has_own_date(reader: Reader, ahead: int) -> bool:
    """Whether a number is followed by a date: `3 (1990)`, `3 del 1990`, `3/1990`."""
    return bool(past_own_date(reader, ahead)) or is_year_of_issue(reader, _past_span(reader, ahead))


def is_year_of_issue(reader: Reader, ahead: int) -> bool:
    """Whether `del 1990` (of 1990), `dell'annata 1990` or `/1990` comes here."""
    if reader.peek(ahead).kind not in (k.OF, "/"):
        return False
    return reader.is_year(reader.peek_past((k.VOLUME_CAPTION,), ahead + 1))


class IssueList:
    """Reads a list of issues, for as long as its numbers cannot be the start of another unit."""

    __slots__ = ("_continuous", "_dated", "_history", "_reader")

    def __init__(
        self, reader: Reader, history: RunHistory, *, dated: bool, continuous: bool
    ) -> None:
        """`dated` says that the unit has its date already.

        `continuous` says that no volume or year comes before the issues.
        """
        self._reader = reader
        self._dated = dated
        self._continuous = continuous
        self._history = history

    def read(self) -> list[IssueRange]:
        """issues := span (("-" | "al" | "," | "e") [caption] span)*

        As in `2, 4-6` and `1 al n. 5`. A second dash makes a list: `1-4-9` is three issues.
        """
        reader = self._reader
        start = reader.position
        span = read_span(reader)
        issues = [IssueRange(span, span)]
        is_dashed_list = False
        while ahead := self._next_issue(issues[-1]):
            extends = reader.current.kind in _RANGE_MARKS
            if extends and not issues[-1].is_single:
                pair = issues.pop()
                issues += [IssueRange(pair.first, pair.first), IssueRange(pair.last, pair.last)]
                is_dashed_list = True
            reader.read(ahead)
            previous_start, start = start, reader.position
            previous, span = span, read_span(reader)
            if not extends or is_dashed_list:
                issues.append(IssueRange(span, span))
                continue
            if span.last < previous.first:
                reader.report(Severity.ERROR, "reversed-range", reader.extent_since(previous_start))
            issues[-1] = IssueRange(previous, span)
        return issues

    def _next_issue(self, previous: IssueRange) -> int:
        """Return how far ahead the next number of the list lies, or 0 if the list ends here."""
        reader = self._reader
        if reader.current.kind not in _GOES_ON:
            return 0
        extends = reader.current.kind in _RANGE_MARKS
        ahead = 2 if reader.peek(1).kind == k.ARTICLE else 1
        if reader.check(ahead, k.ISSUE_CAPTION, k.NUMERAL):
            ahead += 1
            is_issue = not self._is_apart(ahead, extends)
        else:
            is_issue = self._is_bare_issue(ahead, previous.last, extends)
        if not is_issue:
            return 0
        # After a range, only a dash that touches it goes on with the list.
        if extends and not previous.is_single and (ahead > 1 or reader.is_spaced(0)):
            return 0
        return ahead

    def _is_bare_issue(self, ahead: int, previous: Span, extends: bool) -> bool:
        """Whether a token is the next issue of the list, and neither a year nor another unit."""
        reader = self._reader
        token = reader.peek(ahead)
        if token.kind != k.NUMERAL:
            return False
        # A run of continuously numbered issues may end in a number of any size: `n.1-1200`.
        any_size = self._continuous and extends
        is_leap = token.value >= LOOKS_LIKE_A_YEAR > previous.last + 100
        if is_leap and (not any_size or reader.is_year(ahead)):
            return False
        return not self._starts_a_unit(ahead, any_size)

    def _is_apart(self, ahead: int, extends: bool) -> bool:
        """Whether a number with its own caption is another unit.

        In `il n. 3 e il n. 5 del 1960` it is not: the year is that of both.
        """
        if self._continuous:
            return extends or bool(past_own_date(self._reader, ahead))
        return has_own_date(self._reader, ahead)

    def _starts_a_unit(self, ahead: int, any_size: bool) -> bool:
        """Whether a number has a date or issues of its own, and so is not one of this list."""
        reader = self._reader
        after = _past_span(reader, ahead)
        if reader.peek(after).kind == "(":
            return self._is_dated_apart(ahead, after)
        if self._dated and reader.check(after, "-", k.NUMERAL, "("):
            return reader.peek(after + 4).kind == "-"  # `, 7-9(1992-1994)`
        if not any_size and self._has_own_issues(ahead, after):
            return True
        if self._dated and is_year_of_issue(reader, after):
            return True
        return bool(year_after_months(reader, ahead))

    def _is_dated_apart(self, ahead: int, bracket: int) -> bool:
        """Tell `5(1990), n.3-9(1994)`, where 9 is a volume, from `n.3-9(1994)`, with one date."""
        reader = self._reader
        if self._dated:
            return bool(years_in_brackets(reader, bracket))
        return reader.current.kind == "," and self._history.is_next_volume(reader, ahead)

    def _has_own_issues(self, ahead: int, after: int) -> bool:
        """Whether a number goes on as a volume does: `9:1`, `9 n. 1`, `9, n. 1`, `9.1994`."""
        reader = self._reader
        following = reader.peek(after).kind
        if following in (":", k.ISSUE_CAPTION):
            return True
        if following == ".":
            return self._dated and reader.is_year(after + 1)
        if not reader.check(after, ",", k.ISSUE_CAPTION, k.NUMERAL):
            return False
        falls = reader.peek(after + 2).value <= reader.peek(ahead).value
        return falls or has_own_date(reader, after + 2)
