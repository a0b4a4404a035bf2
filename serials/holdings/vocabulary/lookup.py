"""Gather the tables of all the languages into the dictionaries in which the lexer looks words up.

A key is a tuple of words as `fold` leaves them, since an entry may be a phrase. A value is a kind
of token and its value. Here are the Italian for "is missing" and "new series":

>>> MEANINGS[(fold("Manca"),)]
('missing', None)
>>> MEANINGS[words_of("nuova serie")]
('series', 'n.s.')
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
_LONGEST_WORD: Final = 20
"""Only so many letters of an unknown word are compared with the keywords."""
_LEAST_LIKENESS: Final = 0.8
"""How alike, from 0 to 1, a typing error is to its keyword: one wrong letter in five."""


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """Strip a word of its case, its full stop and its accents.

    One letter keeps its accent, since the Italian `è` (is) and `e` (and) are different words.
    """
    word = unicodedata.normalize("NFC", word.lower().rstrip(" ."))
    if word.isascii() or len(word) == 1:
        return word
    letters = unicodedata.normalize("NFD", word)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words_of(spelling: str) -> Words:
    """Cut a spelling as the lexer cuts a text: `a tutt'oggi` (to this day) is `a`, `tutt'`, `oggi`."""
    # A word with its apostrophe, or any other character but a space or a full stop.
    return tuple(re.findall(r"\w+'?|[^\s.]", spelling))


def entries() -> Iterator[tuple[str, Meaning]]:
    """Yield every spelling of every language, in all its inflections, with its meaning."""
    for language in LANGUAGES:
        for meaning, spellings in language.WORDS.items():
            for spelling in spellings.split(","):
                for inflection in _inflections(spelling, language.ENDINGS):
                    yield inflection, meaning


def _inflections(spelling: str, endings: tuple[str, ...]) -> Iterator[str]:
    """Put each ending in the place of each `*`: `complet*` gives `completo`, `completa`…"""
    pattern = " ".join(spelling.split()).replace("*", "{}")
    for chosen in product(endings, repeat=spelling.count("*")):
        yield pattern.format(*chosen).replace("ii", "i")  # `doppi*` gives `doppi`, not `doppii`


def _meanings(*, abbreviated: bool) -> dict[Words, Meaning]:
    """Return the entries that are written with a final full stop, or those that are not."""
    return {
        words_of(spelling): meaning
        for spelling, meaning in _ENTRIES
        if spelling.endswith(".") == abbreviated
    }


_ENTRIES: Final = list(entries())

ABBREVIATIONS: Final = _meanings(abbreviated=True)
"""What words mean when a full stop follows them: `ed.` is an edition."""

MEANINGS: Final = ABBREVIATIONS | _meanings(abbreviated=False)
"""What words mean with no full stop: `ed` is Italian for "and". Abbreviations are here too."""

PHRASE_PREFIXES: Final = frozenset(
    words[:size] for words in MEANINGS for size in range(1, len(words))
)
"""The words that a longer phrase starts with, which tell the lexer to look further."""


def spellings_of(kind: str) -> list[str]:
    """Return the spellings of one kind of token, in every language."""
    return [" ".join(words) for words, (its_kind, _) in MEANINGS.items() if its_kind == kind]


_OFTEN_MISTYPED: Final = [*spellings_of(GAPS), *spellings_of(INCOMPLETE), *spellings_of(MISSING)]


@lru_cache(maxsize=1024)
def mistyped_keyword(word: str) -> str | None:
    """Return the keyword that an unknown word may be a typing error for, or None.

    Only words for "gaps", "incomplete" and "missing" are tried: `lca` gives `lac`, the Italian
    abbreviation of "gaps".
    """
    word = fold(word)[:_LONGEST_WORD]
    for keyword in _OFTEN_MISTYPED:
        if sorted(keyword) == sorted(word):  # the same letters in another order
            return keyword
    closest = get_close_matches(word, _OFTEN_MISTYPED, n=1, cutoff=_LEAST_LIKENESS)
    return closest[0] if closest else None


CORRECTION_PATTERN: Final = "|".join(
    spelling.replace(" ", r"\. ?") + r"\.?" for spelling in spellings_of(CORRECTION)
)
"""A regular expression for the words that introduce a cataloguer's correction: `i.e.`, `i. e`."""
