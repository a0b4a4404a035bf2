"""`serials export`: write the catalogue to a file, as in `serials export pdf -o list.pdf`.

The *union list* is the printed list of the titles, with what each library holds of them. An
*exchange format* is one for another library system to load. If a format has no room for something,
that is reported on standard error and the exit status is 1.

With `--since`, the union list also has *withdrawals*: its lines that were removed since that day.
"""

import sys
from datetime import datetime
from pathlib import Path

import click

from serials.cataloguing.record import PublicationStatus
from serials.cli import context
from serials.cli.output import safely_written
from serials.formats.writing import FORMATS
from serials.messages import LANGUAGES, Language, Message
from serials.services.core.actor import OPERATOR  # whoever runs a command: an administrator
from serials.services.exchange import exporting


@click.command(epilog=f"FORMAT is one of: {', '.join(FORMATS)}.")
@click.argument("file_format", metavar="FORMAT")
@click.option(
    "--library",
    "libraries",
    metavar="CODE",
    multiple=True,
    help="Only this library. May be repeated.",
)
@click.option(
    "--status", type=click.Choice(PublicationStatus.choices()), help="Only titles with this status."
)
@click.option(
    "--since",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="Only what changed from this day on, with withdrawals.",
)
@click.option(
    "--language",
    type=click.Choice(LANGUAGES),
    default="it",
    show_default=True,
    help="Of the HTML and PDF lists.",
)
@click.option(
    "--output",
    "-o",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Standard output unless given.",
)
def export(
    file_format: str,
    libraries: tuple[str, ...],
    status: str | None,
    since: datetime | None,
    language: Language,
    output: Path | None,
) -> None:
    """Write the union list, or the catalogue in an exchange format."""
    exporting.named_format(file_format)  # refuse a wrong name before opening anything
    selection = exporting.Selection(
        libraries=libraries, status=status, since=since.date() if since else None, language=language
    )
    omissions = 0

    def warn(omission: Message) -> None:
        nonlocal omissions
        omissions += 1
        click.echo(f"serials: {omission.text(context.language())}", err=True)

    chunks = exporting.export(context.open_context(), OPERATOR, file_format, selection, warn)
    with safely_written(output) as file:
        file.writelines(chunks)
    sys.exit(context.INVALID_INPUT if omissions else 0)
