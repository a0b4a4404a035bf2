"""The `csv` export: a row for each holding, in a form that can be edited and imported again.

A holding is one library's copy of a title. A title's own columns are repeated for each of its
holdings. A title that nobody holds has one row, with the other columns empty.
The last four columns say which title and copy a row is, and which versions of them it shows.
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
_HOLDING: Final = ("statement", "shelfmark", "location", "inventory", "public_note", "source_id")
_KEYS: Final = ("title_key", "title_version", "copy_key", "copy_version")
_LATER_DETAILS: Final = tuple(name for name in PUBLIC_DETAILS if name not in _HOLDING)
"""Details that are newer than the keys come after them, since no column may move."""


def write(listing: Listing) -> Iterator[bytes]:
    """Write the header, in Italian, and then the titles in alphabetical order."""
    fields = (*_TITLE, *_IDENTIFIERS, *_PUBLICATION, *_LIBRARY, *_HOLDING, *_KEYS, *_LATER_DETAILS)
    return write_csv([exported_header(field) for field in fields], _rows(listing))


def _rows(listing: Listing) -> Iterator[list[object]]:
    for title in listing.titles(Need.HOLDINGS | Need.KEYS):
        serial_cells = _serial_cells(title.record)
        assert title.key
        if not title.holdings:
            no_holding = [None] * len((*_LIBRARY, *_HOLDING))
            yield [
                *serial_cells,
                *no_holding,
                *title.key,
                None,
                None,
                *[None] * len(_LATER_DETAILS),
            ]
        for held in title.holdings:
            library_cells = [held.library.code, held.library.name, held.library.acnp_code]
            for holding, key in zip(held.holdings, held.keys, strict=True):
                yield [
                    *serial_cells,
                    *library_cells,
                    *(getattr(holding, name) for name in _HOLDING),
                    *title.key,
                    *key,
                    *(getattr(holding, name) for name in _LATER_DETAILS),
                ]


def _serial_cells(record: SerialRecord) -> list[object]:
    """Return a title's own cells. Several values, such as two publishers, share one cell."""
    values = [
        *(getattr(record, name) for name in _TITLE),
        *(tuple(record.values_of(kind)) for kind in _IDENTIFIERS),
        *(getattr(record, name) for name in _PUBLICATION),
    ]
    return [VALUE_SEPARATOR.join(value) if isinstance(value, tuple) else value for value in values]
