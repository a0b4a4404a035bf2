"""Decide what a run is there for, by its label: the words before it.

A *run* is a stretch of years, volumes or issues, in the text that says what a library has of a
periodical. A *unit* is one year, volume or issue.

    1950-1970, manca 1955        "lacks": missing, that is, not held at all
    1950-1970, lac 1955          "gaps": a gap, that is, held but not whole
    1950-1970, indici 1950-1960  "indexes": an index to those years
    1950-1970 (dono 1975)        "gift": only a date

Indexes and supplements are together called *extras*. A *carrier* is a medium such as microfilm. A
decision with a *doubt* is the likelier of two readings, with a warning that asks a person to check
it. `as_absent` and `as_incomplete` also serve for the same words after a run (a *remark*), or at
the head of its list.

The rules are heuristics. An EVENT is a word for something that happens to a copy, such as a gift.
BINDING and ROUTINE (checked, restored) are events that add no copy. AT is "in", and OF is "of".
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
    k.PART: Role.NOTE,  # less than an issue: "lacks the cover of 1955"
    k.PUBLISHED: Role.NOTE,  # what came out, which says nothing of what is held
    k.ENDED: Role.DATE,  # "ceased in 1980"
    k.GAPS: Role.GAP,  # `lac 1955`
}
"""The role that each of these keywords gives, unless `by_keyword` finds a special case."""
_MAY_HAVE_EXCEPTIONS: Final = frozenset(
    (k.CONDITION, k.EVENT, k.PLACE, k.CARRIER, k.PAPER, k.SOME, *INCOMPLETENESS)
)
"""Kinds of word such as "damaged", "bound", "in store" or "on film", which "except" may limit."""


def by_keyword(context: RunContext, label: Phrase) -> Decision:
    """Decide on a run whose label has a keyword, such as `manca` or `indici`."""
    if label.keyword == k.ENDED and _heads_the_holdings(context, label):
        return _under_ended_heading(context, label)  # `Cessati: 1969-1997`, "ceased"
    if label.keyword in EXTRAS and (decision := _with_extras(context, label)):
        return decision
    if label.keyword in ROLES_OF_KEYWORDS:
        return Decision(ROLES_OF_KEYWORDS[label.keyword], phrase=label)
    if label.keyword == k.OTHER_TITLE:
        return _under_other_title(context, label)
    if label.keyword in ABSENCES:
        return as_absent(context, label)  # "lacks", "lost", "except" or "suspended"
    # The one keyword that is left is "incomplete".
    return as_incomplete(context, label)


def _heads_the_holdings(context: RunContext, label: Phrase) -> bool:
    """Whether a word such as "ceased" is only a heading, and the years after it are held."""
    if not context.is_first or context.run.open:
        return False  # `1950-, cessato 1980` and `disdetto dal 2006` ("cancelled from") give an end
    is_long = context.length is not None and not context.is_short
    # It is in `Cessati: 1969-1997` and `Cessato 1965-1982` ("ceased"). But `disdetto 1990-2005`
    # ("cancelled") may be when nothing arrived.
    return context.has_heading or (is_long and label.has_value(k.CEASED))


def _under_ended_heading(context: RunContext, label: Phrase) -> Decision:
    """Take the run as held, with a doubt if it may instead say when nothing arrived.

    In `Disdetto: 1990-2005; 2006-` ("cancelled") the first range may be a break in the holdings.
    """
    may_be_a_break = context.is_followed_by_run and not label.has_value(k.CEASED)
    return HELD.doubted_if(context.run.is_one_unit or may_be_a_break, "ambiguous-list/date")


def _under_other_title(context: RunContext, label: Phrase) -> Decision:
    """Decide on years in which the periodical had another title: `continua con` (continues as).

    They are a note if they are held already and the last run has an end. Otherwise they might add
    years or end that run, so they get no role.
    """
    if context.is_inside and not context.state.is_open:
        return Decision(Role.NOTE, phrase=label)
    return NO_ROLE


def _with_extras(context: RunContext, label: Phrase) -> Decision | None:
    """Decide on years that come `con indici` ("with indexes"), and so may be held themselves.

    Return None if they are plainly the years of the indexes or supplements.
    """
    assert label.keyword
    doubt = f"ambiguous-list/{label.keyword}"
    if _is_held_with_extras(context, label):
        # In `con indici 1900-1949; 1950-1980` the holdings may be only the other run.
        starts_with_the_word_with = label.first_kind == k.WITH
        may_be_extras = context.is_followed_by_run and starts_with_the_word_with
        return HELD.doubted_if(context.next_starts_earlier or may_be_extras, doubt)
    # In `1950-1960; con indici 1961-1970` the later years may be held, or only indexed.
    is_own_clause = label.has(k.WITH) and context.segment.separator in STRONG_SEPARATORS
    if is_own_clause and context.is_later and not context.run.is_one_unit:
        return Decision(ROLES_OF_KEYWORDS[label.keyword], doubt, label)
    return None


def _is_held_with_extras(context: RunContext, label: Phrase) -> bool:
    """Whether the first run is held together with its extras.

    It is in `Annate con indici 1950-1970` ("years with indexes").
    """
    if not context.is_first:
        return False
    # In `Annate e indici 1950-1970` ("years and indexes") the "years" are a segment with no run.
    follows_words = context.previous is not None and context.previous.typed is None
    return label.has(k.WITH) or (label.adds and follows_words)


def as_absent(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run that is said to be lacking: it is missing, or a gap if only some of it is."""
    if phrase.has(k.EXCEPT) and _is_exception_to_something_else(context):
        # `1960-1975 rilegati tranne il 1968`: "bound, except 1968"
        return Decision(Role.NOTE, "gap-in-note", phrase)
    if _lacks_only_some(context, phrase):
        # `mancano 2 fascicoli del 1955` ("2 issues of 1955 are lacking") is plainly a gap, but
        # `mancano i fascicoli del 1955` ("the issues") may mean all of them.
        may_be_all = phrase.has(k.ARTICLE) and not phrase.has(k.SOME, k.COUNTED, k.MONTH)
        return Decision(Role.GAP, phrase=phrase).doubted_if(may_be_all, "gap-in-note")
    missing = Decision(Role.MISSING, phrase=phrase)
    return missing.doubted_if(_may_not_be_missing(context, phrase), "gap-in-note")


def _lacks_only_some(context: RunContext, phrase: Phrase) -> bool:
    """Whether what is lacking is some issues of the run, which are not named."""
    if context.run.start.issue or context.run.start.number:
        return False  # `1950-1970 manca 1955, n. 3` names the issue
    if phrase.speaks_of_issues and not context.typed.partial_years:
        return True  # `1950-1970 mancano 2 fascicoli del 1955`: "2 issues", with no month named
    if any(_counts_lacking_issues(remark) for remark in context.segment.remarks):
        return True
    # In `manca in parte il 1955` ("1955 is partly lacking") some issues are lacking. In
    # `mancano alcune annate: 1955, 1957` ("some years are lacking") whole years are.
    has_plural = any(token.is_plural_caption for token in phrase.tokens)
    lists_whole_years = context.run.is_one_unit and has_plural
    return phrase.has(k.SOME) and not lists_whole_years


def _counts_lacking_issues(remark: Phrase) -> bool:
    """Whether a remark counts the issues that are lacking: `manca 1955 (2 fasc.)`, "2 issues"."""
    is_attached = bool(remark.bracket) or not remark.separator
    # With "all" or "whole" (WHOLE), the count is that of the entire year.
    return is_attached and bool(remark.count_of(k.ISSUES)) and not remark.has_value(k.WHOLE)


def _may_not_be_missing(context: RunContext, phrase: Phrase) -> bool:
    """Whether other words leave room to think that some of a lacking run is there."""
    if phrase.has(k.SUSPENDED) and _may_be_the_end(context):
        return True
    if phrase.count_of(k.ANNO) is not None and not context.run.is_one_unit:
        return True  # `mancano 3 annate dal 1950 al 1960`: "3 years from 1950 to 1960 are lacking"
    return any(remark.has(k.CARRIER, k.HELD) for remark in context.segment.remarks)


def _is_exception_to_something_else(context: RunContext) -> bool:
    """Whether `tranne` ("except") makes an exception to something other than being held."""
    decision = context.previous_decision
    if decision and decision.role is not Role.HELD:
        # In `1947-1969 mancano 1952-1958 tranne 1955` ("lacks… except") 1955 is there. A second
        # "except" after a first only goes on with its list.
        return decision.phrase is None or not decision.phrase.has(k.EXCEPT)
    # In `1960-1975 rilegati tranne il 1968` ("bound, except") 1968 is there too, but not bound.
    remark = context.previous_remark
    return remark is not None and _may_have_exceptions(remark)


def _may_have_exceptions(remark: Phrase) -> bool:
    """Whether an "except" after this remark may be an exception to the remark.

    In `tutti completi tranne 1955` ("all complete except") 1955 may be held, but incomplete. In
    `completo tranne 1955` ("complete except") it is missing. "All" is of the kind COMPLETE too.
    """
    says_all_are_complete = [token.kind for token in remark.tokens].count(k.COMPLETE) > 1
    return says_all_are_complete or remark.has(*_MAY_HAVE_EXCEPTIONS)


def _may_be_the_end(context: RunContext) -> bool:
    """Whether a word such as "suspended" may say where the holdings stop, and not a break."""
    if context.label is None:
        # The word follows the last run: `1950-1960; 1965-1970 interrotto` ("interrupted").
        return not context.is_inside and context.is_last
    # `1990-; sospeso nel 2005`: "suspended in"
    return context.state.is_open and context.run.is_one_unit


def as_incomplete(context: RunContext, phrase: Phrase) -> Decision:
    """Decide on a run that is called incomplete: it marks years that are held, or adds new ones."""
    if context.is_inside:
        if phrase.has(k.SOME) and (phrase.describes or phrase.carrier):
            # `alcuni fascicoli danneggiati del 1955`: "some damaged issues of 1955"
            return Decision(Role.NOTE, phrase=phrase)
        # `1950-1960; incompleto 1955`
        return Decision(Role.GAP, phrase=phrase)
    # `1950-1960; incompleto vol. 5`: the volume may be one of those years, so it adds nothing.
    cannot_be_compared = context.placement is Placement.UNRELATED and not context.is_first
    if cannot_be_compared or _has_some_of_both_end_years(context):
        return Decision(Role.GAP, phrase=phrase)
    if _lists_some_years(context, phrase):
        return HELD
    # `1950-1960; incompleto 1965` adds a year. Its gap is recorded later, from the phrase.
    held = Decision(Role.HELD, phrase=phrase)
    return held.doubted_if(_may_speak_of_run_before(context, phrase), "ambiguous-list/held")


def _may_speak_of_run_before(context: RunContext, phrase: Phrase) -> bool:
    """Whether a word may belong to either run: `1950-1960 lacunoso 1970-1980` ("with gaps")."""
    if phrase is not context.label or context.is_first:
        return False
    return not (context.segment.separator or phrase.bracket or phrase.adds)


def _has_some_of_both_end_years(context: RunContext) -> bool:
    """Whether its first and last year are held, if only in part, whatever breaks lie between."""
    first, last = context.run.start.year, context.run.end.year
    if first is None or last is None or context.run.numbering or context.run.open:
        return False
    return context.state.has_some_of(first) and context.state.has_some_of(last)


def _lists_some_years(context: RunContext, phrase: Phrase) -> bool:
    """Whether "some" counts years, and not issues: `alcune annate: 1950, 1955` (some years)."""
    if phrase.has(*INCOMPLETENESS) or phrase.speaks_of_issues or phrase.last_kind != ":":
        return False
    return context.run.is_one_unit and context.run.numbering is None


def is_date(context: RunContext, label: Phrase) -> bool:
    """Whether a year says when a copy was given, bound or made: `1861-1870 (microfilm 1985)`."""
    run = context.run
    if run.start.year is None or run.numbering or run.open:
        return False  # a date has a year, no volume or issue number, and no open end
    if context.is_long_after and _is_work_on_the_copy(context, label):
        return True
    if is_one_year(run):
        return _is_one_year_a_date(context, label)
    return _is_short_range_a_date(context, label)


def _is_one_year_a_date(context: RunContext, label: Phrase) -> bool:
    """Whether a single year is a date. It never is after a word such as `annata` (year)."""
    if context.first_token.kind == k.VOLUME_CAPTION:
        return False
    if context.next_starts_earlier and not context.has_heading and _names_an_occasion(label):
        return True  # `Ristampa 1976 delle annate 1919-1925`: "1976 reprint of the years…"
    if label.carrier:
        return _is_date_of_carrier(context, label)  # `1930-1948 su DVD (2009)`
    if label.has(k.EVENT):
        return _is_date_of_event(context, label)  # `1950-1970 (dono 1975)`: "gift"
    if label.has(k.SHELFMARK):
        # `come da inventario del 2022`: "as in the inventory of 2022"
        return label.last_kind == k.OF
    # The label is a bare "in", and the event comes after the year.
    return label.kinds == {k.AT} and _leads_to_an_event(context)


def _is_short_range_a_date(context: RunContext, label: Phrase) -> bool:
    """Whether a few years, well after those held, say when something was done.

    They do in `donati nel 1998-1999` ("given in") and `microfilmato nel 1987-88` ("filmed in").
    """
    if label.last_kind != k.AT or not label.has(k.EVENT, k.CARRIER):
        return False
    return context.is_short and context.leaves_a_break


def _is_work_on_the_copy(context: RunContext, label: Phrase) -> bool:
    """Whether the words before a much later year name work that was done on the run before."""
    if label.carrier == k.REPRINT:
        return True  # `1818-1819 (reprint 1981)`
    if label.carrier:
        # `1883-1892 (microfilmato 1978-1980)`, "filmed". But "also on film", "on film" and "online"
        # name years that are held.
        is_remark = bool(context.segment.bracket) and not label.has(k.ALSO, k.AT)
        return is_remark and context.is_short and label.carrier != k.DIGITAL
    # `1901-1920, restaurato 2005-2006` ("restored"). After a `;` those years may be held.
    is_own_clause = context.has_heading or context.segment.separator == ";"
    return label.has_value(k.ROUTINE) and not is_own_clause


def _names_an_occasion(label: Phrase) -> bool:
    """Whether words name something that has a date, such as a gift, a flood or a reprint."""
    return label.has(k.EVENT, k.CAUSE) or label.carrier == k.REPRINT


def _has_date_preposition(context: RunContext, label: Phrase) -> bool:
    """Whether a preposition such as `nel` (in) or `del` (of) leads up to the year."""
    return label.last_kind in (k.AT, k.OF) or (bool(context.typed.preposition) and context.is_first)


def _is_date_of_carrier(context: RunContext, label: Phrase) -> bool:
    """Whether a year says when a film or a reprint was made, and not which year it reproduces."""
    if context.is_first:
        # With nothing held yet it takes more: `Microfilm acquistato nel 1985`, "bought in".
        return label.has(k.EVENT, k.CONDITION) and _has_date_preposition(context, label)
    if not context.is_later:
        return False  # in `1950-1970 (microfilm 1955)` the film is of a year that is held
    if _has_date_preposition(context, label):
        return True  # `1950-1970, microfilmato nel 1975`: "filmed in"
    # `1930-1948 su DVD (2009)` is a date, but a much later year may well be held online.
    return label.carrier != k.DIGITAL and context.is_long_after


def _is_date_of_event(context: RunContext, label: Phrase) -> bool:
    """Whether a year says when a gift or a binding took place, and not which year it was of."""
    typed = context.typed
    if typed.preposition == k.UNTIL and not label.has_value(k.ROUTINE):
        return False  # `in acquisto fino al 1993`: "bought until 1993"
    if _is_written_as_a_date(context, label):
        return True  # `1950-1970, donato nel 1975`: "given in"
    if label.has_value(k.BINDING) or label.last_kind in (k.ARTICLE, ":"):
        # `rilegato il 1955` ("1955 is bound") and `dono: 1975` ("gift:") name years held.
        return False
    if context.is_first:
        # `Dono 1994; 1995-2000` ("gift") has other years to hold, but `Dono 1994` has none.
        return not context.is_last
    # `1955-1968 dono 2005` is a date. After a `;`, a full stop or a "then", the year may be held.
    return context.segment.separator not in STRONG_SEPARATORS


def _is_written_as_a_date(context: RunContext, label: Phrase) -> bool:
    """Whether a year has a preposition, a month, or brackets around it."""
    has_preposition = _has_date_preposition(context, label) or bool(context.typed.preposition)
    has_month = bool(context.typed.partial_years)
    is_in_brackets = bool(context.segment.bracket) or context.first_token.kind == "("
    return has_preposition or has_month or is_in_brackets


def _leads_to_an_event(context: RunContext) -> bool:
    """Whether the words after the year name an event.

    They do in `Nel 2010 sono state donate le annate…` ("in 2010 were given the years…").
    """
    label = context.adjoining_label
    return label is not None and label.has(k.EVENT)
