"""The table of the issues that libraries have received, one row for each issue of each copy.

A library's copy of a serial is a `Holding`, and its statement is the text that says what it has.
Recording an issue (check-in) rewrites that text, by the rules in `serials.checkin`.
"""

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
    HIDDEN_FIELDS: ClassVar = ("statement_before", "statement_after")

    holding_id: Mapped[int] = mapped_column(ForeignKey("holding.id"), index=True)
    kind: Mapped[IssueKind] = mapped_column(CodeText(IssueKind))
    year: Mapped[int]
    """The year on the issue's cover, which need not be that of its arrival."""
    volume: Mapped[int | None]
    issue: Mapped[int | None]
    last_issue: Mapped[int | None]
    """For two numbers under one cover, such as 3/4, `issue` is 3 and this is 4."""
    received_on: Mapped[date | None]
    statement_before: Mapped[str]
    """The holding's statement just before this arrival was recorded."""
    statement_after: Mapped[str]
    """The statement just after it. If the arrival is withdrawn, this reveals later edits."""

    holding: Mapped[Holding] = relationship()

    def as_issue(self) -> Issue:
        """Return the issue that arrived, as the rules of check-in take it."""
        return Issue(self.year, self.volume, self.issue, self.last_issue, self.kind)

    def snapshot(self) -> Json:
        """Return what the change log records of an arrival."""
        values = {name: getattr(self, name) for name in self.FIELDS}
        values["received_on"] = self.received_on.isoformat() if self.received_on else None
        return values
