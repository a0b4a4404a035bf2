"""`serials import`."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import BinaryIO, Final

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

from serials.cli.context import (
    INVALID_INPUT,
    echo_json,
    json_option,
    language,
    open_context,
    words,
)
from serials.formats.columns import parse_mapping
from serials.formats.records import ReadOptions
from serials.services.core.actor import OPERATOR
from serials.services.exchange.importing.import_run import import_file
from serials.services.exchange.importing.report import Outcome, Report

_WARNINGS_SHOWN: Final = 20


@click.command("import")
@click.argument("file", type=click.Path(allow_dash=True))
@click.option(
    "--library", metavar="CODE", help="The library of holdings for which the file names none."
)
@click.option("--dry-run", is_flag=True, help="Report what would happen, and save nothing.")
@click.option(
    "--encoding", metavar="NAME", help="The file's encoding, if it is not UTF or Windows-1252."
)
@click.option(
    "--map",
    "columns",
    metavar="HEADER=FIELD",
    multiple=True,
    help="Say what a column holds.",
)
@json_option
def import_(
    file: str,
    library: str | None,
    dry_run: bool,
    encoding: str | None,
    columns: tuple[str, ...],
    as_json: bool,
) -> None:
    """Import serials and holdings. The format is detected, and a rerun changes nothing."""
    options = ReadOptions(library=library, encoding=encoding, columns=parse_mapping(columns))
    console = Console(stderr=True)
    parts = (
        TextColumn("{task.description}"),
        BarColumn(),
        TaskProgressColumn(),
        TimeRemainingColumn(),
    )
    with (
        _seekable(file) as source,
        Progress(*parts, console=console, transient=True, disable=not console.is_terminal) as bar,
    ):
        task = bar.add_task("", total=source.seek(0, 2))
        source.seek(0)

        def show(report: Report) -> None:
            bar.update(
                task, completed=source.tell(), description=f"{words('outcome/read')}: {report.read}"
            )

        report = import_file(
            open_context(), OPERATOR, source, options, dry_run=dry_run, on_progress=show
        )
    if as_json:
        echo_json(report.to_json(language()))
    else:
        _print(report)
    sys.exit(INVALID_INPUT if report.has_errors else 0)


@contextmanager
def _seekable(name: str) -> Iterator[BinaryIO]:
    with click.open_file(name, "rb") as given, TemporaryFile() as spool:
        if given.seekable():
            yield given  # type: ignore[misc]
        else:
            shutil.copyfileobj(given, spool)
            yield spool


def _print(report: Report) -> None:
    warnings = 0
    for where, reason, severity in report.problems:
        warnings += severity == "warning"
        if severity == "error" or warnings <= _WARNINGS_SHOWN:
            label = click.style(
                words(f"severity/{severity}"), fg="red" if severity == "error" else "yellow"
            )
            text = "".join(char if char.isprintable() else " " for char in reason.text(language()))
            click.echo(f"{where.text(language())}: {label}: {text}")
    if warnings > _WARNINGS_SHOWN:
        click.echo(words("more-warnings", count=warnings - _WARNINGS_SHOWN))
    if report.problems:
        click.echo()
    counts = {"read": report.read} | {
        outcome.value: report.outcomes[outcome] for outcome in Outcome
    }
    for outcome, count in counts.items():
        click.secho(
            f"{count:>8}  {words(f'outcome/{outcome}', count=count)}", bold=outcome == "read"
        )
    if report.dry_run:
        click.echo("\n" + words("dry-run"))
