"""Tell an operator how the service is doing.

Every request is timed and logged. `/health` answers 200 if the database can be reached, and
`/metrics` gives Prometheus the timings and a few figures about the catalogue.
"""

import logging
import os
import time
from collections.abc import Iterator
from functools import cache
from typing import Final
from urllib.parse import quote

from flask import Flask, Response, g, jsonify, request
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    CollectorRegistry,
    Histogram,
    generate_latest,
    multiprocess,
)
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from serials.errors import UnavailableError
from serials.http.context import authenticate_bearer, current_context
from serials.http.logs import REQUEST_ID_HEADER, request_id
from serials.services.core import metrics

_KNOWN_METHODS: Final = ("GET", "HEAD", "POST", "PATCH", "DELETE", "OPTIONS")
_BUCKET_SECONDS: Final = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)
"""The histogram counts the requests that were answered within each of these times."""
_POLLED_ENDPOINTS: Final = ("health", "metrics")
"""Monitors call these every few seconds, so they are logged only when they fail."""
_MAX_LOGGED_PATH: Final = 200  # characters

_log = logging.getLogger("serials.requests")


def register(app: Flask) -> None:
    """Time and log every request of an application, and add `/health` and `/metrics` to it."""
    registry = CollectorRegistry()
    durations = _request_histogram(registry)
    registry.register(_CatalogueGauges())
    # `labels` takes a lock to find the series for some labels. Caching spares each request that.
    durations_for = cache(durations.labels)

    @app.before_request
    def start_timer() -> None:
        g.started = time.perf_counter()

    @app.after_request
    def record_request(response: Response) -> Response:
        seconds = time.perf_counter() - g.started
        # Each set of labels is a series of its own, so callers must not be able to invent labels:
        # the route is the pattern, such as `/serials/<id:serial_id>`, and never the path.
        method = request.method if request.method in _KNOWN_METHODS else "other"
        route = request.url_rule.rule if request.url_rule else "none"
        durations_for(method, route, response.status_code).observe(seconds)
        response.headers[REQUEST_ID_HEADER] = request_id()
        _log_request(method, response.status_code, seconds)
        return response

    @app.get("/health", endpoint="health")
    def show_health() -> Response:
        current_context().database.check()
        return jsonify(status="ok")

    @app.get("/metrics", endpoint="metrics")
    def show_metrics() -> Response:
        return Response(generate_latest(registry), content_type=CONTENT_TYPE_LATEST)


def _request_histogram(registry: CollectorRegistry) -> Histogram:
    """Create the histogram of response times, and arrange for `registry` to report it."""
    # Under gunicorn each worker counts in a shared folder (see config/gunicorn.py), and whichever
    # worker is asked adds the files up. Registering the histogram too would report it twice.
    has_several_workers = "PROMETHEUS_MULTIPROC_DIR" in os.environ
    histogram = Histogram(
        "serials_request_seconds",
        "Time to answer a request",
        ("method", "route", "status"),
        buckets=_BUCKET_SECONDS,
        registry=None,
    )
    if has_several_workers:
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    else:
        registry.register(histogram)
    return histogram


def _log_request(method: str, status: int, seconds: float) -> None:
    if not _log.isEnabledFor(logging.INFO):
        return
    if status < 400 and request.endpoint in _POLLED_ENDPOINTS:
        return
    # Percent-encoded, so that a line break in a path cannot forge a line of the log.
    path = quote(request.path[:_MAX_LOGGED_PATH], errors="replace")
    actor = g.get("actor")
    json_fields = {
        "request_id": request_id(),
        "method": method,
        "path": path,
        "status": status,
        "ms": round(seconds * 1000, 1),
        "actor": actor.key if actor else None,
    }
    _log.info("%s %s %s", method, path, status, extra={"json_fields": json_fields})


class _CatalogueGauges(Collector):
    """The figures that are read from the database whenever `/metrics` is asked."""

    def collect(self) -> Iterator[GaugeMetricFamily]:
        """Yield whether the database answers and, if it does, the catalogue's figures."""
        try:
            with current_context().reading(authenticate_bearer()) as uow:
                gauges = metrics.read(uow)
            database_up = 1
        except UnavailableError:
            gauges = []
            database_up = 0
        yield GaugeMetricFamily("serials_database_up", "Whether the database answers", database_up)
        for name, meaning, value in gauges:
            yield GaugeMetricFamily(f"serials_{name}", meaning, value)
