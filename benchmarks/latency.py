"""The p95 of the busiest requests on a full catalogue and on a tenth, for answers of one size.

python -m benchmarks.latency TENTH_URL FULL_URL
"""

import random
import sys
import time
from collections.abc import Callable

from sqlalchemy import func, select
from werkzeug.test import Client

from benchmarks.generate import issn
from benchmarks.measuring import percentile
from serials.application import application_for
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.settings import Settings
from serials.storage.catalogue import Serial, Summary

SAMPLES = 600
HOLDERS = (4, 6)
Title = tuple[int, str, int]
REQUESTS: dict[str, Callable[[Title], str]] = {
    "availability": lambda title: f"/availability?issn={issn(title[0])}&year={title[2] + 1}",
    "summary": lambda title: f"/serials/{title[0]}/summary",
    "search by a rare word": lambda title: f"/serials?q={title[1].split()[-1]}",
    "search by the whole title": lambda title: f"/serials?q={title[1]}",
    "search by ISSN": lambda title: f"/serials?issn={issn(title[0])}",
    "first 20 that start with a word": lambda title: f"/serials?limit=20&q={title[1].split()[0]}",
    "first 20 that have a common word": lambda title: f"/serials?limit=20&q={title[1].split()[2]}",
}


def sample(context: AppContext) -> list[Title]:
    alike = (
        select(Summary.serial_id).group_by(Summary.serial_id).having(func.count().between(*HOLDERS))
    )
    with context.reading(OPERATOR) as uow:
        query = select(Serial.id, Serial.heading, Serial.first_year).where(Serial.id.in_(alike))
        return random.Random(1).sample(
            uow.session.execute(query.order_by(Serial.id)).all(), SAMPLES
        )


def timed(client: Client, path: str) -> float:
    start = time.perf_counter()
    response = client.get(f"/api/v1{path}")
    assert response.status_code == 200, response.text
    return time.perf_counter() - start


def main(urls: list[str]) -> None:
    may_catalogue = [AppContext.open(Settings(database_url=url)) for url in urls]
    clients, samples = (
        [Client(application_for(each)) for each in may_catalogue],
        list(map(sample, may_catalogue)),
    )
    for name, path in REQUESTS.items():
        # The two sizes take turns, so that whatever else the machine does falls on both.
        pairs = [
            [timed(client, path(title)) for client, title in zip(clients, titles, strict=True)]
            for titles in zip(*samples, strict=True)
        ]
        tenth, full = (percentile(list(times), 0.95) * 1000 for times in zip(*pairs, strict=True))
        print(f"{name}: p95 {tenth:.1f} ms, {full:.1f} ms at full size: {full / tenth:.2f}×")


if __name__ == "__main__":
    main(sys.argv[1:])
