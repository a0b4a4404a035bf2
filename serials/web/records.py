"""The pages that create, edit and delete the record of a serial.

The record describes the publication. What a library holds of it is edited in `editor`.
"""

from typing import Final

from flask import Response, g, request

from serials.cataloguing.isbd_reading import read_description
from serials.cataloguing.levels import lacking
from serials.cataloguing.record import SerialRecord
from serials.cataloguing.validation import salvage_record, validate_record
from serials.errors import InvalidError
from serials.http.context import current_unit_of_work
from serials.http.transaction import Transaction
from serials.services import titles
from serials.services.titles import duplicates
from serials.storage.catalogue import Serial
from serials.web import form_input, record_form
from serials.web.differences import Difference, differences
from serials.web.rendering import render
from serials.web.routing import Done, Needs, done, form, page, was_stale

_EDIT_URL: Final = "/serials/<id:serial_id>/edit"


def _render_form(serial: Serial | None, **context: object) -> Response:
    # A search that found nothing links here with its words as the title.
    record = serial.record if serial else SerialRecord(title=form_input.text("title"))
    # A form that was sent comes back as it was typed. One that is just opened shows the record.
    fields = form_input.values() if request.method == "POST" else record_form.as_fields(record)
    # A record's level says how full it is meant to be. These are the fields that it still needs.
    lacks = lacking(record, record.level) if record.level else []
    return render(
        "record", serial=serial, fields=fields, layout=record_form, lacks=lacks, **context
    )


@page("/serials/new", Needs.CATALOGUER)
def new_record() -> Response:
    """Show the form for a new record, with what `paste_record` or `create_record` left in `g`."""
    return _render_form(None, duplicates=g.get("duplicates"), remarks=g.get("remarks"))


@form("/serials/new/paste", Needs.CATALOGUER, shown_on=new_record, transaction=Transaction.READ)
def paste_record() -> None:
    """Fill in the form from a description that was copied from another catalogue."""
    uow = current_unit_of_work()
    record, g.remarks = read_description(form_input.text("description"), uow.today.year)
    for name, values in record_form.as_fields(record).lists():
        form_input.values().setlist(name, values)
    g.duplicates = duplicates.likely(uow, record)


@form("/serials/new", Needs.CATALOGUER, shown_on=new_record)
def create_record() -> Done | None:
    """Create a record, but first show any likely duplicates that the cataloguer has not seen."""
    uow = current_unit_of_work()
    fields = record_form.from_fields()
    record = validate_record(titles.apply_edits(SerialRecord(), fields), uow.today.year)
    likely_duplicates = duplicates.likely(uow, record)
    # The duplicates that the form listed when it was last shown.
    seen_ids = form_input.texts("seen")
    if any(str(serial.id) not in seen_ids for serial in likely_duplicates):
        g.duplicates = likely_duplicates
        return None
    return done(say="done/record", go_to="title", serial_id=titles.create(uow, fields).id)


@page(_EDIT_URL, Needs.CATALOGUER)
def edit_record(serial_id: int) -> Response:
    """Show the form for a stored record."""
    serial = current_unit_of_work().get(Serial, serial_id)
    conflict = None
    if was_stale():
        # Someone else saved first. Show how their version differs from what was typed, and put its
        # number in the form, so that saving again knowingly overwrites it.
        form_input.values()["version"] = str(serial.version)
        conflict = _differences_from_typed(serial.record)
    return _render_form(serial, conflict=conflict)


def _differences_from_typed(stored: SerialRecord) -> list[Difference]:
    """Compare the stored record with the form. If the form cannot be read, return nothing."""
    try:
        edited = titles.apply_edits(stored, record_form.from_fields())
        # Put its values in their normal form, as the stored ones are, and pass over invalid ones.
        edited, _faults = salvage_record(edited, current_unit_of_work().today.year)
    except InvalidError:
        return []
    return differences(stored.to_json(), edited.to_json())


@form(_EDIT_URL, Needs.CATALOGUER, shown_on=edit_record)
def save_record(serial_id: int) -> Done:
    """Save the changes to a record."""
    titles.update(
        current_unit_of_work(), serial_id, form_input.version(), record_form.from_fields()
    )
    return done(say="done/record", go_to="title", serial_id=serial_id)


@form("/serials/<id:serial_id>/delete", Needs.CATALOGUER, shown_on=edit_record)
def delete_record(serial_id: int) -> Done:
    """Delete a record."""
    titles.delete(current_unit_of_work(), serial_id, form_input.version())
    return done(say="done/deleted", go_to="home")
