from dataclasses import replace

import pytest

from serials.services.core.actor import OPERATOR
from serials.services.findings import runner
from serials.services.findings.rules import registry
from tests.client import load


def found(api, rule=None, as_of=None):
    run = api.post("/checks/runs", 201, as_of=as_of)
    assert (run["state"], run["errors"]) == ("finished", [])
    return api.items("/findings", **({"rule": rule} if rule else {}))


def accept(api, finding, status=None, query="", **body):
    return api.post(f"/findings/{finding['id']}/accept{query}", status, **body)


def title(api, statements=(), received=None, link=None, **fields):
    serial = api.serial("Rivista di prova", **fields)
    holdings = [api.hold(serial, text, f"L{number}") for number, text in enumerate(statements)]
    if received:
        api.post(f"/holdings/{holdings[0]}/arrivals", year=int(received[:4]), received_on=received)
    if link:
        api.post(
            f"/serials/{api.serial('Altra', first_year=1991)}/links", code=link, target_id=serial
        )
    return serial


@pytest.mark.parametrize(
    ("case", "last_year"),
    [
        ({"link": "4"}, 1990),
        ({"link": "41"}, None),
        ({"link": "42"}, None),
        ({"numbering": "1(1950)-11(1960)", "status": "current"}, 1960),
        ({"reported_ceased": True, "reported_last_year": 1999}, 1999),
        ({"statements": ["1950-", "1970-"], "received": "2020-06-01", "frequency": "F"}, 2020),
        ({"statements": ["1950-"], "received": "2015-06-01", "frequency": "M"}, 2015),
        ({"statements": ["1950-1990."]}, 1990),
        ({"statements": ["1950-1990", "1980-1990"]}, 1990),
    ],
)
def test_a_title_that_has_probably_ceased(api, case, last_year):
    serial = title(api, **case)
    [finding] = [each for each in found(api, "probably-ceased") if each["serial_id"] == serial]
    assert finding["fix"] == {"action": "cease", "last_year": last_year}


@pytest.mark.parametrize(
    "case",
    [
        {"statements": ["1950-"], "received": "2020-06-01", "frequency": "M"},
        {"statements": ["1950-"], "received": "2020-06-01", "suspensions": [{"first_year": 2021}]},
        {"statements": ["1950-2010."], "suspensions": [{"first_year": 2011}]},
        {"statements": ["1950-1990;"]},
        {"statements": ["1950-1990", "1960-1975"]},
        {"statements": ["1950-2010"], "received": "2010-06-01"},
        {"statements": ["1950-1990.", "1950-"]},
        {"statements": ["1950-", "2000-2026"], "received": "2015-06-01"},
        {"statements": ["1950-"], "link": "43"},
        {"statements": ["1950-"], "frequency": "F"},
        {"statements": ["1950-2024."]},
        {"statements": ["1950-"], "received": "2026-06-01", "numbering": "1950-1960"},
        {"numbering": "1950-1960", "status": "ceased"},
    ],
    ids=[
        "triennial",
        "suspended",
        "suspended and stopped",
        "cancelled",
        "cancelled twice",
        "cancelled after arrivals",
        "open elsewhere",
        "held elsewhere",
        "split",
        "no arrivals",
        "just stopped",
        "still arriving",
        "marked",
    ],
)
def test_no_false_alarm(api, case):
    title(api, **case)
    assert found(api, "probably-ceased") == []


@pytest.mark.parametrize(("issue", "count"), [(2, 1), (5, 0)])
def test_only_a_new_issue_is_a_sign_of_life(api, issue, count):
    holding = api.hold(api.serial("Abitare", frequency="H"), "2000-")
    api.post(f"/holdings/{holding}/arrivals", year=2015, issue=4, received_on="2015-12-01")
    api.post(f"/holdings/{holding}/arrivals", year=2015, issue=issue, received_on="2026-11-01")
    assert len(found(api, "probably-ceased")) == count


def test_evidence_adds_up_and_speaks_both_languages(api):
    title(api, ["1950-1990."])
    title(api, ["1950-1990."], link="4")
    weak, strong = found(api, "probably-ceased")
    assert weak["confidence"] < 0.5 < 0.9 < strong["confidence"]
    italian = api.call("GET", f"/findings/{strong['id']}", headers={"Accept-Language": "it"})
    assert "continua con: Altra" in italian["evidence"]
    assert "likely last year is 1990" in strong["evidence"]


def test_accepting_closes_the_title_and_then_offers_each_statement(api):
    serial = title(api, ["1(1950)- lac 1955", "dal 1950 al 1955"], numbering="1(1950)-11(1960)")
    log = api.items("/changes")
    [finding] = found(api)
    assert accept(api, finding, query="?dry_run=true")["changes"][0]["after"]["status"] == "ceased"
    assert (api.items("/changes"), api.items("/findings")) == (log, [finding])
    accept(api.as_role("librarian", "L0"), finding, 403)
    [offer] = accept(api, finding)["follow_ups"]
    assert (offer["rule"], offer["library"]) == ("open-after-cessation", "L0")
    assert api.as_role("librarian", "L1").items("/findings") == []
    accept(api.as_role("librarian", "L0"), offer)
    assert api.statements(serial) == [
        ("L0", "1(1950)-11(1960). lac 1955"),
        ("L1", "dal 1950 al 1955"),
    ]
    assert found(api) == []
    accept(api, offer, 409)


def test_an_open_run_passes_to_the_title_that_continues(api):
    serial = title(api, ["1950-"], link="4", last_year=1990)
    accept(api, *found(api))
    assert api.statements(serial) + api.statements(serial + 1) == [
        ("L0", "1950-1990."),
        ("L0", "1991-"),
    ]


def test_a_fix_is_refused_once_its_records_have_changed(api):
    serial = title(api, ["1950-1990."])
    [finding] = found(api)
    api.hold(serial, "1991-1995.", "L9")
    assert accept(api, finding, 409)["code"] == "stale-finding"
    [refreshed] = found(api)
    assert (refreshed["id"], refreshed["fix"]["last_year"]) == (finding["id"], 1995)
    api.patch(f"/serials/{serial}", frequency="F")
    accept(api, refreshed, 409)


def test_the_life_of_a_finding(api):
    serial = title(api, ["1950-1990."])
    [finding] = found(api)
    assert found(api) == [finding]
    api.post(f"/findings/{finding['id']}/dismiss")
    api.patch(f"/serials/{serial}", frequency="F")
    assert found(api, as_of="2027-06-01") == []
    api.patch(f"/serials/{serial}", numbering="1950-1990")
    assert [each["id"] for each in found(api)] == [finding["id"]]
    api.patch(f"/serials/{serial}", status="ceased")
    assert found(api) == []
    assert [each["state"] for each in api.items("/findings", state="all")] == ["closed"]


@pytest.mark.parametrize(
    ("received", "link", "count"),
    [("2026-01-10", None, 1), ("2026-01-10", "4", 0), ("1990-01-10", None, 0)],
)
def test_resumed(api, received, link, count):
    serial = title(api, ["1950-1989"], received, link, last_year=1990)
    findings = found(api, "resumed")
    assert len(findings) == count
    for finding in findings:
        accept(api, finding)
        assert api.get(f"/serials/{serial}")["status"] == "current"


def test_a_resumed_title_outlives_its_numbering_area(api):
    serial = title(
        api, ["1(2000)-5(2004)"], "2026-01-10", numbering="1(2000)-5(2004)", status="ceased"
    )
    accept(api, *found(api, "resumed"))
    record = api.get(f"/serials/{serial}")
    assert (record["status"], record["last_year"], record["complete_holdings"]) == (
        "current",
        None,
        None,
    )
    assert [each["code"] for each in record["warnings"]] == ["numbering-still-closed"]
    assert found(api) == []


@pytest.mark.parametrize(
    ("holder", "numbering", "moved"),
    [
        (0, None, "1961-"),
        (0, "12(1961)-", "12(1961)-"),
        (0, "1(1965)-", "1(1965)-"),
        (1, "12(1961)-", "12(1961)-"),
    ],
)
def test_a_placed_run_takes_its_volume_from_the_numbering_area(api, holder, numbering, moved):
    serials = api.serial("A", last_year=1960), api.serial("B", numbering=numbering)
    api.post(f"/serials/{serials[1]}/links", code="4", target_id=serials[0])
    api.hold(serials[holder], "5(1954)-")
    accept(api, *found(api))
    assert [api.statements(each)[0][1] for each in serials] == ["5(1954)-1960.", moved]


def test_holdings_outside_the_title_move_to_where_they_belong(api):
    old = title(api, ["1(1950)-50(1999) lac 1995"], link="4", last_year=1990)
    api.hold(old + 1, "1985-1989", "L1", shelfmark="X")
    api.hold(old + 1, "1990/91-", "L2")
    for finding in found(api, "outside-title-life"):
        accept(api, finding)
    assert api.statements(old) == [("L0", "1(1950)-41(1990)."), ("L1", "1985-1989")]
    assert api.statements(old + 1) == [("L2", "1990/91-"), ("L0", "42(1991)-50(1999) lac 1995")]


def test_holdings_left_by_a_split_are_placed_by_choice(api):
    old, one, other = api.serial("Annuario"), api.serial("A"), api.serial("B")
    api.hold(old, "1972-", shelfmark="19")
    api.post("/title-changes", kind="split", predecessors=[old], successors=[one, other], year=1995)
    [finding] = found(api)
    assert accept(api, finding, 422)["code"] == "choice-needed"
    accept(api, finding, serial_id=other)
    assert api.statements(old) + api.statements(other) == [
        ("BIB1", "1972-1994."),
        ("BIB1", "1995-"),
    ]


@pytest.mark.parametrize(("as_of", "late"), [("2026-03-07", False), ("2026-03-08", True)])
def test_an_issue_is_late_after_its_interval_and_grace(api, as_of, late):
    title(api, ["1950-"], "2026-01-10", frequency="F")
    title(api, ["1950-"], "2026-01-10", frequency="Y")
    title(api, ["1950-2026"], "2026-01-10", frequency="F")
    assert len(found(api, "late-issue", as_of)) == late


def test_an_unreadable_statement_is_corrected_where_that_is_safe(api, context):
    load(context, "Titolo;Consistenza\nA;1(2020-2(2026)\nB;chiedere\n", library="L")
    fixable, hopeless = found(api)
    accept(api, fixable)
    assert api.statements(1) == [("L", "1(2020)-2(2026)")]
    assert accept(api, hopeless, 409)["code"] == "no-fix"


def test_duplicates_merge_and_the_old_id_redirects(api):
    kept = api.serial("Abitare", issn="0001-3218", bid="CFI0388383", acnp="P 00000001")
    twin = api.serial(
        "Abitare oggi", issn="0001-3218", bid="CFI0388384", acnp="P 00000002", frequency="F"
    )
    earlier = api.serial("Casa novità", last_year=1960)
    for serial, text in ((kept, "1961-1970"), (twin, "1971-")):
        api.post(f"/serials/{serial}/links", code="4", target_id=earlier)
        api.hold(serial, text)
    [finding] = found(api, "possible-duplicate")
    assert api.items("/findings", serial_id=kept, rule="possible-duplicate") == [finding]
    accept(api, finding)
    moved = api.request("GET", f"/serials/{twin}/summary")
    assert (moved.status_code, moved.location) == (301, f"/api/v1/serials/{kept}/summary")
    assert api.get(f"/serials/{kept}/summary")["union"] == "1961-"
    for query in ({"bid": "CFI0388384"}, {"acnp": "P 00000002"}, {"q": "CFI0388384"}):
        assert [each["id"] for each in api.items("/serials", **query)] == [kept]
    for query in ({"bid": "CFI0388383"}, {"bid": "CFI0388384"}, {"acnp": "P 00000002"}):
        assert [each["serial_id"] for each in api.items("/availability", **query)] == [kept]
    assert api.items("/availability", serial_id=twin, year=1975)[0]["serial_id"] == kept
    assert [each["frequency"] for each in api.items("/serials", q="abitare oggi")] == ["F"]
    assert (len(api.items(f"/serials/{earlier}/links")), found(api)) == (1, [])


def test_duplicates_by_title_need_place_and_years_too(api):
    for place, year in (("Roma", 1950), ("Milano", 1950), ("Roma", 1960), ("ROMA", 1950)):
        api.serial("Il ponte", places=[place], first_year=year)
    assert [(each["serial_id"], each["fix"]["into"]) for each in found(api)] == [(4, 1)]


def test_broken_histories(api):
    a, b, merged = (api.serial(name, last_year=1960) for name in "ABC")
    api.post(f"/serials/{a}/links", code="42", target_id=b)
    assert [each["fix"] for each in found(api, "broken-history")] == [None]
    api.post(f"/serials/{merged}/links", code="4", target_id=a)
    accept(api, *found(api, "broken-history"))
    api.delete("/links/1")
    accept(api, *found(api, "broken-history"))
    assert found(api) == []
    api.patch(f"/serials/{merged}", first_year=1950)
    api.post(f"/serials/{a}/links", code="2", target_title="Domus")
    assert len(found(api, "broken-history")) == 3


def test_review_is_off_unless_set(api, context):
    api.serial("Abitare", status="current")
    assert found(api, as_of="2040-01-01") == []
    strict = replace(context, settings=replace(context.settings, review_years=5))
    later = context.settings.now().date().replace(year=2031)
    assert runner.run_now(strict, OPERATOR, later).counts["rules"] == {"review-due": 1}


def test_a_failing_rule_stops_no_other_and_closes_nothing(api, context, monkeypatch):
    title(api, ["1950-1990."])
    found(api)
    title(api, ["1950-"], last_year=1990)
    monkeypatch.setitem(registry.RULES, "probably-ceased", lambda _dossier: 1 / 0)
    monkeypatch.setattr(runner, "SERIALS_PER_BATCH", 1)
    run = runner.run_now(context, OPERATOR)
    assert [(error["where"], error["count"]) for error in run.errors] == [("probably-ceased", 2)]
    assert [each["rule"] for each in api.items("/findings")] == [
        "probably-ceased",
        "open-after-cessation",
    ]


def test_an_old_id_still_redirects_after_a_second_merge(api):
    last = api.serial("Abitare")
    middle, first = (api.serial(name, issn="0001-3218") for name in ("Abitare oggi", "Abitare ora"))
    accept(api, *found(api, "possible-duplicate"))
    api.patch(f"/serials/{last}", issn="0001-3218")
    accept(api, *found(api, "possible-duplicate"))
    for merged in (middle, first):
        assert api.request("GET", f"/serials/{merged}").location.endswith(f"/serials/{last}")


@pytest.mark.parametrize(("nature", "findings"), [("S", 1), ("M", 0)])
def test_a_book_that_continues_a_title_is_no_sign_that_it_ceased(api, nature, findings):
    serial = api.serial("Rivista di prova")
    successor = api.serial("Altra", nature=nature, first_year=1991)
    api.post(f"/serials/{successor}/links", code="4", target_id=serial)
    assert len(found(api, "probably-ceased")) == findings
