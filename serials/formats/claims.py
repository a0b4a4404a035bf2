"""The `claims` export: a CSV of the issues that have not arrived, to send to suppliers.

A *claim* asks a supplier for an issue that is late or was skipped. The headers and the reasons are
always in Italian.
"""

from collections.abc import Iterator
from typing import Final

from serials.formats.delimited import write_csv
from serials.formats.records import Claim, Listing
from serials.messages import say

HEADER: Final = (
    "biblioteca",  # library
    "titolo",  # title
    "issn",
    "editore",  # publisher
    "collocazione",  # shelfmark
    "fascicoli",  # issues
    "motivo",  # reason
    "atteso_il",  # expected on
)


def write(listing: Listing) -> Iterator[bytes]:
    """Write a row for each claim."""
    return write_csv(HEADER, map(_row, listing.claims()))


def _row(claim: Claim) -> list[object]:
    return [
        claim.library,
        claim.title,
        claim.issn,
        claim.publisher,
        claim.shelfmark,
        claim.issues,
        say(f"claim/{claim.reason}", "it"),
        claim.expected_on,
    ]
