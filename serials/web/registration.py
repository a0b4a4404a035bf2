"""The staff pages. They turn forms into service calls, and have no rules of their own."""

from flask import Flask

from serials.services.access import sessions
from serials.services.core.app_context import AppContext
from serials.web import (
    administration,
    editor,
    exchange,
    findings,
    links,
    people,
    records,
    search,
    sign_in,
    title,
    title_change,
)
from serials.web.rendering import template_names
from serials.web.routing import pages
from serials.web.security import Cookies

__all__ = [
    "administration",
    "editor",
    "exchange",
    "findings",
    "links",
    "people",
    "records",
    "register",
    "search",
    "sign_in",
    "title",
    "title_change",
]


def register(app: Flask, context: AppContext) -> None:
    app.secret_key = sessions.secret_key(context)
    app.session_interface = Cookies()
    app.config.update(
        SESSION_COOKIE_NAME="serials",
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_TIME_LIMIT=None,  # a form that was left open over lunch must not be lost
        MAX_FORM_MEMORY_SIZE=app.config["MAX_CONTENT_LENGTH"],
    )
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(template_names())
    app.register_blueprint(pages)
