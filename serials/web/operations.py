"""The pages that list what has been done, and the form that takes it back.

Every success message has a button that sends that form. If a record has changed since, the undo is
refused, and the operation's own page names the record and offers to undo the rest.
"""

from typing import Final, NamedTuple

from flask import Response, g, url_for

from serials.errors import ConflictError, ForbiddenError
from serials.http.context import current_context, current_unit_of_work
from serials.http.transaction import Transaction
from serials.messages import Message
from serials.services import operations
from serials.services.operations import Conflict, RecordName
from serials.storage.log import Entity, LoggedChange
from serials.storage.operations import Operation, OperationKind
from serials.web import form_input
from serials.web.after_undo import address_after
from serials.web.rendering import render
from serials.web.routing import Done, Needs, form, page

_OPERATION_URL: Final = "/operations/<id:operation_id>"
_OPERATIONS_PER_PAGE: Final = 50
_MOST_SHOWN: Final = 100
"""How many changes, or conflicts, an operation's page lists."""


class _NamedConflict(NamedTuple):
    """A record that is in the way of an undo."""

    conflict: Conflict
    name: RecordName
    address: str | None
    """Its own page, if it has one that the visitor may open."""


class _Preview(NamedTuple):
    """What an undo would do. The lists have only the first of what is counted."""

    changes: list[LoggedChange]
    change_count: int
    counts: list[Message]
    conflicts: list[_NamedConflict]
    conflict_count: int
    finding_count: int
    """How many findings would be opened again or, by the undo of an undo, settled again."""


@page("/operations", Needs.SIGN_IN)
def operation_list() -> Response:
    """List operations, latest first: everyone's, or the visitor's own."""
    uow = current_unit_of_work()
    criteria = operations.Criteria(
        kind=form_input.text("kind") or None, own=bool(form_input.text("own"))
    )
    listing = operations.listing(uow, criteria, form_input.page_of_list(_OPERATIONS_PER_PAGE))
    kinds = [kind for kind in OperationKind if kind != OperationKind.ACCESS or uow.actor.is_admin]
    summaries = operations.summarise(uow, listing.items)
    return render("operations", listing=listing, summaries=summaries, kinds=kinds)


@page(_OPERATION_URL, Needs.SIGN_IN)
def show_operation(operation_id: int) -> Response:
    """Show what an operation changed, and what undoing it would do."""
    uow = current_unit_of_work()
    operation = operations.get(uow, operation_id)
    preview = obstacle = None
    try:
        operations.require_undoable(uow.actor, operation)
    except (ForbiddenError, ConflictError) as refusal:
        obstacle = refusal.message
    else:
        preview = _preview(operation)
    [summary] = operations.summarise(uow, [operation])
    return render(
        "operation",
        summary=summary,
        changes=operations.changes_of(uow, operation, _MOST_SHOWN),
        change_count=sum(operations.totals(operation.counts).values()),
        findings=operations.findings_of(uow, operation),
        preview=preview,
        obstacle=obstacle,
    )


def _preview(operation: Operation) -> _Preview | None:
    """Plan the undo. That of a large import takes a while, so it is planned only on request."""
    uow = current_unit_of_work()
    is_wanted = "preview" in form_input.values() or "refusal" in g
    if operations.is_large(uow, operation) and not is_wanted:
        return None
    outcome = operations.preview(uow, operation)
    conflicts = outcome.conflicts[:_MOST_SHOWN]
    names = operations.names_of(uow, [conflict.key for conflict in conflicts])
    return _Preview(
        changes=outcome.changes[:_MOST_SHOWN],
        change_count=sum(operations.totals(outcome.counts).values()),
        counts=operations.counts_in_words(outcome.counts),
        conflicts=[
            _NamedConflict(
                conflict, names[conflict.key], _address_of(conflict, names[conflict.key])
            )
            for conflict in conflicts
        ],
        conflict_count=len(outcome.conflicts),
        finding_count=outcome.finding_count,
    )


def _address_of(conflict: Conflict, name: RecordName) -> str | None:
    """Return the page of a holding or a finding. Other records are on their title's page."""
    if not name.exists:
        return None
    actor = current_unit_of_work().actor
    entity, record_id = conflict.key
    library_id = name.library_id
    if entity == Entity.HOLDING and library_id and actor.may_edit_holdings(library_id):
        return url_for(".edit_holding", holding_id=record_id)
    if entity == "finding" and (library_id is None or actor.sees_staff_data(library_id)):
        return url_for(".show_finding", finding_id=record_id)
    return None


@form(
    f"{_OPERATION_URL}/undo",
    Needs.WRITER,
    shown_on=show_operation,
    transaction=Transaction.LEFT_TO_VIEW,  # a large undo takes many
)
def undo_operation(operation_id: int) -> Done:
    """Undo an operation, or with `skip_conflicts` as much of it as has not changed since."""
    context = current_context()
    skip_conflicts = "skip_conflicts" in form_input.values()
    outcome = operations.undo(context, g.actor, operation_id, skip_conflicts=skip_conflicts)
    assert outcome.operation
    g.operation_id = outcome.operation.id
    if outcome.conflicts:  # the operation's page lists what is left
        message = Message("done/partly-undone", count=len(outcome.conflicts))
        return Done(url_for(".show_operation", operation_id=operation_id), message)

    with context.reading(g.actor) as g.uow:
        [summary] = operations.summarise(g.uow, [operations.get(g.uow, operation_id)])
        address = address_after(outcome, form_input.text("next"))
    return Done(address, Message("done/operation-undone", what=summary.what))
