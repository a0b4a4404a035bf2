"""Find years that are taken as held, though they may only say when something was done.

The text says what a library has of a periodical. A *run* is a year or a range in it. The words
before a run are its *label*, and those after it are *remarks*.

In `1950-1960; dono 1975` ("gift") the library may have been given the issues of 1975, or have been
given 1950-1960 in 1975. The year is taken as held, and a person is asked to check it. Years that
are surely dates are found by `by_label`. The rules here are heuristics. An EVENT is a word for
something that happens to a copy, such as a gift, a purchase or a binding.
"""

from serials.holdings.grammar.classify.context import RunContext, is_one_year
from serials.holdings.grammar.phrase import Phrase
from serials.holdings.vocabulary import kinds as k


def may_be_a_date(context: RunContext) -> bool:
    """Whether a run that would add years may be the date of a gift, a move or an inventory."""
    if context.has_heading or context.run.numbering:
        return False  # a heading (`Dono: 1975`) or a volume number shows that it is held
    if context.is_since and _may_be_since_when(context):
        return True
    if context.label is None:
        return _may_date_the_words_before(context)
    return _may_date_its_label(context, context.label)


def _may_date_its_label(context: RunContext, label: Phrase) -> bool:
    """Whether the words before a run may name something that happened in its years."""
    if label.says_nothing and not label.has(k.FOR):
        return False  # "the years" dates nothing, but "for 1965" may
    if context.is_first:
        # With nothing held yet, it takes a step back in time: `Deposito 1998; 1950-1970` (store).
        return is_one_year(context.run) and label.describes and context.next_starts_earlier
    # `1958-1972, inventario dal 1901 al 1915` may give "inventory" numbers, and not years.
    return label.has_value(k.INVENTORY) or _may_date_an_event(context, label)


def _may_date_an_event(context: RunContext, label: Phrase) -> bool:
    """Whether a run that is not the first may say when something happened."""
    if not is_one_year(context.run):
        return label.has(k.EVENT) and _may_be_years_of_work(context, label)
    if label.has(k.EVENT):
        # `1950-1960; dono 1975` may be a date, but `donato il 1975` says that "the 1975" was given.
        return label.last_kind != k.ARTICLE
    if context.segment.bracket and not label.has(k.HELD, k.ALSO, k.WITH):
        return True  # `(Milano 1965)` may be where and when it was printed
    # `presente nel 2023`: "present in 2023"
    return label.last_kind in (k.AT, k.FOR) and not context.segment.remarks


def _may_be_years_of_work(context: RunContext, label: Phrase) -> bool:
    """Whether a range may be when some work was done."""
    if not context.is_later or not context.leaves_a_break:
        return False  # years that follow on from those held are no date
    if label.has_value(k.ROUTINE):
        return True  # ROUTINE work adds no copy: `1930-1950, digitalizzato dal 2015` (digitised)
    if context.run.open:
        # `rilegati dal 1990` ("bound from 1990") may be a date. `in dono dal 1990` ("as a gift from
        # 1990") names years held.
        return label.has_value(k.BINDING)
    # With no separator, `1900-1920 rilegati 1950-1960` ("bound"), or over just a few years.
    return context.is_attached or context.is_short


def _may_date_the_words_before(context: RunContext) -> bool:
    """Whether a lone year may say when a copy was published: `1861-1900 su DVD, 2005` (on DVD)."""
    before, remark = context.previous, context.previous_remark
    if before is None or remark is None:
        return False
    if before.closes_bracket or context.segment.separator != ",":
        return False  # a `)` or a `;` parts the year from those words
    return is_one_year(context.run) and context.is_long_after and remark.names_a_source


def _may_be_since_when(context: RunContext) -> bool:
    """Whether `dal 2009` ("from 2009") may say since when the earlier years have been somewhere."""
    if context.says_onward:
        return False  # `dal 2009 in poi` ("onward") is a run
    if context.adjoining_label and context.next_starts_earlier:
        # `dal 1998 in deposito le annate 1952-1976`: "since 1998 the years… are in store"
        return True
    if context.is_first or not context.leaves_a_break:
        return False  # there are no earlier years, or it follows on from them
    # It may in `1950-1980, dal 2009 in deposito` ("in store"). But in
    # `1950-1980 in magazzino, dal 1995 in sala` (store, reading room) each run has its place.
    return _says_where(context.segment.phrases) and not _says_where(context.previous_phrases)


def _says_where(phrases: tuple[Phrase, ...]) -> bool:
    """Whether words say where or how a run is kept, and not that it is still received."""
    return any(
        phrase.has(k.PLACE, k.CONDITION) and not phrase.has(k.SUBSCRIPTION, k.ONWARD)
        for phrase in phrases
    )
