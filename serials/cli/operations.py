"""`serials operations` and `serials undo`: see what has been done, and take it back.

serials operations --kind import
serials undo 12 --dry-run
"""

from collections.abc import Sequence
from typing import Final, NoReturn
from zoneinfo import ZoneInfo

import click

from serials.cli.changes import print_change
from serials.cli.context import (
    COULD_NOT_RUN,
    echo_json,
    json_option,
    language,
    open_context,
    settings,
    translate,
)
from serials.cli.terminal import printable
from serials.messages import Message, has_text
from serials.services import operations
from serials.services.core.actor import OPERATOR  # whoever runs a command: an administrator
from serials.services.core.paging import MAX_ID, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations import Conflict, Summary, UndoOutcome, naming
from serials.services.operations.as_json import (
    conflicts_json,
    detail_json,
    operation_json,
    undo_json,
)
from serials.storage.base import Json
from serials.storage.log import Change, LoggedChange
from serials.storage.operations import Operation, OperationKind

_ID: Final = click.IntRange(1, MAX_ID)
_MOST_PRINTED: Final = 100
"""How many changes, or conflicts, are printed as text."""
_HEADINGS: Final = ("id", "at", "actor", "state", "what")


@click.command("operations")
@click.argument("operation_id", metavar="[ID]", type=_ID, required=False)
@click.option(
    "--limit", type=_ID, default=20, metavar="N", help="How many to list; 20 unless told."
)
@click.option("--kind", type=click.Choice(OperationKind.choices()), help="Only those of one kind.")
@json_option
def show(operation_id: int | None, limit: int, kind: str | None, as_json: bool) -> None:
    """List the latest operations, or show one with its changes."""
    with open_context().reading(OPERATOR) as uow:
        if operation_id is not None:
            _show_one(uow, operations.get(uow, operation_id), as_json=as_json)
            return
        listed = operations.listing(uow, operations.Criteria(kind=kind), Window(limit)).items
        if as_json:
            echo_json({"items": [operation_json(OPERATOR, operation) for operation in listed]})
        elif listed:
            _print_table(operations.summarise(uow, listed))
        else:
            click.echo(translate("page/no-operations"))


def _show_one(uow: UnitOfWork, operation: Operation, *, as_json: bool) -> None:
    if as_json:
        echo_json(detail_json(uow, operation))
        return
    _print_table(operations.summarise(uow, [operation]))
    _print_changes(uow, operations.changes_of(uow, operation, _MOST_PRINTED), operation.counts)
    for finding in operations.findings_of(uow, operation):
        rule = translate(f"rule/{finding.rule}")
        click.echo(printable(f"{rule}: {finding.serial.heading} [finding {finding.id}]"))


@click.command()
@click.argument("operation_id", metavar="ID", type=_ID)
@click.option("--dry-run", is_flag=True, help="Show what would be put back, and save nothing.")
@click.option(
    "--skip-conflicts", is_flag=True, help="Leave what has changed since, and undo the rest."
)
@json_option
def undo(operation_id: int, dry_run: bool, skip_conflicts: bool, as_json: bool) -> None:
    """Put back all that an operation changed."""
    context = open_context()
    try:
        outcome = operations.undo(
            context, OPERATOR, operation_id, skip_conflicts=skip_conflicts, dry_run=dry_run
        )
    except operations.UndoConflictError as refusal:
        with context.reading(OPERATOR) as uow:
            _refuse(uow, refusal, as_json=as_json)
    with context.reading(OPERATOR) as uow:
        if as_json:
            echo_json(undo_json(uow, outcome, language()))
        else:
            _print_outcome(uow, outcome)


def _refuse(uow: UnitOfWork, refusal: operations.UndoConflictError, *, as_json: bool) -> NoReturn:
    """Say why in one line, as every refusal does, and then name each record."""
    reason = refusal.message.text(language())
    if as_json:
        conflicts = conflicts_json(refusal.conflicts, language())
        echo_json({"code": refusal.message.code, "detail": reason, "conflicts": conflicts})
    click.echo(f"serials: {reason}", err=True)
    _print_conflicts(uow, refusal.conflicts, err=True)
    click.echo(translate("undo/skip-advice"), err=True)
    raise click.exceptions.Exit(COULD_NOT_RUN)


def _print_outcome(uow: UnitOfWork, outcome: UndoOutcome) -> None:
    if outcome.operation is None:
        _print_changes(uow, outcome.changes[:_MOST_PRINTED], outcome.counts)
        if outcome.finding_count:
            click.echo(translate("page/undo-findings", count=outcome.finding_count))
        click.echo(translate("undo/dry-run", undone=outcome.undoes_id))
    else:
        key = "undo/done-in-part" if outcome.conflicts else "undo/done"
        click.echo(translate(key, undone=outcome.undoes_id, undo=outcome.operation.id))
    if counts := operations.counts_in_words(outcome.counts):
        click.echo(_joined(counts))
    if outcome.conflicts:
        click.echo(translate("page/in-the-way", count=len(outcome.conflicts)))
        _print_conflicts(uow, outcome.conflicts, err=False)


def _print_table(summaries: list[Summary]) -> None:
    """Print a line for each operation. The last column, which may be long, is not padded."""
    rows = [[translate(f"operation-column/{name}") for name in _HEADINGS]]
    rows += [_columns(summary) for summary in summaries]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        line = "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        click.echo(printable(line).rstrip())


def _columns(summary: Summary) -> list[str]:
    operation = summary.operation
    at = operation.at.astimezone(ZoneInfo(settings().time_zone))
    actor_key = f"actor/{operation.actor.replace(' ', '-')}"
    what = summary.what.text(language())
    subject = [summary.title.heading, *summary.names] if summary.title else summary.names
    if subject:
        what += f": {', '.join(subject)}"
    if summary.counts:
        what += f" ({_joined(summary.counts)})"
    return [
        str(operation.id),
        f"{at:%Y-%m-%d %H:%M}",
        translate(actor_key) if has_text(actor_key) else operation.actor,
        translate(f"operation-state/{operation.state}"),
        what,
    ]


def _print_changes(uow: UnitOfWork, changes: Sequence[Change | LoggedChange], counts: Json) -> None:
    """Print each change, and how many more there are."""
    titles = naming.titles_of(uow, (change.serial_id for change in changes))
    for change in changes:
        what = translate(f"change/{change.entity}-{change.action}")
        if change.serial_id in titles:
            what += f": {titles[change.serial_id].heading}"
        print_change(f"{what} [{change.entity} {change.entity_id}]", change.before, change.after)
    _print_remainder(sum(operations.totals(counts).values()) - len(changes), err=False)


def _print_conflicts(uow: UnitOfWork, conflicts: list[Conflict], *, err: bool) -> None:
    printed = conflicts[:_MOST_PRINTED]
    names = operations.names_of(uow, [conflict.key for conflict in printed])
    for conflict in printed:
        name = names[conflict.key]
        parts = (name.title.heading if name.title else None, name.library_code)
        line = f"  {conflict.message.text(language())} ({', '.join(filter(None, parts))})"
        click.echo(printable(line), err=err)
    _print_remainder(len(conflicts) - len(printed), err=err)


def _print_remainder(count: int, *, err: bool) -> None:
    if count > 0:
        click.echo(translate("page/and-more", count=count), err=err)


def _joined(messages: list[Message]) -> str:
    return ", ".join(message.text(language()) for message in messages)
