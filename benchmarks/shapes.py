"""Very long holdings statements of many shapes, for `benchmarks.algebra` to work on.

A shape is a function of a length in characters and a `shift`, which is 0 or 1. The two shifts give
statements that interleave, and that is the most work for a merge:

>>> from itertools import islice
>>> list(islice(undated_volumes(0), 3)), list(islice(undated_volumes(1), 3))
(['1', '3', '5'], ['2', '4', '6'])

In the statements, `lac` starts a list of gaps (held, but not whole), and `manca` a list of what is
missing.
"""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import partial
from itertools import count

from serials import holdings
from serials.holdings import ENDLESS, Doubt, Run, Statement

TODAY = date(2026, 12, 20)
FIRST_YEAR = 1500
YEAR_COUNT = 500
_SPARE_LENGTH = 30
"""Characters that a list leaves free, for the words around it."""

Shape = Callable[[int, int], Statement]
"""Builds a statement of a length. The second argument, 0 or 1, gives two that interleave."""


def read(text: str) -> Statement:
    """Return the meaning of a valid text."""
    return holdings.parse(text, TODAY).statement


def joined(entries: Iterable[str], length: int) -> str:
    """Join as many entries as fit in a length."""
    fitting = []
    for entry in entries:
        length -= len(entry) + 1
        if length < _SPARE_LENGTH:
            break
        fitting.append(entry)
    return ";".join(fitting)


def undated_volumes(shift: int) -> Iterator[str]:
    """Yield `1`, `3`, `5`… A large number gets a `v.`, so that it is not taken for a year."""
    return (f"v.{number}" if number > 1200 else str(number) for number in count(1 + shift, 2))


def dated_volumes(shift: int) -> Iterator[str]:
    """Yield `1(1500)`, `3(1500)`… of a title that has eight volumes a year."""
    return (f"{number}({FIRST_YEAR + number // 8})" for number in count(1 + shift, 2))


def issues(shift: int) -> Iterator[str]:
    """Yield `1500,n.1`, `1500,n.3`…: five issues of each year."""
    return (f"{FIRST_YEAR + index // 5},n.{2 * (index % 5) + 1 + shift}" for index in count())


def one_year(shift: int, step: int = 2) -> Iterator[str]:
    """Yield `n.1(1962)`, `n.3(1962)`…: continuously numbered issues, all of one year."""
    return (f"n.{number}(1962)" for number in count(1 + shift, step))


def volume_runs(shift: int) -> Iterator[str]:
    """Yield `v.1(1500)-v.4(1500)`, `v.7(1500)-v.10(1500)`…"""
    for first in count(1 + shift, 6):
        yield f"v.{first}({FIRST_YEAR + first // 16})-v.{first + 3}({FIRST_YEAR + (first + 3) // 16})"


def volumes_inside_runs(shift: int) -> Iterator[str]:
    """Yield `v.2(1500)`, `v.8(1500)`…: one volume inside each of the `volume_runs`."""
    return (f"v.{number}({FIRST_YEAR + number // 16})" for number in count(2 + shift, 6))


def restarts(shift: int) -> Iterator[str]:
    """Yield `1(1500)-200(1501)`, `1(1500)-201(1501)`…: the numbering starts again every time."""
    return (
        f"1({FIRST_YEAR + index // 3})-{200 + index + shift}({FIRST_YEAR + index // 3 + 1})"
        for index in count()
    )


def series(shift: int) -> Iterator[str]:
    """Yield `2. ser. 1-5`, `2. ser. 10-14`…: twelve runs in each numbered series."""
    return (
        f"{2 + index // 12}. ser. {index % 12 * 9 + 1 + shift}-{index % 12 * 9 + 5}"
        for index in count()
    )


def microfilms(shift: int) -> Iterator[str]:
    """Yield `1500-1509 in microfilm`…: runs on film that overlap."""
    return (
        f"{FIRST_YEAR + index // 2 + shift}-{FIRST_YEAR + index // 2 + 9} in microfilm"
        for index in count()
    )


Entries = Callable[[int], Iterable[str]]
"""One of the functions above: given a shift, it yields the entries of an endless list."""


def one_list(entries: Entries, before: str = "", after: str = "") -> Shape:
    """Return the shape that is one list, between some fixed words."""
    return lambda length, shift: read(before + joined(entries(shift), length) + after)


def two_lists(first: Entries, word: str, second: Entries) -> Shape:
    """Return the shape that is two lists of equal length, with a word between them."""

    def build(length: int, shift: int) -> Statement:
        return read(joined(first(shift), length // 2) + word + joined(second(shift), length // 2))

    return build


def doubts(length: int, shift: int) -> Statement:
    """Return a list of issues with many doubts, whose years overlap."""
    years = (FIRST_YEAR + index % YEAR_COUNT for index in range(length // 10))
    all_doubts = (
        Doubt(f"w{shift}{index}", ((year, year + 20),)) for index, year in enumerate(years)
    )
    return one_list(issues)(length // 2, shift)._replace(doubts=tuple(all_doubts))


def nested_doubts(length: int, shift: int) -> Statement:
    """Return doubts without an end, or every other year, which cuts each of them into pieces."""
    if shift:
        return read(joined(map(str, range(FIRST_YEAR, FIRST_YEAR + YEAR_COUNT, 2)), length))
    years = (FIRST_YEAR + index % YEAR_COUNT for index in range(length // 30))
    all_doubts = (Doubt(f"w{index}", ((year, ENDLESS),)) for index, year in enumerate(years))
    return read(str(FIRST_YEAR))._replace(doubts=tuple(all_doubts))


def issues_or_numbers(length: int, shift: int) -> Statement:
    """Return the issues of one year, counted within it or continuously."""
    if shift:
        return one_list(one_year)(length, shift)
    return read(joined((f"1962,n.{issue}" for issue in count(1, 2)), length))


def bis(length: int, shift: int) -> Statement:
    """Return runs with many extra volumes such as `4 bis`, some held and some missing."""

    def extra_volumes(entries: Entries) -> tuple[Run, ...]:
        runs = one_list(entries)(length // 3, shift).runs
        return tuple(run._replace(suffix="bis") for run in runs)

    statement = one_list(volume_runs)(length // 3, shift)
    return statement._replace(
        bis=extra_volumes(dated_volumes), missing_bis=extra_volumes(undated_volumes)
    )


LONG_RUN = "1(1500)-4000(2000)"
SHAPES: dict[str, Shape] = {
    "undated runs": one_list(undated_volumes),
    "dated runs": one_list(dated_volumes),
    "listed issues": one_list(issues),
    "numbers of one year": one_list(one_year),
    "issues against numbers": issues_or_numbers,
    "runs, gaps throughout": one_list(dated_volumes, after=" lac"),
    "one run, undated gaps": one_list(undated_volumes, "1(1500)-9000(2000) lac "),
    "one run, dated gaps": one_list(dated_volumes, f"{LONG_RUN} lac "),
    "one run, missing volumes": one_list(dated_volumes, f"{LONG_RUN} manca "),
    "undated run, missing": one_list(undated_volumes, "1-v.9000 manca "),
    "open run, missing issues": one_list(issues, "1(1500)- manca "),
    "runs and dated gaps": two_lists(volume_runs, " lac ", volumes_inside_runs),
    "runs and missing": two_lists(volume_runs, " manca ", undated_volumes),
    "runs and missing issues": two_lists(volume_runs, " manca ", issues),
    "one year, missing": two_lists(one_year, " manca ", partial(one_year, step=4)),
    "years, stray gaps": two_lists(issues, " lac ", undated_volumes),
    "undated, stray gaps": two_lists(undated_volumes, " lac ", dated_volumes),
    "years and undated runs": two_lists(issues, ";v.", undated_volumes),
    "restarts": one_list(restarts),
    "restarts, dated gaps": two_lists(restarts, " lac ", dated_volumes),
    "restarts, undated gaps": two_lists(restarts, " lac ", undated_volumes),
    "series": one_list(series),
    "reproductions": one_list(microfilms),
    "reproductions, gaps": two_lists(issues, "; ", microfilms),
    "doubts": doubts,
    "nested doubts": nested_doubts,
    "bis": bis,
}
