"""Fonts, and the breaking of text into lines.

FiraGO is embedded, and covers the Latin, Greek and Cyrillic scripts. Chinese, Japanese and Korean use
the fonts that PDF readers supply. Any other character is written as its code, never as a blank box.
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

REGULAR, BOLD, ITALIC = "figo", "figbo", "figit"
_ASIAN: Final = {"STSong-Light": "gbk", "HYSMyeongJo-Medium": "euc_kr"}
# Romanised titles tie two letters with the halves of a mark that fonts have only whole.
_TIES: Final = {0xFE20: "\u0361", 0xFE21: None, 0xFE22: "\u0360", 0xFE23: None}
_WORD = re.compile(r"[^ ;]*[ ;]+|[^ ;]+")

Colour = tuple[float, float, float]


class Style(NamedTuple):
    font: str
    size: float
    colour: Colour


class Span(NamedTuple):
    text: str
    style: Style
    width: float


@cache
def load_fonts() -> frozenset[int]:
    """Register the fonts, and return the characters that all three styles have."""
    faces = [
        TTFont(name, BytesIO(pymupdf_fonts.fontbuffers[name]())) for name in (REGULAR, BOLD, ITALIC)
    ]
    for font in (*faces, *map(UnicodeCIDFont, _ASIAN)):
        pdfmetrics.registerFont(font)
    return frozenset.intersection(*(frozenset(font.face.charToGlyph) for font in faces))


def _font_for(char: str, font: str) -> str | None:
    # These scripts need letters joined or reordered, which this typesetter does not do.
    if "\u0590" <= char <= "\u0dff":
        return None
    if ord(char) in load_fonts():
        return font
    return next(
        (
            name
            for name, encoding in _ASIAN.items()
            if char >= "\u2e80" and char.encode(encoding, "ignore")
        ),
        None,
    )


def can_set(text: str) -> bool:
    """Whether the embedded font has all of a text, so that every reader shows it."""
    return text.isascii() or all(_font_for(char, REGULAR) == REGULAR for char in _composed(text))


def _composed(text: str) -> str:
    return unicodedata.normalize(
        "NFC", " ".join(text.splitlines()).replace("\t", " ").translate(_TIES)
    )


@lru_cache(maxsize=20_000)
def _spans(word: str, style: Style) -> tuple[Span, ...]:
    """Return a word in one piece, or letter by letter if it needs other fonts."""
    fonts = [style.font] if word.isascii() else [_font_for(char, style.font) for char in word]
    pieces = (
        [(word, style.font)]
        if set(fonts) == {style.font}
        else [
            (char, font) if font else (f"[U+{ord(char):04X}]", style.font)
            for char, font in zip(word, fonts, strict=True)
        ]
    )
    return tuple(
        Span(text, style._replace(font=font), pdfmetrics.stringWidth(text, font, style.size))
        for text, font in pieces
    )


def broken(texts: Iterable[tuple[str, Style]], width: float) -> Iterator[list[Span]]:
    """Yield lines no wider than `width`, broken at spaces, after semicolons, or else anywhere."""
    line: list[Span] = []
    used = 0.0
    for span in _pieces(texts, width):
        if line and used + span.width > width:
            yield line
            line, used = [], 0.0
        if line and line[-1].style == span.style:
            line[-1] = Span(line[-1].text + span.text, span.style, line[-1].width + span.width)
        else:
            line.append(span)
        used += span.width
    yield line


def _pieces(texts: Iterable[tuple[str, Style]], width: float) -> Iterator[Span]:
    for text, style in texts:
        for word in _WORD.findall(_composed(text)):
            for span in _spans(word, style):
                if span.width <= width:
                    yield span
                else:
                    yield from (piece for char in span.text for piece in _spans(char, span.style))
