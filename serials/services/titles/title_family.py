"""The family of a title: all the titles that it came from or turned into.

A serial gets a new record whenever its title changes. *Casa novità* (1950-1960) became *Abitare*
(1961-), so a reader who asks for *Casa novità* of 1965 needs *Abitare*:

    family = family_of(uow, [casa_novita.id])
    family.titles_in(1965, casa_novita.id)    # {abitare.id}

Titles also merge, split and absorb one another, so a family is a graph and not just a chain.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import NamedTuple, Protocol

from serials.cataloguing.links import SUCCESSION, LinkCode
from serials.cataloguing.record import Nature
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Link, Serial
from serials.storage.graph import family_links


class Succession(NamedTuple):
    """One step in a family: the later title continues, absorbs or splits from the earlier."""

    link: Link
    earlier: Serial
    later: Serial

    def leads_forward_to(self, year: int) -> bool:
        """Whether someone who asks for the earlier title in a year should try the later one."""
        if self.link.code == LinkCode.CONTINUES:
            # One title ends where the other begins, so either record can date the change, and that
            # year may belong to both. If neither dates it, any year is worth trying.
            changed_in = self.earlier.last_year or self.later.first_year
            return not changed_in or year >= changed_in
        # In a split or an absorption the two may have run side by side, so the later title stands
        # in for the earlier only once that is known to have ended.
        return self.earlier.last_year is not None and year > self.earlier.last_year

    def leads_back_to(self, year: int) -> bool:
        """Whether someone who asks for the later title in a year should try the earlier one.

        This is the mirror image of `leads_forward_to`.
        """
        if self.link.code == LinkCode.CONTINUES:
            changed_in = self.later.first_year or self.earlier.last_year
            return not changed_in or year <= changed_in
        return self.later.first_year is not None and year < self.later.first_year


@dataclass(frozen=True)
class Family:
    """Some titles, by id, and the changes of title that link them."""

    serials: dict[int, Serial]
    links: list[Link]

    @property
    def successions(self) -> list[Succession]:
        """The links that lead from an earlier title to a later one, where both have a record.

        A link from a book (a monograph) is left out, since a book has none of a periodical's years.
        """
        successions = []
        for link in self.links:
            # `SUCCESSION` is continues, absorbs and splits from. "Merges with" has no direction.
            if link.code not in SUCCESSION or link.source is None or link.target is None:
                continue
            if link.source.nature != Nature.MONOGRAPH:
                successions.append(Succession(link, earlier=link.target, later=link.source))
        return successions

    def is_merged(self, serial_id: int) -> bool:
        """Whether a title joined with another to form a new one."""
        return any(
            link.code == LinkCode.MERGES_WITH and serial_id in (link.source_id, link.target_id)
            for link in self.links
        )

    def generations(self) -> dict[int, int]:
        """Number the titles, by id: 0 for the oldest, and each higher than any that it succeeds."""
        earlier_ids: dict[int, set[int]] = {serial_id: set() for serial_id in self.serials}
        for step in self.successions:
            # A title may split off and then be absorbed again. Only the first of those links counts.
            closes_cycle = step.later.id in earlier_ids[step.earlier.id]
            if not closes_cycle:
                earlier_ids[step.later.id].add(step.earlier.id)
        generations: dict[int, int] = {}
        for serial_id in TopologicalSorter(earlier_ids).static_order():
            generations[serial_id] = max(
                (generations[earlier_id] + 1 for earlier_id in earlier_ids[serial_id]), default=0
            )
        return generations

    def in_order(self) -> list[Serial]:
        """Return the titles from the oldest generation to the latest, alphabetically within one."""
        generations = self.generations()
        return sorted(
            self.serials.values(),
            key=lambda serial: (generations[serial.id], serial.sort_key, serial.id),
        )

    def titles_in(self, year: int, serial_id: int) -> set[int]:
        """Return the ids of the other titles under which a serial was published in a year."""
        return self.later_titles_in(year, serial_id) | self.earlier_titles_in(year, serial_id)

    def later_titles_in(self, year: int, serial_id: int) -> set[int]:
        """Return those of `titles_in` that came after the serial."""
        next_ids = defaultdict(list)
        for step in self.successions:
            if step.leads_forward_to(year):
                next_ids[step.earlier.id].append(step.later.id)
        return self._reachable_and_alive(next_ids, serial_id, year)

    def earlier_titles_in(self, year: int, serial_id: int) -> set[int]:
        """Return those of `titles_in` that came before the serial."""
        next_ids = defaultdict(list)
        for step in self.successions:
            if step.leads_back_to(year):
                next_ids[step.later.id].append(step.earlier.id)
        return self._reachable_and_alive(next_ids, serial_id, year)

    def _reachable_and_alive(
        self, next_ids: Mapping[int, list[int]], start_id: int, year: int
    ) -> set[int]:
        """Return the titles that `next_ids` leads to from a start, and that came out in a year."""
        seen = {start_id}
        to_visit = [start_id]
        while to_visit:
            for next_id in next_ids.get(to_visit.pop(), ()):
                if next_id not in seen:
                    seen.add(next_id)
                    to_visit.append(next_id)
        others = seen - {start_id}
        return {serial_id for serial_id in others if lives_in(self.serials[serial_id], year)}


class Dated(Protocol):
    """A serial, or any stand-in that has the years in which it began and ended."""

    @property
    def first_year(self) -> int | None: ...
    @property
    def last_year(self) -> int | None: ...


def lives_in(serial: Dated, year: int) -> bool:
    """Whether a title may have been published in a year. A year that is not known sets no limit."""
    if serial.first_year and year < serial.first_year:
        return False
    return not serial.last_year or year <= serial.last_year


def family_of(uow: UnitOfWork, serial_ids: Collection[int]) -> Family:
    """Load the families of some serials, as one. A serial with no title changes is there alone."""
    links = family_links(uow.session, serial_ids)
    linked = {end.id: end for link in links for end in (link.source, link.target) if end}
    unlinked = uow.serials(set(serial_ids) - linked.keys())
    return Family(linked | unlinked, links)
