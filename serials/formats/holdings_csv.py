"""The `csv` export: a row for each copy, which imports again as it is."""

from collections.abc import Iterator
from typing import Final

from serials.cataloguing.identifiers import ACNP, BID, ISSN, ISSN_L, SOURCE, WRONG_ISSN
from serials.formats.columns import exported_header
from serials.formats.delimited import write_csv
from serials.formats.records import Listing, Need
from serials.formats.table import SEVERAL
from serials.holding_fields import PUBLIC_DETAILS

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
_COPY: Final = ("statement", *PUBLIC_DETAILS)


def write(listing: Listing) -> Iterator[bytes]:
    fields = (*_TITLE, *_IDENTIFIERS, *_PUBLICATION, *_LIBRARY, *_COPY)
    return write_csv([exported_header(field) for field in fields], _rows(listing))


def _rows(listing: Listing) -> Iterator[list[object]]:
    for title in listing.titles(Need.HOLDINGS):
        record = title.record
        values = [
            *(getattr(record, name) for name in _TITLE),
            *(tuple(record.values_of(kind)) for kind in _IDENTIFIERS),
            *(getattr(record, name) for name in _PUBLICATION),
        ]
        cells = [SEVERAL.join(value) if isinstance(value, tuple) else value for value in values]
        if not title.holdings:
            yield cells + [None] * (len(_LIBRARY) + len(_COPY))
        for held in title.holdings:
            library = [held.library.code, held.library.name, held.library.acnp_code]
            for copy in held.holdings:
                yield cells + library + [getattr(copy, name) for name in _COPY]
