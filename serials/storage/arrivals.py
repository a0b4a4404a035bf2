"""The table of issues received. `serials.checkin` has the rules that read it."""

from datetime import date
from typing import ClassVar

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from serials.checkin import Issue, IssueKind
from serials.storage.base import CodeText, Json, Versioned
from serials.storage.catalogue import Holding


class Arrival(Versioned):
    """An issue that a library received, or, without `received_on`, one that will never come."""

    __tablename__ = "arrival"
    FIELDS: ClassVar = ("holding_id", "kind", "year", "volume", "issue", "last_issue")

    holding_id: Mapped[int] = mapped_column(ForeignKey("holding.id"), index=True)
    kind: Mapped[IssueKind] = mapped_column(CodeText(IssueKind))
    year: Mapped[int]
    """The year on the issue's cover, which need not be that of its arrival."""
    volume: Mapped[int | None]
    issue: Mapped[int | None]
    last_issue: Mapped[int | None]
    """The 4 of a combined `n. 3/4`, whose `issue` is 3."""
    received_on: Mapped[date | None]
    statement_before: Mapped[str]
    statement_after: Mapped[str]
    """With these two, a withdrawal can tell what the arrival did from what a person did since."""

    holding: Mapped[Holding] = relationship()

    def as_issue(self) -> Issue:
        """Return the issue that arrived, as the rules of check-in take it."""
        return Issue(self.year, self.volume, self.issue, self.last_issue, self.kind)

    def snapshot(self) -> Json:
        """Return what the change log records of an arrival."""
        values = {name: getattr(self, name) for name in self.FIELDS}
        values["received_on"] = self.received_on.isoformat() if self.received_on else None
        return values
