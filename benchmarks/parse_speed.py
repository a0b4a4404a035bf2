"""Parse real statements once each, against a bare regular-expression pass over them.

python -m benchmarks.parse_speed FILE...

A file is CSV or TSV with a `holdings` or `statement` column, JSON Lines with a `text`, or plain lines.
"""

import csv
import json
import re
import sys
import time
from collections.abc import Callable
from datetime import date
from pathlib import Path

from serials.holdings import parse

TODAY = date(2026, 12, 20)
ROUNDS = 15


def statements(path: Path) -> list[str]:
    """Return the statements of a file of any kind that the benchmarks take."""
    if path.suffix in (".txt", ".jsonl"):
        lines = [line for line in path.read_text(encoding="utf-8").splitlines() if line.strip()]
        return lines if path.suffix == ".txt" else [json.loads(line)["text"] for line in lines]
    with path.open(encoding="utf-8-sig", newline="") as file:
        tabs = {"delimiter": "\t", "quoting": csv.QUOTE_NONE} if path.suffix == ".tsv" else {}
        return [row.get("holdings") or row["statement"] for row in csv.DictReader(file, **tabs)]


def tokenise(text: str) -> object:
    return re.findall(r"\d+|[^\W\d]+|\S", text)


def parse_only(text: str) -> object:
    return parse(text, TODAY)


def parse_and_derive(text: str) -> object:
    result = parse(text, TODAY)
    return result.canonical, result.years, result.volumes


def one_pass(work: Callable[[str], object], texts: list[str]) -> float:
    start = time.process_time()
    for text in texts:
        work(text)
    return time.process_time() - start


def report(name: str, texts: list[str]) -> None:
    valid = sum(parse(text, TODAY).valid for text in texts)
    distinct = list(dict.fromkeys(texts))
    works = (tokenise, parse_only, parse_and_derive)
    rounds = [[one_pass(work, distinct) for work in works] for _ in range(ROUNDS)]
    bare, parsed, derived = map(min, zip(*rounds, strict=True))
    print(
        f"{name}: {valid} of {len(texts)} valid ({valid / len(texts):.1%});"
        f" parse {parsed / bare:.1f}× the bare pass, {derived / bare:.1f}× with canonical form"
        f" and ranges; {parsed / len(distinct) * 1e6:.0f} µs a statement"
    )


if __name__ == "__main__":
    files = {Path(name).name: statements(Path(name)) for name in sys.argv[1:]}
    for name, texts in files.items():
        report(name, texts)
    report("all", [text for texts in files.values() for text in texts])
