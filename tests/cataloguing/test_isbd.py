"""The descriptions are examples from the cataloguing rules."""

import pytest

from serials.cataloguing.isbd import describe
from serials.cataloguing.isbd_reading import read_description
from serials.cataloguing.levels import lacking
from serials.cataloguing.links import Citation
from serials.cataloguing.record import SerialRecord

DESCRIPTIONS = [
    "*Bollettino linguistico per la storia e la cultura regionale. - A. 1, n.1(1949)- . - Genova : Società ligure di storia patria, 1949- . - v. ; 25 cm. ((Trimestrale.",
    "*Rapporto sulla situazione sociale del Paese / predisposto dal CENSIS. - 1967- . - Roma ; Milano : F. Angeli, 1968- . - v. ; 27 cm. ((Annuale.",
    "Les *annales romantiques : revue d'histoire du romantisme. - Rist. anast. - T. 1 (1904)-t. 11 (1914). - Genève : Slatkine, 1967. - 10 v. ; 23 cm.",
    "*Atti e memorie. - Parenzo : Società istriana, 1884- . - volumi ; 24 cm. ((Bimestrale, trimestrale dal 1915. - Sospeso dal 1915 al 1918. - Indici: 1884-1902. - ISSN 0367-4134.",
    "*Studi e documenti. Serie C = Studies. - -vol. 5, n. 4 (nov. - dic. 1980). - Roma : [s.n.].",
    "*Abitare.",
    "*Studi. - [Ginevra] : Slatkine ; [Moncalieri] : Centro di studi, 1980- .",
    "*Studi. - [S.l. : s.n.], -1960.",
    "*Studi. - 1. ed. (1960)-12. ed. (1975). - Roma : Tip. A.",
]


@pytest.mark.parametrize("text", DESCRIPTIONS)
def test_a_description_is_written_back_as_it_was_pasted(text):
    record, warnings = read_description(text, 2026)
    assert (describe(record, sbn=True), warnings) == (text, [])


def test_each_element_finds_its_field():
    record, _ = read_description(
        "I *Georgofili : *Atti della R. Accademia. – 6. Serie, vol. 1 (1935)-vol. 17 (1953). –\n"
        "Firenze : [s.n., 1935]-1953. - 17 v. : ill. ((Semestrale. Poi annuale. - MIL0210171",
        2026,
    )
    assert record.to_json() == {
        "title": "I Georgofili",
        "other_title_information": "Atti della R. Accademia",
        "numbering": "6. Serie, vol. 1 (1935)-vol. 17 (1953)",
        "places": ["Firenze"],
        "publishers": ["[s.n.]"],
        "dates": "[1935]-1953",
        "physical_description": "17 v. : ill.",
        "identifiers": [{"kind": "bid", "value": "MIL0210171"}],
        "status": "ceased",
        "frequency": "K",
        "earlier_frequencies": [{"frequency": "J", "last_year": None}],
    }


def test_the_printer_and_the_series_are_kept_as_notes():
    record, warnings = read_description(
        "*Roma. - Roma : Tip. A, 1923-1944 (Tivoli : Chicca). - 22 v. - (Collana x ; 3)", 2026
    )
    assert record.to_json() == {
        "title": "Roma",
        "places": ["Roma"],
        "publishers": ["Tip. A"],
        "dates": "1923-1944",
        "physical_description": "22 v.",
        "notes": ["Stampa: Tivoli : Chicca", "Collezione: Collana x ; 3"],
        "status": "ceased",
        "first_year": 1923,
        "last_year": 1944,
    }
    assert [each.key for each in warnings] == ["area-as-note/printer", "area-as-note/series"]


@pytest.mark.parametrize(
    ("area", "places", "publishers", "years", "codes"),
    [
        ("[S.l. : s.n.]", ["[S.l.]"], ["[s.n.]"], (None, None), []),
        ("[Roma ; Bari : A, 1950]-", ["[Roma]", "[Bari]"], ["[A]"], (1950, None), []),
        ("Cambridge (Mass.) : MIT, [197-]-1985", ["Cambridge (Mass.)"], ["MIT"], (None, 1985), []),
        ("Roma : A, 1905 [i.e. 1950]-", ["Roma"], ["A"], (1950, None), []),
        ("Paris : A, 1977- (stampa 1978- )", ["Paris"], ["A"], (1977, None), ["area-as-note"]),
        ("Roma ; Bari : A : B", ["Roma", "Bari"], ["A", "B"], (None, None), ["imprint-pairing"]),
        (
            "Roma : A : B ; Bari : C",
            ["Roma", "Bari"],
            list("ABC"),
            (None, None),
            ["imprint-pairing"],
        ),
    ],
)
def test_the_publication_area(area, places, publishers, years, codes):
    record, warnings = read_description(f"*Studi. - {area}", 2026)
    assert (list(record.places), list(record.publishers)) == (places, publishers)
    assert ((record.first_year, record.last_year), [each.code for each in warnings]) == (
        years,
        codes,
    )


def test_a_last_year_alone_does_not_pass_for_a_numbering_area():
    record = SerialRecord(title="Studi", last_year=1960)
    assert describe(record, sbn=True) == "*Studi. - [S.l. : s.n.], -1960."


def test_notes_come_from_the_links():
    record = SerialRecord(title="L'abbigliamento : annuale", frequency="K")
    cited = [
        Citation("4", True, "Guida"),
        Citation("4", False, "L'industria"),
        Citation("42", False, "Maglieria"),
    ]
    assert describe(record, cited, sbn=True) == (
        "L'*abbigliamento : annuale. ((Continuazione di: *Guida. - Si fonde con: *Maglieria, formando: L'*industria."
    )
    assert describe(record, cited[:1]) == "L'abbigliamento : annuale. - Continuazione di: Guida."


def test_what_a_record_lacks_for_each_level():
    record = SerialRecord(title="Annali", country="IT", languages=("ita",), places=("Roma",))
    assert lacking(record, "REC") == []
    assert lacking(record, "MIN") == ["responsibility", "names", "frequency"]
    assert set(lacking(record, "MAX")) - set(lacking(record, "MED")) == {"numbering"}
