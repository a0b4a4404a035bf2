"""The headers that keep two clients from overwriting each other's changes.

A record is sent with its version, as `ETag: "3"`. To change it, a client sends `If-Match: "3"`.
If someone else has changed the record in between, the service refuses with 412.
"""

from typing import Final

from flask import request

from serials.errors import StaleError, VersionRequiredError
from serials.storage.base import Versioned

_MAX_VERSION_DIGITS: Final = 9
"""Any number of this length fits the database's integer column."""


def etag(record: Versioned) -> dict[str, str]:
    """Return the header that gives a record's version."""
    return {"ETag": f'"{record.version}"'}


def expected_version() -> int | None:
    """Return the version in the request's `If-Match`, or None for `*`, which accepts any."""
    header = request.headers.get("If-Match", "").strip()
    if not header:
        raise VersionRequiredError("version-required")
    if header == "*":
        return None
    # A proxy that compresses the response turns the ETag `"3"` into the "weak" form `W/"3"`.
    tag = header.removeprefix("W/").strip('"')
    if not (tag.isascii() and tag.isdigit() and len(tag) <= _MAX_VERSION_DIGITS):
        raise StaleError("stale/malformed")
    return int(tag)
