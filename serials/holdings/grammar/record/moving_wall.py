"""Record a moving wall: the library keeps only the latest years, and discards the older ones.

The same words may instead say something about the latest years of a run:

    ultimi 5 anni                    "last 5 years": a wall of 5
    1990- (ultimi 5 anni)            received since 1990, but only five years are kept
    1990- (ultimi 5 anni in sala)    no wall: it only says which years are in the reading room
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
    is_attached = bool(items) and not phrase.separator
    ends_with_gaps = phrase.last_kind == k.GAPS and not is_attached
    if phrase.keyword and not ends_with_gaps:
        return False
    if phrase.describes and state.is_open:
        return True  # `1990- (ultimi 5 anni in sala)`
    if _may_be_last_years_of_run(state, phrase, is_attached):
        return False
    if ends_with_gaps:
        state.mark_throughout(phrase.has_value(k.MOST))
    return _set_wall(reader, state, phrase)


def _may_be_last_years_of_run(state: ParserState, phrase: Phrase, is_attached: bool) -> bool:
    """Whether the years may be some of those named: `1950-1985, ultimi 3 anni da rilegare`."""
    if phrase.has(k.CARRIER, k.COMPLETE):
        return True
    if state.is_open:
        return phrase.has(k.PAPER)
    if is_attached:
        return True
    # In `1950-1985 in deposito; ultimi 3 anni in sala` each has its place.
    has_own_place = phrase.has(k.PLACE) and bool(state.notes)
    is_current = phrase.has_value(_CURRENT_YEAR)
    return bool(state.held) and phrase.describes and not (has_own_place or is_current)


def _set_wall(reader: Reader, state: ParserState, phrase: Phrase) -> bool:
    """Set the wall, in the place of an open run. Return False if its length is a guess."""
    if state.is_open:
        dropped = state.held.pop()
        reader.report(Severity.WARNING, "wall-limits-run", dropped.extent)
        state.roles.append((dropped.extent, Role.DATE))
    walls = [token for token in phrase.tokens if token.kind == k.WALL]
    for wall in walls:
        state.wall = _combined(state.wall, wall.value)
    if phrase.has(k.ONWARD) and phrase.has(k.WITH):  # `ultimi 5 anni più il corrente`
        state.wall = _combined(state.wall, _CURRENT_YEAR)
    state.roles.append((phrase.extent, Role.HELD))
    return not any(wall.uncertain for wall in walls)


def _combined(length: int, other: int) -> int:
    """Return the longer of two walls, or their sum if the current year is named apart."""
    if length != other and _CURRENT_YEAR in (length, other):
        return length + other
    return max(length, other)
