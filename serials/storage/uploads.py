"""Files that wait between being uploaded and being imported, where every replica can find them."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from serials.storage.base import Base, Id


class Upload(Base):
    __tablename__ = "upload"

    id: Mapped[Id]
    owner: Mapped[str]
    name: Mapped[str]
    at: Mapped[datetime]


class UploadPart(Base):
    __tablename__ = "upload_part"

    upload_id: Mapped[int] = mapped_column(
        ForeignKey("upload.id", ondelete="CASCADE"), primary_key=True
    )
    number: Mapped[int] = mapped_column(primary_key=True)
    packed: Mapped[bytes]
