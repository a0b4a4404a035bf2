"""Keep what is derived in step with what was typed, in the same transaction."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date, datetime
from typing import Any, Final, NamedTuple

from sqlalchemy import Row, Select, bindparam, delete, select
from sqlalchemy.orm import Session

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE
from serials.cataloguing.life import life_of
from serials.cataloguing.links import sequence_key
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.text import words
from serials.holdings import (
    YEAR,
    Ranges,
    Statement,
    doubtful_years,
    possible_range,
    stated_values,
    union,
    values_in,
    within,
)
from serials.services.core.statements import merge_statements, read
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

VERSION: Final = 2
"""Raise it with any change to what is derived from the same text, as by a better reader.

A database whose derived data is of another version is rebuilt when it is opened.
"""

LAST_POSSIBLE_YEAR: Final = 9999
LONGEST_WORD: Final = 60
_MOST_WORDS: Final = 5000

Pair = tuple[int | None, int | None]
"""The ids of a serial and of a library."""


class _SummaryColumns(NamedTuple):
    statement: str
    unreadable: int
    expires: int | None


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


def holding_columns(text: str, today: date) -> Json:
    result = read(text, today)
    statement = result.statement if result.valid else Statement()
    runs = statement.held_with_bis
    years = [year for run in runs for unit in (run.start, run.end) for year in unit.year or ()]
    return {
        "canonical": merge_statements([text], today).text if result.valid else None,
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
    session: Session,
    created: Collection[Versioned],
    updated: Collection[Versioned],
    former: Collection[Pair],
    now: datetime,
) -> None:
    """Rewrite the derived tables for saved rows, each given with whether it is new.

    `former` has the serial and library that each changed or deleted row had before.
    """
    rows = dict.fromkeys(created, True) | dict.fromkeys(updated, False)
    _refresh_look_ups(session, rows, now.date())
    scopes = (row.scope for row in rows if isinstance(row, Holding))
    if pairs := {pair for pair in (*former, *scopes) if all(pair)}:
        _replace_summaries(session, pairs, _summaries(session, pairs, now.date()), now)


def renew(session: Session, rows: Collection[Versioned], now: datetime) -> None:
    """Derive everything again for rows that nobody has changed.

    A summary that comes out the same keeps its date, so a list of changes has only the others.
    """
    for row in rows:
        fill(row, now.date())
    session.flush()
    _refresh_look_ups(session, dict.fromkeys(rows, False), now.date())
    pairs: set[Pair] = {row.scope for row in rows if isinstance(row, Holding)}
    summaries = _summaries(session, pairs, now.date())
    columns = (getattr(Summary, name) for name in _SummaryColumns._fields)
    stored = select(Summary.serial_id, Summary.library_id, *columns)
    for serial_id, library_id, *values in _rows_of_pairs(session, stored, Summary, pairs):
        if summaries[serial_id, library_id] == tuple(values):
            del summaries[serial_id, library_id]
    if summaries:
        _replace_summaries(session, summaries.keys(), summaries, now)


def _refresh_look_ups(session: Session, rows: Mapping[Versioned, bool], today: date) -> None:
    """Rewrite the tables that find a serial by its number, and a copy by a year."""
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
            for first, last in possible_years(holding.statement, today)
        ],
    )


def possible_years(text: str, today: date) -> Ranges:
    """Return the years for which a copy's answer may be other than `missing`."""
    result = read(text, today)
    if not result.valid:
        return [(0, LAST_POSSIBLE_YEAR)]
    return _bounded(union(years_of_units(result.statement) + doubtful_years(result.statement)))


def years_of_units(statement: Statement) -> Ranges:
    """Return the years in which the units that were understood as held may lie."""
    if statement.wall:
        return [(0, LAST_POSSIBLE_YEAR)]
    runs = statement.held_with_bis
    possible = values_in((possible_range(run, YEAR) for run in runs), YEAR)
    # The last issue of `56(1961/66),n.4` may be of any of those years.
    return _bounded(union(possible + stated_values(runs, YEAR)))


def _bounded(years: Ranges) -> Ranges:
    return within(years, (0, LAST_POSSIBLE_YEAR))


def _summaries(session: Session, pairs: set[Pair], today: date) -> dict[Pair, _SummaryColumns]:
    """Merge the copies of each serial and library that has any."""
    copies = select(Holding.serial_id, Holding.library_id, Holding.statement).order_by(
        Holding.serial_id, Holding.library_id, Holding.id
    )
    texts: dict[Pair, list[str]] = defaultdict(list)
    for serial_id, library_id, statement in _rows_of_pairs(session, copies, Holding, pairs):
        texts[serial_id, library_id].append(statement)
    summaries = {}
    for pair, statements in texts.items():
        merged = merge_statements(statements, today)
        expires = today.year if merged.moving else None
        summaries[pair] = _SummaryColumns(merged.text, merged.unreadable, expires)
    return summaries


def _rows_of_pairs(
    session: Session,
    query: Select[*tuple[Any, ...]],
    table: type[Holding | Summary],
    pairs: set[Pair],
) -> Iterator[Row[*tuple[Any, ...]]]:
    """Yield the rows of a query that are about one of some serials and libraries."""
    library_ids = {library_id for _, library_id in pairs}
    if len(library_ids) == 1:
        query = query.where(table.library_id.in_(library_ids))
    for serial_ids in batches({serial_id for serial_id, _ in pairs}):
        for row in session.connection().execute(query.where(table.serial_id.in_(serial_ids))):
            if (row.serial_id, row.library_id) in pairs:
                yield row


def _replace_summaries(
    session: Session,
    pairs: Collection[Pair],
    summaries: Mapping[Pair, _SummaryColumns],
    now: datetime,
) -> None:
    session.connection().execute(
        delete(table_of(Summary)).where(
            Summary.serial_id == bindparam("serial"), Summary.library_id == bindparam("library")
        ),
        [{"serial": serial_id, "library": library_id} for serial_id, library_id in pairs],
    )
    rows = [
        {"serial_id": serial_id, "library_id": library_id, "updated_at": now, **columns._asdict()}
        for (serial_id, library_id), columns in summaries.items()
    ]
    insert_rows(session, Summary, rows)
