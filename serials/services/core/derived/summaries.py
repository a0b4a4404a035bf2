"""Write the `Summary` table: what each library holds of a serial, over all its copies.

A library with `1950-1960` in its reading room and `1958-1970` in its store has two holdings, and
the summary `1950-1970`. A summary is identified by a `Scope`, the ids of its serial and library.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date, datetime
from typing import Any, NamedTuple

from sqlalchemy import Row, Select, bindparam, delete, select
from sqlalchemy.orm import Session

from serials.services.core.statements import merge_statements
from serials.storage.base import Scope
from serials.storage.bulk import batches, insert_rows, table_of
from serials.storage.catalogue import Holding, Summary


class _SummaryColumns(NamedTuple):
    """What a `Summary` says, apart from whose it is and when it was written."""

    statement: str
    unreadable: int
    """How many of the holdings' statements could not be read."""
    expires: int | None
    """The only year in which it is right, if a holding keeps just "the last five years" or so."""


def rewrite(session: Session, scopes: set[Scope], now: datetime) -> None:
    """Write some summaries anew. One whose last holding has gone is deleted."""
    if not scopes:
        return
    summaries = _merge_holdings(session, scopes, now.date())
    _delete(session, scopes)
    _insert(session, summaries, now)


def rewrite_if_different(session: Session, scopes: set[Scope], now: datetime) -> None:
    """Write only the summaries that differ from the stored ones.

    The others keep their date, so an export of what has changed since some day leaves them out.
    """
    summaries = _merge_holdings(session, scopes, now.date())
    query = select(
        Summary.serial_id,
        Summary.library_id,
        Summary.statement,
        Summary.unreadable,
        Summary.expires,
    )
    for scope, stored in _rows_in_scopes(session, query, Summary, scopes):
        if summaries[scope] == _SummaryColumns(stored.statement, stored.unreadable, stored.expires):
            del summaries[scope]
    if summaries:
        _delete(session, summaries.keys())
        _insert(session, summaries, now)


def _merge_holdings(
    session: Session, scopes: set[Scope], today: date
) -> dict[Scope, _SummaryColumns]:
    """Work out the summary of each scope that has any holdings."""
    query = select(Holding.serial_id, Holding.library_id, Holding.statement).order_by(
        Holding.serial_id, Holding.library_id, Holding.id
    )
    texts_by_scope: dict[Scope, list[str]] = defaultdict(list)
    for scope, holding in _rows_in_scopes(session, query, Holding, scopes):
        texts_by_scope[scope].append(holding.statement)
    summaries = {}
    for scope, texts in texts_by_scope.items():
        merged = merge_statements(texts, today)
        expires = today.year if merged.changes_yearly else None
        summaries[scope] = _SummaryColumns(merged.text, merged.unreadable, expires)
    return summaries


def _rows_in_scopes(
    session: Session,
    query: Select[*tuple[Any, ...]],
    table: type[Holding | Summary],
    scopes: set[Scope],
) -> Iterator[tuple[Scope, Row[*tuple[Any, ...]]]]:
    """Yield the rows of a query that lie in one of the scopes, each with its scope.

    An import has many scopes. So the database is asked by serial, which an index serves, and the
    rows of other libraries are dropped here. A file is usually of one library: then SQL drops them.
    """
    library_ids = {scope.library_id for scope in scopes}
    if len(library_ids) == 1:
        query = query.where(table.library_id.in_(library_ids))
    for serial_ids in batches({scope.serial_id for scope in scopes}):
        for row in session.connection().execute(query.where(table.serial_id.in_(serial_ids))):
            scope = Scope(row.serial_id, row.library_id)
            if scope in scopes:
                yield scope, row


def _delete(session: Session, scopes: Collection[Scope]) -> None:
    session.connection().execute(
        delete(table_of(Summary)).where(
            Summary.serial_id == bindparam("serial"), Summary.library_id == bindparam("library")
        ),
        [{"serial": scope.serial_id, "library": scope.library_id} for scope in scopes],
    )


def _insert(session: Session, summaries: Mapping[Scope, _SummaryColumns], now: datetime) -> None:
    rows = [
        {
            "serial_id": scope.serial_id,
            "library_id": scope.library_id,
            "statement": summary.statement,
            "unreadable": summary.unreadable,
            "expires": summary.expires,
            "updated_at": now,
        }
        for scope, summary in summaries.items()
    ]
    insert_rows(session, Summary, rows)
