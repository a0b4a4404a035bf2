"""Find the records that may no longer be as they were, because of something else that came since.

The library BIB1 was deleted, and a new one has been given its code. Bringing the old one back would
make two libraries of one code, which no edit by hand could. The same goes for links and arrivals.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator

from sqlalchemy import or_, select

from serials.cataloguing.links import KINDS, LinkCode
from serials.cataloguing.record import Nature, SerialRecord
from serials.checkin import MAIN_KINDS, Issue, IssueKind
from serials.errors import ConflictError, InvalidError
from serials.services import libraries
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.operations.reversals import RecordKey, Reversal
from serials.services.titles.links.link_graph import LinkGraph
from serials.storage.arrivals import Arrival
from serials.storage.base import Json
from serials.storage.catalogue import Link
from serials.storage.log import Entity

UndoneToo = Callable[[Entity, Collection[int]], set[int]]
"""Returns those of some records that the same undo puts back or removes.

They were sound together before the operation, and will be so again.
"""


def clashing(
    uow: UnitOfWork, entity: Entity, reversals: list[Reversal], undone_too: UndoneToo
) -> list[RecordKey]:
    """Return those of some records, all of one kind, that cannot be restored."""
    earlier_states = {each.key.id: each.before for each in reversals if each.before is not None}
    ids: Iterator[int] = iter(())
    match entity:
        case Entity.LIBRARY:
            ids = _libraries_whose_code_is_taken(uow, earlier_states)
        case Entity.LINK:
            ids = _links_ruled_out(uow, earlier_states, undone_too)
        case Entity.SERIAL:
            ids = _serials_whose_links_forbid_their_nature(uow, reversals, undone_too)
        case Entity.ARRIVAL:
            ids = _arrivals_recorded_again(uow, earlier_states, undone_too)
    return [RecordKey(entity, record_id) for record_id in ids]


def _libraries_whose_code_is_taken(uow: UnitOfWork, states: dict[int, Json]) -> Iterator[int]:
    for library_id, state in states.items():
        namesake = libraries.find(uow, state["code"])
        if namesake is not None and namesake.id != library_id:
            yield library_id


def _links_ruled_out(
    uow: UnitOfWork, states: dict[int, Json], undone_too: UndoneToo
) -> Iterator[int]:
    """Yield each link that would repeat or contradict another, close a cycle, or not suit an end."""
    end_ids = {
        link_id: {link["source_id"], link["target_id"]} - {None} for link_id, link in states.items()
    }
    serials = uow.serials(end_id for ids in end_ids.values() for end_id in ids)
    restored_ids = undone_too(Entity.SERIAL, serials)
    graph = LinkGraph(uow, serials)
    graph.leave_out(undone_too(Entity.LINK, graph.link_ids))
    for link_id, link in states.items():
        if not end_ids[link_id] <= serials.keys():
            continue  # an end has yet to come back, so it has no newer links
        named = SerialRecord.from_json(link["named"] or {})
        source = serials.get(link["source_id"], named)
        target = serials.get(link["target_id"], named)
        try:
            graph.check(LinkCode(link["code"]), source, target)
        except ConflictError:
            yield link_id
        except InvalidError:  # a rule about the ends' natures, which the undo may be restoring too
            if end_ids[link_id].isdisjoint(restored_ids):
                yield link_id


def _serials_whose_links_forbid_their_nature(
    uow: UnitOfWork, reversals: list[Reversal], undone_too: UndoneToo
) -> Iterator[int]:
    """Yield each serial that would be a book again, say, although it has since absorbed a title."""
    earlier_natures = {}
    for reversal in reversals:
        before, after = reversal.before, reversal.after
        if before and after and before.get("nature") != after.get("nature"):
            earlier_natures[reversal.key.id] = SerialRecord.from_json(before).nature
    if not earlier_natures:
        return
    is_theirs = or_(Link.source_id.in_(earlier_natures), Link.target_id.in_(earlier_natures))
    links = {link.id: link for link in uow.session.scalars(select(Link).where(is_theirs))}
    for link_id in links.keys() - undone_too(Entity.LINK, links):
        link = links[link_id]
        ends = uow.serials([link.source_id, link.target_id])
        natures: dict[int | None, Nature] = {
            end.id: earlier_natures.get(end.id, end.nature) for end in ends.values()
        }
        if not KINDS[link.code].allows(natures.get(link.source_id), natures.get(link.target_id)):
            yield from ends.keys() & earlier_natures.keys()


def _arrivals_recorded_again(
    uow: UnitOfWork, states: dict[int, Json], undone_too: UndoneToo
) -> Iterator[int]:
    """Yield each arrival whose issue has a newer arrival in the holding that it would go back to."""
    query = select(Arrival).where(
        Arrival.holding_id.in_({state["holding_id"] for state in states.values()}),
        Arrival.kind.in_(MAIN_KINDS),
    )
    present = {arrival.id: arrival for arrival in uow.session.scalars(query)}
    staying_by_holding = defaultdict(list)
    for arrival_id in present.keys() - undone_too(Entity.ARRIVAL, present):
        staying_by_holding[present[arrival_id].holding_id].append(present[arrival_id])

    for arrival_id, state in states.items():
        kind = IssueKind(state["kind"])
        issue = Issue(state["year"], state["volume"], state["issue"], state["last_issue"], kind)
        newer = [each for each in staying_by_holding[state["holding_id"]] if each.id > arrival_id]
        # An issue that was recorded as never coming may still be recorded as received.
        if not state["received_on"]:
            newer = [each for each in newer if not each.received_on]
        if kind in MAIN_KINDS and any(issue.overlaps(each.as_issue()) for each in newer):
            yield arrival_id
