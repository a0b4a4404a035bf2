"""A doubtful statement is never given out as certain, and no rewriting loses its doubt."""

import pytest

from serials.holdings import parse
from tests.client import codes, load
from tests.sample_data import TODAY

DOUBTFUL = "1950-1960 xyzzy"
PARTLY = "1950-1960;1970-1980;1990- [da verificare 1970-1989: xyzzy]"
HELD, PROBABLY_HELD, UNKNOWN = ("held", True), ("held", False), ("unknown", False)


def shelved(api, *statements, **fields):
    """Return a serial of which one library has these copies, which need not be readable."""
    serial = api.serial("Alfa", **fields)
    rows = "".join(f'Alfa;P {number};"{text}"\n' for number, text in enumerate(statements))
    load(api.context, "titolo;collocazione;consistenza\n" + rows, library="BIB1")
    return serial


def answer(api, serial, **question):
    found = api.items("/availability", serial_id=serial, **question)
    assert len(found) <= 1
    return (found[0]["status"], found[0]["exact"]) if found else None


def meanings(api, serial):
    return [parse(text, TODAY).statement for _, text in api.statements(serial)]


def doubted_words(api, serial):
    return [[doubt.words for doubt in each.doubts] for each in meanings(api, serial)]


def test_a_holding_says_whether_it_is_doubtful(api):
    serial = shelved(api, DOUBTFUL, "1950-1960 «xyzzy»", "vedi schedario")
    found = api.items(f"/serials/{serial}/holdings")
    assert [(each["doubtful"], each["canonical"] is None) for each in found] == [
        (True, False),
        (False, False),
        (False, True),
    ]
    assert api.post(f"/serials/{serial}/holdings", library="BIB1", statement=DOUBTFUL)["doubtful"]
    sent_back = api.get("/holdings/1") | {"statement": "1950-1960"}
    assert api.patch("/holdings/1", **sent_back)["doubtful"] is False


def test_the_parse_route_gives_all_that_the_reader_does(api):
    text = "1(1950)-9(1958);4 bis(1953) manca 6 bis(1955) [da verificare 1955-: xyzzy]"
    parsed = api.post("/statements/parse", text=text, as_of=TODAY.isoformat())
    del parsed["styles"]
    assert parsed == parse(text, TODAY).to_json()
    assert parsed["doubts"] == [{"words": "xyzzy", "years": [[1955, None]]}]
    assert [parsed[key][0]["suffix"] for key in ("bis", "missing_bis")] == ["bis", "bis"]


@pytest.mark.parametrize(
    ("copies", "question", "expected"),
    [
        ([DOUBTFUL], {"year": 1955}, PROBABLY_HELD),
        ([DOUBTFUL], {"year": 1975}, UNKNOWN),
        ([DOUBTFUL], {"year": 2030}, None),
        ([DOUBTFUL], {}, PROBABLY_HELD),
        ([PARTLY], {"year": 1955}, HELD),
        ([PARTLY], {"year": 1965}, None),
        ([PARTLY], {"year": 1985}, UNKNOWN),
        ([PARTLY], {}, HELD),
        (["[da verificare: xyzzy]"], {"year": 1800}, UNKNOWN),
        (["[da verificare: xyzzy]"], {}, UNKNOWN),
        (["1(1950)-3(1952);6 bis(1955)"], {"year": 1955}, ("partial", True)),
        (["1(1950)-10(1959) xyzzy"], {"volume": 15}, UNKNOWN),
        # Several copies of one library
        ([DOUBTFUL, "1955"], {"year": 1955}, HELD),
        ([DOUBTFUL, "1970-1980 lac 1975"], {"year": 1975}, ("partial", False)),
        (["vedi schedario", "1970-1980 lac 1975"], {"year": 1975}, ("partial", False)),
        ([PARTLY, "1962-1968 lac 1965"], {"year": 1965}, ("partial", True)),
        ([DOUBTFUL, "1975 manca 1975,n.1", "1975 manca 1975,n.2"], {"year": 1975}, HELD),
        (["1975 manca 1975,n.1 xyzzy", "1975 manca 1975,n.2"], {"year": 1975}, PROBABLY_HELD),
    ],
)
def test_an_answer_is_exact_unless_a_doubt_could_change_it(api, copies, question, expected):
    assert answer(api, shelved(api, *copies), **question) == expected


def test_each_copy_of_an_answer_says_whether_it_is_sure(api):
    serial = shelved(api, "1975", PARTLY)
    [holder] = api.items("/availability", serial_id=serial, year=1975)
    assert [(each["exact"], each["doubtful"]) for each in holder["copies"]] == [
        (True, False),
        (False, True),
    ]


@pytest.mark.parametrize(
    ("statement", "reasons"),
    [
        ("1950-", []),
        ("1950- [da verificare 1955: xyzzy]", []),
        ("1950-1960 [da verificare 1950-: forse 1975]", ["doubtful"]),
        ("1950-1975", ["outside-title-life"]),
    ],
)
def test_words_in_doubt_may_name_a_year_after_the_title_ended(api, statement, reasons):
    serial = shelved(api, statement, status="ceased", first_year=1950, last_year=1960)
    found = api.items("/availability", serial_id=serial, year=1975)
    assert [each["reason"] for each in found] == reasons


def test_words_in_doubt_may_name_a_volume_of_the_later_title(api):
    old, new = shelved(api, "1(1950)-10(1959) xyzzy"), api.serial("Beta")
    api.post(
        "/title-changes",
        kind="continuation",
        predecessors=[old],
        successors=[new],
        year=1960,
        first_volume=11,
    )
    found = api.items("/availability", serial_id=old, volume=15)
    assert (new, "unknown") in [(each["serial_id"], each["status"]) for each in found]


@pytest.mark.parametrize(
    ("statement", "title", "year"), [("1950-1955 xyzzy", 1, 1963), ("fino al 1965", 0, 1955)]
)
def test_a_title_change_leaves_the_doubt_on_a_title_that_holds_nothing_else(
    api, statement, title, year
):
    titles = [shelved(api, statement), api.serial("Beta")]
    api.post(
        "/title-changes",
        kind="continuation",
        predecessors=titles[:1],
        successors=titles[1:],
        year=1961,
    )
    assert answer(api, titles[title], year=year) == UNKNOWN


def test_one_copy_shows_that_the_volume_of_another_is_not_its_whole_year(api):
    assert (
        answer(api, shelved(api, "1(1950)-20(1959) manca 1955", "11(1955)"), year=1955)
        == PROBABLY_HELD
    )


def test_a_library_whose_last_volume_spans_the_year_stays_in_the_answer(api):
    assert answer(api, shelved(api, "50(1950)-56(1961/66),n.4"), year=1964) == UNKNOWN


def test_a_summary_keeps_a_doubt_on_the_years_that_nothing_settles(api):
    serial = shelved(api, "1950-1960", "vedi [schedario]")
    api.hold(serial, "1940-1949", "BIB2")
    summary = api.get(f"/serials/{serial}/summary")
    assert [each["statement"] for each in summary["libraries"]] == [
        "1950-1960 [da verificare -1949;1961-: vedi (schedario)]",
        "1940-1949",
    ]
    assert summary["union"] == "1940-1960 [da verificare -1939;1961-: vedi (schedario)]"


def test_a_settled_doubt_leaves_nothing_in_the_union(api):
    serial = shelved(api, PARTLY)
    api.hold(serial, "1950-", "BIB2")
    summary = api.get(f"/serials/{serial}/summary")
    assert summary["union"] == "1950-"


def test_what_is_lacking_and_who_could_fill_it_carry_their_doubts(api):
    serial = shelved(api, DOUBTFUL, status="ceased", first_year=1950, last_year=1970)
    api.hold(serial, "1950-1955", "BIB2")
    api.hold(serial, "1950-1970", "BIB3")
    lacks = {each["library"]: each for each in api.items(f"/serials/{serial}/lacks")}
    assert {code: each["lacks"] for code, each in lacks.items()} == {
        "BIB1": "1961-1970 [da verificare 1950-1970: xyzzy]",
        "BIB2": "1956-1970",
        "BIB3": None,
    }
    assert [tuple(each.values()) for each in lacks["BIB2"]["could_fill"]] == [
        ("BIB3", "1956-1970"),
        ("BIB1", "1956-1960 [da verificare 1956-1970: xyzzy]"),
    ]


def test_a_run_known_only_from_a_doubtful_copy_is_not_surely_lacking(api):
    serial = shelved(api, DOUBTFUL)
    api.hold(serial, "1950-1955", "BIB2")
    [lack] = api.items(f"/serials/{serial}/lacks", library="BIB2")
    assert lack["lacks"] == "1956-1960 [da verificare 1956-: xyzzy]"


def test_a_title_change_shares_out_doubts_and_bis_units_and_is_undone(api):
    typed = "1(1950)-20(1969);4 bis(1953);15 bis(1964) [da verificare: xyzzy]"
    old, new = shelved(api, typed), api.serial("Beta")
    made = api.post(
        "/title-changes", kind="continuation", predecessors=[old], successors=[new], year=1960
    )
    assert [text for serial in (old, new) for _, text in api.statements(serial)] == [
        "1(1950)-10(1959);4 bis(1953). [da verificare -1959: xyzzy]",
        "11(1960)-20(1969);15 bis(1964) [da verificare 1960-: xyzzy]",
    ]
    api.post(f"/title-changes/{made['id']}/undo")
    assert (api.statements(old), answer(api, old, year=1975)) == ([("BIB1", typed)], UNKNOWN)


def test_holdings_that_are_placed_by_hand_take_their_doubt_along(api):
    old, new = shelved(api, "1950-1970 xyzzy"), api.serial("Beta")
    api.hold(new, "1940-1945", shelfmark="P 0")
    api.post("/title-changes", kind="absorption", predecessors=[old], successors=[new], year=1960)
    [finding] = api.items("/findings", rule="holdings-to-place")
    api.post(f"/findings/{finding['id']}/accept")
    assert doubted_words(api, old) == doubted_words(api, new) == [["xyzzy"]]


@pytest.mark.parametrize(
    "issues",
    [
        [{"year": 2026, "volume": 7}],
        [{"year": 2026, "volume": 7, "issue": number} for number in (1, 3, 2)],
        [{"year": 2022, "volume": 3, "issue": 1, "never": True}],
    ],
)
def test_an_arrival_leaves_doubts_and_bis_units_as_they_are(api, issues):
    typed = "1(2020)-6(2025);4 bis(2023) manca 2 bis(2021) [da verificare 2026: xyzzy]"
    serial = shelved(api, typed)
    [before] = meanings(api, serial)
    arrived = [api.post("/holdings/1/arrivals", **issue)["id"] for issue in issues]
    [after] = meanings(api, serial)
    assert after != before
    assert after._replace(runs=before.runs, missing=before.missing) == before
    for key in arrived:
        api.delete(f"/holdings/1/arrivals/{key}")
    assert api.statements(serial) == [("BIB1", typed)]


def test_an_issue_can_arrive_where_nothing_was_understood(api):
    serial = shelved(api, "[da verificare: xyzzy]")
    api.post("/holdings/1/arrivals", year=2026, issue=1)
    assert api.statements(serial) == [("BIB1", "2026,n.1 [da verificare: xyzzy]")]


def test_an_import_warns_of_doubt_and_does_not_undo_a_confirmation(api, context):
    file = f"titolo;consistenza\nAlfa;{DOUBTFUL}\nBeta;1950-1960"
    report = load(context, file, library="BIB1")
    assert codes(report).count("doubtful-statement") == 1
    assert {each["severity"] for each in report["problems"]} == {"warning"}
    api.patch("/holdings/1", statement="1950-1960; «xyzzy»")
    assert load(context, file, library="BIB1")["unchanged"] == 2


def test_an_import_corrects_a_copy_of_which_nothing_was_understood(api, context):
    serial = shelved(api, "[da verificare: xyzzy]")
    load(context, "titolo;consistenza\nAlfa;1950-1960", library="BIB1")
    assert api.statements(serial) == [("BIB1", "1950-1960")]
