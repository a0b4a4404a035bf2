"""Rows of CSV and TSV, in and out."""

import csv
import io
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Final, NamedTuple, TextIO

from serials.errors import InvalidError

SEPARATORS: Final = ";\t,|"
MAX_LINE: Final = 100_000
LINES_BEFORE_HEADER: Final = 50
_MOST_LINES_IN_A_ROW: Final = 200
_FORMULA_STARTS: Final = ("=", "+", "-", "@", "\t", "\r")
_ROWS_IN_A_CHUNK: Final = 200


class Row(NamedTuple):
    number: int
    cells: list[str]
    broken: bool = False
    """Whether it opens a quotation that it never closes."""


def read_rows(text: TextIO, header_score: Callable[[Sequence[str]], int]) -> Iterator[Row]:
    """Yield the rows of a file, with the separator that makes the best header of an early line."""
    lines = _lines(text)
    head = list(islice(lines, LINES_BEFORE_HEADER))
    separator = max(
        SEPARATORS,
        key=lambda mark: max((header_score(_cells([line], mark)) for _, line in head), default=0),
    )
    return _rows(chain(head, lines), separator)


def _lines(text: TextIO) -> Iterator[tuple[int, str]]:
    number = 0
    while line := text.readline(MAX_LINE + 1):
        number += 1
        if len(line) > MAX_LINE:
            raise InvalidError("line-too-long", line=number, limit=MAX_LINE)
        yield number, line.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")


def _cells(lines: Iterable[str], separator: str, *, strict: bool = False) -> list[str]:
    return next(csv.reader(lines, delimiter=separator, strict=strict, skipinitialspace=True), [])


def _rows(lines: Iterator[tuple[int, str]], separator: str) -> Iterator[Row]:
    """Read row by row, so that a stray quotation mark cannot swallow the rows after its own."""
    waiting: deque[tuple[int, str]] = deque()

    def take(taken: list[tuple[int, str]]) -> Iterator[str]:
        while len(taken) < _MOST_LINES_IN_A_ROW and (
            line := waiting.popleft() if waiting else next(lines, None)
        ):
            taken.append(line)
            yield line[1]

    while True:
        taken: list[tuple[int, str]] = []
        try:
            cells: list[str] | None = _cells(take(taken), separator, strict=True)
        except csv.Error:
            cells = None
        if not taken:
            return
        number, line = taken[0]
        if cells is not None and (len(taken) == 1 or not _swallows_rows(cells, separator)):
            yield Row(number, cells)
            continue
        waiting.extendleft(reversed(taken[1:]))
        yield _with_stray_quotes(number, line.rstrip("\r\n"), separator)


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell that spans lines is really the end of one row and the start of another."""
    enough = max(2, len(cells) - 1)
    return any(
        "\n" in cell.replace("\r", "\n") and cell.count(separator) >= enough for cell in cells
    )


def _with_stray_quotes(number: int, line: str, separator: str) -> Row:
    """Read a line in which some quotation marks are text: `"Il Mulino" rivista;1951-`."""
    cells: list[str] = []
    pieces = deque(line.split(separator))
    while pieces:
        cell = pieces.popleft()
        while cell.lstrip().startswith('"') and cell.count('"') % 2:
            if not pieces:
                # A tab is never part of a cell, so there the mark can only be text.
                return Row(number, line.split(separator), broken=separator != "\t")
            cell += separator + pieces.popleft()
        bare = cell.strip()
        quoted = len(bare) > 1 and bare[0] == bare[-1] == '"'
        cells.append(bare[1:-1].replace('""', '"') if quoted else cell)
    return Row(number, cells)


def guarded(cell: str) -> str:
    """Keep a spreadsheet from running a cell as a formula, by the apostrophe that `unguarded`
    drops.
    """
    return "'" + cell if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and cell.lstrip("'").startswith(_FORMULA_STARTS) else cell


def write_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """Write CSV as Italian spreadsheets open it: UTF-8 with a byte-order mark, and semicolons."""
    buffer = io.StringIO("\ufeff")
    buffer.seek(1)
    writer = csv.writer(buffer, delimiter=";")
    for count, row in enumerate(chain([header], rows), 1):
        writer.writerow(["" if cell is None else guarded(str(cell)) for cell in row])
        if count % _ROWS_IN_A_CHUNK == 0:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()
