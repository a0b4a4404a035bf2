"""Find where a run starts, and where the words that join its two ends stop, without reading them.

A *run* is a stretch of a periodical from one *unit* (a year, volume or issue) to another:
`1950-1960`, or `dal 1950 al 1960` (from 1950 to 1960). It may start with its *series*, a numbering
that started again: `n.s.` is "new series". `ahead` is a distance in tokens from the reader's
current token.
"""

from typing import Final

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.units import starts_unit
from serials.holdings.vocabulary import kinds as k

PREPOSITIONS: Final = frozenset((k.FROM, k.TO, k.UNTIL))
DASH_TAIL: Final = frozenset(("-", "."))
"""What may follow a dash and add nothing to it: French catalogues write `1990-....`."""
RUN_IS_OVER: Final = frozenset((k.END, ";", ",", ")"))

_AFTER_SERIES: Final = frozenset((",", ":", "."))
_AFTER_PREPOSITION: Final = frozenset((k.ARTICLE, k.OF, k.FILLER, ":"))
_MOST_WORDS_AFTER_PREPOSITION: Final = 3


def starts_run(reader: Reader, ahead: int = 0) -> bool:
    """Whether a run starts at a token: `1950`, `vol. 5`, `n.s., 1`, `from March 1950`."""
    kind = reader.peek(ahead).kind
    if kind == k.NUMERAL:
        return True
    if kind == k.SERIES:
        ahead = past_series(reader, ahead)
        kind = reader.peek(ahead).kind
    if kind in PREPOSITIONS:
        ahead = past_preposition(reader, ahead)
    return starts_unit(reader, ahead)


def past_series(reader: Reader, ahead: int) -> int:
    """Return how far ahead the series that starts there ends, with its marks: `n.s.,`."""
    return reader.peek_past(_AFTER_SERIES, ahead + 1)


def past_preposition(reader: Reader, ahead: int) -> int:
    """Return how far ahead a preposition ends, with the little words that lead to its unit.

    As in `dal mese di` (from the month of).
    """
    first_word = ahead + 1
    stop = reader.peek_past(_AFTER_PREPOSITION, first_word)
    return min(stop, first_word + _MOST_WORDS_AFTER_PREPOSITION)


def past_link(reader: Reader) -> int:
    """link := ["-"] ["al"]

    Return how far ahead it ends. It joins the ends of `1950-1960` and of `dal 1950 al 1960`.
    """
    ahead = 0
    if reader.current.kind == "-":
        ahead = reader.peek_past(DASH_TAIL)
    if reader.peek(ahead).kind in (k.TO, k.UNTIL):
        return past_preposition(reader, ahead)
    return ahead
