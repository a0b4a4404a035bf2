"""Logs with a request's id on every line. No query, header or body is ever written to them."""

import logging
import re
import secrets
import sys
from datetime import UTC, datetime
from typing import Final

import orjson
from flask import g, has_request_context, request

from serials.settings import Settings

REQUEST_ID: Final = "X-Request-ID"
_ACCEPTED = re.compile(r"[A-Za-z0-9._-]{1,64}")


def request_id() -> str:
    """Return the id that a proxy gave this request, or one of our own."""
    if "request_id" not in g:
        given = request.environ.get("HTTP_X_REQUEST_ID", "")
        g.request_id = given if _ACCEPTED.fullmatch(given) else secrets.token_hex(8)
    found: str = g.request_id
    return found


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage().encode(errors="replace").decode(),
            **getattr(record, "facts", {}),
        }
        if "request_id" not in line and has_request_context():
            line["request_id"] = request_id()
        if record.exc_info:
            line["exception"] = (
                self.formatException(record.exc_info).encode(errors="replace").decode()
            )
        return orjson.dumps(line).decode()


def configure(settings: Settings) -> None:
    """Log to standard error: as JSON, unless a person is watching."""
    handler = logging.StreamHandler()
    handler.setFormatter(
        logging.Formatter("%(asctime)s %(message)s", "%H:%M:%S")
        if sys.stderr.isatty()
        else JsonLines()
    )
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.getLogger("serials").setLevel(settings.log_level.upper())
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a busy moment is not a fault
