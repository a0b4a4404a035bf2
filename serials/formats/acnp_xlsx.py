"""The `acnp-xlsx` export: the rows of the `acnp` export (who holds what), as an Excel workbook.

Every cell is formatted as text, so that Excel never takes holdings such as `1-5` (volumes 1 to 5)
for a date, even when someone edits the cell.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time
from itertools import chain, islice
from tempfile import TemporaryFile
from typing import Final

import xlsxwriter

from serials.formats import acnp
from serials.formats.records import Listing

_SHEET_NAME: Final = "Posseduto"  # "Holdings"
_ROWS_IN_A_SHEET: Final = 1_048_576 - 1  # Excel's limit, less the header
_CHUNK: Final = 1 << 16
_AS_TEXT: Final = "@"  # Excel's number format for text
# Widths in characters, by the Italian column names that `acnp` explains.
_NARROWEST: Final = 13
_WIDTHS: Final = {
    "titolo": 55,
    "posseduto": 30,
    "lacune": 22,
    "consistenza": 45,
    "collocazione": 22,
    "da_verificare": 45,
}


def write(listing: Listing) -> Iterator[bytes]:
    """Write the workbook to a temporary file, and then stream that."""
    with TemporaryFile() as file:
        with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
            workbook.set_properties({"created": datetime.combine(listing.today, time())})
            _SheetWriter(workbook, acnp.header(listing)).write_rows(acnp.rows(listing))
        file.seek(0)
        while chunk := file.read(_CHUNK):
            yield chunk


class _SheetWriter:
    """Spreads rows over as many sheets as they need, each with the header."""

    def __init__(self, workbook: xlsxwriter.Workbook, header: Sequence[str]) -> None:
        self._workbook = workbook
        self._header = header
        self._header_format = workbook.add_format(
            {"bold": True, "bottom": 1, "bg_color": "#E8EDF2", "num_format": _AS_TEXT}
        )
        self._cell_format = workbook.add_format({"num_format": _AS_TEXT, "valign": "top"})

    def write_rows(self, rows: Iterator[list[str | None]]) -> None:
        self._add_sheet(_SHEET_NAME, rows)
        sheets = 1
        while left_over := next(rows, None):
            sheets += 1
            self._add_sheet(f"{_SHEET_NAME} {sheets}", chain([left_over], rows))

    def _add_sheet(self, name: str, rows: Iterable[list[str | None]]) -> None:
        """Add a sheet with as many of the rows as fit."""
        sheet = self._workbook.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(self._header):
            width = _WIDTHS.get(heading, max(_NARROWEST, len(heading) + 4))
            sheet.set_column(column, column, width, self._cell_format)
            sheet.write_string(0, column, heading, self._header_format)
        row_number = 0
        for row in islice(rows, _ROWS_IN_A_SHEET):
            row_number += 1
            for column, value in enumerate(row):
                if value:
                    sheet.write_string(row_number, column, value, self._cell_format)
        sheet.autofilter(0, 0, row_number, len(self._header) - 1)
