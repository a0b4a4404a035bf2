"""Set up logging. Except on a terminal, each line is a JSON object with the id of its request.

    {"time": "…", "level": "info", "logger": "serials.requests", "message": "GET / 200", …}

The same id is sent back in `X-Request-ID`, so a caller's complaint can be found in the log. A
request's line leaves out its query, its body and its other headers, since they may hold secrets.
"""

import logging
import re
import secrets
import sys
from datetime import UTC, datetime
from typing import Final

import orjson
from flask import g, has_request_context, request

from serials.settings import Settings

REQUEST_ID_HEADER: Final = "X-Request-ID"
_SAFE_REQUEST_ID: Final = re.compile(r"[A-Za-z0-9._-]{1,64}")
"""Such as a UUID or `req_42`: short, and with no blank, quote or line break."""


def request_id() -> str:
    """Return the id that a proxy gave this request if it is safe to log, or else a random one."""
    if "request_id" not in g:
        from_proxy = request.environ.get("HTTP_X_REQUEST_ID", "")
        if _SAFE_REQUEST_ID.fullmatch(from_proxy):
            g.request_id = from_proxy
        else:
            g.request_id = secrets.token_hex(8)
    identifier: str = g.request_id
    return identifier


class JsonFormatter(logging.Formatter):
    """Formats a log record as one line of JSON.

    To add keys to a line, log it with `extra={"json_fields": {"status": 200}}`.
    """

    def format(self, record: logging.LogRecord) -> str:
        """Return the record's line, without a newline."""
        line = {
            "time": datetime.fromtimestamp(record.created, UTC),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": _without_surrogates(record.getMessage()),
            **getattr(record, "json_fields", {}),
        }
        if "request_id" not in line and has_request_context():
            line["request_id"] = request_id()
        if record.exc_info:
            line["exception"] = _without_surrogates(self.formatException(record.exc_info))
        return orjson.dumps(line).decode()


def _without_surrogates(text: str) -> str:
    """Replace each lone surrogate, which orjson refuses, with a question mark."""
    return text.encode(errors="replace").decode()


def configure(settings: Settings) -> None:
    """Log to standard error: as short plain lines on a terminal, and as JSON anywhere else."""
    handler = logging.StreamHandler()
    if sys.stderr.isatty():
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%H:%M:%S"))
    else:
        handler.setFormatter(JsonFormatter())
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.getLogger("serials").setLevel(settings.log_level.upper())
    # Waitress warns whenever a request waits for a thread, but a busy moment is not a fault.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
