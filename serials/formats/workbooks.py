"""The sheets of an XLSX, XLS or ODS workbook, as rows of text like those of a CSV file."""

import zipfile
from collections.abc import Iterator
from datetime import date
from typing import BinaryIO, Final, NamedTuple

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from serials.errors import InvalidError
from serials.formats.file_start import FileStart
from serials.formats.rows import Row
from serials.formats.workbook_limits import check_archive

_ZIP_SIGNATURE: Final = b"PK\x03\x04"  # XLSX and ODS
_OLD_OFFICE_SIGNATURE: Final = b"\xd0\xcf\x11\xe0"  # XLS


class Sheet(NamedTuple):
    """One tab of a workbook."""

    name: str
    rows: Iterator[Row]


class _MergedCell(NamedTuple):
    """A cell that is merged down over several rows, and the last row that it reaches."""

    text: str
    last_row: int


def recognises(start: FileStart) -> bool:
    """Whether a file may be a workbook. Other ZIP and Office files pass, but `sheets` refuses them."""
    return start.data.startswith((_ZIP_SIGNATURE, _OLD_OFFICE_SIGNATURE))


def sheets(file: BinaryIO) -> Iterator[Sheet]:
    """Yield each sheet, or raise `InvalidError` if the file is damaged, too large or no workbook."""
    if zipfile.is_zipfile(file):
        check_archive(file)
    file.seek(0)
    try:
        with CalamineWorkbook.from_filelike(file) as workbook:
            for name in workbook.sheet_names:
                yield Sheet(name=name, rows=_rows(workbook.get_sheet_by_name(name)))
    except BaseException as error:
        # A panic of the reader, which is written in Rust, is not an `Exception`.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        raise InvalidError("unreadable-workbook", cause=str(error)) from None


def _rows(sheet: CalamineSheet) -> Iterator[Row]:
    if not sheet.height:
        return
    merged_cells = _MergedCells(sheet)
    for index, values in enumerate(sheet.iter_rows()):
        cells = [_text(value) for value in values]
        if any(cells):  # a blank row stays blank, even under a merged cell
            merged_cells.fill_in(index, cells)
        yield Row(number=index + 1, cells=cells)


class _MergedCells:
    """Copies the text of a vertically merged cell into each row that it covers.

    People merge one title over the rows of its copies. The file has the text in the top row alone.
    """

    def __init__(self, sheet: CalamineSheet) -> None:
        # The reader leaves out the empty columns on the left, but counts them in merged ranges.
        _, first_column = sheet.start or (0, 0)
        # The key is the row and column of a merged range's top left cell.
        self._last_row_by_corner = {
            (top, left - first_column): bottom
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
            if bottom > top
        }
        self._latest_by_column: dict[int, _MergedCell] = {}

    def fill_in(self, row: int, cells: list[str]) -> None:
        """Write into a row the merged cells that reach down to it. Rows must come in order."""
        if not self._last_row_by_corner:
            return
        for column, text in enumerate(cells):
            above = self._latest_by_column.get(column)
            if last_row := self._last_row_by_corner.get((row, column)):
                self._latest_by_column[column] = _MergedCell(text=text, last_row=last_row)
            elif above and row <= above.last_row:
                cells[column] = above.text


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))  # the year 1950 is stored as 1950.0
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return str(value)
