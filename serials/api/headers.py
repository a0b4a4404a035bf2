"""The headers that carry the version of a record."""

from flask import request

from serials.errors import StaleError, VersionRequiredError
from serials.storage.base import Versioned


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
