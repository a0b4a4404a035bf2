"""Ask for a check when what is lacking may be lacking only from a second copy, or the indexes.

The text says what a library has of a periodical. In
`Magazzino: 1950-2000; Sala: 1980-2000 (manca 1990)` the reading room (`sala`) lacks (`manca`) 1990,
but the store (`magazzino`) may well have it.

A *run* is a stretch of years, volumes or issues. A *hole* is a run that is said to be incomplete or
missing. A *carrier* is a medium such as microfilm. To *doubt* a passage is to keep it for a person
to check.
"""

from typing import Final

from serials.holdings.grammar.classify import Decision, RunContext
from serials.holdings.grammar.phrase import EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.grammar.segments import STRONG_SEPARATORS
from serials.holdings.grammar.state import Role, insert_range
from serials.holdings.model import YEAR
from serials.holdings.positions import known_range
from serials.holdings.ranges import Range, Ranges, meets
from serials.holdings.vocabulary import kinds as k

_WARNING_KEY: Final = "ambiguous-list/copy"


class OtherCopies:
    """Follows which years a statement names twice, so as to doubt the holes that lie in them."""

    def __init__(self) -> None:
        self._years_of_other_copy: Ranges = []
        """The years of the index or supplement that the clause is about, or that a copy repeats."""
        self._on_two_carriers: Ranges = []
        """The years on paper and on another carrier. A later `manca` may speak of one or both."""
        self._has_named_a_place = False
        """Whether an earlier run was said to be in some place, or of some copy."""

    def check(self, context: RunContext, decision: Decision) -> None:
        """Take note of a run, or doubt a hole that may be in another copy.

        Call it before the run is recorded.
        """
        if context.segment.separator in STRONG_SEPARATORS:
            self._years_of_other_copy = []  # a `;`, a full stop or a "then" ends the clause
        if decision.role not in (Role.GAP, Role.MISSING):
            self._remember_run(context, decision.role)
            return
        lies_in_another = self._lies_in_another(context, decision.role)
        if lies_in_another or _is_said_of_something_else(context, decision):
            context.reader.report_doubt(_WARNING_KEY, context.segment.extent)

    def _lies_in_another(self, context: RunContext, role: Role) -> bool:
        """Whether a hole falls in years that an index, a second copy or a second carrier has too."""
        years = known_range(context.run, YEAR)
        if years is None:
            return False
        # `1950-1980 anche in microfilm, manca 1960` ("also on microfilm"): the film may have 1960.
        is_on_two = role is Role.MISSING and meets(self._on_two_carriers, years)
        # `1959-1989; indici 1959-1980 (manca 1964)`: only the "index" of 1964 may be lacking.
        return is_on_two or meets(self._years_of_other_copy, years)

    def _remember_run(self, context: RunContext, role: Role) -> None:
        """Remember the years that a run names again. Doubt it if either copy has gaps."""
        self._years_of_other_copy = []
        is_copy = role in (Role.HELD, Role.NOTE) and self._is_another_copy(context)
        if any(map(_names_a_place_or_copy, context.segment.phrases)):
            self._has_named_a_place = True
        years = known_range(context.run, YEAR)
        if years is None:
            return
        # The years of this copy that an earlier run holds too.
        repeated = context.state.held_within(years) if is_copy else []
        if repeated and _either_has_gaps(context):
            context.reader.report_doubt(_WARNING_KEY, context.segment.extent)
        if not context.segment.closes_bracket:  # after a `)` the text is back at the main copy
            is_extra = role in (Role.INDEX, Role.SUPPLEMENT)
            self._years_of_other_copy = [years] if is_extra else repeated
        if role is Role.HELD:
            self._remember_carrier(context, years, repeated)

    def _remember_carrier(self, context: RunContext, years: Range, repeated: Ranges) -> None:
        """Remember the years of a run on another carrier that are held on paper too."""
        phrases = context.segment.phrases
        on_carrier = next((phrase for phrase in phrases if phrase.puts_all_on_carrier), None)
        if on_carrier is None:
            return
        # "Also on microfilm" says that all its years are on paper. Otherwise only those named twice
        # are.
        on_both = [years] if on_carrier.has(k.ALSO) else repeated
        for span in on_both:
            insert_range(self._on_two_carriers, span)

    def _is_another_copy(self, context: RunContext) -> bool:
        """Whether a run's words name another copy: `Sala:`, `doppi` (duplicates), `microfilm`."""
        label = context.label
        if context.years_after_held == 0:
            return False  # a move may fall within a year: `Magazzino: 1950-1980; Sala: 1980-2000`
        # A place shows a second copy only if it is a heading (`Sala:`), or if an
        # earlier run had a place too: `Sede 1950-1980; succursale 1970-1990` (main site, branch).
        is_elsewhere = (
            label
            and _names_a_place_or_copy(label)
            and (self._has_named_a_place or context.has_heading)
        )
        return bool(is_elsewhere) or any(map(_says_it_is_another, context.segment.phrases))


def _says_it_is_another(phrase: Phrase) -> bool:
    """Whether words name a carrier, a duplicate or an edition, or say "also" in some place."""
    if phrase.has(k.CARRIER) or phrase.has_value(k.DUPLICATE) or phrase.has_value(k.EDITION):
        return True
    return phrase.has(k.ALSO) and _names_a_place_or_copy(phrase)


def _names_a_place_or_copy(phrase: Phrase) -> bool:
    # A THING is an object that can be counted, such as `copia` (copy) or `scatola` (box).
    return phrase.has(k.PLACE, k.THING) or phrase.has_value(k.DUPLICATE)


def _either_has_gaps(context: RunContext) -> bool:
    """Whether one of two copies is incomplete, where the other may make up for it."""
    if any(phrase.has(k.CARRIER) for phrase in context.segment.phrases):
        return False  # the statement keeps that copy apart, and lets it fill the gaps
    if Role.GAP in context.state.lists or context.state.throughout:
        return True  # gaps are recorded already, in named years or throughout
    # A `lac` ("gaps") after this run or the last may not have been recorded yet.
    phrases = (*context.segment.remarks, *(context.previous.remarks if context.previous else ()))
    return any(phrase.has(*INCOMPLETENESS) for phrase in phrases)


def _is_said_of_something_else(context: RunContext, decision: Decision) -> bool:
    """Whether the words of a hole are about another copy."""
    label = context.label
    # `1950-1970; doppi 1960-1965 scartati`: the "duplicates" were "discarded".
    if label and label.has_value(k.DUPLICATE):
        return label.is_understood  # or else it is in doubt already
    if decision.phrase in context.segment.remarks:
        # In `ristampa 1950-1955 lacunosa` it is the "reprint" that is "with gaps".
        phrases = context.segment.phrases
        is_on_carrier = any(phrase.has(k.CARRIER) and phrase.is_understood for phrase in phrases)
        return is_on_carrier or (label is not None and label.has(k.THING))
    return _refers_to_words_before(context)


def _refers_to_words_before(context: RunContext) -> bool:
    """Whether a hole is about the copy or the index that the words before it name."""
    label, before = context.label, context.previous_remark
    if label is None or before is None:
        return False
    if label.has_value(k.PRONOUN):
        # `1959-1989 con indici (manca quello del 1964)`: "with indexes (lacks that of 1964)".
        # EXTRAS are indexes and supplements, and a PART is a cover, a plate or the like.
        return before.has(*EXTRAS, k.PART, k.CARRIER)
    # `1950-1970 seconda copia: manca 1964`: "second copy: lacks 1964"
    is_heading = before.last_kind == ":" and not context.segment.separator
    return is_heading and (_names_a_place_or_copy(before) or before.has(*EXTRAS, k.CARRIER))
