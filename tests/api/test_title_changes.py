import pytest
from hypothesis import given, settings, strategies as st

from serials.holdings import covers, parse
from tests.client import dump, load
from tests.databases import counted_queries
from tests.holdings.strategies import FIRST, LAST, YEARS, copies, year_status
from tests.sample_data import TODAY

EXAMPLE = "1(1950)-2(1951);4(1953)- lac 1961"


def change(api, kind, old, new, status=None, query="", **fields):
    return api.post(
        f"/title-changes{query}", status, kind=kind, predecessors=old, successors=new, **fields
    )


def links(api, serial):
    return {
        (each["source_id"], each["code"], each["target_id"])
        for each in api.get(f"/serials/{serial}/history")["links"]
    }


def state(api, serial):
    found = api.get(f"/serials/{serial}")
    return found["status"], found["last_year"]


def test_a_continuation_is_previewed_made_and_undone(api, context):
    old, new = api.serial("Casa novità", status="current"), api.serial("Abitare")
    api.hold(old, EXAMPLE, shelfmark="PER 1")
    api.hold(old, "dal 1970 al 1980", "LATE", inventory="77")
    api.hold(old, "dal 1950 al 1955", "EARLY")
    before, log = dump(context, "csv"), api.items("/changes")
    boundary = {"year": 1961, "last_volume": 11, "first_volume": 12}
    preview = change(api, "continuation", [old], [new], 200, "?dry_run=true", **boundary)
    assert (dump(context, "csv"), api.items("/changes")) == (before, log)

    made = change(api, "continuation", [old], [new], 201, **boundary)
    assert made | {"id": None} == preview
    assert api.statements(old) == [
        ("BIB1", "1(1950)-2(1951);4(1953)-11(1960)."),
        ("EARLY", "dal 1950 al 1955"),
    ]
    assert api.statements(new) == [("LATE", "dal 1970 al 1980"), ("BIB1", "12(1961)- lac 1961")]
    assert (state(api, old), links(api, old)) == (("ceased", 1960), {(new, "4", old)})
    for asked, year, found in ((old, 1961, new), (new, 1960, old), (new, 1962, new)):
        [holder] = api.items("/availability", serial_id=asked, year=year)
        assert (holder["serial_id"], holder["shelfmark"]) == (found, "PER 1")
    assert (
        change(api, "continuation", [old], [new], 409, **boundary)["code"]
        == "title-change-recorded"
    )

    api.post(f"/title-changes/{made['id']}/undo")
    assert (dump(context, "csv"), links(api, old)) == (before, set())
    assert api.post(f"/title-changes/{made['id']}/undo", 409)["code"] == "already-undone"


def test_undo_is_refused_once_something_has_changed(api):
    old, new = api.serial("A"), api.serial("B")
    holding = api.hold(old, "1950-")
    made = change(api, "continuation", [old], [new], year=1961)
    api.patch(f"/holdings/{holding}", shelfmark="X")
    assert api.post(f"/title-changes/{made['id']}/undo", 409)["code"] == "changed-since"
    assert api.statements(new) == [("BIB1", "1961-")]


def test_a_change_in_mid_year_leaves_the_year_on_both(api):
    old, new = api.serial("A"), api.serial("B")
    api.hold(old, "1950-")
    change(api, "continuation", [old], [new], year=1961, last_year=1961)
    assert api.statements(old) + api.statements(new) == [("BIB1", "1950-1961."), ("BIB1", "1961-")]
    assert [each["serial_id"] for each in api.items("/availability", serial_id=new, year=1961)] == [
        old,
        new,
    ]


def test_volumes_are_taken_from_the_numbering_areas(api):
    old, new = api.serial("A", numbering="1(1950)-11(1960)"), api.serial("B", numbering="1(1961)-")
    api.hold(old, "1(1950)-")
    change(api, "continuation", [old], [new])
    assert api.statements(old) + api.statements(new) == [
        ("BIB1", "1(1950)-11(1960)."),
        ("BIB1", "1(1961)-"),
    ]


@pytest.mark.parametrize(
    ("kind", "text", "boundary"),
    [
        ("continuation", "1(1950)-20(1969)", {"year": 1965, "last_year": 1960}),
        ("continuation", "1(1950)-20(1969)", {"last_volume": 11, "first_volume": 1}),
        ("continuation", "15(1964)-", {"last_volume": 11, "first_volume": 1}),
        ("merger", "1(1950)-20(1969)", {"first_volume": 1}),
        ("merger", "15(1964)-", {"first_volume": 1}),
        ("merger", "1-27", {"first_volume": 5}),
        (
            "continuation",
            "1(1950)-5(1954);n.s. 1(1955)-15(1969)",
            {"last_year": 1961, "last_volume": 12, "first_volume": 12},
        ),
    ],
)
def test_a_statement_that_contradicts_the_change_is_left_whole(api, kind, text, boundary):
    old, new = [api.serial("A") for _ in range(2 if kind == "merger" else 1)], api.serial("B")
    api.hold(old[0], text)
    made = change(api, kind, old, [new], **{"year": 1961} | boundary)
    assert [each["rule"] for each in made["findings"]] == ["undivided-holdings"]
    assert (api.statements(old[0]), api.statements(new)) == ([("BIB1", text)], [])


def test_a_merger_takes_each_last_volume_from_its_numbering_area(api):
    old, new = [api.serial("A", numbering="1(1950)-11(1960)"), api.serial("B")], api.serial("C")
    api.hold(old[0], "1(1950)-")
    refusal = change(api, "merger", old, [new], 422, year=1961, last_volume=11)
    assert "last_volume" in refusal["detail"]
    change(api, "merger", old, [new], year=1961, first_volume=1)
    assert api.statements(old[0]) + api.statements(new) == [
        ("BIB1", "1(1950)-11(1960)."),
        ("BIB1", "1(1961)-"),
    ]


def test_the_giornale_degli_economisti_merger(api, context):
    giornale = api.serial("Giornale degli economisti e rivista di statistica")
    annali = api.serial("Annali di economia")
    merged = api.serial("Giornale degli economisti e annali di economia")
    api.hold(giornale, "1910-1945 lac 1940", shelfmark="G")
    api.hold(annali, "1940-1950", shelfmark="A", staff_note="dono")
    api.hold(annali, "1-13.", "BIB2")
    before = dump(context, "csv")
    made = change(api, "merger", [giornale, annali], [merged], year=1939)
    assert links(api, merged) == {
        (merged, "4", giornale),
        (merged, "4", annali),
        (giornale, "42", annali),
    }
    assert state(api, giornale) == state(api, annali) == ("ceased", 1938)
    [holding] = api.items(f"/serials/{merged}/holdings")
    assert (holding["statement"], holding["shelfmark"], holding["staff_note"]) == (
        "1939-1950",
        "G | A",
        "dono",
    )
    assert api.statements(annali) == [("BIB2", "1-13.")]
    assert [(each["rule"], each["library"]) for each in api.items("/findings")] == [
        ("undivided-holdings", "BIB2")
    ]
    api.post(f"/title-changes/{made['id']}/undo")
    assert (dump(context, "csv"), api.items("/findings")) == (before, [])


def test_the_georgofili_absorption(api):
    georgofili, inaugurazione = (
        api.serial("I Georgofili", first_year=1935),
        api.serial("Inaugurazione"),
    )
    api.hold(georgofili, "2002-")
    api.hold(inaugurazione, "243(1996)-245(1998); 261(2014)-")
    change(api, "absorption", [inaugurazione], [georgofili], year=2004)
    assert links(api, georgofili) == {(georgofili, "41", inaugurazione)}
    assert (state(api, inaugurazione), state(api, georgofili)) == (
        ("ceased", 2003),
        ("unknown", None),
    )
    assert api.statements(georgofili) + api.statements(inaugurazione) == [
        ("BIB1", "2002-"),
        ("BIB1", "243(1996)-245(1998); 261(2014)-"),
    ]
    [finding] = api.items("/findings", library="BIB1")
    assert "261(2014)-" in finding["evidence"]
    assert (
        api.items("/availability", serial_id=inaugurazione, year=2005)[0]["serial_id"] == georgofili
    )
    assert api.items("/availability", serial_id=georgofili, year=1997) == []


def test_an_absorber_that_also_changes_its_title(api):
    anzeiger, old, new = map(
        api.serial, ("Anzeiger", "Sitzungsberichte", "Sitzungsberichte und Anzeiger")
    )
    api.hold(old, "1980-")
    change(api, "absorption", [anzeiger], [new], year=1994, renamed=old)
    assert links(api, new) == {(new, "41", anzeiger), (new, "4", old)}
    assert (state(api, old), api.statements(new)) == (("ceased", 1993), [("BIB1", "1994-")])


@pytest.mark.parametrize("continues", [False, True])
def test_the_genoa_annuario_split(api, continues):
    annuario = api.serial(
        "Annuario", responsibility="Università degli studi, Genova", numbering="1972/74-"
    )
    sections = [
        api.serial("Stato della ricerca"),
        api.serial("Organi, percorsi formativi, risorse"),
    ]
    api.hold(annuario, "1972/74-1982/83; 1990/91-")
    change(api, "split", [annuario], sections, year=1995, continues=continues)
    assert links(api, annuario) == {(section, "43", annuario) for section in sections}
    assert state(api, annuario)[0] == ("unknown" if continues else "ceased")
    assert api.statements(annuario) == [("BIB1", "1972/74-1982/83; 1990/91-")]
    assert [each["fix"]["statement"] for each in api.items("/findings")] == (
        [] if continues else ["1995/96-"]
    )


@pytest.mark.parametrize(
    ("kind", "old", "new", "fields", "code"),
    [
        ("continuation", [1, 2], [3], {}, "title-change"),
        ("continuation", [1], [1], {}, "title-change"),
        ("merger", [1], [3], {}, "title-change"),
        ("split", [1], [3], {}, "title-change"),
        ("continuation", [1], [9], {}, "unknown-serial"),
        ("continuation", [1], [3], {"year": 1900}, "title-change"),
        ("continuation", [1], [3], {"last_year": 1970}, "title-change"),
        ("merger", [1, 4], [3], {}, "link-natures"),
        ("continuation", [2], [3], {}, "already-continued"),
        ("merger", [1, 3], [2], {}, "link-cycle"),
    ],
)
def test_a_refused_change_leaves_nothing(api, kind, old, new, fields, code):
    api.hold(api.serial("A", first_year=1950), "1950-")
    api.serial("B"), api.serial("C"), api.serial("D", nature="C")
    api.post("/serials/1/links", code="4", target_id=2)
    log = api.items("/changes")
    body = {"kind": kind, "predecessors": old, "successors": new, "year": 1961, **fields}
    assert api.request("POST", "/title-changes", body).json["code"] == code
    assert api.items("/changes") == log


def holders_of_volume(api, serial, volume):
    found = api.items("/availability", serial_id=serial, volume=volume)
    return [(each["serial_id"], each["library"]) for each in found]


@pytest.mark.parametrize(("first_volume", "follows"), [(12, True), (1, False), (None, False)])
def test_a_volume_is_followed_where_the_numbering_runs_on(api, first_volume, follows):
    old, new = api.serial("A"), api.serial("B")
    api.hold(old, "1(1950)-")
    change(api, "continuation", [old], [new], year=1961, last_volume=11, first_volume=first_volume)
    assert holders_of_volume(api, old, 16) == [(new, "BIB1")] * follows
    assert ((old, "BIB1") in holders_of_volume(api, new, 6)) == follows


def test_numbering_areas_lead_a_volume_through_several_titles(api):
    areas = ("1(1950)-11(1960)", "12(1961)-20(1969)", "21(1970)-")
    a, b, c = (api.serial("A", numbering=area) for area in areas)
    for earlier, later in ((a, b), (b, c)):
        api.post(f"/serials/{later}/links", code="4", target_id=earlier)
    for serial, text in ((a, "1(1950)-"), (b, "12(1961)-"), (c, "21(1970)-")):
        api.hold(serial, text)
    for asked in (a, b, c):
        assert [holders_of_volume(api, asked, volume) for volume in (6, 16, 25)] == [
            [(serial, "BIB1")] for serial in (a, b, c)
        ]


def test_a_closed_title_has_a_closed_complete_set(api):
    old, new = api.serial("A", numbering="A. 1, n. 1 (1950)-"), api.serial("B")
    change(api, "continuation", [old], [new], year=1961)
    found = api.get(f"/serials/{old}")
    assert found["complete_holdings"] == "1(1950)-1960."
    assert [each["code"] for each in found["warnings"]] == ["numbering-still-open"]
    assert api.patch(f"/serials/{old}", last_year=None)["complete_holdings"] is None


def test_an_open_run_does_not_outlive_its_title(api):
    serial = api.serial("A", first_year=1950, last_year=1960)
    api.hold(serial, "1950-")
    api.hold(serial, "1950-1970", "BIB2")
    assert [
        (each["library"], each["exact"])
        for each in api.items("/availability", serial_id=serial, year=1965)
    ] == [("BIB2", False)]


@settings(max_examples=25)
@given(
    drawn=st.lists(copies(issues=True), min_size=2, max_size=2),
    year=st.integers(FIRST, LAST),
    kind=st.sampled_from(["continuation", "merger", "absorption"]),
)
def test_no_unit_is_lost_or_invented(api, drawn, year, kind):
    old = [api.serial("Old") for _ in range(2 if kind == "merger" else 1)]
    new = api.serial("New")
    for index, (text, _) in enumerate(drawn):
        api.hold(old[index % len(old)], text)
    change(api, kind, old, [new], year=year)
    for finding in api.items("/findings", serial_id=old[0], rule="holdings-to-place"):
        api.post(f"/findings/{finding['id']}/accept")
    early = [text for serial in old for _, text in api.statements(serial)]
    late = [text for _, text in api.statements(new)]

    def status(texts, asked):
        merged = api.post("/statements/merge", statements=texts)["canonical"] if texts else "1800"
        statement = parse(merged, TODAY).statement
        return [covers(statement, year=each, as_of=TODAY).status for each in asked]

    expected = [year_status([model for _, model in drawn], each) for each in YEARS]
    cut = YEARS.index(year)
    assert status(early, YEARS[:cut]) + status(late, YEARS[cut:]) == expected
    assert set(status(late, YEARS[:cut])) == {"missing"}
    assert set(status(early, YEARS[cut:])) == {"missing"}


def test_a_title_held_by_a_thousand_libraries_takes_few_queries(api, context):
    rows = "".join(
        f"Casa;L{number};{1900 + number % 90}-{'' if number % 3 else 1995}\n"
        for number in range(1000)
    )
    load(context, "Titolo;Biblioteca;Consistenza\n" + rows)
    new = api.serial("Abitare")
    with counted_queries(context) as queries:
        made = change(api, "continuation", [1], [new], year=1961)
        assert len(api.get(f"/serials/{new}/summary")["libraries"]) == 1000
        assert len(api.items("/availability", serial_id=1, year=1990, limit=1000)) == 1000
        assert len(api.items(f"/serials/{new}/holdings", limit=1000)) == 1000
        api.post(f"/title-changes/{made['id']}/undo")
    assert len(queries) < 90


def test_a_volume_that_a_library_spells_out_is_believed_past_the_title_change(api):
    old, new = api.serial("A"), api.serial("B")
    change(api, "continuation", [old], [new], year=1961, last_volume=11, first_volume=12)
    api.hold(old, "1(1950)-20(1969)", "SPELT")
    api.hold(old, "1(1950)-", "OPEN")
    assert holders_of_volume(api, old, 16) == [(old, "SPELT")]


@pytest.mark.parametrize(("nature", "status"), [("S", 409), ("M", 201)])
def test_a_title_is_continued_once_but_a_book_does_not_count(api, nature, status):
    old, other = api.serial("A"), api.serial("B", nature=nature)
    api.post(f"/serials/{other}/links", code="4", target_id=old)
    change(api, "continuation", [old], [api.serial("C")], status, year=1961)


def test_a_series_of_books_is_continued_once(api):
    old, other, new = (api.serial(name, nature="C") for name in "ABC")
    api.post(f"/serials/{other}/links", code="4", target_id=old)
    assert change(api, "continuation", [old], [new], 409, year=1961)["code"] == "already-continued"


@pytest.mark.parametrize(
    ("statement", "stated", "kept", "moved", "dropped"),
    [
        ("1950-1969", {"last_year": 1960}, "1950-1960.", "1965-1969", [[1961, 1964]]),
        ("1950-", {}, "1950-1960.", "1965-", [[1961, 1964]]),
        ("1950-1969", {}, "1950-1964", "1965-1969", []),
        ("1950-1963", {}, "1950-1963", None, []),
    ],
)
def test_years_between_two_titles_stay_or_are_named(api, statement, stated, kept, moved, dropped):
    old, new = api.serial("A", last_year=1960), api.serial("B", first_year=1965)
    api.hold(old, statement)
    [division] = change(api, "continuation", [old], [new], **stated)["holdings"]
    assert (division["kept"], division["moved"], division["dropped"]) == (kept, moved, dropped)
