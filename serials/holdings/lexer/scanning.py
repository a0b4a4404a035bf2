"""The lexer's entry point: cut text into tokens, look the words up, and run the passes.

`dal 1950, nuova serie` is cut into five pieces. The look-up gives `dal` the kind FROM, and makes
one SERIES token of the last two. The passes then settle what depends on a token's neighbours.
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
    r"|[^\W\d_]+(?:[\u0300-\u036f]+[^\W\d_]*)*(?: ?\.|')?"  # a word, with its stop or apostrophe
    r"|«[^«»]*»"  # a confirmed note
    rf"|\[(?:{_TO_VERIFY})(?P<years>[0-9; -]*):(?P<words>[^\[\]]*)\]"  # a stated doubt
    r"|'[0-9]{2}(?![0-9])"  # a short year
    r"|\S"
)

# One character for one, so that offsets still point into the text as typed.
_PLAIN_CHARACTERS = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212\u00ad\u00f7\u2192\u2026", "-")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", " ")
    | dict.fromkeys("\u2018\u2019\u00b4`", "'")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u00ba\u00aa", "°")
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
    """Return the tokens of a text. `last_year` is the latest that is plausible."""
    return fast_tokens(text) or tokenise_fully(text, last_year)


def tokenise_fully(text: str, last_year: int) -> list[Token]:
    """Return the tokens of a text, after every pass."""
    plain = text if text.isascii() else text.translate(_PLAIN_CHARACTERS)
    tokens = settle_brackets(_look_up([_token_of(match) for match in _TOKEN.finditer(plain)]))
    for rules in _PASSES:
        tokens = Window(tokens, last_year).rewrite(rules)
    return tokens


def _token_of(match: re.Match[str]) -> Token:
    """Tell by its first character what a piece of text is. Every word is still an unknown one."""
    spelling = match.group()
    start, end = match.span()
    initial = spelling[0]
    if "0" <= initial <= "9":
        value = int(spelling) if len(spelling) <= MAX_DIGITS else TOO_LARGE
        return Token(k.NUMERAL, value, spelling, start, end)
    if initial.isalpha():
        return Token(k.WORD, None, spelling, start, end)
    if spelling in _BULLETS:
        return Token(";", None, spelling, start, end)
    if len(spelling) == 1:
        return Token(spelling, None, spelling, start, end)
    if initial == "'":
        return Token(k.NUMERAL, int(spelling[1:]), spelling, start, end)
    if initial == "«":
        return Token(k.QUOTED, None, spelling, start, end)
    if initial == "[":
        return Token(k.TO_VERIFY, match["years"], spelling, start, end)
    return Token(k.WORD, None, spelling, start, end)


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
            longer = (*words, word.removesuffix("'"))  # the apostrophe of a year: `dal'98`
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
    """Return the token of a known phrase, and the full stop after it if that ends a sentence."""
    last = tokens[-1]
    has_stop = last.spelling.endswith(".")
    if has_stop and words in vocabulary.ABBREVIATIONS:
        return [join_tokens(*vocabulary.ABBREVIATIONS[words], tokens)]
    kind, value = vocabulary.MEANINGS[words]
    if kind == k.TO_VERIFY:
        return [
            join_tokens(k.WORD, None, tokens)
        ]  # outside its brackets it is a doubt like any other
    phrase = join_tokens(kind, value, tokens)
    # `I.` may be a Roman numeral, and `numero. 3` is a slip.
    if not has_stop or len(words[-1]) == 1 or kind in (*k.CAPTIONS, k.MONTH):
        return [phrase]
    phrase.end -= 1
    return [phrase, Token(".", None, ".", last.end - 1, last.end)]
