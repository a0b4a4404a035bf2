"""Gunicorn's settings. WEB_CONCURRENCY sets the workers, and GUNICORN_CMD_ARGS anything else."""

import os
import shutil
import tempfile
from typing import Any

bind = "0.0.0.0:8000"
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
worker_class = "gthread"
threads = 4
graceful_timeout = 30


def on_starting(server: Any) -> None:
    """Give the workers a folder in which to count together, so that any of them can answer /metrics."""
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="serials-metrics-")


def on_exit(server: Any) -> None:
    """Remove the folder of the metrics."""
    shutil.rmtree(os.environ["PROMETHEUS_MULTIPROC_DIR"], ignore_errors=True)


def worker_exit(server: Any, worker: Any) -> None:
    """Let a worker's checks and imports finish their batch, and close its database."""
    app = getattr(worker, "wsgi", None)
    if "catalogue" not in getattr(app, "extensions", ()):
        return  # the worker failed to start, or it serves some other application
    # Not at the top: prometheus_client looks for its folder when it is first imported.
    from serials.application import shut_down

    shut_down(app)
