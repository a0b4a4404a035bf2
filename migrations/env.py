"""Run migrations on the connection that `serials db` lends, or on the one the settings name."""

from contextlib import closing

from alembic import context
from sqlalchemy import Connection

from serials.settings import load_settings
from serials.storage.database import Database
from serials.storage.schema import is_modelled, metadata


def migrate(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=metadata,
        include_name=is_modelled,
        render_as_batch=True,
    )
    with context.begin_transaction():
        context.run_migrations()


if lent := context.config.attributes.get("connection"):
    migrate(lent)
else:
    with closing(Database(load_settings().database_url)) as database, database.connect() as own:
        database.acquire_write_lock(own)
        migrate(own)
        own.commit()
