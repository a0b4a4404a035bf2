"""Stream the chosen titles in filing order, a batch at a time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from heapq import merge
from typing import Any, Final

from sqlalchemy import Select, exists, literal, null, select, tuple_

from serials.cataloguing.record import SerialRecord
from serials.formats.records import HoldingRecord, LibraryHoldings, LibraryRecord, Need, Title
from serials.holding_fields import PUBLIC_DETAILS
from serials.services.core import derived
from serials.services.core.statements import merge_statements, read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.exporting.withdrawals import deleted_since, touched_since
from serials.services.titles import links
from serials.storage.catalogue import Holding, Serial, Summary

_BATCH: Final = 250


class TitleStream:
    def __init__(
        self,
        uow: UnitOfWork,
        libraries: dict[int, LibraryRecord],
        only_theirs: bool,
        status: str | None,
        since: date | None,
    ) -> None:
        """`libraries` are in the order in which they are to be listed."""
        self._uow, self._libraries, self._only_theirs = uow, libraries, only_theirs
        self._places = {key: place for place, key in enumerate(libraries)}
        self._status = status
        self._since = (
            datetime.combine(max(since, date(1970, 1, 2)), time(), uow.now.tzinfo)
            if since
            else None
        )
        self._touched = touched_since(uow, self._since, libraries) if self._since else {}

    def titles(self, need: Need) -> Iterator[Title]:
        if self._since and Need.WITHDRAWN in need:
            return merge(
                self._stored(need), self._deleted(self._since), key=lambda title: title.sort_key
            )
        return self._stored(need)

    def _query(self, need: Need) -> Select[*tuple[Any, ...]]:
        held = exists().where(
            Summary.serial_id == Serial.id,
            *[Summary.library_id.in_(self._libraries)] * self._only_theirs,
        )
        query = select(
            Serial.id,
            Serial.sort_key,
            Serial.description,
            Serial.first_year,
            Serial.last_year,
            Serial.origin,
            Serial.updated_at,
            (Serial.unmapped_marc if Need.UNMAPPED_MARC in need else null()).label("unmapped_marc"),
            held.label("held"),
        )
        if not self._since and (self._only_theirs or Need.HELD_ONLY in need):
            query = query.where(held)
        if self._status:
            query = query.where(Serial.status == self._status)
        return query.order_by(Serial.sort_key, Serial.id).limit(_BATCH)

    def _stored(self, need: Need) -> Iterator[Title]:
        batch = query = self._query(need)
        while rows := self._uow.session.connection().execute(batch).all():
            last = tuple_(literal(rows[-1].sort_key), literal(rows[-1].id))
            batch = query.where(tuple_(Serial.sort_key, Serial.id) > last)
            if self._since:
                rows = [row for row in rows if self._has_changed(row, need)]
            ids = [row.id for row in rows]
            copies = self._copies(ids, need) if Need.HOLDINGS in need else {}
            cited = links.citations(self._uow, ids) if Need.LINKS in need else {}
            for row in rows:
                holdings = (
                    self._holdings(row, copies.pop(row.id, {}), need)
                    if Need.HOLDINGS in need
                    else []
                )
                record = SerialRecord.from_json(row.description)
                yield Title(
                    record,
                    row.first_year,
                    row.last_year,
                    holdings,
                    row.sort_key,
                    row.origin,
                    cited.get(row.id, []),
                    row.unmapped_marc,
                )

    def _has_changed(self, row: Any, need: Need) -> bool:
        listed = row.held or not (self._only_theirs or Need.HELD_ONLY in need)
        return row.id in self._touched or (listed and row.updated_at >= self._since)

    def _deleted(self, since: datetime) -> list[Title]:
        titles = []
        for change in deleted_since(self._uow, since):
            record = SerialRecord.from_json(change.before or {})
            if change.entity_id in self._touched and self._status in (None, record.status):
                holders = sorted(self._touched[change.entity_id], key=self._places.__getitem__)
                withdrawn = [LibraryHoldings(self._libraries[key], "", None, []) for key in holders]
                columns = derived.serial_columns(record, self._uow.today)
                titles.append(
                    Title(
                        record,
                        columns["first_year"],
                        columns["last_year"],
                        withdrawn,
                        columns["sort_key"],
                        "",
                    )
                )
        return sorted(titles, key=lambda title: title.sort_key)

    def _copies(self, serial_ids: list[int], need: Need) -> dict[int, dict[int, list[Any]]]:
        query = (
            select(
                Holding.serial_id,
                Holding.library_id,
                Summary.statement.label("summary"),
                Summary.expires,
                (Holding.unmapped_marc if Need.UNMAPPED_MARC in need else null()).label(
                    "unmapped_marc"
                ),
                Holding.statement,
                *(getattr(Holding, name) for name in PUBLIC_DETAILS),
            )
            .join(
                Summary,
                (Summary.serial_id == Holding.serial_id)
                & (Summary.library_id == Holding.library_id),
            )
            .where(
                Holding.serial_id.in_(serial_ids),
                *[Holding.library_id.in_(self._libraries)] * self._only_theirs,
            )
            .order_by(Holding.id)
        )
        copies: dict[int, dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
        for row in self._uow.session.connection().execute(query):
            copies[row.serial_id][row.library_id].append(row)
        return copies

    def _holdings(
        self, serial: Any, copies: dict[int, list[Any]], need: Need
    ) -> list[LibraryHoldings]:
        """A list of changes has the lines that changed; a record that changed has all its holdings."""
        holders = set(copies)
        if self._since and Need.WITHDRAWN in need:
            holders = self._touched.get(serial.id, set()) | (
                holders if serial.updated_at >= self._since else set()
            )
        return [
            self._of_library(self._libraries[key], copies.get(key, ()))
            for key in sorted(holders, key=self._places.__getitem__)
        ]

    def _of_library(self, library: LibraryRecord, rows: Sequence[Any]) -> LibraryHoldings:
        if not rows:
            return LibraryHoldings(library, "", None, [])
        summary, today = rows[0].summary, self._uow.today
        if rows[0].expires not in (None, today.year):
            summary = merge_statements([row.statement for row in rows], today).text
        result = read(summary, today)
        copies = [_holding_record(library, row) for row in rows]
        return LibraryHoldings(
            library,
            summary,
            result.statement if result.valid else None,
            copies,
            [row.unmapped_marc for row in rows],
        )


def _holding_record(library: LibraryRecord, row: Any) -> HoldingRecord:
    details = {name: getattr(row, name) for name in PUBLIC_DETAILS}
    return HoldingRecord(library, row.statement, **details)
