"""Whether two records describe one serial. The expected values are model-labelled."""

import pytest

from serials.cataloguing import identity
from serials.cataloguing.identifiers import Identifier
from serials.cataloguing.identity import Reason, Verdict
from serials.cataloguing.record import OtherTitle, OtherTitleKind, SerialRecord

A, B, C = "9990-0009", "9990-0017", "9990-0025"
"""Three ISSNs."""


def record(title="", *, place=None, publisher=None, key=None, variant=None, **fields):
    """Return a record. A kind of number, as in `issn=A`, takes one value or several with blanks."""
    numbers = [
        Identifier(kind, value)
        for kind in ("origin", "bid", "acnp", "source", "issn")
        for value in fields.pop(kind, "").split()
    ]
    further = [(OtherTitleKind.KEY, key), (OtherTitleKind.VARIANT, variant)]
    return SerialRecord(
        title=title,
        identifiers=tuple(numbers),
        places=(place,) if place else (),
        publishers=(publisher,) if publisher else (),
        other_titles=tuple(OtherTitle(kind, text) for kind, text in further if text),
        **fields,
    )


def both(one, other, **shared):
    """Return two records with these titles, and otherwise alike."""
    return record(one, **shared), record(other, **shared)


def namesakes(field, one, other, title="Il Faro", **shared):
    """Return two records of one title, which differ in one field."""
    return record(title, **{field: one}, **shared), record(title, **{field: other}, **shared)


CASES = {
    Reason.ORIGIN: [both("Abitare", "Casa", origin="serials0123456789abcdef")],
    Reason.BID: [
        both("Abitare", "Casa", bid="CFI0388383"),
        namesakes("issn", A, B, bid="CFI0388383"),
    ],
    Reason.MERGED_NUMBER: [
        (record("Casa", bid="CFI01"), record("Abitare", bid="CFI02", source="bid:CFI01")),
    ],
    Reason.ACNP: [both("Abitare", "Casa", acnp="PT00012345")],
    Reason.LOCAL_NUMBER: [
        both("Diritto civile", "Il diritto civile", source="marc:20"),
        both("Diritto civile", "Rivista di diritto civile", source="marc:20"),
        both("Storia economica lombarda", "Storia economica lombarda moderna", source="marc:20"),
        both("Rivista ital. di diritto civile", "Rivista italiana di diritto civile", source="A:1"),
        both("", "Rivista di musica", source="marc:20"),
        both("Bollettino", "Bollettino", source="marc:20"),
        both("Annali del porto", "Porto e territorio", source="ZDB:1", issn=A),
        namesakes("publisher", "Le Monnier", "Vallecchi", source="marc:20"),
    ],
    Reason.LOCAL_NUMBER_AND_VARIANT: [
        both("Faro", "Faro (Trieste)", source="oclc:22"),
        both("Storia economca lombarda", "Storia economica lombarda", source="kbart:7"),
        (record("JAMA", source="A:1"), record("Medical journal", source="A:1", variant="JAMA")),
    ],
    Reason.ISSN_AND_TITLE: [
        both("Il *Mulino", "MULINO : rivista", issn=A),
        both("Porti & navi", "PORTI E NAVI", issn=A),
        both("", "Il Mulino", issn=A),
        both("Allergy", "Allergy (Copenhagen),", issn=A),
        both("Africa", "Africa: journal of the Institute", issn=A),
        both("Annali", "Annali - Istituto Feltrinelli", issn=A),
        both("U.S. news", "US news", issn=A),
        both("Organised crime", "Organized crime", issn=A),
        both("Bollettino", "Bollettino", issn=A),
        namesakes("source", "kbart-example.org:754", "kbart-example.org:10.9/faro", issn=A),
        namesakes("source", "marc:1", "marc:2", issn=A),
        namesakes("publisher", "Le Monnier", "Vallecchi", issn=A),
        namesakes("place", "Roma", "Milano", issn=A),
        (record("ILR", issn=A), record("Labor relations review", issn=A, key="ILR (Ithaca)")),
    ],
    Reason.TITLE: [
        (record("Il Mulino", issn=A), record("il mulino")),
        both("Il Faro", "Il Faro."),
        both("Porti & navi", "Porti e navi"),
        both("Arte & economia", "Arte ed economia"),
        both("Ports &amp; ships", "Ports and ships"),
        both("Ports & navires", "Ports et navires"),
        both("Häfen & Schiffe", "Hafen und Schiffe"),
        (record("Annali / Istituto Cervi"), record("Annali", responsibility="Istituto Cervi")),
        namesakes("place", "Firenze", None),
        namesakes("place", "[Roma]", "ROMA"),
        namesakes("publisher", "Giuffrè", "A. Giuffrè editore"),
        namesakes("publisher", "[s.n.]", "Vallecchi"),
        namesakes("key", "Faro (Trieste)", "Faro (Trieste. 1950)"),
        namesakes("source", "marc:1", "marc:2"),
        namesakes("key", "Faro (Mensile)", "Faro (Mensile) (Trieste)"),
        namesakes("source", "ZDB:1", "oclc:2"),
        (record("Il Faro", key="Faro (Trieste)"), record("Il Faro", place="Trieste")),
    ],
    Reason.NUMBER_ALONE: [
        both("Il Mulino", "Il ponte", issn=A),
        both("Annali del porto", "Annali del porto e del faro", issn=A),
        both("Annali del porto", "Porto e territorio", issn=A, source="kbart:porto"),
        both("Marine biology", "Marine biology and ecology", issn=A, source="kbart:mb"),
        both("Physics", "Physics: Part A", issn=A),
        both("Physical review", "Physical review A", issn=A),
        both("Physical review A", "Physical review E", issn=A),
        both("Microbiology", "Macrobiology", issn=A),
        both("Annali / Istituto Cervi", "Annali / Istituto Gramsci", issn=A),
        both("JAMA", "Medical journal", source="oclc:22"),
        (record("Cancer", issn=f"{A} {C}"), record("Cancer: cytology", issn=f"{B} {C}")),
    ],
    Reason.OTHER_NUMBERS: [
        namesakes("bid", "CFI01", "CFI02"),
        namesakes("bid", "CFI01", "CFI02", issn=A),
        namesakes("bid", "CFI01", "CFI02", acnp="PT00012345"),
        namesakes("bid", "CFI01", "CFI02", source="marc:20"),
        namesakes("acnp", "PT00012345", "PT00012346"),
        namesakes("source", "oclc:1", "oclc:2", issn=A),
        namesakes("source", "kbart-example.org:1", "kbart-example.org:2"),
    ],
    Reason.GENERIC_TITLE: [
        both("Bollettino", "Bollettino"),
        both("Annali", "Annali / Istituto Cervi"),
    ],
    Reason.OTHER_DETAILS: [
        namesakes("publisher", "Le Monnier", "Vallecchi"),
        namesakes("publisher", "Fondazione Alfa", "Istituto Beta", title="Annali"),
        namesakes("publisher", "Edizioni Alfa", "Edizioni Beta"),
        namesakes("publisher", "Alfa", "Beta", title="Annali", source="marc:20"),
        namesakes("first_year", 1950, 1960),
        both("Il Faro : mensile", "Il Faro : rivista di mare"),
        both("Annali / Università di Pisa", "Annali / Università di Pisa, Facoltà di lettere"),
        (record("Il Faro", key="Faro (Trieste)"), record("Il Faro", place="Trapani")),
        (record("Il Faro", last_year=1920), record("Il Faro", first_year=1950)),
    ],
    Reason.SUCCESSIVE: [
        (record("Porto", issn=A, last_year=1960), record("Faro", issn=A, first_year=1961)),
    ],
    Reason.NAMESAKE: [
        namesakes("place", "Firenze", "Rimini"),
        namesakes("place", "Firenze", "Rimini", source="marc:20"),
        namesakes("issn", A, B),
        namesakes("issn", A, B, source="marc:20"),
        namesakes("key", "Faro (Trieste)", "Faro (Trapani)"),
        namesakes("key", "Faro (Trieste)", "Faro (Trapani)", source="marc:20"),
        namesakes("carrier", "print", "online"),
        namesakes("edition", "Ed. italiana", "Ed. inglese"),
        both("Annali / Istituto Cervi", "Annali / Istituto Gramsci"),
    ],
    Reason.OTHER_TITLE: [
        both("Rivista di chimica", "Rivista di musica", source="marc:20"),
        both("Rivista di chimica", "Annali di chimica", source="marc:20"),
        both("Rivista di chimica", "Rivista di chimica industriale", source="marc:20"),
        both("Storia urbana", "Storia della medicina", source="marc:20"),
        both(
            "Rivista italiana di diritto civile", "Rivista italiana di diritto penale", source="A:1"
        ),
        both("Bollettino ufficiale", "Bollettino mensile", source="marc:20"),
        both("Abitare", "Abitare oggi"),
        both("C++ report", "C report"),
        both("Culture et communication", "Culture and communication"),
        both("", ""),
    ],
}
PAIRS = [
    pytest.param(one, other, reason, id=f"{reason.name}: {one.title} | {other.title}")
    for reason, pairs in CASES.items()
    for one, other in pairs
]


@pytest.mark.parametrize(("one", "other", "reason"), PAIRS)
def test_a_pair_has_its_reason_in_either_order(one, other, reason):
    assert identity.compare(one, other).reason is reason
    assert identity.compare(other, one).reason is reason


def test_every_reason_has_a_case_and_the_right_verdict():
    assert list(CASES) == list(Reason)
    verdicts = [identity.Comparison(reason).verdict for reason in Reason]
    assert verdicts == [Verdict.SAME] * 8 + [Verdict.POSSIBLE] * 4 + [Verdict.DIFFERENT] * 3


@pytest.mark.parametrize(
    "pair",
    [
        namesakes("source", "marc:1", "marc:2"),
        namesakes("source", "kbart-example.org:1", "kbart-example.org:2", issn=A),
        both("Storia economica lombarda", "Storia economica lombarda moderna", source="marc:20"),
    ],
)
def test_one_file_knows_its_own_records_apart(pair):
    assert identity.compare(*pair).is_same
    assert not identity.compare(*pair, same_file=True).is_same


def test_a_row_of_a_librarys_own_list_may_correct_the_issn():
    pair = namesakes("issn", A, B, source="BIB1:20")
    assert identity.compare(*pair, may_correct=True) == (Reason.LOCAL_NUMBER, "BIB1:20")


def test_a_record_that_does_not_state_its_nature_may_be_a_series():
    periodical, series = record("Oscar"), record("Oscar", nature="C")
    assert identity.compare(periodical, series).is_same
    assert identity.compare(series, periodical).is_different


@pytest.mark.parametrize(
    ("one", "other", "shared"),
    [
        ("Rivista di chimica", "Rivista di musica", False),
        ("Rivista di chimica", "Chimica oggi", True),
        ("Annali", "Annali di storia", True),
    ],
)
def test_generic_words_count_only_in_a_title_that_has_no_others(one, other, shared):
    assert identity.share_a_word(*both(one, other)) is shared


@pytest.mark.parametrize(
    "pair", [("The Review of ships", "Review of Ships, The"), ("L'Eco", "Eco, L'")]
)
def test_an_article_may_be_put_last_if_the_issn_agrees(pair):
    assert identity.compare(*both(*pair, issn=A)).reason is Reason.ISSN_AND_TITLE
