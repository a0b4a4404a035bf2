"""Put the Flask application together from the REST interface, the pages and the monitoring.

`create_app` is for a WSGI server: it reads the settings and opens the database. `application_for`
is for code that has opened one already, such as `serials serve` and the tests.
"""

import errno
import logging
import sys
from typing import Final

from flask import Flask, Response, request
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import HTTPException
from werkzeug.routing import IntegerConverter, Map

from serials import api, web
from serials.api.problems import problem_response
from serials.errors import MovedError, SerialsError, UnavailableError
from serials.http import logs, monitoring
from serials.http.proxies import behind_proxy
from serials.http.refusals import Refusal
from serials.messages import say
from serials.services.access import sessions
from serials.services.core.app_context import AppContext
from serials.services.core.paging import MAX_ID
from serials.services.findings.scheduling import Scheduler
from serials.settings import load_settings
from serials.web.rendering import error_page

MAX_BODY_BYTES: Final = 1024 * 1024
"""The limit on every request but an upload, which has a higher one (see `http.uploads`)."""

_READING_METHODS: Final = ("GET", "HEAD")
_PATHS_THAT_ONLY_ADD: Final = ("/holdings", "/holdings/new", "/links")
_PATHS_FOR_PROGRAMS: Final = ("/api/", "/health", "/metrics")
"""Errors under these are answered as JSON, and all others as a page."""

_DISK_FULL_ERRORS: Final = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

_log = logging.getLogger(__name__)


def create_app(*, scheduled: bool = False) -> Flask:
    """Build the application from the environment's settings.

    With `scheduled`, a background thread also runs the checks (the rules that look for likely
    mistakes in the catalogue) on their schedule, unless the setting `scheduler` is off.
    """
    settings = load_settings()
    logs.configure(settings)
    context = AppContext.open(settings)
    app = application_for(context)
    if scheduled and settings.scheduler:
        app.extensions["scheduler"] = Scheduler(context)
        app.extensions["scheduler"].start()
    _announce_setup(context)
    return app


def application_for(context: AppContext) -> Flask:
    """Build the application on a database that is open already. It starts no background work."""
    app = Flask(__name__, static_folder=None)
    app.json = _UnsortedJson(app)
    app.extensions["catalogue"] = context
    app.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
    app.url_map.converters["id"] = IdConverter
    api.register(app)
    web.register(app, context)
    monitoring.register(app)
    app.register_error_handler(OSError, _handle_disk_full)
    app.register_error_handler(SerialsError, _handle_refusal)
    app.register_error_handler(HTTPException, _handle_refusal)
    app.after_request(_add_safety_headers)
    app.wsgi_app = behind_proxy(app.wsgi_app, app.url_map, context.settings)  # type: ignore[method-assign,assignment]
    return app


def shut_down(app: Flask) -> None:
    """Stop the checks and any import once their current batch is done, and close the database."""
    if "scheduler" in app.extensions:
        app.extensions["scheduler"].close()
    app.extensions["catalogue"].close()


class IdConverter(IntegerConverter):
    """The `id` in a route such as `/serials/<id:serial_id>`: a number that can be a record's id.

    Anything else is a 404, and never reaches a database whose columns it would overflow.
    """

    regex = r"[0-9]{1,10}"

    def __init__(self, url_map: Map) -> None:
        super().__init__(url_map, min=1, max=MAX_ID)


class _UnsortedJson(DefaultJSONProvider):
    """Writes keys in the order in which the schemas declare them."""

    sort_keys = False


def _announce_setup(context: AppContext) -> None:
    """Print the link that creates the first administrator, as long as there is none."""
    code = sessions.setup_code(context)
    if not code:
        return
    address = context.settings.public_url.rstrip("/")
    notice = say("serving/setup", context.settings.language, address=address, code=code)
    print(notice, file=sys.stderr)


def _handle_disk_full(error: OSError) -> Response:
    """Answer "try again later" if the disk is too full for a temporary file, such as an upload."""
    if error.errno not in _DISK_FULL_ERRORS:
        raise error
    return _handle_refusal(UnavailableError("disk-full", cause=error))


def _handle_refusal(error: Refusal) -> Response:
    """Answer an error: with JSON for a program, and with a page for a person."""
    if isinstance(error, UnavailableError):
        _log.error("%s", error)
    if request.path.startswith(_PATHS_FOR_PROGRAMS):
        response = problem_response(error)
    else:
        response = error_page(error)
    if isinstance(error, MovedError) and _is_safe_to_redirect():
        _redirect_to_merged_serial(response, error)
    return response


def _is_safe_to_redirect() -> bool:
    """Whether a request about a merged serial may be repeated on the one that survived it.

    Reading may, and so may adding a holding or a link. A change or a deletion was decided on by
    looking at the other record, whose version may equal the survivor's by chance.
    """
    if request.method in _READING_METHODS:
        return True
    return request.method == "POST" and request.path.endswith(_PATHS_THAT_ONLY_ADD)


def _redirect_to_merged_serial(response: Response, error: MovedError) -> None:
    """Turn the 404 for a serial that was merged into another into a redirect.

    After 7 is merged into 3, `/serials/7/holdings` leads to `/serials/3/holdings`. If the old id
    came in the query or the body, there is no address to rewrite, and the 404 stands.
    """
    old_path = f"/serials/{error.old_id}"
    # The added slashes keep `/serials/7` from matching `/serials/70`.
    if f"{old_path}/" not in f"{request.path}/":
        return
    new_path = request.full_path.rstrip("?").replace(old_path, f"/serials/{error.new_id}", 1)
    response.location = request.script_root + new_path
    response.status_code = 301 if request.method in _READING_METHODS else 308  # 308 keeps the body


def _add_safety_headers(response: Response) -> Response:
    """Keep browsers from guessing a type, and caches from giving one caller's answer to another."""
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Vary"] = "Accept-Language, Authorization, Cookie"
    return response
