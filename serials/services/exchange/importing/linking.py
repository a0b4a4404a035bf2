"""Add the links of imported records, once every record of the file is there."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import or_, select

from serials.cataloguing import filing
from serials.cataloguing.links import KINDS, LinkCode, label_key
from serials.cataloguing.record import Nature, SerialRecord
from serials.cataloguing.text import words
from serials.errors import ConflictError, InvalidError
from serials.formats.records import FileEntry, IncomingLink, Problem
from serials.holdings import Severity
from serials.messages import Message, say
from serials.services import titles
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing.report import Report
from serials.services.titles.links.link_graph import End, LinkGraph
from serials.services.titles.links.unresolved import Candidates, awaited_records, is_named
from serials.storage.catalogue import Link, Serial


class Linked(NamedTuple):
    serial_id: int
    where: Message
    links: list[IncomingLink]
    unchanged_rows: int
    """The rows that were counted as unchanged, before their links were looked at."""


def apply(uow: UnitOfWork, batch: list[Linked], report: Report) -> None:
    owners = uow.serials(each.serial_id for each in batch)
    batch = [each for each in batch if each.serial_id in owners]
    linker = _Linker(uow, owners, batch)
    for each in batch:
        changes = [linker.add(owners[each.serial_id], link) for link in each.links]
        if any(changes):
            report.recount_as_updated(each.unchanged_rows)
        while linker.warnings:
            report.add(Problem(each.where, linker.warnings.pop(0), Severity.WARNING))


class _Linker:
    def __init__(self, uow: UnitOfWork, owners: dict[int, Serial], batch: list[Linked]) -> None:
        self._uow = uow
        self.warnings: list[Message] = []
        candidates = Candidates(uow, (link.other for each in batch for link in each.links))
        self._found = {
            (each.serial_id, id(link)): candidates.find(link.other, owners[each.serial_id])
            for each in batch
            for link in each.links
        }
        self._graph = LinkGraph(uow, {*owners, *(each.id for each in self._found.values() if each)})
        stored = uow.session.scalars(
            select(Link).where(or_(Link.source_id.in_(owners), Link.target_id.in_(owners)))
        ).all()
        self._ends = uow.serials(end for link in stored for end in (link.source_id, link.target_id))
        self._links: dict[tuple[int | None, str, bool], list[Link]] = defaultdict(list)
        for link in stored:
            self._index(link)

    def _index(self, link: Link) -> None:
        self._links[link.source_id, link.code, True].append(link)
        self._links[link.target_id, link.code, KINDS[link.code].symmetric].append(link)

    def add(self, serial: Serial, incoming: IncomingLink) -> bool:
        """Make a link, or keep as much of it as the rules allow.

        Return whether anything changed.
        """
        found = self._found[serial.id, id(incoming)]
        twin = self._stored(serial, incoming, found)
        if not self._uow.actor.may_catalogue:
            self.warnings += [] if twin else [Message("record-left-alone")]
            return False
        if twin:
            return self._uow.update(
                twin, note=twin.note or incoming.note, sequence=twin.sequence or incoming.sequence
            )
        others: list[End] = [found, incoming.other] if found else [incoming.other]
        refusals = []
        for other in others:
            ends = (serial, other) if incoming.forward else (other, serial)
            try:
                self._index(
                    self._graph.add(
                        incoming.code, *ends, note=incoming.note, sequence=incoming.sequence
                    )
                )
                break
            except (InvalidError, ConflictError) as refusal:
                refusals.append(refusal.message)
        as_note = len(refusals) == len(others)
        if refusals:
            key = "link-refused/note" if as_note else "link-refused"
            self.warnings.append(
                Message(key, title=filing.unmarked(incoming.other.citation), reason=refusals[0])
            )
        return self._note(serial, incoming) if as_note else True

    def _stored(self, serial: Serial, incoming: IncomingLink, found: Serial | None) -> Link | None:
        for link in self._links[
            serial.id, incoming.code, incoming.forward or KINDS[incoming.code].symmetric
        ]:
            other = link.target if link.source_id == serial.id else link.source
            if other is None:
                if _same_name(SerialRecord.from_json(link.named or {}), incoming.other):
                    return link
            elif other is found or (found is None and is_named(other, incoming.other)):
                return link
        return None

    def _note(self, serial: Serial, link: IncomingLink) -> bool:
        label = say(label_key(link.code, link.forward), "it").capitalize()
        note = f"{label}: {filing.unmarked(link.other.citation)[:1000]}"
        notes = tuple(dict.fromkeys((*serial.record.notes, note)))
        return titles.save(self._uow, serial, replace(serial.record, notes=notes))


def _same_name(one: SerialRecord, other: SerialRecord) -> bool:
    ones, others = set(one.identifiers), set(other.identifiers)
    return words(one.title) == words(other.title) and (ones <= others or others <= ones)


def books_of_serials(uow: UnitOfWork, books: list[FileEntry]) -> list[FileEntry]:
    """Return the books that are linked to a serial, by a link of their own or by the serial's."""
    if not books:
        return []
    records = [book.serial for book in books if book.serial]
    candidates = Candidates(uow, [*records, *(link.other for book in books for link in book.links)])
    awaited = awaited_records(uow, records)

    def belongs(book: FileEntry) -> bool:
        assert book.serial
        others = (candidates.find(link.other) for link in book.links)
        stored = candidates.find(SerialRecord(identifiers=book.serial.identifiers))
        return (
            book.serial in awaited
            or (stored is not None and stored.heading == book.serial.heading)
            or any(link.code == LinkCode.SUPPLEMENT_TO and link.forward for link in book.links)
            or any(other and other.nature != Nature.MONOGRAPH for other in others)
        )

    return list(filter(belongs, books))
