"""A MARC record, whichever dialect and container it comes in."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

Subfields = tuple[tuple[str, str], ...]


class Field(NamedTuple):
    """A control field has `data`; any other has `indicators` and `subfields`."""

    tag: str
    indicators: str = "  "
    subfields: Subfields = ()
    data: str | None = None

    def all(self, codes: str) -> list[str]:
        """Return the values of some subfields. In SBN's files a lone `$` stands for none."""
        return [
            text
            for code, value in self.subfields
            if code in codes and (text := value.strip()) and text != "$"
        ]

    def first(self, codes: str) -> str | None:
        """Return the first value of the first of these subfields that has one."""
        for wanted in codes:
            for code, value in self.subfields:
                if code == wanted and (text := value.strip()) and text != "$":
                    return text
        return None

    def raw(self, code: str) -> str:
        """Return a fixed-length subfield, with its blanks."""
        return next((value for other, value in self.subfields if other == code), "")

    def has_more_than(self, codes: str) -> bool:
        return any(code not in codes for code, _ in self.subfields)

    def to_json(self) -> list[Any]:
        if self.data is not None:
            return [self.tag, self.data]
        return [self.tag, self.indicators, *[code + value for code, value in self.subfields]]

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Field":
        tag, second, *subfields = stored
        return (
            cls(tag, second, tuple((text[0], text[1:]) for text in subfields))
            if subfields
            else cls(tag, data=second)
        )


def field(tag: str, indicators: str, *subfields: tuple[str, str | None]) -> list[Field]:
    """Return a field of those subfields that have a value; none if no subfield has."""
    filled = tuple((code, value) for code, value in subfields if value)
    return [Field(tag, indicators, filled)] if filled else []


class Record(NamedTuple):
    leader: str
    fields: list[Field]


class Unread:
    """The fields of a record that have not been mapped yet. What is left at the end is kept."""

    def __init__(self, record: Record) -> None:
        self.leader = record.leader.ljust(24)
        self._fields: dict[str, list[Field]] = defaultdict(list)
        for found in record.fields:
            self._fields[found.tag].append(found)

    def __contains__(self, tag: str) -> bool:
        return tag in self._fields

    def among(self, tags: Iterable[str]) -> list[str]:
        return list(filter(self._fields.__contains__, tags))

    def peek(self, tag: str) -> list[Field]:
        return self._fields.get(tag, [])

    def take(self, *tags: str) -> list[Field]:
        taken: list[Field] = []
        for tag in tags:
            taken += self._fields.pop(tag, ())
        return taken

    def take_first(self, tag: str) -> Field:
        """Take one field, and leave any repeats. If there is none, it is empty."""
        first, *others = self.take(tag) or [Field(tag)]
        self.keep(others)
        return first

    def keep(self, fields: Iterable[Field]) -> None:
        for found in fields:
            self._fields[found.tag].append(found)

    def left(self) -> list[list[Any]]:
        return [
            found.to_json()
            for tag in sorted(self._fields)
            for found in self._fields[tag]
            if found.data or found.subfields
        ]
