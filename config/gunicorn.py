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
    """Give the workers a folder in which to keep their metrics together."""
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="serials-metrics-")


def on_exit(server: Any) -> None:
    shutil.rmtree(os.environ["PROMETHEUS_MULTIPROC_DIR"], ignore_errors=True)


def worker_exit(server: Any, worker: Any) -> None:
    if (app := getattr(worker, "wsgi", None)) and "catalogue" in getattr(app, "extensions", ()):
        from serials.application import shut_down

        shut_down(app)
