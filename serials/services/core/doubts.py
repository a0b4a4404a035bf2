"""What a doubtful statement was taken to mean, what it was not, and how a person confirms it."""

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

_MARK: Final = f"[{NOTATIONS['sbn'].to_verify}"
_MOST_LISTED: Final = 5
_MOST_RANGES: Final = 3
_LONGEST_QUOTATION: Final = 200


def has_doubts(canonical_form: str | None, today: date) -> bool:
    """Whether a stored canonical form is doubtful. It marks every doubt, so few need parsing."""
    if canonical_form is None or _MARK not in canonical_form:
        return False
    return read(canonical_form, today).doubtful


def understood(statement: Statement) -> Statement:
    """Return the reading of a statement, without the words that put it in doubt."""
    return statement._replace(doubts=())


def not_understood(statement: Statement) -> list[Message]:
    """Say which words cast doubt on a statement, and on which years."""
    doubts = statement.doubts
    said = [
        Message("doubt/words", words=doubt.words[:_LONGEST_QUOTATION], years=_years(doubt))
        for doubt in doubts[:_MOST_LISTED]
    ]
    if len(doubts) > _MOST_LISTED:
        said.append(Message("doubt/more", count=len(doubts) - _MOST_LISTED))
    return said


def confirmation(result: ParseResult) -> str | None:
    """Return the text that confirms a doubtful reading: its doubts have become notes.

    There is none for a sure or unreadable statement, nor for one of which nothing was understood.
    """
    if not result.doubtful:
        return None
    text = canonical(confirmed(result.statement))
    again = read(text, result.as_of)
    return text if again.valid and not again.doubtful else None


def _years(doubt: Doubt) -> Message:
    """Name the years of a doubt. Many ranges are given as the one that takes them all in."""
    ranges = doubt.years
    if len(ranges) > _MOST_RANGES:
        (first, _), *_, (_, last) = ranges
        return _range(first, last)
    listed, *others = (_range(first, last) for first, last in ranges)
    for other in others:
        listed = Message("doubt/years-and", one=listed, other=other)
    return listed


def _range(first: int, last: int) -> Message:
    if first == last:
        return Message("doubt/one-year", year=first)
    if first == 0 and last == ENDLESS:
        return Message("doubt/any-year")
    if first == 0:
        return Message("doubt/years-until", last=last)
    if last == ENDLESS:
        return Message("doubt/years-from", first=first)
    return Message("doubt/years-between", first=first, last=last)
