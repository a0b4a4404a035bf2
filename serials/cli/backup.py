"""`serials backup` and `serials restore`.

A backup does not depend on the kind of database, so it also moves a catalogue from SQLite to
PostgreSQL. The file name `-` stands for standard output or input.
"""

from pathlib import Path
from typing import BinaryIO

import click

from serials.cli.context import open_database, settings, translate
from serials.cli.output import safely_written
from serials.errors import InvalidError
from serials.services.core.rebuild import rebuild_if_outdated
from serials.storage import backup as backup_file, migration


@click.command()
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True))
def backup(file: Path) -> None:
    """Write everything to one file. The service may go on running."""
    database = open_database()
    with database.connect() as connection:
        has_tables = migration.revision_of(connection) is not None
        has_data = backup_file.has_data(connection)
    if not has_data and file.is_file():
        # Most likely the wrong database was named, and a good backup would be overwritten.
        raise InvalidError("nothing-to-back-up", database=database.name)
    if not has_tables:
        # A new installation has no tables to read. Create them, so that it gives an empty backup.
        migration.upgrade(database)
    # The file is private because it has staff notes and the hashes of passwords.
    with safely_written(file, private=True) as target:
        rows = backup_file.write(database, target, settings().now())
    click.echo(translate("backed-up", rows=rows, database=database.name), err=True)


@click.command()
@click.argument("file", type=click.File("rb"))
def restore(file: BinaryIO) -> None:
    """Fill an empty database, SQLite or PostgreSQL, from a backup."""
    database = open_database()
    rows = backup_file.restore(database, file, settings().now())
    # If another version made the backup, its derived data, such as search keys, is worked out anew.
    rebuild_if_outdated(database, settings())
    click.echo(translate("restored", rows=rows, database=database.name))
