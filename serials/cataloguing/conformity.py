"""Check a library's holdings statement against the record of its serial.

A holdings statement says what the library has, as `1(1949)-5(1953);8(1956)` does. It is made of
*runs*: unbroken stretches from one *unit* to another, a unit being a year, a volume or an issue.
The record says what was published, in its years and in its *numbering area*, which names the first
and the last issue.

`1940-1960` is a valid statement, but it is suspect if the serial began in 1949. The record may be
the one at fault, so everything here is a warning and nothing is refused.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Final, NamedTuple

from serials.cataloguing.life import Life, has_resumed, life_of, suspended_years
from serials.cataloguing.record import PublicationStatus, SerialRecord
from serials.holdings import (
    YEAR,
    Diagnostic,
    Ending,
    ParseResult,
    Run,
    Severity,
    Statement,
    Unit,
    VolumeYearMap,
    includes,
    places_of_runs,
    possible_range,
    run_text,
    stated_values,
    union,
    unit_range,
    unit_text,
    values_in,
)
from serials.messages import Message

SBN_LENGTH: Final = 400
"""The most characters that SBN, Italy's library network, takes in a holdings statement."""


class _Remark(NamedTuple):
    """A warning about one run of a statement or, without `run`, about all of it."""

    reason: Message
    run: Run | None = None


def against_serial(result: ParseResult, record: SerialRecord) -> list[Diagnostic]:
    """Return the warnings for a parsed statement, each pointing at the text that it concerns."""
    if not result.valid:
        return []
    statement = result.statement
    life = life_of(record, result.as_of.year)  # its first and last year, and its numbering area
    remarks = [
        *_unpublished_runs(statement, life),
        *_wrong_ending(statement, record, life),
        *_breaks_for_suspensions(statement, record),
    ]
    length = len(result.canonical or "")
    if length > SBN_LENGTH:
        remarks.append(_Remark(Message("too-long-for-sbn", length=length, limit=SBN_LENGTH)))
    if not remarks:
        return []  # saves `places_of_runs`, which parses the text again
    places = places_of_runs(result)
    whole_text = 0, len(result.text)
    warnings = []
    for reason, run in remarks:
        start, end = places.get(run, whole_text) if run else whole_text
        warnings.append(Diagnostic(reason, Severity.WARNING, start, end))
    return warnings


def _unpublished_runs(statement: Statement, life: Life) -> Iterator[_Remark]:
    """Yield the first fault of each run that names something which was never published."""
    published = life.numbering.published
    maps = [VolumeYearMap(run) for run in published.runs] if published else []
    for run in statement.held_runs:
        reason = _outside_years(run, life) or _misnumbered(run.start, maps)
        if not reason and run.end != run.start:
            reason = _misnumbered(run.end, maps)
        if reason:
            yield _Remark(reason, run)


def _outside_years(run: Run, life: Life) -> Message | None:
    # A year may be double. For a serial that began in 1949, `1948/49` is not too early.
    start, end = run.start.year, run.end.year
    if life.first_year and start and start.last < life.first_year:
        return Message("outside-title-years/before", run=run_text(run), year=life.first_year)
    if life.last_year and end and end.first > life.last_year:
        return Message("outside-title-years/after", run=run_text(run), year=life.last_year)
    return None


def _misnumbered(unit: Unit, maps: list[VolumeYearMap]) -> Message | None:
    """Return a warning if the unit's volume was never published, or not in the year it gives.

    If `1(1949)-12(1960)` was published, there is no volume 15, and volume 3 is not of 1958.
    There is one map from volumes to years for each published run.
    """
    # The axis is what the unit is counted by: volumes, or issue numbers that never restart.
    axis = unit.numbering
    published_axes = {year_map.run.numbering for year_map in maps}
    if axis is None or published_axes != {axis}:
        return None  # the statement and the record do not count alike, and cannot be compared
    volume = unit.whole  # without its issue: `3(1951)` for `3(1951),n.2`
    # Positions are the integers that stand for a volume or a year in `serials.holdings`.
    positions = unit_range(volume, axis)
    assert positions
    year_positions = []
    for year_map in maps:
        # The years in which the volume certainly came out, and those in which it may have.
        certain, possible = year_map.convert([positions], axis, YEAR)
        year_positions += certain + possible
    if not year_positions:  # no published run has this volume
        return Message("outside-numbering", unit=unit_text(volume))
    expected_years = values_in(year_positions, YEAR)
    # Of a double year such as `1958/59`, it is enough that one of the two is expected.
    if unit.year and not any(includes(expected_years, (year, year)) for year in unit.year):
        return Message("volume-year-mismatch", unit=unit_text(volume))
    return None


def _wrong_ending(statement: Statement, record: SerialRecord, life: Life) -> Iterator[_Remark]:
    """Yield a warning if the statement and the record disagree on whether the serial has ceased.

    `1950-` says that issues still arrive. The full stop of `1950-1960.` says that it has ceased.
    """
    # An area that has ended proves nothing if a person has since confirmed the title as current.
    numbering_ended = life.numbering.closed and not has_resumed(record, life.numbering)
    has_ceased = numbering_ended or record.status == PublicationStatus.CEASED
    is_current = not numbering_ended and record.status == PublicationStatus.CURRENT
    if statement.ending == Ending.OPEN and has_ceased:
        yield _Remark(Message("open-but-ceased"), _closing_run(statement))
    elif statement.ending == Ending.CEASED and is_current:
        yield _Remark(Message("ceased-but-current"), _closing_run(statement))


def _closing_run(statement: Statement) -> Run | None:
    """Return the run that carries the statement's ending: the open one, or else the last."""
    for run in statement.held_runs:
        if run.open:
            return run
    return statement.held_runs[-1] if statement.held_runs else None


def _breaks_for_suspensions(statement: Statement, record: SerialRecord) -> Iterator[_Remark]:
    """Warn of each break, as in `1930-1942;1946-1960`, during which nothing was published.

    The library lacks nothing there, so by the cataloguing manual (Guida SBN S8.1) it should write
    one run, `1930-1960`.
    """
    suspended = union(stated_values(suspended_years(record).runs, YEAR))
    for before, after in pairwise(statement.runs):
        if not (before.end.year and after.start.year):
            continue
        # The years of the break: 1943 to 1945, between `1930-1942` and `1946-1960`.
        first, last = before.end.year.last + 1, after.start.year.first - 1
        skips_only_years = first <= last and _no_volume_is_skipped(before, after)
        if skips_only_years and includes(suspended, (first, last)):
            yield _Remark(Message("break-is-suspension", run=run_text(after)), after)


def _no_volume_is_skipped(before: Run, after: Run) -> bool:
    """Whether `after` starts right where `before` ends. True too if either gives only years."""
    axis = after.start.numbering  # volumes or continuous issue numbers; None for years alone
    if axis is None or not before.end.on(axis):
        return True
    _, end_of_before = possible_range(before, axis)
    start_of_after, _ = possible_range(after, axis)
    return end_of_before + 1 == start_of_after
