"""Explain a doubtful statement to a person, and offer the text that would confirm it.

A statement says what a library holds. It is doubtful if some of its words were not understood, or
could be read in another way. A `Doubt` is such words, with the years that they may affect. A person
who agrees with how the statement was read can *confirm* it. For `1950-1960 xyzzy`:

    understood        1950-1960
    not_understood    a message that quotes "xyzzy", and names the years that it may affect
    confirmation      1950-1960; «xyzzy», in which the word is only a note
"""

from datetime import date
from typing import Final

from serials.holdings import (
    ENDLESS,
    NOTATIONS,
    Doubt,
    ParseResult,
    Statement,
    canonical,
    confirmed,
)
from serials.messages import Message
from serials.services.core.statements import read

_DOUBT_MARK: Final = f"[{NOTATIONS['sbn'].to_verify}"
"""How every doubt starts in a canonical form, which is a statement in its standard spelling.

An example is `1950-1960 [da verificare 1950-: xyzzy]`. `da verificare` is Italian for "to be
checked". The spelling is that of SBN, Italy's national library network.
"""
_MOST_DOUBTS_LISTED: Final = 5
_MOST_RANGES_LISTED: Final = 3
_LONGEST_QUOTATION: Final = 200


def has_doubts(canonical_form: str | None, today: date) -> bool:
    """Whether a stored canonical form is doubtful. Only one with the mark has to be parsed."""
    if canonical_form is None or _DOUBT_MARK not in canonical_form:
        return False
    return read(canonical_form, today).doubtful


def understood(statement: Statement) -> Statement:
    """Return what a statement was taken to mean, without the words that put it in doubt."""
    return statement._replace(doubts=())


def not_understood(statement: Statement) -> list[Message]:
    """Return messages that say which words cast doubt on a statement, and on which years."""
    messages = [
        Message("doubt/words", words=doubt.words[:_LONGEST_QUOTATION], years=_describe_years(doubt))
        for doubt in statement.doubts[:_MOST_DOUBTS_LISTED]
    ]
    unlisted = len(statement.doubts) - _MOST_DOUBTS_LISTED
    if unlisted > 0:
        messages.append(Message("doubt/more", count=unlisted))
    return messages


def confirmation(result: ParseResult) -> str | None:
    """Return the text to store if a person agrees with the reading: its doubts become notes.

    Return None if the statement has no doubts or is unreadable. Also return None if the new text
    would itself be unreadable or doubtful, as it is when nothing at all was understood.
    """
    if not result.doubtful:
        return None
    text = canonical(confirmed(result.statement))
    read_again = read(text, result.as_of)
    if not read_again.valid or read_again.doubtful:
        return None
    return text


def _describe_years(doubt: Doubt) -> Message:
    """Name the years that a doubt may affect. Too many ranges are shown as one that spans them."""
    if len(doubt.years) > _MOST_RANGES_LISTED:
        earliest = min(first for first, _ in doubt.years)
        latest = max(last for _, last in doubt.years)
        return _describe_range(earliest, latest)
    description, *others = (_describe_range(first, last) for first, last in doubt.years)
    for other in others:
        description = Message("doubt/years-and", one=description, other=other)
    return description


def _describe_range(first: int, last: int) -> Message:
    """Name a range of years, in which 0 stands for no start and `ENDLESS` for no end."""
    if first == last:
        return Message("doubt/one-year", year=first)
    if first == 0 and last == ENDLESS:
        return Message("doubt/any-year")
    if first == 0:
        return Message("doubt/years-until", last=last)
    if last == ENDLESS:
        return Message("doubt/years-from", first=first)
    return Message("doubt/years-between", first=first, last=last)
