"""The REST interface. It turns HTTP into service calls, and has no rules of its own."""

from typing import Any, Final

from apispec.ext.marshmallow import MarshmallowPlugin
from flask import Flask
from flask_smorest import Api

from serials import __version__
from serials.api import (
    arrivals,
    availability,
    cataloguing,
    changes,
    checks,
    docs_page,
    exports,
    findings,
    holdings,
    imports,
    libraries,
    links,
    statements,
    title_changes,
    titles,
)
from serials.api.problems import ProblemSchema

PREFIX: Final = "/api/v1"


class _Api(Api):  # type: ignore[misc]
    ERROR_SCHEMA = ProblemSchema
    DEFAULT_ERROR_RESPONSE_CONTENT_TYPE = "application/problem+json"

    def _register_error_handlers(self) -> None:
        """Leave errors to the application's one handler."""

    def _register_responses(self) -> None:
        content = {"application/problem+json": {"schema": ProblemSchema}}
        self.spec.components.response(
            "DEFAULT_ERROR", {"description": "A problem (RFC 9457)", "content": content}
        )
        self.spec.components.response(
            "UNPROCESSABLE_ENTITY", {"description": "Invalid input", "content": content}, lazy=True
        )
        self.spec.components.response(
            "UNPROCESSABLE_CONTENT", {"description": "Invalid input", "content": content}, lazy=True
        )


def _schema_name(schema: Any) -> str:
    name = (schema if isinstance(schema, type) else type(schema)).__name__.removesuffix("Schema")
    return f"{name}Changes" if getattr(schema, "partial", None) else name


def register(app: Flask) -> None:
    app.config.update(
        API_TITLE="serials",
        API_VERSION=__version__,
        OPENAPI_VERSION="3.0.3",
        OPENAPI_URL_PREFIX=PREFIX,
        ETAG_DISABLED=True,  # versions are checked in the transaction instead
    )
    description: dict[str, Any] = {
        "info": {"description": "Periodicals and their holdings, for Italian libraries."},
        "security": [{"token": []}, {}],
        "servers": [{"url": "../.."}],
    }
    description["marshmallow_plugin"] = MarshmallowPlugin(_schema_name)
    api = _Api(app, spec_kwargs=description)
    api.spec.components.security_scheme("token", {"type": "http", "scheme": "bearer"})
    for module in (
        statements,
        availability,
        titles,
        holdings,
        links,
        title_changes,
        cataloguing,
        arrivals,
        findings,
        checks,
        imports,
        exports,
        libraries,
        changes,
    ):
        api.register_blueprint(module.route.blueprint, url_prefix=PREFIX)
    app.register_blueprint(docs_page.blueprint, url_prefix=f"{PREFIX}/docs")
