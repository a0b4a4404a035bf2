"""Keep an old MARC or KBART export of this catalogue from bringing back what people have deleted.

Such a file names each serial by its origin, but unlike the `csv` export it has no versions, and no
source has said these things before. So the change log is asked what has been deleted by hand.
"""

from datetime import date
from functools import cached_property

from serials.formats.records import IncomingHolding
from serials.services.core import hidden_state
from serials.services.core.statements import read
from serials.services.exchange.importing.edit_history import EditHistory
from serials.storage.log import Change, ChangeAction, Entity


def deleted_serial_ids(history: EditHistory) -> dict[str, int]:
    """Return the id of every serial that a person has deleted, by its origin."""
    deletions = history.entries_by_hand(
        Change.entity == Entity.SERIAL, Change.action == ChangeAction.DELETED
    )
    return {
        entry.hidden[hidden_state.BEFORE]["origin"]: entry.entity_id
        for entry in deletions
        if entry.hidden
    }


class DeletedCopies:
    """The copies that people have deleted from the serials of one batch, loaded when first needed."""

    def __init__(self, history: EditHistory, serial_ids: set[int], today: date) -> None:
        self._history = history
        self._serial_ids = serial_ids
        self._today = today

    def include(self, incoming: IncomingHolding, serial_id: int, library_id: int) -> bool:
        """Whether an exported holding is one of them. A summary of a library's copies is any."""
        meaning = self._meaning(incoming.holding.statement)
        return any(
            incoming.summary or self._meaning(statement) == meaning
            for statement in self._statements.get((serial_id, library_id), ())
        )

    def _meaning(self, statement: str) -> str:
        return read(statement, self._today).canonical or statement

    @cached_property
    def _statements(self) -> dict[tuple[int, int], list[str]]:
        deletions = self._history.entries_by_hand(
            Change.serial_id.in_(self._serial_ids),
            Change.entity == Entity.HOLDING,
            Change.action == ChangeAction.DELETED,
        )
        statements: dict[tuple[int, int], list[str]] = {}
        for entry in deletions:
            place = entry.serial_id, entry.library_id
            statements.setdefault(place, []).append(entry.before["statement"])
        return statements
