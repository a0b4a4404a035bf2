"""List operations, and decide who may see and undo them.

Anyone who has signed in sees the operations on the catalogue, as they see its change log. Changes
to users and tokens are for administrators alone.
"""

from dataclasses import dataclass

from sqlalchemy import select

from serials.errors import ConflictError, NotFoundError, SerialsError
from serials.roles import Role
from serials.services.core import paging
from serials.services.core.actor import Actor
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations import side_effects
from serials.storage.base import Json
from serials.storage.findings import Finding
from serials.storage.log import Change, ChangeAction
from serials.storage.operations import Operation, OperationKind, OperationState


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """Which operations to list."""

    kind: str | None = None
    own: bool = False
    """Only those that the actor did."""


def listing(uow: UnitOfWork, criteria: Criteria, window: Window) -> Page[Operation]:
    """Return a page of the operations that the actor may see, latest first."""
    uow.actor.require_known()
    query = select(Operation)
    if not uow.actor.is_admin:
        query = query.where(Operation.kind != OperationKind.ACCESS)
    if criteria.kind:
        query = query.where(Operation.kind == criteria.kind)
    if criteria.own:
        query = query.where(Operation.owner == uow.actor.key)
    return paging.fetch(uow.session, query, [Operation.id], window, descending=True)


def get(uow: UnitOfWork, operation_id: int) -> Operation:
    """Return an operation. One that the actor may not see does not exist for them."""
    uow.actor.require_known()
    operation = uow.get(Operation, operation_id)
    if operation.kind == OperationKind.ACCESS and not uow.actor.is_admin:
        raise NotFoundError("not-found", entity="operation", key=operation_id)
    return operation


def changes_of(uow: UnitOfWork, operation: Operation, limit: int) -> list[Change]:
    """Return the first log entries of an operation."""
    query = select(Change).where(Change.operation_id == operation.id)
    return list(uow.session.scalars(query.order_by(Change.id).limit(limit)))


def findings_of(uow: UnitOfWork, operation: Operation) -> list[Finding]:
    """Return the findings that an operation decided, as far as the actor may see them."""
    ids = side_effects.findings_decided(uow, operation.id)
    query = select(Finding).where(Finding.id.in_(ids)).order_by(Finding.id)
    return [
        finding
        for finding in uow.session.scalars(query)
        if finding.library_id is None or uow.actor.sees_staff_data(finding.library_id)
    ]


def totals(counts: Json) -> dict[str, int]:
    """Add up `Operation.counts` over all kinds of record: `{"created": 3, "updated": 1, …}`."""
    return {
        action.value: sum(by_action.get(action, 0) for by_action in counts.values())
        for action in ChangeAction
    }


def file_name_of(actor: Actor, operation: Operation) -> str | None:
    """Return the name of an import's file, which only its sender and administrators may see."""
    if actor.is_admin or actor.key == operation.owner:
        return operation.file_name
    return None


def require_undoable(actor: Actor, operation: Operation) -> None:
    """Refuse unless the actor could have made all the operation's writes, and some still stand."""
    actor.require_writer()
    if operation.needed_role == Role.ADMIN:
        actor.require_admin()
    elif operation.needed_role == Role.CATALOGUER:
        actor.require_cataloguer()
    for library_id in operation.needed_library_ids:
        actor.require_holdings_editor(library_id)

    if operation.kind == OperationKind.ACCESS:
        raise ConflictError("not-undoable")
    if operation.state == OperationState.UNDONE:
        raise ConflictError("already-undone/operation", key=operation.id)


def may_undo(actor: Actor, operation: Operation) -> bool:
    """Whether a page should offer to undo an operation. Its records may yet have changed since."""
    try:
        require_undoable(actor, operation)
    except SerialsError:
        return False
    return True
