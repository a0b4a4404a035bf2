"""Importing UNIMARC as SBN and French catalogues write it: titles, links and holdings."""

import pytest

from tests.client import codes, counts, dump, links_of, load, table
from tests.marc import BOOK, binary, xml

SBN = f"""
    001 IT\\ICCU\\CFI\\0388383
    011 __ $a0035-8118$f0035-8118$z0035-8119
    017 70 $aP 00012345$2P
    100 __ $a19990101b19501960|||y0itay50      ba
    110 __ $aaz
    200 1_ $a\x88Il \x89Ponte$erivista mensile$fdiretta da un comitato
    207 _0 $aA. 1, n. 1 (1950)-a. 11, n. 12 (1960)
    300 __ $aMensile
    517 1_ $aPonte nuovo
    676 __ $a850$v21
    710 02 $aAccademia dei Lincei
    899 __ $aBiblioteca nazionale$1FI0098$2CFI CF$41(1950)-2(1951);4(1953)-11(1960).$cRIV 12
    899 __ $aBiblioteca civica$1TO0240$2TO0 01$41(1950)-11(1960).
    950 _0 $aBiblioteca civica$b1(1950)-5(1954)$d 01{"PERIODICI":<10}{"A 1":<24}$e 01PER000001234$b6(1955)-11(1960).$d 01{"DEPOSITO":<10}{"B 2":<24}
"""


@pytest.mark.parametrize(
    "content", [binary(SBN), binary(SBN) + b"\n", xml(SBN)], ids=["iso", "line feed", "xml"]
)
def test_reads_what_sbn_writes(api, context, content):
    report = load(context, content)
    assert (counts(report), codes(report)) == ({"read": 1, "created": 1}, [])
    (serial,) = api.items("/serials", bid="CFI0388383")
    expected = {
        "title": "Il *Ponte",
        "issn": "0035-8118",
        "acnp": "P 00012345",
        "status": "ceased",
        "first_year": 1950,
        "last_year": 1960,
        "frequency": "F",
    }
    assert {name: serial[name] for name in expected} == expected
    assert [
        (
            row["biblioteca"],
            row["consistenza"],
            row["ubicazione"],
            row["collocazione"],
            row["inventario"],
        )
        for row in table(context)
    ] == [
        ("FI0098", "1(1950)-2(1951);4(1953)-11(1960).", "", "RIV 12", ""),
        ("TO0240", "1(1950)-5(1954)", "PERIODICI", "A 1", "PER 1234"),
        ("TO0240", "6(1955)-11(1960).", "DEPOSITO", "B 2", ""),
    ]
    assert api.get("/libraries/FI0098")["isil"] == "IT-FI0098"
    assert counts(load(context, content)) == {"read": 1, "unchanged": 1}


def test_a_library_is_known_by_its_isil(api, context):
    api.post("/libraries", code="BNCF", isil="IT-FI0098")
    load(context, binary(SBN))
    assert [library["code"] for library in api.items("/libraries")] == ["BNCF", "TO0240"]


def test_a_field_with_no_place_is_written_back_to_its_own_format(context):
    load(context, binary(SBN))
    assert b"\x1fa850\x1fv21" in dump(context, "unimarc")
    assert b"\x1fa850" not in dump(context, "marc21")


@pytest.mark.parametrize(("start", "end"), [("\x88", "\x89"), ("\x98", "\x9c"), ("\x1bH", "\x1bI")])
def test_reads_each_kind_of_non_filing_mark(api, context, start, end):
    load(context, binary(f"200 1_ $a{start}L'{end}età"))
    assert [serial["title"] for serial in api.items("/serials")] == ["L'*età"]


@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.encode("cp1252"),
        lambda text: text.encode().decode("latin-1").encode(),
        lambda text: text.encode().replace("à".encode(), b"\xc1a").replace("é".encode(), b"\xc2e"),
    ],
    ids=["utf-8", "windows", "double", "iso 5426"],
)
def test_trusts_the_bytes_and_not_the_declared_character_set(api, context, encode):
    load(
        context,
        binary(
            "100 __ $a19990101a19509999|||y0itay0103    ba\n200 1_ $aCittà e société", encode=encode
        ),
    )
    assert [serial["title"] for serial in api.items("/serials")] == ["Città e société"]


OLD = binary(
    "001 CFI0000001\n200 1_ $aVecchia rassegna\n440 _1 $1001CFI0000002$12001 $aNuova rassegna"
)
NEW = binary(
    "001 CFI0000002\n200 1_ $aNuova rassegna\n430 _1 $1001CFI0000001$12001 $aVecchia rassegna"
)


@pytest.mark.parametrize(
    "files",
    [[OLD + NEW], [NEW + OLD], [OLD, NEW], [NEW, OLD]],
    ids=["in order", "reversed", "two files", "two reversed"],
)
def test_links_resolve_in_any_order_and_across_files(api, context, files):
    for content in files:
        load(context, content)
    assert links_of(api, "nuova") == [("continues", "Vecchia rassegna", True)]
    assert counts(load(context, OLD + NEW)) == {"read": 2, "unchanged": 2}


def test_a_new_link_makes_a_record_updated(context):
    load(context, binary("001 CFI0000001\n200 1_ $aVecchia rassegna"))
    assert counts(load(context, OLD)) == {"read": 1, "updated": 1}


def test_outside_sbn_the_last_447_is_the_title_that_the_merger_forms(api, context):
    load(context, binary("200 1_ $aAlfa\n447 _1 $tBeta$xISSN 0035-8118\n447 _1 $tGamma"))
    assert links_of(api, "alfa") == [
        ("continued by", "Gamma", False),
        ("merges with", "Beta", False),
    ]


def test_a_link_that_breaks_a_rule_is_kept_and_reported(api, context):
    content = binary("200 1_ $aAlfa\n430 _1 $tBeta") + binary("200 1_ $aBeta\n430 _1 $tAlfa")
    assert codes(load(context, content)) == ["link-refused"]
    assert ("continues", "Alfa", False) in links_of(api, "beta")
    assert counts(load(context, content)) == {"read": 2, "unchanged": 2}


def test_books_are_skipped_unless_they_are_linked_to_a_serial(api, context):
    content = (
        binary("001 CFI0000010\n200 1_ $aIndici del Ponte\n422 _1 $1001CFI0000001", BOOK)
        + binary("001 CFI0000011\n200 1_ $aUn romanzo\n410 _1 $1001CFI0000099$12001 $aOscar", BOOK)
        + binary("001 CFI0000012\n200 1_ $aNumero speciale", BOOK)
        + binary("001 CFI0000001\n200 1_ $aPonte\n421 _1 $1001CFI0000012$12001 $aNumero speciale")
    )
    assert counts(load(context, content)) == {"read": 4, "created": 3, "skipped": 1}
    assert links_of(api, "CFI0000001") == [
        ("has supplement", "Numero speciale", True),
        ("has supplement", "Indici del Ponte", True),
    ]
    assert counts(load(context, content)) == {"read": 4, "unchanged": 3, "skipped": 1}


def test_a_record_that_says_a_title_ceased_feeds_the_checks(api, context):
    serial_id = api.serial("Ponte", bid="CFI0000001", status="current")
    load(context, binary("001 CFI0000001\n100 __ $a19990101b19501960\n200 1_ $aPonte"))
    assert api.get(f"/serials/{serial_id}")["status"] == "current"
    api.post("/checks/runs")
    assert [
        (finding["rule"], finding["fix"]["last_year"]) for finding in api.items("/findings")
    ] == [("probably-ceased", 1960)]


def test_an_older_record_does_not_reopen_a_title(api, context):
    serial_id = api.serial("Ponte", bid="CFI0000001", last_year=1960)
    assert codes(
        load(context, binary("001 CFI0000001\n100 __ $a19990101a19509999\n200 1_ $aPonte"))
    ) == ["conflicting-value"]
    assert api.get(f"/serials/{serial_id}")["status"] == "ceased"


def test_a_local_number_does_not_join_different_titles(api, context):
    first = binary("001 20\n200 1_ $aStoria urbana") + binary(
        "001 20\n200 1_ $aStoria urbana e rurale"
    )
    assert counts(load(context, first)) == {"read": 2, "created": 2}
    assert counts(load(context, binary("001 20\n200 1_ $aStoria della medicina"))) == {
        "read": 1,
        "created": 1,
    }
    assert counts(load(context, first)) == {"read": 2, "unchanged": 2}


def test_reads_sudoc_holdings(context):
    load(
        context,
        xml(
            "200 1_ $aRevue\n930 __ $5751052116:1$aP 9\n955 41 $5751052116:1$a1$i1977$a5$i1981\n955 41 $5341722103:2$r(1976) - (1984)"
        ),
    )
    assert [
        (row["biblioteca"], row["posseduto"], row["collocazione"]) for row in table(context, "acnp")
    ] == [("341722103", "1976-1984;", ""), ("751052116", "1977-1981;", "P 9")]


def test_holdings_without_a_library_are_reported_once_and_the_titles_are_taken(context):
    content = binary("001 1\n200 1_ $aAlfa\n955 __ $b1950-") + binary(
        "001 2\n200 1_ $aBeta\n955 __ $b1960-"
    )
    report = load(context, content)
    assert (counts(report), codes(report)) == ({"read": 2, "created": 2}, ["no-library"])
    load(context, content, library="BIB1")
    assert [row["consistenza"] for row in table(context)] == ["1950-", "1960-"]


def test_a_broken_record_costs_only_itself(context):
    report = load(context, OLD + NEW[:30] + b"x" + NEW[31:] + binary("200 1_ $aTerza") + NEW[:-20])
    assert counts(report) == {"read": 4, "created": 2, "rejected": 2}
    assert [(problem["where"], problem["code"]) for problem in report["problems"]] == [
        ("record 2", "unreadable-record"),
        ("record 4", "truncated-record"),
    ]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("$fSocietà geologica", "$fClub alpino"),
        ("\n210 __ $aRoma", "\n210 __ $aTorino"),
        ("\n011 __ $a0035-8118", "\n011 __ $a0028-0836"),
    ],
)
def test_namesakes_stay_apart_even_with_the_same_local_number(context, one, other):
    files = [binary(f"001 2\n200 1_ $aIl risveglio{more}") for more in (one, other)]
    assert [list(counts(load(context, content)))[1] for content in files * 2] == [
        "created",
        "created",
        "unchanged",
        "unchanged",
    ]


def test_only_the_catalogue_that_a_record_came_from_corrects_it(api, context):
    def record(number, publisher):
        return binary(f"001 {number}\n011 __ $a0035-8118\n200 1_ $aPonte\n210 __ $c{publisher}")

    load(context, record(1, "Le Monnier"))
    for _ in range(2):
        assert codes(load(context, record(77, "Vallecchi"))) == ["conflicting-value"]
    assert api.get("/serials/1")["publishers"] == ["Le Monnier"]
    load(context, record(1, "La Nuova Italia"))
    assert api.get("/serials/1")["publishers"] == ["La Nuova Italia"]


def test_libraries_of_two_poles_with_one_short_code_stay_apart(api, context):
    content = b"".join(
        binary(f"200 1_ $aPonte\n950 _0 $a{name}$b1950-$d PO")
        for name in ("Comunale di Prato", "Classense")
    )
    load(context, content)
    assert api.statements(1) == [("PO", "1950-"), ("PO classense", "1950-")]
    assert counts(load(context, content)) == {"read": 2, "unchanged": 2}


def test_a_record_that_was_merged_away_is_not_made_again(api, context):
    content = b"".join(
        binary(f"001 CFI000000{number}\n011 __ $a0035-8118\n200 1_ $aPonte") for number in (1, 2)
    )
    load(context, content)
    api.post("/checks/runs")
    api.post("/findings/1/accept")
    assert counts(load(context, content)) == {"read": 2, "unchanged": 2}
