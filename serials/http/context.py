"""What a request brings with it: its catalogue, its transaction, its language and its token."""

from flask import current_app, g, request

from serials.errors import UnauthenticatedError
from serials.messages import LANGUAGES, Language
from serials.services.access import tokens
from serials.services.core.actor import NOBODY, Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork


def current_context() -> AppContext:
    found: AppContext = current_app.extensions["catalogue"]
    return found


def current_uow() -> UnitOfWork:
    """Return the transaction of the current request."""
    found: UnitOfWork = g.uow
    return found


def language() -> Language:
    if "language" not in g:
        default = current_context().settings.language
        asked = "Accept-Language" in request.headers
        g.language = (
            request.accept_languages.best_match([default, *LANGUAGES], default)
            if asked
            else default
        )
    found: Language = g.language
    return found


def bearer() -> Actor:
    header = request.headers.get("Authorization")
    if not header:
        return NOBODY
    scheme, _, secret = header.strip().partition(" ")
    if scheme.lower() != "bearer":
        raise UnauthenticatedError("invalid-token")
    return tokens.authenticate(current_context(), secret.strip())
