import pytest

from serials import holdings
from serials.errors import InvalidError
from tests.sample_data import TODAY

EXAMPLE = "1(1950)-2(1951);4(1953)- lac 1961"
PAUSE = {"year": 1965, "last_year": 1960}
RESTART = {"year": 1961, "last_volume": 11, "volume": 1}
MID_YEAR = {"year": 1961, "last_year": 1961, "last_volume": 12, "volume": 12}


def read(text):
    return holdings.parse(text, TODAY).statement


def written(statement, style="sbn"):
    return holdings.write(statement, style, as_of=TODAY)


@pytest.mark.parametrize(
    ("one", "other", "merged"),
    [
        (EXAMPLE, "3(1952);12(1961)", "1(1950)-"),
        ("9(1958)-12(1961)", "1(1950)-8(1957)", "1(1950)-12(1961)"),
        ("1(1950)-5(1954)", "6(1960)-10(1964)", "1(1950)-5(1954);6(1960)-10(1964)"),
        ("1(1980)-4(1983)", "1(1983)-", "1(1980)-4(1983);1(1983)-"),
        ("1(1950)-5(1954) lac 3", "1(1960)-5(1964)", "1(1950)-5(1954);1(1960)-5(1964) lac 3(1952)"),
        ("1(1950)-10(1959) lac 3", "1952", "1(1950)-10(1959)"),
        ("1(1950)-10(1959) lac 1952", "2-4", "1(1950)-10(1959)"),
        ("1(1950)- lac 3", "1(1950)- lac 1952", "1(1950)- lac 1952;3"),
        ("30(1980)- lac 36-39", "1975-", "1975-1979;30(1980)-"),
        ("1950-1960 lac 1955", "1950-1960 lac 1955;1957", "1950-1960 lac 1955"),
        ("1950-1960 lac", "1955-1970", "1950-1970 lac 1950-1954"),
        ("1950-1960 lac", "1955-1970 In gran parte lac", "1950-1970 lac"),
        ("1950-1960 manca 1955,n.1", "1950-1960 manca 1955,n.2", "1950-1960"),
        ("1950-1960 manca 1955,n.1", "1955 lac", "1950-1960 lac 1955,n.1"),
        ("20(2000),n.2,4-6", "20(2000),n.1,3", "20(2000),n.1-6"),
        ("5(1990),n.3-9(1994)", "5(1990),n.1-2", "5(1990)-9(1994)"),
        ("1958/59", "1960/61", "1958/59;1960/61"),
        ("1958/59", "1959/60", "1958/59-1959/60"),
        ("1(1950)-5(1954)", "1953-1960", "1(1950)-5(1954);1955-1960"),
        ("1(1950)-20(1959)", "1955-", "1(1950)-"),
        ("1950-1955", "n.12(1952)", "1950-1955;n.12(1952)"),
        ("1950-1960 lac 1952", "n.12(1952)", "1950-1960;n.12(1952) lac 1952"),
        ("1-10;n.s. 1-5", "n.s. 6-9", "1-10;n.s. 1-9"),
        ("1950-1960.", "1940-1955", "1940-1960."),
        ("1950-1960.", "1955-1970", "1950-1970"),
        ("30(1980)-", "1(1990)-", "30(1980)-1989;1(1990)-"),
        ("5-", "1950-", "1950-;5-"),
        ("1-6(1955)", "4-10", "1-6(1955);7-10"),
        ("2(1950)-1955 lac 1955", "2-", "2(1950)-"),
        ("ultimi 5 anni", "1990-", "1990-"),
        ("ultimi 5 anni", "2025-", "ultimi 5 anni;2025-"),
        ("ultimi 5 anni", "2022,n.3-", "ultimi 5 anni;2022,n.3-"),  # only the wall has n.1-2
        (
            "1950-1960 ind. 1950-55",
            "1961 ind. 1956-61. Rilegato",
            "1950-1961 ind. 1950-1961. Rilegato",
        ),
        (
            "1940-1950 in microfilm lac 1943",
            "1943 lac",
            "1943 lac 1943; 1940-1942 in microfilm; 1944-1950 in microfilm",
        ),
    ],
)
def test_merge(one, other, merged):
    for pair in ((one, other), (other, one)):
        assert written(holdings.merge(map(read, pair), as_of=TODAY)) == merged


@pytest.mark.parametrize(
    ("one", "other", "left"),
    [
        ("1(1950)-20(1969).", EXAMPLE, "3(1952);12(1961) lac 1961"),
        ("1(1950)-", "1(1950)-2(1951);4(1953)-", "3(1952)"),
        ("1-27", "5-10", "1-4;11-27"),
        ("1950-1960", "1950-", ""),
        ("1950-1960", "1950-1960 manca 1955,n.2", "1955,n.2"),
        ("1(1950)-10(1959)", "1952-1957", "1(1950)-2(1951);9(1958)-10(1959)"),
    ],
)
def test_subtract(one, other, left):
    assert written(holdings.subtract(read(one), read(other), as_of=TODAY)) == left


def test_years_cannot_be_subtracted_from_volumes():
    with pytest.raises(InvalidError, match="cannot be compared"):
        holdings.subtract(read("1-27"), read("1950-1960"), as_of=TODAY)


@pytest.mark.parametrize(
    ("text", "boundary", "before", "after"),
    [
        (
            EXAMPLE,
            {"year": 1961, "volume": 12},
            "1(1950)-2(1951);4(1953)-11(1960)",
            "12(1961)- lac 1961",
        ),
        (EXAMPLE, {"year": 1961}, "1(1950)-2(1951);4(1953)-1960", "1961- lac 1961"),
        (
            EXAMPLE,
            {"year": 1961, "volume": 1, "last_volume": 11},
            "1(1950)-2(1951);4(1953)-11(1960)",
            "1(1961)- lac 1961",
        ),
        (
            "1(1950)-20(1969). lac 3;15",
            {"year": 1961},
            "1(1950)-11(1960) lac 3",
            "12(1961)-20(1969). lac 15",
        ),
        (
            "1(1950)-20(1969) lac 1965",
            {"volume": 12},
            "1(1950)-11(1960)",
            "12(1961)-20(1969) lac 1965",
        ),
        (
            "1950- lac 1961",
            {"year": 1961, "last_year": 1961},
            "1950-1961 lac 1961",
            "1961- lac 1961",
        ),
        (
            "1(1950)-",
            {"year": 1961, "last_year": 1961, "volume": 13, "last_volume": 12},
            "1(1950)-12(1961)",
            "13(1961)-",
        ),
        ("1950-", {"year": 1961, "last_year": 1955}, "1950-1955", "1961-"),
        ("1950/51-1969/70", {"year": 1961}, "1950/51-1960/61", "1961/62-1969/70"),
        ("1950-1969/70", {"year": 1961}, "1950-1960", "1961-1969/70"),
        ("1-27.", {"year": 1961, "volume": 12}, "1-11", "12-27."),
        ("1950-1955.", {"year": 1961}, "1950-1955.", ""),
        (
            "1950-1970; 1958-1962 anche in microfilm",
            {"year": 1961},
            "1950-1960; 1958-1960 anche in microfilm",
            "1961-1970; 1961-1962 anche in microfilm",
        ),
        (
            "1950-1970 ind. 1950-1965. Rilegato",
            {"year": 1961},
            "1950-1960 ind. 1950-1965. Rilegato",
            "1961-1970 ind. 1950-1965. Rilegato",
        ),
        ("1950-1955 ind. 1950-1969", {"year": 1961}, "1950-1955 ind. 1950-1969.", ""),
        ("1950-1970 ind. 1950-1959", {"year": 1961}, "1950-1960 ind. 1950-1959.", "1961-1970"),
        ("1950-1969", PAUSE, "1950-1960", "1965-1969"),
        ("1950-1962", PAUSE, "1950-1962", ""),
        ("1950-1965", PAUSE, "1950-1960", "1965"),
        ("1(1950)-", PAUSE, "1(1950)-1960", "1965-"),
        ("1(1950)-16(1969)", PAUSE | {"volume": 12}, "1(1950)-11(1960)", "12(1965)-16(1969)"),
        ("4(1964)-", RESTART, "", "4(1964)-"),
        ("7(1964)-", RESTART, "", "7(1964)-"),
        ("1(1950)-11(1960);1(1961)-9(1969)", RESTART, "1(1950)-11(1960)", "1(1961)-9(1969)"),
        (
            "1(1950)-20(1969)",
            {"year": 1961, "volume": 12, "runs_on": False},
            "1(1950)-11(1960)",
            "12(1961)-20(1969)",
        ),
        ("1(1970)-", {"year": 1961, "volume": 12}, "", "1(1970)-"),
        ("1(1950)-20(1969)", MID_YEAR, "1(1950)-12(1961)", "12(1961)-20(1969)"),
        ("1(1950)-", {"year": 1961, "volume": 5, "runs_on": False}, "1(1950)-1960", "5(1961)-"),
        ("ultimi 5 anni", {"year": 1961}, "", "ultimi 5 anni"),
    ],
)
def test_split(text, boundary, before, after):
    assert tuple(map(written, holdings.split(read(text), **boundary, as_of=TODAY))) == (
        before,
        after,
    )


@pytest.mark.parametrize(
    ("text", "boundary"),
    [
        ("1-27.", {"year": 1961}),
        ("1950-1970", {"volume": 12}),
        ("1(1950)- lac 12", {"year": 1961}),
        ("ultimi 5 anni", {"year": 2025}),
        ("1(1950)-20(1969)", PAUSE),
        ("n.1(1950)-20(1969)", PAUSE),
        ("1(1950)-13(1962)-", PAUSE),
        ("1950-1969 lac 1962", PAUSE),
        ("1(1950)-20(1969) in microfilm", PAUSE),
        ("1-27", {"year": 1961, "last_volume": 11, "volume": 16}),
        ("1(1950)-20(1969)", RESTART),
        ("1(1950)-30(1969)", RESTART),
        ("15(1964)-", RESTART),
        ("15(1964)-", {"year": 1961, "volume": 1}),
        ("1(1950)- lac 15(1964)", RESTART),
        ("1-27", {"last_volume": 11, "volume": 1}),
        ("3(1963)-", {"year": 1961, "volume": 12}),
        ("1-11(1962)", {"year": 1961, "volume": 12}),
        ("1(1950)-8(1969)", {"year": 1961, "volume": 12}),
        ("1(1950)-20(1969)", {"year": 1961, "volume": 10}),
        ("1(1950)-5(1954);n.s. 1(1955)-15(1969)", MID_YEAR),
        ("1(1955)-10(1964)", MID_YEAR),
        ("20(1950)-", MID_YEAR),
        ("1-27;n.s. 1-5", {"year": 1961, "volume": 12}),
    ],
)
def test_an_uncertain_split_is_refused(text, boundary):
    with pytest.raises(InvalidError) as refusal:
        holdings.split(read(text), **boundary, as_of=TODAY)
    assert refusal.value.code == "cannot-divide"


@pytest.mark.parametrize(
    ("text", "edit", "units", "edited"),
    [
        ("1950-1960. Rilegato", holdings.add, "1949", "1949-1960. Rilegato"),
        ("1950-1960 lac", holdings.add, "1961", "1950-1961 lac"),
        (
            "1(1950)-10(1959). lac 1952. Rilegato",
            holdings.withdraw,
            "1951-1953",
            "1(1950);5(1954)-10(1959). Rilegato",
        ),
        ("1950- Rilegato", holdings.mark_gap, "1955-1956", "1950- lac 1955-1956; Rilegato"),
        ("1950-", holdings.mark_gap, "1955,n.2", "1950- manca 1955,n.2"),
        ("1950-", holdings.mark_gap, "1955-", "1950- lac 1955-"),
        ("1950- lac 1955-1957", holdings.fill_gap, "1956", "1950- lac 1955;1957"),
    ],
)
def test_edit(text, edit, units, edited):
    assert written(edit(read(text), read(units), as_of=TODAY)) == edited


@pytest.mark.parametrize(
    ("edit", "units", "code"),
    [
        (holdings.mark_gap, "1975", "not-held"),
        (holdings.mark_gap, "1958-", "not-held"),
        (holdings.mark_gap, "3", "not-held"),
        (holdings.fill_gap, "1956", "no-such-gap"),
        (holdings.withdraw, "1940-", "nothing-left"),
    ],
)
def test_refused_edit(edit, units, code):
    with pytest.raises(InvalidError) as refusal:
        edit(read("1950-1960 lac 1955"), read(units), as_of=TODAY)
    assert refusal.value.code == code


def test_a_split_takes_any_year_that_a_statement_can_start_or_stop_at():
    statement = read("1950-1960")
    assert holdings.split(statement, year=1450, as_of=TODAY) == (holdings.Statement(), statement)
    assert holdings.split(statement, last_year=TODAY.year + 1, as_of=TODAY)[0] == statement
    for year in (1449, TODAY.year + 3):
        with pytest.raises(InvalidError) as refusal:
            holdings.split(statement, year=year, as_of=TODAY)
        assert refusal.value.code == "invalid-year"


def test_a_moving_wall_can_be_split_before_its_first_year_and_no_later():
    statement = read("ultimi 5 anni")
    first_year_kept = TODAY.year - 4
    assert holdings.split(statement, year=first_year_kept, as_of=TODAY)[1] == statement
    with pytest.raises(InvalidError):
        holdings.split(statement, year=first_year_kept + 1, as_of=TODAY)


def test_close_and_reopen():
    closed = holdings.close(
        read(EXAMPLE + ". Rilegato"), year=1970, volume=21, ceased=True, as_of=TODAY
    )
    assert written(closed) == "1(1950)-2(1951);4(1953)-21(1970). lac 1961; Rilegato"
    assert written(holdings.reopen(closed)) == EXAMPLE + "; Rilegato"
    assert written(holdings.close(read("ultimi 5 anni"), year=2024, as_of=TODAY)) == "2022-2024"
    with pytest.raises(InvalidError, match="after this end"):
        holdings.close(read("1950-1960;1980-"), year=1970, as_of=TODAY)


@pytest.mark.parametrize(
    ("text", "style", "expected"),
    [
        (
            EXAMPLE + " ind. 1950-60",
            "reicat",
            "1(1950)-2(1951);4(1953)- Lac. 1961 Indici 1950-1960.",
        ),
        (EXAMPLE, "z3971", "v.1(1950)-v.2(1951),v.4(1953)- incomplete 1961"),
        ("1(1980)-4(1983),n.5;1(1983)-", "z3971", "v.1(1980)-v.4:no.5(1983);v.1(1983)-"),
        (EXAMPLE, "acnp", "1950-1951;1953- lac 1961"),
        ("1(1934)-4(1937)", "acnp", "1934-1937;"),
        ("1(1950)-10(1959). lac 3", "acnp", "1950-1959. lac 1952"),
        ("30(1980)- lac 36-39", "acnp", "1980- lac v.36-39"),
        ("1950-1960 lac v.3", "acnp", "1950-1960; lac v.3"),
        ("5(1990),n.3-9(1994)", "acnp", "1990-1994; lac 1990"),
        ("1972/74-1982/83; 1990/91.", "acnp", "1972-1983;1990-1991."),
        ("1950-1960 lac", "acnp", "1950-1960; lac"),
        ("1-27. lac 3", "acnp", "1-27. lac 3"),
        (
            EXAMPLE,
            "en",
            "Held: from vol. 1 (1950) to vol. 2 (1951); from vol. 4 (1953) on. Still "
            "received. Incomplete: 1961.",
        ),
        (
            "1950-1960. manca 1955,n.2",
            "it",
            "Posseduto: dal 1950 al 1960. La pubblicazione è cessata. Manca: n. 2 (1955).",
        ),
    ],
)
def test_styles(text, style, expected):
    assert written(read(text), style) == expected
