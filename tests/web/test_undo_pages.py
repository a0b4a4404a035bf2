"""The button beside each success message, and the pages of operations."""

import re
from html import unescape

import pytest

from serials.services.operations import undoing
from tests.client import load
from tests.operations.undo_checks import finding, latest, state, write
from tests.pages import PASSWORD, Visitor, text_of, value_of

TITLE_CHANGE = {"kind": "continuation", "year": "1961", "new": "Titolo nuovo"}


@pytest.fixture(autouse=True)
def catalogue(api):
    """Serial 1 has holding 1, with arrival 1, and link 1 to serial 2. Serial 3 has nothing."""
    api.hold(api.serial("Il Ponte", status="current"), "1950-2025", shelfmark="PER 1")
    api.post("/holdings/1/arrivals", year=2026, issue=1)
    api.post("/serials/1/links", code="2", target_id=api.serial("La Passerella"))
    api.serial("Il Viadotto")
    api.post("/libraries", code="BIB2")


def undo_form(response):
    """Return the address and the fields of the form beside the success message, or None."""
    found = re.search(
        r'role="status">[^<]*</p>\s*<form method="post" action="([^"]+)"(.*?)</form>',
        response.text,
        re.DOTALL,
    )
    if found is None:
        return None
    fields = re.findall(r'name="(\w+)" value="([^"]*)"', found[2])
    assert re.search(r"<button>(Undo|Annulla)</button>", found[2])
    return found[1], {name: unescape(value) for name, value in fields}


def press_undo(visitor, response, status=200):
    address, fields = undo_form(response)
    landed = visitor.client.post(address, data=fields, follow_redirects=True)
    assert landed.status_code == status, text_of(landed)
    return landed


@pytest.mark.parametrize(
    ("path", "fields", "lands_on"),
    [
        ("/serials/new", {"title": "Nuova"}, "/operations/{id}"),
        ("/serials/3/edit", {"title": "Viadotti", "version": "1"}, "/serials/3"),
        ("/serials/3/delete", {"version": "1"}, "/serials/3"),
        ("/serials/3/links", {"add": "", "relation": "4", "target": "2"}, "/serials/3/links"),
        ("/serials/1/links/1/delete", {}, "/serials/1/links"),
        ("/serials/3/holdings/new", {"library": "BIB2", "statement": "1960"}, "/serials/3"),
        ("/holdings/1", {"statement": "1950", "version": "2"}, "/serials/1"),
        ("/holdings/1/delete", {"version": "2"}, "/serials/1"),
        ("/holdings/1/arrivals", {"year": "2026", "issue": "2"}, "/holdings/1"),
        ("/holdings/1/arrivals/1/withdraw", {}, "/holdings/1"),
        ("/serials/1/title-change/variant", {"new": "Ponti"}, "/serials/1"),
        ("/admin/libraries", {"code": "BIB3"}, "/admin/libraries"),
        ("/admin/libraries/2", {"code": "BIB9", "version": "1"}, "/admin/libraries"),
        ("/admin/libraries/2", {"delete": "", "version": "1"}, "/admin/libraries"),
    ],
)
def test_each_success_message_has_a_button_that_undoes_it(api, staff, path, fields, lands_on):
    before = state(api.context)
    saved = staff.send(path, **fields)
    operation_id, after = latest(api), state(api.context)
    assert saved.history[0].headers["X-Operation-ID"] == str(operation_id)
    assert "X-Operation-ID" not in saved.headers
    assert after != before

    undone = press_undo(staff, saved)
    assert undone.history[0].headers["X-Operation-ID"] == str(latest(api))
    assert undone.request.path == lands_on.format(id=operation_id)
    assert "Undone: “" in text_of(undone)
    assert state(api.context) == before
    press_undo(staff, undone)
    assert state(api.context) == after
    for key in (operation_id, latest(api)):
        staff.get(f"/operations/{key}", lang="it")


def change_title(staff):
    preview = staff.send("/serials/1/title-change", **TITLE_CHANGE)
    assert "X-Operation-ID" not in preview.headers
    fingerprint = value_of(preview, "previewed")
    return staff.send("/serials/1/title-change", confirm="", previewed=fingerprint, **TITLE_CHANGE)


def test_a_title_change_is_undone_with_the_record_that_it_created(api, staff):
    before = state(api.context)
    assert press_undo(staff, change_title(staff)).request.path == "/serials/1"
    assert state(api.context) == before

    new_title = change_title(staff).request.path
    undone = staff.send(f"{new_title}/title-change/2/undo")
    assert undone.request.path == "/serials/1"
    assert state(api.context) == before
    press_undo(staff, undone)
    assert "Titolo nuovo" in text_of(staff.get(new_title))


@pytest.mark.parametrize("step", ["accept", "dismiss"])
def test_ticked_findings_are_one_operation_even_if_one_is_refused(api, staff, step):
    for name in ("Abitare", "Domus", "Casabella"):
        api.hold(api.serial(name, last_year=1990), "1950-")
    api.post("/checks/runs")
    ids = [each["id"] for each in api.items("/findings", rule="open-after-cessation")]
    api.post(f"/findings/{ids[1]}/dismiss")
    before, earlier = state(api.context), latest(api)
    settled = staff.send("/findings", step=step, finding=ids, next="/findings?library=*")
    assert "2 of 3" in text_of(settled)
    assert int(settled.history[0].headers["X-Operation-ID"]) == latest(api) == earlier + 1

    assert "Abitare · BIB1" in text_of(staff.get("/operations"))
    page = text_of(staff.get(f"/operations/{latest(api)}"))
    assert "2 findings would go back" in page
    assert "Still open after the title ceased: Casabella" in page
    assert press_undo(staff, settled).request.full_path == "/findings?library=*"
    assert state(api.context) == before


def test_a_merge_is_undone_from_its_message(api, staff):
    for text in ("1950", "1960"):
        api.hold(api.serial("Abitare", issn="0001-3218"), text)
    duplicate = finding(api, "possible-duplicate")
    before = state(api.context)
    merged = staff.send(f"/findings/{duplicate['id']}", step="accept")
    assert "Record Abitare (5) Abitare (4)" in text_of(
        staff.client.get(f"/operations/{latest(api)}")
    )
    press_undo(staff, merged)
    assert state(api.context) == before


def test_there_is_no_button_for_what_changed_nothing_or_cannot_be_undone(api, staff):
    unchanged = staff.send("/holdings/1", shelfmark="PER 1", version="2")
    assert "has been saved" in text_of(unchanged)
    assert undo_form(unchanged) is None
    passwords = {"password": PASSWORD, "password_again": PASSWORD}
    user = staff.send("/admin/users", name="marta", role="reader", **passwords)
    assert user.history[0].headers["X-Operation-ID"] == str(latest(api))
    assert undo_form(user) is None
    token = staff.send("/admin/tokens", name="opac", role="reader")
    assert token.headers["X-Operation-ID"] == str(latest(api))
    reader = Visitor.signed_in(api.app, "reader")
    assert undo_form(reader.send("/account", old_password=PASSWORD, **passwords)) is None


def test_later_work_is_named_and_the_rest_can_be_undone(api, staff):
    api.hold(1, "1955-1970", "BIB2")
    changed = change_title(staff)
    operation_id = latest(api)
    api.patch("/holdings/2", shelfmark="X")
    before = state(api.context)
    refused = press_undo(staff, changed, 409)
    assert state(api.context) == before
    text = text_of(refused)
    assert "Nothing has been undone" in text
    assert "Holding : Il Ponte · BIB2 — it has changed since." in text
    assert "Holding : Titolo nuovo · BIB2 — it shares years" in text
    assert 'href="/holdings/2"' in refused.text
    assert 'name="skip_conflicts"' in refused.text

    rest = staff.send(f"/operations/{operation_id}/undo", skip_conflicts="")
    assert "except for 3 records" in text_of(rest)
    assert "There is nothing else to undo" in text_of(rest)
    assert 'name="skip_conflicts"' not in rest.text
    assert api.statements(1) == [("BIB1", "1950-2026,n.1"), ("BIB2", "1955-1960.")]


def test_a_deleted_record_is_still_named(api, staff):
    edit = write(api, "PATCH", "/serials/3", frequency="F")
    api.delete("/serials/3")
    page = staff.get(f"/operations/{edit}")
    assert "Record: Il Viadotto — it has been deleted since." in text_of(page)
    assert 'href="/serials/3"' not in page.text


def test_pressing_the_button_twice_undoes_once(api, staff):
    saved = staff.send("/serials/3/delete", version="1")
    press_undo(staff, saved)
    assert "already been undone" in text_of(press_undo(staff, saved, 409))
    assert api.get("/serials/3")["title"] == "Il Viadotto"


@pytest.mark.parametrize("address", ["https://example.org/", "//example.org", "/nowhere", "/["])
def test_the_page_after_an_undo_is_one_of_ours(api, staff, address):
    edit = write(api, "PATCH", "/serials/3", frequency="F")
    assert staff.post(f"/operations/{edit}/undo", {"next": address}).location == "/serials/3"


def test_an_undo_needs_the_token_of_the_form(api, staff):
    assert staff.client.post(f"/operations/{latest(api)}/undo").status_code == 403
    assert api.items("/operations", kind="undo") == []


def test_the_list_says_who_did_what(api, app):
    marta = Visitor.signed_in(app, "librarian", "BIB1", name="marta")
    marta.send("/holdings/1/arrivals", year="2026", issue="1", kind="supplement")
    own = text_of(marta.get("/operations", own="1", lang="it"))
    assert "Fascicolo ricevuto Il Ponte · BIB1 20/12/2026 13:00 marta 1 aggiunta eseguita" in own
    assert "a admin" not in own
    assert "Biblioteca aggiunta BIB2" in text_of(marta.get("/operations"))
    assert "Fascicolo ricevuto: Il Ponte · BIB1" in text_of(marta.get(f"/operations/{latest(api)}"))
    [link] = api.items("/changes", serial_id=1)[-1:]
    others = marta.get(f"/operations/{link['operation_id']}")
    assert "Il Ponte — supplemento di — La Passerella" in text_of(others)
    assert "/undo" not in others.text


def test_a_large_undo_is_previewed_only_on_request(api, staff, monkeypatch):
    monkeypatch.setattr(undoing, "MOST_AT_ONCE", 2)
    before = state(api.context)
    load(api.context, "Titolo;Consistenza\nAbitare;1961-\nDomus;1928-", library="BIB1")
    path = f"/operations/{latest(api)}"
    assert "What the undo would do" not in text_of(staff.get(path))
    assert "What the undo would do: 4 deletions" in text_of(staff.get(path, preview="1"))
    assert staff.send(f"{path}/undo").request.path == path
    assert state(api.context) == before
