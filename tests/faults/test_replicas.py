"""Two gunicorn replicas on one database. CI runs this on PostgreSQL, and on SQLite too."""

import random
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from graphlib import TopologicalSorter
from threading import Event

import pytest

from serials.services import titles
from serials.services.core.actor import OPERATOR
from tests.faults.invariants import assert_consistent
from tests.processes import eventually
from tests.servers import serving

WRITERS, ROUNDS = 6, 12


@pytest.fixture
def replicas(context):
    every_second = {"scheduler": True, "check_schedule": "* * * * * *"}
    with (
        serving(context, gunicorn=1, **every_second) as one,
        serving(context, gunicorn=2, **every_second) as other,
    ):
        yield one, other


def follow(replicas, finished):
    """Read the change log from the replicas in turn, until it is at its end after the writers are."""
    seen, cursor = [], None
    while True:
        is_last = finished.is_set()
        page = replicas[len(seen) % 2].ok(
            "GET", "changes?limit=7" + (f"&cursor={cursor}" if cursor else "")
        )
        seen, cursor = seen + [each["id"] for each in page["items"]], page["cursor"]
        if is_last and not page["items"]:
            return seen


def write(server, number, serial_ids):
    chance = random.Random(number)
    for turn in range(ROUNDS):
        while True:  # add one to a count, as a client that honours its ETag does
            read = server.call("GET", "holdings/1")
            written = server.call(
                "PATCH",
                "holdings/1",
                {"shelfmark": str(int(read.body["shelfmark"]) + 1)},
                If_Match=read.headers["ETag"],
            )
            if written.status != 412:
                assert written.status == 200
                break
        year = 1900 + number * ROUNDS + turn
        server.ok(
            "POST", f"serials/{serial_ids[0]}/holdings", {"library": "BIB1", "statement": str(year)}
        )
        source, target = chance.sample(serial_ids, 2)
        assert server.call(
            "POST", f"serials/{source}/links", {"code": "4", "target_id": target}
        ).status in (201, 409)
        server.ok("POST", "serials", {"title": f"Turno {turn}"}, Idempotency_Key=f"turn-{turn}")


def test_mixed_writes_lose_nothing_and_break_no_rule(api, context, replicas):
    serial_ids = [api.serial(f"Titolo {number}") for number in range(6)]
    api.hold(serial_ids[0], "1899", shelfmark="0")
    replicas[1].token = replicas[0].token
    finished = Event()
    with ThreadPoolExecutor(WRITERS + 1) as pool:
        follower = pool.submit(follow, replicas, finished)
        try:
            for writer in [
                pool.submit(write, replicas[number % 2], number, serial_ids)
                for number in range(WRITERS)
            ]:
                writer.result()
        finally:
            finished.set()
    assert api.get("/holdings/1")["shelfmark"] == str(WRITERS * ROUNDS)
    assert (
        api.get(f"/serials/{serial_ids[0]}/summary")["union"] == f"1899-{1899 + WRITERS * ROUNDS}"
    )
    assert len(api.items("/serials", q="turno")) == ROUNDS
    order = TopologicalSorter()
    for link in api.get(f"/serials/{serial_ids[0]}/history")["links"]:
        order.add(link["source_id"], link["target_id"])
    assert len(list(order.static_order())) == 6
    assert follower.result() == [each["id"] for each in api.items("/changes", limit=1000)]
    assert_consistent(context)
    times = eventually(
        lambda: (
            len(runs := replicas[0].ok("GET", "checks/runs")["items"]) > 2
            and [run["due_at"] for run in runs]
        )
    )
    assert len(set(times)) == len(times)


def test_a_slow_transaction_cannot_commit_behind_a_follower(context):
    """The later write waits for the earlier, so ids cannot be committed out of their order."""
    with serving(context, gunicorn=1) as server, ThreadPoolExecutor() as pool:
        with context.writing(OPERATOR) as uow:
            titles.create(uow, {"title": "Lenta"})
            later = pool.submit(server.ok, "POST", "serials", {"title": "Svelta"})
            with suppress(TimeoutError):
                later.result(0.5)
            meanwhile = server.ok("GET", "changes")
        later.result()
        rest = server.ok("GET", f"changes?cursor={meanwhile['cursor']}")
    serials = [each for each in meanwhile["items"] + rest["items"] if each["entity"] == "serial"]
    assert [each["after"]["title"] for each in serials] == ["Lenta", "Svelta"]


def test_metrics_add_up_the_workers(context):
    with serving(context, gunicorn=2) as server, ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: server.ok("GET", "libraries"), range(40)))
        counted = re.findall(
            r'serials_request_seconds_count\{method="GET",route="/api/v1/libraries",status="200"\} (\S+)',
            server.ok("GET", "/metrics"),
        )
    assert counted == ["40.0"]
