"""Bring the derived tables up to date: after people's edits, or after the code has changed."""

from collections.abc import Collection, Iterable
from datetime import datetime

from sqlalchemy.orm import Session

from serials.services.core.derived import columns, look_ups, summaries
from serials.storage.base import Scope, Versioned
from serials.storage.catalogue import Holding


def refresh(
    session: Session,
    created: Collection[Versioned],
    updated: Collection[Versioned],
    former_scopes: Collection[Scope],
    now: datetime,
) -> None:
    """Rewrite the derived tables for rows that have just been saved.

    `former_scopes` has the serial and the library that each updated or deleted row belonged to
    before. When a holding (a library's copy of a serial) moves from library A to library B, the
    summary of all that A has of the serial must be rewritten, as well as B's.
    """
    look_ups.write_identifiers(session, created, updated)
    look_ups.write_holding_years(session, created, updated, now.date())
    # Only a holding belongs to both a serial and a library.
    scopes = {scope for scope in former_scopes if scope.serial_id and scope.library_id}
    scopes |= _scopes_of_holdings((*created, *updated))
    summaries.rewrite(session, scopes, now)


def renew(session: Session, rows: Collection[Versioned], now: datetime) -> None:
    """Derive everything again for rows that nobody has changed. Their versions stay the same."""
    for row in rows:
        columns.fill(row, now.date())
    session.flush()
    look_ups.write_identifiers(session, created=(), updated=rows)
    look_ups.write_holding_years(session, created=(), updated=rows, today=now.date())
    summaries.rewrite_if_different(session, _scopes_of_holdings(rows), now)


def _scopes_of_holdings(rows: Iterable[Versioned]) -> set[Scope]:
    return {row.scope for row in rows if isinstance(row, Holding)}
