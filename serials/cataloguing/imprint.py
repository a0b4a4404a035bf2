"""Write and read the imprint: where a serial is published, and by whom.

A publisher follows ` : ` and a further place follows ` ; `, as in `Roma ; Bari : Laterza`.
Square brackets enclose what the cataloguer supplied. This punctuation is prescribed by the Guida
SBN, the Italian cataloguing manual, in its sections on the place (S4A) and the publisher (S4B).
"""

import re
from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

NO_PLACE: Final = "[S.l.]"
"""Sine loco: the place is not known."""
NO_PUBLISHER: Final = "[s.n.]"
"""Sine nomine: the publisher is not known."""

# The group makes `split` keep the marks: `Roma : Laterza` gives `Roma`, ` : ` and `Laterza`.
_MARK = re.compile(r"( ; | : )")
# A colon straight after a full stop. People type `[S.l.: s.n.]` for `[S.l. : s.n.]`.
_COLON_AFTER_ABBREVIATION = re.compile(r"(?<=\.): ")


class Group(NamedTuple):
    """Some places, and the publishers that are in them."""

    places: list[str]
    publishers: list[str]


def write_imprint(places: Sequence[str], publishers: Sequence[str]) -> str:
    """Return the imprint of a record, which lists places and publishers without pairing them."""
    if len(places) > 1 and len(places) == len(publishers):
        # The manual puts each publisher after its own place. With as many of each, we guess that
        # they pair off in order: `Milano : Hoepli ; Torino : Utet`.
        pairs = zip(places, publishers, strict=True)
        text = " ; ".join(f"{place} : {publisher}" for place, publisher in pairs)
    else:
        # All the places and then all the publishers: `Roma ; Bari : Laterza`, `[S.l.] : Laterza`.
        all_places = " ; ".join(places) or NO_PLACE
        text = " : ".join([all_places, *publishers])
    # If neither is known, the two share one pair of brackets.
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

    Those that share a pair of brackets get a pair each. So `[Roma ; Bari : Laterza]` gives
    `("", "[Roma]")`, `(" ; ", "[Bari]")` and `(" : ", "[Laterza]")`.
    """
    # Marks and elements alternate, once the first element is given an empty mark.
    parts = ["", *_MARK.split(text)]
    marks, elements = parts[::2], parts[1::2]
    bracket_is_open = False
    for mark, element in zip(marks, elements, strict=True):
        if bracket_is_open:  # an earlier element opened it: `Laterza]` becomes `[Laterza]`
            element = "[" + element
        bracket_is_open = element.count("[") > element.count("]")
        if bracket_is_open:  # a later element closes it: `[Roma` becomes `[Roma]`
            element += "]"
        yield mark, element
