"""Say in plain words what operations did, for the lists on the pages and on a terminal.

An operation of the kind `edit` that created an arrival and changed a holding is told as "Issue
received: Il Ponte, BIB1".
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

from serials.messages import Message
from serials.services import libraries
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations import history, naming, side_effects
from serials.services.operations.naming import Title
from serials.storage.base import Json
from serials.storage.log import ChangeAction, Entity
from serials.storage.operations import Operation, OperationKind

_TOLD_BY_THEIR_RECORDS: Final = (OperationKind.EDIT, OperationKind.DELETION, OperationKind.ACCESS)
_ENTITIES_BY_WEIGHT: Final = (
    Entity.SERIAL,
    Entity.HOLDING,
    Entity.ARRIVAL,
    Entity.LINK,
    Entity.LIBRARY,
    Entity.USER,
    Entity.TOKEN,
)
_NAMED_ENTITIES: Final = {Entity.LIBRARY, Entity.USER, Entity.TOKEN}
"""These have a `name`, and belong to no title."""
_MOST_LIBRARIES_NAMED: Final = 3


@dataclass(frozen=True, kw_only=True)
class Summary:
    """One line of a list of operations."""

    operation: Operation
    what: Message
    title: Title | None
    """The title that it concerns, or the first of them. An import has none."""
    names: list[str]
    """What else it concerns: the codes of libraries, or the name of a file, a user or a token."""
    counts: list[Message]
    """Such as "2 created" and "1 changed"."""


def summarise(uow: UnitOfWork, operations: Sequence[Operation]) -> list[Summary]:
    """Return a summary of each operation, as far as the actor may know."""
    titles = naming.titles_of(uow, (operation.serial_id for operation in operations))
    codes = libraries.codes(uow)
    summaries = []
    for operation in operations:
        title = None
        if operation.serial_id and not operation.in_batches:
            title = titles.get(operation.serial_id)
        counts = counts_in_words(operation.counts)
        if operation.kind in (OperationKind.ACCEPTANCE, OperationKind.DISMISSAL):
            decided = side_effects.findings_decided(uow, operation.id)
            counts.insert(0, Message("operation-count/findings", count=len(decided)))
        summary = Summary(
            operation=operation,
            what=_what(operation),
            title=title,
            names=_names(uow, operation, codes),
            counts=counts,
        )
        summaries.append(summary)
    return summaries


def counts_in_words(counts: Json) -> list[Message]:
    """Word the totals of `Operation.counts` that are not zero."""
    return [
        Message(f"operation-count/{action}", count=count)
        for action, count in history.totals(counts).items()
        if count
    ]


def _what(operation: Operation) -> Message:
    """Name an operation by its kind or, since "edit" says little, by its main change.

    A record that came or went matters more than one that changed with it, as a holding does when
    an issue arrives.
    """
    if operation.kind == OperationKind.UNDO:
        return Message("operation/undo-of", key=operation.undoes_id)
    if operation.kind in _TOLD_BY_THEIR_RECORDS:
        for action in (ChangeAction.DELETED, ChangeAction.CREATED, ChangeAction.UPDATED):
            for entity in _ENTITIES_BY_WEIGHT:
                if action in operation.counts.get(entity, {}):
                    return Message(f"change/{entity}-{action}")
    return Message(f"operation/{operation.kind}")


def _names(uow: UnitOfWork, operation: Operation, codes: dict[int, str]) -> list[str]:
    if file_name := history.file_name_of(uow.actor, operation):
        return [file_name]
    if operation.counts and operation.counts.keys() <= _NAMED_ENTITIES:
        [entry] = history.changes_of(uow, operation, limit=1)
        return [(entry.after or entry.before or {})["name"]]
    named = [codes[key] for key in operation.needed_library_ids if key in codes]
    if len(named) > _MOST_LIBRARIES_NAMED:
        return [*named[:_MOST_LIBRARIES_NAMED], "…"]
    return named
