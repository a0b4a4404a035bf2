import pytest
from hypothesis import given, strategies as st

from serials.cataloguing.conformity import against_serial
from serials.cataloguing.numbering import parse_numbering
from serials.cataloguing.record import SerialRecord, Suspension
from serials.holdings import parse
from tests.holdings.strategies import jumbles
from tests.sample_data import TODAY, cases, real_file


def read(text):
    return parse_numbering(text, TODAY.year)


@pytest.mark.parametrize("case", cases("numbering.jsonl"), ids=lambda case: case["text"])
def test_case(case):
    found = read(case.pop("text"))
    assert len(found.sequences) == case.pop("sequences")
    assert {key: getattr(found, key) for key in case} == case


def test_real_numbering_areas():
    lines = real_file("statements/italian-numbering.tsv").read_text(encoding="utf-8").splitlines()
    areas = [read(line.partition("\t")[0]) for line in lines[1:]]
    assert all(area.first_year and parse(area.complete_holdings, TODAY).valid for area in areas)


@pytest.mark.parametrize(
    ("text", "first", "last", "complete"),
    [
        ("A. 1, n. 1 (1935-XIII)-", 1935, None, "1(1935)-"),
        ("A. 1 (28 ott. 1935, a. XIV)-a. 9 (1943 XXI)", 1935, 1943, "1(1935)-9(1943)."),
        ("A. 14 [i.e. 15] (1970)-", 1970, None, "15(1970)-"),
        ("1 (1969 [i.e. 1970])-", 1970, None, "1(1970)-"),
        ("A. 1 (19..)-", None, None, "1-"),
        ("A. 1 (196.)-5 (1970)", None, 1970, "1-5(1970)."),
        ("[196-]-1975", None, 1975, None),
        ("Numero unico (1945)", 1945, 1945, "1945."),
        ("T. 1 (1900)-t. 20 (1919) = n. 1-n. 240", 1900, 1919, "1(1900)-20(1919)."),
        ("1. ed. (1960)-12. ed. (1975)", 1960, 1975, "1(1960)-12(1975)."),
        ("A.a. 1950/51-a.a. 1960/61", 1950, 1961, "1950/51-1960/61."),
        ("Año 1, no. 1 (enero 1980)-", 1980, None, "1(1980)-"),
        ("Año 1 (mayo de 1980)-año 3 (otoño 1982)", 1980, 1982, "1(1980)-3(1982)."),
    ],
)
def test_forms_that_only_numbering_areas_have(text, first, last, complete):
    found = read(text)
    assert (found.first_year, found.last_year, found.complete_holdings) == (first, last, complete)
    assert found.diagnostics == ()


@pytest.mark.parametrize(
    "text",
    [
        "[197-]-",
        "[197.]-",
        "19---",
        "[196-]-[197-]",
        "1950-[196.]",
        "1950-(196.)",
        "5730-5740",
        "1(1950)-numero unico",
        "Numero unico",
    ],
)
def test_an_area_without_a_certain_year_gives_no_complete_set(text):
    found = read(text)
    assert (found.complete_holdings, len(found.diagnostics)) == (None, 1)


def test_the_parts_of_a_sequence():
    first, second = read("[1(1946?)]-4 (1959) ; n.s., 1 (1960)- = n. 40 (1960)-").sequences
    assert (first.supplied, first.uncertain, first.last.volume) == (True, True, (4, 4))
    assert (second.series, second.parallel, second.closed) == ("n.s.", "n. 40 (1960)-", False)


def test_what_cannot_be_read_gives_a_warning_and_no_years():
    found = read("1(1950)-5(1954) ; poi a fascicoli")
    assert (found.first_year, found.closed, found.complete_holdings) == (None, False, None)
    assert [(each.severity, each.start) for each in found.diagnostics] == [("warning", 18)]


@given(st.one_of(st.text(max_size=30), jumbles))
def test_no_text_raises_and_a_complete_set_is_a_valid_statement(text):
    complete = read(text).complete_holdings
    assert complete is None or parse(complete, TODAY).valid


@given(
    form=st.sampled_from(
        ["{0}({1})", "A. {0} ({1})", "Vol. {0}, n. 1 (gen. {1})", "Anno {0}, fasc. 1 ({1})", "{1}"]
    ),
    first_volume=st.integers(1, 40),
    first_year=st.integers(1850, 1980),
    length=st.none() | st.integers(1, 40),
)
def test_the_complete_set_of_a_regular_area_has_its_years(form, first_volume, first_year, length):
    text = form.format(first_volume, first_year) + "-"
    last_year = None
    if length:
        last_year = first_year + length
        text += form.format(first_volume + length, last_year)
    complete = parse(read(text).complete_holdings, TODAY)
    assert complete.valid
    assert [tuple(years) for years in complete.years] == [(first_year, last_year)]


@pytest.mark.parametrize(
    ("statement", "fields", "warnings"),
    [
        ("1(1950)-10(1959).", {"numbering": "1(1950)-10(1959)"}, []),
        ("1940-1945;1950", {"first_year": 1950}, [("outside-title-years", "1940-1945")]),
        ("1950;1955-1965", {"numbering": "1950-1959"}, [("outside-title-years", "1955-1965")]),
        ("1-12", {"numbering": "1(1950)-10(1959)"}, [("outside-numbering", "1-12")]),
        (
            "1(1950);5(1956)",
            {"numbering": "1(1950)-10(1959)"},
            [("volume-year-mismatch", "5(1956)")],
        ),
        ("5(1956)", {"numbering": "1(1950)-"}, []),
        ("2(1984)", {"numbering": "1(1980)-4(1983) ; n.s., 1(1983)-"}, []),
        ("1950;1952-", {"status": "ceased"}, [("open-but-ceased", "1952-")]),
        ("1950-1960.", {"status": "current"}, [("ceased-but-current", "1950-1960")]),
        (
            "1(1930)-10(1939);11(1943)",
            {"suspensions": (Suspension(1940, 1942),)},
            [("break-is-suspension", "11(1943)")],
        ),
        ("1(1930)-10(1939);12(1943)", {"suspensions": (Suspension(1940, 1942),)}, []),
    ],
)
def test_a_statement_against_its_serial(statement, fields, warnings):
    found = against_serial(parse(statement, TODAY), SerialRecord(title="A", **fields))
    assert [(each.code, statement[each.start : each.end]) for each in found] == warnings


def test_a_statement_too_long_for_sbn():
    result = parse(";".join(map(str, range(1800, 2000, 2))), TODAY)
    assert [each.code for each in against_serial(result, SerialRecord())] == ["too-long-for-sbn"]
