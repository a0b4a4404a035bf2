"""Write the catalogue, or a part of it, as a stream."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Final

from sqlalchemy import exists, literal, select, tuple_

from serials.cataloguing.record import SerialRecord
from serials.errors import NotFoundError
from serials.formats.records import CopyRecord, LibraryHoldings, LibraryRecord, Listing, Title
from serials.formats.writing import FORMATS, Format
from serials.messages import Language
from serials.services import libraries
from serials.services.actor import Actor
from serials.services.claims import claims
from serials.services.statements import merge_copies, read
from serials.services.work import Catalogue, Work
from serials.storage.catalogue import Holding, Library, Serial, Summary

_BATCH: Final = 250


@dataclass(frozen=True, kw_only=True)
class Selection:
    libraries: Sequence[str] = ()
    status: str | None = None


def named_format(name: str) -> Format:
    if name not in FORMATS:
        raise NotFoundError("unknown-format", name=name, choices=", ".join(FORMATS))
    return FORMATS[name]


def export(
    catalogue: Catalogue, actor: Actor, name: str, selection: Selection, language: Language = "it"
) -> Iterator[bytes]:
    """Yield a file piece by piece, all from one moment. Bad arguments raise at the first piece."""
    file_format = named_format(name)
    with catalogue.reading(actor, snapshot=True) as work:
        chosen = {libraries.named(work, code) for code in selection.libraries}
        records = {
            library.id: _library_record(library)
            for library in libraries.everyone(work)
            if not chosen or library in chosen
        }
        titles = partial(_titles, work, selection, records)
        yield from file_format.write(
            Listing(
                titles, partial(claims, work, records), list(records.values()), work.today, language
            )
        )


def _library_record(library: Library) -> LibraryRecord:
    return LibraryRecord(*(getattr(library, name) for name in LibraryRecord._fields))


def _titles(work: Work, selection: Selection, chosen: dict[int, LibraryRecord]) -> Iterator[Title]:
    query = select(
        Serial.id, Serial.sort_key, Serial.description, Serial.first_year, Serial.last_year
    )
    if selection.libraries:
        query = query.where(
            exists().where(Summary.serial_id == Serial.id, Summary.library_id.in_(chosen))
        )
    if selection.status:
        query = query.where(Serial.status == selection.status)
    batch = query = query.order_by(Serial.sort_key, Serial.id).limit(_BATCH)
    while rows := work.session.execute(batch).all():
        holdings = _holdings(work, [row.id for row in rows], chosen, bool(selection.libraries))
        for row in rows:
            record = SerialRecord.from_json(row.description)
            yield Title(row.id, record, row.first_year, row.last_year, holdings[row.id])
        last = tuple_(literal(rows[-1].sort_key), literal(rows[-1].id))
        batch = query.where(tuple_(Serial.sort_key, Serial.id) > last)


def _holdings(
    work: Work, serial_ids: list[int], chosen: dict[int, LibraryRecord], some: bool
) -> dict[int, list[LibraryHoldings]]:
    fields = [getattr(Holding, name) for name in CopyRecord._fields[1:]]
    query = (
        select(
            Holding.serial_id,
            Holding.library_id,
            Summary.statement.label("summary"),
            Summary.expires,
            *fields,
        )
        .join(
            Summary,
            (Summary.serial_id == Holding.serial_id) & (Summary.library_id == Holding.library_id),
        )
        .join(Library, Library.id == Holding.library_id)
        .where(Holding.serial_id.in_(serial_ids))
        .order_by(Library.key, Holding.id)
    )
    copies: dict[tuple[int, int], list[Any]] = defaultdict(list)
    for row in work.session.connection().execute(
        query.where(Holding.library_id.in_(chosen)) if some else query
    ):
        copies[row.serial_id, row.library_id].append(row)
    holdings: dict[int, list[LibraryHoldings]] = defaultdict(list)
    for (serial_id, library_id), rows in copies.items():
        library, summary = chosen[library_id], rows[0].summary
        if rows[0].expires not in (None, work.today.year):
            summary = merge_copies([row.statement for row in rows], work.today).text
        result = read(summary, work.today)
        records = [CopyRecord(library, *row[4:]) for row in rows]
        holdings[serial_id].append(
            LibraryHoldings(library, summary, result.statement if result.valid else None, records)
        )
    return holdings
