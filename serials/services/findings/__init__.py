"""Findings: what needs a person's attention."""

from dataclasses import dataclass
from typing import Any, Final

from sqlalchemy import Select, and_, func, or_, select

from serials.errors import ConflictError, ForbiddenError
from serials.messages import Language, Message
from serials.services import libraries, paging
from serials.services.paging import Page, Window
from serials.services.work import Work
from serials.storage.findings import Finding

STATES: Final = ("open", "accepted", "dismissed", "closed")


@dataclass(frozen=True, kw_only=True)
class Criteria:
    rule: str | None = None
    serial_id: int | None = None
    library: str | None = None
    state: str = "open"
    """One of `STATES`, or `all`."""
    own: bool = False
    """Only those that are the actor's to deal with."""


def _visible(work: Work) -> Select[Any]:
    """Select what the actor may see: a library's staff see its findings, and those on titles."""
    actor = work.actor
    actor.require_known()
    if not actor.is_confined:
        return select(Finding)
    return select(Finding).where(
        or_(Finding.library_id.in_(actor.library_ids), Finding.library_id.is_(None))
    )


def listing(work: Work, criteria: Criteria, window: Window) -> Page[Finding]:
    query = _own(work, _visible(work)) if criteria.own else _visible(work)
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
        query = query.where(Finding.library_id == libraries.named(work, criteria.library).id)
    return paging.fetch(work.session, query, [Finding.id], window)


def count_to_settle(work: Work, limit: int = 1000) -> int:
    """Count, up to a limit, the open findings that are the actor's to deal with."""
    waiting = _own(work, _visible(work)).where(Finding.state == "open").limit(limit).subquery()
    return work.session.scalar(select(func.count()).select_from(waiting)) or 0


def _own(work: Work, query: Select[Any]) -> Select[Any]:
    actor = work.actor
    if actor.is_admin or actor.role == "reader":
        return query
    theirs = Finding.library_id.in_(actor.library_ids)
    return query.where(or_(theirs, Finding.library_id.is_(None)) if actor.catalogues else theirs)


def get(work: Work, finding_id: int) -> Finding:
    work.actor.require_known()
    finding = work.get(Finding, finding_id)
    if finding.library_id and not work.actor.sees_staff_data(finding.library_id):
        raise ForbiddenError("forbidden/library")
    return finding


def may_settle(work: Work, finding: Finding) -> bool:
    return work.actor.keeps(finding.library_id) if finding.library_id else work.actor.catalogues


def to_settle(work: Work, finding_id: int) -> Finding:
    """Return an open finding that the actor may accept or dismiss."""
    finding = get(work, finding_id)
    if finding.library_id:
        work.actor.require_keeper(finding.library_id)
    else:
        work.actor.require_cataloguer()
    if finding.state != "open":
        raise ConflictError("finding-settled", state=Message(f"state/{finding.state}"))
    return finding


def settle(work: Work, finding: Finding, state: str) -> None:
    finding.state, finding.settled_at, finding.settled_by = state, work.now, work.actor.name


def dismiss(work: Work, finding_id: int) -> Finding:
    finding = to_settle(work, finding_id)
    settle(work, finding, "dismissed")
    return finding


def evidence(finding: Finding, language: Language) -> list[str]:
    return [Message.from_json(stored).text(language) for stored in finding.evidence]
