"""How many availability requests ("who holds this year of this title?") are answered in a second.

The baseline is a bare Flask and SQLAlchemy route that reads one row. One gunicorn worker serves
both, on a free local port. The service logs and counts its requests as usual; the bare application
does neither. Titles and years are drawn at random from the whole catalogue.

Fill the database with `benchmarks.generate`, and run this from the root of the checkout.
"""

import os
import random
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from statistics import median

from flask import Flask
from sqlalchemy import create_engine, func, select
from sqlalchemy.orm import Session
from werkzeug.middleware.dispatcher import DispatcherMiddleware

from benchmarks.command_line import argument_parser
from benchmarks.generate import issn
from serials.application import create_app
from serials.storage.catalogue import Serial
from serials.storage.database import Database

ROUNDS = 9
REQUESTS_PER_ROUND = 600


def both_applications() -> DispatcherMiddleware:
    """Return what gunicorn serves: the service, with the baseline under `/bare`."""
    service, bare = create_app(), Flask("bare")
    engine = create_engine(service.extensions["catalogue"].database.url)

    @bare.get("/<int:key>")
    def one_row(key: int) -> dict[str, object]:
        with Session(engine) as session:
            serial = session.scalars(select(Serial).where(Serial.id == key)).one()
            return {"id": serial.id, "title": serial.heading}

    return DispatcherMiddleware(service, {"/bare": bare})


@contextmanager
def serving(url: str) -> Iterator[int]:
    """Run gunicorn on a database until the block ends, and yield its port."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        _, port = listener.getsockname()
        options = ["--config=config/gunicorn.py", "--workers=1", f"--bind=fd://{listener.fileno()}"]
        with subprocess.Popen(
            [
                sys.executable,
                "-m",
                "gunicorn",
                *options,
                "benchmarks.throughput:both_applications()",
            ],
            env=os.environ | {"SERIALS_DATABASE_URL": url},
            pass_fds=[listener.fileno()],
            stderr=subprocess.DEVNULL,
        ) as server:
            try:
                yield port
            finally:
                server.terminate()


def requests_a_second(port: int, paths: list[str]) -> float:
    """Ask for some paths, one after another on one connection, and return the rate."""
    connection = HTTPConnection("127.0.0.1", port)
    start = time.perf_counter()
    for path in paths:
        connection.request("GET", path)
        response = connection.getresponse()
        assert response.read() and response.status == 200, path
    return len(paths) / (time.perf_counter() - start)


def main() -> None:
    """Print the median rates of some rounds, in each of which both routes get the same titles."""
    parser = argument_parser("throughput", __doc__)
    parser.add_argument("url", metavar="DATABASE_URL")
    url = parser.parse_args().url
    with Database(url).read() as session:
        titles = session.scalar(select(func.max(Serial.id)))
    chance = random.Random(1)
    bare_rates, our_rates, ratios = [], [], []
    with serving(url) as port:
        for _ in range(ROUNDS):
            keys = [chance.randint(1, titles) for _ in range(REQUESTS_PER_ROUND)]
            questions = [
                f"/api/v1/availability?issn={issn(key)}&year={chance.randint(1950, 2025)}"
                for key in keys
            ]
            bare = requests_a_second(port, [f"/bare/{key}" for key in keys])
            ours = requests_a_second(port, questions)
            bare_rates.append(bare)
            our_rates.append(ours)
            ratios.append(ours / bare)
    print(
        f"availability {median(our_rates):.0f} requests a second,"
        f" bare route {median(bare_rates):.0f}: {median(ratios):.2f}×"
    )


if __name__ == "__main__":
    main()
