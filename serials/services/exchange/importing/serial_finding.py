"""Find an entry's serial, even if a person has renamed, merged or deleted it since the last import.

`serial_matching` compares an entry with the records as they are now. That is not enough: a
cataloguer has corrected *Anali del porto* to *Annali del porto*, and the spreadsheet still has the
misprint. So these are tried in order:

1. The key in a row of our own export.
2. The serial of which a source has said just this before.
3. A stored serial with the entry's record number.
4. A serial of which a source said something that is the same record.
5. Any other match of `serial_matching`.
6. A serial to which the source gave this record number, if both sides have since retitled it.
7. The serial of the row's copy, if that is known and the row only corrects its title or details.
"""

from functools import partial
from typing import NamedTuple

from sqlalchemy import select

from serials.cataloguing import identity
from serials.cataloguing.identifiers import SOURCE
from serials.cataloguing.record import SerialRecord
from serials.formats.records import FileEntry
from serials.messages import Message
from serials.services.exchange.importing import sources
from serials.services.exchange.importing.batch_context import BatchContext
from serials.services.exchange.importing.exported_rows import state_when_exported
from serials.services.exchange.importing.holding_matching import SAME_COPY, SAME_SHELF
from serials.services.exchange.importing.source_memory import Memory, title_key
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Serial
from serials.storage.log import Entity


class Found(NamedTuple):
    """The result of looking for an entry's serial."""

    serial: Serial | None
    may_retitle: bool = False
    """Whether more than the title has identified it, so that the entry may correct the title."""
    is_retitled: bool = False
    """Whether the entry's title has already been judged to be a correction of the stored one."""
    caution: Message | None = None
    """Why there is no match although a serial came close, for the report."""
    memory: Memory | None = None
    """The memory that led to it, of any source."""
    exported: Json | None = None
    """For a row of our own export, the serial's description when it was exported."""
    deleted_id: int | None = None
    """If there is no serial because a person has deleted it: the id that it had."""


class SerialFinder:
    """Finds the serials of one batch."""

    def __init__(self, batch: BatchContext) -> None:
        self._batch = batch

    def find(self, entry: FileEntry) -> Found:
        """Apply the module's rules to an entry."""
        if found := self._by_exported_key(entry):
            return found
        assert entry.serial
        memories = self._memories_with_title(entry)
        said = entry.serial.to_json()
        exact = self._choose(entry, [memory for memory in memories if memory.includes(said)])
        if exact and exact.serial and not self._may_be_a_namesake(entry, exact.serial):
            return exact

        matched = self._by_matching(entry)
        if exact and not exact.serial:  # it has been deleted, but someone may have made it anew
            return matched._replace(deleted_id=exact.deleted_id, memory=exact.memory)
        if exact:
            return self._better_of(entry, exact, matched)
        if matched.may_retitle:
            return matched
        if alike := self._choose(
            entry, [memory for memory in memories if self._fits(entry, memory)]
        ):
            return self._better_of(entry, alike, matched)
        if matched.serial:
            return matched
        return self._by_other_signs(entry, memories) or matched

    def _by_other_signs(self, entry: FileEntry, memories: list[Memory]) -> Found | None:
        """Apply rules 6 and 7."""
        return (
            self._by_remembered_number(entry)
            or self._by_number_of_copy(entry)
            or self._by_shelf_of_copy(entry, memories)
            or self._by_misprint(entry)
        )

    def _may_be_a_namesake(self, entry: FileEntry, serial: Serial) -> bool:
        """Whether a remembered serial lacks the entry's copy, which another of its title may have."""
        return bool(entry.holdings) and self._copy_score(entry, serial.id) < SAME_COPY

    def _better_of(self, entry: FileEntry, remembered: Found, matched: Found) -> Found:
        """Prefer a remembered serial, unless a stored namesake has the entry's copy or its ISSN."""
        assert entry.serial
        if matched.serial is None or matched.serial is remembered.serial:
            return remembered
        if remembered.serial is None:
            return matched
        lead = self._copy_score(entry, matched.serial.id) - self._copy_score(
            entry, remembered.serial.id
        )
        shares_a_number = identity.compare(entry.serial, matched.serial.record).number is not None
        if lead > 0 or (lead == 0 and shares_a_number):
            return matched
        return remembered

    def _by_matching(self, entry: FileEntry) -> Found:
        match = self._batch.serials.match(entry, partial(self._match_score, entry))
        return Found(match.serial, may_retitle=match.by_number, caution=match.caution)

    def _match_score(self, entry: FileEntry, serial: Serial) -> int:
        """Count the signs that a stored serial came from an earlier import of this same entry.

        One sign is that its record has all that the entry says, and another that it has the entry's
        first holding. A spreadsheet row with a holding is judged by that holding alone: the row
        often gives only a title, and every serial of that title would have the first sign.
        """
        assert entry.serial
        judge_by_record = entry.from_other_catalogue or not entry.holdings
        has_all = judge_by_record and identity.includes(serial.record, entry.serial)
        return int(has_all) + self._copy_score(entry, serial.id)

    def _copy_score(self, entry: FileEntry, serial_id: int) -> int:
        rows = self._batch.rows_of(entry)
        return self._batch.holdings.match_score(rows[0], serial_id) if rows else 0

    def _by_exported_key(self, entry: FileEntry) -> Found | None:
        """Apply rule 1. If the row's title has become another serial's, its copy moves there."""
        key = entry.exported_serial
        if key is None:
            return None
        assert entry.serial
        serial = self._batch.serial(key.id)
        exported = state_when_exported(self._batch.history, Entity.SERIAL, key)
        if serial is None and exported is None:
            return None
        before = SerialRecord.from_json(exported) if exported else serial and serial.record
        assert before

        is_retitled = entry.serial.title and not identity.same_title(entry.serial, before)
        if is_retitled and (other := self._other_title_of_row(entry, before, serial)):
            return other
        if serial is None:
            return Found(None, exported=exported, deleted_id=key.id)
        return Found(serial, may_retitle=True, is_retitled=True, exported=exported)

    def _other_title_of_row(
        self, entry: FileEntry, before: SerialRecord, own: Serial | None
    ) -> Found | None:
        """Return where an exported row with a new title goes, or None if that corrects its `own`.

        The cells that were not edited still describe the old serial, and must not reach another.
        So if the row goes elsewhere, the entry's record is cut down.
        """
        whole_row = entry.serial
        assert whole_row
        entry.serial = _edited_part(whole_row, before)
        other = self._by_matching(entry)
        if other.serial is not None and other.serial is not own:
            entry.serial = SerialRecord(title=other.serial.record.title)
            return Found(other.serial)
        if identity.corrects(whole_row, before) or identity.share_a_word(whole_row, before):
            entry.serial = whole_row
            return None
        return Found(None, caution=other.caution)

    def _memories_with_title(self, entry: FileEntry) -> list[Memory]:
        """Return what has been said of serials with an entry's title, by its own source first."""
        assert entry.serial
        if entry.origin or not entry.serial.title:
            return []  # an origin names its serial for good, and a number needs no help
        memories = self._batch.memories.with_key(
            Entity.SERIAL, title_key(entry.serial), self._batch.library_id_of(entry)
        )
        return sorted(memories, key=lambda memory: memory.source != entry.source)

    def _fits(self, entry: FileEntry, memory: Memory) -> bool:
        assert entry.serial
        comparison = identity.compare(
            entry.serial,
            _as_source_knows_it(memory, self._batch.serial(memory.entity_id)),
            same_file=self._is_seen(memory),
            may_correct=not entry.from_other_catalogue,
        )
        return comparison.is_same or comparison.reason is identity.Reason.GENERIC_TITLE

    def _choose(self, entry: FileEntry, memories: list[Memory]) -> Found | None:
        """Return the serial that some memories point to, unless that would be a guess."""
        assert entry.serial
        candidates = self._candidates(entry, memories)
        if not candidates:
            return None
        if len(candidates) == 1 and identity.compare(entry.serial, entry.serial).is_same:
            return candidates.popitem()[1]

        # Several fit, or the title is as common as `Bollettino`. Only the row's copy can tell.
        scores = {key: self._copy_score(entry, key) for key in candidates}
        best_id = max(candidates, key=lambda key: (scores[key], candidates[key].serial is not None))
        best = candidates[best_id]
        is_only_own = len(candidates) == 1 and best.memory and best.memory.source == entry.source
        if scores[best_id] or (is_only_own and not entry.holdings):
            return best
        return None

    def _candidates(self, entry: FileEntry, memories: list[Memory]) -> dict[int, Found]:
        """Return the serials that some memories point to, by id.

        For an entry without copies, a deleted serial counts only if no living one is found.
        """
        candidates: dict[int, Found] = {}
        for memory in memories:
            if found := self._found_through(memory):
                candidates.setdefault(self._batch.survivor(memory.entity_id), found)
        living = {serial_id: found for serial_id, found in candidates.items() if found.serial}
        if living and not entry.holdings:
            return living
        return candidates

    def _found_through(self, memory: Memory) -> Found | None:
        serial = self._batch.serial(memory.entity_id)
        if serial is not None:
            return Found(serial, memory=memory)
        serial_id = self._batch.survivor(memory.entity_id)
        if self._batch.history.was_deleted_by_hand(Entity.SERIAL, serial_id):
            return Found(None, memory=memory, deleted_id=serial_id)
        return None

    def _by_remembered_number(self, entry: FileEntry) -> Found | None:
        """Apply rule 6."""
        assert entry.serial
        if entry.is_online or not entry.serial.title:
            return None  # a publisher hands a number on to a later title
        for number in entry.serial.values_of(SOURCE):
            for memory in self._batch.memories.with_number(number):
                serial = self._batch.serial(memory.entity_id)
                if serial is None or memory.source != entry.source or self._is_seen(memory):
                    continue
                said = SerialRecord.from_json(memory.said)
                was_retitled_here = not identity.same_title(said, serial.record)
                if was_retitled_here and identity.share_a_word(entry.serial, said):
                    return Found(serial, may_retitle=True, is_retitled=True, memory=memory)
        return None

    def _by_misprint(self, entry: FileEntry) -> Found | None:
        """Apply rule 7 to a row that has the shelf and the years that it had, and a mended title."""
        assert entry.serial
        rows = self._batch.rows_of(entry)
        if entry.from_other_catalogue or not rows or not entry.serial.title:
            return None
        copy = self._batch.holdings.on_same_shelf(rows[0])
        if copy is None or copy.holding is None:
            return None
        serial = copy.holding.serial
        is_still_listed = title_key(serial.record) in self._batch.title_keys
        if is_still_listed or serial.id in self._batch.run_state.seen_serials:
            return None
        if identity.mends_misprint(entry.serial, serial.record):
            return Found(serial, may_retitle=True, is_retitled=True)
        return None

    def _by_number_of_copy(self, entry: FileEntry) -> Found | None:
        """Apply rule 7 to a spreadsheet that numbers its copies. With another title, a copy moves."""
        assert entry.serial
        rows = self._batch.rows_of(entry)
        if entry.from_other_catalogue or not rows:
            return None
        copy = self._batch.holdings.anywhere_in_library(rows[0])
        if copy is None or copy.holding is None:
            return None
        serial = copy.holding.serial
        if not entry.serial.title:
            return Found(serial)
        if serial.id in self._batch.run_state.seen_serials:
            return None  # an earlier row has the serial as it is
        if identity.same_title(entry.serial, serial.record):
            return Found(serial)
        # Added words may also be a new title, which one library must not give to the others.
        if identity.mends_misprint(entry.serial, serial.record) or (
            identity.corrects(entry.serial, serial.record) and not self._is_shared(copy.holding)
        ):
            return Found(serial, may_retitle=True, is_retitled=True)
        return None

    def _is_shared(self, holding: Holding) -> bool:
        others = select(Holding.id).where(
            Holding.serial_id == holding.serial_id, Holding.library_id != holding.library_id
        )
        return self._batch.uow.session.scalar(others.limit(1)) is not None

    def _by_shelf_of_copy(self, entry: FileEntry, memories: list[Memory]) -> Found | None:
        """Apply rule 7 to a row that has the title and the copy that it had, and other details.

        Without a shelfmark that is believed only of a named source, whose list this surely is.
        """
        if entry.from_other_catalogue or not entry.holdings:
            return None
        has_shelfmark = bool(entry.holdings[0].holding.shelfmark)
        if not has_shelfmark and not sources.is_named(entry.source):
            return None
        least_score = SAME_SHELF if has_shelfmark else SAME_COPY
        for memory in memories:
            serial = self._batch.serial(memory.entity_id)
            is_candidate = memory.source == entry.source and not self._is_seen(memory)
            if serial and is_candidate and self._copy_score(entry, serial.id) >= least_score:
                return Found(serial, memory=memory)
        return None

    def _is_seen(self, memory: Memory) -> bool:
        return self._batch.survivor(memory.entity_id) in self._batch.run_state.seen_serials


def _edited_part(row: SerialRecord, before: SerialRecord) -> SerialRecord:
    """Return the fields and the numbers of a row that an earlier record does not have."""
    edited = {name: value for name, value in row.stated().items() if value != getattr(before, name)}
    numbers = tuple(number for number in row.identifiers if number not in before.identifiers)
    return SerialRecord.of(edited | {"title": row.title, "identifiers": numbers})


def _as_source_knows_it(memory: Memory, serial: Serial | None) -> SerialRecord:
    """Return what a source said of a serial, with the record's own values where it said nothing.

    A row gave only the title *La Voce*, and the next added Firenze. One for Milano is a namesake.
    """
    if serial is None:
        return SerialRecord.from_json(memory.said)
    said_numbers = memory.said.get("identifiers", [])
    kinds = {number["kind"] for number in said_numbers}
    numbers = serial.description.get("identifiers", ())
    identifiers = [*said_numbers, *(number for number in numbers if number["kind"] not in kinds)]
    return SerialRecord.from_json(serial.description | memory.said | {"identifiers": identifiers})
