"""Find the years of which a run takes in only some months.

`da marzo 1950 ad ottobre 1980` (from March 1950 to October 1980) lacks the start of 1950 and the
end of 1980. The model has no months, so it becomes `1950-1980`, with those two years as gaps.
"""

from typing import Final

from serials.holdings.grammar.runs.months import Months
from serials.holdings.grammar.runs.typed_unit import TypedUnit
from serials.holdings.model import Span, single
from serials.holdings.positions import is_split_year
from serials.holdings.vocabulary import kinds as k

_LATE_SUMMER: Final = 8
"""The last issue of a quarterly may be dated September, but no earlier."""


def partial_years(
    start: TypedUnit, end: TypedUnit | None, is_open: bool, preposition: str
) -> tuple[Span, ...]:
    """Return the years that a run enters late, leaves early, or has a break in."""
    end = end or start
    if start.months is None and end.months is None:
        return ()
    years = []
    # In `fino a marzo 1950` (until March 1950) the one unit is the end of the run.
    if preposition != k.UNTIL and (first_year := _partial_first_year(start)):
        years.append(first_year)
    if not is_open and (last_year := _partial_last_year(start, end)):
        years.append(last_year)
    return tuple(dict.fromkeys(years))


def _partial_first_year(start: TypedUnit) -> Span | None:
    months = _months_held(start)
    if start.year is None or months is None or not (months.starts_late or months.has_break):
        return None
    return start.year if is_split_year(start.year) else single(start.year.first)


def _partial_last_year(start: TypedUnit, end: TypedUnit) -> Span | None:
    year = end.until or end.year
    months = _months_held(end)
    ends_early = months is not None and (months.ends_early or months.has_break)
    if year is None or not (ends_early or _stops_mid_volume(start, end)):
        return None
    return year if is_split_year(year) else single(year.last)


def _months_held(unit: TypedUnit) -> Months | None:
    """Return a unit's months, if they say how much of it is held.

    Beside an issue they are only the date on its cover, and so is one month beside a volume.
    """
    if unit.months is None or unit.issues:
        return None
    if unit.volume and not (unit.restricted or unit.months.is_stretch):
        return None
    return unit.months


def _stops_mid_volume(start: TypedUnit, end: TypedUnit) -> bool:
    """Whether volumes that start with the year end in its middle: `1(gen. 1971)-9(giu. 1979)`."""
    if start.months is None or end.months is None or end.issues:
        return False
    return not start.months.starts_late and start.months.last < end.months.last <= _LATE_SUMMER
