import pytest

from tests.client import load
from tests.sample_data import CASES

EXAMPLE = "1(1950)-2(1951);4(1953)- lac 1961"


def answers(api, **query):
    return [(item["library"], item["status"]) for item in api.items("/availability", **query)]


def test_who_holds_1951(api, context):
    load(context, CASES / "posseduto.csv")
    for name in ({"issn": "0035-8118"}, {"issn": "00358118"}, {"bid": "IT\\ICCU\\VEA\\0011830"}):
        assert answers(api, **name, year=1951) == [("BIB1", "held"), ("BIB2", "partial")]
    assert answers(api, issn="0035-8118", year=1997, issue=3) == []
    assert answers(api, issn="0035-8118", volume=41) == [("BIB1", "held"), ("BIB2", "held")]
    assert answers(api, issn="0001-3218", year=1951) == []
    assert api.get("/availability", 422, issn="0035-8119", year=1951)["code"] == "invalid-issn"
    assert api.get("/availability", 422, year=1951)["code"] == "no-serial-named"


def test_a_library_answers_with_all_its_copies(api):
    serial = api.serial("Abitare")
    api.hold(serial, "1950-1960 manca 1955,n.1", shelfmark="A")
    second = api.hold(serial, "1955-1970 manca 1955,n.2", shelfmark="B")
    api.hold(serial, "1-27.", "BIB2")
    assert answers(api, serial_id=serial, year=1955) == [("BIB1", "held"), ("BIB2", "unknown")]
    assert api.items("/availability", serial_id=serial, year=1965)[0]["shelfmark"] == "B"
    assert api.get(f"/serials/{serial}/summary")["libraries"][0]["statement"] == "1950-1970"
    api.patch(f"/holdings/{second}", library="BIB2")
    assert [each["statement"] for each in api.get(f"/serials/{serial}/summary")["libraries"]] == [
        "1950-1960 manca 1955,n.1",
        "1955-1970;1-27. manca 1955,n.2",
    ]


def test_an_unreadable_statement_is_never_taken_for_missing(api, context):
    load(context, "Titolo;Consistenza\nAbitare;1960-1950\nAbitare;1970-", library="BIB1")
    serial = api.items("/serials")[0]["id"]
    assert answers(api, serial_id=serial, year=1955) == [("BIB1", "unknown")]
    summary = api.get(f"/serials/{serial}/summary")
    assert summary["libraries"] == [
        {"library": "BIB1", "statement": "1970- [da verificare -1969: 1960-1950]", "unreadable": 1}
    ]
    assert summary["union"] == "1970- [da verificare -1969: 1960-1950]"
    flagged = api.items(f"/serials/{serial}/holdings")[0]
    assert api.patch(f"/holdings/{flagged['id']}", shelfmark="A")["canonical"] is None


def test_an_invalid_statement_is_refused_at_its_fault(api):
    serial = api.serial("Abitare")
    api.post("/libraries", code="BIB1")
    problem = api.post(
        f"/serials/{serial}/holdings", 422, library="BIB1", statement="1950; 1970-1960"
    )
    assert [(d["code"], d["start"], d["end"]) for d in problem["diagnostics"]] == [
        ("reversed-range", 6, 15)
    ]
    assert api.statements(serial) == []


def test_what_is_in_use_cannot_be_deleted(api):
    serial = api.serial("Abitare")
    holding = api.hold(serial, "1950-")
    for path in (f"/serials/{serial}", "/libraries/BIB1"):
        assert "1 holding" in api.delete(path, 409)["detail"]
    for path in (f"/holdings/{holding}", f"/serials/{serial}", "/libraries/bib1"):
        api.delete(path, 204)
    assert api.serial("Domus") > serial


def test_libraries(api):
    library = api.post("/libraries", 201, code="BIB1", isil="it-rm0521", sbn_code="CFI CF")
    assert (library["name"], library["isil"], library["sbn_code"]) == (
        "BIB1",
        "IT-RM0521",
        "CFI CF",
    )
    api.post("/libraries", 409, code="bib1")
    api.patch("/libraries/BIB1", 422, acnp_code="Roma")


@pytest.mark.parametrize(
    ("q", "titles"),
    [
        ("MULINO", ["Il *Mulino", "Amici del mulino"]),
        ("il mul", ["Il *Mulino", "Amici del mulino"]),
        ("citta", ["L'Città nuova"]),
        ("lodz rocz", ["Rocznik Łódzki"]),
        ("ulino", []),
        ('" OR * NEAR(', []),
        ("0027 3120", ["Il *Mulino"]),
        ("accademia lincei", ["Atti"]),
    ],
)
def test_search(api, q, titles):
    api.serial("Amici del mulino")
    api.serial("Il *Mulino", issn="0027-3120")
    api.serial("L'Città nuova")
    api.serial("Rocznik Łódzki")
    api.patch(
        f"/serials/{api.serial('Memorie')}", title="Atti", responsibility="Accademia dei Lincei"
    )
    assert [item["title"] for item in api.items("/serials", q=q)] == titles
    assert api.items("/serials", q="memorie") == []


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"title": " "}, "no-title"),
        ({"issn": "0000-0000"}, "invalid-issn"),
        ({"bid": "123"}, "invalid-bid"),
        ({"frequency": "X"}, "invalid-code"),
        ({"first_year": 1960, "last_year": 1950}, "invalid-dates"),
        ({"status": "current", "last_year": 1950}, "invalid-dates"),
        ({"languages": ["ita", "eng", "fre", "ger"]}, "too-many"),
        ({"url": "javascript:alert(1)"}, "invalid-url"),
    ],
)
def test_a_record_that_breaks_a_rule_is_refused(api, fields, code):
    assert api.call("POST", "/serials", {"title": "Abitare", **fields}, 422)["code"] == code


def test_status_and_last_year_follow_each_other(api):
    path = f"/serials/{api.serial('Abitare', status='current')}"
    assert api.patch(path, last_year=1990)["status"] == "ceased"
    assert api.patch(path, status="current")["last_year"] is None


def test_statement_routes_need_no_token(api):
    nobody = api.as_role(None)
    assert nobody.post("/statements/parse", text=EXAMPLE)["years"] == [[1950, 1951], [1953, None]]
    assert nobody.post("/statements/parse", 200, text="")["valid"] is False
    assert nobody.post("/statements/parse", text="ultimi 2 anni", as_of="2000-01-01")["years"] == [
        [1999, 2000]
    ]
    assert nobody.post("/statements/covers", text=EXAMPLE, year=1961)["status"] == "partial"
    assert (
        nobody.post("/statements/merge", statements=[EXAMPLE, "3(1952)"])["canonical"]
        == "1(1950)- lac 1961"
    )
    assert nobody.post("/statements/merge", 422, statements=["x"])["diagnostics"]
    assert nobody.post("/statements/subtract", text="1950-1960", minus="1955-") == {
        "statement": "1950-1954"
    }
    assert nobody.post("/statements/split", text="1950-", year=1961) == {
        "before": "1950-1960",
        "after": "1961-",
    }


@pytest.mark.parametrize("limit", [1, 2, 3, 4, 10])
def test_titles_that_start_with_the_words_come_first_on_pages_of_any_size(api, limit):
    titles = ["La Storia", "Storia antica", "Storiografia", "Annali di storia", "Rivista storica"]
    for title in [*reversed(titles), "Geografia"]:
        api.serial(title)
    found, page = [], {"next": ""}
    while page["next"] is not None:
        page = api.get("/serials", q="stori", limit=limit, cursor=page["next"])
        assert page["items"]
        found += [each["title"] for each in page["items"]]
    assert found == titles
    assert [each["title"] for each in api.items("/serials", q="stori di")] == ["Annali di storia"]
