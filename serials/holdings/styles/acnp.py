"""The two columns of an ACNP-style listing: years held, and years that are incomplete."""

from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.pooled_coverage import held_years
from serials.holdings.model import YEAR, Run, Statement
from serials.holdings.positions import CELL, values_in
from serials.holdings.ranges import ENDLESS, Ranges, difference, union
from serials.holdings.styles.notation import SBN, canonical
from serials.holdings.styles.runs import run_text, runs_text


def acnp_columns(
    statement: Statement, year: int, ceased: bool | None = None, last_year: int | None = None
) -> tuple[str, str]:
    """Return `posseduto` and `lacune`.

    `ceased` and `last_year` are those of the title. Where they are known they decide the ending:
    a full stop says that the holdings go on to the title's end. A `bis` and a doubt cannot be told
    in years, and are written as in the canonical form.
    """
    held, gaps, doubts = _parts(statement, year, ceased, last_year)
    return _spaced(held, doubts), gaps


def acnp_line(statement: Statement, year: int) -> str:
    """Write both columns as one statement."""
    held, gaps, doubts = _parts(statement, year, None, None)
    if gaps and not (statement.throughout or gaps.startswith(SBN.missing)):
        gaps = f"{SBN.gaps} {gaps}"
    return _spaced(held, gaps, doubts)


def _parts(
    statement: Statement, year: int, ceased: bool | None, last_year: int | None
) -> tuple[str, str, str]:
    """Return what is held, the gaps and the doubts."""
    doubts = canonical(Statement(doubts=statement.doubts))
    coverage = Coverage(statement, year)
    if not coverage.parts or not all(part.run.states(YEAR) for part in coverage.parts):
        return canonical(statement._replace(notes=(), doubts=())), "", doubts
    held = held_years(coverage.parts)
    years = values_in(held, YEAR)
    if statement.wall and years and years[-1][1] == year:
        years = union([*years, (year, ENDLESS)])
    if ceased and last_year and years:
        years, ceased = _up_to_the_end(years, last_year)
    text = _held_text(years, statement.bis, statement.ceased if ceased is None else ceased)
    return text, _spaced(_gaps_text(coverage, held), _missing_bis_text(statement)), doubts


def _up_to_the_end(years: Ranges, last_year: int) -> tuple[Ranges, bool]:
    """Close open holdings at the last year of a ceased title, and say whether they reach it."""
    *earlier, (first, last) = years
    if first <= last_year and last == ENDLESS:
        return [*earlier, (first, last_year)], True
    return years, last >= last_year


def _held_text(years: Ranges, bis: tuple[Run, ...], ceased: bool) -> str:
    closed = [(first, last) for first, last in years if last != ENDLESS]
    still_open = years[len(closed) :]
    entries = [years_text(closed), *map(_with_caption, bis), years_text(still_open)]
    text = ";".join(filter(None, entries))
    if still_open or not text:
        return text
    return text + ("." if ceased else ";")


def _gaps_text(coverage: Coverage, held: Ranges) -> str:
    statement = coverage.statement
    if statement.throughout:
        return "in gran parte lac" if statement.throughout == "most" else "lac"
    complete = [found for part in coverage.parts for found in part.levels(YEAR).complete]
    # The half year that a split-year volume leaves over is no gap, so only begun halves count.
    begun = union((low - low % CELL, high | (CELL - 1)) for low, high in held)
    incomplete = values_in(difference(begun, union(complete + coverage.unpublished(YEAR))), YEAR)
    unplaced = [item for item in statement.gaps + statement.missing if not coverage.has_years(item)]
    return ";".join(filter(None, [years_text(incomplete), *map(_with_caption, unplaced)]))


def _missing_bis_text(statement: Statement) -> str:
    if not statement.missing_bis:
        return ""
    return f"{SBN.missing} " + ";".join(map(_with_caption, statement.missing_bis))


def _spaced(*texts: str) -> str:
    return " ".join(filter(None, texts))


def years_text(years: Ranges) -> str:
    return ";".join(
        f"{low}-" if high == ENDLESS else str(low) if low == high else f"{low}-{high}"
        for low, high in years
    )


def _with_caption(item: Run) -> str:
    text = runs_text([item]) if item.series else run_text(item)
    return "v." + text if item.start.volume and text[0].isdigit() and not item.series else text
