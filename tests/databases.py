"""Fresh databases for tests: SQLite, or PostgreSQL if SERIALS_TEST_POSTGRESQL names a server."""

import os
import shutil
import uuid
from contextlib import closing, contextmanager

from sqlalchemy import NullPool, create_engine, event, make_url

from serials.storage.database import Database
from serials.storage.migration import HEAD, upgrade
from serials.storage.schema import metadata

POSTGRESQL = os.environ.get("SERIALS_TEST_POSTGRESQL")


class Databases:
    def __init__(self, folder):
        self.folder = folder
        self._made, self._lent, self._free = [], [], []
        self._template = self.empty()
        with closing(Database(self._template)) as database:
            upgrade(database)

    def empty(self, *, sqlite=False, template="template1"):
        name = f"serials_test_{uuid.uuid4().hex}"
        if sqlite or not POSTGRESQL:
            return f"sqlite:///{self.folder / name}"
        self.on_server(f"CREATE DATABASE {name} TEMPLATE {template}")
        self._made.append(name)
        return make_url(POSTGRESQL).set(database=name).render_as_string(hide_password=False)

    def migrated(self):
        if self._free:
            self._lent.append(self._free.pop())
            return self._lent[-1]
        template = make_url(self._template).database
        url = self.empty(template=template)
        if not POSTGRESQL:
            shutil.copy(template, make_url(url).database)
        else:
            self._lent.append(url)
        return url

    def take_back(self):
        """Empty the PostgreSQL databases of a test for the next: making one takes a second."""
        while self._lent:
            with (
                closing(Database(url := self._lent.pop())) as database,
                database.write() as session,
            ):
                for table in reversed(metadata.sorted_tables):
                    session.execute(
                        table.update().values(last=0) if table.name == "counter" else table.delete()
                    )
                session.connection().exec_driver_sql(
                    f"UPDATE alembic_version SET version_num = '{HEAD}'"
                )
            self._free.append(url)

    def on_server(self, statement):
        url = make_url(POSTGRESQL).set(drivername="postgresql+psycopg")
        with create_engine(
            url, isolation_level="AUTOCOMMIT", poolclass=NullPool
        ).connect() as server:
            server.exec_driver_sql(statement)

    def close(self):
        for name in self._made:
            self.on_server(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


@contextmanager
def counted_queries(context):
    statements = []

    def count(_connection, _cursor, statement, *_):
        statements.append(statement)

    event.listen(context.database.engine, "before_cursor_execute", count)
    yield statements
    event.remove(context.database.engine, "before_cursor_execute", count)
