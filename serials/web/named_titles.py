"""Find the record that a person means when a form asks them for another title.

They type some words of it, or a number such as its ISSN. The form comes back with the records that
may be meant, and they choose one.
"""

from itertools import islice, zip_longest
from typing import Final, NamedTuple

from serials.cataloguing.filing import title_key
from serials.cataloguing.identifiers import recognise
from serials.http.context import current_unit_of_work
from serials.services.core.paging import Window
from serials.services.titles import search
from serials.storage.catalogue import Serial
from serials.web import form_input

_MOST_CANDIDATES: Final = 8


class NamedTitle(NamedTuple):
    """A title as it was typed, and the records that it may mean."""

    text: str
    candidates: list[Serial]
    chosen: Serial | None
    """The candidate that is meant, or None if a new record is to be created for the title."""

    @property
    def heading(self) -> str:
        """The title of the chosen record, or else the text."""
        return self.chosen.heading if self.chosen else self.text


def candidates(text: str, other_than: Serial) -> list[Serial]:
    """Return the few serials that a person may mean by some words or a number.

    `other_than` is the serial whose page they are on, which is left out.
    """
    if not text:
        return []
    results = search.search(
        current_unit_of_work(), search.Criteria(q=text), Window(_MOST_CANDIDATES)
    )
    return [serial for serial in results.items if serial is not other_than]


def typed_titles(field: str, other_than: Serial, limit: int) -> list[NamedTitle]:
    """Read up to `limit` titles from a form field that repeats.

    Beside each text box, such as `new`, is a menu of its candidates, named `new_id`.
    """
    rows = zip_longest(form_input.texts(field), form_input.texts(f"{field}_id"), fillvalue="")
    titles = []
    for text, choice in islice(rows, limit):
        if text:
            serials = candidates(text, other_than)
            titles.append(NamedTitle(text, serials, _chosen(serials, text, choice)))
    return titles


def _chosen(serials: list[Serial], text: str, choice: str) -> Serial | None:
    """Return the record that was chosen from the menu, or else the obvious one.

    For the text "Nature", the menu sends `12:Nature` to choose record 12, or `new:Nature` to choose
    none. The choice repeats the text, so that it is ignored if the text has since been changed.
    """
    chosen_id, _, chosen_for = choice.partition(":")
    if chosen_for == text:  # chosen from the menu
        matches = [serial for serial in serials if str(serial.id) == chosen_id]
    elif recognise(text):  # an identifier, such as an ISSN: take what the search found for it
        matches = serials
    else:  # words: take a record with that very title, whatever its case and accents
        matches = [serial for serial in serials if serial.title_key == title_key(text)]
    return matches[0] if matches else None
