"""The findings that an import raises where both a person and the source have changed a record.

A librarian moved a copy to `PER 9`, and the spreadsheet now says `PER 2`. The finding shows both.
Accepting it takes `PER 2`, and dismissing it keeps `PER 9`. If someone changes the shelfmark again
meanwhile, they have decided, and the next check closes the finding.
"""

from typing import Final

from sqlalchemy.orm import Session

from serials.services import holdings, titles
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.fixes import Fix, TakeImported, WithdrawHolding
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Library, Serial
from serials.storage.log import Entity

RULE: Final = "import-conflict"


def still_applies(session: Session, fix: Fix, basis: Json) -> bool:
    """Whether our side of a conflict is as the finding shows it."""
    if isinstance(fix, WithdrawHolding):
        holding = session.get(Holding, fix.holding_id)
        return holding is not None and holding.version in basis.values()
    assert isinstance(fix, TakeImported)
    if fix.entity == Entity.SERIAL:
        serial = session.get(Serial, fix.record_id)
        return serial is not None and serial.description.get(fix.field) == fix.ours
    holding = session.get(Holding, fix.record_id)
    return holding is not None and getattr(holding, fix.field) == fix.ours


def take(uow: UnitOfWork, fix: TakeImported) -> None:
    """Give a field the file's value, as an edit by hand would."""
    if fix.entity == Entity.SERIAL:
        titles.update(uow, fix.record_id, None, {fix.field: fix.theirs})
    elif fix.field == "serial_id":
        serial = uow.get(Serial, fix.theirs)
        holding = holdings.get_for_editing(uow, fix.record_id, None)
        uow.update(holding, serial=serial, serial_id=serial.id)
    elif fix.field == "library_id":
        holdings.update(uow, fix.record_id, None, {"library": uow.get(Library, fix.theirs).code})
    else:
        holdings.update(uow, fix.record_id, None, {fix.field: fix.theirs})
