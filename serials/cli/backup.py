"""`serials backup` and `serials restore`."""

from pathlib import Path
from typing import BinaryIO

import click

from serials.cli.context import open_database, settings, words
from serials.cli.output import replacing
from serials.errors import InvalidError
from serials.services.core.rebuild import rebuild_if_outdated
from serials.storage import backup as backups, migration


@click.command()
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True))
def backup(file: Path) -> None:
    """Write everything to one file. The service may go on running."""
    database = open_database()
    with database.connect() as connection:
        is_new, in_use = migration.revision_of(connection) is None, backups.has_data(connection)
    if not in_use and file.is_file():  # most likely the wrong database was named
        raise InvalidError("nothing-to-back-up", database=database.name)
    if is_new:
        migration.upgrade(database)
    with replacing(file, private=True) as target:  # it has staff notes and the hashes of passwords
        rows = backups.write(database, target, settings().now())
    click.echo(words("backed-up", rows=rows, database=database.name), err=True)


@click.command()
@click.argument("file", type=click.File("rb"))
def restore(file: BinaryIO) -> None:
    """Fill an empty database, SQLite or PostgreSQL, from a backup."""
    database = open_database()
    rows = backups.restore(database, file)
    rebuild_if_outdated(database, settings())
    click.echo(words("restored", rows=rows, database=database.name))
