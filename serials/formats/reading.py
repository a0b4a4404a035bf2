"""Tell what kind of file this is, and read it."""

from typing import BinaryIO, Final

from serials.errors import InvalidError
from serials.formats.columns import Columns
from serials.formats.decoding import open_text, wide_encoding
from serials.formats.delimited import read_rows
from serials.formats.records import Problem, Reading, ReadOptions
from serials.formats.table import read_table
from serials.messages import Message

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
    b"PK\x03\x04": "ZIP",
    b"\xd0\xcf\x11\xe0": "Microsoft Office",
}


def read_file(file: BinaryIO, options: ReadOptions) -> Reading:
    """Yield the entries of a seekable file. Raises `InvalidError` if it is of the wrong kind."""
    head = file.read(4096)
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise InvalidError("wrong-file-kind", kind=kind)
    if head.count(0) > len(head) // 20 and not wide_encoding(head) and not options.encoding:
        raise InvalidError("wrong-file-kind/binary")
    return _read_text(file, options)


def _read_text(file: BinaryIO, options: ReadOptions) -> Reading:
    text = open_text(file, options.encoding)
    try:
        if text.doubtful:
            yield Problem(Message("where/file"), Message("doubtful-encoding"), "warning")
        yield from read_table(read_rows(text.lines, Columns(options.columns).score), options)
    finally:
        text.lines.detach()
