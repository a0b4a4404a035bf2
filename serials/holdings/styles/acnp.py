"""Write a statement in years alone, as ACNP, Italy's shared catalogue of periodicals, does.

A listing has two columns: the years held (`posseduto`) and those that are incomplete (`lacune`).
`1(1950)-10(1959). lac 3` gives `1950-1959.` and `1952`. The first column ends with `.` if the title
ceased, `;` if the library stopped, and `-` if it still arrives.

A statement is a library's list of what it has of a periodical. `4(1953)` is volume 4, of 1953. A
run is an unbroken range of units (years, volumes or issues). A hole is a gap (`lac`: held, but
incomplete) or something missing (`manca`: not held at all). A `bis` is an extra unit, such as
`4 bis` between 4 and 5. A doubt is a passage that the parser did not understand. A moving wall
keeps only the latest few years. A `Coverage` is a statement prepared for set arithmetic. Positions
are integers that stand for years or numbers, fine enough to tell single issues apart. The canonical
form is the full notation of SBN, Italy's national library network.
"""

from typing import NamedTuple

from serials.holdings.algebra.coverage import Coverage
from serials.holdings.algebra.pooled_coverage import held_years
from serials.holdings.model import YEAR, Run, Statement, Throughout
from serials.holdings.positions import CELL, values_in
from serials.holdings.ranges import ENDLESS, Ranges, difference, high_of, union
from serials.holdings.styles.notation import SBN, canonical
from serials.holdings.styles.runs import run_text, runs_text


class AcnpColumns(NamedTuple):
    """The text of the two columns. Any doubts come at the end of `held`."""

    held: str
    gaps: str


def acnp_columns(
    statement: Statement, year: int, ceased: bool | None = None, last_year: int | None = None
) -> AcnpColumns:
    """Return the two columns of a statement. `year` is this year.

    `ceased` and `last_year` are those of the title. Where they are known they decide the ending:
    a full stop says that the holdings go on to the title's end. A `bis` and a doubt cannot be told
    in years, and are written as in the canonical form.
    """
    columns = _columns_without_doubts(statement, year, ceased, last_year)
    return columns._replace(held=_spaced(columns.held, _doubts_text(statement)))


def acnp_line(statement: Statement, year: int) -> str:
    """Write both columns as one statement: `1950-1959. lac 1952`."""
    columns = _columns_without_doubts(statement, year, ceased=None, last_year=None)
    gaps = columns.gaps
    # The column already starts with `lac` or the like, or with `manca`.
    has_keyword = statement.throughout or gaps.startswith(SBN.missing)
    if gaps and not has_keyword:
        gaps = f"{SBN.gaps} {gaps}"
    return _spaced(columns.held, gaps, _doubts_text(statement))


def _columns_without_doubts(
    statement: Statement, year: int, ceased: bool | None, last_year: int | None
) -> AcnpColumns:
    coverage = Coverage(statement, year)
    if not coverage.parts or not all(part.run.states(YEAR) for part in coverage.parts):
        # Without years, the best that can be done is the statement as it is.
        return AcnpColumns(held=canonical(statement._replace(notes=(), doubts=())), gaps="")
    held = held_years(coverage.parts)
    years = values_in(held, YEAR)
    if statement.wall:
        years = _left_open(years, year)
    if ceased is None:  # nothing is known of the title, so the statement's own full stop decides
        ceased = statement.ceased
    elif ceased and last_year and years:
        years = _closed_at(years, last_year)
        ceased = high_of(years[-1]) >= last_year  # `1950-1955;` if the title went on to 1960
    return AcnpColumns(
        held=_held_text(years, statement.bis, ceased),
        gaps=_spaced(_gaps_text(coverage, held), _missing_bis_text(statement)),
    )


def _left_open(years: Ranges, this_year: int) -> Ranges:
    """Let years that reach this one go on, since a moving wall still receives the title."""
    if years and high_of(years[-1]) == this_year:
        return union([*years, (this_year, ENDLESS)])
    return years


def _closed_at(years: Ranges, last_year: int) -> Ranges:
    """Close open holdings at the last year of a ceased title."""
    *earlier, (first, last) = years
    if first <= last_year and last == ENDLESS:
        return [*earlier, (first, last_year)]
    return years


def _held_text(years: Ranges, bis: tuple[Run, ...], ceased: bool) -> str:
    """Write the first column: the closed years, any `bis` units, the open years, the ending."""
    closed = [(first, last) for first, last in years if last != ENDLESS]
    still_open = years[len(closed) :]
    entries = [_years_text(closed), *map(_with_volume_prefix, bis), _years_text(still_open)]
    text = ";".join(filter(None, entries))
    if still_open or not text:
        return text
    if ceased:
        return text + "."
    return text + ";"


def _gaps_text(coverage: Coverage, held: Ranges) -> str:
    """Write the incomplete years, and then the holes whose years are not known."""
    statement = coverage.statement
    # `throughout` is set if the statement has gaps but does not say where.
    if statement.throughout == Throughout.MOST:
        return "in gran parte lac"  # "mostly incomplete"
    if statement.throughout:
        return "lac"
    complete = [piece for part in coverage.parts for piece in part.levels(YEAR).complete]
    # Round what is held outwards to half years (cells), not to whole years: the first half of 1958
    # is no gap in a run that starts with 1958/59.
    half_years_held = union((low - low % CELL, high - high % CELL + CELL - 1) for low, high in held)
    incomplete = values_in(
        difference(half_years_held, union(complete + coverage.unpublished(YEAR))), YEAR
    )
    undated = [hole for hole in statement.holes if not coverage.knows_years_of(hole)]
    return ";".join(filter(None, [_years_text(incomplete), *map(_with_volume_prefix, undated)]))


def _missing_bis_text(statement: Statement) -> str:
    if not statement.missing_bis:
        return ""
    return f"{SBN.missing} " + ";".join(map(_with_volume_prefix, statement.missing_bis))


def _doubts_text(statement: Statement) -> str:
    return canonical(Statement(doubts=statement.doubts))


def _spaced(*texts: str) -> str:
    return " ".join(filter(None, texts))


def _years_text(years: Ranges) -> str:
    texts = []
    for first, last in years:
        if last == ENDLESS:
            texts.append(f"{first}-")
        elif first == last:
            texts.append(str(first))
        else:
            texts.append(f"{first}-{last}")
    return ";".join(texts)


def _with_volume_prefix(run: Run) -> str:
    """Write a run with `v.` before its volumes, so that they are not taken for years: `v.36-39`."""
    if run.series:
        return runs_text([run])
    text = run_text(run)
    if run.start.volume and text[0].isdigit():
        return "v." + text
    return text
