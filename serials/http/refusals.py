"""One table gives every error its status."""

from typing import Final

from werkzeug.exceptions import HTTPException

from serials import errors
from serials.messages import Message

Refusal = errors.SerialsError | HTTPException

STATUSES: Final = {
    errors.UnauthenticatedError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.StaleError: 412,
    errors.TooLargeError: 413,
    errors.InvalidError: 422,
    errors.VersionRequiredError: 428,
    errors.ThrottledError: 429,
    errors.UnavailableError: 503,
}
_HTTP_KEYS: Final = {
    400: "malformed-request",
    404: "not-found/address",
    405: "method-not-allowed",
    413: "too-large",
    500: "internal-error",
}


def status_of(error: Refusal) -> int:
    if isinstance(error, HTTPException):
        return error.code or 500
    return next(status for kind, status in STATUSES.items() if isinstance(error, kind))


def message_of(error: Refusal) -> Message:
    """Return what the caller is told. Where the database is, and why it fails, is for the log."""
    if isinstance(error, HTTPException):
        return Message(_HTTP_KEYS.get(error.code or 500, "malformed-request"))
    if isinstance(error, errors.UnavailableError):
        known = error.code in ("database-busy", "disk-full")
        return Message(f"{error.code if known else 'database-unavailable'}/retry")
    return error.message
