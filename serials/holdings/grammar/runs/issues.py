"""Read a volume or issue number, and lists of issues: `57/58`, `4 bis`, `n. 2, 4-6`.

`5(1990), n. 2, 4-6` says that a library has issues 2, 4, 5 and 6 of volume 5, which came out in
1990. A volume or year with its issues is called a *unit*, and a word such as `n.` ("no.") that says
what a number counts is a *caption*. `57/58` is a double issue (two numbers in one cover), and
`4 bis` an extra issue that came out after 4.

The hard part of a list is where it ends. In `5(1990), n.3-9` the 9 is an issue. In
`5(1990), n.3-9(1994)` it has a date of its own, so it is volume 9 and starts another unit.

Throughout, `ahead` is a distance in tokens from the reader's current token.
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
_LIST_OR_RANGE_MARKS: Final = _RANGE_MARKS | {",", k.AND}
_MAY_EXTEND_A_NUMBER: Final = frozenset(("/", k.BIS))
_WIDEST_COMBINED_ISSUE: Final = 9
"""How far apart two numbers around a slash may be, and still be taken for one combined issue."""
_LARGEST_STEP: Final = 100
"""How far the numbers of a list may plausibly jump, from one to the next."""


class SuffixedSpan(Span):
    """A number such as `4 bis`. The module `suffixes` later moves the suffix to a `Run`."""

    suffix: str


def read_span(reader: Reader) -> Span:
    """span := number ("/" number)* ["bis"]

    A span is one volume or issue number, which may be combined: `4`, `57/58` or `4 bis`. In
    `n. 5/1990` (issue 5 of 1990) the year is left unread.
    """
    first = reader.read().value
    if reader.current.kind not in _MAY_EXTEND_A_NUMBER and first < TOO_LARGE:
        return single(first)  # for speed: an ordinary number, with nothing after it
    start = reader.position - 1
    last = first
    while reader.check(0, "/", k.NUMERAL) and not _slash_leads_to_year(reader, last):
        reader.read()
        following = _expand_short_number(reader.read(), last)
        if following < last:
            reader.report(Severity.ERROR, "reversed-range", reader.extent_since(start))
        last = max(last, following)
    if last >= TOO_LARGE:  # the lexer's value for any number of more than MAX_DIGITS digits
        extent = reader.extent_since(start)
        reader.report(Severity.ERROR, "implausible-number", extent, digits=MAX_DIGITS)
    if reader.current.kind != k.BIS:
        return Span(first, last)
    span = SuffixedSpan(first, last)
    span.suffix = reader.read().value
    return span


def _slash_leads_to_year(reader: Reader, number: int) -> bool:
    """Whether the current `/` leads from an issue's `number` to its year, as in `3040/2012`.

    In `1990/1991` the second number follows closely on the first, so they are a double issue.
    """
    if not reader.is_year(1):
        return False
    step = reader.peek(1).value - number
    return not 1 <= step <= _WIDEST_COMBINED_ISSUE


def _expand_short_number(token: Token, previous: int) -> int:
    """Return 122 for the `22` of `121/22`, or the number as typed if it is not shortened."""
    typed: int = token.value
    size: int = 10 ** len(token.spelling)
    completed = previous - previous % size + typed  # the digits replace the last ones of `previous`
    if typed < previous and 1 <= completed - previous <= _WIDEST_COMBINED_ISSUE:
        return completed
    return typed


def _past_span(reader: Reader, ahead: int) -> int:
    """Return the distance to the token after the `3`, `3/4` or `3 bis` that starts at `ahead`."""
    while reader.check(ahead + 1, "/", k.NUMERAL) and not reader.is_year(ahead + 2):
        ahead += 2  # past the slash, to the next number
    if reader.peek(ahead + 1).kind == k.BIS:
        ahead += 1
    return ahead + 1


def past_own_date(reader: Reader, ahead: int) -> int:
    """Return the distance to the token after `17(1994)`, or 0 if the number has no such date."""
    after = _past_span(reader, ahead)
    if reader.peek(after).kind != "(":
        return 0
    return past_enclosed_date(reader, after)


def has_own_date(reader: Reader, ahead: int) -> bool:
    """Whether a number is followed by a date: `3 (1990)`, `3/1990`, `3 del 1990` (3 of 1990)."""
    return bool(past_own_date(reader, ahead)) or is_year_of_issue(reader, _past_span(reader, ahead))


def is_year_of_issue(reader: Reader, ahead: int) -> bool:
    """Whether `/1990`, `del 1990` (of 1990) or `dell'annata 1990` (of the year 1990) is there."""
    if reader.peek(ahead).kind not in (k.OF, "/"):
        return False
    return reader.is_year(reader.peek_past((k.VOLUME_CAPTION,), ahead + 1))


class IssueList:
    """Reads a list of issues, for as long as its numbers cannot be the start of another unit."""

    __slots__ = ("_continuous", "_history", "_reader", "_unit_has_date")

    def __init__(
        self, reader: Reader, history: RunHistory, *, dated: bool, continuous: bool
    ) -> None:
        """Prepare to read the list that starts at the reader's current token.

        `dated` says that the unit's date has been read already, as in `5(1990), n. 3`. `continuous`
        says that no volume or year comes before the issues, as in `n. 25-28`: such numbers usually
        run on from year to year. `history` is what the text has said so far.
        """
        self._reader = reader
        self._unit_has_date = dated
        self._continuous = continuous
        self._history = history

    def read(self) -> list[IssueRange]:
        """issues := span (("-" | "al" | "," | "e") [caption] span)*

        As in `2, 4-6` and `1 al n. 5` (`al` is "to", and `e` is "and").
        """
        reader = self._reader
        span_position = reader.position
        span = read_span(reader)
        issues = [IssueRange(span, span)]
        is_dashed_list = False
        while ahead := self._distance_to_next_issue(issues[-1]):
            after_range_mark = reader.current.kind in _RANGE_MARKS
            if after_range_mark and not issues[-1].is_single:
                # A second dash makes a list: at the 9 of `1-4-9`, the range 1-4 becomes 1 and 4.
                pair = issues.pop()
                issues += [IssueRange(pair.first, pair.first), IssueRange(pair.last, pair.last)]
                is_dashed_list = True
            reader.read(ahead)
            previous_position, span_position = span_position, reader.position
            previous, span = span, read_span(reader)
            if not after_range_mark or is_dashed_list:
                issues.append(IssueRange(span, span))
                continue
            if span.last < previous.first:
                extent = reader.extent_since(previous_position)
                reader.report(Severity.ERROR, "reversed-range", extent)
            issues[-1] = IssueRange(previous, span)  # at the 6 of `4-6`, the entry 4 becomes 4-6
        return issues

    def _distance_to_next_issue(self, previous: IssueRange) -> int:
        """Return how far ahead the next number of the list lies, or 0 if the list ends here."""
        reader = self._reader
        if reader.current.kind not in _LIST_OR_RANGE_MARKS:
            return 0
        after_range_mark = reader.current.kind in _RANGE_MARKS
        ahead = 1
        if reader.peek(ahead).kind == k.ARTICLE:  # the `il` (the) of `n. 3 e il n. 5`
            ahead += 1
        if reader.check(ahead, k.ISSUE_CAPTION, k.NUMERAL):
            ahead += 1
            is_issue = not self._captioned_number_starts_unit(ahead, after_range_mark)
        else:
            is_issue = self._is_bare_issue(ahead, previous.last, after_range_mark)
        if not is_issue:
            return 0
        # After the range `1-4`, a further `-9` goes on with the list, but ` - 9` and `-n.9` do not.
        is_second_dash = after_range_mark and not previous.is_single
        has_words_before_number = ahead > 1
        if is_second_dash and (has_words_before_number or reader.is_spaced(0)):
            return 0
        return ahead

    def _is_bare_issue(self, ahead: int, previous: Span, after_range_mark: bool) -> bool:
        """Whether a token with no caption is the next issue, and neither a year nor another unit.

        `previous` is the issue before it. `after_range_mark` says that a dash or `al` (to) lies
        between the two, and not a comma or `e` (and).
        """
        reader = self._reader
        token = reader.peek(ahead)
        if token.kind != k.NUMERAL:
            return False
        # Issues that are numbered across the years may reach four digits: `n.1-1200`.
        may_be_large = self._continuous and after_range_mark
        was_far_below = previous.last + _LARGEST_STEP < LOOKS_LIKE_A_YEAR
        jumps_to_four_digits = was_far_below and token.value >= LOOKS_LIKE_A_YEAR
        if jumps_to_four_digits and (not may_be_large or reader.is_year(ahead)):
            return False  # the year in `5(1990), n.2, 1995`
        return not self._bare_number_starts_unit(ahead, may_be_large)

    def _captioned_number_starts_unit(self, ahead: int, after_range_mark: bool) -> bool:
        """Whether a number that has its own caption starts another unit, and so ends the list."""
        if not self._continuous:
            # `5(1990), n.2, n.7` is one list, but in `5(1990), n.2, n.7(1992)` the 7 is of 1992.
            return has_own_date(self._reader, ahead)
        if after_range_mark:
            return True  # it is the far end of a run: `n.1-n.5`
        # Only a date in brackets is its own: `n.3, n.5(1960)`. The year of `n. 3 e n. 5 del 1960`
        # (no. 3 and no. 5 of 1960) is that of both.
        return bool(past_own_date(self._reader, ahead))

    def _bare_number_starts_unit(self, ahead: int, may_be_large: bool) -> bool:
        """Whether a number with no caption starts another unit, and so ends the list.

        The examples in the comments follow `5(1990), n.2`, and ask about the 7. `may_be_large` says
        that the number ends a range of issues numbered across the years, and so is no volume.
        """
        reader = self._reader
        after = _past_span(reader, ahead)
        if reader.peek(after).kind == "(":
            return self._is_volume_with_own_date(ahead, after)  # `, 7(1992)`
        if self._unit_has_date and reader.check(after, "-", k.NUMERAL, "("):
            # Two dates make two volumes of `, 7-9(1992-1994)`. In `, 7-9(1992)` the 7 is an issue.
            bracket = after + 2  # past the dash and the 9
            year_ahead = bracket + 1
            return reader.peek(year_ahead + 1).kind == "-"
        if not may_be_large and self._is_written_as_volume(ahead, after):
            return True  # `, 7:1`
        if self._unit_has_date and is_year_of_issue(reader, after):
            return True  # `, 7/1992`
        return bool(year_after_months(reader, ahead))  # a day: `, 7 March 1992`

    def _is_volume_with_own_date(self, ahead: int, bracket: int) -> bool:
        """Whether the number before the `(` at `bracket` is a volume, with its date in brackets."""
        reader = self._reader
        if self._unit_has_date:
            return bool(years_in_brackets(reader, bracket))  # the 9 of `5(1990), n.3-9(1994)`
        # The date of `n.3-9(1994)` is that of the whole list. The exception is a number after a
        # comma that goes on from earlier volumes: the 12 of `10(1959) + suppl. n. 5, 12(1961)`.
        return reader.current.kind == "," and self._history.is_next_volume(reader, ahead)

    def _is_written_as_volume(self, ahead: int, after: int) -> bool:
        """Whether the number at `ahead` is followed, at `after`, by what follows a volume."""
        reader = self._reader
        following = reader.peek(after).kind
        if following in (":", k.ISSUE_CAPTION):
            return True  # an issue of its own: `7:1`, `7 n. 1`
        if following == ".":
            # `7.1992` is a volume and its year, unless the list is still waiting for its own year.
            return self._unit_has_date and reader.is_year(after + 1)
        if not reader.check(after, ",", k.ISSUE_CAPTION, k.NUMERAL):
            return False
        # In `7, n. 9` both are issues of this list. 7 is a volume in `7, n. 1` and `7, n. 9(1992)`.
        issue_ahead = after + 2  # past the comma and the caption
        numbers_start_again = reader.peek(issue_ahead).value <= reader.peek(ahead).value
        return numbers_start_again or has_own_date(reader, issue_ahead)
