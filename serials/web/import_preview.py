"""Prepare what a trial import would change, for the table on its page.

Changes and deletions come first, since those are what a person must check. New records follow.
"""

from typing import Final, NamedTuple

from serials.messages import Message
from serials.storage.base import Json
from serials.storage.log import ChangeAction, Entity
from serials.web.differences import Difference, differences
from serials.web.wording import in_words, label, translate

_MOST_CHANGED: Final = 500
_MOST_CREATED: Final = 100


class PreviewRow(NamedTuple):
    """One record that would change, in the visitor's language."""

    where: str
    what: str
    """Such as "Holding changed"."""
    subject: str
    """Its title and library."""
    action: str
    differences: list[Difference]


class PreviewTable(NamedTuple):
    """The rows that fit on the page, and how many more there are."""

    rows: list[PreviewRow]
    more: int


def preview_table(stored: Json | None) -> PreviewTable:
    """Return the table for `ImportJob.changes`, which is None unless a trial has ended."""
    if stored is None:
        return PreviewTable([], 0)
    changes = stored["changes"]
    created = [change for change in changes if change["action"] == ChangeAction.CREATED]
    changed = [change for change in changes if change["action"] != ChangeAction.CREATED]
    rows = [_row(change) for change in (*changed[:_MOST_CHANGED], *created[:_MOST_CREATED])]
    return PreviewTable(rows, more=len(changes) + stored["unlisted"] - len(rows))


def _row(change: Json) -> PreviewRow:
    before, after = change["before"], change["after"]
    if change["entity"] == Entity.HOLDING and change["title_before"]:  # it moves
        before = before | {"serial_id": f"{change['title_before']} ({before['serial_id']})"}
        after = after | {"serial_id": change["title"]}
    rows = differences(before, after)
    if not before or not after:  # the subject names these already
        rows = [row for row in rows if row.label not in (label("library"), label("title"))]
    names = (change["title"], (after or before).get("library"))
    return PreviewRow(
        where=in_words(Message.from_json(change["where"])),
        what=translate(f"change/{change['entity']}-{change['action']}"),
        subject=" · ".join(filter(None, names)),
        action=change["action"],
        differences=rows,
    )
