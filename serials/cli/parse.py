"""`serials parse`."""

import sys
from collections.abc import Iterator
from datetime import datetime
from io import BytesIO
from typing import Final

import click

from serials import holdings
from serials.cli.context import (
    INVALID_INPUT,
    as_of_option,
    echo_json,
    json_option,
    language,
    today,
    words,
)
from serials.formats.decoding import LENIENT, open_text, wide_encoding

_COLOURS: Final = {"error": "red", "warning": "yellow", "info": "blue"}
_WIDTH: Final = 100


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("text", required=False)
@json_option
@as_of_option
def parse(text: str | None, as_json: bool, as_of: datetime | None) -> None:
    """Explain a holdings statement.

    Without TEXT, read one statement from each line of standard input, and print one line of JSON
    for each.
    """
    if text is not None and text.startswith("--") and text[2:3].isalpha():
        raise click.NoSuchOption(text)
    date, valid = today(as_of), True
    for line in _input_lines() if text is None else [text]:
        result = holdings.parse(line, date)
        valid = valid and result.valid
        if as_json or text is None:
            echo_json(result.to_json(language()))
        else:
            _explain(result)
    sys.exit(0 if valid else INVALID_INPUT)


def _input_lines() -> Iterator[str]:
    """Yield each line as soon as it comes, so that another program can talk to this one."""
    stream = sys.stdin.buffer
    line = stream.readline()
    if wide_encoding(line) not in (None, "utf-8-sig"):
        yield from (text.rstrip("\r\n") for text in open_text(BytesIO(line + stream.read())).lines)
        return
    while line:
        for part in line.splitlines():
            yield part.decode("utf-8-sig", LENIENT)
        line = stream.readline()


def _explain(result: holdings.ParseResult) -> None:
    flat = "".join(char if char.isprintable() else " " for char in result.text)
    for found in result.diagnostics:
        offset = max(0, found.start - _WIDTH // 2) if found.end > _WIDTH else 0
        carets = "^" * max(1, min(found.end, offset + _WIDTH) - found.start)
        label = f"{words(f'severity/{found.severity}')} [{found.code}]"
        click.echo(flat[offset : offset + _WIDTH])
        click.secho(" " * (found.start - offset) + carets, fg=_COLOURS[found.severity])
        click.secho(label, fg=_COLOURS[found.severity], bold=True, nl=False)
        click.echo(f" {found.reason.text(language())}")
        if found.fix:
            click.echo(f"{words('label/fix')}: {found.fix}")
        click.echo()
    if result.valid:
        rows = {
            "label/canonical": "sbn",
            "label/meaning": language(),
            "label/acnp": "acnp",
        }
        width = max(len(words(label)) for label in rows)
        for label, style in rows.items():
            written = holdings.write(result.statement, style, as_of=result.as_of)
            click.echo(f"{words(label):<{width}}  {written}")
