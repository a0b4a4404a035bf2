"""The two columns of an ACNP-style listing: years held, and years that are incomplete."""

from serials.holdings.algebra.coverage import Coverage
from serials.holdings.model import YEAR, Run, Statement
from serials.holdings.positions import CELL, values_in
from serials.holdings.ranges import ENDLESS, Ranges, difference, union
from serials.holdings.styles.notation import canonical
from serials.holdings.styles.runs import run_text, runs_text


def acnp_columns(
    statement: Statement, year: int, ceased: bool | None = None, last_year: int | None = None
) -> tuple[str, str]:
    """Return `posseduto` and `lacune`.

    `ceased` and `last_year` are those of the title. Where they are known they decide the ending:
    a full stop says that the holdings go on to the title's end.
    """
    coverage = Coverage(statement, year)
    if not coverage.parts or not all(part.run.states(YEAR) for part in coverage.parts):
        return canonical(statement._replace(notes=())), ""
    levels = [part.levels(YEAR) for part in coverage.parts]
    held = union(found for level in levels for found in level.held)
    years = values_in(held, YEAR)
    if statement.wall and years[-1][1] == year:
        years[-1] = years[-1][0], ENDLESS
    if ceased and last_year and years and years[-1][0] <= last_year:
        if years[-1][1] == ENDLESS:
            years[-1] = years[-1][0], last_year
        ceased = years[-1][1] >= last_year
    text = years_text(years)
    if years and years[-1][1] != ENDLESS:
        text += "." if (statement.ceased if ceased is None else ceased) else ";"
    if statement.throughout:
        return text, "in gran parte lac" if statement.throughout == "most" else "lac"
    complete = union(
        [*(found for level in levels for found in level.complete), *coverage.unpublished(YEAR)]
    )
    # The half year that a split-year volume leaves over is no gap, so only begun halves count.
    begun = union((low - low % CELL, high | (CELL - 1)) for low, high in held)
    unplaced = [
        item for item in (*statement.gaps, *statement.missing) if not _is_placed(item, coverage)
    ]
    gaps = [years_text(values_in(difference(begun, complete), YEAR)), *map(_with_caption, unplaced)]
    return text, ";".join(filter(None, gaps))


def years_text(years: Ranges) -> str:
    return ";".join(
        f"{low}-" if high == ENDLESS else str(low) if low == high else f"{low}-{high}"
        for low, high in years
    )


def _is_placed(item: Run, coverage: Coverage) -> bool:
    if item.states(YEAR):
        return True
    alone = Coverage(coverage.statement._replace(gaps=(item,), missing=()), coverage.year)
    levels = [part.levels(YEAR) for part in alone.parts if part.concerns(item)]
    return all(level.sure == level.complete for level in levels)


def _with_caption(item: Run) -> str:
    text = runs_text([item]) if item.series else run_text(item)
    return "v." + text if text[0].isdigit() and not item.series else text
