"""The server of `serials serve`. When asked to stop, it first answers the requests that it has."""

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
_TOLERATED: Final = 32 << 20
"""A client that is cut off in mid-send may never read its 413, so this much excess is let in."""


def _channel_for(settings: Settings) -> Any:
    """Waitress stores a whole body before the application sees the request. Not one far too large."""

    class Parser(HTTPRequestParser):  # type: ignore[misc]
        content_length: int

        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            is_upload = self.path.endswith(("/import", "/imports"))
            if self.content_length > _TOLERATED + is_upload * (settings.max_upload_mb << 20):
                self.body_rcv, self.content_length, self.expect_continue = None, 0, False
                self.headers["CONNECTION"], self.connection_close = "close", True

    return type("Channel", (HTTPChannel,), {"parser_class": Parser})


class Server:
    def __init__(self, app: Flask, settings: Settings, host: str, port: int) -> None:
        self._sockets: dict[int, Any] = {}
        try:
            self._server = waitress.create_server(
                app,
                self._sockets,
                host=host,
                port=port,
                threads=8,
                ident="serials",
                max_request_body_size=(settings.max_upload_mb << 20) + _TOLERATED + 1,
                clear_untrusted_proxy_headers=not settings.proxies,
            )
        except (OSError, ValueError) as error:
            raise UnavailableError("cannot-listen", host=host, port=port, cause=error) from None
        for listener in self._of_kind(BaseWSGIServer):
            listener.channel_class = _channel_for(settings)
        shown = f"[{host}]" if ":" in host else host
        self.address = f"http://{shown}:{getattr(self._server, 'effective_port', port)}"
        self._asked_to_stop = Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: self._asked_to_stop.set())

    def run(self, stopping: Event) -> None:
        """Serve until a signal comes, and then tell background work through `stopping`."""
        while not self._asked_to_stop.is_set():
            wasyncore.loop(0.2, map=self._sockets, count=1)
        stopping.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a second Ctrl-C does not wait
        for listener in self._of_kind(BaseWSGIServer):
            wasyncore.dispatcher.close(listener)
        deadline = time.monotonic() + GRACE_SECONDS
        while time.monotonic() < deadline and any(
            each.request or each.requests or each.total_outbufs_len
            for each in self._of_kind(HTTPChannel)
        ):
            wasyncore.loop(0.05, map=self._sockets, count=1)
        self._server.task_dispatcher.shutdown()

    def _of_kind(self, kind: Any) -> list[Any]:
        return [each for each in self._sockets.values() if isinstance(each, kind)]
