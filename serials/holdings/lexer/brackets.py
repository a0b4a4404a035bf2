"""Square brackets and question marks."""

from dataclasses import replace
from typing import Final

from serials.holdings.lexer.numerals import roman_value
from serials.holdings.lexer.token import Token
from serials.holdings.vocabulary import MARKS_OF_GAPS, kinds as k

SQUARE: Final = "square"
"""The value of a `(` that was typed `[`."""

_IN_SUPPLIED_DATA: Final = frozenset(
    (k.NUMERAL, k.VOLUME_CAPTION, k.ISSUE_CAPTION, k.MONTH, k.SERIES, k.ROUGHLY, *"()-/.,:=?°")
)
_CALENDARS_APART: Final = 500


def settle_marks(tokens: list[Token]) -> list[Token]:
    """Drop the brackets of `[1](1950)`, which only say that the cataloguer supplied the data.

    Those of a remark, such as `[Lacunes]`, become round. A question mark inside brackets belongs
    to the supplied data; outside, it makes the number before it uncertain.
    """
    settled: list[Token] = []
    opening = None
    for token in tokens:
        if token.kind == "]" and opening is not None:
            before, inside = settled[max(0, opening - 2) : opening], settled[opening + 1 :]
            settled[opening:] = _bracketed(before, settled[opening], inside, token)
            if _is_other_calendar(before[-1:], inside) or _is_correction(before, inside):
                del settled[opening - 1]
            opening = None
        elif token.kind == "?" and opening is None and settled and settled[-1].kind == k.NUMERAL:
            settled[-1] = settled[-1].read_as(k.NUMERAL, settled[-1].value, uncertain=True)
        else:
            if token.kind == "[":
                opening = len(settled)
            settled.append(token)
    return settled


def _bracketed(
    before: list[Token], opening: Token, inside: list[Token], closing: Token
) -> list[Token]:
    if _is_correction(before, inside):
        return [replace(inside[-1], start=before[-1].start, end=closing.end)]
    if len(inside) == 1 and inside[0].spelling in MARKS_OF_GAPS and before:
        inside = [inside[0].read_as(k.GAPS)]
    elif _is_supplied(inside) and not _follows_a_whole_run(before, inside):
        return [token for token in inside if token.kind != "?"]
    return [opening.read_as("(", SQUARE), *inside, closing.read_as(")")]


def _is_correction(before: list[Token], inside: list[Token]) -> bool:
    """Whether a bracket puts right the number before it: `1956 [i.e. 1957]`."""
    if [token.kind for token in (*before[-1:], *inside)] != [k.NUMERAL, k.CORRECTION, k.NUMERAL]:
        return False
    return len(before[-1].spelling) == len(inside[-1].spelling)


def _is_supplied(inside: list[Token]) -> bool:
    return all(token.kind in _IN_SUPPLIED_DATA or roman_value(token.spelling) for token in inside)


def _follows_a_whole_run(before: list[Token], inside: list[Token]) -> bool:
    """Whether numbers are a remark, as in `1950-1960 [1955]`, and not a part of the run."""
    kinds = [token.kind for token in before]
    after_year = kinds == ["-", k.NUMERAL] and len(before[-1].spelling) == 4
    if kinds[-1:] == [k.NUMERAL] and len(before[-1].spelling) == 4 and _are_issues(inside):
        return True  # `1922 [14-52]`
    after_dated_unit = kinds == [k.NUMERAL, ")"] and len(inside) > 2
    return (after_year and not _is_other_calendar(before[-1:], inside)) or after_dated_unit


def _are_issues(inside: list[Token]) -> bool:
    return (
        bool(inside)
        and all(len(token.spelling) <= 2 for token in inside)
        and inside[0].kind == k.NUMERAL
    )


def _is_other_calendar(before: list[Token], inside: list[Token]) -> bool:
    """Whether a bracket gives the Gregorian year of the one before it: `5730 [1969/70]`."""
    years = [token for token in (*before, *inside[:1]) if token.kind == k.NUMERAL]
    if len(years) != 2 or any(len(year.spelling) != 4 for year in years):
        return False
    return bool(abs(years[0].value - years[1].value) > _CALENDARS_APART)
