"""The headers that say who is calling, and which version they mean."""

from flask import request

from serials.errors import StaleError, UnauthenticatedError, VersionRequiredError
from serials.http.context import catalogue
from serials.services import tokens
from serials.services.actor import NOBODY, Actor
from serials.storage.base import Versioned


def bearer() -> Actor:
    header = request.headers.get("Authorization")
    if not header:
        return NOBODY
    scheme, _, secret = header.strip().partition(" ")
    if scheme.lower() != "bearer":
        raise UnauthenticatedError("invalid-token")
    return tokens.authenticate(catalogue(), secret.strip())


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
