"""Create or update the holding that a row of a file brings.

A holding is one library's copy of a serial (a periodical), and its statement says which years it
has, such as `1950-1960`. A statement's canonical form is its meaning in standard wording.

A filled cell replaces the stored value and an empty one leaves it alone. The statement gets more
care, because a person may have improved it since the file was written.

`entry.flag` reports an error in the row, and `entry.warn` something that deserves a look.
"""

from typing import Final

from serials.cataloguing.record import PublicationStatus
from serials.formats.records import FileEntry, IncomingHolding
from serials.holdings import Ending
from serials.messages import Message
from serials.services import holdings
from serials.services.core import doubts
from serials.services.core.statements import merge_statements, read
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.exchange.importing.holding_matching import HoldingMatcher
from serials.services.exchange.importing.library_matching import LibraryMatcher
from serials.services.exchange.importing.marc_merging import merge_unmapped_marc
from serials.services.exchange.importing.report import Outcome
from serials.storage.catalogue import Holding, Library, Serial

_LONGEST_QUOTATION: Final = 200
"""How many characters of a replaced statement a warning quotes."""


class HoldingSaver:
    """Saves the holdings of one batch, each to the stored copy that the matchers find for it."""

    def __init__(self, uow: UnitOfWork, libraries: LibraryMatcher, matcher: HoldingMatcher) -> None:
        self._uow = uow
        self._libraries = libraries
        self._matcher = matcher

    def save(self, entry: FileEntry, serial: Serial, incoming: IncomingHolding) -> Outcome:
        """Save one of an entry's holdings under its serial. Problems are noted on the entry."""
        library = self._libraries.find_or_create(entry, incoming.holding)
        stored = self._matcher.stored_holdings(serial, library)
        # A summary is one line for all of a library's copies. If none is stored, it becomes one.
        if incoming.summary and stored and not self._should_save_summary(entry, incoming, stored):
            return Outcome.UNCHANGED
        holding = self._matcher.match(entry, incoming, stored)
        if holding is None:
            holding = self._create(serial, library, incoming)
            outcome = Outcome.CREATED
        else:
            outcome = self._update(entry, serial, holding, incoming)
        if not holding.statement:
            # Another catalogue often says only where a title is kept. In a spreadsheet, an empty
            # statement is a mistake.
            if entry.from_other_catalogue:
                entry.warn(Message("empty"))
            else:
                entry.flag(Message("empty"))
        return outcome

    def _should_save_summary(
        self, entry: FileEntry, incoming: IncomingHolding, stored: list[Holding]
    ) -> bool:
        """Whether a summary says something new, and it is clear which copy it should replace.

        A summary merges all of a library's copies: a list of several libraries' holdings has one
        line, `1950-1980`, for the copies `1950-1960` and `1961-1980`.
        """
        today = self._uow.today
        text = incoming.holding.statement
        stored_summary = merge_statements([holding.statement for holding in stored], today).text
        if stored_summary in (text, read(text, today).canonical):
            return False  # `1950-1980` has come back, and says nothing new
        if incoming.is_online:
            # Our own KBART list (a table of online access) has come back changed. Save it only if
            # a stored copy came from that same line, and so has its number.
            return any(holding.source_id == incoming.holding.source_id for holding in stored)
        if len(stored) > 1:  # it has come back as `1950-1985`, and nothing says which copy grew
            entry.flag(Message("summary-differs", count=len(stored), summary=stored_summary))
            return False
        return True

    def _create(self, serial: Serial, library: Library, incoming: IncomingHolding) -> Holding:
        defaults: dict[str, object] = {"statement": "", "unmapped_marc": incoming.unmapped_marc}
        holding = holdings.add(self._uow, serial, library, defaults | _filled_fields(incoming))
        self._matcher.add(holding)
        return holding

    def _update(
        self, entry: FileEntry, serial: Serial, holding: Holding, incoming: IncomingHolding
    ) -> Outcome:
        self._matcher.mark_seen(holding)
        values = _filled_fields(incoming)
        text = incoming.holding.statement
        # A stored statement that cannot be read has no canonical form, and is simply replaced.
        if text and text != holding.statement and holding.canonical:
            if self._is_same_in_other_words(entry, holding, text):
                del values["statement"]
            else:
                self._warn_if_statement_is_worse(entry, serial, holding, text)
        values["unmapped_marc"] = merge_unmapped_marc(
            holding.unmapped_marc, incoming.unmapped_marc, overwrite=True
        )
        changed = self._uow.update(holding, **values)
        return Outcome.UPDATED if changed else Outcome.UNCHANGED

    def _is_same_in_other_words(self, entry: FileEntry, holding: Holding, text: str) -> bool:
        """Whether the incoming text is only another wording of the stored statement."""
        reading = read(text, self._uow.today)
        if entry.from_other_catalogue and reading.canonical == holding.canonical:
            return True  # an exchange format has reworded it on the way
        # The text may have been imported before, with words that were not understood. If a person
        # has since confirmed the reading, the stored statement has those words as a note:
        # `1950-1960 xyzzy` has become `1950-1960; «xyzzy»`.
        return doubts.confirmation(reading) == holding.statement

    def _warn_if_statement_is_worse(
        self, entry: FileEntry, serial: Serial, holding: Holding, text: str
    ) -> None:
        """Warn if the new text cannot be read, or no longer says that a ceased serial has ended."""
        reading = read(text, self._uow.today)
        replaced = holding.statement[:_LONGEST_QUOTATION]
        # `Ending.CEASED` is the full stop of `1950-1960.`, which says that the serial ended there.
        was_closed = serial.status == PublicationStatus.CEASED and holding.ending == Ending.CEASED
        if not reading.valid:
            entry.warn(Message("statement-replaced/readable", statement=replaced))
        elif was_closed and reading.ending != Ending.CEASED:
            entry.warn(Message("statement-replaced/ceased", statement=replaced))


def _filled_fields(incoming: IncomingHolding) -> dict[str, object]:
    fields = {**incoming.holding.text_fields(), **incoming.staff_details}
    return {name: value for name, value in fields.items() if value}
