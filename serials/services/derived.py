"""Keep what is derived in step with what was typed, in the same transaction."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date, datetime
from typing import Final

from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN
from serials.cataloguing.life import life_of
from serials.cataloguing.links import sequence_key
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import words
from serials.holdings.model import YEAR
from serials.holdings.positions import reach, values
from serials.holdings.ranges import ENDLESS
from serials.services.statements import merge_copies, read
from serials.storage.base import Json, Versioned
from serials.storage.bulk import batches, insert_rows, table_of
from serials.storage.catalogue import (
    Holding,
    HoldingYears,
    Library,
    Link,
    Serial,
    SerialIdentifier,
    Summary,
)

LAST_POSSIBLE_YEAR: Final = 9999
LONGEST_WORD: Final = 60
_MOST_WORDS: Final = 5000

Pair = tuple[int | None, int | None]


def library_key(code: str) -> str:
    return code.strip().upper()


def fill(row: Versioned, today: date) -> None:
    """Set the derived columns of a row."""
    if isinstance(row, Library):
        row.key = library_key(row.code)
    elif isinstance(row, Serial):
        record = row.record
        row.heading, row.nature, row.status = record.heading, record.nature, record.status
        row.first_year, row.last_year, *_ = life_of(record, today.year)
        row.sort_key = _sort_key(record)
        row.title_key = filing.title_key(record.title_proper)
        row.search_words = _search_words(record)
    elif isinstance(row, Link):
        named = SerialRecord.from_json(row.named or {})
        row.sequence_key = sequence_key(row.sequence)
        row.named_title = filing.title_key(named.title) if row.named else None
        row.named_issn, row.named_number = named.first(ISSN), named.first(BID) or named.first(ACNP)
    elif isinstance(row, Holding):
        result = read(row.statement, today)
        row.canonical, row.ending = result.canonical, result.ending
        runs = result.statement.held_runs if result.valid else ()
        years = [year for run in runs for unit in (run.start, run.end) for year in unit.year or ()]
        row.first_year, row.last_year = min(years, default=None), max(years, default=None)


def _sort_key(record: SerialRecord) -> str:
    """File by title, then by responsibility: two spaces sort before any further word."""
    parts = record.separated()
    title = filing.sort_key(parts.title_proper, parts.languages)
    return f"{title}  {filing.sort_key(parts.responsibility)}" if parts.responsibility else title


def _search_words(record: SerialRecord) -> str:
    texts = [
        record.title_proper,
        record.other_title_information,
        record.responsibility,
        *(other.title for other in record.other_titles),
        *(name.name for name in record.names),
    ]
    found = dict.fromkeys(word[:LONGEST_WORD] for word in words(" ".join(filter(None, texts))))
    return " ".join(list(found)[:_MOST_WORDS])


def refresh(
    session: Session, rows: Mapping[Versioned, bool], former: Collection[Pair], now: datetime
) -> None:
    """Rewrite the derived tables for saved rows, each given with whether it is new.

    `former` has the serial and library that each changed or deleted row had before.
    """
    serials = [row for row in rows if isinstance(row, Serial)]
    holdings = [row for row in rows if isinstance(row, Holding)]
    for batch in batches(serial.id for serial in serials if not rows[serial]):
        session.execute(
            delete(table_of(SerialIdentifier)).where(SerialIdentifier.serial_id.in_(batch))
        )
    identifiers = [
        {"serial_id": serial.id, "kind": kind, "value": value}
        for serial in serials
        for kind, value in serial.record.identifiers
    ]
    insert_rows(session, SerialIdentifier, identifiers)
    for batch in batches(holding.id for holding in holdings if not rows[holding]):
        session.execute(delete(table_of(HoldingYears)).where(HoldingYears.holding_id.in_(batch)))
    insert_rows(
        session, HoldingYears, [row for holding in holdings for row in _years(holding, now.date())]
    )
    pairs = {pair for pair in (*former, *(holding.scope for holding in holdings)) if all(pair)}
    if pairs:
        _refresh_summaries(session, pairs, now)


def _years(holding: Holding, today: date) -> Iterator[Json]:
    result = read(holding.statement, today)
    if result.valid and not result.statement.wall:
        possible = values((reach(run, YEAR) for run in result.statement.held_runs), YEAR)
    else:
        possible = [(0, ENDLESS)]
    for first, last in possible:
        yield {
            "holding_id": holding.id,
            "first_year": first,
            "last_year": min(last, LAST_POSSIBLE_YEAR),
        }


def _refresh_summaries(session: Session, pairs: set[Pair], now: datetime) -> None:
    texts: dict[Pair, list[str]] = defaultdict(list)
    library_ids = {library_id for _, library_id in pairs}
    for serial_ids in batches({serial_id for serial_id, _ in pairs}):
        copies = (
            select(Holding.serial_id, Holding.library_id, Holding.statement)
            .where(Holding.serial_id.in_(serial_ids))
            .order_by(Holding.serial_id, Holding.library_id, Holding.id)
        )
        if len(library_ids) == 1:
            copies = copies.where(Holding.library_id.in_(library_ids))
        for serial_id, library_id, statement in session.connection().execute(copies):
            if (serial_id, library_id) in pairs:
                texts[serial_id, library_id].append(statement)
    session.connection().execute(
        delete(table_of(Summary)).where(
            Summary.serial_id == bindparam("serial"), Summary.library_id == bindparam("library")
        ),
        [{"serial": serial_id, "library": library_id} for serial_id, library_id in pairs],
    )
    rows = []
    for pair, statements in texts.items():
        merged = merge_copies(statements, now.date())
        rows.append(
            {
                "serial_id": pair[0],
                "library_id": pair[1],
                "statement": merged.text,
                "unreadable": merged.unreadable,
                "expires": now.year if merged.moving else None,
                "updated_at": now,
            }
        )
    insert_rows(session, Summary, rows)
