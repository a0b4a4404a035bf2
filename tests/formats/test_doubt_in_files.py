"""Every export shows a doubt, and every import keeps it."""

import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from serials.formats.acnp import HEADER
from serials.formats.statement_text import join_lines, with_gap_note, with_gaps
from serials.holdings import parse
from tests.client import codes, dump, load, table
from tests.formats.test_union_list import text_of
from tests.sample_data import TODAY

DOUBTFUL = "dal 1950 al 1960 xyzzy"
COPIES = (
    "titolo;biblioteca;collocazione;consistenza\n"
    f"Alfa;A;P 1;{DOUBTFUL}\n"
    "Alfa;B;P 2;1950-1955 «xyzzy»\n"
    "Beta;A;P 3;1970-1980\n"
    "Beta;A;P 4;1990 <b>plugh</b>\n"
    "Beta;A;P 5;vedi schedario\n"
    "Gamma;A;P 6;=SOMMA()\n"
)
MARKS = [DOUBTFUL, "", "1990 <b>plugh</b> | vedi schedario", "=SOMMA()"]


def kbart_rows(context):
    return list(csv.DictReader(io.StringIO(dump(context, "kbart").decode()), delimiter="\t"))


@pytest.mark.parametrize(("since", "added"), [(None, []), (TODAY, ["variazione"])])
def test_the_last_column_has_what_was_typed(context, since, added):
    load(context, COPIES)
    header = [*HEADER, *added, "da_verificare"]
    rows = table(context, "acnp", since=since)
    assert list(rows[0]) == header
    assert [row["da_verificare"] for row in rows] == [*MARKS[:3], "'=SOMMA()"]
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(dump(context, "acnp-xlsx", since=since)))
    first, *cells = workbook.get_sheet_by_index(0).to_python()
    assert (first, [row[-1] for row in cells]) == (header, MARKS)


@pytest.mark.parametrize("name", ["html", "pdf"])
def test_a_published_list_marks_the_line_and_the_total(context, name):
    load(context, COPIES)
    text = text_of(context, name)
    assert f"A 1950-1960; (?) da verificare: {DOUBTFUL} · P 1 B 1950-1955; ·" in text
    assert "In tutto 1950-1960; (?) da verificare" in text
    assert f"(?) da verificare: {MARKS[2]}" in text
    assert "A (?) da verificare: =SOMMA()" in text
    assert f"(?) to be verified: {DOUBTFUL}" in text_of(context, name, language="en")


@pytest.mark.parametrize(
    "name", ["acnp", "acnp-xlsx", "csv", "unimarc", "unimarc-xml", "marc21", "marc21-xml"]
)
def test_an_export_imports_with_the_same_meaning(api, context, other_context, name):
    typed = (
        "1(1950)-9(1958);4 bis(1953) manca 6 bis(1955) + suppl. 1955 [da verificare 1955-: xyzzy]"
    )
    api.hold(api.serial("Alfa"), typed)
    api.hold(api.serial("Beta"), DOUBTFUL)
    assert "ignored-column" not in codes(load(other_context, dump(context, name)))
    assert [parse(row["consistenza"], TODAY).statement for row in table(other_context)] == [
        parse(text, TODAY).statement for text in (typed, DOUBTFUL)
    ]
    assert load(context, dump(context, name))["updated"] == 0


@pytest.mark.parametrize(
    ("mark", "stored"),
    [
        ("1950-1960 xyzzy", "1950-1960; [da verificare: 1950-1960 xyzzy]"),
        ("", "1950-1960;"),
        ("no", "1950-1960;"),
    ],
)
def test_a_marked_row_is_doubtful_without_the_statement_column(api, context, mark, stored):
    load(context, f'titolo,posseduto,da_verificare\nAlfa,"1950-1960;",{mark}', library="BIB1")
    holding = api.get("/holdings/1")
    assert (holding["statement"], holding["doubtful"]) == (stored, "xyzzy" in mark)


@pytest.mark.parametrize(
    ("statements", "fields", "expected"),
    [
        ([DOUBTFUL], {}, [("1950", "1960", False)]),
        ([DOUBTFUL, "1950-1955"], {}, [("1950", "1955", True), ("1956", "1960", False)]),
        (
            [DOUBTFUL, "1950-1960"],
            {"status": "ceased", "last_year": 1960},
            [("1950", "1960", True)],
        ),
        (
            ["1(1950)- [da verificare 1975: xyzzy]"],
            {},
            [("1950", "1974", True), ("1975", "1975", False), ("1976", "", True)],
        ),
        (
            ["1950- [da verificare 1955-1970: xyzzy]"],
            {"status": "ceased", "last_year": 1960},
            [("1950", "1954", True), ("1955", "1960", False)],
        ),
        (["1-10 xyzzy"], {}, [("", "", False)]),
        (["ultimi 5 anni [da verificare: xyzzy]"], {}, [("2022", "", False)]),
    ],
)
def test_kbart_promises_full_text_only_for_sure_years(
    api, context, other_context, statements, fields, expected
):
    serial = api.serial("Alfa", **fields)
    for number, text in enumerate(statements):
        api.hold(serial, text, f"L{number}")
    rows = kbart_rows(context)
    assert [
        (
            row["date_first_issue_online"],
            row["date_last_issue_online"],
            row["coverage_depth"] == "fulltext",
        )
        for row in rows
    ] == expected
    load(other_context, dump(context, "kbart"), library="BIB1")
    [copy] = table(other_context)
    assert [doubt.words for doubt in parse(copy["consistenza"], TODAY).statement.doubts] == [
        "xyzzy"
    ]


def test_kbart_notes_bis_units_and_reports_a_title_without_a_run(api, context, run):
    api.hold(api.serial("Alfa"), "1(1950)-9(1958);4 bis(1953) manca 6 bis(1955)")
    api.hold(api.serial("Beta"), "[da verificare: xyzzy]")
    assert [row["notes"] for row in kbart_rows(context)] == [
        "lacks v.6 bis(1955); also v.4 bis(1953)"
    ]
    assert "“Beta” is held only as “[da verificare: xyzzy]”" in run("export", "kbart").stderr


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["1950-1960", "vedi «schedario»"], ['vedi "schedario"']),
        (["1950-", "1955 xyzzy"], ["xyzzy"]),
        (["1950-1960", "1970-1980"], []),
    ],
)
def test_a_line_that_is_not_understood_is_a_doubt_and_no_note(lines, words, compact):
    statement = parse(join_lines(lines, TODAY, compact=compact).text, TODAY).statement
    assert ([doubt.words for doubt in statement.doubts], statement.notes) == (words, ())


@pytest.mark.parametrize(
    ("note", "expected"),
    [("1955", "1950-1960 lac 1955"), ("1959-1951", "1950-1960 lac [da verificare: 1959-1951]")],
)
def test_a_note_on_gaps_that_is_not_understood_is_a_doubt(note, expected):
    assert with_gap_note("1950-1960", note, TODAY) == expected


def test_a_gap_beyond_the_runs_is_a_doubt_and_is_not_held():
    result = parse(with_gaps("1950-1960", "1955; 1962-1964", TODAY), TODAY)
    assert (result.years, result.doubtful) == ([(1950, 1960)], True)
