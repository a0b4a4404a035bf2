"""The role that a keyword gives to a run: `manca 1955`, `indici 1950-1960`, `dono 1975`."""

from typing import Final

from serials.holdings.grammar.collected import Place, Role
from serials.holdings.grammar.roles.case import HELD, NO_ROLE, Case, Verdict, is_one_year
from serials.holdings.grammar.segments import STRONG_JOINTS
from serials.holdings.grammar.wording import ABSENCES, EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.vocabulary import kinds as k

ROLES_OF_KEYWORDS: Final = {
    k.INDEXES: Role.INDEX,
    k.SUPPLEMENTS: Role.SUPPLEMENT,
    k.PART: Role.NOTE,
    k.PUBLISHED: Role.NOTE,
    k.ENDED: Role.DATE,
    k.GAPS: Role.GAP,
}
_MAY_HAVE_EXCEPTIONS: Final = frozenset(
    (k.CONDITION, k.EVENT, k.PLACE, k.CARRIER, k.PAPER, k.SOME, *INCOMPLETENESS)
)


def by_keyword(case: Case, label: Phrase) -> Verdict:
    """Judge a run whose label has a keyword."""
    if label.keyword == k.ENDED and case.is_first and _heads_the_holdings(case, label):
        # `Disdetto: 1990-2005; 2006-`
        may_be_a_break = case.is_listed and not label.has_value(k.CEASED)
        return HELD.doubted_if(case.run.is_one_unit or may_be_a_break, "ambiguous-list/date")
    if label.keyword in EXTRAS and (verdict := _with_extras(case, label)):
        return verdict
    if label.keyword in ROLES_OF_KEYWORDS:
        return Verdict(ROLES_OF_KEYWORDS[label.keyword], phrase=label)
    if label.keyword == k.OTHER_TITLE:
        is_harmless = case.place is Place.INSIDE and not case.collected.is_open
        return Verdict(Role.NOTE, phrase=label) if is_harmless else NO_ROLE
    if label.keyword in ABSENCES:
        return as_absent(case, label)
    return as_incomplete(case, label)


def _heads_the_holdings(case: Case, label: Phrase) -> bool:
    """`Cessati: 1969-1997` and `Cessato 1965-1982` are held, but not `disdetto 1990-2005`."""
    if case.run.open:
        return False
    is_long = case.length is not None and not case.is_short
    return case.is_labelled or (is_long and label.has_value(k.CEASED))


def _with_extras(case: Case, label: Phrase) -> Verdict | None:
    """`Annate con indici 1950-1970` are held. After other runs, the years may be either's."""
    follows_words = case.previous is not None and case.previous.typed is None
    if case.is_first and (label.has(k.WITH) or (label.adds and follows_words)):
        # In `con indici 1900-1949; 1950-1980` the holdings may be only the other run.
        is_close = case.next_starts_earlier or (case.is_listed and label.tokens[0].kind == k.WITH)
        return HELD.doubted_if(is_close, f"ambiguous-list/{label.keyword}")
    is_own_clause = label.has(k.WITH) and case.segment.joint in STRONG_JOINTS
    if is_own_clause and case.place is Place.LATER and not case.run.is_one_unit:
        assert label.keyword
        return Verdict(ROLES_OF_KEYWORDS[label.keyword], f"ambiguous-list/{label.keyword}", label)
    return None


def as_absent(case: Case, phrase: Phrase) -> Verdict:
    """`manca 1955` is missing, but `mancano 2 fascicoli del 1955` is a gap."""
    if phrase.has(k.EXCEPT) and _excepts_from_something_else(case):
        return Verdict(Role.NOTE, "gap-in-note", phrase)
    if _lacks_only_some(case, phrase):
        # `mancano i fascicoli del 1955` may mean all of them.
        may_be_all = phrase.has(k.ARTICLE) and not phrase.has(k.SOME, k.COUNTED, k.MONTH)
        return Verdict(Role.GAP, phrase=phrase).doubted_if(may_be_all, "gap-in-note")
    missing = Verdict(Role.MISSING, phrase=phrase)
    return missing.doubted_if(_may_not_be_missing(case, phrase), "gap-in-note")


def _lacks_only_some(case: Case, phrase: Phrase) -> bool:
    if case.run.start.issue or case.run.start.number:
        return False
    if phrase.speaks_of_issues and not case.typed.cut_years:
        return True
    attached = (remark for remark in case.segment.remarks if remark.bracket or not remark.joint)
    if any(remark.count_of(k.ISSUES) and not remark.has_value(k.WHOLE) for remark in attached):
        return True  # `manca 1955 (2 fasc.)`, `mancano nel 1955 due numeri`
    # `manca in parte il 1955`, but not `mancano alcune annate: 1955, 1957`.
    counts_years = case.run.is_one_unit and any(each.is_plural_caption for each in phrase.tokens)
    return phrase.has(k.SOME) and not counts_years


def _may_not_be_missing(case: Case, phrase: Phrase) -> bool:
    if phrase.has(k.SUSPENDED) and _may_be_the_end(case):
        return True
    if phrase.count_of(k.ANNO) is not None and not case.run.is_one_unit:
        return True  # `mancano 3 annate dal 1950 al 1960`
    return any(remark.has(k.CARRIER, k.HELD) for remark in case.segment.remarks)


def _excepts_from_something_else(case: Case) -> bool:
    """Whether `tranne` follows `rilegati` or `mancano 1950-1955`, and not plain holdings."""
    listing, previous = case.listing, case.previous
    if listing and listing.role is not Role.HELD:
        return listing.phrase is None or not listing.phrase.has(k.EXCEPT)
    if previous is None:
        return False
    return any(_may_have_exceptions(phrase) for phrase in previous.remarks[-1:])


def _may_have_exceptions(remark: Phrase) -> bool:
    """The exception to `tutti completi` may be incomplete. That to `completo` is not there."""
    says_all_are_complete = sum(token.kind == k.COMPLETE for token in remark.tokens) > 1
    return says_all_are_complete or remark.has(*_MAY_HAVE_EXCEPTIONS)


def _may_be_the_end(case: Case) -> bool:
    """Whether `sospeso nel 2005` or `1965-1970 interrotto` may say where the holdings stop."""
    if case.label is None:
        return case.place is not Place.INSIDE and case.is_last
    return case.collected.is_open and case.run.is_one_unit


def as_incomplete(case: Case, phrase: Phrase) -> Verdict:
    """`1955 incompleto` marks a year that is held, and adds one that was not."""
    if case.place is Place.INSIDE:
        if phrase.has(k.SOME) and (phrase.describes or phrase.carrier):
            return Verdict(Role.NOTE, phrase=phrase)  # `alcuni fascicoli del 1955 danneggiati`
        return Verdict(Role.GAP, phrase=phrase)
    if (case.place is Place.UNRELATED and not case.is_first) or _is_held_in_part(case):
        return Verdict(Role.GAP, phrase=phrase)
    if _lists_some_years(case, phrase):
        return HELD
    # In `1950-1960 lacunoso 1970-1980` the word may speak of either run.
    is_between_runs = phrase is case.label and not (case.is_first or case.segment.joint)
    is_close = is_between_runs and not (phrase.bracket or phrase.adds)
    return Verdict(Role.HELD, phrase=phrase).doubted_if(is_close, "ambiguous-list/held")


def _is_held_in_part(case: Case) -> bool:
    """Whether its first and last year are held, if only in part, whatever breaks lie between."""
    first, last = case.run.start.year, case.run.end.year
    if first is None or last is None or case.run.numbering or case.run.open:
        return False
    return case.collected.has_some_of(first) and case.collected.has_some_of(last)


def _lists_some_years(case: Case, phrase: Phrase) -> bool:
    """Whether "some" counts the years, as in `alcune annate: 1950, 1955`, and not their issues."""
    if phrase.has(*INCOMPLETENESS) or phrase.speaks_of_issues or phrase.last_kind != ":":
        return False
    return case.run.is_one_unit and case.run.numbering is None


def is_date(case: Case, label: Phrase) -> bool:
    """Whether a year says when a copy was given, bound or made: `(microfilm 1985)`."""
    run = case.run
    if run.start.year is None or run.numbering or run.open:
        return False
    if case.is_long_after and _is_work_on_the_copy(case, label):
        return True
    if not is_one_year(run):
        return _says_when_it_was_done(case, label)
    if case.first_kind == k.VOLUME_CAPTION:
        return False
    if case.next_starts_earlier and not case.is_labelled and _names_an_occasion(label):
        return True  # `Ristampa 1976 delle annate 1919-1925`
    if label.carrier:
        return _is_date_of_carrier(case, label)
    if label.has(k.EVENT):
        return _is_date_of_event(case, label)
    if label.has(k.SHELFMARK):
        return label.last_kind == k.OF  # `come da inventario del 2022`
    return label.kinds == {k.AT} and _leads_to_an_event(case)


def _says_when_it_was_done(case: Case, label: Phrase) -> bool:
    """Whether a few later years are those of `donati nel 1998-1999` or `microfilmato nel 1987-88`."""
    if label.last_kind != k.AT or not label.has(k.EVENT, k.CARRIER):
        return False
    return case.is_short and (case.years_after_held or 0) > 1


def _is_work_on_the_copy(case: Case, label: Phrase) -> bool:
    """Whether words say what was done to the run before, which may take years: `restaurati`."""
    if label.carrier:
        is_remark = bool(case.segment.bracket) and not label.has(k.ALSO, k.AT)
        return label.carrier == k.REPRINT or (
            is_remark and case.is_short and label.carrier != k.DIGITAL
        )
    return label.has_value(k.ROUTINE) and not case.is_labelled and case.segment.joint != ";"


def _names_an_occasion(label: Phrase) -> bool:
    return label.has(k.EVENT, k.CAUSE) or label.carrier == k.REPRINT


def _says_when(case: Case, label: Phrase) -> bool:
    return label.last_kind in (k.AT, k.OF) or (bool(case.typed.preposition) and case.is_first)


def _is_date_of_carrier(case: Case, label: Phrase) -> bool:
    if case.is_first:
        return label.has(k.EVENT, k.CONDITION) and _says_when(case, label)
    if case.place is not Place.LATER:
        return False
    return _says_when(case, label) or (label.carrier != k.DIGITAL and case.is_long_after)


def _is_date_of_event(case: Case, label: Phrase) -> bool:
    is_bracketed = case.segment.bracket or case.first_kind == "("
    if case.typed.preposition == k.UNTIL and not label.has_value(k.ROUTINE):
        return False  # `in acquisto fino al 1993`
    if _says_when(case, label) or case.typed.preposition or is_bracketed or case.typed.cut_years:
        return True
    if label.has_value(k.BINDING) or label.last_kind in (k.ARTICLE, ":"):
        return False  # `rilegato il 1955`, `dono: 1975`
    if case.is_first:
        return not case.is_last
    return case.segment.joint not in STRONG_JOINTS


def _leads_to_an_event(case: Case) -> bool:
    """Whether the words after the year go on as `Nel 2010 sono state donate le annate…`."""
    for segment in case.following():
        if segment.label and not segment.joint:
            return segment.label.has(k.EVENT)
    return False
