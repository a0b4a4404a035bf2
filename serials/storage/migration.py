"""Create a database, or bring it up to this version."""

from pathlib import Path
from typing import TYPE_CHECKING, Final

from sqlalchemy import Connection, inspect

from serials.errors import UnavailableError
from serials.storage.database import Database

if TYPE_CHECKING:
    from alembic.config import Config

HEAD: Final = "0001"
"""The latest revision. Knowing it spares every start the cost of loading Alembic."""


def prepare(database: Database) -> None:
    """Make a database usable. An outdated PostgreSQL one is left to its administrator."""
    with database.connect() as connection:
        revision = revision_of(connection)
    if revision == HEAD:
        return
    if revision is not None and revision < HEAD and not database.is_sqlite:
        raise UnavailableError("outdated-database", database=database.name)
    upgrade(database)


def upgrade(database: Database) -> bool:
    """Apply the pending migrations, all or none, and return whether there were any."""
    with database.connect() as connection:
        lock(database, connection)
        revision = revision_of(connection)
        if revision == HEAD:
            return False
        if revision is None and inspect(connection).has_table("serial"):
            raise UnavailableError("foreign-database", database=database.name)
        if revision is not None and not is_known(revision):
            raise UnavailableError("newer-database", database=database.name, revision=revision)
        if revision is not None and database.is_sqlite:
            database.copy_to(Path(f"{database.name}.before-{HEAD}"))
        migrate(connection, HEAD)
        connection.commit()
    return True


def lock(database: Database, connection: Connection) -> None:
    """Start the transaction in which a schema is built."""
    if database.is_sqlite:
        connection.exec_driver_sql("PRAGMA journal_mode = WAL")
    database.acquire_write_lock(connection)


def migrate(connection: Connection, revision: str) -> None:
    from alembic import command

    command.upgrade(alembic_config(connection), revision)


def is_known(revision: object) -> bool:
    return (
        isinstance(revision, str)
        and len(revision) == 4
        and revision.isdigit()
        and "0001" <= revision <= HEAD
    )


def alembic_config(connection: Connection) -> "Config":
    from alembic.config import Config

    installed = Path(__file__).parent / "migrations"
    scripts = installed if installed.is_dir() else Path(__file__).parents[2] / "migrations"
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    return config


def revision_of(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.exec_driver_sql(
        "SELECT version_num FROM alembic_version"
    ).scalar()
    return revision
