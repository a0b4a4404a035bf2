"""How long holdings statements take to parse, against one regular expression that only cuts them up.

Each distinct statement is parsed once a round, and the fastest round counts. A file is CSV or TSV
with a `holdings` or `statement` column, JSON Lines with a `text`, or `.txt` with one on each line.
"""

import csv
import json
import math
import re
import time
from collections.abc import Callable
from datetime import date
from pathlib import Path

from benchmarks.command_line import argument_parser
from serials.holdings import parse

TODAY = date(2026, 12, 20)
ROUNDS = 15


def statements(path: Path) -> list[str]:
    """Return the statements of a file of any kind that the benchmarks take."""
    if path.suffix == ".txt":
        return _lines(path)
    if path.suffix == ".jsonl":
        return [json.loads(line)["text"] for line in _lines(path)]
    with path.open(encoding="utf-8-sig", newline="") as file:
        if path.suffix == ".tsv":
            rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        else:
            rows = csv.DictReader(file)
        return [row.get("holdings") or row["statement"] for row in rows]


def _lines(path: Path) -> list[str]:
    return [line for line in path.read_text(encoding="utf-8").splitlines() if line.strip()]


def tokenise(text: str) -> object:
    """The baseline: cut a text into numbers, words and marks, which any parser must do."""
    return re.findall(r"\d+|[^\W\d]+|\S", text)


def parse_only(text: str) -> object:
    """Parse a text, and do nothing with the result."""
    return parse(text, TODAY)


def parse_and_derive(text: str) -> object:
    """Parse a text, and work out its canonical form and the years and volumes that it holds."""
    result = parse(text, TODAY)
    return result.canonical, result.years, result.volumes


def one_pass(work: Callable[[str], object], texts: list[str]) -> float:
    """Return the seconds of process time that some work takes over all the texts."""
    start = time.process_time()
    for text in texts:
        work(text)
    return time.process_time() - start


def report(name: str, texts: list[str]) -> None:
    """Time the parsing of some texts, and print one line."""
    valid = sum(1 for text in texts if parse(text, TODAY).valid)
    distinct = list(dict.fromkeys(texts))
    bare = parsed = derived = math.inf
    for _ in range(ROUNDS):  # they take turns, so that the machine's other work falls on all three
        bare = min(bare, one_pass(tokenise, distinct))
        parsed = min(parsed, one_pass(parse_only, distinct))
        derived = min(derived, one_pass(parse_and_derive, distinct))
    print(
        f"{name}: {valid} of {len(texts)} valid ({valid / len(texts):.1%});"
        f" parse {parsed / bare:.1f}× the bare pass, {derived / bare:.1f}× with canonical form"
        f" and ranges; {parsed / len(distinct) * 1e6:.0f} µs a statement"
    )


def main() -> None:
    """Report on each file that the command line names, and then on them all."""
    parser = argument_parser("parse_speed", __doc__)
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    all_texts = []
    for path in parser.parse_args().files:
        texts = statements(path)
        report(path.name, texts)
        all_texts += texts
    report("all", all_texts)


if __name__ == "__main__":
    main()
