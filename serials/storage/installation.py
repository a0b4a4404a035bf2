"""The table of named values that belong to the database as a whole, and to all its servers."""

from typing import Final

from sqlalchemy.orm import Mapped, mapped_column

from serials.storage.base import Base

EARLIER_IMPORTS_POSITION: Final = "earlier-imports-position"
"""How far the log from before operations has been searched for what imports said, until that ends."""

SECRET_KEY: Final = "secret-key"
"""The key that signs cookies."""
DERIVED_VERSION: Final = "derived-version"
"""The `derived.VERSION` of the code that computed the derived data, such as sort keys and years."""
REBUILD_POSITION: Final = "rebuild-position"
"""How far an unfinished rebuild of the derived data has got."""
RESTORES: Final = "restores"
"""The restores that the database has been through, as JSON. See `restores`."""


class Installation(Base):
    """One value, under one of the names above."""

    __tablename__ = "installation"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]
