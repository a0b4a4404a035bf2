"""The role of a run that may go on with a list.

A gap lies inside the holdings. So in `1950-1970, manca 1955, 1957, 1975-1990` the list of what is
missing takes in 1957, and ends before 1975.
"""

from serials.holdings.grammar.classify.by_label import as_absent, as_incomplete
from serials.holdings.grammar.classify.by_placement import as_held
from serials.holdings.grammar.classify.context import (
    HELD,
    NO_ROLE,
    Decision,
    RunContext,
    is_one_year,
)
from serials.holdings.grammar.phrase import ABSENCES, Phrase
from serials.holdings.grammar.runs import TypedRun
from serials.holdings.grammar.state import Placement, Role
from serials.holdings.model import Run
from serials.holdings.vocabulary import kinds as k

_EXTRAS = {Role.INDEX: k.INDEXES, Role.SUPPLEMENT: k.SUPPLEMENTS}


def in_list(context: RunContext, previous_decision: Decision) -> Decision:
    """Judge a run by `listing`, the verdict on the one before it."""
    phrase, previous = previous_decision.phrase, context.previous
    if phrase and previous_decision.role is Role.DATE and _may_be_another_date(context, phrase):
        says_when = context.label is not None and context.label.last_kind == k.AT
        return Decision(Role.DATE, phrase=phrase) if says_when else NO_ROLE
    if phrase is None or previous_decision.role in (Role.DATE, Role.DOUBT):
        return as_held(context)
    if previous_decision.role is Role.HELD:
        return _among_held(context, phrase)
    if previous is None or previous.typed is None or phrase in previous.remarks:
        return as_held(context)  # a remark speaks of what comes before it
    if previous_decision.role is Role.NOTE:
        return _after_note(context, phrase)
    if phrase.keyword == k.INCOMPLETE and context.segment.separator != ";":
        return as_incomplete(context, phrase)
    return _after_keyword(context, previous_decision.role, phrase, previous.typed)


def _may_be_another_date(context: RunContext, phrase: Phrase) -> bool:
    """Whether a year may go on with the dates of `rilegati nel 1985 e nel 1990`."""
    if phrase.keyword or context.segment.remarks or context.segment.separator not in (",", k.AND):
        return False
    return is_one_year(context.run) and not (context.is_first or context.next_starts_earlier)


def _among_held(context: RunContext, phrase: Phrase) -> Decision:
    """A label goes on past a comma, and past a `;` too if it ends in a colon."""
    is_label = phrase.extent.stop <= context.typed.extent.first
    if not is_label or (context.segment.separator == ";" and not phrase.has(":")):
        return as_held(context)
    if phrase.keyword:
        return _after_some_issues(context, phrase) or as_incomplete(context, phrase)
    return as_held(context, phrase)


def _after_some_issues(context: RunContext, phrase: Phrase) -> Decision | None:
    """End the list of `numeri sparsi del 1961, 1965-1970` where whole years may start."""
    before = context.previous.typed if context.previous else None
    if before is None or phrase.last_kind != k.OF or context.segment.separator != ",":
        return None
    if context.label and context.label.has(k.OF):
        return None
    if context.reader.token_at(context.typed.extent.first).is_year_word:
        return as_held(context)
    if before.runs[-1].is_one_unit and not context.run.is_one_unit:
        return as_held(context).doubted_if(not context.run.open, "ambiguous-list/shared")
    return None


def _after_note(context: RunContext, phrase: Phrase) -> Decision:
    if phrase.keyword == k.PART and context.placement is Placement.INSIDE and phrase.has(*ABSENCES):
        return Decision(Role.NOTE, "gap-in-note", phrase)  # `mancano gli indici del 1950 e il 1955`
    return as_held(context, phrase)


def _after_keyword(context: RunContext, role: Role, phrase: Phrase, before: TypedRun) -> Decision:
    """Judge a run that follows a gap, something missing, an index or a supplement."""
    if role is Role.MISSING and context.resumes:
        return Decision(Role.NOTE) if context.placement is Placement.INSIDE else HELD
    if _may_share_an_issue(context, before) or _may_be_a_whole_year(context, phrase):
        return Decision(role, "ambiguous-list/shared", phrase)
    if _may_add_to_holdings(context):
        return Decision(Role.HELD, "ambiguous-list/held")
    if decision := _described_apart(context):
        return decision
    if role in _EXTRAS and (decision := _first_after_extras(context, phrase)):
        return decision
    if role is Role.MISSING and _resumes_after(context, before):
        return HELD
    if context.segment.bracket or _is_plausible_in(context, role, before):
        return _as_entry(context, role, phrase)
    if role in _EXTRAS:
        return _beyond_extras(context, role, phrase, before)
    return _beyond_holes(context)


def _beyond_holes(context: RunContext) -> Decision:
    """Judge a run that follows a list of holes, and lies beyond the holdings."""
    is_range = not context.run.is_one_unit and (context.run.open or not context.is_catalogue_style)
    is_clear = context.is_apart or context.segment.remarks or is_range
    return HELD.doubted_if(not is_clear, "ambiguous-list/held")


def _as_entry(context: RunContext, role: Role, phrase: Phrase) -> Decision:
    """Put a run in the list. A range beyond the holdings may instead be where they resume."""
    if phrase.keyword not in ABSENCES:
        return Decision(role, phrase=phrase)
    may_resume = context.placement is Placement.LATER and not (
        context.run.is_one_unit or context.segment.bracket
    )
    entry = as_absent(context, phrase)._replace(doubt="")
    return entry.doubted_if(may_resume, "ambiguous-list/missing")


def _resumes_after(context: RunContext, before: TypedRun) -> bool:
    """Whether a range starts where a break ends: `1938-1942, sospeso 1943-1946, 1947-1961`."""
    year, year_before = context.run.start.year, before.runs[-1].end.year
    if (
        context.placement is not Placement.LATER
        or context.run.is_one_unit
        or context.segment.bracket
    ):
        return False
    return year is not None and year_before is not None and year.first == year_before.last + 1


def _may_share_an_issue(context: RunContext, before: TypedRun) -> bool:
    """Whether the 1957 of `manca il n. 3 del 1955 e del 1957` may be only its n. 3."""
    if not is_one_year(context.run) or context.typed.partial_years:
        return False
    is_in_prose = any(token.kind == k.OF for token in context.reader.tokens(before.extent))
    if not (
        context.segment.separator == k.AND or (context.segment.separator == "," and is_in_prose)
    ):
        return False
    if not (before.partial_years or before.runs[-1].end.issue):
        return False
    return context.label is None or context.label.has(k.OF)


def _may_be_a_whole_year(context: RunContext, phrase: Phrase) -> bool:
    """Whether all of 1965 may be lacking in `manca un fascicolo del 1960 e il 1965`."""
    if phrase.keyword not in ABSENCES or not phrase.speaks_of_issues:
        return False
    if phrase.last_kind not in (k.OF, k.AT) or not _names_whole_years(context):
        return False
    if context.label is None:
        return context.reader.token_at(context.typed.extent.first).is_year_word
    return context.label.has(k.ARTICLE) and not context.label.has(k.OF, k.AT, k.FOR)


def _names_whole_years(context: RunContext) -> bool:
    return not (context.run.numbering or context.run.start.issue or context.typed.partial_years)


def _may_add_to_holdings(context: RunContext) -> bool:
    """Whether "also" may leave the list: `1957-1971 manca 1960; anche 1949`."""
    says_also = context.label is not None and context.label.has(k.ALSO)
    return says_also and context.is_apart and context.placement is Placement.AMONG


def _described_apart(context: RunContext) -> Decision | None:
    """End a list at a run that says where it is: `manca 1955; 1960-1965 in deposito`."""
    remarks = context.segment.remarks
    if not remarks or remarks[0].separator or remarks[0].keyword or context.segment.bracket:
        return None
    if remarks[0].carrier:
        return as_held(context).doubted_if(
            context.segment.separator != ";", "ambiguous-list/shared"
        )
    is_placed = remarks[0].describes or _says_held(remarks[0])
    if not is_placed or remarks[0].bracket or not context.is_set_off:
        return None
    if context.placement is not Placement.INSIDE and context.segment.separator != ";":
        return None
    is_close = context.segment.separator != ";" or (
        context.run.is_one_unit and context.placement is Placement.INSIDE
    )
    return as_held(context).doubted_if(is_close, "ambiguous-list/shared")


def _says_held(remark: Phrase) -> bool:
    is_complete = remark.has(k.COMPLETE) and not remark.has_value(k.WHOLE)
    return is_complete or remark.has(k.HELD, k.PAPER)


def _first_after_extras(context: RunContext, phrase: Phrase) -> Decision | None:
    """`Indice 1900-1950; annate 1934-1961` holds something, as nearly every statement does."""
    if context.segment.bracket or context.segment.separator == k.AND:
        return None
    if _names_volumes(context) and (context.is_first or context.segment.separator == ";"):
        return HELD
    if context.is_first and context.is_apart and not context.run.is_one_unit:
        return HELD.doubted_if(phrase.has(":") or not context.run.numbering, "ambiguous-list/held")
    return None


def _names_volumes(context: RunContext) -> bool:
    """Whether the run is called `annate` or `volumi`, and not `delle annate`, as an index is."""
    if context.label and context.label.has(k.OF, k.FOR):
        return False
    captions = context.reader.tokens(context.segment.extent)[:2]
    return any(token.is_plural_caption for token in captions)


def _is_plausible_in(context: RunContext, role: Role, typed_before: TypedRun) -> bool:
    """Whether a run lies where an entry of such a list would."""
    run, before = context.run, typed_before.runs[-1]
    if context.is_first:
        return _goes_on_from(before, run)
    if _is_about_the_holdings(context, role):
        return True
    if role in _EXTRAS and (context.is_apart or (before.is_one_unit and not run.is_one_unit)):
        return False  # `1949-1961; suppl. 1963; 1966-1974`
    return not run.open and context.state.placement_of(before) is context.placement


def _goes_on_from(before: Run, run: Run) -> bool:
    """Judge a list that comes before anything held. That of `Manca 1955; 1950-1960` has ended."""
    year, year_before = run.start.year, before.start.year
    if year and year_before and year < year_before:
        return False
    return before.open or not run.open


def _is_about_the_holdings(context: RunContext, role: Role) -> bool:
    """Whether a run lies among the holdings, or where a catalogue may still list an entry."""
    if context.placement is Placement.EARLIER and (role in _EXTRAS or context.is_catalogue_style):
        return True
    if context.is_catalogue_style and context.years_after_held == 0 and not context.run.open:
        return True  # it starts in the last year held
    return context.placement not in (Placement.LATER, Placement.EARLIER) or bool(context.state.wall)


def _beyond_extras(context: RunContext, role: Role, phrase: Phrase, before: TypedRun) -> Decision:
    """Judge a run that follows an index or a supplement, and lies beyond the holdings."""
    is_apart = context.is_apart
    if context.run.open or context.is_first:
        return HELD
    # A range is no more of a list of issues: `suppl. al n. 2, 16(1968)-24(1976)`.
    last = before.runs[-1].end
    if (is_apart or last.number or last.issue or not last.year) and not context.run.is_one_unit:
        return HELD
    is_list = phrase.has(":") and not is_apart
    return Decision(role, phrase=phrase).doubted_if(not is_list, f"ambiguous-list/{_EXTRAS[role]}")
