"""Every word that the reader of holdings statements knows, in five languages.

A *holdings statement* says what a library has of a periodical: `1950-1960, missing 1955`.

`italian`, `english`, `french`, `german` and `spanish` are tables of spellings by meaning. `kinds`
lists the meanings, `lookup` gathers the tables for the lexer, and `special_words` has the few words
that a rule must know by their spelling.

A statement with a word that is in no table is marked for a person to check. So add a word only if
it can never change what the library has, or else under the kind that says how it does. A statement
may mix languages, and so a spelling has one meaning in all of them.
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
