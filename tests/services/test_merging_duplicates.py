"""What a merge of duplicates does to the title's end, and to requests for the id that is gone."""

import pytest

from tests.pages import text_of

ISSN = "9990-0009"
ENDS = {
    "status": {"status": "ceased"},
    "last year": {"first_year": 1950, "last_year": 1960},
    "date type": {"first_year": 1950, "date_type": "B"},
    "numbering": {"numbering": "A. 1 (1950)-a. 11 (1960)"},
    "dates": {"dates": "[1950]-1960"},
    "report": {"reported_ceased": True, "reported_last_year": 1960},
    "suspension": {"suspensions": [{"first_year": 1960}]},
}


def merge(api):
    """Merge serial 2 into serial 1, and return the survivor."""
    api.post("/checks/runs")
    [finding] = api.items("/findings", rule="possible-duplicate")
    api.post(f"/findings/{finding['id']}/accept")
    return api.get("/serials/1")


def end_of(serial):
    names = ("last_year", "numbering", "dates", "reported_ceased", "reported_last_year")
    return {name: serial[name] for name in (*names, "suspensions") if serial[name]}


@pytest.mark.parametrize("step", [1, -1], ids=["current survives", "ended survives"])
@pytest.mark.parametrize("end", ENDS.values(), ids=ENDS)
def test_a_current_title_never_gets_the_others_end(api, end, step):
    for fields in [{"status": "current"}, end][::step]:
        api.serial("Il Faro", issn=ISSN, **fields)
    merged = merge(api)
    assert (merged["status"], end_of(merged)) == ("current", {})
    assert merged["date_type"] != "B"
    api.post("/checks/runs")
    assert api.items("/findings") == []


def test_a_closed_numbering_leaves_its_first_year_and_a_note(api):
    api.serial("Il Faro", issn=ISSN, **ENDS["numbering"])
    api.serial("Il Faro", issn=ISSN, status="current")
    merged = merge(api)
    assert merged["first_year"] == 1950
    assert merged["notes"] == ["Una notizia fusa con questa indicava: A. 1 (1950)-a. 11 (1960)"]


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("fields", "statement"),
    [
        ({}, "1955-"),
        ({}, "1955-1970"),
        ({"dates": "1950-"}, "1955"),
        ({"numbering": "A. 1-"}, "1955"),
    ],
)
def test_a_title_of_unknown_status_that_goes_on_is_only_reported_to_have_ceased(
    api, fields, statement, step
):
    for each in [fields, ENDS["last year"]][::step]:
        serial = api.serial("Il Faro", issn=ISSN, **each)
        if each is fields:
            api.hold(serial, statement)
    merged = merge(api)
    assert merged["status"] == "unknown"
    assert end_of(merged) == fields | ENDS["report"]


@pytest.mark.parametrize("step", [1, -1])
def test_a_record_that_knows_nothing_of_the_end_takes_it(api, step):
    for fields in [{}, ENDS["last year"]][::step]:
        api.hold(api.serial("Il Faro", issn=ISSN, **fields), "1950-1955")
    merged = merge(api)
    assert (merged["status"], merged["last_year"]) == ("ceased", 1960)


def test_successive_titles_with_one_issn_are_not_offered_for_merging(api):
    api.serial("Annali del porto", issn=ISSN, last_year=1960)
    api.serial("Porto e territorio", issn=ISSN, first_year=1961)
    api.post("/checks/runs")
    assert api.items("/findings", rule="possible-duplicate") == []


def test_an_older_stranger_does_not_hide_two_duplicates(api):
    for title in ("Rivista di musica", "Rivista di chimica", "Rivista di chimica"):
        api.serial(title, identifiers=[{"kind": "source", "value": "marc:20"}])
    api.post("/checks/runs")
    assert [(each["serial_id"], each["fix"]["into"]) for each in api.items("/findings")] == [(3, 2)]


@pytest.fixture
def survivor(api):
    for _ in range(2):
        api.serial("Il Faro", issn=ISSN)
    return merge(api)


@pytest.mark.parametrize(("method", "body"), [("DELETE", None), ("PATCH", {"title": "Altro"})])
def test_the_api_refuses_to_change_an_id_that_was_merged_away(api, survivor, method, body):
    response = api.request(method, "/serials/2", body, {"If-Match": "*"}, follow_redirects=True)
    assert (response.status_code, response.location) == (404, None)
    assert (response.json["code"], response.json["merged_into"]) == ("moved", 1)
    assert api.get("/serials/1") == survivor


@pytest.mark.parametrize("form", ["delete", "edit", "title-change"])
def test_the_pages_refuse_it_too(api, staff, survivor, form):
    response = staff.send(f"/serials/2/{form}", 404, version=survivor["version"], title="Altro")
    assert "Serial 2 was merged into 1." in text_of(response)
    assert api.get("/serials/1") == survivor


def test_reading_and_adding_a_copy_still_lead_to_the_survivor(api, survivor):
    for method in ("GET", "HEAD"):
        response = api.request(method, "/serials/2")
        assert (response.status_code, response.location) == (301, "/api/v1/serials/1")
    response = api.request("POST", "/serials/2/holdings", {"library": "A", "statement": "1950"})
    assert (response.status_code, response.location) == (308, "/api/v1/serials/1/holdings")
