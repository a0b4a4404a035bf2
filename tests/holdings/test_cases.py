import pytest

from serials.holdings import covers, parse
from tests.sample_data import TODAY, cases


@pytest.mark.parametrize("case", cases("holdings.jsonl"), ids=lambda case: case["text"])
def test_case(case):
    result = parse(case["text"], TODAY)
    found = result.to_json()
    expected = {key: value for key, value in case.items() if key not in ("codes", "covers")}
    assert {key: found[key] for key in expected} == expected
    if case.get("codes") == []:
        assert [found for found in result.diagnostics if found.severity != "info"] == []
    assert set(case.get("codes", ())) <= {found.code for found in result.diagnostics}
    for question in case.get("covers", ()):
        asked = {key: value for key, value in question.items() if key != "status"}
        assert covers(result.statement, **asked, as_of=TODAY).status == question["status"], asked
