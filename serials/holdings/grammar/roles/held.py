"""The role of a run that no keyword governs.

It is held, unless it is held already or hangs on another run: `1950-1960 (1955)` names that year
for some reason, and if the reason is not known, the year has no role.
"""

from serials.holdings.grammar.collected import Place, Role
from serials.holdings.grammar.roles.case import NO_ROLE, Case, Verdict, is_one_year
from serials.holdings.grammar.roles.close_calls import may_be_a_date
from serials.holdings.grammar.roles.other_numbers import may_be_no_holding
from serials.holdings.grammar.wording import ABSENCES, INCOMPLETENESS, Phrase
from serials.holdings.vocabulary import kinds as k


def as_held(case: Case, shared: Phrase | None = None) -> Verdict:
    """Judge a run without a keyword. `shared` is a label or remark of its list."""
    if may_be_no_holding(case):
        return NO_ROLE
    phrases = list(case.segment.phrases)
    if shared:
        phrases.append(shared)
    on_carrier = next((each for each in phrases if each.puts_all_on_carrier), None)
    held = Verdict(Role.HELD, phrase=on_carrier or case.label or shared)
    if not case.is_first and (verdict := _in_view_of_the_rest(case, phrases, held)):
        return verdict
    if _may_be_held_by_others(case):
        return held._replace(doubt="ambiguous-list/elsewhere")
    return held.doubted_if(may_be_a_date(case), "ambiguous-list/date")


def _in_view_of_the_rest(case: Case, phrases: list[Phrase], held: Verdict) -> Verdict | None:
    """Judge a run by how it lies to those before it. None if it simply adds to them."""
    if _follows_unknown_words(case):
        return NO_ROLE
    if _is_only_an_end(case):
        return Verdict(Role.DATE) if case.collected.is_open else NO_ROLE
    if held.phrase and held.phrase.puts_all_on_carrier:
        return held.doubted_if(_may_date_the_carrier(case), "ambiguous-list/carrier")
    if case.place is Place.INSIDE:
        return _named_again(case, phrases, held)
    if case.is_attached and _is_unexplained(case, phrases):
        return NO_ROLE
    return None


def _may_be_held_by_others(case: Case) -> bool:
    """`1950-1980; 1981-1990 presso la Biblioteca Nazionale` may send the reader elsewhere."""
    before = case.previous
    if case.is_first or before is None or any(each.has(k.PLACE) for each in before.phrases):
        return False
    return any(phrase.has_value(k.ELSEWHERE) for phrase in case.segment.phrases)


def _follows_unknown_words(case: Case) -> bool:
    """Whether unknown words may be a keyword: `1950-1960 xyz 1955`."""
    if case.label is None or case.label.is_understood:
        return False
    return case.is_attached or case.place is Place.INSIDE


def _is_only_an_end(case: Case) -> bool:
    """Tell `dal 1950, fino al 1980` from `dal 1950, fino al 1980 in deposito`."""
    if case.typed.preposition != k.UNTIL:
        return False
    return not any(phrase.describes or phrase.carrier for phrase in case.segment.phrases)


def _may_date_the_carrier(case: Case) -> bool:
    """`1950-1960 (microfilm 1965)` may be when the film was made."""
    if case.place is not Place.LATER or not is_one_year(case.run):
        return False
    return case.is_attached or (case.label is None and may_be_a_date(case))


def _is_unexplained(case: Case, phrases: list[Phrase]) -> bool:
    """Whether nothing says why a run hangs on another: `1950-1960 (1970)`, `1950-1960 (n. 1)`."""
    segment = case.segment
    if case.place is Place.UNRELATED:
        return bool(segment.bracket or case.label)
    if not segment.bracket or segment.joint == k.THEN:
        return False
    return not any(phrase.has(k.PLACE, k.ALSO, k.HELD, k.WITH) for phrase in phrases)


def _named_again(case: Case, phrases: list[Phrase], held: Verdict) -> Verdict:
    """Judge a run that is held already: it is named for some reason, which may be known."""
    if case.run.suffix:
        return held  # `4 bis` is in no run
    if _is_subject_of_next(case):
        return Verdict(Role.NOTE)
    if _is_part_of_a_unit(case) and _has_only(case):
        return Verdict(Role.GAP)  # `1950-1970 (del 1955 solo il n. 3)`
    if describing := _describing(phrases):
        if case.segment.joint == k.AND and case.is_after(Role.MISSING, Role.GAP):
            return NO_ROLE  # `manca il 1955 e la copia del 1957`
        may_be_missing = describing.has(*ABSENCES) and describing.adds and describing.is_understood
        if may_be_missing or _implies_gaps_elsewhere(case, describing):
            return Verdict(Role.NOTE, "gap-in-note", describing)
        if case.is_since and not case.collected.is_open:
            return _since_inside(case, describing, held)
        return Verdict(Role.NOTE, phrase=describing)
    return held if _is_plain_overlap(case, phrases) else NO_ROLE


def _is_subject_of_next(case: Case) -> bool:
    """Whether the next words are about this run: `nel 1955 manca il n. 3`, `1904 rilegato nel 2011`."""
    for segment in case.following():
        if segment.typed is None or segment.label is None:
            return False
        year = segment.typed.runs[0].start.year
        if year is None:
            is_in_prose = case.is_set_off or bool(case.segment.bracket)
            return is_in_prose and case.run.is_one_unit and segment.label.keyword is not None
        is_event = segment.label.has(k.EVENT) and segment.label.last_kind == k.AT
        return is_event and not segment.joint and case.label is None
    return False


def _is_part_of_a_unit(case: Case) -> bool:
    return bool(case.run.start.issue or case.typed.cut_years) and case.run.is_one_unit


def _has_only(case: Case) -> bool:
    """Whether words limit a unit: `solo il n. 3`, or after its year `dal n. 7`, `fino a giugno`."""
    if any(token.kind in (k.FROM, k.UNTIL) for token in case.reader.tokens(case.typed.extent)[1:]):
        return True
    return any(token.kind == k.ONLY for token in case.reader.tokens(case.segment.extent))


def _describing(phrases: list[Phrase]) -> Phrase | None:
    """Return the words that say where or how a run is kept, or that it is among the rest."""
    for phrase in phrases:
        if phrase.describes or phrase.has(k.ALSO, k.COMPLETE, k.PAPER, k.WITH):
            return phrase
    return None


def _implies_gaps_elsewhere(case: Case, phrase: Phrase) -> bool:
    """`1950-1970 completo dal 1955` hints that the rest is not, without saying how."""
    collected = case.collected
    if (
        not phrase.has(k.COMPLETE)
        or phrase.describes
        or collected.has_holes
        or collected.throughout
    ):
        return False
    return not any(
        each.has(*INCOMPLETENESS) for each in (case.previous.phrases if case.previous else ())
    )


def _is_plain_overlap(case: Case, phrases: list[Phrase]) -> bool:
    """Whether it is one more run of a catalogue's list: `1950-1960;1955-1958`, `1-10;1-5 lac`."""
    segment = case.segment
    is_undated = segment.joint == ";" and case.run.start.year is None
    if (case.is_catalogue_style or is_undated) and not case.label:
        return True
    if phrases or segment.bracket or segment.joint not in (";", ","):
        return False
    return bool(case.run.start.number) or not _is_part_of_a_unit(case) or _is_another_date(case)


def _is_another_date(case: Case) -> bool:
    """Whether it is one more date of the same year: `17 marzo 1978; 10 maggio 1978`."""
    before = case.previous.typed if case.previous else None
    if before is None or not case.is_after(Role.HELD):
        return False
    return any(year in before.cut_years for year in case.typed.cut_years)


def _since_inside(case: Case, phrase: Phrase, held: Verdict) -> Verdict:
    """Tell `1950-1960. Dal 1955 in deposito` from `Deposito: 1950-1980; sala: dal 1975`."""
    year = case.run.start.year
    if phrase.has(":") or (year and year.first == case.collected.last_year()):
        return held
    is_own_sentence = phrase is case.label and not (case.is_attached or phrase.has(k.EVENT))
    is_close = is_own_sentence or phrase.has(k.SUBSCRIPTION)
    return Verdict(Role.NOTE, phrase=phrase).doubted_if(is_close, "ambiguous-list/held")
