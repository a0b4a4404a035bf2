"""Give out the ids of new rows. `storage.base.Counter` says why the database does not."""

from sqlalchemy import bindparam, select, update
from sqlalchemy.orm import Session

from serials.storage.base import Base, Counter
from serials.storage.bulk import table_of


class IdAllocator:
    """Hands out ids from the `Counter` table, which it reads once and writes at each flush."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._last_ids: dict[str, int] = {}
        self._unsaved: dict[str, int] = {}

    def next_id(self, table: type[Base]) -> int:
        """Reserve the next id of a table."""
        if not self._last_ids:
            counters = self._session.connection().execute(select(Counter.name, Counter.last))
            self._last_ids = dict(counters.all())
        name = table.__tablename__
        new_id = self._last_ids[name] + 1
        self._last_ids[name] = new_id
        self._unsaved[name] = new_id
        return new_id

    def save(self) -> None:
        """Store the last id of each table that has given any out."""
        if not self._unsaved:
            return
        self._session.connection().execute(
            update(table_of(Counter)).where(Counter.name == bindparam("table")),
            [{"table": name, "last": last} for name, last in self._unsaved.items()],
        )
        self._unsaved = {}
