import gzip
import json
from contextlib import closing

import pytest
from sqlalchemy import select

from serials import demo
from serials.application import application_for
from serials.formats.writing import FORMATS
from serials.services.core.actor import OPERATOR
from serials.services.core.app_context import AppContext
from serials.storage import migration
from serials.storage.schema import metadata
from tests.client import Client, dump, load, table
from tests.marc import binary
from tests.pages import PASSWORD, Visitor, add_user
from tests.sample_data import ROOT, FixedClock

RELEASES = sorted((ROOT / "tests" / "releases").glob("[0-9]*"))


def opened(url):
    return closing(AppContext.open(FixedClock(database_url=url, language="en")))


def rows(context):
    with context.reading(OPERATOR) as uow:
        tables = [table for table in metadata.sorted_tables if table.name != "installation"]
        return {
            table.name: uow.session.execute(select(table).order_by(*table.primary_key)).all()
            for table in tables
        }


@pytest.fixture
def backup(api, context, run, tmp_path):
    demo.fill(context)
    load(context, binary("200 1_ $aŁódź\n676 __ $a850"))
    add_user(context, "someone", "admin")
    assert run("backup", tmp_path / "backup").exit_code == 0
    return tmp_path / "backup"


@pytest.mark.parametrize("into_sqlite", [True, False], ids=["into SQLite", "into the same kind"])
def test_a_restored_database_has_everything_and_goes_on_working(
    api, context, backup, databases, run, into_sqlite
):
    url = databases.empty(sqlite=into_sqlite)
    assert run("restore", backup, env={"SERIALS_DATABASE_URL": url}).exit_code == 0
    with opened(url) as restored:
        assert rows(restored) | {"counter": None} == rows(context) | {"counter": None}
        assert [name for name in FORMATS if dump(restored, name) != dump(context, name)] == []
        client = Client(application_for(restored))
        client.headers = api.headers
        assert [each["title"] for each in client.items("/serials", q="lodz")] == ["Łódź"]
        assert client.serial("Nuova") > api.serial("Nuova")
        Visitor(client.app).send("/sign-in", name="someone", password=PASSWORD)
    assert backup.stat().st_mode & 0o077 == 0


def test_a_backup_is_of_one_moment_and_keeps_no_writer_waiting(
    api, context, run, tmp_path, databases, monkeypatch
):
    api.hold(api.serial("Ponte"), "1950-")
    before, write = dump(context, "csv"), gzip.GzipFile.write

    def with_a_write_between(file, data):
        api.hold(api.serial("Nel frattempo"), "1960-")
        return write(file, data)

    monkeypatch.setattr(gzip.GzipFile, "write", with_a_write_between)
    run("backup", tmp_path / "backup")
    run("restore", tmp_path / "backup", env={"SERIALS_DATABASE_URL": (url := databases.migrated())})
    with opened(url) as restored:
        assert dump(restored, "csv") == before != dump(context, "csv")


def test_a_database_with_data_is_left_alone(context, backup, run):
    before, result = rows(context), run("restore", backup)
    assert (result.exit_code, "already has data" in result.stderr, rows(context)) == (
        2,
        True,
        before,
    )


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: data[:-3], "cut short"),
        (
            lambda data: gzip.compress(b"".join(gzip.decompress(data).splitlines(True)[:-1])),
            "cut short",
        ),
        (
            lambda data: gzip.compress(
                gzip.decompress(data).replace(b'"version":1', b'"version":2', 1)
            ),
            "later version",
        ),
        (lambda data: b"titolo;consistenza", "not a file that"),
        (lambda data: b"", "not a file that"),
    ],
    ids=["half", "checksum", "no last line", "later", "other file", "empty"],
)
def test_a_bad_backup_restores_nothing(backup, other_context, run, spoil, cause):
    backup.write_bytes(spoil(backup.read_bytes()))
    before = rows(other_context)
    result = run(
        "restore", backup, env={"SERIALS_DATABASE_URL": other_context.settings.database_url}
    )
    assert (result.exit_code, cause in result.stderr, rows(other_context)) == (2, True, before), (
        result.stderr
    )


def assert_is_the_release(url, release):
    expected = json.loads((release / "expected.json").read_text(encoding="utf-8"))
    with opened(url) as context:
        found = rows(context)
        assert {name: len(found[name]) for name in expected["rows"]} == expected["rows"]
        assert [
            {name: row[name] for name in expected["copies"][0]} for row in table(context)
        ] == expected["copies"]
        client = Client(application_for(context)).as_role("admin")
        assert all(each["evidence"] for each in client.items("/findings", state="all"))
        assert client.get("/imports/1")["problems"][0]["code"] == "unreadable-statement"
        assert b"\x1fa850" in dump(context, "unimarc")
        Visitor(client.app).send("/sign-in", name="someone", password=PASSWORD)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_the_database_of_every_release_opens(release, tmp_path):
    (tmp_path / "database").write_bytes(gzip.decompress((release / "database.gz").read_bytes()))
    assert_is_the_release(f"sqlite:///{tmp_path / 'database'}", release)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_the_backup_of_every_release_restores(release, run, database_url):
    assert run("restore", release / "backup.gz").exit_code == 0
    assert_is_the_release(database_url, release)


def test_the_latest_revision_has_its_samples():
    assert [path.name for path in RELEASES[-1:]] == [migration.HEAD]


def test_a_slip_overwrites_neither_a_database_nor_a_backup(backup, run, databases, tmp_path):
    before, empty = backup.read_bytes(), databases.empty(sqlite=True)
    assert "has no data" in run("backup", backup, env={"SERIALS_DATABASE_URL": empty}).stderr
    assert backup.read_bytes() == before
    database = tmp_path / "database"
    database.write_bytes(gzip.decompress((RELEASES[0] / "database.gz").read_bytes()))
    assert [
        run(*command, database).exit_code for command in (["backup"], ["export", "csv", "-o"])
    ] == [2, 2]
    assert database.read_bytes().startswith(b"SQLite")


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_the_fixes_that_a_release_stored_can_be_accepted(release, tmp_path):
    (tmp_path / "database").write_bytes(gzip.decompress((release / "database.gz").read_bytes()))
    with opened(f"sqlite:///{tmp_path / 'database'}") as context:
        client = Client(application_for(context)).as_role("admin")
        fixable = [finding for finding in client.items("/findings") if finding["fix"]]
        assert fixable
        for finding in fixable:
            choice = {"serial_id": finding["fix"].get("choices", [None])[0]}
            preview = client.post(f"/findings/{finding['id']}/accept?dry_run=true", **choice)
            assert preview["changes"]
