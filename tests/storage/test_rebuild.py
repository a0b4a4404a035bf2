"""Derived data follows the reader after an upgrade, with nobody asking for it.

`typed-statements.gz` is a backup that the first release wrote on 1 June 2026, after importing the
statements below and running its checks.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date

import pytest
from sqlalchemy import select

from serials.application import application_for
from serials.errors import UnavailableError
from serials.services.core import derived, rebuild
from serials.services.core.app_context import AppContext
from serials.storage import backup
from serials.storage.catalogue import Holding, Serial
from serials.storage.database import Database
from serials.storage.findings import Finding
from serials.storage.log import Change
from tests.client import Client, table
from tests.faults.invariants import assert_consistent
from tests.sample_data import ROOT, FixedClock

RELEASED = ROOT / "tests" / "releases" / "0001" / "typed-statements.gz"
TYPED = [
    "Annate possedute: 1950-1960; 1965-",
    "1950-1960 xyzzy",
    "1950-1960",
    "1950-1952",
    "vedi schedario",
    "1(1950)-3(1952)",
    "1950-1960 xyzzy",
]


@pytest.fixture
def released(database_url):
    """A database with the rows that the release wrote, which this version has not opened."""
    with closing(Database(database_url)) as database:
        with RELEASED.open("rb") as file:
            backup.restore(database, file)
        yield database


@pytest.fixture
def renewed(monkeypatch):
    """Every row that is derived again, two to a batch."""
    rows, renew = [], derived.renew

    def noting(session, batch, now):
        renew(session, batch, now)
        rows.extend((row.__tablename__, row.id) for row in batch)

    monkeypatch.setattr(rebuild, "BATCH", 2)
    monkeypatch.setattr(derived, "renew", noting)
    return rows


def opened(url):
    return closing(AppContext.open(FixedClock(database_url=url, language="en")))


def start(url):
    AppContext.open(FixedClock(database_url=url)).close()


def canonical_forms(database):
    with database.read() as session:
        return session.scalars(select(Holding.canonical).order_by(Holding.id)).all()


def what_people_did(database):
    queries = (
        select(Holding.statement, Holding.version, Holding.updated_at).order_by(Holding.id),
        select(Serial.description, Serial.version, Serial.updated_at).order_by(Serial.id),
        select(Change.__table__).order_by(Change.id),
        select(Finding.__table__).order_by(Finding.id),
    )
    with database.read() as session:
        return [session.execute(query).all() for query in queries]


def assert_is_read_anew(database):
    label, doubt, *_ = canonical_forms(database)
    assert (label, doubt) == ("1950-1960;1965-", "1950-1960 [da verificare 1950-: xyzzy]")


def test_opening_a_released_database_reads_its_statements_again(released, database_url):
    before = what_people_did(released)
    assert [row.statement for row in before[0]] == TYPED
    assert not canonical_forms(released)[0].startswith("1950-1960")
    with opened(database_url) as context:
        assert what_people_did(released) == before
        assert_consistent(context)
        api = Client(application_for(context)).as_role("admin")

        def answers(year):
            found = api.items("/availability", serial_id=1, year=year)
            return {each["library"]: (each["status"], each["exact"]) for each in found}

        unknown = ("unknown", False)
        assert answers(1955) == {
            "LABEL": ("held", True),
            "SURE": ("held", True),
            "DOUBT": ("held", False),
            "MIXED": unknown,
        }
        assert answers(1962) == {"DOUBT": unknown, "MIXED": unknown}
        api.post("/checks/runs")
        assert len(api.items("/findings", rule="doubtful-statement")) == 2


def test_a_list_of_changes_has_the_lines_that_an_upgrade_changed(released, database_url):
    with opened(database_url) as context:
        lines = table(context, "acnp", since=date(2026, 7, 1))
    assert [(row["titolo"], row["biblioteca"], row["da_verificare"]) for row in lines] == [
        ("Alfa", "DOUBT", "1950-1960 xyzzy"),
        ("Alfa", "LABEL", ""),
        ("Alfa", "MIXED", "vedi schedario"),
        ("Beta", "DOUBT", "1950-1960 xyzzy"),
    ]


@pytest.mark.parametrize("command", [("db", "upgrade"), ("db", "rebuild"), ("token", "list")])
def test_a_command_leaves_the_statements_read_anew(released, run, command):
    assert run(*command).exit_code == 0
    assert_is_read_anew(released)


def test_a_restore_leaves_the_statements_read_anew(run, database_url):
    assert run("restore", RELEASED).exit_code == 0
    with closing(Database(database_url)) as database:
        assert_is_read_anew(database)


def test_a_backup_made_before_the_first_start_is_read_anew_too(released, run, databases, tmp_path):
    run("backup", tmp_path / "backup")
    url = databases.empty(sqlite=True)
    run("restore", tmp_path / "backup", env={"SERIALS_DATABASE_URL": url})
    with closing(Database(url)) as database:
        assert_is_read_anew(database)


def test_it_is_done_once_for_each_version(released, database_url, renewed, monkeypatch):
    start(database_url)
    once = list(renewed)
    start(database_url)
    assert renewed == once != []
    monkeypatch.setattr(derived, "VERSION", derived.VERSION + 1)
    start(database_url)
    assert renewed == once * 2


def test_workers_that_start_together_share_the_work(released, database_url, renewed):
    def start_and_read(_):
        with opened(database_url) as context:
            assert_is_read_anew(context.database)

    with ThreadPoolExecutor(4) as workers:
        list(workers.map(start_and_read, range(4)))
    assert len(renewed) == len(set(renewed)) == 4 + 2 + len(TYPED)


@pytest.mark.parametrize("upgraded_meanwhile", [False, True])
def test_a_start_goes_on_from_where_another_was_killed(
    released, database_url, renewed, monkeypatch, upgraded_meanwhile
):
    renew = derived.renew

    def dying(session, batch, now):
        renew(session, batch, now)
        if ("holding", 3) in renewed:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(derived, "renew", dying)
        with pytest.raises(KeyboardInterrupt):
            start(database_url)
    assert "da verificare" not in canonical_forms(released)[-1]
    renewed.clear()
    if upgraded_meanwhile:
        monkeypatch.setattr(derived, "VERSION", derived.VERSION + 1)
    with opened(database_url) as context:
        assert_consistent(context)
    assert renewed[0] == (("library", 1) if upgraded_meanwhile else ("holding", 3))
    assert "da verificare" in canonical_forms(released)[-1]


def test_a_start_waits_for_a_rebuild_that_moves_and_not_for_a_stuck_writer(released, database_url):
    settings = FixedClock(database_url=database_url)
    with closing(Database(database_url, lock_timeout=0)) as impatient:
        with released.write(), pytest.raises(UnavailableError, match="busy"):
            rebuild.rebuild_if_outdated(impatient, settings)

        def beaten_to_it():
            rebuild.rebuild_if_outdated(released, settings)
            raise UnavailableError("database-busy", database=impatient.name, cause="locked")

        impatient.write = beaten_to_it
        rebuild.rebuild_if_outdated(impatient, settings)
    assert_is_read_anew(released)
