"""The WSGI application."""

import errno
import logging
import sys
from typing import Any, Final

from flask import Flask, Response, request
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import HTTPException
from werkzeug.routing import IntegerConverter, Map

from serials import api, web
from serials.api.problems import problem
from serials.errors import MovedError, SerialsError, UnavailableError
from serials.http import logs, monitoring
from serials.http.proxies import as_reached
from serials.messages import say
from serials.services.access import sessions
from serials.services.core.app_context import AppContext
from serials.services.core.paging import MAX_ID
from serials.services.findings.scheduling import Scheduler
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
    """Build the application from the environment's settings. If `scheduled`, it runs the checks too."""
    settings = load_settings()
    logs.configure(settings)
    context = AppContext.open(settings)
    app = application_for(context)
    if scheduled and settings.scheduler:
        app.extensions["scheduler"] = Scheduler(context)
        app.extensions["scheduler"].start()
    if code := sessions.setup_code(context):
        print(
            say(
                "serving/setup",
                settings.language,
                address=settings.public_url.rstrip("/"),
                code=code,
            ),
            file=sys.stderr,
        )
    return app


def shut_down(app: Flask) -> None:
    """Stop the checks and any import at the end of a batch, and let go of the database."""
    if "scheduler" in app.extensions:
        app.extensions["scheduler"].close()
    app.extensions["catalogue"].close()


def application_for(context: AppContext) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.json = _Json(app)
    app.extensions["catalogue"] = context
    app.config["MAX_CONTENT_LENGTH"] = MAX_BODY
    app.url_map.converters["id"] = IdConverter
    api.register(app)
    web.register(app, context)
    monitoring.register(app)
    app.register_error_handler(OSError, _without_room)
    app.register_error_handler(SerialsError, _refuse)
    app.register_error_handler(HTTPException, _refuse)
    app.after_request(_with_safe_headers)
    app.wsgi_app = as_reached(app.wsgi_app, app.url_map, context.settings)  # type: ignore[method-assign,assignment]
    return app


def _without_room(error: OSError) -> Response:
    """A full disk under a temporary file passes, like one under the database."""
    if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        raise error
    return _refuse(UnavailableError("disk-full", cause=error))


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
