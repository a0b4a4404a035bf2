"""Links between serials."""

from serials.services.titles.links.editing import (
    MAX_TEXT,
    citations,
    cite,
    create,
    delete,
    listing,
    update,
    validate_texts,
)

__all__ = [
    "MAX_TEXT",
    "citations",
    "cite",
    "create",
    "delete",
    "listing",
    "update",
    "validate_texts",
]
