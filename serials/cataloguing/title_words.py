"""Split a title into words, and tell when two different words count as one.

To a cataloguer `Labour` and `Labor` are one word. So are `XX` and `Ventesimo` (twentieth), `Boll.`
and `Bollettino` (bulletin), or the singular `Quaderno` and its plural `Quaderni`. `comparison`
judges whole titles on that footing. The tests here are our own heuristics, and use no dictionary.
"""

import re
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.number_words import NUMBER_WORDS
from serials.cataloguing.text import fold
from serials.cataloguing.title_rules import TitleRule
from serials.holdings import roman_value

_TOKEN = re.compile(
    r"(?:[^\W\d_]\.){2,}"  # `I.B.C.`
    r"|[^\W\d_]+\.?"  # a word, with the full stop that may abbreviate it
    r"|[0-9]+[°ºª]?"  # a number, perhaps with the sign of an ordinal: `20°`
    r"|[&+]"
)
_ENGLISH_ORDINAL_ENDING = re.compile(r"(?<=[0-9])(?:st|nd|rd|th)\b")  # the `th` of `20th`
# Every way of writing "and" becomes the Italian `e`, and every "plus" the Italian `piu`.
_SYNONYMS: Final = {"&": "e", "+": "piu", "plus": "piu", "and": "e", "et": "e", "und": "e"}
# After these a single letter is a name, as in `Series A`, and not an article or a preposition.
_WORDS_BEFORE_A_LETTER: Final = frozenset(
    ("serie", "series", "sezione", "sez", "section", "parte", "part", "reihe", "classe", "vitamina")
)

# Applied in this order, these bring the spellings of one word to the same letters.
_RESPELLINGS: Final = {
    "ph": "f",  # photo, foto
    "th": "t",  # theater, teater
    "[ao]e": "e",  # archaeology
    "ue": "u",  # Muenchen, München
    "our": "or",  # labour
    "[yj]": "i",  # jeri, ieri
    "[ck]z?|z": "c",  # Kultur
    "is(?=ation|e[ds]?$)": "ic",  # organisation, whose z has just become a c
    "re$": "er",  # theatre
    "(?<=[cg])ie": "e",  # provincie, province
    "(?<=[cg])uo": "o",  # cuore, core
    "(?<=mm)e$|(?<=og)u$": "",  # programme, catalogue
    r"(\w)\1": r"\1",  # any double letter
}
_E_OF_UMLAUT = re.compile("(?<=[aou])e")  # `fuer` for `für`

# The last letters in which the two forms of an Italian word differ.
_SINGULAR_AND_PLURAL: Final = ({"o", "i"}, {"a", "e"}, {"e", "i"}, {"a", "i"})
_MASCULINE_AND_FEMININE: Final = ({"o", "a"}, {"o", "e"})
_SHORTEST_WITH_VARIANTS: Final = 4
"""In letters. Shorter words that look related seldom are: `Ski` and `Sky`, `New` and `News`."""
_SHORTEST_ADJECTIVE: Final = 6
"""In letters. A shorter word is taken for a noun."""
_H_OF_PLURAL = re.compile("(?<=[cg])h$")  # the plural of `ricerca` is `ricerche`


class Word(NamedTuple):
    """One word of a title, with what the rules need to know of it."""

    text: str
    """Without case, accents or full stops."""
    position: int
    """Counted from 0. A leading article is at -1."""
    is_connective: bool
    """Whether it is an article, a preposition or a conjunction."""
    in_capitals: bool
    """Whether it stands out in capitals, as an acronym does."""
    is_abbreviated: bool
    number: int | None
    """Its value, if it is a number in figures, in Roman numerals or in words."""


def title_words(title: str) -> list[Word]:
    """Return the words of a title, without its punctuation."""
    tokens = _TOKEN.findall(_ENGLISH_ORDINAL_ENDING.sub("", title))
    texts = [_plain_text(token) for token in tokens]
    has_leading_article = len(texts) > 1 and texts[0] in filing.ARTICLES
    first_position = -1 if has_leading_article else 0
    # If the whole title is in capitals, they say nothing about any one word.
    all_capitals = title.isupper() and len(tokens) > 1
    words = []
    for index, (token, text) in enumerate(zip(tokens, texts, strict=True)):
        stands_out = token.isupper() and not all_capitals
        # A single capital letter counts even in such a title: it may be an initial or a numeral.
        in_capitals = token.isupper() if len(text) == 1 else stands_out
        word = Word(
            text=text,
            position=first_position + index,
            is_connective=_is_connective(texts, index, stands_out),
            in_capitals=in_capitals,
            is_abbreviated=token.endswith("."),
            number=_number(token, text, in_capitals),
        )
        words.append(word)
    return words


def _plain_text(token: str) -> str:
    """Return a token as it is compared: `I.B.C.` gives `ibc`, `20°` gives `20`, `&` gives `e`."""
    text = fold(token.rstrip("°ºª")).replace(".", "")
    return _SYNONYMS.get(text, text)


def _is_connective(texts: list[str], index: int, stands_out: bool) -> bool:
    """Whether the word at `index` is an article, preposition or conjunction, and no lookalike."""
    text = texts[index]
    if text not in filing.CONNECTIVES:
        return False
    if len(text) > 1:
        return not stands_out  # `OF` among lower-case words is an acronym
    if index == len(texts) - 1:
        return False  # `Physical review A`
    if index == 0:
        return True  # `A history of art`
    # It is one in `Once a week`, but not in `Plan A news` or `Series a news`.
    return not stands_out and texts[index - 1] not in _WORDS_BEFORE_A_LETTER


def _number(token: str, text: str, in_capitals: bool) -> int | None:
    if text.isascii() and text.isdigit():
        return int(text)
    if text in NUMBER_WORDS:
        return NUMBER_WORDS[text]
    if in_capitals:
        return roman_value(token) or None  # `XX`; the value is 0 if it is no Roman numeral
    return None


def content_words(words: list[Word]) -> list[Word]:
    """Return the words that carry meaning, which are all but the connectives."""
    return [word for word in words if not word.is_connective]


def is_alike(one: Word, other: Word) -> bool:
    """Whether two words are the same, or count as the same."""
    return one.text == other.text or likeness(one, other) is not None


def likeness(one: Word, other: Word) -> TitleRule | None:
    """Return the rule by which two different words count as the same word, or None."""
    if one.number is not None and other.number is not None:  # `XX`, `Twentieth`
        return TitleRule.NUMERALS if one.number == other.number else None
    if one.in_capitals or other.in_capitals:
        return None  # every letter of an acronym counts
    short, long = sorted((one, other), key=lambda word: len(word.text))
    if _abbreviates(short, long):  # `Chem.`, `Chemistry`
        return TitleRule.ABBREVIATION
    if _is_respelling(short.text, long.text):  # `Labor`, `Labour`
        return TitleRule.SPELLING
    # An Italian adjective follows its noun, and so does not open a title.
    may_be_adjective = one.position > 0 and other.position > 0
    if _is_inflection(short.text, long.text, may_be_adjective=may_be_adjective):  # `Film`, `Films`
        return TitleRule.INFLECTION
    return None


def _abbreviates(short: Word, long: Word) -> bool:
    """Whether `short` has a full stop, and is `long` with at least two letters cut off its end."""
    saves_letters = len(long.text) > len(short.text) + 1  # `Mar.` is not short for `Marx`
    return short.is_abbreviated and saves_letters and long.text.startswith(short.text)


def _is_respelling(short: str, long: str) -> bool:
    if len(long) < _SHORTEST_WITH_VARIANTS:
        return False
    if _respelt(short) == _respelt(long):
        return True
    return _E_OF_UMLAUT.sub("", short) == _E_OF_UMLAUT.sub("", long)


def _respelt(text: str) -> str:
    for pattern, replacement in _RESPELLINGS.items():
        text = re.sub(pattern, replacement, text)
    return text


def _is_inflection(short: str, long: str, *, may_be_adjective: bool) -> bool:
    """Whether two words are the singular and plural of one, or its masculine and feminine."""
    if len(short) < _SHORTEST_WITH_VARIANTS:
        return False
    if long in _foreign_plurals(short):  # `study`, `studies`
        return True
    if short.endswith("i") and long == short + "o":  # `archivi` is the plural of `archivio`
        return True
    # Other Italian forms differ only in their last letter.
    short_stem, long_stem = _H_OF_PLURAL.sub("", short[:-1]), _H_OF_PLURAL.sub("", long[:-1])
    if short_stem != long_stem:
        return False
    endings = {short[-1], long[-1]}
    if endings in _SINGULAR_AND_PLURAL:  # `arte`, `arti` (art, arts)
        return True
    # Only an adjective keeps its meaning in the other gender: `storico` and `storica` are both
    # "historical", but the nouns `moda` and `modo` are "fashion" and "way".
    is_adjective = may_be_adjective and len(short) >= _SHORTEST_ADJECTIVE
    return is_adjective and endings in _MASCULINE_AND_FEMININE


def _foreign_plurals(word: str) -> tuple[str, ...]:
    """Return what the plural of an English, French, Spanish or German word may be."""
    return word + "s", word + "es", word + "n", word + "en", word[:-1] + "ies", word[:-1] + "ux"
