"""Explain a doubtful holdings statement on a page.

A statement says what a library has of a serial. It is doubtful if it has words that were not
understood, and that may change its meaning, as in `1950-1960 xyzzy`. The page says what was
understood and what was not, and offers to confirm that reading.
"""

from typing import NamedTuple

from serials.holdings import ParseResult, write
from serials.http.context import language
from serials.services.core import doubts
from serials.web.wording import in_words, translate


class Reading(NamedTuple):
    """A doubtful statement in plain words."""

    understood: str
    not_understood: list[str]
    confirmation: str | None
    """The text to save if the reading is right, with the words as a note: `1950-1960; «xyzzy»`."""


def doubtful_reading(result: ParseResult) -> Reading | None:
    """Explain a statement in the visitor's language, if it is doubtful."""
    if not result.doubtful:
        return None
    statement = result.statement
    sentence = write(doubts.understood(statement), language(), as_of=result.as_of)
    return Reading(
        sentence or translate("doubt/nothing-understood"),
        [in_words(message) for message in doubts.not_understood(statement)],
        doubts.confirmation(result),
    )
