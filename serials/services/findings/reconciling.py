"""Bring the stored findings of some serials in line with what the rules observe now."""

import logging
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from sqlalchemy import bindparam, select, update
from sqlalchemy.orm import Session

from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.dossier import Dossier
from serials.services.findings.observations import Observation, record_findings
from serials.services.findings.rules.registry import RULES
from serials.storage.base import Json
from serials.storage.bulk import table_of
from serials.storage.catalogue import Holding, Library, Serial
from serials.storage.findings import Finding

_log = logging.getLogger(__name__)
_COMPARED = ("library_id", "confidence", "evidence", "fix", "basis")


@dataclass
class Observed:
    first_id: int
    last_id: int
    as_of: date
    observations: list[Observation] = field(default_factory=list)
    failures: dict[tuple[str, int], str] = field(default_factory=dict)
    """The error of each rule that failed on a serial. Its findings there are left as they are."""


def observe(dossiers: Iterable[Dossier], observed: Observed) -> Observed:
    for dossier in dossiers:
        for name, rule in RULES.items():
            try:
                observed.observations += list(rule(dossier))
            except Exception as error:  # one rule must not stop the others
                if not observed.failures:
                    _log.exception("Rule %s failed on serial %s", name, dossier.id)
                observed.failures[name, dossier.id] = f"{type(error).__name__}: {error}"
    return observed


@dataclass
class Differences:
    new: list[Observation] = field(default_factory=list)
    changed: list[Json] = field(default_factory=list)
    gone: list[int] = field(default_factory=list)
    reopened: int = 0

    def __bool__(self) -> bool:
        return bool(self.new or self.changed or self.gone)


def compare(session: Session, observed: Observed) -> Differences:
    stored = select(table_of(Finding)).where(
        Finding.serial_id.between(observed.first_id, observed.last_id),
        Finding.state.in_(("open", "dismissed")),
    )
    wanted = {(each.rule, each.serial_id, each.subject): each for each in observed.observations}
    differences, others = Differences(), []
    for row in session.connection().execute(stored.order_by(Finding.id)):
        if row.rule not in RULES:
            others.append(row)
        elif observation := wanted.pop((row.rule, row.serial_id, row.subject), None):
            _note_change(differences, row, observation.columns())
        elif (row.rule, row.serial_id) not in observed.failures:
            differences.gone.append(row.id)
    differences.new = list(wanted.values())
    differences.gone += _dealt_with(session, others)
    return differences


def _note_change(differences: Differences, row: Any, columns: Json) -> None:
    new_evidence = row.evidence != columns["evidence"]
    if new_evidence or (
        row.state == "open" and any(getattr(row, name) != columns[name] for name in _COMPARED)
    ):
        reopened = row.state == "dismissed"
        differences.reopened += reopened
        values = {name: columns[name] for name in _COMPARED}
        differences.changed.append(
            values | {"finding": row.id, "mailed": row.mailed and not reopened}
        )


def _dealt_with(session: Session, rows: list[Any]) -> list[int]:
    """Return the findings, raised by an event, that only asked for a copy to be looked at and no
    longer apply.
    """
    asking = {row.id: row for row in rows if row.fix is None and row.subject.startswith("holding:")}
    if not asking:
        return []
    ids = {int(row.subject.partition(":")[2]) for row in asking.values()}
    versions = {
        f"holding:{key}": version
        for key, version in session.execute(
            select(Holding.id, Holding.version).where(Holding.id.in_(ids))
        )
    }
    return [
        key
        for key, row in asking.items()
        if versions.get(row.subject) != row.basis.get(row.subject)
    ]


def reconcile(uow: UnitOfWork, observed: Observed) -> Counter[str]:
    """Raise, refresh and close findings.

    Doing it twice, or in two processes, changes nothing more.
    """
    session, table = uow.session, table_of(Finding)
    differences = compare(session, observed)
    if differences.new:  # what they are about may have been deleted since it was read
        serials = set(
            session.scalars(
                select(Serial.id).where(Serial.id.between(observed.first_id, observed.last_id))
            )
        )
        libraries = {
            None,
            *session.scalars(
                select(Library.id).where(
                    Library.id.in_({each.library_id or 0 for each in differences.new})
                )
            ),
        }
        differences.new = [
            each
            for each in differences.new
            if each.serial_id in serials and each.library_id in libraries
        ]
        record_findings(uow, differences.new, observed.as_of)
    by_id = update(table).where(table.c.id == bindparam("finding"))
    if differences.changed:
        reopening = by_id.values(
            state="open", settled_at=None, settled_by=None, as_of=observed.as_of
        )
        session.connection().execute(reopening, differences.changed)
    if differences.gone:
        closing = by_id.values(state="closed", settled_at=uow.now, settled_by=None)
        session.connection().execute(closing, [{"finding": key} for key in differences.gone])
    return Counter(raised=len(differences.new) + differences.reopened, closed=len(differences.gone))
