"""Sort the fields that an entry gives a stored serial, by what has changed on each side.

A spreadsheet said `current` and `Roma`. A cataloguer has since marked the title as ceased, and the
spreadsheet now says `current` and `Milano`. So the status is left out, and the place is taken.

`three_way` decides each field. A list, such as the notes, is merged item by item: an item that a
person removed does not come back, and one that the source has replaced goes.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Final

from serials.cataloguing import filing
from serials.cataloguing.identifiers import SOURCE
from serials.cataloguing.record import PublicationStatus
from serials.formats.rows import VALUE_SEPARATOR
from serials.services.exchange.importing.edit_history import EditHistory
from serials.services.exchange.importing.three_way import Decision, decide
from serials.storage.base import Json
from serials.storage.catalogue import Serial
from serials.storage.log import Entity

LISTS_THAT_GROW: Final = ("identifiers", "other_titles", "names", "notes")
_LISTS_OF_NAMES: Final = ("places", "publishers")


@dataclass
class SortedFields:
    """What an entry brings to a record. All values are as JSON has them."""

    taken: Json = field(default_factory=dict)
    """What only the source has changed, or what is to overwrite ours."""
    offered: Json = field(default_factory=dict)
    """What the source says for the first time, and no person has decided on. Also new list items."""
    replaced: dict[str, list[Any]] = field(default_factory=dict)
    """The items of each list that the source has replaced by new ones."""
    conflicts: Json = field(default_factory=dict)
    """The file's value of each field that both sides have changed."""
    kept: set[str] = field(default_factory=set)
    """The fields that differ only because we have changed them."""


@dataclass(kw_only=True)
class FieldSorter:
    """Compares what one entry says with a serial, and with what its source said before."""

    serial: Serial
    history: EditHistory
    base: Json
    """The fields that the source is known to have given, with None for one that it had empty."""
    disputed: Json
    overwrite: bool
    is_trusted: bool
    """Whether the source may correct this serial. If not, what it offers never wins."""
    is_edited_export: bool
    """Whether the changes are a person's own, who may well go back on an earlier edit."""
    is_other_catalogue: bool
    """Whether what it says of the serial's end is only a report, which `record_merging` notes."""

    def sort(self, theirs: Json) -> SortedFields:
        """Sort the fields that an entry states."""
        fields = SortedFields()
        for name, value in theirs.items():
            if self._says_nothing_new(name, value):
                continue
            if name in LISTS_THAT_GROW:
                self._sort_items(fields, name, value)
            else:
                self._sort_value(fields, name, value)
        self._protect_end_of_life(fields)
        return fields

    @cached_property
    def _edited(self) -> Json:
        if self.is_edited_export:
            return {}
        return self.history.edited_fields(Entity.SERIAL, self.serial.id)

    def _ours(self, name: str) -> Any:
        return self.serial.description.get(name)

    def _says_nothing_new(self, name: str, theirs: Any) -> bool:
        ours = self._ours(name)
        if name not in _LISTS_OF_NAMES or ours is None:
            return bool(theirs == ours)
        if self.is_other_catalogue and name not in self.base and set(theirs) <= set(ours):
            return True  # a KBART list has room for only one publisher
        return VALUE_SEPARATOR.join(theirs) == VALUE_SEPARATOR.join(ours)  # as a cell has them

    def _sort_value(self, fields: SortedFields, name: str, theirs: Any) -> None:
        ours = self._ours(name)
        if name in self.base:
            base = self.base[name]
        elif name in self._edited:
            base = self._edited[name]
        else:
            fields.offered[name] = theirs
            return

        if name == "title" and base != ours and _is_spelling_of(theirs, base, ours):
            base = theirs
        decision = decide(
            name,
            base=base,
            ours=ours,
            theirs=theirs,
            overwrite=self.overwrite,
            disputed=self.disputed,
            edited=lambda: self._edited,
        )
        match decision:
            case Decision.KEEP:
                fields.kept.add(name)
            case Decision.TAKE:
                fields.taken[name] = theirs
            case Decision.CONFLICT if name in self.base or self._would_overwrite(name):
                fields.conflicts[name] = theirs
            case _:
                fields.offered[name] = theirs  # it will be passed over, with a warning

    def _would_overwrite(self, name: str) -> bool:
        """Whether `record_merging` would put an offered value in place of a person's."""
        if self.is_other_catalogue and name == "status":
            return False
        return self.is_trusted or self._ours(name) is None

    def _sort_items(self, fields: SortedFields, name: str, theirs: list[Any]) -> None:
        ours = self._ours(name) or []
        missing = [item for item in theirs if item not in ours]
        if not missing:
            return
        said_before = self._items_said_before(name)
        already_known = [*said_before, *(self._edited.get(name) or [])]
        new_items = [item for item in missing if item not in already_known]
        if name in self.disputed and self.overwrite:
            fields.taken[name] = _with_their_numbers(ours, theirs)
        elif not new_items:
            fields.kept.add(name)
        elif name != "identifiers":
            fields.offered[name] = new_items
            if name in self.base:
                fields.replaced[name] = [item for item in said_before if item not in theirs]
        else:
            self._sort_numbers(fields, theirs, said_before, new_items)

    def _items_said_before(self, name: str) -> list[Any]:
        """Return the list as the source last gave it, or else as it was before a person's edit."""
        if name in self.base:
            return self.base[name] or []
        return self._edited.get(name) or []

    def _sort_numbers(
        self,
        fields: SortedFields,
        theirs: list[Json],
        said_before: list[Json],
        new_items: list[Json],
    ) -> None:
        """A new ISSN replaces the one that the source has dropped, unless a person already has."""
        ours = self._ours("identifiers") or []
        kinds = {number["kind"] for number in new_items} - {SOURCE}
        dropped = [each for each in said_before if each["kind"] in kinds and each not in theirs]
        if all(number in ours for number in dropped):
            fields.offered["identifiers"] = new_items
            if "identifiers" in self.base:
                fields.replaced["identifiers"] = dropped
        elif self.overwrite:
            fields.taken["identifiers"] = _with_their_numbers(ours, theirs)
        else:
            fields.conflicts["identifiers"] = _with_their_numbers(ours, theirs)

    def _protect_end_of_life(self, fields: SortedFields) -> None:
        """A last year sets the status, and a status clears that year: never against a person's word."""
        if self.overwrite or self.is_other_catalogue or self.serial.version == 1:
            return  # at version 1, nobody has gone back to the record to correct it
        incoming = fields.offered | fields.taken
        if name := self._field_against_edited_end(incoming):
            fields.conflicts[name] = incoming[name]
            fields.offered.pop(name, None)
            fields.taken.pop(name, None)

    def _field_against_edited_end(self, incoming: Json) -> str | None:
        """Return the incoming field that would undo a status or last year that a person set."""
        if "status" in incoming:
            is_reopened = incoming["status"] != PublicationStatus.CEASED
            if is_reopened and self._ours("last_year") and "last_year" in self._edited:
                return "status"
            return None
        is_current = self._ours("status") == PublicationStatus.CURRENT
        if "last_year" in incoming and is_current and "status" in self._edited:
            return "last_year"
        return None


def _is_spelling_of(title: str, *others: str | None) -> bool:
    """Whether a title differs from one of some others only in case, accents or marks."""
    return filing.title_key(title) in [filing.title_key(other) for other in others if other]


def _with_their_numbers(ours: list[Json], theirs: list[Json]) -> list[Json]:
    """Return our identifiers, with the source's in place of those of the kinds that it gives."""
    kinds = {number["kind"] for number in theirs} - {SOURCE}
    others = [number for number in ours if number["kind"] not in kinds and number not in theirs]
    return [*theirs, *others]
