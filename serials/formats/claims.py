"""The list of issues to claim from suppliers."""

from collections.abc import Iterator
from typing import Final

from serials.formats.delimited import write_csv
from serials.formats.records import Listing
from serials.messages import say

HEADER: Final = (
    "biblioteca",
    "titolo",
    "issn",
    "editore",
    "collocazione",
    "fascicoli",
    "motivo",
    "atteso_il",
)


def write(listing: Listing) -> Iterator[bytes]:
    rows = (
        claim._replace(reason=say(f"claim/{claim.reason}", "it"))[: len(HEADER)]
        for claim in listing.claims()
    )
    return write_csv(HEADER, rows)
