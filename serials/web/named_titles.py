"""Find the record that a person means when a form asks them for another title.

They type some words of it, or a number such as its ISSN. The form comes back with the records that
may be meant, and they choose one.
"""

from itertools import islice, zip_longest
from typing import Final, NamedTuple

from serials.cataloguing.filing import title_key
from serials.cataloguing.identifiers import recognise
from serials.http.context import current_uow
from serials.services.core.paging import Window
from serials.services.titles import search
from serials.storage.catalogue import Serial
from serials.web import typed

_MOST_CANDIDATES: Final = 8


class NamedTitle(NamedTuple):
    """A title as it was typed, and the records that it may mean."""

    text: str
    candidates: list[Serial]
    chosen: Serial | None
    """None if it is to get a new record."""

    @property
    def heading(self) -> str:
        """The title of the chosen record, or else the text."""
        return self.chosen.heading if self.chosen else self.text


def candidates(text: str, other_than: Serial) -> list[Serial]:
    """Return the few serials that a person may mean by some words or a number."""
    if not text:
        return []
    results = search.search(current_uow(), search.Criteria(q=text), Window(_MOST_CANDIDATES))
    return [serial for serial in results.items if serial is not other_than]


def typed_titles(field: str, other_than: Serial, limit: int) -> list[NamedTitle]:
    """Read the titles in a field that repeats, each with the choice in its menu `<field>_id`."""
    rows = zip_longest(typed.texts(field), typed.texts(f"{field}_id"), fillvalue="")
    titles = []
    for text, choice in islice(rows, limit):
        if text:
            serials = candidates(text, other_than)
            titles.append(NamedTitle(text, serials, _chosen(serials, text, choice)))
    return titles


def _chosen(serials: list[Serial], text: str, choice: str) -> Serial | None:
    """Return the record that was chosen from the menu, or else the obvious one.

    A choice is sent as `12:Abitare` or `new:Abitare`. It names the text that it was made for, so
    that it lapses if the text is then changed.
    """
    chosen_id, _, chosen_for = choice.partition(":")
    if chosen_for == text:
        matches = [serial for serial in serials if str(serial.id) == chosen_id]
    elif recognise(text):
        matches = serials
    else:
        matches = [serial for serial in serials if serial.title_key == title_key(text)]
    return matches[0] if matches else None
