"""Apply the fix of a finding, which a person has accepted."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Final

from sqlalchemy import select

from serials.cataloguing.record import PublicationStatus
from serials.errors import ConflictError, InvalidError
from serials.services import findings, holdings, titles
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.dossier import dossiers
from serials.services.findings.reconciling import Observed, observe, reconcile
from serials.services.findings.rules.registry import RULES
from serials.services.holdings.transfer import place
from serials.services.titles import duplicates
from serials.services.titles.links.link_graph import LinkGraph
from serials.settings import Settings
from serials.storage.base import Json
from serials.storage.catalogue import Holding, Serial
from serials.storage.findings import Finding, FindingState
from serials.storage.log import LoggedChange


@dataclass(frozen=True, kw_only=True)
class Choice:
    """What the person decides, where a fix leaves something open."""

    serial_id: int | None = None
    last_year: int | None = None


@dataclass(frozen=True)
class Acceptance:
    changes: list[LoggedChange]
    follow_ups: list[Finding]


def accept(uow: UnitOfWork, settings: Settings, finding_id: int, choice: Choice) -> Acceptance:
    """Apply a fix, and check the serial again: closing a title brings up its open holdings."""
    finding = findings.to_settle(uow, finding_id)
    if finding.fix is None:
        raise ConflictError("no-fix")
    as_of = max(finding.as_of, uow.today)
    if not _still_holds(uow, settings, finding, as_of):
        raise ConflictError("stale-finding")
    logged = len(uow.changes)
    serial_id = (
        _FIXES[finding.fix["action"]](uow, finding, finding.fix, choice) or finding.serial_id
    )
    findings.settle(uow, finding, FindingState.ACCEPTED)
    uow.flush()
    already = set(uow.session.scalars(select(Finding.id).where(Finding.serial_id == serial_id)))
    reconcile(uow, _observe(uow, settings, serial_id, as_of))
    raised = uow.session.scalars(
        select(Finding)
        .where(Finding.serial_id == serial_id, Finding.state == "open")
        .order_by(Finding.id)
    )
    follow_ups = [
        each
        for each in raised
        if each.id not in already
        and (not each.library_id or uow.actor.sees_staff_data(each.library_id))
    ]
    return Acceptance(uow.changes[logged:], follow_ups)


def _observe(uow: UnitOfWork, settings: Settings, serial_id: int, as_of: date) -> Observed:
    return observe(
        dossiers(uow.session, serial_id, serial_id, as_of, settings),
        Observed(serial_id, serial_id, as_of),
    )


def _still_holds(uow: UnitOfWork, settings: Settings, finding: Finding, as_of: date) -> bool:
    """Whether the rule would offer this very fix now, on records of the same versions."""
    if finding.rule in RULES:
        return any(
            (each.rule, each.subject, each.fix, each.basis)
            == (finding.rule, finding.subject, finding.fix, finding.basis)
            for each in _observe(uow, settings, finding.serial_id, as_of).observations
        )
    assert finding.fix
    holding = uow.session.get(Holding, finding.fix["holding_id"])
    return (
        holding is not None
        and finding.basis.get(finding.subject, holding.version) == holding.version
    )


def _cease(uow: UnitOfWork, finding: Finding, fix: Json, choice: Choice) -> None:
    fields = {
        "status": PublicationStatus.CEASED,
        "last_year": choice.last_year or fix["last_year"],
        "reported_ceased": None,
        "reported_last_year": None,
    }
    titles.update(uow, finding.serial_id, None, fields)


def _resume(uow: UnitOfWork, finding: Finding, _fix: Json, _choice: Choice) -> None:
    # A confirmation later than the end of a closed numbering area keeps that from ending the title.
    year = max(uow.today.year, (finding.serial.last_year or 0) + 1)
    titles.update(
        uow, finding.serial_id, None, {"status": PublicationStatus.CURRENT, "confirmed_year": year}
    )


def _confirm(uow: UnitOfWork, finding: Finding, _fix: Json, _choice: Choice) -> None:
    titles.update(uow, finding.serial_id, None, {"confirmed_year": uow.today.year})


def _restate(uow: UnitOfWork, _finding: Finding, fix: Json, _choice: Choice) -> None:
    holdings.update(uow, fix["holding_id"], None, {"statement": fix["statement"]})


def _place(uow: UnitOfWork, _finding: Finding, fix: Json, choice: Choice) -> None:
    choices = fix["choices"]
    target_id = choice.serial_id or (choices[0] if len(choices) == 1 else None)
    if target_id is None or target_id not in choices:
        raise InvalidError("choice-needed", choices=", ".join(map(str, choices)))
    holding = holdings.get_for_editing(uow, fix["holding_id"], None)
    place(
        uow,
        holding,
        uow.get(Serial, target_id),
        fix["statement"],
        fix.get("kept", holding.statement),
    )


def _merge(uow: UnitOfWork, finding: Finding, fix: Json, _choice: Choice) -> int:
    kept = uow.get(Serial, fix["into"])
    duplicate, finding.serial = finding.serial, kept
    duplicates.merge_into(uow, duplicate, kept)
    return kept.id


def _link(uow: UnitOfWork, _finding: Finding, fix: Json, _choice: Choice) -> None:
    serials = uow.serials(end for _, *ends in fix["links"] for end in ends)
    graph = LinkGraph(uow, serials)
    for code, source_id, target_id in fix["links"]:
        graph.add(code, serials[source_id], serials[target_id])


_FIXES: Final[dict[str, Callable[[UnitOfWork, Finding, Json, Choice], int | None]]] = {
    "cease": _cease,
    "resume": _resume,
    "confirm": _confirm,
    "restate": _restate,
    "place": _place,
    "merge": _merge,
    "link": _link,
}
