"""Know the address at which the service is reached, behind a proxy or under a path."""

from collections.abc import Iterable
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.exceptions import HTTPException
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import Map

from serials.settings import Settings


def as_reached(application: WSGIApplication, routes: Map, settings: Settings) -> WSGIApplication:
    """Anyone can send `X-Forwarded-*`, so they are believed only if there is said to be a proxy."""
    if prefix := urlsplit(settings.public_url).path.rstrip("/"):
        application = _under(prefix, application, routes)
    if settings.proxies:
        application = ProxyFix(application, x_for=settings.proxies, x_proto=1, x_host=1, x_prefix=1)
    return application


def _under(prefix: str, application: WSGIApplication, routes: Map) -> WSGIApplication:
    def mounted(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        """The proxy may pass the whole path on, or take the prefix off."""
        environ["SCRIPT_NAME"], path = prefix, environ["PATH_INFO"]
        inner = path.removeprefix(prefix) or "/"
        # Under the prefix `/serials`, the path `/serials/7` has lost its own already.
        if (path + "/").startswith(prefix + "/") and (
            _exists(routes, inner) or not _exists(routes, path)
        ):
            environ["PATH_INFO"] = inner
        return application(environ, start_response)

    return mounted


def _exists(routes: Map, path: str) -> bool:
    try:
        routes.bind("").match(path)
    except HTTPException as refusal:
        return refusal.code != 404
    return True
