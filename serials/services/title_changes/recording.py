"""Carry out a title change, all or nothing, and list the changes that have been made.

When *Casa novità* becomes *Abitare* in 1961, `carry_out` links the two records, marks the old one
as ceased in 1960, and divides what each library has (its holdings) between the two titles. It then
stores a `TitleChange`, with what was asked for and the operation that did it.
"""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Final

from sqlalchemy import select

from serials.cataloguing.links import LinkCode
from serials.cataloguing.record import Nature, PublicationStatus
from serials.cataloguing.validation import validate_record
from serials.errors import ConflictError
from serials.services import titles
from serials.services.core import paging
from serials.services.core.paging import Page, Window
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.findings.observations import Observation, record_findings
from serials.services.title_changes.dividing import Division, divide_holdings
from serials.services.title_changes.plan import Plan, make_plan
from serials.services.title_changes.request import TitleChangeRequest
from serials.services.titles.links.link_graph import LinkGraph
from serials.storage.catalogue import Link, Serial
from serials.storage.log import Change, Entity, LoggedChange, TitleChange
from serials.storage.operations import OperationKind

_MOST_LOG_ENTRIES_SEARCHED: Final = 100
"""How far back `of_serial` looks, in log entries. It misses a title change that is older."""


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a title change did, or what a preview shows that it would do."""

    id: int | None
    """The id of the stored `TitleChange`, or None for a preview."""
    request: TitleChangeRequest
    """The request, with its year filled in."""
    changes: list[LoggedChange]
    divisions: list[Division]
    """What became of each holding of the old titles."""
    findings: list[Observation]
    """What is left for the libraries to decide."""


def carry_out(uow: UnitOfWork, request: TitleChangeRequest, *, dry_run: bool = False) -> Outcome:
    """Make a title change. With `dry_run`, make it and take it back, as an exact preview."""
    uow.actor.require_cataloguer()
    uow.operation.name(OperationKind.TITLE_CHANGE)
    with uow.rolled_back() if dry_run else nullcontext(), uow.across_libraries():
        plan = make_plan(uow, request)
        request = replace(request, year=plan.year)
        changes_before = len(uow.changes)

        _add_links(uow, plan)
        _set_years(uow, plan)
        divided = divide_holdings(uow, plan)
        uow.flush()

        changes = uow.changes[changes_before:]
        title_change = _store(uow, request, changes)
        record_findings(uow, divided.observations, uow.today, title_change_id=title_change.id)
        return Outcome(
            id=None if dry_run else title_change.id,
            request=request,
            changes=changes,
            divisions=divided.divisions,
            findings=divided.observations,
        )


def listing(uow: UnitOfWork, window: Window) -> Page[TitleChange]:
    """Return a page of all the title changes, undone or not, latest first."""
    uow.actor.require_known()
    return paging.fetch(uow.session, select(TitleChange), [TitleChange.id], window, descending=True)


def of_serial(uow: UnitOfWork, serial_id: int) -> list[TitleChange]:
    """Return the recent title changes that involve a serial and are not undone, latest first.

    A title change names its serials only inside its JSON, which has no index. So it is found
    through the entries that it wrote in the change log, which has an index by serial.
    """
    uow.actor.require_known()
    # A new link is logged under its source, which is the later title.
    later_ids = uow.session.scalars(select(Link.source_id).where(Link.target_id == serial_id))
    operation_ids = uow.session.scalars(
        select(Change.operation_id)
        .where(Change.serial_id.in_({serial_id, *later_ids}), Change.entity != Entity.HOLDING)
        .order_by(Change.id.desc())
        .limit(_MOST_LOG_ENTRIES_SEARCHED)
    ).all()
    candidates = uow.session.scalars(
        select(TitleChange)
        .where(TitleChange.operation_id.in_(operation_ids), TitleChange.undone_at.is_(None))
        .order_by(TitleChange.id.desc())
    )
    # An entry of a later title may belong to a change in which this serial had no part.
    return [
        title_change
        for title_change in candidates
        if TitleChangeRequest.from_json(title_change.request).names(serial_id)
    ]


def _add_links(uow: UnitOfWork, plan: Plan) -> None:
    """Add those of the plan's links that do not exist yet.

    A cataloguer may have linked the titles by hand, without closing the old ones. The change is
    refused as a repeat only if all the links exist and all the old titles are marked as ceased.
    """
    graph = LinkGraph(uow, {end.id for link in plan.links for end in (link.source, link.target)})
    missing = [
        link for link in plan.links if not graph.existing(link.code, link.source, link.target)
    ]
    all_closed = all(closing.serial.status == PublicationStatus.CEASED for closing in plan.closings)
    if all_closed and not missing:
        raise ConflictError("title-change-recorded")
    _refuse_second_continuation(uow, plan)
    for link in missing:
        graph.add(link.code, link.source, link.target)


def _refuse_second_continuation(uow: UnitOfWork, plan: Plan) -> None:
    """Refuse to close a title that another serial already continues.

    A book (a monograph) that continues it is no obstacle.
    """
    query = select(Link).where(
        Link.code == LinkCode.CONTINUES,
        Link.target_id.in_([closing.serial.id for closing in plan.closings]),
        Link.source_id.is_not(None),
    )
    for link in uow.session.scalars(query):
        later, earlier = link.source, link.target
        if later is None or earlier is None:
            continue  # the query has ruled this out
        if later in plan.successors:
            continue  # this very change, which a cataloguer has already linked by hand
        if later.nature != Nature.MONOGRAPH:
            raise ConflictError("already-continued", title=earlier.heading, successor=later.heading)


def _set_years(uow: UnitOfWork, plan: Plan) -> None:
    """Mark the old titles as ceased, and give a first year to each new title that has none."""
    for closing in plan.closings:
        _edit(uow, closing.serial, status=PublicationStatus.CEASED, last_year=closing.last_year)
    for serial in plan.starting:
        if not serial.first_year:
            _edit(uow, serial, first_year=plan.year)


def _edit(uow: UnitOfWork, serial: Serial, **edits: object) -> None:
    record = validate_record(titles.apply_edits(serial.record, edits), uow.today.year)
    titles.save(uow, serial, record)


def _store(
    uow: UnitOfWork, request: TitleChangeRequest, changes: list[LoggedChange]
) -> TitleChange:
    change_ids = [change.id for change in changes if change.id]
    title_change = TitleChange(
        id=uow.next_id(TitleChange),
        request=request.to_json(),
        at=uow.now,
        actor=uow.actor.name,
        first_change=min(change_ids, default=0),
        last_change=max(change_ids, default=0),
        operation_id=uow.operation.begin().id,
    )
    uow.session.add(title_change)
    return title_change
