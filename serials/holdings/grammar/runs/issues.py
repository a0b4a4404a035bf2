"""Read a volume or issue number, and lists of issues: `57/58`, `4 bis`, `n. 2, 4-6`."""

from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.dates import (
    past_enclosed_date,
    year_after_months,
    years_in_brackets,
)
from serials.holdings.grammar.runs.typed_unit import IssueRange, RunHistory
from serials.holdings.lexer import MAX_DIGITS, TOO_LARGE
from serials.holdings.model import Span, single
from serials.holdings.vocabulary import kinds as k

LOOKS_LIKE_A_YEAR: Final = 1000
_RANGE_MARKS: Final = frozenset(("-", k.TO))
_GOES_ON: Final = _RANGE_MARKS | {",", k.AND}
_MAY_EXTEND_A_NUMBER: Final = frozenset(("/", k.BIS))


class SuffixedSpan(Span):
    """A number such as `4 bis`, until `ends` gives it a run of its own."""

    suffix: str


def read_span(reader: Reader) -> Span:
    """span := number ("/" number)* ["bis"]

    In `n. 5/1990` the year is left unread.
    """
    first = reader.read().value
    if reader.current.kind not in _MAY_EXTEND_A_NUMBER and first < TOO_LARGE:
        return single(first)
    start, last = reader.position - 1, first
    while reader.check(0, "/", k.NUMERAL) and not _is_its_year(reader, last):
        reader.read()
        following = _completed(reader.read().spelling, reader.peek(-1).value, last)
        if following < last:
            reader.report(Severity.ERROR, "reversed-range", reader.extent_since(start))
        last = max(last, following)
    if last >= TOO_LARGE:
        reader.report(
            Severity.ERROR, "implausible-number", reader.extent_since(start), digits=MAX_DIGITS
        )
    if reader.current.kind != k.BIS:
        return Span(first, last)
    span = SuffixedSpan(first, last)
    span.suffix = reader.read().value
    return span


def _is_its_year(reader: Reader, number: int) -> bool:
    """Tell the `3040/2012` of an issue and its year from the double issue `1990/1991`."""
    return reader.is_year(1) and not 0 < reader.peek(1).value - number < 10


def _completed(spelling: str, value: int, previous: int) -> int:
    """Return 122 for the `22` of `121/22`."""
    size = 10 ** len(spelling)
    completed = previous - previous % size + value
    return completed if value < previous < completed < previous + 10 else value


def _past_span(reader: Reader, ahead: int) -> int:
    while reader.check(ahead + 1, "/", k.NUMERAL) and not reader.is_year(ahead + 2):
        ahead += 2
    return ahead + 2 if reader.peek(ahead + 1).kind == k.BIS else ahead + 1


def past_own_date(reader: Reader, ahead: int) -> int:
    """Return how far ahead the date in brackets after a number ends, or 0 if it has none."""
    after = _past_span(reader, ahead)
    return past_enclosed_date(reader, after) if reader.peek(after).kind == "(" else 0


def has_own_date(reader: Reader, ahead: int) -> bool:
    """Whether a number is followed by a date: `3 (1990)`, `3 del 1990`, `3/1990`."""
    return bool(past_own_date(reader, ahead)) or is_year_of_issue(reader, _past_span(reader, ahead))


def is_year_of_issue(reader: Reader, ahead: int) -> bool:
    """Whether `del 1990`, `dell'annata 1990` or `/1990` comes here."""
    if reader.peek(ahead).kind not in (k.OF, "/"):
        return False
    return reader.is_year(reader.peek_past((k.VOLUME_CAPTION,), ahead + 1))


class IssueList:
    """issues := span (("-" | "al" | "," | "e") [caption] span)*

    It reads on for as long as the numbers cannot be the start of another unit.
    """

    __slots__ = ("_continuous", "_dated", "_history", "_reader")

    def __init__(
        self, reader: Reader, history: RunHistory, *, dated: bool, continuous: bool
    ) -> None:
        """`dated` says that the unit has its date already, and `continuous` that it has no volume
        or year before the issues.
        """
        self._reader = reader
        self._dated = dated
        self._continuous = continuous
        self._history = history

    def read(self) -> list[IssueRange]:
        reader = self._reader
        start = reader.position
        span = read_span(reader)
        issues = [IssueRange(span, span)]
        in_dashed_list = False
        while reader.current.kind in _GOES_ON and (ahead := self._next_issue(span)):
            extends = reader.current.kind in _RANGE_MARKS
            if extends and not issues[-1].is_single:
                if reader.is_spaced(0) or ahead > 1:
                    break
                # `n. 1-4-9` lists three issues.
                issues[-1:] = [IssueRange(end, end) for end in issues[-1]]
                in_dashed_list = True
            reader.read(ahead)
            previous, previous_start, start = span, start, reader.position
            span = read_span(reader)
            if not extends or in_dashed_list:
                issues.append(IssueRange(span, span))
                continue
            if span.last < previous.first:
                reader.report(Severity.ERROR, "reversed-range", reader.extent_since(previous_start))
            issues[-1] = IssueRange(previous, span)
        return issues

    def _next_issue(self, last: Span) -> int:
        """Return how far ahead the next number of the list lies, or 0 if the list ends here."""
        reader = self._reader
        extends = reader.current.kind in _RANGE_MARKS
        ahead = 2 if reader.peek(1).kind == k.ARTICLE else 1
        if reader.check(ahead, k.ISSUE_CAPTION, k.NUMERAL):
            return 0 if self._is_apart(ahead + 1, extends) else ahead + 1
        if reader.peek(ahead).kind != k.NUMERAL:
            return 0
        any_size = self._continuous and extends
        if self._is_a_year(ahead, last, any_size) or self._starts_a_unit(ahead, any_size):
            return 0
        return ahead

    def _is_apart(self, ahead: int, extends: bool) -> bool:
        """Whether a number with its own caption is another unit.

        In `il n. 3 e il n. 5 del 1960` it is not: the year is that of both.
        """
        if self._continuous:
            return extends or bool(past_own_date(self._reader, ahead))
        return has_own_date(self._reader, ahead)

    def _is_a_year(self, ahead: int, last: Span, any_size: bool) -> bool:
        reader = self._reader
        is_leap = reader.peek(ahead).value >= LOOKS_LIKE_A_YEAR > last.last + 100
        return is_leap and (not any_size or reader.is_year(ahead))

    def _starts_a_unit(self, ahead: int, any_size: bool) -> bool:
        """Tell the 9 of `5(1990), n.3-9(1994)`, a volume, from that of `5(1990), n.3-9`, an issue."""
        reader = self._reader
        after = _past_span(reader, ahead)
        if reader.peek(after).kind == "(":
            if self._dated:
                return bool(years_in_brackets(reader, after))
            return reader.current.kind == "," and self._history.is_next_volume(reader, ahead)
        if self._dated and reader.check(after, "-", k.NUMERAL, "("):
            return reader.peek(after + 4).kind == "-"  # `, 7-9(1992-1994)`
        if not any_size and self._has_own_issues(ahead, after):
            return True
        if self._dated and is_year_of_issue(reader, after):
            return True
        return bool(year_after_months(reader, ahead))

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
