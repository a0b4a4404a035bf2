"""The role that the words after a run give it: `1955 mancante`, `1973 e 1975 incompleti`."""

from typing import Final

from serials.holdings.grammar.collected import Place, Role
from serials.holdings.grammar.roles.by_label import ROLES_OF_KEYWORDS, as_absent, as_incomplete
from serials.holdings.grammar.roles.case import Case, Verdict, is_one_year
from serials.holdings.grammar.roles.held import as_held
from serials.holdings.grammar.segments import Segment
from serials.holdings.grammar.wording import ABSENCES, EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.vocabulary import PLURAL_MARKS, fold, kinds as k

_LONGEST_SHARED_LIST: Final = 40


def by_remark(case: Case) -> Verdict | None:
    """Return what the words after the run say, or those after its list. None if they say nothing."""
    for remark in case.segment.remarks:
        if verdict := _by_own_remark(case, remark):
            return verdict
    if case.segment.remarks or (case.label and not case.label.says_nothing):
        return None
    is_in_other_list = case.listing and case.listing.role is not Role.HELD and case.continues_list
    if is_in_other_list and not (case.is_apart and case.place is Place.LATER):
        return None
    return _by_shared_remark(case)


def _by_own_remark(case: Case, remark: Phrase) -> Verdict | None:
    if case.is_first:
        return _before_the_holdings(case, remark)
    if _stays_among_holes(case, remark):
        return None
    if remark.keyword in ABSENCES and _is_said_of_the_run(case, remark):
        return as_absent(case, remark)
    if remark.keyword in EXTRAS and (
        remark.has(k.ONLY) or not (remark.adds or remark.joint == ",")
    ):
        return _as_extra(case, remark)
    if case.place is Place.INSIDE:
        return _named_again(case, remark)
    return None


def _before_the_holdings(case: Case, remark: Phrase) -> Verdict | None:
    """Read the first run of `1968-1985 eliminati; 1986-2002` as gone."""
    if remark.keyword not in (k.MISSING, k.LOST) or remark.joint or not case.is_listed:
        return None
    if remark not in case.segment.remarks:
        return None
    if case.next_starts_earlier or not _is_said_of_the_run(case, remark):
        return None
    return as_absent(case, remark)


def _stays_among_holes(case: Case, remark: Phrase) -> bool:
    """Whether the label of a list outweighs a remark, as in `manca 1955, 1957 e suppl.`."""
    if remark.keyword in ABSENCES or remark.keyword == k.INCOMPLETE:
        return False
    if remark.keyword == k.GAPS and case.is_set_off and not remark.joint:
        return False  # `manca 1955; 1957 lac.`
    return case.is_in_list_of(Role.GAP, Role.MISSING) and case.place is not Place.LATER


def _is_said_of_the_run(case: Case, remark: Phrase) -> bool:
    """Tell `1955 mancante` from `1955, mancano 2 fascicoli` and `1950-1960 con annate mancanti`."""
    if remark.speaks_of_issues or remark.adds or remark.has(k.SOME, k.COUNTED, k.EXCEPT):
        return False
    return case.place is Place.INSIDE or not remark.has(k.VOLUME_CAPTION, k.THING, k.WORD)


def _as_extra(case: Case, remark: Phrase) -> Verdict:
    """`1950-1989 indici` are indexes, though a later range may as well be held with its indexes."""
    assert remark.keyword
    is_close = case.place is Place.LATER and not (remark.has(k.ONLY) or case.run.is_one_unit)
    if case.place is Place.INSIDE and remark.has(k.ONLY):
        is_close = True  # `1950-1970 (1955 solo indice)` may take that year away
    extra = Verdict(ROLES_OF_KEYWORDS[remark.keyword], phrase=remark)
    return extra.doubted_if(is_close, f"ambiguous-list/{remark.keyword}")


def _named_again(case: Case, remark: Phrase) -> Verdict | None:
    """Judge a run that is held already, by its remark."""
    if remark.keyword == k.ENDED and case.collected.is_open:
        return Verdict(Role.DATE, phrase=remark)
    if remark.keyword == k.GAPS and not (case.segment.bracket or remark.bracket or case.is_set_off):
        return None  # `1-10;1-5 lac` is two series, both with gaps
    lacks_issues = remark.speaks_of_issues and remark.has(k.ONLY, *ABSENCES)
    if lacks_issues or remark.keyword in INCOMPLETENESS:
        return as_incomplete(case, remark)
    return None


def _by_shared_remark(case: Case) -> Verdict | None:
    """Look along a list of bare runs for the remark at its end."""
    joints = [",", k.AND]
    if case.place is Place.INSIDE and case.is_apart and is_one_year(case.run):
        joints.append(";")  # `1950-1980; 1960; 1965 mancanti`
    for distance, other in enumerate(case.following(_LONGEST_SHARED_LIST), 1):
        if other.typed is None or other.joint not in joints or other.opens_bracket:
            return None
        if other.label and not other.label.says_nothing:
            return None
        if other.remarks:
            return None if _is_one_entry(case, other, distance) else _sharing(case, other)
        if case.place is Place.INSIDE and is_one_year(case.run) and _is_limited(case, other):
            return Verdict(Role.GAP)  # `del 1957 e del 1971 solo il primo semestre`
    return None


def _is_one_entry(case: Case, other: Segment, distance: int) -> bool:
    """Whether a remark is about its own run alone: `1960, 1961 incompleto, 1962`."""
    remark = other.remarks[0]
    if remark.keyword != k.INCOMPLETE or other.joint != "," or case.place is Place.INSIDE:
        return False
    if any(fold(token.spelling) in PLURAL_MARKS for token in remark.tokens):
        return False
    return any(each.typed and each.joint == "," for each in case.following(distance + 1)[distance:])


def _is_limited(case: Case, other: Segment) -> bool:
    assert other.typed
    kinds = [token.kind for token in case.reader.tokens(other.typed.extent)]
    return other.joint == k.AND and k.ONLY in kinds


def _sharing(case: Case, last: Segment) -> Verdict | None:
    """Apply the remark of a list's last run. After a comma, it may be about that run alone."""
    assert last.typed
    remark, by_comma = last.remarks[0], last.joint == ","
    if case.place is Place.INSIDE:
        return _by_own_remark(case, remark) or as_held(case, remark)
    if case.run.is_one_unit != last.typed.runs[-1].is_one_unit:
        return None
    if remark.keyword == k.INCOMPLETE and not (by_comma and remark.bracket):
        is_prose = case.reader.has_space_before(last.extent.first)
        return Verdict(Role.HELD, phrase=remark) if is_prose else None
    verdict = _by_own_remark(case, remark)
    if verdict is None or verdict.doubt:
        return verdict
    return verdict.doubted_if(by_comma, "ambiguous-list/shared")
