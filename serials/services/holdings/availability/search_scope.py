"""Decide under which titles to look for a year or a volume of a serial.

*Casa novità* became *Abitare* in 1961, so the two are one *family* of titles. A question about
*Casa novità* in 1965 is also put to what libraries hold of *Abitare*. And since 1965 is outside the
*life* of *Casa novità* (its first to its last year), a library that still has `1950-` (1950
onwards) under that title is not taken to hold it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from serials.services.core.unit_of_work import UnitOfWork
from serials.services.holdings.availability.answers import Question
from serials.services.holdings.availability.identifying import AskedTitle
from serials.services.titles.continued_volumes import titles_of_volume, volume_handovers
from serials.services.titles.title_family import family_of, lives_in


class SearchScope(NamedTuple):
    """The titles whose holdings are looked at."""

    headings: dict[int, str]
    """The name of each title, by its id."""
    outside_life: set[int]
    """The ids of the titles that were asked for, but did not publish that year or volume."""


def search_scope(uow: UnitOfWork, titles: Sequence[AskedTitle], question: Question) -> SearchScope:
    """Return the titles that were asked for, with any others that published the year or volume."""
    if question.year:
        return _scope_for_year(uow, titles, question.year)
    if question.year is None and question.volume is not None:
        return _scope_for_volume(uow, titles, question.volume)
    return SearchScope(_headings(titles), set())  # only a year or a volume leads to other titles


def _scope_for_year(uow: UnitOfWork, titles: Sequence[AskedTitle], year: int) -> SearchScope:
    """Add the titles of the family that came out in the year."""
    headings = _headings(titles)
    # A title with no earlier or later one, or that had the year to itself, needs no look-up.
    ids_to_follow = [
        title.id for title in titles if title.has_family and not _is_well_inside_life(title, year)
    ]
    if ids_to_follow:
        family = family_of(uow, ids_to_follow)
        for asked_id in ids_to_follow:
            for serial_id in family.titles_in(year, asked_id):
                headings[serial_id] = family.serials[serial_id].heading
    outside_life = {title.id for title in titles if not lives_in(title, year)}
    return SearchScope(headings, outside_life)


def _scope_for_volume(uow: UnitOfWork, titles: Sequence[AskedTitle], volume: int) -> SearchScope:
    """Add the titles of the family that had the volume, where the numbering runs on across them."""
    headings = _headings(titles)
    outside_life = set()
    ids_to_follow = [title.id for title in titles if title.has_family]
    if ids_to_follow:
        family = family_of(uow, ids_to_follow)
        # A handover is a change of title where, say, volume 11 is followed by volume 12.
        handovers = volume_handovers(uow, family)
        for asked_id in ids_to_follow:
            serial_ids = titles_of_volume(handovers, volume, asked_id)
            for serial_id in serial_ids:
                headings[serial_id] = family.serials[serial_id].heading
            # An empty set means that no other title is involved, and so says nothing against this.
            if serial_ids and asked_id not in serial_ids:
                outside_life.add(asked_id)
    return SearchScope(headings, outside_life)


def _headings(titles: Sequence[AskedTitle]) -> dict[int, str]:
    return {title.id: title.heading for title in titles}


def _is_well_inside_life(title: AskedTitle, year: int) -> bool:
    """Whether a year is after a title's first year and before its last.

    The first and the last year themselves may be shared with an earlier or a later title.
    """
    if title.first_year is None or title.last_year is None:
        return False
    return title.first_year < year < title.last_year
