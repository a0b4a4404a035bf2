"""Report what both a person and the source have changed, and ask someone to decide.

Each conflict is a warning with the code `import-conflict`, and a finding that shows both values.
Accepting the finding takes the file's value, and dismissing it keeps ours.
"""

from typing import Final

from sqlalchemy import select

from serials.formats.records import FileEntry
from serials.messages import Message
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import import_conflicts
from serials.services.findings.fixes import Fix, TakeImported, WithdrawHolding
from serials.services.findings.observations import (
    Observation,
    about_holding,
    holding_subject,
    record_findings,
    serial_subject,
)
from serials.storage.bulk import batches
from serials.storage.catalogue import Holding, Serial
from serials.storage.findings import Finding, FindingState
from serials.storage.log import Entity

WHOLE_RECORD: Final = "record"
"""Stands for a field where the dispute is whether a copy should exist at all."""

_CERTAIN: Final = 1.0
_LONGEST_QUOTATION: Final = 300


class Conflicts:
    """The conflicts of one batch. Their findings wait for `save`."""

    def __init__(self, uow: UnitOfWork) -> None:
        self._uow = uow
        self._observations: dict[tuple[str, str], Observation] = {}
        self._ended: set[tuple[str, str]] = set()
        """The subject and the field of each dispute that is over, or is raised anew."""

    def report_field(
        self, entry: FileEntry, record: Serial | Holding, field: str, ours: object, theirs: object
    ) -> None:
        """Report a field that both sides have changed. The values are as JSON has them."""
        message = Message("import-conflict", field=field, value=as_text(theirs), kept=as_text(ours))
        self.report_with_message(entry, record, field, ours, theirs, message)

    def report_with_message(
        self,
        entry: FileEntry,
        record: Serial | Holding,
        field: str,
        ours: object,
        theirs: object,
        message: Message,
    ) -> None:
        """Do as `report_field` does, for a field whose values need words of their own."""
        entry.warn(message)
        entity = Entity(record.__tablename__)
        fix = TakeImported(
            entity=entity, record_id=record.id, field=field, ours=ours, theirs=theirs
        )
        if isinstance(record, Holding):
            subject, library_id = holding_subject(record.id), record.library_id
        else:
            subject, library_id = serial_subject(record.id), None
        assert record.scope.serial_id
        self._raise(subject, field, record.scope.serial_id, library_id, message, fix)

    def report_deleted_copy(
        self, entry: FileEntry, holding_id: int, serial: Serial, library_id: int, statement: str
    ) -> None:
        """Report a copy that a person has deleted, and of which the source now says something new."""
        message = Message("import-conflict/deleted-copy", statement=as_text(statement))
        entry.warn(message)
        self._raise(holding_subject(holding_id), WHOLE_RECORD, serial.id, library_id, message, None)

    def report_withdrawn_copy(self, holding: Holding) -> Message:
        """Raise a finding for a copy that a person has edited, and the source no longer has."""
        message = Message(
            "import-conflict/withdrawn-copy",
            title=holding.serial.heading,
            library=holding.library.code,
            statement=as_text(holding.statement),
        )
        fix = WithdrawHolding(holding.id)
        observation = about_holding(import_conflicts.RULE, holding, _CERTAIN, [message], fix)
        self._add(WHOLE_RECORD, observation)
        return message

    def end(self, entity: Entity, record_id: int, field: str) -> None:
        """Close the finding of a dispute, since the two sides now agree or the file has won."""
        subject = holding_subject if entity == Entity.HOLDING else serial_subject
        self._ended.add((subject(record_id), field))

    def save(self) -> None:
        """Close and raise the findings. The records that they are about must have been flushed."""
        closing = {"state": FindingState.CLOSED, "settled_at": self._uow.now}
        for subjects in batches({subject for subject, _ in self._ended}):
            query = select(Finding.id, Finding.subject, Finding.fix).where(
                Finding.subject.in_(subjects),
                Finding.rule == import_conflicts.RULE,
                Finding.state == FindingState.OPEN,
            )
            ids = [
                finding_id
                for finding_id, subject, fix in self._uow.session.execute(query)
                if (subject, (fix or {}).get("field", WHOLE_RECORD)) in self._ended
            ]
            self._uow.side_rows.update(Finding, dict.fromkeys(ids, closing))
        record_findings(self._uow, self._observations.values(), self._uow.today)

    def _raise(
        self,
        subject: str,
        field: str,
        serial_id: int,
        library_id: int | None,
        message: Message,
        fix: Fix | None,
    ) -> None:
        observation = Observation(
            rule=import_conflicts.RULE,
            serial_id=serial_id,
            library_id=library_id,
            subject=subject,
            confidence=_CERTAIN,
            evidence=[message],
            fix=fix,
            basis={},  # the fix has our value, so edits to other fields do not outdate it
        )
        self._add(field, observation)

    def _add(self, field: str, observation: Observation) -> None:
        self._observations[observation.subject, field] = observation
        self._ended.add((observation.subject, field))


def as_text(value: object) -> str:
    """Quote a JSON value in a message: a list of numbers gives `issn 0027-3120, bid CFI0388383`."""
    if isinstance(value, dict):
        return " ".join(as_text(part) for part in value.values() if part)
    if isinstance(value, list):
        return ", ".join(map(as_text, value))[:_LONGEST_QUOTATION]
    return "" if value is None else str(value)[:_LONGEST_QUOTATION]
