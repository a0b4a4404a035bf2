"""Doubts: words that were not understood, with the years whose answer they could change.

A doubt follows its years through every operation. It loses a year only to a statement that holds
that year whole, surely and with no doubt of its own.
"""

from collections.abc import Iterable

from serials.holdings.algebra.bis import Locator
from serials.holdings.algebra.boundary import Boundary
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.windows import EVERYWHERE, Windows
from serials.holdings.model import NUMBER, VOLUME, YEAR, Doubt, Statement
from serials.holdings.positions import stated_values, value_at, values_in, whole_years
from serials.holdings.ranges import (
    ENDLESS,
    Range,
    Ranges,
    difference,
    includes,
    intersection,
    meets,
    union,
)

Doubts = tuple[Doubt, ...]


def doubtful_years(statement: Statement) -> Ranges:
    """Return the calendar years that some doubt of a statement may change."""
    return union(years for doubt in statement.doubts for years in doubt.years)


def confirmed(statement: Statement) -> Statement:
    """Return a statement whose reading a person has confirmed: its doubts become notes."""
    return keeping_words(statement._replace(doubts=()), statement.doubts)


def keeping_words(statement: Statement, earlier: Doubts) -> Statement:
    """Add to the notes the words of earlier doubts that a statement no longer has."""
    said = {*statement.notes, *(doubt.words for doubt in statement.doubts)}
    lost = dict.fromkeys(doubt.words for doubt in earlier if doubt.words not in said)
    return statement._replace(notes=(*statement.notes, *lost))


def in_order(doubts: Iterable[Doubt]) -> Doubts:
    """Join the doubts that have equal words, and sort them by years and then by words."""
    years: dict[str, Ranges] = {}
    for doubt in doubts:
        years.setdefault(doubt.words, []).extend(doubt.years)
    joined = (Doubt(words, tuple(union(found))) for words, found in years.items() if found)
    return tuple(sorted(joined, key=lambda doubt: (doubt.years, doubt.words)))


def touches(statement: Statement, year: int | None, volume: int | None, issue: int | None) -> bool:
    """Whether a doubt could change the answer to a question.

    A volume may be of any year between the dated ends around it. A year asked with it narrows that
    only if those ends bear it out; otherwise the answer may rest on the volume alone.
    """
    doubtful = doubtful_years(statement)
    if year is not None and includes(doubtful, (year, year)):
        return True
    if volume is not None:
        low, high = Windows(statement.held_runs).place(VOLUME, volume, YEAR)
    elif year is None and issue is not None:
        low, high = Windows(statement.held_runs).place(NUMBER, issue, YEAR)
    else:
        return False
    first, last = value_at(low, YEAR), value_at(high, YEAR)
    if year is not None and first <= year <= last:
        is_numbered = any(run.numbering == VOLUME for run in statement.held_runs)
        if (low, high) != EVERYWHERE or not is_numbered:
            return False
    return meets(doubtful, (first, last))


def settled_years(coverage: Coverage) -> Ranges:
    """Return the years that a statement holds whole, surely, for good and without doubt."""
    statement = coverage.statement
    parts = coverage.originals[: len(statement.runs)] + coverage.reproductions  # no moving wall
    sure = union(found for part in parts for found in part.levels(YEAR).sure)
    years = whole_years(union(sure + coverage.unpublished(YEAR)))
    years = intersection(years, values_in(sure, YEAR))
    if statement.missing_bis:
        years = difference(years, Locator(coverage).places(statement.missing_bis, YEAR).possible)
    return difference(years, doubtful_years(statement))


def merged(copies: list[Coverage]) -> Doubts:
    """Return the doubts of some copies, less the years that one of them settles."""
    doubts = in_order(doubt for copy in copies for doubt in copy.statement.doubts)
    if len(copies) < 2 or not doubts:
        return doubts
    settled = union(years for copy in copies for years in settled_years(copy))
    return _limited(doubts, difference([EVERYWHERE], settled))


def subtracted(one: Coverage, other: Coverage) -> Doubts:
    """Return the doubts about what one statement holds and another lacks."""
    mine, theirs = one.statement.doubts, other.statement.doubts
    if mine:
        mine = _limited(mine, difference([EVERYWHERE], settled_years(other)))
    return in_order(mine + bearing_on(one, theirs))


def bearing_on(coverage: Coverage, doubts: Doubts) -> Doubts:
    """Limit the doubts of another statement to the years of which this one may hold something."""
    return _limited(doubts, _possible_years(coverage)) if doubts else ()


def _possible_years(coverage: Coverage) -> Ranges:
    """Return the years of which a statement may hold something."""
    statement = coverage.statement
    in_runs = values_in((part.reach(YEAR) for part in coverage.parts), YEAR)
    of_bis = Locator(coverage).places(statement.bis, YEAR).possible
    return union(in_runs + of_bis + doubtful_years(statement))


def divided(
    doubts: Doubts, before: Statement, after: Statement, boundary: Boundary
) -> tuple[Doubts, Doubts]:
    """Return the doubts of the two sides of a boundary. A side may have a doubt and nothing else."""
    if not doubts:
        return (), ()
    first_year = boundary.year or _first_year_after(before, after)
    if first_year is None:
        return doubts, doubts
    last_year = max(first_year - 1, boundary.last_year or 0)
    if held := stated_values(before.held_runs, YEAR):
        _, last_held = held[-1]
        last_year = max(last_year, last_held)  # 1960/61 is before 1961, and has some of it
    return _limited(doubts, [(0, last_year)]), _limited(doubts, [(first_year, ENDLESS)])


def _first_year_after(before: Statement, after: Statement) -> int | None:
    """Return the year in which a division by volume falls, if the runs tell it."""
    if not all(run.states(YEAR) for run in before.held_runs + after.held_runs):
        return None
    earlier, later = (stated_values(side.held_runs, YEAR) for side in (before, after))
    if not (earlier and later):
        return None
    (_, last_before), (first_after, _) = earlier[-1], later[0]
    return first_after if first_after - last_before in (0, 1) else None


def _limited(doubts: Doubts, years: Ranges) -> Doubts:
    """Limit doubts to some years, and drop those that have none left."""
    left: dict[tuple[Range, ...], tuple[Range, ...]] = {}
    for doubt in doubts:
        if doubt.years not in left:
            left[doubt.years] = tuple(intersection(list(doubt.years), years))
    return tuple(Doubt(doubt.words, left[doubt.years]) for doubt in doubts if left[doubt.years])
