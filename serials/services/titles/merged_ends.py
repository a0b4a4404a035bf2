"""Settle whether a title has ended, when two records of it are about to be merged.

    One record                    The other            The merged record
    current                       ceased in 1960       current, with no last year
    current                       `1950-1960` as dates current, with those dates only in a note
    unknown, with a copy `1950-`  ceased in 1960       unknown, and reported to have ceased in 1960
    unknown, and nothing more     ceased in 1960       ceased in 1960

It makes no difference which record survives. A wrong end would make every library's later years
look like mistakes, whereas a missing one is found again by the check for titles that have ceased.

A record can tell of an end in its status, last year, date type, numbering area (the first and last
issue) and dates, in a suspension that is not over, and in what an import reported.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Final, NamedTuple

from serials.cataloguing.life import life_of
from serials.cataloguing.numbering import parse_numbering
from serials.cataloguing.record import DateType, PublicationStatus, SerialRecord
from serials.holdings import Ending
from serials.messages import say
from serials.storage.catalogue import Holding

_OPEN_DATES: Final = re.compile(r"(?:\d{4}|[\]?)])\s*-[\s\].]*$")  # `1950-`, `[195-?]-`


class Side(NamedTuple):
    """One of the two records, with the libraries' copies that are under it."""

    record: SerialRecord
    holdings: Sequence[Holding]


def settle_end(original: Side, duplicate: Side, year: int) -> tuple[SerialRecord, SerialRecord]:
    """Return the two records. If one goes on, the other comes without its end.

    `year` is the current year.
    """
    original_claim = _claim_to_go_on(original, duplicate.record, year)
    duplicate_claim = _claim_to_go_on(duplicate, original.record, year)
    if duplicate_claim > original_claim:
        return _giving_way(original.record, duplicate.record, year), duplicate.record
    if original_claim:
        return original.record, _giving_way(duplicate.record, original.record, year)
    return original.record, duplicate.record


def _claim_to_go_on(side: Side, other: SerialRecord, year: int) -> int:
    """Rate from 0 to 3 how firmly a record says that the title outlives the other record's end."""
    record = side.record
    tells_of_an_end = record != _without_end(record, year)
    if record.status == PublicationStatus.CURRENT:
        return 2 if tells_of_an_end else 3
    if not tells_of_an_end and _shows_life_after(side, life_of(other, year).last_year, year):
        return 1
    return 0


def _shows_life_after(side: Side, last_year: int | None, year: int) -> bool:
    """Whether a record that tells of no end is left open, or has something after a `last_year`."""
    record = side.record
    if record.numbering or record.dates:
        return True  # they are open, or they would tell of an end
    if any(holding.ending == Ending.OPEN for holding in side.holdings):
        return True
    years = [life_of(record, year).first_year, record.confirmed_year]
    years += [holding.last_year for holding in side.holdings]
    return last_year is not None and any(each > last_year for each in years if each)


def _giving_way(record: SerialRecord, ongoing: SerialRecord, year: int) -> SerialRecord:
    """Return a record without its end, but with what is still worth knowing of it."""
    life = life_of(record, year)
    result = _without_end(record, year)
    if result.numbering != record.numbering and not life_of(ongoing, year).first_year:
        result = replace(result, first_year=life.first_year)  # it was told by the numbering
    lost = [text for text in (record.numbering, record.dates) if text]
    lost = [text for text in lost if text not in (result.numbering, result.dates)]
    if lost:  # a note is part of the record, which is in Italian whoever merges it
        note = say("note/merged-end", "it", text="; ".join(lost))
        result = replace(result, notes=(*result.notes, note))
    has_ended = record.status == PublicationStatus.CEASED or record.reported_ceased
    if ongoing.status != PublicationStatus.CURRENT and (has_ended or life.last_year):
        # Nobody has said that it is current, so let the checks ask a person.
        last_year = life.last_year or record.reported_last_year
        result = replace(result, reported_ceased=True, reported_last_year=last_year)
    return result


def _without_end(record: SerialRecord, year: int) -> SerialRecord:
    record = replace(
        record,
        last_year=None,
        reported_ceased=False,
        reported_last_year=None,
        suspensions=tuple(pause for pause in record.suspensions if pause.last_year),
    )
    if record.status == PublicationStatus.CEASED:
        record = replace(record, status=PublicationStatus.UNKNOWN)
    if record.date_type == DateType.CEASED:
        record = replace(record, date_type=None)
    if record.numbering and parse_numbering(record.numbering, year).closed:
        record = replace(record, numbering=None)
    if record.dates and not _OPEN_DATES.search(record.dates):
        record = replace(record, dates=None)
    return record
