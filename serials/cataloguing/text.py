"""Bring what people type into the forms that are stored and compared.

`clean` and `one_line` give the text to store, which still looks as it was typed. `fold` and `words`
give the text to compare, in which `Città` and `CITTA` are the same.
"""

import re
import unicodedata

# Controls other than tab and line feed, lone surrogates, and then the soft hyphen, the zero-width
# space, the two direction marks, the word joiner, the byte order mark and two non-characters.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u00ad\u200b\u200e\u200f\u2060\ufeff\ufffe\uffff]"
)
_ACCENTS = re.compile("[\u0300-\u034e]")  # combining accents, which follow their letter
_WORD = re.compile(r"[^\W_]+")
# Unicode does not split these into a plain letter and an accent. The last three are apostrophes
# that it counts as letters.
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

# Every cell of an import passes through here, so ordinary text is given short cuts.


def clean(text: str) -> str:
    """Compose accents, drop invisible characters and trim. Line breaks are kept."""
    visible = text if text.isprintable() else _INVISIBLE.sub("", text)
    return unicodedata.normalize("NFC", visible).strip()


def one_line(text: str) -> str:
    """Clean a text, and turn each stretch of blanks and line breaks into one blank."""
    if text.isprintable() and "  " not in text:
        return unicodedata.normalize("NFC", text).strip()
    return " ".join(clean(text.replace("\r", " ")).split())


def fold(text: str) -> str:
    """Strip a text of case and accents: `Łódź` becomes `lodz`."""
    if text.isascii():
        return text.lower()
    decomposed = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    if decomposed.isascii():
        return decomposed
    decomposed = decomposed.translate(_UNDECOMPOSED)
    return "".join([char for char in decomposed if not unicodedata.combining(char)])


def words(text: str) -> list[str]:
    """Return the folded words and numbers of a text: `L'Unità` has `l` and `unita`."""
    return _WORD.findall(fold(text))
