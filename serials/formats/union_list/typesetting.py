"""Choose the fonts and break the lines of the union list, the PDF of what each library holds.

Sizes and widths are in points.

FiraGO is embedded, and covers the Latin, Greek and Cyrillic scripts. Chinese, Japanese and Korean use
the fonts that PDF readers supply. Any other letter is written as its code, as in `[U+05D0]`.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from io import BytesIO
from typing import Final, NamedTuple

import pymupdf_fonts
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

# FiraGO's names in the `pymupdf_fonts` package.
REGULAR: Final = "figo"
BOLD: Final = "figbo"
ITALIC: Final = "figit"

# Each font, with an encoding that has the same characters, by which to test whether it has one.
_ASIAN_FONTS: Final = {"STSong-Light": "gbk", "HYSMyeongJo-Medium": "euc_kr"}
_FIRST_ASIAN_CHARACTER: Final = "\N{CJK RADICAL REPEAT}"
# Titles transliterated into Latin letters may join two letters with an arc, written as two half
# marks. The fonts have only the whole mark, so it replaces the left half and the right is dropped.
_TIES: Final = {
    ord("\N{COMBINING LIGATURE LEFT HALF}"): "\N{COMBINING DOUBLE INVERTED BREVE}",
    ord("\N{COMBINING LIGATURE RIGHT HALF}"): None,
    ord("\N{COMBINING DOUBLE TILDE LEFT HALF}"): "\N{COMBINING DOUBLE TILDE}",
    ord("\N{COMBINING DOUBLE TILDE RIGHT HALF}"): None,
}
# The scripts from Hebrew to Sinhala, whose letters must be joined or reordered. This typesetter
# cannot do that.
_FIRST_UNSUPPORTED: Final = "\u0590"
_LAST_UNSUPPORTED: Final = "\u0dff"
# A word, with the spaces or semicolons after which a line may break. Lists of years, such as
# `1950-1955;1957-1960`, are long and have no spaces.
_WORD = re.compile(r"[^ ;]*[ ;]+|[^ ;]+")


class Colour(NamedTuple):
    """Each part is from 0 to 1."""

    red: float
    green: float
    blue: float


class Style(NamedTuple):
    """How some text looks."""

    font: str
    size: float
    colour: Colour


class Text(NamedTuple):
    """Words in one style, before they are measured."""

    words: str
    style: Style


class Span(NamedTuple):
    """Measured text in one font, which stays on one line."""

    text: str
    style: Style
    width: float


@cache
def load_fonts() -> frozenset[int]:
    """Register the fonts, and return the characters that all three styles have."""
    embedded = [
        TTFont(name, BytesIO(pymupdf_fonts.fontbuffers[name]())) for name in (REGULAR, BOLD, ITALIC)
    ]
    for font in (*embedded, *map(UnicodeCIDFont, _ASIAN_FONTS)):
        pdfmetrics.registerFont(font)
    return frozenset.intersection(*(frozenset(font.face.charToGlyph) for font in embedded))


def is_in_embedded_font(text: str) -> bool:
    """Whether the embedded font has all of a text, so that every reader shows it."""
    return text.isascii() or all(_font_for(char, REGULAR) == REGULAR for char in _tidied(text))


def width_of(line: list[Span]) -> float:
    """Return the width of a line that `break_lines` made."""
    return sum(span.width for span in line)


def break_lines(texts: Iterable[Text], width: float) -> Iterator[list[Span]]:
    """Yield lines no wider than `width`, broken at spaces, after semicolons, or else anywhere."""
    line: list[Span] = []
    used = 0.0
    for span in _unbreakable_spans(texts, width):
        if line and used + span.width > width:
            yield line
            line = []
            used = 0.0
        if line and line[-1].style == span.style:
            previous = line.pop()
            line.append(Span(previous.text + span.text, span.style, previous.width + span.width))
        else:
            line.append(span)
        used += span.width
    yield line


def _unbreakable_spans(texts: Iterable[Text], width: float) -> Iterator[Span]:
    """Yield each word, or each letter of one that is wider than a line or needs other fonts."""
    for text in texts:
        for word in _WORD.findall(_tidied(text.words)):
            for span in _measure(word, text.style):
                if span.width <= width:
                    yield span
                else:
                    for char in span.text:
                        yield from _measure(char, span.style)


def _tidied(text: str) -> str:
    """Return a text on one line, with each accent joined to its letter."""
    one_line = " ".join(text.splitlines()).replace("\t", " ")
    return unicodedata.normalize("NFC", one_line.translate(_TIES))


@lru_cache(maxsize=20_000)
def _measure(word: str, style: Style) -> tuple[Span, ...]:
    """Return a word in one piece, or letter by letter if it needs other fonts."""
    if word.isascii() or all(_font_for(char, style.font) == style.font for char in word):
        return (_span(word, style),)
    spans = []
    for char in word:
        if font := _font_for(char, style.font):
            spans.append(_span(char, style._replace(font=font)))
        else:
            spans.append(_span(f"[U+{ord(char):04X}]", style))
    return tuple(spans)


def _span(text: str, style: Style) -> Span:
    return Span(text=text, style=style, width=pdfmetrics.stringWidth(text, style.font, style.size))


def _font_for(char: str, preferred: str) -> str | None:
    """Return a font that can show a character, or None if there is none."""
    if _FIRST_UNSUPPORTED <= char <= _LAST_UNSUPPORTED:
        return None
    if ord(char) in load_fonts():
        return preferred
    if char >= _FIRST_ASIAN_CHARACTER:
        for font, encoding in _ASIAN_FONTS.items():
            if char.encode(encoding, "ignore"):
                return font
    return None
