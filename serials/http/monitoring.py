"""Count, time and log every request, and answer `/health` and `/metrics`."""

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
from serials.http.context import bearer, current_context
from serials.http.logs import REQUEST_ID, request_id
from serials.services.core import metrics

_METHODS: Final = ("GET", "HEAD", "POST", "PATCH", "DELETE", "OPTIONS")
_BUCKETS: Final = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)

_log = logging.getLogger("serials.requests")


class _Readings(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        try:
            with current_context().reading(bearer()) as uow:
                signs, up = metrics.read(uow), 1
        except UnavailableError:
            signs, up = [], 0
        yield GaugeMetricFamily("serials_database_up", "Whether the database answers", up)
        for name, meaning, value in signs:
            yield GaugeMetricFamily(f"serials_{name}", meaning, value)


def register(app: Flask) -> None:
    registry = CollectorRegistry()
    # Under gunicorn the workers count in shared files, and whichever is asked adds them up.
    shared = "PROMETHEUS_MULTIPROC_DIR" in os.environ
    seconds = Histogram(
        "serials_request_seconds",
        "Time to answer a request",
        ("method", "route", "status"),
        buckets=_BUCKETS,
        registry=None if shared else registry,
    )
    if shared:
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    registry.register(_Readings())
    series = cache(seconds.labels)

    @app.before_request
    def start() -> None:
        g.started = time.perf_counter()

    @app.after_request
    def finish(response: Response) -> Response:
        elapsed, rule = time.perf_counter() - g.started, request.url_rule
        method, status = (
            request.method if request.method in _METHODS else "other",
            response.status_code,
        )
        series(method, rule.rule if rule else "none", status).observe(elapsed)
        response.headers[REQUEST_ID] = key = request_id()
        if _log.isEnabledFor(logging.INFO) and (
            status >= 400 or request.endpoint not in ("health", "metrics")
        ):
            path, actor = quote(request.path[:200], errors="replace"), g.get("actor")
            facts = {
                "request_id": key,
                "method": method,
                "path": path,
                "status": status,
                "ms": round(elapsed * 1000, 1),
                "actor": actor and actor.key,
            }
            _log.info("%s %s %s", method, path, status, extra={"facts": facts})
        return response

    @app.get("/health")
    def health() -> Response:
        current_context().database.check()
        return jsonify(status="ok")

    @app.get("/metrics")
    def metrics() -> Response:
        return Response(generate_latest(registry), content_type=CONTENT_TYPE_LATEST)
