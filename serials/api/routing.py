"""The decorator with which every route of the API is declared.

    route = Routes("libraries", "The libraries that hold serials")

    @route("PATCH", "/libraries/<code>", body=LibrarySchema(partial=True), reply=LibrarySchema)
    def update(body: Json, code: str) -> Reply:
        '''Change some fields of a library.'''
        library = libraries.update(current_unit_of_work(), code, expected_version(), body)
        return library, etag(library)

For each request to this route, the decorator:

1. Finds out who is calling, from the bearer token.
2. Opens the transaction that `current_unit_of_work()` returns: a reading one for GET, and
   otherwise a writing one.
3. Checks the JSON body against the schema, and passes it to the view as a dictionary.
4. Writes what the view returns as JSON, with the keys of the `reply` schema and no others.
5. Commits. If anything raised, it rolls back, and `problems.py` makes the error response.

Permissions are not checked here, but in the service that the view calls.

The route also goes into the OpenAPI document. The view's docstring is its description there, and
its name makes the operation id (`libraries_update`). Generated clients use those ids and the names
of the schemas, so neither a view nor a schema can be renamed freely.
"""

from collections.abc import Callable, Sequence
from typing import Any, Final, TypeVar

from flask_smorest import Blueprint
from marshmallow import Schema

from serials.api.request_parser import StrictParser
from serials.api.transactions import in_transaction
from serials.http.transaction import OPERATION_HEADER, Transaction
from serials.services.core import idempotency
from serials.storage.base import Json

View = TypeVar("View", bound=Callable[..., Any])

Reply = tuple[object, dict[str, str]]
"""What a view returns when it sets headers: Flask's usual pair of a body and its headers."""

IDEMPOTENCY_KEY_PARAMETER: Final[Json] = {
    "in": "header",
    "name": "Idempotency-Key",
    "description": "Any text unique to this request. A retry with it gets the first reply again.",
    "schema": {"type": "string", "maxLength": idempotency.MAX_KEY},
}
_IF_MATCH_PARAMETER: Final[Json] = {
    "in": "header",
    "name": "If-Match",
    "required": True,
    "description": "The ETag of the version being changed",
    "schema": {"type": "string"},
}
_OPERATION_HEADER_OBJECT: Final[Json] = {
    "description": "The id of the operation, for `/operations`. Absent if no record was changed.",
    "schema": {"type": "integer"},
}


class Routes:
    """The routes of one resource: a Flask blueprint, and a section of the API's documentation."""

    def __init__(self, name: str, description: str) -> None:
        self.blueprint = _StrictBlueprint(name, __name__, description=description)

    def __call__(
        self,
        method: str,
        rule: str,
        *,
        query: type[Schema] | None = None,
        body: type[Schema] | Schema | None = None,
        reply: type[Schema] | None = None,
        status: int = 200,
        other_status: int | None = None,
        transaction: Transaction | None = None,
        parameters: Sequence[Json] = (),
        **openapi: Any,
    ) -> Callable[[View], View]:
        """Return a decorator that declares a route.

        The view is called with the `query` and then the `body`, each only if it has a schema here,
        and then with the variables of the `rule` by name.

        `status` is that of a success, and `other_status` a second one that the view may return with
        the same reply. `transaction` overrides the kind that the method implies.
        `parameters` and any other keywords are added to the route's OpenAPI operation.
        """
        blueprint = self.blueprint
        if transaction is None:
            transaction = Transaction.READ if method == "GET" else Transaction.WRITE
        all_parameters = [*parameters, *_header_parameters(method, transaction)]
        # A view that opens its own transactions is a write if it says that it can be retried.
        is_write = transaction == Transaction.WRITE or IDEMPOTENCY_KEY_PARAMETER in parameters
        headers = {OPERATION_HEADER: _OPERATION_HEADER_OBJECT} if is_write else None

        def declare(view: View) -> View:
            # From the inside out: a request passes through these layers from the last to the first.
            wrapped = blueprint.response(status, reply, headers=headers)(view)
            if other_status:
                wrapped = blueprint.alt_response(
                    other_status, schema=reply, headers=headers, success=True
                )(wrapped)
            if body:
                wrapped = blueprint.arguments(body)(wrapped)
            if query:
                wrapped = blueprint.arguments(query, location="query")(wrapped)
            document = blueprint.doc(
                operationId=f"{blueprint.name}_{view.__name__}",
                parameters=all_parameters,
                **openapi,
            )
            wrapped = in_transaction(document(wrapped), transaction)
            blueprint.route(rule, methods=[method])(wrapped)
            return view

        return declare


def _header_parameters(method: str, transaction: Transaction) -> list[Json]:
    """Return the OpenAPI description of the headers that every route of this kind takes."""
    if method in ("PATCH", "DELETE"):
        return [_IF_MATCH_PARAMETER]
    if method == "POST" and transaction == Transaction.WRITE:
        return [IDEMPOTENCY_KEY_PARAMETER]
    return []


class _StrictBlueprint(Blueprint):  # type: ignore[misc]
    """A flask-smorest blueprint that reads requests with our parser."""

    ARGUMENTS_PARSER = StrictParser()
