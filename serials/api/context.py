"""What a request brings with it: its catalogue, its caller, its language and its version."""

from flask import current_app, g, request

from serials.errors import StaleError, UnauthenticatedError, VersionRequiredError
from serials.messages import LANGUAGES, Language
from serials.services import tokens
from serials.services.actor import NOBODY, Actor
from serials.services.work import Catalogue, Work
from serials.storage.base import Versioned


def catalogue() -> Catalogue:
    found: Catalogue = current_app.extensions["catalogue"]
    return found


def work() -> Work:
    """Return the transaction of the current request."""
    found: Work = g.work
    return found


def bearer() -> Actor:
    header = request.headers.get("Authorization")
    if not header:
        return NOBODY
    scheme, _, secret = header.strip().partition(" ")
    if scheme.lower() != "bearer":
        raise UnauthenticatedError("invalid-token")
    return tokens.authenticate(catalogue(), secret.strip())


def language() -> Language:
    if "language" not in g:
        default = catalogue().settings.language
        asked = "Accept-Language" in request.headers
        g.language = (
            request.accept_languages.best_match([default, *LANGUAGES], default)
            if asked
            else default
        )
    found: Language = g.language
    return found


def etag(record: Versioned) -> dict[str, str]:
    return {"ETag": f'"{record.version}"'}


def expected_version() -> int | None:
    """Return the version in `If-Match`, or None for `*`."""
    header = request.headers.get("If-Match", "").strip()
    if not header:
        raise VersionRequiredError("version-required")
    if header == "*":
        return None
    tag = header.removeprefix("W/").strip('"')  # a compressing proxy makes a tag weak
    if not (tag.isascii() and tag.isdigit() and len(tag) < 10):
        raise StaleError("stale/malformed")
    return int(tag)
