"""Write the two derived tables that serve as indexes.

`SerialIdentifier` finds a serial by one of its numbers, such as its ISSN. `HoldingYears` finds the
holdings that may have a year: `1950-1960;1970` gets the rows (1950, 1960) and (1970, 1970), so a
question about 1965 never has to parse it.

A holding is one library's copy of a serial, and a text such as that one is its statement.
"""

from collections.abc import Collection
from datetime import date
from typing import Final

from sqlalchemy import delete
from sqlalchemy.orm import Session

from serials.holdings import (
    YEAR,
    Ranges,
    Statement,
    doubtful_years,
    possible_range,
    stated_values,
    union,
    values_in,
    within,
)
from serials.services.core.statements import read
from serials.storage.base import Versioned
from serials.storage.bulk import batches, insert_rows, table_of
from serials.storage.catalogue import Holding, HoldingYears, Serial, SerialIdentifier

LAST_POSSIBLE_YEAR: Final = 9999
_ALL_YEARS: Final = (0, LAST_POSSIBLE_YEAR)


def write_identifiers(
    session: Session, created: Collection[Versioned], updated: Collection[Versioned]
) -> None:
    """Write the identifiers of the serials among some rows, in place of any earlier ones."""
    for ids in batches(row.id for row in updated if isinstance(row, Serial)):
        session.execute(
            delete(table_of(SerialIdentifier)).where(SerialIdentifier.serial_id.in_(ids))
        )
    serials = [row for row in (*created, *updated) if isinstance(row, Serial)]
    identifiers = [
        {"serial_id": serial.id, "kind": kind, "value": value}
        for serial in serials
        for kind, value in serial.record.identifiers
    ]
    insert_rows(session, SerialIdentifier, identifiers)


def write_holding_years(
    session: Session, created: Collection[Versioned], updated: Collection[Versioned], today: date
) -> None:
    """Write the possible years of the holdings among some rows, in place of any earlier ones."""
    for ids in batches(row.id for row in updated if isinstance(row, Holding)):
        session.execute(delete(table_of(HoldingYears)).where(HoldingYears.holding_id.in_(ids)))
    holdings = [row for row in (*created, *updated) if isinstance(row, Holding)]
    years = [
        {"holding_id": holding.id, "first_year": first, "last_year": last}
        for holding in holdings
        for first, last in possible_years(holding.statement, today)
    ]
    insert_rows(session, HoldingYears, years)


def possible_years(text: str, today: date) -> Ranges:
    """Return the years that a statement may hold. It surely lacks every other year.

    These include the years that may be affected by words that were not understood. A text that
    cannot be read at all may hold any year.
    """
    result = read(text, today)
    if not result.valid:
        return [_ALL_YEARS]
    years = years_of_units(result.statement) + doubtful_years(result.statement)
    return within(union(years), _ALL_YEARS)


def years_of_units(statement: Statement) -> Ranges:
    """Return the years in which the volumes and issues that a statement holds may lie.

    Undated volumes may be of any year. A statement with a moving `wall`, which keeps only "the last
    five years" or so, gets every year too, since its years change while the stored rows do not.
    """
    if statement.wall:
        return [_ALL_YEARS]
    runs = statement.held_with_bis  # every range that is held, even an extra volume such as `4 bis`
    # The years in which each run may lie. An end that has no year sets no limit on that side.
    possible = values_in((possible_range(run, YEAR) for run in runs), YEAR)
    # Add every year that is written. `56(1961/66),n.4` is issue 4 of a volume that spans 1961 to
    # 1966, and that issue may be of any of those years.
    return within(union(possible + stated_values(runs, YEAR)), _ALL_YEARS)
