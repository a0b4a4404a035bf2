"""Work out all derived data again, as is needed after the statement parser improves.

A statement is the text that says what a library has of a serial, such as `1950-1960`. Derived data
is what is worked out from such texts and stored, such as their standard forms and their years.

Suppose that a new release understands a word which the last one did not. The texts that people
typed stay as they are, but what was derived from them is out of date. The release has a higher
`derived.VERSION`, so the first process that opens the database rebuilds the derived data.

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
"""The tables that have derived data, by name, in the order in which they are rebuilt."""

_log = logging.getLogger(__name__)


class _Position(NamedTuple):
    """The last row that has been rebuilt. The default is the place before the first row."""

    table: str = Library.__tablename__
    last_id: int = 0


def rebuild_if_outdated(database: Database, settings: Settings) -> None:
    """Return once the derived data is of this version, whichever process has done the work."""
    with database.read() as session:
        if _is_up_to_date(session):
            return
        if session.scalar(select(Serial.id).limit(1)):  # a new, empty database needs no notice
            _log.info("Reading the stored statements again for this version")
    while True:
        _rebuild_batch_or_leave_to_others(database, settings)
        with database.read() as session:
            if _is_up_to_date(session):
                return
        database.yield_write_lock()


def rebuild(database: Database, settings: Settings) -> dict[str, int]:
    """Rebuild from the start, whatever the version. Return the number of rows of each table."""
    with database.write() as session:
        _delete_values(session, DERIVED_VERSION, REBUILD_POSITION)
    rebuild_if_outdated(database, settings)
    with database.read() as session:
        return {
            name: session.execute(select(func.count(table.id))).scalar_one()
            for name, table in _TABLES.items()
        }


def _rebuild_batch_or_leave_to_others(database: Database, settings: Settings) -> None:
    """Rebuild one batch, unless another process is busy doing so.

    A timeout on the write lock is ignored if the rebuild advanced during the wait, since that shows
    that the lock was held by another process doing this same work.
    """
    with database.read() as session:
        position_before = _load_position(session)
    try:
        with database.write() as session:
            if not _is_up_to_date(session):
                _rebuild_batch(session, settings.now())
    except UnavailableError as error:
        with database.read() as session:
            has_advanced = _is_up_to_date(session) or _load_position(session) != position_before
        if error.code != "database-busy" or not has_advanced:
            raise


def _rebuild_batch(session: Session, now: datetime) -> None:
    """Rebuild the next rows and record the new position, or else record that all is done."""
    position = _load_position(session)
    names = list(_TABLES)
    remaining_names = names[names.index(position.table) :]  # the current table, and those after it
    for name in remaining_names:
        table = _TABLES[name]
        last_id = position.last_id if name == position.table else 0
        rows = session.scalars(
            select(table).where(table.id > last_id).order_by(table.id).limit(BATCH)
        ).all()
        if rows:
            derived.renew(session, rows, now)
            _save_position(session, _Position(name, rows[-1].id))
            _delete_values(session, DERIVED_VERSION)  # half-rebuilt data is of no one version
            return
    _delete_values(session, REBUILD_POSITION)
    session.merge(Installation(name=DERIVED_VERSION, value=str(derived.VERSION)))


def _is_up_to_date(session: Session) -> bool:
    stored = session.get(Installation, DERIVED_VERSION)
    return stored is not None and stored.value == str(derived.VERSION)


def _save_position(session: Session, position: _Position) -> None:
    value = orjson.dumps([derived.VERSION, position.table, position.last_id]).decode()
    session.merge(Installation(name=REBUILD_POSITION, value=value))


def _load_position(session: Session) -> _Position:
    """Return where to go on from. A rebuild that another version left half done starts again."""
    stored = session.get(Installation, REBUILD_POSITION)
    if stored is None:
        return _Position()
    version, *position = orjson.loads(stored.value)
    if version != derived.VERSION:
        return _Position()
    return _Position(*position)


def _delete_values(session: Session, *names: str) -> None:
    session.execute(delete(Installation).where(Installation.name.in_(names)))
