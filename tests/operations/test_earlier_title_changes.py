"""Title changes that the first release stored, before there were operations, can be undone.

`tests/releases/0001/title-changes.gz` is a database that it wrote, with these changes in 1961:

    1  continuation  serial 1 to 2, with an arrival that moved
    2  split         3 into 4 and 5, with the findings 1 and 2
    3  merger        6 and 7 into 8
    4  absorption    9 by 10, with the finding 3
    5  continuation  11 to 12, which it has undone
"""

import gzip
from contextlib import closing

import pytest
from sqlalchemy import MetaData, create_engine, null

from serials.application import application_for
from serials.services.core.app_context import AppContext
from serials.storage import migration
from serials.storage.database import Database
from tests.client import Client
from tests.databases import POSTGRESQL
from tests.faults.invariants import assert_consistent
from tests.operations.undo_checks import assert_no_version_repeats, causes, state, undo, write
from tests.sample_data import ROOT, FixedClock

BEFORE = {
    1: [("BIB1", "1950-"), ("BIB2", "1970-1980")],
    3: [("BIB1", "1950-1970"), ("BIB2", "1955-")],
    6: [("BIB1", "1950-1970")],
    7: [("BIB1", "1955-1975")],
    9: [("BIB1", "1950-1970")],
    10: [("BIB1", "1940-")],
    11: [("BIB1", "1950-")],
}


def copy_to_postgresql(source_url, url):
    """Build the first release's tables, and fill them from its SQLite file."""
    source = create_engine(source_url)
    stored, tables = MetaData(), MetaData()
    stored.reflect(source)
    with closing(Database(url)) as database, database.connect() as target, source.connect() as rows:
        migration.lock(database, target)
        migration.migrate(target, "0001")
        tables.reflect(target)
        for table in tables.sorted_tables:
            if table.name in stored.tables:
                target.execute(table.delete())
                for row in rows.execute(stored.tables[table.name].select()).mappings():
                    values = {name: null() if row[name] is None else row[name] for name in row}
                    target.execute(table.insert().values(values))
        target.commit()
    source.dispose()


@pytest.fixture
def api(databases, run, tmp_path):
    stored = ROOT / "tests" / "releases" / "0001" / "title-changes.gz"
    (tmp_path / "database").write_bytes(gzip.decompress(stored.read_bytes()))
    url = f"sqlite:///{tmp_path / 'database'}"
    if POSTGRESQL:
        source_url, url = url, databases.empty()
        copy_to_postgresql(source_url, url)
        environment = {"SERIALS_DATABASE_URL": url}
        assert "serials db upgrade" in run("operations", env=environment).stderr
        assert run("db", "upgrade", env=environment).exit_code == 0
    with closing(AppContext.open(FixedClock(database_url=url, language="en"))) as context:
        yield Client(application_for(context)).as_role("admin")


@pytest.mark.parametrize("route", ["title-changes", "operations"])
def test_each_is_undone_by_either_route_and_done_again(api, route):
    listed = api.items("/operations", kind="title-change")
    assert [(each["id"], each["state"]) for each in listed] == [
        (5, "undone"),
        *[(key, "done") for key in (4, 3, 2, 1)],
    ]
    stored = state(api.context)
    cataloguer = api.as_role("cataloguer")
    undo_ids = [write(cataloguer, "POST", f"/{route}/{key}/undo") for key in (1, 2, 3, 4)]
    assert cataloguer.post(f"/{route}/5/undo", 409)["code"] == "already-undone"

    assert {key: held for key in range(1, 13) if (held := api.statements(key))} == BEFORE
    assert {api.get(f"/serials/{key}")["status"] for key in BEFORE} == {"current"}
    assert [each["year"] for each in api.items("/holdings/1/arrivals")] == [1965]
    assert (state(api.context)["link"], api.items("/findings", state="all")) == ([], [])
    assert all(each["undone_at"] for each in api.items("/title-changes"))
    assert_consistent(api.context)

    for undo_id in undo_ids:
        undo(api, undo_id)
    assert state(api.context) == stored
    assert_no_version_repeats(api)
    api.post("/findings/1/accept", serial_id=4)


@pytest.mark.parametrize("decision", ["accept", "dismiss"])
def test_a_split_waits_for_the_undo_of_a_decision_on_its_years(api, decision):
    body = {"serial_id": 4} if decision == "accept" else {}
    settled = write(api, "POST", f"/findings/1/{decision}", **body)
    undo(api, 2, 409)
    api.post("/title-changes/2/undo", 409)
    undo(api, settled)
    undo(api, 2)
    assert (api.statements(3), api.statements(4)) == (BEFORE[3], [])


def test_a_library_that_has_edited_one_half_keeps_both(api):
    api.patch("/holdings/1", location="Sala")
    assert set(causes(undo(api, 1, skip_conflicts=True)).values()) == {"changed", "tied"}
    assert api.statements(1) == [("BIB1", "1950-1960."), ("BIB2", "1970-1980")]
    assert api.statements(2) == [("BIB1", "1961-")]
    assert len(api.items("/holdings/3/arrivals")) == 1


def test_its_other_writes_have_no_operation(api):
    first = api.items("/changes")[0]
    assert (first["entity"], first["operation_id"]) == ("serial", None)
