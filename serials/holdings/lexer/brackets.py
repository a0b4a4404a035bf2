"""The lexer's first pass: square brackets and question marks.

A cataloguer puts in square brackets whatever is not printed on the periodical itself:

    [1](1950)            supplied data, here a volume number: the brackets are dropped
    1956 [i.e. 1957]     a correction: only 1957 is kept
    5730 [1969/70]       a year of another calendar: only the Gregorian one is kept
    1950-1960 [gaps]     a remark: the brackets become round ones

A question mark in supplied data, as in `[1960?]`, is dropped. Outside brackets, as in `1960?`, it
makes the number before it uncertain. A *run* is a stretch of years or volumes: `1950-1960`.
"""

from dataclasses import dataclass, replace
from typing import Final

from serials.holdings.lexer.numerals import roman_value
from serials.holdings.lexer.token import END, Token
from serials.holdings.vocabulary import MARKS_OF_GAPS, kinds as k

SQUARE: Final = "square"
"""The value of a `(` that was typed `[`."""

_IN_SUPPLIED_DATA: Final = frozenset(
    (k.NUMERAL, k.VOLUME_CAPTION, k.ISSUE_CAPTION, k.MONTH, k.SERIES, k.ROUGHLY, *"()-/.,:=?°")
)
_CALENDARS_APART: Final = 500
"""Years that differ by more than this are of two calendars."""


def settle_brackets(tokens: list[Token]) -> list[Token]:
    """Return the tokens with each pair of square brackets, and each `?`, dealt with."""
    settled: list[Token] = []
    opening_index = None  # the index in `settled` of a `[` that is not yet closed
    for token in tokens:
        if token.kind == "]" and opening_index is not None:
            _close_brackets(settled, opening_index, token)
            opening_index = None
        elif token.kind == "?" and opening_index is None and _before(settled).kind == k.NUMERAL:
            settled.append(replace(settled.pop(), uncertain=True))  # `1960?`
        else:
            if token.kind == "[":
                opening_index = len(settled)
            settled.append(token)
    return settled


def _before(tokens: list[Token], back: int = 1) -> Token:
    """Return the last token, or the one `back` places from the end, or END if there is none."""
    return tokens[-back] if back <= len(tokens) else END


def _close_brackets(settled: list[Token], opening_index: int, closing: Token) -> None:
    """Rewrite the end of the settled tokens, from the `[` on."""
    opening, *inside = settled[opening_index:]
    del settled[opening_index:]
    brackets = _Brackets(inside, previous=_before(settled), before_previous=_before(settled, 2))
    if brackets.is_correction:
        # `1956 [i.e. 1957]` becomes one token, 1957, which spans all of that text.
        mistaken = settled.pop()
        settled.append(replace(inside[-1], start=mistaken.start, end=closing.end))
        return
    if brackets.is_other_calendar:
        settled.pop()  # the 5730 of `5730 [1969/70]`; the brackets are dealt with below
    if brackets.is_mark_of_gaps:
        inside = [token.read_as(k.GAPS) for token in inside]  # `[L]` becomes `(gaps)`
    elif brackets.is_supplied_data and not brackets.follows_a_whole_run:
        settled += [token for token in inside if token.kind != "?"]  # `[1960?]` becomes `1960`
        return
    # What is left is a remark, in round brackets.
    settled += [opening.read_as("(", SQUARE), *inside, closing.read_as(")")]


@dataclass(slots=True)
class _Brackets:
    """The tokens inside a pair of square brackets, and the two before the pair."""

    inside: list[Token]
    previous: Token
    before_previous: Token

    @property
    def _first(self) -> Token:
        return next(iter(self.inside), END)

    @property
    def is_correction(self) -> bool:
        """Whether they put right the number before them: `1956 [i.e. 1957]`."""
        kinds = [token.kind for token in (self.previous, *self.inside)]
        if kinds != [k.NUMERAL, k.CORRECTION, k.NUMERAL]:
            return False
        # In `1956 [i.e. 57]` the 57 cannot simply take the place of 1956.
        return len(self.previous.spelling) == len(self.inside[-1].spelling)

    @property
    def is_other_calendar(self) -> bool:
        """Whether they give the Gregorian year of the one before them: `5730 [1969/70]`."""
        if not (_has_four_digits(self.previous) and _has_four_digits(self._first)):
            return False
        return bool(abs(self.previous.value - self._first.value) > _CALENDARS_APART)

    @property
    def is_mark_of_gaps(self) -> bool:
        """Whether they are the `[L]` by which German catalogues say that some issues are lacking."""
        is_lone_mark = len(self.inside) == 1 and self._first.spelling in MARKS_OF_GAPS
        return is_lone_mark and self.previous is not END  # it needs a run to speak of

    @property
    def is_supplied_data(self) -> bool:
        """Whether they hold only what a run is made of: numbers, dates, and words such as "vol."."""
        return all(
            token.kind in _IN_SUPPLIED_DATA or roman_value(token.spelling) for token in self.inside
        )

    @property
    def follows_a_whole_run(self) -> bool:
        """Whether the run is complete before the brackets, so that numbers in them are a remark."""
        if self.previous.kind == ")":
            # `4(1953) [1-3]`. One number, as in `4(1953) [5]`, is too short to count as a remark.
            return self.before_previous.kind == k.NUMERAL and len(self.inside) > 2
        if not _has_four_digits(self.previous):
            return False  # in `1950-[1960]` the brackets supply the end
        are_short = all(len(token.spelling) <= 2 for token in self.inside)
        if self._first.kind == k.NUMERAL and are_short:
            return True  # the issues of `1922 [14-52]`
        # `1950-1960 [1955]`, but not `1950-5730 [1969/70]`, where they replace the end.
        return self.before_previous.kind == "-" and not self.is_other_calendar


def _has_four_digits(token: Token) -> bool:
    return token.kind == k.NUMERAL and len(token.spelling) == 4
