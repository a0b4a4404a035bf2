"""`serials export`."""

import sys
from collections.abc import Iterable
from datetime import datetime
from itertools import chain
from pathlib import Path

import click

from serials.cataloguing.record import STATUSES
from serials.cli import context
from serials.formats.writing import FORMATS
from serials.messages import LANGUAGES, Language, Message
from serials.services import exporting
from serials.services.actor import OPERATOR


@click.command(epilog=f"FORMAT is one of: {', '.join(FORMATS)}.")
@click.argument("file_format", metavar="FORMAT")
@click.option(
    "--library",
    "libraries",
    metavar="CODE",
    multiple=True,
    help="Only this library. May be repeated.",
)
@click.option("--status", type=click.Choice(STATUSES), help="Only titles with this status.")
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
    exporting.named_format(file_format)
    selection = exporting.Selection(
        libraries=libraries, status=status, since=since and since.date(), language=language
    )
    omissions = 0

    def warn(omission: Message) -> None:
        nonlocal omissions
        omissions += 1
        click.echo(f"serials: {omission.text(context.language())}", err=True)

    chunks = exporting.export(context.open_catalogue(), OPERATOR, file_format, selection, warn)
    write_out(chain([next(chunks, b"")], chunks), output)
    sys.exit(context.INVALID_INPUT if omissions else 0)


def write_out(chunks: Iterable[bytes], path: Path | None) -> None:
    """Write to standard output or to a file. A failure leaves an earlier file as it was."""
    if path is None or str(path) == "-":
        sys.stdout.buffer.writelines(chunks)
        sys.stdout.buffer.flush()
        return
    direct = path.exists() and not path.is_file()
    partial = path if direct else path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            file.writelines(chunks)
        if not direct:
            partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if not direct:
            partial.unlink(missing_ok=True)
