"""The role of a run that may go on with a list.

A gap lies inside the holdings. So in `1950-1970, manca 1955, 1957, 1975-1990` the list of what is
missing takes in 1957, and ends before 1975.
"""

from serials.holdings.grammar.collected import Place, Role
from serials.holdings.grammar.roles.by_label import as_absent, as_incomplete
from serials.holdings.grammar.roles.case import HELD, NO_ROLE, Case, Verdict, is_one_year
from serials.holdings.grammar.roles.held import as_held
from serials.holdings.grammar.runs import TypedRun
from serials.holdings.grammar.wording import ABSENCES, Phrase
from serials.holdings.model import Run
from serials.holdings.vocabulary import kinds as k

_EXTRAS = {Role.INDEX: k.INDEXES, Role.SUPPLEMENT: k.SUPPLEMENTS}


def in_list(case: Case, listing: Verdict) -> Verdict:
    """Judge a run by `listing`, the verdict on the one before it."""
    phrase, previous = listing.phrase, case.previous
    if phrase and listing.role is Role.DATE and _may_be_another_date(case, phrase):
        says_when = case.label is not None and case.label.last_kind == k.AT
        return Verdict(Role.DATE, phrase=phrase) if says_when else NO_ROLE
    if phrase is None or listing.role in (Role.DATE, Role.DOUBT):
        return as_held(case)
    if listing.role is Role.HELD:
        return _among_held(case, phrase)
    if previous is None or previous.typed is None or phrase in previous.remarks:
        return as_held(case)  # a remark speaks of what comes before it
    if listing.role is Role.NOTE:
        return _after_note(case, phrase)
    if phrase.keyword == k.INCOMPLETE and case.segment.joint != ";":
        return as_incomplete(case, phrase)
    return _after_keyword(case, listing.role, phrase, previous.typed)


def _may_be_another_date(case: Case, phrase: Phrase) -> bool:
    """Whether a year may go on with the dates of `rilegati nel 1985 e nel 1990`."""
    if phrase.keyword or case.segment.remarks or case.segment.joint not in (",", k.AND):
        return False
    return is_one_year(case.run) and not (case.is_first or case.next_starts_earlier)


def _among_held(case: Case, phrase: Phrase) -> Verdict:
    """A label goes on past a comma, and past a `;` too if it ends in a colon."""
    is_label = phrase.extent.stop <= case.typed.extent.first
    if not is_label or (case.segment.joint == ";" and not phrase.has(":")):
        return as_held(case)
    if phrase.keyword:
        return _after_some_issues(case, phrase) or as_incomplete(case, phrase)
    return as_held(case, phrase)


def _after_some_issues(case: Case, phrase: Phrase) -> Verdict | None:
    """End the list of `numeri sparsi del 1961, 1965-1970` where whole years may start."""
    before = case.previous.typed if case.previous else None
    if before is None or phrase.last_kind != k.OF or case.segment.joint != ",":
        return None
    if case.label and case.label.has(k.OF):
        return None
    if case.reader.token_at(case.typed.extent.first).is_year_word:
        return as_held(case)
    if before.runs[-1].is_one_unit and not case.run.is_one_unit:
        return as_held(case).doubted_if(not case.run.open, "ambiguous-list/shared")
    return None


def _after_note(case: Case, phrase: Phrase) -> Verdict:
    if phrase.keyword == k.PART and case.place is Place.INSIDE and phrase.has(*ABSENCES):
        return Verdict(Role.NOTE, "gap-in-note", phrase)  # `mancano gli indici del 1950 e il 1955`
    return as_held(case, phrase)


def _after_keyword(case: Case, role: Role, phrase: Phrase, before: TypedRun) -> Verdict:
    """Judge a run that follows a gap, something missing, an index or a supplement."""
    if role is Role.MISSING and case.resumes:
        return Verdict(Role.NOTE) if case.place is Place.INSIDE else HELD
    if _may_share_an_issue(case, before) or _may_be_a_whole_year(case, phrase):
        return Verdict(role, "ambiguous-list/shared", phrase)
    if _may_add_to_holdings(case):
        return Verdict(Role.HELD, "ambiguous-list/held")
    if verdict := _described_apart(case):
        return verdict
    if role in _EXTRAS and (verdict := _first_after_extras(case, phrase)):
        return verdict
    if role is Role.MISSING and _resumes_after(case, before):
        return HELD
    if case.segment.bracket or _is_plausible_in(case, role, before):
        return _as_entry(case, role, phrase)
    if role in _EXTRAS:
        return _beyond_extras(case, role, phrase, before)
    return _beyond_holes(case)


def _beyond_holes(case: Case) -> Verdict:
    """Judge a run that follows a list of holes, and lies beyond the holdings."""
    is_range = not case.run.is_one_unit and (case.run.open or not case.is_catalogue_style)
    is_clear = case.is_apart or case.segment.remarks or is_range
    return HELD.doubted_if(not is_clear, "ambiguous-list/held")


def _as_entry(case: Case, role: Role, phrase: Phrase) -> Verdict:
    """Put a run in the list. A range beyond the holdings may instead be where they resume."""
    if phrase.keyword not in ABSENCES:
        return Verdict(role, phrase=phrase)
    may_resume = case.place is Place.LATER and not (case.run.is_one_unit or case.segment.bracket)
    entry = as_absent(case, phrase)._replace(doubt="")
    return entry.doubted_if(may_resume, "ambiguous-list/missing")


def _resumes_after(case: Case, before: TypedRun) -> bool:
    """Whether a range starts where a break ends: `1938-1942, sospeso 1943-1946, 1947-1961`."""
    year, year_before = case.run.start.year, before.runs[-1].end.year
    if case.place is not Place.LATER or case.run.is_one_unit or case.segment.bracket:
        return False
    return year is not None and year_before is not None and year.first == year_before.last + 1


def _may_share_an_issue(case: Case, before: TypedRun) -> bool:
    """Whether the 1957 of `manca il n. 3 del 1955 e del 1957` may be only its n. 3."""
    if not is_one_year(case.run) or case.typed.cut_years:
        return False
    is_in_prose = any(token.kind == k.OF for token in case.reader.tokens(before.extent))
    if not (case.segment.joint == k.AND or (case.segment.joint == "," and is_in_prose)):
        return False
    if not (before.cut_years or before.runs[-1].end.issue):
        return False
    return case.label is None or case.label.has(k.OF)


def _may_be_a_whole_year(case: Case, phrase: Phrase) -> bool:
    """Whether all of 1965 may be lacking in `manca un fascicolo del 1960 e il 1965`."""
    if phrase.keyword not in ABSENCES or not phrase.speaks_of_issues:
        return False
    if phrase.last_kind not in (k.OF, k.AT) or not _names_whole_years(case):
        return False
    if case.label is None:
        return case.reader.token_at(case.typed.extent.first).is_year_word
    return case.label.has(k.ARTICLE) and not case.label.has(k.OF, k.AT, k.FOR)


def _names_whole_years(case: Case) -> bool:
    return not (case.run.numbering or case.run.start.issue or case.typed.cut_years)


def _may_add_to_holdings(case: Case) -> bool:
    """Whether "also" may leave the list: `1957-1971 manca 1960; anche 1949`."""
    says_also = case.label is not None and case.label.has(k.ALSO)
    return says_also and case.is_apart and case.place is Place.AMONG


def _described_apart(case: Case) -> Verdict | None:
    """End a list at a run that says where it is: `manca 1955; 1960-1965 in deposito`."""
    remarks = case.segment.remarks
    if not remarks or remarks[0].joint or remarks[0].keyword or case.segment.bracket:
        return None
    if remarks[0].carrier:
        return as_held(case).doubted_if(case.segment.joint != ";", "ambiguous-list/shared")
    is_placed = remarks[0].describes or _says_held(remarks[0])
    if not is_placed or remarks[0].bracket or not case.is_set_off:
        return None
    if case.place is not Place.INSIDE and case.segment.joint != ";":
        return None
    is_close = case.segment.joint != ";" or (case.run.is_one_unit and case.place is Place.INSIDE)
    return as_held(case).doubted_if(is_close, "ambiguous-list/shared")


def _says_held(remark: Phrase) -> bool:
    is_complete = remark.has(k.COMPLETE) and not remark.has_value(k.WHOLE)
    return is_complete or remark.has(k.HELD, k.PAPER)


def _first_after_extras(case: Case, phrase: Phrase) -> Verdict | None:
    """`Indice 1900-1950; annate 1934-1961` holds something, as nearly every statement does."""
    if case.segment.bracket or case.segment.joint == k.AND:
        return None
    if _names_volumes(case) and (case.is_first or case.segment.joint == ";"):
        return HELD
    if case.is_first and case.is_apart and not case.run.is_one_unit:
        return HELD.doubted_if(phrase.has(":") or not case.run.numbering, "ambiguous-list/held")
    return None


def _names_volumes(case: Case) -> bool:
    """Whether the run is called `annate` or `volumi`, and not `delle annate`, as an index is."""
    if case.label and case.label.has(k.OF, k.FOR):
        return False
    captions = case.reader.tokens(case.segment.extent)[:2]
    return any(token.is_plural_caption for token in captions)


def _is_plausible_in(case: Case, role: Role, typed_before: TypedRun) -> bool:
    """Whether a run lies where an entry of such a list would."""
    run, before = case.run, typed_before.runs[-1]
    if case.is_first:
        return _goes_on_from(before, run)
    if _is_about_the_holdings(case, role):
        return True
    if role in _EXTRAS and (case.is_apart or (before.is_one_unit and not run.is_one_unit)):
        return False  # `1949-1961; suppl. 1963; 1966-1974`
    return not run.open and case.collected.place_of(before) is case.place


def _goes_on_from(before: Run, run: Run) -> bool:
    """Judge a list that comes before anything held. That of `Manca 1955; 1950-1960` has ended."""
    year, year_before = run.start.year, before.start.year
    if year and year_before and year < year_before:
        return False
    return before.open or not run.open


def _is_about_the_holdings(case: Case, role: Role) -> bool:
    """Whether a run lies among the holdings, or where a catalogue may still list an entry."""
    if case.place is Place.EARLIER and (role in _EXTRAS or case.is_catalogue_style):
        return True
    if case.is_catalogue_style and case.years_after_held == 0 and not case.run.open:
        return True  # it starts in the last year held
    return case.place not in (Place.LATER, Place.EARLIER) or bool(case.collected.wall)


def _beyond_extras(case: Case, role: Role, phrase: Phrase, before: TypedRun) -> Verdict:
    """Judge a run that follows an index or a supplement, and lies beyond the holdings."""
    is_apart = case.is_apart
    if case.run.open or case.is_first:
        return HELD
    # A range is no more of a list of issues: `suppl. al n. 2, 16(1968)-24(1976)`.
    last = before.runs[-1].end
    if (is_apart or last.number or last.issue or not last.year) and not case.run.is_one_unit:
        return HELD
    is_list = phrase.has(":") and not is_apart
    return Verdict(role, phrase=phrase).doubted_if(not is_list, f"ambiguous-list/{_EXTRAS[role]}")
