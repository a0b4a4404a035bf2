"""Connect the links that only name a title, once that title has a record.

*Abitare* is catalogued as continuing *Casa novità*, which nobody has entered yet. The link is
stored *unresolved*, with a *name* (a title, standard numbers such as an ISSN, or both) in place of
an id. When someone creates or imports *Casa novità*, the link is given its id. `candidates` decides
whether a record fits a name.
"""

from collections.abc import Sequence
from typing import Final

from sqlalchemy import or_, select

from serials.cataloguing import filing
from serials.cataloguing.identifiers import Identifier
from serials.cataloguing.record import SerialRecord
from serials.errors import ConflictError, InvalidError
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles.links.candidates import Candidates
from serials.services.titles.links.link_graph import LinkGraph
from serials.storage.bulk import batches
from serials.storage.catalogue import Link, Serial

_BATCH: Final = 1000


def resolve_for(uow: UnitOfWork, serial: Serial) -> None:
    """Resolve the links that were waiting for a serial that has just been created or changed."""
    uow.flush()
    numbers = [identifier.value for identifier in serial.record.identifiers]
    # The `named_…` columns have the title key and the numbers of the end that has no record.
    may_name_it = or_(
        Link.named_title == serial.title_key,
        Link.named_issn.in_(numbers),
        Link.named_number.in_(numbers),
    )
    links = uow.session.scalars(select(Link).where(may_name_it).order_by(Link.id)).all()
    for batch in batches(links, _BATCH):
        _resolve(uow, batch)


def resolve_after(uow: UnitOfWork, link_id: int, limit: int) -> int | None:
    """Try to resolve the next `limit` unresolved links after an id, as an import does at its end.

    Return the id from which to go on, or None if there were no more.
    """
    links = uow.session.scalars(
        select(Link)
        .where(Link.named_title.is_not(None), Link.id > link_id)
        .order_by(Link.id)
        .limit(limit)
    ).all()
    if not links:
        return None
    last_id = links[-1].id
    _resolve(uow, links)
    return last_id


def awaited_records(uow: UnitOfWork, records: Sequence[SerialRecord]) -> set[SerialRecord]:
    """Of some records that are not stored yet, return those that an unresolved link is waiting for.

    A link that gives numbers waits for those. One that gives none waits for its title, unless that
    is too generic to identify a serial, as "Annals" is.
    """
    title_keys = {filing.title_key(record.title_proper) for record in records}
    numbers = {identifier.value for record in records for identifier in record.identifiers}
    query = select(Link.named_title, Link.named).where(
        Link.named_title.in_(title_keys) | Link.named_number.in_(numbers)
    )
    awaited_numbers: set[Identifier] = set()
    awaited_title_keys = set()
    for title_key, named_json in uow.session.execute(query):
        named = SerialRecord.from_json(named_json or {})
        if named.identifiers:
            awaited_numbers.update(named.identifiers)
        elif not filing.is_generic(named.title):
            awaited_title_keys.add(title_key)
    return {
        record
        for record in records
        if not awaited_numbers.isdisjoint(record.identifiers)
        or filing.title_key(record.title_proper) in awaited_title_keys
    }


def _resolve(uow: UnitOfWork, links: Sequence[Link]) -> None:
    """Give each link the serial that fits its name. Skip one that would then break a rule."""
    names = {link: link.named_record for link in links if link.named}
    if not names:
        return
    candidates = Candidates(uow, names.values())
    serials = uow.serials(_known_end_id(link) for link in names)
    new_ends: dict[Link, tuple[Serial, Serial]] = {}
    for link, named in names.items():
        known = serials[_known_end_id(link)]
        other = candidates.find(named, other_than=known)
        if other is not None:
            # The serial that was found takes the end that was empty.
            new_ends[link] = (known, other) if link.source_id else (other, known)
    graph = LinkGraph(uow, {end.id for ends in new_ends.values() for end in ends})
    for link, (source, target) in new_ends.items():
        try:
            graph.repoint(link, source, target)
        except (InvalidError, ConflictError):
            continue  # such as a cycle: the link stays unresolved


def _known_end_id(link: Link) -> int:
    """Return the id of the end that has a record. Every link has at least one."""
    end_id = link.source_id or link.target_id
    assert end_id is not None
    return end_id
