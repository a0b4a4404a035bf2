"""What a view can ask about the request that it is answering.

The route decorators of `api` and `web` put the caller in `flask.g.actor` and the open transaction
in `flask.g.uow`. These functions read Flask's untyped globals and return typed values.
"""

from flask import current_app, g, request

from serials.errors import UnauthenticatedError
from serials.messages import LANGUAGES, Language
from serials.services.access import tokens
from serials.services.core.actor import NOBODY, Actor
from serials.services.core.app_context import AppContext
from serials.services.core.unit_of_work import UnitOfWork


def current_context() -> AppContext:
    """Return the database and the settings of the running application."""
    context: AppContext = current_app.extensions["catalogue"]
    return context


def current_unit_of_work() -> UnitOfWork:
    """Return the request's unit of work: its transaction.

    A `Transaction.LEFT_TO_VIEW` route has none, unless its view puts one in `g.uow`.
    """
    uow: UnitOfWork = g.uow
    return uow


def language() -> Language:
    """Return the language to answer in. A page may have chosen one already, in `g.language`."""
    if "language" not in g:
        g.language = _negotiate_language()
    chosen: Language = g.language
    return chosen


def _negotiate_language() -> Language:
    default = current_context().settings.language
    if "Accept-Language" not in request.headers:
        return default
    # The default is listed first so that it wins a tie, as for `Accept-Language: *`.
    return request.accept_languages.best_match([default, *LANGUAGES], default)


def authenticate_bearer() -> Actor:
    """Return the actor whose token is in `Authorization: Bearer …`, or `NOBODY` without that header.

    A wrong token is refused, even on a route that anyone may read.
    """
    header = request.headers.get("Authorization")
    if not header:
        return NOBODY
    scheme, _, secret = header.strip().partition(" ")
    if scheme.lower() != "bearer":
        raise UnauthenticatedError("invalid-token")
    return tokens.authenticate(current_context(), secret.strip())
