"""Routes that list what has been done, and take it back.

Every write belongs to an *operation*, whose id comes back in the header `X-Operation-ID`. Undoing
an operation puts back all the records that it changed, and is an operation itself.
"""

from flask import Response, g, jsonify, request
from marshmallow import Schema, fields

from serials.api.changes import ChangeSchema
from serials.api.field_types import choice_field
from serials.api.paging import PageQuery, page_json, page_of, pop_window
from serials.api.problems import ConflictSchema
from serials.api.routing import IDEMPOTENCY_KEY_PARAMETER, Routes
from serials.api.schemas import DryRunQuery
from serials.api.transactions import replay_if_retried, write_once
from serials.http.context import current_context, current_unit_of_work, language
from serials.http.transaction import OPERATION_HEADER, Transaction
from serials.services import operations
from serials.services.operations.as_json import detail_json, operation_json, undo_json
from serials.storage.base import Json
from serials.storage.operations import OperationKind, OperationState

route = Routes("operations", "What has been done, and undoing it")


class CountsSchema(Schema):
    """How many records were created, updated and deleted."""

    created = fields.Integer()
    updated = fields.Integer()
    deleted = fields.Integer()


class OperationSchema(Schema):
    """One thing that was done. `records` has its `counts` again, by kind of record."""

    id = fields.Integer(allow_none=True, metadata={"description": "Null for a preview"})
    kind = choice_field(OperationKind.choices())
    actor = fields.String()
    at = fields.DateTime()
    counts = fields.Nested(CountsSchema)
    records = fields.Dict(keys=fields.String())
    state = choice_field(OperationState.choices())
    serial_id = fields.Integer(allow_none=True, metadata={"description": "The first it changed"})
    file_name = fields.String(allow_none=True)
    undoes = fields.Integer(allow_none=True, metadata={"description": "For an undo: what it undid"})
    undone_by = fields.Integer(allow_none=True)


class OperationDetailSchema(OperationSchema):
    """An operation with its first 1,000 changes. `/changes?operation_id=` lists them all."""

    changes = fields.List(fields.Nested(ChangeSchema))


class UndoSchema(OperationDetailSchema):
    """An undo, or its preview. `conflicts` are the first 1,000 records that it left as they are."""

    dry_run = fields.Boolean()
    conflicts = fields.List(fields.Nested(ConflictSchema))


class UndoRequestSchema(Schema):
    """What to do about records that have changed since the operation."""

    skip_conflicts = fields.Boolean(
        load_default=False, metadata={"description": "Leave them as they are, and undo the rest"}
    )


class OperationsQuery(PageQuery):
    """A page of all operations, or of those of one kind."""

    kind = choice_field(OperationKind.choices())


@route("GET", "/operations", query=OperationsQuery, reply=page_of(OperationSchema))
def listing(query: Json) -> Json:
    """List operations, latest first."""
    window = pop_window(query)
    page = operations.listing(current_unit_of_work(), operations.Criteria(**query), window)
    return page_json(page, lambda operation: operation_json(g.actor, operation))


@route("GET", "/operations/<id:operation_id>", reply=OperationDetailSchema)
def get(operation_id: int) -> Json:
    """Read an operation, with its changes."""
    uow = current_unit_of_work()
    return detail_json(uow, operations.get(uow, operation_id))


@route(
    "POST",
    "/operations/<id:operation_id>/undo",
    query=DryRunQuery,
    body=UndoRequestSchema,
    reply=UndoSchema,
    transaction=Transaction.LEFT_TO_VIEW,  # a large undo takes many
    parameters=[IDEMPOTENCY_KEY_PARAMETER],
)
def undo(query: Json, body: Json, operation_id: int) -> Response:
    """Put back all that an operation changed, or with `dry_run=true` show what that would be.

    If a record has changed since, the answer is 409 with the `conflicts`, and nothing is changed.
    """
    g.actor.require_writer()
    if replay := replay_if_retried(request.get_data()):
        return replay
    outcome = operations.undo(
        current_context(),
        g.actor,
        operation_id,
        skip_conflicts=body["skip_conflicts"],
        dry_run=query["dry_run"],
    )
    return write_once(request.get_data(), lambda: _undo_response(outcome))


def _undo_response(outcome: operations.UndoOutcome) -> Response:
    reply = undo_json(current_unit_of_work(), outcome, language())
    response = jsonify(UndoSchema().dump(reply))
    if outcome.operation is not None:
        response.headers[OPERATION_HEADER] = str(outcome.operation.id)
    return response
