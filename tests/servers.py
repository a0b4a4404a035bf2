"""A real server on loopback, and a client for it."""

import json
import socket
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from typing import Any, NamedTuple

from serials.services.access import tokens
from serials.services.core.actor import OPERATOR
from tests.processes import eventually, running

NO_ANSWER = (OSError, HTTPException)


class Answer(NamedTuple):
    status: int
    body: Any
    headers: Any


class Server:
    def __init__(self, process, port, token):
        self.process, self.port, self.token = process, port, token

    def call(self, method, path, body=None, **headers):
        """A path without a leading slash is one of the API's."""
        headers = {"Authorization": f"Bearer {self.token}"} | {
            name.replace("_", "-"): value for name, value in headers.items()
        }
        content = body if isinstance(body, bytes | None) else json.dumps(body).encode()
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=90)) as connection:
            connection.request(
                method, path if path.startswith("/") else f"/api/v1/{path}", content, headers
            )
            response = connection.getresponse()
            data = response.read()
        is_json = "json" in response.headers.get("Content-Type", "")
        return Answer(
            response.status,
            json.loads(data) if is_json and data else data.decode(errors="replace"),
            response.headers,
        )

    def ok(self, method, path, body=None, **headers):
        answer = self.call(method, path, body, **headers)
        assert answer.status < 300, answer.body
        return answer.body

    def is_up(self):
        assert self.process.poll() is None, "the server has stopped"
        with suppress(*NO_ANSWER):
            return self.call("GET", "/health").status == 200


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(context, *, gunicorn=0, **options):
    """Run `serials serve` on a catalogue's database, or the image's command with so many workers."""
    with context.writing(OPERATOR) as uow:
        token = tokens.create(uow, "tests", "admin")[1]
    port, options = free_port(), {"scheduler": False} | options
    arguments = (
        (
            "--config",
            "config/gunicorn.py",
            "--bind",
            f"127.0.0.1:{port}",
            "--workers",
            gunicorn,
            "app:app",
        )
        if gunicorn
        else ("serve", "--port", port)
    )
    with running(
        context.settings.database_url,
        *arguments,
        module="gunicorn" if gunicorn else "serials",
        **options,
    ) as process:
        server = Server(process, port, token)
        eventually(server.is_up)
        yield server
