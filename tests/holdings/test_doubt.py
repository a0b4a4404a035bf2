"""What a doubt could change is never given as certain, and the rest stays so."""

from contextlib import suppress
from itertools import product

import pytest
from hypothesis import given, settings, strategies as st

from serials.errors import InvalidError
from serials.holdings import (
    STYLES,
    acnp_columns,
    add,
    by_year,
    close,
    doubtful_years,
    fill_gap,
    includes,
    mark_gap,
    reopen,
    split,
    subtract,
    withdraw,
)
from tests.holdings.shorthand import answer, halves, merge, read, result, written
from tests.holdings.strategies import FIRST, LAST, RANK, VOLUME_OFFSET, YEARS, copies, year_status
from tests.sample_data import TODAY

ONLY_DOUBT = "[da verificare: boh]"
IN_1955 = "1(1950)-20(1969) [da verificare 1955: x]"


@pytest.mark.parametrize(
    ("text", "question", "expected"),
    [
        ("1950-1960 xyzzy", {"year": 1955}, ("held", False)),
        ("1950-1960 xyzzy", {"year": 1970}, ("unknown", False)),
        ("1950-1960 xyzzy", {"year": 2030}, ("missing", True)),
        ("1950-1960 [da verificare 1955: x]", {"year": 1955, "issue": 2}, ("held", False)),
        ("1950-1960 [da verificare 1955: x]", {"year": 1956, "issue": 2}, ("held", True)),
        (IN_1955, {"year": 1940}, ("missing", True)),
        (IN_1955, {"volume": 6}, ("held", False)),
        (IN_1955, {"volume": 20}, ("held", True)),
        (IN_1955, {"year": 1960, "volume": 11}, ("held", True)),
        ("n.1(1950)-90(1959) [da verificare 1955: x]", {"issue": 50}, ("held", False)),
        ("1-10 [da verificare 1955: x]", {"volume": 11}, ("unknown", False)),
        (ONLY_DOUBT, {"year": 1955}, ("unknown", False)),
        (ONLY_DOUBT, {"volume": 3}, ("unknown", False)),
        (ONLY_DOUBT, {"issue": 3}, ("unknown", False)),
    ],
)
def test_answer(text, question, expected):
    assert answer(read(text), **question) == expected


@pytest.mark.parametrize(
    ("operation", "one", "other", "expected"),
    [
        (merge, "1950-1960 xyzzy", "1955", "1950-1960 [da verificare 1950-1954;1956-: xyzzy]"),
        (merge, "1950-1960 xyzzy", "1950-", "1950- «xyzzy»"),
        (
            merge,
            "2020- [da verificare 2025: x]",
            "ultimi 5 anni",
            "2020- [da verificare 2025: x]",
        ),
        (merge, ONLY_DOUBT, "1950-1960", "1950-1960 [da verificare -1949;1961-: boh]"),
        (subtract, "1950-1970", "1950-1960 xyzzy", "1961-1970 [da verificare 1950-1970: xyzzy]"),
        (subtract, "1950-1960 xyzzy", "1950-1960", "[da verificare 1961-: xyzzy]"),
        (subtract, "1955", ONLY_DOUBT, "1955 [da verificare 1955: boh]"),
        (withdraw, "1950-1960 xyzzy", "1950-1960", "[da verificare 1961-: xyzzy]"),
        (withdraw, ONLY_DOUBT, "1955", "[da verificare -1954;1956-: boh]"),
        (withdraw, "1950-1952", "1952 xyzzy", "1950-1951 [da verificare 1952: xyzzy]"),
        (mark_gap, "1950-1952", "1952 xyzzy", "1950-1952 lac 1952 [da verificare 1952: xyzzy]"),
    ],
)
def test_operation(operation, one, other, expected):
    assert read(result(operation, one, other)) == read(expected)


@pytest.mark.parametrize(
    ("text", "boundary", "before", "after"),
    [
        (IN_1955, {"volume": 12}, "1(1950)-11(1960) [da verificare 1955: x]", "12(1961)-20(1969)"),
        (ONLY_DOUBT, {"year": 1955}, "[da verificare -1954: boh]", "[da verificare 1955-: boh]"),
        (
            "1950-1953 xyzzy",
            {"year": 1955},
            "1950-1953 [da verificare 1950-1954: xyzzy]",
            "[da verificare 1955-: xyzzy]",
        ),
    ],
)
def test_split(text, boundary, before, after):
    assert halves(text, **boundary) == (before, after)


def test_a_doubt_alone_can_be_closed_and_written():
    statement = read(ONLY_DOUBT)
    assert close(statement, year=1970, as_of=TODAY) == statement
    assert all("boh" in written(statement, style) for style in STYLES)


def test_a_timeline_shows_doubt():
    statement = read("1950-1960 [da verificare 1958-1962: x]")
    assert by_year(statement, 1950, 1965, as_of=TODAY) == [
        (1950, 1957, "held"),
        (1958, 1960, "doubtful"),
        (1961, 1962, "unknown"),
        (1963, 1965, "missing"),
    ]


def test_a_doubt_is_said_in_words():
    statement = read("[da verificare -1940;1955;1960-1962;1990-: x]")
    assert written(statement, "en") == (
        "To be verified (up to 1940; 1955; from 1960 to 1962; from 1990 on): “x” was not "
        "understood, and could change what is held."
    )
    assert written(read(ONLY_DOUBT), "it") == (
        "Da verificare: «boh» non è stato compreso e potrebbe cambiare il posseduto."
    )


def test_the_acnp_style_keeps_a_doubt():
    statement = read("1950-1960 lac 1951 [da verificare 1955: x]")
    assert acnp_columns(statement, TODAY.year) == ("1950-1960; [da verificare 1955: x]", "1951")
    assert read(written(statement, "acnp")) == statement


@st.composite
def doubtful_copies(draw):
    """Draw a statement with and without a doubt, and the statuses that each year may truly have."""
    text, model = draw(copies())
    possible = {year: {year_status([model], year)} for year in YEARS}
    if draw(st.integers(0, 3)) == 0:
        return text, text, possible
    first = draw(st.integers(FIRST, LAST))
    last = draw(st.integers(first, LAST))
    possible |= {year: set(RANK) for year in range(first, last + 1)}
    return f"{text} [da verificare {first}-{last}: xyzzy]", text, possible


def stored(statement):
    return read(written(statement))


def assert_exact_only_if_certain(statement, year, statuses):
    for question in ({}, {"issue": 2}, {"volume": year - VOLUME_OFFSET}):
        status, exact = answer(statement, year=year, **question)
        assert not exact or len(statuses) == 1, (written(statement), year, question)
        assert not exact or (status == "missing") == (statuses == {"missing"})


def together(one, other):
    return max(one, other, key=RANK.get)


def is_left(one, other):
    return "missing" if one == "missing" or other == "held" else "held"


@settings(max_examples=40)
@given(doubtful_copies(), doubtful_copies())
@pytest.mark.parametrize(("operation", "on_statuses"), [(merge, together), (subtract, is_left)])
def test_doubt_follows_its_years_and_no_others(operation, on_statuses, one, other):
    (text, plain, possible), (other_text, other_plain, other_possible) = one, other
    found = stored(operation(read(text), read(other_text), as_of=TODAY))
    undoubted = stored(operation(read(plain), read(other_plain), as_of=TODAY))
    for year in YEARS:
        pairs = list(product(possible[year], other_possible[year]))
        assert_exact_only_if_certain(found, year, {on_statuses(*pair) for pair in pairs})
        if len(pairs) == 1:
            assert answer(found, year=year) == answer(undoubted, year=year)


@settings(max_examples=60)
@given(st.data(), doubtful_copies(), st.integers(FIRST, LAST))
def test_an_edit_settles_no_year_but_its_own(data, copy, year):
    text, plain, possible = copy
    statement, units = read(text), read(str(year))
    # Only a year that is held can be marked as incomplete, and only then can it be filled.
    held_years = [held for held in YEARS if answer(read(plain), year=held) != ("missing", True)]
    held_year = data.draw(st.sampled_from(held_years))
    held_units = read(str(held_year))
    with_gap = mark_gap(statement, held_units, as_of=TODAY)
    edits = [
        (year, lambda: [add(statement, units, as_of=TODAY)]),
        (held_year, lambda: [with_gap]),
        (held_year, lambda: [fill_gap(with_gap, held_units, as_of=TODAY)]),
        (year, lambda: [withdraw(statement, units, as_of=TODAY)]),
        (year, lambda: [close(statement, year=year, as_of=TODAY)]),
        (year, lambda: [reopen(statement)]),
        (year, lambda: split(statement, year=year, as_of=TODAY)),
    ]
    for own_year, edit in edits:
        in_doubt = [each for each in YEARS if len(possible[each]) > 1 and each != own_year]
        with suppress(InvalidError):
            results = edit()
            texts = " ".join(map(written, results))
            assert ("xyzzy" in texts) == bool(statement.doubts)
            left = [doubtful_years(stored(each)) for each in results]
            for each in in_doubt:
                assert any(includes(years, (each, each)) for years in left), (texts, each)
