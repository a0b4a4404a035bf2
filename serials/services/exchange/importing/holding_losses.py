"""Warn of what a row is about to take from a copy, as in "A's copy of Il Ponte loses 1961-1970"."""

from datetime import date

from serials.cataloguing.record import PublicationStatus
from serials.holdings import Ending
from serials.messages import Message
from serials.services.core.statements import read
from serials.services.exchange.importing import lost_years
from serials.services.exchange.importing.conflicts import as_text
from serials.services.exchange.importing.holding_decisions import (
    PLACE,
    IncomingCopy,
)
from serials.storage.base import Json
from serials.storage.catalogue import Holding


def report_losses(row: IncomingCopy, holding: Holding, to_take: Json, today: date) -> None:
    """Name the years that a title loses, because the copy shrinks or goes elsewhere."""
    text = to_take.get("statement", holding.statement)
    if not to_take.keys().isdisjoint(PLACE):
        moved = Message(
            "years-removed/moved",
            title=holding.serial.heading,
            library=holding.library.code,
            years=lost_years.describe(holding.statement, today),
            new_title=row.serial.heading,
            new_library=row.library.code,
        )
        row.entry.warn(moved)
    if text == holding.statement or not holding.canonical:
        return

    reading = read(text, today)
    replaced = as_text(holding.statement)
    # `Ending.CEASED` is the full stop of `1950-1960.`, which says that the serial ended there.
    was_closed = row.serial.status == PublicationStatus.CEASED and holding.ending == Ending.CEASED
    if not reading.valid:
        row.entry.warn(Message("statement-replaced/readable", statement=replaced))
        return
    if was_closed and reading.ending != Ending.CEASED:
        row.entry.warn(Message("statement-replaced/ceased", statement=replaced))
    if years := lost_years.lost(holding.statement, text, today):
        title, code = row.serial.heading, row.library.code
        key = "years-removed/in-part" if years.in_part else "years-removed"
        row.entry.warn(Message(key, title=title, library=code, years=as_text(years.text)))
