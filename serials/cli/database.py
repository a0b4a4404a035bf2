"""`serials db`: upgrade the tables, or work out again what is derived from the typed text.

A holdings statement, the text that says what a library has of a serial, is stored as it was typed.
Its standard form and each library's *summary* (all its copies merged into one statement) are
derived from it, as the keys for searching are derived from titles. All of these can be rebuilt.
"""

import click

from serials.cli.context import open_database, settings, translate
from serials.services.core import rebuild as rebuilding
from serials.storage import migration


@click.group()
def db() -> None:
    """Look after the database."""


@db.command()
def upgrade() -> None:
    """Create the database, or bring it up to this version."""
    database = open_database()
    migration.upgrade(database)
    rebuilding.rebuild_if_outdated(database, settings())
    click.echo(translate("up-to-date", database=database.name))


@db.command()
def rebuild() -> None:
    """Read every statement again, and rebuild the summaries and search keys."""
    database = open_database()
    migration.prepare(database)
    click.echo(translate("rebuilt", **rebuilding.rebuild(database, settings())))
