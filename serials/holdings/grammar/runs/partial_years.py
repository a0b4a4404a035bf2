"""Find the years of which a library has only some months.

A *run* is a stretch of a periodical from one *unit* (a year, volume or issue) to another. The run
`da marzo 1950 ad ottobre 1980` (from March 1950 to October 1980) lacks the start of 1950 and the
end of 1980. A parsed statement has no months, so it becomes `1950-1980`, with those two years
marked as incomplete. A *split year* such as `1958/59` is one volume, and is marked as a whole.
"""

from typing import Final

from serials.holdings.grammar.runs.months import Months
from serials.holdings.grammar.runs.typed_unit import TypedUnit
from serials.holdings.model import Span, single
from serials.holdings.positions import is_split_year
from serials.holdings.vocabulary import kinds as k

_LATE_SUMMER: Final = 8
"""August. A year's last issue may be dated September (in a quarterly), but no earlier."""


def partial_years(
    start: TypedUnit, end: TypedUnit | None, is_open: bool, preposition: str
) -> tuple[Span, ...]:
    """Return the years that a run enters late, leaves early, or has a break in.

    `end` is None for a run of one unit. `is_open` says that it goes on to this day. `preposition`
    is `k.FROM` or `k.UNTIL` if only one end was typed, after such a word, and otherwise "".
    """
    end = end or start
    if start.months is None and end.months is None:
        return ()
    years = []
    # In `fino a marzo 1950` (until March 1950) the one unit is the end of the run.
    if preposition != k.UNTIL and (first_year := _partial_first_year(start)):
        years.append(first_year)
    if not is_open and (last_year := _partial_last_year(start, end)):
        years.append(last_year)
    return tuple(dict.fromkeys(years))  # once only, if the two are the same year


def _partial_first_year(start: TypedUnit) -> Span | None:
    """Return the first year if it lacks its start (`Mar. 1950-`) or a month (`Jan., Mar. 1950`)."""
    months = _months_held(start)
    if start.year is None or months is None or not (months.starts_late or months.has_break):
        return None
    return start.year if is_split_year(start.year) else single(start.year.first)


def _partial_last_year(start: TypedUnit, end: TypedUnit) -> Span | None:
    """Return the last year if it lacks its end (`1950-Oct. 1980`), or a month in the middle."""
    year = end.until or end.year  # `until` is the 1980 of `(Feb. 1975-1980)`
    months = _months_held(end)
    ends_early = months is not None and (months.ends_early or months.has_break)
    if year is None or not (ends_early or _stops_mid_volume(start, end)):
        return None
    return year if is_split_year(year) else single(year.last)


def _months_held(unit: TypedUnit) -> Months | None:
    """Return a unit's months, if they say how much of it the library has: `1950 Jan.-June`."""
    if unit.months is None:
        return None
    if unit.issues:
        return None  # in `n. 3 (Mar. 1950)` the month is only the date printed on the cover
    # So it is in `vol. 5 (Mar. 1950)`, unless there are several months, or a word such as "only".
    if unit.volume and not (unit.restricted or unit.months.is_stretch):
        return None
    return unit.months


def _stops_mid_volume(start: TypedUnit, end: TypedUnit) -> bool:
    """Whether volumes that start with the year end in its middle: `1(Jan. 1971)-9(June 1979)`."""
    if start.months is None or end.months is None or end.issues:
        return False
    ends_mid_year = start.months.last < end.months.last <= _LATE_SUMMER
    return not start.months.starts_late and ends_mid_year
