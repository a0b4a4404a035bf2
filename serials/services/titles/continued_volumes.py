"""Find under which title a volume came out, when the numbering runs on across a title change.

*Casa novità* ends with volume 11, and goes on as *Abitare* with volume 12. A reader who asks for
volume 15 of *Casa novità* means a volume of *Abitare*. Had *Abitare* started again at volume 1,
nothing could be concluded, so a volume is followed only where both numbers are known.

A *family* is the titles that one serial has had, and a *continuation* is the plain change in which
one title ends and goes on as another.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select

from serials.cataloguing.life import life_of
from serials.cataloguing.links import LinkCode
from serials.cataloguing.numbering import Numbering
from serials.services.core.unit_of_work import UnitOfWork
from serials.services.titles.title_family import Family, Succession
from serials.storage.log import TitleChange


class Handover(NamedTuple):
    """A change of title across which the volume numbers run on."""

    earlier_id: int
    later_id: int
    last_volume: int
    """The last volume of the earlier title."""
    first_volume: int
    """The first volume of the later title: the next one, or the same after a change in mid-volume."""


class _RecordedVolumes(NamedTuple):
    """The volumes that a cataloguer gave, if any, when recording a title change."""

    last_volume: int | None = None
    first_volume: int | None = None


def volume_handovers(uow: UnitOfWork, family: Family) -> list[Handover]:
    """Return the continuations in a family across which the volumes are known to run on."""
    continuations = [step for step in family.successions if step.link.code == LinkCode.CONTINUES]
    if not continuations:
        return []
    recorded = _recorded_volumes(uow, [step.later.id for step in continuations])
    handovers = []
    for step in continuations:
        volumes = recorded.get((step.earlier.id, step.later.id), _RecordedVolumes())
        handover = _handover(step, volumes, uow.today.year)
        if handover is not None:
            handovers.append(handover)
    return handovers


def titles_of_volume(handovers: Sequence[Handover], volume: int, serial_id: int) -> set[int]:
    """Return the ids of the titles that a volume came out under, starting from one title.

    With the handover from volume 11 to 12 above, and starting from *Casa novità*, volume 15 gives
    *Abitare* alone. Volume 5 gives the empty set, which means that no other title is involved.
    """
    # Follow the handovers forwards in time, and then backwards, as far as the volume calls for.
    reached = {serial_id}
    for handover in sorted(handovers, key=lambda handover: handover.first_volume):
        if handover.earlier_id in reached and volume >= handover.first_volume:
            reached.add(handover.later_id)
    for handover in sorted(handovers, key=lambda handover: -handover.last_volume):
        if handover.later_id in reached and volume <= handover.last_volume:
            reached.add(handover.earlier_id)
    if reached == {serial_id}:
        return set()
    # Drop the titles that the walk only passed through.
    ended = {handover.earlier_id for handover in handovers if volume > handover.last_volume}
    not_begun = {handover.later_id for handover in handovers if volume < handover.first_volume}
    return reached - ended - not_begun


def _handover(step: Succession, recorded: _RecordedVolumes, this_year: int) -> Handover | None:
    """Return the handover at a continuation, or None unless its volumes are known to run on.

    The volumes are those that the cataloguer gave for the title change. Failing that, they come
    from each record's numbering, which names the first and the last issue that were published.
    """
    earlier_numbering = life_of(step.earlier.record, this_year).numbering
    later_numbering = life_of(step.later.record, this_year).numbering
    if len(earlier_numbering.sequences) > 1 or len(later_numbering.sequences) > 1:
        return None  # the numbering started again at some point, so a number may occur twice
    first_volume = recorded.first_volume or _first_volume(later_numbering)
    last_volume = recorded.last_volume or earlier_numbering.last_volume_in(step.earlier.last_year)
    if not last_volume and recorded.first_volume:
        last_volume = recorded.first_volume - 1  # as was assumed when the holdings were divided
    if not first_volume or not last_volume:
        return None
    # They run on from 11 to 12, or from 11 to 11 in mid-volume. Volume 1 is always a fresh start.
    numbers_run_on = first_volume > 1 and first_volume in (last_volume, last_volume + 1)
    if not numbers_run_on:
        return None
    return Handover(step.earlier.id, step.later.id, last_volume, first_volume)


def _first_volume(numbering: Numbering) -> int | None:
    if numbering.first is None or numbering.first.volume is None:
        return None
    return numbering.first.volume.first


def _recorded_volumes(
    uow: UnitOfWork, later_ids: list[int]
) -> dict[tuple[int, int], _RecordedVolumes]:
    """Return the volumes of the changes that led to some titles, by the earlier and later id.

    `request` is the JSON of a `title_changes.TitleChangeRequest`. That class cannot be imported
    here, since its package imports this one.
    """
    query = select(TitleChange.request).where(
        TitleChange.undone_at.is_(None),
        TitleChange.request[("successors", 0)].as_integer().in_(later_ids),  # a path in the JSON
    )
    volumes = {}
    for request in uow.session.scalars(query.order_by(TitleChange.id)):
        if request["renamed"]:  # a title absorbed another, and took a new name at the same time
            earlier_id = request["renamed"]
        elif request["kind"] == "continuation":
            earlier_id = request["predecessors"][0]
        else:
            continue  # in the other changes, no one title hands its numbering down
        later_id = request["successors"][0]
        volumes[earlier_id, later_id] = _RecordedVolumes(
            request.get("last_volume"), request.get("first_volume")
        )
    return volumes
