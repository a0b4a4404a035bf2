"""Apply the fix of a finding, which a person has accepted.

A finding is a problem that a rule has noticed, such as "this periodical has probably ceased", and
its fix is the change on offer: "mark it as ceased in 1990". A fix changes a serial (the periodical)
or a holding (one library's copy, whose statement says which years it has).

A finding may be weeks old, so its fix is first checked against the records as they are now. The
change then goes through the same services as an edit by hand, with the same permissions and log.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import assert_never

from sqlalchemy import select

from serials.cataloguing.record import PublicationStatus
from serials.errors import ConflictError
from serials.services import holdings, titles
from serials.services.core.derived import possible_years
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings import import_conflicts, inbox, placing
from serials.services.findings.checking import check_serials
from serials.services.findings.fixes import (
    AddLinks,
    ConfirmCurrent,
    Fix,
    MarkCeased,
    MarkResumed,
    MergeDuplicate,
    MoveHoldings,
    ReplaceStatement,
    TakeImported,
    WithdrawHolding,
    fix_of,
)
from serials.services.findings.reconciling import reconcile
from serials.services.findings.rules import holdings_to_place
from serials.services.titles import duplicates
from serials.services.titles.links.link_graph import LinkGraph
from serials.settings import Settings
from serials.storage.catalogue import Serial
from serials.storage.findings import Finding, FindingState
from serials.storage.log import LoggedChange
from serials.storage.operations import OperationKind


@dataclass(frozen=True, kw_only=True)
class Choice:
    """What the person decides, where a fix leaves something open."""

    serial_id: int | None = None
    """For a move with several possible targets, the one that the holdings go to."""
    serial_ids: Sequence[int] | None = None
    """The same, for holdings that go to several. They count after any `serial_id`."""
    last_year: int | None = None
    """For a title that has ceased, its last year in place of the likely one."""

    @property
    def target_ids(self) -> list[int]:
        """All the serials that were picked, in order."""
        return [serial_id for serial_id in (self.serial_id, *(self.serial_ids or ())) if serial_id]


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
    stored_fix = fix_of(finding)
    if stored_fix is None:
        raise ConflictError("no-fix")
    as_of = max(finding.as_of, uow.today)  # a check may have been run as of a future date
    fix = _fix_to_apply(uow, settings, finding, stored_fix, as_of)
    if fix is None:
        raise ConflictError("stale-finding")

    is_merge = isinstance(fix, MergeDuplicate)
    uow.operation.name(OperationKind.MERGE if is_merge else OperationKind.ACCEPTANCE)
    log_start = len(uow.changes)
    _apply(uow, finding, fix, choice)
    serial_ids = _serials_to_check(finding, fix, choice)
    inbox.settle(uow, finding, FindingState.ACCEPTED)
    uow.flush()
    follow_ups = []
    for serial_id in serial_ids:
        follow_ups += _check_again(uow, settings, serial_id, as_of)
    return Acceptance(uow.changes[log_start:], follow_ups)


def _fix_to_apply(
    uow: UnitOfWork, settings: Settings, finding: Finding, stored_fix: Fix, as_of: date
) -> Fix | None:
    """Return the fix that the finding's rule offers now, unless it is not what the person saw."""
    if finding.rule == import_conflicts.RULE:  # an import raised it, and no rule can again
        still_applies = import_conflicts.still_applies(uow.session, stored_fix, finding.basis)
        return stored_fix if still_applies else None
    result = check_serials(uow.session, finding.serial_id, finding.serial_id, as_of, settings)
    for observation in result.observations:
        # A finding that another rule raised earlier may offer the same move as `holdings_to_place`.
        is_its_rule = observation.rule in (finding.rule, holdings_to_place.RULE)
        if not is_its_rule or observation.subject != finding.subject:  # such as `holding:7`
            continue
        if finding.rule == holdings_to_place.RULE:
            return observation.fix  # the person says where the later years go, whichever they are
        # The basis has the records' versions: `{"holding:7": 3}`.
        if observation.basis == finding.basis and _is_same_fix(observation.fix, stored_fix, as_of):
            return observation.fix
    return None


def _is_same_fix(fix: Fix | None, stored_fix: Fix, as_of: date) -> bool:
    """Two moves are the same if they offer the same years to the same titles, however worded."""
    if isinstance(fix, MoveHoldings) and isinstance(stored_fix, MoveHoldings):
        same_years = possible_years(fix.moved, as_of) == possible_years(stored_fix.moved, as_of)
        return same_years and fix.target_ids == stored_fix.target_ids
    return fix == stored_fix


def _serials_to_check(finding: Finding, fix: Fix, choice: Choice) -> list[int]:
    if isinstance(fix, MergeDuplicate):
        return [fix.target_id]  # only the other record is left
    if isinstance(fix, MoveHoldings):  # a title that received years may itself have ended
        return [finding.serial_id, *placing.chosen_target_ids(fix, choice.target_ids)]
    return [finding.serial_id]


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
            placing.place(uow, finding, fix, placing.chosen_target_ids(fix, choice.target_ids))
        case MergeDuplicate():
            _merge_duplicate(uow, finding, fix)
        case AddLinks():
            _add_links(uow, fix)
        case TakeImported():
            import_conflicts.take(uow, fix)
        case WithdrawHolding():
            holdings.delete(uow, fix.holding_id, None)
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
