"""The `csv` export: a row for each holding, in a form that can be imported again unchanged.

A holding is one library's copy of a title. A title's own columns are repeated for each of its
holdings. A title that nobody holds has one row, with the other columns empty.
"""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.identifiers import ACNP, BID, ISSN, ISSN_L, SOURCE, WRONG_ISSN
from serials.cataloguing.record import SerialRecord
from serials.formats.columns import exported_header
from serials.formats.delimited import write_csv
from serials.formats.records import Listing, Need
from serials.formats.rows import VALUE_SEPARATOR
from serials.holding_fields import PUBLIC_DETAILS

# The columns, in order, by their names in `columns.HEADERS`. `SerialRecord` explains those that
# describe the title, and `cataloguing.identifiers` the kinds of identifying number.
_TITLE: Final = ("title", "dependent_title", "other_title_information", "responsibility", "nature")
_IDENTIFIERS: Final = (ISSN, ISSN_L, WRONG_ISSN, BID, ACNP, SOURCE)
_PUBLICATION: Final = (
    "edition",
    "numbering",
    "places",
    "publishers",
    "frequency",
    "status",
    "first_year",
    "last_year",
    "country",
    "languages",
    "url",
)
_LIBRARY: Final = ("library", "library_name", "library_acnp")
_HOLDING: Final = ("statement", *PUBLIC_DETAILS)


def write(listing: Listing) -> Iterator[bytes]:
    """Write the header, in Italian, and then the titles in alphabetical order."""
    fields = (*_TITLE, *_IDENTIFIERS, *_PUBLICATION, *_LIBRARY, *_HOLDING)
    return write_csv([exported_header(field) for field in fields], _rows(listing))


def _rows(listing: Listing) -> Iterator[list[object]]:
    no_holding = [None for _ in (*_LIBRARY, *_HOLDING)]
    for title in listing.titles(Need.HOLDINGS):
        serial_cells = _serial_cells(title.record)
        if not title.holdings:
            yield [*serial_cells, *no_holding]
        for held in title.holdings:
            library_cells = [held.library.code, held.library.name, held.library.acnp_code]
            for holding in held.holdings:
                holding_cells = [getattr(holding, name) for name in _HOLDING]
                yield [*serial_cells, *library_cells, *holding_cells]


def _serial_cells(record: SerialRecord) -> list[object]:
    """Return a title's own cells. Several values, such as two publishers, share one cell."""
    values = [
        *(getattr(record, name) for name in _TITLE),
        *(tuple(record.values_of(kind)) for kind in _IDENTIFIERS),
        *(getattr(record, name) for name in _PUBLICATION),
    ]
    return [VALUE_SEPARATOR.join(value) if isinstance(value, tuple) else value for value in values]
