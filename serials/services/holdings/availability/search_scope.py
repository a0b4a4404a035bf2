"""Decide under which titles to look for a year or a volume of a serial.

*Casa novità* became *Abitare* in 1961, so the two are one *family* of titles. A question about
*Casa novità* in 1965 is also put to what libraries hold of *Abitare*. And a question about either
is put to the copies of *Casa novità* that still go on past its end: see `unplaced`.

1965 is outside the *life* of *Casa novità* (its first to its last year). Had no title followed it,
a library with `1950-` (1950 onwards) would not be taken to hold that year.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from serials.cataloguing.links import LinkCode
from serials.holdings import ENDLESS
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.holdings.availability.answers import Question
from serials.services.holdings.availability.identifying import AskedTitle
from serials.services.holdings.availability.unplaced import EndedTitles
from serials.services.titles.continued_volumes import titles_of_volume, volume_handovers
from serials.services.titles.stated_changes import load_stated_changes
from serials.services.titles.title_family import Succession, family_of, lives_in


class SearchScope(NamedTuple):
    """The titles whose holdings are looked at."""

    headings: dict[int, str]
    """The name of each title that was asked for or published the unit, by its id."""
    outside_life: set[int]
    """The ids of the titles that were asked for, but did not publish that year or volume."""
    ended: EndedTitles | None = None
    """The titles whose holdings count for their unplaced years. Some may be in `headings` too."""

    @property
    def all_headings(self) -> dict[int, str]:
        """The name of every title whose holdings are needed."""
        if self.ended is None:
            return self.headings
        return self.ended.headings | self.headings


def search_scope(uow: UnitOfWork, titles: Sequence[AskedTitle], question: Question) -> SearchScope:
    """Return the titles that were asked for, with any others that may have the year or volume."""
    if question.year:
        return _scope_for_year(uow, titles, question.year)
    if question.year is None and question.volume is not None:
        return _scope_for_volume(uow, titles, question.volume)
    if question == Question():
        return _scope_for_any_unit(uow, titles)
    return SearchScope(_headings(titles), set())  # an issue alone leads to no other title


def _scope_for_year(uow: UnitOfWork, titles: Sequence[AskedTitle], year: int) -> SearchScope:
    """Add the titles of the family that came out in the year, and those that had led to them."""
    headings = _headings(titles)
    outside_life = {title.id for title in titles if not lives_in(title, year)}
    ids_to_follow = [title.id for title in titles if _needs_family(title, year)]
    if not ids_to_follow:
        return SearchScope(headings, outside_life)
    family = family_of(uow, ids_to_follow)
    for title in titles:
        if title.id in ids_to_follow and not _is_well_inside_life(title, year):
            for serial_id in family.titles_in(year, title.id):
                headings[serial_id] = family.serials[serial_id].heading
    published_ids = headings.keys() - outside_life
    steps = [
        step
        for step in family.successions
        if step.earlier.id not in published_ids and _had_ended_by(step, year)
    ]
    ended = EndedTitles(uow, family, _leading_to(published_ids, steps), years=(year, year))
    return SearchScope(headings, outside_life, ended)


def _scope_for_volume(uow: UnitOfWork, titles: Sequence[AskedTitle], volume: int) -> SearchScope:
    """Add the titles of the family that had the volume, where the numbering runs on across them."""
    headings = _headings(titles)
    outside_life: set[int] = set()
    ids_to_follow = [title.id for title in titles if title.has_earlier or title.has_later]
    if not ids_to_follow:
        return SearchScope(headings, outside_life)
    family = family_of(uow, ids_to_follow)
    stated = load_stated_changes(uow.session.connection(), family.serials)
    # A handover is a change of title where, say, volume 11 is followed by volume 12.
    handovers = volume_handovers(family, stated, uow.today.year)
    for asked_id in ids_to_follow:
        serial_ids = titles_of_volume(handovers, volume, asked_id)
        for serial_id in serial_ids:
            headings[serial_id] = family.serials[serial_id].heading
        # An empty set means that no other title is involved, and so says nothing against this.
        if serial_ids and asked_id not in serial_ids:
            outside_life.add(asked_id)

    passed = {(each.earlier_id, each.later_id) for each in handovers if volume > each.last_volume}
    steps = [step for step in family.successions if (step.earlier.id, step.later.id) in passed]
    next_ids = _leading_to(headings.keys() - outside_life, steps)
    # In an old title's own numbering, its copies tell for themselves which volumes are later.
    for step in family.successions:
        if step.earlier.id in ids_to_follow and step.earlier.last_year:
            next_ids[step.earlier.id].add(step.later.id)
    return SearchScope(headings, outside_life, EndedTitles(uow, family, next_ids, stated=stated))


def _scope_for_any_unit(uow: UnitOfWork, titles: Sequence[AskedTitle]) -> SearchScope:
    """Add the earlier titles, whose copies may go on into the years of those asked for."""
    headings = _headings(titles)
    later = [title for title in titles if title.has_earlier]
    if not later:
        return SearchScope(headings, set())
    family = family_of(uow, [title.id for title in later])
    first_year = min(title.first_year or 0 for title in later)
    last_year = max(title.last_year or ENDLESS for title in later)
    steps = [
        step
        for step in family.successions
        if step.earlier.id not in headings and _had_ended_by(step, last_year)
    ]
    ended = EndedTitles(uow, family, _leading_to(headings, steps), years=(first_year, last_year))
    return SearchScope(headings, set(), ended)


def _headings(titles: Sequence[AskedTitle]) -> dict[int, str]:
    return {title.id: title.heading for title in titles}


def _needs_family(title: AskedTitle, year: int) -> bool:
    """Whether another title may matter. If not, a query is saved."""
    if title.has_earlier:
        return True  # in any year, a copy of that may have unplaced years
    return title.has_later and not _is_well_inside_life(title, year)


def _is_well_inside_life(title: AskedTitle, year: int) -> bool:
    """Whether a year is after a title's first year and before its last.

    The first and the last year themselves may be shared with an earlier or a later title.
    """
    if title.first_year is None or title.last_year is None:
        return False
    return title.first_year < year < title.last_year


def _had_ended_by(step: Succession, year: int) -> bool:
    """Whether the earlier title of a step ended in a year or before it."""
    ended_in = step.earlier.last_year
    if ended_in is None and step.link.code == LinkCode.CONTINUES:
        ended_in = step.later.first_year
    return ended_in is not None and ended_in <= year


def _leading_to(serial_ids: Collection[int], steps: Iterable[Succession]) -> dict[int, set[int]]:
    """Follow steps backwards from some titles. Return each title reached, with its next ones."""
    earlier_ids = defaultdict(list)
    for step in steps:
        earlier_ids[step.later.id].append(step.earlier.id)
    next_ids: dict[int, set[int]] = defaultdict(set)
    to_visit = list(serial_ids)
    while to_visit:
        later_id = to_visit.pop()
        for earlier_id in earlier_ids.pop(later_id, ()):
            next_ids[earlier_id].add(later_id)
            to_visit.append(earlier_id)
    return next_ids
