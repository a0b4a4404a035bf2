"""Write KBART II: a row for each unbroken run that the chosen libraries hold between them."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from serials.cataloguing.identifiers import ISSN, ORIGIN
from serials.cataloguing.links import CONTINUES, SPLITS_FROM
from serials.formats.delimited import guarded
from serials.formats.kbart import COLUMNS
from serials.formats.records import LibraryHoldings, Listing, Need, Title
from serials.holdings import (
    NOTATIONS,
    NUMBER,
    YEAR,
    Coverage,
    Run,
    Statement,
    Unit,
    difference,
    join_runs,
    known_ranges,
    own_axis,
    parse,
    possible_range,
    single,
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
    issns = record.values_of(ISSN)
    online = record.carrier == "online" and len(issns) == 1
    earlier = (
        each
        for each in title.citations
        if each.forward and each.code in (CONTINUES, SPLITS_FROM) and each.serial_id
    )
    holes = Statement(
        gaps=statement.gaps, missing=statement.missing, throughout=statement.throughout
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
        "coverage_depth": "selected articles" if statement.throughout else "fulltext",
        "notes": "; ".join(filter(None, (_Z3971.write(holes), *unread))),
        "publisher_name": next(iter(record.publishers), None),
        "publication_type": "monograph" if record.nature == "M" else "serial",
        "preceding_publication_title_id": next((each.first(ORIGIN) for each in earlier), None),
        "access_type": "P",
    }
    for run in _unbroken(statement, listing.today.year):
        last = (
            run.end
            if not run.open
            else Unit(single(title.last_year))
            if title.last_year and record.status == "ceased"
            else None
        )
        yield common | _end(run.start, "first", 0) | (_end(last, "last", 1) if last else {})
    if statement.wall:
        yield (
            common
            | _end(statement.wall_run(listing.today.year).start, "first", 0)
            | {"embargo_info": f"R{statement.wall}Y"}
        )


def _unreadable(held: LibraryHoldings, today: date) -> list[str]:
    if held.statement and not held.statement.notes:  # where a summary would keep such a text
        return []
    return [copy.statement for copy in held.copies if not parse(copy.statement, today).valid]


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
        runs += part.scale.pieces(axis, difference([possible_range(part.run, axis)], absent))
    return join_runs(runs)


def _end(unit: Unit, side: str, index: int) -> dict[str, object]:
    spans = {
        "date_{}_issue_online": unit.year,
        "num_{}_vol_online": unit.volume,
        "num_{}_issue_online": unit.issue or unit.number,
    }
    return {name.format(side): str(span[index]) for name, span in spans.items() if span}
