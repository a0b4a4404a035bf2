"""Work out what each library lacks of a serial, and which other libraries could supply it.

Eleven volumes were published. One library holds 1 to 5, and another 4 to 8. The first lacks 6 to
11, and the second can offer it 6 to 8. Libraries use this to arrange exchanges and donations.

A *unit* is a year, a volume or an issue. A `Statement` describes a set of units, so what is
published, held, lacking or offered is always a `Statement`, and one can be subtracted from another.
A library's *summary* is the statement of all its copies together.
"""

from dataclasses import dataclass
from datetime import date
from typing import Final

from serials.cataloguing.life import published_run, suspended_years
from serials.cataloguing.record import SerialRecord
from serials.errors import InvalidError
from serials.holdings import Statement, subtract
from serials.services import libraries
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.holdings import summaries
from serials.services.holdings.summaries import LibrarySummary
from serials.storage.catalogue import Library, Serial

MOST_OFFERS: Final = 10
"""How many other libraries are named as able to supply what one lacks."""


@dataclass(frozen=True)
class Offer:
    """Another library, with the part that it has of what is lacking."""

    library: Library
    statement: Statement


@dataclass(frozen=True)
class Lack:
    """What one library lacks, and who has some of it."""

    library: Library
    lacking: Statement | None
    """None if the library's statement cannot be read, or compared with what was published."""
    offers: list[Offer]


@dataclass(frozen=True)
class Lacks:
    """What was published of a serial, and a page of what each library lacks of that."""

    published: Statement
    from_record: bool
    """Whether `published` comes from the serial's record. If not, it is all that any library has."""
    page: Page[Lack]


def of_serial(
    uow: UnitOfWork, serial_id: int, window: Window, library_code: str | None = None
) -> Lacks:
    """Return what every library that holds a serial lacks of it, or what one library does."""
    record = uow.get(Serial, serial_id).record
    all_summaries = summaries.of_serial(uow, serial_id)
    published_by_record = published_run(record, uow.today.year)
    # If the record does not tell what was published, take all that the libraries have between them.
    published = published_by_record or _units_only(summaries.union(uow, all_summaries))
    wanted_summaries = all_summaries
    if library_code:
        wanted_summaries = [_summary_of(libraries.named(uow, library_code), all_summaries)]
    page = paging.slice_of(wanted_summaries, lambda summary: (summary.library.key,), window)
    lacks = []
    for summary in page.items:
        lacking = _lacking(summary, published, record, uow.today)
        others = [other for other in all_summaries if other is not summary]
        offers = _offers(lacking, others, uow.today) if lacking else []
        lacks.append(Lack(summary.library, lacking, offers))
    return Lacks(
        published, from_record=published_by_record is not None, page=Page(lacks, page.next)
    )


def _summary_of(library: Library, all_summaries: list[LibrarySummary]) -> LibrarySummary:
    """Return a library's summary. If it holds nothing of the serial, that is an empty one."""
    for summary in all_summaries:
        if summary.library is library:
            return summary
    return LibrarySummary(library, text="", statement=Statement(), unreadable=0)


def _lacking(
    summary: LibrarySummary, published: Statement, record: SerialRecord, today: date
) -> Statement | None:
    """Return what a library lacks, apart from any years in which publication was suspended."""
    if summary.statement is None:
        return None
    lacking = _subtract_or_none(published, summary.statement, today)
    if not lacking or not record.suspensions:  # `lacking` is false if it is None or empty
        return lacking
    without_suspensions = _subtract_or_none(lacking, suspended_years(record), today)
    # Suspensions are given in years, and may not be comparable with volumes that have none.
    return lacking if without_suspensions is None else without_suspensions


def _offers(lacking: Statement, others: list[LibrarySummary], today: date) -> list[Offer]:
    """Return the first libraries that have some of what is lacking, each with that part.

    Those that surely have it come first. An offer is doubtful if it depends on words in a
    statement that were not understood.
    """
    # Keep just the units: the ranges (`runs`), and extra units such as volume `4 bis` (`bis`).
    wanted = Statement(lacking.runs, bis=lacking.bis)
    part_by_text: dict[str, Statement | None] = {}  # many libraries have the same statement
    sure_offers: list[Offer] = []
    doubtful_offers: list[Offer] = []
    for other in others:
        if other.statement is None:
            continue  # it cannot be read
        if other.text not in part_by_text:
            part_by_text[other.text] = _part_held(wanted, other.statement, today)
        part = part_by_text[other.text]
        if not part:
            continue
        if part.doubts:
            doubtful_offers.append(Offer(other.library, part))
        else:
            sure_offers.append(Offer(other.library, part))
        if len(sure_offers) == MOST_OFFERS:
            break
    return (sure_offers + doubtful_offers)[:MOST_OFFERS]


def _part_held(wanted: Statement, held: Statement, today: date) -> Statement | None:
    """Return the wanted units that `held` has complete, or None if the two cannot be compared.

    That is `wanted - (wanted - held)`. With `6-11` wanted and `4-8` held, `9-11` is still lacking,
    which leaves `6-8`. A unit of which some issues would still be lacking is left out whole.
    """
    still_lacking = _subtract_or_none(wanted, held, today)
    if still_lacking is None:
        return None
    return _subtract_or_none(wanted, _units_only(still_lacking), today)


def _units_only(statement: Statement) -> Statement:
    """Return a statement's units as if each were complete and on paper.

    Its lists of incomplete and missing units are dropped, and microfilm counts as print. Any words
    that were not understood (`doubts`) are kept.
    """
    return Statement(statement.held_runs, bis=statement.bis, doubts=statement.doubts)


def _subtract_or_none(one: Statement, other: Statement, today: date) -> Statement | None:
    """Return `one` without `other`, or None if they cannot be compared.

    That happens when one gives only volumes and the other only years, for example.
    """
    try:
        return subtract(one, other, as_of=today)
    except InvalidError:
        return None
