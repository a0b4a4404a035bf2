"""The role that a keyword gives to a run: `manca 1955`, `indici 1950-1960`, `dono 1975`."""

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
_MAY_HAVE_EXCEPTIONS: Final = frozenset(
    (k.CONDITION, k.EVENT, k.PLACE, k.CARRIER, k.PAPER, k.SOME, *INCOMPLETENESS)
)


def by_keyword(context: RunContext, label: Phrase) -> Decision:
    """Judge a run whose label has a keyword."""
    if label.keyword == k.ENDED and context.is_first and _heads_the_holdings(context, label):
        # `Disdetto: 1990-2005; 2006-`
        may_be_a_break = context.is_listed and not label.has_value(k.CEASED)
        return HELD.doubted_if(context.run.is_one_unit or may_be_a_break, "ambiguous-list/date")
    if label.keyword in EXTRAS and (decision := _with_extras(context, label)):
        return decision
    if label.keyword in ROLES_OF_KEYWORDS:
        return Decision(ROLES_OF_KEYWORDS[label.keyword], phrase=label)
    if label.keyword == k.OTHER_TITLE:
        is_harmless = context.placement is Placement.INSIDE and not context.state.is_open
        return Decision(Role.NOTE, phrase=label) if is_harmless else NO_ROLE
    if label.keyword in ABSENCES:
        return as_absent(context, label)
    return as_incomplete(context, label)


def _heads_the_holdings(context: RunContext, label: Phrase) -> bool:
    """`Cessati: 1969-1997` and `Cessato 1965-1982` are held, but not `disdetto 1990-2005`."""
    if context.run.open:
        return False
    is_long = context.length is not None and not context.is_short
    return context.is_labelled or (is_long and label.has_value(k.CEASED))


def _with_extras(context: RunContext, label: Phrase) -> Decision | None:
    """`Annate con indici 1950-1970` are held. After other runs, the years may be either's."""
    follows_words = context.previous is not None and context.previous.typed is None
    if context.is_first and (label.has(k.WITH) or (label.adds and follows_words)):
        # In `con indici 1900-1949; 1950-1980` the holdings may be only the other run.
        is_close = context.next_starts_earlier or (
            context.is_listed and label.tokens[0].kind == k.WITH
        )
        return HELD.doubted_if(is_close, f"ambiguous-list/{label.keyword}")
    is_own_clause = label.has(k.WITH) and context.segment.separator in STRONG_SEPARATORS
    if is_own_clause and context.placement is Placement.LATER and not context.run.is_one_unit:
        assert label.keyword
        return Decision(ROLES_OF_KEYWORDS[label.keyword], f"ambiguous-list/{label.keyword}", label)
    return None


def as_absent(context: RunContext, phrase: Phrase) -> Decision:
    """`manca 1955` is missing, but `mancano 2 fascicoli del 1955` is a gap."""
    if phrase.has(k.EXCEPT) and _excepts_from_something_else(context):
        return Decision(Role.NOTE, "gap-in-note", phrase)
    if _lacks_only_some(context, phrase):
        # `mancano i fascicoli del 1955` may mean all of them.
        may_be_all = phrase.has(k.ARTICLE) and not phrase.has(k.SOME, k.COUNTED, k.MONTH)
        return Decision(Role.GAP, phrase=phrase).doubted_if(may_be_all, "gap-in-note")
    missing = Decision(Role.MISSING, phrase=phrase)
    return missing.doubted_if(_may_not_be_missing(context, phrase), "gap-in-note")


def _lacks_only_some(context: RunContext, phrase: Phrase) -> bool:
    if context.run.start.issue or context.run.start.number:
        return False
    if phrase.speaks_of_issues and not context.typed.partial_years:
        return True
    attached = (
        remark for remark in context.segment.remarks if remark.bracket or not remark.separator
    )
    if any(remark.count_of(k.ISSUES) and not remark.has_value(k.WHOLE) for remark in attached):
        return True  # `manca 1955 (2 fasc.)`, `mancano nel 1955 due numeri`
    # `manca in parte il 1955`, but not `mancano alcune annate: 1955, 1957`.
    counts_years = context.run.is_one_unit and any(each.is_plural_caption for each in phrase.tokens)
    return phrase.has(k.SOME) and not counts_years


def _may_not_be_missing(context: RunContext, phrase: Phrase) -> bool:
    if phrase.has(k.SUSPENDED) and _may_be_the_end(context):
        return True
    if phrase.count_of(k.ANNO) is not None and not context.run.is_one_unit:
        return True  # `mancano 3 annate dal 1950 al 1960`
    return any(remark.has(k.CARRIER, k.HELD) for remark in context.segment.remarks)


def _excepts_from_something_else(context: RunContext) -> bool:
    """Whether `tranne` follows `rilegati` or `mancano 1950-1955`, and not plain holdings."""
    previous_decision, previous = context.previous_decision, context.previous
    if previous_decision and previous_decision.role is not Role.HELD:
        return previous_decision.phrase is None or not previous_decision.phrase.has(k.EXCEPT)
    if previous is None:
        return False
    return any(_may_have_exceptions(phrase) for phrase in previous.remarks[-1:])


def _may_have_exceptions(remark: Phrase) -> bool:
    """The exception to `tutti completi` may be incomplete. That to `completo` is not there."""
    says_all_are_complete = sum(token.kind == k.COMPLETE for token in remark.tokens) > 1
    return says_all_are_complete or remark.has(*_MAY_HAVE_EXCEPTIONS)


def _may_be_the_end(context: RunContext) -> bool:
    """Whether `sospeso nel 2005` or `1965-1970 interrotto` may say where the holdings stop."""
    if context.label is None:
        return context.placement is not Placement.INSIDE and context.is_last
    return context.state.is_open and context.run.is_one_unit


def as_incomplete(context: RunContext, phrase: Phrase) -> Decision:
    """`1955 incompleto` marks a year that is held, and adds one that was not."""
    if context.placement is Placement.INSIDE:
        if phrase.has(k.SOME) and (phrase.describes or phrase.carrier):
            return Decision(Role.NOTE, phrase=phrase)  # `alcuni fascicoli del 1955 danneggiati`
        return Decision(Role.GAP, phrase=phrase)
    if (context.placement is Placement.UNRELATED and not context.is_first) or _is_held_in_part(
        context
    ):
        return Decision(Role.GAP, phrase=phrase)
    if _lists_some_years(context, phrase):
        return HELD
    # In `1950-1960 lacunoso 1970-1980` the word may speak of either run.
    is_between_runs = phrase is context.label and not (
        context.is_first or context.segment.separator
    )
    is_close = is_between_runs and not (phrase.bracket or phrase.adds)
    return Decision(Role.HELD, phrase=phrase).doubted_if(is_close, "ambiguous-list/held")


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
    """Whether a year says when a copy was given, bound or made: `(microfilm 1985)`."""
    run = context.run
    if run.start.year is None or run.numbering or run.open:
        return False
    if context.is_long_after and _is_work_on_the_copy(context, label):
        return True
    if not is_one_year(run):
        return _says_when_it_was_done(context, label)
    if context.first_kind == k.VOLUME_CAPTION:
        return False
    if context.next_starts_earlier and not context.is_labelled and _names_an_occasion(label):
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
    return context.is_short and (context.years_after_held or 0) > 1


def _is_work_on_the_copy(context: RunContext, label: Phrase) -> bool:
    """Whether words say what was done to the run before, which may take years: `restaurati`."""
    if label.carrier:
        is_remark = bool(context.segment.bracket) and not label.has(k.ALSO, k.AT)
        return label.carrier == k.REPRINT or (
            is_remark and context.is_short and label.carrier != k.DIGITAL
        )
    return (
        label.has_value(k.ROUTINE) and not context.is_labelled and context.segment.separator != ";"
    )


def _names_an_occasion(label: Phrase) -> bool:
    return label.has(k.EVENT, k.CAUSE) or label.carrier == k.REPRINT


def _says_when(context: RunContext, label: Phrase) -> bool:
    return label.last_kind in (k.AT, k.OF) or (bool(context.typed.preposition) and context.is_first)


def _is_date_of_carrier(context: RunContext, label: Phrase) -> bool:
    if context.is_first:
        return label.has(k.EVENT, k.CONDITION) and _says_when(context, label)
    if context.placement is not Placement.LATER:
        return False
    return _says_when(context, label) or (label.carrier != k.DIGITAL and context.is_long_after)


def _is_date_of_event(context: RunContext, label: Phrase) -> bool:
    is_bracketed = context.segment.bracket or context.first_kind == "("
    if context.typed.preposition == k.UNTIL and not label.has_value(k.ROUTINE):
        return False  # `in acquisto fino al 1993`
    if (
        _says_when(context, label)
        or context.typed.preposition
        or is_bracketed
        or context.typed.partial_years
    ):
        return True
    if label.has_value(k.BINDING) or label.last_kind in (k.ARTICLE, ":"):
        return False  # `rilegato il 1955`, `dono: 1975`
    if context.is_first:
        return not context.is_last
    return context.segment.separator not in STRONG_SEPARATORS


def _leads_to_an_event(context: RunContext) -> bool:
    """Whether the words after the year go on as `Nel 2010 sono state donate le annate…`."""
    for segment in context.following():
        if segment.label and not segment.separator:
            return segment.label.has(k.EVENT)
    return False
