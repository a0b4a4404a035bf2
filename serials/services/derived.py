"""Keep what is derived in step with what was typed, in the same transaction."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import Final

from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE
from serials.cataloguing.life import life_of
from serials.cataloguing.links import sequence_key
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import words
from serials.holdings import YEAR, Ranges, possible_range, values_in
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
    for name, value in columns_of(row, today).items():
        setattr(row, name, value)


def columns_of(row: Versioned, today: date) -> Json:
    """Return the derived columns of a row."""
    columns: Json = {}
    if isinstance(row, Library):
        columns = {"key": library_key(row.code)}
    elif isinstance(row, Serial):
        columns = serial_columns(row.record, today)
    elif isinstance(row, Link):
        columns = link_columns(row.named, row.sequence)
    elif isinstance(row, Holding):
        columns = holding_columns(row.statement, today)
    return columns


def serial_columns(record: SerialRecord, today: date) -> Json:
    first_year, last_year, *_ = life_of(record, today.year)
    sort_key = _sort_key(record)
    twin_key = None
    if record.places and first_year:
        qualifiers = words(f"{record.places[0]} {record.edition or ''}")[:10]
        kind = record.nature, record.carrier or "print"
        twin_key = "|".join(
            map(str, (sort_key, " ".join(qualifiers)[:80], first_year, last_year, *kind))
        )
    return {
        "heading": record.heading,
        "nature": record.nature,
        "status": record.status,
        "first_year": first_year,
        "last_year": last_year,
        "sort_key": sort_key,
        "title_key": filing.title_key(record.title_proper),
        "twin_key": twin_key,
        "search_words": _search_words(record),
    }


def link_columns(named: Json | None, sequence: str | None) -> Json:
    record = SerialRecord.from_json(named or {})
    return {
        "sequence_key": sequence_key(sequence),
        "named_title": filing.title_key(record.title) if named else None,
        "named_issn": record.first(ISSN),
        "named_number": record.first(BID) or record.first(ACNP) or record.first(SOURCE),
    }


def holding_columns(statement: str, today: date) -> Json:
    result = read(statement, today)
    runs = result.statement.held_runs if result.valid else ()
    years = [year for run in runs for unit in (run.start, run.end) for year in unit.year or ()]
    return {
        "canonical": merge_copies([statement], today).text if result.valid else None,
        "ending": result.ending,
        "first_year": min(years, default=None),
        "last_year": max(years, default=None),
    }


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
        session,
        HoldingYears,
        [
            {"holding_id": holding.id, "first_year": first, "last_year": last}
            for holding in holdings
            for first, last in possible_years(holding.statement, now.date())
        ],
    )
    pairs = {pair for pair in (*former, *(holding.scope for holding in holdings)) if all(pair)}
    if pairs:
        _refresh_summaries(session, pairs, now)


def possible_years(statement: str, today: date) -> Ranges:
    result = read(statement, today)
    if not result.valid or result.statement.wall:
        return [(0, LAST_POSSIBLE_YEAR)]
    years = values_in((possible_range(run, YEAR) for run in result.statement.held_runs), YEAR)
    return [(first, min(last, LAST_POSSIBLE_YEAR)) for first, last in years]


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
