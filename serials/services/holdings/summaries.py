"""Read what each library holds of a serial, and what all of them hold between them.

A library may have several copies of a serial, say `1950-1960` and `1958-1970`. Its *summary* is
their merge, `1950-1970`, which `core.derived` stores whenever one of them changes.
"""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import func, select

from serials.holdings import Statement, merge
from serials.services.core.statements import merge_statements, read
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Holding, Library, Serial, Summary


@dataclass(frozen=True)
class LibrarySummary:
    """What one library holds of a serial, over all its copies."""

    library: Library
    text: str
    """The merged statement of what the copies have, such as `1950-1970`."""
    statement: Statement | None
    """The meaning of the text, or None if no copy could be read."""
    unreadable: int
    """How many of the copies could not be read."""


def of_serial(uow: UnitOfWork, serial_id: int) -> list[LibrarySummary]:
    """Return the summary of every library that holds a serial, in order of code."""
    serial = uow.get(Serial, serial_id)
    query = (
        select(Library, Summary.statement, Summary.unreadable, Summary.expires)
        .join(Summary)
        .where(Summary.serial_id == serial.id)
        .order_by(Library.key)
    )
    summaries = []
    for library, text, unreadable, expires in uow.session.execute(query).all():
        if expires is not None and expires != uow.today.year:
            # One of the copies keeps only its latest years ("the last five years"), so the stored
            # text was right only in the year in which it was merged.
            text = _merge_again(uow, serial.id, library.id)
        result = read(text, uow.today)
        statement = result.statement if result.valid else None
        summaries.append(LibrarySummary(library, text, statement, unreadable))
    return summaries


def union(uow: UnitOfWork, summaries: list[LibrarySummary]) -> Statement:
    """Merge the libraries' statements. Their notes are about their own copies, and are dropped."""
    statements = (summary.statement for summary in summaries if summary.statement)
    return merge(statements, as_of=uow.today)._replace(notes=())


def library_counts(uow: UnitOfWork, serial_ids: Collection[int]) -> dict[int, int]:
    """Return how many libraries hold each serial, by its id. One that none holds is left out."""
    query = select(Summary.serial_id, func.count()).where(Summary.serial_id.in_(serial_ids))
    return dict(uow.session.execute(query.group_by(Summary.serial_id)).all())


def _merge_again(uow: UnitOfWork, serial_id: int, library_id: int) -> str:
    """Work out a library's summary as of today, without storing it."""
    query = select(Holding.statement).where(
        Holding.serial_id == serial_id, Holding.library_id == library_id
    )
    texts = uow.session.scalars(query.order_by(Holding.id)).all()
    return merge_statements(texts, uow.today).text
