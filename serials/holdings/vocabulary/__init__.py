"""The words that the grammar knows, gathered from one table per language."""

import re
import unicodedata

from serials.holdings.vocabulary import english, french, german, italian
from serials.holdings.vocabulary.kinds import Entry

Phrase = tuple[str, ...]


def fold(word: str) -> str:
    """Strip a word of its case, its accents and its final full stop."""
    word = word.lower().rstrip(" .")
    if word.isascii():
        return word
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))


PHRASES: dict[Phrase, Entry] = {
    tuple(re.findall(r"\w+|\S", spelling)): entry
    for table in (german.WORDS, french.WORDS, english.WORDS, italian.WORDS)
    for entry, spellings in table.items()
    for spelling in spellings.split(",")
}
"""Every folded word or phrase. Italian comes last, so it wins a clash."""

LONGEST_PHRASE: dict[str, int] = {phrase[0]: len(phrase) for phrase in sorted(PHRASES, key=len)}
"""For each first word, the length of the longest phrase that starts with it."""
