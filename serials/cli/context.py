"""What the commands share."""

import json
import signal
from contextlib import closing
from datetime import date, datetime
from typing import TYPE_CHECKING, Final

import click

from serials.errors import SerialsError
from serials.messages import Language, say
from serials.settings import Settings, load_settings, system_language

if TYPE_CHECKING:
    from serials.services.core.app_context import AppContext
    from serials.storage.database import Database

INVALID_INPUT: Final = 1
COULD_NOT_RUN: Final = 2

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
as_of_option = click.option(
    "--as-of",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="Today's date, as YYYY-MM-DD.",
)


def settings() -> Settings:
    meta = click.get_current_context().meta
    if "settings" not in meta:
        meta["settings"] = load_settings()
    found: Settings = meta["settings"]
    return found


def language() -> Language:
    try:
        return settings().language
    except SerialsError:
        return system_language()


def words(key: str, **arguments: object) -> str:
    return say(key, language(), **arguments)


def today(as_of: datetime | None) -> date:
    return (as_of or settings().now()).date()


def open_context(chosen: Settings | None = None) -> "AppContext":
    """Open the catalogue until the command ends."""
    from serials.services.core.app_context import AppContext

    return click.get_current_context().with_resource(closing(AppContext.open(chosen or settings())))


def open_database() -> "Database":
    """Open the database, whatever its revision, until the command ends."""
    from serials.storage.database import Database

    database = Database(settings().database_url, settings().lock_timeout)
    return click.get_current_context().with_resource(closing(database))


def stop_on_signal() -> None:
    """Let a request to terminate end the command in good order, as Ctrl-C does."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def echo_json(value: object) -> None:
    click.echo(json.dumps(value, default=lambda moment: moment.isoformat()))
