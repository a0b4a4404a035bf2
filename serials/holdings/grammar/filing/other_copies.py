"""Doubt a hole that may be in another copy, or in the indexes, and not in the holdings.

In `Magazzino: 1950-2000; Sala: 1980-2000 (manca 1990)` the store may well have 1990.
"""

from typing import Final

from serials.holdings.grammar.collected import Role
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
        self._has_a_place = False
        """Whether an earlier run was said to be in some place, or of some copy."""

    def check(self, case: Case, verdict: Verdict) -> None:
        if case.segment.joint in STRONG_JOINTS:
            self._other = []
        if verdict.role in (Role.GAP, Role.MISSING):
            years = known_range(case.run, YEAR)
            if (years and meets(self._other, years)) or _is_said_of_something_else(case, verdict):
                case.reader.doubt(_KEY, case.segment.extent)
        else:
            self._take_run(case, verdict.role)

    def _take_run(self, case: Case, role: Role) -> None:
        is_copy = role in (Role.HELD, Role.NOTE) and self._is_second_copy(case)
        years, self._other = known_range(case.run, YEAR), []
        if years and not case.segment.closes_bracket:
            if is_copy:
                self._other = case.collected.held_within(years)
            elif role in (Role.INDEX, Role.SUPPLEMENT):
                self._other = [years]
        if is_copy and _either_has_gaps(case):
            case.reader.doubt(_KEY, case.segment.extent)
        self._has_a_place = self._has_a_place or any(map(_names_a_copy, case.segment.phrases))

    def _is_second_copy(self, case: Case) -> bool:
        """Whether a run repeats some years under a label such as `Sala:` or `doppi`."""
        label, years = case.label, known_range(case.run, YEAR)
        if label is None or years is None or case.years_after_held == 0:
            return False  # a move may fall within a year: `Magazzino: 1950-1980; Sala: 1980-2000`
        is_elsewhere = _names_a_copy(label) and (self._has_a_place or case.is_labelled)
        is_other = is_elsewhere or label.has_value(k.DUPLICATE)
        return is_other and bool(case.collected.held_within(years))


def _names_a_copy(phrase: Phrase) -> bool:
    return phrase.has(k.PLACE, k.THING) or phrase.has_value(k.DUPLICATE)


def _either_has_gaps(case: Case) -> bool:
    """Whether one of two copies is incomplete, where the other may make up for it."""
    if Role.GAP in case.collected.lists or case.collected.throughout:
        return True
    phrases = (*case.segment.remarks, *(case.previous.remarks if case.previous else ()))
    return any(phrase.has(*INCOMPLETENESS) for phrase in phrases)


def _is_said_of_something_else(case: Case, verdict: Verdict) -> bool:
    """`doppi 1960-1965 scartati`, `2. copia: manca 1964`, `con indici (manca quello del 1964)`"""
    label = case.label
    if label is None:
        return False
    if label.has_value(k.DUPLICATE):
        return label.is_understood  # or else it is in doubt already
    if case.previous is None or not case.previous.remarks or label is not verdict.phrase:
        return False
    before = case.previous.remarks[-1]
    if label.has_value(k.PRONOUN):
        return before.has(*EXTRAS, k.PART, k.CARRIER)
    is_heading = before.last_kind == ":" and not case.segment.joint
    return is_heading and (_names_a_copy(before) or before.has(*EXTRAS, k.CARRIER))
