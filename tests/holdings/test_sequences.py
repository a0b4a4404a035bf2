"""A serial may start again from volume 1, and then a number alone no longer names one volume."""

import pytest

from serials.errors import InvalidError
from tests.holdings.shorthand import answer, halves, merge, read, result

RESTARTED = "1(1950)-11(1960);1(1961)-9(1969)"


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ("9(1958)-12(1961)", "1(1950)-12(1961)"),
        ("1(1958)-4(1961)", "1(1950)-5(1954);1955-1957;1(1958)-4(1961)"),
    ],
)
def test_years_join_two_runs_only_if_the_numbering_counts_on(later, expected):
    assert result(merge, f"1(1950)-5(1954);{later}", "1955-1957") == expected


def test_a_gap_in_a_number_that_comes_twice_is_certain_in_neither():
    statement = read(f"{RESTARTED} lac 3")
    assert answer(statement, year=1952) == answer(statement, year=1963) == ("held", False)


def test_a_series_label_says_which_of_two_volumes_is_incomplete():
    statement = read("1(1950)-11(1960);n.s. 1(1961)-9(1969) lac n.s. 3")
    assert answer(statement, year=1952) == ("held", True)
    assert answer(statement, year=1963) == ("partial", True)


def test_a_gap_that_may_be_of_either_numbering_is_not_split():
    with pytest.raises(InvalidError) as refusal:
        halves(f"{RESTARTED} lac 3", year=1961)
    assert refusal.value.code == "cannot-divide"


def test_a_gap_in_the_volume_in_which_the_title_changed_goes_to_both_sides():
    text = "1(1950)-20(1969) lac 12"
    before, after = halves(text, year=1961, last_year=1961)
    assert (before, after) == ("1(1950)-12(1961) lac 12", "12(1961)-20(1969) lac 12")
