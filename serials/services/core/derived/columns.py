"""Work out the derived columns of a library, a serial, a link or a holding from its other ones.

A serial's description is one JSON document, which a database cannot sort or search well. So the
title `La Civiltà cattolica` is also stored as the sort key `civilta cattolica`, and so on.
`storage/catalogue.py` says what each column is for. A holding is one library's copy of a serial.

The results are plain dictionaries, since an import inserts them by the hundred thousand.
"""

from collections.abc import Mapping
from datetime import date
from typing import Final, TypedDict

from serials.cataloguing import filing, identity
from serials.cataloguing.identifiers import ACNP, BID, ISSN, SOURCE
from serials.cataloguing.life import life_of
from serials.cataloguing.links import sequence_key
from serials.cataloguing.record import Nature, PublicationStatus, SerialRecord
from serials.cataloguing.text import words
from serials.holdings import Ending, years_at_ends
from serials.services.core.statements import merge_statements, read
from serials.storage.base import Json, Versioned
from serials.storage.catalogue import Holding, Library, Link, Serial

LONGEST_WORD: Final = 60
"""A longer word is cut to this length, both in the search index and in a query."""
_MOST_SEARCH_WORDS: Final = 5000


class SerialColumns(TypedDict):
    """The derived columns of a `Serial`."""

    heading: str
    nature: Nature
    status: PublicationStatus
    first_year: int | None
    last_year: int | None
    sort_key: str
    title_key: str
    twin_key: str | None
    search_words: str


class LinkColumns(TypedDict):
    """The derived columns of a `Link`."""

    sequence_key: str
    named_title: str | None
    named_issn: str | None
    named_number: str | None


class HoldingColumns(TypedDict):
    """The derived columns of a `Holding`."""

    canonical: str | None
    ending: Ending | None
    first_year: int | None
    last_year: int | None


def fill(row: Versioned, today: date) -> None:
    """Set the derived columns of a row from its other columns."""
    for name, value in columns_of(row, today).items():
        setattr(row, name, value)


def columns_of(row: Versioned, today: date) -> Mapping[str, object]:
    """Return the values of a row's derived columns, by name. Some tables have none."""
    if isinstance(row, Library):
        return {"key": library_key(row.code)}
    if isinstance(row, Serial):
        return serial_columns(row.record, today)
    if isinstance(row, Link):
        return link_columns(row.named, row.sequence)
    if isinstance(row, Holding):
        return holding_columns(row.statement, today)
    return {}


def library_key(code: str) -> str:
    """Return the form in which library codes are compared, so that `bib1` finds `BIB1`."""
    return code.strip().upper()


def serial_columns(record: SerialRecord, today: date) -> SerialColumns:
    """Return the columns by which a serial is listed, filtered and searched."""
    life = life_of(record, today.year)
    return {
        "heading": record.heading,
        "nature": record.nature,
        "status": record.status,
        "first_year": life.first_year,
        "last_year": life.last_year,
        "sort_key": _sort_key(record),
        "title_key": filing.title_key(record.title_proper),
        "twin_key": identity.twin_key(record, life.first_year, life.last_year),
        "search_words": _search_words(record),
    }


def link_columns(named: Json | None, sequence: str | None) -> LinkColumns:
    """Return the columns by which a link is sorted, and is found while it waits for a record.

    `named` is the stored description of the end that has no record yet, if there is such an end.
    `sequence` is a number within a series, as for its book 139.
    """
    record = SerialRecord.from_json(named or {})
    return {
        "sequence_key": sequence_key(sequence),
        "named_title": filing.title_key(record.title) if named else None,
        "named_issn": record.first(ISSN),
        # Its number in one of Italy's two national catalogues, or else in any other system.
        "named_number": record.first(BID) or record.first(ACNP) or record.first(SOURCE),
    }


def holding_columns(text: str, today: date) -> HoldingColumns:
    """Return the columns that follow from a holding's statement, a text such as `1950-1960`."""
    result = read(text, today)
    if not result.valid:
        return {"canonical": None, "ending": result.ending, "first_year": None, "last_year": None}
    years = years_at_ends(result.statement.held_with_bis)  # even of an extra volume, as `4 bis` is
    return {
        "canonical": merge_statements([text], today).text,  # a cached way to its standard form
        "ending": result.ending,
        "first_year": min(years, default=None),
        "last_year": max(years, default=None),
    }


def _sort_key(record: SerialRecord) -> str:
    """Return a key that sorts by title, and then by who issues it (its `responsibility`).

    Two spaces sort before any further word, so `Annali / Zeta` ("Annals", issued by Zeta) comes
    before `Annali di storia` ("Annals of history").
    """
    parts = record.separated()  # an issuer that was typed in the title goes to its own field
    title = filing.sort_key(parts.title_proper, parts.languages)
    if not parts.responsibility:
        return title
    return f"{title}  {filing.sort_key(parts.responsibility)}"


def _search_words(record: SerialRecord) -> str:
    """Return the different words of all a record's titles and names, without accents or case.

    `Porti & navi` also gets every word for `&`, so that a search for `porti e navi` finds it.
    """
    texts = [
        record.title_proper,
        record.other_title_information,
        record.responsibility,
        *(other.title for other in record.other_titles),
        *(name.name for name in record.names),
    ]
    text = " ".join(filter(None, texts))
    all_words = words(text)
    if "&" in text:
        all_words += filing.WORDS_FOR_AND
    different = dict.fromkeys(word[:LONGEST_WORD] for word in all_words)
    return " ".join(list(different)[:_MOST_SEARCH_WORDS])
