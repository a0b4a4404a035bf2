"""The database or the disk fails under a running server, which recovers without a restart."""

import resource
import sys

import pytest

from serials.services.core.actor import OPERATOR
from tests.faults.invariants import assert_consistent
from tests.processes import eventually, running
from tests.servers import serving


def assert_clear_503(answer, code):
    assert (answer.status, answer.body["code"], answer.headers["Retry-After"]) == (503, code, "5")


def test_cut_connections(context, databases):
    if context.database.is_sqlite:
        pytest.skip("SQLite has no connections to cut")
    name = context.database.url.database
    cut = f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'"
    with serving(context) as server:
        databases.on_server(cut)
        server.ok("POST", "serials", {"title": "Dopo il taglio"})
        databases.on_server(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        databases.on_server(cut)
        for request in (
            ("GET", "/health"),
            ("GET", "serials"),
            ("POST", "serials", {"title": "Persa"}),
        ):
            answer = server.call(*request)
            assert_clear_503(answer, "database-unavailable")
            assert name not in answer.body["detail"]
        page = server.call("GET", "/")
        assert (page.status, "Try again" in page.body) == (503, True)
        assert "serials_database_up 0" in server.ok("GET", "/metrics")
        databases.on_server(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
        assert [each["title"] for each in server.ok("GET", "serials")["items"]] == [
            "Dopo il taglio"
        ]


def test_a_writer_that_never_lets_go(context):
    with serving(context, lock_timeout=1) as server:
        with context.writing(OPERATOR):
            assert server.ok("GET", "serials")["items"] == []
            assert_clear_503(server.call("POST", "serials", {"title": "Alfa"}), "database-busy")
        server.ok("POST", "serials", {"title": "Alfa"})


def test_writes_get_through_during_a_long_import(api, context, tmp_path):
    (tmp_path / "list.csv").write_text(
        "titolo;consistenza\n" + "".join(f"Rivista {number};1950-\n" for number in range(200_000))
    )
    with (
        serving(context) as server,
        running(
            context.settings.database_url, "import", tmp_path / "list.csv", "--library", "BIB1"
        ) as importer,
    ):
        eventually(lambda: api.items("/serials", limit=1))
        ids = [
            server.ok("POST", "serials", {"title": f"Nel mezzo {number}"})["id"]
            for number in range(10)
        ]
        assert importer.poll() is None
    assert len(set(ids)) == 10


@pytest.mark.skipif(sys.platform != "linux", reason="it changes the limits of another process")
def test_a_full_disk(context):
    """A limit on the size of the server's files stands in for the disk."""
    with serving(context) as server:
        server.ok("POST", "serials", {"title": "Prima"})
        _, hard = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (1024, hard))
        assert_clear_503(
            server.call("POST", "imports", b"titolo\n" + b"Rivista\n" * 5000), "disk-full"
        )
        if context.database.is_sqlite:
            assert_clear_503(
                server.call("POST", "serials", {"title": "Persa"}), "database-unavailable"
            )
        assert len(server.ok("GET", "serials")["items"]) == 1
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (hard, hard))
        server.ok("POST", "serials", {"title": "Dopo"})
        assert [each["title"] for each in server.ok("GET", "serials")["items"]] == ["Dopo", "Prima"]
    assert_consistent(context)
