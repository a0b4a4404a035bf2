import re
from html import unescape

import pytest

from serials.holdings import parse
from tests.pages import Visitor, text_of, value_of
from tests.sample_data import TODAY

DOUBTFUL = "1950-1960 xyzzy"
CONFIRMED = "1950-1960; «xyzzy»"


def bars(response):
    return [unescape(text) for text in re.findall('role="img" aria-label="([^"]*)"', response.text)]


def test_the_title_page_explains_a_doubt_to_anyone(api, app):
    serial = api.serial("Alfa", status="ceased", first_year=1945, last_year=1970)
    api.hold(serial, DOUBTFUL)
    api.hold(serial, "1950-1955;6 bis(1957)", "BIB2")
    visitor = Visitor(app)
    page = visitor.get(f"/serials/{serial}", year=1965)
    assert bars(page)[1:] == [
        "to be verified: 1950–1960; cannot be told: 1961–1970; missing: 1945–1949",
        "held: 1950–1955; incomplete: 1957; missing: 1945–1949, 1956, 1958–1970",
    ]
    text = text_of(page)
    assert "How it was read. Held: from 1950 to 1960." in text
    assert "“xyzzy”, which may change the years from 1950 on." in text
    assert "cannot be told (to be verified) BIB1" in text
    assert "Confirm" not in text
    assert "held (to be verified) BIB1" in text_of(visitor.get("/", q="alfa", year=1958))
    italian = text_of(visitor.get(f"/serials/{serial}", lang="it"))
    assert "«xyzzy», che può cambiare le annate dal 1950 in poi." in italian


def test_a_page_without_doubts_does_not_speak_of_them(api, staff):
    api.hold(api.serial("Alfa"), CONFIRMED)
    assert "verified" not in text_of(staff.get("/serials/1")) + text_of(staff.get("/holdings/1"))


@pytest.mark.parametrize(
    ("meanwhile", "status", "stored"), [(DOUBTFUL, 200, CONFIRMED), ("1940-", 412, "1940-")]
)
def test_the_title_page_confirms_the_reading_that_it_showed(api, staff, meanwhile, status, stored):
    api.hold(api.serial("Alfa"), DOUBTFUL, shelfmark="P 1")
    page = staff.get("/serials/1")
    api.patch("/holdings/1", statement=meanwhile)
    fields = {name: value_of(page, name) for name in ("version", "statement")}
    staff.send("/holdings/1", status, **fields)
    holding = api.get("/holdings/1")
    assert (holding["statement"], holding["shelfmark"]) == (stored, "P 1")


def test_the_editor_offers_to_confirm(api, staff):
    api.hold(api.serial("Alfa"), DOUBTFUL)
    page = staff.get("/holdings/1")
    assert (value_of(page, "use"), bars(page)) == (CONFIRMED, ["to be verified: 1950–1960"])
    draft = staff.send("/holdings/1/draft", statement=DOUBTFUL, use=CONFIRMED)
    assert (value_of(draft, "statement"), bars(draft)) == (CONFIRMED, ["held: 1950–1960"])


@pytest.mark.parametrize(
    ("step", "units"),
    [("add", "1965"), ("mark", "1955"), ("withdraw", "1955"), ("cease", ""), ("reopen", "")],
)
def test_an_editor_step_keeps_the_doubt(api, staff, step, units):
    api.hold(api.serial("Alfa"), DOUBTFUL)
    draft = staff.send("/holdings/1/draft", statement=DOUBTFUL, step=step, units=units)
    text = value_of(draft, "statement")
    assert (text != DOUBTFUL, parse(text, TODAY).doubtful) == (True, True)


def test_words_in_doubt_stay_text(api, staff):
    api.hold(api.serial("Alfa"), '1950-1960 [da verificare: "><img src=x>]')
    api.post("/checks/runs")
    for path in ("/serials/1", "/holdings/1", "/findings", "/findings/1"):
        page = staff.get(path)
        assert ("<img" in page.text, "<img src=x>" in text_of(page)) == (False, True), path


def test_readings_are_confirmed_one_by_one(api, staff):
    api.hold(api.serial("Alfa"), DOUBTFUL)
    api.post("/checks/runs")
    assert "confirmed by itself" in staff.send("/findings", step="accept", finding=1).text
    assert api.get("/holdings/1")["doubtful"]
    staff.send("/findings", step="accept:1")
    assert api.get("/holdings/1")["statement"] == CONFIRMED
