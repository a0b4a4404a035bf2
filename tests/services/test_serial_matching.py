"""Which stored serial an imported record is taken to describe."""

import pytest

from tests.client import codes, counts, dump, links_of, load
from tests.marc import binary


def record(title, place):
    """Return record number 20 of some other catalogue, which has no ISSN."""
    return binary(f"001 20\n200 1_ $a{title}\n210 __ $a{place}")


@pytest.mark.parametrize(
    ("title", "place", "serials"),
    [
        ("Storia economica lombarda moderna", "Milano", 1),
        ("Storia economica lombarda moderna", "Torino", 2),
        ("Fisica nucleare", "Milano", 2),
    ],
    ids=["corrected title", "other place", "other title"],
)
def test_a_foreign_record_number_matches_only_if_the_record_agrees(
    context, api, title, place, serials
):
    load(context, record("Storia economica lombarda", "Milano"))
    load(context, record(title, place))
    assert len(api.items("/serials")) == serials


def test_one_number_on_two_titles_of_one_file_gives_two_serials(context):
    first = record("Storia economica lombarda", "Milano")
    second = record("Storia economica lombarda moderna", "Milano")
    assert counts(load(context, first + second)) == {"read": 2, "created": 2}


def test_a_generic_title_is_found_again_after_a_person_added_to_it(context, api):
    sheet = "titolo;luogo\nBollettino;Roma\n"
    load(context, sheet)
    [serial] = api.items("/serials")
    api.patch(f"/serials/{serial['id']}", places=["Roma", "Milano"])
    load(context, sheet)
    assert len(api.items("/serials")) == 1


def kbart(*rows):
    header = "publication_title\tprint_identifier\ttitle_id\tdate_first_issue_online\ttitle_url\n"
    return header + "".join("\t".join([*row, "1950", "https://example.org/\n"]) for row in rows)


def titles(api, **query):
    return sorted(serial["title"] for serial in api.items("/serials", **query))


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (("Marine Biology", "9990-0009", "10.9/mb"), ["Marine biology"]),
        (("Marine biology (Kiel)", "9990-0009", "10.9/mb"), ["Marine biology"]),
        (("Ocean life", "9990-0009", "754"), ["Marine biology", "Ocean life"]),
        (
            ("Marine biology and ecology", "9990-0009", "754"),
            ["Marine biology", "Marine biology and ecology"],
        ),
    ],
    ids=["new id", "new id and a qualifier", "id reused", "id reused by a longer title"],
)
def test_a_publishers_title_id_yields_to_issn_and_title(context, api, later, expected):
    lists = [kbart(("Marine biology", "9990-0009", "754")), kbart(later)]
    for text in lists * 2:
        load(context, text, library="A")
        assert "Marine biology" in titles(api)
    assert titles(api) == expected


@pytest.mark.parametrize("title", ["Annali", "Il Faro"])
def test_namesakes_with_different_publishers_are_two_titles(context, api, title):
    sheet = f"titolo;editore;consistenza\n{title};Alfa;1958-1988\n{title};Beta;1979-\n"
    load(context, sheet, library="A")
    assert counts(load(context, sheet, library="A")) == {"read": 2, "unchanged": 2}
    assert [api.statements(1), api.statements(2)] == [[("A", "1958-1988")], [("A", "1979-")]]


@pytest.mark.parametrize(
    ("first", "second", "is_corrected"),
    [("1950-;", "1950-;", True), ("1950-;P 1", "1951-;P 1", True), ("1950-;", "1951-;", False)],
)
def test_a_row_with_the_very_same_copy_corrects_the_publisher(
    context, api, first, second, is_corrected
):
    header = "titolo;editore;consistenza;collocazione\n"
    load(context, f"{header}Il Faro;Alfa;{first}", library="A")
    report = load(context, f"{header}Il Faro;Beta;{second}", library="A")
    publishers = [serial["publishers"] for serial in api.items("/serials")]
    assert publishers == ([["Beta"]] if is_corrected else [["Alfa"], ["Beta"]])
    assert ("namesake-differs" in codes(report)) != is_corrected


@pytest.mark.parametrize(
    "fields",
    [
        "245 00 $aIl Faro\n130 0_ $aFaro ({})",
        "245 00 $aIl Faro\n222 _0 $aFaro$b({})",
        "200 1_ $aIl Faro\n530 1_ $aFaro$b({})",
    ],
)
def test_a_qualifier_tells_namesakes_apart(context, api, fields):
    for number, place in enumerate(["Trieste", "Trapani", "Trieste"]):
        load(context, binary(f"001 a{number}\n{fields.format(place)}"))
    assert titles(api) == ["Il Faro"] * 2


def test_a_key_title_that_was_stored_without_its_qualifier_is_still_the_same(context, api):
    content = binary("245 00 $aIl Faro\n222 _0 $aFaro$b(Trieste)")
    load(context, content)
    api.patch("/serials/1", other_titles=[{"kind": "key", "title": "Faro"}])
    assert counts(load(context, content)) == {"read": 1, "unchanged": 1}
    exported = dump(context, "marc21-xml")
    assert (exported.count(b'tag="222"'), exported.count(b"(Trieste)")) == (1, 1)


@pytest.mark.parametrize("word", ["e", "and", "et", "und"])
def test_an_ampersand_is_the_word_for_and(context, api, word):
    load(context, f"titolo\nPorti & navi\nPorti {word} navi\nMari {word} monti\nMari & monti")
    assert titles(api) == [f"Mari {word} monti", "Porti & navi"]
    assert titles(api, q=f"porti {word} navi") == ["Porti & navi"]
    assert titles(api, q="mari & monti") == [f"Mari {word} monti"]


@pytest.mark.parametrize("row", ["Il Faro.;;", "Il Faro : mensile;;", "IL FARO;;Trimestrale"])
def test_a_row_that_a_later_namesake_makes_ambiguous_is_found_again(context, row):
    sheet = f"Titolo;ISSN;Periodicità\nIl Faro;9990-0009;Mensile\n{row}\nIl Faro;9990-0017;\n"
    load(context, sheet)
    assert counts(load(context, sheet)) == {"read": 3, "unchanged": 3}


@pytest.mark.parametrize(
    ("link", "resolved"),
    [
        ("$020$tRivista di chimica", False),
        ("$x9990-0009$tRivista di chimica", False),
        ("$x9990-0009$tRivista di musica e danza", False),
        ("$020", True),
        ("$020$tLa rivista di musica", True),
        ("$x9990-0009$tRivista di musica (Torino),", True),
    ],
)
def test_a_number_resolves_a_link_only_if_the_title_agrees(context, api, link, resolved):
    music = binary("001 20\n011 __ $a9990-0009\n200 1_ $aRivista di musica")
    content = music + binary(f"001 21\n200 1_ $aNuova serie\n430 _1 {link}")
    load(context, content)
    assert [is_resolved for _, _, is_resolved in links_of(api, "nuova")] == [resolved]
    assert counts(load(context, content)) == {"read": 2, "unchanged": 2}
