"""Write and read the imprint: where a serial is published, and by whom.

A publisher follows ` : ` and a further place follows ` ; `, as in `Roma ; Bari : Laterza`.
Square brackets enclose what the cataloguer supplied. The rules are in sections S4A and S4B of the
Guida SBN, the Italian cataloguing manual.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

NO_PLACE: Final = "[S.l.]"
"""Sine loco: the place is not known."""
NO_PUBLISHER: Final = "[s.n.]"
"""Sine nomine: the publisher is not known."""

_MARK = re.compile(r"( ; | : )")
_COLON_AFTER_ABBREVIATION = re.compile(r"(?<=\.): ")  # `[S.l.: s.n.]` lacks a blank


class Group(NamedTuple):
    """Some places, and the publishers that are in them."""

    places: list[str]
    publishers: list[str]


def write_imprint(places: Sequence[str], publishers: Sequence[str]) -> str:
    """Return the imprint of a record.

    A record does not say which publisher is where. If it has as many of each, they are taken to
    pair off: `Milano : Hoepli ; Torino : Utet` (S4B3).
    """
    if len(places) > 1 and len(places) == len(publishers):
        pairs = zip(places, publishers, strict=True)
        text = " ; ".join(f"{place} : {publisher}" for place, publisher in pairs)
    else:
        text = " : ".join([" ; ".join(places) or NO_PLACE, *publishers])
    return text.replace(f"{NO_PLACE} : {NO_PUBLISHER}", "[S.l. : s.n.]")


def read_imprint(text: str) -> list[Group]:
    """Split an imprint into groups. A place that follows a publisher starts a new one."""
    if not text:
        return []
    groups: list[Group] = []
    for mark, element in _elements(_COLON_AFTER_ABBREVIATION.sub(" : ", text)):
        if mark == " : ":  # `Laterza` in `Roma ; Bari : Laterza`
            groups[-1].publishers.append(element)
        elif groups and not groups[-1].publishers:  # `Bari`
            groups[-1].places.append(element)
        else:  # `Roma`, or any place after a publisher
            groups.append(Group([element], []))
    return groups


def pairings(groups: Sequence[Group]) -> set[tuple[str, str]]:
    """Return which publisher is where, as pairs of a place and a publisher."""
    return {
        (place, publisher)
        for group in groups
        for place in group.places
        for publisher in group.publishers
    }


def _elements(text: str) -> Iterator[tuple[str, str]]:
    """Yield each place or publisher, with the mark that precedes it.

    Those that share a pair of brackets get a pair each: `[S.l. : s.n.]` is `[S.l.]` and `[s.n.]`.
    """
    # Marks and elements alternate, once the first element is given an empty mark.
    parts = ["", *_MARK.split(text)]
    marks, elements = parts[::2], parts[1::2]
    in_brackets = False
    for mark, element in zip(marks, elements, strict=True):
        if in_brackets:
            element = "[" + element
        in_brackets = element.count("[") > element.count("]")
        if in_brackets:
            element += "]"
        yield mark, element
