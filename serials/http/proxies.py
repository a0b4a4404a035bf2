"""Know the address at which the service is reached, behind a proxy or under a path."""

from collections.abc import Iterable
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from serials.settings import Settings


def as_reached(application: WSGIApplication, settings: Settings) -> WSGIApplication:
    """Anyone can send `X-Forwarded-*`, so they are believed only if there is said to be a proxy."""
    if prefix := urlsplit(settings.public_url).path.rstrip("/"):
        application = _under(prefix, application)
    if settings.proxies:
        application = ProxyFix(application, x_for=settings.proxies, x_proto=1, x_host=1, x_prefix=1)
    return application


def _under(prefix: str, application: WSGIApplication) -> WSGIApplication:
    def mounted(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        """The proxy may pass the whole path on, or take the prefix off."""
        environ["SCRIPT_NAME"], path = prefix, environ["PATH_INFO"]
        # Under the prefix `/serials`, `/serials/7` and `/serials/new` have already lost theirs.
        inner = path.removeprefix(prefix)
        if (path + "/").startswith(prefix + "/") and not (
            inner[1:2].isdigit() or inner.startswith("/new")
        ):
            environ["PATH_INFO"] = inner or "/"
        return application(environ, start_response)

    return mounted
