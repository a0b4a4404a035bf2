"""How the time of each operation on holdings statements (merge, split…) grows with their length.

Each row is a shape of statement from `benchmarks.shapes`, and each column an operation. A cell such
as `0.20 4×` is the seconds of process time at the length limit, and their ratio to those at a
quarter of it. Linear growth gives about 4, and quadratic growth about 16. A `-` marks an operation
that was refused.
"""

import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from benchmarks.command_line import argument_parser
from benchmarks.shapes import SHAPES, TODAY, Shape, read
from serials import holdings
from serials.errors import InvalidError
from serials.holdings import MAX_LENGTH, STYLES, Statement

COPIES = 2000
"""How many short statements the last row merges, as for a title that many libraries hold."""
_TOO_SHORT_TO_COMPARE = 0.01
"""In seconds."""

Operation = Callable[[], object]


class Timing(NamedTuple):
    """How long an operation took, and whether it ended in a refusal."""

    seconds: float
    refused: bool


def operations(one: Statement, other: Statement) -> dict[str, Operation]:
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


def operations_on(shape: Shape, length: int) -> dict[str, Operation]:
    """Return each operation, ready to run on the two statements of a shape."""
    return operations(shape(length, 0), shape(length, 1))


def timed(operation: Operation) -> Timing:
    """Run an operation twice, and return the lesser process time."""
    times, refused = [], False
    for _ in range(2):
        start = time.process_time()
        try:
            operation()
        except InvalidError:
            refused = True
        times.append(time.process_time() - start)
    return Timing(min(times), refused)


def cell(at_quarter: Operation, at_full: Operation) -> str:
    """Time an operation at both sizes, and return its cell of the table."""
    quarter, full = timed(at_quarter), timed(at_full)
    mark = "-" if full.refused else ""
    ratio = ""
    if full.seconds >= _TOO_SHORT_TO_COMPARE:
        ratio = f"{full.seconds / quarter.seconds:.0f}×"
    return f"{mark}{full.seconds:.2f} {ratio:>3}".rjust(10)


def short_statements(number: int) -> list[Statement]:
    """Return different statements such as `2(1800)-12(1805) lac 1802 manca 1803;1804,n.1`."""
    texts = []
    for index in range(number):
        first, span = 1800 + index % 150, 5 + index % 61
        start, end = 2 * (first - 1799), 2 * (first + span - 1799)
        holes = f"lac {first + 2} manca {first + 3};{first + 4},n.{index % 7 + 1}"
        texts.append(f"{start}({first})-{end}({first + span}) {holes}")
    return [read(text) for text in texts]


def merging(number: int) -> Operation:
    """Return the merge of so many short statements, ready to run."""
    return partial(holdings.merge, short_statements(number), as_of=TODAY)


def main() -> None:
    """Print the table, for the shapes that the command line names or for them all."""
    parser = argument_parser("algebra", __doc__)
    parser.add_argument("shapes", metavar="SHAPE", nargs="*", help="; ".join(SHAPES))
    names = parser.parse_args().shapes or list(SHAPES)
    if unknown := [name for name in names if name not in SHAPES]:
        parser.error(f"no such shape: {', '.join(unknown)}")
    columns = list(operations(Statement(), Statement()))
    print(" " * 25, *(column.rjust(10) for column in columns))
    for name in names:
        quarter = operations_on(SHAPES[name], MAX_LENGTH // 4)
        full = operations_on(SHAPES[name], MAX_LENGTH)
        cells = [cell(quarter[column], full[column]) for column in columns]
        print(name.ljust(25), *cells, flush=True)
    print(f"{COPIES} short statements".ljust(25), cell(merging(COPIES // 4), merging(COPIES)))


if __name__ == "__main__":
    main()
