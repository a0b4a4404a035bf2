"""Errors as problem details (RFC 9457)."""

from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from flask import Response, jsonify
from marshmallow import Schema, fields

from serials.api.schemas import DiagnosticSchema
from serials.holdings import InvalidStatementError
from serials.http.context import language
from serials.http.refusals import Refusal, message_of, status_of
from serials.messages import ENGLISH, Message, keys_under, say


class ProblemSchema(Schema):
    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    detail = fields.String(required=True)
    code = fields.String(required=True, metadata={"description": "Stable: programs may test it"})
    diagnostics = fields.List(fields.Nested(DiagnosticSchema))
    errors = fields.Dict(keys=fields.String(), values=fields.List(fields.String()))


def problem_response(error: Refusal) -> Response:
    message, extra = message_of(error), dict[str, Any]()
    status = status_of(error)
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
    stock = {say(key, ENGLISH): say(key, language()) for key in keys_under("field/")}
    texts = []
    for text in map(str, messages):
        for english, translated in stock.items():
            text = text.replace(english, translated)
        texts.append(text)
    yield path, texts
