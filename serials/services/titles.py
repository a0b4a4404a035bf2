"""Create, change and delete the records of serials."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Final

from sqlalchemy import func, select

from serials.cataloguing.identifiers import ACNP, BID, ISSN, Identifier
from serials.cataloguing.record import SerialRecord, field_value
from serials.cataloguing.validation import checked
from serials.errors import ConflictError
from serials.services.work import Work, check_version
from serials.storage.catalogue import Holding, Serial

SHORTCUTS: Final = (ISSN, BID, ACNP)
"""Fields that stand for the first identifier of their kind."""


def create(work: Work, fields: Mapping[str, Any]) -> Serial:
    work.actor.require_cataloguer()
    return add(work, checked(edited(SerialRecord(), fields), work.today.year))


def update(work: Work, serial_id: int, version: int | None, fields: Mapping[str, Any]) -> Serial:
    work.actor.require_cataloguer()
    serial = work.get(Serial, serial_id)
    check_version(serial, version)
    save(work, serial, checked(edited(serial.record, fields), work.today.year))
    return serial


def delete(work: Work, serial_id: int, version: int | None) -> None:
    work.actor.require_cataloguer()
    serial = work.get(Serial, serial_id)
    check_version(serial, version)
    if count := work.session.scalar(select(func.count()).where(Holding.serial_id == serial.id)):
        raise ConflictError("in-use/holdings", count=count)
    work.delete(serial)


def add(work: Work, record: SerialRecord) -> Serial:
    """Store a record that has been checked."""
    serial = Serial(description=record.to_json())
    serial.remember(serial.description, record)
    return work.add(serial)


def save(work: Work, serial: Serial, record: SerialRecord) -> bool:
    """Replace a record with one that has been checked, and return whether it differs."""
    return record != serial.record and work.update(serial, description=record.to_json())


def edited(record: SerialRecord, fields: Mapping[str, Any]) -> SerialRecord:
    """Return a record with some fields replaced, and those that depended on them let go."""
    values = {
        name: field_value(name, value) for name, value in fields.items() if name not in SHORTCUTS
    }
    if values.get("status", record.status) != record.status and values["status"] != "ceased":
        values.setdefault("last_year", None)
    elif values.get("last_year") and record.status == "current":
        values.setdefault("status", "ceased")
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
