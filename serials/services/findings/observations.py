"""Turn what a check or a title change observed into stored findings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Protocol

from serials.messages import Message
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.base import Json
from serials.storage.bulk import insert_rows
from serials.storage.findings import Finding


@dataclass(frozen=True)
class Observation:
    rule: str
    serial_id: int
    library_id: int | None
    subject: str
    confidence: float
    evidence: Sequence[Message]
    fix: Json | None = None
    basis: Json = field(default_factory=dict)
    """For each record that the fix rests on, such as `holding:7`, its version."""

    def columns(self) -> Json:
        return vars(self) | {"evidence": [message.to_json() for message in self.evidence]}


class HoldingLike(Protocol):
    @property
    def id(self) -> Any: ...
    @property
    def serial_id(self) -> Any: ...
    @property
    def library_id(self) -> Any: ...
    @property
    def version(self) -> Any: ...


def about_holding(
    rule: str,
    holding: HoldingLike,
    confidence: float,
    evidence: Sequence[Message],
    fix: Json | None = None,
    *,
    guarded: bool = True,
) -> Observation:
    """Return an observation on a copy. Unless `guarded`, its fix holds even if the copy changes."""
    subject = f"holding:{holding.id}"
    basis = {subject: holding.version} if guarded else {}
    return Observation(
        rule, holding.serial_id, holding.library_id, subject, confidence, evidence, fix, basis
    )


def record_findings(
    uow: UnitOfWork,
    observations: Iterable[Observation],
    as_of: date,
    title_change_id: int | None = None,
) -> None:
    common = {
        "state": "open",
        "raised_at": uow.now,
        "as_of": as_of,
        "mailed": False,
        "title_change_id": title_change_id,
    }
    rows = [
        {"id": uow.next_id(Finding)} | observation.columns() | common
        for observation in observations
    ]
    insert_rows(uow.session, Finding, rows)
