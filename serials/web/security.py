"""Tell who is visiting, and protect the pages from other sites.

The signed cookie holds a random secret under `visit`, which `services.access.sessions` exchanges
for a user. It also holds the chosen language, and the CSRF token that every form sends back.
"""

from typing import Final

from flask import Flask, Response, request, session
from flask.sessions import SecureCookieSessionInterface
from flask_wtf.csrf import validate_csrf
from wtforms import ValidationError

from serials.errors import ForbiddenError
from serials.http.context import current_context
from serials.services.access import sessions
from serials.services.core.actor import NOBODY, Actor

POLICY: Final = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
    " form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
"""A page loads only the service's own files, so a template may have no inline script or style."""


class ScopedSessionCookie(SecureCookieSessionInterface):
    """Flask's session cookie, kept to the scheme and path at which the service is reached."""

    def get_cookie_secure(self, app: Flask) -> bool:
        """A cookie that was set over HTTPS is never sent over plain HTTP."""
        return request.is_secure

    def get_cookie_path(self, app: Flask) -> str:
        """Behind a proxy, the service may lie under a prefix such as `/periodici`."""
        return request.script_root or "/"


def visitor() -> Actor:
    """Return the user who is signed in, or `NOBODY`."""
    if "visit" not in session:
        return NOBODY
    return sessions.authenticate(current_context(), session["visit"])


def switch_session(secret: str | None) -> None:
    """Put a new session's secret in the cookie, or None to sign out.

    Only the language is kept. The forms' CSRF token is dropped too, since the last user may know
    it.
    """
    for name in session.keys() - {"language"}:
        del session[name]
    if secret:
        session["visit"] = secret


def check_form_token() -> None:
    """Refuse a form that did not come from one of our pages in this session."""
    try:
        validate_csrf(request.form.get("csrf_token"))
    except ValidationError:
        raise ForbiddenError("stale-form") from None


def add_security_headers(response: Response) -> Response:
    """Keep a page out of other sites' frames and of shared caches, and foreign scripts out of it."""
    response.headers["Content-Security-Policy"] = POLICY
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers.setdefault("Cache-Control", "private, no-cache")
    return response
