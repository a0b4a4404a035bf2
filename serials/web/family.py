"""Draw the family of a title: a box for each title that it was or became, and lines between them.

Earlier titles are above later ones, as `family_rows` arranges them. This module turns the rows into
coordinates, in pixels from the top left, for the SVG in `templates/family.html`.
"""

from textwrap import wrap
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.links import LinkCode, label_key
from serials.services.titles.title_family import Family
from serials.storage.catalogue import Serial
from serials.web.family_rows import Connection, NodeKey, arrange_in_rows

NODE_WIDTH: Final = 216
NODE_HEIGHT: Final = 84
_COLUMN_GAP: Final = 84
_ROW_GAP: Final = 62
_MARGIN: Final = 4
_CHARACTERS_PER_LINE: Final = 27
_LABEL_ABOVE_LINE: Final = 6
_LABEL_HALF_HEIGHT: Final = 4
"""SVG places a text by its baseline, so a label is lowered by this to be centred on a curve."""


class _Point(NamedTuple):
    """A place in the drawing. `y` grows downwards."""

    x: float
    y: float


class Node(NamedTuple):
    """The box of one title, with its top left corner at `x` and `y`."""

    serial_id: int | None
    """None if the title is only named in a link, and has no record."""
    title: str
    years: str
    x: float
    y: float

    @property
    def lines(self) -> list[str]:
        """The title, wrapped and cut to fit the box."""
        return wrap(self.title, _CHARACTERS_PER_LINE, max_lines=3, placeholder="…")


class Edge(NamedTuple):
    """The line of one link, as an SVG path, with its label at `x` and `y`."""

    code: LinkCode
    """The kind of link, such as "continues" or "absorbs"."""
    path: str
    x: float
    y: float

    @property
    def label(self) -> str:
        """The key of the message that reads along the line, such as "continued by"."""
        return label_key(self.code, forward=False)


class Diagram(NamedTuple):
    """The whole drawing. Its nodes are in reading order, which is also the order of the tab key."""

    nodes: list[Node]
    edges: list[Edge]
    width: float
    height: float


def diagram(family: Family) -> Diagram | None:
    """Draw a family, or return None if the title has never changed."""
    if not family.links:
        return None
    connections = [Connection.of(link) for link in family.links]
    corners = _corners(arrange_in_rows(family.generations(), connections))
    nodes = sorted(_nodes(family, corners), key=lambda node: (node.y, node.x))
    return Diagram(
        nodes=nodes,
        edges=[
            _edge(code, corners[earlier], corners[later]) for code, earlier, later in connections
        ],
        width=max(node.x for node in nodes) + NODE_WIDTH + _MARGIN,
        height=max(node.y for node in nodes) + NODE_HEIGHT + _MARGIN,
    )


def _corners(rows: dict[int, list[NodeKey]]) -> dict[NodeKey, _Point]:
    """Return the top left corner of each box. Every row is centred on the widest."""
    widest = max(len(keys) for keys in rows.values())
    top_row = min(rows)
    corners = {}
    for row, keys in rows.items():
        indent = (widest - len(keys)) / 2
        for column, key in enumerate(keys):
            corners[key] = _Point(
                x=_MARGIN + (indent + column) * (NODE_WIDTH + _COLUMN_GAP),
                y=_MARGIN + (row - top_row) * (NODE_HEIGHT + _ROW_GAP),
            )
    return corners


def _nodes(family: Family, corners: dict[NodeKey, _Point]) -> list[Node]:
    """Return a box for each title that has a record, and one for each that a link only names."""
    nodes = [
        Node(serial_id, serial.heading, _years(serial), *corners[serial_id])
        for serial_id, serial in family.serials.items()
    ]
    for link in family.links:
        if link.named:  # it describes a title that has no record
            # `unmarked` removes the `*` that may mark the word by which a title is sorted.
            title = filing.unmarked(link.named_record.citation)
            key = -link.id  # having no id of its own, the title is known by its link: see `NodeKey`
            nodes.append(Node(None, title, "", *corners[key]))
    return nodes


def _years(serial: Serial) -> str:
    """Return `1950–1960`, `1950–` or `?–1960`, or nothing if neither year is known."""
    if not serial.first_year and not serial.last_year:
        return ""
    return f"{serial.first_year or '?'}–{serial.last_year or ''}"


def _edge(code: LinkCode, start: _Point, end: _Point) -> Edge:
    """Join two boxes, given by their corners."""
    if start.y == end.y:
        return _level_edge(code, start, end)
    return _curved_edge(code, start, end)


def _level_edge(code: LinkCode, start: _Point, end: _Point) -> Edge:
    """Draw a straight line between the facing sides of two boxes in one row."""
    left = min(start.x, end.x) + NODE_WIDTH
    right = max(start.x, end.x)
    y = start.y + NODE_HEIGHT / 2
    # In an SVG path, M moves to a point and H draws horizontally.
    return Edge(code, f"M{left} {y}H{right}", x=left + _COLUMN_GAP / 2, y=y - _LABEL_ABOVE_LINE)


def _curved_edge(code: LinkCode, start: _Point, end: _Point) -> Edge:
    """Draw an S-shaped curve between the bottom of the upper box and the top of the lower."""
    start_x, end_x = start.x + NODE_WIDTH / 2, end.x + NODE_WIDTH / 2
    if start.y < end.y:  # `start` is the upper box
        start_y, end_y = start.y + NODE_HEIGHT, end.y
    else:
        start_y, end_y = start.y, end.y + NODE_HEIGHT
    middle_y = (start_y + end_y) / 2
    # In an SVG path, M moves to a point, and C curves by way of two control points to a third.
    path = f"M{start_x} {start_y}C{start_x} {middle_y} {end_x} {middle_y} {end_x} {end_y}"
    return Edge(code, path, x=(start_x + end_x) / 2, y=middle_y + _LABEL_HALF_HEIGHT)
