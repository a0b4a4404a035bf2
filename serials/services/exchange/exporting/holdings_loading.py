"""Load the holdings of a batch of titles for an export.

A holding is one library's copy of a serial (a periodical), and its statement says which years it
has. An export has one line for each title and library, so the copies `1950-1960` and `1958-` (1958
onwards) are merged into the summary `1950-`. That summary is stored, so an export of 100,000
holdings need not merge them again. Also for speed, the query returns plain rows, which cost far
less than `Holding` objects.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from typing import Any, TypeAlias

from sqlalchemy import Row, and_, null, select

from serials.formats.records import ExportedRecord, HoldingRecord, LibraryHoldings, LibraryRecord
from serials.holding_fields import PUBLIC_DETAILS
from serials.services.core.statements import merge_statements, read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange import content_versions
from serials.storage.catalogue import Holding, Summary

HoldingRow: TypeAlias = Row[*tuple[Any, ...]]
"""A holding's public columns, with the `summary` of its library and when that `expires`."""
RowsByLibrary: TypeAlias = dict[int, list[HoldingRow]]
"""The holdings of one serial, by library id."""


def load_holding_rows(
    uow: UnitOfWork,
    serial_ids: Collection[int],
    library_ids: Collection[int] | None,
    *,
    with_unmapped_marc: bool,
) -> dict[int, RowsByLibrary]:
    """Return the holdings of some serials, by serial id. None for `library_ids` means all.

    `unmapped_marc` has the imported fields that are kept only to be written back in MARC, the
    libraries' exchange format. It is loaded only on request.
    """
    unmapped_marc = Holding.unmapped_marc if with_unmapped_marc else null()
    is_its_summary = and_(
        Summary.serial_id == Holding.serial_id, Summary.library_id == Holding.library_id
    )
    query = (
        select(
            Holding.id,
            Holding.serial_id,
            Holding.library_id,
            Summary.statement.label("summary"),
            Summary.expires,
            unmapped_marc.label("unmapped_marc"),
            Holding.statement,
            *(getattr(Holding, name) for name in PUBLIC_DETAILS),
        )
        .join(Summary, is_its_summary)
        .where(Holding.serial_id.in_(serial_ids))
    )
    if library_ids is not None:
        query = query.where(Holding.library_id.in_(library_ids))
    rows: dict[int, RowsByLibrary] = defaultdict(lambda: defaultdict(list))
    for row in uow.session.connection().execute(query.order_by(Holding.id)):
        rows[row.serial_id][row.library_id].append(row)
    return rows


def library_holdings(
    library: LibraryRecord, rows: Sequence[HoldingRow], today: date, *, with_keys: bool
) -> LibraryHoldings:
    """Turn a library's holdings of one serial into its line of the export.

    With no rows the line is empty, which tells the recipient that the library no longer has it.
    """
    if not rows:
        return LibraryHoldings(library, summary="", statement=None, holdings=[])
    summary = _current_summary(rows, today)
    result = read(summary, today)
    return LibraryHoldings(
        library,
        summary=summary,
        statement=result.statement if result.valid else None,
        holdings=[_holding_record(library, row) for row in rows],
        unmapped_marc=[row.unmapped_marc for row in rows],
        keys=[_key(row) for row in rows] if with_keys else [],
    )


def _current_summary(rows: Sequence[HoldingRow], today: date) -> str:
    """Return the stored summary, or merge the statements again if it is out of date.

    A summary that rests on a statement such as "the last 5 years" is good only for the year in
    which it was made, which is in `expires`. Any other summary has None there.
    """
    first = rows[0]  # every row of a library carries the same summary
    if first.expires in (None, today.year):
        return str(first.summary)
    return merge_statements([row.statement for row in rows], today).text


def _key(row: HoldingRow) -> ExportedRecord:
    return ExportedRecord(row.id, content_versions.of_holding(row._asdict()))


def _holding_record(library: LibraryRecord, row: HoldingRow) -> HoldingRecord:
    details = {name: getattr(row, name) for name in PUBLIC_DETAILS}
    return HoldingRecord(library, row.statement, **details)
