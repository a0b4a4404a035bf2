"""Add the pages to a Flask application, with the settings that they need."""

from flask import Flask

from serials.services.access import sessions
from serials.services.core.app_context import AppContext

# Importing a module declares its pages, so a new module of pages must be listed here.
from serials.web import (  # noqa: F401
    check_runs,
    editor,
    exports,
    findings,
    imports,
    libraries,
    links,
    operations,
    people,
    records,
    search,
    sign_in,
    title,
    title_change,
)
from serials.web.rendering import template_globals
from serials.web.routing import pages
from serials.web.security import ScopedSessionCookie


def register(app: Flask, context: AppContext) -> None:
    """Set up the session cookie and the templates, and add every page."""
    app.secret_key = sessions.secret_key(context)
    app.session_interface = ScopedSessionCookie()
    app.config.update(
        SESSION_COOKIE_NAME="serials",
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_TIME_LIMIT=None,  # a form that was left open over lunch must not be lost
        MAX_FORM_MEMORY_SIZE=app.config["MAX_CONTENT_LENGTH"],
    )
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(template_globals())
    app.register_blueprint(pages)
