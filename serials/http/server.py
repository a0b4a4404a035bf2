"""The HTTP server of `serials serve`: Waitress, with two changes.

When it is asked to stop, it first answers the requests that it has. And it does not store the body
of a request that is far too large to be accepted. Waitress has no options for either, so this
module runs its event loop and subclasses its parser.
"""

import signal
import time
from threading import Event
from typing import Any, Final

import waitress
from flask import Flask
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import BaseWSGIServer

from serials.errors import UnavailableError
from serials.settings import Settings

GRACE_SECONDS: Final = 25
"""How long the requests under way may take to finish, once the server is asked to stop."""

_TOLERATED_EXCESS_BYTES: Final = 32 * 1024 * 1024
"""A body that is too large by no more than this is still received, and only then refused.

A client that is cut off while it is sending may never read the answer, "413 Too Large".
"""

_UPLOAD_PATHS: Final = ("/import", "/imports")
"""How the addresses that take a file end: that of the page, and that of the API."""


class Server:
    """Listens from the moment that it is created, and answers once `run` is called.

    It takes over SIGINT and SIGTERM, so it must be created in the main thread.
    """

    address: str
    """Such as `http://127.0.0.1:8000`. If the port asked for was 0, this has the real one."""

    def __init__(self, app: Flask, settings: Settings, host: str, port: int) -> None:
        # Waitress keeps its listeners and its connections here, by file descriptor.
        self._sockets: dict[int, Any] = {}
        try:
            self._server = waitress.create_server(
                app,
                self._sockets,
                host=host,
                port=port,
                threads=8,
                ident="serials",
                # Waitress refuses a body of exactly this size too, hence the 1.
                max_request_body_size=settings.max_upload_bytes + _TOLERATED_EXCESS_BYTES + 1,
                # Behind a proxy, the `X-Forwarded-*` headers are left for `proxies.py` to read.
                clear_untrusted_proxy_headers=not settings.proxies,
            )
        except (OSError, ValueError) as error:
            raise UnavailableError("cannot-listen", host=host, port=port, cause=error) from None
        for listener in self._listeners():
            listener.channel_class = _size_limited_channel(settings.max_upload_bytes)
        # A host with several addresses gets a group of listeners, which has no `effective_port`.
        self.address = _url(host, getattr(self._server, "effective_port", port))
        self._asked_to_stop = Event()
        for signal_number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(signal_number, lambda *_: self._asked_to_stop.set())

    def run(self, stopping: Event) -> None:
        """Serve until a signal comes, set `stopping` for background work, and finish in good order."""
        while not self._asked_to_stop.is_set():
            self._poll(seconds=0.2)
        stopping.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a second Ctrl-C does not wait
        for listener in self._listeners():
            # The listener's own `close` would also close the pipe by which threads wake the loop.
            wasyncore.dispatcher.close(listener)
        deadline = time.monotonic() + GRACE_SECONDS
        while time.monotonic() < deadline and self._has_unfinished_requests():
            self._poll(seconds=0.05)
        self._server.task_dispatcher.shutdown()

    def _poll(self, seconds: float) -> None:
        """Read and write on whichever sockets become ready within the time."""
        wasyncore.loop(seconds, map=self._sockets, count=1)

    def _listeners(self) -> list[Any]:
        return [socket for socket in self._sockets.values() if isinstance(socket, BaseWSGIServer)]

    def _has_unfinished_requests(self) -> bool:
        connections = [
            socket for socket in self._sockets.values() if isinstance(socket, HTTPChannel)
        ]
        return any(
            connection.request  # one that is still being received
            or connection.requests  # those that are received, and not yet answered
            or connection.total_outbufs_len  # bytes of an answer that are not yet sent
            for connection in connections
        )


def _url(host: str, port: int) -> str:
    is_ipv6 = ":" in host
    if is_ipv6:
        return f"http://[{host}]:{port}"
    return f"http://{host}:{port}"


def _size_limited_channel(max_upload_bytes: int) -> type:
    """Return a class of connection that does not read a body that is far too large.

    Waitress stores a whole body before the application sees the request. It has a single limit for
    all routes, which must be high enough for uploads. Without this class, anyone could make it
    store that much by sending it to any address.
    """

    class Parser(HTTPRequestParser):  # type: ignore[misc]
        """Passes an oversized request on without its body, for the application to answer 413."""

        content_length: int

        def parse_header(self, header_plus: bytes) -> None:
            """Waitress calls this once a request's headers have come, before it reads the body."""
            super().parse_header(header_plus)
            limit = _TOLERATED_EXCESS_BYTES
            if self.path.endswith(_UPLOAD_PATHS):
                limit += max_upload_bytes
            if self.content_length > limit:
                self._skip_body()

        def _skip_body(self) -> None:
            """Tell Waitress that there is no body. The `Content-Length` header is left as it came."""
            self.body_rcv = None
            self.content_length = 0
            self.expect_continue = False
            # The unread body would be taken for the next request, so the connection is closed.
            self.headers["CONNECTION"] = "close"
            self.connection_close = True

    class Channel(HTTPChannel):  # type: ignore[misc]
        """Waitress's name for a connection."""

        parser_class = Parser

    return Channel
