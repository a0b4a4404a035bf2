"""How often a holdings statement is read rightly, flagged, or read wrongly with no sign of doubt.

Each line of a JSON Lines file is a statement with its right values: the `years` held, and any that
are only `partial`.

    {"text": "1950-1960, manca il 1955", "years": [[1950, 1954], [1956, 1960]]}

Other files (CSV, TSV, or one statement a line) have no right values, so only their doubts and
refusals are counted.
"""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Any

from benchmarks.command_line import argument_parser
from benchmarks.parse_speed import TODAY, statements
from serials.holdings import AnswerStatus, ParseResult, covers, parse

Case = dict[str, Any]
"""One line of a JSON Lines file."""
_MARGIN = 3
"""How many years before the first that anyone names are asked about too."""


class Outcome(StrEnum):
    """How a reading compares with the right values. A flagged one carries a doubt."""

    RIGHT = "right"
    FLAGGED_RIGHT = "flagged, with the right years"
    FLAGGED = "flagged, with other years"
    REFUSED = "refused"
    WRONG = "wrong but certain"


def years_in(ranges: Iterable[Sequence[Any]]) -> set[int]:
    """Return the years of some ranges. An open one reaches into next year, which a closed cannot."""
    return {year for first, last in ranges for year in range(first, (last or TODAY.year + 2) + 1)}


def false_certainties(result: ParseResult, case: Case) -> list[int]:
    """Return the years for which an exact answer contradicts the right values."""
    held, partial = years_in(case["years"]), case.get("partial", [])
    first = min(held | years_in(result.years)) - _MARGIN
    false_years = []
    for year in range(first, TODAY.year + 1):
        answer = covers(result.statement, year=year, as_of=TODAY)
        if not answer.exact or answer.status == AnswerStatus.UNKNOWN:
            continue
        says_some_is_held = answer.status != AnswerStatus.MISSING
        is_overstated = answer.status == AnswerStatus.HELD and year in partial
        if is_overstated or says_some_is_held != (year in held):
            false_years.append(year)
    return false_years


def _has_right_years(result: ParseResult, case: Case) -> bool:
    if years_in(result.years) != years_in(case["years"]):
        return False
    answers = (covers(result.statement, year=year, as_of=TODAY) for year in case.get("partial", []))
    return all(answer.status == AnswerStatus.PARTIAL for answer in answers)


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


def report_labelled(path: Path, list_faults: bool) -> None:
    """Print how many cases have each outcome, and with `list_faults` each that is not right."""
    cases = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    outcomes = [outcome_of(case) for case in cases]
    counts = Counter(outcomes)
    _report(path.name, {outcome.value: counts[outcome] for outcome in Outcome})
    for case, outcome in zip(cases, outcomes, strict=True):
        if list_faults and outcome is not Outcome.RIGHT:
            print(f"  {outcome}: {case['text']!r} -> {parse(case['text'], TODAY).canonical}")


def report_unlabelled(path: Path) -> None:
    """Print how many statements are read with no doubt, flagged and refused."""
    results = [parse(text, TODAY) for text in statements(path)]
    refused = sum(1 for result in results if not result.valid)
    flagged = sum(1 for result in results if result.doubtful)
    sure = len(results) - refused - flagged
    _report(path.name, {"read with no doubt": sure, "flagged": flagged, "refused": refused})


def main() -> None:
    """Report on each file that the command line names."""
    parser = argument_parser("accuracy", __doc__)
    parser.add_argument("--list", action="store_true", help="show each case that is not right")
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    arguments = parser.parse_intermixed_args()
    for path in arguments.files:
        if path.suffix == ".jsonl":
            report_labelled(path, arguments.list)
        else:
            report_unlabelled(path)


if __name__ == "__main__":
    main()
