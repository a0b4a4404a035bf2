"""Print a change to a record, with the fields that differ under the names that the API gives them.

Holding changed: Il Ponte [holding 7]
    shelfmark: PER 1 → PER 2
"""

import json

import click

from serials.cli.terminal import printable
from serials.storage.base import Json


def print_change(heading: str, before: Json | None, after: Json | None) -> None:
    """Print a heading, and a line for each field. A state is None where there is no record."""
    click.echo(printable(heading))
    before, after = before or {}, after or {}
    for name in {**before, **after}:
        if before.get(name) != after.get(name):
            sides = [_as_text(side.get(name)) for side in (before, after) if side]
            click.echo(printable(f"    {name}: {' → '.join(sides)}"))


def _as_text(value: object) -> str:
    if value is None:
        return "–"
    if isinstance(value, str):
        return value
    return json.dumps(value, ensure_ascii=False)
