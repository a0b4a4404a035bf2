"""Title changes, each as one operation: links, closing the old titles, and dividing holdings."""

from contextlib import nullcontext
from dataclasses import dataclass, replace

from sqlalchemy import false, or_, select

from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature, PublicationStatus
from serials.cataloguing.validation import validate_record
from serials.errors import ConflictError
from serials.services import titles
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.observations import Observation, record_findings
from serials.services.holdings.transfer import hand_over
from serials.services.title_changes.dividing import Divider, Division
from serials.services.title_changes.plan import Plan, plan
from serials.services.title_changes.request import TitleChangeRequest
from serials.services.titles.links.link_graph import LinkGraph
from serials.storage.base import Json
from serials.storage.catalogue import Link, Serial
from serials.storage.log import Change, Entity, LoggedChange, TitleChange


@dataclass(frozen=True)
class Outcome:
    id: int | None
    """None for a preview."""
    request: TitleChangeRequest
    changes: list[LoggedChange]
    divisions: list[Division]
    findings: list[Observation]


def carry_out(uow: UnitOfWork, request: TitleChangeRequest, *, dry_run: bool = False) -> Outcome:
    """Make a title change, or with `dry_run` make it and take it back, so that both are alike."""
    uow.actor.require_cataloguer()
    with uow.rolled_back() if dry_run else nullcontext():
        planned = plan(uow, request)
        uow.flush()
        logged = len(uow.changes)
        _link(uow, planned)
        _date_titles(uow, planned)
        divider = Divider(uow, planned)
        divider.divide()
        hand_over(uow, divider.receiving_holdings, planned.year)
        uow.flush()
        changes = uow.changes[logged:]
        stored = TitleChange(
            id=uow.next_id(TitleChange),
            request=replace(request, year=planned.year).to_json(),
            at=uow.now,
            actor=uow.actor.name,
            first_change=changes[0].id if changes else 0,
            last_change=changes[-1].id if changes else 0,
        )
        uow.session.add(stored)
        record_findings(uow, divider.observations, uow.today, title_change_id=stored.id)
        return Outcome(
            None if dry_run else stored.id,
            replace(request, year=planned.year),
            changes,
            divider.divisions,
            divider.observations,
        )


def listing(uow: UnitOfWork, window: Window) -> Page[TitleChange]:
    uow.actor.require_known()
    return paging.fetch(uow.session, select(TitleChange), [TitleChange.id], window, descending=True)


def of_serial(uow: UnitOfWork, serial_id: int) -> list[TitleChange]:
    """Return the title changes that made or ended a serial and still stand, latest first."""
    uow.actor.require_known()
    ends = select(Link.source_id).where(Link.target_id == serial_id)
    related = {serial_id, *uow.session.scalars(ends)}
    entries = select(Change.id).where(
        Change.serial_id.in_(related), Change.entity != Entity.HOLDING
    )
    ids = uow.session.scalars(entries.order_by(Change.id.desc()).limit(100)).all()
    spans = or_(
        false(),
        *((TitleChange.first_change <= key) & (TitleChange.last_change >= key) for key in ids),
    )
    found = uow.session.scalars(
        select(TitleChange)
        .where(spans, TitleChange.undone_at.is_(None))
        .order_by(TitleChange.id.desc())
    )
    return [
        each
        for each in found
        if serial_id
        in (*each.request["predecessors"], *each.request["successors"], each.request["renamed"])
    ]


def _link(uow: UnitOfWork, planned: Plan) -> None:
    """Add the links. A cataloguer may have made some already, and only the holdings are left."""
    graph = LinkGraph(uow, {end.id for _, *ends in planned.links for end in ends})
    lacking = [link for link in planned.links if not graph.existing(*link)]
    if not lacking and all(
        closing.serial.status == PublicationStatus.CEASED for closing in planned.closings
    ):
        raise ConflictError("title-change-recorded")
    closing_ids = [closing.serial.id for closing in planned.closings]
    continued = select(Link).where(
        Link.code == LinkCode.CONTINUES,
        Link.target_id.in_(closing_ids),
        Link.source_id.is_not(None),
    )
    for link in uow.session.scalars(continued):
        if (
            link.source
            and link.target
            and link.source not in planned.successors
            and link.source.nature != Nature.MONOGRAPH
        ):
            raise ConflictError(
                "already-continued", title=link.target.heading, successor=link.source.heading
            )
    for link_ends in lacking:
        graph.add(*link_ends)


def _date_titles(uow: UnitOfWork, planned: Plan) -> None:
    edits: list[tuple[Serial, Json]] = [
        (closing.serial, {"status": PublicationStatus.CEASED, "last_year": closing.last_year})
        for closing in planned.closings
    ]
    edits += [
        (serial, {"first_year": planned.year})
        for serial in planned.starting
        if not serial.first_year
    ]
    for serial, fields in edits:
        titles.save(
            uow, serial, validate_record(titles.apply_edits(serial.record, fields), uow.today.year)
        )
