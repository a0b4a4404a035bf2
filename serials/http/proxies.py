"""Make the application see the address that its users see, when it runs behind a proxy.

With `public_url = "https://example.org/periodici"`, the page `/serials/7` is reached as
`/periodici/serials/7`, and links and redirects must carry that prefix too.
"""

from collections.abc import Iterable
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.exceptions import HTTPException
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import Map

from serials.settings import Settings


def behind_proxy(application: WSGIApplication, routes: Map, settings: Settings) -> WSGIApplication:
    """Wrap an application in the middleware that the settings `public_url` and `proxies` call for."""
    prefix = urlsplit(settings.public_url).path.rstrip("/")
    if prefix:
        application = _mount_under(prefix, application, routes)
    # Anyone can send `X-Forwarded-*`, so they are believed only if the settings declare a proxy.
    if settings.proxies:
        # Each number is how many values of that header to trust, counting from the last.
        # `settings.proxies` is the number of proxies, each of which adds to `X-Forwarded-For`.
        application = ProxyFix(application, x_for=settings.proxies, x_proto=1, x_host=1, x_prefix=1)
    return application


def _mount_under(prefix: str, application: WSGIApplication, routes: Map) -> WSGIApplication:
    """Wrap an application so that it routes without the prefix, and builds its links with it."""

    def mounted(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ["SCRIPT_NAME"] = prefix
        environ["PATH_INFO"] = _without_prefix(environ["PATH_INFO"], prefix, routes)
        return application(environ, start_response)

    return mounted


def _without_prefix(path: str, prefix: str, routes: Map) -> str:
    """Return the application's own part of a path, whether or not the proxy took the prefix off."""
    # The slashes make whole segments count: `/periodici-rari` is not under `/periodici`.
    if not f"{path}/".startswith(f"{prefix}/"):
        return path
    stripped = path.removeprefix(prefix) or "/"
    # The prefix may look like the start of a route. Under the prefix `/serials`, the path
    # `/serials/7` is left whole: it is a route and `/7` is not, so the proxy has stripped it already.
    if not _is_route(stripped, routes) and _is_route(path, routes):
        return path
    return stripped


def _is_route(path: str, routes: Map) -> bool:
    try:
        routes.bind("").match(path)
    except HTTPException as error:
        return error.code != 404  # a redirect or a wrong method still means that the route exists
    return True
