"""Write a changed statement in as many of the typed words as still apply."""

from itertools import takewhile

from serials.holdings.model import Statement
from serials.holdings.parser import ParseResult, parse, places_of_runs
from serials.holdings.styles.notation import canonical


def reworded(typed: ParseResult, changed: Statement) -> str:
    """Return text that means `changed`. The runs that it leaves alone keep their wording."""
    if changed == typed.statement:
        return typed.text
    plain = canonical(changed)
    old, new = places_of_runs(typed), places_of_runs(parse(plain, typed.as_of))
    same = list(takewhile(lambda run: run in old and run in new, changed.runs))
    if not same:
        return plain
    # Only the last few are tried, so that a long statement is not parsed over and over.
    for run in reversed(same[-3:]):
        text = typed.text[: old[run][1]] + plain[new[run][1] :]
        result = parse(text, typed.as_of)
        if result.valid and result.statement == changed:
            return text
    return plain
