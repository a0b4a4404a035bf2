"""The tables that remember what was done: the change log, title changes and imports."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Final

from sqlalchemy import Index
from sqlalchemy.orm import Mapped, mapped_column

from serials.codes import Code
from serials.storage.base import Base, CodeText, Id, Json


class Entity(Code):
    """The kind of record that a change is about. The first five are the names of their tables."""

    LIBRARY = "library"
    SERIAL = "serial"
    HOLDING = "holding"
    LINK = "link"
    ARRIVAL = "arrival"
    USER = "user"
    TOKEN = "token"


ACCESS_ENTITIES: Final = (Entity.USER, Entity.TOKEN)
"""Only administrators see the changes to these."""


class ChangeAction(Code):
    """What a change did to its record."""

    CREATED = "created"
    UPDATED = "updated"
    DELETED = "deleted"


class Change(Base):
    """One entry of the change log: who changed which record, and how it was before and after.

    There is one writer at a time, so ids rise in the order of commits. A program that asks for
    the entries after the last id that it saw therefore misses none.
    """

    __tablename__ = "change"
    __table_args__ = (
        Index(None, "serial_id", "id"),
        Index(None, "operation_id", "entity", "entity_id"),
        Index(None, "entity", "entity_id"),
    )

    id: Mapped[Id]
    at: Mapped[datetime] = mapped_column(index=True)
    actor: Mapped[str]
    entity: Mapped[Entity] = mapped_column(CodeText(Entity))
    entity_id: Mapped[int]
    action: Mapped[ChangeAction] = mapped_column(CodeText(ChangeAction))
    version: Mapped[int]
    """The record's version after the change."""
    serial_id: Mapped[int | None]
    """The serial in whose history the entry is shown. It may have been deleted since."""
    library_id: Mapped[int | None]
    """The library that the record belongs to, which decides who sees its staff notes."""
    before: Mapped[Json | None]
    """The record's `snapshot()` before the change, or None if it was created."""
    after: Mapped[Json | None]
    """The record's `snapshot()` after the change, or None if it was deleted."""
    operation_id: Mapped[int | None]
    """The operation that wrote it. None for most entries from before there were operations."""
    hidden: Mapped[Json | None]
    """What only an undo needs. `services.core.hidden_state` writes and reads it."""


@dataclass(kw_only=True)
class LoggedChange:
    """A `Change` as the transaction that wrote it remembers it, with the same fields.

    It belongs to no session. So it is cheap to make by the thousand, and a preview can still
    show it after rolling back.
    """

    id: int | None
    """None in the preview of an undo."""
    at: datetime
    actor: str
    entity: Entity
    entity_id: int
    action: ChangeAction
    version: int
    serial_id: int | None
    library_id: int | None
    before: Json | None
    after: Json | None
    operation_id: int | None
    hidden: Json | None = None


class StoredReply(Base):
    """The reply to a request with an `Idempotency-Key`, to be sent again if it is retried."""

    __tablename__ = "stored_reply"

    owner: Mapped[str] = mapped_column(primary_key=True)
    """The `Actor.key` of the caller. Two callers may choose the same idempotency key."""
    key: Mapped[str] = mapped_column(primary_key=True)
    request_digest: Mapped[str]
    """A hash of the request, which tells a retry from another request with the same key."""
    reply: Mapped[Json]
    at: Mapped[datetime] = mapped_column(index=True)


class TitleChange(Base):
    """One recorded change of title, such as a periodical that continues under a new name.

    Its operation has all that it wrote, and is what an undo takes back.
    """

    __tablename__ = "title_change"

    id: Mapped[Id]
    request: Mapped[Json]
    """What the cataloguer asked for: the kind of change, the serials and the year."""
    at: Mapped[datetime]
    actor: Mapped[str]
    first_change: Mapped[int]
    last_change: Mapped[int]
    """The first and the last of the log entries that closed the titles and divided the holdings."""
    undone_at: Mapped[datetime | None]
    operation_id: Mapped[int | None] = mapped_column(index=True)
    """Every row has one. It may be null only because the column was added to an existing table."""


class ImportState(Code):
    """How far a background import has got. However it ends, the batches it saved stay."""

    RUNNING = "running"
    FINISHED = "finished"
    FAILED = "failed"
    """The file could not be read, or the import met an unexpected error."""
    INTERRUPTED = "interrupted"
    """The service stopped first. Importing the same file again finishes the work."""


class ImportJob(Base):
    """An import that runs in the background, with its progress and then its report."""

    __tablename__ = "import_job"

    id: Mapped[Id]
    owner: Mapped[str]
    """The `Actor.key` of whoever started it. `started_by` is their name."""
    started_by: Mapped[str]
    file_name: Mapped[str | None]
    state: Mapped[ImportState] = mapped_column(CodeText(ImportState))
    progress: Mapped[float]
    """The share of the file that has been read, from 0 to 1."""
    started_at: Mapped[datetime]
    heard_at: Mapped[datetime]
    """When it last saved its progress. A running job that is silent for long has been killed."""
    report: Mapped[Json]
    """The counts of rows created, updated and so on."""
    problems: Mapped[list[Any]] = mapped_column(deferred=True)
    """A `[where, reason, severity]` for each problem, to be worded in the reader's language."""
    changes: Mapped[Json | None] = mapped_column(deferred=True)
    """For a dry run, the records that would change, as `importing.preview` stores them."""
