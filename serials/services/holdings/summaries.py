"""What each library holds of a serial, and what they hold between them."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import func, select

from serials.holdings import Statement, merge
from serials.services.core.statements import merge_statements, read
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Holding, Library, Serial, Summary


@dataclass(frozen=True)
class LibrarySummary:
    library: Library
    text: str
    statement: Statement | None
    """None if no copy could be read."""
    unreadable: int


def of_serial(uow: UnitOfWork, serial_id: int) -> list[LibrarySummary]:
    serial = uow.get(Serial, serial_id)
    query = (
        select(Library, Summary.statement, Summary.unreadable, Summary.expires)
        .join(Summary)
        .where(Summary.serial_id == serial.id)
        .order_by(Library.key)
    )
    summaries = []
    for library, text, unreadable, expires in uow.session.execute(query).all():
        current = (
            text if expires in (None, uow.today.year) else _merged_anew(uow, serial.id, library.id)
        )
        result = read(current, uow.today)
        summaries.append(
            LibrarySummary(library, current, result.statement if result.valid else None, unreadable)
        )
    return summaries


def _merged_anew(uow: UnitOfWork, serial_id: int, library_id: int) -> str:
    copies = select(Holding.statement).where(
        Holding.serial_id == serial_id, Holding.library_id == library_id
    )
    return merge_statements(uow.session.scalars(copies.order_by(Holding.id)).all(), uow.today).text


def union(uow: UnitOfWork, summaries: list[LibrarySummary]) -> Statement:
    """Merge the libraries' statements. Their notes are about their own copies, and stay behind."""
    statements = (found.statement for found in summaries if found.statement)
    return merge(statements, as_of=uow.today)._replace(notes=())


def library_counts(uow: UnitOfWork, serial_ids: Collection[int]) -> dict[int, int]:
    counts = select(Summary.serial_id, func.count()).where(Summary.serial_id.in_(serial_ids))
    return dict(uow.session.execute(counts.group_by(Summary.serial_id)).all())
