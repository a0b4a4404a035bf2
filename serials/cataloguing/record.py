"""The bibliographic record of a serial, as a plain value, and the codes that its fields hold.

A serial is a publication that comes out in issues, such as a journal. Its record describes the
publication itself: its title, its publisher, the years in which it came out. What any one library
holds of it is a holding, and is no part of the record.

Most codes are those of SBN, Italy's national library network. A title may contain a *filing mark*:
an asterisk before the word under which it is sorted, as in `The *Times`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Final, NamedTuple

from serials.cataloguing import filing
from serials.cataloguing.identifiers import Identifier, first_of_kind
from serials.codes import Code


class Nature(Code):
    """What kind of publication a record describes, by SBN's letter for it."""

    PERIODICAL = "S"
    SERIES = "C"
    """A publisher's series of books. The letter is that of the Italian `collezione`."""
    MONOGRAPH = "M"
    """A book. It is recorded only because it is linked to a serial, as a supplement may be."""


class PublicationStatus(Code):
    """Whether a title is still being published."""

    CURRENT = "current"
    CEASED = "ceased"
    UNKNOWN = "unknown"


class DateType(Code):
    """SBN's letter for how the first and last year of a record are to be read."""

    CURRENT = "A"
    CEASED = "B"
    REPRODUCTION = "E"
    """The years are those of a reprint. `original_year` dates what was reprinted."""
    UNCERTAIN = "F"
    """The title began at some time between `first_year` and `latest_first_year`."""


class Level(Code):
    """How full a description is meant to be, from the barest to the fullest."""

    RETROSPECTIVE = "REC"
    """Copied from an older catalogue."""
    MINIMAL = "MIN"
    MEDIUM = "MED"
    FULL = "MAX"


class Carrier(Code):
    """What the serial is published on."""

    PRINT = "print"
    MICROFORM = "microform"
    ONLINE = "online"
    ELECTRONIC = "electronic"
    """On a disc or the like."""
    OTHER = "other"


class OtherTitleKind(Code):
    """Why a serial may be looked for under another title than its own."""

    VARIANT = "variant"
    """Another form of the title, such as one that some issues bore."""
    PARALLEL = "parallel"
    """The title in a second language, printed beside the first."""
    KEY = "key"
    """The unique name that goes with the ISSN, the international number of a serial."""
    UNIFORM = "uniform"
    """The title under which a catalogue gathers all the editions of a work."""
    ARTICLE = "article"
    """The title of an article or column in the serial."""


class NameType(Code):
    """SBN's letter for the form of a name.

    An inverted name puts the surname first, and a compound one is filed under several words. A body
    is an organisation, and a subordinate body is a part of one, such as a university's department.
    """

    PERSON_DIRECT = "A"
    PERSON_DIRECT_COMPOUND = "B"
    PERSON_INVERTED = "C"
    PERSON_INVERTED_COMPOUND = "D"
    BODY = "E"
    TEMPORARY_BODY = "R"
    """A conference, an exhibition or the like."""
    SUBORDINATE_BODY = "G"


# How large a part a person or body has in a serial: the chief one, an equal share, or a lesser one.
MAIN_RESPONSIBILITY: Final = 1
COORDINATE_RESPONSIBILITY: Final = 2
SECONDARY_RESPONSIBILITY: Final = 3

MAX_LANGUAGES: Final = 3
"""How many languages a record may name."""


class OtherTitle(NamedTuple):
    """A further title under which a serial can be found."""

    kind: OtherTitleKind
    title: str
    note: str | None = None
    sequence: str | None = None
    """Where in the serial it is, as for an article."""


class Name(NamedTuple):
    """A person or body that is responsible for a serial, such as the society that issues it."""

    name: str
    type: NameType = NameType.BODY
    responsibility: int = SECONDARY_RESPONSIBILITY
    """One of the three ranks above. Only one name of a record may have the main responsibility."""


class Suspension(NamedTuple):
    """Years in which nothing was published. Without `last_year`, publication has not resumed."""

    first_year: int
    last_year: int | None = None


class EarlierFrequency(NamedTuple):
    """A frequency that the serial had until `last_year`, as a key of `frequency.FREQUENCIES`."""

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
    """The name of a section: `Part A` in `Physics. Part A`."""
    other_title_information: str | None = None
    """The subtitle."""
    responsibility: str | None = None
    """Who issues it, as printed: `Royal Society` in `Annals / Royal Society`."""
    edition: str | None = None
    numbering: str | None = None
    """The first and the last issue published: `Vol. 1, no. 1 (1949)-vol. 12 (1960)`."""
    places: tuple[str, ...] = ()
    publishers: tuple[str, ...] = ()
    dates: str | None = None
    """The dates of publication as they are shown: `[1935]-1953`."""
    physical_description: str | None = None
    notes: tuple[str, ...] = ()
    carrier: Carrier | None = None
    country: str | None = None
    languages: tuple[str, ...] = ()
    genres: tuple[str, ...] = ()
    """SBN's one-character codes for the kind of content."""
    url: str | None = None
    other_titles: tuple[OtherTitle, ...] = ()
    names: tuple[Name, ...] = ()
    identifiers: tuple[Identifier, ...] = ()
    status: PublicationStatus = PublicationStatus.UNKNOWN
    first_year: int | None = None
    """Only if it was stated. `life.life_of` falls back on the numbering, for both years."""
    last_year: int | None = None
    date_type: DateType | None = None
    original_year: int | None = None
    """For a reprint, the year of the original."""
    latest_first_year: int | None = None
    """If the start is uncertain, the latest year in which it may have been."""
    suspensions: tuple[Suspension, ...] = ()
    frequency: str | None = None
    """A key of `frequency.FREQUENCIES`."""
    earlier_frequencies: tuple[EarlierFrequency, ...] = ()
    level: Level | None = None
    reported_ceased: bool = False
    """Whether an imported record says that it ceased, though it is not marked so here."""
    reported_last_year: int | None = None
    """The year in which that imported record says that it ceased."""
    confirmed_year: int | None = None
    """The year in which a person last confirmed that it is still published."""

    def values_of(self, *kinds: str) -> list[str]:
        """Return the values of all the identifiers of some kinds."""
        return [number.value for number in self.identifiers if number.kind in kinds]

    def first(self, kind: str) -> str | None:
        """Return the value of the first identifier of a kind, as in `record.first(ISSN)`."""
        return first_of_kind(self.identifiers, kind)

    @property
    def title_proper(self) -> str:
        """The title with the name of its section, and with its filing mark if one was typed."""
        if self.dependent_title:
            return f"{self.title}. {self.dependent_title}"
        return self.title

    @property
    def marked_heading(self) -> str:
        """The title as it is cited, with its filing mark if one was typed.

        Countless serials are called `Annals`, so such a title is followed by who issues it.
        """
        if self.responsibility and filing.is_generic(self.title):
            return f"{self.title_proper} / {self.responsibility}"
        return self.title_proper

    @property
    def heading(self) -> str:
        """The title as it is shown in lists and messages."""
        return filing.unmarked(self.marked_heading)

    @property
    def citation(self) -> str:
        """The heading or, for a record that has no title, its identifiers."""
        return self.marked_heading or ", ".join(number.value for number in self.identifiers)

    def separated(self) -> "SerialRecord":
        """Move a subtitle or a responsibility that was typed into the title to its own field.

        `Annals : history / Royal Society` fills three fields. The record itself is returned if
        there is nothing to move, or if a field that would be filled already has a value.
        """
        if " / " not in self.title and " : " not in self.title:
            return self
        rest, _, responsibility = self.title.partition(" / ")
        title, _, information = rest.partition(" : ")
        if responsibility and self.responsibility:
            return self
        if information and self.other_title_information:
            return self
        return replace(
            self,
            title=title,
            responsibility=responsibility or self.responsibility,
            other_title_information=information or self.other_title_information,
        )

    def stated(self) -> dict[str, Any]:
        """Return the fields that are neither empty nor at their default, by name."""
        return {
            name: value for name, value in vars(self).items() if value and value != DEFAULTS[name]
        }

    def to_json(self) -> dict[str, Any]:
        """Return the form in which a record is stored and logged: only its stated fields."""
        data = self.stated()
        for name, value in data.items():
            if type(value) is tuple:
                data[name] = _json_list(name, value)
        return data

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "SerialRecord":
        """Read what `to_json` wrote, or the same shape from a request. Nothing is validated."""
        return cls.of({name: field_value(name, value) for name, value in data.items()})

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "SerialRecord":
        """Return `SerialRecord(**values)`, but faster: an import builds records by the million.

        The constructor of a frozen dataclass sets each field through a slow call.
        """
        record = object.__new__(cls)
        vars(record).update(DEFAULTS)
        vars(record).update(values)
        return record


DEFAULTS: Final[dict[str, Any]] = {field.name: field.default for field in fields(SerialRecord)}
"""The value of each field when it is left out."""

_ITEM_TYPES: Final[dict[str, Any]] = {
    "other_titles": OtherTitle,
    "names": Name,
    "identifiers": Identifier,
    "suspensions": Suspension,
    "earlier_frequencies": EarlierFrequency,
}
"""The fields that are lists of objects in JSON, with the type of their items."""

_ENUM_MEMBERS: Final[dict[tuple[str, str], Code]] = {
    **{("nature", nature): nature for nature in Nature},
    **{("status", status): status for status in PublicationStatus},
    **{("date_type", date_type): date_type for date_type in DateType},
    **{("level", level): level for level in Level},
    **{("carrier", carrier): carrier for carrier in Carrier},
}
"""The enum member for a field's name and text. Any other text is left for validation to judge."""


def field_value(name: str, value: Any) -> Any:
    """Return the value of a field from its JSON form, in which null stands for the default.

    A code inside a list item, such as `OtherTitle.kind`, is left as a string. That does no harm,
    because a `Code` member compares equal to its string.
    """
    if value is None:
        return DEFAULTS[name]
    if type(value) is str:
        return _ENUM_MEMBERS.get((name, value), value)
    if item_type := _ITEM_TYPES.get(name):
        return tuple(item_type(**item) if isinstance(item, dict) else item for item in value)
    if isinstance(value, list):
        return tuple(value)
    return value


def _json_list(name: str, items: tuple[Any, ...]) -> list[Any]:
    if name in _ITEM_TYPES:
        return [item._asdict() for item in items]
    return list(items)
