"""One transaction: its session, its actor, its clock, and the records that it changes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from serials.services.core.actor import Actor
from serials.services.core.background import Background
from serials.services.core.rebuild import rebuild_if_outdated
from serials.services.core.unit_of_work import UnitOfWork
from serials.settings import Settings
from serials.storage.database import Database
from serials.storage.migration import prepare


@dataclass(frozen=True)
class AppContext:
    """A database with its settings: where each `UnitOfWork` starts."""

    database: Database
    settings: Settings
    background: Background = field(default_factory=Background)

    @classmethod
    def open(cls, settings: Settings) -> "AppContext":
        """Connect, and if need be create or upgrade the database and its derived data."""
        database = Database(settings.database_url, settings.lock_timeout)
        try:
            prepare(database)
            rebuild_if_outdated(database, settings)
        except BaseException:
            database.close()
            raise
        return cls(database, settings)

    def close(self) -> None:
        self.background.stop()
        self.database.close()

    @contextmanager
    def reading(self, actor: Actor, *, snapshot: bool = False) -> Iterator[UnitOfWork]:
        if not self.settings.public_catalogue:
            actor.require_known()
        with self.database.read(snapshot=snapshot) as session:
            yield UnitOfWork(session, actor, self.settings.now())

    @contextmanager
    def writing(self, actor: Actor, *, bulk: bool = False) -> Iterator[UnitOfWork]:
        actor.require_known()
        with self.database.write() as session:
            uow = UnitOfWork(session, actor, self.settings.now(), bulk=bulk)
            yield uow
            uow.flush()
