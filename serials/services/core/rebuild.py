"""Derive everything again from what was typed, as is needed after the reader improves.

The database records the version of its derived data and, during a rebuild, how far that has got.
Each batch moves the position in its own transaction. So processes that start together share the
work, and the next start goes on from where one was killed.
"""

import logging
from datetime import datetime
from typing import Final, NamedTuple

import orjson
from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from serials.errors import UnavailableError
from serials.services.core import derived
from serials.settings import Settings
from serials.storage.base import Versioned
from serials.storage.catalogue import Holding, Library, Link, Serial
from serials.storage.database import Database
from serials.storage.installation import DERIVED_VERSION, REBUILD_POSITION, Installation

BATCH: Final = 1000
_TABLES: Final[dict[str, type[Versioned]]] = {
    table.__tablename__: table for table in (Library, Serial, Link, Holding)
}

_log = logging.getLogger(__name__)


class _Position(NamedTuple):
    """The last row that has been derived again."""

    table: str = Library.__tablename__
    last_id: int = 0


def rebuild_if_outdated(database: Database, settings: Settings) -> None:
    """Return once the derived data is of this version, whichever process has done the work."""
    with database.read() as session:
        if _is_current(session):
            return
        if session.scalar(select(Serial.id).limit(1)):
            _log.info("Reading the stored statements again for this version")
    while _take_next_batch(database, settings):
        database.yield_write_lock()


def rebuild(database: Database, settings: Settings) -> dict[str, int]:
    """Rebuild from the start, whatever the version. Return the number of rows of each table."""
    with database.write() as session:
        _forget(session, DERIVED_VERSION, REBUILD_POSITION)
    rebuild_if_outdated(database, settings)
    with database.read() as session:
        return {
            name: session.execute(select(func.count(table.id))).scalar_one()
            for name, table in _TABLES.items()
        }


def _take_next_batch(database: Database, settings: Settings) -> bool:
    """Do one batch, unless other processes keep the turn. Return whether any work is left."""
    with database.read() as session:
        before = _position(session)
    try:
        with database.write() as session:
            if not _is_current(session):
                _renew_batch(session, settings.now())
    except UnavailableError as error:
        with database.read() as session:
            others_are_at_it = _is_current(session) or _position(session) != before
        if error.code != "database-busy" or not others_are_at_it:
            raise
    with database.read() as session:
        return not _is_current(session)


def _renew_batch(session: Session, now: datetime) -> None:
    """Derive the next rows again, and record the new position, or else that all is done."""
    position = _position(session)
    names = list(_TABLES)
    for name in names[names.index(position.table) :]:
        table = _TABLES[name]
        after = position.last_id if name == position.table else 0
        rows = session.scalars(
            select(table).where(table.id > after).order_by(table.id).limit(BATCH)
        ).all()
        if rows:
            derived.renew(session, rows, now)
            reached = orjson.dumps([derived.VERSION, name, rows[-1].id]).decode()
            session.merge(Installation(name=REBUILD_POSITION, value=reached))
            _forget(session, DERIVED_VERSION)  # the data is now of no one version
            return
    _forget(session, REBUILD_POSITION)
    session.merge(Installation(name=DERIVED_VERSION, value=str(derived.VERSION)))


def _is_current(session: Session) -> bool:
    stored = session.get(Installation, DERIVED_VERSION)
    return stored is not None and stored.value == str(derived.VERSION)


def _position(session: Session) -> _Position:
    """Return where to go on from. A rebuild that another version left half done starts again."""
    stored = session.get(Installation, REBUILD_POSITION)
    if stored is None:
        return _Position()
    version, *position = orjson.loads(stored.value)
    return _Position(*position) if version == derived.VERSION else _Position()


def _forget(session: Session, *names: str) -> None:
    session.execute(delete(Installation).where(Installation.name.in_(names)))
