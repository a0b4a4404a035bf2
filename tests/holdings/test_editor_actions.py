from random import Random

import pytest
from hypothesis import given

from serials.errors import InvalidError
from serials.holdings import covers, doubtful_years, includes, parse
from serials.holdings.algebra.timeline import by_year
from serials.holdings.editor_actions import apply_editor_action
from tests.holdings.calendars import irregular_calendar, irregular_copy
from tests.holdings.strategies import copies
from tests.sample_data import TODAY, cases


@pytest.mark.parametrize(
    ("text", "step", "units", "expected"),
    [
        ("", "add", "1950", "1950"),
        ("1950-1960", "add", "", "1950-1961"),
        ("1(1950)-11(1960)", "add", "", "1(1950)-12(1961)"),
        ("1(1950)-11(1960)", "add", "1961", "1(1950)-12(1961)"),
        ("1950/51-1959/60", "add", "", "1950/51-1960/61"),
        ("1-5", "add", "", "1-6"),
        ("1(1950)-22(1960)", "add", "", "1(1950)-22(1960);1961"),
        ("1950-", "mark", "1961,n.3", "1950- manca 1961,n.3"),
        ("1950- lac 1961;1970", "fill", "1961", "1950- lac 1970"),
        ("1950-1960", "withdraw", "1955", "1950-1954;1956-1960"),
        ("1950-", "close", "", "1950-2026"),
        ("1(1950)-", "cease", "11(1960)", "1(1950)-11(1960)."),
        ("1950-1960", "cease", "", "1950-1960."),
        ("1950-1960.", "reopen", "", "1950-"),
        ("1950-1960.", "reopen", "1990", "1950-1960;1990-"),
        ("1950/51-", "close", "1970/71", "1950/51-1970/71"),
        ("1950-1951;1953-", "fill", "1952", "1950-"),
        ("1950-1960", "add", "1961 lac 1961", "1950-1961 lac 1961"),
        ("1-10", "mark", "4 bis", "1-10 manca 4 bis"),
        ("1950-1960 xyzzy", "add", "1961", "1950-1961 [da verificare 1950-1960;1962-: xyzzy]"),
        ("1950-1960 [da verificare 1952: x]", "add", "", "1950-1961 [da verificare 1952: x]"),
        (
            "1(1950)-11(1960) [da verificare 1960: x]",
            "add",
            "1961",
            "1(1950)-11(1960);1961 [da verificare 1960: x]",
        ),
    ],
)
def test_a_step_rewrites_the_statement(text, step, units, expected):
    assert apply_editor_action(text, step, units, TODAY) == expected


@pytest.mark.parametrize(
    ("text", "step", "units", "code"),
    [
        ("1950-", "add", "", "units-needed"),
        ("1950/51-1959/60", "withdraw", "1955", "split-year-needed"),
        ("1950-", "mark", "boh", "invalid-units"),
        ("1950-1960", "close", "1955", "cannot-close-there"),
        ("1950-1960 xyzzy", "add", "", "units-needed"),
        ("1-5 [da verificare 1950: x]", "add", "", "units-needed"),
        ("1950-1960", "add", "1961 xyzzy", "invalid-units"),
        ("1950-1960", "withdraw", "1955 lac 1955", "invalid-units"),
        ("1-", "close", "4 bis", "invalid-units"),
        ("1950-(", "add", "1961", "invalid-statement"),
    ],
)
def test_a_step_that_makes_no_sense_is_refused(text, step, units, code):
    with pytest.raises(InvalidError) as refusal:
        apply_editor_action(text, step, units, TODAY)
    assert refusal.value.code == code


def assert_agrees_with_covers(statement):
    drawn = [
        status
        for first, last, status in by_year(statement, 1890, 2026, as_of=TODAY)
        for _ in range(first, last + 1)
    ]
    doubtful = doubtful_years(statement)
    for year, status in enumerate(drawn, start=1890):
        answer = covers(statement, year=year, as_of=TODAY)
        if answer.status in ("held", "partial") and includes(doubtful, (year, year)):
            assert (status, answer.exact) == ("doubtful", False), year
        else:
            assert status == answer.status, year


@given(copies(issues=True, volume_gaps=True))
def test_a_timeline_gives_each_year_the_answer_of_covers(copy):
    assert_agrees_with_covers(parse(copy[0], TODAY).statement)


def test_so_it_does_for_the_cases():
    results = [parse(case["text"], TODAY) for case in cases("holdings.jsonl")]
    for result in filter(lambda each: each.valid, results):
        assert_agrees_with_covers(result.statement)


def test_so_it_does_for_irregular_serials():
    for random in map(Random, range(60)):
        result = parse(irregular_copy(random, irregular_calendar(random)).text, TODAY)
        if result.valid:
            assert_agrees_with_covers(result.statement)


@pytest.mark.parametrize(
    "text",
    [
        "7(1952/53)-10 manca 1952/53",
        "1950-1960;1970,n.4 bis manca 1955,n.2 bis",
        "1950-1960 [da verificare 1955;1959-1970: x]",
        "[da verificare: x]",
    ],
)
def test_so_it_does_for_undated_ends_bis_and_doubt(text):
    assert_agrees_with_covers(parse(text, TODAY).statement)
