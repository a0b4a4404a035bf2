"""The lexer's entry point: cut text into tokens, look the words up, and run the passes.

The text is a holdings statement, which says what a library has of a periodical. For example,
`dal 1950, nuova serie` (from 1950, new series) is cut into five pieces. The look-up gives `dal` the
kind FROM, and makes one SERIES token of the last two. A word that is not in the vocabulary keeps
the kind WORD. The passes then settle what depends on a token's neighbours.
"""

import re
from typing import Final

from serials.holdings import vocabulary
from serials.holdings.lexer import calendar, masthead, names, numerals, phrases, year_chains
from serials.holdings.lexer.brackets import settle_brackets
from serials.holdings.lexer.fast_path import fast_tokens
from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token, join_tokens
from serials.holdings.vocabulary import kinds as k

MAX_DIGITS: Final = 6
TOO_LARGE: Final = 10**MAX_DIGITS
"""The value of any numeral with more digits, which the grammar refuses."""

_TO_VERIFY: Final = "|".join(vocabulary.spellings_of(k.TO_VERIFY))
_TOKEN = re.compile(
    r"[0-9]+"
    # A word: letters, perhaps with combining accents, and then its full stop or apostrophe.
    r"|[^\W\d_]+(?:[\u0300-\u036f]+[^\W\d_]*)*(?: ?\.|')?"
    r"|«[^«»]*»"  # a note that a person has confirmed, and that is not to be interpreted
    # Words marked "to be verified", with the years in question: `[da verificare 1959-: …]`.
    rf"|\[(?:{_TO_VERIFY})(?P<years>[0-9; -]*):(?P<words>[^\[\]]*)\]"
    r"|'[0-9]{2}(?![0-9])"  # a year without its century: `'68`
    r"|\S"
)

_FULL_WIDTH_FORMS: Final = range(0xFF01, 0xFF5F)
"""The wide copies of the ASCII characters `!` to `~`, which East Asian keyboards type."""
_FULL_WIDTH_OFFSET: Final = ord("\N{FULLWIDTH EXCLAMATION MARK}") - ord("!")
_TYPED_FOR_A_DASH: Final = (
    "\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{FIGURE DASH}\N{EN DASH}\N{EM DASH}\N{HORIZONTAL BAR}"
    "\N{MINUS SIGN}\N{SOFT HYPHEN}\N{DIVISION SIGN}\N{RIGHTWARDS ARROW}\N{HORIZONTAL ELLIPSIS}"
)
_INVISIBLE: Final = (
    "\N{ZERO WIDTH SPACE}\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}\N{LEFT-TO-RIGHT MARK}"
    "\N{RIGHT-TO-LEFT MARK}\N{WORD JOINER}\N{ZERO WIDTH NO-BREAK SPACE}"
)
_APOSTROPHES: Final = (
    "\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}\N{ACUTE ACCENT}`"
)
_ORDINAL_SIGNS: Final = "\N{MASCULINE ORDINAL INDICATOR}\N{FEMININE ORDINAL INDICATOR}"

# Each character is replaced by exactly one, so that offsets still point into the text as typed.
_PLAIN_CHARACTERS = str.maketrans(
    {chr(code): chr(code - _FULL_WIDTH_OFFSET) for code in _FULL_WIDTH_FORMS}
    | dict.fromkeys(_TYPED_FOR_A_DASH, "-")
    | dict.fromkeys(_INVISIBLE, " ")
    | dict.fromkeys(_APOSTROPHES, "'")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys(_ORDINAL_SIGNS, "°")
)
_BULLETS: Final = "|•·▪●"
_PASSES: Final = (
    names.RULES,
    numerals.RULES,
    calendar.RULES,
    masthead.RULES,
    year_chains.RULES,
    phrases.RULES,
)


def tokenise(text: str, last_year: int) -> list[Token]:
    """Return the tokens of a text. A number above `last_year` is not taken for a year."""
    return fast_tokens(text) or tokenise_fully(text, last_year)


def tokenise_fully(text: str, last_year: int) -> list[Token]:
    """Return the tokens of a text by running every pass, without the short cut of `fast_path`."""
    plain = text if text.isascii() else text.translate(_PLAIN_CHARACTERS)
    tokens = settle_brackets(_look_up([_token_of(match) for match in _TOKEN.finditer(plain)]))
    for rules in _PASSES:
        tokens = Window(tokens, last_year).rewrite(rules)
    return tokens


def _token_of(match: re.Match[str]) -> Token:
    """Make a token of a piece of text. A word gets the kind WORD, until it is looked up."""
    spelling = match.group()
    start, end = match.span()
    initial = spelling[0]
    if "0" <= initial <= "9":
        value = int(spelling) if len(spelling) <= MAX_DIGITS else TOO_LARGE
        return Token(k.NUMERAL, value, spelling, start, end)
    if initial.isalpha():
        return Token(k.WORD, None, spelling, start, end)
    if spelling in _BULLETS:
        # A bullet separates the items of a list, as a semicolon does.
        return Token(";", None, spelling, start, end)
    if len(spelling) == 1:
        return Token(spelling, None, spelling, start, end)  # a mark is its own kind
    # What is left has several characters, and its first tells which part of `_TOKEN` matched.
    if initial == "'":  # `'68` has the value 68, until `short_years` adds the century
        return Token(k.NUMERAL, int(spelling[1:]), spelling, start, end)
    if initial == "«":
        return Token(k.QUOTED, None, spelling, start, end)
    if initial == "[":
        return Token(k.TO_VERIFY, match["years"], spelling, start, end)
    return Token(k.WORD, None, spelling, start, end)  # it starts with a sign such as `²` or `½`


def _look_up(tokens: list[Token]) -> list[Token]:
    """Give each word the meaning of the longest phrase that starts with it."""
    looked_up: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        if token.kind == k.WORD and (words := _longest_phrase(tokens, index)):
            looked_up += _with_meaning(words, tokens[index : index + len(words)])
            index += len(words)
        else:
            looked_up.append(token)
            index += 1
    return looked_up


def _longest_phrase(tokens: list[Token], first: int) -> vocabulary.Words:
    """Return the longest entry of the vocabulary that starts at a token, or () if none does."""
    longest: vocabulary.Words = ()
    words: vocabulary.Words = ()
    for index in range(first, len(tokens)):
        word = vocabulary.fold(tokens[index].spelling)
        longer = (*words, word)
        if longer not in vocabulary.MEANINGS and longer not in vocabulary.PHRASE_PREFIXES:
            longer = (*words, word.removesuffix("'"))  # in `dal'98` the apostrophe is the year's
        words = longer
        if words in vocabulary.MEANINGS and not _is_loose_letters(words, tokens[first]):
            longest = words
        if words not in vocabulary.PHRASE_PREFIXES:
            break
    return longest


def _is_loose_letters(words: vocabulary.Words, first: Token) -> bool:
    """Whether letters lack the stops of the abbreviation that they spell: `I e` is not `i.e.`."""
    is_initials = len(words) > 1 and all(len(word) == 1 for word in words)
    return is_initials and words in vocabulary.ABBREVIATIONS and not first.spelling.endswith(".")


def _with_meaning(words: vocabulary.Words, tokens: list[Token]) -> list[Token]:
    """Return one token for a known phrase, and a second for its full stop if that ends a sentence.

    `words` is the phrase's entry in the vocabulary, and `tokens` are its words as they were typed.
    """
    last = tokens[-1]
    has_stop = last.spelling.endswith(".")
    if has_stop and words in vocabulary.ABBREVIATIONS:
        return [join_tokens(*vocabulary.ABBREVIATIONS[words], tokens)]
    kind, value = vocabulary.MEANINGS[words]
    if kind == k.TO_VERIFY:
        # "To be verified" is a keyword only in square brackets, where `_TOKEN` has matched it.
        # Anywhere else it is left as an unknown word.
        return [join_tokens(k.WORD, None, tokens)]
    phrase = join_tokens(kind, value, tokens)
    # The stop stays with one letter, since `I.` may be a Roman numeral. It also stays with a month
    # or a caption (a word such as "volume"), where it is a typing error: `volume. 3`.
    if not has_stop or len(words[-1]) == 1 or kind in (*k.CAPTIONS, k.MONTH):
        return [phrase]
    phrase.end -= 1  # `manca.` becomes two tokens, `manca` and `.`
    return [phrase, Token(".", None, ".", last.end - 1, last.end)]
