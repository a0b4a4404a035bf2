"""The server is killed, or asked to stop, in the middle of its work."""

import io
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count

import pytest

from serials.errors import UnavailableError
from serials.formats.records import ReadOptions
from serials.services.core.actor import OPERATOR
from serials.services.exchange.importing import jobs
from serials.storage.database import Database
from tests.client import contents, counts, load
from tests.faults.invariants import assert_consistent
from tests.processes import eventually
from tests.servers import NO_ANSWER, serving

LONG_LIST = (
    "titolo;biblioteca;consistenza\n"
    + "".join(f"Rivista {number};L{number % 7};{1900 + number % 90}-\n" for number in range(4000))
).encode()


def someone_is_writing(context):
    with closing(Database(context.settings.database_url, lock_timeout=0)) as impatient:
        try:
            with impatient.write():
                return False
        except UnavailableError:
            return True


def test_what_was_acknowledged_survives_a_kill(api, context):
    api.hold(api.serial("Ponte"), "1950")
    acknowledged = []

    def write(server, name):
        with suppress(*NO_ANSWER):
            for number in count():
                made = server.ok(
                    "POST",
                    "serials/1/holdings",
                    {
                        "library": "BIB1",
                        "statement": str(1900 + number % 99),
                        "shelfmark": f"{name}{number}",
                    },
                )
                acknowledged.append(made["shelfmark"])

    with serving(context) as server, ThreadPoolExecutor() as pool:
        writers = [pool.submit(write, server, name) for name in "ABC"]
        eventually(lambda: len(acknowledged) > 30)
        server.process.kill()
        for writer in writers:
            writer.result()
    assert set(acknowledged) <= {
        each["shelfmark"] for each in api.items("/serials/1/holdings", limit=1000)
    }
    assert_consistent(context)


def test_a_killed_import_leaves_whole_rows_and_can_be_run_again(api, context, other_context):
    with serving(context) as server, ThreadPoolExecutor() as pool:
        pool.submit(server.call, "POST", "imports", LONG_LIST)
        eventually(lambda: api.items("/serials", limit=1) and someone_is_writing(context))
        server.process.kill()
    left = contents(context)
    assert 0 < left["titles"].total() == left["holdings"].total() < 4000
    assert counts(load(context, LONG_LIST)) == {
        "read": 4000,
        "unchanged": left["titles"].total(),
        "created": 4000 - left["titles"].total(),
    }
    load(other_context, LONG_LIST)
    assert contents(context) == contents(other_context)
    assert_consistent(context)


def test_a_killed_title_change_leaves_nothing(api, context):
    load(
        context,
        "titolo;biblioteca;consistenza\n"
        + "".join(
            f"Ponte;L{number};{1900 + number % 50}- lac {1962 + number % 59}\n"
            for number in range(1500)
        ),
    )
    change = {
        "kind": "continuation",
        "predecessors": [1],
        "successors": [api.serial("Viadotto")],
        "year": 1961,
    }
    before = contents(context)
    with serving(context) as server, ThreadPoolExecutor() as pool:
        pool.submit(server.call, "POST", "title-changes", change)
        eventually(lambda: someone_is_writing(context))
        server.process.kill()
    assert contents(context) == before
    assert len(api.post("/title-changes", **change)["holdings"]) == 1500
    assert_consistent(context)


@pytest.mark.parametrize("gunicorn", [0, 1], ids=["serve", "gunicorn"])
def test_a_request_under_way_is_answered_before_the_server_stops(api, context, gunicorn):
    body = b'{"title": "Ultima"}'
    with (
        serving(context, gunicorn=gunicorn) as server,
        socket.create_connection(("127.0.0.1", server.port), 90) as client,
    ):
        client.sendall(
            f"POST /api/v1/serials HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {server.token}\r\nExpect: 100-continue\r\nContent-Length: {len(body)}\r\nConnection: close\r\n\r\n".encode()
        )
        assert client.recv(100).startswith(b"HTTP/1.1 100")
        server.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            server.process.wait(1.5)
        client.sendall(body)
        with client.makefile("rb") as answer:
            assert b"HTTP/1.1 201" in answer.read()
        client.close()
        assert server.process.wait(60) == 0
    assert [each["title"] for each in api.items("/serials")] == ["Ultima"]


def test_an_import_says_that_a_shutdown_interrupted_it(context):
    with context.writing(OPERATOR) as uow:
        job = jobs.begin(uow, "elenco.csv", dry_run=False)
    context.background.stopping.set()
    jobs.start(context, OPERATOR, job, io.BytesIO(LONG_LIST), ReadOptions())
    context.background.stop()
    with context.reading(OPERATOR) as uow:
        job = jobs.get(uow, job.id)
    assert (job.state, job.report["created"]) == (
        "interrupted",
        contents(context)["titles"].total(),
    )
