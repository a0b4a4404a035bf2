"""Record a moving wall: the library keeps only the latest years, and discards the older ones.

The wall is the number of years that are kept. The same words may instead say something about the
latest years of a run, which is a stretch of years that the library has of a periodical:

    ultimi 5 anni                    "last 5 years": a wall of 5
    1990- (ultimi 5 anni)            received since 1990, but only five years are kept
    1990- (ultimi 5 anni in sala)    no wall: it only says which years are in the reading room

A run is *open* if it has no end, as `1990-` has none. A *carrier* is a medium such as microfilm.
"""

from typing import Final

from serials.holdings.codes import Severity
from serials.holdings.grammar.phrase import Phrase
from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.state import LocatedRun, ParserState, Role
from serials.holdings.vocabulary import kinds as k

_CURRENT_YEAR: Final = 1
"""The length of the wall that `anno corrente` (current year) stands for."""


def record_wall(
    reader: Reader, state: ParserState, phrase: Phrase, items: list[LocatedRun]
) -> bool:
    """Read such words as `ultimi 5 anni`, which follow the runs `items` or stand alone.

    Return False if it is not clear what they mean.
    """
    # No separator comes between the run and the words, as in `1950-1985 (ultimi 3 anni)`.
    is_attached = bool(items) and not phrase.separator
    # `ultimi 5 anni lac` is a wall, and says that the years kept have "gaps".
    ends_with_gaps = phrase.last_kind == k.GAPS and not is_attached
    if phrase.keyword and not ends_with_gaps:
        return False  # `1950-1985; mancano gli ultimi 5 anni`: they "are lacking"
    if phrase.describes and state.is_open:
        return True  # `1990- (ultimi 5 anni in sala)`
    if _may_be_last_years_of_run(state, phrase, is_attached):
        return False
    if ends_with_gaps:
        # MOST is the value of such words as "mostly".
        state.mark_throughout(phrase.has_value(k.MOST))
    return _set_wall(reader, state, phrase)


def _may_be_last_years_of_run(state: ParserState, phrase: Phrase, is_attached: bool) -> bool:
    """Whether the words may be about the last years of a run that is named, and so be no wall."""
    if phrase.has(k.CARRIER, k.COMPLETE):
        return True  # `1990-; ultimi 5 anni online` may say only which years are online
    if state.is_open:
        # `1990- (ultimi 5 anni)` is a wall. In `1990- (ultimi 5 anni cartaceo)`, "on paper", the
        # older years may be held in another form.
        return phrase.has(k.PAPER)
    if is_attached:
        return True  # `1950-1985 (ultimi 3 anni)`
    # In `1950-1985 in deposito; ultimi 3 anni in sala` (store, reading room) the two are kept in
    # different places, and so the wall is separate from the run.
    has_own_place = phrase.has(k.PLACE) and bool(state.notes)
    is_current = phrase.has_value(_CURRENT_YEAR)
    # `1950-1985, ultimi 3 anni da rilegare` ("to be bound") describes the end of the run.
    return bool(state.held) and phrase.describes and not (has_own_place or is_current)


def _set_wall(reader: Reader, state: ParserState, phrase: Phrase) -> bool:
    """Set the wall, in the place of an open run. Return False if its length is a guess."""
    if state.is_open:
        # `1990- (ultimi 5 anni)` no longer holds 1990, which is only the date when it began.
        dropped = state.held.pop()
        reader.report(Severity.WARNING, "wall-limits-run", dropped.extent)
        state.roles.append((dropped.extent, Role.DATE))
    # The value of a WALL token is its length in years.
    walls = [token for token in phrase.tokens if token.kind == k.WALL]
    for wall in walls:
        state.wall = _combined_length(state.wall, wall.value)
    # `ultimi 5 anni più il corrente`: "plus the current one", which makes 6
    if phrase.has(k.ONWARD) and phrase.has(k.WITH):
        state.wall = _combined_length(state.wall, _CURRENT_YEAR)
    state.roles.append((phrase.extent, Role.HELD))
    return not any(wall.uncertain for wall in walls)


def _combined_length(length: int, other: int) -> int:
    """Return the longer of two walls, or their sum if just one of them is the current year."""
    if length != other and _CURRENT_YEAR in (length, other):
        return length + other  # `anno corrente più ultimi 2 anni`, "current year plus last 2", is 3
    return max(length, other)
