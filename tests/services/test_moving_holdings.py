"""Years that move to another title are added to what the library already has there."""

import pytest


@pytest.fixture
def old(api):
    return api.serial("Casa")


@pytest.fixture
def new(api):
    return api.serial("Abitare")


def by_title_change(api, old, new):
    api.post("/title-changes", kind="continuation", predecessors=[old], successors=[new], year=1961)


def by_accepted_finding(api, old, new):
    api.patch(f"/serials/{old}", last_year=1960)
    api.patch(f"/serials/{new}", first_year=1961)
    api.post(f"/serials/{new}/links", code="4", target_id=old)
    api.post("/checks/runs")
    for finding in api.items("/findings", rule="outside-title-life"):
        api.post(f"/findings/{finding['id']}/accept")


@pytest.fixture(params=[by_title_change, by_accepted_finding])
def move(request, api, old, new):
    """Move the years from 1961 on to the new title, in each of the two ways that there are."""
    return lambda: request.param(api, old, new)


def arrival_years(api, holding_id):
    return sorted(arrival["year"] for arrival in api.items(f"/holdings/{holding_id}/arrivals"))


def test_some_years_join_the_holding_at_the_same_shelfmark(api, old, new, move):
    api.hold(old, "1950-1965", shelfmark="PER 1")
    there = api.hold(new, "1970-1980", shelfmark="PER 1", staff_note="dono")
    move()
    assert api.statements(old) == [("BIB1", "1950-1960.")]
    assert api.statements(new) == [("BIB1", "1961-1965;1970-1980")]
    assert api.get(f"/holdings/{there}")["staff_note"] == "dono"


def test_a_whole_holding_joins_it_too_with_its_details(api, old, new, move):
    api.hold(old, "1962-1965", shelfmark="PER 1", inventory="77")
    there = api.hold(new, "1970-1980", shelfmark="PER 1")
    move()
    assert api.statements(old) == []
    assert api.statements(new) == [("BIB1", "1962-1965;1970-1980")]
    assert api.get(f"/holdings/{there}")["inventory"] == "77"


def test_an_inventory_number_stays_with_a_holding_that_gives_up_only_some_years(
    api, old, new, move
):
    holding = api.hold(old, "1950-1965", shelfmark="PER 1", inventory="77")
    there = api.hold(new, "1970-1980", shelfmark="PER 1")
    move()
    assert api.get(f"/holdings/{holding}")["inventory"] == "77"
    assert api.get(f"/holdings/{there}")["inventory"] is None


@pytest.mark.parametrize(
    ("library", "shelfmark"), [("BIB1", "PER 2"), ("BIB2", "PER 1")], ids=["shelf", "library"]
)
def test_a_holding_that_stands_elsewhere_is_left_alone(api, old, new, move, library, shelfmark):
    api.hold(old, "1950-1965", shelfmark="PER 1")
    api.hold(new, "1970-1980", library, shelfmark=shelfmark)
    move()
    assert sorted(api.statements(new)) == [("BIB1", "1961-1965"), (library, "1970-1980")]


@pytest.mark.parametrize(
    ("statement", "left_behind"), [("1950-1965", [1960]), ("1961-1965", None)], ids=["some", "all"]
)
def test_arrivals_follow_their_years(api, old, new, move, statement, left_behind):
    holding = api.hold(old, statement, shelfmark="PER 1")
    there = api.hold(new, "1970-1980", shelfmark="PER 1")
    for year in [*(left_behind or []), 1961, 1965]:
        api.post(f"/holdings/{holding}/arrivals", year=year, issue=1, kind="supplement")
    move()
    assert arrival_years(api, there) == [1961, 1965]
    if left_behind:
        assert arrival_years(api, holding) == left_behind
