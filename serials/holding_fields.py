"""The details of a holding: every field that people fill in, apart from the statement.

A *holding* is one library's copy of a serial, and its *statement*, such as `1950-1970`, says which
years or volumes it includes. A detail is, for instance, the *shelfmark*: the code, such as `PER 1`,
that says where the copy stands.

The details are declared here once. The API, the editor, spreadsheets, validation, the change log
and the moving of holdings all work from `DETAILS`. CONTRIBUTING.md has the steps for adding one.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Final


class OnMove(Enum):
    """What becomes of a detail when years move from one holding to another.

    A title changes in 1961, and a holding of `1950-1970` gives `1961-1970` to the new title.
    Those years still stand on the same shelf, so the shelfmark is copied. The inventory numbers
    name physical volumes, and nothing says which of them moved, so they stay behind.
    """

    COPY = auto()
    """It goes with any years that move.

    If years from several holdings end up in one, their values are joined: `PER 1 | PER 2`.
    """
    ONLY_WITH_WHOLE_HOLDING = auto()
    """It goes only when the whole holding moves. Different values are joined in the same way."""
    ONLY_FROM_FIRST_WHOLE_HOLDING = auto()
    """It goes only when the whole holding moves, and is never joined: the first that has one gives it.

    This suits an identifier.
    """


@dataclass(frozen=True)
class Detail:
    """One optional text field of a holding."""

    name: str
    """Its name as a column of `Holding`, as a JSON key, and in the message `form/NAME`."""
    on_move: OnMove
    headers: str
    """The Italian and English spreadsheet headers for it, between commas. Exports write the first."""
    max_length: int = 10_000
    multiline: bool = False
    staff_only: bool = False
    """Whether it is hidden from the public and from other libraries, and left out of exports."""
    in_editor: bool = True
    """Whether the page that edits a holding has a control for it."""
    api_description: str | None = None
    """What the OpenAPI document says of it."""


# The order is that of the `csv` export's columns, which programs rely on: add at the end.
DETAILS: Final = (
    Detail(
        "shelfmark",
        OnMove.COPY,
        headers="collocazione, shelfmark, shelf mark, segnatura, call number",
        max_length=500,
    ),
    Detail("location", OnMove.COPY, headers="ubicazione, location, localizzazione, sede"),
    Detail(
        "inventory",
        OnMove.ONLY_WITH_WHOLE_HOLDING,
        headers="inventario, inventory, inventari, inventory numbers",
    ),
    Detail(
        "public_note",
        OnMove.COPY,
        headers="note, public note, nota, notes, nota pubblica, note pubbliche",
        multiline=True,
    ),
    Detail(
        "staff_note",
        OnMove.COPY,
        headers="nota_interna, staff note, note interne, internal note",
        multiline=True,
        staff_only=True,
        api_description="Left out for callers who may not see it",
    ),
    Detail(
        "source_id",
        OnMove.ONLY_FROM_FIRST_WHOLE_HOLDING,
        headers="id_copia, holdings id, holding id, id posseduto, copy id",
        max_length=500,
        in_editor=False,
        api_description="The copy's number in another system",
    ),
)

DETAIL_BY_NAME: Final = {detail.name: detail for detail in DETAILS}
PUBLIC_DETAILS: Final = tuple(detail.name for detail in DETAILS if not detail.staff_only)
STAFF_DETAILS: Final = tuple(detail.name for detail in DETAILS if detail.staff_only)


def without_staff_details(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Return a holding's fields as someone outside its library may see them."""
    return {name: value for name, value in fields.items() if name not in STAFF_DETAILS}
