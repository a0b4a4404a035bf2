"""Decide what becomes of one field, from three values.

    The source said   We have     The file says   Decision
    PER 1             PER 1       PER 2           take: only the source has changed
    PER 1             PER 9       PER 1           keep: a person's correction stands
    PER 1             PER 9       PER 2           conflict: ours stays, and a person is asked
    PER 1             PER 9       PER 9           agreed

What the source said is called the *base*. `edit_history` supplies one where nothing is remembered.
"""

from enum import Enum, auto


class Decision(Enum):
    """What an import does with one field."""

    AGREED = auto()
    KEEP = auto()
    TAKE = auto()
    CONFLICT = auto()


def decide(
    *, base: object, ours: object, theirs: object, overwrite: bool, was_disputed: bool
) -> Decision:
    """Compare the three values.

    With `overwrite` the file wins a conflict. That includes one that an earlier import reported
    (`was_disputed`), although the source now says the same as it did then.
    """
    if theirs == ours:
        return Decision.AGREED
    if theirs == base:
        return Decision.TAKE if overwrite and was_disputed else Decision.KEEP
    if ours == base or overwrite:
        return Decision.TAKE
    return Decision.CONFLICT
