"""The `acnp` export: a union list (which library holds what), with a row per title and library.

ACNP is the Italian union catalogue of periodicals. A *statement* is the text that says what a
library holds. ACNP shows it in years alone, with the gaps (incomplete years) in a separate column,
so a row has the statement twice:

    posseduto (held)   lacune (gaps)   consistenza (whole statement)
    1950-              1961            1(1950)- lac 1961

A *list of changes* has only the rows that changed since a given day.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

from serials.cataloguing.identifiers import ACNP, BID, ISSN
from serials.cataloguing.record import PublicationStatus
from serials.formats.delimited import write_csv
from serials.formats.records import LibraryHoldings, Listing, Need, Title
from serials.holdings import Ending, Statement, acnp_columns

HEADER: Final = (
    "codice_acnp",  # the title's number in ACNP
    "bid",  # its number in SBN, the Italian library network
    "issn",
    "titolo",  # title
    "biblioteca",  # library
    "codice_biblioteca_acnp",  # the library's code in ACNP
    "posseduto",
    "lacune",
    "consistenza",
    "collocazione",  # shelfmark
)
"""The columns that every list starts with."""

# The values of the column `variazione` (change), which only a list of changes has.
CHANGED: Final = "modificato"
WITHDRAWN: Final = "ritirato"

_HAS_CEASED: Final = {PublicationStatus.CEASED: True, PublicationStatus.CURRENT: False}


class HeldYears(NamedTuple):
    """A statement as ACNP shows it: the columns `posseduto` and `lacune`."""

    held: str
    gaps: str


def write(listing: Listing) -> Iterator[bytes]:
    """Write the list as CSV."""
    return write_csv(header(listing), rows(listing))


def header(listing: Listing) -> tuple[str, ...]:
    """Return all the column names. A list of changes has one more.

    The last, `da_verificare` ("to be verified"), is for statements that were not wholly understood.
    """
    if listing.since:
        return (*HEADER, "variazione", "da_verificare")
    return (*HEADER, "da_verificare")


def rows(listing: Listing) -> Iterator[list[str | None]]:
    """Yield the cells of each row, in the order of `header`."""
    for title in listing.titles(Need.HOLDINGS | Need.HELD_ONLY | Need.WITHDRAWN):
        record = title.record
        title_cells = [record.first(ACNP), record.first(BID), record.first(ISSN), record.heading]
        for held in title.holdings:
            yield title_cells + _library_cells(title, held, listing)


def _library_cells(title: Title, held: LibraryHoldings, listing: Listing) -> list[str | None]:
    if held.statement:
        years = in_years(title, held.statement, listing)
    else:  # the text is empty or cannot be read, and is given as it is
        years = HeldYears(held=held.summary, gaps="")
    cells = [
        held.library.code,
        held.library.acnp_code,
        years.held,
        years.gaps,
        held.summary,
        held.shelfmarks,
    ]
    if listing.since:
        cells.append(CHANGED if held.holdings else WITHDRAWN)  # withdrawn if no copy is left
    cells.append(held.to_verify(listing.today))
    return cells


def in_years(title: Title, statement: Statement, listing: Listing) -> HeldYears:
    """Write a statement in years alone.

    `1950-1960.` ends with a full stop because the title itself ceased in 1960. `1950-1960;` says
    only that the library's holdings stop there.
    """
    has_ceased = _HAS_CEASED.get(title.record.status)  # None if that is not known
    if title.has_successor and statement.ending == Ending.OPEN:
        has_ceased = None  # it stays open: its later years wait for a later title
    held, gaps = acnp_columns(statement, listing.today.year, has_ceased, title.last_year)
    return HeldYears(held=held, gaps=gaps)
