"""The family of a title: all that it continues, absorbs, merges with or splits into."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import Protocol

from serials.cataloguing.links import SUCCESSION, LinkCode
from serials.cataloguing.record import Nature
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Link, Serial
from serials.storage.graph import family_links


@dataclass(frozen=True)
class Family:
    serials: dict[int, Serial]
    links: list[Link]

    @property
    def steps(self) -> list[tuple[Link, Serial, Serial]]:
        """Each succession between two records, with its earlier title and its later one."""
        return [
            (link, self.serials[link.target_id], self.serials[link.source_id])
            for link in self.links
            if link.code in SUCCESSION
            and link.source_id
            and link.target_id
            and link.source
            and link.source.nature != Nature.MONOGRAPH
        ]

    def generations(self) -> dict[int, int]:
        """Number the titles so that each comes after those it succeeds."""
        earlier: dict[int, set[int]] = defaultdict(set)
        for _, old, new in self.steps:
            if new.id not in earlier[old.id]:  # a title absorbed by the one it split from
                earlier[new.id].add(old.id)
        numbers: dict[int, int] = {}
        for serial_id in TopologicalSorter(
            {key: earlier[key] for key in self.serials}
        ).static_order():
            numbers[serial_id] = max((numbers[key] + 1 for key in earlier[serial_id]), default=0)
        return numbers

    def in_order(self) -> list[Serial]:
        generations = self.generations()
        return sorted(
            self.serials.values(),
            key=lambda serial: (generations[serial.id], serial.sort_key, serial.id),
        )

    def titles_in(self, year: int, serial_id: int) -> set[int]:
        """Return the earlier or later titles under which a serial was published in a year."""
        return self.onward(year, serial_id, True) | self.onward(year, serial_id, False)

    def onward(self, year: int, serial_id: int, forward: bool) -> set[int]:
        """Return only the later of those titles, or only the earlier."""
        steps: dict[int, list[tuple[Link, Serial, Serial]]] = defaultdict(list)
        for link, old, new in self.steps:
            steps[(old if forward else new).id].append((link, old, new))
        seen, waiting = {serial_id}, [serial_id]
        while waiting:
            for link, old, new in steps[waiting.pop()]:
                other = new if forward else old
                if other.id not in seen and _crosses(link, old, new, year, forward):
                    seen.add(other.id)
                    waiting.append(other.id)
        return {key for key in seen - {serial_id} if lives_in(self.serials[key], year)}


class Dated(Protocol):
    @property
    def first_year(self) -> int | None: ...
    @property
    def last_year(self) -> int | None: ...


def lives_in(serial: Dated, year: int) -> bool:
    return (serial.first_year or year) <= year <= (serial.last_year or year)


def _crosses(link: Link, old: Serial, new: Serial, year: int, forward: bool) -> bool:
    """Whether a year lies on the far side of a change.

    Only a continuation ends both titles there.
    """
    if link.code != LinkCode.CONTINUES:
        return year > (old.last_year or year) if forward else year < (new.first_year or year)
    if forward:
        return year >= (old.last_year or new.first_year or year)
    return year <= (new.first_year or old.last_year or year)


def family_of(uow: UnitOfWork, serial_ids: Collection[int]) -> Family:
    links = family_links(uow.session, serial_ids)
    ends = {end.id: end for link in links for end in (link.source, link.target) if end}
    return Family(ends | uow.serials(set(serial_ids) - ends.keys()), links)
