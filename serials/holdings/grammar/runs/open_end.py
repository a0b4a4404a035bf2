"""Decide whether a run is open, which means that the library still receives the periodical.

A *run* is a stretch from one *unit* (a year, volume or issue) to another. A final dash leaves it
open: `1990-`. But people also use a dash to set off a remark:

    1950- lac 1961          open; `lac 1961` says that 1961 has gaps (lacks some issues)
    1950-1960 - rilegato    closed; the dash only leads to the remark "bound"
    1975 - rilegato         taken as 1975 alone, but that is a guess

A guess is reported as a *doubt*, which marks the text for a person to check. In every function,
`first` is the position of the run's first token.
"""

from typing import Final

from serials.holdings.grammar.reader import Extent, Reader
from serials.holdings.grammar.runs.lookahead import DASH_TAIL, RUN_IS_OVER, past_link, starts_run
from serials.holdings.grammar.runs.typed_unit import TypedUnit
from serials.holdings.grammar.runs.units import starts_unit
from serials.holdings.lexer import Token
from serials.holdings.model import ALL_YEARS
from serials.holdings.vocabulary import kinds as k

_LEAD_IN_WORDS: Final = frozenset((k.ONLY, k.ARTICLE, k.HELD, k.FILLER, k.OF, *k.CAPTIONS))
"""Words that may come before the point of a remark: "only", "the", "held", "is", "of", "vol."."""
_LONGEST_REMARK: Final = 8
"""How many tokens after a dash are looked at."""
_LIKELIER_AFTER_OPEN_RUN: Final = frozenset(
    (k.GAPS, k.MISSING, k.EXCEPT, k.WITH, k.WALL, k.ONWARD, k.SUBSCRIPTION, k.QUOTED, "(")
)
"""What more often follows an open run than a single year: words for gaps, "with", "last 5 years"
(WALL), "onward" or a subscription, and a note in quotes or brackets."""


def read_open_end(reader: Reader, start: TypedUnit, end: TypedUnit | None, first: int) -> bool:
    """open end := "-" | "-...." | "..." | "+" | ["-" | "ad"] "oggi"

    `ad oggi` is "to this day". Return whether there was an open end. `start` and `end` are the
    units of the run so far.
    """
    past_dash_or_to = past_link(reader)
    if end is None and _reaches_today(reader, past_dash_or_to):  # `1990 ad oggi`
        reader.read(past_dash_or_to + 1)
    elif reader.check(0, "+", k.END) or reader.check(0, ".", ".", "."):  # `1990+`, `1990...`
        reader.read(reader.peek_past(DASH_TAIL, 1))
    elif reader.current.kind == "-" and _dash_opens(reader, start, end, first):  # `1990-`
        reader.read(reader.peek_past(DASH_TAIL))
    else:
        return False
    return True


def _reaches_today(reader: Reader, ahead: int) -> bool:
    """Whether words for "to this day" lie so far `ahead`, past any dash or "to".

    As in `1990 in poi` (1990 onward) and `1990-anno corrente` (1990 to the current year).
    """
    word = reader.peek(ahead)
    # The lexer reads "current year" as a WALL token: "only the latest year is kept".
    is_current_year = word.kind == k.WALL and word.value == 1
    follows_dash_or_to = ahead > 0
    return word.kind == k.ONWARD or (follows_dash_or_to and is_current_year)


def _dash_opens(reader: Reader, start: TypedUnit, end: TypedUnit | None, first: int) -> bool:
    """Whether the current dash leaves the run open, and does not just lead to what follows.

    An unclear dash is also reported, as a doubt or an error.
    """
    following = reader.peek(1).kind
    if following in RUN_IS_OVER or following in DASH_TAIL:
        return True  # no words follow: `1990-;`, `1990-....`
    if not reader.is_spaced(0):
        if end is not None and not reader.is_spaced(1):
            _check_word_after_dash(reader, first)
        return True  # it touches the run: `1990- rilegato`
    if end is None:
        return _spaced_dash_opens(reader, start, first)  # `1990 - rilegato`
    run = reader.extent_since(first)
    if starts_run(reader, 1) and _has_spaced_dash(reader, run):
        # In `3(1962) - 5(1964) - 9(1968)` the dashes may just separate three volumes.
        reader.report_doubt("ambiguous-list/years", run, years=ALL_YEARS)
    return False  # the run has its end already: `1950-1960 - rilegato`


def _check_word_after_dash(reader: Reader, first: int) -> None:
    """Refuse the third end of `1950-1960-1970`, and report a doubt on `1950-1960-rilegato`."""
    if starts_unit(reader, 1):
        raise reader.refuse("syntax/third-end", reader.extent_at())
    if reader.peek(1).kind != k.ONWARD:  # `1950-1960-oggi` (today) is clear
        _doubt_dash(reader, "ambiguous-dash", first)


def _doubt_dash(reader: Reader, key: str, first: int) -> None:
    """Report a doubt on the current dash, with the message `key`, quoting up to the next word."""
    up_to_next_word = Extent(first, reader.position + 2)  # with the dash and that word
    reader.report_doubt(key, reader.extent_at(), up_to_next_word)


def _has_spaced_dash(reader: Reader, extent: Extent) -> bool:
    return any(
        reader.token_at(position).kind == "-" and reader.has_space_before(position)
        for position in range(extent.first, extent.stop)
    )


def _spaced_dash_opens(reader: Reader, start: TypedUnit, first: int) -> bool:
    """Whether a dash with a space before it, after a run's only unit, leaves the run open."""
    if start.has_two_ends:
        return False  # it is a closed range by itself: `1990, n. 1-3 - rilegato`
    if starts_run(reader, 1):
        return False  # the dash separates two runs: `1990 - dal 1995` (from 1995)
    if reader.token_at(first).kind == k.FROM:
        return True  # `dal 1990 - rilegato`: "from 1990" is open anyway
    if _says_a_later_year_is_lacking(reader, start):
        return True  # `1990 - lac 1995`: 1995 can have gaps only if the run reaches it
    if _remark_is_about_one_unit(reader):
        return False  # `1975 - solo 3 fascicoli`: "only 3 issues" is about 1975
    # What is left is a guess, either way.
    if reader.peek(1).kind in _LIKELIER_AFTER_OPEN_RUN:
        _doubt_dash(reader, "ambiguous-dash", first)
        return True  # `1990 - lac`
    _doubt_dash(reader, "ambiguous-dash/remark", first)
    return False  # `1975 - rilegato`


def _remark_is_about_one_unit(reader: Reader) -> bool:
    """Whether the words after the dash could hardly be said of a run that goes on to this day."""
    # The lead-in words after the dash, and the first word that is none.
    length = min(reader.peek_past(_LEAD_IN_WORDS, 1), _LONGEST_REMARK)
    words = reader.tokens(reader.extent_at(1, length))
    names_one_volume = any(  # `annata completa` (complete year)
        word.kind == k.VOLUME_CAPTION and not word.value.plural for word in words[:2]
    )
    return names_one_volume or any(map(_names_some_issues, words))


def _names_some_issues(word: Token) -> bool:
    """Whether a token means something like "3 issues", "March" or "the only issue published"."""
    return word.kind in (k.COUNTED, k.MONTH) or word.value in (k.SINGLE, k.ONE_ISSUE)


def _says_a_later_year_is_lacking(reader: Reader, start: TypedUnit) -> bool:
    """Whether the dash leads to a later year that is incomplete or missing: `1990 - lac 1995`."""
    keyword_ahead = reader.peek_past(("(",), 1)
    if reader.peek(keyword_ahead).kind not in k.NAMES_HOLES or start.year is None:
        return False
    ahead = reader.peek_past((k.ARTICLE, ":"), keyword_ahead + 1)
    return reader.is_year(ahead) and reader.peek(ahead).value > start.year.last
