"""Decide, field by field, whether a row changes the copy that it has matched.

This finds the three values for `three_way`, and allows for statements that differ only in wording:
a source that said `1950-1960`, and now says `dal 1950 al 1960`, has changed nothing.
"""

from functools import partial
from typing import Final, NamedTuple

from serials.formats.records import FileEntry, IncomingHolding
from serials.services.core import doubts
from serials.services.core.statements import read
from serials.services.exchange.importing.batch_context import BatchContext
from serials.services.exchange.importing.source_memory import Memory
from serials.services.exchange.importing.three_way import Decision, decide
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Library, Serial
from serials.storage.log import Entity

PLACE: Final = ("serial_id", "library_id")
"""The two fields that say where a copy belongs."""


class IncomingCopy(NamedTuple):
    """What one row says of a copy."""

    entry: FileEntry
    holding: IncomingHolding
    serial: Serial
    library: Library
    fields: Json
    """The filled cells, and None for any that the file says are empty."""

    @property
    def fields_and_place(self) -> Json:
        """The fields, with the serial and the library as two more."""
        return self.fields | {"serial_id": self.serial.id, "library_id": self.library.id}


class MatchedCopy(NamedTuple):
    """The copy that a row is about, and what its source knew of it."""

    id: int
    holding: Holding | None
    """None if a person has deleted it."""
    memory: Memory | None
    """That of the row's own source, if it has one."""
    base: Json
    """The fields that the source is known to have had, and the copy's place then."""

    @property
    def disputed(self) -> Json:
        """The fields that an earlier import left in conflict."""
        return self.memory.disputed if self.memory else {}


class FieldDecider:
    """Decides the fields of one batch's holdings."""

    def __init__(self, batch: BatchContext) -> None:
        self._batch = batch
        self._uow = batch.uow

    def decide(
        self, row: IncomingCopy, known: MatchedCopy, holding: Holding, name: str
    ) -> Decision:
        """Decide one field of a stored holding."""
        ours = getattr(holding, name)
        theirs = row.fields_and_place[name]
        if theirs == ours:
            return Decision.AGREED
        if name == "statement" and self._is_same_in_other_words(row.entry, holding, theirs):
            return Decision.AGREED

        edited = partial(self._edited_fields, holding)
        base = known.base[name] if name in known.base else edited().get(name, ours)
        if name == "statement":
            base = base or ""
        is_typed_by_hand = row.entry.exported_holding and name in known.base
        if base != ours and self.is_as_before(name, theirs, base):
            base = theirs
        decision = decide(
            name,
            base=base,
            ours=ours,
            theirs=theirs,
            overwrite=self._batch.options.overwrite,
            disputed=known.disputed,
            edited=dict if is_typed_by_hand else edited,  # a person may go back on an earlier edit
        )
        if decision is Decision.CONFLICT and name == "statement":
            meaning = read(theirs, self._uow.today).canonical
            if f"{meaning}." == holding.canonical:  # a title change has only added the full stop
                return Decision.AGREED
        return decision

    def _edited_fields(self, holding: Holding) -> Json:
        return self._batch.history.edited_fields(Entity.HOLDING, holding.id)

    def is_as_before(self, name: str, theirs: object, base: object) -> bool:
        """Whether a source says what it said before, if only in other words."""
        if name == "statement" and isinstance(theirs, str) and isinstance(base, str):
            meaning = read(theirs, self._uow.today).canonical
            if meaning and meaning == read(base, self._uow.today).canonical:
                return True
        if name == "serial_id" and isinstance(base, int):
            return theirs == self._batch.survivor(base)
        return theirs == base

    def _is_same_in_other_words(self, entry: FileEntry, holding: Holding, text: str) -> bool:
        """Whether the incoming text is only another wording of the stored statement."""
        if not holding.canonical:
            return False  # the stored one cannot be read
        reading = read(text, self._uow.today)
        if entry.from_other_catalogue and reading.canonical == holding.canonical:
            return True  # an exchange format has reworded it on the way
        # The text may have been imported before, with words that were not understood. If a person
        # has since confirmed the reading, the stored statement has those words as a note:
        # `1950-1960 xyzzy` has become `1950-1960; «xyzzy»`.
        return doubts.confirmation(reading) == holding.statement
