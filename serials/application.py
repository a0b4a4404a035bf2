"""The WSGI application."""

import logging
import sys
from typing import Any, Final

from flask import Flask, Response, jsonify, request
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import HTTPException
from werkzeug.routing import IntegerConverter, Map

from serials import api, web
from serials.api.problems import problem
from serials.checks.scheduling import Scheduler
from serials.errors import MovedError, SerialsError, UnavailableError
from serials.http import context
from serials.messages import say
from serials.services import visits
from serials.services.paging import MAX_ID
from serials.services.work import Catalogue
from serials.settings import load_settings
from serials.web.rendering import error_page

MAX_BODY: Final = 1 << 20

_log = logging.getLogger(__name__)


class IdConverter(IntegerConverter):
    regex = r"[0-9]{1,10}"

    def __init__(self, url_map: Map) -> None:
        super().__init__(url_map, min=1, max=MAX_ID)


class _Json(DefaultJSONProvider):
    sort_keys = False


def create_app(*, scheduled: bool = False) -> Flask:
    """Build the application from the environment's settings.

    If `scheduled`, it runs the checks too.
    """
    catalogue = Catalogue.open(load_settings())
    if scheduled and catalogue.settings.scheduler:
        Scheduler(catalogue).start()
    if code := visits.setup_code(catalogue):
        address = catalogue.settings.public_url.rstrip("/")
        print(
            say("serving/setup", catalogue.settings.language, address=address, code=code),
            file=sys.stderr,
        )
    return application_for(catalogue)


def application_for(catalogue: Catalogue) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.json = _Json(app)
    app.extensions["catalogue"] = catalogue
    app.config["MAX_CONTENT_LENGTH"] = MAX_BODY
    app.url_map.converters["id"] = IdConverter
    api.register(app)
    web.register(app, catalogue)
    app.add_url_rule("/health", "health", _health)
    app.register_error_handler(SerialsError, _refuse)
    app.register_error_handler(HTTPException, _refuse)
    app.after_request(_with_safe_headers)
    return app


def _health() -> Response:
    with context.catalogue().database.connect() as connection:
        connection.exec_driver_sql("SELECT version_num FROM alembic_version")
    return jsonify(status="ok")


def _refuse(error: Any) -> Response:
    if isinstance(error, UnavailableError):
        _log.error("%s", error)
    is_page = not request.path.startswith(("/api/", "/health", "/metrics"))
    response = error_page(error) if is_page else problem(error)
    old = f"/serials/{error.old_id}" if isinstance(error, MovedError) else None
    if old and (old + "/") in (request.path + "/"):
        response.status_code = 301 if request.method == "GET" else 308
        path = request.full_path.rstrip("?").replace(old, f"/serials/{error.new_id}", 1)
        response.location = request.script_root + path
    return response


def _with_safe_headers(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Vary"] = "Accept-Language, Authorization, Cookie"
    return response
