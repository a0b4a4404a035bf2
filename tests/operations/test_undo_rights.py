"""An undo needs the rights of the writes that it makes, and shows nothing that they would hide."""

import json

import pytest

from serials.services.access import accounts, tokens
from serials.services.core.actor import OPERATOR
from serials.storage.access import Account, Token
from tests.operations.undo_checks import finding, latest, write
from tests.pages import PASSWORD, Visitor, add_user, text_of

CALLERS = {
    "reader": ("reader", "BIB1"),
    "one": ("librarian", "BIB1"),
    "two": ("librarian", "BIB2"),
    "both": ("librarian", "BIB1", "BIB2"),
    "cataloguer": ("cataloguer",),
    "cataloguer of one": ("cataloguer", "BIB1"),
}
OF_ONE = ["one", "both", "cataloguer of one"]
CATALOGUERS = ["cataloguer", "cataloguer of one"]
CONTINUATION = {"kind": "continuation", "predecessors": [1], "successors": [2], "year": 1961}


@pytest.fixture(autouse=True)
def catalogue(api):
    api.hold(api.serial("Il Ponte", issn="0001-3218"), "1950-", staff_note="riservato")
    api.hold(1, "1955-", "BIB2")
    api.serial("Ponti")


def who_may_undo(api, operation_id):
    """Return the callers who may undo an operation. Each undo is taken back for the next."""
    allowed = []
    for name, grant in CALLERS.items():
        caller = api.as_role(*grant)
        preview = caller.request("POST", f"/operations/{operation_id}/undo?dry_run=true")
        response = caller.request("POST", f"/operations/{operation_id}/undo")
        assert preview.status_code == response.status_code in (200, 403)
        if response.status_code == 200:
            allowed.append(name)
            caller.post(f"/operations/{response.json['id']}/undo")
    return allowed


@pytest.mark.parametrize(
    ("method", "path", "body", "allowed"),
    [
        ("PATCH", "/holdings/1", {"shelfmark": "X"}, OF_ONE),
        ("DELETE", "/holdings/1", {}, OF_ONE),
        ("POST", "/holdings/1/arrivals", {"year": 2026, "kind": "index"}, OF_ONE),
        ("PATCH", "/holdings/1", {"library": "BIB2"}, ["both"]),
        ("PATCH", "/serials/1", {"frequency": "F"}, CATALOGUERS),
        ("POST", "/serials/2/links", {"code": "4", "target_id": 1}, CATALOGUERS),
        ("POST", "/title-changes", CONTINUATION, CATALOGUERS),
        ("PATCH", "/libraries/BIB1", {"town": "Roma"}, []),
    ],
)
def test_whoever_could_make_a_write_may_undo_it(api, method, path, body, allowed):
    assert who_may_undo(api, write(api, method, path, **body)) == allowed


@pytest.mark.parametrize("decision", ["accept", "dismiss"])
def test_whoever_could_settle_a_finding_may_open_it_again(api, decision):
    api.delete("/holdings/2")
    api.patch("/serials/1", last_year=1990)
    of_library = finding(api, "open-after-cessation")["id"]
    assert who_may_undo(api, write(api, "POST", f"/findings/{of_library}/{decision}")) == OF_ONE
    api.hold(api.serial("Il Ponte", issn="0001-3218"), "1960", "BIB2")
    duplicate = finding(api, "possible-duplicate")["id"]
    assert who_may_undo(api, write(api, "POST", f"/findings/{duplicate}/{decision}")) == CATALOGUERS


def test_undoing_an_undo_needs_the_same_rights(api):
    undone = api.post(f"/operations/{write(api, 'DELETE', '/holdings/1')}/undo")["id"]
    assert who_may_undo(api, undone) == OF_ONE


def test_staff_notes_are_not_shown_to_another_library(api, app):
    change = write(api, "POST", "/title-changes", **CONTINUATION)
    outsider = api.as_role("cataloguer", "BIB2")
    visitor = Visitor.signed_in(app, "cataloguer", "BIB2")
    path = f"/operations/{change}"
    assert "riservato" in json.dumps(api.get(path))
    shown = [outsider.get(path), outsider.post(f"{path}/undo?dry_run=true"), visitor.get(path).text]
    edit = write(api, "PATCH", "/holdings/1", staff_note="più riservato")
    shown += [
        outsider.get(f"/operations/{edit}"),
        visitor.get(f"/operations/{edit}").text,
        outsider.post(f"{path}/undo", 409),
        visitor.send(f"{path}/undo", 409).text,
    ]
    api.post(f"/operations/{edit}/undo")
    shown += [outsider.post(f"{path}/undo"), outsider.get(f"/operations/{latest(api)}")]
    assert [each for each in shown if "riservato" in json.dumps(each)] == []
    assert api.get("/holdings/1")["staff_note"] == "riservato"


def test_users_and_tokens_are_logged_without_secrets(api, context, staff):
    add_user(context, "marta", "librarian", "BIB1")
    with context.writing(OPERATOR) as uow:
        account = accounts.find(uow, "marta")
        accounts.grant(uow, account, "cataloguer", ["BIB2"])
        accounts.set_password(uow, account, "another long password")
        accounts.set_disabled(uow, account, True)
        token, secret = tokens.create(uow, "opac", "reader", [])
        tokens.revoke(uow, "opac")
    with context.reading(OPERATOR) as uow:
        rows = uow.get(Account, account.id), uow.get(Token, token.id)
        stored = [value for row in rows for value in vars(row).values() if isinstance(value, str)]
    hashes = [value for value in stored if len(value) > 30]
    assert len(hashes) == 2

    changes = api.items("/changes")[-6:]
    assert [(each["entity"], each["action"]) for each in changes] == [
        ("user", "created"),
        *[("user", "updated")] * 3,
        ("token", "created"),
        ("token", "updated"),
    ]
    assert changes[1]["after"]["libraries"] == ["BIB2"]
    page = text_of(staff.get(f"/operations/{latest(api)}"))
    for expected in ("User changed: marta", "Password changed yes", "Token revoked: opac"):
        assert expected in page
    everything = json.dumps(api.items("/changes")) + page
    for hidden in (*hashes, secret, PASSWORD, "another long password"):
        assert hidden not in everything
    assert "User created marta" in text_of(staff.get("/operations", kind="access"))
    assert api.post(f"/operations/{latest(api)}/undo", 409)["code"] == "not-undoable"


@pytest.mark.parametrize("role", ["reader", "librarian", "cataloguer"])
def test_only_administrators_see_users_and_tokens(api, app, role):
    caller, visitor = api.as_role(role, "BIB1"), Visitor.signed_in(app, role, "BIB1")
    add_user(api.context, "marta", "admin")
    access = latest(api)
    assert {each["entity"] for each in caller.items("/changes")} == {"library", "serial", "holding"}
    assert caller.items("/changes", operation_id=access) == []
    assert {each["kind"] for each in caller.items("/operations")} == {"edit"}
    assert caller.items("/operations", kind="access") == []
    caller.get(f"/operations/{access}", 404)
    caller.post(f"/operations/{access}/undo", 403 if role == "reader" else 404)
    visitor.get(f"/operations/{access}", 404)
    for query in ({}, {"kind": "access"}):
        assert "marta" not in visitor.get("/operations", **query).text
