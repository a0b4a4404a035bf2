"""The role of a run that has no keyword of its own, and may go on with the list before it.

What is lacking lies inside the holdings. So in `1950-1970, manca 1955, 1957, 1975-1990` the list
of what is missing takes in 1957, and ends before 1975.

A hole is a gap or something missing, and an extra is an index or a supplement. In this module
`phrase` is the words that head the list, and `before` is its last run so far.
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
    """Decide on a run by the decision on the one before it."""
    role, phrase = previous_decision.role, previous_decision.phrase
    if phrase is None or role is Role.DOUBT:
        return as_held(context)
    if role is Role.DATE:
        return _after_date(context, phrase)
    if role is Role.HELD:
        return _among_held(context, phrase)
    return _after_unheld(context, role, phrase)


def _after_date(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run that follows a date. It is one too only if it has its own `nel` (in)."""
    if not _may_be_another_date(context, phrase):
        return as_held(context)
    says_when = context.label is not None and context.label.last_kind == k.AT
    return Decision(Role.DATE, phrase=phrase) if says_when else NO_ROLE


def _after_unheld(context: RunContext, role: Role, phrase: Phrase) -> Decision:
    """Decide on a run that follows a hole, an extra, or years that were named for a note."""
    previous = context.previous
    if previous is None or previous.typed is None or phrase in previous.remarks:
        return as_held(context)  # a remark speaks of what comes before it
    if role is Role.NOTE:
        return _after_note(context, phrase)
    if phrase.keyword == k.INCOMPLETE and context.segment.separator != ";":
        return as_incomplete(context, phrase)
    if decision := _by_its_own_words(context, role, phrase, previous.typed):
        return decision
    if role in _EXTRAS:
        return _after_extra(context, role, phrase, previous.typed)
    return _after_hole(context, role, phrase, previous.typed)


def _may_be_another_date(context: RunContext, phrase: Phrase) -> bool:
    """Whether a year may go on with the dates of `rilegati nel 1985 e nel 1990`."""
    if phrase.keyword or context.segment.remarks or context.segment.separator not in (",", k.AND):
        return False
    return is_one_year(context.run) and not (context.is_first or context.next_starts_earlier)


def _among_held(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run after a held one, whose label it may share.

    A label goes on past a comma, and past a `;` too if it ends in a colon.
    """
    is_label = phrase.extent.stop <= context.typed.extent.first
    if not is_label or (context.segment.separator == ";" and not phrase.has(":")):
        return as_held(context)
    if phrase.keyword:
        return _after_some_issues(context, phrase) or as_incomplete(context, phrase)
    return as_held(context, phrase)


def _after_some_issues(context: RunContext, phrase: Phrase) -> Decision | None:
    """End the list of `numeri sparsi del 1961, 1965-1970` where whole years may start."""
    before = context.previous_typed
    if before is None or phrase.last_kind != k.OF or context.segment.separator != ",":
        return None
    if context.label and context.label.has(k.OF):
        return None
    if context.first_token.is_year_word:
        return as_held(context)
    if before.last_run.is_one_unit and not context.run.is_one_unit:
        return as_held(context).doubted_if(not context.run.open, "ambiguous-list/shared")
    return None


def _after_note(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run after years that were named only to say something about them."""
    if phrase.keyword == k.PART and context.is_inside and phrase.has(*ABSENCES):
        return Decision(Role.NOTE, "gap-in-note", phrase)  # `mancano gli indici del 1950 e il 1955`
    return as_held(context, phrase)


def _by_its_own_words(
    context: RunContext, role: Role, phrase: Phrase, before: TypedRun
) -> Decision | None:
    """Decide on a run whose wording sets it apart from the list. Return None if it does not."""
    if role is Role.MISSING and context.resumes:
        return Decision(Role.NOTE) if context.is_inside else HELD
    if _may_share_an_issue(context, before) or _may_be_a_whole_year(context, phrase):
        return Decision(role, "ambiguous-list/shared", phrase)
    if _may_add_to_holdings(context):
        return Decision(Role.HELD, "ambiguous-list/held")
    return _described_apart(context)


def _after_extra(context: RunContext, role: Role, phrase: Phrase, before: TypedRun) -> Decision:
    """Decide whether a run is one more index or supplement, or is held."""
    if decision := _first_after_extras(context, phrase):
        return decision
    if context.segment.bracket or _is_plausible_in(context, role, before):
        return _as_entry(context, role, phrase)
    return _beyond_extras(context, role, phrase, before)


def _after_hole(context: RunContext, role: Role, phrase: Phrase, before: TypedRun) -> Decision:
    """Decide whether a run is one more hole, or is held."""
    if role is Role.MISSING and _resumes_after(context, before):
        return HELD
    if context.segment.bracket or _is_plausible_in(context, role, before):
        return _as_entry(context, role, phrase)
    return _beyond_holes(context)


def _beyond_holes(context: RunContext) -> Decision:
    """Decide on a run that follows a list of holes, and lies beyond the holdings."""
    is_range = not context.run.is_one_unit and (context.run.open or not context.is_catalogue_style)
    is_clear = context.starts_new_clause or context.segment.remarks or is_range
    return HELD.doubted_if(not is_clear, "ambiguous-list/held")


def _as_entry(context: RunContext, role: Role, phrase: Phrase) -> Decision:
    """Put a run in the list. A range beyond the holdings may instead be where they resume."""
    if phrase.keyword not in ABSENCES:
        return Decision(role, phrase=phrase)
    absent = as_absent(context, phrase)._replace(doubt="")
    return absent.doubted_if(_is_later_range(context), "ambiguous-list/missing")


def _is_later_range(context: RunContext) -> bool:
    """Whether a run of several units, not in brackets, goes on past what is held."""
    return context.is_later and not (context.run.is_one_unit or context.segment.bracket)


def _resumes_after(context: RunContext, before: TypedRun) -> bool:
    """Whether a range starts where a break ends: `1938-1942, sospeso 1943-1946, 1947-1961`."""
    year, year_before = context.run.start.year, before.last_run.end.year
    if year is None or year_before is None:
        return False
    return _is_later_range(context) and year.first == year_before.last + 1


def _may_share_an_issue(context: RunContext, before: TypedRun) -> bool:
    """Whether the 1957 of `manca il n. 3 del 1955 e del 1957` may be only its n. 3."""
    if not is_one_year(context.run) or context.typed.partial_years:
        return False
    is_in_prose = any(token.kind == k.OF for token in context.reader.tokens(before.extent))
    separator = context.segment.separator
    if not (separator == k.AND or (separator == "," and is_in_prose)):
        return False
    if not (before.partial_years or before.last_run.end.issue):
        return False
    return context.label is None or context.label.has(k.OF)


def _may_be_a_whole_year(context: RunContext, phrase: Phrase) -> bool:
    """Whether all of 1965 may be lacking in `manca un fascicolo del 1960 e il 1965`."""
    if phrase.keyword not in ABSENCES or not phrase.speaks_of_issues:
        return False
    if phrase.last_kind not in (k.OF, k.AT) or not _names_whole_years(context):
        return False
    if context.label is None:
        return context.first_token.is_year_word
    return context.label.has(k.ARTICLE) and not context.label.has(k.OF, k.AT, k.FOR)


def _names_whole_years(context: RunContext) -> bool:
    return not (context.run.numbering or context.run.start.issue or context.typed.partial_years)


def _may_add_to_holdings(context: RunContext) -> bool:
    """Whether "also" may leave the list: `1957-1971 manca 1960; anche 1949`."""
    says_also = context.label is not None and context.label.has(k.ALSO)
    return says_also and context.starts_new_clause and context.placement is Placement.AMONG


def _described_apart(context: RunContext) -> Decision | None:
    """End a list at a run that says where it is: `manca 1955; 1960-1965 in deposito`."""
    remark = context.segment.first_remark
    if remark is None or remark.separator or remark.keyword or context.segment.bracket:
        return None
    is_ambiguous = context.segment.separator != ";"
    if not remark.carrier:
        if not _says_it_is_there(context, remark):
            return None
        is_ambiguous = is_ambiguous or (context.run.is_one_unit and context.is_inside)
    return as_held(context).doubted_if(is_ambiguous, "ambiguous-list/shared")


def _says_it_is_there(context: RunContext, remark: Phrase) -> bool:
    """Whether a remark shows that its run is on the shelves, and so is no entry of the list."""
    if remark.bracket or not context.follows_space:
        return False
    if not context.is_inside and context.segment.separator != ";":
        return False
    return remark.describes or _says_held(remark)


def _says_held(remark: Phrase) -> bool:
    is_complete = remark.has(k.COMPLETE) and not remark.has_value(k.WHOLE)
    return is_complete or remark.has(k.HELD, k.PAPER)


def _first_after_extras(context: RunContext, phrase: Phrase) -> Decision | None:
    """Hold the second run of `Indice 1900-1950; annate 1934-1961`.

    Nearly every statement holds something. Return None if nothing marks the run as that.
    """
    if context.segment.bracket or context.segment.separator == k.AND:
        return None
    if _names_volumes(context) and (context.is_first or context.segment.separator == ";"):
        return HELD
    if context.is_first and context.starts_new_clause and not context.run.is_one_unit:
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
    run, before = context.run, typed_before.last_run
    if context.is_first:
        return _goes_on_from(before, run)
    if _is_about_the_holdings(context, role):
        return True
    if role in _EXTRAS and (
        context.starts_new_clause or (before.is_one_unit and not run.is_one_unit)
    ):
        return False  # `1949-1961; suppl. 1963; 1966-1974`
    return not run.open and context.state.placement_of(before) is context.placement


def _goes_on_from(before: Run, run: Run) -> bool:
    """Whether a list that comes before anything held goes on: not in `Manca 1955; 1950-1960`."""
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
    """Decide on a run that follows an index or a supplement, and lies beyond the holdings."""
    if context.run.open or context.is_first:
        return HELD
    # A range is no more of a list of issues: `suppl. al n. 2, 16(1968)-24(1976)`.
    last = before.last_run.end
    follows_issues = last.number or last.issue or not last.year
    if (context.starts_new_clause or follows_issues) and not context.run.is_one_unit:
        return HELD
    is_list = phrase.has(":") and not context.starts_new_clause
    return Decision(role, phrase=phrase).doubted_if(not is_list, f"ambiguous-list/{_EXTRAS[role]}")
