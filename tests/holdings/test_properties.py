"""Laws that hold for every statement, tried on random ones and against a naive model of sets."""

from contextlib import suppress
from operator import itemgetter

from hypothesis import given, strategies as st

from serials.errors import InvalidError
from serials.holdings import covers, merge, parse, split, subtract, write
from serials.holdings.styles import STYLES
from tests.holdings.strategies import (
    FIRST,
    ISSUES,
    LAST,
    RANK,
    UNDATED_TERMS,
    VOLUME_OFFSET,
    YEARS,
    any_terms,
    best,
    copies,
    jumbles,
    odd_statements,
    year_status,
)
from tests.sample_data import TODAY


def read(text):
    return parse(text, TODAY).statement


def text_of(statement):
    return write(statement, as_of=TODAY)


def merged(*texts):
    """Merge through the written form, as stored statements are."""
    return text_of(merge([read(text) for text in texts if text], as_of=TODAY))


def status(statement, **question):
    return covers(statement, **question, as_of=TODAY).status


def assert_reads_back(result):
    again = parse(result.canonical, TODAY)
    assert again.statement == result.statement
    assert again.canonical == result.canonical
    assert all(write(result.statement, style, as_of=TODAY) for style in STYLES)


@given(st.one_of(st.text(max_size=40), jumbles))
def test_any_text_reads_back_or_has_a_fault_with_a_place_and_words(text):
    result = parse(text, TODAY)
    assert result.valid == all(fault.severity != "error" for fault in result.diagnostics)
    for fault in result.to_json("it")["diagnostics"]:
        assert 0 <= fault["start"] <= fault["end"] <= len(text)
        assert fault["message"]
    if result.valid:
        assert_reads_back(result)


@given(st.one_of(any_terms.flatmap(odd_statements), copies(issues=True).map(itemgetter(0))))
def test_canonical_form_is_stable_and_keeps_the_meaning(text):
    assert_reads_back(parse(text, TODAY))


@given(copies(issues=True), st.sampled_from(["reicat", "z3971"]))
def test_other_notations_read_back(copy, style):
    statement = read(copy[0])
    assert read(write(statement, style, as_of=TODAY)) == statement


@given(st.lists(copies(issues=True), min_size=1, max_size=3))
def test_merge_agrees_with_a_set_model(drawn):
    texts, models = zip(*drawn, strict=True)
    statement = read(merged(*texts))
    for year in YEARS:
        assert status(statement, year=year) == year_status(models, year), year
        for issue in ISSUES[:5]:
            assert status(statement, year=year, issue=issue) == best(models, (year, issue))


@given(st.lists(copies(numbered=True, volume_gaps=True), min_size=1, max_size=3))
def test_merge_never_claims_more_than_its_copies(drawn):
    texts, models = zip(*drawn, strict=True)
    statement = read(merged(*texts))
    for year in YEARS:
        for question in ({"year": year}, {"volume": year - VOLUME_OFFSET}):
            answer, truth = covers(statement, **question, as_of=TODAY), year_status(models, year)
            assert (answer.status == "missing") == (truth == "missing")
            assert RANK[answer.status] <= RANK[truth] or not answer.exact


@given(st.data(), st.booleans())
def test_merge_laws(data, numbered):
    a, b, c = (data.draw(copies(numbered, issues=True))[0] for _ in range(3))
    assert merged(a, b) == merged(b, a)
    assert merged(merged(a, b), c) == merged(a, merged(b, c)) == merged(a, b, c)
    assert merged(merged(a), merged(a)) == merged(a, merged(a)) == merged(a)


@given(copies(), copies(), copies())
def test_merge_is_associative_in_meaning_when_terms_are_mixed(a, b, c):
    left, right = merged(merged(a[0], b[0]), c[0]), merged(a[0], merged(b[0], c[0]))
    assert [status(read(left), year=y) for y in YEARS] == [
        status(read(right), year=y) for y in YEARS
    ]


@given(st.data(), any_terms)
def test_operations_on_odd_statements_give_valid_ones(data, terms):
    texts = [data.draw(odd_statements(terms)) for _ in range(2)]
    one, other = map(read, texts)
    assert merged(*texts) == merged(*reversed(texts))
    results = [merge([one, other], as_of=TODAY)]
    with suppress(InvalidError):
        results.append(subtract(one, other, as_of=TODAY))
    boundary = {"volume": 8} if terms in UNDATED_TERMS else {"year": 1955}
    with suppress(InvalidError):
        results += split(one, **boundary, as_of=TODAY)
    assert all(parse(text_of(result), TODAY).valid for result in results if result)
    assert status(one, year=1955, volume=3, issue=2) in (*RANK, "unknown")


@given(any_terms.flatmap(odd_statements), any_terms.flatmap(odd_statements))
def test_statements_in_unlike_terms_merge_in_either_order(one, other):
    assert merged(one, other) == merged(other, one)
    assert parse(merged(one, other), TODAY).valid


@given(copies(issues=True), st.integers(FIRST, LAST), st.booleans())
def test_split_then_merge_loses_nothing(copy, year, with_volumes):
    text, model = copy
    volume = year - VOLUME_OFFSET if with_volumes else None
    before, after = map(text_of, split(read(text), year=year, volume=volume, as_of=TODAY))
    assert merged(before, after) == merged(text)
    for asked in YEARS:
        own, other = (before, after) if asked < year else (after, before)
        assert (status(read(own), year=asked) if own else "missing") == year_status([model], asked)
        assert not other or status(read(other), year=asked) == "missing"


@given(st.data(), st.integers(1955, 1965))
def test_split_loses_no_volume_and_refuses_only_a_false_boundary(data, year):
    first, last = data.draw(st.integers(1, 9)), data.draw(st.integers(10, 20))
    statement = read(f"{first}({1949 + first})-{last}({1949 + last})")
    truth = {"last_year": year - 1, "volume": year - 1949, "last_volume": year - 1950}
    errors = st.sampled_from([0, 0, 0, None, -4, -1, 1])
    boundary = {}
    for name, value in truth.items():
        error = data.draw(errors)
        if error is not None:
            boundary[name] = value + error
    try:
        parts = split(statement, year=year, **boundary, as_of=TODAY)
    except InvalidError:
        assert any(boundary[name] != truth[name] for name in boundary)
    else:
        assert merged(*map(text_of, parts)) == text_of(statement)


@given(copies(), copies())
def test_subtract_agrees_with_a_set_model(one, other):
    left = text_of(subtract(read(one[0]), read(other[0]), as_of=TODAY))
    for year in YEARS:
        lacking = (
            year_status([one[1]], year) != "missing" and year_status([other[1]], year) != "held"
        )
        assert (bool(left) and status(read(left), year=year) != "missing") == lacking, year
