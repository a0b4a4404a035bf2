"""Bring the stored findings of some serials in line with what the rules observe now.

A rule looks for one kind of problem in a serial (a periodical), and reports it as an observation.
A finding is an observation that has been stored, for a person to accept or dismiss. The two are
the same if they have the same rule, serial and subject (such as `holding:7`, one library's copy).

| Stored finding | Observed now | What happens |
|---|---|---|
| none | yes | A finding is raised |
| open | yes, but with some difference | It is updated |
| dismissed | yes, with other evidence | It is updated, and opens again |
| open or dismissed | no | It is closed |

Accepted and closed findings are history, and are never touched.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Final

from sqlalchemy import Row, select
from sqlalchemy.orm import Session

from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import import_conflicts
from serials.services.findings.checking import CheckResult, RuleOnSerial
from serials.services.findings.fixes import fix_from_json
from serials.services.findings.observations import Observation, holding_id_in, record_findings
from serials.services.findings.rules.registry import RULES
from serials.storage.base import Json
from serials.storage.bulk import table_of
from serials.storage.catalogue import Holding, Library, Serial
from serials.storage.findings import Finding, FindingState

_REFRESHED_COLUMNS: Final = ("library_id", "confidence", "evidence", "fix", "basis")


@dataclass
class Differences:
    """What must be written for the stored findings to match a check. False if there is nothing."""

    new: list[Observation] = field(default_factory=list)
    updates: dict[int, Json] = field(default_factory=dict)
    """The new column values of each outdated finding, by its id."""
    ids_to_close: list[int] = field(default_factory=list)
    reopened: int = 0
    """How many of the updates are to dismissed findings."""

    def __bool__(self) -> bool:
        return bool(self.new or self.updates or self.ids_to_close)


@dataclass(frozen=True)
class Reconciled:
    """How many findings were raised or reopened, and how many were closed."""

    raised: int
    closed: int


def reconcile(uow: UnitOfWork, result: CheckResult) -> Reconciled:
    """Raise, update and close findings.

    Doing it twice, or in two processes, changes nothing more.
    """
    differences = compare(uow.session, result)
    new = _without_deleted_records(uow.session, differences.new, result)
    record_findings(uow, new, result.as_of)

    # An open finding stays open, and a dismissed one opens again.
    reopening = {
        "state": FindingState.OPEN,
        "settled_at": None,
        "settled_by": None,
        "as_of": result.as_of,
    }
    closing = {"state": FindingState.CLOSED, "settled_at": uow.now, "settled_by": None}
    updates = {key: values | reopening for key, values in differences.updates.items()}
    uow.side_rows.update(Finding, updates | dict.fromkeys(differences.ids_to_close, closing))
    return Reconciled(raised=len(new) + differences.reopened, closed=len(differences.ids_to_close))


def compare(session: Session, result: CheckResult) -> Differences:
    """Work out what `reconcile` would write. This only reads, and so needs no write lock."""
    # Each stored finding takes its observation out of here, so those that are left are new.
    unmatched = {
        (observation.rule, observation.serial_id, observation.subject): observation
        for observation in result.observations
    }
    query = select(table_of(Finding)).where(
        Finding.serial_id.between(result.first_id, result.last_id),
        Finding.state.in_((FindingState.OPEN, FindingState.DISMISSED)),
    )
    differences = Differences()
    raised_by_events = []
    for finding in session.connection().execute(query.order_by(Finding.id)):
        if finding.rule not in RULES:  # an event raised it, such as a change of title
            raised_by_events.append(finding)
        elif observation := unmatched.pop((finding.rule, finding.serial_id, finding.subject), None):
            _add_update_if_outdated(differences, finding, observation)
        elif RuleOnSerial(finding.rule, finding.serial_id) not in result.failures:
            # Its rule ran, and sees the problem no more. A rule that crashed has shown nothing.
            differences.ids_to_close.append(finding.id)
    differences.new = list(unmatched.values())
    differences.ids_to_close += _ids_answered_by_an_edit(session, raised_by_events)
    differences.ids_to_close += _ids_of_outdated_conflicts(session, raised_by_events)
    return differences


def _add_update_if_outdated(
    differences: Differences, finding: Row[Any], observation: Observation
) -> None:
    """Note an update if a finding differs from its observation, compared as column values.

    A dismissed finding is updated, and so reopened and mailed again, only if its evidence differs.
    """
    columns = observation.to_columns()
    values = {name: columns[name] for name in _REFRESHED_COLUMNS}
    if finding.state == FindingState.DISMISSED:
        if finding.evidence != values["evidence"]:
            differences.reopened += 1
            differences.updates[finding.id] = values | {"mailed": False}
    elif any(getattr(finding, name) != value for name, value in values.items()):
        differences.updates[finding.id] = values


def _ids_answered_by_an_edit(session: Session, findings: Sequence[Row[Any]]) -> list[int]:
    """Return the ids of the findings, raised by events and not by rules, that no longer apply.

    When a serial changes its title, each holding's years are divided between the old title and
    the new. If that cannot be done automatically, a finding without a fix asks a person to do it.
    No rule can tell whether that was done, so the finding is closed once the holding is edited or
    deleted. A finding with a fix stays until a person accepts or dismisses it.
    """
    manual_tasks = [
        finding
        for finding in findings
        if finding.fix is None and holding_id_in(finding.subject) is not None
    ]
    if not manual_tasks:
        return []
    holding_ids = {holding_id_in(finding.subject) for finding in manual_tasks}
    query = select(Holding.id, Holding.version).where(Holding.id.in_(holding_ids))
    versions = {holding.id: holding.version for holding in session.execute(query)}
    # `basis` has the holding's version when the finding was raised: `{"holding:7": 3}`.
    return [
        finding.id
        for finding in manual_tasks
        if versions.get(holding_id_in(finding.subject)) != finding.basis.get(finding.subject)
    ]


def _ids_of_outdated_conflicts(session: Session, findings: Sequence[Row[Any]]) -> list[int]:
    """Return the ids of the open import conflicts that a person has settled by an edit."""
    return [
        finding.id
        for finding in findings
        if finding.rule == import_conflicts.RULE
        and finding.state == FindingState.OPEN
        and finding.fix is not None
        and not import_conflicts.still_applies(session, fix_from_json(finding.fix), finding.basis)
    ]


def _without_deleted_records(
    session: Session, observations: list[Observation], result: CheckResult
) -> list[Observation]:
    """Drop observations whose serial or library was deleted after the check had read it."""
    if not observations:
        return []
    serials = select(Serial.id).where(Serial.id.between(result.first_id, result.last_id))
    serial_ids = set(session.scalars(serials))
    mentioned = {observation.library_id for observation in observations if observation.library_id}
    library_ids = set(session.scalars(select(Library.id).where(Library.id.in_(mentioned))))
    deleted_library_ids = mentioned - library_ids
    return [
        observation
        for observation in observations
        if observation.serial_id in serial_ids and observation.library_id not in deleted_library_ids
    ]
