"""The issues to claim from suppliers: those that are late, and those that were skipped."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import Final

from sqlalchemy import exists, select

from serials.cataloguing.identifiers import ISSN
from serials.checkin.pattern import Pattern, Receipt, is_overdue
from serials.checkin.periods import RecordedIssue, spells
from serials.formats.records import Claim, ClaimReason
from serials.holdings import (
    Ending,
    Run,
    Statement,
    VolumeYearMap,
    difference,
    intersection,
    known_ranges,
    own_axis,
    possible_range,
    run_text,
    union,
)
from serials.services.checkin.arrivals import entries
from serials.services.core.statements import read
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.arrivals import Arrival
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Library, Serial

_BATCH: Final = 200


def claims(uow: UnitOfWork, library_ids: Collection[int]) -> Iterator[Claim]:
    """Yield the claims of those libraries that the actor may see, by library and then by title."""
    uow.actor.require_known()
    seen = [key for key in library_ids if uow.actor.sees_staff_data(key)]
    recording = (
        select(Holding.id)
        .join(Serial)
        .join(Library)
        .where(Holding.library_id.in_(seen), exists().where(Arrival.holding_id == Holding.id))
    )
    for ids in batches(
        uow.session.scalars(recording.order_by(Library.key, Serial.sort_key, Holding.id)).all(),
        _BATCH,
    ):
        holdings = {
            each.id: each
            for each in uow.session.scalars(select(Holding).where(Holding.id.in_(ids)))
        }
        serials = uow.serials(holding.serial_id for holding in holdings.values())
        arrivals = defaultdict(list)
        recorded = select(Arrival).where(Arrival.holding_id.in_(ids)).order_by(Arrival.id)
        for arrival in uow.session.scalars(recorded):
            arrivals[arrival.holding_id].append(arrival)
        for holding in map(holdings.__getitem__, ids):
            known = entries(arrivals[holding.id], uow.today)
            yield from _of_holding(holding, serials[holding.serial_id], known, uow.today)


def _of_holding(
    holding: Holding, serial: Serial, known: list[RecordedIssue], today: date
) -> Iterator[Claim]:
    result, record = read(holding.statement, today), serial.record
    if not result.valid:
        return

    def claim(run: Run, reason: ClaimReason, expected_on: date | None = None) -> Claim:
        publisher = next(iter(record.publishers), None)
        return Claim(
            holding.library.code,
            serial.heading,
            record.first(ISSN),
            publisher,
            holding.shelfmark,
            run_text(run),
            reason,
            expected_on,
            holding.id,
        )

    for spell in spells(known, record):
        pattern = Pattern(result.statement, record, spell)
        for run in _still_awaited(result.statement, pattern, spell):
            yield claim(run, ClaimReason.SKIPPED)
    expected = pattern.next(today)
    if holding.ending == Ending.OPEN and is_overdue(expected, record, today):
        unit = pattern.unit(expected.receipt)
        yield claim(Run(unit, unit), ClaimReason.LATE, expected.due_on)


def _still_awaited(statement: Statement, pattern: Pattern, known: list[Receipt]) -> Iterator[Run]:
    """Yield what lies between two recorded issues, unless the statement now holds it."""
    ordered = sorted(known, key=lambda receipt: receipt.order)
    for before, after in zip(ordered, ordered[1:], strict=False):
        for run, _ in pattern.skipped(before, after):
            axis = own_axis(run)
            span = [possible_range(run, axis)]
            lacking = union(
                [
                    *known_ranges((*statement.missing, *statement.gaps), axis),
                    *difference(span, known_ranges(statement.runs, axis)),
                ]
            )
            yield from VolumeYearMap(run).pieces(axis, intersection(span, lacking))
