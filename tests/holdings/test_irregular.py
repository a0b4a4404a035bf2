"""A volume is not its year: serials with several volumes a year, or none in some."""

from contextlib import suppress
from random import Random

import pytest

from serials.errors import InvalidError
from serials.holdings import add, fill_gap, mark_gap, parse, reopen, split, subtract, withdraw
from tests.holdings.calendars import irregular_calendar, irregular_copy
from tests.holdings.shorthand import answer, halves, merge, read, result, written
from tests.holdings.strategies import RANK
from tests.sample_data import TODAY

TWO_A_YEAR = "1(1950)-20(1959)"
NOTE = "«più volumi o numeri in un anno»"
SEEDS = range(300)


@pytest.mark.parametrize("operation", [merge, add, fill_gap])
def test_one_volume_does_not_fill_a_missing_year(operation):
    text = result(operation, f"{TWO_A_YEAR} manca 1955", "11(1955)")
    assert text == "1(1950)-1954;11(1955);1956-20(1959)"
    assert answer(read(text), volume=11) == ("held", True)
    assert answer(read(text), volume=12) == ("unknown", False)
    assert answer(read(text), year=1955) == ("held", False)


@pytest.mark.parametrize(
    ("operation", "one", "other", "expected"),
    [
        (merge, f"{TWO_A_YEAR} lac 1955", "11(1955)", f"{TWO_A_YEAR} lac 1955"),
        (merge, f"{TWO_A_YEAR} lac 11(1955)", "1955", TWO_A_YEAR),
        (merge, f"{TWO_A_YEAR} manca 11-12", "11(1955)", f"{TWO_A_YEAR} manca 12"),
        (merge, "1(1950)-10(1954);13(1956)-", "11(1955)", "1(1950)-11(1955);13(1956)-"),
        (merge, "1954-17(1959)", "1958-17(1959) manca 16(1959)", f"1954-17(1959); {NOTE}"),
        (merge, "2(1950)-", "8(1954)", "2(1950)-8(1954)-"),
        (merge, "5(1950/52)-", "12(1955)", "5(1950/52)-12(1955)-"),
        (subtract, TWO_A_YEAR, "11(1955)", f"{TWO_A_YEAR} manca 11(1955)"),
        (subtract, TWO_A_YEAR, f"{TWO_A_YEAR} manca 11(1955)", f"11(1955); {NOTE}"),
        (withdraw, TWO_A_YEAR, "11(1955)", f"{TWO_A_YEAR} manca 11(1955)"),
        (withdraw, "1960-1965", "marzo 1962", "1960-1965 lac 1962"),
        (withdraw, "1960-1965", "lug. 1962-giu. 1964", "1960-1962;1964-1965 lac 1962;1964"),
        (withdraw, TWO_A_YEAR, "1955", "1(1950)-1954;1956-20(1959)"),
        (withdraw, TWO_A_YEAR, "1-19", f"20(1959); {NOTE}"),
        (withdraw, "1950-1959", "11(1955)-12(1955)", "1950-1959 manca 11(1955)-12(1955)"),
        (withdraw, "1950-1959", "1(1950)-11(1955)", f"1955-1959 lac 1955 manca 11(1955); {NOTE}"),
        (mark_gap, TWO_A_YEAR, "11(1955)", f"{TWO_A_YEAR} lac 11(1955)"),
    ],
)
def test_an_operation_keeps_to_the_volumes_named(operation, one, other, expected):
    assert read(result(operation, one, other)) == read(expected)


def test_a_copy_places_its_missing_year_by_the_dates_of_another():
    text = result(merge, "9(1955)-17(1960) manca 1960", "10(1955)-12(1955) manca 11(1955)")
    status, _ = answer(read(text), volume=11)
    assert status == "held"


def test_a_run_that_stops_at_an_issue_does_not_supply_the_rest_of_its_year():
    text = result(merge, "11(1955)-1955,n.3", "14(1955)-20(1959)")
    status, _ = answer(read(text), volume=13)
    assert status != "held"


def test_a_volume_that_is_not_held_cannot_be_marked_though_its_year_is():
    with pytest.raises(InvalidError) as refusal:
        result(mark_gap, "5(1954)-8(1956)", "9(1956)")
    assert refusal.value.code == "not-held"


def test_a_part_that_would_pass_for_one_a_year_says_that_it_is_not():
    before, after = halves("11(1955)-12(1955)", volume=12)
    assert answer(read(before), year=1955) == answer(read(after), year=1955) == ("held", False)
    assert result(merge, before, after) == "11(1955)-12(1955)"


def test_a_gap_in_the_year_of_a_cut_goes_to_both_sides():
    _, after = halves("10(1953)-15(1954) lac 1953", volume=11)
    assert answer(read(after), volume=11) == ("held", False)


def test_a_reopened_run_still_shows_its_pace():
    assert written(reopen(read("2(1950)-20(1959)"))) == "2(1950)-20(1959)-"
    assert written(reopen(read(TWO_A_YEAR))) == "1(1950)-"


def draw(seed):
    """Return a calendar, two copies and some whole units, unless one of them may be misread."""
    random = Random(seed)
    calendar = irregular_calendar(random)
    drawn = [irregular_copy(random, calendar, holes) for holes in (True, True, False)]
    for copy in drawn:
        parsed = parse(copy.text, TODAY)
        if not parsed.valid or parsed.doubtful:
            return None
        if "manca" in copy.text and not calendar.is_told_by(copy):
            return None
    return calendar, *drawn


@pytest.fixture(scope="module")
def serials():
    drawn = list(filter(None, map(draw, SEEDS)))
    assert len(drawn) > len(SEEDS) / 2
    return drawn


def questions(calendar):
    """Yield each question, with the volumes that it is about."""
    by_number = "volume" if calendar.caption == "v." else "issue"
    for year in calendar.years:
        yield {"year": year}, calendar.volumes_in(year)
    for volume, (first, last) in calendar.period_of.items():
        yield {by_number: volume}, [volume]
        if first == last:
            yield {by_number: volume, "year": first}, [volume]


def assert_sound(statement, calendar, truth, gap_may_be=()):
    """Check that no exact answer contradicts the true status of the volumes.

    An operation that cannot tell what is left of a gap keeps it, though it may be `gap_may_be`.
    """
    for question, volumes in questions(calendar):
        status, exact = answer(statement, **question)
        found = {truth.get(volume, "missing") for volume in volumes}
        true_status = found.pop() if len(found) == 1 else "partial"
        if exact and not (status == "partial" and true_status in gap_may_be):
            assert status == true_status, (written(statement), question)


def test_no_exact_answer_is_false(serials):
    for calendar, copy, _, _ in serials:
        if calendar.is_told_by(copy):
            assert_sound(read(copy.text), calendar, copy.status)


def together(one, other):
    return {
        volume: max(one.get(volume, "missing"), other.get(volume, "missing"), key=RANK.get)
        for volume in one | other
    }


def wanted(one, other):
    left = {volume: status for volume, status in one.items() if other.get(volume) != "held"}
    return left | dict.fromkeys(left.keys() & other.keys(), "partial")


def marked(one, other):
    return one | dict.fromkeys(one.keys() & other.keys(), "partial")


@pytest.mark.parametrize(
    ("operation", "on_sets", "gap_may_be"),
    [
        (merge, together, ["held"]),
        (add, together, ["held"]),
        (fill_gap, together, ["held"]),
        (subtract, wanted, ["held", "missing"]),
        (withdraw, wanted, ["held", "missing"]),
        (mark_gap, marked, []),
    ],
)
def test_no_operation_claims_what_the_sets_contradict(serials, operation, on_sets, gap_may_be):
    checked = 0
    for calendar, one, copy, units in serials:
        other = copy if operation in (merge, subtract) else units
        if not calendar.is_told_by(one, other):
            continue
        with suppress(InvalidError):
            statement = operation(read(one.text), read(other.text), as_of=TODAY)
            assert_sound(statement, calendar, on_sets(one.status, other.status), gap_may_be)
            checked += 1
    assert checked > 20


@pytest.mark.parametrize("by", ["year", "volume"])
def test_nor_does_a_split(serials, by):
    for calendar, copy, _, units in serials:
        volume = min(units.status)
        if by == "year":
            volume = calendar.beside(volume)[0]
        if not calendar.is_told_by(copy) or (by == "volume" and calendar.caption != "v."):
            continue
        year, _ = calendar.period_of[volume]
        boundary = {"year": year} if by == "year" else {"volume": volume}
        earlier = {each: status for each, status in copy.status.items() if each < volume}
        later = {each: status for each, status in copy.status.items() if each >= volume}
        with suppress(InvalidError):
            before, after = split(read(copy.text), **boundary, as_of=TODAY)
            assert_sound(before, calendar, earlier)
            assert_sound(after, calendar, later)
