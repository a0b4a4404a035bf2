"""A short cut through the lexer for plain catalogue notation, which is most of what is read.

In `vol. 3 (mar. 1990)-` one look-up settles each token, and no pass would change it. For speed such
tokens are built once and shared, and so do not know where they stand in the text: ask `offsets_of`.
Any other text is left to `scanning`. A test checks that the short cut gives what the passes give.

A *caption* is a word such as `vol.` or `no.` that says what a number counts.
"""

import re
from typing import Final

from serials.holdings import vocabulary
from serials.holdings.lexer.token import END, Token
from serials.holdings.model import FIRST_YEAR, LAST_DAY
from serials.holdings.vocabulary import kinds as k

# In these patterns, `[^\W\d_]` is any letter.
_SPELLING = re.compile(r"[0-9]+|n\.s\.|[^\W\d_]+(?: ?\.)?|\S")
"""One token: a number, `n.s.` (new series), a word with its full stop, or any other character."""
_NEEDS_A_PASS = re.compile(
    r"(?:[-/]|[0-9]\.) *[0-9]+(?: *[-/] *|\.)[0-9]"  # `1950-51-1959`, `1.7.1952`
    r"|[^\W\d_]\.? *[0-9]{1,3} +- +(?:[0-9]{4}|[0-9]* *[^\W\d_])"  # `vol. 12 - 1965`
    r"|/[0-9]{4}-[0-9]{2}(?![0-9])"  # `1950/1959-60`
    r"|[0-9]/ *[^\W\d_]|/ [0-9]| /"  # a slash before a word, or beside a space
    r"|--|\.\.[0-9]"  # `1980--1992`, `1980...1992`
    r"|\([0-9]+\.[0-9]"  # a day and month: `(2.1.)`
    r"|[+(] *[0-9]{1,2} *[^\W\d_]+\.? *(?:[^ 0-9-]|$)"  # a count: `+ 2 suppl.`
)
"""Stretches of text whose tokens are each plain, but which a pass may change as a whole."""
_LEADS_TO_A_NUMBER: Final = frozenset((k.MONTH, *k.CAPTIONS))
_PLAIN_KINDS: Final = (k.MONTH, k.GAPS, k.SERIES, k.SUPPLEMENTS, k.INDEXES)


class _SharedTokens(dict[str, Token | None]):
    """A cache of tokens by their spelling. It gives None for a spelling that needs the passes."""

    def __missing__(self, spelling: str) -> Token | None:
        token = _plain_token(spelling)
        if token is not None:
            self[spelling] = token
        return token


def _plain_token(spelling: str) -> Token | None:
    """Return the token for a mark, a number or a word, or None if a pass might change it."""
    if spelling in "()-;,.:/=+":
        return Token(spelling, None, spelling)
    if not spelling.isascii() and not spelling[0].isalpha():
        return None  # such as `²`, which `isdigit` would take for a number
    if spelling.isdigit():
        # A leading zero may mark a month, as in `03/2015`. `scanning` caps very long numbers.
        is_plain = len(spelling) <= len("1950") and not spelling.startswith("0")
        return Token(k.NUMERAL, int(spelling), spelling) if is_plain else None
    return _plain_word(spelling)


def _plain_word(spelling: str) -> Token | None:
    """Return the token for a word such as `vol.` or `mar.`, or None if a pass might change it."""
    # Without its full stop, one letter may be a Roman numeral or a preposition.
    if len(spelling) == 1:
        return None
    if not (spelling.islower() or spelling.istitle()):
        return None  # words in capitals are left to the passes, which read codes and numerals
    words = tuple(map(vocabulary.fold, vocabulary.words_of(spelling)))
    table = vocabulary.ABBREVIATIONS if spelling.endswith(".") else vocabulary.MEANINGS
    if words not in table:
        return None
    kind, value = table[words]
    # A plural caption may be a part of a count: `16 vols.`.
    is_singular_caption = isinstance(value, k.Caption) and not value.plural
    if is_singular_caption or kind in _PLAIN_KINDS:
        return Token(kind, value, spelling)
    return None


_TOKENS_BY_SPELLING: Final = _SharedTokens()


def fast_tokens(text: str) -> list[Token] | None:
    """Return the tokens of a text, or None if it is not plain notation."""
    tokens = []
    before = END
    for spelling in _SPELLING.findall(text):
        token = _TOKENS_BY_SPELLING[spelling]
        if token is None:
            return None
        if before.kind in _LEADS_TO_A_NUMBER and _pair_needs_a_pass(before, token):
            return None
        tokens.append(token)
        before = token
    ends_in_caption = before.kind in k.CAPTIONS  # `16 vol.` is a count
    if ends_in_caption or _NEEDS_A_PASS.search(text):
        return None
    return tokens


def _pair_needs_a_pass(word: Token, token: Token) -> bool:
    """Whether a pass might reinterpret a caption or month, given the token after it."""
    if word.kind == k.MONTH:
        if token.kind == ";":
            return True  # it may lie in a list of months: `(mar.; mag.)`
        return token.has_two_digits and bool(token.value > LAST_DAY)  # no day, so a year: `mar. 68`
    if token.kind != k.NUMERAL:
        return True  # with no number after it, the caption may count volumes: `16 vol.;`
    return bool(token.value >= FIRST_YEAR)  # the number may be a year: `vol. 1950`


def offsets_of(tokens: list[Token], text: str) -> list[tuple[int, int]]:
    """Return where each token starts and ends in its text, as `re.Match.span` would."""
    are_shared = bool(tokens) and tokens[0].end == 0  # a shared token has no offsets
    if are_shared:
        return [match.span() for match in _SPELLING.finditer(text)]
    return [(token.start, token.end) for token in tokens]
