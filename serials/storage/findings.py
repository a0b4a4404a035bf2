"""The tables of findings and of check runs.

A finding is something in the catalogue that needs a person's attention, such as "this title has
probably ceased". Most are raised by a check run, which applies every rule to every serial. The
code that fills and reads these tables is in `serials.services.findings`.
"""

from datetime import date, datetime
from typing import Any

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from serials.codes import Code
from serials.storage.base import Base, CodeText, Id, Json
from serials.storage.catalogue import Library, Serial


class FindingState(Code):
    """Whether a finding still waits for a person, and if not, how it ended."""

    OPEN = "open"
    ACCEPTED = "accepted"
    """A person applied its fix."""
    DISMISSED = "dismissed"
    """A person set it aside. It opens again if its evidence changes."""
    CLOSED = "closed"
    """A later check found that its cause had gone."""


class RunState(Code):
    """How far a run of the checks has got."""

    RUNNING = "running"
    FINISHED = "finished"
    """It went through every serial, even if a rule failed on some."""
    INTERRUPTED = "interrupted"
    """Its process was stopped or killed."""
    FAILED = "failed"
    """An error outside the rules ended it, such as the loss of the database."""


class Finding(Base):
    """One problem with a serial or a holding, with the evidence for it and perhaps a fix."""

    __tablename__ = "finding"
    __table_args__ = (Index(None, "state", "id"), Index(None, "library_id", "state", "id"))

    id: Mapped[Id]
    rule: Mapped[str]
    """The name of the rule or event that raised it, such as `probably-ceased`."""
    serial_id: Mapped[int] = mapped_column(ForeignKey("serial.id", ondelete="CASCADE"), index=True)
    library_id: Mapped[int | None] = mapped_column(ForeignKey("library.id", ondelete="CASCADE"))
    """The library whose copy (holding) it is about. None if it is about the title itself."""
    subject: Mapped[str] = mapped_column(index=True)
    """What it is about, such as `holding:7`. One rule may raise several findings on a serial."""
    state: Mapped[FindingState] = mapped_column(CodeText(FindingState))
    confidence: Mapped[float]
    """From 0 to 1: a weight of evidence, not a measured probability."""
    evidence: Mapped[list[Any]]
    """A list of `Message`s as JSON, so that each reader gets them in their own language."""
    fix: Mapped[Json | None]
    """What accepting it will do. `services.findings.fixes` reads and writes this JSON."""
    basis: Mapped[Json]
    """The versions of the records that the fix was worked out from, such as `{"holding:7": 3}`."""
    as_of: Mapped[date]
    """The date that the rule took as today."""
    title_change_id: Mapped[int | None] = mapped_column(index=True)
    """The change of a serial's title that raised it, if any. Undoing that deletes the finding."""
    raised_at: Mapped[datetime]
    settled_at: Mapped[datetime | None]
    """When it was accepted, dismissed or closed."""
    settled_by: Mapped[str | None]
    mailed: Mapped[bool]
    """Whether it has gone out in its library's e-mail digest."""

    serial: Mapped[Serial] = relationship(lazy="selectin")
    library: Mapped[Library | None] = relationship(lazy="selectin")


class CheckRun(Base):
    """One pass of all the rules over the whole catalogue."""

    __tablename__ = "check_run"

    id: Mapped[Id]
    due_at: Mapped[datetime | None] = mapped_column(index=True)
    """The time in the schedule that it is for. A run that a person started has none."""
    started_by: Mapped[str]
    as_of: Mapped[date]
    """The date that the rules take as today."""
    state: Mapped[RunState] = mapped_column(CodeText(RunState), index=True)
    """A killed run cannot update this, so read it through the service's `runner.state_of`."""
    started_at: Mapped[datetime]
    finished_at: Mapped[datetime | None]
    lease_until: Mapped[datetime]
    """A live run keeps moving this forward. Once it has passed, the run is taken to be dead."""
    counts: Mapped[Json]
    """How many serials and holdings it read, and how many findings it raised and closed."""
    errors: Mapped[list[Any]]
    """For each part that failed, such as a rule: its name, how often, and the first message."""
