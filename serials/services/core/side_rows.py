"""Write the rows that have no versions, in a way that an undo can take back.

Findings, redirects and what the sources of imports said are not in the change log. An operation
changes them through here, which stores a `SideEffect` for each:

    uow.side_rows.update(Finding, {finding.id: {"state": FindingState.ACCEPTED}})

Unlike a change to a versioned record, each call is written to the database at once.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy import Column, Date, bindparam, delete, select, update
from sqlalchemy.orm import Session

from serials.storage.base import Base, Instant, Json
from serials.storage.bulk import batches, insert_rows, table_of
from serials.storage.operations import SideEffect


class SideRows:
    """The writes of one transaction to tables without versions."""

    def __init__(self, session: Session, next_id: Callable[[type[Base]], int]) -> None:
        self._session = session
        self._next_id = next_id
        self.are_recorded = True
        """False for writes that are nobody's operation, such as those of the nightly checks."""
        self.effects: list[Json] = []
        """The side effects that are waiting for `save`."""

    def read(self, model: type[Base], ids: Collection[int]) -> dict[int, Json]:
        """Return the columns of the rows that have these ids, by id."""
        key = _key_column(model)
        rows = {}
        for batch in batches(ids):
            query = select(table_of(model)).where(key.in_(batch))
            for row in self._session.connection().execute(query).mappings():
                rows[row[key.name]] = dict(row)
        return rows

    def add(self, model: type[Base], rows: Sequence[Json]) -> None:
        """Insert rows, each of which has its id."""
        insert_rows(self._session, model, rows)
        key_name = _key_column(model).name
        for row in rows:
            after = {"state": row["state"]} if "state" in row else None
            self._record(model, row[key_name], before=None, after=after)

    def update(self, model: type[Base], values_by_id: Mapping[int, Json]) -> None:
        """Set some columns of some rows. A row that no longer exists is passed over."""
        # One statement can update many rows only if it sets the same columns in each.
        by_columns: dict[tuple[str, ...], list[Json]] = defaultdict(list)
        for row_id, row in self.read(model, values_by_id).items():
            after = {
                name: value for name, value in values_by_id[row_id].items() if value != row[name]
            }
            if after:
                before = {name: row[name] for name in after}
                self._record(model, row_id, before=before, after=after)
                by_columns[tuple(after)].append(after | {"row_id": row_id})
                self._forget_loaded(model, row_id)

        statement = update(table_of(model)).where(_key_column(model) == bindparam("row_id"))
        for parameters in by_columns.values():
            self._session.connection().execute(statement, parameters)

    def delete(self, model: type[Base], ids: Collection[int]) -> None:
        """Delete the rows that have these ids."""
        rows = self.read(model, ids)
        for row_id, row in rows.items():
            self._record(model, row_id, before=row, after=None)
        for batch in batches(rows):
            statement = delete(table_of(model)).where(_key_column(model).in_(batch))
            self._session.connection().execute(statement)

    def delete_where(self, column: Any, values: Collection[int]) -> None:
        """Delete the rows in which a column, such as `Finding.serial_id`, has one of some values."""
        model = column.class_
        for batch in batches(values):
            query = select(_key_column(model)).where(column.in_(batch))
            self.delete(model, self._session.scalars(query).all())

    def save(self, operation_id: int) -> None:
        """Store the side effects so far as those of an operation."""
        for effect in self.effects:
            effect.update(id=self._next_id(SideEffect), operation_id=operation_id)
        insert_rows(self._session, SideEffect, self.effects)
        self.effects = []

    def _record(
        self, model: type[Base], row_id: int, *, before: Json | None, after: Json | None
    ) -> None:
        if self.are_recorded:
            table_name = model.__tablename__
            self.effects.append(
                {"table_name": table_name, "row_id": row_id, "before": before, "after": after}
            )

    def _forget_loaded(self, model: type[Base], row_id: int) -> None:
        """Have the session read a row again, if it holds an object with the old values."""
        loaded = self._session.identity_map.get(Session.identity_key(model, row_id))
        if loaded is not None:
            self._session.expire(loaded)


def column_values(model: type[Base], stored: Json) -> Json:
    """Return one side of a stored `SideEffect` with its dates and times, which JSON has as text."""
    values = dict(stored)
    for name, value in stored.items():
        column_type = table_of(model).c[name].type
        if value is not None and isinstance(column_type, Instant):
            values[name] = datetime.fromisoformat(value)
        elif value is not None and isinstance(column_type, Date):
            values[name] = date.fromisoformat(value)
    return values


def _key_column(model: type[Base]) -> Column[Any]:
    [column] = table_of(model).primary_key
    return column
