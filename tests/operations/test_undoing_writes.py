"""Every kind of write is one operation, which is undone exactly, and done again by another undo."""

from dataclasses import replace

import pytest

from serials import demo
from serials.application import application_for
from tests.client import dump, load
from tests.marc import HOLDINGS, binary
from tests.operations.undo_checks import assert_reversible, finding, state, undo, write


@pytest.fixture
def catalogue(api):
    """Serial 1 has holding 1 with arrivals 1 to 3, and link 1 to serial 2. Serial 3 has nothing."""
    api.serial("Il Ponte", frequency="F", status="current")
    api.serial("La Passerella")
    api.serial("Il Viadotto", issn="0001-3218", notes=["Una nota"])
    api.hold(1, "1950-2025", shelfmark="PER 1", staff_note="in cantina")
    for issue in (1, 2, 4):
        api.post("/holdings/1/arrivals", year=2026, issue=issue)
    api.post("/serials/1/links", code="2", target_id=2, note="dal 1960")
    api.post("/libraries", code="BIB2", town="Parma")


WRITES = [
    ("POST", "/serials", "edit", {"title": "Nuova"}),
    ("PATCH", "/serials/1", "edit", {"title": "Ponti", "last_year": 2026}),
    ("DELETE", "/serials/3", "deletion", {}),
    ("POST", "/serials/2/holdings", "edit", {"library": "BIB2", "statement": "1960-"}),
    ("PATCH", "/holdings/1", "edit", {"statement": "1950", "shelfmark": None, "location": "Sala"}),
    ("PATCH", "/holdings/1", "edit", {"library": "BIB2"}),
    ("DELETE", "/holdings/1", "deletion", {}),
    ("POST", "/serials/3/links", "edit", {"code": "4", "target_id": 2}),
    ("POST", "/serials/3/links", "edit", {"code": "4", "target_title": "Senza record"}),
    ("PATCH", "/links/1", "edit", {"note": "dal 1970"}),
    ("DELETE", "/links/1", "deletion", {}),
    ("POST", "/libraries", "edit", {"code": "BIB3"}),
    ("PATCH", "/libraries/BIB2", "edit", {"code": "CENTRALE", "town": "Roma"}),
    ("DELETE", "/libraries/BIB2", "deletion", {}),
    ("POST", "/holdings/1/arrivals", "edit", {"year": 2026, "issue": 3}),
    ("POST", "/holdings/1/arrivals", "edit", {"year": 2026, "issue": 3, "never": True}),
    ("POST", "/holdings/1/arrivals", "edit", {"year": 2026, "issue": 2, "kind": "supplement"}),
    ("DELETE", "/holdings/1/arrivals/1", "deletion", {}),
    ("DELETE", "/holdings/1/arrivals/3", "deletion", {}),
]


@pytest.mark.parametrize(("method", "path", "kind", "body"), WRITES)
def test_a_write_by_hand(api, catalogue, method, path, kind, body):
    assert_reversible(api, method, path, kind, **body)


def test_the_document_describes_the_header_of_every_write_and_of_nothing_else(api):
    pure = ("/statements/", "/numbering/", "/descriptions/", "/titles/compare")
    for path, methods in api.get("/openapi.json")["paths"].items():
        for method in methods.keys() & {"get", "post", "patch", "delete"}:
            is_write = method != "get" and not any(part in path for part in pure)
            for status, response in methods[method]["responses"].items():
                has_header = "X-Operation-ID" in response.get("headers", {})
                assert has_header == (is_write and status.startswith("2")), (method, path, status)


def test_a_write_that_changes_nothing_is_no_operation(api, catalogue):
    operations = api.items("/operations")
    same = api.request("PATCH", "/holdings/1", {"shelfmark": "PER 1"}, {"If-Match": "*"})
    change = {"kind": "continuation", "predecessors": [3], "successors": [2], "year": 1961}
    dry_run = api.request("POST", "/title-changes?dry_run=true", change)
    for response in (same, dry_run, api.request("POST", "/checks/runs")):
        assert response.status_code < 300
        assert "X-Operation-ID" not in response.headers
    assert api.items("/operations") == operations


def test_a_retry_names_the_same_operation_and_an_undo_can_be_retried(api):
    def twice(path, body):
        first, again = (api.request("POST", path, body, {"Idempotency-Key": path}) for _ in "12")
        assert again.headers["Idempotent-Replayed"] == "true"
        assert (again.json, again.status_code) == (first.json, first.status_code)
        assert again.headers["X-Operation-ID"] == first.headers["X-Operation-ID"]
        return int(first.headers["X-Operation-ID"])

    created = twice("/serials", {"title": "Il Ponte"})
    undone = twice(f"/operations/{created}/undo", {})
    assert [(each["id"], each["kind"]) for each in api.items("/operations", limit=2)] == [
        (undone, "undo"),
        (created, "edit"),
    ]
    assert api.post(f"/operations/{created}/undo", 409)["code"] == "already-undone"


def test_an_operation_is_listed_with_its_counts_and_its_changes(api, catalogue):
    operation_id = write(api, "DELETE", "/holdings/1")
    [listed] = api.items("/operations", kind="deletion")
    assert (listed["id"], listed["actor"], listed["serial_id"]) == (operation_id, "a admin", 1)
    assert listed["counts"] == {"created": 0, "updated": 0, "deleted": 4}
    assert listed["records"] == {"holding": {"deleted": 1}, "arrival": {"deleted": 3}}
    changes = api.items("/changes", operation_id=operation_id)
    assert changes == api.items("/changes")[-4:]
    assert api.get(f"/operations/{operation_id}") == listed | {"changes": changes}


def test_a_new_record_that_resolved_a_link_leaves_it_unresolved_again(api, catalogue):
    api.post("/serials/3/links", code="4", target_title="Domus", target_issn="0012-5377")
    assert_reversible(api, "POST", "/serials", "edit", title="Domus", issn="0012-5377")


def test_deleted_records_come_back_with_their_unmapped_marc(api, context):
    serial = binary("001 7\n200 1_ $aŁódź\n676 __ $a850")
    holding = binary("001 70\n004 7\n852 __ $aBIB1\n866 __ $a1950-1960\n583 __ $abound", HOLDINGS)
    load(
        context, binary("001 7\n245 00 $aŁódź\n082 04 $a850", "00000nas a2200000   4500") + holding
    )
    load(context, serial.replace("Łódź".encode(), b"Cracovi").replace(b"\x1e7\x1e", b"\x1e8\x1e"))
    exports = [dump(context, name) for name in ("marc21", "unimarc")]
    assert [b"\x1fabound" in exports[0], *(b"\x1fa850" in each for each in exports)] == [True] * 3
    assert_reversible(api, "DELETE", "/holdings/1", "deletion")
    deletions = [write(api, "DELETE", path) for path in ("/holdings/1", "/serials/1", "/serials/2")]
    for operation_id in reversed(deletions):
        undo(api, operation_id)
    assert [dump(context, name) for name in ("marc21", "unimarc")] == exports


def test_an_old_etag_does_not_match_a_record_that_came_back(api, catalogue):
    etag = api.request("GET", "/holdings/1").headers["ETag"]
    undo(api, write(api, "DELETE", "/holdings/1"))
    api.call("PATCH", "/holdings/1", {"shelfmark": "X"}, 412, headers={"If-Match": etag})


@pytest.mark.parametrize(
    "first", ["/holdings/1/arrivals/1", "/holdings/1/arrivals/3", "/holdings/1"]
)
def test_an_arrival_that_came_back_is_withdrawn_as_it_would_have_been(api, catalogue, first):
    withdrawal = write(api, "DELETE", "/holdings/1/arrivals/2")
    withdrawn = state(api.context)
    undo(api, withdrawal)
    undo(api, write(api, "DELETE", first))
    api.delete("/holdings/1/arrivals/2")
    assert state(api.context) == withdrawn
    assert withdrawn["finding"] == []


def test_a_withdrawal_that_raised_a_finding(api, catalogue):
    api.patch("/holdings/1", statement="1950-")
    assert_reversible(api, "DELETE", "/holdings/1/arrivals/3", "deletion")


# Findings


def probably_ceased(api):
    api.hold(api.serial("Il Ponte", numbering="1(1950)-11(1960)", status="current"), "1950-")
    return finding(api, "probably-ceased")


def resumed(api):
    api.hold(api.serial("Il Ponte", last_year=1990), "1950-1989")
    api.post("/holdings/1/arrivals", year=2026, received_on="2026-01-10")
    return finding(api, "resumed")


def review_due(api):
    api.serial("Il Ponte", status="current", confirmed_year=2001)
    strict = replace(api.context, settings=replace(api.context.settings, review_years=5))
    api.app = application_for(strict)
    api.post("/checks/runs", as_of="2040-01-01")
    return api.items("/findings", rule="review-due")[0]


def open_after_cessation(api):
    api.hold(api.serial("Il Ponte", last_year=1990), "1950-")
    return finding(api, "open-after-cessation")


def outside_title_life(api):
    old, new = api.serial("Il Ponte", last_year=1990), api.serial("Ponti", first_year=1991)
    api.post(f"/serials/{new}/links", code="4", target_id=old)
    api.hold(old, "1950-1999")
    api.hold(new, "2000-")
    return finding(api, "outside-title-life")


def unreadable(api):
    load(api.context, "Titolo;Consistenza\nA;1(2020-2(2026)\n", library="L")
    return finding(api, "unreadable-statement")


def broken_history(api):
    one, other, merged = (api.serial(name, last_year=1960) for name in "ABC")
    api.post(f"/serials/{one}/links", code="42", target_id=other)
    api.post(f"/serials/{merged}/links", code="4", target_id=one)
    return finding(api, "broken-history")


def absorbed(api):
    old, new = api.serial("Il Ponte"), api.serial("Ponti")
    api.hold(old, "1950-1970")
    api.post("/title-changes", kind="absorption", predecessors=[old], successors=[new], year=1961)
    return finding(api, "holdings-to-place")


def duplicate(api):
    original = api.serial("Abitare", issn="0001-3218")
    load(api.context, binary("200 1_ $aAbitare oggi\n676 __ $a720"))
    api.patch("/serials/2", issn="0001-3218", frequency="F")
    earlier = api.serial("Casa novità", last_year=1960)
    for serial, text in ((original, "1961-1970"), (2, "1971-2025")):
        api.post(f"/serials/{serial}/links", code="4", target_id=earlier)
        api.hold(serial, text)
    api.post("/holdings/2/arrivals", year=2026, issue=1)
    return finding(api, "possible-duplicate")


FIXES = [
    (probably_ceased, "cease"),
    (resumed, "resume"),
    (review_due, "confirm"),
    (open_after_cessation, "restate"),
    (unreadable, "restate"),
    (outside_title_life, "place"),
    (absorbed, "place"),
    (broken_history, "link"),
    (duplicate, "merge"),
]


@pytest.mark.parametrize(("arrange", "action"), FIXES)
def test_an_accepted_finding_opens_again_and_can_be_accepted_again(api, arrange, action):
    found = arrange(api)
    assert found["fix"]["action"] == action
    path = f"/findings/{found['id']}/accept"
    assert_reversible(api, "POST", path, "merge" if action == "merge" else "acceptance")
    assert api.get(f"/findings/{found['id']}") == found
    assert api.post(path)["changes"]


@pytest.mark.parametrize("arrange", [probably_ceased, open_after_cessation, absorbed, duplicate])
def test_a_dismissal(api, arrange):
    found = arrange(api)
    assert_reversible(api, "POST", f"/findings/{found['id']}/dismiss", "dismissal")
    assert api.post(f"/findings/{found['id']}/accept")["changes"]


@pytest.mark.parametrize("arrange", [open_after_cessation, absorbed])
def test_a_finding_can_be_accepted_once_an_edit_that_outdated_it_is_undone(api, arrange):
    found = arrange(api)
    undo(api, write(api, "PATCH", "/holdings/1", statement="1950-1955"))
    assert api.post(f"/findings/{found['id']}/accept")["changes"]


def test_a_task_that_an_edit_answered_is_open_again_when_the_edit_is_undone(api):
    api.hold(api.serial("A"), "v. 1-30")
    api.post(
        "/title-changes",
        kind="continuation",
        predecessors=[1],
        successors=[api.serial("B")],
        year=1961,
    )
    task = finding(api, "undivided-holdings")
    edit = write(api, "PATCH", "/holdings/1", statement="v. 1-10")
    api.post("/checks/runs")
    assert api.get(f"/findings/{task['id']}")["state"] == "closed"
    undo(api, edit)
    assert finding(api, "undivided-holdings") == task


def test_a_chain_of_merges_is_undone_with_its_redirects(api):
    def redirects():
        return [api.request("GET", f"/serials/{serial}").location for serial in (2, 3)]

    api.serial("Abitare")
    for name in ("Abitare oggi", "Abitare ora"):
        api.hold(api.serial(name, issn="0001-3218"), "1950-")
    first = write(api, "POST", f"/findings/{finding(api, 'possible-duplicate')['id']}/accept")
    api.patch("/serials/1", issn="0001-3218")
    second = write(api, "POST", f"/findings/{finding(api, 'possible-duplicate')['id']}/accept")
    assert redirects() == ["/api/v1/serials/1"] * 2

    undo(api, first, 409)
    undo(api, second)
    assert redirects() == [None, "/api/v1/serials/2"]
    undo(api, first)
    assert redirects() == [None, None]
    assert [len(api.statements(serial)) for serial in (1, 2, 3)] == [0, 1, 1]


# Title changes


@pytest.mark.parametrize(
    "change",
    [
        {"kind": "continuation", "predecessors": [1], "successors": [3]},
        {"kind": "merger", "predecessors": [1, 2], "successors": [3]},
        {"kind": "absorption", "predecessors": [1], "successors": [2]},
        {"kind": "absorption", "predecessors": [1], "successors": [3], "renamed": 2},
        {"kind": "split", "predecessors": [1], "successors": [3, 4]},
        {"kind": "split", "predecessors": [1], "successors": [3], "continues": True},
    ],
    ids=lambda change: change["kind"],
)
def test_a_title_change(api, change):
    for name in "ABCD":
        api.serial(name, status="current")
    api.hold(1, "1950-2025", shelfmark="PER 1", inventory="7")
    api.post("/holdings/1/arrivals", year=2026)
    api.hold(1, "1970-1980", "LATE")
    api.hold(1, "v. 1-30", "UNDATED")
    api.hold(2, "1955-", shelfmark="PER 2")
    api.hold(3, "1990-", "LATE")
    assert_reversible(api, "POST", "/title-changes", "title-change", year=1961, **change)
    [recorded] = api.items("/title-changes")
    assert recorded["undone_at"]
    assert api.post(f"/title-changes/{recorded['id']}/undo", 409)["code"] == "already-undone"


def test_a_title_change_that_was_done_again_can_be_undone_by_its_own_route(api):
    api.hold(api.serial("A"), "1950-")
    api.serial("B")
    before = state(api.context)
    api.post("/title-changes", kind="continuation", predecessors=[1], successors=[2], year=1961)
    undo(api, write(api, "POST", "/title-changes/1/undo"))
    assert api.statements(2) == [("BIB1", "1961-")]
    api.post("/title-changes/1/undo")
    assert state(api.context) == before


def test_a_title_change_of_the_sample_catalogue_is_undone_alone(api, context):
    demo.fill(context)
    titles = api.items("/serials")
    latest_change = api.items("/title-changes")[0]
    api.as_role("cataloguer").post(f"/title-changes/{latest_change['id']}/undo")
    assert [serial["id"] for serial in api.items("/serials")] == [serial["id"] for serial in titles]
    assert [change["undone_at"] is None for change in api.items("/title-changes")][:2] == [
        False,
        True,
    ]
