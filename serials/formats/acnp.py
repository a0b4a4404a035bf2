"""The ACNP-style union list: a row for each title and library, in filing order."""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.identifiers import ACNP, BID, ISSN
from serials.formats.delimited import write_csv
from serials.formats.records import LibraryHoldings, Listing, Need, Title
from serials.holdings import Statement, acnp_columns

HEADER: Final = (
    "codice_acnp",
    "bid",
    "issn",
    "titolo",
    "biblioteca",
    "codice_biblioteca_acnp",
    "posseduto",
    "lacune",
    "consistenza",
    "collocazione",
)
_CEASED: Final = {"ceased": True, "current": False}


def write(listing: Listing) -> Iterator[bytes]:
    return write_csv(header(listing), rows(listing))


def header(listing: Listing) -> tuple[str, ...]:
    change = ["variazione"] if listing.since else []
    return (*HEADER, *change, "da_verificare")


def rows(listing: Listing) -> Iterator[tuple[str | None, ...]]:
    for title in listing.titles(Need.HOLDINGS | Need.HELD_ONLY | Need.WITHDRAWN):
        record = title.record
        described = (record.first(ACNP), record.first(BID), record.first(ISSN), record.heading)
        for held in title.holdings:
            library = held.library
            change = ["modificato" if held.holdings else "ritirato"] if listing.since else []
            yield (
                *described,
                library.code,
                library.acnp_code,
                *held_and_gaps(title, held, listing),
                held.summary,
                held.shelfmarks,
                *change,
                held.to_verify(listing.today),
            )


def held_and_gaps(title: Title, held: LibraryHoldings, listing: Listing) -> tuple[str, str]:
    return in_years(title, held.statement, listing) if held.statement else (held.summary, "")


def in_years(title: Title, statement: Statement, listing: Listing) -> tuple[str, str]:
    return acnp_columns(
        statement, listing.today.year, _CEASED.get(title.record.status), title.last_year
    )
