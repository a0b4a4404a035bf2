"""Headings: the other titles, and the names, under which a serial can be looked up.

Each is one field of a MARC catalogue record, and is read as one `OtherTitle` or `Name`. Often the
field has subfields (`$a`, `$b` and so on) that those values have no room for:

    702 _1  $aCalamandrei,$bPiero$4340      $4 is his role, here editor

The name is read, and the whole field is stored as well. For as long as nobody changes the name, an
export writes the stored field instead of making a new one: see `unmapped`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Final, Generic, TypeVar

from serials.cataloguing.record import Name, NameType, OtherTitle
from serials.formats.marc.record import Field, RemainingFields

Heading = TypeVar("Heading", bound=OtherTitle | Name, covariant=True)

INVERTED_NAME_TYPES: Final = (NameType.PERSON_INVERTED, NameType.PERSON_INVERTED_COMPOUND)
PERSON_NAME_TYPES: Final = (
    NameType.PERSON_DIRECT,
    NameType.PERSON_DIRECT_COMPOUND,
    *INVERTED_NAME_TYPES,
)


@dataclass(frozen=True)
class HeadingReader(Generic[Heading]):
    """How the fields with one tag are read."""

    read: Callable[[Field], Heading | None]
    mapped_codes: str = ""
    """The codes of the subfields that an export can rebuild from the value.

    It is empty for a tag that exports never make, so that such a field is always stored whole.
    """


HeadingReaders = Mapping[str, HeadingReader[OtherTitle | Name]]
"""A dialect's readers of headings, by tag."""


def read_headings(
    remaining: RemainingFields, readers: Mapping[str, HeadingReader[Heading]]
) -> list[Heading]:
    """Return the headings that `readers` can read. A field that says more stays in `remaining`."""
    headings = []
    for tag in remaining.tags_among(readers):
        reader = readers[tag]
        for field in remaining.take(tag):
            heading = reader.read(field)
            if heading:
                headings.append(heading)
            if not heading or field.has_more_than(reader.mapped_codes):
                remaining.put_back(field)
    return headings


def with_qualifier(title: str, field: Field) -> str:
    """Return a key title with what its $b adds to tell it from namesakes: `Faro (Trieste)`."""
    qualifier = (field.first("b") or "").strip("().,;: ")
    if not qualifier:
        return title
    return f"{title} ({qualifier})"


def person_type(*, is_inverted: bool, is_compound: bool) -> NameType:
    """Return the type of a person's name.

    It is inverted if the surname comes first, and compound if that first part has several words.
    `De Rossi, Mario` is both.
    """
    if is_inverted:
        return NameType.PERSON_INVERTED_COMPOUND if is_compound else NameType.PERSON_INVERTED
    return NameType.PERSON_DIRECT_COMPOUND if is_compound else NameType.PERSON_DIRECT


def body_type(parts: list[str], *, is_meeting: bool) -> NameType:
    """Return the type of an organisation's name, whose further parts name a department of it."""
    if is_meeting:
        return NameType.TEMPORARY_BODY
    return NameType.SUBORDINATE_BODY if len(parts) > 1 else NameType.BODY
