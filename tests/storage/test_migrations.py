from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from serials.errors import UnavailableError
from serials.storage import migration
from serials.storage.database import Database
from serials.storage.schema import is_modelled, metadata


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as opened:
        yield opened


def test_the_migrations_build_what_the_models_declare(database):
    with database.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": is_modelled})
        assert compare_metadata(context, metadata) == []
        scripts = ScriptDirectory.from_config(migration.alembic_config(connection))
    assert scripts.get_current_head() == migration.HEAD


def test_an_outdated_database_is_copied_aside_or_left_to_its_administrator(database, monkeypatch):
    upgrades = []
    monkeypatch.setattr(migration, "HEAD", "9998")
    monkeypatch.setattr("alembic.command.upgrade", lambda _config, head: upgrades.append(head))
    if database.is_sqlite:
        migration.prepare(database)
        assert upgrades == ["9998"]
        assert Path(f"{database.name}.before-9998").stat().st_size > 0
    else:
        with pytest.raises(UnavailableError, match="db upgrade"):
            migration.prepare(database)


def test_a_later_database_is_refused(database):
    with database.connect() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
        connection.commit()
    with pytest.raises(UnavailableError, match="later version"):
        migration.prepare(database)
