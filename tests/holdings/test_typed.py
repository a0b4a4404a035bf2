"""Statements as people type them. The right values are model-labelled."""

import random
import re
from collections import Counter

import pytest

from benchmarks.accuracy import Outcome, false_certainties, outcome_of, years_in
from serials.holdings import covers, parse
from serials.holdings.grammar.runs import run as run_grammar
from serials.holdings.lexer.fast_path import fast_tokens
from serials.holdings.lexer.scanning import tokenise_fully
from tests.sample_data import TODAY, cases

TYPED = cases("statements-typed.jsonl")
WRITTEN = cases("statements-written.jsonl")
SURE = [case["text"] for case in TYPED + WRITTEN if not case.get("hard")]
TEXTS = [case["text"] for case in TYPED + WRITTEN + cases("holdings.jsonl")]
UNKNOWN_WORDS = ["xyzzy", "forse", "ceduti altrove", "da ritrovare", "Alluvionati"]
PIECE = re.compile(r"\w+\.?\s*|\S\s*")


def mutations(count):
    """Yield statements with a piece dropped, added or changed, or with another's ending."""
    chance = random.Random(1)
    pieces = [PIECE.findall(text) for text in TEXTS if text.strip()]
    for _ in range(count):
        one, other = chance.choice(pieces), chance.choice(pieces)
        place, cut = chance.randrange(len(one)), chance.randrange(len(other))
        middle = chance.choice([[], [other[cut]], [one[place], other[cut]], other[cut:]])
        yield "".join([*one[:place], *middle, *one[place + 1 :]])


def answers(text, years):
    statement = parse(text, TODAY).statement
    return [covers(statement, year=year, as_of=TODAY) for year in years]


@pytest.mark.parametrize("case", TYPED, ids=lambda case: case["text"])
def test_typed_case(case):
    assert outcome_of(case) is Outcome.RIGHT
    result = parse(case["text"], TODAY)
    assert result.ending == case.get("ending", result.ending)


def test_written_cases_are_read_rightly_and_without_doubt():
    easy = [case for case in WRITTEN if not case.get("hard")]
    assert [case["text"] for case in easy if outcome_of(case) is not Outcome.RIGHT] == []


def test_no_hard_case_is_surely_held_or_surely_missing_when_it_is_not():
    false = []
    for case in WRITTEN:
        if case.get("hard") and parse(case["text"], TODAY).valid:
            held = years_in(case["years"])
            years = range(min(held) - 3, TODAY.year + 1)
            for year, answer in zip(years, answers(case["text"], years), strict=True):
                if answer.exact and answer.status == ("missing" if year in held else "held"):
                    false.append((case["text"], year))
    assert false == []


@pytest.mark.parametrize(
    ("text", "years", "outcome"),
    [
        ("1950-1960", [[1950, 1960]], Outcome.RIGHT),
        ("1950-1960", [[1950, 1961]], Outcome.WRONG),
        ("1950-2026", [[1950, None]], Outcome.WRONG),
        ("1950-1960 xyzzy", [[1950, 1960]], Outcome.FLAGGED_RIGHT),
        ("1950-1960 xyzzy", [[1950, 1961]], Outcome.FLAGGED),
        ("1950-1960 xyzzy", [[1940, 1960]], Outcome.WRONG),
        ("1960-1950", [[1950, 1960]], Outcome.REFUSED),
    ],
)
def test_the_judge_can_tell_every_outcome(text, years, outcome):
    assert outcome_of({"text": text, "years": years}) is outcome


def test_canonical_form_keeps_the_meaning_and_the_doubts():
    results = [parse(text, TODAY) for text in TEXTS]
    unstable = [
        result.text
        for result in results
        if result.valid and parse(result.canonical, TODAY).statement != result.statement
    ]
    assert unstable == []


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        (
            "1950-1970 lac 1952, manca 1955 + suppl. 1960; ind. 1950-1969",
            {"1950-1970": "held", "1952": "gap", "1955": "missing", "1960": "supplement", "1950-1969": "index"},
        ),
        (
            "1960-1975, 16 volumi, coll. PER 88, rilegati nel 1990",
            {"1960-1975": "held", "16 volumi": "count", "coll. PER 88": "shelfmark", "1990": "date"},
        ),
        ("1950-1960 (xyzzy 1955)", {"1950-1960": "held", "xyzzy 1955": "doubt"}),
        ("1950-1960 «dono 1975»", {"1950-1960": "held", "«dono 1975»": "note"}),
    ],
)  # fmt: skip
def test_roles(text, roles):
    found = parse(text, TODAY).to_json()["roles"]
    assert {text[each["start"] : each["end"]]: each["role"] for each in found} == roles


def test_no_year_vanishes_without_a_role_or_a_doubt():
    lost = []
    for text in (*TEXTS, *mutations(3000)):
        result = parse(text, TODAY)
        passages = result.to_json()["roles"]
        for year in re.finditer(r"(?<![0-9])(1[5-9]|20)[0-9]{2}(?![0-9])", text):
            has_role = any(each["start"] <= year.start() < each["end"] for each in passages)
            if result.valid and not has_role:
                lost.append((text, year[0]))
    assert lost == []


def years_named(case):
    return [case["years"][0][0], *map(int, re.findall(r"(?:1[5-9]|20)[0-9]{2}", case["text"]))]


def test_two_statements_in_a_row_give_no_false_answer_as_exact():
    chance = random.Random(1)
    dated = [case for case in WRITTEN if not case.get("hard") and len(years_named(case)) > 1]
    closed = [case for case in dated if case["years"][-1][1]]
    # `scartato fino al 1983` rightly speaks of the runs before it too.
    dated = [case for case in dated if "scartato fino" not in case["text"]]
    false, tried = [], 0
    while tried < 500:
        one, other = chance.choice(closed), chance.choice(dated)
        if max(one["years"][-1][1], *years_named(one)) + 1 >= min(years_named(other)):
            continue
        tried += 1
        result = parse(f"{one['text'].rstrip('. ')}; {other['text']}", TODAY)
        if result.valid and false_certainties(result, {"years": one["years"] + other["years"]}):
            false.append(result.text)
    assert false == []


def test_unknown_words_never_give_another_answer_that_is_certain():
    chance = random.Random(1)
    changed, seen = [], Counter()
    for text in chance.sample(SURE, 500):
        pieces = PIECE.findall(text)
        place = chance.randrange(len(pieces) + 1)
        other = (
            f"{''.join(pieces[:place])} {chance.choice(UNKNOWN_WORDS)} {''.join(pieces[place:])}"
        )
        is_valid = parse(other, TODAY).valid
        seen[is_valid] += 1
        if not is_valid:
            continue
        named = [int(year) for year in re.findall(r"(?:1[5-9]|20)[0-9]{2}", text)]
        years = sorted({year + step for year in (*named, TODAY.year - 1) for step in (-1, 0, 1)})
        for year, before, after in zip(
            years, answers(text, years), answers(other, years), strict=True
        ):
            if after.exact and after.status not in ("unknown", before.status):
                changed.append((other, year))
    assert changed == []
    assert seen[True] > 400


@pytest.mark.parametrize(
    ("text", "touched", "untouched"),
    [
        ("1950-1960; 1970-1980 (xyzzy 1975); 1990-", [1970, 1975, 1985], [1940, 1955, 1965, 1995]),
        ("1950-1960 xyzzy", [1950, 1960, 1990], [1940]),
        ("1950-1960 e le annate ottocentesche", [1850, 1955, 1990], []),
        ("1950-1960 1970-1980 xyzzy; 1990-", [1950, 1975], [1995]),
        ("1953-1978, in deposito dal 2009", [1990, 2009, 2020], []),
        ("1960-1975 rilegati tranne il 1968", [1968], [1940]),
        ("1950-1960 «xyzzy 1955»", [], [1940, 1955, 1990]),
    ],
)
def test_a_doubt_touches_only_the_years_that_it_could_change(text, touched, untouched):
    assert [answer.exact for answer in answers(text, touched)] == [False] * len(touched)
    assert [answer.exact for answer in answers(text, untouched)] == [True] * len(untouched)


def test_the_short_cut_for_tokens_gives_what_the_passes_give():
    def meanings(tokens):
        return [(token.kind, token.value, token.uncertain) for token in tokens]

    plain = [text for text in (*TEXTS, *mutations(20_000)) if fast_tokens(text)]
    differing = [
        text
        for text in plain
        if meanings(fast_tokens(text)) != meanings(tokenise_fully(text, TODAY.year + 1))
    ]
    assert differing == []
    assert len(plain) > 1000


def test_the_short_cut_for_runs_reads_what_the_grammar_would(monkeypatch):
    texts = [text for text in (*TEXTS, *mutations(6000)) if re.search(r"\([0-9]{4}\)", text)]
    quick = [parse(text, TODAY) for text in texts]
    monkeypatch.setattr(run_grammar, "read_common_run", lambda reader, history: None)
    assert [result.text for result in quick if parse(result.text, TODAY) != result] == []
    assert len(texts) > 1000
