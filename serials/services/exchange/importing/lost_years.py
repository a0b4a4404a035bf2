"""Name what a copy held before an import, and no longer does.

1950-       becomes 1950-2020            2021-2026
v.1-20      becomes v.1-15               16-20
1950-1960   becomes 1950-1960 lac 1955   1955
"""

from datetime import date
from typing import Final

from serials.errors import InvalidError
from serials.holdings import ParseResult, Ranges, canonical, difference, subtract
from serials.services.core.statements import read

_LONGEST_TEXT: Final = 300


def lost(before: str, after: str, today: date) -> str | None:
    """Return what the statement `before` has and `after` lacks, or None if that is nothing.

    An unreadable `before` holds nothing that could be named.
    """
    old = read(before, today)
    if not old.valid:
        return None
    new = read(after, today)
    kept_years = _years(new) if new.valid else []
    lost_years = difference(_years(old), kept_years)
    if not new.valid:
        return _ranges_text(lost_years) or old.canonical

    try:
        rest = subtract(old.statement, new.statement, as_of=today)
    except InvalidError:  # one has only years, and the other only volumes
        return _ranges_text(lost_years) or old.canonical
    if not rest.holds_anything:
        return _ranges_text(lost_years)
    # The years say it most plainly, unless there are also volumes or issues that they leave out.
    rest_text = canonical(rest._replace(doubts=(), notes=()))
    if lost_years and _years(read(rest_text, today)) == lost_years:
        return _ranges_text(lost_years)
    return rest_text


def describe(statement: str, today: date) -> str:
    """Name all that a statement holds: by its years if it has any, and otherwise by quoting it."""
    reading = read(statement, today)
    years = _ranges_text(_years(reading)) if reading.valid else None
    return (years or statement)[:_LONGEST_TEXT]


def _years(reading: ParseResult) -> Ranges:
    """Return the years that are held, with an open end taken as far as this year."""
    this_year = reading.as_of.year
    return [(first, last or max(first, this_year)) for first, last in reading.years]


def _ranges_text(ranges: Ranges) -> str | None:
    texts = [str(first) if first == last else f"{first}-{last}" for first, last in ranges]
    return ", ".join(texts) or None
