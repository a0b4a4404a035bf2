"""The years of which a run takes in only some months: `da marzo 1950 ad ottobre 1980`."""

from typing import Final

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
    last = end or start
    if start.months is None and last.months is None:
        return ()
    years = []
    if preposition != k.UNTIL and start.year and _starts_late(start):
        years.append(_year_of_edge(start.year, start.year.first))
    year = last.until or last.year
    if year and not is_open and (_ends_early(last) or _stops_mid_volume(start, last)):
        years.append(_year_of_edge(year, year.last))
    return tuple(dict.fromkeys(years))


def _starts_late(unit: TypedUnit) -> bool:
    months = unit.months
    return months is not None and _months_count(unit) and (months.starts_late or months.has_break)


def _ends_early(unit: TypedUnit) -> bool:
    months = unit.months
    return months is not None and _months_count(unit) and (months.ends_early or months.has_break)


def _stops_mid_volume(start: TypedUnit, end: TypedUnit) -> bool:
    """Whether volumes that start with the year end in its middle: `1(gen. 1971)-9(giu. 1979)`."""
    if start.months is None or end.months is None or end.issues:
        return False
    return not start.months.starts_late and start.months.last < end.months.last <= _LATE_SUMMER


def _months_count(unit: TypedUnit) -> bool:
    """Whether months say how much is held. Beside a volume, one month is the date on its cover."""
    assert unit.months
    if unit.issues:
        return False
    return not unit.volume or unit.restricted or unit.months.is_stretch


def _year_of_edge(years: Span, edge: int) -> Span:
    return years if is_split_year(years) else single(edge)
