import pytest

from serials.holdings import parse
from tests.client import load
from tests.findings.test_rules import accept, found, title
from tests.sample_data import TODAY

RULE = "doubtful-statement"


def test_it_shows_both_halves_and_its_fix_confirms_the_reading(api):
    serial = title(api, ["1950-1960 xyzzy", "1950-1960 «xyzzy»", "1950-"])
    [finding] = found(api)
    assert (finding["rule"], finding["library"]) == (RULE, "L0")
    assert finding["evidence"] == (
        "The statement is “1950-1960 xyzzy”. Understood: “1950-1960”. "
        "Not understood for certain: “xyzzy”, which may change the years from 1950 on."
    )
    assert api.get("/holdings/1")["doubtful"]
    assert accept(api, finding)["follow_ups"] == []
    holding = api.get("/holdings/1")
    assert (holding["statement"], holding["doubtful"]) == ("1950-1960; «xyzzy»", False)
    assert all(each["exact"] for each in api.items("/availability", serial_id=serial, year=1955))
    assert found(api) == []


def test_the_fix_is_refused_once_the_statement_has_changed(api):
    title(api, ["1950-1960 xyzzy"])
    [finding] = found(api, RULE)
    api.patch("/holdings/1", statement="1950-1970 xyzzy")
    assert accept(api, finding, 409)["code"] == "stale-finding"
    api.patch("/holdings/1", statement="1950-1970")
    assert found(api, RULE) == []


def test_where_nothing_was_understood_there_is_nothing_to_confirm(api):
    title(api, ["[da verificare: xyzzy]"])
    [finding] = found(api)
    assert (finding["fix"], "No holdings were understood" in finding["evidence"]) == (None, True)


def test_an_unreadable_statement_has_only_its_own_finding(api, context):
    load(context, "titolo;consistenza\nAlfa;1950-\nAlfa;vedi schedario", library="BIB1")
    assert [each["rule"] for each in found(api)] == ["unreadable-statement"]


@pytest.mark.parametrize(
    ("years", "said"),
    [
        ("", "any year"),
        (" 1955", "the year 1955"),
        (" -1949;1955-1957", "the years up to 1949 and the years from 1955 to 1957"),
        (" 1951;1953;1955;1957", "the years from 1951 to 1957"),
    ],
)
def test_the_years_in_doubt_are_said_in_words(api, years, said):
    title(api, [f"1950-1960 [da verificare{years}: xyzzy]"])
    assert found(api, RULE)[0]["evidence"].endswith(f"which may change {said}.")


@pytest.mark.parametrize("link", [None, "4"])
@pytest.mark.parametrize(
    ("rule", "statement"),
    [("open-after-cessation", "1950- xyzzy"), ("outside-title-life", "1950-1995 xyzzy")],
)
def test_another_fix_keeps_the_doubt_and_is_not_confident(api, rule, statement, link):
    title(api, [statement], link=link, status="ceased", last_year=1990)
    [finding] = found(api, rule)
    assert (finding["confidence"] < 0.5, "not wholly understood" in finding["evidence"]) == (
        True,
        True,
    )
    if finding["fix"] is None:
        assert (rule, link) == ("outside-title-life", None)  # there is no title to move it to
        return
    written = [each["after"] for each in accept(api, finding)["changes"]]
    assert [parse(each["statement"], TODAY).doubtful for each in written] == [True] * (
        2 if link else 1
    )


@pytest.mark.parametrize(("years", "raised"), [("1950-", 0), ("1955", 1)])
def test_holdings_that_may_go_on_are_no_sign_that_a_title_ceased(api, years, raised):
    title(api, ["1950-1990.", f"1950-1980 [da verificare {years}: xyzzy]"])
    assert len(found(api, "probably-ceased")) == raised


def test_a_bis_unit_after_the_end_of_a_title_is_moved(api):
    serial = title(
        api, ["1(1980)-11(1990);12 bis(1991)"], link="4", status="ceased", last_year=1990
    )
    [finding] = found(api, "outside-title-life")
    accept(api, finding)
    assert api.statements(serial + 1) == [("L0", "12 bis(1991)")]
