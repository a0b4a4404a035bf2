"""Read a text file however it was saved.

Charset detectors misjudge short Western files, so the order is fixed: a byte-order mark, then
UTF-16 by its zero bytes, then UTF-8, then Windows-1252. The user can name another encoding.
"""

import codecs
import io
import re
from typing import BinaryIO, Final, NamedTuple

from serials.errors import InvalidError

_CHUNK: Final = 1 << 16
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_CODE_PAGE = re.compile(
    rb"[a-z][\x81-\x83\x87-\x8d\x8f\x90\x98\x9d]|[a-z]t\x85[\s;,]"  # vowels of DOS and the Macintosh
    rb"|[\xa1-\xfe]{4}|\xa8[\xa1-\xfe]"  # another script, or two bytes to a letter
)
_LEGACY = re.compile("iso-8859-(?:[2-9]|15)|windows-125[0-8]", re.IGNORECASE)
_UNDECODED = re.compile("[\udc80-\udcff]")
_DOUBLY_ENCODED = re.compile("(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2})")
_AS_LATIN_1: Final = {
    ord(char): code
    for code in range(0x80, 0xA0)
    if (char := bytes([code]).decode("cp1252", "ignore"))
}


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


LENIENT: Final = "serials-windows-1252"
"""An error handler for decoding, which reads each stray byte as Windows-1252."""
codecs.register_error(LENIENT, _as_windows)


class Text(NamedTuple):
    lines: io.TextIOWrapper
    doubtful: bool
    """Whether the encoding was guessed, and the letters that came out are unlikely."""


def open_text(file: BinaryIO, encoding: str | None = None, fallback: str | None = None) -> Text:
    """Return a seekable file as text, with its line ends untouched. Detach it after use.

    `fallback` is what the file declares, which is believed only if it is not UTF after all.
    """
    doubtful, errors = False, LENIENT
    if encoding:
        _check_named(file, encoding)
    else:
        encoding, doubtful = _detect(file)
        if encoding == "cp1252" and fallback and _LEGACY.fullmatch(fallback):
            encoding, doubtful = fallback, False
    if encoding.startswith(("utf-16", "utf-32")):
        errors = "replace"
    file.seek(0)
    return Text(io.TextIOWrapper(file, encoding, errors, newline=""), doubtful)


def check_encoding(encoding: str) -> None:
    try:
        "a".encode(encoding).decode(encoding, "replace")
    except (LookupError, ValueError):
        raise InvalidError("unknown-encoding", encoding=encoding) from None


def _check_named(file: BinaryIO, encoding: str) -> None:
    decoder = codecs.getincrementaldecoder(encoding)()
    file.seek(0)
    try:
        while chunk := file.read(_CHUNK):
            decoder.decode(chunk)
    except UnicodeError:
        raise InvalidError("wrong-encoding", encoding=encoding) from None


def wide_encoding(head: bytes) -> str | None:
    """Return the encoding that the first bytes of a file prove, if they prove any."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 100:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _detect(file: BinaryIO) -> tuple[str, bool]:
    file.seek(0)
    if encoding := wide_encoding(file.read(1024)):
        return encoding, False
    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    good = bad = 0
    doubtful = False
    while chunk := file.read(_CHUNK):
        if not chunk.isascii():
            text = decoder.decode(chunk)
            undecoded = len(_UNDECODED.findall(text))
            bad += undecoded
            good += len(text) - len(text.encode("ascii", "ignore")) - undecoded
            doubtful = doubtful or bool(undecoded and _OTHER_CODE_PAGE.search(chunk))
    # Real UTF-8 hardly ever arises by chance, so a few stray bytes do not outweigh it.
    return ("utf-8", False) if good * 10 >= bad else ("cp1252", doubtful)


def repaired(text: str) -> str:
    """Undo UTF-8 that was read as a Western code page and encoded again: `cittÃ ` for `città`."""
    if text.isascii():
        return text
    latin = text.translate(_AS_LATIN_1)
    if not _DOUBLY_ENCODED.search(latin):
        return text
    try:
        original = latin.encode("latin-1").decode("utf-8")
    except UnicodeError:
        return text
    # `È»` happens to be valid UTF-8 too, for a letter that no title has.
    return (
        text
        if any("\u0180" <= char <= "\u0217" or "\u021c" <= char <= "\u02af" for char in original)
        else original
    )
