"""Errors as problem details (RFC 9457). One table gives every error its status."""

from collections.abc import Iterator
from http import HTTPStatus
from typing import Any, Final

from flask import Response, jsonify
from marshmallow import Schema, fields
from werkzeug.exceptions import HTTPException

from serials import errors
from serials.api.context import language
from serials.api.schemas import DiagnosticSchema
from serials.holdings import InvalidStatementError
from serials.messages import Message, catalogue

STATUSES: Final = {
    errors.UnauthenticatedError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.StaleError: 412,
    errors.TooLargeError: 413,
    errors.InvalidError: 422,
    errors.VersionRequiredError: 428,
    errors.UnavailableError: 503,
}
_HTTP_KEYS: Final = {
    400: "malformed-request",
    404: "not-found/address",
    405: "method-not-allowed",
    413: "too-large",
    500: "internal-error",
}


class ProblemSchema(Schema):
    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    detail = fields.String(required=True)
    code = fields.String(required=True, metadata={"description": "Stable: programs may test it"})
    diagnostics = fields.List(fields.Nested(DiagnosticSchema))
    errors = fields.Dict(keys=fields.String(), values=fields.List(fields.String()))


def status_of(error: errors.SerialsError) -> int:
    return next(status for kind, status in STATUSES.items() if isinstance(error, kind))


def message_of(error: errors.SerialsError | HTTPException) -> Message:
    """Return what the caller is told. Where the database is, and why it fails, is for the log."""
    if isinstance(error, HTTPException):
        return Message(_HTTP_KEYS.get(error.code or 500, "malformed-request"))
    if isinstance(error, errors.UnavailableError):
        return Message(
            "database-busy/retry" if error.code == "database-busy" else "database-unavailable/retry"
        )
    return error.message


def problem(error: errors.SerialsError | HTTPException) -> Response:
    message, extra = message_of(error), dict[str, Any]()
    status = (error.code or 500) if isinstance(error, HTTPException) else status_of(error)
    if isinstance(error, InvalidStatementError):
        extra["diagnostics"] = [found.to_json(language()) for found in error.result.diagnostics]
    elif invalid := getattr(error, "data", {}).get("messages"):
        extra["errors"] = faults = dict(_field_faults(next(iter(invalid.values())), ""))
        message = Message(
            "invalid-request",
            faults=" ".join(f"{name}: {' '.join(texts)}" for name, texts in faults.items()),
        )
    response = jsonify(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        detail=message.text(language()),
        code=message.code,
        **extra,
    )
    response.status_code, response.content_type = status, "application/problem+json"
    if status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    elif status == 503:
        response.headers["Retry-After"] = "5"
    elif methods := getattr(error, "valid_methods", None):
        response.headers["Allow"] = ", ".join(methods)
    return response


def _field_faults(messages: Any, path: str) -> Iterator[tuple[str, list[str]]]:
    """Flatten marshmallow's nested messages, and put its stock phrases in the caller's language."""
    if isinstance(messages, dict):
        for name, inner in messages.items():
            yield from _field_faults(inner, f"{path}.{name}" if path else str(name))
        return
    stock = {
        text["en"]: text[language()]
        for key, text in catalogue().items()
        if key.startswith("field/")
    }
    texts = []
    for text in map(str, messages):
        for english, translated in stock.items():
            text = text.replace(english, translated)
        texts.append(text)
    yield path, texts
