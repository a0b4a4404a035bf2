"""Find out from the change log what an export of changes has to mention.

A union catalogue (one that lists what many libraries own) took a library's list in March, and now
asks what has changed since. If the library has deleted a holding (its copy of a serial, or
periodical) meanwhile, nothing in our catalogue says so any more. The log does, and the export then
has a line with no years in it, which tells the union catalogue to withdraw the holding.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import datetime
from typing import Final

from sqlalchemy import func, select

from serials.services.core.derived import library_key
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Library, Summary
from serials.storage.log import Change, ChangeAction, Entity

_ROWS_AT_ONCE: Final = 1000


def changed_holders_since(
    uow: UnitOfWork, since: datetime, library_ids: Collection[int]
) -> dict[int, set[int]]:
    """Return, by serial id, the libraries whose holdings of it were changed or deleted.

    Only the libraries in `library_ids` are considered.
    """
    holders: dict[int, set[int]] = defaultdict(set)
    for serial_id, library_id in _logged_since(uow, since):
        if serial_id and library_id and library_id in library_ids:
            holders[serial_id].add(library_id)
    # A `Summary` is the merged years of a library's copies. It can change with no entry in the log,
    # when a new version of this software reads the same text differently.
    reread = select(Summary.serial_id, Summary.library_id).where(Summary.updated_at >= since)
    for row in uow.session.execute(reread.execution_options(yield_per=_ROWS_AT_ONCE)):
        if row.library_id in library_ids:
            holders[row.serial_id].add(row.library_id)
    return dict(holders)


def _logged_since(uow: UnitOfWork, since: datetime) -> Iterator[tuple[int | None, int | None]]:
    """Yield the serial's and the library's id of each changed holding, after and before the change.

    The two differ for a holding that moved, which must be withdrawn from where it was.
    """
    library_ids_by_key = dict(uow.session.execute(select(Library.key, Library.id)).all())
    query = select(
        Change.serial_id,
        Change.library_id,
        Change.before["serial_id"].as_integer().label("former_serial_id"),
        Change.before["library"].as_string().label("former_library_code"),
    ).where(Change.at >= since, Change.entity == Entity.HOLDING)
    for row in uow.session.execute(query.execution_options(yield_per=_ROWS_AT_ONCE)):
        yield row.serial_id, row.library_id
        # The earlier state names its library by code. A new holding has none, and yields Nones.
        former_library_id = library_ids_by_key.get(library_key(row.former_library_code or ""))
        yield row.former_serial_id, former_library_id


def deleted_since(uow: UnitOfWork, since: datetime) -> list[Change]:
    """Return the last log entry of each serial that has been deleted, or merged into another."""
    last_ids = (
        select(func.max(Change.id))
        .where(
            Change.at >= since,
            Change.entity == Entity.SERIAL,
            Change.action == ChangeAction.DELETED,
        )
        .group_by(Change.entity_id)
    )
    return list(uow.session.scalars(select(Change).where(Change.id.in_(last_ids))))
