"""The places and publishers of the publication area (Guida SBN S4A, S4B), written and read."""

import re
from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

NO_PLACE: Final = "[S.l.]"
NO_PUBLISHER: Final = "[s.n.]"

_MARK = re.compile(r"( ; | : )")


class Group(NamedTuple):
    """Some places, and the publishers that are in them."""

    places: list[str]
    publishers: list[str]


def write_imprint(places: Sequence[str], publishers: Sequence[str]) -> str:
    """A record does not say which publisher is where. As many of each are taken to pair (S4B3)."""
    if len(places) == len(publishers) > 1:
        text = " ; ".join(map(" : ".join, zip(places, publishers, strict=True)))
    else:
        text = " : ".join([" ; ".join(places) or NO_PLACE, *publishers])
    return text.replace(f"{NO_PLACE} : {NO_PUBLISHER}", "[S.l. : s.n.]")


def read_imprint(text: str) -> list[Group]:
    groups: list[Group] = []
    for mark, element in _elements(re.sub(r"(?<=\.): ", " : ", text)) if text else ():
        if mark == " : ":
            groups[-1].publishers.append(element)
        elif groups and not groups[-1].publishers:
            groups[-1].places.append(element)
        else:
            groups.append(Group([element], []))
    return groups


def pairings(groups: Sequence[Group]) -> set[tuple[str, str]]:
    return {(place, name) for places, names in groups for place in places for name in names}


def _elements(text: str) -> Iterator[tuple[str, str]]:
    """Yield each element after its mark. Those within one pair of brackets get a pair each."""
    parts, inside = ["", *_MARK.split(text)], False
    for mark, typed in zip(parts[::2], parts[1::2], strict=True):
        element = "[" + typed if inside else typed
        inside = element.count("[") > element.count("]")
        yield mark, element + "]" if inside else element
