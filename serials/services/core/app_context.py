"""`AppContext`: the open database and the settings, from which every transaction is started.

The server, and each command, opens one and keeps it until it stops:

    context = AppContext.open(settings)
    with context.reading(actor) as uow:
        serial = uow.get(Serial, 7)
    context.close()
"""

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
    """What lasts as long as the process, and is shared by all its threads."""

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
        """Stop the background work, and then disconnect."""
        self.background.stop()
        self.database.close()

    @contextmanager
    def reading(self, actor: Actor, *, snapshot: bool = False) -> Iterator[UnitOfWork]:
        """Start a unit of work that only reads. Unless the catalogue is public, it needs a sign-in.

        With `snapshot`, all its queries see the database at one moment, as an export needs.
        """
        if not self.settings.public_catalogue:
            actor.require_known()
        with self.database.read(snapshot=snapshot) as session:
            yield UnitOfWork(session, actor, self.settings.now())

    @contextmanager
    def writing(
        self, actor: Actor, *, bulk: bool = False, operation_id: int | None = None
    ) -> Iterator[UnitOfWork]:
        """Start a unit of work that is committed when the block ends, unless that raises.

        Every other writer waits meanwhile, so keep the block short. `UnitOfWork` explains `bulk`.
        With `operation_id`, its writes join an operation that an earlier transaction began.
        """
        actor.require_known()
        with self.database.write() as session:
            uow = UnitOfWork(session, actor, self.settings.now(), bulk=bulk)
            if operation_id is not None:
                uow.operation.resume(operation_id)
            yield uow
            uow.flush()
