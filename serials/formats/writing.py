"""The export formats, by name."""

from collections.abc import Iterator
from importlib import import_module
from typing import Final, NamedTuple

from serials.formats.records import Listing

_CSV: Final = "text/csv; charset=utf-8"
_XLSX: Final = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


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
    "acnp-xlsx": Format("workbooks:write_union_list", _XLSX, "xlsx"),
    "html": Format("union_list.html:write", "text/html; charset=utf-8", "html"),
    "pdf": Format("union_list.pdf:write", "application/pdf", "pdf"),
    "unimarc": Format("marc:write_unimarc", "application/marc", "mrc"),
    "unimarc-xml": Format("marc:write_unimarc_xml", "application/xml", "xml"),
    "marc21": Format("marc:write_marc21", "application/marc", "mrc"),
    "marc21-xml": Format("marc:write_marc21_xml", "application/marcxml+xml", "xml"),
    "kbart": Format("kbart_writing:write", "text/tab-separated-values; charset=utf-8", "txt"),
    "claims": Format("claims:write", _CSV, "csv"),
    "csv": Format("holdings_csv:write", _CSV, "csv"),
}
