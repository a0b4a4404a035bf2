"""What the commands share: their settings, their language, the database and the exit statuses.

Whatever is opened here is tied to Click's context, which closes it when the command ends. The
database modules are imported only then, because `serials parse` needs none and should start fast.
"""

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

# Exit statuses. With the first, the command did its work, but some of its input was at fault.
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
    """Return the settings, which are read once for each run of a command."""
    meta = click.get_current_context().meta
    if "settings" not in meta:
        meta["settings"] = load_settings()
    loaded: Settings = meta["settings"]
    return loaded


def language() -> Language:
    """Return the language to print in, even if the thing to print is a fault in the settings."""
    try:
        return settings().language
    except SerialsError:
        return system_language()


def translate(key: str, /, **arguments: object) -> str:
    """Say a text in the language of the commands."""
    return say(key, language(), **arguments)


def today(as_of: datetime | None) -> date:
    """Return the date given with `--as-of`, or else today's."""
    return (as_of or settings().now()).date()


def open_context(other_settings: Settings | None = None) -> "AppContext":
    """Open the catalogue for the services to use. It is closed when the command ends."""
    from serials.services.core.app_context import AppContext

    context = AppContext.open(other_settings or settings())
    return click.get_current_context().with_resource(closing(context))


def open_database() -> "Database":
    """Open the bare database, even if its tables are out of date. It is closed with the command."""
    from serials.storage.database import Database

    database = Database(settings().database_url, settings().lock_timeout)
    return click.get_current_context().with_resource(closing(database))


def stop_on_signal() -> None:
    """Make SIGTERM raise `KeyboardInterrupt`, as Ctrl-C does, so that the command can clean up."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def echo_json(value: object) -> None:
    """Print a value as one line of JSON, with dates and times in ISO form."""
    click.echo(json.dumps(value, default=lambda moment: moment.isoformat()))
