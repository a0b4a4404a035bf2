"""Decide what becomes of one field, from three values.

    The source said   We have     The file says   Decision
    PER 1             PER 1       PER 2           take: only the source has changed
    PER 1             PER 9       PER 1           keep: a person's correction stands
    PER 1             PER 9       PER 2           conflict: ours stays, and a person is asked
    PER 1             PER 9       PER 9           agreed

What the source said is called the *base*. `edit_history` supplies one where nothing is remembered.
"""

from collections.abc import Callable
from enum import Enum, auto

from serials.storage.base import Json


class Decision(Enum):
    """What an import does with one field."""

    AGREED = auto()
    KEEP = auto()
    TAKE = auto()
    CONFLICT = auto()


def decide(
    name: str,
    *,
    base: object,
    ours: object,
    theirs: object,
    overwrite: bool,
    disputed: Json,
    edited: Callable[[], Json],
) -> Decision:
    """Compare the three values of a field. With `overwrite` the file wins a conflict.

    `disputed` has the fields that an earlier import left in conflict, each with its base then.
    `edited` gives the fields that a person set last, each with the imported value that they
    replaced. It reads the change log, so it is called only when that matters.
    """
    if theirs == ours:
        return Decision.AGREED
    if theirs == base:
        if name not in disputed:
            return Decision.KEEP
        is_edit_undone = ours == disputed[name] and name not in edited()
        return Decision.TAKE if overwrite or is_edit_undone else Decision.KEEP
    if overwrite:
        return Decision.TAKE
    if ours != base:
        return Decision.CONFLICT
    # The source had caught up with a correction. If it goes back on that, the file may be an old one.
    goes_back = theirs is not None and edited().get(name) == theirs
    return Decision.CONFLICT if goes_back else Decision.TAKE
