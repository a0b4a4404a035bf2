"""The role that the words before a run give it.

    1950-1970, manca 1955        "lacks": missing
    1950-1970, lac 1955          "gaps": held, but not whole
    1950-1970, indici 1950-1960  "indexes": an index to those years
    1950-1970 (dono 1975)        "gift": only a date

Indexes and supplements are together called extras. `as_absent` and `as_incomplete` also serve for
the same words after a run, or at the head of its list.
"""

from typing import Final

from serials.holdings.grammar.classify.context import (
    HELD,
    NO_ROLE,
    Decision,
    RunContext,
    is_one_year,
)
from serials.holdings.grammar.phrase import ABSENCES, EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.grammar.segments import STRONG_SEPARATORS
from serials.holdings.grammar.state import Placement, Role
from serials.holdings.vocabulary import kinds as k

ROLES_OF_KEYWORDS: Final = {
    k.INDEXES: Role.INDEX,
    k.SUPPLEMENTS: Role.SUPPLEMENT,
    k.PART: Role.NOTE,
    k.PUBLISHED: Role.NOTE,
    k.ENDED: Role.DATE,
    k.GAPS: Role.GAP,
}
"""The keywords that need no more than a look-up."""
_MAY_HAVE_EXCEPTIONS: Final = frozenset(
    (k.CONDITION, k.EVENT, k.PLACE, k.CARRIER, k.PAPER, k.SOME, *INCOMPLETENESS)
)


def by_keyword(context: RunContext, label: Phrase) -> Decision:
    """Decide on a run whose label has a keyword, such as `manca` or `indici`."""
    if label.keyword == k.ENDED and _heads_the_holdings(context, label):
        return _under_ended_heading(context, label)
    if label.keyword in EXTRAS and (decision := _with_extras(context, label)):
        return decision
    if label.keyword in ROLES_OF_KEYWORDS:
        return Decision(ROLES_OF_KEYWORDS[label.keyword], phrase=label)
    if label.keyword == k.OTHER_TITLE:
        return _under_other_title(context, label)
    if label.keyword in ABSENCES:
        return as_absent(context, label)
    return as_incomplete(context, label)


def _heads_the_holdings(context: RunContext, label: Phrase) -> bool:
    """Whether a word such as "ceased" is only a heading, and the years after it are held.

    So it is in `Cessati: 1969-1997` and `Cessato 1965-1982`, but not in `disdetto 1990-2005`.
    """
    if not context.is_first or context.run.open:
        return False
    is_long = context.length is not None and not context.is_short
    return context.has_heading or (is_long and label.has_value(k.CEASED))


def _under_ended_heading(context: RunContext, label: Phrase) -> Decision:
    """Hold the run, though in `Disdetto: 1990-2005; 2006-` (cancelled) it may be a break."""
    may_be_a_break = context.is_followed_by_run and not label.has_value(k.CEASED)
    return HELD.doubted_if(context.run.is_one_unit or may_be_a_break, "ambiguous-list/date")


def _under_other_title(context: RunContext, label: Phrase) -> Decision:
    """Take the years of another title for a note, if they can neither add to a run nor end one."""
    if context.is_inside and not context.state.is_open:
        return Decision(Role.NOTE, phrase=label)
    return NO_ROLE


def _with_extras(context: RunContext, label: Phrase) -> Decision | None:
    """Decide on years that come "with indexes". Return None if they are plainly the indexes'."""
    assert label.keyword
    doubt = f"ambiguous-list/{label.keyword}"
    if _is_held_with_extras(context, label):
        # In `con indici 1900-1949; 1950-1980` the holdings may be only the other run.
        starts_with_with = label.first_kind == k.WITH
        may_be_extras = context.is_followed_by_run and starts_with_with
        return HELD.doubted_if(context.next_starts_earlier or may_be_extras, doubt)
    # In `1950-1960; con indici 1961-1970` the later years may be held, or only indexed.
    is_own_clause = label.has(k.WITH) and context.segment.separator in STRONG_SEPARATORS
    if is_own_clause and context.is_later and not context.run.is_one_unit:
        return Decision(ROLES_OF_KEYWORDS[label.keyword], doubt, label)
    return None


def _is_held_with_extras(context: RunContext, label: Phrase) -> bool:
    """Whether a statement opens as `Annate con indici 1950-1970` (years with indexes) does."""
    if not context.is_first:
        return False
    follows_words = context.previous is not None and context.previous.typed is None
    return label.has(k.WITH) or (label.adds and follows_words)


def as_absent(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run that is said to be lacking.

    `manca 1955` is missing. `mancano 2 fascicoli del 1955` (2 issues of 1955 are lacking) is a gap:
    the year is held, but not whole.
    """
    if phrase.has(k.EXCEPT) and _excepts_from_something_else(context):
        return Decision(Role.NOTE, "gap-in-note", phrase)
    if _lacks_only_some(context, phrase):
        # `mancano i fascicoli del 1955` may mean all of them.
        may_be_all = phrase.has(k.ARTICLE) and not phrase.has(k.SOME, k.COUNTED, k.MONTH)
        return Decision(Role.GAP, phrase=phrase).doubted_if(may_be_all, "gap-in-note")
    missing = Decision(Role.MISSING, phrase=phrase)
    return missing.doubted_if(_may_not_be_missing(context, phrase), "gap-in-note")


def _lacks_only_some(context: RunContext, phrase: Phrase) -> bool:
    """Whether what is lacking is some issues of the run, which are not named."""
    if context.run.start.issue or context.run.start.number:
        return False
    if phrase.speaks_of_issues and not context.typed.partial_years:
        return True
    if any(_counts_lacking_issues(remark) for remark in context.segment.remarks):
        return True
    # `manca in parte il 1955`, but not `mancano alcune annate: 1955, 1957`.
    has_plural = any(token.is_plural_caption for token in phrase.tokens)
    counts_years = context.run.is_one_unit and has_plural
    return phrase.has(k.SOME) and not counts_years


def _counts_lacking_issues(remark: Phrase) -> bool:
    """Whether a remark is that of `manca 1955 (2 fasc.)` or `mancano nel 1955 due numeri`."""
    is_attached = bool(remark.bracket) or not remark.separator
    return is_attached and bool(remark.count_of(k.ISSUES)) and not remark.has_value(k.WHOLE)


def _may_not_be_missing(context: RunContext, phrase: Phrase) -> bool:
    """Whether other words leave room to think that some of a lacking run is there."""
    if phrase.has(k.SUSPENDED) and _may_be_the_end(context):
        return True
    if phrase.count_of(k.ANNO) is not None and not context.run.is_one_unit:
        return True  # `mancano 3 annate dal 1950 al 1960`
    return any(remark.has(k.CARRIER, k.HELD) for remark in context.segment.remarks)


def _excepts_from_something_else(context: RunContext) -> bool:
    """Whether `tranne` (except) follows `rilegati` or `mancano 1950-1955`, and not plain holdings."""
    decision = context.previous_decision
    if decision and decision.role is not Role.HELD:
        return decision.phrase is None or not decision.phrase.has(k.EXCEPT)
    remark = context.previous_remark
    return remark is not None and _may_have_exceptions(remark)


def _may_have_exceptions(remark: Phrase) -> bool:
    """The exception to `tutti completi` may be incomplete. That to `completo` is not there."""
    says_all_are_complete = [token.kind for token in remark.tokens].count(k.COMPLETE) > 1
    return says_all_are_complete or remark.has(*_MAY_HAVE_EXCEPTIONS)


def _may_be_the_end(context: RunContext) -> bool:
    """Whether `sospeso nel 2005` or `1965-1970 interrotto` may say where the holdings stop."""
    if context.label is None:
        return not context.is_inside and context.is_last
    return context.state.is_open and context.run.is_one_unit


def as_incomplete(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run that is called incomplete.

    In `1950-1960; 1955 incompleto` it marks a year that is held. In `1950-1960; 1965 incompleto`
    it adds a year too.
    """
    if context.is_inside:
        if phrase.has(k.SOME) and (phrase.describes or phrase.carrier):
            return Decision(Role.NOTE, phrase=phrase)  # `alcuni fascicoli del 1955 danneggiati`
        return Decision(Role.GAP, phrase=phrase)
    is_in_other_terms = context.placement is Placement.UNRELATED and not context.is_first
    if is_in_other_terms or _is_held_in_part(context):
        return Decision(Role.GAP, phrase=phrase)
    if _lists_some_years(context, phrase):
        return HELD
    held = Decision(Role.HELD, phrase=phrase)
    return held.doubted_if(_may_speak_of_run_before(context, phrase), "ambiguous-list/held")


def _may_speak_of_run_before(context: RunContext, phrase: Phrase) -> bool:
    """Whether a word may belong to either run, as in `1950-1960 lacunoso 1970-1980`."""
    if phrase is not context.label or context.is_first:
        return False
    return not (context.segment.separator or phrase.bracket or phrase.adds)


def _is_held_in_part(context: RunContext) -> bool:
    """Whether its first and last year are held, if only in part, whatever breaks lie between."""
    first, last = context.run.start.year, context.run.end.year
    if first is None or last is None or context.run.numbering or context.run.open:
        return False
    return context.state.has_some_of(first) and context.state.has_some_of(last)


def _lists_some_years(context: RunContext, phrase: Phrase) -> bool:
    """Whether "some" counts the years, as in `alcune annate: 1950, 1955`, and not their issues."""
    if phrase.has(*INCOMPLETENESS) or phrase.speaks_of_issues or phrase.last_kind != ":":
        return False
    return context.run.is_one_unit and context.run.numbering is None


def is_date(context: RunContext, label: Phrase) -> bool:
    """Whether a year says when a copy was given, bound or made: `1861-1870 (microfilm 1985)`."""
    run = context.run
    if run.start.year is None or run.numbering or run.open:
        return False
    if context.is_long_after and _is_work_on_the_copy(context, label):
        return True
    if is_one_year(run):
        return _is_one_year_a_date(context, label)
    return _says_when_it_was_done(context, label)


def _is_one_year_a_date(context: RunContext, label: Phrase) -> bool:
    """Whether a single year is a date. It never is after a caption such as `annata` (year)."""
    if context.first_token.kind == k.VOLUME_CAPTION:
        return False
    if context.next_starts_earlier and not context.has_heading and _names_an_occasion(label):
        return True  # `Ristampa 1976 delle annate 1919-1925`
    if label.carrier:
        return _is_date_of_carrier(context, label)
    if label.has(k.EVENT):
        return _is_date_of_event(context, label)
    if label.has(k.SHELFMARK):
        return label.last_kind == k.OF  # `come da inventario del 2022`
    return label.kinds == {k.AT} and _leads_to_an_event(context)


def _says_when_it_was_done(context: RunContext, label: Phrase) -> bool:
    """Whether a few later years are those of `donati nel 1998-1999` or `microfilmato nel 1987-88`."""
    if label.last_kind != k.AT or not label.has(k.EVENT, k.CARRIER):
        return False
    return context.is_short and context.leaves_a_break


def _is_work_on_the_copy(context: RunContext, label: Phrase) -> bool:
    """Whether words say what was done to the run before, which may take years: `restaurati`."""
    if label.carrier == k.REPRINT:
        return True
    if label.carrier:
        is_remark = bool(context.segment.bracket) and not label.has(k.ALSO, k.AT)
        return is_remark and context.is_short and label.carrier != k.DIGITAL
    is_own_clause = context.has_heading or context.segment.separator == ";"
    return label.has_value(k.ROUTINE) and not is_own_clause


def _names_an_occasion(label: Phrase) -> bool:
    return label.has(k.EVENT, k.CAUSE) or label.carrier == k.REPRINT


def _says_when(context: RunContext, label: Phrase) -> bool:
    """Whether a preposition such as `nel` (in) or `del` (of) leads up to the year."""
    return label.last_kind in (k.AT, k.OF) or (bool(context.typed.preposition) and context.is_first)


def _is_date_of_carrier(context: RunContext, label: Phrase) -> bool:
    """Whether a year says when a film or a reprint was made, and not which year it reproduces."""
    if context.is_first:
        return label.has(k.EVENT, k.CONDITION) and _says_when(context, label)
    if not context.is_later:
        return False
    return _says_when(context, label) or (label.carrier != k.DIGITAL and context.is_long_after)


def _is_date_of_event(context: RunContext, label: Phrase) -> bool:
    """Whether a year says when a gift or a binding took place, and not which year it was of."""
    typed = context.typed
    if typed.preposition == k.UNTIL and not label.has_value(k.ROUTINE):
        return False  # `in acquisto fino al 1993`
    if _is_written_as_a_date(context, label):
        return True
    if label.has_value(k.BINDING) or label.last_kind in (k.ARTICLE, ":"):
        return False  # `rilegato il 1955`, `dono: 1975`
    if context.is_first:
        return not context.is_last
    return context.segment.separator not in STRONG_SEPARATORS


def _is_written_as_a_date(context: RunContext, label: Phrase) -> bool:
    """Whether a year has a preposition, a month, or brackets around it."""
    if _says_when(context, label) or context.typed.preposition or context.typed.partial_years:
        return True
    return bool(context.segment.bracket) or context.first_token.kind == "("


def _leads_to_an_event(context: RunContext) -> bool:
    """Whether the words after the year go on as `Nel 2010 sono state donate le annate…`."""
    label = context.adjoining_label
    return label is not None and label.has(k.EVENT)
