"""How often a typed statement is read rightly, flagged, or read wrongly with no sign of doubt.

python -m benchmarks.accuracy [--list] FILE...

A JSON Lines file has the right values: `text`, the `years` held, and any that are `partial`. Other
files (CSV, TSV, or one statement a line) have none, so only their doubts and refusals are counted.
"""

import json
import sys
from collections import Counter
from enum import StrEnum
from pathlib import Path
from typing import Any

from benchmarks.parse_speed import TODAY, statements
from serials.holdings import ParseResult, covers, parse

Case = dict[str, Any]
_MARGIN = 3
"""How many years before the first that anyone names are asked about too."""


class Outcome(StrEnum):
    RIGHT = "right"
    FLAGGED_RIGHT = "flagged, with the right years"
    FLAGGED = "flagged, with other years"
    REFUSED = "refused"
    WRONG = "wrong but certain"


def years_in(ranges: Any) -> set[int]:
    """Return the years of some ranges. An open one reaches into next year, which a closed cannot."""
    return {year for first, last in ranges for year in range(first, (last or TODAY.year + 2) + 1)}


def false_certainties(result: ParseResult, case: Case) -> list[int]:
    """Return the years for which an exact answer contradicts the right values."""
    held, partial = years_in(case["years"]), case.get("partial", [])
    first = min(held | years_in(result.years)) - _MARGIN
    false = []
    for year in range(first, TODAY.year + 1):
        answer = covers(result.statement, year=year, as_of=TODAY)
        if not answer.exact or answer.status == "unknown":
            continue
        is_overstated = answer.status == "held" and year in partial
        if is_overstated or (answer.status == "missing") == (year in held):
            false.append(year)
    return false


def _has_right_years(result: ParseResult, case: Case) -> bool:
    if years_in(result.years) != years_in(case["years"]):
        return False
    answers = (covers(result.statement, year=year, as_of=TODAY) for year in case.get("partial", []))
    return all(answer.status == "partial" for answer in answers)


def outcome_of(case: Case) -> Outcome:
    """Judge a reading. A flag does not excuse an answer that is exact and false."""
    result = parse(case["text"], TODAY)
    if not result.valid:
        return Outcome.REFUSED
    is_right = _has_right_years(result, case)
    if not result.doubtful:
        return Outcome.RIGHT if is_right else Outcome.WRONG
    if false_certainties(result, case):
        return Outcome.WRONG
    return Outcome.FLAGGED_RIGHT if is_right else Outcome.FLAGGED


def _report(name: str, counts: dict[str, int]) -> None:
    total = sum(counts.values())
    shares = (f"{count} {what} ({count / total:.1%})" for what, count in counts.items())
    print(f"{name}: of {total}, " + "; ".join(shares))


def report_labelled(path: Path, listed: bool) -> None:
    cases = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    outcomes = [outcome_of(case) for case in cases]
    counts = Counter(outcomes)
    _report(path.name, {outcome.value: counts[outcome] for outcome in Outcome})
    for case, outcome in zip(cases, outcomes, strict=True):
        if listed and outcome is not Outcome.RIGHT:
            print(f"  {outcome}: {case['text']!r} -> {parse(case['text'], TODAY).canonical}")


def report_unlabelled(path: Path) -> None:
    results = [parse(text, TODAY) for text in statements(path)]
    refused = sum(not result.valid for result in results)
    flagged = sum(result.doubtful for result in results)
    sure = len(results) - refused - flagged
    _report(path.name, {"read with no doubt": sure, "flagged": flagged, "refused": refused})


if __name__ == "__main__":
    for path in (Path(name) for name in sys.argv[1:] if name != "--list"):
        if path.suffix == ".jsonl":
            report_labelled(path, "--list" in sys.argv)
        else:
            report_unlabelled(path)
