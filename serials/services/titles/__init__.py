"""The bibliographic records of serials: editing, search, links and duplicates."""

from serials.services.titles.editing import (
    SHORTCUTS,
    add,
    apply_edits,
    create,
    delete,
    save,
    update,
)

__all__ = ["SHORTCUTS", "add", "apply_edits", "create", "delete", "save", "update"]
