from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.databases import counted_queries


def link(api, source, code, target=None, status=None, **fields):
    return api.post(f"/serials/{source}/links", status, code=code, target_id=target, **fields)


def seen(api, serial, *keys):
    return [tuple(item[key] for key in keys) for item in api.items(f"/serials/{serial}/links")]


def test_a_link_shows_from_both_ends(api):
    old, new = api.serial("Casa novità"), api.serial("Abitare")
    made = link(api, new, "4", old, note="dal 1961")
    assert seen(api, old, "source_id", "target_id", "label") == [(new, old, "continued by")]
    assert (
        api.get(f"/serials/{old}")["isbd"] == "*Casa novità. ((Continua con: *Abitare (dal 1961)."
    )
    assert api.patch(f"/links/{made['id']}", **made | {"note": None})["note"] is None
    assert api.delete(f"/serials/{old}", 409)["code"] == "in-use"
    assert api.patch(f"/serials/{old}", 422, nature="C")["code"] == "link-natures"
    api.delete(f"/links/{made['id']}")
    assert seen(api, new) == []


@pytest.mark.parametrize(
    ("code", "allowed"),
    [
        ("1", "SC CC MS MC"),
        ("2", "SS MS"),
        ("4", "SS CC MS"),
        ("41", "SS"),
        ("42", "SS"),
        ("43", "SS"),
        ("5", "SS CC MS"),
        ("7", "SS CC"),
        ("3", ""),
        ("6", ""),
    ],
)
def test_the_table_of_natures(api, code, allowed):
    sources, targets = ({nature: api.serial("T", nature=nature) for nature in "SCM"} for _ in "ab")
    accepted = {
        one + other
        for one in "SCM"
        for other in "SCM"
        if api.request(
            "POST", f"/serials/{sources[one]}/links", {"code": code, "target_id": targets[other]}
        ).status_code
        == 201
    }
    assert accepted == set(allowed.split())


def test_refusals_name_their_rule(api):
    a, b, c = (api.serial(title) for title in "ABC")
    link(api, b, "4", a)
    link(api, c, "43", b)
    link(api, a, "7", c)
    assert link(api, a, "4", a, 422)["code"] == "link-to-itself"
    assert link(api, b, "4", a, 409)["code"] == "duplicate-link"
    assert link(api, c, "7", a, 409)["code"] == "duplicate-link"
    assert link(api, a, "41", c, 409)["code"] == "link-cycle"
    assert link(api, a, "5", 99, 422)["code"] == "unknown-serial"
    assert link(api, c, "4", a, 422, sequence="1")["code"] == "link-sequence"
    link(api, b, "41", c, 201)
    assert [each["title"] for each in api.get(f"/serials/{a}/history")["serials"]] == [
        "A",
        "B",
        "C",
    ]


@pytest.mark.parametrize("code", ["4", "41", "43"])
def test_titles_that_merge_do_not_follow_each_other(api, code):
    a, b, c = (api.serial(title) for title in "ABC")
    link(api, a, code, b)
    link(api, a, "2", b)
    link(api, a, "42", c)
    for source, refused, target in ((a, "42", b), (b, "42", a), (a, code, c), (c, code, a)):
        assert link(api, source, refused, target, 409)["code"] == "contradictory-link"


def test_racing_links_make_no_cycle(api):
    ring = [api.serial(f"T{number}") for number in range(5)]

    def join(index):
        return api.request(
            "POST", f"/serials/{ring[index]}/links", {"code": "4", "target_id": ring[index - 1]}
        ).status_code

    with ThreadPoolExecutor(5) as pool:
        assert sorted(pool.map(join, range(5))) == [201] * 4 + [409]


@pytest.mark.parametrize(
    ("named", "arriving", "resolves"),
    [
        ({"target_issn": "00358118"}, {"title": "Other", "issn": "0035-8118"}, True),
        (
            {"target_bid": "VEA0011830", "target_title": "X"},
            {"title": "Y", "bid": "VEA0011830"},
            True,
        ),
        ({"target_title": "The Romanic review"}, {"title": "Romanic Review"}, True),
        (
            {"target_title": "Domus", "target_issn": "0035-8118"},
            {"title": "Domus", "issn": "0001-3218"},
            False,
        ),
        ({"target_title": "Bollettino"}, {"title": "Bollettino"}, False),
        (
            {"target_title": "Annali / Istituto Cervi"},
            {"title": "Annali", "responsibility": "Istituto Cervi"},
            True,
        ),
        ({"target_title": "Domus"}, {"title": "Domus", "nature": "C"}, False),
    ],
)
def test_a_link_resolves_when_its_record_arrives(api, named, arriving, resolves):
    serial = api.serial("Abitare")
    assert link(api, serial, "4", **named)["resolved"] is False
    arrived = api.serial(**arriving)
    assert seen(api, serial, "target_id") == [(arrived if resolves else None,)]


def test_the_four_cases_of_subseries(api):
    def series(title, part, **fields):
        main = api.serial(title, nature="C")
        sub = api.serial(title, dependent_title=part, nature="C")
        link(api, sub, "1", main, **fields)
        return main, sub

    def book(title, *memberships):
        made = api.serial(title, nature="M")
        for target, sequence in memberships:
            link(api, made, "1", target, sequence=sequence)
        return api.get(f"/serials/{made}")["isbd_display"].partition(". - Fa parte di: ")[2]

    _, didattica = series("Infanzia e educazione", "Serie didattica")
    assert (
        book("L'educazione musicale", (didattica, None))
        == "Infanzia e educazione. Serie didattica."
    )
    universale = api.serial(
        "Universale", nature="C", other_titles=[{"kind": "variant", "title": "Introduzioni"}]
    )
    assert book("Introduzione all'economia", (universale, "139")) == "Universale ; 139."
    _, storia = series("Il *sindacato in Lombardia", "1, Storia", sequence="1")
    assert book("I Badoni", (storia, "4")) == "Il sindacato in Lombardia. 1, Storia ; 4."
    millenni, parnaso = series("I *millenni", "Parnaso italiano")
    assert (
        book("La Divina commedia", (millenni, "27"), (parnaso, "2"))
        == "I millenni. Parnaso italiano ; 2; I millenni ; 27."
    )
    assert link(api, millenni, "1", parnaso, 409)["code"] == "link-cycle"


def test_members_are_listed_in_natural_order(api):
    series = api.serial("Universale", nature="C")
    order = ["1", "1 bis", "2", "8.2", "8.10", "116/117", None]
    for sequence in reversed(order):
        link(api, api.serial("Libro", nature="M"), "1", series, sequence=sequence)
    page = api.get(f"/serials/{series}/links", limit=4)
    rest = api.items(f"/serials/{series}/links", cursor=page["next"])
    assert [item["sequence"] for item in page["items"] + rest] == order


def test_a_supplement_is_not_its_parent(api):
    parent = api.serial("Giornale storico", first_year=1950, last_year=1960)
    supplement = api.serial("Giornale storico", dependent_title="Supplemento")
    link(api, supplement, "2", parent)
    api.hold(supplement, "1940-1970")
    assert [
        api.items("/availability", serial_id=parent, year=year) for year in (1945, 1955, 1965)
    ] == [[]] * 3
    assert api.get(f"/serials/{parent}/summary") == {"libraries": [], "union": None}


def test_a_large_family_takes_few_queries(api, context):
    chain = [api.serial(f"T{year}", first_year=year, last_year=year) for year in range(1800, 2000)]
    for old, new in zip(chain, chain[1:], strict=False):
        link(api, new, "4", old)
    api.hold(chain[-1], "1999")
    with counted_queries(context) as queries:
        assert [
            each["id"] for each in api.get(f"/serials/{chain[100]}/history")["serials"]
        ] == chain
        assert (
            api.items("/availability", serial_id=chain[0], year=1999)[0]["serial_id"] == chain[-1]
        )
        link(api, chain[0], "4", chain[-1], 409)
    assert len(queries) < 25


def test_what_a_library_lacks_and_who_has_it(api):
    serial = api.serial(
        "Abitare",
        numbering="1(1950)-18(1970)",
        suspensions=[{"first_year": 1960, "last_year": 1962}],
    )
    api.hold(serial, "1(1950)-10(1959);11(1963)-18(1970).", "A")
    api.hold(serial, "1952-1959;1963-1970 lac 1965", "B")
    api.hold(serial, "n.1-100", "C")
    a, b, c = api.items(f"/serials/{serial}/lacks")
    assert (a["lacks"], a["comparable"], c["comparable"]) == (None, True, False)
    assert b["lacks"] == "1(1950)-1951;1965 lac 1965"
    assert b["could_fill"] == [{"library": "A", "statement": "1(1950)-1951;1965"}]


def test_a_pasted_description_can_be_saved(api):
    text = (
        "Il *Mulino : rivista. - A. 1, n. 1 (1951)- . - Bologna : Il mulino, 1951- . ((Bimestrale."
    )
    saved = api.post("/serials", **api.post("/descriptions/parse", text=text)["record"])
    assert (saved["isbd"], saved["first_year"], saved["date_type"]) == (text, 1951, "A")
    assert (
        api.patch(f"/serials/{saved['id']}", numbering="a fascicoli")["warnings"][0]["code"]
        == "unreadable-numbering"
    )
    assert (
        api.post("/numbering/parse", text="1(1970)-4(1973)")["complete_holdings"]
        == "1(1970)-4(1973)."
    )
    assert api.post("/titles/compare", old="CEBS", new="EBS")["rule"] == "acronym"


def test_a_new_nature_is_checked_against_the_links_that_start_at_the_serial(api):
    old, new = api.serial("Casa novità"), api.serial("Abitare")
    link(api, new, "4", old)
    assert api.patch(f"/serials/{new}", 422, nature="C")["code"] == "link-natures"
