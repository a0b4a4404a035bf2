"""Decode a MARC record by its bytes, since the character set that it declares is often wrong."""

import re
import unicodedata
from collections.abc import Callable
from typing import Final

from pymarc.marc8 import marc8_to_unicode

from serials.formats.decoding import LENIENT, repaired

Decoder = Callable[[list[bytes]], list[str]]

_MISREAD = re.compile("[\xc2-\xef][^\x00-\x7f]")

# In both MARC-8 and ISO 5426 an accent is a byte of its own, before its letter.
_NOT_MARC8 = re.compile(
    rb"[\xe0-\xfe](?![A-Za-z\xa1-\xbd\xe0-\xfe\x1b])|\xe9[^CcDdEeGgNnRrSsTtZzLl]|\xe8[^AaEeIiOoUuYy]|\xe0[^AaEeIiOoUuYy\xac-\xbd\xe3]"
)
_MARC8_ESCAPE = re.compile(rb"\x1b[($),\-bgps]")
_ISO5426_ACCENT = re.compile(rb"[\xc1-\xcf\xd0\xd3\xd6][a-z]|[\xc1-\xc3][AEIOU]")
_WESTERN_LETTER = re.compile(rb"[\xe0\xe7\xe9\xea\xec\xf2\xf9\xfc]")
_ISO5426_ACCENTS: Final = dict(
    zip(
        b"\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xca\xcd\xcf\xd0\xd2\xd3\xd6",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u030b\u030c\u0327\u0326\u0328\u0323",
        strict=True,
    )
)
_ISO5426_LETTERS: Final = dict(
    zip(
        b"\x88\x89\xa3\xa4\xa7\xa9\xaa\xab\xad\xb9\xba\xbb\xe1\xe2\xe8\xe9\xea\xec\xf1\xf2\xf3\xf5\xf8\xf9\xfa\xfb\xfc",
        "\x88\x89£$§‘“«©’”»ÆĐŁØŒÞæđðıłøœßþ",
        strict=True,
    )
)


def decoder_for(data: bytes, *, unimarc: bool, encoding: str | None = None) -> Decoder:
    """Return the function that decodes the fields of a record."""
    if encoding:
        return _by_subfield(lambda value: value.decode(encoding, "replace"))
    if not unimarc and _MARC8_ESCAPE.search(data):
        return _by_subfield(_marc8)
    text = data.decode("utf-8", "replace")
    if text.count("\ufffd") * 2 <= len(data) - len(text):
        return _utf8
    if unimarc and len(_ISO5426_ACCENT.findall(data)) > len(_WESTERN_LETTER.findall(data)):
        return _by_subfield(_iso5426)
    return _by_subfield(_western if unimarc or _NOT_MARC8.search(data) else _marc8)


def _by_subfield(decode: Callable[[bytes], str]) -> Decoder:
    return lambda fields: [
        "\x1f".join(part[:1].decode("latin-1") + decode(part[1:]) for part in field.split(b"\x1f"))
        for field in fields
    ]


def _utf8(fields: list[bytes]) -> list[str]:
    text = b"\x1e".join(fields).decode("utf-8", LENIENT)
    texts = text.split("\x1e")
    return (
        ["\x1f".join(map(repaired, each.split("\x1f"))) for each in texts]
        if _MISREAD.search(text)
        else texts
    )


def _western(value: bytes) -> str:
    # The marks around non-filing words share their bytes with signs that titles do not use.
    return value.decode("cp1252", LENIENT).translate({0x2C6: 0x88, 0x2030: 0x89})


def _marc8(value: bytes) -> str:
    try:
        return str(marc8_to_unicode(value, hide_utf8_warnings=True))
    except UnicodeError:
        return value.decode("ascii", "replace")


def _iso5426(value: bytes) -> str:
    letters, accents = [], ""
    for byte in value:
        if byte in _ISO5426_ACCENTS:
            accents += _ISO5426_ACCENTS[byte]
        else:
            letters.append(
                (chr(byte) if byte < 0x80 else _ISO5426_LETTERS.get(byte, "\ufffd")) + accents
            )
            accents = ""
    return unicodedata.normalize("NFC", "".join(letters))
