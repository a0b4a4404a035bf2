"""Cut text into tokens.

Most statements are only numbers, punctuation and captions, and one table look-up settles each
token. Any other word sends the text through `phrases`, which looks at a word's neighbours.
"""

import re
from typing import Any, Final

from serials.holdings.grammar.phrases import LOOKAHEAD, Token, refine
from serials.holdings.vocabulary import PHRASES, kinds as k

MAX_DIGITS: Final = 6
TOO_LARGE: Final = 10**MAX_DIGITS

_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+(?:[\u0300-\u036f]+[^\W\d_]*)*(?: ?\.)?|«[^«»]*»|\S")

# One character for one, so that offsets still point into the text as typed.
_PLAIN_CHARACTERS = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212\u00ad\u2192\u2026", "-")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", " ")
    | dict.fromkeys("\u2018\u2019\u00b4", "'")
    | dict.fromkeys("\u00ba\u00aa", "°")
)

_CONTEXT_FREE = (k.VOLUME_CAPTION, k.ISSUE_CAPTION, k.MONTH)
_SETTLED: dict[str, k.Entry] = (
    {mark: (mark, None) for mark in "()-;,.:/=+"}
    | {str(value): (k.NUMERAL, value) for value in range(2100)}
    | {
        spelling + stop: entry
        for (word, *others), entry in PHRASES.items()
        if not others and (entry[0] in _CONTEXT_FREE or word == "lac")
        for spelling in (word, word.capitalize())
        # Without its full stop, one letter may be a Roman numeral or a preposition.
        for stop in ((".", "") if len(word) > 1 else (".",))
    }
)
_PADDING: Final = [(k.END, None)] * LOOKAHEAD


class Tokens:
    """The tokens of a text, as parallel sequences that end in enough `END`s to look ahead."""

    __slots__ = ("_offsets", "_plain", "kinds", "spellings", "text", "values")

    kinds: tuple[str, ...]
    values: tuple[Any, ...]

    def __init__(self, text: str) -> None:
        self.text = text
        self._plain = text if text.isascii() else text.translate(_PLAIN_CHARACTERS)
        self._offsets: list[tuple[int, int]] | None = None
        self.spellings: list[str] = _TOKEN.findall(self._plain)
        try:
            entries = [_SETTLED[spelling] for spelling in self.spellings]
        except KeyError:
            entries = self._read_in_context()
        self.kinds, self.values = zip(*entries, *_PADDING, strict=False)

    def _read_in_context(self) -> list[k.Entry]:
        tokens = refine(
            [
                Token(*(_SETTLED.get(match[0]) or _classify(match[0])), match[0], *match.span())
                for match in _TOKEN.finditer(self._plain)
            ]
        )
        self.spellings = [token.spelling for token in tokens]
        self._offsets = [(token.start, token.end) for token in tokens]
        return [(token.kind, token.value) for token in tokens]

    def offsets(self, first: int, stop: int) -> tuple[int, int]:
        """Return where the tokens from `first` up to `stop` lie in the text."""
        if self._offsets is None:
            self._offsets = [match.span() for match in _TOKEN.finditer(self._plain)]
        count = len(self._offsets)
        if first >= count:
            return len(self.text), len(self.text)
        return self._offsets[first][0], self._offsets[min(max(stop, first + 1), count) - 1][1]

    def source(self, first: int, stop: int) -> str:
        start, end = self.offsets(first, stop)
        return self.text[start:end]

    def spaced(self, index: int) -> bool:
        """Whether anything lies between a token and the one before it."""
        return self.offsets(index - 1, index)[1] < self.offsets(index, index + 1)[0]


def _classify(spelling: str) -> k.Entry:
    if "0" <= spelling[0] <= "9":
        return k.NUMERAL, int(spelling) if len(spelling) <= MAX_DIGITS else TOO_LARGE
    if spelling[0].isalpha():
        return k.WORD, None
    if spelling[0] == "«" and len(spelling) > 1:
        return k.QUOTED, None
    return spelling, None
