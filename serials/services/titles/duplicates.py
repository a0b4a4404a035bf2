"""Notice and merge two records of one serial."""

from dataclasses import replace

from sqlalchemy import or_, select, update

from serials.cataloguing import filing
from serials.cataloguing.identifiers import ACNP, BID, ISSN, as_source
from serials.cataloguing.record import OtherTitle, OtherTitleKind, SerialRecord
from serials.cataloguing.text import words
from serials.cataloguing.validation import salvage_record
from serials.services import titles
from serials.services.core.derived import LONGEST_WORD
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles.links.link_graph import LinkGraph
from serials.services.titles.links.unresolved import ids_with_numbers
from serials.storage.catalogue import Holding, Link, Redirect, Serial
from serials.storage.findings import Finding
from serials.storage.search import has_words_starting


def likely(uow: UnitOfWork, record: SerialRecord, limit: int = 10) -> list[Serial]:
    """Return the serials that share a number with a record, or its title."""
    numbers = record.values_of(ISSN, BID, ACNP)
    query = select(Serial).order_by(Serial.sort_key, Serial.id).limit(limit)
    same_number = uow.session.scalars(query.where(Serial.id.in_(ids_with_numbers(numbers)))).all()
    namesakes = query.where(Serial.title_key == filing.title_key(record.title_proper))
    if filing.is_generic(record.title_proper) and (
        body := words(record.separated().responsibility or "")
    ):
        namesakes = namesakes.where(
            has_words_starting(uow.session, [word[:LONGEST_WORD] for word in body[:30]])
        )
    return list(dict.fromkeys([*same_number, *uow.session.scalars(namesakes)]))[:limit]


def merge_into(uow: UnitOfWork, duplicate: Serial, kept: Serial) -> None:
    """Give one record the other's holdings and links, and whatever it lacked.

    The old id redirects.
    """
    uow.actor.require_cataloguer()
    session = uow.session
    titles.save(
        uow, kept, salvage_record(_combined(kept.record, duplicate.record), uow.today.year)[0]
    )
    uow.update(
        kept, unmapped_marc=(duplicate.unmapped_marc or {}) | (kept.unmapped_marc or {}) or None
    )
    for holding in session.scalars(select(Holding).where(Holding.serial_id == duplicate.id)).all():
        uow.update(holding, serial=kept, serial_id=kept.id)
    links = session.scalars(
        select(Link).where(or_(Link.source_id == duplicate.id, Link.target_id == duplicate.id))
    ).all()
    ends = uow.serials(end for link in links for end in (link.source_id, link.target_id))
    graph = LinkGraph(uow, {*ends, kept.id})
    for link in links:
        source, target = (
            SerialRecord.from_json(link.named or {})
            if end is None
            else kept
            if end == duplicate.id
            else ends[end]
            for end in (link.source_id, link.target_id)
        )
        if source is target:
            uow.delete(link)
        else:
            graph.repoint(link, source, target)
    uow.flush()
    for table in (Redirect, Finding):
        session.execute(
            update(table).where(table.serial_id == duplicate.id).values(serial_id=kept.id)
        )
    session.add(Redirect(old_id=duplicate.id, serial_id=kept.id))
    uow.delete(duplicate)


def _combined(kept: SerialRecord, other: SerialRecord) -> SerialRecord:
    values = other.stated() | kept.stated()
    # A record has one BID and one ACNP number. The other's stay findable as source numbers.
    numbers = tuple(
        as_source(each)
        if each.kind in (BID, ACNP) and kept.first(each.kind) not in (None, each.value)
        else each
        for each in other.identifiers
    )
    variants = other.other_titles
    if filing.title_key(other.title_proper) != filing.title_key(kept.title_proper):
        variants += (OtherTitle(OtherTitleKind.VARIANT, other.title_proper),)
    has_main_name = any(name.responsibility == 1 for name in kept.names)
    names = tuple(
        name._replace(responsibility=2) if has_main_name and name.responsibility == 1 else name
        for name in other.names
        if name not in kept.names
    )
    return replace(
        SerialRecord(**values),
        nature=kept.nature,
        dependent_title=kept.dependent_title,
        identifiers=(*kept.identifiers, *numbers),
        other_titles=kept.other_titles + variants,
        names=kept.names + names,
        notes=kept.notes + other.notes,
    )
