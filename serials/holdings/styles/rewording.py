"""Write a changed holdings statement, keeping as much as possible of what was typed.

A statement lists the runs (ranges of years or volumes) that a library has of a periodical. When the
service edits `dal 1950 al 1960; 1970-1980` ("from 1950 to 1960"), its owner should still recognise
it. Adding 1981 gives `dal 1950 al 1960;1970-1981`: the typed text up to the last run that did not
change, and the canonical (standard) form from there on.
"""

from itertools import takewhile
from typing import Final

from serials.holdings.model import Statement
from serials.holdings.parser import ParseResult, parse, places_of_runs
from serials.holdings.styles.notation import canonical

_MAX_TRIES: Final = 3
"""Each try parses the whole text, which for a long statement must not be done over and over."""


def reworded(typed: ParseResult, changed: Statement) -> str:
    """Return text that means `changed`. The first runs keep their wording, if they are the same."""
    if changed == typed.statement:
        return typed.text
    plain = canonical(changed)
    in_typed = places_of_runs(typed)
    in_plain = places_of_runs(parse(plain, typed.as_of))
    unchanged = list(takewhile(lambda run: run in in_typed and run in in_plain, changed.runs))
    # Join the typed text, up to the end of an unchanged run, to the canonical text after that run.
    # The typed words may change the sense of what follows, so the result is parsed to check it.
    for run in reversed(unchanged[-_MAX_TRIES:]):
        _, end_in_typed = in_typed[run]
        _, end_in_plain = in_plain[run]
        spliced = typed.text[:end_in_typed] + plain[end_in_plain:]
        result = parse(spliced, typed.as_of)
        if result.valid and result.statement == changed:
            return spliced
    return plain
