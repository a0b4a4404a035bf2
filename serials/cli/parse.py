"""`serials parse`: explain a holdings statement, which says what a library has of a serial.

    serials parse "1(1950)-2(1951);4(1953)- lac 1961"

That statement means volumes 1 and 2, then volume 4 onwards, with 1961 incomplete (`lac` is short
for the Italian "lacune", gaps). The command points at each fault, and then prints the statement in
three forms (see `_print_forms`). It needs no database.
"""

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
    translate,
)
from serials.cli.terminal import COLOURS, printable
from serials.formats.decoding import LENIENT, open_text, wide_encoding

_MAX_SHOWN_LENGTH: Final = 100
"""The most characters of a statement that are shown above a fault."""


# A statement may begin with a dash, as `-1975` does, so Click must not take it for an option.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("text", required=False)
@json_option
@as_of_option
def parse(text: str | None, as_json: bool, as_of: datetime | None) -> None:
    """Explain a holdings statement.

    Without TEXT, read one statement from each line of standard input, and print one line of JSON
    for each.
    """
    if text is not None and _is_mistyped_option(text):
        raise click.NoSuchOption(text)
    as_of_date = today(as_of)
    lines = _input_lines() if text is None else [text]
    all_valid = True
    for line in lines:
        result = holdings.parse(line, as_of_date)
        all_valid = all_valid and result.valid
        if as_json or text is None:
            echo_json(result.to_json(language()))
        else:
            _explain(result)
    sys.exit(0 if all_valid else INVALID_INPUT)


def _is_mistyped_option(text: str) -> bool:
    """Whether it starts with two dashes and a letter, as `--jsno` does and `-1975` does not."""
    return text.startswith("--") and text[2:3].isalpha()


def _input_lines() -> Iterator[str]:
    """Yield each line as soon as it comes, so that another program can talk to this one."""
    stream = sys.stdin.buffer
    line = stream.readline()
    # `wide_encoding` names UTF-16, UTF-32 or UTF-8 with a byte order mark, and otherwise gives None.
    is_utf16_or_utf32 = wide_encoding(line) not in (None, "utf-8-sig")
    if is_utf16_or_utf32:
        # UTF-16 and UTF-32 cannot be cut into lines as bytes, so all the input is read first.
        decoded = open_text(BytesIO(line + stream.read()))
        yield from (text.rstrip("\r\n") for text in decoded.lines)
        return
    while line:
        for part in line.splitlines():  # a lone carriage return ends a line too
            yield part.decode("utf-8-sig", LENIENT)  # a stray byte is read as Windows-1252
        line = stream.readline()


def _explain(result: holdings.ParseResult) -> None:
    for diagnostic in result.diagnostics:
        _print_diagnostic(result.text, diagnostic)
    if result.valid:
        _print_forms(result)


def _print_diagnostic(text: str, diagnostic: holdings.Diagnostic) -> None:
    """Print the statement, carets under the fault, and the reason."""
    first_shown = 0
    if diagnostic.end > _MAX_SHOWN_LENGTH:
        # The fault would be cut off, so show the stretch that has the fault's start in its middle.
        first_shown = max(0, diagnostic.start - _MAX_SHOWN_LENGTH // 2)
    end_shown = first_shown + _MAX_SHOWN_LENGTH
    indent = " " * (diagnostic.start - first_shown)
    fault_length_shown = min(diagnostic.end, end_shown) - diagnostic.start
    carets = "^" * max(1, fault_length_shown)  # something that is missing has no length
    colour = COLOURS[diagnostic.severity]
    severity = translate(f"severity/{diagnostic.severity}")

    click.echo(printable(text[first_shown:end_shown]))
    click.secho(indent + carets, fg=colour)
    click.secho(f"{severity} [{diagnostic.code}]", fg=colour, bold=True, nl=False)
    click.echo(f" {diagnostic.reason.text(language())}")
    if diagnostic.fix:
        click.echo(f"{translate('label/fix')}: {diagnostic.fix}")
    click.echo()


def _print_forms(result: holdings.ParseResult) -> None:
    """Print a valid statement in three forms.

    They are the standard notation, which is that of SBN (Italy's national library network); a plain
    sentence; and the notation of ACNP (the national catalogue of periodicals).
    """
    style_of_label = {
        translate("label/canonical"): "sbn",
        translate("label/meaning"): language(),  # as a style, `en` or `it` gives a sentence
        translate("label/acnp"): "acnp",
    }
    width = max(len(label) for label in style_of_label)
    for label, style in style_of_label.items():
        written = holdings.write(result.statement, style, as_of=result.as_of)
        click.echo(f"{label:<{width}}  {written}")
