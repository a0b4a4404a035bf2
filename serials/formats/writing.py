"""The export formats, by name."""

from collections.abc import Iterator
from importlib import import_module
from typing import Final, NamedTuple

from serials.formats.records import Listing

_CSV: Final = "text/csv; charset=utf-8"


class Format(NamedTuple):
    writer: str
    """A function of this package, loaded when it is needed: some bring large libraries."""
    media_type: str
    extension: str

    def write(self, listing: Listing) -> Iterator[bytes]:
        module, _, function = self.writer.partition(":")
        chunks: Iterator[bytes] = getattr(import_module(f"serials.formats.{module}"), function)(
            listing
        )
        return chunks


FORMATS: Final = {
    "acnp": Format("acnp:write", _CSV, "csv"),
    "claims": Format("claims:write", _CSV, "csv"),
    "csv": Format("copies_csv:write", _CSV, "csv"),
}
