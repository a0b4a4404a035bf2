"""Doubt a hole that may be in another copy, or in the indexes, and not in the holdings.

In `Magazzino: 1950-2000; Sala: 1980-2000 (manca 1990)` the store may well have 1990.
"""

from typing import Final

from serials.holdings.grammar.collected import Role, insert_range
from serials.holdings.grammar.roles import Case, Verdict
from serials.holdings.grammar.segments import STRONG_JOINTS
from serials.holdings.grammar.wording import EXTRAS, INCOMPLETENESS, Phrase
from serials.holdings.model import YEAR
from serials.holdings.positions import known_range
from serials.holdings.ranges import Ranges, meets
from serials.holdings.vocabulary import kinds as k

_KEY: Final = "ambiguous-list/copy"


class OtherCopies:
    """Is shown each run of a statement in turn, before that is filed."""

    def __init__(self) -> None:
        self._other: Ranges = []
        """The years of the index or supplement that the clause is about, or that a copy repeats."""
        self._on_two_carriers: Ranges = []
        """The years on paper and on another carrier. A later `manca` may speak of one or both."""
        self._has_a_place = False
        """Whether an earlier run was said to be in some place, or of some copy."""

    def check(self, case: Case, verdict: Verdict) -> None:
        if case.segment.joint in STRONG_JOINTS:
            self._other = []
        if verdict.role not in (Role.GAP, Role.MISSING):
            self._take_run(case, verdict.role)
        elif self._lies_in_another(case, verdict.role) or _is_said_of_something_else(case, verdict):
            case.reader.doubt(_KEY, case.segment.extent)

    def _lies_in_another(self, case: Case, role: Role) -> bool:
        years = known_range(case.run, YEAR)
        if years is None:
            return False
        is_on_two = role is Role.MISSING and meets(self._on_two_carriers, years)
        return is_on_two or meets(self._other, years)

    def _take_run(self, case: Case, role: Role) -> None:
        years, self._other = known_range(case.run, YEAR), []
        is_copy = role in (Role.HELD, Role.NOTE) and self._is_another_copy(case)
        self._has_a_place = self._has_a_place or any(map(_names_a_copy, case.segment.phrases))
        if years is None:
            return
        repeated = case.collected.held_within(years) if is_copy else []
        if repeated and _either_has_gaps(case):
            case.reader.doubt(_KEY, case.segment.extent)
        if not case.segment.closes_bracket:
            self._other = [years] if role in (Role.INDEX, Role.SUPPLEMENT) else repeated
        on_carrier = [each for each in case.segment.phrases if each.puts_all_on_carrier]
        if on_carrier and role is Role.HELD:
            for span in [years] if on_carrier[0].has(k.ALSO) else repeated:
                insert_range(self._on_two_carriers, span)

    def _is_another_copy(self, case: Case) -> bool:
        """Whether a run has such words as `Sala:`, `doppi` or `microfilm`."""
        label = case.label
        if case.years_after_held == 0:
            return False  # a move may fall within a year: `Magazzino: 1950-1980; Sala: 1980-2000`
        is_elsewhere = label and _names_a_copy(label) and (self._has_a_place or case.is_labelled)
        return bool(is_elsewhere) or any(map(_says_it_is_another, case.segment.phrases))


def _says_it_is_another(phrase: Phrase) -> bool:
    if phrase.has(k.CARRIER) or phrase.has_value(k.DUPLICATE) or phrase.has_value(k.EDITION):
        return True
    return phrase.has(k.ALSO) and _names_a_copy(phrase)


def _names_a_copy(phrase: Phrase) -> bool:
    return phrase.has(k.PLACE, k.THING) or phrase.has_value(k.DUPLICATE)


def _either_has_gaps(case: Case) -> bool:
    """Whether one of two copies is incomplete, where the other may make up for it."""
    if any(phrase.has(k.CARRIER) for phrase in case.segment.phrases):
        return False  # the statement keeps that copy apart, and lets it fill the gaps
    if Role.GAP in case.collected.lists or case.collected.throughout:
        return True
    phrases = (*case.segment.remarks, *(case.previous.remarks if case.previous else ()))
    return any(phrase.has(*INCOMPLETENESS) for phrase in phrases)


def _is_said_of_something_else(case: Case, verdict: Verdict) -> bool:
    """`doppi 1960-1965 scartati`, `2. copia: manca 1964`, `con indici (manca quello del 1964)`"""
    label, segment = case.label, case.segment
    if label and label.has_value(k.DUPLICATE):
        return label.is_understood  # or else it is in doubt already
    if verdict.phrase in segment.remarks:
        # `ristampa 1950-1955 lacunosa`, `1970-1980 in microfilm lacunoso`
        is_on_carrier = any(each.has(k.CARRIER) and each.is_understood for each in segment.phrases)
        return is_on_carrier or (label is not None and label.has(k.THING))
    if label is None or case.previous is None or not case.previous.remarks:
        return False
    before = case.previous.remarks[-1]
    if label.has_value(k.PRONOUN):
        return before.has(*EXTRAS, k.PART, k.CARRIER)
    is_heading = before.last_kind == ":" and not case.segment.joint
    return is_heading and (_names_a_copy(before) or before.has(*EXTRAS, k.CARRIER))
