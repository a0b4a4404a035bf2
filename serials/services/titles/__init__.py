"""The records that describe serials, which all libraries share. Each is also called a *title*.

A record says what the publication is: its name, publisher, numbers and years. What a library has
of it is a holding, and belongs to `services.holdings`. `editing`'s functions are exported here.

    editing             create, change and delete a record
    search              find records by words or by number
    links               relations between records, such as "continues"
    title_family        the earlier and later titles of a serial
    continued_volumes   which of those titles a volume came out under
    duplicates          notice two records of one serial, and merge them
    merged_ends         whether a title has ended, if its two records disagree
"""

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
