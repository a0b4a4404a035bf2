"""Cut text into tokens, and give each word its meaning."""

import re
from typing import Final

from serials.holdings import vocabulary
from serials.holdings.lexer import calendar, masthead, names, numerals, phrases, year_chains
from serials.holdings.lexer.brackets import settle_marks
from serials.holdings.lexer.fast_path import fast_tokens
from serials.holdings.lexer.rewriting import Window
from serials.holdings.lexer.token import Token, joined
from serials.holdings.vocabulary import kinds as k

MAX_DIGITS: Final = 6
TOO_LARGE: Final = 10**MAX_DIGITS

_TO_VERIFY: Final = "|".join(vocabulary.spellings_of(k.TO_VERIFY))
_TOKEN = re.compile(
    r"[0-9]+"
    r"|[^\W\d_]+(?:[\u0300-\u036f]+[^\W\d_]*)*(?: ?\.|')?"
    rf"|«[^«»]*»|\[(?:{_TO_VERIFY})(?P<years>[0-9; -]*):(?P<words>[^\[\]]*)\]"
    r"|'[0-9]{2}(?![0-9])|\S"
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
    tokens = settle_marks(_look_up([_scanned(match) for match in _TOKEN.finditer(plain)]))
    for rules in _PASSES:
        tokens = Window(tokens, last_year).rewrite(rules)
    return tokens


def _scanned(match: re.Match[str]) -> Token:
    spelling = match[0]
    start, end = match.span()
    if "0" <= spelling[0] <= "9":
        value = int(spelling) if len(spelling) <= MAX_DIGITS else TOO_LARGE
        return Token(k.NUMERAL, value, spelling, start, end)
    if spelling[0].isalpha():
        return Token(k.WORD, None, spelling, start, end)
    if len(spelling) == 1:
        return Token(";" if spelling in _BULLETS else spelling, None, spelling, start, end)
    if spelling[0] == "'":
        return Token(k.NUMERAL, int(spelling[1:]), spelling, start, end)
    if spelling[0] == "«":
        return Token(k.QUOTED, None, spelling, start, end)
    if spelling[0] == "[":
        return Token(k.TO_VERIFY, match["years"], spelling, start, end)
    return Token(k.WORD, None, spelling, start, end)


def _look_up(tokens: list[Token]) -> list[Token]:
    """Give each word the meaning of the longest phrase that starts with it."""
    found: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        words = _longest_phrase(tokens, index) if token.kind == k.WORD else ()
        if words:
            found += _with_meaning(words, tokens[index : index + len(words)])
        else:
            found.append(token)
        index += len(words) or 1
    return found


def _longest_phrase(tokens: list[Token], first: int) -> vocabulary.Words:
    longest: vocabulary.Words = ()
    words: vocabulary.Words = ()
    for index in range(first, len(tokens)):
        word = vocabulary.fold(tokens[index].spelling)
        if (*words, word) not in vocabulary.MEANINGS and (
            *words,
            word,
        ) not in vocabulary.BEGINNINGS:
            word = word.removesuffix("'")  # that of a year: `dal'98`
        words += (word,)
        if words in vocabulary.MEANINGS and not _is_loose_letters(words, tokens[first]):
            longest = words
        if words not in vocabulary.BEGINNINGS:
            break
    return longest


def _is_loose_letters(words: vocabulary.Words, first: Token) -> bool:
    """Whether `I e` would be taken for `i.e.`."""
    is_initials = len(words) > 1 and all(len(word) == 1 for word in words)
    return is_initials and words in vocabulary.ABBREVIATIONS and not first.spelling.endswith(".")


def _with_meaning(words: vocabulary.Words, tokens: list[Token]) -> list[Token]:
    """Return the token of a known phrase, and the full stop after it if that ends a sentence."""
    last = tokens[-1]
    has_stop = last.spelling.endswith(".")
    if has_stop and words in vocabulary.ABBREVIATIONS:
        return [joined(*vocabulary.ABBREVIATIONS[words], tokens)]
    kind, value = vocabulary.MEANINGS[words]
    if kind == k.TO_VERIFY:
        return [joined(k.WORD, None, tokens)]  # outside its brackets it is a doubt like any other
    phrase = joined(kind, value, tokens)
    # `I.` may be a Roman numeral, and `numero. 3` is a slip.
    if not has_stop or len(words[-1]) == 1 or kind in (*k.CAPTIONS, k.MONTH):
        return [phrase]
    phrase.end -= 1
    return [phrase, Token(".", None, ".", last.end - 1, last.end)]
