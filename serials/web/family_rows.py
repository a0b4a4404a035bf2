"""Decide in which row, and in which order, the titles of a family stand in its diagram.

A *family* is all the titles that a serial came from or turned into. A title stands below those that
it succeeds, and beside one that it merges with. If A and B merge to form C, which is renamed D, the
rows are `[A, B]`, `[C]` and `[D]`.
"""

from statistics import mean
from typing import NamedTuple

from serials.cataloguing.links import LinkCode
from serials.storage.catalogue import Link

NodeKey = int
"""What identifies a title in the diagram: normally its serial's id.

A link may name a title that has no record, and so no id. Its key is the link's id, made negative.
"""


class Connection(NamedTuple):
    """A link between two nodes. Of two titles that merge, neither is really the earlier."""

    code: LinkCode
    earlier: NodeKey
    later: NodeKey

    @classmethod
    def of(cls, link: Link) -> "Connection":
        """Convert a stored link, whose source is the later title."""
        key_without_record = -link.id  # see `NodeKey`
        return cls(
            link.code,
            earlier=link.target_id or key_without_record,
            later=link.source_id or key_without_record,
        )

    @property
    def is_merger(self) -> bool:
        """Whether its two titles belong side by side."""
        return self.code == LinkCode.MERGES_WITH


class _Neighbours:
    """The titles that each title directly succeeds, and is directly succeeded by."""

    def __init__(self, connections: list[Connection]) -> None:
        self.above: dict[NodeKey, list[NodeKey]] = {}
        self.below: dict[NodeKey, list[NodeKey]] = {}
        for connection in connections:
            if not connection.is_merger:
                self.above.setdefault(connection.later, []).append(connection.earlier)
                self.below.setdefault(connection.earlier, []).append(connection.later)

    def has_any(self, key: NodeKey) -> bool:
        """Whether a title has any predecessor or successor."""
        return key in self.above or key in self.below


def arrange_in_rows(
    generations: dict[int, int], connections: list[Connection]
) -> dict[int, list[NodeKey]]:
    """Return the nodes of each row from left to right. Row numbers may be negative, or skip.

    `generations` gives a number to each serial's id: 0 for the oldest titles, and for any other a
    higher number than those of the titles that it succeeds.
    """
    neighbours = _Neighbours(connections)
    row_of = _row_numbers(generations, connections, neighbours)
    column_of: dict[NodeKey, int] = {}

    def left_to_right(key: NodeKey) -> tuple[float, int, int]:
        """Return the key that sorts a row so that few lines cross.

        Titles are ordered by the mean column of their predecessors. Among equals, those that have
        the same successor are kept together, and then the id decides.
        """
        columns = [
            column_of[other] for other in neighbours.above.get(key, ()) if other in column_of
        ]
        first_successor = min(neighbours.below.get(key, ()), default=0)
        mean_column = mean(columns) if columns else 0  # with no predecessor, it goes to the left
        return mean_column, first_successor, abs(key)  # `abs` gives a negative key's link id

    rows = {}
    for row in sorted(set(row_of.values())):
        rows[row] = sorted((key for key in row_of if row_of[key] == row), key=left_to_right)
        column_of.update({key: column for column, key in enumerate(rows[row])})
    return rows


def _row_numbers(
    generations: dict[int, int], connections: list[Connection], neighbours: _Neighbours
) -> dict[NodeKey, int]:
    """Return the row of each title: its generation, with three adjustments."""
    row_of = dict(generations)
    # A title with no record has no generation, so the other end of its link places it.
    for connection in connections:
        rows_apart = 0 if connection.is_merger else 1
        row_of.setdefault(connection.earlier, row_of.get(connection.later, 0) - rows_apart)
        row_of.setdefault(connection.later, row_of[connection.earlier] + rows_apart)
    # A title with no predecessor stands just above what follows it, and not at the very top.
    for key in neighbours.below.keys() - neighbours.above.keys():
        row_of[key] = min(row_of[later] for later in neighbours.below[key]) - 1
    # A title that is tied to the family only by a merger stands beside its partner.
    for connection in connections:
        if not connection.is_merger:
            continue
        if not neighbours.has_any(connection.earlier):
            row_of[connection.earlier] = row_of[connection.later]
        elif not neighbours.has_any(connection.later):
            row_of[connection.later] = row_of[connection.earlier]
    return row_of
