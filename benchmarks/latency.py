"""How long the commonest requests take, on a full catalogue and on one a tenth of its size.

The figure is the p95: the time within which 95% of the requests are answered. They are made inside
the process, with no network. All ask about titles that four to six libraries hold, so that the
answers are of one size, and a ratio near 1 means that the size of the catalogue does not matter.

Fill both databases with `benchmarks.generate`.
"""

import random
import time
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

from sqlalchemy import func, select
from werkzeug.test import Client

from benchmarks.command_line import argument_parser
from benchmarks.generate import issn
from benchmarks.measuring import percentile
from serials.application import application_for
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.settings import Settings
from serials.storage.catalogue import Serial, Summary

FEWEST_HOLDERS, MOST_HOLDERS = 4, 6


class Title(NamedTuple):
    """A generated title to ask about. Its heading is such as `Rivista di storia cupobeba`."""

    id: int
    heading: str
    first_year: int

    @property
    def first_word(self) -> str:
        """A word that many titles start with: `Rivista`."""
        return self.heading.split()[0]

    @property
    def common_word(self) -> str:
        """A word that many titles have further on: `storia`."""
        return self.heading.split()[-2]

    @property
    def rare_word(self) -> str:
        """The word that no other title has: `cupobeba`."""
        return self.heading.split()[-1]


REQUESTS: dict[str, Callable[[Title], str]] = {
    "availability": lambda title: (
        f"/availability?issn={issn(title.id)}&year={title.first_year + 1}"
    ),
    "summary": lambda title: f"/serials/{title.id}/summary",
    "search by a rare word": lambda title: f"/serials?q={title.rare_word}",
    "search by the whole title": lambda title: f"/serials?q={title.heading}",
    "search by ISSN": lambda title: f"/serials?issn={issn(title.id)}",
    "first 20 that start with a word": lambda title: f"/serials?limit=20&q={title.first_word}",
    "first 20 that have a common word": lambda title: f"/serials?limit=20&q={title.common_word}",
}
"""For each kind of request, the path that asks it about a title."""


def sample_titles(context: AppContext, count: int) -> list[Title]:
    """Return some titles that four to six libraries hold, the same on every run."""
    held_alike = (
        select(Summary.serial_id)
        .group_by(Summary.serial_id)
        .having(func.count().between(FEWEST_HOLDERS, MOST_HOLDERS))
    )
    query = select(Serial.id, Serial.heading, Serial.first_year).where(Serial.id.in_(held_alike))
    with context.reading(OPERATOR) as uow:
        titles = [Title(*row) for row in uow.session.execute(query.order_by(Serial.id))]
    if len(titles) < count:
        raise SystemExit(f"Only {len(titles)} titles have four to six holders. Lower --samples.")
    return random.Random(1).sample(titles, count)


def timed(client: Client, path: str) -> float:
    """Return the milliseconds that one request to the API takes."""
    start = time.perf_counter()
    response = client.get(f"/api/v1{path}")
    assert response.status_code == 200, response.text
    return (time.perf_counter() - start) * 1000


def report(tenth: AppContext, full: AppContext, samples: int) -> None:
    """Print the p95 of each kind of request at both sizes."""
    tenth_client, full_client = Client(application_for(tenth)), Client(application_for(full))
    tenth_titles, full_titles = sample_titles(tenth, samples), sample_titles(full, samples)
    for name, path_for in REQUESTS.items():
        tenth_times, full_times = [], []
        # The two sizes take turns, so that whatever else the machine does falls on both.
        for tenth_title, full_title in zip(tenth_titles, full_titles, strict=True):
            tenth_times.append(timed(tenth_client, path_for(tenth_title)))
            full_times.append(timed(full_client, path_for(full_title)))
        small, large = percentile(tenth_times, 0.95), percentile(full_times, 0.95)
        print(f"{name}: p95 {small:.1f} ms, {large:.1f} ms at full size: {large / small:.2f}×")


def main() -> None:
    """Compare the two databases that the command line names."""
    parser = argument_parser("latency", __doc__)
    parser.add_argument("tenth", metavar="TENTH_URL")
    parser.add_argument("full", metavar="FULL_URL")
    parser.add_argument(
        "--samples", type=int, default=600, help="titles to ask about (default: %(default)s)"
    )
    arguments = parser.parse_args()
    with (
        closing(AppContext.open(Settings(database_url=arguments.tenth))) as tenth,
        closing(AppContext.open(Settings(database_url=arguments.full))) as full,
    ):
        report(tenth, full, arguments.samples)


if __name__ == "__main__":
    main()
