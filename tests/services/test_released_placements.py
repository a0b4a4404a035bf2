"""The findings that move years, as the first release stored them.

That release made the backup. *Annuario* (1) split into 2 and 3 in 1995, *Casa* (4) was linked by
hand to *Abitare* (5), and the checks ran. Each library has one holding:

| Finding | Library | Statement before | |
|---|---|---|---|
| 1 | CUT | `1972-` at `PER 1` | Cut to `1972-1994.`; it has an arrival of 1996 |
| 2, 4 | WHOLE | `dal 1996 al 2000` | Left whole, and reported twice |
| 3 | VOLS | `1(1972)-29(2000) lac 1980;1998` | Cut |
| 5 | OPEN | `1(1950)-` of *Casa* | |
| 6 | LINKED | `dal 1950 al 1952; 1955-1970` of *Casa* | |
"""

from contextlib import closing

import pytest

from serials.application import application_for
from serials.services.core.app_context import AppContext
from tests.client import Client
from tests.sample_data import ROOT, FixedClock


@pytest.fixture(params=[False, True], ids=["as stored", "after the checks"])
def api(request, run, database_url):
    assert run("restore", ROOT / "tests/releases/0001/years-to-place.gz").exit_code == 0
    with closing(AppContext.open(FixedClock(database_url=database_url))) as context:
        client = Client(application_for(context)).as_role("admin")
        if request.param:
            assert client.post("/checks/runs")["errors"] == []
        yield client


def copies(api, library):
    """Return a library's holdings, as serial id, statement and shelfmark."""
    return [
        (serial, each["statement"], each["shelfmark"])
        for serial in range(1, 6)
        for each in api.items(f"/serials/{serial}/holdings", library=library)
    ]


def test_they_are_accepted_on_several_titles(api):
    api.patch("/holdings/1", statement="1970-1994.")
    for finding in (1, 2):
        api.post(f"/findings/{finding}/accept", serial_ids=[2, 3])
    assert copies(api, "CUT") == [
        (1, "1970-1994.", "PER 1"),
        (2, "1995-", "PER 1"),
        (3, "1995-", "PER 1"),
    ]
    assert api.items("/holdings/1/arrivals") == []
    assert copies(api, "WHOLE") == [(2, "dal 1996 al 2000", None), (3, "dal 1996 al 2000", None)]


def test_dismissing_gives_the_years_back(api):
    for finding in (1, 2, 3):
        api.post(f"/findings/{finding}/dismiss")
    assert copies(api, "CUT") == [(1, "1972-", "PER 1")]
    assert copies(api, "WHOLE") == [(1, "dal 1996 al 2000", None)]
    assert copies(api, "VOLS") == [(1, "1(1972)-29(2000) lac 1980;1998", None)]


@pytest.mark.parametrize(("decision", "serial"), [("accept", 2), ("dismiss", 1)])
def test_the_years_outlive_their_copy(api, decision, serial):
    api.delete("/holdings/1")
    api.post("/checks/runs")
    api.post(f"/findings/1/{decision}", **({"serial_id": 2} if decision == "accept" else {}))
    assert copies(api, "CUT") == [(serial, "1995-", "PER 1")]


def test_the_moves_that_rules_offered_are_accepted(api):
    for finding in (5, 6):
        api.post(f"/findings/{finding}/accept")
    assert copies(api, "OPEN") == [(4, "1(1950)-1960.", None), (5, "1961-", None)]
    assert copies(api, "LINKED") == [
        (4, "dal 1950 al 1952;1955-1960.", None),
        (5, "1961-1970", None),
    ]


@pytest.mark.parametrize("api", [False], indirect=True)
def test_either_of_two_findings_on_the_same_years_settles_both(api):
    api.post("/findings/4/accept", serial_id=3)
    assert copies(api, "WHOLE") == [(3, "dal 1996 al 2000", None)]
    assert api.items("/findings", library="WHOLE") == []
