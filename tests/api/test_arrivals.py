import pytest

from tests.client import table


def receive(api, holding, *issues, status=None):
    """Record issues given as (year, volume, issue), or with a dictionary of further fields."""
    made = []
    for year, volume, issue, *more in issues:
        body = {"year": year, "volume": volume, "issue": issue, **(more[0] if more else {})}
        made.append(api.call("POST", f"/holdings/{holding}/arrivals", body, status))
    return made


def statement(api, holding):
    return api.get(f"/holdings/{holding}")["statement"]


NEVER = {"never": True}
IN_2022 = {"received_on": "2022-12-01"}
IN_2023 = {"received_on": "2023-12-01"}


@pytest.mark.parametrize(
    ("before", "issues", "after"),
    [
        ("dal 1985. Rilegato", [(2026, None, 3), (2026, None, 4)], "dal 1985. Rilegato"),
        ("dal 1985", [(2026, 42, 1), (2026, 42, 3)], "dal 1985 manca 2026,n.2"),
        ("1(1985)-", [(2026, 42, 1), (2026, 42, 4), (2026, 42, 2)], "1(1985)- manca 42(2026),n.3"),
        ("dal 1985", [(2026, None, 1), (2026, None, 3), (2026, None, 2)], "dal 1985"),
        ("1985- lac 2026", [(2026, None, 2)], "1985- lac 2026"),
        ("1(2020)-6(2025). Rilegato", [(2026, 7, 1)], "1(2020)-7(2026),n.1; Rilegato"),
        ("1(2020)-6(2025)", [(2026, 7, 1), (2026, 7, 3)], "1(2020)-7(2026),n.3 manca 7(2026),n.2"),
        ("1(2020)-6(2025)", [(2026, 7, 1), (2026, 7, "2/3"), (2026, 7, 4)], "1(2020)-7(2026)"),
        ("dal 1950 al 1960", [(2026, None, 3)], "dal 1950 al 1960;2026,n.3"),
        ("1985-", [(2025, None, 3), (2026, None, 2)], "1985- lac 2025,n.4 manca 2026,n.1"),
        ("1985-", [(2025, None, 3), (2026, None, 1), (2025, None, 4)], "1985-"),
        ("1985-", [(2023, None, 4, IN_2023), (2025, None, 1)], "1985-2023;2025-"),
        ("1(1985)-", [(2023, 39, 4, IN_2023), (2025, 41, 1)], "1(1985)- manca 40(2024)"),
        ("1(1985)-", [(2023, 39, 4), (2025, 40, 1)], "1(1985)-"),
        ("1985-", [(2025, None, 103), (2026, None, 104)], "1985-"),
        ("n.1(2000)-", [(2025, None, 103), (2026, None, 105)], "n.1(2000)- manca n.104"),
        ("1985/86-2024/25", [(2025, None, 1)], "1985/86-2025/26,n.1"),
        ("1985-", [(2026, None, 2, NEVER)], "1985- manca 2026,n.2"),
        ("1985-", [(2026, None, 2, NEVER), (2026, None, 2)], "1985-"),
        (
            "1985-2020",
            [(2026, None, 1, {"kind": "supplement"}), (2026, None, None, {"kind": "index"})],
            "1985-2020",
        ),
        ("1(2020/21)-5(2024/25)", [(2026, 6, 3)], "1(2020/21)-5(2024/25);6(2025/26),n.3"),
        (
            "1(2020)-6(2025)",
            [(2026, 7, 2), (2026, 7, 3), (2026, 7, 4)],
            "1(2020)-6(2025);7(2026),n.2-4",
        ),
        ("1(2020)-6(2025)", [(2026, 7, 4)], "1(2020)-6(2025);7(2026),n.4"),
        ("1(2020)-6(2025)", [(2026, 7, "2/3"), (2026, 7, 4), (2026, 7, 1)], "1(2020)-7(2026)"),
        ("ultimi 2 anni", [(2026, None, 1), (2026, None, 2)], "ultimi 2 anni"),
    ],
)
def test_the_statement_follows_and_withdrawal_takes_it_back(api, before, issues, after):
    holding = api.hold(api.serial("Abitare", frequency="H"), before)
    made = receive(api, holding, *issues)
    assert statement(api, holding) == after
    for arrival in made:
        api.delete(f"/holdings/{holding}/arrivals/{arrival['id']}")
    assert statement(api, holding) == before


@pytest.mark.parametrize(
    ("before", "issues", "after"),
    [
        ("1(2020)- manca 3(2022),n.2", [(2022, 3, 2), (2026, 7, 1)], "1(2020)-"),
        ("1(2020)- manca 6(2025),n.2", [(2025, 6, 2), (2026, 7, 1)], "1(2020)-"),
        ("1(2020)- manca 7(2026),n.1", [(2026, 7, 1), (2026, 7, 4)], "1(2020)-"),
        ("1(2020)-", [(2022, 3, 2), (2026, 7, 1)], "1(2020)-"),
        ("1(2020)-6(2025)", [(2025, 6, 2), (2026, 7, 1), (2026, 7, 2)], "1(2020)-7(2026),n.2"),
        (
            "1(2020)-3(2022).",
            [(2026, 7, 2), (2010, None, 1)],
            "2010,n.1;1(2020)-3(2022);7(2026),n.2",
        ),
        (
            "1(2020)-3(2022),n.3",
            [(2022, 3, 4, IN_2022), (2026, 7, 2)],
            "1(2020)-3(2022);7(2026),n.2",
        ),
        ("1(2020)-", [(2026, 7, 1), (2026, None, 2), (2026, 7, 3)], "1(2020)-"),
        ("1(2020)-", [(2026, None, 1), (2026, None, 2), (2026, 7, 3)], "1(2020)-"),
        ("1(2020)-6(2025)", [(2026, 7, 1), (2026, None, 2)], "1(2020)-7(2026),n.2"),
        ("1(2020)-", [(2025, 6, 3), (2026, 6, 4), (2026, 7, 1)], "1(2020)-"),
        (
            "1(2020/21)-5(2024/25)",
            [(2025, 6, 1), (2025, 6, 2), (2026, 6, 3)],
            "1(2020/21)-6(2025/26),n.3",
        ),
    ],
)
def test_no_gap_or_claim_is_invented(api, context, before, issues, after):
    holding = api.hold(api.serial("Abitare", frequency="H"), before)
    receive(api, holding, *issues)
    assert (statement(api, holding), table(context, "claims")) == (after, [])


def test_a_subscription_taken_up_again_starts_afresh(api, context):
    holding = api.hold(api.serial("Abitare", frequency="H"), "1(2020)-")
    receive(api, holding, (2022, 3, 4, IN_2022))
    api.patch(f"/holdings/{holding}", statement="1(2020)-3(2022);7(2026)-")
    receive(api, holding, (2026, 7, 1), (2026, 7, 3))
    assert [row["fascicoli"] for row in table(context, "claims")] == ["7(2026),n.2"]


def test_a_back_issue_makes_nothing_late(api):
    holding = api.hold(api.serial("Abitare", frequency="H"), "1(2020)- manca 3(2022),n.2")
    receive(api, holding, (2022, 3, 2, {"received_on": "2026-01-10"}))
    api.post("/checks/runs")
    assert api.items("/findings", rule="late-issue") == []
    assert api.get(f"/holdings/{holding}/arrivals/next")["year"] == 2026


def test_an_issue_that_cannot_be_told_is_refused_with_advice(api):
    holding = api.hold(api.serial("Abitare"), "1(2020)-")
    receive(api, holding, (2026, 13, 1), (2026, 14, 1))
    vague, extra = receive(api, holding, (2026, None, 2), (2026, 14, "10 bis"), status=422)
    assert (vague["code"], extra["code"]) == ("volume-needed", "invalid-issue-number")
    assert "supplement" in extra["detail"]


def test_an_issue_of_another_title_is_sent_to_its_copy(api):
    old, new = api.serial("A", frequency="H"), api.serial("B")
    holding = api.hold(old, "1985-")
    api.post("/title-changes", kind="continuation", predecessors=[old], successors=[new], year=2024)
    heir = api.items(f"/serials/{new}/holdings")[0]["id"]
    [refusal] = receive(api, holding, (2026, None, 1), status=409)
    assert (refusal["code"], f"holding {heir}." in refusal["detail"]) == ("other-title", True)
    assert api.get(f"/holdings/{holding}/arrivals/next", 409)["code"] == "other-title"
    receive(api, heir, (2023, None, 4), status=409)
    receive(api, holding, (2023, None, 4), status=201)
    api.delete(f"/holdings/{heir}")
    assert api.get(f"/holdings/{holding}/arrivals/next", 409)["code"] == "other-title"


def test_a_withdrawal_leaves_a_persons_later_wording_alone(api):
    holding = api.hold(api.serial("Abitare"), "1985-2025")
    [arrival] = receive(api, holding, (2026, None, 1))
    api.patch(f"/holdings/{holding}", statement="dal 1985")
    api.delete(f"/holdings/{holding}/arrivals/{arrival['id']}")
    assert statement(api, holding) == "dal 1985"
    assert [finding["rule"] for finding in api.items("/findings")] == ["withdrawn-arrival"]
    api.patch(f"/holdings/{holding}", statement="1985-2025")
    api.post("/checks/runs")
    assert api.items("/findings") == []


@pytest.mark.parametrize(
    ("frequency", "text", "issues", "expected"),
    [
        (
            "F",
            "1(2020)-",
            [(2026, 7, 3, {"received_on": "2026-03-05"})],
            (2026, 7, 4, "2026-04-05"),
        ),
        (
            "H",
            "1(2020)-",
            [(2025, 6, 4, {"received_on": "2025-12-01"})],
            (2026, 7, 1, "2026-03-03"),
        ),
        (
            "K",
            "1(2020)-",
            [(2025, 6, None, {"received_on": "2025-06-01"})],
            (2026, 7, None, "2026-06-01"),
        ),
        (
            "M",
            "2020-",
            [(2023, None, None, {"received_on": "2023-06-01"})],
            (2026, None, None, "2026-05-31"),
        ),
        (
            "F",
            "2020-",
            [(2024, None, 11), (2025, None, 1), (2025, None, 11, {"received_on": "2025-12-01"})],
            (2026, None, 1, "2026-01-01"),
        ),
        (
            "F",
            "n.1(2020)-",
            [(2025, None, 72, {"received_on": "2025-12-10"})],
            (2026, None, 73, "2026-01-10"),
        ),
        ("Y", "2020-", [(2025, None, 2)], (2025, None, 3, None)),
        ("H", "1(2020)-6(2025)", [], (2026, 7, 1, None)),
    ],
)
def test_the_next_issue(api, frequency, text, issues, expected):
    holding = api.hold(api.serial("Abitare", frequency=frequency), text)
    receive(api, holding, *issues)
    found = api.get(f"/holdings/{holding}/arrivals/next")
    assert (found["year"], found["volume"], found["issue"], found["due_on"]) == expected


def test_mistakes_are_refused(api):
    holding = api.hold(api.serial("Abitare"), "1985-")
    receive(api, holding, (2026, None, "3/4"))
    receive(api, holding, (2026, None, 4), status=409)
    receive(
        api,
        holding,
        (2062, None, 1),
        (None, None, None),
        (2026, None, 5, {"received_on": "2027-01-01"}),
        status=422,
    )
    api.delete(f"/holdings/{holding}")
    assert [(each["entity"], each["action"]) for each in api.items("/changes")[-2:]] == [
        ("arrival", "deleted"),
        ("holding", "deleted"),
    ]


def test_late_and_skipped_issues_are_listed_to_claim(api, context):
    holding = api.hold(api.serial("Abitare", frequency="F", publishers=["RCS"]), "1(2020)-")
    receive(
        api, holding, (2026, 7, 1), (2026, 7, 2, NEVER), (2026, 7, 5, {"received_on": "2026-05-05"})
    )
    assert [
        (row["editore"], row["fascicoli"], row["motivo"], row["atteso_il"])
        for row in table(context, "claims")
    ] == [
        ("RCS", "7(2026),n.3-4", "saltato", ""),
        ("RCS", "7(2026),n.6", "in ritardo", "2026-06-05"),
    ]


def test_arrivals_follow_a_title_change_and_its_undoing(api):
    old, new = api.serial("A"), api.serial("B")
    holding = api.hold(old, "1985-")
    receive(api, holding, (2025, None, 1), (2026, None, 1))
    made = api.post(
        "/title-changes", kind="continuation", predecessors=[old], successors=[new], year=2026
    )
    heir = api.items(f"/serials/{new}/holdings")[0]["id"]
    assert [each["year"] for each in api.items(f"/holdings/{heir}/arrivals")] == [2026]
    [later] = receive(api, heir, (2026, None, 2))
    api.post(f"/title-changes/{made['id']}/undo", 409)
    api.delete(f"/holdings/{heir}/arrivals/{later['id']}")
    api.post(f"/title-changes/{made['id']}/undo")
    assert len(api.items(f"/holdings/{holding}/arrivals")) == 2


def test_one_librarys_arrivals_do_not_fill_anothers_gaps(api):
    serial = api.serial("Abitare", frequency="H")
    complete, with_gap = api.hold(serial, "1985-", "A"), api.hold(serial, "1985-", "B")
    receive(api, complete, (2026, None, 1), (2026, None, 2), (2026, None, 3))
    receive(api, with_gap, (2026, None, 1), (2026, None, 3))
    assert statement(api, complete) == "1985-"
    assert statement(api, with_gap) == "1985- manca 2026,n.2"
