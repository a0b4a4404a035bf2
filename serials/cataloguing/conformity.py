"""Check a holdings statement against the record of its serial."""

from collections.abc import Iterator
from typing import Final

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

Remark = tuple[Message, Run | None]


def against_serial(result: ParseResult, record: SerialRecord) -> list[Diagnostic]:
    """Return warnings, each on its run or else on the whole text."""
    if not result.valid:
        return []
    statement, life = result.statement, life_of(record, result.as_of.year)
    remarks = [
        *_runs(statement, life),
        *_ending(statement, record, life),
        *_breaks(statement, record),
    ]
    if (length := len(result.canonical or "")) > SBN_LENGTH:
        remarks.append((Message("too-long-for-sbn", length=length, limit=SBN_LENGTH), None))
    places = places_of_runs(result) if remarks else {}
    whole = 0, len(result.text)
    return [
        Diagnostic(reason, Severity.WARNING, *(places.get(run, whole) if run else whole))
        for reason, run in remarks
    ]


def _runs(statement: Statement, life: Life) -> Iterator[Remark]:
    published = life.numbering.published
    scales = [VolumeYearMap(run) for run in published.runs] if published else []
    for run in statement.held_runs:
        start, end = run.start.year, run.end.year
        if life.first_year and start and start[1] < life.first_year:
            yield (
                Message("outside-title-years/before", run=run_text(run), year=life.first_year),
                run,
            )
        elif life.last_year and end and end[0] > life.last_year:
            yield Message("outside-title-years/after", run=run_text(run), year=life.last_year), run
        else:
            faults = (_misnumbered(unit, scales) for unit in dict.fromkeys((run.start, run.end)))
            if fault := next(filter(None, faults), None):
                yield fault, run


def _misnumbered(unit: Unit, scales: list[VolumeYearMap]) -> Message | None:
    axis = unit.numbering
    if axis is None or not scales or any(scale.run.numbering != axis for scale in scales):
        return None
    place = unit_range(unit.whole, axis)
    assert place
    years = []
    for scale in scales:
        certain, possible = scale.convert([place], axis, YEAR)
        years += certain + possible
    if not years:
        return Message("outside-numbering", unit=unit_text(unit.whole))
    expected = values_in(years, YEAR)
    if unit.year and not any(includes(expected, (year, year)) for year in unit.year):
        return Message("volume-year-mismatch", unit=unit_text(unit.whole))
    return None


def _ending(statement: Statement, record: SerialRecord, life: Life) -> Iterator[Remark]:
    last = statement.held_runs[-1] if statement.held_runs else None
    closed = life.numbering.closed and not has_resumed(record, life.numbering)
    if statement.ending == Ending.OPEN and (record.status == PublicationStatus.CEASED or closed):
        yield (
            Message("open-but-ceased"),
            next((run for run in statement.held_runs if run.open), last),
        )
    elif (
        statement.ending == Ending.CEASED
        and record.status == PublicationStatus.CURRENT
        and not closed
    ):
        yield Message("ceased-but-current"), last


def _breaks(statement: Statement, record: SerialRecord) -> Iterator[Remark]:
    """A suspension belongs in the record's notes, not in the holdings (Guida SBN S8.1)."""
    suspended = union(stated_values(suspended_years(record).runs, YEAR))
    for before, after in zip(statement.runs, statement.runs[1:], strict=False):
        if not (before.end.year and after.start.year):
            continue
        first, last = before.end.year[1] + 1, after.start.year[0] - 1
        axis = after.start.numbering
        numbers_run_on = (
            axis is None
            or not before.end.on(axis)
            or possible_range(before, axis)[1] + 1 == possible_range(after, axis)[0]
        )
        if first <= last and numbers_run_on and includes(suspended, (first, last)):
            yield Message("break-is-suspension", run=run_text(after)), after
