"""A short cut for the commonest runs: `1(1950)-10(1959)`, `no. 1 (1950)-`, `(1950)-(1960)`.

It is here for speed alone, and works on the tokens directly for that reason. It gives up on anything
else, and a test checks that it reads what the whole grammar would.
"""

from typing import Final

from serials.holdings.grammar.reader import Reader
from serials.holdings.grammar.runs.issues import LOOKS_LIKE_A_YEAR
from serials.holdings.grammar.runs.typed_unit import RunHistory
from serials.holdings.lexer import Token
from serials.holdings.model import FIRST_YEAR, Run, Unit, single
from serials.holdings.vocabulary import kinds as k

_LONGEST: Final = len("v 1 ( y ) - v 2 ( y ) , 3 (".split())


def read_common_run(reader: Reader, history: RunHistory) -> Run | None:
    """common run := unit ["-" [unit]], before a `;`, a `,` and another such unit, or the end"""
    tokens = reader.upcoming(_LONGEST)
    counts_issues = tokens[0].kind == k.ISSUE_CAPTION
    if history.has_numbers and tokens[0].kind == k.NUMERAL:
        return None
    start, length = _unit(tokens, 0, counts_issues, reader.last_year)
    if start is None:
        return None
    end, is_open = start, False
    if tokens[length].kind == "-":
        length += 1
        is_open = tokens[length].kind in (k.END, ";")
        if not is_open:
            last, length = _unit(tokens, length, counts_issues, reader.last_year)
            if last is None or not _rises(start, last):
                return None
            end = last
    if not _is_over(tokens, length):
        return None
    reader.read(length)
    return Run(start, end, is_open)


def _unit(
    tokens: list[Token], index: int, counts_issues: bool, last_year: int
) -> tuple[Unit | None, int]:
    """unit := [[caption] number] "(" year ")". Return it, and the index after it."""
    caption, number = tokens[index].kind, None
    if caption in k.CAPTIONS:
        if (caption == k.ISSUE_CAPTION) != counts_issues or tokens[index + 1].kind != k.NUMERAL:
            return None, 0
        index += 1
    if tokens[index].kind == k.NUMERAL and tokens[index].value < LOOKS_LIKE_A_YEAR:
        number = single(tokens[index].value)
        index += 1
    opening, year, closing = tokens[index : index + 3]
    if opening.kind != "(" or year.kind != k.NUMERAL or closing.kind != ")":
        return None, 0
    if not FIRST_YEAR <= year.value <= last_year:
        return None, 0
    if counts_issues:
        return Unit(single(year.value), None, number), index + 3
    return Unit(single(year.value), number), index + 3


def _rises(start: Unit, end: Unit) -> bool:
    first, last = start.volume or start.number, end.volume or end.number
    assert start.year and end.year
    return start.year <= end.year and (first is None or last is None or first <= last)


def _is_over(tokens: list[Token], index: int) -> bool:
    kind = tokens[index].kind
    if kind == ",":
        return tokens[index + 1].kind == k.NUMERAL and tokens[index + 2].kind == "("
    return kind in (k.END, ";")
