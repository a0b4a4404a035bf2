"""Add links, or change their ends, without breaking the rules that span several links.

If B continues A, then "B continues A" again is a duplicate, "A continues B" is a cycle, and "A
merges with B" is a contradiction. Every link is added through `LinkGraph`, which refuses these:

    graph = LinkGraph(uow, [a.id, b.id])
    graph.add(LinkCode.CONTINUES, b, a)

There is one writer at a time, so what is checked here still holds at the commit.
"""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, Final

from sqlalchemy import select

from serials.cataloguing.links import KINDS, SUCCESSION, LinkCode, check_natures
from serials.cataloguing.record import Nature, SerialRecord
from serials.errors import ConflictError, InvalidError
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.base import Json
from serials.storage.catalogue import Link, Serial
from serials.storage.graph import links_onward

End = Serial | SerialRecord
"""One end of a link: a serial, or the name and numbers of a title that has no record yet."""

_SPLIT_AND_RETURN: Final = {LinkCode.SPLITS_FROM, LinkCode.ABSORBS}
"""The one cycle that is allowed: a title splits off, and is absorbed by the one it came from."""


class LinkGraph:
    """The links around some serials, in memory, for adding any number of links among them.

    They are fetched once, so that an import needs no query for each link that it adds.
    """

    def __init__(self, uow: UnitOfWork, serial_ids: Collection[int]) -> None:
        """`serial_ids` must include every serial that will be passed as an end."""
        self._uow = uow
        self._by_source: dict[int, list[Link]] = defaultdict(list)
        self._sourceless_by_target: dict[int | None, list[Link]] = defaultdict(list)
        """The links whose source has no record, by the id of their target."""
        sourceless = select(Link).where(Link.target_id.in_(serial_ids), Link.source_id.is_(None))
        # `links_onward` follows links from source to target however far, as finding a cycle needs.
        for link in (*links_onward(uow.session, serial_ids), *uow.session.scalars(sourceless)):
            self._index(link)

    def existing(self, code: LinkCode, source: End, target: End) -> Link | None:
        """Return the link that already says this, if any.

        A symmetric link, such as "merges with", counts whichever way it points.
        """
        link = self._find(code, source, target)
        if link is None and KINDS[code].symmetric:
            return self._find(code, target, source)
        return link

    def add(
        self,
        code: LinkCode,
        source: End,
        target: End,
        note: str | None = None,
        sequence: str | None = None,
    ) -> Link:
        """Create a link, or raise `InvalidError` or `ConflictError` for the rule that it breaks."""
        self.check(code, source, target)
        link = Link(code=code, note=note, sequence=sequence, **_end_fields(source, target))
        self._uow.add(link)
        self._index(link)
        return link

    def repoint(self, link: Link, source: End, target: End) -> None:
        """Give a link other ends, or raise as `add` does.

        If those ends already have such a link, this one is deleted. The other takes over its note
        and its sequence, where it has none of its own.
        """
        same = self.existing(link.code, source, target)
        if same is None:
            self.check(link.code, source, target)
            self._unindex(link)
            self._uow.update(link, **_end_fields(source, target))
            self._index(link)
        else:
            self._unindex(link)
            self._uow.update(
                same, note=same.note or link.note, sequence=same.sequence or link.sequence
            )
            self._uow.delete(link)

    @property
    def link_ids(self) -> list[int]:
        """The ids of all the links in the graph."""
        return [link.id for link in self._all_links()]

    def leave_out(self, link_ids: Collection[int]) -> None:
        """Judge new links as if these did not exist. They are not deleted."""
        for link in self._all_links():
            if link.id in link_ids:
                self._unindex(link)

    def check(self, code: LinkCode, source: End, target: End) -> None:
        """Raise for the first rule that a new link would break.

        `check_natures` looks at the kinds of publication: a book cannot absorb a periodical, say.
        """
        if source is target:
            raise InvalidError("link-to-itself")
        check_natures(code, _publication_kind_of(source), _publication_kind_of(target))
        if self.existing(code, source, target):
            raise ConflictError("duplicate-link", link=code)
        if isinstance(source, Serial) and isinstance(target, Serial):
            self._refuse_cycle(code, source, target)
        for other_code in _codes_ruled_out_by(code):
            forward = self.existing(other_code, source, target)
            if forward or self.existing(other_code, target, source):
                raise ConflictError("contradictory-link", link=code, other=other_code)

    def _refuse_cycle(self, code: LinkCode, source: Serial, target: Serial) -> None:
        """Refuse a link if others of its order already lead from its target back to its source.

        There are two orders, "is inside" and "comes after", and each is checked by itself. A
        symmetric link has no order.
        """
        order = KINDS[code].order
        if order is None:
            return
        seen = {target.id}
        to_visit = [target.id]
        while to_visit:
            for link in self._by_source[to_visit.pop()]:
                if KINDS[link.code].order != order or link.target_id is None:
                    continue  # of another order, or to a bare name, which leads nowhere
                leads_straight_back = link.source_id == target.id and link.target_id == source.id
                if leads_straight_back and {code, link.code} == _SPLIT_AND_RETURN:
                    continue
                if link.target_id not in seen:
                    seen.add(link.target_id)
                    to_visit.append(link.target_id)
        if source.id in seen:
            raise ConflictError(f"link-cycle/{order}", source=source.heading, target=target.heading)

    def _find(self, code: LinkCode, source: End, target: End) -> Link | None:
        """Return the link with exactly this code, source and target, if there is one."""
        target_id = _id_of(target)
        links = self._links_filed_with(_id_of(source), target_id)
        if not links:
            return None  # the usual case in an import, so it skips the JSON work below
        named = _named_json(source, target)
        for link in links:
            if link.target_id == target_id and link.code == code and link.named == named:
                return link
        return None

    def _links_filed_with(self, source_id: int | None, target_id: int | None) -> list[Link]:
        """Return the list in which a link with these ends belongs."""
        if source_id is None:
            return self._sourceless_by_target[target_id]
        return self._by_source[source_id]

    def _all_links(self) -> list[Link]:
        lists = (*self._by_source.values(), *self._sourceless_by_target.values())
        return [link for links in lists for link in links]

    def _index(self, link: Link) -> None:
        self._links_filed_with(link.source_id, link.target_id).append(link)

    def _unindex(self, link: Link) -> None:
        links = self._links_filed_with(link.source_id, link.target_id)
        if link in links:
            links.remove(link)


def _codes_ruled_out_by(code: LinkCode) -> tuple[LinkCode, ...]:
    """Return the kinds of link that two titles cannot have as well as this one.

    Two titles that merge existed side by side, so neither can also come after the other.
    """
    if code == LinkCode.MERGES_WITH:
        return SUCCESSION
    if code in SUCCESSION:
        return (LinkCode.MERGES_WITH,)
    return ()


def _end_fields(source: End, target: End) -> dict[str, Any]:
    """Return the fields of a `Link` that say what its ends are."""
    return {
        "source_id": _id_of(source),
        "target_id": _id_of(target),
        "named": _named_json(source, target),
        "source": _serial_of(source),
        "target": _serial_of(target),
    }


def _named_json(source: End, target: End) -> Json | None:
    """Return the stored form of the end that has no record, if there is one."""
    for end in (source, target):
        if isinstance(end, SerialRecord):
            return end.to_json()
    return None


def _serial_of(end: End) -> Serial | None:
    return end if isinstance(end, Serial) else None


def _id_of(end: End) -> int | None:
    return end.id if isinstance(end, Serial) else None


def _publication_kind_of(end: End) -> Nature | None:
    return end.nature if isinstance(end, Serial) else None
