"""`serials import`: load a file of serials and holdings, and print what became of it.

A holding is one library's copy of a serial. The file may be a spreadsheet, or come from another
library system in a format such as MARC. This tries a spreadsheet without saving anything, and says
that its column "Years" has the *statement*, the text that lists what each copy includes:

    serials import periodicals.xls --library BIB1 --map Years=statement --dry-run
"""

import os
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
    translate,
)
from serials.cli.terminal import COLOURS, printable
from serials.formats.columns import parse_mapping
from serials.formats.records import Problem, ReadOptions
from serials.holdings import Severity
from serials.services.core.actor import OPERATOR  # whoever runs a command: an administrator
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
    with _seekable(file) as source, _progress_bar() as bar:
        size = source.seek(0, os.SEEK_END)
        source.seek(0)
        task = bar.add_task("", total=size)

        def show_progress(report: Report) -> None:
            description = f"{translate('outcome/read')}: {report.read}"
            bar.update(task, completed=source.tell(), description=description)

        report = import_file(
            open_context(), OPERATOR, source, options, dry_run=dry_run, on_progress=show_progress
        )
    if as_json:
        echo_json(report.to_json(language()))
    else:
        _print_report(report)
    sys.exit(INVALID_INPUT if report.has_errors else 0)


@contextmanager
def _seekable(name: str) -> Iterator[BinaryIO]:
    """Open a file, or standard input for `-`. An import seeks in it, so a pipe is copied first."""
    with click.open_file(name, "rb") as given, TemporaryFile() as spool:
        if given.seekable():
            yield given  # type: ignore[misc]
        else:
            shutil.copyfileobj(given, spool)
            yield spool


def _progress_bar() -> Progress:
    """Return a bar that shows only on a terminal, and disappears at the end."""
    console = Console(stderr=True)
    return Progress(
        TextColumn("{task.description}"),
        BarColumn(),
        TaskProgressColumn(),
        TimeRemainingColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )


def _print_report(report: Report) -> None:
    if report.problems:
        _print_problems(report.problems)
        click.echo()
    click.secho(_count_line("read", report.read), bold=True)
    for outcome in Outcome:
        click.secho(_count_line(outcome, report.outcomes[outcome]), bold=False)
    if report.dry_run:
        click.echo("\n" + translate("dry-run"))


def _print_problems(problems: list[Problem]) -> None:
    """Print every error, but only the first warnings."""
    warning_count = 0
    for where, reason, severity in problems:
        if severity == Severity.WARNING:
            warning_count += 1
            if warning_count > _WARNINGS_SHOWN:
                continue
        label = click.style(translate(f"severity/{severity}"), fg=COLOURS[severity])
        click.echo(f"{where.text(language())}: {label}: {printable(reason.text(language()))}")
    if warning_count > _WARNINGS_SHOWN:
        click.echo(translate("more-warnings", count=warning_count - _WARNINGS_SHOWN))


def _count_line(name: str, count: int) -> str:
    return f"{count:>8}  {translate(f'outcome/{name}', count=count)}"
