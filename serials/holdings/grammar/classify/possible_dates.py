"""Runs that are taken as held, though their years may only say when something was done.

In `1950-1960; dono 1975` (gift) the library may have been given the year 1975, or have been given
the run in 1975. The year is held, with a doubt. Years that are surely dates are in `by_label`.
"""

from serials.holdings.grammar.classify.context import RunContext, is_one_year
from serials.holdings.grammar.phrase import Phrase
from serials.holdings.vocabulary import kinds as k


def may_be_a_date(context: RunContext) -> bool:
    """Whether a run that would add years may be the date of a gift, a move or an inventory."""
    if context.has_heading or context.run.numbering:
        return False
    if context.is_since and _may_be_since_when(context):
        return True
    if context.label is None:
        return _may_date_the_words_before(context)
    return _may_date_its_label(context, context.label)


def _may_date_its_label(context: RunContext, label: Phrase) -> bool:
    """Whether the words before a run may name something that happened in its years."""
    if label.says_nothing and not label.has(k.FOR):
        return False
    if context.is_first:
        return is_one_year(context.run) and label.describes and context.next_starts_earlier
    return label.has_value(k.INVENTORY) or _may_be_when(context, label)


def _may_be_when(context: RunContext, label: Phrase) -> bool:
    """Whether years after the holdings may say when: `1950-1960; dono 1975`."""
    if not is_one_year(context.run):
        return label.has(k.EVENT) and _may_be_years_of_work(context, label)
    if label.has(k.EVENT):
        return label.last_kind != k.ARTICLE
    if context.segment.bracket and not label.has(k.HELD, k.ALSO, k.WITH):
        return True  # `(Milano 1965)`
    return label.last_kind in (k.AT, k.FOR) and not context.segment.remarks  # `presente nel 2023`


def _may_be_years_of_work(context: RunContext, label: Phrase) -> bool:
    """Whether a range may be when some work was done: `1900-1920 rilegati 1950-1960` (bound).

    Years that follow on from those held are no date.
    """
    if not context.is_later or not context.leaves_a_break:
        return False
    if label.has_value(k.ROUTINE):
        return True
    if context.run.open:
        return label.has_value(k.BINDING)  # but `in dono dal 1990` is how it is received
    return context.is_attached or context.is_short


def _may_date_the_words_before(context: RunContext) -> bool:
    """Whether a lone year may say when a copy was published: `1861-1900 su DVD, 2005`."""
    before, remark = context.previous, context.previous_remark
    if before is None or remark is None:
        return False
    if before.closes_bracket or context.segment.separator != ",":
        return False
    return is_one_year(context.run) and context.is_long_after and remark.names_a_source


def _may_be_since_when(context: RunContext) -> bool:
    """Whether `dal 2009` may be since when earlier years have been `in deposito` (in store)."""
    if context.says_onward:
        return False
    if context.adjoining_label and context.next_starts_earlier:
        return True  # `dal 1998 in deposito le annate 1952-1976`
    if context.is_first or not context.leaves_a_break:
        return False
    # In `1950-1980 in magazzino, dal 1995 in sala` each run has its place.
    return _says_where(context.segment.phrases) and not _says_where(context.previous_phrases)


def _says_where(phrases: tuple[Phrase, ...]) -> bool:
    """Whether words say where or how a run is kept, and not that it is still received."""
    return any(
        phrase.has(k.PLACE, k.CONDITION) and not phrase.has(k.SUBSCRIPTION, k.ONWARD)
        for phrase in phrases
    )
