"""What holds for every resource: tokens, versions, retries, paging, problems, the change log."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from serials.application import application_for
from tests.client import Client


def test_writes_need_a_token_and_reads_do_not(api):
    nobody = api.as_role(None)
    serial = api.serial("Abitare")
    assert nobody.get(f"/serials/{serial}")["title"] == "Abitare"
    refused = nobody.request("POST", "/serials", {})
    assert (refused.status_code, refused.headers["WWW-Authenticate"]) == (401, "Bearer")
    assert Client(api.app, "wrong").get("/serials", 401)["code"] == "invalid-token"
    nobody.get("/changes", 401)


def test_a_private_catalogue_needs_a_token_to_be_read(api, context):
    app = application_for(
        replace(context, settings=replace(context.settings, public_catalogue=False))
    )
    Client(app).get("/serials", 401)
    assert Client(app).as_role("reader").items("/serials") == []


def test_a_librarian_keeps_only_their_own_libraries(api):
    serial = api.serial("Abitare")
    mine = api.hold(serial, "1950-", "BIB1", staff_note="mine")
    theirs = api.hold(serial, "1950-", "BIB2", staff_note="theirs")
    librarian = api.as_role("librarian", "BIB1")
    assert librarian.patch(f"/holdings/{mine}", shelfmark="A 1")["staff_note"] == "mine"
    librarian.patch(f"/holdings/{theirs}", 403, shelfmark="A 1")
    librarian.patch(f"/holdings/{mine}", 403, library="BIB2")
    librarian.post("/serials", 403, title="Domus")
    api.as_role("cataloguer").delete(f"/holdings/{mine}", 403)
    assert "staff_note" not in librarian.get(f"/holdings/{theirs}")
    assert "staff_note" not in api.as_role(None).get(f"/holdings/{mine}")
    assert "theirs" not in librarian.request("GET", "/changes").text


def test_changes_need_the_current_version(api):
    path = f"/serials/{api.serial('Abitare', issn='0001-3218')}"
    tag = api.request("GET", path).headers["ETag"]
    api.call("PATCH", path, {"frequency": "F"}, 428)
    changed = api.request("PATCH", path, {"frequency": "F"}, {"If-Match": tag})
    assert (changed.json["issn"], changed.json["frequency"]) == ("0001-3218", "F")
    assert changed.headers["ETag"] != tag
    for method in ("PATCH", "DELETE"):
        api.call(method, path, {"frequency": "K"}, 412, headers={"If-Match": tag})
    api.call("DELETE", path, status=204, headers={"If-Match": changed.headers["ETag"]})


def test_of_racing_changes_exactly_one_wins(api):
    path = f"/holdings/{api.hold(api.serial('Abitare'), '1950-')}"

    def change(year):
        return api.request(
            "PATCH", path, {"statement": f"{year}-"}, {"If-Match": '"1"'}
        ).status_code

    with ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(change, range(1960, 1966))) == [200] + [412] * 5


def test_an_object_can_be_sent_back_as_it_came(api):
    path = f"/serials/{api.serial('Abitare', issn='0001-3218', numbering='1(1961)-')}"
    assert api.patch(path, **api.get(path)) == api.get(path) | {"version": 1}


def test_a_retry_gets_the_first_reply(api):
    def send(title):
        return api.request("POST", "/serials", {"title": title}, {"Idempotency-Key": "k"})

    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(send, ["Abitare"] * 4))
    assert {(reply.status_code, reply.text, reply.headers["ETag"]) for reply in replies} == {
        (201, replies[0].text, '"1"')
    }
    assert len(api.items("/serials")) == 1
    assert send("Domus").json["code"] == "idempotency-key-reused"


def test_pages_neither_skip_nor_repeat_while_records_are_added(api):
    for number in (2, 10, 1, 3, 20):
        api.serial(f"Quaderno {number}")
    page = api.get("/serials", limit=2)
    api.serial("Abitare")
    titles = [item["title"] for item in page["items"]]
    while page["next"]:
        page = api.get("/serials", limit=2, cursor=page["next"])
        titles += [item["title"] for item in page["items"]]
    assert titles == [f"Quaderno {number}" for number in (1, 2, 3, 10, 20)]


def test_the_change_log_has_every_change_in_order(api):
    serial = api.serial("Abitare")
    holding = api.hold(serial, "1950-")
    resume = api.get("/changes")["cursor"]
    api.patch(f"/holdings/{holding}", statement="1951-")
    api.patch(f"/holdings/{holding}", statement="1951-")
    api.patch(f"/holdings/{holding}", 422, statement="1951-1940")
    api.delete(f"/holdings/{holding}")
    updated, deleted = api.items("/changes", cursor=resume)
    assert (updated["before"]["statement"], updated["after"]["statement"]) == ("1950-", "1951-")
    assert (deleted["action"], deleted["after"], deleted["actor"]) == ("deleted", None, "a admin")


@pytest.mark.parametrize(
    ("method", "path", "data", "status", "code"),
    [
        ("GET", "/serials/99", None, 404, "not-found"),
        ("GET", "/serials/99999999999999999999", None, 404, "not-found"),
        ("GET", "/serials?limit=1001", None, 422, "invalid-request"),
        ("GET", "/serials?cursor=xyz", None, 422, "invalid-cursor"),
        ("GET", "/serials?q=%00", None, 422, "invalid-request"),
        ("GET", "/availability?serial_id=1&yaer=1961", None, 422, "invalid-request"),
        ("PUT", "/serials", "{}", 405, "method-not-allowed"),
        ("POST", "/serials", "{", 400, "malformed-request"),
        ("POST", "/serials", "[]", 422, "invalid-request"),
        ("POST", "/serials", '{"title": "\\ud800"}', 422, "invalid-request"),
        ("POST", "/serials", '{"title": "A", "first_year": 1961.5}', 422, "invalid-request"),
        pytest.param("POST", "/serials", "[" * 100_000, 422, "too-deep", id="deep"),
        pytest.param("POST", "/serials", " " * 2_000_000, 413, "too-large", id="large"),
    ],
)
def test_bad_requests_are_problems(api, method, path, data, status, code):
    response = api.app.test_client().open(
        f"/api/v1{path}", method=method, data=data, headers=api.headers
    )
    assert (response.status_code, response.json["code"]) == (status, code)
    assert response.content_type == "application/problem+json"


def test_problems_speak_the_callers_language(api):
    problem = api.call("POST", "/serials", {}, 422, headers={"Accept-Language": "it-IT,it;q=0.9"})
    assert problem["errors"] == {"title": ["Campo obbligatorio."]}


def test_the_documentation_needs_no_other_host(app):
    client = app.test_client()
    with client.get("/api/v1/docs/") as page:
        assets = re.findall(r'(?:src|href)="(?!data:)([^"]+)"', page.text)
    assert len(assets) == 3
    for asset in assets:
        with client.get(f"/api/v1/docs/{asset}") as response:
            assert response.status_code == 200
    assert "/api/v1/availability" in client.get("/api/v1/openapi.json").json["paths"]
    assert client.get("/health").json == {"status": "ok"}


def test_a_staff_note_does_not_follow_a_copy_to_another_library(api):
    api.hold(api.serial("Ponte"), "1950-", staff_note="riservato")
    api.post("/libraries", code="BIB2")
    api.patch("/holdings/1", library="BIB2", staff_note=None)
    assert "riservato" not in api.as_role("librarian", "BIB2").request("GET", "/changes").text


def test_a_cursor_ahead_of_the_log_is_refused(api):
    assert api.get("/changes", 422, cursor="WzUwMDBd")["code"] == "invalid-cursor"


def test_a_parameter_given_twice_is_refused(api):
    assert (
        api.call("GET", "/availability?issn=0035-8118&year=1951&year=1800", status=422)["code"]
        == "repeated-parameter"
    )
