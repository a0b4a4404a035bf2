"""Create a database's tables, or bring them up to this version, with Alembic.

Each script in `migrations/` is a *revision* of the schema, numbered `0001`, `0002` and so on, and
a database records which one it is at. A SQLite file is upgraded when it is opened, after a copy
has been made. A PostgreSQL database may be in use by other servers, so it waits for a command.
"""

from pathlib import Path
from typing import TYPE_CHECKING, Final

from sqlalchemy import Connection, inspect

from serials.errors import UnavailableError
from serials.storage.database import Database

if TYPE_CHECKING:
    from alembic.config import Config

_FIRST_REVISION: Final = "0001"
HEAD: Final = "0002"
"""The latest revision. Knowing it spares every start the cost of loading Alembic."""


def prepare(database: Database) -> None:
    """Make a database usable at start-up, or raise `UnavailableError` to say what it needs."""
    with database.connect() as connection:
        revision = revision_of(connection)
    if revision == HEAD:
        return
    is_outdated = revision is not None and revision < HEAD  # as texts: "0001" < "0002"
    if is_outdated and not database.is_sqlite:  # other servers may still use the old tables
        raise UnavailableError("outdated-database", database=database.name)
    upgrade(database)  # it also creates a new database, and refuses one from a later release


def upgrade(database: Database) -> bool:
    """Apply the pending migrations, all or none, and return whether there were any."""
    with database.connect() as connection:
        lock(database, connection)
        revision = revision_of(connection)
        if revision == HEAD:
            return False
        if revision is None and inspect(connection).has_table("serial"):
            # It has a table of that name which no migration made, so it is another program's.
            raise UnavailableError("foreign-database", database=database.name)
        if revision is not None and not is_known(revision):
            raise UnavailableError("newer-database", database=database.name, revision=revision)
        if revision is not None and database.is_sqlite:
            # An existing file is copied first, to a name such as `catalogue.db.before-0002`.
            database.copy_to(Path(f"{database.name}.before-{HEAD}"))
        migrate(connection, HEAD)
        connection.commit()
    return True


def lock(database: Database, connection: Connection) -> None:
    """Start the transaction in which a schema is built, as the only writer."""
    if database.is_sqlite:
        connection.exec_driver_sql("PRAGMA journal_mode = WAL")  # readers then never wait
    database.acquire_write_lock(connection)


def migrate(connection: Connection, revision: str) -> None:
    """Run the scripts up to a revision, within the transaction that `lock` started."""
    from alembic import command

    command.upgrade(alembic_config(connection), revision)


def is_known(revision: object) -> bool:
    """Whether this release has the script for a revision. A later release's database may be ahead."""
    # It may come from a backup's header, and so be anything. Only a text like `0001` can be compared.
    if not isinstance(revision, str) or not revision.isdigit() or len(revision) != len(HEAD):
        return False
    return _FIRST_REVISION <= revision <= HEAD


def alembic_config(connection: Connection) -> "Config":
    """Return what Alembic needs in order to find the scripts, and run them on a connection."""
    from alembic.config import Config

    # An installed package has the scripts inside it, and a checkout has them at its root.
    scripts = Path(__file__).parent / "migrations"
    if not scripts.is_dir():
        scripts = Path(__file__).parents[2] / "migrations"
    config = Config(attributes={"connection": connection})
    # Alembic reads options as an INI file does, where a literal `%` must be doubled.
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    return config


def revision_of(connection: Connection) -> str | None:
    """Return the revision that a database is at, or None if it has never been set up."""
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.exec_driver_sql(
        "SELECT version_num FROM alembic_version"
    ).scalar()
    return revision
