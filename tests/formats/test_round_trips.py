"""A MARC export imports again as it was, and another program can read it."""

import shutil
import subprocess

import pytest

from serials import demo
from serials.services.core.actor import OPERATOR
from serials.services.exchange import exporting
from tests.client import codes, contents, counts, dump, load
from tests.installed import require
from tests.sample_data import CASES, real_file

FORMATS = ["unimarc", "unimarc-xml", "marc21", "marc21-xml"]


@pytest.fixture
def varied(api, context):
    load(context, CASES / "posseduto.csv")
    alfa = api.serial(
        "L'*Alfa & <omega>",
        bid="CFI0000001",
        acnp="PI00000001",
        numbering="A. 1 (1900)-a. 9 (1908) ; N.s., a. 1 (1910)-a. 5 (1914)",
        status="ceased",
    )
    beta = api.serial(
        "Zeszyty łódzkie",
        dependent_title="Seria B",
        identifiers=[
            {"kind": "issn-wrong", "value": "1234-5678"},
            {"kind": "source", "value": "17"},
            {"kind": "bni", "value": "50-123"},
        ],
    )
    gamma, twin, other_twin = (
        api.serial("Вопросы истории", status="current"),
        api.serial("Annali"),
        api.serial("Annali"),
    )
    series, book = api.serial("Collana", nature="C"), api.serial("Indici.", nature="M")
    api.post(
        "/title-changes", kind="merger", predecessors=[alfa, beta], successors=[gamma], year=1915
    )
    for source, code, target in [
        (twin, "41", other_twin),
        (twin, "43", gamma),
        (twin, "5", beta),
        (twin, "7", alfa),
        (book, "2", alfa),
        (book, "1", gamma),
    ]:
        api.post(f"/serials/{source}/links", code=code, target_id=target)
    api.post(f"/serials/{beta}/links", code="1", target_id=series, sequence="8.2", note="dal 1910")
    api.post(
        f"/serials/{twin}/links",
        code="4",
        target_title="Titolo senza record",
        target_issn="0028-0836",
    )
    api.hold(
        alfa,
        "1(1900)-9(1908) lac 1905; + suppl. 1903; ind. 1900-1908",
        shelfmark="Sala periodici, scaffale 12, palchetto 3, numero 456/bis",
        public_note="$ in restauro",
        staff_note="riservato",
    )
    api.hold(alfa, "1900-1903")
    api.hold(alfa, "1900-1903")
    api.hold(other_twin, "1950-", "BIB2", location="Deposito esterno")
    load(context, "titolo;biblioteca;consistenza\nIlleggibile;BIB2;vedi schedario")
    return context


@pytest.mark.parametrize("name", FORMATS)
def test_an_export_imports_into_an_empty_database_as_it_was(varied, other_context, name):
    exported = dump(varied, name)
    assert b"riservato" not in exported
    assert codes(load(other_context, exported)) == ["unreadable-statement"]
    assert contents(other_context) == contents(varied)
    for context in (varied, other_context):
        assert set(counts(load(context, exported))) == {"read", "unchanged"}


@pytest.mark.parametrize("name", FORMATS)
def test_an_export_joins_a_catalogue_that_has_the_title_already(api, context, other_context, name):
    api.hold(api.serial("Ponte", issn="0035-8118"), "1950-")
    load(other_context, "titolo;issn;biblioteca;consistenza\nPonte;0035-8118;BIB2;1960-")
    load(context, dump(other_context, name))
    assert api.statements(1) == [("BIB1", "1950-"), ("BIB2", "1960-")]


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    "source",
    [
        "marc21/uva_serials_and_866.mrc",
        "marc21/zdb_oai_50.xml",
        "marc21/gpo_legal_tangible.mrc",
        "unimarc/bnr_romania_1993.mrc",
    ],
)
def test_real_records_survive_the_round_trip(context, other_context, source, name):
    load(context, real_file(source), library="BIB1")
    load(other_context, dump(context, name))
    assert contents(other_context) == contents(context)


def read_with_yaz(tmp_path, content, name):
    require(shutil.which("yaz-marcdump"), "yaz-marcdump")
    (tmp_path / "export").write_bytes(content)
    done = subprocess.run(
        ["yaz-marcdump", "-i", "marcxml" if "xml" in name else "marc", tmp_path / "export"],
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert [
        line for line in (done.stdout + done.stderr).split("\n") if line.startswith(("(", "<!--"))
    ] == []
    return done.stdout


@pytest.mark.parametrize("name", FORMATS)
def test_another_reader_takes_the_export(varied, tmp_path, name):
    text = read_with_yaz(tmp_path, dump(varied, name), name)
    assert (
        text.count("\n200 " if "unimarc" in name else "\n245 ")
        == contents(varied)["titles"].total()
    )
    assert "$a Вопросы истории" in text


def test_a_record_too_long_for_iso_2709_is_split(context, other_context, tmp_path):
    rows = [f"Ponte;0035-8118;L{number};1(1950)-2(1951);Scaffale {number}" for number in range(900)]
    load(context, "\n".join(["titolo;issn;biblioteca;consistenza;collocazione", *rows]))
    exported = dump(context, "unimarc")
    assert exported.count(b"\x1d") > 1
    load(other_context, exported)
    assert contents(other_context) == contents(context)
    assert read_with_yaz(tmp_path, exported, "unimarc").count("\n950 ") == 900


@pytest.mark.parametrize("name", ["unimarc", "marc21"])
def test_a_field_too_long_for_iso_2709_is_reported(api, context, tmp_path, name):
    api.hold(api.serial("Ponte"), "1950-", public_note="è" * 6000)
    omissions = []
    exported = b"".join(
        exporting.export(context, OPERATOR, name, exporting.Selection(), omissions.append)
    )
    assert [omission.code for omission in omissions] == ["field-too-long"]
    assert "troppo lungo" in read_with_yaz(tmp_path, exported, name)


@pytest.mark.parametrize("name", [*FORMATS, "csv"])
def test_an_export_changes_nothing_in_its_own_catalogue(context, name):
    demo.fill(context)
    assert set(counts(load(context, dump(context, name)))) == {"read", "unchanged"}
