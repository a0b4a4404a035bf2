"""Findings: what needs a person's attention."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import Select, and_, func, or_, select

from serials.errors import ConflictError, ForbiddenError
from serials.messages import Language, Message
from serials.roles import Role
from serials.services import libraries
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.storage.findings import Finding, FindingState


@dataclass(frozen=True, kw_only=True)
class Criteria:
    rule: str | None = None
    serial_id: int | None = None
    library: str | None = None
    state: str = "open"
    """One of `STATES`, or `all`."""
    own: bool = False
    """Only those that are the actor's to deal with."""


def _visible(uow: UnitOfWork) -> Select[Any]:
    """Select what the actor may see: a library's staff see its findings, and those on titles."""
    actor = uow.actor
    actor.require_known()
    if not actor.sees_only_own_libraries:
        return select(Finding)
    return select(Finding).where(
        or_(Finding.library_id.in_(actor.library_ids), Finding.library_id.is_(None))
    )


def listing(uow: UnitOfWork, criteria: Criteria, window: Window) -> Page[Finding]:
    query = _own(uow, _visible(uow)) if criteria.own else _visible(uow)
    if criteria.state != "all":
        query = query.where(Finding.state == criteria.state)
    if criteria.rule:
        query = query.where(Finding.rule == criteria.rule)
    if criteria.serial_id:
        twin = and_(
            Finding.rule == "possible-duplicate", Finding.subject == f"serial:{criteria.serial_id}"
        )
        query = query.where(or_(Finding.serial_id == criteria.serial_id, twin))
    if criteria.library:
        query = query.where(Finding.library_id == libraries.named(uow, criteria.library).id)
    return paging.fetch(uow.session, query, [Finding.id], window)


def count_to_settle(uow: UnitOfWork, limit: int = 1000) -> int:
    """Count, up to a limit, the open findings that are the actor's to deal with."""
    waiting = _own(uow, _visible(uow)).where(Finding.state == "open").limit(limit).subquery()
    return uow.session.scalar(select(func.count()).select_from(waiting)) or 0


def _own(uow: UnitOfWork, query: Select[Any]) -> Select[Any]:
    actor = uow.actor
    if actor.is_admin or actor.role == Role.READER:
        return query
    theirs = Finding.library_id.in_(actor.library_ids)
    return query.where(or_(theirs, Finding.library_id.is_(None)) if actor.may_catalogue else theirs)


def get(uow: UnitOfWork, finding_id: int) -> Finding:
    uow.actor.require_known()
    finding = uow.get(Finding, finding_id)
    if finding.library_id and not uow.actor.sees_staff_data(finding.library_id):
        raise ForbiddenError("forbidden/library")
    return finding


def may_settle(uow: UnitOfWork, finding: Finding) -> bool:
    return (
        uow.actor.may_edit_holdings(finding.library_id)
        if finding.library_id
        else uow.actor.may_catalogue
    )


def to_settle(uow: UnitOfWork, finding_id: int) -> Finding:
    """Return an open finding that the actor may accept or dismiss."""
    finding = get(uow, finding_id)
    if finding.library_id:
        uow.actor.require_holdings_editor(finding.library_id)
    else:
        uow.actor.require_cataloguer()
    if finding.state != "open":
        raise ConflictError("finding-settled", state=Message(f"state/{finding.state}"))
    return finding


def settle(uow: UnitOfWork, finding: Finding, state: FindingState) -> None:
    finding.state, finding.settled_at, finding.settled_by = state, uow.now, uow.actor.name


def dismiss(uow: UnitOfWork, finding_id: int) -> Finding:
    finding = to_settle(uow, finding_id)
    settle(uow, finding, FindingState.DISMISSED)
    return finding


def evidence(finding: Finding, language: Language) -> list[str]:
    return [Message.from_json(stored).text(language) for stored in finding.evidence]
