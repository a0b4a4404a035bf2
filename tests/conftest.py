import os
from contextlib import closing
from functools import partial

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from werkzeug.security import generate_password_hash

from serials.application import application_for
from serials.cli import main
from serials.services.access import credentials
from serials.services.core.app_context import AppContext
from tests.client import Client
from tests.databases import Databases
from tests.pages import Visitor
from tests.sample_data import FixedClock
from tests.servers import free_port

settings.register_profile(
    "quick",
    max_examples=100,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "deep", settings.get_profile("quick"), max_examples=1500, derandomize=False
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(autouse=True)
def isolated_settings(monkeypatch, tmp_path):
    """Keep every test away from the settings and data of whoever runs it."""
    for name in list(os.environ):
        if name.startswith("SERIALS_") and not name.startswith("SERIALS_TEST_"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("SERIALS_LANGUAGE", "en")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    monkeypatch.setattr(
        credentials,
        "generate_password_hash",
        partial(generate_password_hash, method="scrypt:1024:8:1"),
    )


@pytest.fixture(scope="session")
def all_databases(tmp_path_factory):
    with closing(Databases(tmp_path_factory.mktemp("databases"))) as made:
        yield made


@pytest.fixture
def databases(all_databases):
    yield all_databases
    all_databases.take_back()


@pytest.fixture
def database_url(databases):
    return databases.migrated()


@pytest.fixture
def context(database_url):
    with closing(AppContext.open(FixedClock(database_url=database_url, language="en"))) as opened:
        yield opened


@pytest.fixture
def other_context(databases):
    with closing(AppContext.open(FixedClock(database_url=databases.migrated()))) as opened:
        yield opened


@pytest.fixture
def app(context):
    return application_for(context)


@pytest.fixture
def api(app):
    """An administrator's client."""
    return Client(app).as_role("admin")


@pytest.fixture
def staff(app):
    """An administrator on the pages."""
    return Visitor.signed_in(app, "admin")


@pytest.fixture
def run(database_url, monkeypatch):
    """Run the `serials` command."""
    monkeypatch.setenv("SERIALS_DATABASE_URL", database_url)
    runner = CliRunner(catch_exceptions=False)
    return lambda *arguments, **options: runner.invoke(main, list(map(str, arguments)), **options)


@pytest.fixture
def unused_port():
    return free_port()


def pytest_collection_modifyitems(items):
    for item in items:
        if "databases" in item.fixturenames:
            item.add_marker(pytest.mark.database)
