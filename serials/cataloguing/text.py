"""Bring what people type into the forms that are stored and compared."""

import re
import unicodedata

# Controls other than tab and line feed, lone surrogates, and marks that take no room.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u00ad\u200b\u200e\u200f\u2060\ufeff\ufffe\uffff]"
)
_ACCENTS = re.compile("[\u0300-\u034e]")
_WORD = re.compile(r"[^\W_]+")
_UNDECOMPOSED = str.maketrans(
    {
        "ł": "l",
        "ø": "o",
        "đ": "d",
        "ð": "d",
        "ħ": "h",
        "ı": "i",
        "æ": "ae",
        "œ": "oe",
        "þ": "th",
        "ʼ": "'",
        "ʻ": "'",
        "ʹ": "'",
    }
)


def clean(text: str) -> str:
    """Compose accents, drop invisible characters and trim. Line breaks are kept."""
    visible = text if text.isprintable() else _INVISIBLE.sub("", text)
    return unicodedata.normalize("NFC", visible).strip()


def one_line(text: str) -> str:
    if text.isprintable() and "  " not in text:
        return unicodedata.normalize("NFC", text).strip()
    return " ".join(clean(text.replace("\r", " ")).split())


def fold(text: str) -> str:
    """Strip a text of case and accents."""
    if text.isascii():
        return text.lower()
    decomposed = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    if decomposed.isascii():
        return decomposed
    decomposed = decomposed.translate(_UNDECOMPOSED)
    return "".join([char for char in decomposed if not unicodedata.combining(char)])


def words(text: str) -> list[str]:
    return _WORD.findall(fold(text))
