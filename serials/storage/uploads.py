"""The tables of files that have been uploaded, and wait to be imported.

A person uploads a spreadsheet, looks at a preview, and then confirms. Those requests may reach
different servers, so the file waits in the database and not on a disk.
"""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from serials.storage.base import Base, Id


class Upload(Base):
    """One uploaded file. Its content is in its `UploadPart`s."""

    __tablename__ = "upload"

    id: Mapped[Id]
    owner: Mapped[str]
    """The `Actor.key` of whoever sent it. Nobody else may use it."""
    name: Mapped[str]
    at: Mapped[datetime]


class UploadPart(Base):
    """A piece of an uploaded file, so that a large one is never in memory all at once."""

    __tablename__ = "upload_part"

    upload_id: Mapped[int] = mapped_column(
        ForeignKey("upload.id", ondelete="CASCADE"), primary_key=True
    )
    number: Mapped[int] = mapped_column(primary_key=True)
    packed: Mapped[bytes]
    """Its bytes, compressed."""
