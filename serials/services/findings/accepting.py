"""Apply the fix of a finding, which a person has accepted.

A finding is a problem that a rule has noticed, such as "this periodical has probably ceased", and
its fix is the change on offer: "mark it as ceased in 1990". A fix changes a serial (the periodical)
or a holding (one library's copy, whose statement says which years it has).

A finding may be weeks old, so its fix is first checked against the records as they are now. The
change then goes through the same services as an edit by hand, with the same permissions and log.
"""

from dataclasses import dataclass
from datetime import date
from typing import assert_never

from sqlalchemy import select

from serials.cataloguing.record import PublicationStatus
from serials.errors import ConflictError, InvalidError
from serials.services import holdings, titles
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import inbox
from serials.services.findings.checking import check_serials
from serials.services.findings.fixes import (
    AddLinks,
    ConfirmCurrent,
    Fix,
    MarkCeased,
    MarkResumed,
    MergeDuplicate,
    MoveHoldings,
    Remainder,
    ReplaceStatement,
    fix_of,
)
from serials.services.findings.reconciling import reconcile
from serials.services.findings.rules.registry import RULES
from serials.services.holdings import transfer
from serials.services.titles import duplicates
from serials.services.titles.links.link_graph import LinkGraph
from serials.settings import Settings
from serials.storage.catalogue import Holding, Serial
from serials.storage.findings import Finding, FindingState
from serials.storage.log import LoggedChange
from serials.storage.operations import OperationKind


@dataclass(frozen=True, kw_only=True)
class Choice:
    """What the person decides, where a fix leaves something open."""

    serial_id: int | None = None
    """For a move with several possible targets, the one that the holdings go to."""
    last_year: int | None = None
    """For a title that has ceased, its last year in place of the likely one."""


@dataclass(frozen=True)
class Acceptance:
    """What accepting a finding did."""

    changes: list[LoggedChange]
    follow_ups: list[Finding]
    """The findings that the fix brought up in turn, as far as the actor may see them."""


def accept(uow: UnitOfWork, settings: Settings, finding_id: int, choice: Choice) -> Acceptance:
    """Apply a finding's fix, and check its serial again.

    One fix may call for another: once a title is marked as ceased, each statement that still
    says "and onwards" (`1950-`) gets a finding of its own.
    """
    finding = inbox.get_for_settling(uow, finding_id)
    fix = fix_of(finding)
    if fix is None:
        raise ConflictError("no-fix")
    as_of = max(finding.as_of, uow.today)  # a check may have been run as of a future date
    if not _is_up_to_date(uow, settings, finding, fix, as_of):
        raise ConflictError("stale-finding")

    is_merge = isinstance(fix, MergeDuplicate)
    uow.operation.name(OperationKind.MERGE if is_merge else OperationKind.ACCEPTANCE)
    log_start = len(uow.changes)
    _apply(uow, finding, fix, choice)
    # After a merge, only the other record is left to check.
    serial_id = fix.target_id if isinstance(fix, MergeDuplicate) else finding.serial_id
    inbox.settle(uow, finding, FindingState.ACCEPTED)
    uow.flush()
    follow_ups = _check_again(uow, settings, serial_id, as_of)
    return Acceptance(uow.changes[log_start:], follow_ups)


def _is_up_to_date(
    uow: UnitOfWork, settings: Settings, finding: Finding, fix: Fix, as_of: date
) -> bool:
    """Whether the rule would offer this very fix now, on records of the same versions."""
    if finding.rule not in RULES:  # an event raised it, such as a change of title
        return _is_holding_as_it_was(uow, finding, fix)
    result = check_serials(uow.session, finding.serial_id, finding.serial_id, as_of, settings)
    return any(
        observation.rule == finding.rule
        and observation.subject == finding.subject  # what it is about, such as `holding:7`
        and observation.fix == fix
        and observation.basis == finding.basis  # the records' versions: `{"holding:7": 3}`
        for observation in result.observations
    )


def _is_holding_as_it_was(uow: UnitOfWork, finding: Finding, fix: Fix) -> bool:
    """Whether a fix's holding still exists, at the version (if any) that the finding requires.

    This is for a finding that no rule raised, and so no rule can offer again. Its fix is always a
    move of holdings, which a change of title has left for a person to decide.
    """
    assert isinstance(fix, MoveHoldings)
    holding = uow.session.get(Holding, fix.holding_id)
    if holding is None:
        return False
    required_version = finding.basis.get(finding.subject)
    return required_version is None or required_version == holding.version


def _check_again(uow: UnitOfWork, settings: Settings, serial_id: int, as_of: date) -> list[Finding]:
    """Refresh a serial's findings, and return the new ones that the actor may see."""
    earlier_ids = set(uow.session.scalars(select(Finding.id).where(Finding.serial_id == serial_id)))
    reconcile(uow, check_serials(uow.session, serial_id, serial_id, as_of, settings))
    query = select(Finding).where(
        Finding.serial_id == serial_id, Finding.state == FindingState.OPEN
    )
    new_findings = []
    for finding in uow.session.scalars(query.order_by(Finding.id)):
        # A finding without a library is about the title itself, and all staff may see it.
        is_visible = not finding.library_id or uow.actor.sees_staff_data(finding.library_id)
        if is_visible and finding.id not in earlier_ids:
            new_findings.append(finding)
    return new_findings


def _apply(uow: UnitOfWork, finding: Finding, fix: Fix, choice: Choice) -> None:
    """Make the change. A version of None skips the test for later edits, which `accept` made."""
    match fix:
        case MarkCeased():
            _mark_ceased(uow, finding.serial_id, choice.last_year or fix.last_year)
        case MarkResumed():
            _mark_resumed(uow, finding.serial)
        case ConfirmCurrent():
            titles.update(uow, finding.serial_id, None, {"confirmed_year": uow.today.year})
        case ReplaceStatement():
            holdings.update(uow, fix.holding_id, None, {"statement": fix.statement})
        case MoveHoldings():
            _move_holdings(uow, fix, _chosen_target_id(fix, choice))
        case MergeDuplicate():
            _merge_duplicate(uow, finding, fix)
        case AddLinks():
            _add_links(uow, fix)
        case _:
            assert_never(fix)


def _mark_ceased(uow: UnitOfWork, serial_id: int, last_year: int | None) -> None:
    fields = {
        "status": PublicationStatus.CEASED,
        "last_year": last_year,
        # What an imported record reported is settled by this, and need not be kept.
        "reported_ceased": None,
        "reported_last_year": None,
    }
    titles.update(uow, serial_id, None, fields)


def _mark_resumed(uow: UnitOfWork, serial: Serial) -> None:
    # If the record's numbering (its first and last volume) is `1(2000)-5(2004)`, the title would
    # still count as having ended in 2004, unless it is confirmed for a later year.
    confirmed_year = max(uow.today.year, (serial.last_year or 0) + 1)
    fields = {"status": PublicationStatus.CURRENT, "confirmed_year": confirmed_year}
    titles.update(uow, serial.id, None, fields)


def _chosen_target_id(fix: MoveHoldings, choice: Choice) -> int:
    """Return the serial that a move goes to, or refuse if the person has yet to pick one."""
    if not choice.serial_id and not fix.needs_choice:
        return fix.target_ids[0]
    if choice.serial_id is None or choice.serial_id not in fix.target_ids:
        raise InvalidError("choice-needed", choices=", ".join(map(str, fix.target_ids)))
    return choice.serial_id


def _move_holdings(uow: UnitOfWork, fix: MoveHoldings, target_id: int) -> None:
    holding = holdings.get_for_editing(uow, fix.holding_id, None)
    target = uow.get(Serial, target_id)
    if fix.remainder is Remainder.NOTHING:  # no years stay under the old title
        # `fix.moved` is not used: an earlier release may have read the statement differently.
        transfer.move_whole_holding(uow, holding, target)
    elif fix.remainder is Remainder.UNCHANGED:  # the moved years were cut off earlier
        transfer.move_part(uow, holding, target, moved=fix.moved, remainder=holding.statement)
    else:  # it is the statement that stays, such as `1950-1990.`
        transfer.move_part(uow, holding, target, moved=fix.moved, remainder=fix.remainder)


def _merge_duplicate(uow: UnitOfWork, finding: Finding, fix: MergeDuplicate) -> None:
    with uow.across_libraries():
        duplicates.merge_into(uow, finding.serial, uow.get(Serial, fix.target_id))


def _add_links(uow: UnitOfWork, fix: AddLinks) -> None:
    source_ids = {link.source_id for link in fix.links}
    target_ids = {link.target_id for link in fix.links}
    serials = uow.serials(source_ids | target_ids)
    graph = LinkGraph(uow, serials)
    for link in fix.links:
        graph.add(link.code, serials[link.source_id], serials[link.target_id])
