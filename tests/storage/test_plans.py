"""The busiest requests take a fixed number of queries, and none of them reads a whole table."""

import re
from contextlib import closing

import pytest
from sqlalchemy import event

from benchmarks.generate import generate, issn, own_word
from serials.services.core.app_context import AppContext
from tests.client import Client, load, table
from tests.databases import POSTGRESQL
from tests.sample_data import CASES, FixedClock

LARGE = "serial|serial_identifier|holding|holding_years|summary|link"
REQUESTS = {
    f"/availability?issn={issn(7)}&year=2000": 4,
    "/availability?bid=CFI0000007&volume=3": 6,
    "/serials/7/summary": 2,
    f"/serials?q={own_word(7)}": 6,
    f"/serials?issn={issn(7)}": 4,
    "/serials?q=rivista&limit=20": 4,
    "/serials?limit=20": 4,
    "/serials/7/holdings": 3,
}


def plan_of(context, statement, parameters):
    with context.database.connect() as connection:
        if not context.database.is_sqlite:
            connection.exec_driver_sql(
                "SET LOCAL enable_seqscan = off"
            )  # or a small table would always be read whole
        explain = "EXPLAIN QUERY PLAN " if context.database.is_sqlite else "EXPLAIN "
        return "\n".join(
            row[-1] for row in connection.exec_driver_sql(explain + statement, parameters)
        )


def assert_few_indexed_queries(app, context, requests):
    queries = []

    def note(_connection, _cursor, statement, parameters, *_):
        queries.extend(
            [(statement, parameters)] if statement.startswith(("SELECT", "WITH")) else []
        )

    for path, most in requests.items():
        queries.clear()
        event.listen(context.database.engine, "before_cursor_execute", note)
        Client(app).get(path)
        event.remove(context.database.engine, "before_cursor_execute", note)
        assert 0 < len(queries) <= most, path
        for statement, parameters in queries:
            plan = plan_of(context, statement, parameters)
            assert not re.search(rf"SCAN ({LARGE})$|Seq Scan on ({LARGE})\b", plan, re.MULTILINE), (
                f"{statement}\n{plan}"
            )


def test_every_query_uses_an_index(app, context):
    generate(context.settings.database_url, 400, 20, 2000)
    assert_few_indexed_queries(app, context, REQUESTS)


def test_so_do_those_that_find_unplaced_years(app, api, context):
    old, one, other = map(api.serial, "ABC")
    api.hold(old, "1(1972)-")
    api.post("/title-changes", kind="split", predecessors=[old], successors=[one, other], year=1995)
    requests = {
        f"/availability?serial_id={serial}{unit}": 4
        for serial in (old, one)
        for unit in ("", "&year=2001", "&volume=30")
    }
    assert_few_indexed_queries(app, context, requests)


@pytest.mark.skipif(not POSTGRESQL, reason="SQLite prefers an index without being told")
@pytest.mark.parametrize("dry_run", [False, True])
def test_a_long_import_tells_the_planner_that_tables_have_grown(databases, monkeypatch, dry_run):
    monkeypatch.setattr("serials.services.exchange.importing.import_run.BATCH", 1)
    with closing(AppContext.open(FixedClock(database_url=databases.empty()))) as context:
        load(context, CASES / "posseduto.csv", dry_run=dry_run)
        with context.database.connect() as connection:
            known = "SELECT reltuples FROM pg_class WHERE relname = 'holding'"
            assert connection.exec_driver_sql(known).scalar() == 8
        assert len(table(context)) == (0 if dry_run else 12)
