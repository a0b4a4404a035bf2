"""Apply the fix of a finding, which a person has accepted."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Final

from sqlalchemy import select

from serials.checks.dossier import dossiers
from serials.checks.reconciling import Observed, observe, reconcile
from serials.checks.rules import RULES
from serials.errors import ConflictError, InvalidError
from serials.services import copies, duplicates, findings, titles
from serials.services.links.network import Network
from serials.services.placing import place
from serials.services.work import Work
from serials.settings import Settings
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Serial
from serials.storage.findings import Finding


@dataclass(frozen=True, kw_only=True)
class Choice:
    """What the person decides, where a fix leaves something open."""

    serial_id: int | None = None
    last_year: int | None = None


@dataclass(frozen=True)
class Acceptance:
    changes: list[Json]
    follow_ups: list[Finding]


def accept(work: Work, settings: Settings, finding_id: int, choice: Choice) -> Acceptance:
    """Apply a fix, and check the serial again: closing a title brings up its open holdings."""
    finding = findings.to_settle(work, finding_id)
    if finding.fix is None:
        raise ConflictError("no-fix")
    as_of = max(finding.as_of, work.today)
    if not _still_holds(work, settings, finding, as_of):
        raise ConflictError("stale-finding")
    logged = len(work.changes)
    serial_id = (
        _FIXES[finding.fix["action"]](work, finding, finding.fix, choice) or finding.serial_id
    )
    findings.settle(work, finding, "accepted")
    work.flush()
    already = set(work.session.scalars(select(Finding.id).where(Finding.serial_id == serial_id)))
    reconcile(work, _observe(work, settings, serial_id, as_of))
    raised = work.session.scalars(
        select(Finding)
        .where(Finding.serial_id == serial_id, Finding.state == "open")
        .order_by(Finding.id)
    )
    follow_ups = [
        each
        for each in raised
        if each.id not in already
        and (not each.library_id or work.actor.sees_staff_data(each.library_id))
    ]
    return Acceptance(work.changes[logged:], follow_ups)


def _observe(work: Work, settings: Settings, serial_id: int, as_of: date) -> Observed:
    return observe(
        dossiers(work.session, serial_id, serial_id, as_of, settings),
        Observed(serial_id, serial_id, as_of),
    )


def _still_holds(work: Work, settings: Settings, finding: Finding, as_of: date) -> bool:
    """Whether the rule would offer this very fix now, on records of the same versions."""
    if finding.rule in RULES:
        return any(
            (each.rule, each.subject, each.fix, each.basis)
            == (finding.rule, finding.subject, finding.fix, finding.basis)
            for each in _observe(work, settings, finding.serial_id, as_of).observations
        )
    assert finding.fix
    holding = work.session.get(Holding, finding.fix["holding_id"])
    return (
        holding is not None
        and finding.basis.get(finding.subject, holding.version) == holding.version
    )


def _cease(work: Work, finding: Finding, fix: Json, choice: Choice) -> None:
    fields = {
        "status": "ceased",
        "last_year": choice.last_year or fix["last_year"],
        "reported_ceased": None,
        "reported_last_year": None,
    }
    titles.update(work, finding.serial_id, None, fields)


def _resume(work: Work, finding: Finding, _fix: Json, _choice: Choice) -> None:
    # A confirmation later than the end of a closed numbering area keeps that from ending the title.
    year = max(work.today.year, (finding.serial.last_year or 0) + 1)
    titles.update(work, finding.serial_id, None, {"status": "current", "confirmed_year": year})


def _confirm(work: Work, finding: Finding, _fix: Json, _choice: Choice) -> None:
    titles.update(work, finding.serial_id, None, {"confirmed_year": work.today.year})


def _restate(work: Work, _finding: Finding, fix: Json, _choice: Choice) -> None:
    copies.update(work, fix["holding_id"], None, {"statement": fix["statement"]})


def _place(work: Work, _finding: Finding, fix: Json, choice: Choice) -> None:
    choices = fix["choices"]
    target_id = choice.serial_id or (choices[0] if len(choices) == 1 else None)
    if target_id is None or target_id not in choices:
        raise InvalidError("choice-needed", choices=", ".join(map(str, choices)))
    holding = copies.editable(work, fix["holding_id"], None)
    place(
        work,
        holding,
        work.get(Serial, target_id),
        fix["statement"],
        fix.get("kept", holding.statement),
    )


def _merge(work: Work, finding: Finding, fix: Json, _choice: Choice) -> int:
    kept = work.get(Serial, fix["into"])
    duplicate, finding.serial = finding.serial, kept
    duplicates.merge_into(work, duplicate, kept)
    return kept.id


def _link(work: Work, _finding: Finding, fix: Json, _choice: Choice) -> None:
    serials = work.serials(end for _, *ends in fix["links"] for end in ends)
    network = Network(work, serials)
    for code, source_id, target_id in fix["links"]:
        network.add(code, serials[source_id], serials[target_id])


_FIXES: Final[dict[str, Callable[[Work, Finding, Json, Choice], int | None]]] = {
    "cease": _cease,
    "resume": _resume,
    "confirm": _confirm,
    "restate": _restate,
    "place": _place,
    "merge": _merge,
    "link": _link,
}
