"""List, read and dismiss stored findings, as far as the actor (the current user) may.

A finding is a problem in the catalogue that waits for a person's decision, such as an overdue
issue. To *settle* it is to accept or dismiss it. A finding about a holding (one library's copy of a
periodical) is settled by the staff of that library. One about the title itself has no `library_id`,
and is settled by a cataloguer. Accepting is in `accepting.py`.
"""

from dataclasses import dataclass
from typing import Any, Final

from sqlalchemy import Select, and_, func, or_, select

from serials.errors import ConflictError, ForbiddenError
from serials.messages import Language, Message
from serials.roles import Role
from serials.services import libraries
from serials.services.core import paging
from serials.services.core.actor import Actor
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.observations import serial_subject
from serials.services.findings.placing import give_back_cut_off_years
from serials.services.findings.rules import possible_duplicate
from serials.storage.findings import Finding, FindingState
from serials.storage.operations import OperationKind

ALL_STATES: Final = "all"


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """Which findings to list. None stands for any."""

    rule: str | None = None
    serial_id: int | None = None
    library: str | None = None
    """A library's code."""
    state: str = FindingState.OPEN
    """A `FindingState` or `ALL_STATES`, as the user typed it. Any other text matches nothing."""
    own: bool = False
    """Only those that are the actor's to deal with."""


def listing(uow: UnitOfWork, criteria: Criteria, window: Window) -> Page[Finding]:
    """Return a page of the findings that match and that the actor may see, oldest first."""
    query = _select_visible(uow.actor)
    if criteria.own:
        query = _narrow_to_own(query, uow.actor)
    if criteria.state != ALL_STATES:
        query = query.where(Finding.state == criteria.state)
    if criteria.rule:
        query = query.where(Finding.rule == criteria.rule)
    if criteria.serial_id:
        # A possible duplicate is stored under the newer record, but concerns the older one too,
        # which its `subject` names: `serial:7`.
        names_it_as_original = and_(
            Finding.rule == possible_duplicate.RULE,
            Finding.subject == serial_subject(criteria.serial_id),
        )
        query = query.where(or_(Finding.serial_id == criteria.serial_id, names_it_as_original))
    if criteria.library:
        query = query.where(Finding.library_id == libraries.named(uow, criteria.library).id)
    return paging.fetch(uow.session, query, [Finding.id], window)


def count_to_settle(uow: UnitOfWork, limit: int = 1000) -> int:
    """Count the open findings that are the actor's to deal with.

    Every page shows this number, so the count stops at `limit` to stay quick.
    """
    own = _narrow_to_own(_select_visible(uow.actor), uow.actor)
    waiting = own.where(Finding.state == FindingState.OPEN).limit(limit).subquery()
    return uow.session.scalar(select(func.count()).select_from(waiting)) or 0


def _select_visible(actor: Actor) -> Select[Any]:
    """Select what the actor may see: a library's staff see its findings, and those on titles."""
    actor.require_known()
    if not actor.sees_only_own_libraries:
        return select(Finding)
    return select(Finding).where(
        or_(Finding.library_id.in_(actor.library_ids), Finding.library_id.is_(None))
    )


def _narrow_to_own(query: Select[Any], actor: Actor) -> Select[Any]:
    """Keep what the actor may settle. A reader may settle nothing, and is shown everything."""
    if actor.is_admin or actor.role == Role.READER:
        return query
    in_own_libraries = Finding.library_id.in_(actor.library_ids)
    if actor.may_catalogue:
        return query.where(or_(in_own_libraries, Finding.library_id.is_(None)))
    return query.where(in_own_libraries)


def get(uow: UnitOfWork, finding_id: int) -> Finding:
    """Return a finding in any state, or refuse if its library is hidden from the actor."""
    uow.actor.require_known()
    finding = uow.get(Finding, finding_id)
    if finding.library_id and not uow.actor.sees_staff_data(finding.library_id):
        raise ForbiddenError("forbidden/library")
    return finding


def may_settle(uow: UnitOfWork, finding: Finding) -> bool:
    """Whether the actor has the right to accept or dismiss a finding, whatever its state."""
    if finding.library_id:
        return uow.actor.may_edit_holdings(finding.library_id)
    return uow.actor.may_catalogue


def get_for_settling(uow: UnitOfWork, finding_id: int) -> Finding:
    """Return a finding, or refuse unless it is open and the actor may accept or dismiss it."""
    finding = get(uow, finding_id)
    if finding.library_id:
        uow.actor.require_holdings_editor(finding.library_id)
    else:
        uow.actor.require_cataloguer()
    if finding.state != FindingState.OPEN:
        raise ConflictError("finding-settled", state=Message(f"state/{finding.state}"))
    return finding


def settle(uow: UnitOfWork, finding: Finding, state: FindingState) -> None:
    """Record that the actor has just accepted or dismissed a finding."""
    if finding.library_id:
        uow.operation.need_libraries([finding.library_id])
    else:
        uow.operation.need_role(Role.CATALOGUER)
    uow.operation.concern(finding.serial_id)
    settlement = {"state": state, "settled_at": uow.now, "settled_by": uow.actor.name}
    uow.side_rows.update(Finding, {finding.id: settlement})


def dismiss(uow: UnitOfWork, finding_id: int) -> Finding:
    """Set a finding aside. Its rule does not raise it again until its evidence changes."""
    finding = get_for_settling(uow, finding_id)
    uow.operation.name(OperationKind.DISMISSAL)
    give_back_cut_off_years(uow, finding)
    settle(uow, finding, FindingState.DISMISSED)
    return finding


def evidence(finding: Finding, language: Language) -> list[str]:
    """Return the reasons for a finding, as sentences in the reader's language."""
    return [Message.from_json(stored).text(language) for stored in finding.evidence]
