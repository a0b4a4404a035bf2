"""Blueprints whose routes each run in one transaction."""

import hashlib
from collections.abc import Callable
from functools import wraps
from typing import Any, Final, TypeVar, cast

from flask import Request, Response, g, make_response, request
from flask_smorest import Blueprint
from marshmallow import RAISE, Schema, fields
from webargs.flaskparser import FlaskParser

from serials.errors import InvalidError
from serials.http.access import Access
from serials.http.context import authenticate_bearer, current_context
from serials.services.core import idempotency
from serials.services.core.unit_of_work import UnitOfWork

View = TypeVar("View", bound=Callable[..., Any])

Reply = tuple[object, dict[str, str]]
"""An object to serialise, and headers."""

PATIENCE: Final = 10
"""The seconds for which a request waits for the background work that it starts."""

_STORED_HEADERS: Final = ("Content-Type", "ETag", "Location")
_IF_MATCH: Final = {
    "in": "header",
    "name": "If-Match",
    "required": True,
    "description": "The ETag of the version being changed",
    "schema": {"type": "string"},
}
IDEMPOTENCY_KEY: Final = {
    "in": "header",
    "name": "Idempotency-Key",
    "description": "Any text unique to this request. A retry with it gets the first reply again.",
    "schema": {"type": "string", "maxLength": idempotency.MAX_KEY},
}


class _Parser(FlaskParser):
    """Refuses what it does not know: a misspelt `year` must not pass for no year."""

    DEFAULT_UNKNOWN_BY_LOCATION = {"json": RAISE, "query": RAISE}  # noqa: RUF012

    def load_querystring(self, req: Request, schema: Schema) -> Any:
        for name, field in schema.fields.items():
            if len(req.args.getlist(key := field.data_key or name)) > 1 and not isinstance(
                field, fields.List
            ):
                raise InvalidError("repeated-parameter", name=key)
        return super().load_querystring(req, schema)

    def _raw_load_json(self, req: Request) -> Any:
        try:
            return req.get_json(force=True) if req.get_data().strip() else {}
        except RecursionError:
            raise InvalidError("too-deep") from None


class _Blueprint(Blueprint):  # type: ignore[misc]
    ARGUMENTS_PARSER = _Parser()


class Routes:
    def __init__(self, name: str, description: str) -> None:
        self.blueprint = _Blueprint(name, __name__, description=description)

    def __call__(
        self,
        method: str,
        rule: str,
        *,
        reply: type[Schema] | None = None,
        status: int = 200,
        also: int | None = None,
        body: type[Schema] | Schema | None = None,
        query: type[Schema] | None = None,
        access: Access | None = None,
        **documentation: Any,
    ) -> Callable[[View], View]:
        """Declare a route. The view gets the query and then the body, if any, as dictionaries.

        `also` is a second status that it may answer with, with the same reply.
        """
        blueprint = self.blueprint
        access = access or (Access.READ if method == "GET" else Access.WRITE)
        headers: list[object] = documentation.pop("parameters", [])
        headers += [_IF_MATCH] if method in ("PATCH", "DELETE") else []
        headers += [IDEMPOTENCY_KEY] if method == "POST" and access == Access.WRITE else []

        def declare(view: View) -> View:
            wrapped = blueprint.response(status, reply)(view)
            if also:
                wrapped = blueprint.alt_response(also, schema=reply, success=True)(wrapped)
            if body:
                wrapped = blueprint.arguments(body)(wrapped)
            if query:
                wrapped = blueprint.arguments(query, location="query")(wrapped)
            wrapped = blueprint.doc(
                operationId=f"{blueprint.name}_{view.__name__}", parameters=headers, **documentation
            )(wrapped)
            blueprint.route(rule, methods=[method])(_in_transaction(wrapped, access))
            return view

        return declare


def _in_transaction(view: View, access: Access) -> View:
    @wraps(view)
    def run(**arguments: Any) -> Any:
        g.actor = actor = authenticate_bearer()
        if access == Access.MANUAL:
            return view(**arguments)
        if access == Access.READ:
            with current_context().reading(actor) as g.uow:
                return view(**arguments)
        actor.require_known()
        # The body is read first: a slow sender must not hold the other writers up.
        return write_once(request.get_data(), lambda: view(**arguments))

    return cast(View, run)


def write_once(content: bytes, respond: Callable[[], Any]) -> Response:
    """Answer from one writing transaction. `content` tells a retry from another request."""
    with current_context().writing(g.actor) as g.uow:
        response = _once(g.uow, content, lambda: make_response(respond()))
    finish: Callable[[Response], Response] = g.pop("afterwards", lambda same: same)
    return finish(response)


def after_commit(finish: Callable[[Response], Response]) -> None:
    """Have something done once this request's transaction is committed, before it is answered."""
    g.afterwards = finish


def _once(uow: UnitOfWork, content: bytes, respond: Callable[[], Response]) -> Response:
    key = request.headers.get("Idempotency-Key")
    if key is None or request.method != "POST":
        return respond()
    digest = hashlib.sha256(request.full_path.encode() + b"\n" + content).hexdigest()
    if stored := idempotency.recall(uow, key, digest):
        return Response(
            stored["body"], stored["status"], stored["headers"] | {"Idempotent-Replayed": "true"}
        )
    response = respond()
    headers = {name: response.headers[name] for name in _STORED_HEADERS if name in response.headers}
    reply = {
        "status": response.status_code,
        "headers": headers,
        "body": response.get_data(as_text=True),
    }
    idempotency.remember(uow, key, digest, reply)
    return response
