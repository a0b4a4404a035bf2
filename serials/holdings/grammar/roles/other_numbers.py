"""Numbers that look like years held, but may be a part of a name, a shelfmark or a count."""

from typing import Final

from serials.holdings.grammar.collected import Place
from serials.holdings.grammar.roles.case import Case, is_one_year
from serials.holdings.grammar.segments import Segment
from serials.holdings.vocabulary import kinds as k

_SHORTEST_LIFE: Final = 25


def may_be_no_holding(case: Case) -> bool:
    """Whether the words around a run suggest that its numbers are something else."""
    if case.run.numbering:
        return False
    if is_one_year(case.run):
        return _may_be_in_a_heading(case) or _may_number_a_shelf(case) or _may_be_a_count(case)
    return _may_be_a_life(case) or _may_be_issue_numbers(case)


def _may_be_in_a_heading(case: Case) -> bool:
    """`Fondo 1848: 1860-1870`, `PER 1520 1970-1985`"""
    label, following = case.label, case.next_run
    if label is None or case.is_labelled or following is None or following.joint:
        return False
    if case.segment.remarks or following.bracket or not _starts_with_a_year(following):
        return False
    is_heading = following.label is None or following.label.kinds == {":"}
    return is_heading and (label.describes or label.last_kind == k.FOR)


def _may_number_a_shelf(case: Case) -> bool:
    """`1970-1985; scaffale 1901`"""
    label = case.label
    if label is None or case.place is not Place.EARLIER:
        return False
    return label.last_kind in (k.PLACE, k.THING) and not label.has(k.AT, k.ALSO)


def _may_be_a_count(case: Case) -> bool:
    """`1950-1960, in tutto 1980 numeri`"""
    for remark in case.segment.remarks[:1]:
        is_noun_alone = len(remark.tokens) == 1 and remark.names_units
        return is_noun_alone and not (remark.joint or remark.bracket or remark.has(k.COUNTED))
    return False


def _may_be_a_life(case: Case) -> bool:
    """`Fondo Rossi (1890-1965): 1930-1950`. With no other run, those are the years of the fonds."""
    if case.first_kind != "(" or (case.length or 0) < _SHORTEST_LIFE or not _follows_a_name(case):
        return False
    if not case.is_first:
        return not _is_in_brackets(case, case.previous)
    following = case.next_run
    if following is None or (following.label and following.label.keyword):
        return False
    return not _is_in_brackets(case, following)


def _follows_a_name(case: Case) -> bool:
    """Whether the label ends in a capitalised word. A surname may be a known word too: `Rossi`."""
    tokens = case.label.tokens if case.label else []
    return len(tokens) > 1 and tokens[-1].spelling.istitle()


def _may_be_issue_numbers(case: Case) -> bool:
    """`numeri 1801-1900, anni 1951-1959`"""
    following = case.next_run
    if case.label is None or not case.label.has(k.ISSUE_CAPTION) or following is None:
        return False
    assert following.typed
    first = case.reader.token_at(following.typed.extent.first)
    is_same_clause = following.joint in ("", ",") and not case.segment.remarks
    return is_same_clause and (first.is_year_word or first.kind == "(")


def _starts_with_a_year(segment: Segment) -> bool:
    return segment.typed is not None and segment.typed.runs[0].start.year is not None


def _is_in_brackets(case: Case, segment: Segment | None) -> bool:
    if segment is None or segment.typed is None:
        return False
    return case.reader.token_at(segment.typed.extent.first).kind == "("
