"""Tell what kind of file this is, and read it."""

import codecs
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from typing import BinaryIO, Final

from serials.errors import InvalidError
from serials.formats import kbart, marc, workbooks
from serials.formats.columns import Columns
from serials.formats.decoding import Text, check_encoding, open_text, wide_encoding
from serials.formats.delimited import LINES_BEFORE_HEADER, Row, read_rows
from serials.formats.marc import iso2709, marcxml
from serials.formats.records import Problem, Reading, ReadOptions
from serials.formats.table import Place, in_file, read_table
from serials.holdings import Severity
from serials.messages import Message

_WORKBOOKS: Final = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SIGNATURES: Final = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"GIF8": "GIF",
    b"\x1f\x8b": "gzip",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7-Zip",
    b"SQLite format": "SQLite",
    b"{\\rtf": "RTF",
    b"=LDR": "MARCMaker (.mrk)",
}
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_XML = re.compile(r"\s*<[?!A-Za-z]")
_DECLARED = re.compile(r"""<\?xml[^>]*encoding=["']([\w-]+)""")


def read_file(file: BinaryIO, options: ReadOptions) -> Reading:
    """Yield the entries of a seekable file. Raises `InvalidError` if it is of the wrong kind."""
    kind = kind_of(file, options.encoding)
    if kind == "iso2709":
        yield from marc.read_records(iso2709.read(file, options.encoding), options)
    elif kind == "workbook":
        yield from _read_workbook(file, options)
    else:
        with _opened(file, options.encoding, declared=kind == "xml") as text:
            if text.doubtful:
                yield Problem(Message("where/file"), Message("doubtful-encoding"), Severity.WARNING)
            if kind == "xml":
                yield from marc.read_records(marcxml.read(text.lines), options)
            else:
                yield from _read_rows(
                    read_rows(text.lines, partial(_score, Columns(options.columns))),
                    options,
                    in_file,
                )


def kind_of(file: BinaryIO, encoding: str | None = None) -> str:
    if encoding:
        check_encoding(encoding)
    file.seek(0)
    head = file.read(4096)
    file.seek(0)
    if head.startswith(_WORKBOOKS):
        return "workbook"
    for signature, name in _SIGNATURES.items():
        if head.removeprefix(codecs.BOM_UTF8).startswith(signature):
            raise InvalidError("wrong-file-kind", kind=name)
    if iso2709.recognises(head):
        return "iso2709"
    wide = wide_encoding(head)
    text = head.decode(encoding or wide or "latin-1", "replace")
    if (
        sum(char < " " and char not in "\t\n\r\0\x1a\x1b" for char in text) > len(text) // 50
        or text.count("\0") > len(text) // 20
    ):
        raise InvalidError("wrong-file-kind/binary")
    if _JSON.match(text):
        raise InvalidError("wrong-file-kind", kind="JSON")
    return "xml" if _XML.match(text) else "text"


def first_rows(file: BinaryIO, options: ReadOptions) -> list[list[str]]:
    """Return the start of a table, from its likely header on, for a person to map its columns."""
    kind, columns = kind_of(file, options.encoding), Columns(options.columns)
    if kind == "workbook":
        rows = next((found for _, sheet in workbooks.sheets(file) if (found := _head(sheet))), [])
    elif kind == "text":
        with _opened(file, options.encoding) as text:
            rows = _head(
                read_rows(text.lines, lambda cells: 100 * _score(columns, cells) + len(cells))
            )
    else:
        return []
    header = max(
        rows, key=lambda row: (columns.score(row.cells), sum(map(bool, row.cells))), default=None
    )
    if header is None or any(kbart.header_score(row.cells) > 2 for row in rows):
        return []
    return [row.cells for row in rows[rows.index(header) :][:6]]


@contextmanager
def _opened(file: BinaryIO, encoding: str | None, *, declared: bool = False) -> Iterator[Text]:
    found = _DECLARED.match(file.read(200).decode("latin-1")) if declared else None
    text = open_text(file, encoding, fallback=found[1] if found else None)
    try:
        yield text
    finally:
        text.lines.detach()


def _score(columns: Columns, cells: Sequence[str]) -> int:
    return max(columns.score(cells), kbart.header_score(cells))


def _head(rows: Iterator[Row]) -> list[Row]:
    return list(
        islice(
            (row for row in rows if any(cell.strip() for cell in row.cells)), LINES_BEFORE_HEADER
        )
    )


def _read_rows(rows: Iterator[Row], options: ReadOptions, place: Place) -> Reading:
    head = _head(rows)
    for index, row in enumerate(head):
        if kbart.header_score(row.cells) > 2:
            return kbart.read_rows(row, chain(head[index + 1 :], rows), options, place)
    return read_table(chain(head, rows), options, place)


def _read_workbook(file: BinaryIO, options: ReadOptions) -> Reading:
    """Read every sheet that has a header. It is an error only if none has."""
    passed: list[tuple[str, InvalidError]] = []
    any_read = False
    for name, rows in workbooks.sheets(file):
        try:
            yield from _read_rows(rows, options, partial(_in_sheet, name))
            any_read = True
        except InvalidError as error:
            if error.code not in ("empty-file", "no-header", "no-such-column"):
                raise
            passed += [(name, error)] if error.code != "empty-file" else []
    if not any_read:
        raise passed[0][1] if passed else InvalidError("empty-file")
    for name, _ in passed:
        yield Problem(Message("where/file"), Message("ignored-sheet", sheet=name), Severity.WARNING)


def _in_sheet(name: str, number: int) -> Message:
    return Message("where/sheet-row", sheet=name, number=number)
