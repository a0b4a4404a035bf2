"""What each library has of a serial, and the questions that this answers.

A *holding* is one library's copy of a serial: a statement such as `1950-1960 lac 1955` (those
years, with gaps in 1955), and details such as the shelfmark. The package `serials.holdings` reads
such statements; this one stores and queries them. This face has what `editing` does.

    editing         create, change and delete a holding
    availability    which libraries have this year, volume or issue?
    summaries       what one library has over all its copies, and what all libraries have
    missing_units   what a library lacks, and who could supply it
    timelines       the years of a holding, for drawing as a bar
    transfer        move a holding, or some of its years, to another title
"""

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
