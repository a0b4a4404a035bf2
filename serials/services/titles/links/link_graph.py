"""Add links by the rules. Writers take turns, so what is checked here holds at the commit."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from sqlalchemy import select

from serials.cataloguing import links as rules
from serials.cataloguing.links import KINDS, SUCCESSION, LinkCode
from serials.cataloguing.record import SerialRecord
from serials.errors import ConflictError, InvalidError
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Link, Serial
from serials.storage.graph import links_onward

End = Serial | SerialRecord
"""A serial, or a title that has no record yet."""


class LinkGraph:
    """The links that matter to some serials, fetched once, for adding any number among them."""

    def __init__(self, uow: UnitOfWork, serial_ids: Collection[int]) -> None:
        self._uow = uow
        self._from: dict[int, list[Link]] = defaultdict(list)
        awaiting = select(Link).where(Link.target_id.in_(serial_ids), Link.source_id.is_(None))
        for link in (*links_onward(uow.session, serial_ids), *uow.session.scalars(awaiting)):
            self._from[_place(link.source_id, link.target_id)].append(link)

    def existing(self, code: LinkCode, source: End, target: End) -> Link | None:
        directions = (
            [(source, target), (target, source)] if KINDS[code].symmetric else [(source, target)]
        )
        for one, other in directions:
            stored = self._from[
                _place(*(end.id if isinstance(end, Serial) else None for end in (one, other)))
            ]
            if not stored:
                continue
            wanted = _columns(one, other)
            for link in stored:
                if link.target_id == wanted["target_id"] and (link.code, link.named) == (
                    code,
                    wanted["named"],
                ):
                    return link
        return None

    def check(self, code: LinkCode, source: End, target: End) -> None:
        """Raise the rule that a link would break, if any."""
        if source is target:
            raise InvalidError("link-to-itself")
        rules.check_natures(
            code, *(end.nature if isinstance(end, Serial) else None for end in (source, target))
        )
        if self.existing(code, source, target):
            raise ConflictError("duplicate-link", link=code)
        if (
            isinstance(source, Serial)
            and isinstance(target, Serial)
            and self._leads(code, target.id, source.id)
        ):
            raise ConflictError(
                f"link-cycle/{KINDS[code].order}", source=source.heading, target=target.heading
            )
        if other := self._contradicting(code, source, target):
            raise ConflictError("contradictory-link", link=code, other=other)

    def _contradicting(self, code: LinkCode, source: End, target: End) -> str | None:
        """Return the code of a link that rules this one out: titles that merge are coeval."""
        others = (
            SUCCESSION
            if code == LinkCode.MERGES_WITH
            else (LinkCode.MERGES_WITH,) * (code in SUCCESSION)
        )
        for other in others:
            if self.existing(other, source, target) or self.existing(other, target, source):
                return other
        return None

    def add(self, code: LinkCode, source: End, target: End, **texts: str | None) -> Link:
        self.check(code, source, target)
        link = self._uow.add(
            Link(code=code, **_columns(source, target), **_serials(source, target), **texts)
        )
        self._from[_place(link.source_id, link.target_id)].append(link)
        return link

    def repoint(self, link: Link, source: End, target: End) -> None:
        """Give a link other ends. If they are linked so already, it goes, and leaves its note."""
        twin = self.existing(link.code, source, target)
        if twin is None:
            self.check(link.code, source, target)
        if link in self._from[_place(link.source_id, link.target_id)]:
            self._from[_place(link.source_id, link.target_id)].remove(link)
        if twin is None:
            self._uow.update(link, **_columns(source, target), **_serials(source, target))
            self._from[_place(link.source_id, link.target_id)].append(link)
        else:
            self._uow.update(
                twin, note=twin.note or link.note, sequence=twin.sequence or link.sequence
            )
            self._uow.delete(link)

    def _leads(self, code: LinkCode, start: int, goal: int) -> bool:
        order = KINDS[code].order
        seen, waiting = {start}, [start] if order else []
        while waiting:
            for link in self._from[waiting.pop()]:
                # A title may well split off, and later be absorbed by the title it came from.
                returning = (link.source_id, link.target_id) == (start, goal) and {
                    code,
                    link.code,
                } == {LinkCode.ABSORBS, LinkCode.SPLITS_FROM}
                if (
                    KINDS[link.code].order == order
                    and link.target_id
                    and link.target_id not in seen
                    and not returning
                ):
                    seen.add(link.target_id)
                    waiting.append(link.target_id)
        return goal in seen


def _place(source_id: int | None, target_id: int | None) -> int:
    """File a link under its source; or, if that has no record yet, under minus its target."""
    return source_id or -(target_id or 0)


def _serials(source: End, target: End) -> dict[str, Serial | None]:
    return {
        name: end if isinstance(end, Serial) else None
        for name, end in (("source", source), ("target", target))
    }


def _columns(source: End, target: End) -> dict[str, Any]:
    named = next((end.to_json() for end in (source, target) if isinstance(end, SerialRecord)), None)
    return {f"{name}_id": end and end.id for name, end in _serials(source, target).items()} | {
        "named": named
    }
