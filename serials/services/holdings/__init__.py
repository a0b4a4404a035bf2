"""Each library's holdings of a serial, and the questions that they answer."""

from serials.services.holdings.editing import (
    add,
    create,
    delete,
    diagnostics,
    get_for_editing,
    inherited_details,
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
    "get_for_editing",
    "inherited_details",
    "listing",
    "of_serial",
    "update",
    "validate_fields",
]
