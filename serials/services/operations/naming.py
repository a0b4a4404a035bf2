"""Name records as a librarian knows them: not holding 7, but *Il Ponte* at the library BIB1.

A record that has been deleted is named from the last entry that the change log has of it.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from sqlalchemy import func, select

from serials.cataloguing.filing import unmarked
from serials.cataloguing.record import SerialRecord
from serials.services import libraries
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations.reversals import TABLES, RecordKey
from serials.storage.base import Json, Scope
from serials.storage.bulk import batches
from serials.storage.findings import Finding
from serials.storage.log import Change, Entity


class Title(NamedTuple):
    """What a serial is called, or was when it was deleted."""

    heading: str
    serial_id: int | None
    """None if there is no such record now, and so nothing to link to."""


class RecordName(NamedTuple):
    """The title and the library that a record belongs to, as far as it has them."""

    title: Title | None
    library_id: int | None
    library_code: str | None
    exists: bool


def titles_of(uow: UnitOfWork, serial_ids: Iterable[int | None]) -> dict[int, Title]:
    """Return the titles of some serials by id, whether or not they still exist."""
    ids = {serial_id for serial_id in serial_ids if serial_id is not None}
    titles = {
        serial.id: Title(unmarked(serial.record.citation), serial.id)
        for serial in uow.serials(ids).values()
    }
    for entry in _last_entries(uow, Entity.SERIAL, ids - titles.keys()):
        titles[entry.entity_id] = title_in(entry.after or entry.before or {})
    return titles


def title_in(snapshot: Json) -> Title:
    """Return the title in a serial's snapshot, or in what a link says of an end with no record."""
    return Title(unmarked(SerialRecord.from_json(snapshot).citation), None)


def names_of(uow: UnitOfWork, keys: Collection[RecordKey]) -> dict[RecordKey, RecordName]:
    """Name some records of any kind, such as those that are in the way of an undo."""
    holdings_of_arrivals = _holdings_of_arrivals(uow, keys)
    wanted = {*keys, *holdings_of_arrivals.values()}
    existing = _scopes_of_existing(uow, wanted)
    scopes = dict(existing)
    for entity in TABLES:
        deleted_ids = [key.id for key in wanted if key.entity == entity and key not in existing]
        for entry in _last_entries(uow, entity, deleted_ids):
            scopes[RecordKey(entity, entry.entity_id)] = Scope(entry.serial_id, entry.library_id)

    titles = titles_of(uow, (scope.serial_id for scope in scopes.values()))
    codes = _library_codes(uow, {scope.library_id for scope in scopes.values() if scope.library_id})
    names = {}
    for key in keys:
        scope = scopes.get(holdings_of_arrivals.get(key, key), Scope())
        names[key] = RecordName(
            title=titles.get(scope.serial_id) if scope.serial_id else None,
            library_id=scope.library_id,
            library_code=codes.get(scope.library_id) if scope.library_id else None,
            exists=key in existing,
        )
    return names


def _holdings_of_arrivals(
    uow: UnitOfWork, keys: Collection[RecordKey]
) -> dict[RecordKey, RecordKey]:
    """An arrival has no title or library of its own, and goes by those of its holding."""
    holdings = {}
    arrival_ids = [key.id for key in keys if key.entity == Entity.ARRIVAL]
    for entry in _last_entries(uow, Entity.ARRIVAL, arrival_ids):
        holding_id = (entry.after or entry.before or {})["holding_id"]
        holdings[RecordKey(Entity.ARRIVAL, entry.entity_id)] = RecordKey(Entity.HOLDING, holding_id)
    return holdings


def _scopes_of_existing(uow: UnitOfWork, keys: Collection[RecordKey]) -> dict[RecordKey, Scope]:
    scopes = {}
    for entity, table in TABLES.items():
        for ids in batches([key.id for key in keys if key.entity == entity]):
            for record in uow.session.scalars(select(table).where(table.id.in_(ids))):
                scopes[RecordKey(entity, record.id)] = record.scope
    finding_ids = [key.id for key in keys if key.entity == Finding.__tablename__]
    for finding_id, finding in uow.side_rows.read(Finding, finding_ids).items():
        key = RecordKey(Finding.__tablename__, finding_id)
        scopes[key] = Scope(finding["serial_id"], finding["library_id"])
    return scopes


def _library_codes(uow: UnitOfWork, library_ids: set[int]) -> dict[int, str]:
    codes = libraries.codes(uow)
    for entry in _last_entries(uow, Entity.LIBRARY, library_ids - codes.keys()):
        codes[entry.entity_id] = (entry.after or entry.before or {})["code"]
    return codes


def _last_entries(uow: UnitOfWork, entity: Entity, ids: Collection[int]) -> list[Change]:
    entries: list[Change] = []
    for batch in batches(ids):
        last_ids = (
            select(func.max(Change.id))
            .where(Change.entity == entity, Change.entity_id.in_(batch))
            .group_by(Change.entity_id)
            .correlate(None)
        )
        entries += uow.session.scalars(select(Change).where(Change.id.in_(last_ids)))
    return entries
