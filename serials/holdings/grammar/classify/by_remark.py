"""The role that the words after a run give it: `1955 mancante`, `1973 e 1975 incompleti`."""

from typing import Final

from serials.holdings.grammar.classify.by_label import ROLES_OF_KEYWORDS, as_absent, as_incomplete
from serials.holdings.grammar.classify.by_placement import as_held
from serials.holdings.grammar.classify.context import Decision, RunContext, is_one_year
from serials.holdings.grammar.phrase import ABSENCES, EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.state import Placement, Role
from serials.holdings.vocabulary import PLURAL_MARKS, fold, kinds as k

_LONGEST_SHARED_LIST: Final = 40


def by_remark(context: RunContext) -> Decision | None:
    """Return what the words after the run say, or those after its list. None if they say nothing."""
    for remark in context.segment.remarks:
        if decision := _by_own_remark(context, remark):
            return decision
    if context.segment.remarks or (context.label and not context.label.says_nothing):
        return None
    is_in_other_list = (
        context.previous_decision
        and context.previous_decision.role is not Role.HELD
        and context.continues_list
    )
    if is_in_other_list and not (context.is_apart and context.placement is Placement.LATER):
        return None
    return _by_shared_remark(context)


def _by_own_remark(context: RunContext, remark: Phrase) -> Decision | None:
    if context.is_first:
        return _before_the_holdings(context, remark)
    if _stays_among_holes(context, remark):
        return None
    if remark.keyword in ABSENCES and _is_said_of_the_run(context, remark):
        return as_absent(context, remark)
    if remark.keyword in EXTRAS and (
        remark.has(k.ONLY) or not (remark.adds or remark.separator == ",")
    ):
        return _as_extra(context, remark)
    if context.placement is Placement.INSIDE:
        return _named_again(context, remark)
    return None


def _before_the_holdings(context: RunContext, remark: Phrase) -> Decision | None:
    """Read the first run of `1968-1985 eliminati; 1986-2002` as gone."""
    if remark.keyword not in (k.MISSING, k.LOST) or remark.separator or not context.is_listed:
        return None
    if remark not in context.segment.remarks:
        return None
    if context.next_starts_earlier or not _is_said_of_the_run(context, remark):
        return None
    return as_absent(context, remark)


def _stays_among_holes(context: RunContext, remark: Phrase) -> bool:
    """Whether the label of a list outweighs a remark, as in `manca 1955, 1957 e suppl.`."""
    if remark.keyword in ABSENCES or remark.keyword == k.INCOMPLETE:
        return False
    if remark.keyword == k.GAPS and context.is_set_off and not remark.separator:
        return False  # `manca 1955; 1957 lac.`
    return (
        context.is_in_list_of(Role.GAP, Role.MISSING) and context.placement is not Placement.LATER
    )


def _is_said_of_the_run(context: RunContext, remark: Phrase) -> bool:
    """Tell `1955 mancante` from `1955, mancano 2 fascicoli` and `1950-1960 con annate mancanti`."""
    if remark.speaks_of_issues or remark.adds or remark.has(k.SOME, k.COUNTED, k.EXCEPT):
        return False
    return context.placement is Placement.INSIDE or not remark.has(
        k.VOLUME_CAPTION, k.THING, k.WORD
    )


def _as_extra(context: RunContext, remark: Phrase) -> Decision:
    """`1950-1989 indici` are indexes, though a later range may as well be held with its indexes."""
    assert remark.keyword
    is_close = context.placement is Placement.LATER and not (
        remark.has(k.ONLY) or context.run.is_one_unit
    )
    if context.placement is Placement.INSIDE and remark.has(k.ONLY):
        is_close = True  # `1950-1970 (1955 solo indice)` may take that year away
    extra = Decision(ROLES_OF_KEYWORDS[remark.keyword], phrase=remark)
    return extra.doubted_if(is_close, f"ambiguous-list/{remark.keyword}")


def _named_again(context: RunContext, remark: Phrase) -> Decision | None:
    """Judge a run that is held already, by its remark."""
    if remark.keyword == k.ENDED and context.state.is_open:
        return Decision(Role.DATE, phrase=remark)
    if remark.keyword == k.GAPS and not (
        context.segment.bracket or remark.bracket or context.is_set_off
    ):
        return None  # `1-10;1-5 lac` is two series, both with gaps
    lacks_issues = remark.speaks_of_issues and remark.has(k.ONLY, *ABSENCES)
    if lacks_issues or remark.keyword in INCOMPLETENESS:
        return as_incomplete(context, remark)
    return None


def _by_shared_remark(context: RunContext) -> Decision | None:
    """Look along a list of bare runs for the remark at its end."""
    joints = [",", k.AND]
    if context.placement is Placement.INSIDE and context.is_apart and is_one_year(context.run):
        joints.append(";")  # `1950-1980; 1960; 1965 mancanti`
    for distance, other in enumerate(context.following(_LONGEST_SHARED_LIST), 1):
        if other.typed is None or other.separator not in joints or other.opens_bracket:
            return None
        if other.label and not other.label.says_nothing:
            return None
        if other.remarks:
            return None if _is_one_entry(context, other, distance) else _sharing(context, other)
        if (
            context.placement is Placement.INSIDE
            and is_one_year(context.run)
            and _is_limited(context, other)
        ):
            return Decision(Role.GAP)  # `del 1957 e del 1971 solo il primo semestre`
    return None


def _is_one_entry(context: RunContext, other: Segment, distance: int) -> bool:
    """Whether a remark is about its own run alone: `1960, 1961 incompleto, 1962`."""
    remark = other.remarks[0]
    if (
        remark.keyword != k.INCOMPLETE
        or other.separator != ","
        or context.placement is Placement.INSIDE
    ):
        return False
    if any(fold(token.spelling) in PLURAL_MARKS for token in remark.tokens):
        return False
    return any(
        each.typed and each.separator == "," for each in context.following(distance + 1)[distance:]
    )


def _is_limited(context: RunContext, other: Segment) -> bool:
    assert other.typed
    kinds = [token.kind for token in context.reader.tokens(other.typed.extent)]
    return other.separator == k.AND and k.ONLY in kinds


def _sharing(context: RunContext, last: Segment) -> Decision | None:
    """Apply the remark of a list's last run. After a comma, it may be about that run alone."""
    assert last.typed
    remark, by_comma = last.remarks[0], last.separator == ","
    if context.placement is Placement.INSIDE:
        return _by_own_remark(context, remark) or as_held(context, remark)
    if context.run.is_one_unit != last.typed.runs[-1].is_one_unit:
        return None
    if remark.keyword == k.INCOMPLETE and not (by_comma and remark.bracket):
        is_prose = context.reader.has_space_before(last.extent.first)
        return Decision(Role.HELD, phrase=remark) if is_prose else None
    decision = _by_own_remark(context, remark)
    if decision is None or decision.doubt:
        return decision
    return decision.doubted_if(by_comma, "ambiguous-list/shared")
