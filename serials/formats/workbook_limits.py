"""Refuse a ZIP archive that is not a workbook, or whose sheets would not fit in memory.

XLSX and ODS files are ZIP archives of XML. The library that reads them lays out every cell from A1
to the farthest filled one, so a tiny file with one stray value in a far corner can take gigabytes.
The size of that rectangle is estimated here first, by scanning the XML without parsing it.
"""

import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import BinaryIO, Final

from serials.errors import InvalidError

MAX_UNPACKED: Final = 400 << 20  # 400 MiB
MAX_CELLS: Final = 30_000_000

_CHUNK: Final = 1 << 22  # 4 MiB
# Files that give away what else an archive is, so that the error message can name it.
_OTHER_KINDS: Final = {
    "content.xml": "OpenDocument",
    "word/document.xml": "Word",
    "ppt/presentation.xml": "PowerPoint",
}
_DAMAGED_ARCHIVE: Final = (
    zipfile.BadZipFile,
    zlib.error,
    NotImplementedError,
    RuntimeError,
    EOFError,
    ValueError,
    OSError,
)
# `<c r="AB12" t="s">`, with its column and row. An empty cell closes itself with `/>`.
_XLSX_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})([0-9]{1,9})"[^>/]*>')
# In ODS: a row or cell that is repeated a thousand times or more, or else the start of some text.
_ODS_REPEAT_OR_TEXT = re.compile(
    rb'number-(?P<what>rows|columns)-repeated="(?P<times>[0-9]{4,12})"[^>]*>|<text:p[ >]'
)


def check_archive(file: BinaryIO) -> None:
    """Raise `InvalidError` unless a ZIP archive is a sound workbook within the limits."""
    try:
        with zipfile.ZipFile(file) as archive:
            _check_members(archive)
    except _DAMAGED_ARCHIVE as error:
        raise InvalidError("unreadable-workbook", cause=str(error)) from None


def _check_members(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        raise InvalidError("workbook-too-large", limit=MAX_UNPACKED >> 20)
    names = archive.namelist()
    if "mimetype" in names and b"spreadsheet" in archive.read("mimetype"):
        count_cells = _count_ods_cells
    elif any(name.startswith("xl/") for name in names):
        count_cells = _count_xlsx_cells
    else:
        raise InvalidError("wrong-file-kind", kind=_kind_of_archive(names))
    for name in names:
        if count_cells(_chunks(archive, name)) > MAX_CELLS:
            raise InvalidError("workbook-too-large/cells", limit=MAX_CELLS)


def _kind_of_archive(names: list[str]) -> str:
    for name, kind in _OTHER_KINDS.items():
        if name in names:
            return kind
    return "ZIP"


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with archive.open(name) as member:
        while chunk := member.read(_CHUNK):
            yield chunk


def _count_xlsx_cells(chunks: Iterator[bytes]) -> int:
    """Return the size of the rectangle from the first cell to the farthest filled one."""
    width = 0
    height = 0
    for chunk in chunks:
        if cells := _XLSX_FILLED_CELL.findall(chunk):
            columns = {column for column, _ in cells}
            width = max(width, *map(_column_number, columns))
            height = max(height, *(int(row) for _, row in cells))
    return width * height


def _column_number(letters: bytes) -> int:
    """`A` is 1, `Z` is 26 and `AA` is 27."""
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


def _count_ods_cells(chunks: Iterator[bytes]) -> int:
    """Estimate the size of the rectangle that reaches the farthest text.

    ODS writes many like rows or cells as one, with a count: `number-rows-repeated="5000"`. Only
    such large repeats are added up. Those after the last text are not laid out, and do not count.
    """
    rows = 1
    columns = 1
    most_cells = 0
    for chunk in chunks:
        for tag in _ODS_REPEAT_OR_TEXT.finditer(chunk):
            if tag["what"] is None:  # some text, up to which every cell has to be laid out
                most_cells = max(most_cells, rows * columns)
                columns = 1
            elif tag["what"] == b"rows":
                rows += int(tag["times"])
            elif not tag.group().endswith(b"/>"):  # a repeated cell that is not empty
                columns += int(tag["times"])
    return most_cells
