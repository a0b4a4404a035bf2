"""Find the skipped issues that a library should claim, that is, ask its supplier for.

If issues 1 and 5 came, and issue 2 is recorded as never coming, the claim is for issues 3 and 4.
It lapses when they arrive, or when a person edits the statement to say that they are held.

The statement is the text that says what the library owns, such as `1(2020)-6(2025)`. A `Run` is a
stretch of consecutive volumes or issues, and a `Receipt` is the record of one issue's arrival.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from serials.cataloguing.record import SerialRecord
from serials.checkin.issue import Receipt
from serials.checkin.pattern import NumberingPattern
from serials.checkin.periods import checkin_periods
from serials.holdings import (
    Run,
    Statement,
    VolumeYearMap,
    difference,
    intersection,
    known_ranges,
    own_axis,
    possible_range,
    union,
)


def skipped_issues(
    statement: Statement, record: SerialRecord, receipts: Sequence[Receipt]
) -> Iterator[Run]:
    """Yield the issues that were skipped between two receipts, unless the statement has them.

    The receipts must have been through `alignment.align`. Two are compared only if they lie in one
    period during which the library was recording every issue.
    """
    for period in checkin_periods(receipts, record):
        pattern = NumberingPattern(statement, record, period)
        for before, after in pairwise(pattern.receipts):
            for skipped in pattern.skipped(before.issue, after.issue):
                yield from _parts_not_held(skipped.run, statement)


def _parts_not_held(run: Run, statement: Statement) -> list[Run]:
    """Return the parts of a run that a statement leaves out, or marks as missing or incomplete."""
    # Runs are compared as ranges of integers on one axis. The run's own axis is its volumes or its
    # continuous issue numbers if it gives them, and otherwise its years.
    axis = own_axis(run)
    wanted = [possible_range(run, axis)]
    # `missing` is what is not held at all, and `gaps` what is held but incomplete.
    named_as_lacking = known_ranges((*statement.missing, *statement.gaps), axis)
    outside_the_runs = difference(wanted, known_ranges(statement.runs, axis))
    not_held = union([*named_as_lacking, *outside_the_runs])
    # Turn the ranges back into runs.
    return VolumeYearMap(run).pieces(axis, intersection(wanted, not_held))
