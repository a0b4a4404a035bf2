"""Find under which title a volume came out, when the numbering runs on across a title change.

*Casa novità* ends with volume 11, and goes on as *Abitare* with volume 12. A reader who asks for
volume 15 of *Casa novità* means a volume of *Abitare*. Had *Abitare* started again at volume 1,
nothing could be concluded, so a volume is followed only where both numbers are known.

A *family* is the titles that one serial has had. Volumes run on only into a title that began when
the earlier ended: one that continues it or split from it, and not one that absorbed it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from serials.cataloguing.life import life_of
from serials.cataloguing.links import LinkCode
from serials.cataloguing.numbering import Numbering
from serials.services.titles.stated_changes import StatedChange, StatedChanges
from serials.services.titles.title_family import Family, Succession


class Handover(NamedTuple):
    """A change of title across which the volume numbers run on."""

    earlier_id: int
    later_id: int
    last_volume: int
    """The last volume of the earlier title."""
    first_volume: int
    """The first volume of the later title: the next one, or the same after a change in mid-volume."""


def volume_handovers(family: Family, stated: StatedChanges, this_year: int) -> list[Handover]:
    """Return the changes in a family across which the volumes are known to run on."""
    handovers = []
    for step in family.successions:
        recorded = stated.get((step.earlier.id, step.later.id), StatedChange())
        if step.link.code == LinkCode.ABSORBS or _ran_side_by_side(step):
            continue
        if step.link.code == LinkCode.SPLITS_FROM or family.is_merged(step.earlier.id):
            # With several titles on one side, a stated first volume joins no two in particular.
            recorded = recorded._replace(first_volume=None)
        handover = _handover(step, recorded, this_year)
        if handover is not None:
            handovers.append(handover)
    return handovers


def _ran_side_by_side(step: Succession) -> bool:
    """Whether a title may have split off while the earlier one went on."""
    if step.link.code != LinkCode.SPLITS_FROM:
        return False
    if step.earlier.last_year is None or step.later.first_year is None:
        return True
    return step.later.first_year < step.earlier.last_year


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


def _handover(step: Succession, recorded: StatedChange, this_year: int) -> Handover | None:
    """Return the handover at a change, or None unless its volumes are known to run on.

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
