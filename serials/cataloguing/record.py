"""The bibliographic record of a serial, as a plain value."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.identifiers import Identifier
from serials.codes import Code


class Nature(Code):
    """What kind of publication a record describes, by SBN's letter for it."""

    PERIODICAL = "S"
    SERIES = "C"
    """A publisher's series of books (collezione)."""
    MONOGRAPH = "M"
    """A book. It is recorded only because it is linked to a serial, as a supplement may be."""


class PublicationStatus(Code):
    """Whether a title is still being published."""

    CURRENT = "current"
    CEASED = "ceased"
    UNKNOWN = "unknown"


class OtherTitle(NamedTuple):
    """A variant, parallel, key or uniform title, or that of an article or column."""

    kind: str
    title: str
    note: str | None = None
    sequence: str | None = None


class Name(NamedTuple):
    name: str
    type: str = "E"
    responsibility: int = 3


class Suspension(NamedTuple):
    """Years in which nothing was published. Without `last_year`, publication has not resumed."""

    first_year: int
    last_year: int | None = None


class EarlierFrequency(NamedTuple):
    frequency: str
    last_year: int | None = None


@dataclass(frozen=True, kw_only=True)
class SerialRecord:
    """What a cataloguer stated. A field that was left out is None, or empty.

    A record that comes from a form or a file holds its values as they were typed, so `nature` may
    be "s" or "x". `validation.validate_record` puts every value in its normal form, or refuses it.
    """

    title: str = ""
    nature: Nature = Nature.PERIODICAL
    dependent_title: str | None = None
    other_title_information: str | None = None
    responsibility: str | None = None
    edition: str | None = None
    numbering: str | None = None
    places: tuple[str, ...] = ()
    publishers: tuple[str, ...] = ()
    dates: str | None = None
    physical_description: str | None = None
    notes: tuple[str, ...] = ()
    carrier: str | None = None
    country: str | None = None
    languages: tuple[str, ...] = ()
    genres: tuple[str, ...] = ()
    url: str | None = None
    other_titles: tuple[OtherTitle, ...] = ()
    names: tuple[Name, ...] = ()
    identifiers: tuple[Identifier, ...] = ()
    status: PublicationStatus = PublicationStatus.UNKNOWN
    first_year: int | None = None
    last_year: int | None = None
    date_type: str | None = None
    original_year: int | None = None
    latest_first_year: int | None = None
    suspensions: tuple[Suspension, ...] = ()
    frequency: str | None = None
    earlier_frequencies: tuple[EarlierFrequency, ...] = ()
    level: str | None = None
    reported_ceased: bool = False
    """Whether an imported record says that it ceased, though it is not marked so here."""
    reported_last_year: int | None = None
    confirmed_year: int | None = None
    """When a person last confirmed that it is still published."""

    def values_of(self, *kinds: str) -> list[str]:
        return [value for kind, value in self.identifiers if kind in kinds]

    def first(self, kind: str) -> str | None:
        return next((value for other, value in self.identifiers if other == kind), None)

    @property
    def title_proper(self) -> str:
        """The title with its dependent part, and its filing mark if one was typed."""
        return f"{self.title}. {self.dependent_title}" if self.dependent_title else self.title

    @property
    def marked_heading(self) -> str:
        """The title as it is cited: a generic one needs its responsibility to be told apart."""
        if self.responsibility and filing.is_generic(self.title):
            return f"{self.title_proper} / {self.responsibility}"
        return self.title_proper

    @property
    def heading(self) -> str:
        return filing.unmarked(self.marked_heading)

    @property
    def citation(self) -> str:
        """How to name a title that may be known only by a number."""
        return self.marked_heading or ", ".join(value for _, value in self.identifiers)

    def separated(self) -> "SerialRecord":
        """Return the record with what was typed after the title, by ISBD's marks, in its own field."""
        if " / " not in self.title and " : " not in self.title:
            return self
        rest, _, responsibility = self.title.partition(" / ")
        title, _, information = rest.partition(" : ")
        if (responsibility and self.responsibility) or (
            information and self.other_title_information
        ):
            return self
        return replace(
            self,
            title=title,
            responsibility=responsibility or self.responsibility,
            other_title_information=information or self.other_title_information,
        )

    def stated(self) -> dict[str, Any]:
        """Return the fields that say something."""
        return {
            name: value for name, value in vars(self).items() if value and value != DEFAULTS[name]
        }

    def to_json(self) -> dict[str, Any]:
        stated = self.stated().items()
        return {
            name: _plain(name, value) if type(value) is tuple else value for name, value in stated
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "SerialRecord":
        return cls.of({name: field_value(name, value) for name, value in data.items()})

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "SerialRecord":
        """Do as the constructor does, without its slow way of setting each frozen field."""
        record = object.__new__(cls)
        vars(record).update(DEFAULTS)
        vars(record).update(values)
        return record


DEFAULTS: Final[dict[str, Any]] = {field.name: field.default for field in fields(SerialRecord)}
_PARTS: Final[dict[str, Any]] = {
    "other_titles": OtherTitle,
    "names": Name,
    "identifiers": Identifier,
    "suspensions": Suspension,
    "earlier_frequencies": EarlierFrequency,
}
_CODES: Final[dict[tuple[str, str], Code]] = {
    **{("nature", nature): nature for nature in Nature},
    **{("status", status): status for status in PublicationStatus},
}
"""The enum member for a field's text. Text that is not here is left for validation to refuse."""


def field_value(name: str, value: Any) -> Any:
    """Return the value of a field from its JSON form, in which null clears it."""
    if value is None:
        return DEFAULTS[name]
    if type(value) is str:
        return _CODES.get((name, value), value)
    if name in _PARTS:
        return tuple(_PARTS[name](**part) if isinstance(part, dict) else part for part in value)
    return tuple(value) if isinstance(value, list) else value


def _plain(name: str, value: tuple[Any, ...]) -> list[Any]:
    if name in _PARTS:
        return [part._asdict() for part in value]
    return list(value)
