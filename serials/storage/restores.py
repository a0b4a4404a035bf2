"""The list of the restores that a database has been through.

A backup whose change log ends with entry 85 is restored. The list gains `Restore("9f2c…", 85)`,
which says that the entries after 85 were written since that restore. The list is in every later
backup, so it grows with each restore. `services.core.change_cursors` reads it.
"""

import json
import secrets
from typing import NamedTuple

from sqlalchemy import Connection, delete, func, insert, select

from serials.storage.installation import RESTORES, Installation
from serials.storage.log import Change


class Restore(NamedTuple):
    """One restore, and the place in the change log at which it happened."""

    mark: str
    """A random name. Two restores of the same backup have different marks."""
    last_change_id: int
    """The last entry that the backup had, or 0 if it had none."""


def listing(connection: Connection) -> list[Restore]:
    """Return the restores, earliest first."""
    stored = connection.scalar(select(Installation.value).where(Installation.name == RESTORES))
    if stored is None:
        return []
    return [Restore(mark, last_change_id) for mark, last_change_id in json.loads(stored)]


def record(connection: Connection) -> None:
    """Add the restore that has just filled the database."""
    last_change_id = connection.scalar(select(func.max(Change.id))) or 0
    restores = [*listing(connection), Restore(secrets.token_hex(8), last_change_id)]
    connection.execute(delete(Installation).where(Installation.name == RESTORES))
    connection.execute(insert(Installation).values(name=RESTORES, value=json.dumps(restores)))
