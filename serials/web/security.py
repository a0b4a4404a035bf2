"""The cookie, the visitor that it stands for, and the headers that protect a page."""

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


class Cookies(SecureCookieSessionInterface):
    """The cookie is kept to the path and the scheme at which the service is reached."""

    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure

    def get_cookie_path(self, app: Flask) -> str:
        return request.script_root or "/"


def visitor() -> Actor:
    return (
        sessions.authenticate(current_context(), session["visit"]) if "visit" in session else NOBODY
    )


def switch_visit(secret: str | None) -> None:
    """Start afresh, with a new token against forged requests, and only the language kept."""
    for name in session.keys() - {"language"}:
        del session[name]
    if secret:
        session["visit"] = secret


def check_form_token() -> None:
    try:
        validate_csrf(request.form.get("csrf_token"))
    except ValidationError:
        raise ForbiddenError("stale-form") from None


def protected(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = POLICY
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers.setdefault("Cache-Control", "private, no-cache")
    return response
