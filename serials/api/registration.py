"""Add the API's routes to the application, and set up the OpenAPI document that describes them."""

from typing import Any, Final

from apispec.ext.marshmallow import MarshmallowPlugin
from flask import Flask
from flask_smorest import Api
from marshmallow import Schema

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
    operations,
    statements,
    title_changes,
    titles,
)
from serials.api.problems import PROBLEM_MEDIA_TYPE, ProblemSchema

PREFIX: Final = "/api/v1"

# In the order of the documentation's sections. A new module of routes must be added here.
_RESOURCES: Final = (
    statements.route,
    availability.route,
    titles.route,
    holdings.route,
    links.route,
    title_changes.route,
    cataloguing.route,
    arrivals.route,
    findings.route,
    checks.route,
    imports.route,
    exports.route,
    libraries.route,
    changes.route,
    operations.route,
)


def register(app: Flask) -> None:
    """Serve every resource under `/api/v1`, with `openapi.json` and the page `docs/` beside them."""
    app.config.update(
        API_TITLE="serials",
        API_VERSION=__version__,
        OPENAPI_VERSION="3.0.3",
        OPENAPI_URL_PREFIX=PREFIX,
        ETAG_DISABLED=True,  # our services check versions instead: see `api/headers.py`
    )
    spec_options: dict[str, Any] = {
        "info": {"description": "Periodicals and their holdings, for Italian libraries."},
        "security": [{"token": []}, {}],  # a token, or nothing
        "servers": [{"url": "../.."}],  # relative to the document, so it holds behind any proxy
        "marshmallow_plugin": MarshmallowPlugin(_schema_name),
    }
    api = _ProblemApi(app, spec_kwargs=spec_options)
    api.spec.components.security_scheme("token", {"type": "http", "scheme": "bearer"})
    for resource in _RESOURCES:
        api.register_blueprint(resource.blueprint, url_prefix=PREFIX)
    app.register_blueprint(docs_page.blueprint, url_prefix=f"{PREFIX}/docs")


def _schema_name(schema: type[Schema] | Schema) -> str:
    """Name a schema in the document: `Library`, or `LibraryChanges` for the partial one of a PATCH."""
    schema_class = schema if isinstance(schema, type) else type(schema)
    name = schema_class.__name__.removesuffix("Schema")
    if getattr(schema, "partial", None):
        return f"{name}Changes"
    return name


class _ProblemApi(Api):  # type: ignore[misc]
    """flask-smorest's `Api`, with our problem details in place of its own format for errors."""

    ERROR_SCHEMA = ProblemSchema
    DEFAULT_ERROR_RESPONSE_CONTENT_TYPE = PROBLEM_MEDIA_TYPE

    def _register_error_handlers(self) -> None:
        """Register none: the application has one handler, for the API and the pages alike."""

    def _register_responses(self) -> None:
        """Describe the error responses that flask-smorest refers to by name."""
        content = {PROBLEM_MEDIA_TYPE: {"schema": ProblemSchema}}
        self.spec.components.response(
            "DEFAULT_ERROR", {"description": "A problem (RFC 9457)", "content": content}
        )
        # Python 3.13 renamed the status 422. With `lazy`, only the name in use is published.
        for name in ("UNPROCESSABLE_ENTITY", "UNPROCESSABLE_CONTENT"):
            self.spec.components.response(
                name, {"description": "Invalid input", "content": content}, lazy=True
            )
