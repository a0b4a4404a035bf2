"""Read years and dates: `1958/59`, `(27 lug. 1933)`, `1950, 3 gennaio`, `gen.-giu. 1914`."""

from itertools import pairwise
from typing import Final, NamedTuple

from serials.holdings.codes import Severity
from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.lexer import Token
from serials.holdings.model import FIRST_YEAR, LONGEST_COMBINED_VOLUME, Span, single
from serials.holdings.vocabulary import kinds as k

_RANGE_MARKS: Final = frozenset(("-", k.TO, k.UNTIL))
_LIST_MARKS: Final = frozenset((",", k.AND))
_AMONG_MONTHS: Final = _RANGE_MARKS | _LIST_MARKS | {"/", ".", k.OF, k.ARTICLE}
_IN_BRACKETS: Final = frozenset((k.NUMERAL, k.MONTH, k.OF, k.AND, *"-/:,."))
_LAST_DAY: Final = 31
_LONGEST_DATE: Final = 40
_FIRST_WEEK: Final = 7
_LAST_WEEK: Final = 24


class Months(NamedTuple):
    """What the months and days of a date say of its year."""

    last: int
    starts_late: bool
    ends_early: bool
    has_break: bool = False
    """As in `gen.-giu., set.-dic.`."""
    is_stretch: bool = False
    """Whether they take in several months, and so are more than the date on a cover."""
    is_range: bool = False
    """Whether they have an end of their own, as in `da gennaio a giugno 1950`."""


class Date(NamedTuple):
    year: Span | None
    until: Span | None = None
    """The second part of `(2010-2014)`."""
    months: Months | None = None
    open: bool = False
    """Whether it is written `(1990- )`."""


def past_enclosed_date(reader: Reader, ahead: int) -> int:
    """Return how far ahead a date in brackets ends, or 0 if the `(` opens something else."""
    inside = reader.peek(ahead + 1)
    if reader.peek(ahead + 2).kind == ")":
        return ahead + 3 if inside.kind == k.MONTH or _is_year_like(inside) else 0
    closing = reader.peek_past(_IN_BRACKETS, ahead + 1)
    if inside.kind not in (k.NUMERAL, k.MONTH) or reader.peek(closing).kind != ")":
        return 0
    return (
        closing + 1 if _is_one_date(reader.tokens(reader.extent_at(ahead, closing - ahead))) else 0
    )


def _is_one_date(tokens: list[Token]) -> bool:
    """Whether the tokens from a `(` on are a date or a range, and not a list: `(1950, 1955)`."""
    has_month, dates, year = False, 0, 0
    for mark, token in pairwise(tokens):
        if token.kind == k.MONTH:
            has_month = True
        elif _is_year_like(token):
            if year and mark.kind in _LIST_MARKS and token.value > year + 1:
                return False
            if mark.kind != "/" or not dates:
                dates += 1
            year = token.value
    return dates <= 2 and (has_month or dates > 0)


def years_in_brackets(reader: Reader, ahead: int) -> list[int]:
    """Return the years of the date in brackets that starts there, if one does."""
    if reader.peek(ahead).kind != "(":
        return []
    inside = map(reader.peek, range(ahead + 1, past_enclosed_date(reader, ahead)))
    return [token.value for token in inside if _is_year_like(token)]


def _is_year_like(token: Token) -> bool:
    return token.kind == k.NUMERAL and token.value >= 1000


def year_after_months(reader: Reader, ahead: int) -> int:
    """Return how far ahead the year of a date such as `15 gen. 1970` lies, or 0 if this is none."""
    if not _starts_with_month(reader, ahead):
        return 0
    for offset in range(ahead + 1, ahead + _LONGEST_DATE):
        token = reader.peek(offset)
        if token.kind == k.NUMERAL and token.value > _LAST_DAY:
            is_joined = reader.peek(offset - 1).kind not in (k.TO, k.UNTIL, k.AND, k.ARTICLE)
            return offset if is_joined else 0
        if token.kind not in _AMONG_MONTHS and token.kind not in (k.NUMERAL, k.MONTH):
            break
    return 0


def _starts_with_month(reader: Reader, ahead: int) -> bool:
    """months := [day [("-" | "al" | "e") day] ["."]] month …"""
    token = reader.peek(ahead)
    if token.kind != k.NUMERAL:
        return token.kind == k.MONTH
    if token.value > _LAST_DAY:
        return False
    mark = reader.peek(ahead + 1).kind
    if mark in (".", "-", k.OF) and reader.peek(ahead + 2).kind == k.MONTH:
        return True
    if mark in ("-", "/", k.TO, k.AND):
        return reader.check(ahead + 2, k.NUMERAL, k.MONTH)
    return mark == k.MONTH


def past_months(reader: Reader, ahead: int) -> int:
    """Return how far ahead the months that follow a year end, or 0 if none do.

    Those that lead up to another year are left to it: of `1950 gen.-giu. 1960`, only `gen.` counts.
    """
    if not _starts_with_month(reader, ahead):
        return 0
    end = before_dash = 0
    before_comma = 0 if reader.peek(ahead - 1).kind == "," else None
    for offset in range(ahead, ahead + _LONGEST_DATE):
        token, before = reader.peek(offset), reader.peek(offset - 1).kind
        if token.kind == k.MONTH or _is_day_after_month(reader, offset):
            end = offset + 1
        elif reader.is_year(offset) and before in (k.MONTH, k.OF, "/"):
            return before_dash if before_comma is None else before_comma
        elif token.kind in _LIST_MARKS:
            before_comma = end
        elif token.kind in _RANGE_MARKS:
            before_dash = end
        elif token.kind not in _AMONG_MONTHS and not _starts_with_month(reader, offset):
            break
    return end


def _is_day_after_month(reader: Reader, ahead: int) -> bool:
    token = reader.peek(ahead)
    if token.kind != k.NUMERAL or token.value > _LAST_DAY or reader.peek(ahead + 1).kind == "(":
        return False
    return reader.peek(ahead - 1).kind == k.MONTH


def read_months(reader: Reader, count: int) -> Months | None:
    """Read so many tokens as months and days."""
    tokens = reader.tokens(reader.extent_at(0, count))
    reader.read(count)
    return _months_in(tokens)


def _months_in(tokens: list[Token]) -> Months | None:
    first = last = first_day = last_day = 0
    has_break = is_range = is_listed = False
    for token in tokens:
        if token.kind == k.MONTH:
            start, end = token.value
            has_break = has_break or (is_listed and 0 < last < start - 1)
            first, last, is_listed = first or start, end, False
        elif token.kind == k.NUMERAL and token.value <= _LAST_DAY:
            first_day, last_day = first_day or token.value, token.value
        elif token.kind in _LIST_MARKS:
            is_listed = True
        elif token.kind in (k.TO, k.UNTIL):
            is_range = True
    if not first:
        return None
    starts_late = first > 1 or first_day > _FIRST_WEEK
    ends_early = last < 12 or 0 < last_day < _LAST_WEEK
    return Months(last, starts_late, ends_early, has_break, first != last, is_range)


def read_enclosed_date(reader: Reader, length: int, numbered: bool) -> Date:
    """date := "(" calendar ")"

    `numbered` says that it is the date of one volume.
    """
    if length == 3 and reader.is_year(1):
        date = Date(single(reader.peek(1).value))
    else:
        date = _interpret(reader, 1, length - 1, numbered)
    reader.read(length)
    return date


def read_bare_date(reader: Reader, year_ahead: int = 0) -> Date:
    """date := [months] year ("/" [months] year)*"""
    length = year_ahead + 1
    while reader.peek(length).kind == "/":
        last = year_after_months(reader, length + 1) or length + 1
        if reader.peek(last).kind != k.NUMERAL or _is_dated_number(reader, last):
            break
        if not year_ahead and reader.peek(last - 1).kind == "-":
            break  # in `1975/II sem.-1989` the dash joins two ends
        length = last + 1
    if length == 1 and reader.is_year(0):
        return Date(single(reader.read().value))
    date = _interpret(reader, 0, length, numbered=False)
    reader.read(length)
    return date


def _is_dated_number(reader: Reader, ahead: int) -> bool:
    """Tell the issue in `1990/2(1991)` from the year in `1961/64(1961)`."""
    token = reader.peek(ahead)
    if reader.peek(ahead + 1).kind != "(" or reader.is_year(ahead):
        return False
    return not token.has_two_digits or (token.value <= 12 and reader.is_year(ahead + 2))


def complete_year(token: Token, after: int, last_year: int) -> int:
    """Return the year that a short one stands for: `59` after 1958, `00` after 1899."""
    size: int = 10 ** len(token.spelling)
    year: int = after - after % size + token.value
    if year < after and year + size <= last_year + 1:
        year += size
    return year


def check_year(reader: Reader, extent: Extent, year: int, slack: int = 0) -> None:
    """Report a year that is not plausible. `slack` allows for the second half of a split year."""
    if not FIRST_YEAR <= year <= reader.last_year + slack:
        reader.report(
            Severity.ERROR,
            "implausible-year",
            extent,
            first_year=FIRST_YEAR,
            last_year=reader.last_year,
        )


def _interpret(reader: Reader, first: int, stop: int, numbered: bool) -> Date:
    """Pick the years and months out of the tokens that lie from `first` to `stop` ahead."""
    extent = reader.extent_at(first, stop - first)
    spans: list[Span] = []
    others: list[Token] = []
    starts_another = False
    for ahead in range(first, stop):
        token = reader.peek(ahead)
        year = _year_at(reader, ahead, spans, numbered) if token.kind == k.NUMERAL else None
        if year is None:
            others.append(_as_month(reader, ahead))
            starts_another = starts_another or (bool(spans) and _parts_two_dates(reader, ahead))
            continue
        if spans and year < spans[-1].last:
            reader.report(Severity.ERROR, "reversed-range", extent)
        if not spans or (starts_another and len(spans) == 1):
            spans.append(single(year))
        else:
            spans[-1] = Span(spans[-1].first, year)
        starts_another = False
    year_span, until, *_ = (*spans, None, None)
    marks = [token.kind for token in reader.tokens(extent) if token.kind != "."]
    return Date(year_span, until, _months_in(others), marks[-1] == "-")


def _parts_two_dates(reader: Reader, ahead: int) -> bool:
    """Tell the dash of `(1950-1960)` from that of `(1950 nov.-dic.)`."""
    mark, before = reader.peek(ahead).kind, reader.peek(ahead - 1).kind
    if mark == "-":
        return before != k.MONTH or reader.peek(ahead + 1).kind != k.MONTH
    return mark in _LIST_MARKS and before != k.MONTH


def _as_month(reader: Reader, ahead: int) -> Token:
    """Return the `03` of `1950/03` as a month, and any other token as it is."""
    token = reader.peek(ahead)
    if token.kind == k.NUMERAL and reader.peek(ahead - 1).kind == "/" and reader.is_year(ahead - 2):
        return token.read_as(k.MONTH, (token.value, token.value))
    return token


def _year_at(reader: Reader, ahead: int, spans: list[Span], numbered: bool) -> int | None:
    """Return the year that a number in a date stands for, or None for a day or a month."""
    token, mark = reader.peek(ahead), reader.peek(ahead - 1).kind
    follows_year = bool(spans) and mark in ("/", "-") and reader.peek(ahead - 2).kind == k.NUMERAL
    is_short = len(token.spelling) <= 2 or (len(token.spelling) == 3 and mark == "/")
    if follows_year and is_short and not _starts_with_month(reader, ahead):
        return _short_year_at(reader, ahead, spans[-1].last, numbered)
    if token.value <= _LAST_DAY:
        return None
    slack = 1 if follows_year and mark == "/" else 0
    check_year(reader, reader.extent_at(ahead), token.value, slack)
    return int(token.value)


def _may_be_an_issue(reader: Reader, year: int) -> bool:
    """Whether `1980/1` may be issue 1. Both ends of `1958/9-1962/3` would hardly fit by chance."""
    if reader.peek(year - 1).kind in ("(", k.VOLUME_CAPTION):
        return False
    is_start = reader.peek(year + 3).kind == "-" and _is_split_year(reader, year + 4)
    is_end = reader.peek(year - 1).kind == "-" and _is_split_year(reader, year - 4)
    return not (is_start or is_end)


def _is_split_year(reader: Reader, ahead: int) -> bool:
    if not (reader.is_year(ahead) and reader.check(ahead + 1, "/", k.NUMERAL)):
        return False
    first = reader.peek(ahead).value
    return bool(complete_year(reader.peek(ahead + 2), first, reader.last_year) == first + 1)


def _short_year_at(reader: Reader, ahead: int, previous: int, numbered: bool) -> int | None:
    """Return the year that `59` stands for in `1958/59`, or None for the month in `1950/03`."""
    token, mark = reader.peek(ahead), reader.peek(ahead - 1).kind
    year = complete_year(token, previous, reader.last_year)
    may_be_month = 1 <= token.value <= 12 and year != previous + 1
    if may_be_month and (not token.has_two_digits or (mark == "-" and numbered)):
        return None  # in `21(2000-08)` one volume is likelier to have a month than nine years
    if len(token.spelling) == 1 and mark == "/" and _may_be_an_issue(reader, ahead - 2):
        reader.report_doubt("uncertain", reader.extent_at(ahead - 2, 3))
    if may_be_month and mark == "/" and not 0 <= year - previous <= LONGEST_COMBINED_VOLUME:
        if year < previous or year // 100 != previous // 100:
            return None
        reader.report_doubt("uncertain", reader.extent_at(ahead - 2, 3))  # `2005/09`
    check_year(reader, reader.extent_at(ahead), year, slack=1)
    return year
