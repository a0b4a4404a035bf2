"""The table of values that belong to this database as a whole, each set once."""

from typing import Final

from sqlalchemy.orm import Mapped, mapped_column

from serials.storage.base import Base

SECRET_KEY: Final = "secret-key"


class Installation(Base):
    __tablename__ = "installation"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]
