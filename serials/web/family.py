"""Lay out the family of a title as a diagram: earlier titles above, later ones below."""

from collections import defaultdict
from statistics import mean
from textwrap import wrap
from typing import Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.links import LinkCode, label_key
from serials.cataloguing.record import SerialRecord
from serials.services.titles.title_family import Family

WIDTH, HEIGHT = 216, 84
_ACROSS: Final = WIDTH + 84
_DOWN: Final = HEIGHT + 62
_MARGIN: Final = 4


class Node(NamedTuple):
    serial_id: int | None
    title: str
    years: str
    x: float
    y: float

    @property
    def lines(self) -> list[str]:
        return wrap(self.title, 27, max_lines=3, placeholder="…")


class Edge(NamedTuple):
    code: LinkCode
    label: str
    """The key of its message."""
    path: str
    x: float
    y: float


class Diagram(NamedTuple):
    nodes: list[Node]
    edges: list[Edge]
    width: float
    height: float


def diagram(family: Family) -> Diagram | None:
    """A title that has no record is keyed by the negative id of the link that names it."""
    if not family.links:
        return None
    ends = {link: (link.target_id or -link.id, link.source_id or -link.id) for link in family.links}
    rows = _rows(family, [(link.code, *pair) for link, pair in ends.items()])
    widest = max(map(len, rows.values()))
    places = {
        key: (
            _MARGIN + ((widest - len(keys)) / 2 + column) * _ACROSS,
            _MARGIN + (row - min(rows)) * _DOWN,
        )
        for row, keys in rows.items()
        for column, key in enumerate(keys)
    }
    nodes = [
        Node(
            key,
            serial.heading,
            f"{serial.first_year or '?'}–{serial.last_year or ''}"
            if serial.first_year or serial.last_year
            else "",
            *places[key],
        )
        for key, serial in family.serials.items()
    ]
    nodes += [
        Node(
            None,
            filing.unmarked(SerialRecord.from_json(link.named).citation),
            "",
            *places[-link.id],
        )
        for link in family.links
        if link.named
    ]
    edges = [
        _edge(link.code, places[earlier], places[later]) for link, (earlier, later) in ends.items()
    ]
    nodes.sort(key=lambda node: (node.y, node.x))
    return Diagram(
        nodes,
        edges,
        max(node.x for node in nodes) + WIDTH + _MARGIN,
        nodes[-1].y + HEIGHT + _MARGIN,
    )


def _rows(family: Family, links: list[tuple[LinkCode, int, int]]) -> dict[int, list[int]]:
    level = family.generations()
    above: dict[int, list[int]] = defaultdict(list)
    below: dict[int, list[int]] = defaultdict(list)
    for code, earlier, later in links:
        step = code != LinkCode.MERGES_WITH
        level.setdefault(earlier, level.get(later, 0) - step)
        level.setdefault(later, level[earlier] + step)
        if step:
            above[later].append(earlier)
            below[earlier].append(later)
    for key in below.keys() - above.keys():  # a first title stands just over what follows it
        level[key] = min(level[later] for later in below[key]) - 1
    for code, one, other in links:
        if code == LinkCode.MERGES_WITH:
            for loose, fixed in ((one, other), (other, one)):
                level[loose] = level[loose] if loose in above or loose in below else level[fixed]
    rows: dict[int, list[int]] = {}
    column: dict[int, int] = {}
    for row in sorted(set(level.values())):
        keys = [key for key in level if level[key] == row]
        keys.sort(
            key=lambda key: (
                mean([column[each] for each in above[key] if each in column] or [len(keys)]),
                min(below[key], default=0),
                abs(key),
            )
        )
        rows[row] = keys
        column |= {key: place for place, key in enumerate(keys)}
    return rows


def _edge(code: LinkCode, start: tuple[float, float], end: tuple[float, float]) -> Edge:
    label = label_key(code, forward=False)
    if start[1] == end[1]:
        left, right, y = min(start[0], end[0]) + WIDTH, max(start[0], end[0]), start[1] + HEIGHT / 2
        return Edge(code, label, f"M{left} {y}H{right}", left + (_ACROSS - WIDTH) / 2, y - 6)
    x1, x2 = start[0] + WIDTH / 2, end[0] + WIDTH / 2
    y1, y2 = (start[1] + HEIGHT, end[1]) if start[1] < end[1] else (start[1], end[1] + HEIGHT)
    middle = (y1 + y2) / 2
    return Edge(
        code, label, f"M{x1} {y1}C{x1} {middle} {x2} {middle} {x2} {y2}", (x1 + x2) / 2, middle + 4
    )
