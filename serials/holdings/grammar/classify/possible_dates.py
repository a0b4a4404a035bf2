"""Runs that are taken as held, though their years may only say when something was done."""

from serials.holdings.grammar.classify.context import RunContext, is_one_year
from serials.holdings.grammar.phrase import Phrase
from serials.holdings.grammar.state import Placement
from serials.holdings.vocabulary import kinds as k


def may_be_a_date(context: RunContext) -> bool:
    """Whether a run that would add years may be the date of a gift, a move or an inventory."""
    label = context.label
    if context.is_labelled or context.run.numbering:
        return False
    if context.is_since and _may_be_since_when(context):
        return True
    if label is None:
        return _may_date_the_words_before(context)
    if label.says_nothing and not label.has(k.FOR):
        return False
    if context.is_first:
        return is_one_year(context.run) and label.describes and context.next_starts_earlier
    return label.has_value(k.INVENTORY) or _may_be_when(context, label)


def _may_be_when(context: RunContext, label: Phrase) -> bool:
    """`1950-1960; dono 1975` may be a year that was given, or when the run was."""
    if not is_one_year(context.run):
        return label.has(k.EVENT) and _may_be_years_of_work(context, label)
    if label.has(k.EVENT):
        return label.last_kind != k.ARTICLE
    if context.segment.bracket and not label.has(k.HELD, k.ALSO, k.WITH):
        return True  # `(Milano 1965)`
    return label.last_kind in (k.AT, k.FOR) and not context.segment.remarks  # `presente nel 2023`


def _may_be_years_of_work(context: RunContext, label: Phrase) -> bool:
    """`1900-1920 rilegati 1950-1960`. Years that follow on from those held are no date."""
    if context.placement is not Placement.LATER or (context.years_after_held or 0) <= 1:
        return False
    if label.has_value(k.ROUTINE):
        return True
    if context.run.open:
        return label.has_value(k.BINDING)  # but `in dono dal 1990` is how it is received
    return context.is_attached or context.is_short


def _may_date_the_words_before(context: RunContext) -> bool:
    """Whether a lone year may end an imprint: `1861-1900 su DVD, 2005`."""
    before = context.previous
    if (
        before is None
        or not before.remarks
        or before.closes_bracket
        or context.segment.separator != ","
    ):
        return False
    return is_one_year(context.run) and context.is_long_after and before.remarks[-1].names_a_source


def _may_be_since_when(context: RunContext) -> bool:
    """Whether `dal 2009` may be since when earlier years have been `in deposito`."""
    if context.reader.token_at(context.typed.extent.stop - 1).kind == k.ONWARD:
        return False
    goes_on = any(each.label and not each.separator for each in context.following())
    if goes_on and context.next_starts_earlier:
        return True  # `dal 1998 in deposito le annate 1952-1976`
    if context.is_first or (context.years_after_held or 0) <= 1:
        return False
    # In `1950-1980 in magazzino, dal 1995 in sala` each run has its place.
    before = context.previous
    return _is_placed(context.segment.phrases) and not (before and _is_placed(before.phrases))


def _is_placed(phrases: tuple[Phrase, ...]) -> bool:
    kept = (phrase for phrase in phrases if not phrase.has(k.SUBSCRIPTION, k.ONWARD))
    return any(phrase.has(k.PLACE, k.CONDITION) for phrase in kept)
