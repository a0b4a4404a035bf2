"""When a serial was published: from its stated years, or else from its numbering area."""

from typing import NamedTuple

from serials.cataloguing.numbering import Numbering, complete_set, parse_numbering
from serials.cataloguing.record import DateType, Nature, PublicationStatus, SerialRecord
from serials.holdings import Ending, Run, Statement, Unit, single, years_run
from serials.messages import Message


class Life(NamedTuple):
    first_year: int | None
    last_year: int | None
    date_type: str | None
    numbering: Numbering


def life_of(record: SerialRecord, year: int) -> Life:
    """A closed numbering area gives a last year.

    It takes a cataloguer to say that a title ceased.
    """
    numbering = parse_numbering(record.numbering or "", year)
    first = record.first_year or numbering.first_year
    date_type = record.date_type
    if date_type is None and record.nature != Nature.MONOGRAPH:
        doubtful = first is None or (not record.first_year and numbering.sequences[0].uncertain)
        date_type = (
            DateType.UNCERTAIN
            if doubtful
            else {"current": DateType.CURRENT, "ceased": DateType.CEASED}.get(record.status)
        )
    if record.date_type == "E" and numbering.sequences:
        # The stated years are a reprint's; what it holds are the issues of the original (S3H).
        return Life(numbering.first_year, numbering.last_year, date_type, numbering)
    numbered = None if has_resumed(record, numbering) else numbering.last_year
    return Life(first, record.last_year or numbered, date_type, numbering)


def has_resumed(record: SerialRecord, numbering: Numbering) -> bool:
    """Whether a person has confirmed a title as current since its numbering area ended."""
    ended = numbering.last_year
    return (
        record.status == PublicationStatus.CURRENT
        and ended is not None
        and ended < (record.confirmed_year or 0)
    )


def _ceased_while_open(record: SerialRecord, numbering: Numbering) -> bool:
    return (
        record.status == PublicationStatus.CEASED
        and bool(numbering.sequences)
        and not numbering.closed
    )


def record_warnings(record: SerialRecord, year: int) -> list[Message]:
    numbering = parse_numbering(record.numbering or "", year)
    warnings = [found.reason for found in numbering.diagnostics]
    ends = {"first_year": numbering.first_year, "last_year": numbering.last_year}
    for name, numbered in ends.items():
        stated = getattr(record, name)
        if stated and numbered and abs(stated - numbered) > 1 and record.date_type != "E":
            warnings.append(Message("years-disagree", field=name, stated=stated, numbered=numbered))
    if _ceased_while_open(record, numbering):
        warnings.append(Message("numbering-still-open"))
    elif has_resumed(record, numbering):
        warnings.append(Message("numbering-still-closed", year=numbering.last_year))
    return warnings


def complete_holdings(record: SerialRecord, year: int) -> str | None:
    """Return the statement of a complete set, ending as the title does, if the record tells it."""
    numbering = parse_numbering(record.numbering or "", year)
    if has_resumed(record, numbering):
        return None
    if not _ceased_while_open(record, numbering):
        return numbering.complete_holdings
    published = published_run(record, year) if numbering.published else None
    return complete_set(published) if published and published.ending != Ending.OPEN else None


def published_run(record: SerialRecord, year: int) -> Statement | None:
    """Return all that came out, suspensions aside, or None if the record does not tell."""
    life = life_of(record, year)
    if has_resumed(record, life.numbering):
        return None
    published = life.numbering.published
    if published and not (life.last_year and published.runs[-1].open):
        return published
    if published and life.last_year and (last := published.runs[-1]).start.year:
        end = Unit(single(life.last_year)) if life.last_year > last.start.year[1] else last.start
        return Statement((*published.runs[:-1], last._replace(end=end, open=False)), ceased=True)
    if life.first_year and life.last_year:
        return Statement(
            (years_run(life.first_year, max(life.first_year, life.last_year)),), ceased=True
        )
    if life.first_year and record.status != PublicationStatus.CEASED:
        start = Unit(single(life.first_year))
        return Statement((Run(start, start, open=True),))
    return None


def suspended_years(record: SerialRecord) -> Statement:
    return Statement(
        tuple(
            years_run(first, last or first)._replace(open=last is None)
            for first, last in sorted(record.suspensions, key=lambda found: found.first_year)
        )
    )
