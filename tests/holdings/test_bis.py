"""`4 bis` is not 4."""

import pytest

from serials.holdings import (
    Statement,
    acnp_columns,
    add,
    close,
    fill_gap,
    mark_gap,
    reopen,
    split,
    subtract,
    withdraw,
)
from tests.holdings.shorthand import answer, halves, merge, read, result, written
from tests.sample_data import TODAY


@pytest.mark.parametrize(
    ("text", "question", "expected"),
    [
        ("4 bis", {"volume": 4}, ("missing", True)),
        ("4 bis", {"year": 1950}, ("unknown", False)),
        ("4 bis(1953)", {"year": 1953}, ("partial", True)),
        ("4 bis(1953)", {"year": 1953, "volume": 4}, ("missing", True)),
        ("1953,n.4 bis", {"year": 1953, "issue": 4}, ("missing", True)),
        ("1-10 manca 4 bis", {"volume": 4}, ("held", True)),
        ("1950-1960 manca 1955,n.4 bis", {"year": 1955}, ("partial", True)),
        ("1950-1960 manca 1955,n.4 bis", {"year": 1955, "issue": 4}, ("held", True)),
    ],
)
def test_answer(text, question, expected):
    assert answer(read(text), **question) == expected


@pytest.mark.parametrize(
    ("operation", "one", "other", "expected"),
    [
        (merge, "1-3;5-10", "4 bis", "1-3;5-10;4 bis"),
        (merge, "1-10 manca 4 bis", "1-10", "1-10 manca 4 bis"),
        (merge, "1-10 manca 4 bis", "4 bis", "1-10;4 bis"),
        (merge, "4 bis", "4 bis(1953)", "4 bis(1953)"),
        (merge, "1950-1960 manca 1955,n.4 bis", "1950-1970", "1950-1970"),
        (add, "1-10 manca 4 bis", "4", "1-10 manca 4 bis"),
        (add, "1950-1960 manca 1955,n.4 bis", "1955,n.4", "1950-1960 manca 1955,n.4 bis"),
        (fill_gap, "1-10 manca 4 bis", "4 bis", "1-10;4 bis"),
        (fill_gap, "1950-1960 manca 1955,n.4 bis", "1955", "1950-1960"),
        (subtract, "1-10", "4 bis", "1-10"),
        (subtract, "4 bis", "1-10", "4 bis"),
        (subtract, "4 bis(1953)", "1(1950)-10(1959)", "4 bis(1953)"),
        (subtract, "4 bis(1953)", "1950-1959", ""),
        (subtract, "1-10", "1-10 manca 4 bis", "4 bis"),
        (withdraw, "1-10", "4 bis", "1-10 manca 4 bis"),
        (mark_gap, "1-10", "4 bis", "1-10 manca 4 bis"),
    ],
)
def test_operation(operation, one, other, expected):
    assert result(operation, one, other) == expected


def with_bis(text, units):
    return add(read(text), read(units), as_of=TODAY)


@pytest.mark.parametrize(
    ("text", "bis", "units", "expected"),
    [
        ("1-10", "4 bis", "4", "1-3;5-10;4 bis"),
        ("1-10", "4 bis", "4 bis", "1-10"),
        ("1950-1953", "4 bis(1953)", "1953", "1950-1952"),
        ("1-4", "4(1953),n.2 bis", "4", "1-3"),
    ],
)
def test_a_bis_is_withdrawn_with_what_it_is_part_of(text, bis, units, expected):
    assert written(withdraw(with_bis(text, bis), read(units), as_of=TODAY)) == expected


def test_a_bis_goes_to_its_side_of_a_split():
    before, after = split(with_bis("1(1950)-10(1959)", "4 bis"), year=1955, as_of=TODAY)
    assert (before.bis, after.bis) == (read("4 bis").bis, ())
    assert halves("1-10 manca 9 bis", volume=6) == ("1-5", "6-10 manca 9 bis")


def test_a_bis_survives_closing_and_reopening():
    statement = with_bis("1(1950)-", "4 bis(1953)")
    assert reopen(close(statement, year=1960, volume=11, as_of=TODAY)) == statement


def test_a_bis_is_said_in_words():
    statement = Statement(bis=read("4 bis(1953)").bis, missing_bis=read("1955,n.2 ter").bis)
    assert written(statement, "en") == (
        "Held: vol. 4 bis (1953). No longer received. Missing: n. 2 ter (1955)."
    )
    assert written(statement, "it") == (
        "Posseduto: vol. 4 bis (1953). Non più ricevuto. Manca: n. 2 ter (1955)."
    )


def test_the_acnp_style_names_a_bis():
    statement = with_bis("1(1950)-10(1959) lac 1951 manca 6 bis", "1970,n.4 bis")
    assert acnp_columns(statement, TODAY.year) == ("1950-1959;1970,n.4 bis;", "1951 manca v.6 bis")
    assert written(read("1(1950)-10(1959) manca 6 bis"), "acnp") == "1950-1959; manca v.6 bis"
