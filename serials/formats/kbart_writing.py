"""Write KBART II: a row for each unbroken run that the chosen libraries hold between them.

KBART cannot say "perhaps". Years in doubt get rows of their own, with the depth that promises least.
"""

from collections.abc import Iterator
from datetime import date
from typing import Final

from serials.cataloguing.identifiers import ISSN, ORIGIN
from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature, PublicationStatus
from serials.formats.delimited import guarded
from serials.formats.kbart import COLUMNS, IN_PART
from serials.formats.records import LibraryHoldings, Listing, Need, Title
from serials.holdings import (
    ENDLESS,
    NOTATIONS,
    NUMBER,
    YEAR,
    Coverage,
    Ranges,
    Run,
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

_Z3971: Final = NOTATIONS["z3971"]


def write(listing: Listing) -> Iterator[bytes]:
    yield ("\t".join(COLUMNS) + "\n").encode()
    for title in listing.titles(Need.HOLDINGS | Need.LINKS | Need.HELD_ONLY):
        for row in _rows(title, listing):
            yield (
                "\t".join(guarded(" ".join(str(row.get(name) or "").split())) for name in COLUMNS)
                + "\n"
            ).encode()


def _rows(title: Title, listing: Listing) -> Iterator[dict[str, object]]:
    record, statement = title.record, title.cumulated(listing.today)
    unread = []
    for held in title.holdings:
        if texts := _unreadable(held, listing.today):
            unread += texts
            listing.warn(
                Message("unreadable-left-out", title=record.heading, library=held.library.code)
            )
    # An unreadable copy takes nothing from the coverage of the others, and is only quoted.
    quoted = set(map(doubt_words, unread))
    doubts = tuple(doubt for doubt in statement.doubts if doubt.words not in quoted)
    statement = statement._replace(doubts=doubts)
    issns = record.values_of(ISSN)
    online = record.carrier == "online" and len(issns) == 1
    earlier = (
        each
        for each in title.citations
        if each.forward
        and each.code in (LinkCode.CONTINUES, LinkCode.SPLITS_FROM)
        and each.serial_id
    )
    common: dict[str, object] = dict(
        zip(
            ("online_identifier",) if online else ("print_identifier", "online_identifier"),
            issns,
            strict=False,
        )
    )
    common |= {
        "publication_title": record.heading,
        "title_url": record.url,
        "title_id": title.origin,
        "coverage_depth": IN_PART if statement.throughout else "fulltext",
        "notes": _notes(statement, unread),
        "publisher_name": next(iter(record.publishers), None),
        "publication_type": "monograph" if record.nature == Nature.MONOGRAPH else "serial",
        "preceding_publication_title_id": next((each.first(ORIGIN) for each in earlier), None),
        "access_type": "P",
    }
    coverage = list(_coverage(title, statement, listing.today.year))
    if not coverage and (statement.bis or statement.doubts):
        listing.warn(
            Message("no-run-to-list", title=record.heading, statement=canonical(statement)[:200])
        )
    for cells in coverage:
        yield common | cells


def _coverage(title: Title, statement: Statement, year: int) -> Iterator[dict[str, object]]:
    """Yield the cells that differ between the rows of a title."""
    last_year = title.last_year if title.record.status == PublicationStatus.CEASED else None
    doubtful = doubtful_years(statement)
    for whole in _unbroken(statement, year):
        for run, is_doubtful in _cut_at_doubts(whole, doubtful, last_year):
            cells = _end(run.start, "first", 0)
            if not run.open:
                cells |= _end(run.end, "last", 1)
            elif last_year:
                cells |= _end(Unit(single(last_year)), "last", 1)
            if is_doubtful:
                cells["coverage_depth"] = IN_PART
            yield cells
    if statement.wall:
        cells = _end(statement.wall_run(year).start, "first", 0)
        cells["embargo_info"] = f"R{statement.wall}Y"
        if meets(doubtful, (year - statement.wall + 1, year)):
            cells["coverage_depth"] = IN_PART
        yield cells


def _cut_at_doubts(run: Run, years: Ranges, last_year: int | None) -> list[tuple[Run, bool]]:
    """Return the pieces of a run in order, each with whether it lies in some doubtful years.

    An open run ends with the title's `last_year`, so it is not cut after that.
    """
    if not years:
        return [(run, False)]
    if not (run.start.year and run.end.year):
        return [(run, True)]
    if run.open and last_year:
        end = max(last_year, run.end.year.last)
        years = [
            (first, ENDLESS if last == end else last) for first, last in within(years, (0, end))
        ]
    positions = union(_positions(first, last) for first, last in years)
    span = [possible_range(run, YEAR)]
    stretches = [(bounds, True) for bounds in intersection(span, positions)]
    stretches += [(bounds, False) for bounds in difference(span, positions)]
    if len(stretches) == 1:
        return [(run, is_doubtful) for _, is_doubtful in stretches]
    scale = VolumeYearMap(run)
    return [
        (piece, is_doubtful)
        for bounds, is_doubtful in sorted(stretches)
        for piece in scale.pieces(YEAR, [bounds])
    ]


def _positions(first_year: int, last_year: int) -> tuple[int, int]:
    is_open = last_year == ENDLESS
    start, end = Unit(single(first_year)), Unit(single(first_year if is_open else last_year))
    return possible_range(Run(start, end, open=is_open), YEAR)


def _notes(statement: Statement, unread: list[str]) -> str:
    """Say what the rows cannot: the gaps, the `bis` units, the doubts and the unreadable texts."""
    holes = Statement(
        gaps=statement.gaps,
        missing=statement.missing,
        throughout=statement.throughout,
        missing_bis=statement.missing_bis,
        doubts=statement.doubts,
    )
    notes = [_Z3971.write(holes)]
    if statement.bis:
        notes.append(f"also {_Z3971.write(Statement(bis=statement.bis))}")
    return "; ".join(filter(None, (*notes, *unread)))


def _unreadable(held: LibraryHoldings, today: date) -> list[str]:
    if held.statement and not held.statement.doubts:  # where a summary would keep such a text
        return []
    return [copy.statement for copy in held.holdings if not parse(copy.statement, today).valid]


def _unbroken(statement: Statement, year: int) -> tuple[Run, ...]:
    """Return the runs on every carrier, cut where a whole year or volume is missing."""
    wholes = [item for item in statement.missing if not (item.start.issue or item.end.issue)]
    runs: list[Run] = []
    for part in Coverage(statement._replace(wall=0), year).parts:
        axis = YEAR if part.run.states(YEAR) else own_axis(part.run)
        absent = (
            []
            if part.carrier
            else known_ranges(
                (item for item in wholes if item.numbering != NUMBER or axis == NUMBER), axis
            )
        )
        runs += part.year_map.pieces(axis, difference([possible_range(part.run, axis)], absent))
    return join_runs(runs)


def _end(unit: Unit, side: str, index: int) -> dict[str, object]:
    spans = {
        "date_{}_issue_online": unit.year,
        "num_{}_vol_online": unit.volume,
        "num_{}_issue_online": unit.issue or unit.number,
    }
    return {name.format(side): str(span[index]) for name, span in spans.items() if span}
