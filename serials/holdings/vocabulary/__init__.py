"""Every word that the statement reader knows, in five languages.

`italian`, `english`, `french`, `german` and `spanish` are tables of spellings by meaning. `kinds`
lists the meanings, `lookup` gathers the tables for the lexer, and `special_words` has the few
words that a rule must know by their spelling.

A word that is in no table casts doubt on the statement. So add one only if it can never change
what is held, or under the kind that says how it does. A statement may mix languages, and so a
spelling has one meaning in all of them.
"""

from serials.holdings.vocabulary.lookup import (
    ABBREVIATIONS,
    CORRECTION_PATTERN,
    MEANINGS,
    PHRASE_PREFIXES,
    Words,
    entries,
    fold,
    mistyped_keyword,
    spellings_of,
    words_of,
)
from serials.holdings.vocabulary.special_words import (
    ALSO_NEGATIONS,
    DECADE_WORDS,
    MARKS_OF_GAPS,
    PLURAL_MARKS,
)

__all__ = [
    "ABBREVIATIONS",
    "ALSO_NEGATIONS",
    "CORRECTION_PATTERN",
    "DECADE_WORDS",
    "MARKS_OF_GAPS",
    "MEANINGS",
    "PHRASE_PREFIXES",
    "PLURAL_MARKS",
    "Words",
    "entries",
    "fold",
    "mistyped_keyword",
    "spellings_of",
    "words_of",
]
