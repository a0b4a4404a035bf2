"""Years that move to another title are added to what the library already has there."""

import pytest

from serials.storage.catalogue import Holding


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


def copies_of(api, *serials):
    """Return what the holdings of each serial say, free of their ids."""
    return [
        sorted(
            repr(([each[name] for name in Holding.FIELDS], arrival_years(api, each["id"])))
            for each in api.items(f"/serials/{serial}/holdings")
        )
        for serial in serials
    ]


SHELVES = {
    "open": ([("1(1950)-", {})], []),
    "typed": ([("dal 1950 al 1952; 1955-1970 lac 1965", {"inventory": "7"})], []),
    "whole": ([("dal 1965 al 1970", {"source_id": "s"})], [("dal 1980 al 1990", {})]),
    "whole and open": ([("1965-", {"inventory": "7"})], []),
    "joined": ([("1950-", {"staff_note": "a"})], [("dal 1961 al 1962", {"staff_note": "b"})]),
    "one shelf": ([("1950-1965", {"location": "a"}), ("1968-1970", {"inventory": "7"})], []),
    "twins": ([("1950-1970", {}), ("1955-", {}), ("1965-1968", {})], []),
    "two packages": ([("1950-1965", {"source_id": "a"}), ("1966-", {"source_id": "b"})], []),
    "two shelves": ([("1950-", {"shelfmark": "A"}), ("1955-1970", {"shelfmark": "B"})], []),
    "doubt": ([("1950-1970 xyzzy", {})], []),
    "split years": ([("1950/51-1969/70", {})], []),
    "wall": ([("ultimi 5 anni", {})], []),
}
RECORDS = {
    "years": ("continuation", {}, {"first_year": 1961}),
    "new numbering": ("continuation", {}, {"numbering": "12(1961)-"}),
    "both": ("continuation", {"numbering": "1(1950)-11(1960)"}, {"numbering": "1(1961)-"}),
    "mid-year": ("continuation", {}, {"first_year": 1960}),
    "pause": ("continuation", {}, {"first_year": 1963}),
    "absorbed": ("absorption", {}, {"first_year": 1900}),
}


@pytest.mark.parametrize(("kind", "old_fields", "new_fields"), RECORDS.values(), ids=RECORDS)
def test_a_title_change_and_accepted_findings_give_the_same_copies(
    api, kind, old_fields, new_fields
):
    pairs = []
    for _ in range(2):
        old = api.serial("Casa", last_year=1960, **old_fields)
        new = api.serial("Abitare", **new_fields)
        for number, (old_copies, new_copies) in enumerate(SHELVES.values()):
            for statement, details in old_copies:
                holding = api.hold(old, statement, f"L{number}", **details)
                for year in (1955, 1975):
                    api.post(f"/holdings/{holding}/arrivals", year=year, kind="supplement")
            for statement, details in new_copies:
                api.hold(new, statement, f"L{number}", **details)
        pairs.append((old, new))
    (old, new), (linked_old, linked_new) = pairs
    before = copies_of(api, old, new)

    year, code = (1961, "41") if kind == "absorption" else (None, "4")
    api.post("/title-changes", kind=kind, predecessors=[old], successors=[new], year=year)
    api.patch(f"/serials/{linked_old}", status="ceased")
    api.post(f"/serials/{linked_new}/links", code=code, target_id=linked_old)
    api.post("/checks/runs")
    for finding in api.items("/findings"):
        is_move = finding["fix"] and finding["fix"]["action"] == "place"
        if is_move and api.get(f"/findings/{finding['id']}")["state"] == "open":
            api.post(f"/findings/{finding['id']}/accept")
    assert copies_of(api, old, new) == copies_of(api, linked_old, linked_new) != before


def test_a_merger_joins_copies_at_one_shelfmark_before_any_others(api, new):
    old = [api.serial("A"), api.serial("B")]
    for serial, shelfmarks in zip(old, ("XYZ", "YX"), strict=True):
        for shelfmark in shelfmarks:
            api.hold(serial, "1950-", shelfmark=shelfmark)
    api.post("/title-changes", kind="merger", predecessors=old, successors=[new], year=1961)
    assert [each["shelfmark"] for each in api.items(f"/serials/{new}/holdings")] == ["X", "Y", "Z"]


@pytest.mark.parametrize(
    ("shelf", "expected"),
    [
        ("twins", ["1961-", "1961-1970", "1965-1968"]),
        ("two packages", ["1961-1965", "1966-"]),
        ("one shelf", ["1961-1965;1968-1970"]),
    ],
)
def test_two_copies_of_the_same_years_or_of_two_sources_stay_two(api, shelf, expected):
    old, new = api.serial("Casa"), api.serial("Abitare")
    for statement, details in SHELVES[shelf][0]:
        api.hold(old, statement, **details)
    api.post("/title-changes", kind="continuation", predecessors=[old], successors=[new], year=1961)
    assert sorted(statement for _, statement in api.statements(new)) == expected
