"""Numbers that look like years held, but may be a part of a name, a shelf number or a count.

The text says what a library has of a periodical. Anything in it that reads as a year or a range is
a *run*, and the words before a run are its *label*. In `1970-1985; scaffale 1901` ("shelf 1901")
nothing of 1901 is held. The caller keeps such a number for a person to check.
"""

from typing import Final

from serials.holdings.grammar.classify.context import RunContext, is_one_year
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import Placement
from serials.holdings.vocabulary import kinds as k

_SHORTEST_LIFE: Final = 25
"""In years. A shorter range after a name is not taken for that person's birth and death."""


def may_be_no_holding(context: RunContext) -> bool:
    """Whether the words around a run suggest that its numbers are something else."""
    if context.run.numbering:
        return False  # it has volume or issue numbers, and so is not a bare year or range
    if is_one_year(context.run):
        return (
            _may_be_in_a_heading(context)
            or _may_number_a_shelf(context)
            or _may_be_a_count(context)
        )
    return _may_be_birth_and_death(context) or _may_be_issue_numbers(context)


def _may_be_in_a_heading(context: RunContext) -> bool:
    """Whether a number may be the end of a name or of a shelf code.

    The first number may be, in `Fondo 1848: 1860-1870` ("the 1848 collection") and in
    `PER 1520 1970-1985`. The code `PER` reads as the Italian for "for", hence `k.FOR`.
    """
    label = context.label
    if label is None or context.has_heading or context.segment.remarks:
        return False  # no words before it, a colon before it, or words after it: it stands apart
    # A label `describes` if it says where a copy is kept or how it came, as `Fondo` does.
    return _leads_straight_to_years(context) and (label.describes or label.last_kind == k.FOR)


def _leads_straight_to_years(context: RunContext) -> bool:
    """Whether a run with years comes next, with nothing but a space or a colon before it."""
    following = context.next_run
    if following is None or following.separator or following.bracket:
        return False
    has_no_words = following.label is None or following.label.kinds == {":"}
    return has_no_words and following.starts_with_year


def _may_number_a_shelf(context: RunContext) -> bool:
    """Whether an early year may be the number of a shelf or a box: `1970-1985; scaffale 1901`."""
    label = context.label
    if label is None or context.placement is not Placement.EARLIER:
        return False  # only a year that comes before those already held is suspect
    # The number comes right after "shelf" (a PLACE) or "box" (a THING). With "in" or "also", as in
    # `1970-1985; in deposito 1940`, the words say where that year is.
    return label.last_kind in (k.PLACE, k.THING) and not label.has(k.AT, k.ALSO)


def _may_be_a_count(context: RunContext) -> bool:
    """Whether a year may count the noun after it.

    In `1950-1960, in tutto 1980 numeri` it does: "1980 issues in all".
    """
    remark = context.segment.first_remark
    if remark is None or remark.separator or remark.bracket:
        return False
    # The words after it are a lone "issues" or "volumes". In `2008 1 copia` ("1 copy") the noun has
    # its own count, so 2008 is a year.
    return len(remark.tokens) == 1 and remark.names_units and not remark.has(k.COUNTED)


def _may_be_birth_and_death(context: RunContext) -> bool:
    """Whether years may be those of a donor's life: `Fondo Croce (1890-1965): 1930-1950`.

    A `fondo` is a collection named after its donor. With no other run, the years are what it holds.
    """
    is_long_enough = (context.length or 0) >= _SHORTEST_LIFE
    if not (context.first_token.kind == "(" and is_long_enough and _follows_a_name(context)):
        return False
    # If the run next to it is in brackets too, that is just how this statement writes its years.
    if not context.is_first:
        return not _is_in_brackets(context, context.previous)
    following = context.next_run
    if following is None or (following.label and following.label.keyword):
        return False  # no other run is held, as in `Fondo Croce (1890-1965) manca 1940` ("lacks")
    return not _is_in_brackets(context, following)


def _follows_a_name(context: RunContext) -> bool:
    """Whether the label ends in a capitalised word, even one that we know: `Rossi` is also "red"."""
    tokens = context.label.tokens if context.label else []
    return len(tokens) > 1 and tokens[-1].spelling.istitle()


def _may_be_issue_numbers(context: RunContext) -> bool:
    """Whether a range may be issue numbers, because their years come next.

    It is in `numeri 1801-1900, anni 1951-1959` ("issues…, years…").
    """
    following = context.next_run
    if context.label is None or not context.label.has(k.ISSUE_CAPTION) or following is None:
        return False
    assert following.typed
    first = context.reader.token_at(following.typed.extent.first)
    is_same_clause = following.separator in ("", ",") and not context.segment.remarks
    # The next run starts with the word "years", or is in brackets.
    return is_same_clause and (first.is_year_word or first.kind == "(")


def _is_in_brackets(context: RunContext, segment: Segment | None) -> bool:
    """Whether there is a segment (a run with its words), and its run starts with a `(`."""
    if segment is None or segment.typed is None:
        return False
    return context.reader.token_at(segment.typed.extent.first).kind == "("
