"""Every table, for the code that works on the database as a whole."""

from serials.storage import access, arrivals, catalogue, findings, installation, log, uploads
from serials.storage.base import Base

__all__ = [
    "access",
    "arrivals",
    "catalogue",
    "findings",
    "installation",
    "log",
    "metadata",
    "uploads",
]

metadata = Base.metadata


def is_modelled(name: str | None, *_: object) -> bool:
    """Whether the models declare a table or index. The search index exists only in migrations."""
    return not (name or "").startswith("serial_search")
