"""The table of issues received."""

from datetime import date
from typing import ClassVar

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from serials.storage.base import Json, Versioned
from serials.storage.catalogue import Holding


class Arrival(Versioned):
    """An issue that a library received, or, without `received_on`, one that will never come."""

    __tablename__ = "arrival"
    FIELDS: ClassVar = ("holding_id", "kind", "year", "volume", "issue", "last_issue")

    holding_id: Mapped[int] = mapped_column(ForeignKey("holding.id"), index=True)
    kind: Mapped[str]
    year: Mapped[int]
    volume: Mapped[int | None]
    issue: Mapped[int | None]
    last_issue: Mapped[int | None]
    received_on: Mapped[date | None]
    statement_before: Mapped[str]
    statement_after: Mapped[str]
    """With these two, a withdrawal can tell what the arrival did from what a person did since."""

    holding: Mapped[Holding] = relationship()

    def snapshot(self) -> Json:
        received_on = self.received_on and self.received_on.isoformat()
        return {name: getattr(self, name) for name in self.FIELDS} | {"received_on": received_on}
