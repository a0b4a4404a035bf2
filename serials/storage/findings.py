"""The tables of what needs a person's attention, and of the runs that look for it."""

from datetime import date, datetime
from typing import Any

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from serials.storage.base import Base, Id, Json
from serials.storage.catalogue import Library, Serial


class Finding(Base):
    __tablename__ = "finding"
    __table_args__ = (Index(None, "state", "id"), Index(None, "library_id", "state", "id"))

    id: Mapped[Id]
    rule: Mapped[str]
    serial_id: Mapped[int] = mapped_column(ForeignKey("serial.id", ondelete="CASCADE"), index=True)
    library_id: Mapped[int | None] = mapped_column(ForeignKey("library.id", ondelete="CASCADE"))
    subject: Mapped[str] = mapped_column(index=True)
    """What tells it from other findings of its rule on its serial, such as `holding:7`."""
    state: Mapped[str]
    confidence: Mapped[float]
    evidence: Mapped[list[Any]]
    """Messages, put into words when they are read."""
    fix: Mapped[Json | None]
    basis: Mapped[Json]
    """The versions of the records that the fix was worked out from."""
    as_of: Mapped[date]
    title_change_id: Mapped[int | None] = mapped_column(index=True)
    raised_at: Mapped[datetime]
    settled_at: Mapped[datetime | None]
    settled_by: Mapped[str | None]
    mailed: Mapped[bool]

    serial: Mapped[Serial] = relationship(lazy="selectin")
    library: Mapped[Library | None] = relationship(lazy="selectin")


class CheckRun(Base):
    __tablename__ = "check_run"

    id: Mapped[Id]
    due_at: Mapped[datetime | None] = mapped_column(index=True)
    """The time in the schedule that it is for. A run that a person started has none."""
    started_by: Mapped[str]
    as_of: Mapped[date]
    state: Mapped[str] = mapped_column(index=True)
    started_at: Mapped[datetime]
    finished_at: Mapped[datetime | None]
    lease_until: Mapped[datetime]
    counts: Mapped[Json]
    errors: Mapped[list[Any]]
