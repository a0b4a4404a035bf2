"""The table of values that belong to this database as a whole."""

from typing import Final

from sqlalchemy.orm import Mapped, mapped_column

from serials.storage.base import Base

SECRET_KEY: Final = "secret-key"
DERIVED_VERSION: Final = "derived-version"
REBUILD_POSITION: Final = "rebuild-position"


class Installation(Base):
    __tablename__ = "installation"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]
