"""Read stored statements, and merge a library's copies."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import Final, NamedTuple

from serials.holdings import Doubt, ParseResult, Statement, canonical, doubt_words, merge, parse

_LONGEST_REMEMBERED: Final = 400


def read(text: str, today: date) -> ParseResult:
    """Parse a stored statement.

    The same few texts recur across a catalogue, so results are kept.
    """
    return _remembered(text, today) if len(text) <= _LONGEST_REMEMBERED else parse(text, today)


def statement_or_empty(text: str, today: date) -> Statement:
    """Return the meaning of a stored statement. One that cannot be read holds nothing."""
    result = read(text, today)
    return result.statement if result.valid else Statement()


_remembered = lru_cache(maxsize=4096)(parse)


class Merged(NamedTuple):
    text: str
    unreadable: int
    moving: bool


def merge_statements(texts: Sequence[str], today: date) -> Merged:
    """Merge statements. One that cannot be read is carried along as a doubt on the others."""
    if len(texts) == 1 and len(texts[0]) <= _LONGEST_REMEMBERED:
        return _lone_copy(texts[0], today)
    return _merged(texts, today)


@lru_cache(maxsize=4096)
def _lone_copy(text: str, today: date) -> Merged:
    return _merged([text], today)


def _merged(texts: Sequence[str], today: date) -> Merged:
    results = [read(text, today) for text in texts]
    statements = [result.statement for result in results if result.valid]
    unread = [result.text for result in results if not result.valid]
    if not statements:
        return Merged(" | ".join(dict.fromkeys(filter(None, unread))), len(unread), moving=False)
    statements += [Statement(doubts=(Doubt(doubt_words(text)),)) for text in unread if text]
    merged = statements[0] if len(statements) == 1 else merge(statements, as_of=today)
    moving = len(statements) > 1 and any(statement.wall for statement in statements)
    return Merged(canonical(merged), len(unread), moving)
