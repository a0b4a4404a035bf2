"""Create, change and delete the records of serials."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Final

from sqlalchemy import ColumnElement, func, or_, select

from serials.cataloguing.identifiers import ACNP, BID, ISSN, Identifier, new_origin
from serials.cataloguing.life import life_of
from serials.cataloguing.links import check_natures
from serials.cataloguing.record import Nature, PublicationStatus, SerialRecord, field_value
from serials.cataloguing.validation import validate_record
from serials.errors import ConflictError
from serials.services.core.unit_of_work import UnitOfWork, check_version
from serials.services.titles.links.unresolved import resolve_for
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Link, Serial

SHORTCUTS: Final = (ISSN, BID, ACNP)
"""Fields that stand for the first identifier of their kind."""
_DERIVED: Final = ("first_year", "last_year", "date_type")


def create(uow: UnitOfWork, fields: Mapping[str, Any]) -> Serial:
    uow.actor.require_cataloguer()
    serial = add(uow, validate_record(apply_edits(SerialRecord(), fields), uow.today.year))
    resolve_for(uow, serial)
    return serial


def update(
    uow: UnitOfWork, serial_id: int, version: int | None, fields: Mapping[str, Any]
) -> Serial:
    uow.actor.require_cataloguer()
    serial = uow.get(Serial, serial_id)
    check_version(serial, version)
    # A value that was only derived stays so when a caller sends it back as it was shown.
    shown = life_of(serial.record, uow.today.year)._asdict()
    echoed = {
        name
        for name in _DERIVED
        if fields.get(name) == shown[name] and not getattr(serial.record, name)
    }
    given = {name: value for name, value in fields.items() if name not in echoed}
    record = validate_record(apply_edits(serial.record, given), uow.today.year)
    if record.nature != serial.nature:
        _check_links(uow, serial, record.nature)
    if save(uow, serial, record):
        resolve_for(uow, serial)
    return serial


def delete(uow: UnitOfWork, serial_id: int, version: int | None) -> None:
    uow.actor.require_cataloguer()
    serial = uow.get(Serial, serial_id)
    check_version(serial, version)
    if count := uow.session.scalar(select(func.count()).where(Holding.serial_id == serial.id)):
        raise ConflictError("in-use/holdings", count=count)
    if count := uow.session.scalar(select(func.count()).where(_links_of(serial))):
        raise ConflictError("in-use/links", count=count)
    uow.delete(serial)


def _links_of(serial: Serial) -> ColumnElement[bool]:
    return or_(Link.source_id == serial.id, Link.target_id == serial.id)


def _check_links(uow: UnitOfWork, serial: Serial, nature: Nature) -> None:
    """Refuse a nature that the serial's links do not allow."""
    links = uow.session.scalars(select(Link).where(_links_of(serial))).all()
    ends = uow.serials(end for link in links for end in (link.source_id, link.target_id))
    natures: dict[int | None, Nature] = {key: end.nature for key, end in ends.items()}
    natures[serial.id] = nature
    for link in links:
        check_natures(link.code, natures.get(link.source_id), natures.get(link.target_id))


def add(
    uow: UnitOfWork,
    record: SerialRecord,
    origin: str | None = None,
    unmapped_marc: Json | None = None,
) -> Serial:
    """Store a record that has been checked."""
    serial = Serial(
        description=record.to_json(), origin=origin or new_origin(), unmapped_marc=unmapped_marc
    )
    serial.remember(serial.description, record)
    return uow.add(serial)


def save(uow: UnitOfWork, serial: Serial, record: SerialRecord) -> bool:
    """Replace a record with one that has been checked, and return whether it differs."""
    return record != serial.record and uow.update(serial, description=record.to_json())


def apply_edits(record: SerialRecord, fields: Mapping[str, Any]) -> SerialRecord:
    """Return a record with some fields replaced, and those that depended on them let go."""
    values = {
        name: field_value(name, value) for name, value in fields.items() if name not in SHORTCUTS
    }
    if (
        values.get("status", record.status) != record.status
        and values["status"] != PublicationStatus.CEASED
    ):
        values.setdefault("last_year", None)
    elif values.get("last_year") and record.status == PublicationStatus.CURRENT:
        values.setdefault("status", PublicationStatus.CEASED)
    if values.get("status", record.status) != record.status and record.date_type in ("A", "B"):
        values.setdefault("date_type", None)
    record = replace(record, **values)
    identifiers = list(record.identifiers)
    for kind in SHORTCUTS:
        if kind in fields:
            place = next(
                (at for at, found in enumerate(identifiers) if found.kind == kind), len(identifiers)
            )
            replaced = 0 if "identifiers" in fields and fields[kind] else 1
            identifiers[place : place + replaced] = (
                [Identifier(kind, fields[kind])] if fields[kind] else []
            )
    return replace(record, identifiers=tuple(identifiers))
