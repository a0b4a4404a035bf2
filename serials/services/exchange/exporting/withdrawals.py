"""What a list of changes needs from the change log."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from typing import Any

from sqlalchemy import func, select

from serials.services.core.derived import library_key
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.catalogue import Library, Summary
from serials.storage.log import Change

Touched = dict[int, set[int]]
"""For each serial, the libraries whose holdings of it were changed or withdrawn."""


def touched_since(uow: UnitOfWork, since: datetime, library_ids: Collection[int]) -> Touched:
    ids = dict(uow.session.execute(select(Library.key, Library.id)).all())
    former: Any = Change.before["serial_id"].as_integer(), Change.before["library"].as_string()
    query = select(Change.serial_id, Change.library_id, *former).where(
        Change.at >= since, Change.entity == "holding"
    )
    touched: Touched = defaultdict(set)
    for serial_id, library_id, old_serial_id, old_code in uow.session.execute(
        query.execution_options(yield_per=1000)
    ):
        # A copy that moved to another title or library is withdrawn from where it was.
        for key, holder in (
            (serial_id, library_id),
            (old_serial_id, ids.get(library_key(old_code or ""))),
        ):
            if key and holder and holder in library_ids:
                touched[key].add(holder)
    # An upgrade that reads a statement differently changes its line, with no entry in the log.
    reread = select(Summary.serial_id, Summary.library_id).where(Summary.updated_at >= since)
    for serial_id, library_id in uow.session.execute(reread.execution_options(yield_per=1000)):
        if library_id in library_ids:
            touched[serial_id].add(library_id)
    return dict(touched)


def deleted_since(uow: UnitOfWork, since: datetime) -> list[Change]:
    """Return the last entry of each serial that has been deleted, or merged into another."""
    last = select(func.max(Change.id)).where(
        Change.at >= since, Change.entity == "serial", Change.action == "deleted"
    )
    return list(
        uow.session.scalars(select(Change).where(Change.id.in_(last.group_by(Change.entity_id))))
    )
