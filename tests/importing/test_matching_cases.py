"""Every case in `cases/files/matching.jsonl`, through the command as a user would run it."""

import json

import pytest

from tests.client import contents
from tests.sample_data import ROOT

FOLDER = ROOT / "tests/cases/files"
CASES = [json.loads(line) for line in (FOLDER / "matching.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["right"])
def test_the_case(case, run, api, context):
    for name, *options in case["import"]:
        cursor = api.get("/changes", limit=1000)["cursor"]
        report = json.loads(
            run("import", FOLDER / name, "--library", "A", "--json", *options).stdout
        )

    found = contents(context)
    results = {
        "titles": found["titles"].total(),
        "copies": found["holdings"].total(),
        "problems": bool(report["problems"]),
        "last_changes": len(api.items("/changes", cursor=cursor)),
        "holders": [
            [serial_id, year, holders(api, serial_id, year)]
            for serial_id, year, _ in case.get("holders", ())
        ],
    }
    if "no_link" in case:
        serial_id, code = case["no_link"]
        links = api.items(f"/serials/{serial_id}/links")
        is_linked = any(link["code"] == code and link["resolved"] for link in links)
        results["no_link"] = None if is_linked else case["no_link"]
    expected = {key: value for key, value in case.items() if key not in ("import", "right")}
    assert {key: results[key] for key in expected} == expected


def holders(api, serial_id, year):
    answers = api.items("/availability", serial_id=serial_id, year=year)
    return {answer["library"]: answer["status"] for answer in answers}
