"""Keep the `Operation` that a transaction's writes belong to.

Most services need do nothing. The first write of a transaction begins an operation, whose kind is
`edit` or `deletion`. A service that does something else says so before it writes:

    uow.operation.name(OperationKind.MERGE)

Work that takes several transactions calls `begin` in the first, and passes the operation's id to
`AppContext.writing` for the others. A transaction that changes nothing has no operation.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from typing import Final

from sqlalchemy.orm import Session

from serials.errors import ConflictError
from serials.roles import Role
from serials.services.core.actor import Actor
from serials.storage.base import Base, Json
from serials.storage.log import ChangeAction, Entity, LoggedChange
from serials.storage.operations import Operation, OperationKind, OperationState

_DEFAULT_KINDS: Final = (OperationKind.EDIT, OperationKind.DELETION)
_ROLE_TO_WRITE: Final = {
    Entity.HOLDING: Role.LIBRARIAN,
    Entity.ARRIVAL: Role.LIBRARIAN,
    Entity.SERIAL: Role.CATALOGUER,
    Entity.LINK: Role.CATALOGUER,
    Entity.LIBRARY: Role.ADMIN,
    Entity.USER: Role.ADMIN,
    Entity.TOKEN: Role.ADMIN,
}


class OperationRecorder:
    """Begins the operation of one transaction when it is needed, and keeps its counts."""

    def __init__(
        self, session: Session, actor: Actor, now: datetime, next_id: Callable[[type[Base]], int]
    ) -> None:
        self._session = session
        self._actor = actor
        self._now = now
        self._next_id = next_id
        self._kind: OperationKind | None = None
        self._row: Operation | None = None

    @property
    def id(self) -> int | None:
        """The operation's id. It is None until something has been written and flushed."""
        return self._row.id if self._row else None

    def name(self, kind: OperationKind) -> None:
        """Say what kind of operation this is. The first name stays, as the outermost caller's."""
        self._kind = self._kind or kind
        if self._row is not None and self._row.kind in _DEFAULT_KINDS:
            self._row.kind = self._kind  # it began with a step of its own, such as a new title

    def begin(self, default_kind: OperationKind = OperationKind.EDIT) -> Operation:
        """Return the operation, and create it if this transaction has none yet."""
        if self._row is None:
            self._row = Operation(
                id=self._next_id(Operation),
                kind=self._kind or default_kind,
                at=self._now,
                actor=self._actor.name,
                owner=self._actor.key,
                counts={},
                by_hand=True,
                in_batches=False,
                needed_role=Role.LIBRARIAN,
                needed_library_ids=[],
                state=OperationState.DONE,
            )
            self._session.add(self._row)
        return self._row

    def resume(self, operation_id: int) -> None:
        """Add this transaction to an earlier one's operation, unless that is being undone."""
        operation = self._session.get_one(Operation, operation_id)
        if operation.state != OperationState.DONE:
            raise ConflictError("undone-meanwhile", key=operation_id)
        self._row = operation

    def count(self, changes: Sequence[LoggedChange]) -> None:
        """Add some log entries to the counts, and note the role that they called for."""
        operation = self.begin()
        numbers = Counter((change.entity, change.action) for change in changes)
        operation.counts = _with_counts_added(operation.counts, numbers)
        self.concern(next((change.serial_id for change in changes if change.serial_id), None))
        for entity, _ in numbers:
            self.need_role(_ROLE_TO_WRITE[entity])

    def concern(self, serial_id: int | None) -> None:
        """Note the serial by which lists name the operation. The first one stays."""
        operation = self.begin()
        operation.serial_id = operation.serial_id or serial_id

    def need_role(self, role: Role) -> None:
        """Note that the operation did something that takes at least this role."""
        operation = self.begin()
        operation.needed_role = max(operation.needed_role, role, key=list(Role).index)

    def need_libraries(self, library_ids: Collection[int]) -> None:
        """Note that the operation did something that only these libraries' staff may do."""
        operation = self.begin()
        operation.needed_library_ids = sorted({*operation.needed_library_ids, *library_ids})


def _with_counts_added(counts: Json, numbers: Counter[tuple[Entity, ChangeAction]]) -> Json:
    """Return a new dictionary, since SQLAlchemy does not notice a change inside a stored one."""
    total = {entity: dict(by_action) for entity, by_action in counts.items()}
    for (entity, action), number in numbers.items():
        by_action = total.setdefault(entity.value, {})
        by_action[action.value] = by_action.get(action.value, 0) + number
    return total
