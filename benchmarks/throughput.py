"""Requests a second for availability, against a bare Flask and SQLAlchemy route that reads one row.

python -m benchmarks.throughput DATABASE_URL

One gunicorn worker serves both. The service logs and counts its requests as usual; the bare
application does neither. Titles and years are drawn at random from the whole catalogue.
"""

import os
import random
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from statistics import median

from flask import Flask
from sqlalchemy import create_engine, func, select
from sqlalchemy.orm import Session
from werkzeug.middleware.dispatcher import DispatcherMiddleware

from benchmarks.generate import issn
from serials.application import create_app
from serials.storage.catalogue import Serial
from serials.storage.database import Database

ROUNDS, REQUESTS = 9, 600


def both() -> DispatcherMiddleware:
    service, bare = create_app(), Flask("bare")
    engine = create_engine(service.extensions["catalogue"].database.url)

    @bare.get("/<int:key>")
    def one_row(key: int) -> dict:
        with Session(engine) as session:
            serial = session.scalars(select(Serial).where(Serial.id == key)).one()
            return {"id": serial.id, "title": serial.heading}

    return DispatcherMiddleware(service, {"/bare": bare})


def rate(port: int, paths: list[str]) -> float:
    connection, start = HTTPConnection("127.0.0.1", port), time.perf_counter()
    for path in paths:
        connection.request("GET", path)
        response = connection.getresponse()
        assert response.read() and response.status == 200, path
    return len(paths) / (time.perf_counter() - start)


def main(url: str) -> None:
    with Database(url).read() as session:
        titles = session.scalar(select(func.max(Serial.id)))
    chance, rates = random.Random(1), []
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command = [
            sys.executable,
            "-m",
            "gunicorn",
            "-c",
            "config/gunicorn.py",
            "-w",
            "1",
            "-b",
            f"fd://{listener.fileno()}",
            "benchmarks.throughput:both()",
        ]
        environment, port = os.environ | {"SERIALS_DATABASE_URL": url}, listener.getsockname()[1]
        with subprocess.Popen(
            command, env=environment, pass_fds=[listener.fileno()], stderr=subprocess.DEVNULL
        ) as server:
            try:
                for _ in range(ROUNDS):
                    keys = [chance.randint(1, titles) for _ in range(REQUESTS)]
                    asked = [
                        f"/api/v1/availability?issn={issn(key)}&year={chance.randint(1950, 2025)}"
                        for key in keys
                    ]
                    rates.append((rate(port, [f"/bare/{key}" for key in keys]), rate(port, asked)))
            finally:
                server.terminate()
    bare, ours = map(median, zip(*rates, strict=True))
    ratio = median(b / a for a, b in rates)
    print(f"availability {ours:.0f} requests a second, bare route {bare:.0f}: {ratio:.2f}×")


if __name__ == "__main__":
    main(sys.argv[1])
