"""Gunicorn's settings. WEB_CONCURRENCY sets the workers, and GUNICORN_CMD_ARGS anything else."""

import os

bind = "0.0.0.0:8000"
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
worker_class = "gthread"
threads = 4
graceful_timeout = 30
