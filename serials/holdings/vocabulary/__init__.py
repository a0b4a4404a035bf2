"""Every word that the grammar knows, gathered from one table for each language.

A word that is in no table casts doubt, so add one only if it can never change what is held, or
under the kind that says how it does. A statement may mix languages, and so a spelling has one
meaning in all of them.
"""

import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from functools import lru_cache
from itertools import product
from typing import Final

from serials.holdings.vocabulary import english, french, german, italian, spanish
from serials.holdings.vocabulary.kinds import CORRECTION, GAPS, INCOMPLETE, MISSING, Meaning

Words = tuple[str, ...]

LANGUAGES: Final = (italian, english, french, german, spanish)


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """Strip a word of its case, its full stop and its accents, but keep `è` apart from `e`."""
    word = unicodedata.normalize("NFC", word.lower().rstrip(" ."))
    if word.isascii() or len(word) == 1:
        return word
    letters = unicodedata.normalize("NFD", word)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def entries() -> Iterator[tuple[str, Meaning]]:
    """Yield every spelling of every language, in all its inflections, with its meaning."""
    for language in LANGUAGES:
        for meaning, spellings in language.WORDS.items():
            for spelling in spellings.split(","):
                pattern = " ".join(spelling.split()).replace("*", "{}")
                for endings in product(language.ENDINGS, repeat=spelling.count("*")):
                    yield _inflected(pattern, endings), meaning


def _inflected(pattern: str, endings: tuple[str, ...]) -> str:
    """Put endings in the place of each `*`. The plural of `doppio` has one `i`."""
    return pattern.format(*endings).replace("ii", "i")


def words_of(spelling: str) -> Words:
    """Cut a spelling as the lexer cuts a text: `a tutt'oggi` is three tokens."""
    return tuple(re.findall(r"\w+'?|[^\s.]", spelling))


def _gather() -> tuple[dict[Words, Meaning], dict[Words, Meaning]]:
    whole: dict[Words, Meaning] = {}
    abbreviated: dict[Words, Meaning] = {}
    for spelling, meaning in entries():
        table = abbreviated if spelling.endswith(".") else whole
        table[words_of(spelling)] = meaning
    return abbreviated | whole, abbreviated


MEANINGS, ABBREVIATIONS = _gather()
"""What words mean without a final full stop, and with one: `ed` is "and", and `ed.` an edition."""

BEGINNINGS: Final = frozenset(words[:size] for words in MEANINGS for size in range(1, len(words)))
"""The words that a longer phrase starts with."""


MARKS_OF_GAPS: Final = frozenset(("L",))
"""Letters that mean "gaps" when alone in square brackets: the ZDB's `[L]`, for Lücken."""

DECADE_WORDS: Final = frozenset(("anni", "annees", "anos"))
"""Captions that, before a round year, may name a decade: `gli anni '70`."""

PLURAL_MARKS: Final = frozenset(
    ("incompleti", "incomplete", "lacunosi", "lacunose", "parziali", "mutili", "mutile", "sparsi")
)
"""Words for "incomplete" that speak of several units, and so of those listed before them."""

ALSO_NEGATIONS: Final = frozenset(("no",))
"""Captions that, without their full stop, may instead mean "not": `1990-2010 no 1997`."""


def spellings_of(kind: str) -> list[str]:
    """Return the spellings of one kind of token, in every language."""
    return [" ".join(words) for words, meaning in MEANINGS.items() if meaning[0] == kind]


_OFTEN_MISTYPED: Final = [*spellings_of(GAPS), *spellings_of(INCOMPLETE), *spellings_of(MISSING)]
_LONGEST_WORD: Final = 20


@lru_cache(maxsize=1024)
def mistyped_keyword(word: str) -> str | None:
    """Return the word for a gap that an unknown one may be a slip for: `lac` for `lca`."""
    word = fold(word)[:_LONGEST_WORD]
    for keyword in _OFTEN_MISTYPED:
        if sorted(keyword) == sorted(word):
            return keyword
    return next(iter(get_close_matches(word, _OFTEN_MISTYPED, 1, cutoff=0.8)), None)


CORRECTION_PATTERN: Final = "|".join(
    spelling.replace(" ", r"\. ?") + r"\.?" for spelling in spellings_of(CORRECTION)
)
"""A regular expression for the words that introduce a cataloguer's correction: `i.e.`."""
