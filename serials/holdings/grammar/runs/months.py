"""Read the months and days of a date: `15 Jan.`, `Jan.-June, Sept.-Dec.`, `2nd semester`.

A parsed statement (of what a library has of a periodical) records years, volumes and issues, but no
months. Months matter only because they may show that the library has just a part of a year, and so
all that is kept of them is the summary in `Months`.

The examples are in English, which is read like any other language. `ahead` is a distance in tokens
from the reader's current token.
"""

from typing import Final, NamedTuple

from serials.holdings.grammar.reader import Reader
from serials.holdings.lexer import Token
from serials.holdings.model import LAST_DAY
from serials.holdings.vocabulary import kinds as k

LIST_MARKS: Final = frozenset((",", k.AND))

_RANGE_MARKS: Final = frozenset(("-", k.TO, k.UNTIL))
_AMONG_MONTHS: Final = _RANGE_MARKS | LIST_MARKS | {"/", ".", k.OF, k.ARTICLE}
_LONGEST_DATE: Final = 40
"""In tokens. Looking no further keeps the reading of a long text linear."""

# A weekly that starts by the 7th of January, or ends from the 24th of December, has its whole year.
_FIRST_WEEK: Final = 7
_LAST_WEEK: Final = 24


class Months(NamedTuple):
    """What the months and days of a date say of its year."""

    last: int
    """The last month that is named, from 1 to 12."""
    starts_late: bool
    """Whether they start after the first week of January."""
    ends_early: bool
    """Whether they end before the last week of December."""
    has_break: bool
    """Whether months are left out in the middle, as in `Jan.-June, Sept.-Dec.`."""
    is_stretch: bool
    """Whether they take in several months, and so are more than the date on a cover."""
    is_range: bool
    """Whether they have an end of their own, as in `from January to June 1950`."""


def starts_with_month(reader: Reader, ahead: int) -> bool:
    """months := [day [("-" | "to" | "and") day] ["."]] month …

    Return whether a month is there, or a day and then a month.
    """
    token = reader.peek(ahead)
    if token.kind != k.NUMERAL:
        return token.kind == k.MONTH
    if token.value > LAST_DAY:
        return False  # too large for a day
    mark = reader.peek(ahead + 1).kind
    if mark in (".", "-", k.OF) and reader.peek(ahead + 2).kind == k.MONTH:
        return True  # `15. Jan.`, `15-Jan.`, `15 of January`
    if mark in ("-", "/", k.TO, k.AND):
        return reader.check(ahead + 2, k.NUMERAL, k.MONTH)  # two days: `14-16 July`
    return mark == k.MONTH  # `15 Jan.`


def year_after_months(reader: Reader, ahead: int) -> int:
    """Return how far ahead the year of a date such as `15 Jan. 1970` lies, or 0 if this is none."""
    if not starts_with_month(reader, ahead):
        return 0
    for offset in range(ahead + 1, ahead + _LONGEST_DATE):
        token = reader.peek(offset)
        if token.kind == k.NUMERAL and token.value > LAST_DAY:
            if reader.peek(offset - 1).kind in (k.TO, k.UNTIL, k.AND, k.ARTICLE):
                return 0  # in `March and 1960` the year is not that of the month
            return offset
        if token.kind not in _AMONG_MONTHS and token.kind not in (k.NUMERAL, k.MONTH):
            break
    return 0


def past_months(reader: Reader, ahead: int) -> int:
    """Return how far ahead the months that follow a year end, or 0 if none do.

    Months that lead up to another year belong to that year. In `1950 Jan.-June 1960` only `Jan.`
    follows 1950, and in `1950 Jan.-Mar., May-June 1960` only `Jan.-Mar.` does.
    """
    if not starts_with_month(reader, ahead):
        return 0
    # Where the months end so far, and where they ended at the last dash and at the last comma.
    end = end_before_dash = end_before_comma = 0
    has_comma = reader.peek(ahead - 1).kind == ","
    for offset in range(ahead, ahead + _LONGEST_DATE):
        kind = reader.peek(offset).kind
        if _is_month_or_its_day(reader, offset):
            end = offset + 1
        elif _is_year_of_months(reader, offset):
            # The last months are that year's, so go back to the mark before them.
            return end_before_comma if has_comma else end_before_dash
        elif kind in LIST_MARKS:
            end_before_comma = end
            has_comma = True
        elif kind in _RANGE_MARKS:
            end_before_dash = end
        elif kind not in _AMONG_MONTHS and not starts_with_month(reader, offset):
            break  # no part of a date
    return end


def _is_month_or_its_day(reader: Reader, ahead: int) -> bool:
    """Whether a token is a month, or a day after one: `Jan. 15`. In `Jan. 15(1950)` it is a volume."""
    token = reader.peek(ahead)
    if token.kind != k.NUMERAL:
        return token.kind == k.MONTH
    if token.value > LAST_DAY or reader.peek(ahead + 1).kind == "(":
        return False
    return reader.peek(ahead - 1).kind == k.MONTH


def _is_year_of_months(reader: Reader, ahead: int) -> bool:
    """Whether a year is tied to the month before it: `June 1960`, `June of 1960`, `June/1960`."""
    return reader.is_year(ahead) and reader.peek(ahead - 1).kind in (k.MONTH, k.OF, "/")


def read_months(reader: Reader, count: int) -> Months | None:
    """Read so many tokens as months and days, such as `15 Jan.-June`."""
    return months_in(reader.read_tokens(count))


def months_in(tokens: list[Token]) -> Months | None:
    """Sum up the months and days among some tokens. Return None if there is no month."""
    months: list[k.MonthRange] = [token.value for token in tokens if token.kind == k.MONTH]
    first = next((month.first for month in months if month.first), 0)  # `1950/0000` has month 0
    if not first:
        return None
    last = months[-1].last
    days = _days_in(tokens)
    return Months(
        last=last,
        starts_late=first > 1 or _starts_after_first_week(days),
        ends_early=last < 12 or _ends_before_last_week(days),
        has_break=_has_break(tokens),
        is_stretch=first != last,
        is_range=any(token.kind in (k.TO, k.UNTIL) for token in tokens),
    )


def _days_in(tokens: list[Token]) -> list[int]:
    return [token.value for token in tokens if token.kind == k.NUMERAL and token.value <= LAST_DAY]


def _starts_after_first_week(days: list[int]) -> bool:
    first_day = next((day for day in days if day), 0)  # a day typed as `00` is no day
    return first_day > _FIRST_WEEK


def _ends_before_last_week(days: list[int]) -> bool:
    return bool(days) and 0 < days[-1] < _LAST_WEEK


def _has_break(tokens: list[Token]) -> bool:
    """Whether a list of months leaves one out: `Jan., Mar.` does, but not `Jan.-Mar.`."""
    previous_month = 0
    is_listed = False
    for token in tokens:
        if token.kind in LIST_MARKS:
            is_listed = True
        elif token.kind == k.MONTH:
            skips_a_month = previous_month > 0 and token.value.first > previous_month + 1
            if is_listed and skips_a_month:
                return True
            previous_month = token.value.last
            is_listed = False
    return False
