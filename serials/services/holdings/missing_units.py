"""What each library lacks of the published run, and which libraries could fill that."""

from dataclasses import dataclass
from datetime import date
from typing import Final

from serials.cataloguing.life import published_run, suspended_years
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


@dataclass(frozen=True)
class Offer:
    library: Library
    statement: Statement


@dataclass(frozen=True)
class Lack:
    library: Library
    lacking: Statement | None
    """None if the library's statement cannot be compared with the published run."""
    offers: list[Offer]


@dataclass(frozen=True)
class Lacks:
    published: Statement
    from_record: bool
    """False if the record does not tell what was published, and all holdings together stand in."""
    page: Page[Lack]


def of_serial(
    uow: UnitOfWork, serial_id: int, window: Window, library_code: str | None = None
) -> Lacks:
    record, today = uow.get(Serial, serial_id).record, uow.today
    held = summaries.of_serial(uow, serial_id)
    recorded = published_run(record, today.year)
    published = recorded or _units(summaries.union(uow, held))
    asked = held
    if library_code:
        library = libraries.named(uow, library_code)
        asked = [found for found in held if found.library is library] or [
            LibrarySummary(library, "", Statement(), 0)
        ]
    page = paging.slice_of(asked, lambda summary: (summary.library.key,), window)
    lacks = []
    for found in page.items:
        lacking = None if found.statement is None else _minus(published, found.statement, today)
        if lacking and record.suspensions:
            in_print = _minus(lacking, suspended_years(record), today)
            lacking = lacking if in_print is None else in_print
        lacks.append(
            Lack(found.library, lacking, _offers(lacking, found, held, today) if lacking else [])
        )
    return Lacks(published, recorded is not None, Page(lacks, page.next))


def _units(statement: Statement) -> Statement:
    """Return the units of a statement, complete or not and on any carrier, with its doubts."""
    return Statement(statement.held_runs, bis=statement.bis, doubts=statement.doubts)


def _minus(one: Statement, other: Statement, today: date) -> Statement | None:
    try:
        return subtract(one, other, as_of=today)
    except InvalidError:
        return None


def _offers(
    lacking: Statement, own: LibrarySummary, held: list[LibrarySummary], today: date
) -> list[Offer]:
    """Return the first libraries that have some of what is lacking complete, with that part.

    Those that surely have it come before those whose part is in doubt.
    """
    wanted = Statement(lacking.runs, bis=lacking.bis)
    parts: dict[str, Statement | None] = {}
    sure: list[Offer] = []
    doubtful: list[Offer] = []
    for other in held:
        if other is own or other.statement is None:
            continue
        if other.text not in parts:
            unmet = _minus(wanted, other.statement, today)
            parts[other.text] = None if unmet is None else _minus(wanted, _units(unmet), today)
        if part := parts[other.text]:
            (doubtful if part.doubts else sure).append(Offer(other.library, part))
            if len(sure) == MOST_OFFERS:
                break
    return (sure + doubtful)[:MOST_OFFERS]
