from hypothesis import given, strategies as st

from serials.errors import InvalidError
from serials.holdings import covers, merge, parse, split, subtract, write
from serials.holdings.styles import STYLES
from tests.holdings.strategies import (
    FIRST,
    ISSUES,
    LAST,
    RANK,
    VOLUME_OFFSET,
    YEARS,
    best,
    copies,
    jumbles,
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


@given(st.one_of(st.text(max_size=40), jumbles))
def test_no_text_raises_and_every_fault_has_a_place_and_words(text):
    result = parse(text, TODAY)
    assert result.valid == all(found.severity != "error" for found in result.diagnostics)
    for found in result.to_json("it")["diagnostics"]:
        assert 0 <= found["start"] <= found["end"] <= len(text)
        assert found["message"]


@given(st.one_of(jumbles, copies(issues=True).map(lambda copy: copy[0])))
def test_canonical_form_is_stable_and_keeps_the_meaning(text):
    result = parse(text, TODAY)
    if result.valid:
        again = parse(result.canonical, TODAY)
        assert again.statement == result.statement
        assert again.canonical == result.canonical
        assert all(write(result.statement, style, as_of=TODAY) for style in STYLES)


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


@given(st.lists(jumbles.filter(lambda text: parse(text, TODAY).valid), min_size=2, max_size=2))
def test_operations_on_odd_statements_give_valid_ones(texts):
    one, other = map(read, texts)
    assert merged(*texts) == merged(*reversed(texts))
    results = [merge([one, other], as_of=TODAY)]
    for operation in (
        lambda: [subtract(one, other, as_of=TODAY)],
        lambda: split(one, year=1955, as_of=TODAY),
        lambda: split(one, volume=3, as_of=TODAY),
    ):
        try:
            results += operation()
        except InvalidError:
            continue
    assert all(parse(text_of(result), TODAY).valid for result in results if result)
    assert status(one, year=1955, volume=3, issue=2) in (*RANK, "unknown")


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


@given(st.data(), st.integers(1955, 1965), st.integers(-4, 0))
def test_split_loses_no_volume_whatever_the_boundary(data, year, offset):
    volumes = st.none() | st.integers(1, 20)
    first, last = data.draw(st.integers(1, 9)), data.draw(st.integers(10, 20))
    statement = read(f"{first}({1949 + first})-{last}({1949 + last})")
    boundary = {"volume": data.draw(volumes), "last_volume": data.draw(volumes)}
    try:
        parts = split(statement, year=year, last_year=year + offset, **boundary, as_of=TODAY)
    except InvalidError:
        return
    assert merged(*map(text_of, parts)) == text_of(statement)


@given(copies(), copies())
def test_subtract_agrees_with_a_set_model(one, other):
    left = text_of(subtract(read(one[0]), read(other[0]), as_of=TODAY))
    for year in YEARS:
        lacking = (
            year_status([one[1]], year) != "missing" and year_status([other[1]], year) != "held"
        )
        assert (bool(left) and status(read(left), year=year) != "missing") == lacking, year
