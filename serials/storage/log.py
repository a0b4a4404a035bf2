"""The tables that remember what was done."""

from datetime import datetime
from typing import Any

from sqlalchemy import Index
from sqlalchemy.orm import Mapped, mapped_column

from serials.storage.base import Base, Id, Json


class Change(Base):
    """One entry of the change log. Writers take turns, so ids rise in the order of commits."""

    __tablename__ = "change"
    __table_args__ = (Index(None, "serial_id", "id"),)

    id: Mapped[Id]
    at: Mapped[datetime] = mapped_column(index=True)
    actor: Mapped[str]
    entity: Mapped[str]
    entity_id: Mapped[int]
    action: Mapped[str]
    version: Mapped[int]
    serial_id: Mapped[int | None]
    library_id: Mapped[int | None]
    before: Mapped[Json | None]
    after: Mapped[Json | None]


class StoredReply(Base):
    """The reply to a request that carried an idempotency key."""

    __tablename__ = "stored_reply"

    owner: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    request_digest: Mapped[str]
    reply: Mapped[Json]
    at: Mapped[datetime] = mapped_column(index=True)


class TitleChange(Base):
    """A title change, with the stretch of the change log that it wrote, by which it is undone."""

    __tablename__ = "title_change"

    id: Mapped[Id]
    request: Mapped[Json]
    at: Mapped[datetime]
    actor: Mapped[str]
    first_change: Mapped[int]
    last_change: Mapped[int]
    undone_at: Mapped[datetime | None]


class ImportJob(Base):
    """An import that runs in the background."""

    __tablename__ = "import_job"

    id: Mapped[Id]
    owner: Mapped[str]
    started_by: Mapped[str]
    file_name: Mapped[str | None]
    state: Mapped[str]
    progress: Mapped[float]
    started_at: Mapped[datetime]
    heard_at: Mapped[datetime]
    """When it last showed a sign of life."""
    report: Mapped[Json]
    problems: Mapped[list[Any]] = mapped_column(deferred=True)
