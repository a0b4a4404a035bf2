"""The tables of who may do what."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from serials.storage.base import Base, Id


class Token(Base):
    __tablename__ = "token"

    id: Mapped[Id]
    name: Mapped[str]
    role: Mapped[str]
    library_ids: Mapped[list[int]]
    digest: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]
