"""Each library's holdings of a serial, and the questions that they answer."""

from serials.services.holdings.editing import (
    add,
    create,
    delete,
    diagnostics,
    editable,
    inherited,
    listing,
    of_serial,
    update,
    validate_fields,
)

__all__ = [
    "add",
    "create",
    "delete",
    "diagnostics",
    "editable",
    "inherited",
    "listing",
    "of_serial",
    "update",
    "validate_fields",
]
