"""The `kbart` export: a row for each unbroken run that the chosen libraries hold between them.

KBART is the table from which link resolvers learn which years of a journal are available. A row has
one start and one end, so `1950-1960 manca 1957` (1957 is missing) takes two: 1950-1956 and 1958-1960.

KBART cannot say "perhaps". Years in doubt get rows of their own, with the depth that promises least.
"""

from collections.abc import Iterator
from datetime import date
from typing import Final, NamedTuple

from serials.cataloguing.identifiers import ISSN, ORIGIN
from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature, PublicationStatus, SerialRecord
from serials.formats.kbart import COLUMNS, ISSN_COLUMNS
from serials.formats.records import LibraryHoldings, Listing, Need, Title
from serials.formats.rows import escape_formula
from serials.holdings import (
    ENDLESS,
    NOTATIONS,
    NUMBER,
    YEAR,
    Coverage,
    Ranges,
    Run,
    Span,
    Statement,
    Unit,
    VolumeYearMap,
    canonical,
    difference,
    doubt_words,
    doubtful_years,
    intersection,
    join_runs,
    known_ranges,
    meets,
    own_axis,
    parse,
    possible_range,
    single,
    union,
    within,
)
from serials.messages import Message

# The values of `coverage_depth` that do and do not promise every issue.
_IN_FULL: Final = "fulltext"
_IN_PART: Final = "selected articles"
_PAID_ACCESS: Final = "P"
_LINKS_TO_EARLIER_TITLES: Final = (LinkCode.CONTINUES, LinkCode.SPLITS_FROM)
_ENGLISH_NOTATION: Final = NOTATIONS["z3971"]

_Cells = dict[str, str | None]
"""Some cells of a row, by column."""


class _Piece(NamedTuple):
    """A run, or a part of one, that is either all sure or all in doubt."""

    run: Run
    is_doubtful: bool


def write(listing: Listing) -> Iterator[bytes]:
    """Write KBART II: UTF-8, with tabs and no quoting."""
    yield ("\t".join(COLUMNS) + "\n").encode()
    for title in listing.titles(Need.HOLDINGS | Need.LINKS | Need.HELD_ONLY):
        for row in _rows(title, listing):
            cells = [_cell(row.get(name) or "") for name in COLUMNS]
            yield ("\t".join(cells) + "\n").encode()


def _cell(text: str) -> str:
    """Without quoting, a cell can have neither a tab nor a line end."""
    return escape_formula(" ".join(text.split()))


def _rows(title: Title, listing: Listing) -> Iterator[_Cells]:
    statement = title.cumulated(listing.today)
    unreadable = _report_unreadable(title, listing)
    # An unreadable copy takes nothing from the coverage of the others, and is only quoted.
    quoted = {doubt_words(text) for text in unreadable}
    doubts = tuple(doubt for doubt in statement.doubts if doubt.words not in quoted)
    statement = statement._replace(doubts=doubts)

    coverage = list(_coverage_cells(title, statement, listing.today.year))
    if not coverage and (statement.bis or statement.doubts):
        text = canonical(statement)[:200]
        listing.warn(Message("no-run-to-list", title=title.record.heading, statement=text))
    shared = _title_cells(title)
    shared["coverage_depth"] = _IN_PART if statement.throughout else _IN_FULL
    shared["notes"] = _notes(statement, unreadable)
    for cells in coverage:
        yield shared | cells


def _report_unreadable(title: Title, listing: Listing) -> list[str]:
    """Return the statements that cannot be read, and warn of each library that has any."""
    unreadable = []
    for held in title.holdings:
        if texts := _unreadable_statements(held, listing.today):
            unreadable += texts
            heading = title.record.heading
            listing.warn(Message("unreadable-left-out", title=heading, library=held.library.code))
    return unreadable


def _unreadable_statements(held: LibraryHoldings, today: date) -> list[str]:
    if held.statement and not held.statement.doubts:
        return []  # a summary would have any such text as a doubt
    texts = [holding.statement for holding in held.holdings]
    return [text for text in texts if not parse(text, today).valid]


def _title_cells(title: Title) -> _Cells:
    record = title.record
    return {
        **_issn_cells(record),
        "publication_title": record.heading,
        "title_url": record.url,
        "title_id": title.origin,
        "publisher_name": next(iter(record.publishers), None),
        "publication_type": "monograph" if record.nature == Nature.MONOGRAPH else "serial",
        "preceding_publication_title_id": _preceding_title_id(title),
        "access_type": _PAID_ACCESS,
    }


def _issn_cells(record: SerialRecord) -> _Cells:
    """The first ISSN is taken for the printed edition's, unless an online title has no other."""
    issns = record.values_of(ISSN)
    if record.carrier == "online" and len(issns) == 1:
        return {"online_identifier": record.first(ISSN)}
    return dict(zip(ISSN_COLUMNS, issns, strict=False))


def _preceding_title_id(title: Title) -> str | None:
    for citation in title.citations:
        if citation.forward and citation.code in _LINKS_TO_EARLIER_TITLES and citation.serial_id:
            return citation.first(ORIGIN)
    return None


def _notes(statement: Statement, unreadable: list[str]) -> str:
    """Say what the rows cannot: the gaps, the `bis` units, the doubts and the unreadable texts."""
    shortcomings = Statement(
        gaps=statement.gaps,
        missing=statement.missing,
        throughout=statement.throughout,
        missing_bis=statement.missing_bis,
        doubts=statement.doubts,
    )
    notes = [_ENGLISH_NOTATION.write(shortcomings)]
    if statement.bis:
        notes.append(f"also {_ENGLISH_NOTATION.write(Statement(bis=statement.bis))}")
    return "; ".join(note for note in notes + unreadable if note)


def _coverage_cells(title: Title, statement: Statement, this_year: int) -> Iterator[_Cells]:
    """Yield the cells that differ between the rows of a title."""
    ceased_in = title.last_year if title.record.status == PublicationStatus.CEASED else None
    doubtful = doubtful_years(statement)
    for run in _unbroken_runs(statement, this_year):
        for piece in _cut_at_doubts(run, doubtful, ceased_in):
            yield _piece_cells(piece, ceased_in)
    if statement.wall:  # only the latest years are kept, which KBART calls an embargo
        cells = _start_cells(statement.wall_run(this_year).start)
        cells["embargo_info"] = f"R{statement.wall}Y"
        if meets(doubtful, (this_year - statement.wall + 1, this_year)):
            cells["coverage_depth"] = _IN_PART
        yield cells


def _piece_cells(piece: _Piece, ceased_in: int | None) -> _Cells:
    cells = _start_cells(piece.run.start)
    if not piece.run.open:
        cells |= _end_cells(piece.run.end)
    elif ceased_in:
        cells |= _end_cells(Unit(year=single(ceased_in)))
    if piece.is_doubtful:
        cells["coverage_depth"] = _IN_PART
    return cells


def _start_cells(unit: Unit) -> _Cells:
    """Of a double year or number, such as `1958/59`, a start gives the first."""
    return {name: str(span.first) for name, span in _spans(unit, "first").items()}


def _end_cells(unit: Unit) -> _Cells:
    return {name: str(span.last) for name, span in _spans(unit, "last").items()}


def _spans(unit: Unit, side: str) -> dict[str, Span]:
    spans = {
        f"date_{side}_issue_online": unit.year,
        f"num_{side}_vol_online": unit.volume,
        f"num_{side}_issue_online": unit.issue or unit.number,
    }
    return {name: span for name, span in spans.items() if span}


def _unbroken_runs(statement: Statement, this_year: int) -> tuple[Run, ...]:
    """Return the runs on every carrier, cut where a whole year or volume is missing."""
    missing = [run for run in statement.missing if not (run.start.issue or run.end.issue)]
    missing_volumes = [run for run in missing if run.numbering != NUMBER]
    runs: list[Run] = []
    for part in Coverage(statement._replace(wall=0), this_year).parts:
        axis = YEAR if part.run.states(YEAR) else own_axis(part.run)
        if part.carrier:  # what is missing on paper is not missing from a microfilm
            absent = []
        elif axis == NUMBER:
            absent = known_ranges(missing, axis)
        else:
            absent = known_ranges(missing_volumes, axis)
        runs += part.year_map.pieces(axis, difference([possible_range(part.run, axis)], absent))
    return join_runs(runs)


def _cut_at_doubts(run: Run, doubtful: Ranges, ceased_in: int | None) -> list[_Piece]:
    """Cut a run where doubtful years start and end: with 1975, `1950-` gives three pieces.

    An open run ends in the year in which the title ceased, so it is not cut after that.
    """
    if not doubtful:
        return [_Piece(run, is_doubtful=False)]
    if not (run.start.year and run.end.year):
        return [_Piece(run, is_doubtful=True)]
    if run.open and ceased_in:
        doubtful = _open_ended_at(doubtful, max(ceased_in, run.end.year.last))
    return _cut_at_positions(run, union(_positions(first, last) for first, last in doubtful))


def _open_ended_at(years: Ranges, last_year: int) -> Ranges:
    """Drop the years after `last_year`, and let a range that reaches it go on for ever."""
    return [
        (first, ENDLESS if last == last_year else last)
        for first, last in within(years, (0, last_year))
    ]


def _positions(first_year: int, last_year: int) -> tuple[int, int]:
    """Return some years as a range on the year axis, whose positions are finer than years."""
    start = Unit(year=single(first_year))
    if last_year == ENDLESS:
        return possible_range(Run(start, start, open=True), YEAR)
    return possible_range(Run(start, Unit(year=single(last_year))), YEAR)


def _cut_at_positions(run: Run, doubtful_positions: Ranges) -> list[_Piece]:
    whole = [possible_range(run, YEAR)]
    in_doubt = intersection(whole, doubtful_positions)
    stretches = sorted(in_doubt + difference(whole, doubtful_positions))
    if len(stretches) == 1:
        return [_Piece(run, is_doubtful=bool(in_doubt))]
    volumes_and_years = VolumeYearMap(run)
    pieces = []
    for stretch in stretches:
        parts = volumes_and_years.pieces(YEAR, [stretch])
        pieces += [_Piece(part, is_doubtful=stretch in in_doubt) for part in parts]
    return pieces
