"""Every table, for the code that works on the database as a whole: migrations and backups.

SQLAlchemy knows a table only once its module is imported, so list any new module of tables here.
"""

from serials.storage import (
    access,
    arrivals,
    catalogue,
    findings,
    installation,
    log,
    operations,
    sources,
    uploads,
)
from serials.storage.base import Base

__all__ = [
    "access",
    "arrivals",
    "catalogue",
    "findings",
    "installation",
    "log",
    "metadata",
    "operations",
    "sources",
    "uploads",
]

metadata = Base.metadata


def is_modelled(name: str | None, *_: object) -> bool:
    """Whether the models declare a table or index. They declare all but the full-text search index.

    Alembic calls this as a filter, with further arguments that do not matter here.
    """
    return not (name or "").startswith("serial_search")
