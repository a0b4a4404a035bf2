"""A short cut through the lexer for plain catalogue notation, which is most of what is read.

In `vol. 3 (mar. 1990)-` one look-up settles each token, and no pass would change it. For speed such
tokens are built once and shared, and so do not know where they stand in the text: ask `offsets_of`.
Any other text is left to `scanning`. A test checks that the short cut gives what the passes give.
"""

import re
from typing import Final

from serials.holdings import vocabulary
from serials.holdings.lexer.token import END, Token
from serials.holdings.model import FIRST_YEAR
from serials.holdings.vocabulary import kinds as k

_SPELLING = re.compile(r"[0-9]+|n\.s\.|[^\W\d_]+(?: ?\.)?|\S")
_NEEDS_A_PASS = re.compile(
    r"(?:[-/]|[0-9]\.) *[0-9]+(?: *[-/] *|\.)[0-9]"  # a chain of years, or a date in figures
    r"|[^\W\d_]\.? *[0-9]{1,3} +- +(?:[0-9]{4}|[0-9]* *[^\W\d_])"  # `vol. 12 - 1965`
    r"|/[0-9]{4}-[0-9]{2}(?![0-9])"  # `1950/1959-60`
    r"|[0-9]/ *[^\W\d_]|/ [0-9]| /"  # a slash before a word, or beside a space
    r"|--|\.\.[0-9]"  # `1980--1992`, `1980...1992`
    r"|\([0-9]+\.[0-9]"  # `(2.1.)`
    r"|[+(] *[0-9]{1,2} *[^\W\d_]+\.? *(?:[^ 0-9-]|$)"  # `+ 2 suppl.`
)
_LEADS_TO_A_NUMBER: Final = frozenset((k.MONTH, *k.CAPTIONS))
_PLAIN_KINDS: Final = (k.MONTH, k.GAPS, k.SERIES, k.SUPPLEMENTS, k.INDEXES)


class _SharedTokens(dict[str, Token | None]):
    """Tokens by their spelling, each made when it is first met. None is one that needs a pass."""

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
        return None
    if spelling.isdigit():
        is_plain = len(spelling) <= len("1950") and not spelling.startswith("0")
        return Token(k.NUMERAL, int(spelling), spelling) if is_plain else None
    return _plain_word(spelling)


def _plain_word(spelling: str) -> Token | None:
    """Return the token for a word of catalogue notation, such as `vol.`, `mar.` or `lac`."""
    # Without its full stop, one letter may be a Roman numeral or a preposition.
    if len(spelling) == 1 or not (spelling.islower() or spelling.istitle()):
        return None
    words = tuple(map(vocabulary.fold, vocabulary.words_of(spelling)))
    table = vocabulary.ABBREVIATIONS if spelling.endswith(".") else vocabulary.MEANINGS
    if words not in table:
        return None
    kind, value = table[words]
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
        if token is None or (before.kind in _LEADS_TO_A_NUMBER and _needs_a_pass(before, token)):
            return None
        tokens.append(token)
        before = token
    if before.kind in k.CAPTIONS or _NEEDS_A_PASS.search(text):
        return None
    return tokens


def _needs_a_pass(word: Token, token: Token) -> bool:
    """Whether a caption or month is followed by something odd: `vol. 1950`, `16 vol.;`, `mar. 68`."""
    if word.kind == k.MONTH:
        return token.kind == ";" or (token.has_two_digits and bool(token.value > 31))
    return token.kind != k.NUMERAL or bool(token.value >= FIRST_YEAR)


def offsets_of(tokens: list[Token], text: str) -> list[tuple[int, int]]:
    """Return where each token starts and ends in its text, as `re.Match.span` would."""
    are_shared = bool(tokens) and tokens[0].end == 0
    if are_shared:
        return [match.span() for match in _SPELLING.finditer(text)]
    return [(token.start, token.end) for token in tokens]
