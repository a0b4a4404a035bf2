"""What each library holds of a serial, and what they hold between them."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import func, select

from serials.holdings import Statement, merge
from serials.services.statements import merge_copies, read
from serials.services.work import Work
from serials.storage.catalogue import Holding, Library, Serial, Summary


@dataclass(frozen=True)
class LibrarySummary:
    library: Library
    text: str
    statement: Statement | None
    """None if no copy could be read."""
    unreadable: int


def of_serial(work: Work, serial_id: int) -> list[LibrarySummary]:
    serial = work.get(Serial, serial_id)
    query = (
        select(Library, Summary.statement, Summary.unreadable, Summary.expires)
        .join(Summary)
        .where(Summary.serial_id == serial.id)
        .order_by(Library.key)
    )
    summaries = []
    for library, text, unreadable, expires in work.session.execute(query).all():
        current = (
            text
            if expires in (None, work.today.year)
            else _merged_anew(work, serial.id, library.id)
        )
        result = read(current, work.today)
        summaries.append(
            LibrarySummary(library, current, result.statement if result.valid else None, unreadable)
        )
    return summaries


def _merged_anew(work: Work, serial_id: int, library_id: int) -> str:
    copies = select(Holding.statement).where(
        Holding.serial_id == serial_id, Holding.library_id == library_id
    )
    return merge_copies(work.session.scalars(copies.order_by(Holding.id)).all(), work.today).text


def union(work: Work, summaries: list[LibrarySummary]) -> Statement:
    """Merge the libraries' statements. Their notes are about their own copies, and stay behind."""
    statements = (found.statement for found in summaries if found.statement)
    return merge(statements, as_of=work.today)._replace(notes=())


def library_counts(work: Work, serial_ids: Collection[int]) -> dict[int, int]:
    counts = select(Summary.serial_id, func.count()).where(Summary.serial_id.in_(serial_ids))
    return dict(work.session.execute(counts.group_by(Summary.serial_id)).all())
