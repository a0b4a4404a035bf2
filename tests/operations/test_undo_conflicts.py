"""An undo never destroys later work: it refuses and names the records, or leaves them."""

import pytest

from tests.operations.undo_checks import causes, finding, latest, state, undo, write


def refused_and_skipped(api, operation_id, expected):
    """Check that the same records are named with and without `skip_conflicts`."""
    refusal = undo(api, operation_id, 409)
    assert (refusal["code"], causes(refusal)) == ("changed-since", expected)
    assert refusal["conflicts"][0]["message"] in refusal["detail"]
    assert causes(undo(api, operation_id, skip_conflicts=True)) == expected
    assert api.get(f"/operations/{operation_id}")["state"] == "partly-undone"


@pytest.fixture
def holding(api):
    """Holding 1, of serial 1. Serial 2 has none."""
    api.hold(api.serial("Il Ponte", status="current"), "1950-1970")
    api.serial("Ponti")


def continuation(api):
    change = {"kind": "continuation", "predecessors": [1], "successors": [2], "year": 1961}
    return write(api, "POST", "/title-changes", **change)


def test_a_record_that_has_changed(api, holding):
    edit = write(api, "PATCH", "/holdings/1", statement="1950-1980")
    api.patch("/holdings/1", shelfmark="PER 1")
    refused_and_skipped(api, edit, {("holding", 1): "changed"})
    assert api.statements(1) == [("BIB1", "1950-1980")]
    assert undo(api, edit, 409, skip_conflicts=True)["code"] == "already-undone"


def test_a_record_that_has_gone_to_another_library(api, holding):
    edit = write(api, "PATCH", "/holdings/1", statement="1950-1980")
    api.post("/libraries", code="BIB2")
    api.patch("/holdings/1", library="BIB2")
    refused_and_skipped(api, edit, {("holding", 1): "changed"})


def test_a_record_that_has_been_deleted(api, holding):
    edit = write(api, "PATCH", "/holdings/1", statement="1950-1980")
    api.delete("/holdings/1")
    refused_and_skipped(api, edit, {("holding", 1): "deleted"})
    assert api.statements(1) == []


def test_a_record_that_something_was_added_to(api):
    library = write(api, "POST", "/libraries", code="BIB1")
    serial = write(api, "POST", "/serials", title="Il Ponte")
    holding = write(api, "POST", "/serials/1/holdings", library="BIB1", statement="1950-")
    api.post("/holdings/1/arrivals", year=2026, kind="index")
    api.post(f"/serials/{api.serial('Ponti')}/links", code="4", target_id=1)
    before = state(api.context)
    refused_and_skipped(api, library, {("library", 1): "needed", ("holding", 1): "added"})
    refused_and_skipped(api, holding, {("holding", 1): "needed", ("arrival", 1): "added"})
    refused_and_skipped(
        api, serial, {("serial", 1): "needed", ("holding", 1): "added", ("link", 1): "added"}
    )
    assert state(api.context) == before


@pytest.mark.parametrize(("method", "body"), [("DELETE", {}), ("PATCH", {"code": "BIB2"})])
def test_a_library_whose_code_has_been_taken(api, method, body):
    api.post("/libraries", code="BIB1")
    operation_id = write(api, method, "/libraries/BIB1", **body)
    api.post("/libraries", code="bib1", name="Another")
    refused_and_skipped(api, operation_id, {("library", 1): "clashes"})
    assert api.get("/libraries/BIB1")["name"] == "Another"


@pytest.mark.parametrize(("source", "target"), [(2, 1), (1, 2)], ids=["repeated", "reversed"])
def test_a_link_that_a_later_one_rules_out(api, holding, source, target):
    api.post("/serials/2/links", code="4", target_id=1)
    deletion = write(api, "DELETE", "/links/1")
    api.post(f"/serials/{source}/links", code="4", target_id=target)
    refused_and_skipped(api, deletion, {("link", 1): "clashes"})
    assert [link["id"] for link in api.items("/serials/1/links")] == [2]


def test_a_link_that_would_close_a_longer_cycle(api):
    for name in "ABC":
        api.serial(name)
    api.post("/serials/2/links", code="4", target_id=1)
    deletion = write(api, "DELETE", "/links/1")
    api.post("/serials/3/links", code="4", target_id=2)
    api.post("/serials/1/links", code="4", target_id=3)
    refused_and_skipped(api, deletion, {("link", 1): "clashes"})


def test_a_link_whose_end_has_become_a_book(api, holding):
    api.post("/serials/2/links", code="41", target_id=1)
    deletion = write(api, "DELETE", "/links/1")
    api.patch("/serials/2", nature="M")
    api.post("/serials/2/links", 422, code="41", target_id=1)
    refused_and_skipped(api, deletion, {("link", 1): "clashes"})


def test_a_nature_that_a_later_link_rules_out(api):
    api.serial("Il Ponte")
    api.serial("Ponti", nature="M")
    edit = write(api, "PATCH", "/serials/2", nature="S")
    api.post("/serials/2/links", code="41", target_id=1)
    refused_and_skipped(api, edit, {("serial", 2): "clashes"})


def test_an_issue_that_has_been_recorded_again(api, holding):
    api.patch("/holdings/1", statement="1950-")
    api.post("/holdings/1/arrivals", year=1960, issue=1)
    withdrawal = write(api, "DELETE", "/holdings/1/arrivals/1")
    api.post("/holdings/1/arrivals", year=1960, issue=1)
    assert causes(undo(api, withdrawal, 409))[("arrival", 1)] == "clashes"
    undo(api, withdrawal, skip_conflicts=True)
    assert [arrival["id"] for arrival in api.items("/holdings/1/arrivals")] == [2]


@pytest.mark.parametrize("owner", ["/serials/1", "/libraries/BIB1"])
def test_a_record_whose_owner_has_been_deleted(api, holding, owner):
    api.post("/holdings/1/arrivals", year=1971)
    deletion = write(api, "DELETE", "/holdings/1")
    later = write(api, "DELETE", owner)
    refused_and_skipped(api, deletion, {("holding", 1): "orphaned", ("arrival", 1): "orphaned"})
    undo(api, later)
    assert undo(api, deletion)["records"] == {"holding": {"created": 1}, "arrival": {"created": 1}}


@pytest.mark.parametrize("edited", [1, 3])
def test_both_halves_of_a_divided_holding_stay_if_one_has_changed(api, holding, edited):
    api.hold(1, "1955-", "BIB2")
    change = continuation(api)
    api.patch(f"/holdings/{edited}", shelfmark="PER 1")
    other = 4 - edited
    refused_and_skipped(api, change, {("holding", edited): "changed", ("holding", other): "tied"})
    assert api.statements(1) == [("BIB1", "1950-1960."), ("BIB2", "1955-")]
    assert api.statements(2) == [("BIB1", "1961-1970")]


def test_the_rest_can_be_undone_once_the_later_work_is(api, holding):
    before = state(api.context)
    change = continuation(api)
    edit = write(api, "PATCH", "/holdings/2", shelfmark="PER 1")
    undo(api, change, skip_conflicts=True)
    undo(api, edit)
    undo(api, change)
    assert state(api.context) == before


def test_undoing_a_partial_undo_makes_the_operation_whole_again(api, holding):
    change = continuation(api)
    api.patch("/holdings/2", shelfmark="PER 1")
    before = state(api.context)
    undo(api, undo(api, change, skip_conflicts=True)["id"])
    assert state(api.context) == before
    assert api.get(f"/operations/{change}")["state"] == "done"
    assert api.items("/title-changes")[0]["undone_at"] is None


def test_an_arrival_stays_with_a_statement_that_has_changed(api, holding):
    arrival = write(api, "POST", "/holdings/1/arrivals", year=1971)
    api.patch("/holdings/1", statement="1950-1975")
    refused_and_skipped(api, arrival, {("holding", 1): "changed", ("arrival", 1): "tied"})


def test_a_split_whose_years_have_been_placed(api, holding):
    api.serial("Viadotti")
    before = state(api.context)
    split = write(
        api, "POST", "/title-changes", kind="split", predecessors=[1], successors=[2, 3], year=1961
    )
    [found] = api.items("/findings")
    placing = write(api, "POST", f"/findings/{found['id']}/accept", serial_id=3)
    assert causes(undo(api, split, 409))[("finding", found["id"])] == "changed"
    undo(api, placing)
    undo(api, split)
    assert state(api.context) == before


def test_a_finding_stays_accepted_if_its_holding_has_changed(api, holding):
    api.patch("/serials/2", last_year=1990)
    api.hold(2, "1950-")
    found = finding(api, "open-after-cessation")
    acceptance = write(api, "POST", f"/findings/{found['id']}/accept")
    api.patch("/holdings/2", shelfmark="PER 1")
    refused_and_skipped(api, acceptance, {("holding", 2): "changed"})
    assert api.get(f"/findings/{found['id']}")["state"] == "accepted"


def test_a_finding_stays_accepted_if_its_title_has_changed(api, holding):
    api.patch("/serials/1", numbering="1950-1970")
    found = finding(api, "probably-ceased")
    acceptance = write(api, "POST", f"/findings/{found['id']}/accept")
    api.patch("/serials/1", frequency="F")
    refused_and_skipped(api, acceptance, {("serial", 1): "changed"})
    assert api.get(f"/findings/{found['id']}")["state"] == "accepted"


def test_a_renamed_library_is_no_conflict(api, holding):
    edit = write(api, "PATCH", "/holdings/1", statement="1950-1980")
    api.patch("/libraries/BIB1", code="CENTRALE")
    path = f"/operations/{edit}/undo"
    [foreseen], [done] = api.post(f"{path}?dry_run=true")["changes"], api.post(path)["changes"]
    assert foreseen == done | {"id": None, "operation_id": None}
    assert api.statements(1) == [("CENTRALE", "1950-1970")]


def test_a_run_of_edits_is_undone_in_reverse(api, holding):
    before = state(api.context)
    edits = [write(api, "PATCH", "/holdings/1", shelfmark=text) for text in "ABC"]
    edits.append(write(api, "DELETE", "/holdings/1"))
    for edit in reversed(edits):
        undo(api, edit)
    assert state(api.context) == before
    api.post(f"/operations/{latest(api) + 1}/undo", 404)


def test_a_record_that_a_duplicate_was_merged_into_is_needed(api):
    creation = write(api, "POST", "/serials", title="Abitare", issn="0001-3218")
    api.serial("Abitare", issn="0001-3218")
    merge = write(api, "POST", f"/findings/{finding(api, 'possible-duplicate')['id']}/accept")
    assert causes(undo(api, creation, 409)) == {("serial", 1): "needed"}
    undo(api, merge)
    undo(api, creation)
    assert [serial["id"] for serial in api.items("/serials")] == [2]
