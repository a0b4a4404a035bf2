"""After an absorption or a split, the later years stay on the old copy until they are placed."""

import io
from zipfile import ZipFile

import pytest

from tests.client import dump, table
from tests.formats.test_union_list import text_of
from tests.pages import text_of as text_of_page

OLD, ONE, OTHER = 1, 2, 3
"""The ids of the titles that `split` makes."""


def change(api, kind, old, new, **fields):
    return api.post("/title-changes", kind=kind, predecessors=old, successors=new, **fields)


def split(api, statement="1972-", boundary=None, **details):
    """Split a title in 1995, of which BIB1 has holding 1. Return the title change's reply."""
    api.serial("Annuario"), api.serial("Ricerca", issn="0035-8118"), api.serial("Didattica")
    api.hold(OLD, statement, **details)
    return change(api, "split", [OLD], [ONE, OTHER], year=1995, **boundary or {})


def accept(api, status=None, **choice):
    return api.post("/findings/1/accept", status, **choice)


def checked(api):
    assert api.post("/checks/runs")["errors"] == []
    return api.items("/findings")


def statements(api, *serials):
    return [[text for _, text in api.statements(serial)] for serial in serials]


def holders(api, serial, **question):
    return [
        (each["serial_id"], each["status"], each["exact"], each["reason"])
        for each in api.items("/availability", serial_id=serial, **question)
    ]


UNPLACED = [(OLD, "held", False, "not-placed")]


def test_the_copy_stays_whole_and_one_finding_offers_the_move(api):
    [division] = split(api, "dal 1972 al 2000")["holdings"]
    assert (division["kept"], division["to_place"]) == ("dal 1972 al 2000", "1995-2000")
    [finding] = api.items("/findings")
    assert finding["fix"] == {
        "action": "place",
        "holding_id": 1,
        "statement": "1995-2000",
        "kept": "1972-1994.",
        "choices": [ONE, OTHER],
    }
    assert checked(api) == [finding]
    assert statements(api, OLD, ONE, OTHER) == [["dal 1972 al 2000"], [], []]


@pytest.mark.parametrize("statement", ["1972-", "1972-2000", "1996-"])
def test_dismissed_years_stay_and_can_still_be_placed(api, statement):
    split(api, statement)
    assert len(checked(api)) == 1
    api.post("/findings/1/dismiss")
    assert (statements(api, OLD), holders(api, ONE, year=1999)) == ([[statement]], UNPLACED)
    offer = checked(api)[0]
    assert api.get("/findings/1")["state"] == "dismissed"
    api.post(f"/findings/{offer['id']}/accept", serial_id=ONE)
    assert holders(api, ONE, year=1999) == [(ONE, "held", True, "inside")]
    assert checked(api) == []


@pytest.mark.parametrize("run_checks", [False, True])
def test_the_years_are_placed_as_they_are_after_an_edit(api, run_checks):
    split(api)
    api.patch("/holdings/1", statement="1970-2000 lac 1998")
    if run_checks:
        [finding] = checked(api)
        assert (finding["id"], finding["fix"]["statement"]) == (1, "1995-2000 lac 1998")
    accept(api, serial_id=ONE)
    assert statements(api, OLD, ONE) == [["1970-1994."], ["1995-2000 lac 1998"]]


def test_an_issue_that_arrives_meanwhile_is_placed_too(api):
    split(api, "1972-2025")
    api.post("/holdings/1/arrivals", year=2026, issue=1)
    accept(api, serial_id=ONE)
    assert statements(api, OLD, ONE) == [["1972-1994."], ["1995-2026,n.1"]]
    assert len(api.items("/holdings/2/arrivals")) == 1


@pytest.mark.parametrize("deleted", [False, True])
def test_the_finding_closes_when_no_later_year_is_left(api, deleted):
    split(api)
    if deleted:
        api.delete("/holdings/1")
    else:
        api.patch("/holdings/1", statement="1972-1990")
    assert accept(api, 409, serial_id=ONE)["code"] == "stale-finding"
    assert (checked(api), statements(api, ONE)) == ([], [[]])


def test_the_stated_last_volume_is_used_when_the_years_are_placed(api):
    split(api, "1(1972)-", {"last_volume": 23})
    checked(api)
    accept(api, serial_id=ONE)
    assert statements(api, OLD, ONE) == [["1(1972)-23(1994)."], ["1995-"]]


@pytest.mark.parametrize(
    ("statement", "left", "inventories"),
    [("1972-", ["1972-1994."], [None, None]), ("1995-", [], [None, "77"])],
)
def test_years_are_placed_on_several_titles(api, statement, left, inventories):
    split(api, statement, shelfmark="PER 1", inventory="77", source_id="77")
    api.post("/holdings/1/arrivals", year=1996, issue=1, kind="supplement")
    assert accept(api, 422, serial_ids=[ONE, OLD])["code"] == "choice-needed"
    assert accept(api, 422, serial_ids=[])["code"] == "choice-needed"
    accept(api, serial_ids=[OTHER, ONE, OTHER])
    assert statements(api, OLD, ONE, OTHER) == [left, ["1995-"], ["1995-"]]
    copies = [api.items(f"/serials/{serial}/holdings")[0] for serial in (ONE, OTHER)]
    assert [each["shelfmark"] for each in copies] == ["PER 1", "PER 1"]
    assert [each["inventory"] for each in copies] == inventories
    assert [each["source_id"] for each in copies] == inventories
    assert [len(api.items(f"/holdings/{each['id']}/arrivals")) for each in copies] == [0, 1]


def test_a_title_that_began_later_gets_only_its_own_years(api):
    split(api)
    api.patch(f"/serials/{OTHER}", first_year=1997)
    api.post("/holdings/1/arrivals", year=1996, issue=1, kind="supplement")
    accept(api, serial_ids=[OTHER, ONE])
    assert statements(api, ONE, OTHER) == [["1995-"], ["1997-"]]
    [copy] = api.items(f"/serials/{ONE}/holdings")
    assert len(api.items(f"/holdings/{copy['id']}/arrivals")) == 1


def test_several_titles_are_ticked_on_the_page(api, staff):
    split(api)
    preview = staff.send("/findings/1", serial_id=[ONE, OTHER])
    assert preview.text.count(" checked>") == 2
    assert "probably" in text_of_page(staff.get(f"/serials/{ONE}", year=2001))
    staff.send("/findings/1", serial_id=[ONE, OTHER], step="accept")
    assert statements(api, ONE, OTHER) == [["1995-"], ["1995-"]]


@pytest.mark.parametrize("statement", ["1972-", "1972-2010", "1972/73-", "1(1972)-39(2010)"])
def test_unplaced_years_are_found_under_every_title(api, statement):
    split(api, statement)
    assert [holders(api, serial, year=2001) for serial in (OLD, ONE, OTHER)] == [UNPLACED] * 3
    assert holders(api, ONE) == holders(api, ONE, year=2001, volume=7) == UNPLACED
    [holder] = api.items("/availability", issn="0035-8118", year=2001)
    assert [each["exact"] for each in holder["copies"]] == [False]
    assert holders(api, OLD, year=1980) == [(OLD, "held", True, "inside")]

    accept(api, serial_id=ONE)
    assert holders(api, OLD, year=2001) == [(ONE, "held", True, "inside")]
    assert holders(api, OTHER, year=2001) == holders(api, OTHER, year=1995) == []
    assert holders(api, OTHER) == []


def test_only_years_that_the_copy_has_are_found(api):
    split(api, "1972-2000 lac 1996 manca 1997")
    assert holders(api, ONE, year=1996) == [(OLD, "partial", False, "not-placed")]
    assert holders(api, ONE, year=1997) == holders(api, ONE, year=2001) == []


def test_a_copy_of_volumes_that_may_all_be_earlier_is_not_offered(api):
    split(api, "1-20.")
    assert holders(api, ONE, year=2001) == holders(api, ONE) == []


@pytest.mark.parametrize("last_year", [None, 2020])
def test_an_absorber_finds_them_inside_its_own_life(api, last_year):
    old, absorber = api.serial("A"), api.serial("B", first_year=1900, last_year=last_year)
    api.hold(old, "1950-")
    change(api, "absorption", [old], [absorber], year=1961)
    assert holders(api, absorber, year=1965) == holders(api, old, year=1965) == UNPLACED
    assert holders(api, absorber, year=1955) == holders(api, absorber, year=1960) == []
    assert holders(api, old, year=2021) == ([] if last_year else UNPLACED)


def test_the_year_of_a_change_in_mid_year_is_found_under_both(api):
    old, absorber = api.serial("A"), api.serial("B", first_year=1900)
    api.hold(old, "1950-")
    change(api, "absorption", [old], [absorber], year=1961, last_year=1961)
    assert holders(api, absorber, year=1961) == UNPLACED
    assert holders(api, old, year=1961) == [(old, "held", True, "inside")]
    accept(api)
    assert statements(api, old, absorber) == [["1950-1961."], ["1961-"]]


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ("1995-", [(ONE, "held", True, "inside")]),
        ("1995- lac 2001", [*UNPLACED, (ONE, "partial", True, "incomplete")]),
    ],
)
def test_a_library_is_listed_again_only_if_that_tells_more(api, own, expected):
    split(api)
    api.hold(ONE, own)
    assert holders(api, ONE, year=2001) == holders(api, OLD, year=2001) == expected


def test_they_are_followed_through_later_changes(api):
    split(api)
    last = api.serial("Ricerca oggi")
    change(api, "continuation", [ONE], [last], year=2005)
    assert holders(api, last, year=2010) == UNPLACED
    assert holders(api, ONE, year=2010) == holders(api, last) == UNPLACED
    [follow_up] = accept(api, serial_id=ONE)["follow_ups"]
    assert holders(api, last, year=2010) == [(ONE, "held", False, "not-placed")]
    api.post(f"/findings/{follow_up['id']}/accept")
    assert statements(api, OLD, ONE, last) == [["1972-1994."], ["1995-2004."], ["2005-"]]


def test_a_title_that_split_off_earlier_has_no_claim(api):
    old, early, new = api.serial("A"), api.serial("B"), api.serial("C")
    change(api, "split", [old], [early], year=1955, continues=True)
    change(api, "continuation", [old], [new], year=1961)
    api.hold(old, "1950-")
    assert (holders(api, new, year=1965), holders(api, early, year=1965)) == (UNPLACED, [])
    assert [each["fix"]["choices"] for each in checked(api)] == [[new]]


@pytest.mark.parametrize("statement", ["1(1972)-", "1(1972)-39(2010)", "1-39"])
def test_a_volume_is_found_where_the_numbering_runs_on(api, statement):
    split(api, statement, {"last_volume": 23})
    api.patch(f"/serials/{ONE}", numbering="24(1995)-")
    api.patch(f"/serials/{OTHER}", numbering="1(1995)-")
    assert holders(api, OLD, volume=30) == holders(api, ONE, volume=30) == UNPLACED
    assert holders(api, OTHER, volume=30) == []
    assert holders(api, OLD, volume=23) == [(OLD, "held", True, "inside")]


@pytest.mark.parametrize("statement", ["1(1972)-", "1(1972)-39(2010)"])
def test_a_late_volume_of_the_old_title_is_not_certain(api, statement):
    split(api, statement)
    assert holders(api, OLD, volume=30) == UNPLACED
    assert holders(api, OLD, volume=5) == [(OLD, "held", True, "inside")]


@pytest.mark.parametrize(
    ("statement", "years", "last_date"),
    [("1972-", "1972-", ""), ("1972-2000", "1972-2000", "2000")],
)
def test_no_export_cuts_them_off(api, context, statement, years, last_date):
    split(api, statement)
    [row] = table(context, "acnp")
    assert (row["posseduto"].rstrip(".;"), row["consistenza"]) == (years, statement)
    assert [row["consistenza"] for row in table(context) if row["biblioteca"]] == [statement]
    workbook = ZipFile(io.BytesIO(dump(context, "acnp-xlsx")))
    assert any(
        f">{row['posseduto']}<".encode() in workbook.read(name) for name in workbook.namelist()
    )
    for name in ("html", "pdf"):
        assert f"BIB1 {row['posseduto']} " in text_of(context, name) + " "
    for name in ("unimarc", "marc21"):
        assert statement.encode() in dump(context, name)
    header, line = (each.split("\t") for each in dump(context, "kbart").decode().splitlines())
    assert line[header.index("date_last_issue_online")] == last_date


@pytest.mark.parametrize(
    ("links", "action"),
    [(["41"], "place"), (["43", "43"], "place"), (["4", "41"], "place"), ([], "restate")],
)
def test_no_fix_closes_an_open_run_that_a_successor_may_have(api, links, action):
    old = api.serial("A", status="ceased", last_year=1960)
    api.hold(old, "1950-")
    for code in links:
        api.post(f"/serials/{api.serial('B')}/links", code=code, target_id=old)
    [finding] = checked(api)
    assert (finding["rule"], finding["fix"]["action"]) == ("open-after-cessation", action)


def test_there_is_no_fix_if_the_successor_has_no_record(api):
    old = api.serial("A", status="ceased", last_year=1960)
    api.hold(old, "1950-")
    api.post(f"/serials/{old}/links", code="4", reverse=True, target_title="Abitare")
    checked(api)
    assert [each["fix"] for each in api.items("/findings", rule="open-after-cessation")] == [None]
