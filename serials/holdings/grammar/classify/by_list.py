"""Decide on a run that has no keyword of its own, and may go on with the list before it.

A *run* is a stretch of years, volumes or issues, in the text that says what a library has of a
periodical. A *unit* is one year, volume or issue. The words before a run are its *label*, and those
after it are *remarks*.

What is lacking must lie inside the holdings. So in `1950-1970, manca 1955, 1957, 1975-1990` the
list after the keyword `manca` ("lacks") takes in 1957, and ends before 1975.

A *hole* is a gap (held, but not whole) or something missing (not held at all). An *extra* is an
index or a supplement. A decision with a *doubt* is the likelier of two readings, with a warning
that asks a person to check it. In this module `phrase` is the words that head the list, and
`before` is its last run so far.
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

_KEYWORDS_OF_EXTRAS = {Role.INDEX: k.INDEXES, Role.SUPPLEMENT: k.SUPPLEMENTS}


def in_list(context: RunContext, previous_decision: Decision) -> Decision:
    """Decide on a run by the decision on the one before it."""
    role, phrase = previous_decision.role, previous_decision.phrase
    if phrase is None or role is Role.DOUBT:
        return as_held(context)  # no words head a list, or the run before got no role
    if role is Role.DATE:
        return _after_date(context, phrase)
    if role is Role.HELD:
        return _after_held(context, phrase)
    return _after_hole_extra_or_note(context, role, phrase)


def _after_date(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run that follows a date, such as `rilegati nel 1985` ("bound in 1985").

    `e nel 1990` ("and in 1990") is another date. `e 1990` is unclear, and gets no role. Anything
    that cannot be a date is left to `as_held`.
    """
    if not _may_be_another_date(context, phrase):
        return as_held(context)
    says_when = context.label is not None and context.label.last_kind == k.AT
    return Decision(Role.DATE, phrase=phrase) if says_when else NO_ROLE


def _after_hole_extra_or_note(context: RunContext, role: Role, phrase: Phrase) -> Decision:
    """Decide on a run that follows a hole, an extra, or years that were named for a note."""
    previous = context.previous
    if previous is None or previous.typed is None or phrase in previous.remarks:
        return as_held(context)  # a remark speaks of what comes before it
    if role is Role.NOTE:
        return _after_note(context, phrase)
    if phrase.keyword == k.INCOMPLETE and context.segment.separator != ";":
        # `1950-1960, incompleti 1955, 1965`: "incomplete" may also add a year that is not held yet.
        return as_incomplete(context, phrase)
    if decision := _by_its_own_words(context, role, phrase, previous.typed):
        return decision
    if role in _KEYWORDS_OF_EXTRAS:
        return _after_extra(context, role, phrase, previous.typed)
    return _after_hole(context, role, phrase, previous.typed)


def _may_be_another_date(context: RunContext, phrase: Phrase) -> bool:
    """Whether a run is one bare year, joined to the date before it by a comma or an "and"."""
    # A date with a keyword, such as "ceased in", is the only one of its kind.
    if phrase.keyword or context.segment.remarks or context.segment.separator not in (",", k.AND):
        return False
    # A year with nothing held before it, or an earlier run after it, is left to `as_held`.
    return is_one_year(context.run) and not (context.is_first or context.next_starts_earlier)


def _after_held(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run after a held one, whose label it may share.

    A label goes on past a comma, and past a `;` too if it has a colon. Both years are on film in
    `microfilm 1950, 1955` and in `microfilm: 1950; 1955`, but not in `microfilm 1950; 1955`.
    """
    comes_before_run = phrase.extent.stop <= context.typed.extent.first
    if not comes_before_run or (context.segment.separator == ";" and not phrase.has(":")):
        return as_held(context)
    if phrase.keyword:
        # The list is of incomplete years: `numeri sparsi del 1961, 1965` ("scattered issues of").
        return _after_some_issues(context, phrase) or as_incomplete(context, phrase)
    return as_held(context, phrase)


def _after_some_issues(context: RunContext, phrase: Phrase) -> Decision | None:
    """End a list of incomplete years where whole years may start. Return None if it goes on.

    Only a comma can end it, and only if its label ends in "of": `numeri sparsi del 1961`
    ("scattered issues of 1961").
    """
    before = context.previous_typed
    if before is None or phrase.last_kind != k.OF or context.segment.separator != ",":
        return None
    # `numeri sparsi del 1961, del 1965` repeats the "of".
    if context.label and context.label.has(k.OF):
        return None
    if context.first_token.is_year_word:
        return as_held(context)  # `numeri sparsi del 1961, annate 1965-1970`: whole "years"
    if before.last_run.is_one_unit and not context.run.is_one_unit:
        # `numeri sparsi del 1961, 1965-1970`: a range is taken as whole, with a doubt.
        return as_held(context).doubted_if(not context.run.open, "ambiguous-list/shared")
    return None


def _after_note(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run after years that were named only to say something about them."""
    if phrase.keyword == k.PART and context.is_inside and phrase.has(*ABSENCES):
        # In `mancano gli indici del 1950 e il 1955` ("lacks the indexes of 1950 and 1955") either
        # the year 1955 or only its index may be lacking.
        return Decision(Role.NOTE, "gap-in-note", phrase)
    return as_held(context, phrase)


def _by_its_own_words(
    context: RunContext, role: Role, phrase: Phrase, before: TypedRun
) -> Decision | None:
    """Decide on a run whose wording sets it apart from the list. Return None if it does not."""
    if role is Role.MISSING and context.resumes:
        # `1930-1960, sospeso dal 1943, ripreso nel 1946` (suspended, resumed) holds 1946 already.
        return Decision(Role.NOTE) if context.is_inside else HELD
    if _may_share_an_issue(context, before) or _may_be_a_whole_year(context, phrase):
        return Decision(role, "ambiguous-list/shared", phrase)
    if _may_add_to_holdings(context):
        return Decision(Role.HELD, "ambiguous-list/held")
    return _held_by_its_remark(context)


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
    """Take as held a run that follows a list of holes, and lies beyond the holdings.

    After `1950-1970, manca 1955`, both `, 1975-1990` and `; 1975` are plainly held. `, 1975` gets a
    doubt, since it may be meant as missing too.
    """
    # In a catalogue's list, which has no spaces, even a closed range may be one more hole:
    # `1950-1960 lac 1955;1962-1964`.
    is_range = not context.run.is_one_unit and (context.run.open or not context.is_catalogue_style)
    is_clear = context.starts_new_clause or context.segment.remarks or is_range
    return HELD.doubted_if(not is_clear, "ambiguous-list/held")


def _as_entry(context: RunContext, role: Role, phrase: Phrase) -> Decision:
    """Put a run in the list.

    A missing range that goes past the holdings gets a doubt, since it may instead be held.
    """
    if phrase.keyword not in ABSENCES:
        return Decision(role, phrase=phrase)
    # Drop the doubts of `as_absent`: those about the words were raised at the head of the list.
    absent = as_absent(context, phrase)._replace(doubt="")
    return absent.doubted_if(_is_later_range(context), "ambiguous-list/missing")


def _is_later_range(context: RunContext) -> bool:
    """Whether a run of several units, not in brackets, goes on past what is held."""
    return context.is_later and not (context.run.is_one_unit or context.segment.bracket)


def _resumes_after(context: RunContext, before: TypedRun) -> bool:
    """Whether a range starts in the year after a break ends.

    The last range of `1938-1942, sospeso 1943-1946, 1947-1961` ("suspended") does.
    """
    year, year_before = context.run.start.year, before.last_run.end.year
    if year is None or year_before is None:
        return False
    return _is_later_range(context) and year.first == year_before.last + 1


def _may_share_an_issue(context: RunContext, before: TypedRun) -> bool:
    """Whether a year may stand for only the issue or month that the run before names.

    In `manca il n. 3 del 1955 e del 1957` ("lacks no. 3 of 1955 and of 1957") either all of 1957 or
    only its no. 3 may be lacking.
    """
    if not is_one_year(context.run) or context.typed.partial_years:
        return False
    before_says_of = any(token.kind == k.OF for token in context.reader.tokens(before.extent))
    separator = context.segment.separator
    is_joined = separator == k.AND or (separator == "," and before_says_of)
    before_names_month_or_issue = bool(before.partial_years or before.last_run.end.issue)
    is_bare_or_says_of = context.label is None or context.label.has(k.OF)
    return is_joined and before_names_month_or_issue and is_bare_or_says_of


def _may_be_a_whole_year(context: RunContext, phrase: Phrase) -> bool:
    """Whether a whole year may be lacking, in a list that is about single issues.

    All of 1965 may be, in `manca un fascicolo del 1960 e il 1965` ("lacks one issue of 1960, and
    1965").
    """
    if phrase.keyword not in ABSENCES or not phrase.speaks_of_issues:
        return False
    # The list's label must end in "of" or "in", and this run must name no issue or month.
    if phrase.last_kind not in (k.OF, k.AT) or not _names_whole_years(context):
        return False
    if context.label is None:
        # `1950-1980 manca un fascicolo del 1960 e annata 1965`: "and year 1965"
        return context.first_token.is_year_word
    # "The 1965" is the year, while "of the 1965" is one more issue.
    return context.label.has(k.ARTICLE) and not context.label.has(k.OF, k.AT, k.FOR)


def _names_whole_years(context: RunContext) -> bool:
    return not (context.run.numbering or context.run.start.issue or context.typed.partial_years)


def _may_add_to_holdings(context: RunContext) -> bool:
    """Whether `anche` ("also") may mean "also held", and not "also lacking".

    It may in `1940-1945; 1957-1971 manca 1960; anche 1949`, where 1949 lies between two runs.
    """
    says_also = context.label is not None and context.label.has(k.ALSO)
    return says_also and context.starts_new_clause and context.placement is Placement.AMONG


def _held_by_its_remark(context: RunContext) -> Decision | None:
    """End the list at a run whose remark says where it is, or on what medium. Otherwise None.

    In `manca 1955; 1960-1965 in deposito` ("in store") the range is held.
    """
    remark = context.segment.first_remark
    if remark is None or remark.separator or remark.keyword or context.segment.bracket:
        return None
    # Only a `;` clearly ends the list.
    is_ambiguous = context.segment.separator != ";"
    if not remark.carrier:
        if not _says_it_is_there(context, remark):
            return None
        # In `1950-1970 manca 1955; 1960 in deposito`, 1960 may be lacking from the store.
        is_ambiguous = is_ambiguous or (context.run.is_one_unit and context.is_inside)
    return as_held(context).doubted_if(is_ambiguous, "ambiguous-list/shared")


def _says_it_is_there(context: RunContext, remark: Phrase) -> bool:
    """Whether a remark shows that its run is on the shelves, and so is no entry of the list."""
    if remark.bracket or not context.follows_space:
        return False  # a word in brackets, or in a list with no spaces, only comments on an entry
    if not context.is_inside and context.segment.separator != ";":
        return False  # years that are not held yet need a `;` to leave the list
    return remark.describes or _says_held(remark)


def _says_held(remark: Phrase) -> bool:
    """Whether a remark says "complete", "held" or "on paper"."""
    # "The whole year" (WHOLE) is said of missing years too: `manca 1981 intera annata`.
    is_complete = remark.has(k.COMPLETE) and not remark.has_value(k.WHOLE)
    return is_complete or remark.has(k.HELD, k.PAPER)


def _first_after_extras(context: RunContext, phrase: Phrase) -> Decision | None:
    """Take a run as held where a list of extras gives way to the holdings. Otherwise None."""
    if context.segment.bracket or context.segment.separator == k.AND:
        return None  # brackets or an "and" tie it to the list
    if _names_volumes(context) and (context.is_first or context.segment.separator == ";"):
        return HELD  # `Indice 1900-1950; annate 1934-1961`: "index…; years…"
    if context.is_first and context.starts_new_clause and not context.run.is_one_unit:
        # `suppl. 1958; 1961-1970`: nothing else is held, and nearly every statement holds
        # something. There is no doubt if the range has volume numbers and the label is no heading.
        return HELD.doubted_if(phrase.has(":") or not context.run.numbering, "ambiguous-list/held")
    return None


def _names_volumes(context: RunContext) -> bool:
    """Whether the run is called `annate` (years) or `volumi` (volumes).

    `delle annate` ("of the years") does not count, since that is how an index is described.
    """
    if context.label and context.label.has(k.OF, k.FOR):
        return False
    first_words = context.reader.tokens(context.segment.extent)[:2]  # room for a "the" before it
    return any(token.is_plural_caption for token in first_words)


def _is_plausible_in(context: RunContext, role: Role, typed_before: TypedRun) -> bool:
    """Whether a run lies where an entry of such a list would."""
    run, before = context.run, typed_before.last_run
    if context.is_first:
        return _may_follow_in_list(before, run)
    if _lies_near_the_holdings(context, role):
        return True
    is_range_after_unit = before.is_one_unit and not run.is_one_unit
    if role in _KEYWORDS_OF_EXTRAS and (context.starts_new_clause or is_range_after_unit):
        return False  # the last range of `1949-1961; suppl. 1963; 1966-1974` is no supplement
    # It lies outside the holdings. That will do if the entry before lies on the same side of them.
    return not run.open and context.state.placement_of(before) is context.placement


def _may_follow_in_list(before: Run, run: Run) -> bool:
    """Whether a run may go on with a list that was typed before anything held."""
    year, year_before = run.start.year, before.start.year
    if year and year_before and year < year_before:
        return False  # in `Manca 1955; 1950-1960` the years go back
    # In `Manca 1955; 1960-` the first run with no end is the holdings.
    return before.open or not run.open


def _lies_near_the_holdings(context: RunContext, role: Role) -> bool:
    """Whether a run lies among the holdings, or outside them where a list may still reach."""
    is_earlier = context.placement is Placement.EARLIER
    if is_earlier and role in _KEYWORDS_OF_EXTRAS:
        return True  # `1950-1970, indici 1960, 1940`: an index may cover earlier years
    if is_earlier and context.is_catalogue_style:
        return True  # `1950-1970 lac 1955;1940`: a `;` with no space goes on with the list
    if context.is_catalogue_style and context.years_after_held == 0 and not context.run.open:
        return True  # `1950-1970 lac 1955;1970-1972` starts in the last year held
    if context.state.wall:
        return True  # the library keeps "the last 5 years" or the like, so any year will do
    return not (is_earlier or context.is_later)


def _beyond_extras(context: RunContext, role: Role, phrase: Phrase, before: TypedRun) -> Decision:
    """Decide on a run that follows an index or a supplement, and lies beyond the holdings."""
    if context.run.open or context.is_first:
        return HELD  # `1950-1970, indici 1960, 1975-` ("indexes"), or nothing else is held
    # A range is held if it starts a clause, as in `1950-1970, indici 1960; 1975-1980`, or follows a
    # single issue or volume, as in `1950-1960 suppl. 1955,n.2, 1968-1976`.
    last = before.last_run.end
    follows_issue_or_volume = last.number or last.issue or not last.year
    if (context.starts_new_clause or follows_issue_or_volume) and not context.run.is_one_unit:
        return HELD
    # `1950-1970, indici 1960, 1975` is one more index. It is certain only after `indici:`.
    is_list = phrase.has(":") and not context.starts_new_clause
    return Decision(role, phrase=phrase).doubted_if(
        not is_list, f"ambiguous-list/{_KEYWORDS_OF_EXTRAS[role]}"
    )
