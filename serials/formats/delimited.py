"""Rows of CSV and TSV, in and out.

Files that people keep by hand have stray quotation marks, after which Python's `csv` module would
take the rest of the file for one cell. So each row is parsed alone, and one that goes wrong costs
only its own line.
"""

import csv
import io
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Final, NamedTuple, TextIO

from serials.errors import InvalidError
from serials.formats.rows import LINES_BEFORE_HEADER, Row, escape_formula

SEPARATORS: Final = ";\t,|"
MAX_LINE: Final = 100_000  # characters
_MOST_LINES_IN_A_ROW: Final = 200
_ROWS_IN_A_CHUNK: Final = 200
_BYTE_ORDER_MARK: Final = "\ufeff"
_DOS_END_OF_FILE: Final = "\x1a"


class _Line(NamedTuple):
    number: int
    text: str


class _LineQueue:
    """Lines that can be put back, when they turn out not to belong to the row that took them."""

    def __init__(self, lines: Iterator[_Line]) -> None:
        self._lines = lines
        self._put_back: deque[_Line] = deque()

    def feed(self, taken: list[_Line]) -> Iterator[str]:
        """Yield as many lines as the parser asks for, and note each in `taken`."""
        while len(taken) < _MOST_LINES_IN_A_ROW:
            line = self._put_back.popleft() if self._put_back else next(self._lines, None)
            if line is None:
                return
            taken.append(line)
            yield line.text

    def put_back(self, lines: list[_Line]) -> None:
        self._put_back.extendleft(reversed(lines))


def read_rows(text: TextIO, header_score: Callable[[Sequence[str]], int]) -> Iterator[Row]:
    """Yield the rows of a file, whose separator is found by trying each on the first lines.

    `header_score` says how much some cells look like a header. The separator that scores best wins.
    """
    lines = _lines(text)
    first_lines = list(islice(lines, LINES_BEFORE_HEADER))

    def best_score(separator: str) -> int:
        scores = (header_score(_parse_row([line.text], separator)) for line in first_lines)
        return max(scores, default=0)

    return _rows(_LineQueue(chain(first_lines, lines)), max(SEPARATORS, key=best_score))


def _lines(text: TextIO) -> Iterator[_Line]:
    number = 0
    while line := text.readline(MAX_LINE + 1):
        number += 1
        if len(line) > MAX_LINE:
            raise InvalidError("line-too-long", line=number, limit=MAX_LINE)
        tidy = line.replace("\0", "").lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END_OF_FILE)
        yield _Line(number, tidy)


def _parse_row(lines: Iterable[str], separator: str, *, strict: bool = False) -> list[str]:
    """Return the cells of the first row. It takes several lines only if a quoted cell does."""
    return next(csv.reader(lines, delimiter=separator, strict=strict, skipinitialspace=True), [])


def _rows(queue: _LineQueue, separator: str) -> Iterator[Row]:
    """Yield each row. If its quoting is broken, read its first line alone and go on from the next."""
    while True:
        taken: list[_Line] = []
        try:
            cells = _parse_row(queue.feed(taken), separator, strict=True)
        except csv.Error:
            cells = None
        if not taken:
            return
        first_line, *later_lines = taken
        if cells is None or (later_lines and _has_cell_that_swallowed_rows(cells, separator)):
            queue.put_back(later_lines)
            yield _row_with_stray_quotes(first_line, separator)
        else:
            yield Row(number=first_line.number, cells=cells)


def _has_cell_that_swallowed_rows(cells: list[str], separator: str) -> bool:
    """Whether a stray quotation mark has made one cell out of what are really several rows.

    Such a cell spans lines, and has as many separators in it as a whole row has.
    """
    separators_in_a_row = max(2, len(cells) - 1)  # a single one may well be punctuation
    return any(
        ("\n" in cell or "\r" in cell) and cell.count(separator) >= separators_in_a_row
        for cell in cells
    )


def _row_with_stray_quotes(line: _Line, separator: str) -> Row:
    """Read a line in which some quotation marks are text: `"Il Mulino" rivista;1951-`."""
    all_pieces = line.text.rstrip("\r\n").split(separator)
    pieces = deque(all_pieces)
    cells: list[str] = []
    while pieces:
        cell = pieces.popleft()
        # While a quoted cell is not closed, the separator was part of it: join the next piece.
        while cell.lstrip().startswith('"') and cell.count('"') % 2:
            if not pieces:
                # It is never closed. That is an error, except with tabs: no cell has a tab in
                # it, so the quotation mark must be ordinary text.
                return Row(
                    number=line.number, cells=all_pieces, has_unclosed_quote=separator != "\t"
                )
            cell += separator + pieces.popleft()
        cells.append(_unquoted(cell))
    return Row(number=line.number, cells=cells)


def _unquoted(cell: str) -> str:
    bare = cell.strip()
    if len(bare) > 1 and bare.startswith('"') and bare.endswith('"'):
        return bare[1:-1].replace('""', '"')
    return cell


def write_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """Write CSV as Italian spreadsheets open it: UTF-8 with a byte-order mark, and semicolons."""
    buffer = io.StringIO()
    buffer.write(_BYTE_ORDER_MARK)
    writer = csv.writer(buffer, delimiter=";")
    for count, row in enumerate(chain([header], rows), 1):
        writer.writerow(["" if cell is None else escape_formula(str(cell)) for cell in row])
        if count % _ROWS_IN_A_CHUNK == 0:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()
