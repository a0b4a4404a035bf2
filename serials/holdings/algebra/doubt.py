"""Doubts: words of a holdings statement that were not understood, and the years they may affect.

`1950-1960 [da verificare 1955: forse ceduto]` ("to be verified, 1955: perhaps given away") says
that the library holds 1955, unless those words mean otherwise.

This module carries doubts through a merge, a subtraction or a split. A year stops being doubtful
only when another statement settles it, by certainly holding all of it with no doubt of its own. The
years here are plain calendar years.

A run is an unbroken range of units (years, volumes or issues). A `Coverage` is a statement prepared
for set arithmetic. A `bis` is an extra unit, such as `4 bis` between 4 and 5. The boundary is where
a periodical changed its title.
"""

from collections import defaultdict
from collections.abc import Iterable

from serials.holdings.algebra.anchor_bounds import AnchorBounds
from serials.holdings.algebra.bis import Locator
from serials.holdings.algebra.boundary import Boundary, Sides
from serials.holdings.algebra.coverage import Coverage
from serials.holdings.model import NUMBER, VOLUME, YEAR, Axis, Doubt, Statement
from serials.holdings.positions import stated_values, value_at, values_in, whole_years
from serials.holdings.ranges import (
    ENDLESS,
    EVERYWHERE,
    Range,
    Ranges,
    difference,
    high_of,
    hull,
    includes,
    intersection,
    low_of,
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
    present = {*statement.notes, *(doubt.words for doubt in statement.doubts)}
    lost = dict.fromkeys(doubt.words for doubt in earlier if doubt.words not in present)
    return statement._replace(notes=(*statement.notes, *lost))


def in_order(doubts: Iterable[Doubt]) -> Doubts:
    """Join the doubts that have equal words, and sort them by years and then by words."""
    years_of: dict[str, Ranges] = defaultdict(list)
    for doubt in doubts:
        years_of[doubt.words] += doubt.years
    joined = (Doubt(words, tuple(union(years))) for words, years in years_of.items() if years)
    return tuple(sorted(joined, key=lambda doubt: (doubt.years, doubt.words)))


def touches(statement: Statement, year: int | None, volume: int | None, issue: int | None) -> bool:
    """Whether a doubt could change the answer to a question.

    `issue` matters only if it is given alone, and is then a number that runs on across the years.
    """
    doubtful = doubtful_years(statement)
    if year is not None and includes(doubtful, (year, year)):
        return True
    if volume is not None:
        years = _years_of_number(statement, VOLUME, volume)
        # The year asked is not doubtful, and the volume is taken to be of that year.
        if year is not None and _can_trust_year(year, years, statement):
            return False
        return meets(doubtful, years)
    if year is None and issue is not None:
        return meets(doubtful, _years_of_number(statement, NUMBER, issue))
    return False


def _years_of_number(statement: Statement, axis: Axis, number: int) -> Range:
    """Return the years that a volume or issue may be of, going by the dated ends around it."""
    low, high = AnchorBounds(statement.held_runs).locate(axis, number, YEAR)
    return value_at(low, YEAR), value_at(high, YEAR)


def _can_trust_year(year: int, possible_years: Range, statement: Statement) -> bool:
    """Whether the year asked with a volume can be trusted to be its year."""
    first, last = possible_years
    if year < first or year > last:  # the dated ends of the runs put the volume in other years
        return False
    if possible_years != EVERYWHERE:  # they bound its year, and the year asked fits
        return True
    # Nothing dates the volume. If some run has volumes, the answer may rest on the volume alone.
    return not any(run.numbering == VOLUME for run in statement.held_runs)


def _settled_years(coverage: Coverage) -> Ranges:
    """Return the years that a statement certainly holds complete, with no doubt about them.

    Years that it keeps only for a while ("the last five years") do not count.
    """
    statement = coverage.statement
    parts = coverage.permanent_originals + coverage.reproductions
    sure = union(piece for part in parts for piece in part.levels(YEAR).sure)
    # What never came out helps to make a year whole, but is not enough by itself:
    # `1(1950)-5(1954);6(1960)` does not settle 1957.
    years = whole_years(union(sure + coverage.unpublished(YEAR)))
    years = intersection(years, values_in(sure, YEAR))
    if statement.missing_bis:
        years = difference(years, Locator(coverage).places(statement.missing_bis, YEAR).possible)
    return difference(years, doubtful_years(statement))


def merged(coverages: list[Coverage]) -> Doubts:
    """Return the doubts of some statements, less the years that one of them settles."""
    doubts = in_order(doubt for coverage in coverages for doubt in coverage.statement.doubts)
    if len(coverages) < 2 or not doubts:
        return doubts
    settled = union(years for coverage in coverages for years in _settled_years(coverage))
    return _limited(doubts, difference([EVERYWHERE], settled))


def subtracted(one: Coverage, other: Coverage) -> Doubts:
    """Return the doubts about what one statement holds and another lacks: those of both."""
    own = one.statement.doubts
    if own:
        own = _limited(own, difference([EVERYWHERE], _settled_years(other)))
    return in_order(own + bearing_on(one, other.statement.doubts))


def bearing_on(coverage: Coverage, doubts: Doubts) -> Doubts:
    """Limit the doubts of another statement to the years of which this one may hold something."""
    if not doubts:
        return ()
    statement = coverage.statement
    in_runs = values_in(coverage.possible_ranges(YEAR), YEAR)
    of_bis = Locator(coverage).places(statement.bis, YEAR).possible
    return _limited(doubts, union(in_runs + of_bis + doubtful_years(statement)))


def divided(doubts: Doubts, held: Sides[Statement], boundary: Boundary) -> Sides[Doubts]:
    """Return the doubts of the two sides of a boundary. A side may have a doubt and nothing else.

    If the year of the boundary is not known, both sides have them all.
    """
    if not doubts:
        return Sides((), ())
    first_year = boundary.year or _first_year_after(held)
    if first_year is None:
        return Sides(doubts, doubts)
    # The last year of the earlier side, which is `first_year` too if the title changed during it.
    last_year = max(first_year - 1, boundary.last_year or 0)
    if earlier := stated_values(held.before.held_runs, YEAR):
        last_year = max(last_year, high_of(hull(earlier)))  # a volume of 1960/61 reaches 1961
    return Sides(_limited(doubts, [(0, last_year)]), _limited(doubts, [(first_year, ENDLESS)]))


def _first_year_after(held: Sides[Statement]) -> int | None:
    """Return the year in which a division by volume falls, if the runs tell it."""
    if not all(run.states(YEAR) for run in held.before.held_runs + held.after.held_runs):
        return None
    earlier = stated_values(held.before.held_runs, YEAR)
    later = stated_values(held.after.held_runs, YEAR)
    if not (earlier and later):
        return None
    last_before, first_after = high_of(hull(earlier)), low_of(hull(later))
    # The sides share a year, or follow on. With years between them, the change could be in any.
    if first_after in (last_before, last_before + 1):
        return first_after
    return None


def _limited(doubts: Doubts, years: Ranges) -> Doubts:
    """Limit doubts to some years, and drop those that have none left."""
    # Hundreds of doubts often have the same years, which are then worked out once.
    distinct = {doubt.years for doubt in doubts}
    remaining = {own: tuple(intersection(list(own), years)) for own in distinct}
    limited = (Doubt(doubt.words, remaining[doubt.years]) for doubt in doubts)
    return tuple(doubt for doubt in limited if doubt.years)
