"""Every detail that `serials.holding_fields` declares works everywhere that a holding goes.

A new detail is tested as soon as it is declared, and each failure names a step that is missing.
"""

import pytest

from serials.formats.records import HoldingRecord
from serials.holding_fields import DETAIL_BY_NAME, DETAILS, PUBLIC_DETAILS, OnMove
from serials.messages import has_text
from serials.services.core import derived
from serials.services.core.actor import OPERATOR
from serials.storage.catalogue import Holding
from serials.storage.log import Change
from tests.client import dump, load
from tests.pages import value_of
from tests.sample_data import TODAY

each_detail = pytest.mark.parametrize("detail", DETAILS, ids=list(DETAIL_BY_NAME))


def only_holding(api, serial_id):
    [holding] = api.items(f"/serials/{serial_id}/holdings")
    return holding


def continue_in_1961(api, old, new):
    return api.post(
        "/title-changes", kind="continuation", predecessors=[old], successors=[new], year=1961
    )


def test_every_column_that_people_fill_in_is_declared():
    bookkeeping = {"id", "version", "updated_at", "serial_id", "library_id", "unmapped_marc"}
    worked_out = set(derived.columns_of(Holding(statement="1950"), TODAY))
    columns = set(Holding.__table__.columns.keys()) - bookkeeping - worked_out
    assert columns == {"statement", *DETAIL_BY_NAME}


def test_readers_and_writers_of_files_have_the_public_details_and_no_others():
    assert set(HoldingRecord._fields) == {"library", "statement", *PUBLIC_DETAILS}


@each_detail
def test_a_detail_is_stored_and_logged(api, detail):
    holding_id = api.hold(api.serial("Abitare"), "1950-", **{detail.name: "first"})
    api.patch(f"/holdings/{holding_id}", **{detail.name: "second"})
    change = api.items("/changes")[-1]
    assert api.get(f"/holdings/{holding_id}")[detail.name] == "second"
    assert (change["before"][detail.name], change["after"][detail.name]) == ("first", "second")


@each_detail
def test_only_staff_details_are_hidden_from_the_public(api, detail):
    holding_id = api.hold(api.serial("Abitare"), "1950-", **{detail.name: "value"})
    shown = api.as_role(None).get(f"/holdings/{holding_id}")
    assert (detail.name not in shown) == detail.staff_only


@pytest.mark.parametrize("name", [detail.name for detail in DETAILS if detail.in_editor])
def test_a_detail_is_labelled_and_saved_in_the_editor(api, staff, name):
    assert has_text(f"form/{name}")
    holding_id = api.hold(api.serial("Abitare"), "1950-")
    staff.send(f"/holdings/{holding_id}", version="1", statement="1950-", **{name: "typed"})
    assert value_of(staff.get(f"/holdings/{holding_id}"), name) == "typed"


@each_detail
def test_a_detail_is_imported_and_only_a_public_one_exported(api, context, detail):
    header = detail.headers.partition(",")[0]
    load(context, f"titolo;biblioteca;consistenza;{header}\nAbitare;BIB1;1950-;from a file\n")
    assert only_holding(api, 1)[detail.name] == "from a file"
    assert (b"from a file" not in dump(context, "csv")) == detail.staff_only


@each_detail
def test_a_holding_that_moves_whole_keeps_its_details(api, detail):
    old, new = api.serial("Casa novità"), api.serial("Abitare")
    api.hold(old, "1970-1980", **{detail.name: "value"})
    continue_in_1961(api, old, new)
    assert only_holding(api, new)[detail.name] == "value"


@each_detail
def test_a_holding_that_is_divided_hands_on_what_its_declaration_says(api, detail):
    old, new = api.serial("Casa novità"), api.serial("Abitare")
    api.hold(old, "1950-1980", **{detail.name: "value"})
    continue_in_1961(api, old, new)
    assert only_holding(api, old)[detail.name] == "value"
    assert (only_holding(api, new)[detail.name] == "value") == (detail.on_move is OnMove.COPY)


def test_a_title_change_logged_before_a_detail_existed_can_be_undone(api, context):
    old, new = api.serial("Casa novità"), api.serial("Abitare")
    api.hold(old, "1950-1980")
    title_change = continue_in_1961(api, old, new)
    with context.writing(OPERATOR) as uow:
        for change in uow.session.query(Change).filter_by(entity="holding"):
            change.after = {key: value for key, value in change.after.items() if key != "location"}
    api.post(f"/title-changes/{title_change['id']}/undo")
    assert api.statements(old) == [("BIB1", "1950-1980")]


def test_a_misspelt_field_is_an_error(api, context):
    with pytest.raises(TypeError, match="Holding has no field named shelfmrk"):
        Holding(statement="1950-", shelfmrk="PER 1")
    holding_id = api.hold(api.serial("Abitare"), "1950-")
    with context.writing(OPERATOR) as uow, pytest.raises(TypeError, match="shelfmrk"):
        uow.update(uow.get(Holding, holding_id), statement="1951-", shelfmrk="PER 1")
