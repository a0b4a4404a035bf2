"""Spreadsheets: XLSX, XLS and ODS in, and the union list out as XLSX."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, datetime, time
from functools import partial
from itertools import chain
from tempfile import TemporaryFile
from typing import BinaryIO, Final

import xlsxwriter
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from serials.errors import InvalidError
from serials.formats import acnp
from serials.formats.delimited import Row
from serials.formats.records import Listing

MAX_UNPACKED: Final = 400 << 20
MAX_CELLS: Final = 30_000_000
_MOST_ROWS: Final = 1_048_576
_NARROWEST: Final = 13
_WIDTHS: Final = {
    "titolo": 55,
    "posseduto": 30,
    "lacune": 22,
    "consistenza": 45,
    "collocazione": 22,
    "da_verificare": 45,
}
_OTHER_PACKAGES: Final = {"word/document.xml": "Word", "ppt/presentation.xml": "PowerPoint"}
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})([0-9]{1,9})"[^>/]*>')
_REPEATS = re.compile(rb'number-(rows|columns)-repeated="([0-9]{4,12})"[^>]*>|<text:p[ >]')


def sheets(file: BinaryIO) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield the name and the rows of each sheet."""
    if zipfile.is_zipfile(file):
        _check_package(file)
    file.seek(0)
    try:
        with CalamineWorkbook.from_filelike(file) as workbook:
            for name in workbook.sheet_names:
                sheet = workbook.get_sheet_by_name(name)
                yield name, _rows(sheet) if sheet.height else iter(())
    except BaseException as error:
        # A panic of the reader, which is written in Rust, is not an `Exception`.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        raise InvalidError("unreadable-workbook", cause=str(error)) from None


def _rows(sheet: CalamineSheet) -> Iterator[Row]:
    """A cell merged down over several rows, as a title with its copies is, counts for each."""
    merged = {
        (top, left): bottom
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
        if bottom > top
    }
    first_column, carried = (sheet.start or (0, 0))[1], dict[int, tuple[int, str]]()
    for index, values in enumerate(sheet.iter_rows()):
        cells = list(map(_text, values))
        for at, text in enumerate(cells) if merged and any(cells) else ():
            if bottom := merged.get((index, first_column + at)):
                carried[at] = bottom, text
            elif at in carried and index <= carried[at][0]:
                cells[at] = carried[at][1]
        yield Row(index + 1, cells)


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return f"{cell:%Y-%m-%d}" if isinstance(cell, date | datetime) else str(cell)


def _check_package(file: BinaryIO) -> None:
    """Refuse what is no workbook, or would not fit in memory: the reader lays every cell out."""
    try:
        with zipfile.ZipFile(file) as package:
            names = package.namelist()
            if sum(member.file_size for member in package.infolist()) > MAX_UNPACKED:
                raise InvalidError("workbook-too-large", limit=MAX_UNPACKED >> 20)
            is_ods = "mimetype" in names and b"spreadsheet" in package.read("mimetype")
            if not is_ods and not any(name.startswith("xl/") for name in names):
                kind = next(
                    (kind for name, kind in _OTHER_PACKAGES.items() if name in names), "ZIP"
                )
                raise InvalidError(
                    "wrong-file-kind", kind="OpenDocument" if "content.xml" in names else kind
                )
            for name in names:
                with package.open(name) as member:
                    chunks = iter(partial(member.read, 1 << 22), b"")
                    if (_ods_cells if is_ods else _xlsx_cells)(chunks) > MAX_CELLS:
                        raise InvalidError("workbook-too-large/cells", limit=MAX_CELLS)
    except (
        zipfile.BadZipFile,
        zlib.error,
        NotImplementedError,
        RuntimeError,
        EOFError,
        ValueError,
        OSError,
    ) as error:
        raise InvalidError("unreadable-workbook", cause=str(error)) from None


def _xlsx_cells(chunks: Iterator[bytes]) -> int:
    """Return the size of the rectangle from the first cell to the farthest filled one."""
    width = height = 0
    for chunk in chunks:
        if cells := _FILLED_CELL.findall(chunk):
            letters = max((len(column), column) for column, _ in cells)[1]
            width = max(
                width,
                sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))),
            )
            height = max(height, *(int(row) for _, row in cells))
    return width * height


def _ods_cells(chunks: Iterator[bytes]) -> int:
    """Return the cells that repeats put before some text. Those after the last cost nothing."""
    repeats, cells = {b"rows": 1, b"columns": 1}, 0
    for found in (found for chunk in chunks for found in _REPEATS.finditer(chunk)):
        if not found[1]:
            cells, repeats[b"columns"] = max(cells, repeats[b"rows"] * repeats[b"columns"]), 1
        elif found[1] == b"rows" or not found[0].endswith(b"/>"):
            repeats[found[1]] += int(found[2])
    return cells


def write_union_list(listing: Listing) -> Iterator[bytes]:
    header = acnp.header(listing)
    with TemporaryFile() as file:
        with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
            workbook.set_properties({"created": datetime.combine(listing.today, time())})
            bold = workbook.add_format(
                {"bold": True, "bottom": 1, "bg_color": "#E8EDF2", "num_format": "@"}
            )
            # Cells formatted as text stay so when someone edits them.
            text = workbook.add_format({"num_format": "@", "valign": "top"})
            rows = acnp.rows(listing)
            first = next(rows, None)
            while first or not workbook.worksheets():
                sheet = workbook.add_worksheet(
                    f"Posseduto {len(workbook.worksheets()) + 1}".removesuffix(" 1")
                )
                sheet.freeze_panes(1, 0)
                for column, name in enumerate(header):
                    width = _WIDTHS.get(name, max(_NARROWEST, len(name) + 4))
                    sheet.set_column(column, column, width, text)
                    sheet.write_string(0, column, name, bold)
                number = 0
                for number, row in zip(
                    range(1, _MOST_ROWS), chain([first] if first else [], rows), strict=False
                ):
                    for column, value in enumerate(row):
                        if value:
                            sheet.write_string(number, column, value, text)
                sheet.autofilter(0, 0, number, len(header) - 1)
                first = next(rows, None)
        file.seek(0)
        yield from iter(partial(file.read, 1 << 16), b"")
