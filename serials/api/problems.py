"""Turn an error into the API's answer: problem details (RFC 9457).

    {"type": "about:blank", "title": "Precondition Failed", "status": 412,
     "detail": "…", "code": "stale"}

`code` is for programs and never changes. `detail` is for people, in the caller's language.
"""

from collections.abc import Iterator
from http import HTTPStatus
from typing import Any, Final

from flask import Response, jsonify
from marshmallow import Schema, fields

from serials.api.schemas import DiagnosticSchema
from serials.errors import MovedError
from serials.holdings import InvalidStatementError
from serials.http.context import language
from serials.http.refusals import Refusal, message_of, status_of
from serials.messages import ENGLISH, Message, keys_under, say
from serials.services.operations import UndoConflictError
from serials.services.operations.as_json import conflicts_json
from serials.storage.base import Json

PROBLEM_MEDIA_TYPE: Final = "application/problem+json"


class ConflictSchema(Schema):
    """A record that is in the way of an undo, such as a holding that has been edited since."""

    entity = fields.String()
    entity_id = fields.Integer()
    cause = fields.String()
    message = fields.String()


class ProblemSchema(Schema):
    """An error.

    `diagnostics` lists the faults of an invalid holdings statement (the text that says what a
    library has of a serial). `errors` lists the faults of the request's fields, by field.
    `conflicts` lists the records that keep an operation from being undone.
    """

    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    detail = fields.String(required=True)
    code = fields.String(required=True, metadata={"description": "Stable: programs may test it"})
    diagnostics = fields.List(fields.Nested(DiagnosticSchema))
    errors = fields.Dict(keys=fields.String(), values=fields.List(fields.String()))
    conflicts = fields.List(fields.Nested(ConflictSchema))
    merged_into = fields.Integer(metadata={"description": "For `moved`: the serial that survived"})


def problem_response(error: Refusal) -> Response:
    """Return the whole response for an error, with the headers that its status calls for."""
    status = status_of(error)
    message = message_of(error)
    extra_keys: Json = {}
    if isinstance(error, InvalidStatementError):
        diagnostics = error.result.diagnostics
        extra_keys["diagnostics"] = [diagnostic.to_json(language()) for diagnostic in diagnostics]
    elif isinstance(error, UndoConflictError):
        extra_keys["conflicts"] = conflicts_json(error.conflicts, language())
    elif isinstance(error, MovedError):
        extra_keys["merged_into"] = error.new_id
    elif field_errors := _field_errors(error):
        extra_keys["errors"] = field_errors
        faults = [f"{path}: {' '.join(texts)}" for path, texts in field_errors.items()]
        message = Message("invalid-request", faults=" ".join(faults))
    response = jsonify(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        detail=message.text(language()),
        code=message.code,
        **extra_keys,
    )
    response.status_code = status
    response.content_type = PROBLEM_MEDIA_TYPE
    response.headers.update(_headers_for(error, status))
    return response


def _headers_for(error: Refusal, status: int) -> dict[str, str]:
    if status == HTTPStatus.UNAUTHORIZED:
        return {"WWW-Authenticate": "Bearer"}
    if status == HTTPStatus.SERVICE_UNAVAILABLE:
        return {"Retry-After": "5"}  # seconds
    if methods := getattr(error, "valid_methods", None):  # only a 405 Method Not Allowed has it
        return {"Allow": ", ".join(methods)}
    return {}


def _field_errors(error: Refusal) -> dict[str, list[str]]:
    """Return the faults that a schema found in each field. Any other error has none.

    webargs reports `{"json": {"names": {0: {"name": [TEXT]}}}}`, where the only outer key is the
    part of the request that failed, "json" or "query". That becomes `{"names.0.name": [TEXT]}`.
    """
    by_location = getattr(error, "data", {}).get("messages")
    if not by_location:
        return {}
    nested = next(iter(by_location.values()))
    return dict(_flatten(nested, path=""))


def _flatten(messages: Any, path: str) -> Iterator[tuple[str, list[str]]]:
    """Yield the dotted path of each field in nested errors, with its translated messages."""
    if not isinstance(messages, dict):
        yield path, [_translate(str(message)) for message in messages]
        return
    for name, inner in messages.items():
        inner_path = f"{path}.{name}" if path else str(name)
        yield from _flatten(inner, inner_path)


def _translate(text: str) -> str:
    """Translate marshmallow's stock English phrases into the caller's language.

    Each phrase is also the English text of one of our `field/…` messages, which is how it is found.
    """
    for key in keys_under("field/"):
        text = text.replace(say(key, ENGLISH), say(key, language()))
    return text
