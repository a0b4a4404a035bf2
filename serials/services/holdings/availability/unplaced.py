"""Recognise years that are still on the copy of an earlier title, though a later one published them.

*Annuario* split in two in 1995. Until a library says which of the two it went on receiving, its
copy still reads `1972-`. A reader who asks for 2001 under any of the three titles is told that the
library probably has it. Such years are *unplaced*.

This goes by the records alone, and not by findings. So it also holds once a finding is dismissed,
and for titles that were only linked, or whose holdings could not be divided.
"""

from collections.abc import Mapping
from datetime import date
from functools import cached_property, lru_cache

from serials.cataloguing.life import life_of
from serials.cataloguing.links import LinkCode
from serials.errors import InvalidError
from serials.holdings import ENDLESS, AnswerStatus, Ending, Statement, meets, years_at_ends
from serials.services.core.derived import possible_years
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.holdings.availability.answers import Question, answer_and_doubt
from serials.services.holdings.cutting import (
    Boundary,
    Cut,
    LaterTitle,
    boundary_after,
    cut,
    heirs_among,
)
from serials.services.titles.stated_changes import StatedChange, StatedChanges, load_stated_changes
from serials.services.titles.title_family import Family


class EndedTitles:
    """The titles of a family whose copies may still have what a question is about."""

    def __init__(
        self,
        uow: UnitOfWork,
        family: Family,
        next_ids: Mapping[int, set[int]],
        years: tuple[int, int] = (0, ENDLESS),
        stated: StatedChanges | None = None,
    ) -> None:
        """`next_ids` has, for each ended title, its successors that lead to what is asked for.

        `years` are the first and last year that are of interest. Pass `stated` if it is at hand.
        """
        self.headings = {serial_id: family.serials[serial_id].heading for serial_id in next_ids}
        self._uow = uow
        self._family = family
        self._next_ids = next_ids
        self._years = years
        self._stated = stated

    def has_unplaced(self, serial_id: int, text: str, question: Question) -> bool:
        """Whether a copy may have the unit, but only in the part after its title's end."""
        today = self._uow.today
        if serial_id not in self._next_ids or not read(text, today).valid:
            return False
        last_year = self._family.serials[serial_id].last_year or 0
        if not meets(possible_years(text, today), (last_year + 1, ENDLESS)):
            return False  # as for nearly every copy, and this needs no query
        boundary = self._boundaries[serial_id]
        if boundary is None:
            return False
        parts = _cut_if_possible(text, boundary, today)
        statement = read(text, today).statement
        if question.year is None and question.volume is not None:
            return _has_volume_after(statement, parts, boundary, question, today)
        if parts is None:  # `1-27.` may well lie within the title's life, and `1950-1970` does not
            goes_on = _goes_past(statement, last_year or boundary.year or 0)
            return goes_on and meets(possible_years(text, today), self._years)
        return parts.later is not None and meets(possible_years(parts.later, today), self._years)

    def is_continued(self, serial_id: int) -> bool:
        """Whether a title went on under another name, and was not absorbed or split."""
        return any(
            step.earlier.id == serial_id and step.link.code == LinkCode.CONTINUES
            for step in self._family.successions
        )

    @cached_property
    def _boundaries(self) -> dict[int, Boundary | None]:
        stated = self._stated
        if stated is None:
            stated = load_stated_changes(self._uow.session.connection(), self._family.serials)
        return {serial_id: self._boundary(serial_id, stated) for serial_id in self._next_ids}

    def _boundary(self, serial_id: int, stated: StatedChanges) -> Boundary | None:
        """Return where a title ends, unless those that took over lead elsewhere than is asked."""
        this_year = self._uow.today.year
        later = []
        for step in self._family.successions:
            if step.earlier.id == serial_id:
                life = life_of(step.later.record, this_year)
                change = stated.get((serial_id, step.later.id), StatedChange())
                later.append(LaterTitle(step.later.id, step.link.code, life, change))
        old = life_of(self._family.serials[serial_id].record, this_year)
        heirs = heirs_among(old, later)
        if not any(heir.serial_id in self._next_ids[serial_id] for heir in heirs):
            return None
        return boundary_after(old, heirs, is_merger=self._family.is_merged(serial_id))


@lru_cache(maxsize=4096)
def _cut_if_possible(text: str, boundary: Boundary, today: date) -> Cut | None:
    try:
        return cut(text, boundary, today)
    except InvalidError:
        return None


def _goes_past(statement: Statement, last_year: int) -> bool:
    if statement.ending == Ending.OPEN:
        return True
    return any(year > last_year for year in years_at_ends(statement.held_with_bis))


def _has_volume_after(
    statement: Statement, parts: Cut | None, boundary: Boundary, question: Question, today: date
) -> bool:
    """Whether a volume, if the statement has it, probably came out after the title's end."""
    assert question.volume is not None
    if parts is None:
        return boundary.last_volume is not None and question.volume > boundary.last_volume
    if parts.later is None:
        return False
    if parts.earlier is None:
        return True
    answer, _ = answer_and_doubt(parts.earlier, question, today)
    if answer.status != AnswerStatus.UNKNOWN:
        return answer.status == AnswerStatus.MISSING
    # `1(1950)-` of a title that ended in 1960 does not say with which volume. At one a year, 11.
    last_volume = boundary.last_volume or _volume_at_one_a_year(statement, boundary.last_year)
    return last_volume is not None and question.volume > last_volume


def _volume_at_one_a_year(statement: Statement, year: int | None) -> int | None:
    """Count on to a year from the last volume that a statement dates before it."""
    volume = None
    for run in statement.held_runs:
        for unit in (run.start, run.end):
            if year and unit.year and unit.volume and unit.year.first <= year:
                volume = unit.volume.last + year - unit.year.first
    return volume
