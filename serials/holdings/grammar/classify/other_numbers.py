"""Numbers that look like years held, but may be a part of a name, a shelfmark or a count."""

from typing import Final

from serials.holdings.grammar.classify.context import RunContext, is_one_year
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import Placement
from serials.holdings.vocabulary import kinds as k

_SHORTEST_LIFE: Final = 25


def may_be_no_holding(context: RunContext) -> bool:
    """Whether the words around a run suggest that its numbers are something else."""
    if context.run.numbering:
        return False
    if is_one_year(context.run):
        return (
            _may_be_in_a_heading(context)
            or _may_number_a_shelf(context)
            or _may_be_a_count(context)
        )
    return _may_be_a_life(context) or _may_be_issue_numbers(context)


def _may_be_in_a_heading(context: RunContext) -> bool:
    """`Fondo 1848: 1860-1870`, `PER 1520 1970-1985`"""
    label, following = context.label, context.next_run
    if label is None or context.is_labelled or following is None or following.separator:
        return False
    if context.segment.remarks or following.bracket or not _starts_with_a_year(following):
        return False
    is_heading = following.label is None or following.label.kinds == {":"}
    return is_heading and (label.describes or label.last_kind == k.FOR)


def _may_number_a_shelf(context: RunContext) -> bool:
    """`1970-1985; scaffale 1901`"""
    label = context.label
    if label is None or context.placement is not Placement.EARLIER:
        return False
    return label.last_kind in (k.PLACE, k.THING) and not label.has(k.AT, k.ALSO)


def _may_be_a_count(context: RunContext) -> bool:
    """`1950-1960, in tutto 1980 numeri`"""
    for remark in context.segment.remarks[:1]:
        is_noun_alone = len(remark.tokens) == 1 and remark.names_units
        return is_noun_alone and not (remark.separator or remark.bracket or remark.has(k.COUNTED))
    return False


def _may_be_a_life(context: RunContext) -> bool:
    """`Fondo Rossi (1890-1965): 1930-1950`. With no other run, those are the years of the fonds."""
    if (
        context.first_kind != "("
        or (context.length or 0) < _SHORTEST_LIFE
        or not _follows_a_name(context)
    ):
        return False
    if not context.is_first:
        return not _is_in_brackets(context, context.previous)
    following = context.next_run
    if following is None or (following.label and following.label.keyword):
        return False
    return not _is_in_brackets(context, following)


def _follows_a_name(context: RunContext) -> bool:
    """Whether the label ends in a capitalised word. A surname may be a known word too: `Rossi`."""
    tokens = context.label.tokens if context.label else []
    return len(tokens) > 1 and tokens[-1].spelling.istitle()


def _may_be_issue_numbers(context: RunContext) -> bool:
    """`numeri 1801-1900, anni 1951-1959`"""
    following = context.next_run
    if context.label is None or not context.label.has(k.ISSUE_CAPTION) or following is None:
        return False
    assert following.typed
    first = context.reader.token_at(following.typed.extent.first)
    is_same_clause = following.separator in ("", ",") and not context.segment.remarks
    return is_same_clause and (first.is_year_word or first.kind == "(")


def _starts_with_a_year(segment: Segment) -> bool:
    return segment.typed is not None and segment.typed.runs[0].start.year is not None


def _is_in_brackets(context: RunContext, segment: Segment | None) -> bool:
    if segment is None or segment.typed is None:
        return False
    return context.reader.token_at(segment.typed.extent.first).kind == "("
