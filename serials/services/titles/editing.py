"""Create, change and delete the records of serials.

    serial = titles.create(uow, {"title": "Abitare", "issn": "0001-3218"})
    titles.update(uow, serial.id, serial.version, {"last_year": 2014})

`create`, `update` and `delete` are for what a person asks, and check permissions and every rule.
`add` and `save` only store a record, for the services that have made those checks themselves.

A record's *nature* is its kind of publication: a periodical, a series of books, or one book. Its
*numbering* names the first and the last issue published, and so may imply its years. A *link*
relates two serials, as when one continues the other under a new title.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Final

from sqlalchemy import ColumnElement, func, or_, select

from serials.cataloguing.identifiers import ACNP, BID, ISSN, Identifier, new_origin
from serials.cataloguing.life import life_of
from serials.cataloguing.links import check_natures
from serials.cataloguing.record import (
    DateType,
    Nature,
    PublicationStatus,
    SerialRecord,
    field_value,
)
from serials.cataloguing.validation import validate_record
from serials.errors import ConflictError
from serials.services.core.unit_of_work import UnitOfWork, check_version
from serials.services.titles.links.unresolved import resolve_for
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Link, Serial

Edits = Mapping[str, Any]
"""New values for some fields of a `SerialRecord`, or for `SHORTCUTS`. None clears a field."""

SHORTCUTS: Final = (ISSN, BID, ACNP)
"""Names that an edit may use to set the first identifier of a kind, as in `{"issn": "0001-3218"}`.

They are the international ISSN, the BID of Italy's national library network, and the number in
ACNP, Italy's shared catalogue of periodicals.
"""

_INFERRED_FIELDS: Final = ("first_year", "last_year", "date_type")
"""A record that does not state these is shown with values that follow from its other fields."""


def create(uow: UnitOfWork, edits: Edits) -> Serial:
    """Create a serial, and connect the links that named it before it had a record."""
    uow.actor.require_cataloguer()
    record = validate_record(apply_edits(SerialRecord(), edits), uow.today.year)
    serial = add(uow, record)
    resolve_for(uow, serial)
    return serial


def update(uow: UnitOfWork, serial_id: int, version: int | None, edits: Edits) -> Serial:
    """Change some fields of a serial, provided that it is still at `version`."""
    uow.actor.require_cataloguer()
    serial = uow.get(Serial, serial_id)
    check_version(serial, version)
    edits = _without_inferred_values(edits, serial.record, uow.today.year)
    record = validate_record(apply_edits(serial.record, edits), uow.today.year)
    if record.nature != serial.nature:
        _check_links_allow(uow, serial, record.nature)
    if save(uow, serial, record):
        resolve_for(uow, serial)  # a link that only names a title may fit its new name or numbers
    return serial


def delete(uow: UnitOfWork, serial_id: int, version: int | None) -> None:
    """Delete a serial, provided that it is still at `version` and has no holdings or links."""
    uow.actor.require_cataloguer()
    serial = uow.get(Serial, serial_id)
    check_version(serial, version)
    holding_count = uow.session.scalar(select(func.count()).where(Holding.serial_id == serial.id))
    if holding_count:
        raise ConflictError("in-use/holdings", count=holding_count)
    link_count = uow.session.scalar(select(func.count()).where(_is_link_of(serial)))
    if link_count:
        raise ConflictError("in-use/links", count=link_count)
    uow.delete(serial)


def add(
    uow: UnitOfWork,
    record: SerialRecord,
    origin: str | None = None,
    unmapped_marc: Json | None = None,
) -> Serial:
    """Store a new record that has been validated. `Serial` explains the optional arguments."""
    serial = Serial(
        description=record.to_json(), origin=origin or new_origin(), unmapped_marc=unmapped_marc
    )
    serial.remember(serial.description, record)  # so that `serial.record` need not parse the JSON
    return uow.add(serial)


def save(uow: UnitOfWork, serial: Serial, record: SerialRecord) -> bool:
    """Replace a serial's record with one that has been validated. Return whether it differs."""
    if record == serial.record:
        return False
    return uow.update(serial, description=record.to_json())


def apply_edits(record: SerialRecord, edits: Edits) -> SerialRecord:
    """Return a record with some fields replaced, and with what follows from that.

    Giving a current title a `last_year` also marks it as ceased, for example. Nothing is validated.
    """
    values = {
        name: field_value(name, value) for name, value in edits.items() if name not in SHORTCUTS
    }
    record = replace(record, **(_implied_values(record, values) | values))
    identifiers = list(record.identifiers)
    for kind in SHORTCUTS:
        if kind in edits:
            _apply_shortcut(identifiers, kind, edits[kind], list_was_given="identifiers" in edits)
    return replace(record, identifiers=tuple(identifiers))


def _implied_values(record: SerialRecord, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the further changes that keep a record's status, last year and date type in step."""
    implied: dict[str, Any] = {}
    status = values.get("status", record.status)
    becomes_current_or_unknown = status not in (record.status, PublicationStatus.CEASED)
    if becomes_current_or_unknown:
        implied["last_year"] = None  # it is no longer known to have ended
    elif values.get("last_year") and record.status == PublicationStatus.CURRENT:
        # A last year makes a current title ceased, unless the edit gives a status too.
        status = values.get("status", PublicationStatus.CEASED)
        implied["status"] = status
    # A record also has a "date type", which may itself say "current" or "ceased" and would then
    # contradict the new status. Clear it: an empty one is worked out from the status.
    if status != record.status and record.date_type in (DateType.CURRENT, DateType.CEASED):
        implied["date_type"] = None
    return implied


def _apply_shortcut(
    identifiers: list[Identifier], kind: str, value: str | None, *, list_was_given: bool
) -> None:
    """Make `value` the first identifier of its kind, or without a value remove the first.

    The value replaces the present first one. But if the same edit also gave the whole list of
    identifiers, the value replaces none of them: it is inserted before the first of its kind.
    """
    kinds = [identifier.kind for identifier in identifiers]
    if kind not in kinds:
        if value:
            identifiers.append(Identifier(kind, value))
        return
    position = kinds.index(kind)
    if not value:
        del identifiers[position]
    elif list_was_given:
        identifiers.insert(position, Identifier(kind, value))
    else:
        identifiers[position] = Identifier(kind, value)


def _without_inferred_values(edits: Edits, record: SerialRecord, this_year: int) -> Edits:
    """Drop the edits that only send back a value which the record was shown with, but never stated.

    A program reads a record whose `first_year` comes from its numbering, and sends it all back.
    That year must go on following the numbering, rather than become a stated one.
    """
    shown = life_of(record, this_year)
    remaining = dict(edits)
    for name in _INFERRED_FIELDS:
        if name in edits and edits[name] == getattr(shown, name) and not getattr(record, name):
            del remaining[name]
    return remaining


def _check_links_allow(uow: UnitOfWork, serial: Serial, nature: Nature) -> None:
    """Refuse a new nature that one of the serial's links forbids: a book cannot absorb a title."""
    links = uow.session.scalars(select(Link).where(_is_link_of(serial))).all()
    ends = uow.serials(end_id for link in links for end_id in (link.source_id, link.target_id))
    natures: dict[int | None, Nature] = {end.id: end.nature for end in ends.values()}
    natures[serial.id] = nature
    for link in links:
        check_natures(link.code, natures.get(link.source_id), natures.get(link.target_id))


def _is_link_of(serial: Serial) -> ColumnElement[bool]:
    return or_(Link.source_id == serial.id, Link.target_id == serial.id)
