"""What each library has of a serial, and the questions that this answers.

A *holding* is one library's copy of a serial: a statement such as `1950-1960 lac 1955` (those
years; `lac`, Italian for "gaps", says that 1955 lacks some issues), and details such as its place
on the shelves. The package `serials.holdings` reads such statements; this one stores and queries
them. The functions of `editing` can be imported from here.

    editing         create, change and delete a holding
    availability    which libraries have this year, volume or issue?
    summaries       what one library has over all its copies, and what all libraries have
    missing_units   what a library lacks, and who could supply it
    timelines       the years of a holding, for drawing as a bar
    cutting         where a statement is cut at a change of title
    transfer        move a holding, or some of its years, to other titles
"""

from serials.services.holdings.editing import (
    add,
    create,
    delete,
    diagnostics,
    get_for_editing,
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
    "listing",
    "of_serial",
    "update",
    "validate_fields",
]
