"""A short cut for the commonest runs: `1(1950)-10(1959)`, `no. 1 (1950)-`, `(1950)-(1960)`.

A *run* is a stretch of a periodical from one *unit* to another: `1(1950)` is volume 1, of 1950. A
final dash leaves it open, which means that it goes on to this day. A *caption* is a word such as
`vol.` or `no.` that says whether the number counts volumes or issues.

This module is here for speed alone. That is why it indexes a list of tokens and returns bare pairs,
instead of going through the `Reader`. It gives up on anything else, which the module `run` then
reads. A test checks that it reads what the whole grammar would.
"""

from typing import Final

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.dates import LOOKS_LIKE_A_YEAR
from serials.holdings.grammar.runs.history import RunHistory
from serials.holdings.lexer import Token
from serials.holdings.model import FIRST_YEAR, Run, Unit, single
from serials.holdings.vocabulary import kinds as k

_MOST_TOKENS: Final = len("v 1 ( y ) - v 2 ( y ) , 3 (".split())
"""The longest run that is read here, and as much of the next as `_is_over` looks at."""


def read_common_run(reader: Reader, history: RunHistory) -> Run | None:
    """common run := unit ["-" [unit]]

    Return None, having read nothing, unless the run is followed by a `;`, by the end of the text,
    or by a `,` and another such unit.
    """
    first_kind = reader.current.kind
    if history.has_numbers and first_kind == k.NUMERAL:
        return None  # after `n.25-28`, a bare number may be an issue
    tokens = reader.upcoming(_MOST_TOKENS)
    counts_issues = first_kind == k.ISSUE_CAPTION
    start, index = _unit_at(tokens, 0, counts_issues, reader.last_year)
    if start is None:
        return None
    if tokens[index].kind != "-":
        run = Run(start, start)  # `1(1950)`
    elif tokens[index + 1].kind in (k.END, ";"):
        run = Run(start, start, open=True)  # `1(1950)-`
        index += 1
    else:  # `1(1950)-10(1959)`
        end, index = _unit_at(tokens, index + 1, counts_issues, reader.last_year)
        if end is None or not _rises(start, end):
            return None
        run = Run(start, end)
    if not _is_over(tokens, index):
        return None
    reader.read(index)
    return run


def _unit_at(
    tokens: list[Token], index: int, counts_issues: bool, last_year: int
) -> tuple[Unit | None, int]:
    """unit := [[caption] number] "(" year ")"

    Return the unit, or None if there is no such unit, and the index after it. `counts_issues` says
    that the run started with an issue's caption, so that its numbers are issues and not volumes.
    """
    token = tokens[index]
    if token.kind in k.CAPTIONS:
        is_issue = token.kind == k.ISSUE_CAPTION
        index += 1
        token = tokens[index]
        if is_issue != counts_issues or token.kind != k.NUMERAL:
            return None, index  # the ends count differently, or the caption has no number
    number = None
    if token.kind == k.NUMERAL and token.value < LOOKS_LIKE_A_YEAR:
        number = single(token.value)
        index += 1
    after_date = index + 3  # past `(`, the year and `)`
    opening, year, closing = tokens[index:after_date]
    if (opening.kind, year.kind, closing.kind) != ("(", k.NUMERAL, ")"):
        return None, index
    if not FIRST_YEAR <= year.value <= last_year:
        return None, index
    if counts_issues:
        return Unit(single(year.value), number=number), after_date
    return Unit(single(year.value), volume=number), after_date


def _rises(start: Unit, end: Unit) -> bool:
    """Whether a run goes forward. One that does not is left to the grammar, which reports it."""
    first, last = start.volume or start.number, end.volume or end.number
    assert start.year and end.year
    return start.year <= end.year and (first is None or last is None or first <= last)


def _is_over(tokens: list[Token], index: int) -> bool:
    """Whether nothing from a token on could still belong to the run."""
    kind = tokens[index].kind
    if kind == ",":  # `, 3(1952)` starts the next run, but `, 3` or `, n. 3` may be an issue
        return tokens[index + 1].kind == k.NUMERAL and tokens[index + 2].kind == "("
    return kind in (k.END, ";")
