"""A bibliographic record as the fields of a form, and back."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, Final

from werkzeug.datastructures import MultiDict

from serials.cataloguing.frequency import FREQUENCIES
from serials.cataloguing.identifiers import KINDS
from serials.cataloguing.record import (
    Carrier,
    DateType,
    Level,
    NameType,
    Nature,
    OtherTitleKind,
    PublicationStatus,
    SerialRecord,
)
from serials.services.titles.editing import SHORTCUTS
from serials.web import typed

TEXTS: Final = (
    "title",
    "dependent_title",
    "other_title_information",
    "responsibility",
    "edition",
    "numbering",
    "dates",
    "physical_description",
    "country",
    "url",
)
YEARS: Final = ("first_year", "last_year", "original_year", "latest_first_year")
LINES: Final = ("places", "publishers", "notes")
CODES: Final = ("languages", "genres")
CHOICES: Final = {
    "nature": Nature.choices(),
    "status": PublicationStatus.choices(),
    "frequency": ("", *FREQUENCIES),
    "carrier": ("", *Carrier.choices()),
    "date_type": ("", *DateType.choices()),
    "level": ("", *Level.choices()),
}
# For each list, its columns with their choices. A row counts if its first column is filled.
ROWS: Final[dict[str, dict[str, tuple[str, ...]]]] = {
    "identifiers": {"value": (), "kind": KINDS},
    "other_titles": {"title": (), "kind": OtherTitleKind.choices(), "note": (), "sequence": ()},
    "names": {
        "name": (),
        "type": ("E", *(each for each in NameType.choices() if each != "E")),
        "responsibility": ("3", "1", "2"),
    },
    "suspensions": {"first_year": (), "last_year": ()},
    "earlier_frequencies": {"frequency": ("", *FREQUENCIES), "last_year": ()},
}


def as_fields(record: SerialRecord) -> "MultiDict[str, str]":
    fields = MultiDict(
        {name: str(getattr(record, name) or "") for name in (*TEXTS, *YEARS, *CHOICES)}
    )
    fields.update({name: "\n".join(getattr(record, name)) for name in LINES})
    fields.update({name: " ".join(getattr(record, name)) for name in CODES})
    fields.update({kind: record.first(kind) or "" for kind in SHORTCUTS})
    others = [
        each
        for each in record.identifiers
        if each.kind not in SHORTCUTS or each.value != record.first(each.kind)
    ]
    for name, columns in ROWS.items():
        for column in columns:
            items = others if name == "identifiers" else getattr(record, name)
            fields.setlist(f"{name}-{column}", [str(getattr(item, column) or "") for item in items])
    return fields


def rows(fields: "MultiDict[str, str]", name: str) -> list[dict[str, str]]:
    cells = zip_longest(
        *(fields.getlist(f"{name}-{column}") for column in ROWS[name]), fillvalue=""
    )
    return [dict(zip(ROWS[name], row, strict=True)) for row in cells if row[0].strip()]


def from_fields() -> dict[str, Any]:
    """Return what was typed, as `titles.create` and `titles.update` take it."""
    values: dict[str, Any] = {name: typed.text(name) or None for name in (*TEXTS, *CHOICES)}
    values |= {name: typed.number(name) for name in YEARS}
    values |= {
        name: [line for line in typed.text(name).splitlines() if line.strip()] for name in LINES
    }
    values |= {name: typed.text(name).replace(",", " ").split() for name in CODES}
    values |= {
        name: [dict(_cells(name, row)) for row in rows(typed.values(), name)] for name in ROWS
    }
    values["identifiers"][:0] = [
        {"kind": kind, "value": typed.text(kind)} for kind in SHORTCUTS if typed.text(kind)
    ]
    return values


def _cells(name: str, row: dict[str, str]) -> Iterator[tuple[str, Any]]:
    for column, text in row.items():
        is_number = column.endswith("year") or column == "responsibility"
        yield column, typed.whole(text.strip(), name) if is_number else text
