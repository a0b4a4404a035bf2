"""How the operations on statements grow: a statement at the length limit against a quarter of it.

python -m benchmarks.algebra [SHAPE...]

Each cell is the seconds of process time at full length, and their ratio to those at a quarter.
Linear growth gives about 4 and quadratic growth about 16. `-` is an operation that was refused.
"""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import partial
from itertools import count

from serials import holdings
from serials.errors import InvalidError
from serials.holdings import MAX_LENGTH, STYLES, Statement
from serials.holdings.model import Doubt
from serials.holdings.ranges import ENDLESS

TODAY = date(2026, 12, 20)
FIRST, YEARS = 1500, 500
COPIES = 2000

Shape = Callable[[int, int], Statement]
"""Builds a statement of a length. The second argument, 0 or 1, gives two that interleave."""


def read(text: str) -> Statement:
    return holdings.parse(text, TODAY).statement


def listed(entries: Iterable[str], length: int) -> str:
    """Join as many entries as fit in a length."""
    found = []
    for entry in entries:
        length -= len(entry) + 1
        if length < 30:
            break
        found.append(entry)
    return ";".join(found)


def numbers(shift: int) -> Iterator[str]:
    return (f"v.{number}" if number > 1200 else str(number) for number in count(1 + shift, 2))


def volumes(shift: int) -> Iterator[str]:
    """Yield dated volumes of a title that has eight a year."""
    return (f"{number}({FIRST + number // 8})" for number in count(1 + shift, 2))


def issues(shift: int) -> Iterator[str]:
    return (f"{FIRST + index // 5},n.{2 * (index % 5) + 1 + shift}" for index in count())


def one_year(shift: int, step: int = 2) -> Iterator[str]:
    return (f"n.{number}(1962)" for number in count(1 + shift, step))


def volume_runs(shift: int) -> Iterator[str]:
    for first in count(1 + shift, 6):
        yield f"v.{first}({FIRST + first // 16})-v.{first + 3}({FIRST + (first + 3) // 16})"


def volumes_inside_runs(shift: int) -> Iterator[str]:
    return (f"v.{number}({FIRST + number // 16})" for number in count(2 + shift, 6))


def restarts(shift: int) -> Iterator[str]:
    return (
        f"1({FIRST + index // 3})-{200 + index + shift}({FIRST + index // 3 + 1})"
        for index in count()
    )


def series(shift: int) -> Iterator[str]:
    return (
        f"{2 + index // 12}. ser. {index % 12 * 9 + 1 + shift}-{index % 12 * 9 + 5}"
        for index in count()
    )


def microfilms(shift: int) -> Iterator[str]:
    return (
        f"{FIRST + index // 2 + shift}-{FIRST + index // 2 + 9} in microfilm" for index in count()
    )


Entries = Callable[[int], Iterable[str]]


def only(entries: Entries, before: str = "", after: str = "") -> Shape:
    return lambda length, shift: read(before + listed(entries(shift), length) + after)


def halves(first: Entries, word: str, second: Entries) -> Shape:
    def build(length: int, shift: int) -> Statement:
        return read(listed(first(shift), length // 2) + word + listed(second(shift), length // 2))

    return build


def doubts(length: int, shift: int) -> Statement:
    years = (FIRST + index % YEARS for index in range(length // 10))
    found = (Doubt(f"w{shift}{index}", ((year, year + 20),)) for index, year in enumerate(years))
    return only(issues)(length // 2, shift)._replace(doubts=tuple(found))


def nested_doubts(length: int, shift: int) -> Statement:
    """Return doubts without an end, or every other year, which cuts each of them into pieces."""
    if shift:
        return read(listed(map(str, range(FIRST, FIRST + YEARS, 2)), length))
    years = (FIRST + index % YEARS for index in range(length // 30))
    found = (Doubt(f"w{index}", ((year, ENDLESS),)) for index, year in enumerate(years))
    return read(str(FIRST))._replace(doubts=tuple(found))


def issues_or_numbers(length: int, shift: int) -> Statement:
    """Return the issues of one year, counted within it or continuously."""
    if shift:
        return only(one_year)(length, shift)
    return read(listed((f"1962,n.{issue}" for issue in count(1, 2)), length))


def bis(length: int, shift: int) -> Statement:
    held, missing = (
        tuple(run._replace(suffix="bis") for run in only(entries)(length // 3, shift).runs)
        for entries in (volumes, numbers)
    )
    return only(volume_runs)(length // 3, shift)._replace(bis=held, missing_bis=missing)


LONG_RUN = "1(1500)-4000(2000)"
SHAPES: dict[str, Shape] = {
    "undated runs": only(numbers),
    "dated runs": only(volumes),
    "listed issues": only(issues),
    "numbers of one year": only(one_year),
    "issues against numbers": issues_or_numbers,
    "runs, gaps throughout": only(volumes, after=" lac"),
    "one run, undated gaps": only(numbers, "1(1500)-9000(2000) lac "),
    "one run, dated gaps": only(volumes, f"{LONG_RUN} lac "),
    "one run, missing volumes": only(volumes, f"{LONG_RUN} manca "),
    "undated run, missing": only(numbers, "1-v.9000 manca "),
    "open run, missing issues": only(issues, "1(1500)- manca "),
    "runs and dated gaps": halves(volume_runs, " lac ", volumes_inside_runs),
    "runs and missing": halves(volume_runs, " manca ", numbers),
    "runs and missing issues": halves(volume_runs, " manca ", issues),
    "one year, missing": halves(one_year, " manca ", partial(one_year, step=4)),
    "years, stray gaps": halves(issues, " lac ", numbers),
    "undated, stray gaps": halves(numbers, " lac ", volumes),
    "years and undated runs": halves(issues, ";v.", numbers),
    "restarts": only(restarts),
    "restarts, dated gaps": halves(restarts, " lac ", volumes),
    "restarts, undated gaps": halves(restarts, " lac ", numbers),
    "series": only(series),
    "reproductions": only(microfilms),
    "reproductions, gaps": halves(issues, "; ", microfilms),
    "doubts": doubts,
    "nested doubts": nested_doubts,
    "bis": bis,
}


def operations(one: Statement, other: Statement) -> dict[str, Callable[[], object]]:
    """Return each operation, ready to run on two statements."""
    units = Statement(other.runs + other.gaps + other.missing, bis=other.bis)
    holes = Statement(one.gaps + one.missing or one.runs)
    held = Statement(one.runs if len(one.runs) > 1 else holes.runs)
    still_open = holdings.reopen(one) if one.runs else one
    questions = [
        {"year": 1510},
        {"volume": 81},
        {"year": 1962, "issue": 7},
        {"year": 1510, "volume": 81},
    ]
    return {
        "merge": lambda: holdings.merge([one, other], as_of=TODAY),
        "subtract": lambda: holdings.subtract(one, other, as_of=TODAY),
        "split": lambda: holdings.split(one, year=1520, volume=_boundary(one), as_of=TODAY),
        "add": lambda: holdings.add(one, units, as_of=TODAY),
        "withdraw": lambda: holdings.withdraw(one, Statement(units.runs[1:]), as_of=TODAY),
        "mark_gap": lambda: holdings.mark_gap(one, held, as_of=TODAY),
        "fill_gap": lambda: holdings.fill_gap(one, holes, as_of=TODAY),
        "close": lambda: holdings.close(
            still_open, year=2020, volume=_boundary(one, 9999), as_of=TODAY
        ),
        "4 covers": lambda: [holdings.covers(one, **asked, as_of=TODAY) for asked in questions],
        "by_year": lambda: holdings.by_year(one, 1450, 2026, as_of=TODAY),
        "normalise": lambda: holdings.normalise(one),
        "6 styles": lambda: [holdings.write(one, style, as_of=TODAY) for style in STYLES],
    }


def _boundary(statement: Statement, volume: int = 160) -> int | None:
    """Return a volume to divide at, if a year is not enough."""
    return None if all(run.start.year for run in statement.held_runs) else volume


def seconds(operation: Callable[[], object]) -> tuple[float, bool]:
    """Return the least process time of two tries, and whether the operation was refused."""
    times, refused = [], False
    for _ in range(2):
        start = time.process_time()
        try:
            operation()
        except InvalidError:
            refused = True
        times.append(time.process_time() - start)
    return min(times), refused


def cell(quarter: Callable[[], object], full: Callable[[], object]) -> str:
    (short, _), (long, refused) = seconds(quarter), seconds(full)
    ratio = f"{long / short:.0f}×" if long >= 0.01 else ""
    return f"{'-' if refused else ''}{long:.2f} {ratio:>3}".rjust(10)


def short_statements(number: int) -> list[Statement]:
    texts = []
    for index in range(number):
        first, span = 1800 + index % 150, 5 + index % 61
        start, end = 2 * (first - 1799), 2 * (first + span - 1799)
        holes = f"lac {first + 2} manca {first + 3};{first + 4},n.{index % 7 + 1}"
        texts.append(f"{start}({first})-{end}({first + span}) {holes}")
    return [read(text) for text in texts]


def main(names: list[str]) -> None:
    print(" " * 25, *(name.rjust(10) for name in operations(Statement(), Statement())))
    for name in names or SHAPES:
        quarter, full = (
            operations(SHAPES[name](length, 0), SHAPES[name](length, 1))
            for length in (MAX_LENGTH // 4, MAX_LENGTH)
        )
        print(name.ljust(25), *(cell(quarter[each], full[each]) for each in full), flush=True)
    quarter_merge, full_merge = (
        partial(holdings.merge, short_statements(number), as_of=TODAY)
        for number in (COPIES // 4, COPIES)
    )
    print(f"{COPIES} short statements".ljust(25), cell(quarter_merge, full_merge))


if __name__ == "__main__":
    main(sys.argv[1:])
