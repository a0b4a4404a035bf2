"""Create, edit and delete the record of a serial."""

from typing import Final

from flask import Response, g, request

from serials.cataloguing.isbd_reading import read_description
from serials.cataloguing.levels import lacking
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.validation import salvage_record, validate_record
from serials.errors import InvalidError, StaleError
from serials.http.access import Access
from serials.http.context import current_uow
from serials.services import titles
from serials.services.titles import duplicates
from serials.storage.catalogue import Serial
from serials.web import record_form, typed
from serials.web.differences import differences
from serials.web.rendering import render
from serials.web.routing import Done, done, form, page

_EDIT: Final = "/serials/<id:serial_id>/edit"


def _form(serial: Serial | None, **context: object) -> Response:
    record = serial.record if serial else SerialRecord(title=typed.text("title"))
    fields = typed.values() if request.method == "POST" else record_form.as_fields(record)
    lacks = lacking(record, record.level) if record.level else []
    return render(
        "record", serial=serial, fields=fields, layout=record_form, lacks=lacks, **context
    )


@page("/serials/new", "cataloguer")
def new_record() -> Response:
    return _form(None, twins=g.get("twins"), remarks=g.get("remarks"))


@form("/serials/new/paste", "cataloguer", new_record, Access.READ)
def paste_record() -> None:
    record, g.remarks = read_description(typed.text("description"), current_uow().today.year)
    for name, values in record_form.as_fields(record).lists():
        typed.values().setlist(name, values)
    g.twins = duplicates.likely(current_uow(), record)


@form("/serials/new", "cataloguer", new_record)
def create_record() -> Done | None:
    fields = record_form.from_fields()
    twins = duplicates.likely(
        current_uow(),
        validate_record(titles.apply_edits(SerialRecord(), fields), current_uow().today.year),
    )
    if {str(twin.id) for twin in twins} - set(typed.texts("seen")):
        g.twins = twins
        return None
    return done("record", "title", serial_id=titles.create(current_uow(), fields).id)


@page(_EDIT, "cataloguer")
def edit_record(serial_id: int) -> Response:
    serial, conflict = current_uow().get(Serial, serial_id), None
    if isinstance(g.get("refusal"), StaleError):
        typed.values()["version"] = str(serial.version)
        try:
            theirs, _ = salvage_record(
                titles.apply_edits(serial.record, record_form.from_fields()),
                current_uow().today.year,
            )
            conflict = differences(serial.record.to_json(), theirs.to_json())
        except InvalidError:
            conflict = []
    return _form(serial, conflict=conflict)


@form(_EDIT, "cataloguer", edit_record)
def save_record(serial_id: int) -> Done:
    titles.update(current_uow(), serial_id, typed.version(), record_form.from_fields())
    return done("record", "title", serial_id=serial_id)


@form("/serials/<id:serial_id>/delete", "cataloguer", edit_record)
def delete_record(serial_id: int) -> Done:
    titles.delete(current_uow(), serial_id, typed.version())
    return done("deleted", "home")
