"""Read years and dates: `1958/59`, `(27 lug. 1933)`, `(1997:nov-dic)`, `mag. 2000/giu. 2001`."""

from typing import Final, NamedTuple

from serials.holdings.grammar.cursor import Cursor
from serials.holdings.model import FIRST_YEAR, Span
from serials.holdings.vocabulary import kinds as k

_IN_DATE: Final = frozenset((k.NUMERAL, k.MONTH, "-", "/", ":", ",", "."))
_BEFORE_YEAR: Final = frozenset((k.MONTH, "-", "/", "."))
_LAST_DAY: Final = 31
_LONGEST_LEAD: Final = 10


class Date(NamedTuple):
    year: Span | None
    until: Span | None = None
    """The second part of `(2010-2014)`."""
    months: Span | None = None
    open: bool = False
    """Whether it is written `(1990- )`."""


def enclosed_date_end(cursor: Cursor, opening: int) -> int:
    """Return the index of the `)` that ends a date opened here, or 0 if this is no date."""
    kinds, index = cursor.kinds, opening + 1
    if kinds[index] not in (k.NUMERAL, k.MONTH):
        return 0
    while kinds[index] in _IN_DATE:
        index += 1
    return index if kinds[index] == ")" else 0


def bare_date_year(cursor: Cursor, index: int) -> int:
    """Return the index of the year in a date such as `15 gen. 1970` that starts here, or 0."""
    kinds, values = cursor.kinds, cursor.values
    if kinds[index] != k.MONTH and kinds[index + 1] != k.MONTH:
        return 0
    for ahead in range(index, index + _LONGEST_LEAD):
        if kinds[ahead] == k.NUMERAL:
            if values[ahead] > _LAST_DAY:
                return ahead if ahead > index else 0
        elif kinds[ahead] not in _BEFORE_YEAR:
            break
    return 0


def read_enclosed_date(cursor: Cursor, closing: int, numbered: bool) -> Date:
    first = cursor.at + 1
    cursor.at = closing + 1
    if closing == first + 1 and cursor.is_year(first):
        return Date((cursor.values[first],) * 2)
    return _interpret(cursor, first, closing, numbered)


def read_bare_date(cursor: Cursor, year: int) -> Date:
    """Read up to the year at this index, and the years joined to it by slashes."""
    first, stop = cursor.at, year + 1
    while cursor.kinds[stop] == "/":
        last = bare_date_year(cursor, stop + 1) or stop + 1
        if cursor.kinds[last] != k.NUMERAL:
            raise cursor.refuse("syntax/unexpected", stop)
        stop = last + 1
    cursor.at = stop
    if stop == first + 1 and cursor.is_year(first):
        return Date((cursor.values[first],) * 2)
    return _interpret(cursor, first, stop, numbered=False)


def complete_year(cursor: Cursor, index: int, after: int) -> int:
    """Return the year that a short one stands for: `59` after 1958, `00` after 1899."""
    size = 10 ** len(cursor.spellings[index])
    year: int = after - after % size + cursor.values[index]
    return year + size if year < after and year + size <= cursor.last_year + 1 else year


def is_short_year(cursor: Cursor, index: int, after: int) -> bool:
    """Whether the last number of `1955, 57` is likelier a year than an issue."""
    value, spelling = cursor.values[index], cursor.spellings[index]
    return (
        cursor.kinds[index - 1] in (",", k.AND)
        and cursor.kinds[index + 1] in (",", ";", "-", ".", k.AND, k.END)
        and len(spelling) == 2
        and spelling.isdigit()
        and max(12, after % 100) < value <= cursor.last_year - after + after % 100
        and not cursor.is_year(index + 2)
    )


def check_year(cursor: Cursor, index: int, year: int, slack: int = 0) -> None:
    if not FIRST_YEAR <= year <= cursor.last_year + slack:
        cursor.report(
            "error", "implausible-year", index, first_year=FIRST_YEAR, last_year=cursor.last_year
        )


def _interpret(cursor: Cursor, first: int, stop: int, numbered: bool) -> Date:
    """Pick the years and months out of the tokens of a date. Days are not kept."""
    kinds = cursor.kinds
    spans: list[Span] = []
    months: list[Span] = []
    dashed, numerals = False, False
    for index in range(first, stop):
        if kinds[index] == k.MONTH:
            months.append(cursor.values[index])
        elif kinds[index] in ("-", ",") and spans:
            dashed = dashed or kinds[index - 1] == k.NUMERAL or kinds[index + 1] != k.MONTH
        elif kinds[index] == k.NUMERAL:
            numerals = True
            year = _year_at(cursor, index, spans[-1][1] if spans else 0, numbered)
            if year is None:
                continue
            if spans and year < spans[-1][1]:
                cursor.report("error", "reversed-range", first, stop)
            if spans and kinds[index - 1] == "," and year > spans[-1][1] + 1:
                raise cursor.refuse("syntax/year-list", first, stop)
            if spans and not dashed:
                spans[-1] = (spans[-1][0], year)
            elif len(spans) == 2:
                raise cursor.refuse("syntax/year-list", first, stop)
            else:
                spans.append((year, year))
            dashed = False
    if numerals and not spans and not months:
        check_year(cursor, first, 0)
    return Date(
        spans[0] if spans else None,
        spans[1] if len(spans) > 1 else None,
        (months[0][0], months[-1][1]) if months else None,
        kinds[stop - 1] == "-",
    )


def _year_at(cursor: Cursor, index: int, previous: int, numbered: bool) -> int | None:
    """Return the year that a number in a date stands for, or None for a day or a month."""
    kinds, value, digits = cursor.kinds, cursor.values[index], len(cursor.spellings[index])
    follows_year = previous and kinds[index - 1] in "/-" and kinds[index - 2] == k.NUMERAL
    if digits <= 2 and follows_year and k.MONTH not in kinds[index + 1 : index + 3]:
        year = complete_year(cursor, index, previous)
        # In `21(2000-08)` one volume is far likelier to have a month than nine years.
        if year == previous + 1 or (
            digits == 2 and not (numbered and kinds[index - 1] == "-" and value <= 12)
        ):
            check_year(cursor, index, year, slack=1)
            return year
        if digits == 1 and not numbered:
            raise cursor.refuse("syntax/unexpected", index)
    if value <= _LAST_DAY:
        return None
    check_year(cursor, index, value, slack=1 if follows_year and kinds[index - 1] == "/" else 0)
    return int(value)
