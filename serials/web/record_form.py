"""Convert the record of a serial to the fields of its form, and back.

The record describes the publication, and `cataloguing.record.SerialRecord` explains its fields. The
constants here say which kind of control each field has, and `templates/record.html` reads them too.

A list of items with several parts is a table. Its controls are named for the field and the column,
such as `other_titles-kind`, and are sent once for each row.

Three kinds of identifier, the `SHORTCUTS`, also have a text box of their own: the ISSN, the BID
(the number in Italy's national library network) and the number in ACNP (its catalogue of
periodicals).
"""

from itertools import zip_longest
from typing import Any, Final

from werkzeug.datastructures import MultiDict

from serials.cataloguing.frequency import FREQUENCIES
from serials.cataloguing.identifiers import KINDS, Identifier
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
from serials.web import form_input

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
"""The fields that are plain text boxes."""
YEARS: Final = ("first_year", "last_year", "original_year", "latest_first_year")
LINES: Final = ("places", "publishers", "notes")
"""Lists that are typed one item to a line."""
CODES: Final = ("languages", "genres")
"""Lists that are typed on one line: `ita eng` for Italian and English."""
CHOICES: Final = {
    "nature": Nature.choices(),
    "status": PublicationStatus.choices(),
    "frequency": ("", *FREQUENCIES),
    "carrier": ("", *Carrier.choices()),
    "date_type": ("", *DateType.choices()),
    "level": ("", *Level.choices()),
}
"""The menus. A menu that may be left blank has the empty choice."""

# The menu of name types starts with its default, a "body" (an organisation). These follow it.
_OTHER_NAME_TYPES: Final = tuple(code for code in NameType.choices() if code != NameType.BODY)

ROWS: Final[dict[str, dict[str, tuple[str, ...]]]] = {
    "identifiers": {"value": (), "kind": KINDS},
    "other_titles": {"title": (), "kind": OtherTitleKind.choices(), "note": (), "sequence": ()},
    "names": {
        "name": (),
        "type": (NameType.BODY.value, *_OTHER_NAME_TYPES),
        "responsibility": ("3", "1", "2"),  # the name's rank: secondary, main, or joint
    },
    "suspensions": {"first_year": (), "last_year": ()},
    "earlier_frequencies": {"frequency": ("", *FREQUENCIES), "last_year": ()},
}
"""The tables, each with its columns.

A column with choices is a menu, whose first choice is the default. One with `()` is a text box.
"""


def as_fields(record: SerialRecord) -> "MultiDict[str, str]":
    """Return the text that each control of the form shows for a record."""
    fields: MultiDict[str, str] = MultiDict()
    for name in (*TEXTS, *YEARS, *CHOICES):
        fields[name] = str(getattr(record, name) or "")
    for name in LINES:
        fields[name] = "\n".join(getattr(record, name))
    for name in CODES:
        fields[name] = " ".join(getattr(record, name))
    for kind in SHORTCUTS:
        fields[kind] = record.first(kind) or ""
    for name in ROWS:
        _fill_table(fields, name, record)
    return fields


def _fill_table(fields: "MultiDict[str, str]", name: str, record: SerialRecord) -> None:
    items = _further_identifiers(record) if name == "identifiers" else getattr(record, name)
    for column in ROWS[name]:
        fields.setlist(f"{name}-{column}", [str(getattr(item, column) or "") for item in items])


def _further_identifiers(record: SerialRecord) -> list[Identifier]:
    """Return the identifiers for the table: all but the first of each kind that has its own box."""
    return [
        identifier
        for identifier in record.identifiers
        if identifier.kind not in SHORTCUTS or identifier.value != record.first(identifier.kind)
    ]


def rows(fields: "MultiDict[str, str]", name: str) -> list[dict[str, str]]:
    """Return the rows of one table, by column. A row counts only if its first column is filled."""
    columns = list(ROWS[name])
    cells_by_column = [fields.getlist(f"{name}-{column}") for column in columns]
    all_rows = [
        dict(zip(columns, cells, strict=True))
        for cells in zip_longest(*cells_by_column, fillvalue="")
    ]
    first_column = columns[0]
    return [row for row in all_rows if row[first_column].strip()]


def from_fields() -> dict[str, Any]:
    """Return what was typed, as `titles.create` and `titles.update` take it."""
    values: dict[str, Any] = {}
    for name in (*TEXTS, *CHOICES):
        values[name] = form_input.text(name) or None
    for name in YEARS:
        values[name] = form_input.number(name)
    for name in LINES:
        values[name] = [line for line in form_input.text(name).splitlines() if line.strip()]
    for name in CODES:
        values[name] = form_input.text(name).replace(",", " ").split()
    for name in ROWS:
        values[name] = _typed_items(name)
    values["identifiers"] = _first_identifiers() + values["identifiers"]
    return values


def _first_identifiers() -> list[dict[str, str]]:
    """Return the identifiers that were typed in the boxes of their own."""
    return [
        {"kind": kind, "value": form_input.text(kind)}
        for kind in SHORTCUTS
        if form_input.text(kind)
    ]


def _typed_items(name: str) -> list[dict[str, str | int | None]]:
    return [
        {column: _cell_value(name, column, text) for column, text in row.items()}
        for row in rows(form_input.values(), name)
    ]


def _cell_value(name: str, column: str, text: str) -> str | int | None:
    """Return a cell of the table `name`, as a number if its column holds years or ranks."""
    if column.endswith("year") or column == "responsibility":
        return form_input.whole_number(text.strip(), name)
    return text
