"""Work out when a serial was published.

A record can say so twice: in its stated first and last year, and in its *numbering area*, which
names the first and last issue. `A. 1 (1949)-a. 12 (1960)` runs from volume ("anno") 1 to volume 12.
The stated years win, and the numbering area fills in for them. An area that ends in a dash, as
`A. 1 (1949)-` does, is *open*: the serial was still coming out.

What was published is returned as a `Statement`, the type that also says what a library holds. It
is made of *runs*, which are unbroken stretches of years or volumes. Every `year` parameter here is
the current year.
"""

from typing import Final, NamedTuple

from serials.cataloguing.numbering import Numbering, complete_set, parse_numbering
from serials.cataloguing.record import DateType, Nature, PublicationStatus, SerialRecord
from serials.holdings import Ending, Run, Statement, Unit, single, years_run
from serials.messages import Message

_DATE_TYPE_OF_STATUS: Final = {
    PublicationStatus.CURRENT: DateType.CURRENT,
    PublicationStatus.CEASED: DateType.CEASED,
}


class Life(NamedTuple):
    """The years in which a serial came out, from whichever part of its record tells them."""

    first_year: int | None
    last_year: int | None
    date_type: DateType | None
    """How the years are to be read: as those of a current title, of a reprint, and so on."""
    numbering: Numbering


def life_of(record: SerialRecord, year: int) -> Life:
    """Return the years of a serial.

    A numbering area that has ended gives a last year. It does not make the title ceased: only a
    cataloguer sets the record's status.
    """
    numbering = parse_numbering(record.numbering or "", year)
    if record.date_type == DateType.REPRODUCTION and numbering.sequences:
        # The stated years are those of the reprint, but the issues in it have the years of the
        # original, which the numbering area gives (cataloguing manual, Guida SBN S3H).
        return Life(numbering.first_year, numbering.last_year, record.date_type, numbering)
    first_year = record.first_year or numbering.first_year
    numbered_last_year = None if has_resumed(record, numbering) else numbering.last_year
    last_year = record.last_year or numbered_last_year
    return Life(first_year, last_year, _date_type(record, numbering), numbering)


def _date_type(record: SerialRecord, numbering: Numbering) -> DateType | None:
    """Return the stated date type, or else the one that the rest of the record implies."""
    if record.date_type is not None or record.nature == Nature.MONOGRAPH:
        return record.date_type
    # A numbering area is uncertain if it has a question mark or a year such as `197.`.
    gives_sure_start = numbering.first_year is not None and not numbering.sequences[0].uncertain
    if not record.first_year and not gives_sure_start:
        return DateType.UNCERTAIN
    return _DATE_TYPE_OF_STATUS.get(record.status)


def has_resumed(record: SerialRecord, numbering: Numbering) -> bool:
    """Whether a person has confirmed a title as current since its numbering area ended.

    If the area ends in 1960, and in 2020 someone confirmed that the title still comes out, then it
    started again, and the area no longer tells all that was published.
    """
    if record.status != PublicationStatus.CURRENT or numbering.last_year is None:
        return False
    return numbering.last_year < (record.confirmed_year or 0)


def _ceased_while_open(record: SerialRecord, numbering: Numbering) -> bool:
    """Whether a title is marked as ceased, though its numbering area still ends in a dash."""
    return (
        record.status == PublicationStatus.CEASED
        and bool(numbering.sequences)
        and not numbering.closed
    )


def record_warnings(record: SerialRecord, year: int) -> list[Message]:
    """Return what is wrong with the numbering area, or at odds with the stated years and status."""
    numbering = parse_numbering(record.numbering or "", year)
    warnings = [diagnostic.reason for diagnostic in numbering.diagnostics]
    if record.date_type != DateType.REPRODUCTION:
        warnings += _year_warnings("first_year", record.first_year, numbering.first_year)
        warnings += _year_warnings("last_year", record.last_year, numbering.last_year)
    if _ceased_while_open(record, numbering):
        warnings.append(Message("numbering-still-open"))
    elif has_resumed(record, numbering):
        warnings.append(Message("numbering-still-closed", year=numbering.last_year))
    return warnings


def _year_warnings(field: str, stated: int | None, numbered: int | None) -> list[Message]:
    """One year of difference is allowed: the volume for 1950 may well come out in 1951."""
    if stated and numbered and abs(stated - numbered) > 1:
        return [Message("years-disagree", field=field, stated=stated, numbered=numbered)]
    return []


def complete_holdings(record: SerialRecord, year: int) -> str | None:
    """Return the holdings statement of a library that has every issue, if the record tells it."""
    numbering = parse_numbering(record.numbering or "", year)
    if has_resumed(record, numbering):
        return None  # more came out than the numbering area tells
    if not _ceased_while_open(record, numbering):
        return numbering.complete_holdings
    # The title has ceased, but its numbering area is open: the stated last year has to end it.
    if not numbering.published:
        return None  # the area leaves a start or an earlier end unknown
    published = published_run(record, year)
    if not published or published.ending == Ending.OPEN:
        return None  # there is no last year, or it cannot be joined to the numbering
    return complete_set(published)


def published_run(record: SerialRecord, year: int) -> Statement | None:
    """Return all that came out, or None if the record does not tell.

    The numbering area is preferred, because it gives volumes as well as years. Years in which
    publication paused are not taken out: `suspended_years` gives those.
    """
    life = life_of(record, year)
    if has_resumed(record, life.numbering):
        return None
    return _from_numbering(life) or _from_years(life, record.status)


def _from_numbering(life: Life) -> Statement | None:
    """Return what the numbering area says. If it is open, the last year of the record ends it."""
    published = life.numbering.published
    if not published:
        return None
    if not (life.last_year and published.runs[-1].open):
        return published  # it has ended already, or there is no year to end it with
    *earlier_runs, last_run = published.runs
    if not last_run.start.year:
        return None  # `A. 1-` has only a volume, and the end would have only a year
    # `A. 1 (1949)-` becomes `1(1949)-1960.` with the last year 1960, and `1(1949).` with 1949.
    end = last_run.start
    if life.last_year > last_run.start.year.last:
        end = Unit(single(life.last_year))
    return Statement((*earlier_runs, last_run._replace(end=end, open=False)), ceased=True)


def _from_years(life: Life, status: PublicationStatus) -> Statement | None:
    """Return `1949-1960.` if both years are known, or `1949-` if it is not known to have ceased."""
    if not life.first_year:
        return None
    if life.last_year:
        run = years_run(life.first_year, max(life.first_year, life.last_year))
        return Statement((run,), ceased=True)
    if status == PublicationStatus.CEASED:
        return None  # it has ended, but nobody knows when
    start = Unit(single(life.first_year))
    return Statement((Run(start, start, open=True),))


def suspended_years(record: SerialRecord) -> Statement:
    """Return the years in which nothing came out, as a statement to subtract from another."""
    runs = []
    for first_year, last_year in sorted(record.suspensions, key=lambda pause: pause.first_year):
        run = years_run(first_year, last_year or first_year)
        runs.append(run._replace(open=last_year is None))
    return Statement(tuple(runs))
