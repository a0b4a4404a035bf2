"""Give every error its HTTP status and the message that the caller may see.

Services raise the errors of `serials.errors` and know nothing of HTTP. The API's problem details
and the pages' error page both ask here, so they always agree.
"""

from typing import Final

from werkzeug.exceptions import HTTPException

from serials import errors
from serials.messages import Message

Refusal = errors.SerialsError | HTTPException
"""Any reason for not carrying out a request: ours, or Flask's, such as an unknown address."""

_STATUS_BY_ERROR: Final = {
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
_MESSAGE_KEY_BY_STATUS: Final = {
    400: "malformed-request",
    404: "not-found/address",
    405: "method-not-allowed",
    413: "too-large",
    500: "internal-error",
}


def status_of(error: Refusal) -> int:
    """Return the HTTP status for an error. A subclass has the status of its base."""
    if isinstance(error, HTTPException):
        return error.code or 500
    return next(status for kind, status in _STATUS_BY_ERROR.items() if isinstance(error, kind))


def message_of(error: Refusal) -> Message:
    """Return what the caller is told about an error."""
    if isinstance(error, HTTPException):
        return Message(_MESSAGE_KEY_BY_STATUS.get(status_of(error), "malformed-request"))
    if isinstance(error, errors.UnavailableError):
        # Its own message says where the database is and why it fails, which is for the log alone.
        if error.code in ("database-busy", "disk-full"):
            return Message(f"{error.code}/retry")
        return Message("database-unavailable/retry")
    return error.message
